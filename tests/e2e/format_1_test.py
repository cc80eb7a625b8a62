"""What the first release stored opens with every value.

The expected values come from the files themselves, never from an algorithm that may be improved.
"""
import hashlib
import html
import shutil
import statistics
from itertools import groupby

from fake_uart import hide_real_ports
from harness import TOP, Case, parse_csv, read_csv, wait_until
from terminal import ENTER, Terminal

FROZEN = TOP / "tests/compat/format-1"
DIGEST = "95493b19880dfe5cb9b68504d07477b942cb18402af272b845c9991ea2a58a04"
DEMO = "--demo", "--speed", "max"


def value(text):
    try:
        return float(text)
    except ValueError:
        return text


def columns(rows, names):
    return [[value(row[name]) for name in names] for row in rows]


def changes(values):
    return [key for key, _ in groupby(values)]


class Frozen(Case):
    """The program works on a copy, since some commands write to what they open."""

    def setUp(self):
        super().setUp()
        shutil.copytree(FROZEN, self.folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
        for folder in self.folder, self.folder / "session":
            folder.chmod(0o700)

    def install(self, name, place):
        self.write(f"config/oxibench/{place}", (FROZEN / name).read_bytes())

    def assert_holds(self, rows, name, headings=None):
        """`rows` has every row and column of the frozen file; it may have more columns."""
        stored = read_csv(FROZEN / name)
        headings = headings or list(stored[0])
        self.assertEqual(len(rows), len(stored))
        for got, wanted in zip(columns(rows, headings), columns(stored, headings)):
            self.assertEqual(got, wanted)


class Files(Case):
    def test_they_have_not_been_changed(self):
        contents = b"".join(path.read_bytes() for path in sorted(FROZEN.rglob("*.*")))
        self.assertEqual(hashlib.sha256(contents).hexdigest(), DIGEST)


class Session(Frozen):
    def test_every_row_of_its_tables_is_read(self):
        for table in "trend", "pleth", "events":
            with self.subTest(table):
                rows = self.table("export", "session", "--table", table, "--format", "csv", "--out", "-")
                self.assert_holds(rows, f"session/{table}.csv")
                self.assertEqual({row["simulated"] for row in rows}, {"yes"})

    def test_its_wire_log_gives_its_wave_again(self):
        rows = self.table("decode", "session/wire.csv")
        self.assert_holds(rows, "session/pleth.csv", ["pleth", "red", "ir"])

    def test_the_report_knows_whose_it_is(self):
        self.install("step.ini", "exercises/step.ini")
        self.env["TZ"] = "UTC"
        page = html.unescape(self.oxibench("report", "session", "--out", "-").stdout)
        for text in "Иванов, гр. 1", "2026-12-24", "19:00", "Simulated", '=кашель; "раз", два', "Short step test", "An index under 50 is good.":
            self.assertIn(text, page)

    def test_its_test_is_found_and_graded_by_the_exercise_file(self):
        self.install("step.ini", "exercises/step.ini")
        rows = self.table("analyze", "session", "--table", "results")
        results = {row["quantity"]: value(row["value"]) for row in rows if row["exercise"] == "step"}
        self.assertEqual([results[key] for key in ("status", "load_time", "spo2_rest", "grade")], ["done", 8, 98, "good"])
        self.assertTrue(71 <= results["hr_rest"] <= 73 and 83 <= results["after"] <= 91, results)
        self.assertAlmostEqual(results["index"], (results["hr_rest"] + results["after"] - 100) / 4, delta=0.1)


class Exercise(Frozen):
    def test_it_runs_with_its_phases_and_their_lengths(self):
        self.oxibench("record", *DEMO, "--exercise", "./step.ini", "--out", "new")
        events = [row for row in read_csv(self.folder / "new/events.csv") if row["kind"] in ("phase", "end")]
        self.assertEqual([row["text"] for row in events], ["rest", "prepare", "load", "recovery", "done"])
        self.assertEqual([round(float(row["time_s"]) - float(events[0]["time_s"])) for row in events], [0, 10, 12, 20, 35])
        page = self.oxibench("report", "new", "--lang", "ru", "--out", "-").stdout
        for text in "Короткий степ-тест", "After a rest, 4 steps in 8 s.", "The pulse rises with the load.", "Pulse after the steps":
            self.assertIn(text, page)


class WireLog(Frozen):
    """A frame is aa 55, group, length, type, data, CRC; each row of this log holds whole frames."""

    def frames(self):
        stream = bytes.fromhex(" ".join(row["data"] for row in read_csv(FROZEN / "wire-log.csv") if row["kind"] == "rx"))
        while stream:
            yield stream[:4 + stream[3]]
            stream = stream[4 + stream[3]:]

    def assert_decoded(self, *options):
        rows = self.table("decode", *options, "wire-log.csv")
        wave = [byte & 127 for frame in self.frames() if frame[4] == 2 for byte in frame[5:10]]
        readings = [["", ""] if frame[9] & 2 else [frame[5], frame[6]] for frame in self.frames() if frame[4] == 1]
        self.assertEqual([int(row["pleth"]) for row in rows], wave)
        self.assertEqual(changes(columns(rows, ["spo2", "hr"])), changes(readings))
        self.assertEqual(changes(row["status"] for row in rows), ["ok", "no-patient", "ok"])
        self.assertAlmostEqual(float(rows[-1]["time_s"]), 120, delta=0.2)

    def test_every_frame_is_decoded(self):
        self.assert_decoded()

    def test_the_learned_profile_decodes_every_frame(self):
        self.assert_decoded("--device", "./learned.ini")

    def test_its_line_and_typed_readings_are_enough_to_learn_from(self):
        self.oxibench("learn", "wire-log.csv", "--out", "again.ini")
        self.assertIn("115200 8N1", (self.folder / "again.ini").read_text(encoding="utf-8"))
        self.assert_decoded("--device", "./again.ini")


class Settings(Frozen):
    def test_the_dashboard_starts_as_it_was_left(self):
        hide_real_ports(self)
        self.install("settings.ini", "settings.ini")
        (self.folder / "oximeter").symlink_to(self.start("simulate", "--device", "contec-v7", "--pty").stdout.readline().strip())
        terminal = Terminal(self)
        terminal.wait_for("Device: contec-v7")
        terminal.press(ENTER)
        for text in "oximeter", "19200 8O1", "low 84", "60-130":
            terminal.wait_for(text)
        wait_until(lambda: terminal.output.count(b"\a") > 2, "the pulse beep")
        terminal.press("q")
        terminal.finish()


class Readings(Frozen):
    def assert_saved_again(self, name, *command):
        """Taking one point again makes the program write out all that it has read."""
        path = self.folder / name
        before = path.stat()
        self.oxibench(*command, name, *DEMO, typed="")
        self.assertNotEqual((path.stat().st_ino, path.stat().st_mtime_ns), (before.st_ino, before.st_mtime_ns))
        stored, saved = read_csv(FROZEN / name), read_csv(path)
        for row in columns(stored, stored[0]):
            self.assertEqual(columns(saved, stored[0]).count(row), columns(stored, stored[0]).count(row), row)

    def test_a_verification_has_its_readings_limits_and_answers(self):
        stored = read_csv(FROZEN / "verify.csv")
        rows = parse_csv(self.oxibench("verify", "mi-3280", "verify.csv", "--form-lang", "en", "--out", "form.html").stdout)
        points = [point for point, _ in groupby(columns(stored, ["channel", "setpoint", "reading"])) if point[1]]
        self.assertEqual(columns(rows, ["channel", "setpoint", "mean", "n"]), [[*point, 5] for point in points])
        self.assertEqual([float(row["limit"]) for row in rows], [2, 2, 2, 3, 3, 2, 2, 3, 3, 3])
        form = html.unescape((self.folder / "form.html").read_text(encoding="utf-8"))
        for text in "Симулятор, учебный", "=A-17", "finger clip", "S-5", "77/1", "22.5", "100.2", "SIMULATED":
            self.assertIn(text, form)

    def test_a_verification_can_be_resumed(self):
        self.assert_saved_again("verify.csv", "verify", "--redo", "hr 240", "--hr-bias", -1, "mi-3280")

    def test_a_curve_has_every_point_of_both_units(self):
        curve = columns(self.table("curve", "curve.csv"), ["r", "spo2"])
        self.assertEqual(curve * 2, columns(read_csv(FROZEN / "curve.csv"), ["r", "spo2"]))
        self.assert_saved_again("curve.csv", "curve", "--step", 0.1, "--redo", 3)

    def test_an_interlaboratory_sweep_has_every_series(self):
        rows = self.table("interlab", "fit", "interlab.csv", "--spo2", 75)
        self.assertEqual([row["series"] for row in rows], ["1", "2", "3", "4", "5", "mean"])
        self.assertAlmostEqual(float(rows[-1]["r"]), statistics.mean(
            float(row["r"]) for row in read_csv(FROZEN / "interlab.csv") if row["spo2"] == "75"), delta=0.01)
        self.assert_saved_again("interlab.csv", "interlab", "fit", "--spo2", 75, "--redo", 1)
