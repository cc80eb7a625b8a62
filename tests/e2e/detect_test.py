"""`detect` in files, and on a port through libserialport."""
import random

from fake_uart import FakeUart, as_received, logged_bytes
from harness import SHARED, Case, needs_shared, parse_csv, read_so_far, wait_until

V7_START = bytes.fromhex("7d 81 a1")


class Detecting(Case):
    def best(self, *arguments):
        first = self.table("detect", *arguments)[0]
        return first["device"], first["line"]

    def simulate(self, device, *options):
        self.oxibench("simulate", "--device", device, "--duration", 20, "--out", device, *options)
        return self.folder / device


class InFiles(Detecting):
    def test_every_simulated_device_with_times_and_without(self):
        for device in self.table("devices"):
            for options in ([], ["--raw"]) if device["line"] else []:
                rows = self.table("detect", self.simulate(device["device"], *options))
                self.assertEqual((rows[0]["device"], rows[0]["line"]), (device["device"], device["line"]))
                self.assertGreater(float(rows[0]["confidence"]), 0.7)

    @needs_shared
    def test_real_captures(self):
        for folder, device in ("contec-v7", "contec-v7"), ("pc60fw", "pc60fw"), ("masimo", "masimo-ascii"), ("nellcor", "nellcor-ascii"):
            for path in (SHARED / "captures" / folder).iterdir():
                self.assertEqual(self.best(path)[0], device, path)

    @needs_shared
    def test_other_devices_and_other_files_are_unknown(self):
        for name, line in ("a", "9600 8N1"), ("b", "4800 8N1"), ("c", "38400 8N1"), ("d", "9600 8E1"):
            self.assertEqual(self.best(SHARED / "unknown-devices" / name / "learn.csv"), ("unknown", line))
        for folder in "contec-hid", "contec-export", "medlab", "o2ring":
            for path in (SHARED / "captures" / folder).iterdir():
                self.assertEqual(self.best(path), ("unknown", ""), path)

    def test_noise_has_neither_device_nor_line(self):
        log = self.write("noise.csv", f"time_s,kind,data\n0,line,9600 8N1\n1,rx,{random.Random(1).randbytes(4000).hex()}\n")
        self.assertEqual(self.table("detect", log), [{"device": "unknown", "line": "", "confidence": "0.00"}])

    def test_a_log_taken_too_fast_gives_the_right_rate_away(self):
        garbled = as_received(logged_bytes(self.simulate("nonin-2"))[:2000], "9600 8N1", "38400 8N1")
        log = self.write("fast.csv", f"time_s,kind,data\n0,line,38400 8N1\n1,rx,{garbled.hex()}\n")
        self.assertEqual(self.best(log), ("unknown", "9600 8N1"))

    def test_a_log_names_a_rare_rate_or_says_that_it_cannot_tell(self):
        for line, found, doubt in ("62500 8N1", "62500 8N1", False), ("250000 8N1", "115200 8N1", True):
            garbled = as_received(logged_bytes(self.simulate("nonin-2"))[:2000], line, "115200 8N1")
            done = self.oxibench("detect", self.write("log.csv", f"time_s,kind,data\n0,line,115200 8N1\n1,rx,{garbled.hex()}\n"))
            self.assertEqual((parse_csv(done.stdout)[0]["line"], "cannot be told" in done.stderr), (found, doubt))

    def test_a_log_taken_with_the_wrong_parity_gives_the_right_one_away(self):
        places = " ".join(map(str, range(1, 41)))
        log = self.write("log.csv", f"time_s,kind,data\n0,line,9600 8E1\n1,note,parity errors at {places}\n1,rx,{'55 07 61 48 ' * 10}\n")
        done = self.oxibench("detect", log)
        self.assertIn("unknown,9600 8O1", done.stdout)
        self.assertIn("failed the parity check: 40.", done.stderr)

    def test_two_devices_that_fit_alike_are_not_guessed_between(self):
        raw = self.write("flat.bin", bytes.fromhex("85 30 06 48 61") * 300)
        self.assertEqual([row["device"] for row in self.table("detect", raw)], ["unknown", "bci", "contec-legacy"])
        self.assertIn("fit both bci and contec-legacy", self.oxibench("decode", raw, status=1).stderr)

    def test_usage(self):
        self.oxibench("detect", status=2)
        self.oxibench("detect", "log.csv", "--port", "/dev/null", status=2)
        self.assertIn("no bytes", self.oxibench("detect", self.write("empty", ""), status=1).stderr)


