"""export: what each format holds, what the options choose, and what is never overwritten."""
import csv
import os
import re
import resource
import signal
import struct
from xml.etree import ElementTree

from harness import Case, read_csv
from known_session import GAP, RATE_HZ, Edf, Workbook, wave_at, write_session
from tables import light_table, lines, pulse

FORMATS = ["csv", "csv-excel", "xlsx", "edf", "png", "svg", "pdf"]
FORMULA = '=HYPERLINK("x";"<b>&")'


class Exporting(Case):
    def setUp(self):
        super().setUp()
        write_session(self)

    def export(self, name, *options, source="s"):
        self.oxibench("export", source, "--out", name, *options)
        return self.folder / name

    def rows(self, *options, source="s"):
        return self.table("export", source, "--out", "-", *options)

    def times(self, *options, source="s"):
        return [float(row["time_s"]) for row in self.rows(*options, source=source)]

    def refusal(self, *options, status=1, source="s"):
        run = self.oxibench("export", source, *options, status=status)
        self.assertEqual([path.name for path in self.folder.glob("out*")], [])
        return run.stderr


class Tables(Exporting):
    def test_csv_is_what_analyze_prints(self):
        for table in ["trend", "beats", "results"]:
            self.assertEqual(self.rows("--table", table), self.table("analyze", "s", "--table", table))

    def test_waveform_and_events_are_the_sessions_own(self):
        self.assertEqual(self.rows("--table", "events"), read_csv(self.folder / "s/events.csv"))
        numbers = lambda rows: [(float(row["time_s"]), float(row["pleth"])) for row in rows]
        self.assertEqual(numbers(self.rows("--table", "pleth")), numbers(read_csv(self.folder / "s/pleth.csv")))

    def test_csv_for_a_russian_excel(self):
        path = self.export("e.csv", "--format", "csv-excel")
        self.assertTrue(path.read_bytes().startswith(b"\xef\xbb\xbftime_s;spo2;hr;"))
        self.assertIn(b"\r\n89;92,6;72,1;3;ok;recovery;", path.read_bytes())
        self.assertEqual(self.rows(source="e.csv"), self.rows())

    def test_csv_is_the_same_in_russian(self):
        self.assertEqual(self.rows("--table", "results", "--lang", "ru"), self.rows("--table", "results"))

    def test_simulated_data_says_so_in_every_row_and_when_it_is_read_again(self):
        write_session(self, simulated=True)
        for table in ["trend", "pleth", "beats", "results", "events"]:
            self.assertEqual({row["simulated"] for row in self.rows("--table", table)}, {"yes"})
        for table in ["trend", "pleth"]:
            self.export("e.csv", "--format", "csv-excel", "--table", table)
            self.assertIn("Simulated data", self.export("c.svg", source="e.csv").read_text())
        self.assertNotIn("simulated", self.table("analyze", "s")[0])

    def test_typed_text_is_no_formula(self):
        write_session(self, mark=FORMULA)
        for form, delimiter in [("csv", ","), ("csv-excel", ";")]:
            text = self.export("e.csv", "--format", form, "--table", "events").read_text("utf-8-sig")
            self.assertIn(["165", "mark", "'" + FORMULA], csv.reader(text.splitlines(), delimiter=delimiter))


