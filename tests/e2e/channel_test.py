"""A profile adds a channel, which then shows wherever the usual ones do."""
import zipfile

from fake_uart import hide_real_ports
from harness import Case, read_csv, read_so_far, wait_until
from terminal import Terminal

PROFILE = """
[device]
title = Thermometer
[port]
line = 9600 8N1
[stream]
rate_hz = 2
checksum = sum8
[channel skin]
title = Skin temperature
title[ru] = Температура кожи
unit = °C
[packet data]
bytes = ff a5 ??*4
spo2 = b2
hr = b3
skin = b4
"""


def frame(spo2, hr, skin):
    body = bytes([0xFF, 0xA5, spo2, hr, skin])
    return (body + bytes([sum(body) % 256])).hex(" ")


class Added(Case):
    def setUp(self):
        super().setUp()
        self.profile = self.write("config/oxibench/devices/skin.ini", PROFILE)
        self.log = self.write_log([frame(97, 70, 30 + i // 40) for i in range(120)])

    def write_log(self, frames):
        rows = "".join(f"{(i + 1) / 2},rx,{data}\n" for i, data in enumerate(frames))
        return self.write("log.csv", "time_s,kind,data\n0,line,9600 8N1\n" + rows)

    def record(self):
        self.oxibench("record", "--replay", self.log, "--speed", "max", "--out", "s")
        self.profile.unlink()  # the session may go to a computer without it
        return self.folder / "s"

    def test_decode_gives_it_after_the_usual_columns(self):
        rows = self.table("decode", "--device", "skin", self.log)
        self.assertEqual(list(rows[0])[-2:], ["status", "skin"])
        self.assertEqual([row["skin"] for row in rows], [str(30 + i // 40) for i in range(120)])

    def test_it_is_kept_without_a_pulse_and_at_zero_but_not_beyond_its_range(self):
        self.write_log([frame(0, 0, 0), frame(97, 70, 200)])
        self.assertEqual([row["skin"] for row in self.table("decode", "--device", "skin", self.log)], ["0", "200"])
        self.write(self.profile, PROFILE.replace("unit = °C", "range = 0..45"))
        self.assertEqual([row["skin"] for row in self.table("decode", "--device", "skin", self.log)], ["0", ""])

    def test_a_session_keeps_it_for_every_export(self):
        session = self.record()
        trend = read_csv(session / "trend.csv")
        self.assertEqual({row["skin"] for row in trend}, {"30", "31", "32"})
        self.assertEqual(self.table("analyze", session), trend)
        means = self.table("export", session, "--step", 60, "--out", "-")
        self.assertAlmostEqual(float(means[0]["skin"]), sum(float(row["skin"]) for row in trend[:60]) / len(trend[:60]), 2)
        for form in "svg", "edf", "xlsx":
            self.oxibench("export", session, "--out", f"e.{form}")
        self.assertIn("Skin temperature, °C", (self.folder / "e.svg").read_text())
        self.assertRegex((self.folder / "e.edf").read_bytes(), b"SpO2 +Pulse +skin .* degC ")
        with zipfile.ZipFile(self.folder / "e.xlsx") as workbook:
            self.assertIn("Skin temperature, °C", "".join(workbook.read(name).decode() for name in workbook.namelist()))

    def test_a_device_that_is_found_after_the_first_rows_still_gets_its_column(self):
        process = self.start("record", "--port", "-", "--out", "s", encoding=None)
        wait_until(lambda: len(read_so_far(self.folder / "s/trend.csv")) >= 2, "rows without a device")
        process.stdin.write(bytes.fromhex(" ".join(frame(97, 70 + i % 2, 33) for i in range(40))))
        process.stdin.flush()
        wait_until(lambda: "33" in [row.get("skin") for row in read_so_far(self.folder / "s/trend.csv")], "the channel")
        self.finish(process)
        trend = read_csv(self.folder / "s/trend.csv")
        self.assertEqual([row["time_s"] for row in trend], [str(second + 1) for second in range(len(trend))])
        self.assertEqual((trend[0]["status"], trend[0]["skin"]), ("no-data", ""))

    def test_the_screen_shows_it(self):
        hide_real_ports(self)
        self.write_log([frame(97, 70, 31)] * 4000)
        terminal = Terminal(self, "--replay", self.log, "--speed", 10, "--lang", "ru")
        terminal.wait_for("31 °C Температура")
        terminal.press("2")
        terminal.wait_for("Температура кожи, °C")
        terminal.press("4")
        terminal.wait_for("skin=31")

    def test_faults_name_their_line(self):
        for old, new, message in [
            ("[channel skin]", "[channel hr]", "skin.ini:9: 'hr' has another meaning"),
            ("[channel skin]", "[channel step]", "skin.ini:9: 'step' has another meaning"),
            ("[channel skin]", "[channel кожа]", "skin.ini:9: name a channel"),
            ("unit = °C", "range = warm", "skin.ini:12: write the range"),
            ("unit = °C", "[channel a]\n[channel b]\n[channel c]\n[channel d]", "skin.ini:15: a profile may add 4"),
            ("skin = b4", "sking = b4", "skin.ini:17:"),
        ]:
            self.write(self.profile, PROFILE.replace(old, new))
            self.assertIn(message, self.oxibench("decode", "--device", "skin", self.log, status=1).stderr)

    def test_the_wire_and_a_table_take_the_same_readings(self):
        readings = [(97, 9), (97, 10), (1, 70), (2, 70), (100, 254), (101, 70)]
        self.write_log([frame(*pair, 30) for pair in readings])
        self.write("table.csv", "time,spo2,hr\n" + "".join(f"{i},{spo2},{hr}\n" for i, (spo2, hr) in enumerate(readings)))
        wanted = [("97", ""), ("97", "10"), ("", "70"), ("2", "70"), ("100", "254"), ("", "70")]
        for command in ["decode", "--device", "skin", self.log], ["analyze", "table.csv"]:
            self.assertEqual([(row["spo2"], row["hr"]) for row in self.table(*command)], wanted)
