"""The rarer ways in which devices talk, and the logs that other tools keep of them."""
import math

from fake_uart import FakeUart, logged_bytes
from harness import Case, parse_csv, read_csv, read_so_far, wait_until

STREAMS = {
    "intervals": "rate_hz = 1.2\n[packet a]\nbytes = ff 0xxxxxxx*3\nspo2 = b1\ninterval = b2[6-0] b3[6-0]\n",
    "polled": "rate_hz = 50\n[packet a]\nrequest = 52\nbytes = ff 00..fa*3\npleth = b1\nspo2 = b2\nhr = b3\n",
    "in-turn": "rate_hz = 1\n[packet s]\nrequest = 53\nbytes = ??\nspo2 = b0\n[packet p]\nrequest = 50\nbytes = ??\nhr = b0\n",
    "pauses": "rate_hz = 25\npause_s = 0.015\n[packet a]\nbytes = ??*3\npleth = b0\nspo2 = b1\nhr = b2\n",
    "digits": "rate_hz = 2\n[packet a]\nbytes = ff 00..0f*6\nspo2 = b1 b2 b3, digits\nhr = b4 b5 b6, digits\n",
    "tail": "rate_hz = 1\nopen = 02\nclose = 0d 0a\ntail = ?? 03\n[packet a]\ntext = R{hr:03}S{spo2:03}\n"
            "checksum = sum8\nchecksum_in = b-2\n",
    "russian": 'rate_hz = 1\nencoding = cp866\n[packet a]\ntext = Сатурация {spo2} ЧСС {hr}{~}\nno_patient = has "НЕТ"\n',
    "no-pulse": "rate_hz = 100\n[packet a]\nbytes = 10000xxx 0xxxxxxx*2\npleth = b0[2-0] b1[6-0]\nspo2 = b2\n",
    "proven": "rate_hz = 1\n[packet a]\nbytes = ff 0xxxxxxx*2\nspo2 = b1\nhr = b2, proven 30..127\n",
}


def light(time_s, level, depth):
    phase = 2 * math.pi * 1.2 * time_s
    return round(level * (1 - depth * (math.sin(phase) + 0.3 * math.sin(2 * phase))))


class Talking(Case):
    def profile(self, name, stream=None):
        return self.write(f"config/oxibench/devices/{name}.ini", f"[port]\nline = 9600\n[stream]\n{stream or STREAMS[name]}")

    def log(self, *rows):
        return self.write("log.csv", "time_s,kind,data\n" + "".join(f"{time_s:.3f},{kind},{data.hex(' ')}\n" for time_s, kind, data in rows))

    def decode(self, name, *rows):
        return self.table("decode", "--device", self.profile(name), self.log(*rows))

    def readings(self, name, *rows):
        return [(row["spo2"], row["hr"]) for row in self.decode(name, *rows)]

    def assert_reads(self, rows, spo2, hr, least):
        shown = [row for row in rows if row["hr"]]
        self.assertGreaterEqual(len(shown), least)
        for row in shown:
            self.assertAlmostEqual(float(row["hr"]), hr, delta=7)
            if spo2:
                self.assertAlmostEqual(float(row["spo2"]), spo2, delta=2)


