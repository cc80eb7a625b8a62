#!/usr/bin/python3
"""Run two builds of oxibench through the same commands, and print a diff of every difference.

    tests/compat/compare.py OLD-BINARY NEW-BINARY [--cache FOLDER] [PATTERN]...

Each case runs in an empty folder. Its record holds the exit status, stdout, stderr and every file
written. Each binary uses its own lab/ and catalog; the inputs are those of this tree and ../shared.
Exits with 1 if any case differs.
"""
import argparse
import difflib
import fnmatch
import hashlib
import io
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
import unittest
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TOP = Path(__file__).resolve().parents[2]
sys.dont_write_bytecode = True
sys.path.insert(0, str(TOP / "tests/e2e"))

from layouts import FAMILIES, Layout  # noqa: E402

SHARED = TOP.parent / "shared"
LINKS = {"samples": TOP / "samples", "frozen": TOP / "tests/compat/format-1", "shared": SHARED}
DEVICES = "bci contec-legacy contec-v7 masimo-ascii max3010x nellcor-ascii nonin-2 nonin-7 nonin-8 nonin-ascii oxibench-sim pc60fw".split()
COMMANDS = "record,ports,devices,decode,capture,detect,learn,simulate,analyze,export,report,verify,curve,interlab fit,interlab score,help"
DEMO = "--demo --speed max"
LANGUAGES = "en", "ru"
NOW = re.compile(r"\d{4}-\d\d-\d\d([T_ ]\d\d[:-]\d\d([:-]\d\d)?([+-]\d\d:\d\d)?)?|\d\d\.\d\d\.\d{4}( \d\d:\d\d)?")


@dataclass(frozen=True)
class Case:
    name: str
    commands: str  # separated by " ; "
    typed: str = ""
    files: dict[str, str] | None = None  # written beforehand
    layout: int | None = None  # the seed of a random wire format, whose log is learn.csv
    dated: bool = False  # the output holds the time of the run
    keys: tuple[str, ...] | None = None  # on a terminal: the screen is read after each
    ready: str = ""  # what the screen shows before the first key


def shared_files(pattern: str, every: int = 1) -> list[str]:
    return [f"shared/{path.relative_to(SHARED)}" for path in sorted(SHARED.glob(pattern)) if path.is_file()][::every]


def help_cases() -> Iterator[Case]:
    for language in LANGUAGES:
        commands = ["--help", "--version", "devices", "help --man", *(f"{name} --help" for name in COMMANDS.split(","))]
        yield Case(f"help/{language}", " ; ".join(f"{command} --lang {language}" for command in commands))
    yield Case("help/names", " ; ".join(f"help --names {kind}" for kind in ("devices", "exercises", "procedures", "curves")))
    yield Case("help/completion", "help --completion")


def error_cases() -> Iterator[Case]:
    files = {"empty.csv": "", "text.csv": "a,b\nx,y\n", "bad.ini": "[packet a]\nbytes = zz\n", "log.csv": "time_s,kind,data\n0,rx,zz\n",
             "back.csv": "time_s,spo2\n2,97\n1,98\n", "range.csv": "channel,setpoint,reading\nspo2,95,950\n"}
    commands = """nothing; --nothing; record; record --demo; record --demo --out s --speed x; record --demo --out s --exercise none
        record --demo --out s --exercise ./bad.ini; record --demo --out s --device eloks-01; record --port missing --out s
        record --demo --out s --spo2-low 5; decode; decode missing; decode log.csv; decode text.csv; decode --device ./bad.ini log.csv
        decode --device none log.csv; capture; capture --port missing --out c.csv; detect; detect text.csv; detect empty.csv; learn
        learn log.csv --out p.ini; learn samples/simulated-light/wire.csv --out p.ini; simulate; simulate --spo2 120 --out -
        analyze; analyze missing; analyze empty.csv; analyze text.csv; analyze back.csv; analyze samples/simulated-2 --table beats
        analyze samples/simulated-1 --table none; analyze samples/simulated-light --curve none; export samples/simulated-1
        export samples/simulated-1 --out x.doc; export samples/simulated-1 --phase none --out x.csv; report text.csv --out r.html
        export samples/simulated-1 --from 9 --to 3 --out x.csv; report; verify; verify none text.csv; verify mi-3280 text.csv
        verify mi-3280 range.csv; verify ./bad.ini range.csv; verify mi-3280 range.csv --keyboard; verify mi-3280 --blank; curve text.csv
        interlab; interlab fit text.csv --spo2 75; interlab score text.csv; help none"""
    for language in LANGUAGES:
        yield Case(f"errors/{language}", " ; ".join(f"{line.strip()} --lang {language}" for line in re.split("[;\n]", commands)), files=files)