class OnAPort(Detecting):
    def test_a_streaming_device_is_found_and_hears_nothing(self):
        log = self.simulate("contec-legacy")
        uart = FakeUart(self, "19200 8O1")
        uart.stream(logged_bytes(log), bytes_per_s=300)
        self.assertEqual(self.best("--port", uart.path), ("contec-legacy", "19200 8O1"))
        self.assertEqual(uart.heard(), b"")

    def test_a_device_that_waits_gets_a_start_command_and_no_other(self):
        log = self.simulate("contec-v7")
        uart = FakeUart(self, "115200 8N1")
        uart.stream(logged_bytes(log), bytes_per_s=540, after=V7_START)
        self.assertEqual(self.best("--port", uart.path), ("contec-v7", "115200 8N1"))
        self.assertEqual(uart.heard()[2::9], bytes.fromhex("a7 a2 a1"))

    def test_an_unknown_device_has_its_baud_rate_found(self):
        uart = FakeUart(self, "2400 8N1")
        uart.stream(b"".join(bytes([0x55, wave, 97, 72]) for wave in range(200)), bytes_per_s=160)
        self.assertEqual(self.best("--port", uart.path), ("unknown", "2400 8N1"))
        self.assertEqual(uart.heard(), b"")

    def test_parity_is_found_on_a_16550(self):
        known = logged_bytes(self.simulate("contec-v7")), 540, "contec-v7"
        unknown = b"".join(bytes([0x55, wave, 97, 72]) for wave in range(200)), 400, "unknown"
        for number, ((data, rate, device), line) in enumerate([(known, "19200 8E1"), (unknown, "9600 8O1")]):
            uart = FakeUart(self, line, number, is_16550=True)
            uart.stream(data, bytes_per_s=rate)
            self.assertEqual(self.best("--port", uart.path), (device, line))
            self.assertEqual(uart.heard(), b"")
            uart.stop()

    def test_the_log_of_a_search_names_the_parity_that_was_found(self):
        uart = FakeUart(self, "9600 8E1", is_16550=True)
        uart.stream(b"".join(bytes([0x55, wave, 97, 72]) for wave in range(200)), bytes_per_s=400)
        self.start("capture", "--port", uart.path, "--out", "log.csv")
        wait_until(lambda: len(logged_bytes(self.folder / "log.csv")) > 4000, "ten seconds of bytes")
        self.assertEqual(self.best("log.csv"), ("unknown", "9600 8E1"))

    def test_odd_lines_are_set_and_found(self):
        for number, line in enumerate(["62500 8N1", "9600 8S1"]):
            uart = FakeUart(self, line, number)
            uart.stream(b"".join(bytes([0x55, wave, 97, 72]) for wave in range(200)), bytes_per_s=400)
            self.assertEqual(self.best("--port", uart.path), ("unknown", line))
            uart.stop()

    def test_a_rate_that_the_port_lacks_is_named_and_not_pretended(self):
        uart = FakeUart(self, "62500 8N1")
        uart.set_fault("plain")
        uart.stream(b"".join(bytes([0x55, wave, 97, 72]) for wave in range(200)), bytes_per_s=400)
        self.assertIn("cannot be set to 62500 8N1", self.oxibench("detect", "--port", uart.path, status=1).stderr)

    def test_dtr_and_rts_that_woke_a_device_are_logged_and_kept(self):
        uart = FakeUart(self, "9600 8N1", needs_modem=(True, False))
        uart.stream(logged_bytes(self.simulate("nonin-2")), bytes_per_s=375)
        self.start("record", "--port", uart.path, "--out", "session")
        wait_until(lambda: sum(bool(row["spo2"]) for row in read_so_far(self.folder / "session/trend.csv")) > 3, "readings")
        self.assertEqual(uart.host_modem(), (True, False))
        notes = [row["data"] for row in read_so_far(self.folder / "session/wire.csv") if row["data"].startswith("dtr")]
        self.assertEqual(notes, ["dtr=yes rts=no"])

    def test_silence_gets_advice(self):
        uart = FakeUart(self, "9600 8N1")
        done = self.oxibench("detect", "--port", uart.path, "--line", 9600, "--listen", status=1)
        self.assertIn("null-modem", done.stderr)
        self.assertEqual(uart.heard(), b"")

    def test_a_pipe_that_ends(self):
        done = self.oxibench("detect", "--port", "-", typed="SPO2= 97 HR= 72\r\n" * 3)
        self.assertEqual(parse_csv(done.stdout)[0]["device"], "nonin-ascii")
