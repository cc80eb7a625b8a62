"""The real binary on a pseudo-terminal, with its screen read through an emulator.

    terminal = Terminal(self, "--demo", size=(80, 24))
    terminal.wait_for("SpO2")
    terminal.press("q")
    terminal.finish()
"""
import atexit
import fcntl
import functools
import os
import re
import select
import struct
import subprocess
import tempfile
import termios
import threading

import pyte

from harness import PATIENCE_S, TOP, wait_until

ENTER, ESCAPE, BACKSPACE, TAB = "\r", "\x1b", "\x7f", "\t"
UP, DOWN, RIGHT, LEFT = "\x1bOA", "\x1bOB", "\x1bOC", "\x1bOD"
HOME, END, PAGE_UP, PAGE_DOWN = "\x1b[1~", "\x1b[4~", "\x1b[5~", "\x1b[6~"
FRAME_BEGINS, FRAME_ENDS = b"\x1b[?2026h", b"\x1b[?2026l"


@functools.cache
def terminfo():
    """A folder that holds the emulator's description, compiled."""
    folder = tempfile.TemporaryDirectory()
    atexit.register(folder.cleanup)
    subprocess.run(["tic", "-x", "-o", folder.name, TOP / "tests/e2e/pyte.terminfo"], check=True)
    return folder.name


def take_terminal():
    fcntl.ioctl(1, termios.TIOCSCTTY, 0)


class Terminal:
    """`size` is (columns, rows). Further keywords are added to the case's environment."""

    def __init__(self, case, *arguments, size=(80, 24), encoding="utf-8", **environment):
        self._case, self._encoding = case, encoding
        self._screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self._screen)
        self.output = bytearray()  # all that the program has written
        self._emulated, self._reader, self._stalled = 0, None, False
        self._master, self._slave = os.openpty()
        self._settings_before = termios.tcgetattr(self._slave)
        self.resize(*size)
        env = {**case.env, "TERM": "pyte", "TERMINFO": terminfo(), **environment}
        for name in {"LINES", "COLUMNS", "NO_COLOR"} - environment.keys():
            env.pop(name, None)
        ends = dict.fromkeys(["stdin", "stdout", "stderr"], self._slave)
        self.process = case.start(*arguments, env=env, start_new_session=True, preexec_fn=take_terminal, **ends)
        case.addCleanup(self.close)
        self.resume()

    def _read(self, timeout_s):
        ready = select.select([self._master], [], [], timeout_s)[0]
        if ready:
            self.output += os.read(self._master, 1 << 16)
        return ready

    def resume(self):
        def keep_reading():
            while not self._stalled:
                self._read(0.05)

        self._stalled = False
        self._reader = threading.Thread(target=keep_reading, daemon=True)
        self._reader.start()

    def stall(self):
        """Stop reading, as a slow link does."""
        self._stalled = True
        self._reader.join()

    def fill(self):
        """After stall(): leave the program no room to write in."""
        with open(os.open(os.ttyname(self._slave), os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY), "wb", 0) as line:
            while line.write(bytes(64)):
                pass

    def close(self):
        """Close the window on the program."""
        self.stall()
        if self._master is not None:
            os.close(self._master)
            os.close(self._slave)
            self._master = None

    def _catch_up(self):
        """Whole frames only: half of one would show old and new text together."""
        fresh = bytes(self.output[self._emulated:])
        last_frame = fresh.rfind(FRAME_BEGINS)
        if last_frame > fresh.rfind(FRAME_ENDS) and self.process.poll() is None:
            fresh = fresh[:last_frame]
        self._emulated += len(fresh)
        self._stream.feed(fresh if self._encoding == "utf-8" else fresh.decode(self._encoding).encode())

    def resize(self, columns, rows):
        self._catch_up()
        self._screen.resize(rows, columns)
        fcntl.ioctl(self._master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def crop(self, columns, rows):
        """Shrink the window and grow it back, faster than the program can notice."""
        self._catch_up()
        size = self._screen.lines, self._screen.columns
        self._screen.resize(rows, columns)
        self._screen.resize(*size)

    def press(self, *keys):
        os.write(self._master, "".join(keys).encode(self._encoding))

    def lines(self):
        self._catch_up()
        return self._screen.display

    def text(self):
        return "\n".join(self.lines())

    def cell(self, column, row):
        """Has .data, .fg and .bg ('red', 'default'), .bold and .reverse."""
        self._catch_up()
        return self._screen.buffer[row][column]

    def find(self, text):
        """The (column, row) at which `text` first stands, or None."""
        return next(((line.index(text), row) for row, line in enumerate(self.lines()) if text in line), None)

    def wait_until(self, condition, what):
        """Wait for `condition(text of the screen)`; a failure shows the screen."""

        def holds():
            ended = self.process.poll() is not None
            if ended:
                self._drain()
            answer = condition(self.text())
            self._case.assertTrue(answer or not ended, f"the program ended before {what}:\n{self.text()}")
            return answer

        return wait_until(holds, lambda: f"{what} on this screen:\n{self.text()}")

    def wait_for(self, text):
        self.wait_until(lambda screen: text in screen, repr(text))

    def wait_for_match(self, pattern):
        return self.wait_until(lambda screen: re.search(pattern, screen, re.MULTILINE), repr(pattern))

    def wait_for_absence(self, text):
        self.wait_until(lambda screen: text not in screen, f"no {text!r}")

    def _drain(self):
        self.stall()
        while self._master is not None and self._read(0):
            pass

    def finish(self, status=0):
        """Wait for the program to end, and check that it has left the terminal as it found it."""
        self.process.wait(PATIENCE_S)
        self._drain()
        self._case.assertEqual(self.process.returncode, status, self.text())
        if self._master is not None:
            self._case.assertEqual(termios.tcgetattr(self._slave), self._settings_before)
            self._case.assertFalse(self._screen.cursor.hidden, "the cursor is still hidden")
        return self.text()
