"""The Signal view on the demo: each source of error must show as the lab guide describes it."""
import re

from harness import Case
from terminal import DOWN, ENTER, RIGHT, UP, Terminal

KNOBS = ["saturation", "pulse", "perfusion", "motion", "50 Hz hum", "lamp light", "COHb", "MetHb"]


def number(screen, row):
    """The last number in the row of that name; NaN if it shows none."""
    found = re.search(rf"{re.escape(row)}[^│\n]*? ([\d.]+)│$", screen, re.MULTILINE)
    return float(found[1]) if found else float("nan")


class SignalView(Case):
    def open(self, *arguments, **options):
        self.terminal = Terminal(self, "--demo", "--speed", 10, *arguments, **options)
        self.terminal.wait_for("SpO2")
        self.terminal.press("3")
        return self.terminal

    def open_steady(self, **options):
        self.open(**options).wait_for("good signal")
        self.expect("Fourier", 97.7, 98.3)
        return self.terminal

    def turn(self, knob, key, times):
        place = KNOBS.index(knob)
        self.terminal.press(RIGHT * place, key * times, RIGHT * (len(KNOBS) - place))

    def expect(self, row, low, high):
        self.terminal.wait_until(lambda screen: low <= number(screen, row) <= high, f"{row} from {low} to {high}")

    def test_every_panel_shows_at_80_by_24(self):
        terminal = self.open_steady()
        for row, low, high in [("peak, trough", 97.7, 98.3), ("split wave", 97.7, 98.3), ("pulse, bench", 66, 78),
                               ("PI, %", 2.8, 3.2), ("breaths a minute", 14, 16), ("PO2, mmHg", 104, 104)]:
            self.expect(row, low, high)
        terminal.wait_for_match(r"Raw IR ─+ AC 2\d\d\d DC \d{5} .*Spectrum")
        terminal.wait_for_match(r"Filtered .*SpO2\(R\) ─+ guide.*\n.*▼.*●")
        terminal.press("c")
        terminal.wait_for("SpO2(PO2)")
        terminal.press("q")
        terminal.finish()

    def test_saturation_and_pulse_follow_their_knobs(self):
        self.open_steady()
        self.turn("saturation", DOWN, 6)
        self.turn("pulse", UP, 4)
        self.terminal.wait_for_match(r"Fourier +(0\.99|1\.00)\d")
        self.expect("PO2, mmHg", 50, 50)
        self.expect("pulse, bench", 115, 125)
        self.terminal.press("0")
        self.expect("Fourier", 97.7, 98.3)

    def test_exchanged_lights_are_named_and_one_key_swaps_them(self):
        self.open("--swap-lights").wait_for("seem to be exchanged")
        self.terminal.wait_for("red/IR swapped?")
        self.terminal.press("x")
        self.terminal.wait_for("good signal")
        self.expect("Fourier", 97.7, 98.3)

    def test_carboxyhaemoglobin_reads_high(self):
        self.open_steady()
        self.turn("COHb", UP, 5)
        self.expect("true SaO2", 58.8, 58.8)
        self.expect("Fourier", 93, 95)

    def test_methaemoglobin_pulls_towards_85(self):
        self.open_steady()
        self.turn("MetHb", UP, 6)
        self.expect("true SaO2", 49, 49)
        self.expect("Fourier", 87, 89)

    def test_each_disturbance_is_named_with_advice(self):
        terminal = self.open_steady(size=(120, 40))
        for knob, key, times, reason, advice in [("motion", UP, 5, "motion", "Rest the"),
                                                 ("lamp light", UP, 3, "ambient light", "Shade"),
                                                 ("perfusion", DOWN, 5, "weak pulse", "Warm"),
                                                 ("perfusion", DOWN, 8, "no pulse", "Nothing in")]:
            self.turn(knob, key, times)
            terminal.wait_until(lambda screen: f"┌ {reason} ─" in screen and advice.split()[0] in screen, reason)
            terminal.press("0")
            terminal.wait_until(lambda screen: "good signal" in screen and 2.8 < number(screen, "PI, %") < 3.2, "rest")

    def test_hum_opens_the_spectrum_and_leaves_the_reading(self):
        terminal = self.open_steady()
        self.turn("50 Hz hum", UP, 4)
        terminal.wait_until(lambda screen: re.search(r"│0 +20 +40 ", screen) and "good signal" in screen
                            and 97.5 < number(screen, "Fourier") < 98.5, "hum")

    def test_the_harmonics_of_a_fast_pulse_are_not_taken_for_hum(self):
        terminal = self.open_steady()
        self.turn("pulse", UP, 10)
        terminal.wait_until(lambda screen: number(screen, "pulse, bench") > 240
                            and re.search(r"│0 +5 +10 *│", screen), "the pulse's own axis")

    def test_oxygen_content_takes_a_haemoglobin(self):
        terminal = self.open_steady()
        self.expect("Hb 140", 18.7, 18.7)
        terminal.press("h", "7", ENTER)
        terminal.wait_for("from 30 to 250")
        terminal.press("0", ENTER)
        self.expect("Hb 70", 9.5, 9.5)

    def test_no_value_outlives_the_finger(self):
        terminal = self.open_steady()
        terminal.press("u")
        terminal.wait_for_match(r"Fourier +-- +--")
        terminal.wait_for_match(r"pulse, bench +--")
        terminal.wait_for_absence("Raw IR")

    def test_a_device_without_light_has_no_ratio(self):
        terminal = self.open("--device", "contec-v7")
        self.expect("pulse, bench", 66, 78)
        terminal.wait_for_match(r"Fourier +-- +--")
        terminal.wait_for("SpO2(PO2)")

    def test_a_device_without_a_waveform_says_so(self):
        self.open("--device", "nonin-8").wait_for("This device sends no")
        self.expect("PO2, mmHg", 104, 104)

    def test_any_size_of_window_will_do(self):
        terminal = self.open_steady()
        for size in (60, 16), (200, 60), (30, 12):
            terminal.resize(*size)
            terminal.wait_for_match(r"─┐\n.* R +SpO2│\n.*peak, trough")
        terminal.resize(5, 3)
        terminal.press("q")
        terminal.finish()

    def test_it_holds_in_ascii(self):
        terminal = self.open(LC_ALL="C")
        terminal.wait_for_match(r"Fourier +0\.4[78]\d +9[78]")
        self.assertTrue(terminal.output.isascii())
