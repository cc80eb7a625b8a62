"""`record`: session folders, exercises and replay."""
import os
import re
import signal
import time

from harness import TOP, Case, read_csv, read_so_far, wait_until

FILES = {"session.csv", "trend.csv", "pleth.csv", "events.csv", "wire.csv", "results.csv"}
SHORT_HOLD = "[exercise]\ntitle = Мой тест\n[rest]\nseconds = 10\n[hold]\nseconds = 20\n[recovery]\nseconds = 15\n"


class Record(Case):
    def record(self, name, *arguments, status=0, source=("--demo",), typed=None):
        self.said = self.oxibench("record", *source, "--speed", "max", "--out", name, *arguments, status=status, typed=typed).stderr
        return self.folder / name

    def results(self, session):
        return {(row["exercise"], row["quantity"]): row["value"] for row in read_csv(session / "results.csv")}

    def open_pipe(self, data):
        """Holds its data from the start, and never ends."""
        ends = os.pipe()
        for end in ends:
            self.addCleanup(os.close, end)
        os.write(ends[1], data)
        return ends[0]

    def test_a_session_has_its_files_and_says_that_it_is_simulated(self):
        session = self.record("s", "--duration", 20, "--subject", "=Иванов, И.")
        self.assertEqual({path.name for path in session.iterdir()}, FILES)
        info = {row["key"]: row["value"] for row in read_csv(session / "session.csv")}
        self.assertEqual((info["format"], info["simulated"], info["subject"]), ("1", "yes", "'=Иванов, И."))
        self.assertRegex(info["start"], r"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+-]\d\d:\d\d$")
        self.assertEqual([row["time_s"] for row in read_csv(session / "trend.csv")], [str(n) for n in range(1, 21)])
        self.assertAlmostEqual(len(read_csv(session / "pleth.csv")), 2000, delta=5)

    def test_a_session_is_never_overwritten(self):
        session = self.record("s", "--duration", 5)
        before = {path.name: path.read_bytes() for path in session.iterdir()}
        self.record("s", "--duration", 9, status=1)
        self.assertIn("never overwritten", self.said)
        self.assertEqual({path.name: path.read_bytes() for path in session.iterdir()}, before)

    def test_no_command_replaces_a_file_of_a_session(self):
        session, other = self.record("s", "--duration", "0:05"), self.record("other", "--duration", 9)
        for command in ("export", other, "--format", "csv"), ("report", other), ("simulate",):
            self.assertIn("never overwritten", self.oxibench(*command, "--out", session / "trend.csv", status=1).stderr)
        self.assertEqual(len(read_csv(session / "trend.csv")), 5)

    def test_a_folder_of_sessions_makes_a_class_report(self):
        for name in "Anna", "Boris":
            self.record(f"class/{name}", "--exercise", "squats", "--subject", f"{name}-label")
        self.write("class/learn_1/wire.csv", "time_s,kind,data\n0,rx,01 02\n")
        self.assertIn("written as .html", self.oxibench("report", "class", "--out", "class.xls").stderr)
        self.assertRegex((self.folder / "class.xls").read_text(), "(?s)Anna-label.*Boris-label|Boris-label.*Anna-label")

    def test_a_users_profile_does_not_pass_the_simulator_off_as_a_device(self):
        twin = re.sub(r"(?m)^simulated.*", "", (TOP / "lab/devices/oxibench-sim.ini").read_text())
        self.write("config/oxibench/devices/twin.ini", twin)
        self.oxibench("simulate", "--duration", 10, "--out", "log.csv")
        self.assertEqual(self.table("detect", "log.csv")[0]["device"], "oxibench-sim")

    def test_the_last_frame_is_stored_although_none_follows_it(self):
        frames = self.open_pipe(bytes.fromhex("85 01 03 48 61" * 3))
        self.finish(self.start("record", "--port", "-", "--device", "contec-legacy", "--duration", 1, "--out", "s", stdin=frames))
        self.assertEqual(len(read_csv(self.folder / "s/pleth.csv")), 3)

    def test_raw_lines_play_by_their_own_clock_up_to_the_last_reading(self):
        lines = [f"01-Jan-26 10:00:{2 * n:02}    97      {60 + n}      50{' ' * 30}\r\n" for n in range(6)]
        self.write("raw.txt", "".join(lines))
        for folder, source in ("file", "raw.txt"), ("pipe", "-"):
            self.finish(self.start("record", "--replay", source, "--speed", "max", "--out", folder), typed="".join(lines))
            rows = [row for row in read_csv(self.folder / folder / "trend.csv") if row["hr"]]
            self.assertEqual(sorted({int(row["hr"]) for row in rows}), list(range(60, 66)))
            self.assertAlmostEqual(int(rows[-1]["time_s"]), 10, delta=1)

    def test_a_replay_without_readings_says_why(self):
        self.write("raw.txt", "nothing of use\n" * 20)
        for folder, device, why in ("s", (), "no known device"), ("t", ("--device", "nonin-7"), "no readings of nonin-7"):
            self.record(folder, *device, source=("--replay", "raw.txt"), status=1)
            self.assertIn(why, self.said)

    def test_a_mistake_leaves_no_folder(self):
        for mistake, advice in [(("--exercise", "jumping"), "squats"), (("--device", "eloks-01"), "not known"), (("--subject", "x" * 200), "too long")]:
            self.assertFalse(self.record("s", *mistake, status=1).exists())
            self.assertIn(advice, self.said)

    def test_the_lab_shows_the_responses_that_theory_predicts(self):
        session = self.record("s", "--exercise", "lab")
        results = self.results(session)
        self.assertGreaterEqual(float(results["breath-hold", "spo2_drop"]), 3)
        self.assertGreater(float(results["breath-hold", "spo2_delay"]), 0)
        self.assertGreater(float(results["squats", "hr_change"]), 15)
        self.assertGreater(float(results["squats", "recovery_time"]), 0)
        phases = {row["phase"] for row in read_csv(session / "trend.csv")}
        self.assertEqual(phases, {"", "rest", "prepare", "hold", "load", "recovery"})

    def test_every_exercise_runs_and_its_results_can_be_rebuilt(self):
        for path in sorted((TOP / "lab/exercises").glob("*.ini")):
            with self.subTest(path.stem):
                session = self.record(path.stem, "--exercise", path.stem)
                statuses = {value for (_, quantity), value in self.results(session).items() if quantity == "status"}
                self.assertEqual(statuses, {"done"})
                self.assertEqual((path.stem, "grade") in self.results(session), "[grade" in path.read_text())
                self.assertEqual(self.table("analyze", session, "--table", "results"), read_csv(session / "results.csv"))

    def test_a_wire_log_gives_the_trend_that_was_seen_live(self):
        for device in "oxibench-sim", "contec-legacy", "max3010x":
            with self.subTest(device):
                session = self.record(device, "--device", device, "--duration", 40)
                offline = {row["time_s"]: row for row in self.table("analyze", session / "wire.csv", "--device", device, "--table", "trend")}
                live = read_csv(session / "trend.csv")[:-1]
                self.assertEqual([offline[row["time_s"]] for row in live], live)

    def test_raw_light_gives_values_that_are_marked_as_computed(self):
        last = read_csv(self.record("s", "--device", "max3010x", "--duration", 30) / "trend.csv")[-1]
        self.assertEqual(last["computed"], "yes")
        self.assertAlmostEqual(float(last["spo2"]), 98, delta=1.5)

    def test_a_replayed_session_gives_the_same_results(self):
        session = self.record("s", "--exercise", "breath-hold", "--hold", 30)
        again = self.record("again", source=("--replay", session))
        for quantity in "hold_time", "spo2_min", "hr_extreme", "recovery_time":
            self.assertEqual(self.results(again)["breath-hold", quantity], self.results(session)["breath-hold", quantity])
        self.assertEqual(self.results(again)["breath-hold", "hold_time"], "30")
        self.assertIn("simulated,yes", (again / "session.csv").read_text())

    def test_a_test_that_runs_out_of_time_is_stopped(self):
        results = self.results(self.record("s", "--exercise", "squats", "--duration", 50))
        self.assertEqual(results["squats", "status"], "stopped")
        self.assertIn("stopped before its end", self.said)

    def test_a_replay_that_breaks_off_in_a_test_gives_it_as_stopped(self):
        events = self.record("s", "--exercise", "squats", "--duration", 50) / "events.csv"
        events.write_text(events.read_text().replace("50,end,stopped\n", ""))
        self.assertNotIn(",end,", events.read_text())
        self.assertEqual(self.results(self.record("again", source=("--replay", "s")))["squats", "status"], "stopped")

    def test_a_test_on_a_replay_takes_the_place_of_the_recorded_ones(self):
        self.record("s", "--exercise", "squats")
        self.write("mine.ini", SHORT_HOLD)
        results = self.results(self.record("again", "--exercise", "./mine.ini", source=("--replay", "s")))
        self.assertEqual({exercise for exercise, _ in results}, {"mine", "session"})
        self.assertEqual(results["mine", "hold_time"], "20")

    def test_the_demo_is_the_same_at_any_speed_and_after_a_pause(self):
        process = self.start("record", "--demo", "--speed", 100, "--exercise", "breath-hold", "--out", "paused")
        wait_until(lambda: read_so_far(self.folder / "paused/session.csv"), "the start")
        process.send_signal(signal.SIGSTOP)
        time.sleep(0.3)  # half a minute on its clock
        process.send_signal(signal.SIGCONT)
        self.finish(process)
        steady = self.record("steady", "--exercise", "breath-hold")
        for name in "events.csv", "results.csv":
            self.assertEqual((self.folder / "paused" / name).read_text(), (steady / name).read_text())

    def test_an_exercise_saved_by_notepad_runs(self):
        for encoding in "utf-8-sig", "utf-16", "cp1251":
            path = self.write(f"{encoding}.ini", SHORT_HOLD.replace("\n", "\r\n").encode(encoding))
            self.assertEqual(self.results(self.record(encoding, "--exercise", path))[encoding, "hold_time"], "20")
            self.assertIn("Мой тест", self.said)

    def test_a_mistake_in_an_exercise_is_named_by_its_line(self):
        for wrong, line in [("secnods = 20", "[56]"), ("seconds = soon", 6), ("seconds = -1", 6),
                            ("seconds = 20\n[stage min]\nseconds = 5", 7), ("seconds = 20\n[pulse p]\nto = 60", 7),
                            ("seconds = 20\n[grade long]\nwhen = duration > 9", 8)]:
            self.write("mine.ini", SHORT_HOLD.replace("seconds = 20", wrong))
            self.record("s", "--exercise", "./mine.ini", status=1)
            self.assertRegex(self.said, f"mine.ini:{line}: ")

    def test_stored_files_do_not_depend_on_the_language(self):
        english = self.record("en", "--exercise", "ruffier")
        russian = self.record("ru", "--exercise", "ruffier", "--lang", "ru")
        self.assertTrue(re.search("[а-я]", self.said))
        for name in FILES - {"session.csv"}:
            self.assertEqual((english / name).read_bytes(), (russian / name).read_bytes(), name)

    def test_a_typed_line_is_a_mark(self):
        self.finish(self.start("record", "--demo", "--speed", "max", "--out", "s", "--duration", 1, stdin=self.open_pipe("кашель\n".encode())))
        self.assertIn(("mark", "кашель"), [(row["kind"], row["text"]) for row in read_csv(self.folder / "s/events.csv")])

    def test_sources_exclude_each_other(self):
        self.assertIn("only one", self.oxibench("record", "--demo", "--port", "x", "--out", "s", status=2).stderr)
        self.assertIn("--demo", self.oxibench("record", "--out", "s", status=2).stderr)
