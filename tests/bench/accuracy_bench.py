"""The accuracy of the bench's own oximeter, through `analyze`, on real recordings and the simulator.

Every third record of a set, from the third on, is held out: choose no constant with it in view.
"""
import bisect
import itertools
import math
import random
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import mean, median, pstdev

from harness import PROGRAM, SHARED, parse_csv, read_csv

RECORDINGS = SHARED / "recordings"
F1_TO_REACH = {"bidmc": (99.3, 95), "capnobase": (99.96, 0), "troika": (92, 0)}  # mean, worst record
METHODS = ["r_peak_trough", "r_split_wave", "r_fourier"]
BREATHING_WINDOW_S, TROIKA_HALF_WINDOW_S, PULSE_WINDOW_S = 32, 4, 8
NOISE_DB = 6


def oxibench(*arguments):
    return subprocess.run([PROGRAM, *map(str, arguments)], check=True, stdout=subprocess.PIPE, text=True).stdout


def analyze(path, table):
    return parse_csv(oxibench("analyze", path, "--table", table))


def column(rows, name):
    return [float(row[name]) for row in rows if row[name]]


def series(rows, name):
    return [(float(row["time_s"]), float(row[name])) for row in rows if row[name] not in ("", "nan", "NaN")]


def records(name):
    return sorted(path for path in (RECORDINGS / name).glob("*.csv") if len(path.suffixes) == 1)


def parts(per_record):
    """What each record gave, as three lists: for tuning, held out, and all."""
    return {"tuning": [item for i, item in enumerate(per_record) if i % 3 != 2], "held out": per_record[2::3], "all": per_record}


def f1_percent(record):
    import score_beats
    spans = [span for kind in (".artifacts.csv", ".unscored.csv") if record.with_suffix(kind).exists()
             for span in score_beats.read_spans(record.with_suffix(kind))]
    reference = column(read_csv(record.with_suffix(".beats.csv")), "time_s")
    return 100 * score_beats.score_beats(reference, column(analyze(record, "beats"), "time_s"), spans).f1


def best_peer(name):
    """The peer with the best mean over the set, as its scores in the order of the records."""
    ids, peers = [record.stem for record in records(name)], {}
    for row in read_csv(RECORDINGS / "peers.csv"):
        if row["set"] == name:
            peers.setdefault(row["peer"], {})[row["id"]] = 100 * float(row["f1"] or 0)
    return max(([scores.get(id, 0) for id in ids] for scores in peers.values()), key=mean)


def report_beats():
    print("Beats, F1 in %\n  set        records    mean  held out   worst  best peer  to reach")
    reached = True
    for name, (least_mean, least_worst) in F1_TO_REACH.items():
        scores, peer = [f1_percent(record) for record in records(name)], best_peer(name)
        print(f"  {name:10} {len(scores):7} {mean(scores):7.2f} {mean(parts(scores)['held out']):9.2f} {min(scores):7.2f} {mean(peer):10.2f} {least_mean:9}")
        reached &= mean(scores) >= least_mean and min(scores) >= least_worst
    return reached


def troika_references(record):
    """The bench is read at the end of the reference's window."""
    rows = read_csv(record.with_suffix(".ref.csv"))
    return [(time_s + TROIKA_HALF_WINDOW_S, rate) for time_s, rate in series(rows, "hr")]


def rates_over(times, window_s, first_s):
    """Each second, the mean rate of the events in the window that ends there."""
    for end_s in range(first_s, int(times[-1])):
        window = times[bisect.bisect(times, end_s - window_s):bisect.bisect(times, end_s)]
        if len(window) > 1:
            yield end_s, 60 * (len(window) - 1) / (window[-1] - window[0])


def breath_times(record):
    """As the first annotator marked them, or else from the capnogram's breath-by-breath rates."""
    if record.with_suffix(".breaths.csv").exists():
        return column([row for row in read_csv(record.with_suffix(".breaths.csv")) if row["annotator"] == "1"], "time_s")
    return [time_s for time_s, _ in series(read_csv(record.with_suffix(".ref.csv")), "resp_rate")]


def paired(path, quantity, references):
    """(reference, value or None) for each second that has a reference."""
    shown = dict(series(analyze(path, "trend"), quantity))
    return [(rate, shown.get(round(time_s))) for time_s, rate in references]


def volunteer_pairs(record, highpass_hz, speed):
    import score_pulse
    return [pair[:2] for pair in score_pulse.measure(PROGRAM, record, record.with_suffix(".ref.csv"), highpass_hz, speed)]


def noisy_pairs(record, band_hz):
    """With Gaussian noise added: white, or kept between two frequencies."""
    import score_pulse
    wave, draw = score_pulse.read(record), random.Random(record.stem)
    noise, rate_hz = [0] + [draw.gauss(0, 1) for _ in wave[1:]], 1 / (wave[1][0] - wave[0][0])
    if band_hz:
        noise = score_pulse.highpass(noise, band_hz[0], rate_hz)
        for _ in range(2):
            gain = 1 - math.exp(-2 * math.pi * band_hz[1] / rate_hz)
            noise = list(itertools.accumulate(noise, lambda last, value: last + gain * (value - last)))
    scale = pstdev(value for _, value in wave) / pstdev(noise) / 10 ** (NOISE_DB / 20)
    beats = column(read_csv(record.with_suffix(".beats.csv")), "time_s")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "noisy.csv")
        path.write_text("time_s,ppg\n" + "".join(f"{t},{value + scale * n:.4f}\n" for (t, value), n in zip(wave, noise)))
        return paired(path, "bench_hr", rates_over(beats, PULSE_WINDOW_S, PULSE_WINDOW_S))