class Choosing(Exporting):
    def test_a_range_includes_its_ends(self):
        self.assertEqual(self.times("--from", 20, "--to", "23,5"), [20, 21, 22, 23])
        self.assertEqual(self.times("--from", 198), [198, 199])
        self.assertEqual(self.times("--table", "pleth", "--from", 1, "--to", 1.04), [1, 1.02, 1.04])

    def test_a_phase_a_test_or_both(self):
        self.assertEqual(self.times("--phase", "hold"), list(range(40, 70)))
        self.assertEqual(self.times("--phase", "breath-hold"), list(range(10, 160)))
        self.assertEqual(self.times("--phase", "breath-hold:rest", "--to", 12), [10, 11, 12])
        self.assertAlmostEqual(len(self.times("--phase", "hold", "--table", "beats")), 35, delta=1)
        self.assertEqual([row["text"] for row in self.rows("--phase", "hold", "--table", "events")], ["hold", "recovery"])

    def test_a_phase_by_the_name_that_is_shown(self):
        self.assertEqual(self.times("--lang", "ru", "--phase", "Задержка"), list(range(40, 70)))
        self.assertEqual(self.times("--lang", "ru", "--phase", "задержка дыхания: покой"), list(range(10, 40)))
        self.assertEqual(self.times("--lang", "ru", "--phase", "hold"), list(range(40, 70)))

    def test_a_phase_of_several_tests_is_never_averaged_across_them(self):
        attempt = lambda start: [f"{start},test,squats", f"{start},phase,rest", f"{start + 5},end,stopped"]
        write_session(self, events=attempt(10) + attempt(87))
        means = self.rows("--phase", "rest", "--step", 100)
        self.assertEqual([(row["time_s"], row["spo2"]) for row in means], [("10", "98"), ("87", "92.84")])
        self.assertEqual(self.times("--phase", "squats#2"), [87, 88, 89, 90, 91])

    def test_means_leave_gaps_out_and_tell_of_poor_rows(self):
        means = {row["time_s"]: (row["spo2"], row["status"]) for row in self.rows("--step", 10)}
        self.assertEqual([means[time] for time in ["0", "90", "170", "180"]], [("98", "ok"), ("94.7", "ok"), ("", "no-data"), ("92.6", "poor")])
        half_empty = self.rows("--step", 10, "--from", 175, "--to", 184)
        self.assertEqual([(row["spo2"], row["status"]) for row in half_empty], [("98", "ok")])

    def test_means_of_the_waveform(self):
        for i, row in enumerate(self.rows("--table", "pleth", "--step", 0.1, "--to", 2.99)):
            self.assertAlmostEqual(float(row["time_s"]), i / 10)
            self.assertAlmostEqual(float(row["pleth"]), sum(wave_at((5 * i + k) / RATE_HZ) for k in range(5)) / 5)
        self.assertEqual(i, 29)

    def test_results_of_a_stretch(self):
        results = {(row["exercise"], row["quantity"]): row["value"] for row in self.rows("--table", "results", "--from", 161)}
        self.assertEqual((results["stretch#1", "spo2_min"], results["stretch#1", "duration"]), ("98", "39"))
        self.assertNotIn(("breath-hold", "spo2_min"), results)

    def test_what_is_not_there_is_refused_with_what_is(self):
        self.assertIn("breath-hold:recovery", self.refusal("--out", "out.csv", "--phase", "load"))
        self.assertIn("0 to 200", self.refusal("--out", "out.csv", "--from", 500))
        self.assertIn("40 to 70", self.refusal("--out", "out.csv", "--phase", "hold", "--to", 5))
        self.write("t.csv", "time,hr\n0,70\n1,71\n")
        self.assertIn("no pulse wave", self.refusal("--out", "out.png", "--table", "pleth", source="t.csv"))
        self.assertIn("no phases", self.refusal("--out", "out.png", "--phase", "rest", source="t.csv"))

    def test_options_that_do_not_go_together(self):
        for options in ["out.doc", "out.csv --format doc", "out.png --table events", "out.edf --table beats", "out.csv --from 9 --to 3", "out.csv --step 0.5", "out.csv --table beats --step 5"]:
            self.refusal("--out", *options.split(), status=2)


