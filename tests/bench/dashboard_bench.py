"""What the dashboard costs, how soon it shows and stores what arrives, and how it ages in a day."""
import fcntl
import math
import os
import random
import re
import select
import shutil
import struct
import subprocess
import sys
import termios
import time

from fake_uart import FakeUart, logged_bytes
from harness import PROGRAM, Case, processor_s, read_so_far, wait_until

RATE_HZ, FRAME_BYTES, COLUMNS, ROWS, LINE = 100, 6, 120, 40, "115200 8N1"
WIRE_VIEW_KEY = b"4"
PROFILE = f"""
[device]
title = Bench
[port]
line = {LINE}
[stream]
rate_hz = %d
[packet data]
bytes = ff 0xxxxxxx*5
pleth = b1[6-0] b2[6-0]
spo2 = b3
hr = b4
"""
# Braille cells with a whole column of dots: only an edge of a square wave draws them.
UPRIGHT = re.compile("|".join(chr(0x2800 + dots) for dots in range(256) if dots & 0x47 == 0x47 or dots & 0xB8 == 0xB8).encode())


def frame(pleth):
    return bytes([0xFF, pleth >> 7 & 0x7F, pleth & 0x7F, 97, 72, 0])


def pulse(index):
    phase = 2 * math.pi * 1.2 * index / RATE_HZ
    return round(500 + 300 * math.sin(phase) + 120 * math.sin(2 * phase) + 30 * math.sin(phase / 5))


class Window:
    """A program on a terminal whose output is timed but not emulated."""

    def __init__(self, case, command, stdin=None):
        self.master, slave = os.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", ROWS, COLUMNS, 0, 0))
        self.process = subprocess.Popen(
            command, cwd=case.folder, env={**case.env, "TERM": "xterm-256color"}, stdin=stdin or slave, stdout=slave,
            stderr=slave, start_new_session=True, preexec_fn=lambda: fcntl.ioctl(1, termios.TIOCSCTTY, 0))
        self.writes = []  # (time, bytes)
        for cleanup in lambda: os.close(self.master), lambda: os.close(slave), self.process.wait, self.process.kill:
            case.addCleanup(cleanup)

    def frames(self, since_s):
        times = [time_s for time_s, _ in self.writes if time_s > since_s]
        return sum(later - earlier > 0.004 for earlier, later in zip(times, times[1:]))

    def quit(self):
        os.write(self.master, b"q")
        while self.process.poll() is None:
            watch([self], time.monotonic() + 0.05)


def watch(windows, until_s):
    while ready := select.select([w.master for w in windows], [], [], max(0, until_s - time.monotonic()))[0]:
        for window in windows:
            if window.master in ready:
                window.writes.append((time.monotonic(), os.read(window.master, 1 << 16)))


def ticks(windows, seconds):
    """Counts RATE_HZ times a second, reading the windows in between."""
    start_s = time.monotonic()
    for index in range(round(seconds * RATE_HZ)):
        watch(windows, start_s + index / RATE_HZ)
        yield index


def dashboard(case, *options, rate_hz=RATE_HZ):
    uart = FakeUart(case, LINE)
    window = Window(case, [PROGRAM, "--port", uart.path, "--device", case.write("bench.ini", PROFILE % rate_hz), *options])
    uart.wait_for_host()
    return uart, window


def session_of(case):
    return wait_until(lambda: next(case.folder.glob("sessions/*"), None), "a session")


def report(good, text):
    print(f"dashboard: {text}{'' if good else '  MISSED'}", flush=True)
    return good


def against_ttyplot(case, has_reference=False, warm_up_s=8, seconds=20):
    if not shutil.which("ttyplot"):
        return report(True, "ttyplot is not installed, so the processor time is not compared")
    uarts, options = [], []
    if has_reference:
        uarts.append(FakeUart(case, LINE, number=1))
        options = ["--reference-port", uarts[0].path, "--reference-device", "./bench.ini"]
    uart, ours = dashboard(case, *options)
    uarts.append(uart)
    theirs = Window(case, ["ttyplot"], stdin=subprocess.PIPE)
    for index in ticks([ours, theirs], warm_up_s + seconds):
        if index == warm_up_s * RATE_HZ:
            since_s, before = time.monotonic(), [processor_s(w.process.pid) for w in (ours, theirs)]
        for uart in uarts:
            uart.emit(frame(pulse(index)))
        os.write(theirs.process.stdin.fileno(), b"%d\n" % pulse(index))
    our_s, their_s = (processor_s(w.process.pid) - start for w, start in zip((ours, theirs), before))
    rate = ours.frames(since_s) / seconds
    return report(our_s <= 0.3 * their_s and rate >= 25,
                  f"{'two devices' if has_reference else 'one device'}, {100 * our_s / seconds:.2f} % of a processor at {rate:.0f} frames a second, against ttyplot's "
                  f"{100 * their_s / seconds:.2f} %: ratio {our_s / their_s:.2f} (to reach: 0.3, at 25 frames)")


def two_against_ttyplot(case):
    return against_ttyplot(case, has_reference=True)


def byte_to_dot(case, warm_up_s=4, seconds=50):
    uart, window = dashboard(case)
    chance, level, flip_at, edges = random.Random(1), 0, 0, []
    for index in ticks([window], warm_up_s + seconds):
        if index == flip_at:
            level, flip_at = 1000 - level, index + chance.randint(18, 30)
            edges += [time.monotonic()] * (index > warm_up_s * RATE_HZ)
        uart.emit(frame(level))
    watch([window], time.monotonic() + 0.3)
    drawn = [time_s for time_s, data in window.writes if UPRIGHT.search(data)]
    delays_ms = sorted(1000 * (next((at for at in drawn if at > edge), math.inf) - edge) for edge in edges)
    late_ms = delays_ms[math.ceil(0.99 * len(delays_ms)) - 1]
    return report(late_ms <= 60, f"byte to dot over {len(edges)} edges: median {delays_ms[len(edges) // 2]:.0f} ms, "
                                 f"99 % within {late_ms:.0f} ms (to reach: 60)")


