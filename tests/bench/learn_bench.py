"""Learning on random layouts, from real people's readings: each profile is judged on a second, harder run of its device.

SEEDS=FIRST:COUNT chooses other layouts than the usual 200.
"""
import collections
import multiprocessing
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from harness import PROGRAM
from layouts import Layout

FIRST, COUNT = map(int, os.environ.get("SEEDS", "6000000:200").split(":"))


def attempt(seed):
    """The family, the outcome, and the processor seconds that learning took."""
    layout = Layout(seed, ordinary=True)
    with tempfile.TemporaryDirectory() as name:
        log, profile = Path(name, "learn.csv"), Path(name, "learned.ini")
        log.write_text(layout.record()[0])
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        _, status, usage = os.wait4(subprocess.Popen([PROGRAM, "learn", log, "--out", profile], **quiet).pid, 0)
        status = os.waitstatus_to_exitcode(status)
        faults = layout.check(PROGRAM, profile, Path(name)) if status == 0 else f"exit {status}"
    outcome = "declined" if status == 1 else "right" if not faults else "gaps" if status == 0 and "false" not in faults else "wrong"
    seconds = usage.ru_utime + usage.ru_stime
    if faults or seconds >= 3:
        print(f"{outcome} ({faults}, {seconds:.1f} s): {layout}", flush=True)
    return layout.family.__name__, outcome, seconds


def report(name, results):
    outcomes = collections.Counter(outcome for _, outcome, _ in results)
    times = [seconds for _, _, seconds in results]
    counts = "".join(f"{outcomes[outcome]:9}" for outcome in ("right", "declined", "gaps", "wrong"))
    print(f"{name:10}{counts}{statistics.median(times):10.2f}{max(times):10.2f}")
    return outcomes["right"] >= 0.9 * len(results) and not outcomes["wrong"] and max(times) < 3


if __name__ == "__main__":
    with multiprocessing.Pool(2) as pool:
        attempts = pool.map(attempt, range(FIRST, FIRST + COUNT), chunksize=1)
    print("family        right declined     gaps    wrong  median s longest s")
    for family in dict.fromkeys(family for family, _, _ in attempts):
        report(family, [result for result in attempts if result[0] == family])
    sys.exit(not report("all", attempts))