def report_rate(title, per_record, is_off, to_reach=None):
    """`to_reach` is the least % shown, the greatest mean error and the greatest % off, over all records."""
    line = f"  {title:34}"
    for part in parts(per_record).values():
        pairs = [pair for record in part for pair in record]
        errors = [(abs(value - rate), rate) for rate, value in pairs if value is not None]
        shown, error, off = (100 * len(errors) / len(pairs), mean(error for error, _ in errors),
                             100 * mean(is_off(*error) for error in errors))
        line += f" | {shown:5.1f} {error:5.2f} {off:5.2f}"
    print(line + (" | {:5} {:5} {:5}".format(*to_reach) if to_reach else ""), flush=True)
    return not to_reach or (shown >= to_reach[0] and error <= to_reach[1] and off <= to_reach[2])


def report_rates():
    print("Rates: % of seconds shown, mean error a minute, % off (pulse: by over 20 %; breathing: by over 5)")
    print(f"{'':36}" + "".join(f" | {name:17}" for name in ("tuning", "held out", "all", "to reach")))
    pulses = [(f"volunteers, high-pass {hz}, speed {speed}", "volunteers", partial(volunteer_pairs, highpass_hz=hz, speed=speed),
               (99, peer, 0.25)) for hz, speed, peer in ((0, 1, 1.71), (1, 1, 1.80), (1, 1.4, 2.67))]
    pulses += [(f"capnobase, {name} noise", "capnobase", partial(noisy_pairs, band_hz=band), (70, 1.5, 100))
               for name, band in (("white", None), ("0.5-5 Hz", (0.5, 5)))]
    pulses += [("troika", "troika", lambda record: paired(record, "bench_hr", troika_references(record)), (70, 5, 100))]
    reached = [report_rate(title, [pairs_of(record) for record in records(name)], lambda error, rate: error > 0.2 * rate, to_reach)
               for title, name, pairs_of, to_reach in pulses]
    for name, to_reach in ("capnobase", (60, 0.7, 2.5)), ("bidmc", None):
        per_record = [paired(record, "breathing_rate", rates_over(breath_times(record), BREATHING_WINDOW_S, BREATHING_WINDOW_S))
                      for record in records(name)]
        reached.append(report_rate(f"breathing, {name}", per_record, lambda error, _: error > 5, to_reach))
    return all(reached)


def fit_polynomial(points, degree):
    """Least squares by Gauss-Jordan elimination; the normal equations need no pivoting."""
    powers = range(degree + 1)
    rows = [[sum(x ** (i + j) for x, _ in points) for j in powers] + [sum(y * x ** i for x, y in points)] for i in powers]
    for i in powers:
        rows[i] = [value / rows[i][i] for value in rows[i]]
        rows = [row if row is rows[i] else [a - row[i] * b for a, b in zip(row, rows[i])] for row in rows]
    return lambda x: sum(row[-1] * x ** i for i, row in enumerate(rows))


def leave_one_out(points, degree):
    errors = [fit_polynomial(points[:i] + points[i + 1:], degree)(x) - y for i, (x, y) in enumerate(points)]
    return math.sqrt(mean(error ** 2 for error in errors))


def report_oxiwear():
    print("SpO2 on oxiwear, RMS error in points, with a curve fitted to the other records (to beat: 3.1)")
    print("  method         records    line   cubic")
    read = [(analyze(record, "beats"), column(read_csv(record.with_suffix(".ref.csv")), "spo2")[0])
            for record in records("oxiwear")]
    for method in METHODS:
        points = [(mean(column(beats, method)), spo2) for beats, spo2 in read if column(beats, method)]
        print(f"  {method:14} {len(points):4}/{len(read)} {leave_one_out(points, 1):7.2f} {leave_one_out(points, 3):7.2f}")


def report_simulator():
    ratios = {100: 0.4, 94: 0.64, 85: 1.0, 68: 1.48, 51: 1.96}  # on the guide's curve
    worst = dict.fromkeys(METHODS, 0)
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "wire.csv")
        for spo2, ratio in ratios.items():
            for pulse in 30, 72, 150, 240:
                oxibench("simulate", "--spo2", spo2, "--hr", pulse, "--duration", 30, "--out", log)
                beats = analyze(log, "beats")
                for method in METHODS:
                    worst[method] = max(worst[method], 100 * abs(median(column(beats, method)) / ratio - 1))
    print("R against the simulator's, SpO2 51-100, pulse 30-240: worst error in % (to reach: 0.5)")
    for method, error in worst.items():
        print(f"  {method:14} {error:.2f}")
    return max(worst.values()) <= 0.5


def main():
    reached = report_simulator()
    if not RECORDINGS.is_dir():
        print("The real recordings are skipped, since ../shared is absent")
        return reached
    sys.path.append(str(SHARED / "tools"))
    reached &= report_beats()
    reached &= report_rates()
    report_oxiwear()
    return reached


sys.exit(0 if main() else 1)
