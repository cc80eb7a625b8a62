"""Whatever befalls a recording, what the port has delivered is kept."""
import resource
import shutil
import signal
import time
from pathlib import Path

from fake_uart import FakeUart, logged_bytes
from harness import PATIENCE_S, Case, processor_s, read_so_far, wait_until
from terminal import ENTER, ESCAPE, Terminal

LINE, FRAME_BYTES, RATE_HZ = "19200 8N1", 5, 100
PROFILE = f"""
[device]
title = Counter
[port]
line = {LINE}
[stream]
rate_hz = {RATE_HZ}
[packet data]
bytes = ff 0xxxxxxx*4
pleth = b1[6-0] b2[6-0]
spo2 = b3
hr = b4
"""
CTRL_Q, CTRL_S, CTRL_U = "\x11", "\x13", "\x15"


class Recording(Case):
    """The device numbers its samples, so that one which is lost or doubled shows."""

    def setUp(self):
        super().setUp()
        self.uart, self.sent = FakeUart(self, LINE), 0
        self.source = ["--port", self.uart.path, "--device", self.write("counter.ini", PROFILE)]
        self.preload("mishap_shim", MISHAPS=str(self.folder))

    def record(self, out="s"):
        self.session = self.folder / out
        return self.start("record", *self.source, "--out", out)

    def dashboard(self, out="sessions"):
        terminal = Terminal(self, *self.source, "--record", "--out", out)
        terminal.wait_for("REC")
        (self.session,) = (self.folder / out).iterdir()
        return terminal

    def send(self, count=30, spo2=97):
        numbers = range(self.sent, self.sent + count)
        self.uart.send(b"".join(bytes([0xFF, n >> 7, n & 0x7F, spo2, 60]) for n in numbers))
        self.sent += count

    def show(self, terminal, spo2, beside=""):
        """Keeps sending, since a silence soon replaces the digits, the header and the status line."""

        def shown(screen):
            self.send(2, spo2)
            return f"SpO2 {spo2}" in screen and beside in screen

        terminal.wait_until(shown, f"an SpO2 of {spo2} and {beside!r}")

    def rows(self, name):
        return read_so_far(self.session / f"{name}.csv")

    def gaps(self, text):
        return [float(row["time_s"]) for row in self.rows("events") if (row["kind"], row["text"]) == ("gap", text)]

    def wait_until_written(self):
        log = self.session / "wire.csv"
        wait_until(lambda: len(logged_bytes(log)) == self.sent * FRAME_BYTES, "all that was sent in the wire log")

    def wait_for_seconds(self, count):
        wanted = len(self.rows("trend")) + count
        wait_until(lambda: len(self.rows("trend")) >= wanted, f"{count} more rows of the trend")

    def assert_whole_rows(self):
        for file in self.session.iterdir():
            self.assertIn(file.read_bytes()[-1:], (b"\n", b""), file.name)

    def assert_complete(self):
        self.assert_whole_rows()
        self.assertEqual([int(row["pleth"]) for row in self.rows("pleth")], list(range(self.sent)))
        self.assertEqual(len(logged_bytes(self.session / "wire.csv")), self.sent * FRAME_BYTES)
        self.assertIn("duration", [row["quantity"] for row in self.rows("results")])


class Endings(Recording):
    def test_after_a_kill_the_session_opens_even_with_torn_lines(self):
        process = self.record()
        wait_until(lambda: self.send(2) or "97" in [row["spo2"] for row in self.rows("trend")], "a reading in the trend")
        wait_until(lambda: len(self.rows("pleth")) == self.sent, "every sample on the disk, unprompted")
        process.kill()
        process.wait()
        trend = self.table("analyze", self.session, "--table", "trend")
        self.assertIn("97", [row["spo2"] for row in trend])
        for name, torn in {"trend": "9,9", "pleth": "9.0", "events": '9,mark,"to', "wire": "9,rx,f", "session": "subj"}.items():
            with open(self.session / f"{name}.csv", "a") as file:
                file.write(torn)
        self.assertEqual(self.table("analyze", self.session, "--table", "trend"), trend)
        self.assertEqual(len(self.table("decode", "--device", "./counter.ini", self.session)), self.sent)
        self.oxibench("report", self.session, "--out", "report.html")

    def test_signals_finish_the_files(self):
        for number in signal.SIGTERM, signal.SIGHUP, signal.SIGINT:
            with self.subTest(number.name):
                self.sent, process = 0, self.record(number.name)
                self.send()
                self.wait_until_written()
                process.send_signal(number)
                self.finish(process)
                self.assert_complete()

    def test_signals_finish_the_dashboards_files(self):
        for number in signal.SIGTERM, signal.SIGHUP:
            with self.subTest(number.name):
                self.sent, terminal = 0, self.dashboard(number.name)
                self.show(terminal, 96)
                self.wait_until_written()
                terminal.process.send_signal(number)
                terminal.finish()
                self.assert_complete()

    def test_a_closed_terminal_finishes_the_files(self):
        terminal = self.dashboard()
        self.show(terminal, 96)
        self.wait_until_written()
        terminal.close()
        terminal.finish()
        self.assert_complete()


