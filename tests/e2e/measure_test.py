"""What a student does with a recording: calipers, selections, tests put in afterwards, experiments."""
import html
import re

from harness import SHARED, Case, needs_shared, read_csv, read_so_far, wait_until
from tables import SAVED_FORMS, SESSION, light_table, lines, wave_table
from terminal import DOWN, END, ENTER, ESCAPE, HOME, LEFT, PAGE_DOWN, RIGHT, UP, Terminal

TWO_DIPS = lines("time_s,spo2,hr", (f"{t},{91 if 100 <= t < 110 else 88 if 300 <= t < 310 else 98},70" for t in range(400)))


class MeasureCase(Case):
    def opened(self, path):
        terminal = Terminal(self)
        terminal.wait_for("Past sessions")
        terminal.press("5", "c", "\x15", str(path), ENTER)
        return terminal

    def events(self, folder, *kinds):
        return [(float(row["time_s"]), row["text"]) for row in read_so_far(self.folder / folder / "events.csv") if row["kind"] in kinds]

    def results(self, folder, quantity):
        return [row["value"] for row in self.table("analyze", folder, "--table", "results")
                if row["quantity"] == quantity and row["exercise"] != "session"]

    def report_text(self, folder):
        self.oxibench("report", folder, "--out", "report.html")
        return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", (self.folder / "report.html").read_text())).split())

    def store(self, name):
        for file, text in SESSION.items():
            self.write(f"sessions/{name}/{file}", text)


class Calipers(MeasureCase):
    def test_on_a_file_of_light_and_into_the_report(self):
        self.write("light.csv", light_table(0.6))
        terminal = self.opened("light.csv")
        terminal.wait_for("Calipers")
        terminal.press(RIGHT * 10, "c")
        terminal.wait_for_match(r"Δt +0\.8[24] s")
        terminal.press(DOWN * 4)
        terminal.wait_for_match(r"Δt +2\.5 s(.*\n)+ Cycles +3 (.*\n)+ Pulse rate +72 /min")
        self.assertRegex(terminal.text(), r" R +0\.6 ")
        self.assertRegex(terminal.text(), r"DC infrared +(9999\d|1000\d\d)")
        self.assertAlmostEqual(int(re.search(r"Peak-to-peak +(\d+)", terminal.text())[1]), 2100, delta=15)
        terminal.press("+++", "w", END, HOME, "-" * 9, "b", RIGHT, LEFT)
        for size in (9, 3), (30, 8), (80, 24):
            terminal.resize(*size)
        terminal.press(ESCAPE)
        terminal.wait_for("Calipers")
        terminal.press("c")
        terminal.wait_for_match(r"Δt +0\.8[24] s")
        terminal.press(DOWN * 4, ENTER, "at <rest>", ENTER)
        terminal.wait_for("The new session is in sessions/light")
        self.assertRegex(self.report_text("sessions/light"), r"at <rest> [\d.]+ Δt = 2.5 s Cycles = 3 Pulse rate = 72 /min .* R = 0.6 ")
        terminal.press("q")
        terminal.finish()

    def test_live_they_are_saved_only_into_a_recording(self):
        terminal = Terminal(self, "--demo", "--speed", "10")
        terminal.wait_for("wave gives")
        terminal.press("c", ENTER, ENTER)
        terminal.wait_for("in no recording")
        terminal.press(ESCAPE)
        terminal.wait_for_absence("in no recording")
        terminal.press("c", "r")
        terminal.wait_for_match(r"REC (00:[3-5]|0[1-9])")
        terminal.press("c", ENTER, "live", ENTER, "2", " ", LEFT, ENTER, "trend", ENTER, "q")
        terminal.finish()
        wave, trend = (text for _, text in self.events(next(self.folder.glob("sessions/*")), "measurement"))
        self.assertAlmostEqual(float(re.fullmatch(r"dt=\S+ rate=(\S+) .*; live", wave)[1]), 72, delta=12)
        self.assertRegex(trend, r"spo2_mean=9\S+ spo2_sd=.*; trend")

    def test_a_selection_has_its_change_and_its_spread(self):
        self.store("s")
        terminal = self.opened("sessions/s/trend.csv")
        terminal.wait_for("00:00  SpO2 98 %")
        terminal.press("+", PAGE_DOWN * 2, " ", RIGHT * 11, " ")
        terminal.wait_for_match(r"SD of SpO2 +3\.1 %.*\n.*Δ SpO2 +-6 %.*\n.*SD of the pulse +0 /min")
        terminal.press(ENTER, ENTER)
        terminal.wait_for("Saved")
        self.assertEqual(self.events("sessions/s", "measurement"),
                         [(60, "dt=11 spo2_mean=95 spo2_sd=3.1 spo2_change=-6 hr_mean=72 hr_sd=0 hr_change=0")])


