"""The field explorer, on the real binary in a terminal of 80x24."""
import math

from fake_uart import FakeUart
from harness import SHARED, Case, needs_shared, wait_until
from terminal import BACKSPACE, ENTER, ESCAPE, HOME, RIGHT, TAB, Terminal

RATE_HZ = 50


def five_bytes(index, spo2=97, hr=71, finger_out=False):
    """A sync bit with a flag, the wave, a byte with the pulse's highest bit, the pulse and SpO2."""
    wave = 0 if finger_out else round(50 + 40 * math.sin(2 * math.pi * index / RATE_HZ * hr / 60))
    return bytes([0x80 | finger_out << 4, wave, hr >> 7 << 6, hr & 0x7f, spo2])


def state_at(second):
    return {"finger_out": True} if 10 <= second < 13 else {"spo2": 94, "hr": 140} if second >= 20 else {}


def wire_log(frames_at, seconds=30, readings=()):
    rows = [(i / RATE_HZ, "rx", frames_at(i).hex(" ")) for i in range(seconds * RATE_HZ) if frames_at(i)]
    rows += [(time_s, "display", text) for time_s, text in readings]
    return "time_s,kind,data\n0,line,19200 8N1\n" + "".join(f"{t:.3f},{kind},{data}\n" for t, kind, data in sorted(rows))


FIVE_BYTE_LOG = wire_log(lambda i: five_bytes(i, **state_at(i / RATE_HZ)))


