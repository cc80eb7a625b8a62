"""Guided verification and sweeps: on the demo, a port, a replay and the keyboard."""
from fake_uart import FakeUart
from harness import Case, parse_csv, read_csv, wait_until
from terminal import DOWN, ENTER, ESCAPE, PAGE_DOWN, RIGHT, TAB, UP, Terminal

DEMO = "--demo", "--speed", "max"
SHORT = """[procedure]
title = A short one
settling_s = 0
[conditions room]
temperature = Temperature
temperature.range = 20..24
[checks look]
whole = It is whole
[channel spo2]
title = Saturation
setpoints = 95, 85
repeats = 2
limit = 70..100 within 2
[channel volts]
title = Voltage
setpoints = 1
limit = 0..2 within 5 percent
"""


class GuidedCase(Case):
    def setUp(self):
        super().setUp()
        self.write("config/oxibench/procedures/short.ini", SHORT)

    def saved(self, name="run.csv"):
        path = self.folder / name
        rows = read_csv(path) if path.exists() else []
        rows = [row for row in rows if not row.get("channel", "").startswith(("run ", "superseded "))]
        return [" ".join(cell for name, cell in row.items() if cell and name != "time") for row in rows]

    def converse(self, lines, *arguments, status=0):
        """The lines are in a file, so that they are there before a fast clock starts."""
        with self.write("typed.txt", "".join(f"{line}\n" for line in lines)).open() as typed:
            return self.finish(self.start(*arguments, stdin=typed), status)


