"""report: the figures on the page, for one session and for a class."""
import re

from harness import Case, read_csv
from known_session import BREATH_HOLD, Page, write_session
from tables import lines, wave_table


class Reporting(Case):
    def report(self, *arguments):
        self.oxibench("report", *arguments, "--out", "r.html")
        return Page(self.folder / "r.html")


class OneSession(Reporting):
    def test_sections_follow_the_guide(self):
        topics = [heading.split()[1] for heading in self.report(write_session(self)).headings]
        self.assertEqual(topics, ["Aim", "Method", "Responses", "The", "Signal", "Conclusions", "Control"])

    def test_rest_response_and_recovery(self):
        page = self.report(write_session(self))
        table = page.table("Rest, response")
        self.assertEqual(table["SpO2, %"], ["98.0", "92.0", "-6.0 points", "50", "98.0"])
        self.assertEqual(table["Pulse, /min"], ["70.0", "91.0", "+30 %", "40", "70.0"])
        self.assertEqual(table["Wave amplitude, arb. units"], ["400", "300", "-25 %", "25", "400"])
        results = page.table("Results of the test")
        self.assertEqual([results["Hold time"], results["Delay of the lowest SpO2"]], [["30 s"], ["20 s"]])
        self.assertEqual(list(page.table("variability")), ["Phase", "rest", "hold", "recovery"])

    def test_charts_and_strips(self):
        whole, test, rest, peak = self.report(write_session(self)).charts
        self.assertIn("cough", whole)
        self.assertLessEqual({"rest", "hold", "recovery", "min 92", "max 91", "at rest 98"}, set(test))
        self.assertEqual([rest[0], peak[0]], ["At rest", "At the peak"])

    def test_no_drop_is_a_result(self):
        self.assertEqual(self.report(write_session(self, drop=0)).table("Rest, response")["SpO2, %"][2], "no drop")

    def test_quality_and_gaps(self):
        page = self.report(write_session(self))
        self.assertEqual(list(page.table("State of").values())[1:], [["187", "93.5"], ["10", "5.0"], ["3", "1.5"]])
        self.assertEqual(list(page.table("Gaps in").values())[1:], [["170", "10"]])
        self.assertEqual(page.table("Marks")["Connection"], ["data came again", "180"])

    def test_rows_that_are_absent_are_a_gap(self):
        self.oxibench("export", write_session(self), "--out", "means.csv", "--step", 10)
        rows = (self.folder / "means.csv").read_text().splitlines(keepends=True)
        self.write("means.csv", "".join(rows[:4] + rows[6:]))
        page = self.report("means.csv")
        self.assertEqual(next(rows for name, rows in page.all_tables if "Gaps in" in name)[1:], [["No data", "30", "20"], ["No data", "170", "10"]])

    def test_a_pulse_that_falls_and_rebounds_has_both_extremes_labelled(self):
        trend = self.folder / write_session(self) / "trend.csv"
        trend.write_text(re.sub(r"(?m)^(6[0-4],98),70,", r"\1,58,", trend.read_text()))
        self.assertLessEqual({"min 58", "max 91"}, set(self.report("s").charts[1]))

    def test_an_extreme_beside_poor_rows_is_shown_as_a_bound(self):
        self.oxibench("record", "--demo", "--speed", "max", "--exercise", "squats", "--out", "squats")
        trend = self.folder / "squats/trend.csv"
        trend.write_text(trend.read_text().replace(",ok,load,", ",poor,load,"))
        page = self.report("squats")
        peak = page.table("Rest, response")["Pulse, /min"][1]
        self.assertRegex(peak, r"^≥ \d+\.0$")
        self.assertIn(f"max {peak[:-2]}", page.charts[1])

    def test_the_device(self):
        page = self.report(write_session(self, device="eloks-01"))
        self.assertEqual(page.table("specifications")["Pulse range"], ["30-250 per minute"])
        self.assertNotIn("for reference", page.text)
        self.write("config/oxibench/devices/own.ini", "[device]\ntitle = Own\n[limits]\nhr = 30..250 within 2 or 3 percent\n")
        limits = self.report(write_session(self, device="own")).table("specifications: Own")
        self.assertEqual(limits, {"Specification": ["Value"], "Error of the pulse from 30 to 250, /min": ["±2, or ±3 % of the value if that is more"]})
        page = self.report(write_session(self, device="gone"))
        self.assertRegex(page.text, r"(?s)Recorded with\s*gone.*for reference")

    def test_the_observed_figures_stand_beside_the_theory_and_room_to_write(self):
        page = self.report(write_session(self))
        table = page.table("observations and the theory")
        self.assertEqual([table["SpO2 at rest"][0], table["Lowest SpO2"]], ["98 %", ["92 %"]])
        self.assertIn("Oxygen stores", table["SpO2 at rest"][1])
        self.assertRegex(page.source, r"(?s)Conclusions.*Oxygen stores.*class='writing'")

    def test_the_method_has_the_curve_of_the_session(self):
        self.assertIn("SpO2 = 110 − 25 · R.", self.report(write_session(self)).text.replace("\n", ""))
        self.write("config/oxibench/curves/own.csv", "r,spo2\n0.3,100\n0.5,98\n1,83\n2,40\n")
        self.write("s/session.csv", (self.folder / "s/session.csv").read_text() + "curve,own\n")
        self.assertRegex(self.report("s").text.replace("\n", ""), '"own".*0.50 to 1.00.*SpO2 = 113 − 30 · R')

    def test_the_page_needs_no_other_file(self):
        page = self.report(write_session(self))
        ids = [value for name, value in page.attributes if name == "id"]
        links = {value for name, value in page.attributes if name.endswith(("href", "src"))} | set(re.findall(r"url\((.*?)\)", page.source))
        self.assertEqual(len(ids), len(set(ids)))
        self.assertLessEqual(links, {f"#{name}" for name in ids})

    def test_every_chart_of_simulated_data_says_so(self):
        for simulated in [False, True]:
            page = self.report(write_session(self, simulated=simulated))
            self.assertEqual({"Simulated data" in chart for chart in page.charts} | {"Simulated data" in page.text}, {simulated})

    def test_typed_text_stays_text(self):
        text = "<script>alert('%s')</script> &amp; 1.5"
        write_session(self, subject=text, mark=text, device="<iframe>", events=["5,test,<embed>", "6,phase,<object>"])
        for page in [self.report("s"), self.report("s", "s", "--lang", "ru")]:
            self.assertEqual(page.tags & {"script", "iframe", "embed", "object"}, set())
            self.assertIn(text, page.text)

    def test_a_test_stopped_in_any_phase(self):
        for count in range(1, len(BREATH_HOLD)):
            stopped = BREATH_HOLD[:count] + [f"{int(BREATH_HOLD[count - 1].split(',')[0]) + 2},end,stopped"]
            page = self.report(write_session(self, events=stopped))
            self.assertIn("not finished", page.text)
            self.assertNotRegex(page.text, r"\bnan\b|no drop")

    def test_after_a_redo_the_kept_attempt_is_the_test(self):
        page = self.report(write_session(self, events=["1,test,breath-hold", "1,phase,rest", "3,phase,hold", "5,end,redone", *BREATH_HOLD]))
        self.assertEqual(re.findall(r"<h3>(3\..*?)</h3>", page.source), ["3.1. Breath-hold"])
        self.assertEqual(page.table("Results of the test")["Hold time"], ["30 s"])
        self.assertIn("This is attempt 2", page.text)
        self.assertEqual(["discarded" in chart for chart in page.charts[:2]], [True, False])

    def test_other_programs_files(self):
        page = self.report(self.write("night.csv", lines("Time,SpO2,Pulse", (f"{s},{95 + s % 3},60" for s in range(300)))))
        self.assertEqual((len(page.charts), page.table("whole recording")["Mean SpO2"]), (1, ["96 %"]))
        self.assertEqual(len(self.report(self.write("wave.csv", wave_table())).charts), 2)

    def test_russian_has_decimal_commas(self):
        page = self.report(write_session(self, drop=5.5), "--lang", "ru")
        self.assertIn(("lang", "ru"), page.attributes)
        self.assertIn(["SpO2, %", "98,0", "92,5"], [row[:3] for _, rows in page.all_tables for row in rows])
        self.assertIn("01.09.2026 23:59", page.text)
        self.assertTrue(any(word.endswith(" 92,5") for word in page.charts[1]))

    def test_the_whole_lab_on_the_demo_agrees_with_its_results(self):
        self.oxibench("record", "--demo", "--speed", "max", "--exercise", "lab", "--out", "demo")
        page = self.report("demo")
        results = {(row["exercise"], row["quantity"]): row["value"] for row in read_csv(self.folder / "demo/results.csv")}
        pulses = [[float(cell.lstrip("≥ ")) for cell in rows[2][1:3]] for name, rows in page.all_tables if "Rest, response" in name]
        self.assertEqual(pulses, [[float(results[test, name]) for name in ["hr_rest", "hr_extreme"]] for test in ["breath-hold", "squats"]])
        self.assertEqual(["Simulated data" in chart for chart in page.charts], [True] * 7)

    def test_a_pulse_window_stands_with_its_change(self):
        events = [event.replace("breath-hold", "ruffier").replace("hold", "load") for event in BREATH_HOLD]
        page = self.report(write_session(self, rise=15, events=events))
        results = page.table("Results of the test")
        self.assertEqual([results["P1, pulse at 0-15 s"], results["Index"], results["Grade"]], [["78.5 /min (+12.1 %)"], ["1.9"], ["good"]])
        self.assertIn("Scale: Under 0", page.text)

    def test_never_its_own_input(self):
        write_session(self, "a"), write_session(self, "b")
        self.assertIn("part of a session", self.oxibench("report", "a", "b", "--out", "b/trend.csv", status=1).stderr)

    def test_a_bad_input_leaves_the_old_report(self):
        old = self.write("r.html", "old")
        self.assertIn("absent", self.oxibench("report", write_session(self), "absent", "--out", old, status=1).stderr)
        self.assertEqual(old.read_text(), "old")

    def test_a_missing_font_is_named_and_nothing_is_drawn_in_boxes(self):
        self.env["FONTCONFIG_FILE"] = str(self.write("fonts.conf", "<fontconfig><cachedir>cache</cachedir></fontconfig>"))
        session = write_session(self)
        for command, name in [("report", "r.html"), ("report", "r.docx"), ("report", "r.pdf"), ("export", "c.png"), ("export", "c.svg"), ("export", "c.pdf")]:
            old = self.write(name, "old")
            message = self.oxibench(command, session, "--out", name, status=1).stderr
            self.assertRegex(message, r"^oxibench.*no installed font.*DejaVu Sans.*fonts-dejavu-core.*\n$")
            self.assertEqual(old.read_text(), "old")
        self.oxibench("export", session, "--out", "no-drawing.xlsx")
        self.oxibench("verify", "mi-3280", "--blank", "--out", "no-drawing.html")


