"""Seeded random wire formats from every family that learning covers.

    python3 tests/e2e/layouts.py SEED FOLDER    writes learn.csv and check.csv, and tells the layout

A family returns a function from the moments so far to the bytes that are due after the last.
"""
import csv
import io
import random
import subprocess
import sys
from pathlib import Path

from layout_fields import CHECKS, Fields, render
from wearer import OrdinaryWearer, Wearer, faults, received_rows, wire_log

HEADERS = [b"\xaa\x55", b"\x55\xaa", b"\xa5\x5a", b"\xff\xff", b"\xfa", b"\x7e", b"\x02", b"\xaa", b"\xeb\x90\x01"]


def draw_header(rng):
    return rng.choice(HEADERS) if rng.random() < 0.7 else rng.randbytes(rng.randint(1, 2))


def draw_trailer(rng):
    return rng.choice([b"", b"", b"", b"", b"\x03", b"\r\n"])


def shuffled(rng, blocks):
    return rng.sample(blocks, len(blocks))


def fixed_body(fields, samples=1):
    """Everything in one frame, which is due after every so many samples."""
    wave, blocks = fields.wave(), fields.slow_blocks()
    at = fields.rng.randint(0, len(blocks))

    def body(past):
        number = len(past) // samples
        waves = b"".join(render([wave], moment, 0) for moment in past[-samples:])
        return render(blocks[:at], past[-1], number) + waves + render(blocks[at:], past[-1], number)

    return lambda past: [] if len(past) % samples else [body(past)]