class Explorer(Case):
    def explored(self, *arguments):
        terminal = Terminal(self, "explore", *arguments, "--name", "mine")
        terminal.wait_for("% of the bytes")
        return terminal

    def use_framing(self, terminal, pattern):
        terminal.press("f")
        terminal.wait_for("type what the frames look like")
        terminal.press("\x1b[4~", ENTER, "\x15", pattern, ENTER)
        terminal.wait_for(f"Frames: {pattern}")

    def save(self, terminal, *answers):
        terminal.press(ENTER, *(answer + ENTER for answer in answers))
        terminal.wait_for("The name to give to --device")
        terminal.press(ENTER)
        path = self.folder / "config/oxibench/devices/mine.ini"
        wait_until(path.exists, "the profile")
        return path.read_text()

    def test_a_saved_log_is_named_bit_by_bit_and_decodes(self):
        backlog = "0,rx," + b"".join(map(five_bytes, range(-100, 0))).hex(" ") + "\n"  # it must not raise the rate
        terminal = self.explored(self.write("backlog.csv", FIVE_BYTE_LOG.replace("8N1\n", "8N1\n" + backlog)))
        self.write("log.csv", FIVE_BYTE_LOG)
        self.use_framing(terminal, "1xxxxxxx 0xxxxxxx*4")
        terminal.wait_for_match(r"···░···· ·\S{7} ·░······ ·░·░·░·░|···░···· ·\S{7} ·░······")
        terminal.press(ENTER)
        terminal.wait_for("Name the wave")
        terminal.press(RIGHT * 3, " ", "n", TAB, "w", TAB, RIGHT, " ", TAB, "b", "94 140", ENTER)
        terminal.wait_for_match(r"b2\[6\] b3\[6-0\](.*\n)+ = 140 .*94 140  equals pulse in 1 of 1")
        terminal.press("p", "s")
        terminal.wait_for_match(r"   N     +WWWWWWW  P +PPPPPPP  SSSSSSS")
        terminal.wait_for("no finger: no  wave  pulse 140  SpO2 94")
        profile = self.save(terminal)
        self.assertIn("The profile is in", terminal.finish())
        self.assertIn("line = 19200 8N1", profile)
        self.assertIn("rate_hz = 50\n", profile)
        rows = self.table("decode", "--device", "mine", "log.csv")
        self.assertEqual([(rows[second * RATE_HZ]["spo2"], rows[second * RATE_HZ]["hr"], rows[second * RATE_HZ]["status"])
                          for second in (5, 11, 25)], [("97", "71", "ok"), ("", "", "no-patient"), ("94", "140", "ok")])

    def test_a_candidate_is_marked_and_saved_only_once_it_is_accepted(self):
        terminal = self.explored(self.write("log.csv", FIVE_BYTE_LOG))
        terminal.wait_for("wwww")
        terminal.press("c")
        terminal.wait_for("A candidate for wave: b1")
        terminal.press(BACKSPACE, "a")
        terminal.wait_for("WWWW")
        terminal.press("u")
        terminal.wait_for_absence("WWWW")
        terminal.press("e", "\x15b9", ENTER)
        terminal.wait_for("b9 lies outside the frame")
        terminal.press("\x15b4, plus 1", ENTER)
        terminal.wait_for("= 95")
        terminal.press(HOME)
        terminal.wait_for("= 98")
        for size in (9, 3), (30, 8), (200, 60), (80, 24):
            terminal.resize(*size)
        terminal.press("s")
        profile = self.save(terminal)
        self.assertIn("spo2 = b4, plus 1", profile)
        self.assertNotIn("pleth", profile)
        terminal.finish()

    def test_numbers_in_slow_lines_of_text(self):
        log = wire_log(lambda i: b"" if i % 100 else f"S={97 - i // 1000} P={60 + i // 100}\r\n".encode(), seconds=60)
        terminal = self.explored(self.write("log.csv", log))
        terminal.press("s", TAB, "p")
        terminal.wait_for("SpO2 95  pulse 89")
        self.assertIn("rate_hz = 0.5\n", self.save(terminal))
        terminal.finish()

    def test_a_hex_dump_has_its_rate_and_line_asked_for(self):
        dump = "".join(five_bytes(i).hex(" ").upper() + "\n" for i in range(600))
        terminal = self.explored(self.write("dump.txt", dump))
        self.use_framing(terminal, "80 ??*4")
        terminal.press(TAB, "w")
        profile = self.save(terminal, "50", "4800 8E1")
        for line in "rate_hz = 50\n", "line = 4800 8E1", "pleth = b1":
            self.assertIn(line, profile)
        terminal.finish()

    def test_on_a_port_what_was_done_by_hand_is_kept_and_the_monitor_goes_on(self):
        uart = FakeUart(self, "9600 8N1")
        terminal = Terminal(self, "--port", uart.path, "--line", "9600", "--device", "eloks-01")
        terminal.wait_for("Wire")
        terminal.press("4", "R", "w", "52", TAB, "\x150.2", ENTER)
        terminal.wait_for("repeating a command every 0.2 s")
        wait_until(lambda: uart.heard().count(b"R") >= 3, "the repeats")
        uart.stream(b"".join(five_bytes(i, hr=60) for i in range(RATE_HZ)), bytes_per_s=5 * RATE_HZ)
        terminal.press("x")
        terminal.wait_for("% of the bytes")
        self.use_framing(terminal, "80 ??*4")
        terminal.wait_for(" b4 ")
        terminal.press(TAB, "w", TAB * 2, "p", TAB, "s")
        terminal.wait_for("pulse 60  SpO2 97")
        terminal.press(ENTER, "\x15mine")
        terminal.wait_for("> mine")
        terminal.press(ENTER, "1")
        terminal.wait_for("SpO2 97")
        terminal.wait_for("Pulse 60")
        profile = (self.folder / "config/oxibench/devices/mine.ini").read_text()
        for line in "rts = no", "keep_alive = 52", "keep_alive_s = 0.2":
            self.assertIn(line, profile)
        self.assertEqual(uart.host_modem(), (True, False))

    def test_noise_and_bad_files(self):
        self.assertIn("holds no bytes", self.oxibench("explore", self.write("empty.csv", "time_s,kind,data\n"), status=1).stderr)
        self.oxibench("explore", status=2)
        terminal = Terminal(self, "explore", self.write("few.bin", bytes(range(200, 220))))
        terminal.wait_for("11001000")
        terminal.press("w", ENTER)
        terminal.wait_for("No frames are found yet")
        terminal.press(ESCAPE)
        terminal.finish()
        self.assertFalse((self.folder / "config/oxibench/devices").exists())

    @needs_shared
    def test_the_bytes_of_a_real_contec(self):
        capture = SHARED / "captures/contec-v7/cms60cw_device.bin"
        terminal = self.explored(capture)
        self.use_framing(terminal, "01 1xxxxxxx*8")
        for key, field in ("w", "b3[6-0]"), ("p", "b5[6-0]"), ("s", "b6[6-0]"):
            terminal.press("e", "\x15", field, ENTER, key)
        terminal.wait_for("Named:  wave  pulse")
        self.save(terminal, "60", "115200")
        terminal.finish()
        mine, known = ({(row["spo2"], row["hr"]) for row in self.table("decode", "--device", device, capture) if row["spo2"] and row["hr"]}
                       for device in ("mine", "contec-v7"))
        self.assertTrue(known)
        self.assertEqual(mine, known)
