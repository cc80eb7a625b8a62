"""learn FILE on what an ordinary person gives: steady SpO2 and a pulse under 128. All the kinds of talk."""
import random
import struct
import subprocess
import sys

from harness import PROGRAM, SHARED, Case, needs_shared, read_csv
from wearer import OrdinaryWearer, Wearer, faults, number, received_rows, recorded, wire_log


def values(moment):
    return (0, 0) if moment.out else (moment.spo2, moment.hr)


def plain_frame(moment):
    return bytes([0xA5, 0x5A, int(moment.wave * 255), *values(moment)])


def seven_bit_frame(moment):
    spo2, hr = (127, 255) if moment.out else (moment.spo2, moment.hr)
    return bytes([0x80 | hr >> 7 << 5, int(moment.wave * 127), hr & 127, spo2])


def is_tick(moment):
    return moment.time_s % 1 == 0


def steady_wearer():
    wearer = OrdinaryWearer(1, records=[])
    wearer.seconds = [(97, hr) for _, hr in wearer.seconds]
    return wearer


def log_of(talk, wearer, rate_hz=50, typed=True):
    """`talk` gives the bytes of a moment, or its rows as (delay, kind, bytes)."""
    said = [(moment.time_s, talk(moment)) for moment in wearer.moments(rate_hz)]
    if isinstance(said[0][1], bytes):
        rows = list(received_rows(said, 9600, wearer.random))
    else:
        rows = [(time_s + delay_s, kind, data.hex(" ")) for time_s, parts in said for delay_s, kind, data in parts]
    return rows + list(wearer.display_rows() if typed else [])


class PeopleCase(Case):
    def learn(self, rows, status=0):
        done = self.oxibench("learn", self.write("log.csv", wire_log(9600, rows)), "--out", "learned.ini", status=status)
        return " ".join(done.stderr.split()) if status else (self.folder / "learned.ini").read_text(encoding="utf-8")

    def decode(self, talk, rate_hz=50):
        """A harder run of another person: the truth, and what the learned profile makes of it."""
        log = self.write("check.csv", wire_log(9600, log_of(talk, Wearer(2, harder=True), rate_hz, typed=False)))
        truth = [
            {"time_s": m.time_s, "pleth": None, "spo2": values(m)[0] or None, "hr": values(m)[1] or None}
            for m in Wearer(2, harder=True).moments(rate_hz)
        ]
        return truth, self.table("decode", "--device", "./learned.ini", log)

    def assert_learns(self, talk, *lines, rate_hz=50, ceiling=128):
        profile = self.learn(log_of(talk, steady_wearer(), rate_hz))
        for line in lines:
            self.assertIn(f"\n{line}\n", profile)
        self.assertEqual(faults(*self.decode(talk, rate_hz), ceiling), "")


class PlainExplanation(PeopleCase):
    def test_a_byte_that_goes_blank_beats_a_limit_of_the_same_value(self):
        self.assert_learns(lambda m: b"\xa5\x5a\x61" + plain_frame(m)[2:], "spo2 = b4, none 0", "hr = b5, none 0, proven 40..127")

    def test_a_high_bit_that_only_the_code_has_set_is_neither_spliced_nor_a_flag(self):
        self.assert_learns(seven_bit_frame, "hr = b2[6-0], none 127, proven 40..127", ceiling=127)
        self.assertNotIn("no_patient", (self.folder / "learned.ini").read_text(encoding="utf-8"))

    def test_an_alarm_that_rose_with_the_finger_out_hides_no_value(self):
        self.assert_learns(lambda m: plain_frame(m) + bytes([4 * (values(m)[0] < 90)]))

    def test_a_steady_byte_needs_a_label_if_it_does_not_go_blank(self):
        def line(label):
            return lambda m: f"97 {label}{m.spo2} {m.hr} {'OFF' * m.out}\r\n".encode()

        self.assertIn("SpO2 could be", self.learn(log_of(line("#"), steady_wearer(), 1), status=1))
        self.assert_learns(line("SpO2="), "spo2 = n2", rate_hz=1, ceiling=999)

    def test_a_steady_byte_is_taken_only_if_the_pulse_is_held_too(self):
        self.assert_learns(lambda m: plain_frame(m)[:3] + bytes([m.spo2, m.hr, m.out]), "spo2 = b3")
        (self.folder / "learned.ini").unlink()
        limit = log_of(lambda m: plain_frame(m)[:3] + bytes([97, values(m)[1], m.out]), steady_wearer())
        self.assertIn("do not identify SpO2", self.learn(limit, status=1))

    def test_of_two_averages_the_first_is_taken(self):
        self.assert_learns(lambda m: plain_frame(m) + plain_frame(m)[3:], "spo2 = b3, none 0")

    def test_a_later_log_extends_the_pulse(self):
        self.learn(log_of(seven_bit_frame, steady_wearer()))
        calm = self.write("calm.csv", wire_log(9600, log_of(seven_bit_frame, OrdinaryWearer(3, records=[]), typed=False)))
        self.assertIn("rises above 127", " ".join(self.oxibench("learn", calm, "--extend", "./learned.ini", status=1).stderr.split()))
        brisk = [row for row in log_of(seven_bit_frame, Wearer(3), typed=False) if row[0] > 40]
        self.oxibench("learn", self.write("brisk.csv", wire_log(9600, brisk)), "--extend", "./learned.ini")
        self.assertEqual(faults(*self.decode(seven_bit_frame)), "")
        self.assertIn("proven 40..127", (self.folder / "learned.ini.old").read_text(encoding="utf-8"))
        self.assertIn("nothing to extend", self.oxibench("learn", "brisk.csv", "--extend", "./learned.ini", status=1).stderr)