class Profiles(Talking):
    def test_the_simulator_plays_each(self):
        for name in STREAMS:
            with self.subTest(name):
                self.oxibench("simulate", "--device", self.profile(name), "--spo2", 93, "--hr", 80, "--duration", 30, "--out", name)
                self.assert_reads(self.table("analyze", name, "--device", name, "--table", "trend"), 93, 80, 20)

    def test_a_pulse_is_blank_past_what_is_proven_and_while_it_has_wrapped(self):
        pulses = [110, 120, 127, 135, 150, 165, 175, 160, 140, 126, 100]
        rows = self.readings("proven", *((second, "rx", bytes([255, 97, hr % 128])) for second, hr in enumerate(pulses)))
        self.assertEqual(rows, [("97", str(hr) if hr < 128 else "") for hr in pulses])

    def test_a_pulse_that_had_wrapped_from_the_start_is_caught_by_the_wave(self):
        stream = "rate_hz = 50\n[packet a]\nbytes = ff 00..fa*3\npleth = b1\nspo2 = b2\nhr = b3%s\n"
        self.oxibench("simulate", "--device", self.profile("whole", stream % ""), "--hr", 175, "--duration", 30, "--out", "log")
        rows = self.table("analyze", "log", "--device", self.profile("cut", stream % "[6-0], proven 30..127"), "--table", "trend")
        self.assertEqual({row["hr"] for row in rows}, {""})
        self.assertTrue(all(row["spo2"] for row in rows[2:]))

    def test_intervals_give_a_marked_pulse_that_one_missed_beat_does_not_move(self):
        intervals = [800, 800, 1600, 800, 750, 750]
        rows = self.decode("intervals", *((sum(intervals[:n + 1]) / 1000, "rx", bytes([255, 97, *divmod(ms, 128)])) for n, ms in enumerate(intervals)))
        self.assertEqual([(row["hr"], row["interval"], row["computed"]) for row in rows],
                         [(hr, str(ms), "yes") for hr, ms in zip(["75"] * 5 + ["80"], intervals)])

    def test_intervals_are_stored_and_give_the_same_variability_again(self):
        intervals = [800, 840] * 100
        log = self.log(*((sum(intervals[:n + 1]) / 1000, "rx", bytes([255, 97, *divmod(ms, 128)])) for n, ms in enumerate(intervals)))
        self.oxibench("record", "--replay", log, "--device", self.profile("intervals"), "--speed", "max", "--out", "session")
        self.assertEqual([int(row["interval"]) for row in read_csv(self.folder / "session/pleth.csv")], intervals)
        (self.folder / "session/wire.csv").unlink()
        for rows in read_csv(self.folder / "session/results.csv"), self.table("analyze", "session", "--table", "results"):
            self.assertEqual([float(row["value"]) for row in rows if "rmssd" in row["quantity"]], [40])

    def test_with_a_wave_and_spo2_only_the_pulse_is_computed(self):
        self.oxibench("simulate", "--device", self.profile("no-pulse"), "--spo2", 91, "--duration", 30, "--out", "log")
        self.oxibench("record", "--replay", "log", "--device", "no-pulse", "--speed", "max", "--out", "session")
        for options in [], ["--curve", "oxitest-1"]:
            row = self.table("analyze", "session", "--table", "trend", *options)[20]
            self.assertEqual((row["spo2"], row["hr"], row["computed"]), ("91", row["bench_hr"], "yes"))

    def test_a_reply_that_misses_its_turn_is_not_taken_for_the_next(self):
        turn = [(0, "tx", b"S"), (0.02, "rx", b"\x61"), (0.5, "tx", b"P"), (0.52, "rx", b"\x48")]
        late = [(1, "tx", b"S"), (1.5, "tx", b"P"), (1.51, "rx", b"\x61"), (1.52, "rx", b"\x48")]
        rows = self.readings("in-turn", *turn, *late, *((2 + time_s, kind, data) for time_s, kind, data in turn))
        self.assertEqual(rows, [("97", "72")] * 2)

    def test_between_pauses_only_whole_frames_count(self):
        bursts = ["61 48", "10 61 48", "20 61", "30 00 61 48", "40 61 48 50 61 48", "60 61 48"]
        rows = self.decode("pauses", *((0.04 * n, "rx", bytes.fromhex(burst)) for n, burst in enumerate(bursts)))
        self.assertEqual([(row["pleth"], row["spo2"], row["hr"]) for row in rows], [(wave, "97", "72") for wave in ("16", "64", "80", "96")])
        self.assertIn("no times", self.oxibench("decode", "--device", "pauses", self.write("raw", b"\x10\x61\x48" * 50), status=1).stderr)

    def test_digits_may_begin_with_blanks(self):
        frames = ["000907 010203", "0f0907 0f0702", "0f0f0f 0f0f0f", "00090a 000f02"]
        rows = self.readings("digits", *((n, "rx", bytes.fromhex("ff" + frame)) for n, frame in enumerate(frames)))
        self.assertEqual(rows, [("97", "123"), ("97", "72"), ("", ""), ("", "")])

    def test_a_checksum_in_the_tail_may_look_like_a_delimiter(self):
        self.profile("any", STREAMS["tail"].replace("{spo2:03}", "{spo2:03}{~}"))
        lines = [b"R072S097" + bytes([filler, byte]) + b"\r\n" for filler in (64, 192) for byte in range(14, 256)]
        frames = [b"\x02" + line + bytes([sum(line) % 256, 3]) for line in lines]
        self.assertTrue({2, 3, 13} <= {frame[-2] for frame in frames})
        raw = self.write("raw", b"".join(frames) + b"\x02R099S099x\r\n\x00\x03")
        self.assertEqual([row["hr"] for row in self.table("decode", "--device", "any", raw)], ["72"] * len(frames))

    def test_russian_text(self):
        for encoding in "cp866", "windows-1251":
            profile = self.profile("russian", STREAMS["russian"].replace("cp866", encoding))
            raw = self.write("raw", "Сатурация 97 ЧСС 72 МОНЕТ\r\nСатурация 97 ЧСС 72 НЕТ\r\n".encode(encoding))
            self.assertEqual([(row["hr"], row["status"]) for row in self.table("decode", "--device", profile, raw)], [("72", "ok"), ("", "no-patient")])

    def test_mistakes_are_named(self):
        for name, old, new, words in [("proven", "30..127", "127", "proven 40..127"), ("tail", "close = 0d 0a\n", "", "'tail'"),
                                      ("russian", "ЧСС", "心率", "cannot be written in cp866"), ("russian", "cp866", "dos", "cp866"),
                                      ("polled", "= 52", "= R", "request takes"), ("pauses", "[packet", "open = 02\n[packet", "pause_s")]:
            self.assertIn(words, self.oxibench("simulate", "--device", self.profile(name, STREAMS[name].replace(old, new)), "--out", "x", status=1).stderr)

    def test_a_device_that_only_answers_is_found_asked_and_replayed(self):
        for name in "polled", "in-turn":
            profile = self.profile(name)
            pty = self.start("simulate", "--device", name, "--spo2", 93, "--hr", 80, "--pty").stdout.readline().strip()
            recording = self.start("record", "--port", pty, "--out", name)
            wait_until(lambda: sum(bool(row["hr"]) for row in read_so_far(self.folder / name / "trend.csv")) >= 6, "readings")
            recording.terminate()
            self.finish(recording)
            self.assert_reads(read_csv(self.folder / name / "trend.csv"), 93, 80, 6)
            self.oxibench("record", "--replay", name, "--speed", "max", "--out", "again-" + name)
            self.assert_reads(read_csv(self.folder / f"again-{name}/trend.csv")[2:], 93, 80, 3)
            profile.unlink()


