"""A class as it is handed in: finding the sessions, the summary table and the flags."""
import shutil
import struct
import zipfile

from harness import TOP, Case, parse_csv, read_csv
from known_session import BREATH_HOLD, Page, Workbook, write_session


class Handed(Case):
    def summary(self, *inputs):
        run = self.oxibench("analyze", *inputs, "--table", "summary")
        self.said = run.stderr
        return {row["session"]: row for row in parse_csv(run.stdout)}

    def flags(self, *inputs):
        return {name.split("/")[-1]: row["flags"] for name, row in self.summary(*inputs).items()}

    def pack(self, name, session, inside="", rename=str):
        with zipfile.ZipFile(self.write(name, ""), "w", zipfile.ZIP_DEFLATED) as archive:
            for path in (self.folder / session).iterdir():
                archive.write(path, rename(inside + path.name))
        return self.folder / name

    def edit(self, name, change):
        path = self.folder / name
        before = path.read_text()
        path.write_text(change(before))
        self.assertNotEqual(path.read_text(), before)


class Finding(Handed):
    def setUp(self):
        super().setUp()
        self.env["TMPDIR"] = str(self.folder / "tmp")
        (self.folder / "tmp").mkdir()
        write_session(self, "class/a", "A", drop=4, rise=15)

    def test_nested_zipped_and_upper_case_sessions_are_found_and_the_rest_is_named(self):
        write_session(self, "class/group/b/sessions/1", "B", drop=5, rise=18)
        write_session(self, "class/group/b/sessions/1/reference", "the second oximeter")
        for path in (self.folder / write_session(self, "class/C", "C", drop=6, rise=21)).iterdir():
            path.rename(path.with_name(path.name.upper()))
        self.pack("class/D.ZIP", write_session(self, "d", "D", drop=7, rise=24), "d\\", str.upper)
        inner = self.pack("e.zip", write_session(self, "e", "E", drop=8, rise=27))
        with zipfile.ZipFile(self.folder / "class/moodle.zip", "w") as archive:
            archive.write(inner, "Егоров/e.zip")
            archive.writestr("Жуков/work.rar", "Rar!")
        self.edit(write_session(self, "class/broken") + "/trend.csv", lambda text: text.replace("\n5,98", "\n5,many"))
        self.write("class/torn.zip", inner.read_bytes()[:200])
        (self.folder / "class/empty").mkdir()
        (self.folder / "class/group/loop").symlink_to("..")

        rows = self.summary("class")
        self.assertEqual({name: (row["subject"], row["breath-hold.spo2_drop"], row["flags"]) for name, row in rows.items()}, {
            "class/a": ("A", "4", ""), "class/group/b/sessions/1": ("B", "5", ""), "class/C": ("C", "6", ""),
            "class/D.ZIP/D": ("D", "7", ""), "class/moodle.zip/Егоров/e.zip": ("E", "8", "")})
        skipped = ["class/broken/trend.csv:7", "class/torn.zip", "class/empty", "class/moodle.zip/Жуков/work.rar", "class/group/loop"]
        self.assertEqual(self.said.count("skipped"), len(skipped), self.said)
        self.oxibench("report", "class", "--out", "class.html")
        page = Page(self.folder / "class.html")
        self.assertIn("Recordings read: 5.", page.text)
        for name in skipped:
            self.assertIn(f"skipped {name}", self.said)
            self.assertIn(name, page.text)
        self.assertNotIn("oxibench-", self.said + page.text)
        self.assertEqual(list((self.folder / "tmp").iterdir()), [])

    def test_names_from_russian_windows(self):
        path = self.pack("w.zip", "class/a", "QQQQQQ/")
        path.write_bytes(path.read_bytes().replace(b"QQQQQQ", "Иванов".encode("cp866")))
        self.assertEqual(list(self.summary("w.zip")), ["w.zip/Иванов"])

    def test_no_path_leads_out_of_a_zip_file(self):
        with zipfile.ZipFile(self.folder / "class/out.zip", "w") as archive:
            for name in "../../../../up/trend.csv", f"{self.folder}/absolute/trend.csv":
                archive.writestr(name, "time_s,spo2,hr\n1,98,70\n")
        self.assertEqual(list(self.summary("class")), ["class/a"])
        self.assertEqual(self.said.count("leads out"), 2)
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["class", "tmp"])

    def test_a_zip_file_that_is_too_large_or_misstates_its_size_is_skipped(self):
        for size, cause in (600 << 20, "more than 512 MB"), (10, "cannot be unpacked"):
            path = self.pack("class/z.zip", "class/a")
            data = bytearray(path.read_bytes())
            struct.pack_into("<I", data, data.index(b"PK\1\2") + 24, size)
            path.write_bytes(data)
            self.assertEqual(list(self.summary("class")), ["class/a"])
            self.assertRegex(self.said, f"skipped class/z.zip: .*{cause}")

    def test_a_named_session_stands_alone(self):
        write_session(self, "class/a/b")
        self.assertEqual(list(self.summary("class/a/")), ["class/a"])
        self.assertIn("skipped class/a/b", self.said)

    def test_what_is_refused(self):
        self.assertIn("no session", self.oxibench("analyze", "tmp", "--table", "summary", status=1).stderr)
        self.oxibench("analyze", "class", "typo", "--table", "summary", status=1)
        self.oxibench("analyze", "class/a", "class/a", status=2)
        for options in "--out s.png", "--out s.csv --phase hold", "--out s.csv --step 5":
            self.oxibench("export", "class", "--table", "summary", *options.split(), status=2)


