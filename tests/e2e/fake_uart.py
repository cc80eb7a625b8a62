"""The device's end of a serial cable. Its other end is a port that libserialport accepts.

    uart = FakeUart(self, "19200 8O1")           # before the program is started
    process = self.start("record", "--port", uart.path, ...)
    uart.send(frames)                            # once, losing nothing
    uart.stream(frames, bytes_per_s=300)         # or over and over, as a device does
"""
import fcntl
import grp
import os
import shutil
import struct
import termios
import threading
import time
import tty
from pathlib import Path

from harness import read_so_far, wait_until

LATENCY_S = 0.016  # a USB adapter's usual latency timer


def parity_bit(bits, parity):
    return {"M": 1, "S": 0, "E": sum(bits) % 2, "O": 1 - sum(bits) % 2}[parity]


def sample_wire(data, sent, listening, is_16550=False, flipped=()):
    """Put `data` on the wire with one line setting, and sample the voltages with another.

    Gives (byte, whether its parity or stop bit is wrong). The bytes at the indexes in `flipped` have their lowest bit
    changed on the way. A 16550 takes a low stop bit for the next start bit, unless the whole byte was low: a break."""
    if sent == listening and not flipped:
        return [(byte, False) for byte in data]
    (tx_baud, tx), (rx_baud, rx) = sent.split(), listening.split()
    levels = []
    for index, byte in enumerate(data):
        bits = [byte >> i & 1 for i in range(int(tx[0]))]
        parity = [] if tx[1] == "N" else [parity_bit(bits, tx[1])]
        levels += [0, bits[0] ^ (index in flipped), *bits[1:], *parity, *[1] * int(tx[2])]

    def level(at):
        return levels[int(at)] if at < len(levels) else 1

    step, width = int(tx_baud) / int(rx_baud), int(rx[0])
    received, start, resyncs = [], 0, False
    while start < len(levels):
        falling = level(start) == 0 and (start == 0 or level(start - 1) == 1)
        if not resyncs and (not falling or level(start + step / 2)):
            start += 1
            continue
        *bits, stop = (level(start + (i + 1.5) * step) for i in range(width + (rx[1] != "N") + 1))
        wrong_parity = rx[1] != "N" and bits[width] != parity_bit(bits[:width], rx[1])
        received.append((sum(bit << i for i, bit in enumerate(bits[:width])), wrong_parity or not stop))
        resyncs = is_16550 and not stop and any(bits)
        start = start + (len(bits) + 1) * step if resyncs else int(start + (len(bits) + 1.5) * step) + 1
    return received


def as_received(data, sent, listening, **options):
    return bytes(byte for byte, _ in sample_wire(data, sent, listening, **options))


def as_read(byte, is_bad, fate):
    """What the kernel hands over for a byte, by termios(3)."""
    if is_bad:
        return {"pass": [byte], "drop": [], "zero": [0], "mark": [0xFF, 0, byte]}[fate]
    return [byte, byte] if byte == 0xFF and fate == "mark" else [byte]


def logged_chunks(path, kind="rx"):
    """The (time, bytes) of a wire log's rows of one kind."""
    return [(float(row["time_s"]), bytes.fromhex(row["data"])) for row in read_so_far(path) if row["kind"] == kind]


def logged_bytes(path, kind="rx"):
    return b"".join(data for _, data in logged_chunks(path, kind))


def hide_real_ports(case):
    """From now on the case's programs see the fake ports alone. Returns their root folder."""
    root = case.folder / "fake-root"
    for folder in "dev/serial/by-id", "sys/class/tty", "var/lock":
        (root / folder).mkdir(parents=True, exist_ok=True)
    case.preload("uart_shim", FAKE_UART=str(root))
    return root


