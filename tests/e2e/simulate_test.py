"""`simulate`, read back through the decoder."""
import os
import select
import signal
import statistics

from fake_uart import logged_bytes, logged_chunks
from harness import PATIENCE_S, TOP, Case, read_csv, wait_until

DEVICES = sorted(path.stem for path in (TOP / "lab/devices").glob("*.ini") if path.stem != "eloks-01")


def column(rows, name):
    return [float(row[name]) for row in rows if row[name]]


class ToFile(Case):
    def simulate(self, *options, out="log.csv"):
        self.oxibench("simulate", *options, "--out", out)
        return self.folder / out

    def test_it_replaces_its_own_logs_and_never_a_real_one(self):
        for device in "bci", "oxibench-sim", "bci":
            self.simulate("--device", device, "--duration", 1)
        real = "time_s,kind,data\n0,rx,c3 3c 01\n"
        self.write("real.csv", real)
        self.assertIn("never overwritten", self.oxibench("simulate", "--out", "real.csv", status=1).stderr)
        self.assertEqual((self.folder / "real.csv").read_text(), real)

    def test_every_format_carries_what_was_asked_for(self):
        self.assertGreaterEqual(len(DEVICES), 12)
        for device in DEVICES:
            with self.subTest(device):
                log = self.simulate("--device", device, "--spo2", 91, "--hr", 140, "--duration", 20)
                rows = self.table("decode", "--device", device, log)
                self.assertAlmostEqual(column(rows, "time_s")[-1], 20, delta=2.1)
                if not column(rows, "red") or column(rows, "spo2"):
                    self.assertEqual(set(column(rows, "spo2")), {91})
                    self.assertAlmostEqual(statistics.mean(column(rows, "hr")), 140, delta=5)
                for wave in filter(None, (column(rows, name) for name in ("pleth", "red", "ir"))):
                    self.assertGreater(len(set(wave)), 25, "the wave is flat or clipped")

    def test_a_seed_repeats_and_raw_bytes_are_the_logs(self):
        first, again = (self.simulate("--seed", 5, "--duration", 5, out=name) for name in "ab")
        self.assertEqual(first.read_text(), again.read_text())
        self.assertNotEqual(logged_bytes(self.simulate("--seed", 6, "--duration", 5)), logged_bytes(first))
        self.assertEqual(self.simulate("--seed", 5, "--duration", 5, "--raw").read_bytes(), logged_bytes(first))

    def test_a_duration_holds_exactly_its_samples(self):
        for device, count in {"oxibench-sim": 500, "nonin-7": 375, "nonin-8": 5}.items():
            log = self.simulate("--device", device, "--duration", 5)
            self.assertEqual(len(self.table("decode", "--device", device, log)), count)

    def test_the_learning_script_moves_everything_and_is_typed_late(self):
        log = self.simulate("--device", "contec-v7")
        rows = self.table("decode", "--device", "contec-v7", log)
        self.assertLessEqual(min(column(rows, "spo2")), 94)
        self.assertGreater(max(column(rows, "hr")), 127)
        typed = [row for row in read_csv(log) if row["kind"] == "display"]
        self.assertIn("none", [row["data"] for row in typed])
        for reading in typed:
            shown = {f"spo2={row['spo2']} hr={row['hr']}" if row["hr"] else "none"
                     for row in rows if 0.4 < float(reading["time_s"]) - float(row["time_s"]) < 3}
            self.assertIn(reading["data"], shown)

    def test_the_log_has_the_line_and_what_a_host_would_send(self):
        log = self.simulate("--device", "contec-v7", "--duration", 12)
        self.assertEqual(log.read_text().splitlines()[:2], ["time_s,kind,data", "0.000,line,115200 8N1"])
        start, *keep_alives = logged_chunks(log, "tx")
        self.assertIn(bytes.fromhex("7d 81 a1"), start[1])
        self.assertEqual({data[:3].hex() for _, data in keep_alives}, {"7d81af"})

    def test_a_log_in_a_real_format_stays_marked_as_simulated(self):
        log = self.simulate("--device", "contec-v7", "--duration", 12)
        self.oxibench("record", "--replay", log, "--speed", "max", "--out", "s")
        self.assertIn("simulated,yes", (self.folder / "s/session.csv").read_text())
        self.oxibench("report", log, "--out", "report.html")
        self.assertIn("Simulated data", (self.folder / "report.html").read_text())

    def test_no_format_is_invented_for_the_eloks(self):
        self.assertIn("oxibench learn", self.oxibench("simulate", "--device", "eloks-01", "--out", "x", status=1).stderr)
        self.assertEqual(os.listdir(self.folder), [])

    def test_it_needs_one_place_to_play(self):
        self.oxibench("simulate", status=2)
        self.oxibench("simulate", "--pty", "--out", "x", status=2)


