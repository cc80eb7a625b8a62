"""A second oximeter beside the first: recorded, shown, replayed and compared."""
import math
import re
import statistics

from fake_uart import FakeUart
from harness import SHARED, Case, needs_shared, parse_csv, read_csv, read_so_far, wait_until
from terminal import Terminal

LINE = "9600 8N1"
PROFILE = f"[device]\n[port]\nline = {LINE}\n[stream]\nrate_hz = 10\n[packet data]\nbytes = ff 0xxxxxxx*2\nspo2 = b1\nhr = b2\n"


def by_range(rows):
    return {(row["channel"], row["range"]): row for row in rows}


class Comparing(Case):
    def assert_figures(self, row, **wanted):
        for name, value in wanted.items():
            self.assertAlmostEqual(float(row[name]), value, delta=0.0011, msg=name)


class TwoPorts(Case):
    def setUp(self):
        super().setUp()
        profile = self.write("plain.ini", PROFILE)
        self.test, self.reference = FakeUart(self, LINE), FakeUart(self, LINE, number=1)
        self.test.stream(bytes([0xFF, 95, 70]), 30)
        self.reference.stream(bytes([0xFF, 97, 69]), 30)
        self.source = ["--port", self.test.path, "--device", profile, "--reference-port", self.reference.path, "--reference-device", profile]

    def test_the_screen_shows_both_and_either_cable_can_be_pulled(self):
        terminal = Terminal(self, *self.source, "--record")
        for text in "SpO2 95", "ref 97 (-2)", "ref 69 (+1)", "SpO2 difference", "SpO2 -2  Pulse +1", "5 Sessions":
            terminal.wait_for(text)
        (session,) = (self.folder / "sessions").iterdir()

        def wait_for_second(first, second):
            def has_it():
                others = {row["time_s"]: row["spo2"] for row in read_so_far(session / "reference/trend.csv")}
                return any((row["spo2"], others.get(row["time_s"])) == (first, second) for row in read_so_far(session / "trend.csv")[seen:])
            seen = len(read_so_far(session / "trend.csv"))
            wait_until(has_it, f"a second with {first!r} and {second!r}")

        self.reference.unplug()
        terminal.wait_for("Reference: The port is gone")
        terminal.wait_for("ref -- (--)")
        wait_for_second("95", "")
        self.reference.plug(1)
        terminal.wait_for("ref 97 (-2)")
        self.test.unplug()
        terminal.wait_for("ref 97 (--)")
        wait_for_second("", "97")
        terminal.press("q")
        terminal.finish()
        for folder in session, session / "reference":
            self.assertEqual([row["text"] for row in read_csv(folder / "events.csv")].count("unplugged"), 1)
        overall = by_range(self.table("compare", session))
        self.assertEqual([overall[channel, "all"]["bias"] for channel in ("spo2", "hr")], ["-2", "1"])

    def test_a_silent_reference_is_a_fault_and_the_first_is_still_recorded(self):
        self.reference.stop()
        run = self.oxibench("record", *self.source, "--duration", 2.5, "--out", "s", status=1)
        self.assertIn("ttyFAKE1: no readings were recorded", run.stderr)
        self.assertIn("95", [row["spo2"] for row in read_csv(self.folder / "s/trend.csv")])

    def test_options_that_do_not_go_together(self):
        for options in (["--demo", "--reference-port", "x"], ["--port", "x", "--reference-bias", 1], ["--port", "x", "--reference-line", 9600]):
            self.assertIn("--reference-", self.oxibench("record", *options, "--out", "s", status=2).stderr)
        self.oxibench("record", *self.source[:4], "--reference-port", self.test.path, "--out", "s", status=1)
        self.assertFalse((self.folder / "s").exists())


class Demo(Comparing):
    def setUp(self):
        super().setUp()
        self.oxibench("record", "--demo", "--speed", "max", "--exercise", "genchi", "--reference-bias", -2, "--reference-delay", 7, "--out", "s")

    def test_compare_finds_the_bias_and_the_delay_and_applies_the_lag_only_on_request(self):
        plain = self.oxibench("compare", "s")
        self.assertIn("the best lag is -7 s; --lag auto applies it", plain.stderr)
        self.assertGreater(float(by_range(parse_csv(plain.stdout))["spo2", "all"]["sd"]), 0.5)
        for lag in "auto", -7:
            self.assert_figures(by_range(self.table("compare", "s", "--lag", lag))["spo2", "all"], bias=2, sd=0, arms=2)

    def test_a_replay_plays_both_on_their_own_times(self):
        self.oxibench("record", "--replay", "s", "--speed", "max", "--out", "again")
        for folder in "", "reference/":
            first, again = (read_csv(self.folder / name / f"{folder}trend.csv")[:100] for name in ("s", "again"))
            self.assertEqual(again, first)

    def test_the_fitted_curve_is_the_simulators_less_the_bias_and_serves_for_curve(self):
        run = self.oxibench("compare", "s", "--lag", 0, "--save", "mine")
        self.assertRegex(run.stderr, r"SpO2 = 10\d\.\d - 2\d\.\d R\. It covers R from")
        points = read_csv(self.folder / "config/oxibench/curves/mine.csv")
        self.assertEqual({point["source"] for point in points}, {"simulated"})
        usual, fitted = ([float(row["bench_spo2"]) for row in self.table("analyze", "s", *options)[10:30]] for options in ([], ["--curve", "mine"]))
        self.assertAlmostEqual(statistics.mean(usual) - statistics.mean(fitted), 2, delta=0.6)
        self.oxibench("compare", "s", "--save", "mine")

    def test_the_page_has_its_plots_and_cautions(self):
        self.oxibench("compare", "s", "--out", "page.html")
        page = (self.folder / "page.html").read_text()
        for text in "not accuracy against arterial blood", "simulated", "Bland-Altman", "Both trends", "against the reference", "Calibration curve":
            self.assertIn(text, page)