class Keyboard(GuidedCase):
    def type(self, lines, *options, status=0):
        return self.converse(lines, "verify", "short", "run.csv", "--keyboard", *options, status=status)

    WHOLE = ["22,5", "y", "", "95", "", "94-95", "", "85", "", "86", "1.05"]

    def test_a_whole_run_is_saved_and_reads_back_the_same(self):
        result = self.type(self.WHOLE)
        self.assertEqual(
            self.saved(),
            ["temperature 22.5 typed", "whole yes typed", "spo2 95 95 typed", "spo2 95 94.5 typed", "spo2 85 85 typed", "spo2 85 86 typed", "volts 1 1.05 typed"],
        )
        self.assertIn("Set the simulator to SpO2 85 % and a pulse of 70", result.stderr)
        self.assertEqual(self.oxibench("verify", "short", "run.csv").stdout, result.stdout)

    def test_what_is_early_unsteady_or_impossible_is_not_written_down(self):
        result = self.type(["warm", "22", "y", "95", "", "950", "94-96", "", "95"], status=1)
        for words in "not a number", "Not yet", "no reading that", "stray light":
            self.assertIn(words, result.stderr)
        self.assertEqual(self.saved()[2:], ["spo2 95 95 typed"])

    def test_a_run_is_resumed_and_a_point_redone(self):
        self.assertIn("To go on", self.type(self.WHOLE[:4], status=1).stderr)
        self.type(["", "99", "", "85", "", "86"], status=3)
        self.type(["", "96", "", "96", "1"], "--redo", "SpO2 95,0")
        self.assertEqual(self.saved()[2:6], ["spo2 95 96 typed", "spo2 95 96 typed", "spo2 85 85 typed", "spo2 85 86 typed"])

    def test_one_reading_is_retaken_and_the_old_one_kept(self):
        self.type(["22", "y", "", "99", "", "95", "", "85", "", "86"], status=3)
        self.assertIn("no 'spo2 95 #3' to redo", self.type([], "--redo", "spo2 95 #3", status=1).stderr)
        self.assertIn("taken again: 1", self.type(["", "96", "1"], "--redo", "spo2 95 #1").stderr)
        self.assertEqual(self.saved()[2:4], ["spo2 95 95 typed", "spo2 95 96 typed"])
        self.type(["23"], "--redo", "temperature", "--out", "form.html")
        old = [row for row in read_csv(self.folder / "run.csv") if row["channel"].startswith("superseded")]
        self.assertEqual([(row["channel"], row["reading"]) for row in old], [("superseded spo2", "99"), ("superseded temperature", "22")])
        form = (self.folder / "form.html").read_text(encoding="utf-8")
        self.assertRegex(form, f"(?s)95†.*Retaken.*Saturation: 95.*>99<.*{old[0]['time'][11:19]}.*Settling time before each reading, s: 0")

    def test_an_old_record_keeps_its_date_and_warns_of_mixed_days(self):
        self.write("config/oxibench/procedures/short.ini", SHORT + "[blanks end]\ndate = Date\n")
        self.write("run.csv", "channel,setpoint,reading,source\ndate,,2020-02-03,typed\n" + "spo2,95,95,typed\nspo2,85,85,typed\n" * 2 + "volts,1,2,typed\n")
        said = self.type(["1"], "--redo", "volts 1", "--out", "form.html").stderr
        self.assertRegex(said, "(?s)record is of 3 February 2020, and will mix days.*mixes days, from 3 February 2020")
        self.assertIn("date 2020-02-03 typed", self.saved())
        self.assertIn("different days, from 3 February 2020", (self.folder / "form.html").read_text(encoding="utf-8"))

    def test_a_finished_record_does_not_pass_the_next_device(self):
        self.write("config/oxibench/procedures/short.ini", SHORT + "[facts last]\nserial = Serial\nowner = Owner\n")
        self.type([*self.WHOLE, "A-17"])
        before = (self.folder / "run.csv").read_bytes()
        result = self.type(self.WHOLE, status=1)
        self.assertRegex(result.stderr, "finished record of .*A-17")
        self.assertEqual((result.stdout, (self.folder / "run.csv").read_bytes()), ("", before))

    def test_an_implausible_answer_is_asked_again(self):
        self.assertEqual(self.type(["225", "22.5", "n/a", "", "9", "95"], status=1).stderr.count("looks like a typo"), 2)
        self.assertEqual(self.saved(), ["temperature 22.5 typed", "whole n/a typed", "spo2 95 95 typed"])
        self.assertIn("not met", self.type(["45", "45"], "--redo", "temperature", status=1).stderr)

    def test_a_curve_gives_r_to_set_and_stays_with_the_run(self):
        self.assertIn("R = 0.6 (SpO2 95 %)", self.type(self.WHOLE[:4], "--curve", "guide", status=1).stderr)
        self.assertIn("begun with the curve guide", self.type([], "--curve", "oxitest-1", status=1).stderr)
        self.assertIn("R = 1 (SpO2 85 %)", self.type(self.WHOLE[4:]).stderr)
        self.assertEqual(self.saved()[3:5], ["spo2 95 94.5 typed 0.6", "spo2 85 85 typed 1"])
        self.assertIn("gives no R", self.converse(["skip"], "verify", "short", "other.csv", "--keyboard", "--curve", "oxitest-1", status=1).stderr)

    def test_a_run_keeps_the_limits_that_it_began_with(self):
        self.write("tight.csv", "channel,from,to,absolute,percent\nspo2,70,100,0.5,0.1\n")
        self.type(self.WHOLE[:4], "--limits", "tight.csv", status=1)
        (self.folder / "tight.csv").unlink()
        result = self.type(self.WHOLE[4:], "--device", "eloks-01", "--settling", 0, status=3)
        self.assertIn("at 85 the error is 1, and the limit 0.5\nThe limits are those of tight.csv", result.stderr)
        self.assertEqual(self.oxibench("verify", "short", "run.csv", status=3).stdout, result.stdout)
        self.write("wide.csv", "channel,from,to,absolute\nspo2,70,100,3\n")
        self.type(["1"], "--limits", "wide.csv")
        self.assertIn("wide.csv", self.oxibench("verify", "short", "run.csv").stderr)

    def test_a_skipped_question_comes_again_only_if_it_is_redone(self):
        self.type(["", "redo", "21", "", "", "95"], status=1)
        self.assertNotIn("It is whole", self.type(self.WHOLE[4:]).stderr)
        self.type(["n"], "--redo", "whole", status=3)
        self.assertEqual(self.saved()[:2], ["temperature 21 typed", "whole no typed"])

    def test_the_last_line_needs_no_end_and_an_endless_one_is_refused(self):
        self.oxibench("verify", "short", "run.csv", "--keyboard", typed="22\nno", status=3)
        self.assertIn("longer than", self.converse(["9" * 5000], "verify", "short", status=1).stderr)

    def test_a_killed_run_keeps_what_was_taken(self):
        process = self.start("verify", "short", "run.csv", "--keyboard")
        process.stdin.write("22\ny\n\n95\n")
        process.stdin.flush()
        wait_until(lambda: len(self.saved()) == 3, "the reading to be saved")
        process.kill()
        process.wait()
        self.type(self.WHOLE[4:])

    def test_the_first_failed_step_ends_it(self):
        self.assertNotIn("Saturation", self.type(["22", "no"], status=3).stderr)
        (self.folder / "run.csv").unlink()
        self.assertNotIn("It is whole", self.type(["30"], status=1).stderr)
        self.assertNotIn("Voltage", self.type(["redo", "22", "y", "", "90", "", "95", "", "85", "", "85"], "--redo", "temperature", status=3).stderr)

    def test_another_setpoint_takes_the_place_of_the_listed_one(self):
        self.type(["", "", "set 97", "", "97", "", "90", "redo", "", "97", "", "97", *self.WHOLE[6:]])
        self.assertEqual([row.rsplit(" ", 2)[0] for row in self.saved()], ["spo2 97"] * 2 + ["spo2 85"] * 2 + ["volts 1"])

    def test_one_channel_alone(self):
        rows = parse_csv(self.converse(["skip", "4,2"], "verify", "mp-244", "--channel", "deflation").stdout)
        self.assertEqual([(row["channel"], row["mean"], row["verdict"]) for row in rows], [("deflation", "4.2", "pass")])

    def test_a_table_made_by_hand_is_never_rewritten(self):
        table = "channel,setpoint,reading,note\nspo2,95,95,mine\n"
        self.write("run.csv", table)
        self.assertIn("not written by a guided run", self.type(self.WHOLE, status=1).stderr)
        self.assertEqual((self.folder / "run.csv").read_text(), table)
        self.write("run.csv", "channel,setpoint,reading,source,time,note,ratio\nspo2,95,95,typed,,mine,\n")
        self.assertIn("run.csv:2: a guided run would rewrite the note 'mine'", self.type(self.WHOLE, status=1).stderr)

    def test_a_file_that_cannot_be_written_stops_the_run(self):
        result = self.converse(self.WHOLE, "verify", "short", "nowhere/run.csv", "--keyboard", status=1)
        self.assertIn("nowhere/run.csv", result.stderr)
        self.assertNotIn("Saturation", result.stderr)