class OnPty(Case):
    def test_a_plain_reader_gets_frames_without_a_start_command(self):
        process = self.start("simulate", "--device", "contec-v7", "--spo2", 88, "--pty")
        port = os.open(process.stdout.readline().strip(), os.O_RDONLY | os.O_NOCTTY)
        self.addCleanup(os.close, port)
        heard = b""
        while len(heard) < 270 and select.select([port], [], [], PATIENCE_S)[0]:
            heard += os.read(port, 4096)
        process.send_signal(signal.SIGINT)
        self.assertIn("simulated", self.finish(process).stderr)
        rows = self.table("decode", "--device", "contec-v7", self.write("heard.bin", heard))
        self.assertEqual(column(rows, "spo2")[-25:], [88] * 25)

    def test_the_bench_finds_it_and_marks_the_session_as_simulated(self):
        port = self.start("simulate", "--device", "contec-v7", "--spo2", 95, "--pty").stdout.readline().strip()
        recording = self.start("record", "--port", port, "--out", "s")
        trend = self.folder / "s/trend.csv"
        wait_until(lambda: trend.exists() and ",95," in trend.read_text(), "a reading")
        recording.terminate()
        self.finish(recording)
        self.assertIn({"key": "simulated", "value": "yes"}, read_csv(self.folder / "s/session.csv"))
        self.assertIn("note,simulated", (self.folder / "s/wire.csv").read_text())

    def test_it_ends_after_its_duration(self):
        self.assertRegex(self.oxibench("simulate", "--pty", "--duration", 0.1).stdout, r"^/dev/pts/\d+\n$")


