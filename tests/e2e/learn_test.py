"""learn FILE: what it finds, and when it declines."""
import random
import shutil
import subprocess
import sys

from harness import PROGRAM, SHARED, TOP, Case, needs_shared, parse_csv
from layouts import FAMILIES, Layout
from wearer import Wearer, faults, number, received_rows, wire_log


def plain_frame(moment):
    spo2, hr = (127, 255) if moment.out else (moment.spo2, moment.hr)
    return bytes([0xA5, 0x5A, int(moment.wave * 255), spo2, hr])


def seven_bit_frame(moment):
    return bytes([0x80 | moment.out << 3 | moment.hr >> 7 << 5, int(moment.wave * 127), moment.hr & 127, moment.spo2])


class LearnCase(Case):
    def record(self, frame=plain_frame, rate_hz=50, until_s=125, edit=list, more=(), wearer=None):
        wearer = wearer or Wearer(1)
        sends = [(moment.time_s + 1, frame(moment)) for moment in wearer.moments(rate_hz)]
        typed = edit([(time_s + 1, kind, text) for time_s, kind, text in wearer.display_rows()])
        rows = [*received_rows(sends, 9600, wearer.random), *typed, *more]
        return self.write("log.csv", wire_log(9600, [row for row in rows if row[0] < until_s]))

    def learn(self, log, *options):
        """The explanation and the profile, each with single spaces."""
        said = self.oxibench("learn", log, "--out", "learned.ini", *options).stdout
        return " ".join(said.split()), (self.folder / "learned.ini").read_text(encoding="utf-8")

    def assert_declines(self, log, advice):
        said = self.oxibench("learn", log, "--out", "learned.ini", status=1).stderr
        self.assertIn(advice, " ".join(said.split()))
        self.assertFalse((self.folder / "learned.ini").exists())


