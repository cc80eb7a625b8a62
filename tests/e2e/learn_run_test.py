"""The guided run that learns a device, on the real binary in a terminal."""
import signal

from fake_uart import FakeUart
from harness import Case, read_csv
from terminal import ENTER, ESCAPE, Terminal
from wearer import Wearer

ASKING = "such as 97 71"


class GuidedRun(Case):
    def kept_log(self):
        (path,) = self.folder.glob("sessions/learn_*/wire.csv")
        return path

    def wait_for_question(self, terminal, step):
        terminal.wait_until(lambda screen: f"{step}/8" in screen and ASKING in screen, f"question {step}")

    def answer(self, terminal, step, text=None):
        self.wait_for_question(terminal, step)
        if text is None:
            shown = terminal.wait_for_match(r"From the device.*\n. +(?:SpO2 (\d+) +Pulse (\d+)|[A-Z][a-z])")
            text = " ".join(shown.groups()) if shown[1] else "-"
        terminal.press(text, ENTER)

    def unknown_device(self):
        uart = FakeUart(self, "4800 8N1")
        frames = (bytes([0xC3, 0x3C, int(m.wave * 255), m.spo2, m.hr]) for m in Wearer(1).moments(50))
        uart.stream(b"".join(frames), 250)
        return uart

    def test_the_whole_run_ends_on_the_dashboard(self):
        terminal = Terminal(self, "learn", "--demo", "--speed", "max")
        self.answer(terminal, 1, "971")
        terminal.wait_for("Type SpO2 and then the pulse")
        for step in range(1, 9):
            self.answer(terminal, step)
        terminal.wait_for("Compare these numbers")
        terminal.wait_for("Learned")
        terminal.press(ENTER)
        terminal.wait_for("practice")
        terminal.press("\x15eloks-01", ENTER)
        terminal.wait_for("this format is the simulator's")
        terminal.press("\x15mine", ENTER)
        terminal.wait_for("Monitor")
        terminal.press("q")
        self.assertIn("mine.ini", terminal.finish())
        self.assertEqual(sum(row["kind"] == "display" for row in read_csv(self.kept_log())), 8)
        self.assertTrue(self.table("decode", "--device", "mine", self.kept_log())[100]["spo2"])

    def test_a_reference_stands_in_for_typing(self):
        terminal = Terminal(self, "learn", "--demo", "--speed", "max", "--reference-bias", "-2")
        terminal.wait_for("Learned")
        terminal.press(ESCAPE)
        terminal.finish(status=1)
        rows = [row["data"] for row in read_csv(self.kept_log()) if row["kind"] in ("note", "display")]
        self.assertIn("reference", rows)
        self.assertEqual(rows.count("none"), 1)
        self.assertGreater(len(rows), 60)

    def test_without_readings_it_says_what_to_do_and_can_go_on(self):
        terminal = Terminal(self, "learn", "--demo", "--speed", "max")
        self.answer(terminal, 1, "")
        terminal.wait_for("Type SpO2 and then the pulse")
        for step in range(1, 9):
            self.wait_for_question(terminal, step)
            terminal.press("s")
        terminal.wait_for("wwwwwwww")  # the explorer, with its candidate for the wave
        terminal.press(ESCAPE)
        terminal.wait_for("Not learned yet")
        terminal.wait_for("Too few readings")
        terminal.press("m")
        terminal.wait_for("Enter alone studies the log again")
        terminal.press(ESCAPE)
        self.assertIn("no profile was saved", terminal.finish(status=1))
        self.assertFalse((self.folder / "config/oxibench/devices").exists())

    def test_the_baud_rate_is_found_and_the_log_outlives_a_hangup(self):
        uart = self.unknown_device()
        terminal = Terminal(self, "learn", "--port", uart.path)
        terminal.wait_for("1/8")
        terminal.press("98 70", ENTER)
        terminal.wait_for_match(r"\d\d:\d\d +98 +70")
        terminal.process.send_signal(signal.SIGHUP)
        terminal.finish(status=1)
        rows = read_csv(self.kept_log())
        self.assertEqual([row["data"] for row in rows if row["kind"] == "line"][-1].split()[0], "4800")
        self.assertEqual([row["data"] for row in rows if row["kind"] == "display"], ["spo2=98 hr=70"])

    def test_the_dashboard_offers_it_for_a_device_without_a_format(self):
        uart = self.unknown_device()
        terminal = Terminal(self, "--port", uart.path, "--device", "eloks-01", "--line", "4800")
        terminal.wait_for("l Learn")
        terminal.press("l")
        terminal.wait_for("c3 3c")
        terminal.press(ESCAPE)
        terminal.wait_for("l Learn")
        terminal.press("q")
        self.assertIn("The log is kept in", terminal.finish())

    def test_without_a_terminal(self):
        self.assertIn("oxibench capture", self.oxibench("learn", "--demo", status=1).stderr)
