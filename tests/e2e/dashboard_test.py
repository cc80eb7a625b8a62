"""The Monitor and Trends views, alarms and guided tests, on the real binary in a terminal."""
import re
import shutil
import signal

from fake_uart import hide_real_ports
from harness import Case, read_csv, read_so_far, wait_until
from terminal import DOWN, ENTER, ESCAPE, HOME, LEFT, RIGHT, TAB, Terminal

BRAILLE = "[\u2801-\u28ff]"
WAVE_ALONE = """
[device]
[port]
line = 9600 8N1
[stream]
rate_hz = 100
[packet wave]
bytes = ff 0xxxxxxx
pleth = b1[6-0]
"""


class Dashboard(Case):
    def setUp(self):
        super().setUp()
        hide_real_ports(self)

    def demo(self, *arguments, speed=10, **options):
        terminal = Terminal(self, "--demo", "--speed", speed, *arguments, **options)
        terminal.wait_for_match(r"SpO2 \d\d")
        return terminal

    def leave(self, terminal):
        terminal.press("q")
        return terminal.finish()

    def session(self):
        (session,) = (self.folder / "sessions").iterdir()
        return session

    def events(self, kind):
        return [row["text"] for row in read_csv(self.session() / "events.csv") if row["kind"] == kind]

    def wait_for_seconds(self, count):
        trend = self.session() / "trend.csv"
        wanted = len(read_so_far(trend)) + count
        wait_until(lambda: len(read_so_far(trend)) >= wanted, f"{count} more rows of the trend")

    def test_a_recording_begins_with_what_the_screen_showed_and_its_files_give_the_same(self):
        profile = self.write("wave.ini", WAVE_ALONE)
        terminal = Terminal(self, "--demo", "--speed", 20, "--device", profile)
        terminal.wait_for("resp ")  # it takes half a minute of beats
        terminal.press("r")
        terminal.wait_for("REC")
        self.wait_for_seconds(20)
        terminal.press("r")
        terminal.wait_for("The session is in")
        self.leave(terminal)
        session = self.session()
        trend = read_csv(session / "trend.csv")
        self.assertEqual([(row["time_s"], row["status"], row["quality"]) for row in trend[:2]], [("1", "ok", "good"), ("2", "ok", "good")])
        self.oxibench("record", "--replay", session, "--device", profile, "--speed", "max", "--out", "replayed")
        for again in [session / "pleth.csv"], [session, "--device", profile], ["replayed"]:
            rows = self.table("analyze", *again)
            self.assertEqual(rows[0]["time_s"], "1")
            for stored, row in zip(trend[:20], rows[:20], strict=True):
                self.assertAlmostEqual(float(row["hr"]), float(stored["hr"]), delta=0.5, msg=again)
        self.assertEqual(self.table("analyze", session, "--table", "results"), read_csv(session / "results.csv"))
        for table in "pleth", "beats":
            times = [float(row["time_s"]) for row in self.table("export", session, "--table", table, "--out", "-")]
            self.assertTrue(0 <= times[0] < 1.5, times[0])

    def test_the_demo_is_one_key_from_the_start(self):
        terminal = Terminal(self, "--speed", 5)
        terminal.wait_for("Past sessions")
        terminal.press("d")
        for text in "SIMULATED", "▼", "██████", "not a medical device", "1 Monitor", "? Help":
            terminal.wait_for(text)
        terminal.wait_for_match(BRAILLE + "{10}")
        self.leave(terminal)

    def test_the_whole_lab_runs_on_the_demo(self):
        terminal = self.demo(speed=60)
        terminal.press("nS01", ENTER, "t", ENTER)
        terminal.wait_for("Stay seated")
        terminal.press(" ")
        terminal.wait_for_match(r"SpO2 drop +\d")
        terminal.press(" ")
        terminal.wait_for("Mind the cable")
        terminal.press(" ")
        terminal.wait_for_match(r"Pulse change +(≥ )?\+\d")
        terminal.press("p", DOWN * 2, ENTER)
        exit_text = self.leave(terminal)
        self.assertIn(f"The session is in sessions/{self.session().name}", exit_text)
        self.assertIn("The report is in", exit_text)
        self.assertEqual(self.events("test"), ["breath-hold", "squats"])
        self.assertEqual(self.events("end"), ["done", "done"])
        self.assertIn("S01", (self.session() / "report.html").read_text())

    def test_a_test_can_be_steered_by_keys(self):
        self.write("mine.ini", "[exercise]\ntitle = Mine\n[rest]\nseconds = 5\n[hold]\nseconds = 3600\n[recovery]\nseconds = 3600\nprompt = Relax\n")
        self.oxibench("simulate", "--duration", 900, "--out", "log.csv")
        terminal = Terminal(self, "--replay", "log.csv", "--speed", 5, "--exercise", "./mine.ini")
        terminal.wait_for("Space Begin")
        for key, prompt in [(" ", "breathing again"), (" ", "Relax"), ("d", "breathing again"), (ESCAPE, "stopped")]:
            terminal.press(key)
            terminal.wait_for(prompt)
        self.leave(terminal)
        self.assertEqual(self.events("end"), ["redone", "stopped"])
        self.assertIn("\nmine,status,stopped", (self.session() / "results.csv").read_text())

    def test_squats_are_counted_with_a_metronome(self):
        self.write("mine.ini", "[exercise]\ntitle = Mine\n[rest]\nseconds = 5\n[load]\nseconds = 3600\ncount = 900\n[recovery]\nseconds = 20\n")
        terminal = self.demo("--exercise", "./mine.ini", speed=4)
        terminal.press("  ")
        terminal.wait_for_match(r"\d+/900 +DOWN")
        rings = terminal.output.count(b"\a")
        terminal.wait_for_match(r"\d+/900 +UP")
        wait_until(lambda: terminal.output.count(b"\a") > rings, "the next beat")
        self.leave(terminal)

    def test_a_finger_out_replaces_the_digits(self):
        terminal = self.demo()
        terminal.press("u")
        terminal.wait_until(lambda screen: screen.lower().count("no patient") == 3, "the words")
        terminal.wait_for("SIGNAL LOST")
        self.assertNotRegex(terminal.text(), r"██|SpO2 \d|Pulse \d")
        terminal.press("u")
        terminal.wait_for_match(r"SpO2 \d\d")
        self.leave(terminal)

    def test_an_alarm_has_text_colour_and_a_bell_that_can_be_silenced(self):
        self.oxibench("simulate", "--spo2", 90, "--duration", 300, "--out", "log.csv")
        terminal = Terminal(self, "--replay", "log.csv", "--record")
        terminal.wait_for("*** SpO2 LOW")
        terminal.wait_until(lambda _: terminal.cell(3, 0).bg == "red", "a red banner")
        wait_until(lambda: b"\a" in terminal.output, "the bell")
        terminal.press("s")
        terminal.wait_for("silenced")
        rings = terminal.output.count(b"\a")
        self.wait_for_seconds(4)
        self.assertEqual(terminal.output.count(b"\a"), rings)
        terminal.press("a-", ENTER)
        terminal.wait_for_absence("SpO2 LOW")
        self.leave(terminal)
        self.assertEqual(self.events("alarm"), ["spo2-low", "spo2-low ended"])

    def test_the_end_of_a_replay_ends_its_alarms_and_a_fault_in_it_is_named(self):
        log = self.oxibench("simulate", "--spo2", 90, "--duration", 20, "--out", "-").stdout
        self.write("log.csv", log + "20.5,rx,zz\n21,rx,00\n")
        terminal = Terminal(self, "--replay", "log.csv", "--device", "oxibench-sim", "--speed", "max", "--record")
        terminal.wait_for(f"log.csv:{len(log.splitlines()) + 1}:")
        self.assertNotIn("SpO2 LOW", terminal.text())
        self.leave(terminal)
        self.assertEqual(self.events("alarm"), ["spo2-low", "spo2-low ended"])

    def test_a_curve_runs_beside_the_label_of_its_value(self):
        self.oxibench("simulate", "--device", "nonin-8", "--spo2", 96, "--hr", 80, "--duration", 200, "--out", "log.csv")
        terminal = Terminal(self, "--replay", "log.csv", "--device", "nonin-8", "--speed", "max", size=(80, 18))
        terminal.press("2")
        terminal.wait_for("The source has ended")
        for value in 96, 80:
            terminal.wait_for_match(f"^│ +{value} {BRAILLE}{{20}}")
        self.leave(terminal)

    def test_a_key_that_terminfo_does_not_list_is_not_taken_for_esc(self):
        terminal = self.demo("--exercise", "squats")
        terminal.press("\x1b[15;2~", "a", "\x1b[1;5C", ENTER)
        terminal.wait_for("low 95")
        terminal.wait_for("Space Begin")
        self.leave(terminal)

    def test_limits_keep_to_their_range_and_are_remembered(self):
        terminal = self.demo()
        terminal.press("a", RIGHT * 3, DOWN, "---", DOWN, LEFT, DOWN, " ", ENTER)
        terminal.wait_for("30-139")
        wait_until(lambda: terminal.output.count(b"\a") > 3, "the pulse beep")
        self.leave(terminal)
        terminal = self.demo()
        terminal.wait_for("low 95")
        terminal.wait_for("30-139")
        self.leave(terminal)

    def test_the_port_and_a_named_device_are_remembered(self):
        port = self.start("simulate", "--device", "pc60fw", "--pty").stdout.readline().strip()
        for arguments, remembered in [(["--device", "pc60fw"], "pc60fw"), ([], "detect it")]:
            terminal = Terminal(self, "--port", port, *arguments)
            terminal.wait_for("oxibench  pc60fw")
            self.leave(terminal)
            terminal = Terminal(self)
            terminal.wait_for(f"Device: {remembered}")
            terminal.press(ENTER)
            terminal.wait_for_match(r"SpO2 \d\d")
            self.leave(terminal)

    def test_a_wrong_device_is_pointed_out_although_some_bytes_fit_it(self):
        port = self.start("simulate", "--device", "pc60fw", "--pty").stdout.readline().strip()
        terminal = Terminal(self, "--port", port, "--device", "nonin-8")
        terminal.wait_for_match("not those of nonin-8|not recognised")
        self.leave(terminal)

    def test_damaged_settings_are_named_and_do_not_stop_the_bench(self):
        self.write("config/oxibench/settings.ini", "[alarms]\nspo2_low = 200\n")
        terminal = self.demo(size=(200, 24))
        terminal.wait_for("low 94")
        self.assertIn("settings.ini:2", self.leave(terminal))

    def test_a_frozen_trend_holds_still_and_its_cursor_starts_at_the_present(self):
        terminal = self.demo("--record", speed=60)
        self.wait_for_seconds(400)
        terminal.press("2", LEFT)
        self.assertGreater(int(terminal.wait_for_match(r"(?s)FROZEN.*^ (\d+):\d\d +SpO2")[1]), 5)
        terminal.press("f", "-" * 12, "f")
        terminal.wait_for("FROZEN  24 h")
        picture = terminal.lines()[1:21]
        self.wait_for_seconds(100)
        self.assertEqual(terminal.lines()[1:21], picture)
        self.leave(terminal)

    def test_trends_zoom_and_freeze_while_recording_goes_on(self):
        terminal = self.demo("--record")
        self.wait_for_seconds(10)
        terminal.press("m=cough", ENTER, "2", "-" * 12)
        terminal.wait_for("24 h")
        terminal.press("+" * 12, HOME, RIGHT, RIGHT)
        terminal.wait_for("FROZEN  1 min")
        terminal.wait_for_match(r"^ 00:02 +SpO2 9\d %")
        self.wait_for_seconds(10)
        self.assertIn("00:02  SpO2", terminal.text())
        terminal.press("f")
        terminal.wait_for_absence("FROZEN")
        self.leave(terminal)
        self.assertEqual(self.events("mark"), ["'=cough"])

    def finish_test(self, terminal):
        terminal.wait_for("Space Begin")
        terminal.press(" ")
        terminal.wait_for("n Next subject")

    def after_a_test(self, *arguments):
        self.write("mine.ini", "[exercise]\ntitle = Mine\n[rest]\nseconds = 5\n[load]\nseconds = 5\n[recovery]\nseconds = 20\n")
        terminal = self.demo("--exercise", "./mine.ini", *arguments, speed=40)
        self.finish_test(terminal)
        return terminal

    def subjects(self, parent="sessions"):
        """Each session's label and number of tests, oldest first."""
        return [({row["key"]: row["value"] for row in read_csv(session / "session.csv")}.get("subject", ""),
                 sum(row["kind"] == "test" for row in read_csv(session / "events.csv")))
                for session in sorted((self.folder / parent).iterdir())]

    def test_the_next_subject_gets_a_session_and_a_report_of_their_own(self):
        terminal = self.after_a_test("--subject", "S01", "--out", "class")
        terminal.press("mcough", ENTER, "2")
        terminal.wait_for("▲")
        terminal.press("1p", DOWN * 2, ENTER, "nS02", ENTER)
        terminal.wait_for("Space Begin")
        self.assertNotIn("▲", terminal.text())
        self.assertNotRegex(terminal.text(), r"rest \d")
        wait_until(lambda: any(self.folder.glob("class/*/report.html")), "the first report")
        self.finish_test(terminal)
        terminal.press("p", DOWN * 2, ENTER)
        self.leave(terminal)
        self.assertEqual(self.subjects("class"), [("S01", 1), ("S02", 1)])
        reports = [path.read_text() for path in sorted(self.folder.glob("class/*/report.html"))]
        self.assertEqual([set(re.findall(r"\bS0[12]\b", report)) for report in reports], [{"S01"}, {"S02"}])

    def test_tab_corrects_the_label_and_the_same_label_changes_nothing(self):
        terminal = self.after_a_test("--subject", "S10")
        terminal.press("nS01", TAB, "nS01", ENTER)
        terminal.wait_for("The session of S01 goes on")
        for key in ENTER, TAB:
            for label, refusal in ("", "type a label"), ("x" * 128, "too long"):
                terminal.press("n", label, key)
                terminal.wait_for(refusal)
                terminal.press(ESCAPE)
                terminal.wait_for_absence(refusal)
        self.leave(terminal)
        self.assertEqual(self.subjects(), [("S01", 1)])

    def test_a_session_without_a_label_is_not_taken_over_either(self):
        terminal = self.after_a_test()
        terminal.press(" n")
        terminal.wait_for("has no label")
        terminal.press("S02", ENTER)
        self.leave(terminal)
        self.assertEqual(self.subjects(), [("", 1), ("S02", 0)])

    def test_a_label_never_cuts_a_test_short(self):
        self.write("mine.ini", "[exercise]\ntitle = Mine\n[rest]\nseconds = 3600\nprompt = Sit\n[load]\nseconds = 5\n[recovery]\nseconds = 20\n")
        terminal = self.demo("--exercise", "./mine.ini")
        terminal.press(" ")
        terminal.wait_for("Sit")
        terminal.press("nS01", ENTER, "d")
        terminal.wait_until(lambda screen: len(self.events("test")) == 2 and "Sit" in screen, "the second try")
        terminal.press("nS02", ENTER)
        terminal.wait_for("a test is running")
        terminal.press(ESCAPE)
        terminal.wait_for_absence("a test is running")
        self.leave(terminal)
        self.assertEqual(self.subjects(), [("S01", 2)])

    def test_the_next_subject_waits_until_the_session_is_saved(self):
        terminal = self.after_a_test("--subject", "S01")
        self.session().rename(self.folder / "gone")
        shutil.rmtree(self.folder / "gone")
        terminal.wait_for("Cannot write")
        terminal.press(ESCAPE)
        terminal.wait_for_absence("Cannot write")
        terminal.press("nS02", ENTER)
        terminal.wait_for("not saved yet")
        terminal.press(ESCAPE)
        terminal.wait_for_absence("not saved yet")
        terminal.press("r\x15spare", ENTER, "nS02", ENTER)
        self.leave(terminal)
        self.assertEqual(self.subjects("spare"), [("S01", 1), ("S02", 0)])

    def test_keys_and_recording_live_on_in_any_window(self):
        terminal = self.demo(size=(120, 40))
        for columns, rows in [(1, 1), (3, 2), (12, 5), (43, 9), (300, 3), (5, 80), (250, 70)]:
            terminal.resize(columns, rows)
            for key in "2345?", ESCAPE + "1t", ESCAPE + "a", ESCAPE:
                terminal.press(key)
        terminal.resize(20, 4)
        terminal.press("r")
        wait_until(lambda: any(self.folder.glob("sessions/*/results.csv")), "a session")
        self.wait_for_seconds(5)
        terminal.resize(80, 24)
        terminal.wait_until(lambda _: terminal.lines()[23].endswith("q Quit "), "the keys")
        self.leave(terminal)

    def test_a_window_that_shrinks_and_grows_back_unseen_is_drawn_anew(self):
        terminal = self.demo()
        terminal.crop(10, 3)
        self.assertNotIn("q Quit", terminal.text())
        terminal.process.send_signal(signal.SIGWINCH)
        terminal.wait_for("q Quit")
        self.leave(terminal)

    def test_plain_terminals_get_ascii_without_colour(self):
        for environment in {"TERM": "vt220"}, {"NO_COLOR": "1"}:
            terminal = self.demo(LC_ALL="C", **environment)
            terminal.wait_for("######")
            terminal.wait_for_match(r"\| +v +v")
            terminal.press("?")
            terminal.wait_for("show this help")
            self.assertTrue(terminal.output.isascii())
            self.assertIsNone(re.search(rb"\x1b\[[0-9;]*[34][0-7]m", terminal.output))
            terminal.press("q")
            self.assertEqual(terminal.process.wait(), 0)

    def test_hot_keys_work_with_a_russian_layout(self):
        terminal = self.demo()
        terminal.press("кьвдох", ENTER, ",")
        terminal.wait_for("show this help")
        terminal.press("Й")
        terminal.finish()
        self.assertEqual(self.events("mark"), ["вдох"])

    def test_the_terminal_is_restored_on_every_way_out(self):
        for number, status in [(signal.SIGINT, 0), (signal.SIGQUIT, 0), (signal.SIGABRT, -signal.SIGABRT)]:
            terminal = self.demo()
            terminal.process.send_signal(number)
            terminal.finish(status)

    def test_without_a_terminal_it_points_to_record(self):
        self.assertIn("oxibench record", self.oxibench("--demo", "--record", status=1).stderr)
        self.assertFalse((self.folder / "sessions").exists())
