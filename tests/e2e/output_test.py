"""No output replaces data, however its name is spelled; an earlier output of its kind gives way."""
import os
import shutil
import zipfile

from harness import SHARED, TOP, Case, needs_shared

SWEEP = "r,spo2\n" + "".join(f"{0.4 + i / 20:.2f},{100 - i * 1.25}\n" for i in range(40))
READINGS = "channel,setpoint,reading\nspo2,97,97\n"


class Outputs(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(TOP / "samples/simulated-light", self.folder / "s")
        self.write("sweep.csv", SWEEP)

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def assert_refused(self, *arguments, saying="never overwritten"):
        before = self.files()
        self.assertIn(saying, self.oxibench(*arguments, status=1).stderr)
        self.assertEqual(self.files(), before)

    def forget_stamp(self, name):
        """As on a FAT stick, or for a file that an earlier release wrote."""
        contents = (self.folder / name).read_bytes()
        (self.folder / name).unlink()
        self.write(name, contents)


class Sessions(Outputs):
    def test_no_command_writes_into_a_sessions_files(self):
        self.assert_refused("curve", "sweep.csv", "--report", "s/trend.csv", saying="part of a session")
        self.assert_refused("simulate", "--duration", 1, "--out", "s/wire.csv", saying="part of a session")
        self.assert_refused("export", TOP / "samples/simulated-1", "--out", "s/trend.csv", saying="part of a session")

    def test_links_lead_to_the_session_too(self):
        os.symlink("s/trend.csv", self.folder / "link.csv")
        os.symlink("s", self.folder / "linked")
        for path in "link.csv", "linked/trend.csv", "s/../s/trend.csv":
            self.assert_refused("export", TOP / "samples/simulated-1", "--out", path, saying="part of a session")

    def test_upper_case_names_are_the_sessions_too(self):
        for file in list((self.folder / "s").iterdir()):
            file.rename(file.with_name(file.name.upper()))
        for path in "s/TREND.CSV", "s/trend.csv":
            self.assert_refused("export", TOP / "samples/simulated-1", "--out", path, saying="part of a session")

    def test_a_session_that_has_lost_a_file_is_still_guarded(self):
        (self.folder / "s/session.csv").unlink()
        self.assert_refused("export", TOP / "samples/simulated-1", "--out", "s/trend.csv", saying="part of a session")
        (self.folder / "s/wire.csv").unlink()
        self.assert_refused("export", "s", "--out", "s/trend.csv", saying="part of the input")

    def test_exports_may_be_named_like_a_sessions_files_and_a_report_may_lie_in_it(self):
        for _ in range(2):
            for table in "session", "trend", "events":
                self.oxibench("export", "s", "--table", table.replace("session", "trend"), "--out", f"{table}.csv")
            self.oxibench("report", "s", "--out", "s/report.html")
        self.assertIn("time_s,kind,text", (self.folder / "events.csv").read_text())


class Inputs(Outputs):
    def test_an_input_is_kept_even_where_it_is_an_earlier_output_of_the_same_kind(self):
        self.oxibench("curve", "sweep.csv", "--out", "mine.csv", "--save", "mine")
        self.oxibench("export", "s", "--out", "table.csv")
        self.oxibench("simulate", "--duration", 5, "--out", "log.csv")
        os.link(self.folder / "table.csv", self.folder / "same.csv")
        shutil.copy(TOP / "lab/devices/bci.ini", self.folder / "mine.ini")
        for arguments in (
            ["export", "table.csv", "--out", "same.csv"],
            ["curve", "--demo", "--curve", "./mine.csv", "--out", "mine.csv"],
            ["curve", "--demo", "--curve", "mine", "--out", "config/oxibench/curves/mine.csv"],
            ["verify", "mi-3280", "--replay", "log.csv", "--out", "log.csv"],
            ["simulate", "--device", "./mine.ini", "--out", "mine.ini"],
            ["verify", "mi-3280", "to-come.csv", "--keyboard", "--out", "./to-come.csv"],
        ):
            with self.subTest(arguments):
                self.assert_refused(*arguments, saying="part of the input")


class Contents(Outputs):
    def test_readings_survive_a_blank_form_and_a_curve(self):
        self.write("readings.csv", READINGS)
        self.assert_refused("verify", "mi-3280", "--blank", "--out", "readings.csv")
        self.write("config/oxibench/curves/typed.csv", SWEEP)
        self.assert_refused("curve", "sweep.csv", "--save", "typed")

    def test_other_peoples_files_of_the_same_type_survive(self):
        self.write("notes.html", "<!DOCTYPE html>\n<p>My notes")
        self.write("wave.csv", "time_s,pleth\n0,5\n0.01,6\n0.02,7\n")
        self.write("scan.pdf", b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n1 0 obj\n<< /Type /Catalog >>")
        self.write("device.bin", bytes(range(256)))
        self.write("log.csv", "time_s,kind,data\n0.000,line,9600 8N1\n0.010,rx,ff\n")
        with zipfile.ZipFile(self.folder / "typed.xlsx", "w", zipfile.ZIP_DEFLATED) as workbook:
            workbook.writestr("[Content_Types].xml", "<Types/>")
        self.assert_refused("report", "s", "--out", "notes.html")
        self.assert_refused("export", "s", "--table", "pleth", "--out", "wave.csv")
        self.assert_refused("export", "s", "--out", "scan.pdf")
        self.assert_refused("export", "s", "--out", "typed.xlsx")
        self.assert_refused("simulate", "--raw", "--out", "device.bin")
        self.assert_refused("simulate", "--out", "log.csv")

    def test_a_forgotten_output_name_costs_no_export(self):
        for name in "a.csv", "b.csv":
            self.oxibench("export", "s", "--out", name)
        self.assert_refused("report", "--out", "a.csv", "b.csv")

    @needs_shared
    def test_a_forgotten_output_name_costs_no_real_file(self):
        real = next(SHARED.rglob("*.SpO2"))
        for name in "a.SpO2", "b.SpO2":
            self.write(name, real.read_bytes())
        self.assert_refused("report", "--out", "a.SpO2", "b.SpO2")

    def test_every_output_replaces_itself_also_without_a_stamp(self):
        exports = [["export", "s", "--format", form, "--table", table] for form, tables in {
            "csv": "trend pleth beats results events desaturations summary", "csv-excel": "trend pleth beats results events desaturations summary",
            "edf": "trend pleth", "xlsx": "trend", "png": "trend", "svg": "trend", "pdf": "trend"}.items() for table in tables.split()]
        for number, command in enumerate([
            *exports,
            ["report", "s"],
            ["verify", "jjf-72", "--blank"],
            ["curve", "sweep.csv"],
            ["journal"],
            ["journal", "--format", "csv-excel"],
            ["simulate", "--duration", 2],
            ["simulate", "--duration", 2, "--raw"],
        ]):
            with self.subTest(command):
                self.oxibench(*command, "--out", number)
                self.forget_stamp(str(number))
                self.oxibench(*command, "--out", number)

    def test_a_document_replaces_itself_in_every_format(self):
        for name in ["r.docx", "r.pdf"] * 2:
            self.oxibench("report", "s", "--out", name)

    def test_a_stamp_lets_other_tables_and_bytes_in_until_the_file_is_changed(self):
        self.oxibench("simulate", "--raw", "--duration", 2, "--out", "raw")
        if not os.listxattr(self.folder / "raw"):
            self.skipTest("this file system keeps no extended attributes")
        self.oxibench("simulate", "--raw", "--duration", 2, "--device", "bci", "--out", "raw")
        for options in ["csv"], ["csv", "--table", "beats"], ["edf"], ["png"]:
            self.oxibench("export", "s", "--format", *options, "--out", "exported")
        self.write("raw", b"a device's own bytes, copied over it")
        self.assert_refused("simulate", "--raw", "--duration", 2, "--out", "raw")