class Sketches(Talking):
    LINES = ["red={red}, ir={ir}", " R[{red}] IR[{ir}] G[0]", "{ir}", "{ir}\t{red}", "{n}\t{red}\t{ir}", "IR={ir}, BPM=0.00, Avg BPM=0"]

    def lines(self, shape, rate_hz, seconds=20):
        return [(n / rate_hz, (shape + "\r\n").format(n=n, red=light(n / rate_hz, 40000, 0.005), ir=light(n / rate_hz, 50000, 0.01)).encode())
                for n in range(int(seconds * rate_hz))]

    def test_each_stock_sketch_is_found_and_its_true_rate_measured_before_any_pulse(self):
        for shape, rate_hz in zip(self.LINES, [50, 33, 200, 25, 100, 20]):
            with self.subTest(shape):
                log = self.log(*((math.ceil(time_s / 0.016) * 0.016, "rx", line) for time_s, line in self.lines(shape, rate_hz)))
                self.oxibench("record", "--replay", log, "--speed", "max", "--out", rate_hz)
                self.assert_reads(read_csv(self.folder / str(rate_hz) / "trend.csv"), None, 72, 10)

    def test_bare_numbers_on_a_port(self):
        uart = FakeUart(self, "115200 8N1")
        uart.play(self.lines("{ir}\t{red}", 40, 120))
        self.start("record", "--port", uart.path, "--out", "session")
        wait_until(lambda: any(row["spo2"] for row in read_so_far(self.folder / "session/trend.csv")), "a reading")

    def test_a_saved_log_obeys_rate_and_says_when_it_assumes_one(self):
        raw = self.write("raw", b"".join(line for _, line in self.lines(self.LINES[0], 50)))
        done = self.oxibench("analyze", raw, "--rate", 50, "--table", "trend")
        self.assert_reads(parse_csv(done.stdout), None, 72, 10)
        self.assertNotIn("--rate", done.stderr)
        self.assertIn("--rate", self.oxibench("analyze", raw).stderr)
        self.assertEqual(self.table("decode", "--rate", 50, raw)[50]["time_s"], "1.0000")

    def test_the_torn_end_of_a_line_is_no_sample(self):
        raw = self.write("raw", "0123\r\n" + "red=40000, ir=50000\r\n" * 3)
        self.assertEqual([row["ir"] for row in self.table("decode", raw)], ["50000"] * 3)

    def test_numbers_that_are_not_a_sketchs(self):
        masimo = "SPO2=172% BPM=005 PI=03.60% EXC=000800\r\n"
        for text in "512\r\n" * 200, "97\t72\r\n" * 200, "97\t72\t3\t12:34:56\r\n" * 50, masimo * 50:
            self.assertEqual(self.table("detect", self.write("raw", text))[0]["device"], "unknown")


