"""Exercises with named stages and questions, redone tests, and the figures of long recordings."""
from fake_uart import hide_real_ports
from harness import SHARED, Case, needs_shared, read_csv
from known_session import BREATH_HOLD, Edf, Page, write_session
from tables import lines
from terminal import DOWN, ENTER, Terminal

STEPS = """
[exercise]
title = Steps
[ask age]
from = 10
to = 99
[stage тихо]
seconds = 20
[load first]
seconds = 20
[recovery]
seconds = 20
[stage second step]
kind = load
seconds = 20
[stage walk]
seconds = 20
[pulse early]
in = load first
to = 5
[pulse late]
in = second step
from = -5
[index]
sum = late, -early
[grade young]
when = age < 30
when = hr_second step > 100
[grade other]
"""


class Exercises(Case):
    def results(self, session, test):
        return {row["quantity"]: row["value"] for row in self.table("analyze", session, "--table", "results") if row["exercise"] == test}

    def record(self, name, exercise, *options, status=0):
        self.said = self.oxibench("record", "--demo", "--speed", "max", "--exercise", exercise, "--out", name, *options, status=status).stderr
        if not status:
            self.assertEqual(self.table("analyze", name, "--table", "results"), read_csv(self.folder / name / "results.csv"))
            return self.results(name, exercise)

    def known(self, rows, events):
        self.write("s/trend.csv", lines("time_s,spo2,hr", (f"{second},{spo2},{hr}" for second, (spo2, hr) in enumerate(rows))))
        self.write("s/events.csv", lines("time_s,kind,text", events))
        return "s"


class Stages(Exercises):
    def test_windows_lie_in_any_stage(self):
        self.write("config/oxibench/exercises/steps.ini", STEPS)
        stages = ["тихо", "load", "recovery", "second step", "walk"]
        self.record("demo", "steps", "--answer", "age=20")
        self.assertEqual([row["text"] for row in read_csv(self.folder / "demo/events.csv") if row["kind"] in ("answer", "phase")], ["age=20", *stages])
        events = ["0,test,steps", "0,answer,age=20", *(f"{20 * i},phase,{name}" for i, name in enumerate(stages)), "100,end,done"]
        results = self.results(self.known([(98, 50 + second) for second in range(101)], events), "steps")
        expected = {"hr_rest": "59.5", "early": "72", "late": "127", "index": "55", "hr_second step": "119.5", "hr_walk": "139.5", "load_time": "20", "age": "20", "grade": "young"}
        self.assertEqual({name: results[name] for name in expected}, expected)

    def test_mistakes_are_named_by_their_line(self):
        for right, wrong, line in [("in = load first", "in = lod", 18), ("from = -5", "from = -5\nto = 5", 21), ("[stage walk]", "[stage тихо]", 16),
                                   ("kind = load", "kind = lod", 14), ("to = 99", "", 4), ("[stage тихо]", "[hold]", 7), ("age < 30", "age = old", 27)]:
            self.write("steps.ini", STEPS.replace(right, wrong))
            self.record("s", "./steps.ini", status=1)
            self.assertIn(f"steps.ini:{line}: ", self.said)

    def test_the_orthostatic_test(self):
        results = self.record("s", "orthostatic")
        self.assertAlmostEqual(float(results["index"]), float(results["p2"]) - float(results["p1"]))
        self.assertAlmostEqual(float(results["index"]), 0.2 * 72, delta=2)
        self.assertEqual(results["grade"], "average")
        self.assertEqual({row["phase"] for row in self.table("export", "s", "--phase", "standing", "--out", "-")}, {"standing"})

    def test_the_peak_of_the_squats_is_the_devices(self):
        results = self.record("s", "squats")
        self.assertEqual(float(results["hr_extreme"]), max(float(row["hr"] or 0) for row in read_csv(self.folder / "s/trend.csv")))
        self.assertNotIn("hr_hidden", results)

    @needs_shared
    def test_six_real_holds_recover(self):
        folder = SHARED / "recordings/breathhold"
        self.write("s/trend.csv", (folder / "pyramid.csv").read_text())
        holds = [(int(row["start_s"]), int(row["end_s"])) for row in read_csv(folder / "pyramid.holds.csv")]
        self.write("s/events.csv", lines("time_s,kind,text", (event for start, end in holds for event in [
            f"{start - 30},test,breath-hold", f"{start - 30},phase,rest", f"{start},phase,hold", f"{end},phase,recovery", f"{end + 90},end,done"])))
        times = [row["value"] for row in self.table("analyze", "s", "--table", "results") if row["quantity"].endswith("_recovery_time")]
        self.assertEqual(len(times), 12)
        self.assertEqual([time for time in times if not (time.isdigit() and int(time) <= 80)], [])