def typed_bodies(fields, rate_hz, samples):
    """Samples, readings and something else, each in a packet with a type and perhaps a length."""
    rng = fields.rng
    wave, slow = fields.wave(), fields.slow_blocks(2, fast=False)
    extra, other = fields.decoys(1), fields.decoys(3, fast=False) + [[lambda m, n: 7]]
    types = rng.sample(rng.choice([range(1, 8), range(0x10, 0x60), range(0x80, 0xF0)]), 3)
    length = fields.draw("length", ["none", "after type", "before type"])
    every, other_every = round(rate_hz * rng.choice([0.25, 0.5, 1, 1])), round(rate_hz * rng.choice([2, 5, 999]))

    def packet(kind, payload):
        head = {"none": [kind], "after type": [kind, len(payload)], "before type": [len(payload) + 1, kind]}
        return bytes(head[length]) + payload

    def bodies(past):
        count, last = len(past), past[-1]
        if count % samples == 0:
            waves = b"".join(render([wave], moment, 0) for moment in past[-samples:])
            yield packet(types[0], render(extra, last, count // samples) + waves)
        if count % every == 2:
            yield packet(types[1], render(slow, last, count // every))
        if count % other_every == 11:
            yield packet(types[2], render(other, last, count // other_every))

    return bodies


def behind_header(fields, bodies, header):
    seal, trailer = fields.check(len(header)), draw_trailer(fields.rng)
    fields.notes.append(f"header={header.hex()} trailer={trailer.hex()}")
    return lambda past: b"".join(seal(header + body) + trailer for body in bodies(past))


def fixed(rng, rate_hz):
    fields = Fields(rng)
    return fields, behind_header(fields, fixed_body(fields), draw_header(rng))


def packets(rng, rate_hz):
    fields = Fields(rng)
    header = draw_header(rng) if rng.random() < 0.85 else b""
    return fields, behind_header(fields, typed_bodies(fields, rate_hz, 1), header)


def batches(rng, rate_hz):
    fields = Fields(rng)
    samples = fields.draw("samples", [2, 3, 4, 5, 8, 10, 16, 25])
    bodies = fixed_body(fields, samples) if rng.random() < 0.5 else typed_bodies(fields, rate_hz, samples)
    return fields, behind_header(fields, bodies, draw_header(rng))


def with_sync_bit(rng, seal, body):
    flip = rng.choice([0, 0, 0x80])

    def send(past):
        frame = seal(body(past))
        return bytes([frame[0] | 0x80 ^ flip, *(byte | flip for byte in frame[1:])])

    return send


def sync_bit(rng, rate_hz):
    fields = Fields(rng, unit=7)
    blocks = shuffled(rng, [fields.wave(), *fields.slow_blocks(2)])
    return fields, with_sync_bit(rng, fields.check(1), lambda past: render(blocks, past[-1], len(past)))


def slots(rng, rate_hz):
    fields = Fields(rng, unit=rng.choice([7, 8]))
    wave, slow = fields.wave(), fields.slow_blocks(4, fast=False)
    count = fields.draw("slots", [n for n in (6, 8, 10, 12, 16, 25) if n >= sum(map(len, slow))])
    padding = [[lambda m, n: 0]] * (count - sum(map(len, slow)))
    cells = [cell for block in shuffled(rng, slow + padding) for cell in block]
    style = fields.draw("slot", ["from 0", "from 1", "shifted", "with beat", "mark"])

    def slot_byte(moment, number):
        slot = number % count
        styles = {"from 1": slot + 1, "shifted": slot << 2 | 1, "with beat": slot | moment.beat << 6, "mark": (slot == 0) << 3}
        return styles.get(style, slot)

    order = shuffled(rng, ["wave", "value"])

    def body(past):
        number = len(past) - 1
        value = cells[number % count](past[number - number % count], number // count)
        parts = {"wave": render([wave], past[-1], number), "value": bytes([value])}
        return bytes([slot_byte(past[-1], number)]) + parts[order[0]] + parts[order[1]]

    if fields.unit == 7:
        return fields, with_sync_bit(rng, fields.check(1), body)
    return fields, behind_header(fields, lambda past: [body(past)], draw_header(rng))


def markers(rng, rate_hz):
    fields = Fields(rng, plain=True)
    fields.wave_bits = 8
    top = fields.draw("highest sample", [100, 127, 200, 239])
    fields.sample = lambda moment: int(moment.wave * top)
    blocks = fields.slow_blocks(2, fast=False)
    if rng.random() < 0.25:
        blocks = [[cell for block in blocks for cell in block]]
    marks = rng.sample(range(0xF0, 0x100), len(blocks) + 1)
    every, apart, resumes = round(rate_hz * rng.choice([0.5, 1, 1])), rng.choice([0, 0, 2]), rng.random() < 0.25

    def send(past):
        count, last = len(past), past[-1]
        due = [i for i in range(len(blocks)) if count % every == 1 + i * apart]
        data = b"".join(bytes([marks[i]]) + render([blocks[i]], last, count // every) for i in due)
        return data + bytes(marks[-1:] if due and resumes else []) + bytes([fields.sample(last)])

    return fields, send


def stuffed(rng, rate_hz):
    fields = Fields(rng)
    samples = fields.draw("samples", [1, 1, 2, 5])
    bodies = fixed_body(fields, samples) if rng.random() < 0.6 else typed_bodies(fields, rate_hz, samples)
    flag, escape, flip = *rng.sample(range(0x40, 0xC0), 2), rng.choice([0x20, 0x40, 0x80, 0xFF])
    start, end, pairs = {
        "hdlc": (b"\x7e", b"\x7e", {0x7E: b"\x7d\x5e", 0x7D: b"\x7d\x5d"}),
        "shared flag": (b"\x7e", b"", {0x7E: b"\x7d\x5e", 0x7D: b"\x7d\x5d"}),
        "slip": (b"", b"\xc0", {0xC0: b"\xdb\xdc", 0xDB: b"\xdb\xdd"}),
        "dle": (b"\x10\x02", b"\x10\x03", {0x10: b"\x10\x10"}),
        "stx": (b"\x02", b"\x03", {byte: bytes([0x1B, byte ^ 0x20]) for byte in (2, 3, 0x1B)}),
        "own": (bytes([flag]), bytes([flag]), {byte: bytes([escape, byte ^ flip]) for byte in (flag, escape)}),
    }[fields.draw("stuffing", ["hdlc", "hdlc", "shared flag", "slip", "dle", "stx", "own"])]
    seal = fields.check(0)

    def wrap(body):
        return start + b"".join(pairs.get(byte, bytes([byte])) for byte in seal(body)) + end

    return fields, lambda past: b"".join(map(wrap, bodies(past)))


def hex_lines(rng, rate_hz):
    fields = Fields(rng)
    bodies = fixed_body(fields) if rng.random() < 0.6 else typed_bodies(fields, rate_hz, rng.choice([1, 4]))
    lead, gap = fields.draw("lead", ["", ":", "#", "$D,"]), fields.draw("gap", ["", " ", ","])
    case, end = rng.choice([str.upper, str.lower]), rng.choice(["\r\n", "\n"])
    return fields, lambda past: "".join(lead + case(gap.join(f"{b:02x}" for b in body)) + end for body in bodies(past)).encode()


def text(rng, rate_hz):
    fields = Fields(rng)
    fields.wave_bits = fields.draw("wave bits", [7, 8, 10, 12, 16])
    style = fields.draw("numbers", ["{:d}", "{:d}", "{:03d}", "{:3d}", "{:X}", "{:03X}"])
    blank = fields.draw("blank", ["---", "0", "255", "word", "flag", "line"])
    labels = fields.draw("labels", [("",) * 4, ("P=", "SpO2=", "HR=", "X="), ("W", "S", "R", "Q"), ("pleth:", "sat:", "bpm:", "aux:")])
    gap, lead = fields.draw("gap", [",", " ", ";", "\t", ", "]), fields.draw("lead", ["", "", "$OX,", ">"])
    form = fields.draw("lines", ["one", "one", "two", "batched", "no wave"])
    decoys, order, middle = fields.decoys(2, fast=False), rng.random(), rng.choice([0, 0, 0, 1 << fields.wave_bits - 1])
    checked, end = lead == "$OX," and rng.random() < 0.7, rng.choice(["\r\n", "\n", "\r"])
    middle *= "d" in style

    def vital(moment, value):
        if moment.out and blank in ("---", "0", "255"):
            return blank if blank == "---" else style.format(int(blank))
        return style.format(value)

    def line(items, tail=""):
        start = lead + gap.join(items) + tail
        return start + (f"*{CHECKS['xor'][1](start[1:].encode()):02X}" if checked else "") + end

    def readings(m, number, waves):
        if m.out and blank == "line":
            return line(["NO FINGER"])
        items = [labels[1] + vital(m, m.spo2), labels[2] + vital(m, m.hr), *waves]
        items += [labels[3] + style.format(block[0](m, number)) for block in decoys]
        items += [str(4 * m.out)] * (blank == "flag")
        return line(shuffled(random.Random(order), items), " OFF" if m.out and blank == "word" else "")

    def send(past):
        count, last, batch = len(past), past[-1], 5 if form == "batched" else 1
        waves = [labels[0] + style.format(fields.sample(m) - middle) for m in past[-batch:]]
        if form == "one":
            return readings(last, count, waves).encode()
        data = line(["@", *waves]) if form != "no wave" and count % batch == 0 else ""
        return (data + (readings(last, count // int(rate_hz), []) if count % int(rate_hz) == 1 else "")).encode()

    if form == "no wave":
        fields.sample = lambda moment: 0
        fields.wave_bits = None
    return fields, send


FAMILIES = [fixed, sync_bit, markers, packets, batches, slots, stuffed, text, hex_lines]


class Layout:
    def __init__(self, seed, ordinary=False):
        """It is learned from an `ordinary` person, or else from one whose SpO2 dips and whose pulse passes 127."""
        self.seed, self.ordinary, self.ceiling, rng = seed, ordinary, 999, random.Random(seed)
        self.family = FAMILIES[seed % len(FAMILIES)]
        self.rate_hz = rng.choice([25, 30, 40, 50, 60, 62.5, 75, 100, 100, 125, 200])
        self.fields, self.send = self.family(rng, self.rate_hz)
        self.mishaps = rng.choice([0, 0, 3, 12])

    def __str__(self):
        return f"{self.seed} {self.family.__name__} {self.rate_hz} Hz, damage={self.mishaps}, " + ", ".join(self.fields.notes)

    def record(self, checking=False):
        """A wire log and the truth. The run for checking is another person's, harder and undamaged."""
        wearer = Wearer(f"{self.seed} {checking}", harder=checking)
        if self.ordinary and not checking:
            wearer = OrdinaryWearer(self.seed, highest_spo2=99 if "spo2=bcd" in self.fields.notes else 100)
            self.ceiling = 127 if max(hr for _, hr in wearer.seconds) < 128 else 999
        past, sends, truth = [], [], []
        for moment in wearer.moments(self.rate_hz):
            past.append(moment)
            sends.append((moment.time_s, self.send(past)))
            spo2, hr = (None, None) if moment.out else (moment.spo2, moment.hr)
            pleth = self.fields.sample(moment) if self.fields.wave_bits else None
            truth.append({"time_s": moment.time_s, "pleth": pleth, "spo2": spo2, "hr": hr})
        load = sum(len(data) for _, data in sends) / sends[-1][0]
        baud = next((baud for baud in (4800, 9600, 19200, 38400, 57600) if baud > 14 * load), 115200)
        mishaps = 0 if checking else min(self.mishaps, sum(bool(data) for _, data in sends) // 50)
        rows = [*received_rows(sends, baud, wearer.random, mishaps), *([] if checking else wearer.display_rows())]
        return wire_log(baud, rows), truth

    def check(self, program, profile, folder):
        """What the profile gets wrong in a fresh run; nothing if it is right."""
        log, truth = self.record(checking=True)
        (folder / "check.csv").write_text(log)
        command = [program, "decode", "--device", profile, folder / "check.csv"]
        decoded = subprocess.run(command, capture_output=True, encoding="utf-8", check=False).stdout
        return faults(truth, list(csv.DictReader(io.StringIO(decoded))), self.ceiling)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    layout = Layout(int(sys.argv[1]), ordinary=True)
    Path(sys.argv[2]).mkdir(parents=True, exist_ok=True)
    Path(sys.argv[2], "learn.csv").write_text(layout.record()[0])
    Path(sys.argv[2], "check.csv").write_text(layout.record(checking=True)[0])
    print(layout)