class Workbooks(Exporting):
    def test_cells_have_types_and_gaps_are_empty(self):
        sheets = Workbook(self.export("w.xlsx")).sheets
        self.assertEqual(list(sheets), ["trend", "charts", "results", "events", "beats", "about"])
        self.assertEqual(sheets["trend"][0][:3], ["Time, s", "SpO2, %", "Pulse, /min"])
        self.assertEqual(sheets["trend"][1 + 89][:6], [89, 92.6, 72.1, 3, "Signal ok", "recovery"])
        self.assertEqual(sheets["trend"][1 + 170][:5], [170, None, None, None, "No data"])
        self.assertIn(["Breath-hold", "SpO2 drop", 6, "%"], [row[:4] for row in sheets["results"]])

    def test_a_russian_workbook_has_no_english_words(self):
        write_session(self, subject="Иванов", mark="кашель", simulated=True, device="")
        for options in [[], ["--table", "pleth", "--to", 1]]:
            sheets = Workbook(self.export("w.xlsx", "--lang", "ru", *options)).sheets
            shown = lambda rows: rows[0].index("stored_kind") if "stored_kind" in rows[0] else None  # those from it on are hidden
            texts = [*sheets, *(cell for rows in sheets.values() for row in rows for cell in row[:shown(rows)] if isinstance(cell, str))]
            self.assertEqual([text for text in texts if re.search("[a-z]{2}", text)], [])
            self.assertEqual(next(iter(sheets.values()))[0][0], "Время, с")

    def test_charts_draw_the_right_cells(self):
        drawn = lambda *options: [re.findall(r"<c:f>(.*?)</c:f>", chart) for chart in Workbook(self.export("w.xlsx", *options)).charts]
        self.assertIn(["trend!$A$2:$A$201", "trend!$B$2:$B$201"], drawn())
        by_phase = [f"trend!${column}${first}:${column}${last}" for first, last in [(12, 42), (42, 72), (72, 162)] for column in "AC"]
        self.assertIn(by_phase, drawn())
        self.assertEqual(drawn("--table", "pleth", "--to", 1), [["pleth!$A$2:$A$52", "pleth!$B$2:$B$52"]])
        self.assertEqual([cells[1][:8] for cells in drawn("--table", "beats", "--phase", "hold")], ["beats!$C", "beats!$D"])

    def test_axes_have_round_ends_near_the_data(self):
        bounds = [re.findall(r'<c:(?:max|min) val="(.*?)"', chart) for chart in Workbook(self.export("w.xlsx", "--phase", "breath-hold")).charts]
        self.assertEqual(bounds[:2], [["160", "0", "100", "90"], ["160", "0", "95", "65"]])

    def test_typed_text_stays_text(self):
        for text in [FORMULA, "12", "<r>x</r>", "a\uffffb", "_x000D_"]:
            write_session(self, subject=text, mark=text)
            book = Workbook(self.export("w.xlsx"))
            kept = text.replace("\uffff", "?").replace("_x0", "_x005F_x0")
            self.assertIn([165, "Mark", kept], [row[:3] for row in book.sheets["events"]])
            self.assertEqual(book.sheets["about"][0][1], kept)
            self.assertFalse(any("<f>" in part for part in book.parts.values()))

    def test_every_chart_of_simulated_data_says_so(self):
        for simulated in [False, True]:
            write_session(self, simulated=simulated)
            self.assertEqual({"Simulated" in chart for chart in Workbook(self.export("w.xlsx")).charts}, {simulated})

    def test_more_rows_than_a_sheet_holds(self):
        self.write("long.csv", "ppg\n" + "1\n" * 1048576)
        self.assertIn("1048576 rows", self.refusal("--rate", 1000, "--table", "pleth", "--out", "out.xlsx", source="long.csv"))