class Table(Handed):
    def setUp(self):
        super().setUp()
        write_session(self, "class/a", "=1+1", drop=0, rise=15)
        write_session(self, "class/b", "B", events=["1,test,breath-hold", "1,phase,rest", "3,phase,hold", "5,end,redone", *BREATH_HOLD])
        self.edit("class/b/trend.csv", lambda text: text.replace("\n81,97.4,88.9,3,ok", "\n81,97.4,88.9,3,poor"))

    def test_words_and_bounds_stay_so_and_the_kept_attempt_is_the_test(self):
        a, b = self.summary("class").values()
        self.assertEqual(list(a)[:5], ["session", "subject", "start", "flags", "breath-hold.status"])
        self.assertEqual((a["subject"], a["start"], a["session.duration"]), ("'=1+1", "2026-09-01T23:59:00+04:00", "200"))
        self.assertEqual([(row["breath-hold.spo2_drop"], row["breath-hold.hr_extreme"]) for row in (a, b)], [("no drop", "85"), ("6", "≥ 91")])
        self.assertEqual([name for name in a if "#" in name], [])

    def test_exports(self):
        self.write("class/notes.txt", "x")
        for _ in range(2):
            self.oxibench("export", "class", "--table", "summary", "--out", "s.csv")
        self.assertEqual(read_csv(self.folder / "s.csv"), list(self.summary("class").values()))
        self.oxibench("export", "class", "--table", "summary", "--out", "s.xlsx")
        sheets = Workbook(self.folder / "s.xlsx").sheets
        columns = {name: cells for name, *cells in zip(*sheets["summary"])}
        self.assertEqual(columns["Subject"], ["=1+1", "B"])
        self.assertEqual(columns["Breath-hold: Pulse extreme, /min"], [85, "≥ 91"])
        self.assertRegex(str(sheets["remarks"]), "class/notes.txt.*no proof")


