"""Serial ports through the real libserialport: settings, advice, and finding an adapter again."""
import grp
import os
import re
import termios

from fake_uart import FakeUart, hide_real_ports, logged_bytes
from harness import Case, parse_csv, read_csv, read_so_far, wait_until
from terminal import Terminal

PROFILE = """
[device]
title = Counter
[port]
line = 19200 7E2
dtr = no
start = 01
stop = 04
[stream]
rate_hz = 50
[packet data]
bytes = 7f 00..7e*3
pleth = b1
spo2 = b2
hr = b3
"""
LINE = "19200 7E2"
FRAMES = b"".join(bytes([0x7F, pleth, 97, 60]) for pleth in range(0x7F))  # XON, XOFF, CR and Ctrl-C too


class PortCase(Case):
    def record(self, port, *options, out="s", **pipes):
        profile = self.write("counter.ini", PROFILE)
        return self.start("record", "--port", port, "--device", profile, "--out", out, *options, **pipes)

    def wait_for_bytes(self, expected):
        log = self.folder / "s/wire.csv"
        wait_until(lambda: logged_bytes(log) == expected, "the bytes in the wire log")

    def stop(self, process):
        process.terminate()
        return self.finish(process)


class Listing(Case):
    def test_usb_adapters_come_first_with_what_identifies_them(self):
        FakeUart(self, LINE, 0)
        FakeUart(self, LINE, 1, usb="10c4:ea60:=1+1\x1b", by_id="usb-Fake")
        usb, plain = self.table("ports")
        self.assertEqual((usb["port"], usb["usb_id"]), ("/dev/ttyFAKE1", "10c4:ea60:=1+1?"))
        self.assertEqual(usb["stable_path"], "/dev/serial/by-id/usb-Fake")
        self.assertEqual(list(plain.values()), ["/dev/ttyFAKE0", "", "", ""])

    def test_no_port_is_no_fault(self):
        hide_real_ports(self)
        self.assertIn("No serial port", self.oxibench("ports").stderr)


class Manners(PortCase):
    def test_a_port_is_set_up_passes_every_byte_and_is_left_as_found(self):
        uart = FakeUart(self, LINE)
        found = uart.leave_on(iflag=termios.IXON | termios.IXOFF | termios.ICRNL, lflag=termios.ICANON | termios.ISIG)
        (self.folder / "link").symlink_to(uart.path)
        process = self.record("link")
        wait_until(uart.heard, "the start command")
        uart.send(FRAMES)
        self.wait_for_bytes(FRAMES)
        self.assertEqual(uart.host_modem(), (False, True))
        self.stop(process)
        self.assertEqual(set(uart.heard()[:-1]), {1})
        self.assertEqual(uart.heard()[-1], 4)
        self.assertEqual(termios.tcgetattr(uart.host_end), found)

    def assert_talks(self, uart):
        process = self.record(uart.path)
        wait_until(uart.heard, "the start command")
        uart.send(FRAMES)
        self.wait_for_bytes(FRAMES)
        self.stop(process)
        self.assertRegex(uart.heard(), b"^\x01+\x04$")

    def test_hardware_flow_control_that_was_left_on_is_switched_off(self):
        uart = FakeUart(self, LINE)
        found = uart.leave_on(cflag=termios.CRTSCTS)
        uart.set_fault("no-cts")
        self.assert_talks(uart)
        self.assertEqual(termios.tcgetattr(uart.host_end), found)

    def test_output_that_was_left_stopped_is_started(self):
        uart = FakeUart(self, LINE)
        uart.leave_on(iflag=termios.IXON | termios.IXOFF)
        termios.tcflow(uart.host_end, termios.TCOOFF)
        self.assert_talks(uart)

    def test_an_adapter_that_sends_nothing_does_not_hold_up_the_exit(self):
        uart = FakeUart(self, LINE)
        uart.set_fault("stuck")
        process = self.record(uart.path)
        uart.send(FRAMES)
        self.wait_for_bytes(FRAMES)
        self.stop(process)
        self.assertEqual(uart.heard(), b"")

    def test_the_device_gets_no_echo_at_the_opening(self):
        uart = FakeUart(self, LINE)
        uart.leave_on(lflag=termios.ECHO)
        self.assert_talks(uart)

    def test_echo_is_not_put_back(self):
        uart = FakeUart(self, LINE)
        found = uart.leave_on(lflag=termios.ECHO | termios.ICANON)
        process = self.record(uart.path)
        uart.send(FRAMES)
        self.wait_for_bytes(FRAMES)
        self.stop(process)
        found[3] &= ~termios.ECHO
        self.assertEqual(termios.tcgetattr(uart.host_end), found)

    def test_a_pipe_is_recorded_to_its_end(self):
        reading, writing = os.pipe()
        os.write(writing, FRAMES)
        os.close(writing)
        with open(reading) as pipe:
            self.finish(self.record("-", stdin=pipe))
        self.assertEqual([int(row["pleth"]) for row in read_csv(self.folder / "s/pleth.csv")], list(range(0x7F)))