def saturated_line(case, seconds=20, bytes_per_s=11520):
    uart, window = dashboard(case, "--record", rate_hz=bytes_per_s // FRAME_BYTES)
    watch([window], time.monotonic() + 0.5)
    os.write(window.master, WIRE_VIEW_KEY)
    data = b"".join(map(frame, range(seconds * bytes_per_s // FRAME_BYTES)))
    waiting = 0
    for index in ticks([window], seconds):
        waiting = max(waiting, uart.unread())
        uart.emit(data[index * bytes_per_s // RATE_HZ:(index + 1) * bytes_per_s // RATE_HZ])
    busy_s = processor_s(window.process.pid)
    watch([window], time.monotonic() + 0.5)
    window.quit()
    case.assertTrue(any(b"7f" in data for _, data in window.writes), "the Wire view did not show")
    logged, samples = logged_bytes(session_of(case) / "wire.csv"), read_so_far(session_of(case) / "pleth.csv")
    # A pty holds more than the 4096 bytes of a UART's buffer, so the backlog counts too.
    return report(logged == data and len(samples) * FRAME_BYTES == len(data) and waiting < 4095,
                  f"a saturated {LINE} line with the Wire view and recording: {len(data) - len(logged)} of {len(data)} bytes "
                  f"lost, at most {waiting} waiting, {100 * busy_s / seconds:.1f} % of a processor")


def byte_to_disk(case, seconds=8):
    """What has reached the files is what a kill -9 would leave."""
    uart, window = dashboard(case, "--record")
    session, behind_s = session_of(case), 0
    for index in ticks([window], seconds):
        uart.emit(frame(pulse(index)))
        if index > RATE_HZ and index % 7 == 0:
            behind_s = max(behind_s, (index + 2 - (session / "pleth.csv").read_bytes().count(b"\n")) / RATE_HZ)
    uart.unplug()
    pulled_s = time.monotonic()
    watch([window], pulled_s + 3)
    shown_s = next((at for at, data in window.writes if b"gone" in data), math.inf) - pulled_s
    busy_s = processor_s(window.process.pid)
    watch([window], time.monotonic() + 5)
    idle = (processor_s(window.process.pid) - busy_s) / 5
    return report(behind_s <= 1 and shown_s <= 2 and idle < 0.01,
                  f"a kill would lose at most {behind_s:.2f} s (to reach: 1); a pulled cable shows in {shown_s:.2f} s "
                  f"(to reach: 2) and costs {100 * idle:.2f} % of a processor")


def peak_memory_mb(pid):
    """0 once the process has ended."""
    with open(f"/proc/{pid}/status") as status:
        return max((int(kb) / 1024 for kb in re.findall(r"VmHWM:\s*(\d+)", status.read())), default=0)


def recording_cost(case, hours):
    """Microseconds of processor time a sample, and peak megabytes."""
    process = case.start("record", "--demo", "--speed", "max", "--duration", hours * 3600, "--out", "long", stderr=subprocess.DEVNULL)
    peak_mb = 0
    # The peak that wait4() reports would include this script's own, from before the exec.
    while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
        peak_mb = max(peak_mb, peak_memory_mb(process.pid))
        time.sleep(0.02)
    process.returncode = os.waitstatus_to_exitcode(ended[1])
    case.assertEqual(process.returncode, 0)
    shutil.rmtree(case.folder / "long")
    return 1e6 * (ended[2].ru_utime + ended[2].ru_stime) / (hours * 3600 * RATE_HZ), peak_mb


def whole_day(case):
    (short_us, short_mb), (long_us, long_mb) = (recording_cost(case, hours) for hours in (2.4, 24))
    return report(long_us <= 1.25 * short_us and long_mb <= 1.25 * short_mb,
                  f"24 h recorded against 2.4 h: {long_us:.2f} and {short_us:.2f} us a sample (ratio {long_us / short_us:.2f}), "
                  f"{long_mb:.1f} and {short_mb:.1f} MB (ratio {long_mb / short_mb:.2f}); to reach: both within 1.25")


def day_on_screen(case):
    window = Window(case, [PROGRAM, "--demo", "--speed", "max", "--record"])
    trend, peaks_mb = session_of(case) / "trend.csv", []
    for hours in 2.4, 24:
        while not trend.exists() or trend.read_bytes().count(b"\n") < hours * 3600:
            case.assertIsNone(window.process.poll())
            watch([window], time.monotonic() + 0.5)
            window.writes.clear()
        peaks_mb.append(peak_memory_mb(window.process.pid))
    window.quit()
    short_mb, long_mb = peaks_mb
    return report(long_mb <= 1.25 * short_mb,
                  f"the same on the screen: {long_mb:.1f} and {short_mb:.1f} MB (ratio {long_mb / short_mb:.2f})")


def run(measure):
    case = Case()
    case.setUp()
    try:
        return measure(case)
    finally:
        case.doCleanups()


if __name__ == "__main__":
    measures = against_ttyplot, two_against_ttyplot, byte_to_dot, saturated_line, byte_to_disk, whole_day, day_on_screen
    sys.exit(not all([run(measure) for measure in measures if measure.__name__ in sys.argv[1:] or not sys.argv[1:]]))