def wire_cases() -> Iterator[Case]:
    for device in DEVICES:
        yield Case(f"wire/{device}", f"simulate --device {device} --duration 20 --seed 3 --out log.csv ; detect log.csv ; decode log.csv ; "
                   f"analyze log.csv ; simulate --device {device} --duration 5 --spo2 88 --hr 130 --pi 1 --raw --out raw ; decode --device {device} raw")
    for path in shared_files("captures/*/*"):
        yield Case(f"captures/{path[16:]}", f"detect {path} ; detect {path} --lang ru ; decode {path} ; analyze {path}")


def learn_cases() -> Iterator[Case]:
    for device in DEVICES:
        yield Case(f"learn/{device}", f"simulate --device {device} --script learn --out log.csv ; learn log.csv --out p.ini")
    for seed in range(3 * len(FAMILIES)):
        yield Case(f"learn/layout-{seed}", f"learn learn.csv --out p.ini --lang {LANGUAGES[seed % 2]}", layout=seed)
    for path in shared_files("unknown-devices/*/learn.csv"):
        yield Case(f"learn/unknown-{Path(path).parent.name}", f"detect {path} ; learn {path} --out p.ini ; decode --device ./p.ini {path.replace('learn', 'check')}")
    yield Case("learn/rest", "simulate --device bci --script rest --out log.csv ; learn log.csv --out p.ini ; learn log.csv --guess --out p.ini")
    yield Case("learn/named", "learn samples/simulated-learning.csv --name eloks-01 ; devices")


def record_cases() -> Iterator[Case]:
    for exercise, device in ("lab", "contec-v7"), ("stange", "nonin-8"), ("genchi", "pc60fw"), ("martinet", "nonin-ascii"), ("ruffier", "pc60fw"):
        yield Case(f"record/{exercise}", f"record {DEMO} --exercise {exercise} --device {device} --subject S01 --out s ; report s --out r.html", dated=True)
    yield Case("record/light", f"record {DEMO} --device max3010x --duration 30 --spo2-low 95 --hr-high 60 --out s --lang ru", dated=True)
    yield Case("record/replay", "record --replay frozen/wire-log.csv --speed max --out s ; record --replay frozen/session --speed max --out t", dated=True)


def analysis_cases() -> Iterator[Case]:
    inputs = ["samples/simulated-1", "samples/simulated-2", "samples/simulated-light", "frozen/session", "frozen/wire-log.csv"]
    inputs += shared_files("recordings/*/*[0-9e].csv", 6) + shared_files("recordings/emotibit/airway.csv") + shared_files("recordings/hypoxia/*_masimo.csv", 3)
    for path in inputs:
        yield Case(f"analyze/{path}", " ; ".join(f"analyze {path} --table {table}" for table in ("trend", "beats", "results")))
    for path in shared_files("cases/files/*"):
        yield Case(f"import/{Path(path).name}", f"analyze {path}")
    yield Case("analyze/options", "analyze frozen/session --curve oxitest-1 ; analyze frozen/session --device oxibench-sim ; "
               "analyze frozen/session/pleth.csv --rate 50 --pleth-column 2")


def document_cases() -> Iterator[Case]:
    for language in LANGUAGES:
        for table in "trend", "pleth", "beats", "results", "events":
            exports = (f"export frozen/session --table {table} --format {kind} --out out.{kind} --lang {language}"
                       for kind in ("csv", "csv-excel", "xlsx", "edf", "png", "svg", "pdf"))
            yield Case(f"export/{table}-{language}", " ; ".join(exports))
        for name, inputs in {"lab": "samples/simulated-1", "readings": "samples/simulated-2", "light": "frozen/session", "log": "frozen/wire-log.csv",
                             "class": "samples/simulated-1 samples/simulated-2 samples/simulated-3"}.items():
            yield Case(f"report/{name}-{language}", f"report {inputs} --out r.html --lang {language}")
    yield Case("export/parts", " ; ".join(f"export samples/simulated-1 {options}" for options in (
        "--phase hold --out a.csv", "--phase squats:recovery --step 5 --out b.csv", "--from 10 --to 20 --table pleth --out c.svg", "--phase squats --out d.svg")))
    for path in shared_files("recordings/breathhold/pyramid.csv") + shared_files("captures/o2ring/night.csv") + shared_files("recordings/bidmc/01.csv"):
        yield Case(f"report/{path}", f"report {path} --out r.html")