class FakeUart:
    """`usb` is "maker:product:serial" in hex, or None for a port that tells nothing about itself.
    With `is_16550` it receives as a built-in COM port does. With `needs_modem` the device is silent unless (DTR, RTS)
    are so."""

    def __init__(self, case, line, number=0, usb=None, by_id=None, is_16550=False, needs_modem=None):
        self._is_16550, self._needs_modem = is_16550, needs_modem
        self.line, self.usb, self._root = line, usb, hide_real_ports(case)
        self.stable_path = by_id and f"/dev/serial/by-id/{by_id}"
        self._lock, self._stopping, self._player = threading.RLock(), threading.Event(), None
        self._device, self._heard = None, bytearray()
        self.plug(number)
        case.addCleanup(self.unplug)
        case.addCleanup(self.stop)

    def _file(self, path):
        return Path(f"{self._root}{path}")

    def plug(self, number=0):
        with self._lock:
            self.path = f"/dev/ttyFAKE{number}"
            self._device, self.host_end = os.openpty()
            tty.setraw(self.host_end)
            os.set_blocking(self._device, False)
            self._file(self.path).symlink_to(os.ttyname(self.host_end))
            self._register(f"ttyFAKE{number}")

    def _register(self, name):
        """Lay out what the kernel and udev would, as far as libserialport reads it."""
        self._node = self._file(f"/sys/{'usb' if self.usb else 'pnp'}-{name}")
        (self._node / "tty/device").mkdir(parents=True)
        if self.usb:
            facts = zip(["idVendor", "idProduct", "serial"], self.usb.split(":"))
            for key, value in [*facts, ("busnum", 1), ("devnum", 2), ("product", "Fake UART")]:
                (self._node / key).write_text(f"{value}\n")
        self._links = [self._file(self.path), self._file(f"/sys/class/tty/{name}")]
        self._links[1].symlink_to(f"../../{self._node.name}/tty")
        if self.stable_path:
            self._links.append(self._file(self.stable_path))
            self._links[2].symlink_to(self.path)

    def unplug(self):
        with self._lock:
            if self._device is None:
                return
            for link in [*self._links, self._file(f"{self.path}.line")]:
                link.unlink(missing_ok=True)
            shutil.rmtree(self._node)
            os.close(self._device)
            os.close(self.host_end)
            self._device = None

    def deny(self, group):
        self._file(f"{self.path}.denied").write_bytes(bytes(grp.getgrnam(group).gr_gid))

    def set_fault(self, fault):
        """`no-cts`, `stuck` or `plain`: see uart_shim.c."""
        self._file(f"{self.path}.{fault}").touch()

    def leave_on(self, iflag=0, cflag=0, lflag=0):
        """Set termios flags, as an earlier program might have. Returns all the settings."""
        settings = termios.tcgetattr(self.host_end)
        for word, flags in (0, iflag), (2, cflag), (3, lflag):
            settings[word] |= flags
        termios.tcsetattr(self.host_end, termios.TCSANOW, settings)
        return termios.tcgetattr(self.host_end)

    def _settings(self):
        try:
            return self._file(f"{self.path}.line").read_text().split()
        except FileNotFoundError:
            return []

    def host_line(self):
        """The host's settings, such as '9600 8N1'; None until it has opened the port."""
        words = self._settings()
        return " ".join(words[:2]) if words and words[0] != "0" else None

    def host_modem(self):
        """(DTR, RTS) as booleans."""
        return tuple(word == "1" for word in self._settings()[2:4])

    def wait_for_host(self):
        wait_until(lambda: self.host_line() == self.line, f"the host to set {self.line}")

    def unread(self):
        """How many bytes wait on the host's side."""
        return struct.unpack("i", fcntl.ioctl(self.host_end, termios.FIONREAD, bytes(4)))[0]

    def _as_read(self, data, flipped):
        baud, frame, _, _, fate = self._settings()
        received = sample_wire(data, self.line, f"{baud} {frame}", self._is_16550, flipped)
        return bytes(part for byte, is_bad in received for part in as_read(byte, is_bad, fate))

    def hand_over(self, data):
        """Give the host these very bytes to read. Returns how many it took."""
        try:
            return os.write(self._device, data)
        except BlockingIOError:
            return 0

    def emit(self, data):
        """Send as a UART does, never waiting. Returns how many bytes the host's side took."""
        with self._lock:
            is_heard = self._device is not None and self.host_line() and self._needs_modem in (None, self.host_modem())
            return self.hand_over(self._as_read(data, ())) if is_heard else 0

    def send(self, data, flipped=()):
        """Wait until the host listens with the right line, and until there is room for it all."""
        self.wait_for_host()
        data = self._as_read(data, flipped)
        while data:
            data = data[wait_until(lambda: self.hand_over(data), "the host to read"):]

    def heard(self):
        """All that the host has sent so far."""
        with self._lock:
            try:
                while self._device is not None:
                    self._heard += os.read(self._device, 4096)
            except BlockingIOError:
                pass
            return bytes(self._heard)

    def play(self, chunks, after=b"", speed=1):
        """Emit (time, bytes) in the background, once the port is open and `after` has been heard."""

        def run():
            while self.host_line() is None or after not in self.heard():
                if self._stopping.wait(LATENCY_S):
                    return
            start = time.monotonic()
            for time_s, data in chunks:
                if self._stopping.wait(max(0, start + time_s / speed - time.monotonic())):
                    return
                self.emit(data)

        self.stop()
        self._stopping.clear()
        self._player = threading.Thread(target=run, daemon=True)
        self._player.start()

    def play_log(self, path, **options):
        self.play(logged_chunks(path), **options)

    def stream(self, data, bytes_per_s, **options):
        """Play `data` over and over, in bursts as USB delivers them."""

        def bursts():
            time_s, sent = 0, 0
            while True:
                time_s += LATENCY_S
                due = int(time_s * bytes_per_s)
                yield time_s, bytes(data[i % len(data)] for i in range(sent, due))
                sent = due

        self.play(bursts(), **options)

    def stop(self):
        self._stopping.set()
        if self._player:
            self._player.join()