class Class(Reporting):
    def column(self, page, heading):
        for _, rows in reversed(page.all_tables):
            if heading in rows[0]:
                return [row[rows[0].index(heading)] for row in rows[1:]]

    def test_means_and_spread(self):
        page = self.report(*(write_session(self, f"s{drop}", f"S{drop}", drop=drop) for drop in [0, 4, 6, 11]))
        self.assertEqual(self.column(page, "SpO2 drop, %"), ["no drop", "4", "6", "11", "7.0", "3.6", "3"])
        self.assertEqual(self.column(page, "Lowest SpO2, %")[-3:], ["92.8", "4.6", "4"])
        self.assertEqual(page.table("and the theory")["Lowest SpO2"][0].split(), "92.8 ± 4.6 % (n = 4)".split())
        self.assertEqual(page.table("and the theory")["SpO2 drop"][0].split(), "7.0 ± 3.6 % (n = 3); no drop (n = 1)".split())
        self.assertLessEqual({"1. S0", "4. S11", "mean ± standard deviation"}, set(page.charts[0]))

    def test_only_finished_attempts_count(self):
        stopped = BREATH_HOLD[:-1] + ["100,end,stopped"]
        redone = ["1,test,breath-hold", "1,phase,rest", "3,phase,hold", "5,end,redone"]
        page = self.report(write_session(self, "a", events=redone + BREATH_HOLD), write_session(self, "b", drop=20, events=stopped), write_session(self, "c", events=[]))
        self.assertEqual(self.column(page, "Lowest SpO2, %"), ["92", "78", "92.0", "–", "1"])
        self.assertIn("2 of the 3 recordings", page.text)
        self.assertNotIn("2. S01", page.charts[0])

    def test_a_bound_stays_a_bound_and_out_of_the_mean(self):
        self.oxibench("record", "--demo", "--speed", "max", "--exercise", "squats", "--out", "squats")
        trend = self.folder / "squats/trend.csv"
        trend.write_text(trend.read_text().replace(",ok,load,", ",poor,load,"))
        peaks = self.column(self.report("squats", "squats"), "Pulse extreme, /min")
        self.assertEqual([peaks[0][:2], peaks[-3:]], ["≥ ", ["–", "–", "0"]])

    def test_one_simulated_session_marks_the_charts(self):
        page = self.report(write_session(self, "a"), write_session(self, "b", simulated=True))
        self.assertIn("Simulated data in 1 of the 2", page.text)
        self.assertEqual({"Simulated data" in chart for chart in page.charts}, {True})

    def test_recordings_without_tests_are_overlaid_whole(self):
        page = self.report(*(self.write(f"{hr}.csv", lines("time,hr", (f"{s},{hr}" for s in range(60)))) for hr in [60, 80]))
        self.assertEqual(self.column(page, "Mean pulse, /min"), ["60", "80", "70.0", "14.1", "2"])
        self.assertIn("2. 80.csv", page.charts[0])

    def test_a_large_class_is_not_named_line_by_line(self):
        self.assertIn("each subject", self.report(*[write_session(self)] * 13).charts[0])