class WhatThereIs(PeopleCase):
    def profile(self, talk, rate_hz=50):
        return self.learn(log_of(talk, steady_wearer(), rate_hz)).partition("[stream]")[2]

    def test_a_wave_alone_bare_or_framed(self):
        for head in (b"", b"\xff"):
            profile = self.profile(lambda m: head + bytes([int(m.wave * 250)]))
            self.assertTrue(profile.endswith(f"pleth = b{len(head)}\n"), profile)

    def test_a_wave_with_spo2(self):
        self.assertTrue(self.profile(lambda m: plain_frame(m)[:4]).endswith("pleth = b2\nspo2 = b3, none 0\n"))

    def test_red_and_infrared_in_either_order(self):
        def light(m):
            return [0x3FFFF] * 2 if m.out else [int(90000 * (1 - 0.0104 * m.wave)), int(120000 * (1 - 0.02 * m.wave))]

        self.assertIn("ir = b8 b7 b6\nred = b4 b3 b2\n", self.profile(lambda m: b"\xa5\x5a" + struct.pack("<II", *light(m))))
        self.assertIn("ir = n0\nred = n1\n", self.profile(lambda m: "{1},{0}\n".format(*light(m)).encode(), 25))

    def test_a_constant_is_not_the_pulse_of_a_paced_heart(self):
        wearer = steady_wearer()
        wearer.seconds = [(97, 72)] * len(wearer.seconds)
        self.assertNotIn("\nhr =", self.learn(log_of(lambda m: bytes([0xA5, 0x5A, int(m.wave * 255), 72, values(m)[0]]), wearer)))

    def test_beat_intervals(self):
        def beat(m):
            return b"\xff" + bytes([m.spo2, *divmod(15000 // m.hr, 128)]) if m.beat else bytes([255, 0, 0, 0]) * (m.out and is_tick(m))

        self.assertIn("interval = b2[6-0] b3[6-0], times 4\n", self.profile(beat))

    def test_spo2_in_an_unknown_code_is_not_called_absent(self):
        said = self.learn(log_of(lambda m: plain_frame(m)[:3] + bytes([m.spo2 * 37 & 255]), Wearer(1)), status=1)
        self.assertIn("Nothing in the stream follows the typed SpO2", said)


class Talk(PeopleCase):
    def test_polling_at_50_hz(self):
        self.assert_learns(lambda m: [(0, "tx", b"R"), (0.005, "rx", plain_frame(m))], "poll_s = 0.02", "request = 52")
        self.assertNotIn("start", (self.folder / "learned.ini").read_text(encoding="utf-8").partition("[port]")[2])

    def test_requests_in_turn_with_replies_that_look_alike(self):
        for head in (b"", b"\x01\x03\x01"):
            def talk(m):
                spo2, hr = values(m)
                return [(0, "tx", b"S"), (0.02, "rx", head + bytes([spo2])), (0.1, "tx", b"P"), (0.12, "rx", head + bytes([hr]))]

            self.assert_learns(talk, "[packet spo2]\nrequest = 53", "[packet pulse]\nrequest = 50", rate_hz=1)

    def test_frames_marked_by_pauses(self):
        def talk(m):
            return [(0.001, "rx", plain_frame(m)[2:3]), (0.004, "rx", plain_frame(m)[3:])]

        self.assert_learns(talk, "bytes = ??*3", rate_hz=25)

    def test_a_digit_to_a_byte(self):
        def frame(m):
            return bytes([255, int(m.wave * 250), *([15] * 6 if m.out else (15 if c == " " else int(c) for c in f"{m.spo2:3}{m.hr:3}"))])

        self.assert_learns(frame, "spo2 = b2 b3 b4, digits")

    def test_text_between_stx_and_a_checksum(self):
        endings = {"close = 03\ntail = ??": (b"\x03", b""), "close = 3b\ntail = ?? 03": (b";", b"\x03")}
        for keys, (close, last) in endings.items():
            def line(m):
                text = "S{} P{} T{}".format(*values(m), int(m.time_s)).encode() + close
                return b"\x02" + text + bytes([sum(text) & 255]) + last

            self.assert_learns(line, keys + "\nchecksum = sum8", rate_hz=1, ceiling=999)

    def test_russian_text(self):
        for encoding in ("cp866", "windows-1251", "utf-8"):
            def line(m):
                return f"Сатурация {m.spo2} % Пульс {m.hr} уд/мин {'НЕТ ПАЛЬЦА' * m.out}\r\n".encode(encoding)

            self.assert_learns(line, f"encoding = {encoding}", 'no_patient = has "НЕТ"', rate_hz=1, ceiling=999)

    def test_dtr_rts_and_the_command_outlive_a_change_of_parity(self):
        rows = [(time_s + 20, kind, data) for time_s, kind, data in log_of(plain_frame, steady_wearer())]
        early = [(0.1, "note", "dtr=yes rts=no"), (0.5, "tx", "47 4f"), (0.6, "rx", "a5 5a"), (9, "display", "spo2=97 hr=70")]
        late = [(200, "line", "4800 8N1"), (201, "rx", "00")]
        self.assertIn("line = 9600 8E1\nrts = no\nstart = 47 4f\n", self.learn([*early, (19.9, "line", "9600 8E1"), *rows, *late]))

    def test_a_command_that_the_search_repeats_is_the_start(self):
        self.assertIn("\nstart = 47 4f\n", self.learn([(3, "tx", "47 4f"), *log_of(plain_frame, steady_wearer())]))


class Reference(PeopleCase):
    def test_a_reference_with_a_bias_and_a_lag(self):
        for talk in (lambda m: b"\xa5\x5a\x5f" + plain_frame(m)[2:], seven_bit_frame):
            wearer, rng = steady_wearer(), random.Random(1)
            shown = [(t + 5, "display", f"spo2={spo2 - rng.randint(1, 2)} hr={hr + rng.randint(-2, 3)}") for t, (spo2, hr) in enumerate(wearer.seconds)]
            self.learn([(0.001, "note", "reference"), *log_of(talk, wearer, typed=False), *shown])
            self.assertEqual(faults(*self.decode(talk), 127), "")

    @needs_shared
    def test_real_oximeters_on_one_person(self):
        for person, device, reference in ((1, "nellcor_a", "masimo"), (3, "masimo", "nellcor_b"), (5, "ohmeda3900", "masimo")):
            own, other = (list(zip(*(recorded(f"hypoxia/10000{person}_{name}.csv", key)[:400] for key in ("spo2", "hr")))) for name in (device, reference))
            rows = [(t, "rx", bytes([0xFA, 97, round(hr), t % 60, round(spo2)]).hex(" ")) for t, (spo2, hr) in enumerate(own, 1)]
            rows += [(t + 0.5, "display", f"spo2={spo2:.0f} hr={hr:.0f}") for t, (spo2, hr) in enumerate(other, 1)]
            self.assertRegex(self.learn([(0.001, "note", "reference"), *rows]), r"\nspo2 = b4.*\nhr = b2.*, proven")


@needs_shared
class RealData(PeopleCase):
    def test_contec_hid_reports(self):
        data = (SHARED / "captures/contec-hid/cms50e_live_reports.bin").read_bytes()
        shown = [[int(row[key]) for key in ("SPO2", "PULSE")] for row in read_csv(SHARED / "captures/contec-export/cms50e_live.csv")]
        rows = [(0.01 + at / 64 / 20, "rx", data[at : at + 64].hex(" ")) for at in range(0, len(data), 64)]
        self.learn(rows + [(t + 1.5, "display", "spo2={} hr={}".format(*shown[t])) for t in range(8, 130, 16)])
        decoded = self.table("decode", "--device", "./learned.ini", "log.csv")
        self.assertEqual([number(row["pleth"]) for row in decoded[:6]], [39, 38, 37, 35, 35, 33])
        self.assertEqual({(int(row["spo2"]), int(row["hr"])) for row in decoded if row["hr"]}, set(map(tuple, shown)))

    def test_pc60fw(self):
        data, rows, at, time_s = (SHARED / "captures/pc60fw/stream.bin").read_bytes(), [], 0, 0
        while len(frame := data[at : at + 4 + data[at + 3]]) > 4 and at + len(frame) < len(data):
            at, time_s = at + len(frame), time_s + (0.097 if frame[3] == 7 else 0.01)
            rows.append((time_s, "rx", frame.hex(" ")))
            if frame[3] == 8 and int(time_s) % 2:
                rows.append((time_s + 0.8, "display", f"spo2={frame[5]} hr={frame[6]}"))
        self.learn(rows)
        learned, shipped = ([(row["pleth"], row["spo2"], row["hr"]) for row in self.table("decode", "--device", name, "log.csv")] for name in ("./learned.ini", "pc60fw"))
        self.assertEqual(learned, shipped)

    def test_documented_formats_with_a_patient(self):
        command = [sys.executable, SHARED / "learning/score.py", PROGRAM, "medlab_pearl", "nellcor_n200", "dfrobot_modbus", "--scenes", "squats:27"]
        self.assertIn("of 3: 3 right", subprocess.run(command, capture_output=True, text=True, check=False).stdout)
