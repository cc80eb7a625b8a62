"""A class with its checks, against the report of one session."""
import os
import subprocess
import sys
import tempfile

from harness import PROGRAM


def cost(*arguments):
    """Processor seconds."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    _, status, usage = os.wait4(subprocess.Popen([PROGRAM, *map(str, arguments)], **quiet).pid, 0)
    if status:
        sys.exit(f"{arguments} failed")
    return usage.ru_utime + usage.ru_stime


def least(*arguments):
    return min(cost(*arguments) for _ in range(3))


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for seed in range(60):
        cost("record", "--demo", "--speed", "max", "--exercise", "lab", "--seed", seed, "--out", f"all/{seed // 30}/{seed}")
    one_s = least("report", "all/0/1", "--out", "one.html")
    print(f"Sessions of the whole lab, of which one takes {one_s:.2f} s to report:")
    for job in "analyze --table summary", "export --table summary --out class.xlsx", "report --out class.html":
        thirty_s, sixty_s = (least(*job.split(), inputs) for inputs in ("all/0", "all"))
        print(f"  {job:40} 30 sessions {thirty_s / one_s:4.1f} times as long, 60 sessions {sixty_s / one_s:4.1f}")
