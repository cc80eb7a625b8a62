"""The Sessions view, on the real binary in a terminal."""
import os
import re
import zipfile

from harness import Case, read_csv, wait_until
from tables import SESSION, russian_excel
from terminal import DOWN, END, ENTER, ESCAPE, HOME, PAGE_DOWN, RIGHT, UP, Terminal


class ViewCase(Case):
    def store(self, name, start="2026-09-01T10:15:00+04:00", save=str):
        for file, text in SESSION.items():
            self.write(f"sessions/{name}/{file}", save(text + f"start,{start}\n" * (file == "session.csv")))
        return self.folder / "sessions" / name

    def listed(self, *arguments, **options):
        terminal = Terminal(self, *arguments, **options)
        terminal.wait_for("Past sessions")
        terminal.press("5")
        terminal.wait_for("> [ ]")
        return terminal

    def opened(self, **options):
        terminal = self.listed(**options)
        terminal.press(ENTER)
        terminal.wait_for("00:00  SpO2 98 %  Pulse 72")
        return terminal

    def quit(self, terminal):
        terminal.press("q")
        return terminal.finish()


class Listing(ViewCase):
    def test_the_newest_comes_first(self):
        self.store("older")
        self.store("newer", start="2026-09-08T09:00:00+04:00")
        terminal = self.listed()
        terminal.wait_for_match(r"> \[ \] newer +01:59  Иванов  Breath-hold.*\n.*\[ \] older")
        terminal.press(DOWN)
        terminal.wait_for("2026-09-01 10:15")
        self.quit(terminal)

    def test_another_folder(self):
        self.store("elsewhere").rename(self.write("stick/readme.txt", "").parent / "moved")
        terminal = Terminal(self)
        terminal.wait_for("Past sessions")
        terminal.press("5")
        terminal.wait_for("No sessions in this folder")
        terminal.press("e", "p", ENTER, " ", "c", "\x15nowhere", ENTER)
        terminal.wait_for("there is no such folder")
        terminal.press("\x15stick", ENTER)
        terminal.wait_for("> [ ] moved")
        self.quit(terminal)

    def test_damage_is_told(self):
        with open(self.store("torn") / "trend.csv", "a") as trend:
            trend.write("120,9")
        self.store("broken", start="2020").joinpath("trend.csv").write_text("time_s,spo2,hr\n1,x,\n")
        terminal = self.listed()
        terminal.press(ENTER)
        terminal.wait_for("line 122 has no end")
        terminal.press(ENTER)
        terminal.wait_for("00:00  SpO2 98 %")
        terminal.press(ESCAPE)
        terminal.wait_for("> [ ] torn")
        terminal.press(DOWN, ENTER)
        terminal.wait_for("trend.csv:2: 'x' in column 'spo2'")
        self.quit(terminal)

    def test_ticked_sessions_are_compared(self):
        self.store("first")
        self.store("second")
        terminal = self.listed()
        terminal.press("  ")
        terminal.wait_for("ticked: 2")
        terminal.press("p", DOWN * 2, ENTER)
        terminal.wait_for("Saved as sessions/comparison.html")
        self.assertIn("<svg", (self.folder / "sessions/comparison.html").read_text())
        self.quit(terminal)

    def test_the_title_page_is_set_once_and_an_edited_report_is_kept(self):
        edited = self.store("s") / "report.docx"
        edited.write_text("mine")
        terminal = self.listed()
        terminal.press("p", END, ENTER, ENTER, "Университет Н", ENTER)
        terminal.wait_for_match("University +Университет Н")
        terminal.press(ESCAPE)
        wait_until(lambda: "University" not in terminal.text(), "the menu to close")
        terminal.press("p", ENTER)
        self.assertIn("sessions/s/report-2.docx", self.quit(terminal))
        self.assertIn("Университет Н", zipfile.ZipFile(edited.with_name("report-2.docx")).read("word/document.xml").decode())
        self.assertEqual(edited.read_text(), "mine")


