"""A day's work: answers kept from one device to the next, and the journal of records."""
from datetime import date, timedelta

from harness import Case, parse_csv, read_csv

POINTS = {"spo2": [99, 95, 85, 75, 70], "hr": [40, 70, 120, 180, 240]}
STANDARD = ["МППО-2М", "1234", "77/1", "01.03.2099"]
ROOM = ["22,5", "100", "55", "n/a", "n/a", "y"]
READINGS = [line for points in POINTS.values() for at in points for line in ["", at] * 5]


def device(serial):
    return ["ЭЛОКС-01", serial, "finger", "2019", "Clinic"]


class Day(Case):
    def guide(self, name, lines, status=0):
        typed = "".join(f"{line}\n" for line in lines)
        return self.oxibench("verify", "mi-3280", name, "--keyboard", "--settling", 0, typed=typed, status=status)

    def answers(self, name):
        return {row["channel"]: row["reading"] for row in read_csv(self.folder / name)}

    def first_device(self):
        self.guide("a.csv", [*device("A-1"), *STANDARD, *ROOM, "y", "all", "all", *READINGS, "1", "periodic", "11-09", "22-16", "Lab 7"])

    def test_the_next_device_confirms_the_standard_the_room_and_the_laboratory(self):
        self.first_device()
        result = self.guide("b.csv", [*device("B-2"), "", "y", "y", "all", "all", *READINGS, "2", "initial", "11-09", ""])
        self.assertRegex(result.stderr, "(?s)as for the last device.*Valid until: 01.03.2099.*Passed")
        first, second = self.answers("a.csv"), self.answers("b.csv")
        self.assertEqual({name for name in first if first[name] != second[name]}, {"serial", "number", "occasion"})
        self.assertEqual([(row["serial"], row["number"], row["verdict"]) for row in self.table("journal")], [("A-1", "1", "pass"), ("B-2", "2", "pass")])

    def test_kept_answers_are_never_taken_unasked_and_can_be_replaced(self):
        self.first_device()
        self.guide("b.csv", device("B-2"), status=1)
        self.assertFalse({"standard", "temperature"} & set(self.answers("b.csv")))
        self.guide("c.csv", [*device("C-3"), "n", "Other", "", "", "", "21"], status=1)
        answers = self.answers("c.csv")
        self.assertEqual([answers.get(name) for name in ("standard", "standard-serial", "temperature", "humidity")], ["Other", None, "21", None])

    def test_the_conditions_are_kept_for_the_day_and_the_standard_while_it_is_valid(self):
        self.write("old.csv", "channel,setpoint,reading\ndate,,2020-01-01\nstandard,,МППО\nstandard-valid,,2020-06-01\ntemperature,,22\n")
        self.oxibench("verify", "mi-3280", "old.csv", status=1)
        self.guide("b.csv", [*device("B-2"), "", "", "", "", ""], status=1)
        self.assertEqual({"standard", "standard-valid", "temperature"} & set(self.answers("b.csv")), {"standard"})

    def test_an_expired_standard_ends_the_run_and_a_failed_device_gets_its_papers(self):
        said = self.guide("a.csv", [*device("A-1"), *STANDARD[:3], "soon", "01.03.2020", *ROOM], status=1).stderr
        self.assertRegex(said, "(?s)'soon' is no date.*expired on 01.03.2020")
        self.assertNotIn("temperature", self.answers("a.csv"))
        self.guide("b.csv", [*device("B-2"), "n", *STANDARD, *ROOM, "y", "no", "17"], status=3)
        self.assertEqual(self.answers("b.csv")["number"], "17")

    def test_a_corrected_record_has_one_entry_and_a_reused_name_two(self):
        self.write("a.csv", "channel,setpoint,reading,source,time,note,ratio\nserial,,A-7,typed,2025-01-01T10:00:00+0000,,\ncable,,no,typed,2025-01-01T10:01:00+0000,,\n")
        self.oxibench("verify", "mi-3280", "a.csv", status=3)
        self.oxibench("verify", "mi-3280", "a.csv", "--keyboard", "--redo", "serial", typed="\nA-1\n", status=3)
        self.assertEqual([row["serial"] for row in self.table("journal")], ["A-1"])
        (self.folder / "a.csv").unlink()
        self.guide("a.csv", device("B-2"), status=1)
        self.assertEqual([row["serial"] for row in self.table("journal")], ["A-1", "B-2"])


class Journal(Case):
    def enter(self, serial, days_ago, error=0, more="", source="typed"):
        rows = [f"{channel},{at},{at - error},{source}\n" * 5 for channel, points in POINTS.items() for at in points]
        day = date.today() - timedelta(days_ago)
        self.write("table.csv", f"channel,setpoint,reading,source\nserial,,{serial}\ndate,,{day:%d.%m.%Y}\n{more}" + "".join(rows))
        self.oxibench("verify", "mi-3280", "table.csv", status=3 if error else 0)

    def serials(self, *options):
        return [row["serial"] for row in self.table("journal", *options)]

    def test_what_is_due_goes_by_each_instruments_last_real_result(self):
        self.enter("renewed", 400)
        self.enter("late", 390)
        self.enter("soon", 350)
        self.enter("short", 100, more=f"next-date,,{date.today() + timedelta(60)}\n")
        self.enter("unfit", 5, error=9)
        self.enter("Renewed", 2)
        self.enter("late", 1, source="simulated")
        self.assertEqual(self.serials("--due"), ["late", "soon", "unfit"])
        self.assertEqual(self.serials("--days", 0), ["late", "unfit"])
        self.assertEqual(self.serials("--days", 60), ["late", "soon", "short", "unfit"])
        self.assertEqual(self.serials("RENEW"), ["renewed", "Renewed"])

    def test_a_copy_outlives_its_file_and_gives_the_same_result(self):
        self.enter("=A-17", (date.today() - date(2024, 2, 29)).days)
        original = self.oxibench("verify", "mi-3280", "table.csv").stdout
        (self.folder / "table.csv").unlink()
        (row,) = self.table("journal")
        self.assertEqual([row[name] for name in ("serial", "date", "due", "unanswered")], ["'=A-17", "2024-02-29", "2025-02-28", "18"])
        self.assertEqual(self.oxibench("verify", "mi-3280", row["copy"]).stdout, original)
        self.assertEqual(self.table("journal"), [row])

    def test_it_is_exported_and_names_what_it_cannot_read(self):
        self.assertEqual(self.serials(), [])
        self.enter("A-1", 0)
        self.write("config/oxibench/journal/stray.csv", "a,b\n1,2\n")
        self.oxibench("journal", "--out", "journal.csv")
        listed = self.oxibench("journal")
        self.assertRegex(listed.stderr, "Left out.*stray.csv")
        self.assertEqual(read_csv(self.folder / "journal.csv"), parse_csv(listed.stdout))
        self.oxibench("journal", "--format", "csv-excel", "--out", "journal.csv")
        self.assertTrue((self.folder / "journal.csv").read_text(encoding="utf-8").startswith("\ufeffdate;procedure;"))
        self.oxibench("journal", "--out", "table.csv", status=1)

    def test_a_journal_that_cannot_be_written_leaves_the_verdict(self):
        self.write("config/oxibench/journal", "")
        self.write("table.csv", "channel,setpoint,reading\ndeflation,,4\n")
        self.assertIn("not in the journal", self.oxibench("verify", "mp-244", "table.csv").stderr)
