"""The Wire view, on a port through libserialport."""
import re

from fake_uart import FakeUart
from harness import Case, wait_until
from terminal import END, ENTER, HOME, Terminal


def nonin_frame(wave, sum_error=0):
    frame = bytes([1, 0x80, wave, 0])
    return frame + bytes([(sum(frame) + sum_error) % 256])


class WireView(Case):
    def open(self, line, device, *options, **terminal_options):
        self.uart = FakeUart(self, line)
        terminal = Terminal(self, "--port", self.uart.path, "--device", device, *options, **terminal_options)
        terminal.wait_for("Wire")
        terminal.press(re.search(r"(\d) Wire", terminal.text())[1])
        terminal.wait_for("resyncs")
        return terminal

    def test_frames_are_broken_coloured_decoded_and_counted(self):
        terminal = self.open("9600 8N1", "nonin-2")
        self.uart.send(nonin_frame(65) + nonin_frame(66, sum_error=1) + b"\x77\x78" + nonin_frame(67) + nonin_frame(68))
        terminal.wait_for_match(r"bytes 22 +frames 3 +bad checksums 1 +resyncs 1")
        terminal.wait_for("pleth=68")
        for row in r"< 01 80 41 00 c2 +\.\.A\.\. +pleth=65", r"! 01 80 42 00 c4 .* bad checksum", r"\? 77 78 +wx +rejected":
            self.assertRegex(terminal.text(), row)
        column, row = terminal.find("01 80 41 00 c2")
        self.assertEqual([terminal.cell(column + at, row).fg for at in (3, 6, 12)], ["brown", "cyan", "magenta"])
        self.assertEqual(terminal.cell(*terminal.find("77 78")).fg, "red")

    def test_bytes_never_reach_the_terminal_as_control_codes(self):
        terminal = self.open("9600 8N1", "masimo-ascii")
        self.uart.send(b"\x1b]0;title\x07\x1b[9;9H\x9b2J end\r\n")
        terminal.wait_for(".]0;title..[9;9H.2J end")
        self.assertNotIn(b"\x1b]0;", terminal.output)
        terminal.press("h")
        terminal.wait_for("1b 5d 30 3b")

    def test_russian_text_is_shown_in_its_code_page(self):
        terminal = self.open("9600 8N1", "masimo-ascii")
        self.uart.send("ЧСС=71 ".encode("cp866") + "пульс\r\n".encode("cp1251"))
        terminal.wait_for("...=71 .....")
        for page, text in ("CP866", "ЧСС=71"), ("Windows-1251", "=71 пульс"):
            terminal.press("e")
            terminal.wait_for(f"Wire, {page}")
            terminal.wait_for(text)

    def test_pause_holds_the_picture_and_scrolls_back(self):
        terminal = self.open("9600 8N1", "nonin-2")
        self.uart.send(b"".join(map(nonin_frame, range(100, 150))))
        terminal.wait_for("pleth=149")
        terminal.press("f")
        terminal.wait_for("paused")
        self.uart.send(nonin_frame(150))
        terminal.wait_for("frames 51")
        self.assertNotIn("pleth=150", terminal.text())
        terminal.press(HOME)
        terminal.wait_for("pleth=100")
        terminal.press(END)
        terminal.wait_for("pleth=150")

    def test_a_wrong_baud_rate_is_named_and_can_be_put_right(self):
        terminal = self.open("4800 8N1", "nonin-2")
        terminal.wait_for("null-modem")
        self.uart.stream(b"".join(map(nonin_frame, range(256))), bytes_per_s=375)
        terminal.wait_for("seems to send at 4800")
        terminal.press("b", "4800", ENTER)
        terminal.wait_for("All is well")
        terminal.wait_for_match(r"\d+ bytes/s, [1-9][\d.]+ samples/s")
        self.assertEqual(self.uart.host_line(), "4800 8N1")

    def test_modem_lines_and_sending(self):
        terminal = self.open("9600 8N1", "nonin-2")
        terminal.wait_for("DTR+ RTS+")
        for key, shown, lines in ("D", "DTR- RTS+", (False, True)), ("R", "DTR- RTS-", (False, False)):
            terminal.press(key)
            terminal.wait_for(shown)
            self.assertEqual(self.uart.host_modem(), lines)
        terminal.press("w", '"GO" 0', ENTER)
        terminal.wait_for("two hex digits")
        terminal.press("d", ENTER)
        terminal.wait_for_match(r"> 47 4f 0d .* sent")
        wait_until(lambda: self.uart.heard() == b"GO\r", "the bytes")

    def test_another_device_can_be_tried_in_a_window_of_any_size(self):
        terminal = self.open("9600 8N1", "nonin-2")
        self.uart.stream(b"SPO2= 93 HR= 58\r\n", bytes_per_s=170)
        terminal.wait_for("readable text")
        for size in (9, 3), (30, 8), (80, 24):
            terminal.resize(*size)
        terminal.press("c")
        terminal.wait_for("Read the bytes as")
        terminal.press(ENTER)
        terminal.wait_for("spo2=93 hr=58")
        terminal.press("q")
        terminal.finish()