class Pauses(Recording):
    def start_streaming(self, *options):
        self.session = self.folder / "s"
        process = self.start("record", *self.source, "--out", "s", *options)
        self.keep_sending(lambda: len(self.rows("trend")) >= 2)
        return process

    def keep_sending(self, is_enough):
        wait_until(lambda: self.send(2) or is_enough(), "the recording to go on")

    def finish_after_pause(self, process):
        resumed_s = wait_until(lambda: self.gaps("resumed"), "the end of the pause")[-1]
        self.keep_sending(lambda: any(float(row["time_s"]) > resumed_s and row["spo2"] for row in self.rows("trend")))
        self.wait_until_written()
        process.terminate()
        self.finish(process)
        return self.gaps("paused")[-1], resumed_s

    def test_bytes_from_a_pause_are_kept_but_give_no_readings(self):
        process = self.start_streaming()
        self.wait_until_written()
        process.send_signal(signal.SIGSTOP)
        wait_until(lambda: ") T " in Path(f"/proc/{process.pid}/stat").read_text(), "the program to stop")
        stopped_at, first_late = time.monotonic(), self.sent
        self.send(1000, spo2=80)
        late = set(range(first_late, self.sent))
        time.sleep(3)
        process.send_signal(signal.SIGCONT)
        least_s = time.monotonic() - stopped_at
        paused_s, resumed_s = self.finish_after_pause(process)

        self.assertGreater(resumed_s - paused_s, least_s - 0.1)
        self.assertEqual({row["status"] for row in self.rows("trend") if paused_s < float(row["time_s"]) < resumed_s}, {"no-data"})
        self.assertNotIn("80", [row["spo2"] for row in self.rows("trend")])
        self.assertNotIn("spo2-low", [row["text"] for row in self.rows("events")])
        wave = [(float(row["time_s"]), int(row["pleth"])) for row in self.rows("pleth")]
        self.assertEqual([sample for sample in wave if sample[1] in late or paused_s + 0.5 < sample[0] < resumed_s], [])
        decoded = self.table("decode", "--device", "./counter.ini", self.session)
        self.assertEqual([(float(row["time_s"]), int(row["pleth"])) for row in decoded], wave)

    def sleep_for(self, seconds):
        self.write("slept.new", str(seconds)).rename(self.folder / "slept")

    def test_a_sleep_is_a_gap_of_its_length_and_stops_a_test(self):
        process = self.start_streaming("--exercise", "squats")
        self.keep_sending(lambda: "rest" in [row["text"] for row in self.rows("events")])
        self.sleep_for(3600)
        self.finish(process)
        (paused_s,), (resumed_s,) = self.gaps("paused")[-1:], self.gaps("resumed")[-1:]
        self.assertTrue(3600 <= resumed_s - paused_s < 3600 + PATIENCE_S)
        tests = [(row["text"], float(row["time_s"]) <= paused_s) for row in self.rows("events") if row["kind"] in ("phase", "end")]
        self.assertEqual(tests, [("rest", True), ("stopped", True)])
        self.assertGreater(len(self.rows("trend")), 3600)

    def test_a_sleep_past_the_longest_session_ends_it_and_it_still_opens(self):
        process = self.start_streaming()
        self.sleep_for(9 * 86400)
        self.finish(process)
        self.assertIn("spo2_mean", [row["quantity"] for row in self.table("analyze", self.session, "--table", "results")])


class Cable(Recording):
    def test_a_pulled_cable_leaves_an_idle_gap_and_the_session_resumes_under_a_new_name(self):
        terminal = self.dashboard()
        self.show(terminal, 96)
        self.wait_until_written()
        self.uart.unplug()
        terminal.wait_for("The port is gone")
        terminal.wait_for("SpO2 --")
        busy_s, unplugged_s = processor_s(terminal.process.pid), wait_until(lambda: self.gaps("unplugged"), "the gap")[0]
        wait_until(lambda: any(float(row["time_s"]) > unplugged_s + 3 for row in self.rows("trend")), "rows in the gap")
        self.assertLess(processor_s(terminal.process.pid) - busy_s, 0.5, "it spins")
        self.uart.plug(1)
        self.show(terminal, 98, beside="/dev/ttyFAKE1")
        self.wait_until_written()
        terminal.press("q")
        terminal.finish()

        self.assert_complete()
        resumed_s = min(time_s for time_s in self.gaps("resumed") if time_s > unplugged_s)
        for name, empty in ("trend", [("", "", "no-data")]), ("pleth", []):
            inside = [row for row in self.rows(name) if unplugged_s + 1 < float(row["time_s"]) < resumed_s]
            self.assertEqual(list({(row.get("spo2"), row.get("hr"), row.get("status")) for row in inside}), empty)