class Annotating(MeasureCase):
    def annotate(self, path, *efforts, status=0, exercise="breath-hold", out="out"):
        options = (word for effort in efforts for word in ("--effort", effort))
        return self.oxibench("annotate", path, "--exercise", exercise, *options, "--out", out, status=status)

    def test_each_effort_gets_a_test_in_any_order_and_form(self):
        for name, save in list(SAVED_FORMS.items())[:4]:
            with self.subTest(name):
                self.annotate(self.write("in.csv", save(TWO_DIPS)), "250..290", "60..90,5", out=name)
                self.assertEqual(self.results(name, "spo2_drop"), ["7", "10"])
                self.assertEqual(self.results(name, "status"), ["done", "done"])
                self.assertEqual([row["value"] for row in read_csv(self.folder / name / "results.csv") if row["quantity"] == "spo2_drop"], ["7", "10"])
                self.assertEqual(read_csv(self.folder / name / "trend.csv")[260]["phase"], "hold")

    def test_close_efforts_share_the_time_between_and_a_short_recovery_is_no_whole_test(self):
        self.write("in.csv", TWO_DIPS)
        for out, efforts in ("a", ("60..90", "120..150")), ("b", ("120..150", "60..90")):
            self.annotate("in.csv", *efforts, out=out)
            self.assertEqual(self.events(out, "test", "end"), [(22, "breath-hold"), (110, "stopped"), (110, "breath-hold"), (240, "done")])

    def test_a_session_keeps_its_wave_and_marks_and_the_test_is_replaced(self):
        self.store("s")
        self.annotate("sessions/s", "40..55")
        self.assertEqual(self.results("out", "hold_time"), ["15"])
        self.assertEqual(self.events("out", "mark"), [(12.5, "кашель; раз, два")])
        self.assertEqual((self.folder / "out/pleth.csv").read_text(), SESSION["pleth.csv"])
        self.assertEqual((self.folder / "sessions/s/events.csv").read_text(), SESSION["events.csv"])

    def test_refusals_write_nothing(self):
        self.write("in.csv", TWO_DIPS)
        for efforts, status, cause in (["90..60"], 2, "as 180..360"), (["60"], 2, "as 180..360"), (["1..9", "8..20"], 2, "overlaps"), (["390..500"], 1, "covers 0..399"):
            self.assertIn(cause, self.annotate("in.csv", *efforts, status=status).stderr)
        self.assertIn("no hold or load", self.annotate("in.csv", "60..90", exercise="lab", status=1).stderr)
        self.assertFalse((self.folder / "out").exists())
        self.store("s")
        self.annotate("in.csv", "60..90", out="sessions/s", status=1)
        self.assertEqual((self.folder / "sessions/s/trend.csv").read_text(), SESSION["trend.csv"])

    @needs_shared
    def test_six_real_holds(self):
        holds = read_csv(SHARED / "recordings/breathhold/pyramid.holds.csv")
        self.annotate(SHARED / "recordings/breathhold/pyramid.csv", *(f"{hold['start_s']}..{hold['end_s']}" for hold in holds))
        self.assertEqual(self.results("out", "hold_time"), [str(int(hold["end_s"]) - int(hold["start_s"])) for hold in holds])
        self.assertEqual(self.results("out", "status"), ["done"] * 6)

    def test_on_screen_a_stretch_becomes_a_hold_and_its_end_is_moved(self):
        self.write("sessions/dips.csv", TWO_DIPS)
        terminal = Terminal(self)
        terminal.wait_for("Past sessions")
        terminal.press("5")
        terminal.wait_for_match(r"> +dips.csv +a file")
        terminal.press(ENTER)
        terminal.wait_for("00:00  SpO2 98 %")
        terminal.press("++++", PAGE_DOWN * 2, " ", PAGE_DOWN, "t")
        terminal.wait_for("> breath-hold")
        terminal.press(ENTER)
        terminal.wait_for("The new session is in sessions/dips")
        self.assertEqual(self.results("sessions/dips", "hold_time"), ["30"])
        terminal.press("b", LEFT * 40, ENTER)
        terminal.wait_for("is in the way")
        terminal.press(ENTER, RIGHT * 35, ENTER)
        terminal.wait_for("Saved")
        self.assertEqual(self.results("sessions/dips", "hold_time"), ["25"])
        self.assertEqual(sorted(path.name for path in self.folder.glob("sessions/*")), ["dips", "dips.csv"])
        terminal.press("q")
        terminal.finish()

    def test_a_boundary_of_a_session_is_moved_in_a_copy(self):
        self.store("s")
        terminal = self.opened("sessions/s/trend.csv")
        terminal.wait_for("00:00  SpO2 98 %")
        terminal.press("+", PAGE_DOWN * 2, RIGHT * 3, "b", LEFT * 4, "b")
        terminal.wait_for("sessions/s-2")
        self.assertEqual([self.results(name, "hold_time") for name in ("sessions/s", "sessions/s-2")], [["30"], ["26"]])


