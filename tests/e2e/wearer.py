"""A person in the guided run, as an oximeter would measure them, and the wire log of that run.

It shares nothing with the program's own simulator, so that learning is not tested against itself.
"""
import bisect
import csv
import functools
import math
import random
import statistics
from dataclasses import dataclass

from harness import SHARED

DURATION_S = 125


@dataclass
class Moment:
    time_s: float
    wave: float  # 0 to 1
    spo2: int  # the last measured, even with the finger out
    hr: int
    out: bool
    beat: bool


class Wearer:
    """Rest, finger out, rest, breath-hold, squats. A `harder` run goes further both ways."""

    def __init__(self, seed, harder=False):
        self.random = rng = random.Random(seed)
        self.out_from = rng.uniform(18, 21)
        self.out_to = self.out_from + rng.uniform(9, 11)
        self.noise = rng.choice([0.001, 0.003, 0.008])
        rest, top = rng.uniform(56, 88), rng.uniform(160, 185) if harder else rng.uniform(134, 150)
        saturation, dip = rng.uniform(96.5, 98.8), rng.uniform(12, 18) if harder else rng.uniform(4, 8)
        self.seconds, drift = [], 0
        for second in range(DURATION_S + 1):
            drift = 0.7 * drift + rng.gauss(0, 1)
            hr = rest + drift + (top - rest) * math.exp(-(((second - 102) / 11) ** 2))
            spo2 = saturation + rng.gauss(0, 0.35) - dip * math.exp(-(((second - 68) / 10) ** 2))
            self.seconds.append((min(round(spo2), 99), round(hr)))

    def is_out(self, time_s):
        return self.out_from <= time_s < self.out_to

    def moments(self, rate_hz):
        phase = self.random.random()
        for index in range(int(DURATION_S * rate_hz)):
            time_s = index / rate_hz
            spo2, hr = self.seconds[int(time_s)]
            step = hr / 60 / rate_hz
            phase = (phase + step) % 1
            pulse = (phase / 0.17) ** 2 * math.exp(2 - 2 * phase / 0.17)
            pulse += 0.22 * math.exp(-(((phase - 0.52) / 0.09) ** 2))
            breath = math.sin(1.6 * time_s)
            wave = 0.14 + 0.03 * breath + (0.68 + 0.05 * breath) * pulse + self.random.gauss(0, self.noise)
            out = self.is_out(time_s)
            yield Moment(time_s, 0.5 if out else wave, spo2, hr, out, phase < step and not out)

    def display_rows(self):
        """Each is typed up to 3 s after it was seen."""
        for seen_s in (6, 13, self.out_from + 4, 42, 67, 86, 101, 118):
            seen_s += self.random.uniform(0, 2)
            text = "none" if self.is_out(seen_s) else "spo2={} hr={}".format(*self.seconds[int(seen_s)])
            yield seen_s + self.random.uniform(0.2, 3), "display", text


@functools.cache
def recorded(name, column):
    """A column of a recording, with its gaps filled by the value before."""
    cells = [row[column] for row in csv.DictReader((SHARED / "recordings" / name).read_text().splitlines())]
    last = next(cell for cell in cells if cell)
    return [float(last := cell or last) for cell in cells]


class OrdinaryWearer(Wearer):
    """What a real run gives: SpO2 that hardly moves, and a pulse that squats take to about 110.

    The readings and the wave are a BIDMC patient's, sped up for the squats. Without the recordings they are made up alike.
    """

    RECORD_HZ = 125

    def __init__(self, seed, highest_spo2=100, records=None):
        super().__init__(seed)
        rng, self.wave = self.random, None
        if records is None:
            records = sorted(path.name[:2] for path in SHARED.glob("recordings/bidmc/*.ref.csv"))
        if records:
            record, self.start_s = rng.choice(records), rng.randrange(20)
            spo2, self.resting = (recorded(f"bidmc/{record}.ref.csv", key)[self.start_s :] for key in ("spo2", "hr"))
            self.wave, self.beats = recorded(f"bidmc/{record}.csv", "ppg"), recorded(f"bidmc/{record}.beats.csv", "time_s")
        else:
            level, rest, swing = rng.uniform(96, 99), rng.uniform(58, 92), rng.uniform(0, 0.8)
            spo2 = [level + swing * math.sin(second / 17) for second in range(DURATION_S + 1)]
            self.resting = [rest + 2 * math.sin(second / 5) + rng.gauss(0, 0.5) for second in range(DURATION_S + 1)]
        rise = max(0, rng.uniform(100, 120) - self.resting[102])
        self.seconds = [
            (min(round(spo2[second]), highest_spo2), round(self.resting[second] + rise * math.exp(-(((second - 102) / 14) ** 2))))
            for second in range(DURATION_S + 1)
        ]

    def moments(self, rate_hz):
        if not self.wave:
            yield from super().moments(rate_hz)
            return
        low, high, at_s = min(self.wave), max(self.wave), self.start_s
        for index in range(int(DURATION_S * rate_hz)):
            time_s, before_s = index / rate_hz, at_s
            spo2, hr = self.seconds[int(time_s)]
            at_s += hr / self.resting[int(time_s)] / rate_hz
            sample, part = divmod(at_s * self.RECORD_HZ, 1)
            level = self.wave[int(sample)] * (1 - part) + self.wave[int(sample) + 1] * part
            out, beat = self.is_out(time_s), bisect.bisect(self.beats, before_s) < bisect.bisect(self.beats, at_s)
            yield Moment(time_s, 0.5 if out else 0.05 + 0.9 * (level - low) / (high - low), spo2, hr, out, beat and not out)