class OneRunAtATime(GuidedCase):
    IN_USE = "is in use by another guided run"

    def begin(self, name="run.csv"):
        process = self.start("verify", "short", name, "--keyboard")
        self.assertIn("A short one", process.stderr.readline())
        return process

    def answer(self, process, text):
        rows = len(self.saved())
        process.stdin.write(f"{text}\n")
        process.stdin.flush()
        wait_until(lambda: len(self.saved()) > rows, "the answer to be saved")

    def test_a_second_run_is_refused_under_any_name_before_and_after_a_save(self):
        (self.folder / "here").symlink_to(".")
        (self.folder / "config/link.csv").symlink_to("../run.csv")
        (self.folder / "chain.csv").symlink_to(self.folder / "config/link.csv")
        first = self.begin()
        for text in "22", "y":
            for name in "run.csv", "config/../run.csv", self.folder / "run.csv", "here/run.csv", "config/link.csv", "chain.csv", "RUN.CSV":
                refusal = self.converse(["23"], "verify", "short", name, "--keyboard", status=1).stderr
                self.assertIn(f"{name} {self.IN_USE}", refusal)
            self.assertIn(self.IN_USE, self.converse([], "curve", "run.csv", *DEMO, status=1).stderr)
            self.answer(first, text)
        self.assertEqual(self.saved(), ["temperature 22 typed", "whole yes typed"])

    def test_other_files_and_readers_are_not_held_up(self):
        self.answer(self.begin(), "22")
        for name in "other.csv", "config/run.csv":
            self.converse(["22", "no"], "verify", "short", name, "--keyboard", status=3)
        self.assertIn("incomplete", self.oxibench("verify", "short", "run.csv", status=1).stderr)

    def test_a_run_through_a_link_to_a_new_file_holds_that_file(self):
        (self.folder / "link.csv").symlink_to("run.csv")
        self.answer(self.begin("link.csv"), "22")
        for name in "link.csv", "run.csv":
            self.assertIn(self.IN_USE, self.converse([], "verify", "short", name, "--keyboard", status=1).stderr)

    def test_a_killed_run_leaves_no_lock(self):
        first = self.begin()
        self.answer(first, "22")
        first.kill()
        first.wait()
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"config", "run.csv"})
        self.answer(self.begin(), "y")

    def test_the_dashboard_is_refused_and_refuses_until_its_run_is_left(self):
        first = self.begin()
        terminal = Terminal(self, "--demo", size=(120, 24))
        terminal.wait_for("SpO2")
        terminal.press("v")
        terminal.wait_for("A short one")
        terminal.press(DOWN * 3, ENTER, "\x15run.csv", ENTER)
        terminal.wait_for("is in use by another")
        self.finish(first, status=1, typed="stop\n")
        terminal.press(ENTER)
        terminal.wait_for("Temperature")
        self.assertIn(self.IN_USE, self.converse([], "verify", "short", "run.csv", *DEMO, status=1).stderr)
        terminal.press(ESCAPE)
        terminal.wait_for_absence("Temperature")
        self.converse(["22", "no"], "verify", "short", "run.csv", *DEMO, status=3)


