"""Russian, single-byte locales, and a system without iconv modules."""
import atexit
import functools
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from fake_uart import hide_real_ports
from harness import TOP, Case, read_csv, read_so_far, wait_until
from terminal import ENTER, Terminal

CLEAR_LINE = "\x15"


@functools.cache
def locale_folder(charset):
    folder = tempfile.TemporaryDirectory()
    atexit.register(folder.cleanup)
    subprocess.run(["localedef", "-i", "ru_RU", "-f", charset, f"{folder.name}/ru_RU.{charset}"], check=True)
    return folder.name


@unittest.skipUnless(Path("/usr/share/i18n/locales/ru_RU").exists(), "the package locales is absent")
class Koi8(Case):
    CHARSET = "KOI8-R"

    def setUp(self):
        super().setUp()
        hide_real_ports(self)
        self.env.update(LOCPATH=locale_folder(self.CHARSET), LC_ALL=f"ru_RU.{self.CHARSET}")

    def raw(self, text):
        """An argument or a file name, in the locale's bytes."""
        return os.fsdecode(text.encode(self.CHARSET))

    def run_in_locale(self, *arguments, status=0):
        return self.finish(self.start(*map(self.raw, arguments), encoding=self.CHARSET), status)

    def stored(self, session):
        info = {row["key"]: row["value"] for row in read_csv(session / "session.csv")}
        return info["subject"], [row["text"] for row in read_csv(session / "events.csv") if row["kind"] == "mark"]

    def test_arguments_and_typed_lines_are_stored_in_utf8(self):
        process = self.start("record", "--demo", "--subject", self.raw("Пётр Иванов"), "--out", self.raw("Пётр"), encoding=self.CHARSET)
        process.stdin.write("взял её руку\n")
        process.stdin.flush()
        session = self.folder / self.raw("Пётр")
        wait_until(lambda: any(row["kind"] == "mark" for row in read_so_far(session / "events.csv")), "the mark")
        process.terminate()
        self.assertIn("Пётр", self.finish(process).stderr)
        self.assertEqual(self.stored(session), ("Пётр Иванов", ["взял её руку"]))

    def test_file_names_show_in_errors_and_reports(self):
        self.assertIn("Пётр всё.csv: нет такого файла", self.run_in_locale("analyze", "Пётр всё.csv", status=1).stderr)
        self.write(self.raw("Пётр.csv"), "time_s,spo2,hr\n" + "".join(f"{second},97,70\n" for second in range(60)))
        self.run_in_locale("report", "Пётр.csv", "--out", "отчёт.html")
        self.assertIn("Пётр", (self.folder / self.raw("отчёт.html")).read_text())

    def test_a_script_in_utf8_still_works(self):
        self.finish(self.start("record", "--demo", "--speed", "max", "--duration", 5, "--subject", "Иванов", "--out", "s", encoding=self.CHARSET))
        self.assertEqual(self.stored(self.folder / "s"), ("Иванов", []))

    def test_help_and_messages_are_in_the_locale_and_data_in_utf8(self):
        self.assertIn("пульсоксиметр", self.run_in_locale("--help").stdout)
        self.assertIn("нет такого файла", self.run_in_locale("analyze", "absent.csv", status=1).stderr)
        self.write("config/oxibench/devices/mine.ini", (TOP / "lab/devices/bci.ini").read_text().replace("title = ", "title = Прибор № 1 — "))
        self.assertIn("Прибор № 1 — ", self.oxibench("devices").stdout)

    def test_on_a_terminal_missing_characters_get_stand_ins(self):
        self.write("config/oxibench/devices/mine.ini", (TOP / "lab/devices/bci.ini").read_text().replace("title = ", "title = «Прибор» ≥ → ↑ "))
        terminal = Terminal(self, "devices", size=(200, 60), encoding=self.CHARSET)
        self.assertRegex(terminal.finish(), r'["«]Прибор["»] (≥|>=) -> \^')

    def test_the_screen_shows_and_takes_russian_and_russian_folders(self):
        terminal = Terminal(self, "--demo", "--record", "--out", self.raw("всё Пётр"), encoding=self.CHARSET)
        terminal.wait_for("всё Пётр/")
        terminal.wait_for("сигнал хороший")
        terminal.press("тСёмин", ENTER, "ьвдох", ENTER, "к")
        terminal.wait_for_match("Сеанс.* всё Пётр/")
        (session,) = (self.folder / self.raw("всё Пётр")).iterdir()
        self.assertEqual(self.stored(session), ("Сёмин", ["вдох"]))
        (self.folder / self.raw("группа")).mkdir()
        session.rename(self.folder / self.raw("группа/Алёна"))
        terminal.press("5c", CLEAR_LINE, "группа", ENTER)
        terminal.wait_for_match(r"\[ \] Алёна .*Сёмин")
        terminal.press(ENTER)
        terminal.wait_for_match(r"^ Алёна ")
        self.assertNotIn("?", terminal.text().replace("? ", "", 1))
        terminal.press("й")
        self.assertIn("всё Пётр/", terminal.finish())


class Cp1251(Koi8):
    CHARSET = "CP1251"


class Russian(Case):
    def test_the_screen_has_decimal_commas_but_not_in_the_users_text(self):
        terminal = Terminal(self, "--demo", "--speed", 10, "--subject", "гр. 1.2", "--lang", "ru")
        terminal.wait_for_match(r"PI \d,\d")
        terminal.press("3")
        terminal.wait_for_match(r"Фурье +0,\d{3} +9\d,\d")
        self.assertIn("гр. 1.2", terminal.text())

    def test_results_are_whole_phrases_and_are_stored_as_in_english(self):
        said = self.oxibench("record", "--demo", "--speed", "max", "--exercise", "squats", "--out", "s", "--lang", "ru").stderr
        self.assertRegex(said, r"ЧСС в покое: \d+(,\d)? уд/мин")
        self.assertIn("Запаздывание минимума сатурации: SpO2 не снизилась", said)
        self.assertNotRegex(said, r"\d\.\d")
        rows = read_csv(self.folder / "s/results.csv")
        self.assertIn(("spo2_delay", "no drop"), [(row["quantity"], row["value"]) for row in rows])
        self.assertEqual({row["unit"] for row in rows if row["quantity"] in ("hr_rest", "breathing_rate")}, {"/min"})


class NoModules(Case):
    def test_a_missing_module_is_not_blamed_on_the_file(self):
        # The first line for a charset wins over the system's, and this one leads nowhere.
        charsets = {"cp1251": "CP1251", "utf-16": "UTF-16LE"}
        self.write("gconv/gconv-modules", "".join(f"module {name}// INTERNAL absent 1\n" for name in charsets.values()))
        self.env["GCONV_PATH"] = str(self.folder / "gconv")
        for encoding in charsets:
            self.write("table.csv", "Время;SpO2;Пульс\n0;97;70\n1;97;70\n".encode(encoding))
            self.assertRegex(self.oxibench("analyze", "table.csv", status=1).stderr, "table.csv: cannot read (WINDOWS-1251|UTF-16LE): .*iconv has no module")