def damage(data, rng):
    at = rng.randrange(len(data))
    noise = rng.randbytes(rng.randint(1, 3))
    return data[:at] + rng.choice([b"", bytes([data[at] ^ 1 << rng.randrange(8)]), noise]) + data[at + 1 :]


def received_rows(sends, baud, rng, mishaps=0):
    """`sends` is (time, bytes). A USB adapter hands them over in bursts, starting mid-frame."""
    sends = [(time_s, data) for time_s, data in sends if data]
    for index in rng.sample(range(len(sends)), mishaps):
        sends[index] = sends[index][0], damage(sends[index][1], rng)
    stream, times, free_s, drift = bytearray(), [], 0, 1 + rng.uniform(-1e-3, 1e-3)
    for time_s, data in sends:
        start_s = max(time_s * drift, free_s)
        times += [start_s + (i + 1) * 10 / baud for i in range(len(data))]
        free_s = start_s + len(data) * 10 / baud
        stream += data
    at, poll_s, burst_s = rng.randrange(len(sends[0][1]) + 2), 0, rng.choice([0.008, 0.016, 0.032, 0.064])
    while at < len(stream):
        poll_s = max(poll_s, times[at]) + burst_s * rng.uniform(0.7, 1.3) + (0.2 if rng.random() < 0.002 else 0)
        end = bisect.bisect(times, poll_s)
        yield poll_s, "rx", stream[at:end].hex(" ")
        at = end


def wire_log(baud, rows):
    lines = [f"{time_s:.3f},{kind},{data}\n" for time_s, kind, data in sorted(rows)]
    return f"time_s,kind,data\n0.000,line,{baud} 8N1\n" + "".join(lines)


def number(text):
    return float(text) if text else None


def agreement(truth, decoded, column, ceiling):
    """The shares of the rows with a value, and without one, that was not sent so within 2.5 s. From `ceiling` up, none is needed."""
    sent = {}
    for row in truth:
        sent.setdefault(row[column], []).append(row["time_s"])
        if row[column] and row[column] >= ceiling:
            sent.setdefault(None, []).append(row["time_s"])
    false = missing = 0
    for row in decoded:
        value, time_s = number(row[column]), float(row["time_s"])
        times = sent.get(value, [])
        if bisect.bisect(times, time_s - 2.5) == bisect.bisect(times, time_s + 2.5):
            false, missing = false + (value is not None), missing + (value is None)
    return (false / len(decoded), missing / len(decoded)) if decoded else (0, 1)


def correlation(truth, decoded):
    """Over the later part of the run, at the best small shift."""
    sent, got = [row["pleth"] for row in truth], [number(row["pleth"]) for row in decoded]
    size, best = len(sent) * 6 // 10, 0
    for shift in sorted(range(-100, 101), key=abs):
        a, b = sent[-size - 150 : -150], got[-size - 150 + shift : -150 + shift]
        if best < 0.999 and len(b) == size and None not in b and len(set(b)) > 1:
            best = max(best, abs(statistics.correlation(a, b)))
    return best


def faults(truth, decoded, ceiling=math.inf):
    """What is wrong with a decoded run; nothing if 98 % of it is right and the waveform is exact. A pulse from `ceiling` up may be blank."""
    found = []
    for column, top in (("spo2", math.inf), ("hr", ceiling)):
        false, missing = agreement(truth, decoded, column, top)
        if false + missing > 0.02:
            found.append(f"false {column}={false:.3f}" if false > 0.01 else f"missing {column}={missing:.3f}")
    if truth[0]["pleth"] is not None:
        samples = sum(bool(row["pleth"]) for row in decoded) / sum(row["spo2"] is not None for row in truth)
        found += [f"missing samples={1 - samples:.3f}"] * (samples < 0.98)
        if samples and (likeness := correlation(truth, decoded)) < 0.999:
            found.append(f"false waveform={likeness:.3f}")
    return " ".join(found)
