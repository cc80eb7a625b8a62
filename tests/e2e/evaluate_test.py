"""evaluate: a student's program on the simulated signals, and the ways in which it can fail."""
import signal
import subprocess
import sys
from pathlib import Path

from harness import TOP, Case, parse_csv, wait_until

SIGNALS = "rest desaturation slow-pulse fast-pulse weak-perfusion second-wave motion hum ambient-light".split()
STARTERS = TOP / "lab/starters"


def scores(rows, algorithm="yours"):
    return {(row["signal"], row["channel"]): row for row in rows if row["algorithm"] == algorithm}


class Evaluating(Case):
    def python(self, source, *options, status=0):
        return self.oxibench("evaluate", *options, "--", sys.executable, "-c", source, status=status)


class Scores(Evaluating):
    def test_the_starters_agree_do_well_at_rest_and_leave_room_to_improve(self):
        subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", STARTERS / "starter.c", "-o", self.folder / "starter", "-lm"], check=True)
        rows = self.table("evaluate", "--timeout", 90, "--out", "page.html", "--", sys.executable, STARTERS / "starter.py")
        self.assertEqual(self.table("evaluate", "--", "./starter"), rows)
        self.assertEqual(list(rows[0]), ["signal", "algorithm", "channel", "shown", "bias", "arms"])
        self.assertEqual([row["signal"] for row in rows[::4]], SIGNALS)
        yours, bench = scores(rows), scores(rows, "bench")
        self.assertLess(float(yours["rest", "spo2"]["arms"]), 2)
        self.assertLess(float(yours["rest", "hr"]["arms"]), 3)
        self.assertGreater(float(yours["hum", "hr"]["arms"]), 20)
        self.assertLess(float(bench["hum", "hr"]["arms"]), 4)
        page = (self.folder / "page.html").read_text()
        self.assertEqual(page.count("both algorithms and the truth"), len(SIGNALS))

    def test_the_score_is_what_compare_gives_against_the_simulated_file(self):
        answer = "time_s,spo2,hr\n" + "".join(f"{second},90,100\n" for second in range(10, 120))
        self.write("answer.csv", answer)
        yours = scores(self.table("evaluate", "--signal", "desaturation", "--", "cat", "answer.csv"))
        self.oxibench("simulate", "--signal", "desaturation", "--out", "signal.csv")
        for row in self.table("compare", "answer.csv", "signal.csv"):
            if row["range"] == "all":
                self.assertEqual((row["n"], yours["desaturation", row["channel"]]["shown"]), ("110", "100"))
                self.assertAlmostEqual(float(yours["desaturation", row["channel"]]["arms"]), float(row["arms"]), delta=0.02)

    def test_the_program_sees_the_light_alone_and_its_arguments_meet_no_shell(self):
        run = self.oxibench("evaluate", "--signal", "rest", "--", sys.executable, "-c", "import sys; print(input(), *sys.argv[1:], file=sys.stderr); print('0,1,2')", "$HOME;x", "--help")
        self.assertIn("time_s,red,ir $HOME;x --help\n", run.stderr)

    def test_a_row_stands_for_five_seconds_and_a_blank_is_not_shown(self):
        yours = scores(parse_csv(self.python("print('time_s,spo2,hr\\n19.5,98,\\n50,98,nan\\n52,,')", "--signal", "rest").stdout))
        self.assertEqual([yours["rest", channel]["shown"] for channel in ("spo2", "hr")], [f"{700 / 110:.1f}", "0"])
        self.assertEqual(yours["rest", "hr"]["arms"], "")


class Faults(Evaluating):
    def test_one_failing_signal_shows_its_stderr_and_the_others_still_run(self):
        run = self.python("import os\nif not os.path.exists('ran'):\n open('ran', 'w'); 1 / 0\nprint('time_s,spo2,hr\\n20,98,72')", "--timeout", 90, status=1)
        for text in "on the signal rest, your program gave no answer: it ended with status 1", "ZeroDivisionError", "1 of 9":
            self.assertIn(text, run.stderr)
        yours = scores(parse_csv(run.stdout))
        self.assertEqual([yours[name, "hr"]["shown"] != "0" for name in SIGNALS], [False] + [True] * 8)

    def test_each_fault_is_named(self):
        for source, message in {
            "import os; os.abort()": "it crashed",
            "print('hello')": "did not print a table",
            "pass": "did not print a table",
            "print('time_s,spo2,hr')": "no rows",
            "print('time_s,spo2,hr\\n1,98,72\\n2,much,72')": "its output:3:",
            "print('time_s,spo2,hr\\n20000,98,72')": "must be in seconds",
            "print('time_s,spo2,hr\\n2,98,72\\n1,98,72')": "earlier than",
            "while True: print('x' * 9999)": "more than 16 MB",
            "import sys; sys.exit('\\x1b[2Jred')": "?[2Jred",
        }.items():
            with self.subTest(source):
                self.assertIn(message, self.python(source, "--signal", "rest", "--timeout", 90, status=1).stderr)
        self.assertIn("absent: No such file", self.oxibench("evaluate", "--", "absent", status=1).stderr)

    def test_a_hang_is_stopped(self):
        self.assertIn("had not ended after 0.2 s", self.oxibench("evaluate", "--timeout", 0.2, "--signal", "rest", "--", "sleep", 1000, status=1).stderr)

    def test_an_interruption_leaves_none_of_its_processes(self):
        process = self.start("evaluate", "--timeout", 1000, "--", "sh", "-c", "sleep 1000 & echo $! >new; mv new pid; wait")
        wait_until((self.folder / "pid").exists, "the program to start")
        stat = f"/proc/{int((self.folder / 'pid').read_text())}/stat"
        process.send_signal(signal.SIGINT)
        self.assertIn("interrupted", self.finish(process, status=1).stderr)

        def is_gone():
            try:
                return ") Z " in Path(stat).read_text()
            except (FileNotFoundError, ProcessLookupError):
                return True

        wait_until(is_gone, "its child to be killed")
