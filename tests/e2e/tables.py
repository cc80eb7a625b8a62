"""Tables with known answers, and the ways in which people save them."""
import csv
import io
import math
import re

from harness import Case


def pulse(time_s, per_minute=72):
    """A pulse wave of height about 1, with a steep rise and a slow fall."""
    angle = 2 * math.pi * time_s * per_minute / 60
    return 0.45 * math.sin(angle) + 0.15 * math.sin(2 * angle)


def lines(heading, rows):
    return "".join(f"{line}\n" for line in [heading, *rows])


def wave_table(heading="time_s,ppg", seconds=30, rate_hz=100, time=lambda time_s: f"{time_s:.4f}"):
    times = (i / rate_hz for i in range(int(seconds * rate_hz)))
    return lines(heading, (f"{time(t)},{pulse(t):.4f}" for t in times))


def light_table(ratio, seconds=30, rate_hz=50):
    times = (i / rate_hz for i in range(seconds * rate_hz))
    rows = (f"{t:.5f},{80000 * (1 - 0.02 * ratio * pulse(t)):.1f},{100000 * (1 - 0.02 * pulse(t)):.1f}" for t in times)
    return lines("time_s,red,ir", rows)


def rewritten(text, delimiter=",", decimal=".", **options):
    out = io.StringIO()
    rows = ([re.sub(r"^(-?\d+)\.(\d+)$", rf"\1{decimal}\2", cell) for cell in row] for row in csv.reader(io.StringIO(text)))
    csv.writer(out, delimiter=delimiter, **{"lineterminator": "\n", **options}).writerows(rows)
    return out.getvalue()


def russian_excel(text):
    return rewritten(text, ";", ",", lineterminator="\r\n").encode("cp1251")


SAVED_FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: rewritten(text, "\t", ",", lineterminator="\r\n").encode("utf-16"),
    "UTF-16BE without a mark": lambda text: text.encode("utf-16-be"),
    "Russian Excel": russian_excel,
    "semicolons with points": lambda text: rewritten(text, ";"),
    "quoted decimal commas": lambda text: rewritten(text, ",", ","),
    "all quoted": lambda text: rewritten(text, quoting=csv.QUOTE_ALL),
    "declared separator": lambda text: "sep=;\n" + rewritten(text, ";", ","),
    "CR": lambda text: text.replace("\n", "\r"),
    "title": lambda text: "Опыт 3, время и пульс\n\n" + text,
    "empty rows": lambda text: text.replace("\n", "\n,,\n\n", 3) + "\n\n",
    "empty columns": lambda text: text.replace("\n", ",,\n"),
}


def phase_at(second):
    return "rest" if second < 30 else "hold" if second < 60 else "recovery"


SESSION = {
    "session.csv": lines("key,value", ["format,1", "simulated,no", "subject,Иванов", "wave_rate_hz,50"]),
    "trend.csv": lines("time_s,spo2,hr,pi,status,phase",
                       (f"{t},{92 if 66 <= t < 76 else 98},72,3.5,ok,{phase_at(t)}" for t in range(120))),
    "pleth.csv": wave_table("time_s,pleth", seconds=120, rate_hz=50),
    "events.csv": lines("time_s,kind,text", ["0,test,breath-hold", "0,phase,rest", '12.5,mark,"кашель; раз, два"',
                                             "30,phase,hold", "60,phase,recovery", "119.5,end,done"]),
}


class TableCase(Case):
    def readings(self, contents, *options):
        return [(row["spo2"], row["hr"]) for row in self.table("analyze", self.write("t.csv", contents), *options)]

    def notes(self, contents, *options):
        return self.oxibench("analyze", self.write("t.csv", contents), *options).stderr

    def refusal(self, contents, *options):
        self.write("t.csv", contents)
        run = self.oxibench("analyze", "t.csv", *options, status=1)
        self.assertEqual(run.stdout, "")
        return run.stderr

    def beat_times(self, contents, *options):
        rows = self.table("analyze", self.write("t.csv", contents), "--table", "beats", *options)
        return [float(row["time_s"]) for row in rows]

    def assert_same_beats(self, found, expected, within_s=0.001):
        self.assertGreater(len(expected), 25)
        self.assertEqual(len(found), len(expected))
        self.assertLess(max(abs(a - b) for a, b in zip(found, expected)), within_s)