class Reviewing(ViewCase):
    def test_scroll_and_zoom(self):
        self.store("s")
        terminal = self.opened()
        terminal.press("+")
        terminal.wait_for("1 min")
        self.assertNotIn("└01:", terminal.text())
        terminal.press(PAGE_DOWN * 2, RIGHT * 7)
        terminal.wait_for("01:07  SpO2 92 %  Pulse 72  PI 3.5  recovery")
        terminal.press(END)
        terminal.wait_for("01:59  SpO2 98 %")
        self.assertIn("└01:30", terminal.text())
        terminal.press(HOME, RIGHT * 12)
        terminal.wait_for("кашель; раз, два")
        self.quit(terminal)

    def test_a_selected_stretch_has_its_statistics_and_is_exported_alone(self):
        session = self.store("s")
        terminal = self.opened()
        terminal.press("+", PAGE_DOWN * 2, " ", RIGHT * 19, " ", RIGHT)
        terminal.wait_for("01:20  SpO2")
        for line in ["01:00 - 01:19", r"Duration +20 s", r"Mean SpO2 +95 %", r"Lowest SpO2 +92 %", r"Mean pulse +72 /min"]:
            terminal.wait_for_match(line)
        terminal.press("f", HOME, ENTER)
        terminal.wait_for("Saved as sessions/s/export_60-79s.csv")
        self.assertEqual([row["time_s"] for row in read_csv(session / "export_60-79s.csv")], list(map(str, range(60, 80))))
        terminal.press(ESCAPE)
        terminal.wait_for_absence("Mean SpO2")
        self.quit(terminal)

    def test_phases_results_and_waveform(self):
        self.store("s")
        terminal = self.opened()
        terminal.press(DOWN * 3)
        terminal.wait_for_match(r"01:00 - 01:59 ─+ recovery")
        terminal.press(UP, "w")
        terminal.wait_for_match(r"00:30 - 00:59 ─+ hold")
        terminal.wait_for_match(r"00:26 - 00:34 ┐\n.*[⠁-⣿](.*\n)+└(─*▼){9,10}─*┘")
        terminal.press("i")
        terminal.wait_for_match(r"SpO2 drop +6 %")
        terminal.press(ENTER)
        terminal.wait_for("00:00 - 01:59")
        self.quit(terminal)

    def test_a_mark_is_stored_also_after_a_spreadsheet(self):
        session = self.store("s", save=russian_excel)
        terminal = self.opened()
        terminal.press(END, "m", "=вздох", ENTER)
        terminal.wait_for("Marked")
        self.assertIn("=вздох", terminal.text())
        self.quit(terminal)
        marks = [(row["time_s"], row["text"]) for row in read_csv(session / "events.csv") if row["kind"] == "mark"]
        self.assertEqual(marks, [("12.5", "кашель; раз, два"), ("119", "'=вздох")])

    def test_one_key_exports_and_one_reports(self):
        session = self.store("s")
        terminal = self.listed()
        terminal.press("e")
        terminal.wait_for("Saved as sessions/s/export.xlsx")
        terminal.press("p", DOWN * 2, ENTER)
        self.assertIn("sessions/s/report.html", self.quit(terminal))
        self.assertIn("xl/charts/chart1.xml", zipfile.ZipFile(session / "export.xlsx").namelist())
        self.assertIn("Иванов", (session / "report.html").read_text())

    def test_a_tiny_window_keeps_its_keys(self):
        self.store("s")
        terminal = self.opened()
        terminal.resize(12, 4)
        terminal.press("w", DOWN * 2, "+")
        terminal.wait_for_absence("Pulse")
        terminal.resize(80, 24)
        terminal.wait_for("00:30 - 00:59")
        self.quit(terminal)


class WhileRecording(ViewCase):
    def recording(self):
        terminal = Terminal(self, "--demo", "--record", "--speed", 10)
        terminal.wait_for("5 Sessions")
        terminal.press("5")
        terminal.wait_for_match(r"> \[ \] 20\S+ +00:(?!00)")
        return terminal, self.folder / re.search(r"Recording to (\S+)", terminal.text())[1]

    def test_the_running_session_takes_a_mark_in_its_past(self):
        terminal, running = self.recording()
        terminal.press(ENTER)
        terminal.wait_for("00:01  ")
        terminal.press("m", "early", ENTER)
        terminal.wait_for("Marked")
        self.quit(terminal)
        self.assertIn({"time_s": "1", "kind": "mark", "text": "early"}, read_csv(running / "events.csv"))

    def test_a_disk_that_does_not_answer_does_not_stall_it(self):
        slow = self.store("slow", start="2020") / "pleth.csv"
        slow.unlink()
        os.mkfifo(slow)
        terminal, running = self.recording()
        terminal.press(DOWN, ENTER)
        terminal.wait_for("Opening the session")
        rows = len(read_csv(running / "trend.csv"))
        wait_until(lambda: len(read_csv(running / "trend.csv")) > rows + 10, "the recording to go on")
        self.assertIn("Opening the session", terminal.text())
        slow.write_text("")
        terminal.wait_for("00:00  SpO2 98 %")
        self.quit(terminal)