class Disk(Recording):
    def go_on_elsewhere(self, terminal):
        terminal.wait_until(lambda screen: self.send(1) or "Cannot write" in screen, "the offer of a folder")
        terminal.wait_for("CANNOT WRITE")
        self.send()
        terminal.press(CTRL_U, "spare", ENTER)
        terminal.wait_for_absence("CANNOT WRITE")
        self.show(terminal, 99, beside="Recording to spare/")
        (self.session,) = (self.folder / "spare").iterdir()
        log = self.session / "wire.csv"
        last = bytes([(self.sent - 1) >> 7, (self.sent - 1) & 0x7F, 99, 60])
        wait_until(lambda: logged_bytes(log).endswith(last), "the last frame in the new folder")
        terminal.press("q")
        terminal.finish()

    def test_a_full_disk_raises_an_alarm_and_the_whole_session_moves(self):
        terminal = self.dashboard("full")
        self.send()
        self.wait_until_written()
        first, written = self.session, (self.session / "wire.csv").read_bytes()
        self.write("disk-full", "")
        self.go_on_elsewhere(terminal)
        self.assert_complete()
        self.assertIn(("alarm", "disk"), [(row["kind"], row["text"]) for row in self.rows("events")])
        self.session = first
        self.assert_whole_rows()
        self.assertTrue((first / "wire.csv").read_bytes().startswith(written))

    def test_quitting_on_a_full_disk_offers_to_save_the_rest(self):
        terminal = self.dashboard("full")
        self.send()
        self.wait_until_written()
        self.write("disk-full", "")
        terminal.wait_until(lambda screen: self.send(1) or "Cannot write" in screen, "the offer of a folder")
        terminal.press(ESCAPE)
        terminal.wait_for_absence("Cannot write")
        self.show(terminal, 99)
        terminal.press("q")
        terminal.wait_for("only in memory")
        terminal.press(CTRL_U, "spare", ENTER)
        terminal.finish()
        (self.session,) = (self.folder / "spare").iterdir()
        self.assertIn(bytes([99, 60]), logged_bytes(self.session / "wire.csv"))

    def test_a_removed_folder_is_noticed(self):
        terminal = self.dashboard("stick")
        self.send()
        self.wait_until_written()
        shutil.rmtree(self.folder / "stick")
        self.go_on_elsewhere(terminal)
        self.assert_complete()

    def test_without_a_screen_a_full_disk_is_a_fault_and_the_files_stay_whole(self):
        limit = 50000
        process = self.start("record", "--demo", "--speed", "max", "--out", "s",
                             preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
        self.assertIn("another folder", self.finish(process, status=1).stderr)
        self.session = self.folder / "s"
        self.assert_whole_rows()
        self.assertGreater((self.session / "pleth.csv").stat().st_size, limit - 100)
        self.assertTrue(self.table("analyze", "s", "--table", "beats"))

    def test_a_sync_that_hangs_stalls_neither_the_port_nor_the_writing(self):
        process = self.record()
        self.send()
        self.wait_until_written()
        hang = self.write("sync-hangs", "")
        wait_until((self.folder / "sync-began").exists, "a sync")
        self.send(8000)
        self.wait_until_written()
        hang.unlink()
        process.terminate()
        self.finish(process)
        self.assert_complete()


class Stalls(Recording):
    def assert_records_while_stalled(self):
        self.send(8000)  # far more than the port's own buffer holds
        self.wait_for_seconds(1)
        self.send(8000)
        self.wait_until_written()

    def test_ctrl_s_loses_no_sample(self):
        terminal = self.dashboard()
        terminal.press(CTRL_S)
        self.assert_records_while_stalled()
        terminal.press(CTRL_Q, "2")
        terminal.wait_for_absence("Pleth")
        terminal.press("q")
        terminal.finish()
        self.assert_complete()

    def test_a_link_that_takes_no_more_loses_no_sample_and_a_signal_still_finishes_the_files(self):
        terminal = self.dashboard()
        terminal.stall()
        terminal.fill()
        self.assert_records_while_stalled()
        terminal.process.terminate()
        wait_until(lambda: self.rows("results"), "the results")
        terminal.resume()
        terminal.finish()
        self.assert_complete()

    def test_setting_the_wall_clock_back_does_not_bend_the_time_axis(self):
        process = self.record()
        self.send()
        self.wait_until_written()
        self.write("clock-back", "")
        self.wait_for_seconds(2)
        self.send()
        self.wait_until_written()
        process.terminate()
        self.finish(process)
        self.assert_complete()
        seconds = [int(row["time_s"]) for row in self.rows("trend")]
        self.assertEqual(seconds, list(range(seconds[0], seconds[-1] + 1)))
        for name in "pleth", "wire":
            times = [float(row["time_s"]) for row in self.rows(name)]
            self.assertEqual(times, sorted(times))
            self.assertTrue(0 <= times[0] < times[-1] <= seconds[-1] + 1)