class Port(GuidedCase):
    def test_readings_are_taken_as_the_finger_comes_and_goes(self):
        shown = ["---"] * 3 + ["095"] * 12 + ["---"] * 4 + ["094", "095"] * 8 + ["---"] * 4 + ["084", "086"] * 8
        lines = (f"SPO2={value} HR={'---' if value == '---' else '070'}\r\n".encode().hex(" ") for value in shown)
        self.write("log.csv", "time_s,kind,data\n" + "".join(f"{i},rx,{line}\n" for i, line in enumerate(lines)))
        self.write("config/oxibench/procedures/short.ini", SHORT.replace("95, 85\nrepeats = 2", "95\nrepeats = 3"))
        options = "--replay", "log.csv", "--speed", "max", "--device", "nonin-ascii"
        result = self.converse(["", "", "", ""], "verify", "short", "run.csv", *options, status=1)
        self.assertEqual(self.saved(), ["spo2 95 95 port", "spo2 95 94.5 port"])
        self.assertIn("Refused", result.stderr)

    def test_a_detected_device_has_its_own_limits_and_its_flags_are_noted(self):
        self.write("config/oxibench/procedures/short.ini", "[procedure]\ntitle = T\nsettling_s = 0\n[channel spo2]\nsetpoints = 95\n")
        line = "01/02/25 10:00:00 SN=0000012345 SPO2=095% BPM=070 PI=01.20% SPCO=--.-% SPMET=--.-% DESAT=-- PIDELTA=+-- ALARM=0000 EXC=000820\r\n"
        self.write("log.csv", "time_s,kind,data\n" + "".join(f"{i},rx,{line.encode().hex(' ')}\n" for i in range(40)))
        result = self.converse([""] * 2, "verify", "short", "run.csv", "--replay", "log.csv", "--speed", "max", status=1)
        self.assertEqual(self.saved(), ["spo2 95 95 port flagged"])
        for said in result.stderr, self.oxibench("verify", "short", "run.csv", "--out", "form.html", status=1).stderr:
            self.assertRegex(said, "(?s)no limits are known for masimo-ascii.*flagged as doubtful: 1")
        self.assertRegex((self.folder / "form.html").read_text(encoding="utf-8"), r"(?s)flagged this reading.*port \(masimo-ascii\)")
        self.write("run.csv", "channel,setpoint,reading,source\nrun device,,eloks-01,\nspo2,90,90,port\nspo2,95,,\n")
        result = self.converse([""] * 2, "verify", "short", "run.csv", "--replay", "log.csv", "--speed", "max", status=1)
        self.assertIn("no limits are known for eloks-01 | masimo-ascii", result.stderr)

    def test_a_reading_comes_through_the_serial_library(self):
        uart = FakeUart(self, "9600 8N1")
        uart.stream(b"SPO2=096 HR=070\r\n", bytes_per_s=68)
        process = self.start("verify", "short", "run.csv", "--port", uart.path, "--device", "nonin-ascii")
        process.stdin.write("\n" * 4)
        process.stdin.flush()
        wait_until(self.saved, "a reading")
        process.terminate()
        self.finish(process, status=1)
        self.assertEqual(self.saved(), ["spo2 95 96 port"])