def metrology_cases() -> Iterator[Case]:
    scores = {"labs.csv": "lab,value,uncertainty\nA,1.54,0.01\nB,1.57,0.01\nC,1.545,\nD,1.6,0.02\nE,1.53,0.03\n"}
    for procedure in "mi-3280", "jjf-72", "mp-244":
        forms = " ; ".join(f"verify {procedure} run.csv --form-lang {language} --out {language}.html" for language in ("en", "ru", "zh"))
        yield Case(f"verify/{procedure}", f"verify {procedure} run.csv {DEMO} --device eloks-01 --bias 1 ; {forms} ; verify {procedure} --blank --out blank.html", dated=True)
    for language in LANGUAGES:
        for name, commands in {
            "verify/frozen": "verify mi-3280 frozen/verify.csv --out f.html",
            "verify/fail": f"verify mi-3280 run.csv {DEMO} --bias 3 --out f.html",
            "curve/frozen": "curve frozen/curve.csv --report c.html --out c.csv ; curve frozen/curve.csv --table control --report c.svg --save mine",
            "curve/guided": f"curve run.csv {DEMO} --step 0.2 --bias 1",
            "interlab/fit": "interlab fit frozen/interlab.csv --spo2 75 --out f.html",
            "interlab/guided": f"interlab fit run.csv --spo2 90 {DEMO} --settling 5 --out f.svg",
            "interlab/score": "interlab score labs.csv --out s.html ; interlab score labs.csv --spo2 75 --sigma 0.01 --out s.svg",
        }.items():
            yield Case(f"{name}-{language}", " ; ".join(f"{command} --lang {language}" for command in commands.split(" ; ")), files=scores, dated=True)
        yield Case(f"verify/typed-{language}", f"verify mi-3280 run.csv --keyboard --settling 0 --out f.html --lang {language}", dated=True,
                   typed="Model\n\nskip\n95\n\n990\n94-97\n\n98-99\nlist\nredo\nset 97\n\n97\nredo none\nstop\n")
    for path in shared_files("metrology/*.csv") + shared_files("cases/metrology/*"):
        yield Case(f"metrology/{Path(path).name}", f"verify mi-3280 {path} --out a.html ; verify jjf-72 {path} --out b.html ; verify mp-244 {path} ; "
                   f"curve {path} ; interlab fit {path} --spo2 75 --out c.html ; interlab score {path} --spo2 75")


def screen_cases() -> Iterator[Case]:
    for language in LANGUAGES:
        yield Case(f"screen/replay-{language}", f"--replay frozen/session --speed max --out samples --lang {language}",
                   ready="⠨", keys=("2", "3", "4", "5", "1", "?", "\x1b", "a"))
        yield Case(f"screen/verify-{language}", f"verify mi-3280 run.csv --keyboard --settling 0 --lang {language}",
                   ready="3280", keys=("Model\r", "\x1b[6~", "\r", "99\r", "\t"))


def all_cases() -> Iterator[Case]:
    for group in help_cases, error_cases, wire_cases, learn_cases, record_cases, analysis_cases, document_cases, metrology_cases, screen_cases:
        yield from group()


