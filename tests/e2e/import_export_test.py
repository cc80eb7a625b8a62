"""The files that oximeters' own programs write."""
import struct

from harness import SHARED, Case, needs_shared
from known_session import write_session
from tables import pulse

CONTEC = SHARED / "captures" / "contec-export"
RING = SHARED / "captures" / "o2ring"


def readings(rows):
    return [f"{row['spo2']}/{row['hr']}" for row in rows]


def contec_file(records, date=(2026, 9, 1)):
    start = struct.pack("<7I", *date, 10, 15, 0, len(records))
    return struct.pack("<H", 856).ljust(856 + 200, b"\0") + start + b"".join(map(bytes, records))


def edf_file(signals, seconds, reserved=""):
    """`signals` has a label, a rate and a function of time for each; codes are tenths."""
    count = len(signals)
    fields = [("0", 8), ("", 80), ("", 80), ("14.03.26", 8), ("22.30.00", 8), (256 * (count + 1), 8), (reserved, 44), (seconds, 8), (1, 8), (count, 4)]
    fields += [(label, 16) for label, _, _ in signals]
    for value, size in [("", 80), ("", 8), (-3000, 8), (3000, 8), (-30000, 8), (30000, 8), ("", 80)]:
        fields += [(value, size)] * count
    fields += [(rate, 8) for _, rate, _ in signals] + [("", 32)] * count
    codes = [round(10 * value(second + i / rate)) for second in range(seconds) for _, rate, value in signals for i in range(rate)]
    return "".join(str(value).ljust(size) for value, size in fields).encode() + struct.pack(f"<{len(codes)}h", *codes)


class OtherEdf(Case):
    WAVE = ("Pleth", 64, lambda t: 900 * pulse(t, 66))

    def test_a_sleep_study(self):
        signals = [("EEG C3", 200, lambda t: 0), ("HR", 1, lambda t: 99), ("SaO2", 16, lambda t: 0 if 9 <= t < 10 else 95), ("PR", 1, lambda t: 65), self.WAVE]
        rows = self.table("analyze", self.write("night.rec", edf_file(signals, 30)))
        self.assertEqual((len(rows), readings(rows[8:11])), (30, ["95/65", "/65", "95/65"]))
        self.assertAlmostEqual(float(rows[-1]["bench_hr"]), 66, delta=1)
        self.assertEqual(readings(self.table("analyze", "night.rec", "--hr-column", "HR")[:1]), ["95/99"])

    def test_a_pulse_signal_may_be_a_wave(self):
        last = self.table("analyze", self.write("a.edf", edf_file([("Pulse", *self.WAVE[1:])], 30)))[-1]
        self.assertEqual((round(float(last["hr"])), last["computed"]), (66, "yes"))

    def test_refusals(self):
        whole = edf_file([self.WAVE], 2)
        cases = {"'EEG', 'ECG'; name one with": edf_file([("EEG", 1, abs), ("ECG", 1, abs)], 2), "incomplete": whole[:-9],
                 "longer than 7 days": whole[:244] + b"999999  " + whole[252:]}
        for message, contents in cases.items():
            self.assertIn(message, self.oxibench("analyze", self.write("a.edf", contents), status=1).stderr)
        with self.write("a.edf", whole).open("r+b") as file:
            file.truncate(5 << 30)
        self.assertIn("larger than 4 GB", self.oxibench("analyze", "a.edf", status=1).stderr)


class OwnExports(Case):
    MARK = "закашлялся и снял датчик, а потом надел его снова"

    def events(self, path):
        self.oxibench("export", path, "--table", "events", "--out", f"{path}.csv")
        return (self.folder / f"{path}.csv").read_text()

    def test_they_come_back_with_their_tests_and_marks(self):
        session = write_session(self, subject="Иванова", mark=self.MARK)
        kept = lambda rows: [[row[key] for key in ("time_s", "spo2", "hr", "pi", "status", "phase")] for row in rows]
        of_test = lambda path: [row for row in self.table("analyze", path, "--table", "results") if row["quantity"].startswith(("spo2", "hr"))]
        for name, language in [("a.edf", "en"), ("a.xlsx", "en"), ("b.xlsx", "ru")]:
            with self.subTest(name):
                self.oxibench("export", session, "--out", name, "--lang", language)
                self.assertEqual(kept(self.table("analyze", name)), kept(self.table("analyze", session)))
                self.assertEqual(self.events(name), self.events(session))
                self.assertIn("breath-hold", [row["exercise"] for row in of_test(name)])
                self.assertEqual(of_test(name), of_test(session))
                chart = self.oxibench("export", name, "--format", "svg", "--out", "-").stdout
                self.assertRegex(chart, "(?s)Иванова.*2026-09-01 23:59")