class Demo(GuidedCase):
    def test_it_follows_the_setpoints_and_the_form_says_simulated(self):
        rows = parse_csv(self.converse([], "verify", "mi-3280", "run.csv", *DEMO, "--device", "eloks-01", "--out", "form.html").stdout)
        self.assertEqual([(row["n"], row["max_error"], row["verdict"]) for row in rows], [("5", "0", "pass")] * 10)
        self.oxibench("verify", "mi-3280", "run.csv", "--form-lang", "en", "--out", "form.html")
        pages = (self.folder / "form.html").read_text(encoding="utf-8")
        self.assertEqual(pages.count("SIMULATED READINGS"), 3)
        self.assertIn("cannot share a file", self.converse([], "verify", "mi-3280", "run.csv", "--keyboard", status=1).stderr)

    def test_a_recorders_saturation_is_rehearsed_before_its_typed_channels(self):
        rows = parse_csv(self.converse([], "verify", "mp-244", "run.csv", *DEMO, status=1).stdout)
        self.assertEqual([(row["channel"], row["n"], row["verdict"]) for row in rows], [("spo2", "3", "incomplete")] * 3)
        self.assertIn("ecg: points: 0 of 3", self.oxibench("verify", "mp-244", "run.csv", status=1).stderr)
        self.converse([], "verify", "mp-244", *DEMO, "--channel", "spo2")

    def test_runs_without_a_file_never_share_one(self):
        for _ in range(3):
            self.converse(["22", "no"], "verify", "short", *DEMO, status=3)
        self.assertEqual(len(list(self.folder.glob("short_*.csv"))), 3)

    def test_a_bias_fails_it_and_the_pulse_is_never_reached(self):
        rows = parse_csv(self.converse([], "verify", "mi-3280", *DEMO, "--bias", -3, status=3).stdout)
        self.assertEqual([row["verdict"] for row in rows], ["fail"] * 3 + ["pass"] * 2)

    def test_a_curve_sweep_finds_the_demos_own_curve(self):
        rows = parse_csv(self.converse(["y"], "curve", "run.csv", *DEMO, "--step", 0.05).stdout)
        self.assertEqual({row["unit"] for row in read_csv(self.folder / "run.csv")}, {"1", "2"})
        self.assertEqual([(row["r"], row["spread"], row["source"]) for row in rows if row["spo2"] == "85"], [("1", "0", "simulated")])

    def test_interlab_sweeps_go_up_and_down_five_times(self):
        rows = parse_csv(self.converse([], "interlab", "fit", "run.csv", "--spo2", 75, *DEMO, "--settling", 5, "--bias", 1).stdout)
        self.assertEqual(len(rows), 6)
        self.assertAlmostEqual(float(rows[5]["r"]), 1.577, delta=0.005)
        before = self.saved()
        self.converse([], "interlab", "fit", "run.csv", "--spo2", 75, *DEMO, "--redo", 1)
        self.assertEqual((before[0], self.saved()[0], self.saved()[1:]), ("1 up 1.64 73 simulated", "1 up 1.64 72 simulated", before[1:]))

    def test_wrong_usage(self):
        for options in ["run.csv", "--settling", 1], ["--keyboard", "--bias", 1], ["--keyboard", "--demo"], ["-", "--demo"], ["--blank"]:
            self.oxibench("verify", "short", *options, status=2)


class Screen(GuidedCase):
    def test_a_typed_run_with_a_point_redone(self):
        terminal = Terminal(self, "verify", "short", "run.csv", "--keyboard")
        terminal.wait_for("Temperature (from 20 to 24)")
        terminal.press("22", ENTER, "y", ENTER)
        for heading, value in ("1/2, reading 1", 99), ("1/2, reading 1", 95), ("1/2, reading 2", 95), ("2/2, reading 1", 85), ("2/2, reading 2", 85):
            terminal.wait_until(lambda screen: heading in screen and "put it back" in screen, heading)
            terminal.press(ENTER)
            terminal.wait_for("Type the reading")
            terminal.press(str(value), ENTER)
            if value == 99:
                terminal.wait_for_match(r"spo2 95 +99 .* fail")
                terminal.press(TAB, ENTER)
        terminal.wait_for("Voltage")
        terminal.press("1", ENTER)
        terminal.wait_for("Passed")
        terminal.press(TAB, UP)
        terminal.press(ENTER)
        terminal.wait_for("Reading 2: 85")
        terminal.press(DOWN * 2, ENTER)
        terminal.wait_until(lambda screen: "2/2, reading 2" in screen and "put it back" in screen, "the second reading")
        terminal.press(ENTER)
        terminal.wait_for("Type the reading")
        terminal.press("86", ENTER)
        terminal.wait_for_match(r"spo2 85 +85 86 ")
        terminal.press(ENTER)
        self.assertIn("spo2,95,2,95,0,0,0,2,,pass", terminal.finish())

    def test_a_rehearsal_from_the_dashboard(self):
        terminal = Terminal(self, "--demo", "--speed", 50)
        terminal.wait_for("SpO2")
        terminal.press("v")
        terminal.wait_for("A short one")
        terminal.press(DOWN * 3, ENTER, "\x15run.csv", ENTER, RIGHT * 3, PAGE_DOWN)
        terminal.wait_for("Failed")
        terminal.press(ESCAPE)
        wait_until((self.folder / "run.pdf").exists, "the forms")
        self.assertTrue((self.folder / "run.docx").exists())
        terminal.press("q")
        self.assertIn("run.html", terminal.finish())
        self.assertIn("spo2 85 88 simulated", self.saved())
        self.assertIn("Does not conform", (self.folder / "run.html").read_text(encoding="utf-8"))