class EuropeanDataFormat(Exporting):
    def assert_values(self, found, expected, tolerance=1e-6):
        self.assertEqual([value is None for value in found], [value is None for value in expected])
        self.assertLessEqual(max(abs(a - b) for a, b in zip(found, expected) if b is not None), tolerance)

    def test_signals_are_exact_and_gaps_have_no_value(self):
        edf = Edf(self.export("e.edf"))
        self.assertEqual(edf.header[192:197], "EDF+C")
        for label, column in [("SpO2", "spo2"), ("Pulse", "hr"), ("PI", "pi")]:
            self.assert_values(edf.signals[label], [float(row[column]) if row[column] else None for row in self.rows()])
        self.assert_values(edf.signals["Pleth"], [None if i // RATE_HZ in GAP else wave_at(i / RATE_HZ) for i in range(200 * RATE_HZ)])

    def test_a_recorded_session_begins_with_a_reading(self):
        self.oxibench("record", "--demo", "--speed", "max", "--duration", 5, "--out", "demo")
        first = float(self.rows(source="demo")[0]["spo2"])
        for options in [[], ["--from", 0.5]]:
            self.assert_values(Edf(self.export("e.edf", *options, source="demo")).signals["SpO2"][:2], [first, first])

    def test_events_are_annotations(self):
        notes = Edf(self.export("e.edf")).notes
        for note in [(10, None, "test: breath-hold"), (40, 30, "phase: hold"), (165, None, "mark: cough"), (170, 10, "no reading: no-data"), (185, 3, "signal: poor")]:
            self.assertIn(note, notes)

    def test_a_phase_starts_at_its_own_time_of_day(self):
        edf = Edf(self.export("e.edf", "--phase", "recovery", "--table", "trend", "--step", 10))
        self.assertEqual(edf.header[168:184], "02.09.2600.00.10")
        self.assert_values(edf.signals["SpO2"][19:31], [95.3] + [94.7] * 10 + [98])
        self.assertEqual(list(edf.signals), ["SpO2", "Pulse", "PI"])

    def test_long_russian_text_is_kept_whole_even_in_one_record(self):
        mark = "обследуемый закашлялся и пошевелил рукой с датчиком"
        write_session(self, subject="Иванов И. И.", mark=mark, simulated=True)
        edf = Edf(self.export("e.edf", "--from", 165, "--to", 165))
        self.assertEqual("".join(note[2] for note in edf.notes), f"data: simulatedsubject: Иванов И. И.mark: {mark}")
        self.assertIn("simulated", edf.header)

    def test_waves_of_any_size(self):
        for scale, offset in [(1e-7, 0), (0.5, -1234), (3e4, 16e6), (1e11, 0)]:
            wave = [offset + scale * pulse(i / 100) for i in range(300)]
            self.write("w.csv", lines("time_s,ppg", (f"{i / 100},{value!r}" for i, value in enumerate(wave))))
            edf = Edf(self.export("e.edf", "--table", "pleth", source="w.csv"))
            unit = 1 if edf.dimensions["Pleth"] == "a.u." else float(edf.dimensions["Pleth"])
            self.assert_values([value * unit for value in edf.signals["Pleth"]], wave, scale * 1e-4)

    def test_an_uneven_rate_keeps_time_and_has_no_holes(self):
        for rate_hz in [62.5, 99.4, 100.6]:
            self.write("w.csv", lines("time_s,ppg", (f"{i / rate_hz:.4f},{i / rate_hz:.4f}" for i in range(int(rate_hz * 20.5)))))
            clock = Edf(self.export("e.edf", source="w.csv")).signals["Pleth"]
            slots = len(clock) // 21
            self.assert_values(clock[: 20 * slots], [i / slots for i in range(20 * slots)], 1.1 / slots)

    def test_light(self):
        self.write("w.csv", light_table(0.5))
        self.assertEqual(list(Edf(self.export("e.edf", source="w.csv")).signals), ["SpO2", "Pulse", "PI", "Red", "IR"])


class Charts(Exporting):
    def chart(self, *options, source="s"):
        """Its words, and the heights of the points of each unbroken line of data."""
        root = ElementTree.parse(self.export("c.svg", *options, source=source)).getroot()
        is_data = lambda path: re.search(r"stroke.{1,2}rgb\(4\.3", " ".join(f"{key}={value}" for key, value in path.items()))
        heights = [[float(y) for y in re.findall(r"[ML] \S+ (\S+)", path.get("d"))] for path in root.iterfind(".//{*}path") if is_data(path)]
        return root.findtext("{*}desc").splitlines(), heights

    def test_units_phases_extremes_and_gaps(self):
        words, strokes = self.chart()
        self.assertLessEqual({"Time, s", "SpO2, %", "Pulse, /min", "hold", "poor signal, left out of the results", "cough", "min 92", "max 91", "min 300"}, set(words))
        self.assertEqual(len(strokes), 3 * 2)
        self.assertEqual(len(self.chart("--table", "pleth")[1]), 2)

    def test_the_chart_of_one_test_is_titled_with_it(self):
        titled = lambda *options: [word for word in self.chart(*options)[0] if word.startswith("Breath-hold: ")]
        self.assertEqual([len(titled("--phase", "hold")), len(titled())], [1, 0])

    def test_a_day_keeps_a_dip_of_one_second(self):
        self.write("day.csv", lines("time_s,spo2", (f"{s},{71 if s == 50001 else 96 + s % 2}" for s in range(86400))))
        words, [line] = self.chart(source="day.csv")
        self.assertLessEqual({"Time, h", "min 71"}, set(words))
        top, usual, dip = min(line), sorted(line)[-5], max(line)
        self.assertAlmostEqual((dip - top) / (usual - top), 97 - 71, delta=0.1)
        self.assertLess(len(line), 4000)

    def test_a_table_of_means_is_drawn_as_a_line(self):
        self.export("means.csv", "--step", 10, "--to", 160)
        self.assertEqual(len(self.chart(source="means.csv")[1]), 3)

    def test_every_chart_of_simulated_data_says_so(self):
        for simulated in [False, True]:
            write_session(self, simulated=simulated)
            for table in ["trend", "pleth", "beats"]:
                self.assertEqual("Simulated data" in self.chart("--table", table)[0], simulated)

    def test_typed_text_stays_text(self):
        write_session(self, subject="<b>Иванов</b> & Co", mark="</desc><script>")
        self.assertLessEqual({"<b>Иванов</b> & Co, 2026-09-01 23:59", "</desc><script>"}, set(self.chart()[0]))

    def test_png_and_pdf(self):
        png = self.export("c.PNG").read_bytes()
        self.assertEqual((png[1:4], struct.unpack(">I", png[16:20])[0]), (b"PNG", 1500))
        self.assertRegex(self.export("c.pdf").read_bytes(), rb"(?s)^%PDF.*%%EOF\n$")


class Replacing(Exporting):
    def test_never_its_own_input(self):
        table = self.write("t.csv", "time,hr\n0,70\n1,71\n")
        os.symlink("t.csv", self.folder / "link.csv")
        trend = (self.folder / "s/trend.csv").read_bytes()
        for source, target in [("t.csv", "./t.csv"), ("t.csv", "link.csv"), ("s", "s/../s/trend.csv"), ("s/pleth.csv", "s/trend.csv")]:
            self.assertRegex(self.refusal("--out", target, source=source), "part of (the input|a session)")
        self.assertEqual((table.read_text(), (self.folder / "s/trend.csv").read_bytes()), ("time,hr\n0,70\n1,71\n", trend))

    def test_a_write_that_fails_at_any_size_leaves_the_old_file(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

        for form in FORMATS:
            whole = self.export("whole", "--format", form)
            # A workbook's sheets are first written out unpacked.
            size = max(map(len, Workbook(whole).parts.values())) if form == "xlsx" else whole.stat().st_size
            for room in [100, size // 2, size - 200]:
                old = self.write("kept/out", "old")
                run = self.finish(self.start("export", "s", "--format", form, "--out", old, preexec_fn=limit_files), status=1)
                self.assertIn("kept/out: File too large", run.stderr)
                self.assertEqual(([path.name for path in old.parent.iterdir()], old.read_text()), (["out"], "old"))

    def test_a_killed_export_leaves_nothing(self):
        for form in FORMATS:
            old = self.write("kept/out", "old")
            # Going past the limit kills it in the midst of its draft.
            def limit_files():
                resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
                resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
            self.finish(self.start("export", "s", "--format", form, "--out", old, preexec_fn=limit_files), status=-signal.SIGXFSZ)
            self.assertEqual(([path.name for path in old.parent.iterdir()], old.read_text()), (["out"], "old"))

    def test_standard_output_is_appended_to_under_either_name(self):
        log = self.write("log", "old\n")
        for name in ["-", "/dev/stdout"]:
            with log.open("a") as stream:
                self.finish(self.start("export", "s", "--format", "csv", "--to", 0, "--out", name, stdout=stream))
        self.assertEqual([line[:3] for line in log.read_text().splitlines()], ["old", "tim", "0,9", "tim", "0,9"])

    def test_a_missing_folder(self):
        for form in FORMATS:
            self.assertIn("nowhere/x: No such file", self.refusal("--format", form, "--out", "nowhere/x"))

    def test_a_session_of_no_length_in_every_format(self):
        for name in ["trend", "pleth", "events"]:
            path = self.folder / f"s/{name}.csv"
            path.write_text(path.read_text().splitlines(keepends=True)[0])
        for form in FORMATS:
            self.assertGreater(self.export("empty", "--format", form).stat().st_size, 0)