class Formats(LearnCase):
    def assert_learns(self, seeds, ordinary=False):
        for layout in (Layout(seed, ordinary) for seed in seeds):
            with self.subTest(str(layout)):
                self.learn(self.write("log.csv", layout.record()[0]))
                self.assertEqual(layout.check(PROGRAM, self.folder / "learned.ini", self.folder), "")

    def test_a_random_layout_of_each_family(self):
        self.assert_learns(range(2 * len(FAMILIES), 3 * len(FAMILIES)))

    def test_a_random_layout_of_each_family_with_an_ordinary_person(self):
        self.assert_learns(range(len(FAMILIES)), ordinary=True)

    @needs_shared
    def test_a_weak_wave_that_stays_within_six_bits_gets_its_whole_byte(self):
        self.assert_learns([4000061], ordinary=True)

    @needs_shared
    def test_a_flag_that_inverts_to_a_steady_spo2_is_not_sure(self):
        log = self.write("log.csv", Layout(5000091, ordinary=True).record()[0])
        self.assertIn("SpO2 could be", self.oxibench("learn", log, "--out", "learned.ini", status=1).stderr)

    def test_layouts_with_look_alikes(self):
        traps = {
            "a reading packet that seems to go on with the samples": 31,
            "a bit of a slow value that seems to mark the slots": 77,
            "a rare type as long as the samples' packet": 165,
            "a steep sample that seems a marker": 200,
            "a beat flag, sent twice, that seems a type": 541,
            "a code for no value that equals the header": 1044,
            "a status byte that equals the header": 1201,
            "a bar graph that seems a second sample": 4104,
            "markers that seem a flag and its escape": 90020,
            "a rare type with a clock in place of the sample": 700158,
            "a beat flag that seems a slot number": 800187,
            "a length that seems the header of the samples before it": 800328,
            "a beat flag that seems the type of a longer frame": 800365,
            "a line with a word more, which the plain line would match": 801511,
            "data that seems an escape behind a plain header": 801561,
            "escapes in noise, which fit with their meanings swapped": 900042,
            "a bar graph and SpO2 that seem one more sample": 1000084,
            "ten slots that three bits sort as well as four": 1000760,
            "damage that makes a beat flag seem to tell the length": 1000800,
            "damaged lines that seem a kind of their own": 1000915,
            "a beat flag on a steep wave that seems a type": 1000925,
            "an unusual escape that is rare beside the types' lengths": 2000076,
        }
        self.assert_learns(traps.values())

    @needs_shared
    def test_the_unknown_devices(self):
        devices = sorted((SHARED / "unknown-devices").iterdir())
        self.assertTrue(devices)
        for device in devices:
            with self.subTest(device.name):
                self.learn(device / "learn.csv")
                decoded = self.oxibench("decode", "--device", "./learned.ini", device / "check.csv").stdout
                command = [sys.executable, SHARED / "tools/score_decode.py", device / "check.truth.csv"]
                score = subprocess.run([*command, self.write("out.csv", decoded)], capture_output=True, check=False)
                self.assertEqual(score.returncode, 0, score.stdout)

    def test_each_shipped_format_with_its_profile_hidden(self):
        shutil.copytree(TOP / "lab", self.folder / "lab", ignore=shutil.ignore_patterns("*.ini"))
        self.env["OXIBENCH_DATA"] = str(self.folder / "lab")
        shipped = [path for path in (TOP / "lab/devices").glob("*.ini") if "[stream]" in path.read_text("utf-8")]
        self.assertGreater(len(shipped), 10)
        for path in shipped:
            with self.subTest(path.stem):
                self.oxibench("simulate", "--device", path, "--script", "learn", "--out", "log.csv")
                self.oxibench("simulate", "--device", path, "--script", "learn", "--seed", 7, "--spo2", 91, "--out", "check.csv")
                self.learn("log.csv")
                expected = self.table("decode", "--device", path, "check.csv")
                truth = [{key: number(row[key]) for key in ("time_s", "pleth", "spo2", "hr")} for row in expected]
                self.assertEqual(faults(truth, self.table("decode", "--device", "./learned.ini", "check.csv")), "")

    def test_fields_are_named_with_their_evidence(self):
        said, profile = self.learn(self.record(seven_bit_frame))
        self.assertIn("The pulse is 'b0[5] b2[6-0]': it matches 7 of 7 readings", said)
        self.assertIn("no_patient = b0[3]\n", profile)
        self.assertIn("rate_hz = 50\n", profile)
        self.assertIn("# - The finger-out flag is 'b0[3]'", profile)

    def test_the_beats_place_the_high_bit_without_a_reading_above_127(self):
        log = self.record(seven_bit_frame, edit=lambda typed: typed[:6])
        self.assertIn("hr = b0[5] b2[6-0]\n", self.learn(log)[1])

    def test_a_limit_that_was_constant_is_not_taken_for_the_header(self):
        profile = self.learn(self.record(lambda moment: bytes([0xFA, 90]) + plain_frame(moment)[2:]))[1]
        self.assertIn("bytes = fa ??*4\n", profile)

    def test_padded_numbers_may_grow_into_their_blanks(self):
        def line(moment):
            spo2, hr = (0, 0) if moment.out else (min(moment.spo2, 99), moment.hr)
            return f"{int(moment.wave * 900):4},{spo2:3},{hr:3}\n".encode()

        self.learn(self.record(line))
        rows = self.table("decode", "--device", "./learned.ini", self.write("full.txt", "1023,100,101\n" * 3))
        self.assertEqual([rows[-1][key] for key in ("pleth", "spo2", "hr")], ["1023", "100", "101"])

    def test_a_weak_pulse_about_a_carry_is_given_all_its_bits(self):
        forms = {"b2": (128, 1, False), "b2 b3": (512, 2, False), "b2 b3, signed": (0, 2, True)}
        for field, (level, size, signed) in forms.items():
            def frame(moment):
                sample = (level + int(moment.wave * 40) - 16).to_bytes(size, "big", signed=signed)
                return b"\xa5\x5a" + sample + plain_frame(moment)[3:]

            with self.subTest(field):
                self.assertIn(f"pleth = {field}\n", self.learn(self.record(frame))[1])

    def learn_stuffed(self, wave_packet, slow_packets):
        """The profile of an HDLC device that sends its slow packets once a second."""
        def send(moment):
            tick, (wave, spo2, hr) = round(moment.time_s * 50), plain_frame(moment)[2:]
            packets = [wave_packet(tick, wave), *(slow_packets(tick // 50, spo2, hr) if tick % 50 == 0 else [])]
            escaped = (bytes(packet).replace(b"\x7d", b"\x7d\x5d").replace(b"\x7e", b"\x7d\x5e") for packet in packets)
            return b"".join(b"\x7e" + packet + b"\x7e" for packet in escaped)

        profile = self.learn(self.record(send))[1]
        self.assertIn("escapes = 7e as 7d 5e, 7d as 7d 5d\n", profile)
        return profile

    def test_two_types_of_one_length_that_take_turns(self):
        profile = self.learn_stuffed(
            lambda tick, wave: [0xF6, tick & 255, wave, 0],
            lambda second, spo2, hr: [[0x8C, second % 60, spo2], [0x12, hr ^ 0xFF, 0x40]],
        )
        self.assertIn("spo2 = b2, none 127\n", profile)
        self.assertIn("hr = b1, none 0, inverted\n", profile)

    def test_damaged_samples_do_not_hide_a_type_that_is_one_byte_longer(self):
        profile = self.learn_stuffed(
            lambda tick, wave: [0xDF, tick & 255, wave] + [0x55] * (tick % 1500 == 350),
            lambda second, spo2, hr: [[0x5B, 0x30, spo2, hr]],
        )
        self.assertIn("bytes = 5b ??*3\n", profile)

    def test_slots_numbered_in_the_header(self):
        def frame(moment):
            slot = round(moment.time_s * 50) % 4
            data = bytes([0xE0 | slot, plain_frame(moment)[2], [*plain_frame(moment)[3:], 90, 0][slot]])
            return data + bytes([sum(data) & 255])

        self.assertIn("slot = b0[1-0]\npleth = b1\n", self.learn(self.record(frame))[1])

    def test_start_and_keep_alive(self):
        sent = [(0.8, "tx", "c1 01"), (0.81, "tx", "c2"), *((time_s, "tx", "ee 00") for time_s in range(4, 124, 3))]
        profile = self.learn(self.record(more=sent))[1]
        self.assertIn("start = c1 01 c2\nkeep_alive = ee 00\nkeep_alive_s = 3\n", profile)

    def test_only_a_probe_that_is_answered_at_once_is_a_start_command(self):
        def probes(*times_s):
            return [row for i, time_s in enumerate(times_s) for row in [(time_s, "note", "probe"), (time_s + 0.001, "tx", f"7d 8{i}")]]

        said, profile = self.learn(self.record(more=probes(0.1, 0.9)))
        self.assertIn("\nstart = 7d 81\n", profile)
        self.assertIn("If the oximeter was switched on just then", said)
        silent = lambda moment: plain_frame(moment) if moment.time_s > 1.5 else b""
        self.assertNotIn("start =", self.learn(self.record(silent, more=probes(0.1, 0.9)))[1])

    def test_the_search_for_the_baud_rate_is_passed_over(self):
        heading, _, rest = self.record().read_text().partition("\n")
        noise = random.Random(1).randbytes(4000).hex(" ")
        log = self.write("log.csv", f"{heading}\n0,line,115200 8N1\n0,tx,7d 81\n0,rx,{noise}\n{rest}")
        self.assertIn("[port]\nline = 9600 8N1\n\n", self.learn(log)[1])

    def test_one_typo_is_tolerated_and_named(self):
        log = self.record(edit=lambda typed: [(typed[0][0], "display", "spo2=79 hr=17"), *typed[1:]])
        said, profile = self.learn(log)
        self.assertIn("is taken for a typo", said)
        self.assertIn("hr = b4, none 255\n", profile)


class Declining(LearnCase):
    def test_random_bytes(self):
        rng = random.Random(2)
        self.assert_declines(self.record(lambda moment: rng.randbytes(6)), "look like noise")

    def test_random_frames(self):
        rng = random.Random(3)
        self.assert_declines(self.record(lambda moment: b"\xaa\x55" + rng.randbytes(5)), "Nothing in the stream follows")

    def test_a_waveform_full_of_spikes(self):
        def frame(moment):
            is_foreign = round(moment.time_s * 50) % 211 == 0
            return b"\xa5\x5a\xff" + plain_frame(moment)[3:] if is_foreign else plain_frame(moment)

        self.assert_declines(self.record(frame), "other packets seem to be taken for samples")

    def test_a_satellite_receiver(self):
        def sentence(moment):
            second = int(moment.time_s)
            return f"$GPGGA,12,{second // 60},{second % 60},4807.{second * 3:03},N,98,08,{70 + second % 5}.4,M\r\n".encode()

        self.assert_declines(self.record(sentence, rate_hz=1), "Not decided")

    def test_a_pulse_meter_with_a_byte_that_looks_like_spo2(self):
        log = self.record(lambda moment: plain_frame(moment)[:3] + bytes([97]) + plain_frame(moment)[4:])
        self.assert_declines(log, "SpO2")

    def test_silence(self):
        self.assert_declines(self.record(until_s=0.5), "null-modem")

    def test_too_few_readings(self):
        self.assert_declines(self.record(edit=lambda typed: typed[:2]), "type six or more")

    def test_two_fields_that_part_between_the_readings(self):
        def frame(moment):
            return plain_frame(moment) + bytes([plain_frame(moment)[3] - 2 * (48 < moment.time_s < 60)])

        self.assert_declines(self.record(frame), "Record a longer breath-hold")

    def test_a_blank_display_that_the_stream_does_not_show(self):
        log = self.record(lambda moment: bytes([0xA5, 0x5A, int(moment.wave * 100) + 4 * (int(moment.time_s * 50) % 2), moment.spo2, moment.hr]))
        self.assert_declines(log, "nothing in the stream says so")

    def test_raw_bytes(self):
        self.assert_declines(self.write("raw.bin", b"\xa5\x5a\x01\x62\x48" * 500), "is not a wire log")


class Saving(LearnCase):
    def test_eloks_01_keeps_its_published_limits(self):
        log = self.record()
        self.oxibench("decode", "--device", "eloks-01", log, status=1)
        for _ in range(2):
            self.oxibench("learn", log, "--name", "eloks-01")
        saved = self.folder / "config/oxibench/devices/eloks-01.ini"
        shipped = (TOP / "lab/devices/eloks-01.ini").read_text(encoding="utf-8")
        self.assertIn(shipped[shipped.index("[limits]") :], saved.read_text(encoding="utf-8"))
        self.assertTrue(saved.with_suffix(".ini.old").exists())
        self.assertTrue(parse_csv(self.oxibench("decode", "--device", "eloks-01", log).stdout)[-1]["spo2"])

    def test_learning_again_keeps_the_commands_and_the_earlier_file(self):
        known = "[device]\ntitle = Mine\n[port]\nline = 4800 8N1\nstart = 47 4f\nstop = 53 54\n"
        self.write("config/oxibench/devices/learned.ini", known)
        self.write("learned.ini", "[device]\ntitle = Edited by hand\n")
        profile = self.learn(self.record(more=[(0.8, "tx", "c1 01")]))[1]
        self.assertIn("[port]\nline = 9600 8N1\nstart = c1 01\nstop = 53 54\n\n", profile)
        self.assertEqual((self.folder / "learned.ini.old").read_text(), "[device]\ntitle = Edited by hand\n")

    def test_the_profile_does_not_follow_the_language(self):
        log = self.record()
        self.assertEqual(self.learn(log, "--lang", "ru")[1], self.learn(log)[1])

    def test_wrong_usage(self):
        log = self.record(until_s=2)
        before = log.read_bytes()
        for words in ([log], ["--out", "x.ini"], [log, "--name", "../x"], [log, "--demo"], ["--demo", "--guess"]):
            self.oxibench("learn", *words, status=2)
        self.oxibench("learn", log, "--out", log, status=1)
        self.oxibench("simulate", "--duration", 1, "--out", "simulated.csv")
        self.assertIn("is the log itself", self.oxibench("learn", "simulated.csv", "--out", "simulated.csv", status=2).stderr)
        self.assertEqual(log.read_bytes(), before)