class Flags(Handed):
    def record(self, name, *options, device="contec-v7", seed=1):
        """As from a real device: nothing in it tells of the simulator."""
        self.oxibench("simulate", "--device", device, "--seed", seed, "--duration", 150, "--out", f"{name}.csv")
        self.edit(f"{name}.csv", lambda text: text.replace("0.000,note,simulated\n", ""))
        self.oxibench("record", "--replay", f"{name}.csv", "--device", device, "--speed", "max", "--out", f"class/{name}", *options)

    def copy(self, name, source="a"):
        shutil.copytree(self.folder / "class" / source, self.folder / "class" / name)
        return f"class/{name}"

    def change_rows(self, session, change):
        def changed(text):
            heading, *rows = (line.split(",") for line in text.splitlines())
            return "".join(",".join(row) + "\n" for row in [heading, *filter(None, map(change, rows))])
        self.edit(f"{session}/trend.csv", changed)

    def test_honest_sessions_have_none_even_after_a_spreadsheet(self):
        for seed, device in enumerate(["contec-v7", "nonin-8", "pc60fw", "nonin-ascii"], 1):
            self.record(device, device=device, seed=seed)
        for path in (self.folder / "class/contec-v7").iterdir():
            text = path.read_text().replace(",", ";")
            path.write_bytes((text if path.name == "session.csv" else text.replace(".", ",")).replace("\n", "\r\n").encode("utf-8-sig"))
        self.assertEqual(set(self.flags("class").values()), {""})
        self.assertEqual(self.said, "")

    def test_the_first_releases_sessions_are_not_edited(self):
        flags = self.flags(TOP / "tests/compat/format-1")
        self.assertTrue(flags)
        self.assertEqual([name for name in flags if "edited" in flags[name]], [])

    def test_copies(self):
        self.record("a")
        self.record("other", seed=2)
        self.edit(self.copy("renamed") + "/session.csv", lambda text: text.replace("start,20", "subject,X\nstart,19"))
        self.change_rows(self.copy("cut"), lambda row: int(row[0]) > 20 and row)
        (self.folder / "class/cut/wire.csv").unlink()
        self.change_rows(self.copy("raised"), lambda row: [row[0], row[1], row[2] and str(int(row[2]) + 9), *row[3:6], "", *row[7:]])
        self.assertEqual(self.flags("class"), {"a": "duplicate", "renamed": "duplicate", "cut": "duplicate", "raised": "duplicate edited", "other": ""})
        self.assertIn("class/cut: its trend could not be checked", self.said)
        self.assertIn("no proof", self.said)

    def test_edits_of_the_trend(self):
        self.record("a")
        edits = {"changed": lambda row: [row[0], "80", *row[2:]] if row[0] == "40" else row,
                 "blanked": lambda row: [row[0], "", "", *row[3:]] if row[0] == "40" else row,
                 "dropped": lambda row: row[0] != "40" and row}
        self.change_rows(self.copy("invented"), lambda row: ["20", "98", "70", "", "ok", *row[5:]] if row[0] == "20" else row)  # the finger was out
        self.assertEqual(self.flags("class/invented"), {"invented": "edited"})
        for name, change in edits.items():
            self.change_rows(self.copy(name), change)
            self.assertEqual(self.flags(f"class/{name}"), {name: "edited"})
            self.assertIn("such seconds: 1, the first at 00:40", self.said)

    def test_readings_that_the_bench_computed(self):
        device = self.write("wave.ini", "[device]\n[port]\nline = 9600 8N1\n[stream]\nrate_hz = 100\n[packet wave]\nbytes = ff 0xxxxxxx\npleth = b1[6-0]\n")
        self.write("config/oxibench/devices/wave.ini", device.read_text())
        self.record("a", device="wave")
        self.assertEqual(self.flags("class"), {"a": ""})
        self.change_rows("class/a", lambda row: [*row[:2], "60", *row[3:]] if 130 < int(row[0]) < 140 else row)
        self.assertEqual(self.flags("class"), {"a": "edited"})

    def test_the_simulator_cannot_be_denied(self):
        for seed, (name, options) in enumerate({"own": [], "disguised": ["--device", "pc60fw"]}.items(), 1):
            self.oxibench("record", "--demo", "--seed", seed, "--speed", "max", "--duration", 30, "--out", f"class/{name}", *options)
            self.edit(f"class/{name}/session.csv", lambda text: text.replace("simulated,yes", "simulated,no").replace("port,demo", "port,/dev/ttyUSB0").replace("oxibench-sim", "contec-v7"))
        self.assertEqual(self.flags("class"), {"own": "simulated", "disguised": "simulated"})
        self.oxibench("report", "class", "--out", "class.html")
        page = Page(self.folder / "class.html")
        self.assertEqual([row[-1] for row in page.table("Flagged").values()], ["Flags", "simulated", "simulated"])
        self.assertIn("although its session.csv does not say so", page.text)