class Tables(Comparing):
    def trend(self, name, values):
        return self.write(name, "time_s,spo2,hr\n" + "".join(f"{second},{value},70\n" for second, value in enumerate(values)))

    def test_figures_worked_by_hand(self):
        # The differences are 1, 3 for the first subject and -2, 0 for the second.
        inputs = [self.trend(name, values) for name, values in {"a": [80, 92], "b": [79, 89], "c": [88, 95], "d": [90, 95]}.items()]
        rows = by_range(self.table("compare", *inputs))
        limits_sd = math.sqrt(2 + (9 - 2) / 2)
        self.assert_figures(rows["spo2", "all"], n=4, bias=0.5, sd=math.sqrt(13 / 3), arms=math.sqrt(3.5), lower=0.5 - 1.96 * limits_sd, upper=0.5 + 1.96 * limits_sd)
        self.assertEqual([(rows["spo2", name]["n"], rows["spo2", name]["bias"]) for name in ("70-79", "80-89", "90-100")], [("1", "1"), ("1", "3"), ("2", "-1")])
        self.assertEqual([(row["subject"], row["bias"]) for row in self.table("compare", *inputs, "--table", "subjects") if row["channel"] == "spo2"], [("a", "2"), ("c", "-1")])

    def test_a_narrow_range_is_called_so_and_gives_no_lag(self):
        said = self.oxibench("compare", self.trend("a", [97, 98] * 40), self.trend("b", [98, 97] * 40)).stderr
        self.assertIn("too narrow to mean much", said)
        self.assertIn("too steady to tell a lag", said)

    def test_faults(self):
        first, second = self.trend("a", [97] * 5), self.trend("b", [96] * 5)
        self.assertIn("has no partner", self.oxibench("compare", first, status=2).stderr)
        self.assertIn("whole seconds", self.oxibench("compare", first, second, "--lag", 0.5, status=2).stderr)
        self.assertIn("no second at which both", self.oxibench("compare", first, second, "--lag", 100, status=1).stderr)
        self.assertIn("no red and infrared", self.oxibench("compare", first, second, "--save", "x", status=1).stderr)
        self.assertIn("absent", self.oxibench("compare", first, "absent", status=1).stderr)


@needs_shared
class RealOximeters(Comparing):
    def test_the_worked_example(self):
        inputs = [SHARED / f"recordings/hypoxia/10000{subject}_{device}.csv" for subject in range(1, 7) for device in ("nellcor_a", "masimo")]
        rows = by_range(self.table("compare", *inputs))
        self.assert_figures(rows["spo2", "all"], n=6054, bias=0.696, sd=2.939, arms=3.020, lower=-5.125, upper=6.518, limits_sd=2.970)
        self.assert_figures(rows["spo2", "70-100"], n=5802, bias=0.530, lower=-4.379, upper=5.439)
        self.assert_figures(rows["spo2", "70-79"], n=1026, sd=3.801, arms=3.815, plain_lower=-7.100)
        self.assert_figures(rows["hr", "all"], n=6054, bias=0.206, arms=1.666, lower=-3.044, upper=3.457)
        subjects = self.table("compare", *inputs, "--table", "subjects")
        self.assertEqual([int(row["best_lag_s"]) for row in subjects[::2]], [-26, -15, -9, -18, -14, -9])
        self.assert_figures(by_range(self.table("compare", *inputs, "--lag", "auto"))["spo2", "all"], n=5963, bias=0.661, sd=1.627, arms=1.756)

    def test_a_curve_for_a_real_sensor(self):
        inputs = [path for reference in sorted((SHARED / "recordings/oxiwear").glob("*.ref.csv")) for path in (str(reference).replace(".ref", ""), reference)]
        said = self.oxibench("compare", *inputs).stderr
        self.assertAlmostEqual(float(re.search(r"- ([\d.]+) R", said)[1]), 34.4, delta=3)
        self.assertLess(float(re.search(r"RMS error is ([\d.]+)", said)[1]), 3.6)