class Parity(PortCase):
    """Contec's old format has no other check. One pulse of 72 arrives as 73."""

    LINE = "19200 8O1"
    SENT = b"".join(bytes([0xFF if wave == 50 else 0x85, wave, 6, 72, 97]) for wave in range(100))
    FLIPPED = 5 * 30 + 3
    RECEIVED = SENT[:FLIPPED] + bytes([73]) + SENT[FLIPPED + 1:]
    WAVE = [str(wave) for wave in range(100) if wave != 30]

    def receive(self, command, log, out):
        uart = FakeUart(self, self.LINE)
        process = self.start(command, "--port", uart.path, "--device", "contec-legacy", "--out", out)
        uart.send(self.SENT, flipped=[self.FLIPPED])
        wait_until(lambda: logged_bytes(self.folder / log) == self.RECEIVED, "the bytes in the wire log")
        return self.stop(process)

    def test_a_bad_byte_spoils_its_frame_live_and_from_the_log(self):
        self.receive("record", "s/wire.csv", "s")
        self.oxibench("record", "--replay", "s/wire.csv", "--device", "contec-legacy", "--speed", "max", "--out", "again")
        for session in "s", "again":
            self.assertEqual([row["pleth"] for row in read_csv(self.folder / session / "pleth.csv")][:98], self.WAVE[:98])
            decoded = self.oxibench("decode", "--device", "contec-legacy", session)
            self.assertEqual([row["pleth"] for row in parse_csv(decoded.stdout)], self.WAVE)
            self.assertIn("failed the parity check: 1.", decoded.stderr)

    def test_capture_counts_and_notes_it(self):
        self.assertIn("failed the parity check: 1.", self.receive("capture", "log.csv", "log.csv").stderr)
        self.assertRegex((self.folder / "log.csv").read_text(), r"note,parity errors at \d+\n[\d.]+,rx,")

    def test_the_wire_view_counts_it(self):
        uart = FakeUart(self, self.LINE)
        terminal = Terminal(self, "--port", uart.path, "--device", "contec-legacy")
        uart.send(self.SENT, flipped=[self.FLIPPED, self.FLIPPED + 20])
        terminal.wait_for("97")
        terminal.press(re.search(r"(\d) Wire", terminal.text())[1])
        terminal.wait_for("parity errors 2")

    def test_a_mark_may_be_split_between_reads(self):
        uart = FakeUart(self, self.LINE)
        process = self.start("capture", "--port", uart.path, "--line", self.LINE, "--out", "log.csv")
        uart.wait_for_host()
        for byte in bytes.fromhex("ff ff  ff 00 ff  00  ff 00 00  01"):
            uart.hand_over(bytes([byte]))
            wait_until(lambda: not uart.unread(), "the host to read")
        wait_until(lambda: logged_bytes(self.folder / "log.csv") == bytes.fromhex("ff ff 00 00 01"), "the bytes")
        self.assertIn("failed the parity check: 2.", self.stop(process).stderr)