class Questions(Exercises):
    def test_a_man_is_graded_by_the_mens_norm(self):
        grades = {(answer, hold): self.record(f"{answer}{hold}", "stange", "--hold", hold, *(["--answer", answer] if answer else []))["grade"]
                  for answer, hold in [("sex=male", 35), ("sex=Female", 35), ("sex=female", 45), ("", 35), ("", 20)]}
        self.assertEqual(list(grades.values()), ["below the norm", "within the norm", "above the norm", "not answered", "below the norm"])
        self.assertIn("--answer sex=", self.said)

    def test_wrong_answers_are_refused_before_recording(self):
        for answer, cause in ("sex=x", "male, female"), ("age=20", "does not ask"), ("male", "sex=female"):
            self.record("s", "stange", "--answer", answer, status=1)
            self.assertIn(cause, self.said)
        self.assertFalse((self.folder / "s").exists())

    def test_the_screen_asks_and_then_prompts_in_large_letters(self):
        hide_real_ports(self)
        self.write("mine.ini", "[exercise]\ntitle = Mine\n[ask age]\nlabel = Years\nfrom = 10\nto = 99\n[ask sex]\nanswers = male, female\n"
                               "[rest]\nseconds = 2\n[hold]\nseconds = 3600\nprompt = Hi\n")
        self.oxibench("simulate", "--duration", 900, "--out", "log.csv")
        terminal = Terminal(self, "--replay", "log.csv", "--speed", 5, "--exercise", "./mine.ini")
        for shown, keys in [("Space Begin", [" "]), ("Years", ["5", ENTER]), ("from 10 to 99", ["0", ENTER]), ("female", [DOWN, ENTER])]:
            terminal.wait_for(shown)
            terminal.press(*keys)
        terminal.wait_for("██  ██  ██████")
        terminal.press("q")
        terminal.finish()
        (session,) = (self.folder / "sessions").iterdir()
        results = self.results(session, "mine")
        self.assertEqual((results["age"], results["sex"]), ("50", "female"))


class Redo(Exercises):
    def test_the_kept_attempt_is_the_test(self):
        for ending in ["5,end,redone"], ["5,end,done", "7,end,redone"]:
            write_session(self, events=["1,test,breath-hold", "1,phase,rest", "3,phase,hold", *ending, *BREATH_HOLD])
            self.assertEqual(self.results("s", "breath-hold")["spo2_min"], "92")
            self.assertEqual(self.results("s", "breath-hold#discarded")["status"], "redone")
            for phase, times in ("breath-hold", range(10, 160)), ("hold", range(40, 70)), ("breath-hold#discarded", range(1, 5)):
                self.assertEqual([int(row["time_s"]) for row in self.table("export", "s", "--phase", phase, "--out", "-")], list(times))

    def test_a_finished_attempt_is_kept_if_its_redo_was_stopped(self):
        write_session(self, events=[*BREATH_HOLD, "161,end,redone", "162,test,breath-hold", "162,phase,rest", "164,end,stopped"])
        self.assertEqual(self.results("s", "breath-hold")["status"], "done")

    def test_a_rest_above_the_first_attempts_is_named(self):
        attempt = lambda at, ending: [f"{at},test,squats", f"{at},phase,rest", f"{at + 30},phase,load", f"{at + 50},end,{ending}"]
        for again, baseline in (83, ("not reached", "72")), (75, (None, None)):
            results = self.results(self.known([(98, 72)] * 50 + [(98, again)] * 70, attempt(0, "redone") + attempt(60, "done")), "squats")
            self.assertEqual((results.get("baseline"), results.get("hr_baseline")), baseline)

    def test_a_redo_waits_for_the_first_rest(self):
        hide_real_ports(self)
        self.write("mine.ini", "[exercise]\ntitle = Mine\n[rest]\nseconds = 30\n[load]\nseconds = 3600\n")
        terminal = Terminal(self, "--demo", "--speed", 40, "--exercise", "./mine.ini")
        terminal.wait_for("Space Begin")
        terminal.press(" ")
        terminal.wait_for_match(r"Pulse 1[01]\d")
        terminal.press("d")
        (session,) = (self.folder / "sessions").iterdir()
        terminal.wait_until(lambda _: (session / "events.csv").read_text().count("phase,load") == 2, "the second load")
        terminal.press("q")
        terminal.finish()
        first, kept = (float(self.results(session, name)["hr_rest"]) for name in ("mine#discarded", "mine"))
        self.assertAlmostEqual(kept, first, delta=4)
        self.assertEqual(self.table("analyze", session, "--table", "results"), read_csv(session / "results.csv"))


class LongRecordings(Exercises):
    def test_desaturations_an_hour_and_their_list(self):
        depths = {600: 3, 1800: 4, 3000: 2, 4200: 9, 5400: 3, 6600: 5}
        self.known([(97 - depths.get(second - second % 20, 0), 60) for second in range(7200)], [])
        results = self.results("s", "session")
        self.assertEqual([results[name] for name in ("duration", "desaturations", "odi3", "odi4")], ["7200", "5", "2.5", "1.5"])
        dips = self.table("analyze", "s", "--table", "desaturations")
        self.assertEqual([row["elapsed"] for row in dips], ["0:10:00", "0:30:00", "1:10:00", "1:30:00", "1:50:00"])
        self.assertEqual(list(dips[2].values()), ["4200", "1:10:00", "20", "97", "88", "9"])
        self.oxibench("report", "s", "--out", "r.html")
        page = Page(self.folder / "r.html")
        self.assertIn("2 h 0 min", page.text)
        self.assertIn(["2:00:00", "100.0"], page.table("State of the signal").values())
        self.assertEqual(page.table("Desaturations")["1:10:00"], ["20", "97.0", "88.0", "9.0"])

    def test_edf_tells_of_a_reading_that_is_missing_alone(self):
        self.known([(97, "" if 5 <= second < 8 else 60) for second in range(20)], [])
        self.oxibench("export", "s", "--out", "e.edf")
        self.assertEqual(Edf(self.folder / "e.edf").notes, [(5, 3, "no reading: Pulse")])