def readable(data: bytes) -> str:
    """Text as it is, with a line for each tag of markup; anything else as its digest."""
    if data.startswith(b"PK\3\4"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return "".join(f"[{name}]\n{readable(archive.read(name))}\n" for name in archive.namelist() if name != "docProps/core.xml")
    if data.startswith(b"%PDF"):
        data = re.sub(rb"/CreationDate \(.*?\)", b"", data)
    elif b"\0" not in data:
        text = data.decode(errors="backslashreplace").replace("\r", "\\r")
        text = re.sub(r"(?s)<symbol .*?</symbol>\n", "", text)  # the outlines of a chart's letters
        return re.sub(r">\s*<", ">\n<", text) if text.startswith("<") else text
    return f"{len(data)} bytes, SHA-256 {hashlib.sha256(data).hexdigest()}\n"


def run_commands(program: Path, case: Case, folder: Path, env: dict[str, str]) -> Iterator[str]:
    for command in case.commands.split(" ; "):
        with tempfile.TemporaryFile() as typed:  # a file, so that the lines are there before a fast clock starts
            typed.write(case.typed.encode())
            typed.seek(0)
            done = subprocess.run([program, *shlex.split(command)], stdin=typed, capture_output=True, cwd=folder, env=env, timeout=300, check=False)
        for facts in folder.glob("*/session.csv"):  # charts draw the start as shapes, where NOW cannot find it
            facts.write_text(NOW.sub("2020-01-01T12:00:00+00:00", facts.read_text(encoding="utf-8")), encoding="utf-8")
        yield f"$ oxibench {command}\n{readable(done.stdout)}[stderr]\n{readable(done.stderr)}[exit {done.returncode}]\n"


class ScreenHost(unittest.TestCase):
    """What the tests' Terminal asks of a test case."""

    def __init__(self, program: Path, folder: Path, env: dict[str, str]) -> None:
        super().__init__()
        self.program, self.folder, self.env = program, folder, env

    def start(self, *arguments: str, **options: Any) -> "subprocess.Popen[bytes]":
        process = subprocess.Popen([self.program, *arguments], cwd=self.folder, **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process


def run_screens(program: Path, case: Case, folder: Path, env: dict[str, str]) -> Iterator[str]:
    from terminal import Terminal  # needs pyte, which the other cases do not

    host = ScreenHost(program, folder, env)
    try:
        terminal = Terminal(host, *shlex.split(case.commands), size=(100, 30))
        terminal.wait_for(case.ready)
        for key in "", *(case.keys or ()):
            terminal.press(key)
            screen = None
            while screen != (screen := terminal.text()):
                time.sleep(0.5)
            yield f"[key {key!r}]\n{screen}\n"
    except AssertionError as failure:
        yield f"{failure}\n"
    finally:
        host.doCleanups()


def record(program: Path, case: Case, layouts: Path) -> str:
    """All that the case does, without the paths and times of this run."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        env = {"PATH": os.environ["PATH"], "HOME": name, "XDG_CONFIG_HOME": f"{name}/config", "LC_ALL": "C.UTF-8", "TZ": "UTC"}
        for link, target in LINKS.items():
            (folder / link).symlink_to(target)
        for file, text in (case.files or {}).items():
            (folder / file).write_text(text)
        if case.layout is not None:
            log = layouts / f"layout-{case.layout}.csv"
            if not log.exists():
                log.write_text(Layout(case.layout).record()[0])
            (folder / "learn.csv").symlink_to(log)
        parts = list((run_commands if case.keys is None else run_screens)(program, case, folder, env))
        written = sorted(Path(root, file) for root, _, files in os.walk(folder) for file in files)
        parts += [f"[file {path.relative_to(folder)}]\n{readable(path.read_bytes())}" for path in written if not path.is_symlink()]
    text = "".join(parts).replace(name, "HOME").replace(str(program.parent), "BUILD").replace(str(program.parents[1]), "TOP")
    return NOW.sub("DATE", text) if case.dated else text


def print_diff(name: str, old: str, new: str, limit: int) -> None:
    lines = list(difflib.unified_diff(old.splitlines(), new.splitlines(), f"old {name}", f"new {name}", n=1, lineterm=""))
    shown = [line[:400] for line in lines[:limit]] if limit else lines
    print(*shown, *([f"... and {len(lines) - len(shown)} more lines"] if len(shown) < len(lines) else []), sep="\n", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path)
    parser.add_argument("patterns", nargs="*", metavar="PATTERN", help="only cases whose name begins so, such as learn/ or '*-ru'")
    parser.add_argument("--cache", type=Path, help="keep the old binary's records in this folder")
    parser.add_argument("--lines", type=int, default=0, help="print at most so many lines of each diff")
    parser.add_argument("--list", action="store_true", help="only print the names of the cases")
    options = parser.parse_intermixed_args()
    cases = [case for case in all_cases() if any(fnmatch.fnmatch(case.name, f"{pattern}*") for pattern in options.patterns or [""])]
    if not cases:
        parser.error("no case has such a name")
    if options.list:
        print(*(case.name for case in cases), sep="\n")
        return 0
    old, new, differing = options.old.resolve(), options.new.resolve(), []
    with tempfile.TemporaryDirectory() as scratch:
        cache = (options.cache or Path(scratch)).resolve()
        cache.mkdir(parents=True, exist_ok=True)
        version = hashlib.sha256(old.read_bytes() + Path(__file__).read_bytes()).hexdigest()
        for case in cases:
            kept = cache / hashlib.sha256(f"{version}{case}".encode()).hexdigest()
            if not kept.exists():
                kept.write_text(record(old, case, cache), encoding="utf-8")
            before, after = kept.read_text(encoding="utf-8"), record(new, case, cache)
            if before != after:
                differing.append(case.name)
                print_diff(case.name, before, after, options.lines)
    print(f"{len(differing)} of {len(cases)} cases differ", *differing, *([] if SHARED.is_dir() else ["(../shared is absent)"]), sep="\n  ")
    return bool(differing)


if __name__ == "__main__":
    sys.exit(main())