class Advice(PortCase):
    def refusal(self, port):
        stderr = self.finish(self.record(port, out="refused"), status=1).stderr
        self.assertFalse((self.folder / "refused").exists())
        self.assertIn(str(port), stderr)
        return stderr

    def test_no_such_port_names_those_there_are(self):
        hide_real_ports(self)
        self.assertIn("no such port. Plug in", self.refusal("/dev/ttyFAKE7"))
        FakeUart(self, LINE, 2)
        self.assertRegex(self.refusal("/dev/ttyFAKE7"), "no such port.*/dev/ttyFAKE2")

    def test_no_permission_names_the_group(self):
        uart = FakeUart(self, LINE)
        group = next(group.gr_name for group in grp.getgrall() if group.gr_gid and not group.gr_mem)
        uart.deny(group)
        self.assertIn(f"sudo usermod -aG {group} ", self.refusal(uart.path))
        uart.deny(grp.getgrgid(0).gr_name)
        self.assertIn("administrator", self.refusal(uart.path))

    def test_a_port_in_use_is_not_disturbed(self):
        uart = FakeUart(self, LINE)
        first = self.record(uart.path)
        uart.wait_for_host()
        self.assertIn("in use", self.refusal(uart.path))
        self.assertEqual(uart.host_line(), LINE)
        uart.send(FRAMES)
        self.wait_for_bytes(FRAMES)
        self.stop(first)

    def test_a_lock_file_counts_while_its_owner_lives(self):
        uart = FakeUart(self, LINE)
        lock_file = hide_real_ports(self) / "var/lock/LCK..ttyFAKE0"
        lock_file.write_text(f"{os.getpid():10}\n")
        self.assertIn("in use", self.refusal(uart.path))
        gone = self.start("--version")
        self.finish(gone)
        lock_file.write_text(f"{gone.pid:10}\n")
        self.record(uart.path)
        uart.wait_for_host()

    def test_a_file_is_sent_to_replay(self):
        self.assertIn("--replay", self.refusal(self.write("bytes.bin", FRAMES)))

    def test_the_users_own_terminal_is_no_port(self):
        self.assertIn("not a serial port", Terminal(self, "record", "--port", "/dev/tty", "--out", "s").finish(status=1))

    def assert_advised(self, uart, advice):
        said = self.folder / "said.txt"
        with said.open("w") as stderr:
            process = self.record(uart.path, stderr=stderr)
        wait_until(lambda: advice in said.read_text(), lambda: f"{advice!r} in {said.read_text()!r}")
        process.terminate()
        self.finish(process, status=1)

    def test_silence(self):
        self.assert_advised(FakeUart(self, LINE), "null-modem")

    def test_a_wrong_baud_rate(self):
        uart = FakeUart(self, "4800 8N1")
        uart.stream(FRAMES, 200)
        self.assert_advised(uart, "baud rate")


class Return(PortCase):
    def begin(self, uart, port=None):
        self.process = self.record(port or uart.path)
        uart.send(FRAMES)
        self.wait_for_bytes(FRAMES)
        uart.unplug()
        events = self.folder / "s/events.csv"
        wait_until(lambda: "unplugged" in events.read_text(), "the gap")

    def assert_resumes(self, uart, strangers=()):
        heard_before = len(uart.heard())
        uart.send(FRAMES)
        self.wait_for_bytes(FRAMES * 2)
        self.assertEqual(uart.host_modem(), (False, True))
        wait_until(lambda: 1 in uart.heard()[heard_before:], "the start command again")
        self.stop(self.process)
        self.assertEqual([stranger.host_line() for stranger in strangers], [None] * len(strangers))

    def test_under_the_same_name(self):
        uart = FakeUart(self, LINE)
        self.begin(uart)
        uart.plug(0)
        self.assert_resumes(uart)

    def test_by_its_usb_identity_though_another_adapter_has_its_old_name(self):
        uart = FakeUart(self, LINE, usb="0403:6001:A1")
        self.begin(uart)
        stranger = FakeUart(self, LINE, 0, usb="0403:6001:B2")
        trend = self.folder / "s/trend.csv"
        rows = len(read_so_far(trend))
        wait_until(lambda: len(read_so_far(trend)) > rows + 1, "a second with the stranger alone")
        uart.plug(1)
        self.assert_resumes(uart, [stranger])

    def test_by_its_stable_path(self):
        uart = FakeUart(self, LINE, usb="1a86:7523", by_id="usb-1a86")
        twin = FakeUart(self, LINE, 1, usb="1a86:7523")
        self.begin(uart, uart.stable_path)
        uart.plug(2)
        self.assert_resumes(uart, [twin])

    def test_as_the_one_newcomer(self):
        uart, bystander = FakeUart(self, LINE), FakeUart(self, LINE, 1)
        self.begin(uart)
        uart.plug(2)
        self.assert_resumes(uart, [bystander])