class AnyRecording(MeasureCase):
    def test_a_table_of_readings_is_replayed(self):
        self.oxibench("record", "--replay", self.write("in.csv", TWO_DIPS), "--speed", "max", "--out", "out")
        spo2 = {row["time_s"]: row["spo2"] for row in read_csv(self.folder / "out/trend.csv")}
        self.assertEqual([spo2[second] for second in ("50", "105", "305")], ["98", "91", "88"])
        self.oxibench("record", "--replay", "out", "--speed", "max", "--out", "again")
        self.assertEqual(read_csv(self.folder / "again/trend.csv")[104]["spo2"], "91")

    def test_a_wave_is_replayed_with_the_options_of_a_table(self):
        self.write("in.csv", wave_table("a,b"))
        self.assertIn("-column", self.oxibench("record", "--replay", "in.csv", "--out", "out", status=1).stderr)
        self.oxibench("record", "--replay", "in.csv", "--time-column", "a", "--pleth-column", "b", "--speed", "max", "--out", "out")
        self.assertAlmostEqual(float(read_csv(self.folder / "out/trend.csv")[20]["hr"]), 72, delta=1)

    def test_a_session_without_a_wire_log_is_replayed_with_its_test(self):
        self.store("s")
        self.oxibench("record", "--replay", "sessions/s", "--speed", "max", "--out", "out")
        self.assertEqual(self.results("out", "spo2_drop"), ["6"])

    def test_the_screen_asks_which_column_is_which(self):
        terminal = self.opened(self.write("in.csv", lines("a,b,c", (f"{t},61,96" for t in range(90)))).name)
        terminal.wait_for("Which column is which?")
        terminal.wait_for_match(r"a +b +c .*\n.* 0 +61 +96")
        terminal.press(DOWN, RIGHT, UP * 2, RIGHT, UP * 2)
        terminal.wait_for_match(r"Time +Pulse +>SpO2")
        terminal.press(ENTER)
        terminal.wait_for("SpO2 96 %  Pulse 61")


class Experiment(MeasureCase):
    def test_carbon_monoxide_leaves_the_reading_high_and_the_report_says_so(self):
        terminal = Terminal(self, "--demo", "--speed", "20", "--record")
        terminal.wait_for("signal good")
        terminal.press("3", LEFT * 2, UP * 3)
        folder = next(self.folder.glob("sessions/*"))
        turned_s = wait_until(lambda: [time_s for time_s, text in self.events(folder, "knob") if text == "cohb=20"], "the knob")[0]
        wait_until(lambda: len(read_so_far(folder / "trend.csv")) > turned_s + 40, "the reading to settle")
        terminal.press("q")
        terminal.finish()
        self.assertAlmostEqual(float(self.events(folder, "truth")[-1][1]), 78, delta=2)
        true, read, error = map(float, re.search(r"COHb, %: 20 \d+ ([\d.]+) ([\d.]+) ([\d.]+)", self.report_text(folder)).groups())
        self.assertAlmostEqual(true, 78, delta=2)
        self.assertGreater(read, 93)
        self.assertAlmostEqual(error, read - true, delta=0.01)