class OtherTools(Talking):
    def test_a_clock_on_each_line_is_the_time(self):
        masimo, nellcor = "%s SN=0000000000 SPO2=097%% BPM=072 PI=03.60%% EXC=000800\r\n", "%s    97      72      50\r\n"
        for line, clocks in [(masimo, ["03/04/26 23:59:58", "03/05/26 00:00:00", "03/05/26 00:05:00", "03/05/26 00:05:01"]),
                             (nellcor, ["31-Dec-25 23:59:58", "01-Jan-26 00:00:00", "01-Jan-26 00:05:00", "01-Jan-00 00:00:00"]),
                             ("%s -> SPO2= 97 HR= 72\r\n", ["23:59:58.100", "00:00:00.100", "00:05:00.100", "00:05:01.100"]),
                             ("[%s] SPO2= 97 HR= 72\n", ["2026-03-04 10:00:00", "2026-03-04 10:00:02", "2026-03-04 10:05:02", "2026-03-04 10:05:03"])]:
            for encoding in "utf-8", "utf-8-sig", "utf-16":
                rows = self.table("decode", self.write("log.txt", "".join(line % clock for clock in clocks).encode(encoding)))
                self.assertEqual([float(row["time_s"]) for row in rows], [0, 2, 302, 303], (line, encoding))

    def test_hex_dumps_and_a_logic_analysers_tables(self):
        self.oxibench("simulate", "--device", "nonin-2", "--duration", 8, "--out", "own.csv")
        data = logged_bytes(self.folder / "own.csv")

        def dump(width, line, head=""):
            parts = [(at, data[at:at + width]) for at in range(0, len(data), width)]
            return head + "".join(line(at, at / 375, part, "".join(chr(b) if 32 <= b < 127 else "." for b in part)) + "\r\n" for at, part in parts)

        dumps = [
            dump(16, lambda at, s, part, text: part.hex(" ").upper()),
            dump(16, lambda at, s, part, text: f"{at:08x}  {part[:8].hex(' '):23}  {part[8:].hex(' '):23}  |{text}|"),
            dump(16, lambda at, s, part, text: f"{at:08x}: {part.hex(' ', -2):39}  {text}"),
            dump(30, lambda at, s, part, text: part.hex()),
            data.hex(), data.hex(" "),
            dump(8, lambda at, s, part, text: ", ".join(f"0x{b:02x}" for b in part) + ","),
            dump(5, lambda at, s, part, text: f"RX [10:00:{s:06.3f}] {part.hex(' ')}\r\nTX [10:00:{s:06.3f}] 52"),
            dump(15, lambda at, s, part, text: f"[04/03/2026 10:00:{int(s):02}] Read data (COM1)\r\n    {part.hex(' '):50}{text}"),
            dump(5, lambda at, s, part, text: f"{at}\t0.0000{at % 7}\tapp.exe\tIRP_MJ_READ\tSUCCESS\tLength {len(part)}: {part.hex(' ')}"),
            dump(1, lambda at, s, part, text: f"{s - 3:.6f},0x{part.hex()},,", "Time [s],Value,Parity Error,Framing Error\r\n"),
            dump(1, lambda at, s, part, text: f"{s:.6f};0x{part.hex()};;".replace(".", ","), "Time [s];Value;Parity Error;Framing Error\r\n"),
            dump(1, lambda at, s, part, text: f'"Async Serial","data",{s:.6f},0.00098,0x{part.hex()}', "name,type,start_time,duration,data\r\n"),
            dump(1, lambda at, s, part, text: f"uart-1: {part.hex().upper()}"),
        ]
        expected = [(row["pleth"], row["hr"]) for row in self.table("decode", "own.csv")]
        for text in dumps:
            for encoding in "utf-8", "utf-16":
                with self.subTest(text[:90], encoding=encoding):
                    rows = self.table("decode", self.write("dump.txt", text.encode(encoding)))
                    self.assertEqual([(row["pleth"], row["hr"]) for row in rows], expected)
                    self.assertAlmostEqual(float(rows[-1]["time_s"]), 8, delta=1.1)

    def test_a_device_that_writes_hex_itself_is_read_as_it_is(self):
        profile = self.profile("hex", "rate_hz = 1\n[packet a]\ntext = A5 {spo2:x} {hr:x}\n")
        self.assert_reads(self.table("decode", "--device", profile, self.write("raw", "A5 61 48\r\n" * 9)), 97, 72, 9)
