"""analyze --table beats on a day of waveform, against mawk summing one column of the same file."""
import math
import os
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import PROGRAM

RATE_HZ, RUNS, MEMORY_LIMIT_MB = 100, 3, 32
# mawk reads whole numbers much faster than fractions.
SPELLINGS = {"three decimals": lambda value: f"{value:.3f}", "whole numbers": lambda value: round(64 + 40 * value)}
RATIO_TO_REACH = {"clean": 0.65, "motion": 1}


def motion_at(time_s):
    """Sways and jolts as large as the pulse, at frequencies that overlap its own."""
    turn = 2 * math.pi * time_s
    return (1.4 * math.sin(0.53 * turn) + 0.8 * math.sin(1.31 * turn + 2 * math.sin(0.17 * turn))
            + 0.5 * math.sin(2.9 * turn + 3 * math.sin(0.23 * turn)))


def write_wave(path, seconds, spell, moving):
    """A pulse that wanders between 60 and 90 a minute, with breathing and noise. Returns its beats."""
    noise, phase, cycle = random.Random(1), 0, []
    for i in range(600 * RATE_HZ):
        phase += 2 * math.pi * (75 + 15 * math.sin(2 * math.pi * i / RATE_HZ / 600)) / 60 / RATE_HZ
        breath = 0.1 * math.sin(2 * math.pi * i / RATE_HZ / 4)
        value = math.sin(phase) + 0.3 * math.sin(2 * phase) + breath + noise.gauss(0, 0.02)
        value += moving * motion_at(i / RATE_HZ)
        cycle.append(f".{i % RATE_HZ:02},{spell(value)}\n")
    with open(path, "w") as file:
        file.write("time_s,ppg\n")
        for second in range(seconds):
            at = second % 600 * RATE_HZ
            file.write(str(second) + str(second).join(cycle[at:at + RATE_HZ]))
    return seconds * 75 // 60


def cost(command, out):
    """Processor seconds, and peak megabytes, which are never under this script's own."""
    with open(out, "w") as file:
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=file).pid, 0)
    if status:
        sys.exit(f"{command[0]} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def compare(kind, name, spell):
    with tempfile.TemporaryDirectory() as folder:
        day, beats = Path(folder, "day.csv"), Path(folder, "beats.csv")
        expected = write_wave(day, 24 * 3600, spell, kind == "motion")
        runs = [(cost([PROGRAM, "analyze", day, "--table", "beats"], beats),
                 cost(["mawk", "-F,", "{ sum += $2 } END { print sum }", day], os.devnull)) for _ in range(RUNS)]
        with open(beats) as rows:  # one by one, since this script's memory counts too
            found = sum(1 for _ in rows) - 1
    ours_s, mawk_s = (min(run[side][0] for run in runs) for side in (0, 1))
    memory_mb = max(run[0][1] for run in runs)
    print(f"  {kind:7} {name:15} {ours_s:.2f} s, mawk {mawk_s:.2f} s, ratio {ours_s / mawk_s:.2f} (to reach: {RATIO_TO_REACH[kind]}); "
          f"{memory_mb:.1f} MB; {found} beats of {expected}")
    found_all = abs(found - expected) < expected / 1000
    return ours_s <= RATIO_TO_REACH[kind] * mawk_s and memory_mb <= MEMORY_LIMIT_MB and (found_all or kind == "motion")


if not shutil.which("mawk"):
    print("analyze: skipped, since mawk is not installed")
    sys.exit(0)
print(f"analyze --table beats, 24 h at {RATE_HZ} Hz, best of {RUNS} (to reach: {MEMORY_LIMIT_MB} MB)")
sys.exit(0 if all([compare(kind, name, spell) for kind in RATIO_TO_REACH for name, spell in SPELLINGS.items()]) else 1)