class MadeHere(Case):
    def test_contec_binary(self):
        path = self.write("renamed.dat", contec_file([(97, 71), (127, 255), (95, 127)]))
        self.assertEqual(readings(self.table("analyze", path)), ["97/71", "/", "95/127"])

    def test_contec_binary_with_perfusion(self):
        rows = self.table("analyze", self.write("a.SpO2", contec_file([(94, 1, 97, 71), (255, 255, 96, 72)])))
        self.assertEqual([(row["spo2"], row["hr"], row["pi"]) for row in rows], [("97", "71", "3.5"), ("96", "72", "")])

    def test_contec_without_a_calendar(self):
        path = self.write("renamed.dat", contec_file([(97, 71), (96, 72)], date=(0, 0, 0)))
        self.assertEqual(readings(self.table("analyze", path)), ["97/71", "96/72"])

    def test_a_ring_that_writes_every_record_twice(self):
        records = b"".join(bytes([spo2, 60, 0, 0, 0]) * 2 for spo2 in (97, 96, 95))
        for counted in (records, records[:15]):
            header = struct.pack("<HH5BII", 3, 2026, 9, 1, 23, 0, 0, 40 + len(counted), 12).ljust(40, b"\0")
            self.assertEqual(readings(self.table("analyze", self.write("ring", header + records)))[::4], ["97/60", "96/60", "95/60"])

    def test_o2ring_s(self):
        whole = bytes.fromhex("01030000000000000400 613c00 ffff00 603d00") + struct.pack("<12xI32x", 3)
        self.assertEqual(readings(self.table("analyze", self.write("ring", whole))), ["97/60", "/", "96/61"])
        self.assertIn("the header promises", self.oxibench("analyze", self.write("ring", whole[:13] + whole[16:]), status=1).stderr)

    def test_a_damaged_binary_is_refused(self):
        whole = contec_file([(97, 71)] * 10)
        for contents, message in [(whole[:-3], "the header promises"), (whole[:500], "missing or damaged")]:
            self.assertIn(message, self.oxibench("analyze", self.write("a.SpO2", contents), status=1).stderr)

    def test_emay(self):
        table = ("Date,Time,SpO2(%),PR(bpm)\r\n5/8/2026,11:59:58 PM,98,52\r\n5/8/2026,11:59:59 PM,,\r\n"
                 "5/9/2026,12:00:00 AM,97,53\r\n")
        self.assertEqual(readings(self.table("analyze", self.write("emay.csv", table))), ["98/52", "/", "97/53"])


@needs_shared
class Real(Case):
    def both(self, table, binary):
        rows = self.table("analyze", table)
        self.assertEqual(self.table("analyze", binary), rows)
        return readings(rows)

    def test_contec_live(self):
        found = self.both(CONTEC / "cms50e_live.csv", CONTEC / "cms50e_live.SpO2")
        self.assertEqual((len(found), found[:3]), (212, ["95/81", "95/81", "95/80"]))

    def test_contec_from_memory(self):
        found = self.both(CONTEC / "cms50e_manual.csv", CONTEC / "cms50e_manual.SpO2")
        valid = [reading for reading in found if reading != "/"]
        self.assertEqual((len(found), len(found) - len(valid), valid[0]), (2050, 77, "97/88"))

    def test_other_contec_models(self):
        found = readings(self.table("analyze", CONTEC / "cms60cw.SpO2"))
        self.assertEqual((len(found), found[0]), (42, "99/67"))
        rows = self.table("analyze", CONTEC / "cms50h_demo_pi.SpO2")
        self.assertEqual((len(rows), readings(rows[:2]), rows[0]["pi"]), (406, ["99/", "99/63"], "3.5"))

    def test_o2ring(self):
        records = self.both(RING / "night.csv", RING / "night.bin")[::4]
        self.assertEqual((len(records), records[:3], records.count("/")), (7818, ["92/78", "93/80", "94/80"], 3))

    def test_a_log_with_gaps(self):
        rows = self.table("analyze", SHARED / "recordings" / "breathhold" / "pyramid.csv", "--table", "results")
        results = {row["quantity"]: row["value"] for row in rows}
        self.assertEqual((results["duration"], results["spo2_min"]), ("2391", "40"))
