"""`capture`, alone and as a relay."""
import signal

from fake_uart import FakeUart, logged_bytes
from harness import Case, read_csv, wait_until

EVERY_BYTE = bytes(range(256))


class Capture(Case):
    def setUp(self):
        super().setUp()
        self.log = self.folder / "log.csv"

    def wait_for_row(self, text):
        wait_until(lambda: self.log.exists() and text in self.log.read_text(), text)

    def stop(self, process):
        process.send_signal(signal.SIGINT)
        return self.finish(process)

    def test_every_byte_and_the_typed_readings_are_logged_and_nothing_is_sent(self):
        uart = FakeUart(self, "19200 8O1")
        process = self.start("capture", "--port", uart.path, "--line", "19200 8O1", "--out", self.log)
        self.wait_for_row("line")
        uart.send(EVERY_BYTE)
        self.wait_for_row("ff\n")
        process.stdin.write("97,71\nrubbish\n-\n")
        process.stdin.flush()
        self.wait_for_row("none")
        self.assertIn("such as 97 71", self.stop(process).stderr)
        self.assertEqual(logged_bytes(self.log), EVERY_BYTE)
        others = [(row["kind"], row["data"]) for row in read_csv(self.log) if row["kind"] != "rx"]
        self.assertEqual(others, [("line", "19200 8O1"), ("display", "spo2=97 hr=71"), ("display", "none")])
        self.assertEqual(uart.heard(), b"")

    def test_a_relay_forwards_and_logs_both_ways(self):
        device, program = FakeUart(self, "4800 8N1"), FakeUart(self, "4800 8N1", number=1)
        process = self.start("capture", "--port", device.path, "--relay", program.path, "--line", 4800, "--out", self.log)
        self.wait_for_row("line")
        program.send(b"\x02GO\x11\x13\r\n")
        wait_until(lambda: device.heard() == b"\x02GO\x11\x13\r\n", "the start command")
        device.send(EVERY_BYTE)
        wait_until(lambda: program.heard() == EVERY_BYTE, "the device's answer")
        self.assertIn("Program: 7 [47 4f 11 13 0d 0a]", self.stop(process).stderr)
        self.assertEqual((logged_bytes(self.log, "tx"), logged_bytes(self.log)), (device.heard(), EVERY_BYTE))

    def test_without_a_line_it_listens_for_one(self):
        uart = FakeUart(self, "38400 8N1")
        uart.stream(b"O2 97 P 72\r\n", bytes_per_s=600)
        process = self.start("capture", "--port", uart.path, "--out", self.log)
        self.wait_for_row("line,38400 8N1")
        self.wait_for_row(b"O2 97".hex(" "))
        self.stop(process)
        self.assertEqual(self.table("detect", self.log)[0]["line"], "38400 8N1")

    def test_a_named_device_is_started(self):
        uart = FakeUart(self, "115200 8N1")
        uart.stream(bytes.fromhex("01 e0 85 b3 96 c1 e1 ff ff"), bytes_per_s=540, after=bytes.fromhex("7d 81 a1"))
        process = self.start("capture", "--port", uart.path, "--device", "contec-v7", "--out", self.log)
        wait_until(lambda: self.log.exists() and self.log.read_text().count(",rx,") > 10, "frames")
        self.stop(process)
        self.assertEqual(self.table("decode", self.log)[0]["hr"], "65")
        self.assertEqual(logged_bytes(self.log, "tx")[:27], uart.heard()[:27])

    def test_faults(self):
        uart = FakeUart(self, "9600 8N1")
        options = "--line", 9600, "--duration", 0.2, "--out"
        self.oxibench("capture", "--port", "/dev/ttyFAKE7", *options, self.log, status=1)
        self.assertFalse(self.log.exists())
        self.assertIn("Silence", self.oxibench("capture", "--port", uart.path, *options, self.log, status=1).stderr)
        self.assertIn("exists already", self.oxibench("capture", "--port", uart.path, *options, self.log, status=1).stderr)
        self.assertIn("No space", self.oxibench("capture", "--port", uart.path, *options, "/dev/full", status=1).stderr)