class Signals(Case):
    def trend(self, name, *options):
        """The bench's reading of a named signal, once it has settled; `spo2` and `hr` are the truth."""
        self.oxibench("simulate", "--signal", name, "--out", "signal.csv")
        return self.table("analyze", "signal.csv", "--table", "trend", *options)[12:]

    def assert_right(self, rows, channel, within, share=1):
        errors = [abs(float(row["bench_" + channel]) - float(row[channel])) for row in rows if row["bench_" + channel]]
        self.assertGreaterEqual(len(errors), share * len(rows))
        self.assertLess(statistics.mean(errors), within)

    def qualities(self, rows):
        return [row["quality"] for row in rows]

    def test_clean_signals_are_read_right_and_called_good(self):
        for name in "rest", "desaturation", "slow-pulse", "fast-pulse", "weak-perfusion", "second-wave", "hum", "high-pass":
            with self.subTest(name):
                rows = self.trend(name)
                self.assert_right(rows, "hr", 2)
                self.assert_right(rows, "spo2", 2 if name == "desaturation" else 0.5)
                self.assertEqual(set(self.qualities(rows)), {"good"})

    def test_the_pulse_is_kept_through_noise_and_motion(self):
        for name in "noise", "motion":
            with self.subTest(name):
                rows = self.trend(name)
                self.assert_right(rows, "hr", 3, share=0.8)
                self.assertIn("motion", self.qualities(rows))

    def test_an_irregular_rhythm_is_named_and_has_no_variability(self):
        rows = self.trend("irregular")
        self.assertGreater(self.qualities(rows).count("irregular"), 0.8 * len(rows))
        self.assert_right(rows, "hr", 7, share=0.9)
        results = self.table("analyze", "signal.csv", "--table", "results")
        self.assertFalse([row for row in results if "sdnn" in row["quantity"] and row["value"][:1].isdigit()])

    def test_a_step_of_light_soon_passes_and_a_lamp_does_not(self):
        self.assertLess(self.qualities(self.trend("light-step")).count("ambient-light"), 12)
        self.assertGreater(self.qualities(self.trend("ambient-light")).count("ambient-light"), 50)

    def test_exchanged_lights_give_no_spo2_until_they_are_swapped(self):
        rows = self.trend("swapped")
        self.assertEqual((set(self.qualities(rows)), column(rows, "bench_spo2")), ({"swapped"}, []))
        self.assertIn("--swap-lights", self.oxibench("analyze", "signal.csv").stderr)
        self.assert_right(self.trend("swapped", "--swap-lights"), "spo2", 0.5)

    def test_light_cut_to_16_bits_gives_a_pulse_and_a_warning(self):
        rows = self.trend("16-bit")
        self.assertEqual((set(self.qualities(rows)), column(rows, "bench_spo2")), ({"16-bit"}, []))
        self.assert_right(rows, "hr", 2)
        self.assertIn("cut to 16 bits", self.oxibench("analyze", "signal.csv").stderr)

    def sketch(self, dimming=1):
        """What a sketch prints at 25 Hz: sound light, and junk of its own."""
        self.oxibench("simulate", "--signal", "rest", "--duration", 30, "--out", "signal.csv")
        self.write("sketch.txt", "".join(
            f"red={int(row['red']) // dimming}, ir={int(row['ir']) // dimming}, HR=187, HRvalid=1, SPO2=14, SPO2Valid=1\r\n"
            for row in read_csv(self.folder / "signal.csv")[::4]))
        return "analyze", "sketch.txt", "--device", "max3010x"

    def test_a_sketchs_own_figures_never_pass_for_computed(self):
        rows = self.table(*self.sketch(), "--table", "trend")
        self.assertGreater(min(column(rows, "spo2")), 97)
        self.assertLess(max(column(rows, "hr")), 80)

    def test_a_sketch_whose_light_fits_16_bits_gets_a_warning(self):
        self.assertNotIn("16 bits", self.oxibench(*self.sketch()).stderr)
        self.assertIn("16 bits", self.oxibench(*self.sketch(dimming=3)).stderr)

    def test_a_signal_replaces_its_like_and_never_a_users_table(self):
        for name in "rest", "hum":
            self.oxibench("simulate", "--signal", name, "--duration", 1, "--out", "signal.csv")
        self.write("mine.csv", "time_s,red,ir,spo2,hr\n0.00,1,2,98,70\n")
        self.assertIn("never overwritten", self.oxibench("simulate", "--signal", "rest", "--out", "mine.csv", status=1).stderr)

    def test_a_wrong_name_lists_the_signals_and_other_settings_are_refused(self):
        self.assertIn("second-wave", self.oxibench("simulate", "--signal", "x", "--out", "x.csv", status=2).stderr)
        self.assertIn("--hr", self.oxibench("simulate", "--signal", "rest", "--hr", 60, "--out", "x.csv", status=2).stderr)


class Samples(Case):
    def test_the_sessions_say_that_they_are_simulated_and_make_a_report(self):
        sessions = sorted(path.parent for path in (TOP / "samples").glob("*/session.csv"))
        self.assertGreaterEqual(len(sessions), 3)
        for session in sessions:
            self.assertIn({"key": "simulated", "value": "yes"}, read_csv(session / "session.csv"))
        self.oxibench("report", *sessions, "--out", "class.html")
        self.assertIn("SIM3", (self.folder / "class.html").read_text())

    def test_the_log_can_be_learned_from(self):
        log = TOP / "samples/simulated-learning.csv"
        self.oxibench("learn", log, "--out", "learned.ini")
        readings = [set(column(self.table("decode", "--device", device, log), "hr")) for device in ("./learned.ini", "pc60fw")]
        self.assertEqual(*readings)
