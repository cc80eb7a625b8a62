"""The help, the man page and completion, which all come from the tables of commands."""
import re
import shlex
import shutil
import subprocess
import unittest

from harness import BUILD, PROGRAM, Case

COMMANDS = ["record", "ports", "devices", "decode", "capture", "detect", "learn", "explore", "simulate", "analyze",
            "annotate", "export", "report", "compare", "evaluate", "verify", "journal", "curve", "interlab fit", "interlab score", "help"]
CYRILLIC = "[а-я]{4}"


def options_in(help_text):
    return set(re.findall(r"^  (--[\w-]+)", help_text, re.MULTILINE))


class Help(Case):
    def test_the_program_lists_every_command(self):
        text = self.oxibench("--help").stdout
        for command in COMMANDS:
            self.assertRegex(text, rf"\n  {command} +\w")
        self.assertEqual(self.oxibench("help").stdout, text)
        self.assertEqual(self.oxibench("-h").stdout, text)
        self.assertRegex(self.oxibench("--version").stdout, r"^oxibench \d+\.\d+\n$")

    def test_each_command_has_an_example_that_uses_its_own_options(self):
        for command in ["", *COMMANDS]:
            with self.subTest(command):
                text = self.oxibench(*command.split(), "--help").stdout
                example = re.search(r"Example:\n  oxibench (.*)", text)[1]
                self.assertTrue(example.startswith(command))
                self.assertLessEqual({word for word in shlex.split(example) if word[:2] == "--" != word}, options_in(text))

    def test_help_fits_eighty_columns_in_both_languages(self):
        for language in "en", "ru":
            for command in ["", *COMMANDS]:
                lines = self.oxibench("help", *command.split(), "--lang", language).stdout.splitlines()
                self.assertEqual([line for line in lines if len(line) > 80 and "  oxibench " not in line], [])

    def test_help_wins_over_wrong_usage(self):
        self.assertIn("Usage: oxibench export", self.oxibench("export", "--nonsense", "--help").stdout)
        self.assertIn("Usage: oxibench interlab score", self.oxibench("interlab", "--help").stdout)

    def test_wrong_usage_names_the_cause_and_the_way_out(self):
        for words, advice in [
            ("analyse x", "the nearest: analyze"),
            ("interlab", "interlab fit, interlab score"),
            ("help frobnicate", "no command 'frobnicate'"),
            ("--frobnicate", "'oxibench --help'"),
            ("decode", "'oxibench decode --help'"),
            ("ports extra", "unexpected 'extra'"),
            ("simulate --out", "--out needs a value"),
            ("simulate --pty --dur 1", "unknown option --dur; the nearest: --duration"),
            ("decode x --devcie=bci", "the nearest: --device"),
            ("simulate --pty=yes", "takes no value"),
            ("simulate --pty --hr fast", "not 'fast'"),
            ("simulate --pty --spo2 101", "from 1 to 100"),
            ("simulate --pty --script dance", "rest|learn"),
            ("ports --lang de", "en or ru"),
            ("ports --lang", "en or ru"),
        ]:
            with self.subTest(words):
                result = self.oxibench(*words.split(), status=2)
                self.assertIn(advice, result.stderr)
                self.assertEqual(result.stdout, "")

    def test_an_output_that_cannot_be_written_is_a_fault(self):
        with open("/dev/full", "w") as full:
            self.assertIn("standard output", self.finish(self.start("--help", stdout=full), status=1).stderr)


class Language(Case):
    def complaint(self, *words, **locale):
        self.env = {name: value for name, value in self.env.items() if not name.startswith(("LC_", "LANG"))}
        return self.finish(self.start(*words, "--frobnicate", env={**self.env, **locale}), status=2).stderr

    def test_the_option_needs_no_locale_and_stands_anywhere(self):
        for locale in {}, {"LC_ALL": "C"}, {"LC_ALL": "C.UTF-8"}, {"LANG": "xx_XX.UTF-8"}, {"LANGUAGE": "en"}:
            for words in ["--lang", "ru", "ports"], ["ports", "--lang=ru"], ["interlab", "--lang", "ru", "fit"]:
                self.assertRegex(self.complaint(*words, **locale), CYRILLIC, (locale, words))

    def test_a_fault_of_the_system_is_told_in_russian(self):
        self.assertIn("нет такого файла", self.oxibench("decode", "absent.csv", "--lang", "ru", status=1).stderr)

    def test_the_locale_chooses_unless_the_option_does(self):
        self.assertRegex(self.complaint("ports", LANG="ru_RU.UTF-8"), CYRILLIC)
        self.assertIn("unknown option", self.complaint("ports", "--lang", "en", LANG="ru_RU.UTF-8"))
        self.assertIn("unknown option", self.complaint("ports", LANG="ru_RU.UTF-8", LC_ALL="C"))


class Manual(Case):
    @unittest.skipUnless(shutil.which("groff"), "groff is absent")
    def test_the_page_is_sound_roff_with_every_command_and_option(self):
        for language in "en", "ru":
            page = BUILD / ".uninstalled" / language / "oxibench.1"
            shown = subprocess.run(["groff", "-man", "-ww", "-Tutf8", "-P-cbou", page], capture_output=True, encoding="utf-8")
            self.assertEqual(shown.stderr, "")
            for command in COMMANDS:
                self.assertIn(f"oxibench {command}", shown.stdout)
                for option in options_in(self.oxibench("help", *command.split()).stdout):
                    self.assertIn(option, shown.stdout)


class Completion(Case):
    def offered(self, line):
        """What Tab offers at the end of `line`, whose words are spaced as bash would split them."""
        script = """. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _oxibench; echo "${COMPREPLY[*]}" """
        words = ["bash", "-uc", script, "-", BUILD / ".uninstalled/bash/oxibench", PROGRAM, *line.split(" ")]
        result = subprocess.run(words, env=self.env, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.stderr, "")
        return result.stdout.split()

    def test_commands(self):
        self.assertEqual(self.offered(""), list(dict.fromkeys(command.split()[0] for command in COMMANDS)))
        self.assertEqual(self.offered("--lang ru rec"), ["record"])
        self.assertEqual(self.offered("--lang = ru rec"), ["record"])
        self.assertEqual(self.offered("help sim"), ["simulate"])
        self.assertEqual(self.offered("interlab "), ["fit", "score"])

    def test_options_and_their_choices(self):
        for command in ["", *COMMANDS]:
            options = options_in(self.oxibench("help", *command.split()).stdout)
            self.assertEqual(set(self.offered(f"{command} --".strip())), options)
        self.assertEqual(self.offered("export s01 --format p"), ["png", "pdf"])
        self.assertEqual(self.offered("simulate --script = l"), ["learn"])
        self.assertEqual(self.offered("ports --lang "), ["en", "ru"])

    def test_names_include_the_users_own(self):
        self.write("config/oxibench/devices/contec-mine.ini", "")
        self.assertEqual(self.offered("--device contec"), ["contec-legacy", "contec-mine", "contec-v7"])
        self.assertEqual(self.offered("record --exercise sq"), ["squats"])
        self.assertEqual(self.offered("verify mi"), ["mi-3280"])

    def test_files_are_left_to_bash(self):
        self.assertEqual(self.offered("decode "), [])
        self.assertEqual(self.offered("--replay "), [])
