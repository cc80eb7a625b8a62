"""Tables from anywhere: their columns, times and missing values, and what is refused."""
from harness import parse_csv
from tables import SAVED_FORMS, TableCase, light_table, lines, pulse, wave_table

READINGS = [("97", "71"), ("96", "72.5"), ("95", "80")]


class Columns(TableCase):
    def test_usual_names(self):
        for heading in ["time_s,spo2,hr", "Time [s], SpO2, Pulse", "TIME,SPO2(%),PR(bpm)", "t,Oxygen Level,Heart rate",
                        '"Время, с","Сатурация, %","ЧСС, уд/мин"', "время,SрO₂,Пульс", "Time,SpO2 Value,PRbpm",
                        "Время,Уровень кислорода,Част. пульса"]:
            with self.subTest(heading):
                self.assertEqual(self.readings(lines(heading, ["0,97,71", "1,96,72.5", "2,95,80"])), READINGS)

    def test_units_after_a_comma_without_quotes(self):
        for heading in ["Время, с,SpO2, %,ЧСС, уд/мин", "Time, s, SpO2, Pulse", 't,"SpO2", %,hr']:
            table = lines(heading, ["", "0,97,71", "1,96,72.5", "2,95,80"])
            self.assertEqual((self.readings(table), self.notes(table)), (READINGS, ""))

    def test_a_word_of_a_longer_heading_serves_and_is_told(self):
        for heading in ["Время от начала (с),Уровень сатурации,Средний пульс уд/мин,Порог ЧСС", "rel_time,Monitor/PLETH_SPO2,Monitor/PLETH_HR,SpO2 low limit"]:
            table = lines(heading, ["0,97,71,90", "1,96,72.5,90", "2,95,80,90"])
            self.assertEqual(self.readings(table), READINGS)
            self.assertIn(f"'{heading.split(',')[1]}' is read as if named with --spo2-column", self.notes(table))
        self.assert_same_beats(self.beat_times(wave_table("time,PPG_finger")), self.beat_times(wave_table()))
        self.assertIn("name one with", self.refusal("time,FiO2\n0,21\n"))
        self.assertIn("name one with", self.refusal("time,SpO2 left,SpO2 right\n0,97,90\n"))

    def test_a_reference_beside_a_waveform_is_not_taken_for_the_readings(self):
        table = lines("time_s,ppg,hr_ecg", (f"{i / 100},{pulse(i / 100):.4f},100" for i in range(2000)))
        self.assertEqual(self.readings(table)[-1], ("", "72"))

    def test_a_waveform_headed_pulse_is_no_rate(self):
        table = lines("Time,Pulse", (f"{i / 100},{100 + 60 * pulse(i / 100):.0f}" for i in range(3000)))
        self.assertIn("'Pulse' is read as if named with --pleth-column", self.notes(table))
        self.assert_same_beats(self.beat_times(table), self.beat_times(wave_table()), 0.01)

    def test_another_programs_table_with_the_columns_of_a_trend(self):
        rows = ["10:00:00,97,71,Normal,Baseline", "10:00:01,127,127,Off,Baseline"]
        self.assertEqual(self.readings(lines("Time,SpO2,HR,Status,Phase", rows)), [("97", "71"), ("", "")])
        rows = ["0,97,127,,,", "1,127,255,,,"]
        self.assertEqual(self.readings(lines("time_s,spo2,hr,pi,status,phase", rows)), [("97", "127"), ("", "")])

    def test_the_pulse_is_taken_before_the_ecg_rate(self):
        self.assertEqual(self.readings("Time [s], HR, PULSE, RESP, SpO2\n0,90,71,18,97\n"), READINGS[:1])

    def test_options_name_or_number_the_columns(self):
        table = lines("when,left,right,beat", ["0,97,90,71", "1,96,90,72.5", "2,95,90,80"])
        self.assertEqual(self.readings(table, "--time-column", "when", "--spo2-column", "LEFT", "--hr-column", 4), READINGS)
        self.assertIn("no column 'middle'", self.refusal(table, "--time-column", "when", "--spo2-column", "middle"))
        self.assertIn("no column 9", self.refusal(table, "--time-column", "when", "--spo2-column", 9))

    def test_a_table_without_a_header(self):
        bare = wave_table().split("\n", 1)[1]
        expected = self.beat_times(wave_table())
        self.assert_same_beats(self.beat_times(bare, "--time-column", 1, "--pleth-column", 2), expected)
        one_column = "".join(line.split(",")[1] for line in bare.splitlines(True))
        self.assert_same_beats(self.beat_times(one_column, "--rate", 100), expected)

    def test_unknown_and_doubled_columns_are_named(self):
        self.assertIn("'time', 'ECG'; name one with --pleth-column", self.refusal("time,ECG\n0,1\n"))
        self.assertIn("both fit", self.refusal("time,SpO2,spo2\n0,97,98\n"))

    def test_numbers_that_may_be_the_other_of_the_pair_are_named(self):
        table = "time,{},left,note,right\n0,97,--,calm,1\n1,97,71,calm,1\n"
        self.assertIn("under 'left', 'right' are ignored; --hr-column", self.notes(table.format("spo2")))
        self.assertIn("under 'left', 'right' are ignored; --spo2-column", self.notes(table.format("pulse")))
        self.assertEqual(self.notes(table.format("spo2"), "--hr-column", "left"), "")
        self.assertEqual(self.notes("time,spo2,note\n0,97,calm\n"), "")

    def test_a_row_of_units(self):
        table = wave_table("'Elapsed time','PLETH'\n'ms','NU'", time=lambda t: round(1000 * t))
        self.assert_same_beats(self.beat_times(table), self.beat_times(wave_table()))
        self.assertEqual(self.readings("Time,SpO2,PR\n,%,bpm\n10:00:00,97,71\n"), READINGS[:1])


class Times(TableCase):
    def test_units_and_origins(self):
        expected = self.beat_times(wave_table())
        forms = {
            "Time (ms),PLETH": lambda t: round(1000 * t),
            "millis,ppg": lambda t: round(1000 * t),
            "time,ppg": lambda t: round(1000 * t),
            "time_us,ppg": lambda t: round(1e6 * t),
            '"Время, мин",ФПГ': lambda t: f"{t / 60:.8f}",
            "timestamp,ppg": lambda t: 1_700_000_000_000 + round(1000 * t),
            "clock,ppg": lambda t: f"23:59:{50 + t:06.3f}" if t < 10 else f"00:00:{t - 10:06.3f}",
        }
        for heading, time in forms.items():
            with self.subTest(heading):
                self.assert_same_beats(self.beat_times(wave_table(heading, time=time)), expected)

    def test_an_assumed_unit_is_told(self):
        table = self.write("t.csv", wave_table("time,ppg", time=lambda t: round(1000 * t)))
        self.assertIn("steps of 0.001 s", self.oxibench("analyze", table).stderr)

    def test_the_unit_follows_from_whether_the_rows_are_samples(self):
        samples = lines("time,pleth,spo2,hr", (f"{10 * i},{pulse(i / 100):.4f},97,{70 + i // 100 % 3}" for i in range(3000)))
        self.assert_same_beats(self.beat_times(samples), self.beat_times(wave_table()))
        slow = lines("time,signal,spo2,hr", (f"{4 * i},{i % 7},97,{70 + i % 3}" for i in range(100)))
        self.assertEqual(len(self.readings(slow)), 397)

    def test_rounded_times_give_an_even_rate(self):
        expected = self.beat_times(wave_table(seconds=160, rate_hz=125))
        for form, within_s in [(".2f", 0.002), (".5g", 0.002), (".1f", 0.01), (".4g", 0.01), (".0f", 0.02)]:
            with self.subTest(form):
                rounded = wave_table(seconds=160, rate_hz=125, time=lambda t: format(t, form))
                self.assert_same_beats(self.beat_times(rounded), expected, within_s)

    def test_times_that_grow_coarser_late_in_the_file(self):
        expected = self.beat_times(wave_table(seconds=240, time=lambda t: f"{9800 + t:.2f}"))
        self.assert_same_beats(self.beat_times(wave_table(seconds=240, time=lambda t: f"{9800 + t:g}")), expected, 0.01)

    def test_a_gap_stays_a_gap(self):
        table = wave_table(seconds=40, time=lambda t: f"{t if t < 20 else t + 10:.2f}")
        self.assertEqual([t for t in self.beat_times(table) if 20 < t < 30], [])
        trend = self.table("analyze", "t.csv")
        self.assertEqual({(row["hr"], row["status"]) for row in trend[22:30]}, {("", "no-data")})
        self.assertAlmostEqual(float(trend[-1]["hr"]), 72, delta=1)

    def test_clock_times_across_midnight(self):
        forms = [
            ["23:59:59", "00:00:00", "0:00:01"],
            ["11:59:59 PM", "12:00:00 AM", "12:00:01 AM"],
            ["11:59:59\u00a0PM", "12:00:00\u202fAM", "12:00:01\u00a0AM"],
            ["46022.99998843", "46023", "46023.00001157"],
            ["0.99998843", "1", "1.00001157"],
            ["31.12.2025 23:59:59", "01.01.2026 00:00:00", "01.01.2026 00:00:01"],
            ["5/8/2026 23:59:59", "6/8/2026 00:00:00", "6/8/2026 00:00:01"],
            ["5/8/2026 23:59:59", "5/9/2026 00:00:00", "5/9/2026 00:00:01"],
            ["2026-10-25T02:59:59+02:00", "2026-10-25T02:00:00+01:00", "2026-10-25T02:00:01+01:00"],
        ]
        for times in forms:
            with self.subTest(times[1]):
                rows = [",".join([time, *reading]) for time, reading in zip(times, READINGS)]
                self.assertEqual(self.readings(lines("Time,SpO2,Pulse", rows)), READINGS)

    def test_a_date_that_a_spreadsheet_wrote_as_its_number(self):
        table = lines("Date,Time,SpO2,PR", ["45365,23:59:58,97,71", "45365,23:59:59,96,72.5", "45366,00:00:00,95,80"])
        self.assertEqual(self.readings(table), READINGS)
        self.assertIn("2024-03-14 23:59", self.oxibench("export", "t.csv", "--format", "svg", "--out", "-").stdout)

    def test_a_heading_may_give_the_pattern_of_its_times(self):
        for heading in ["Время, чч:мм:сс", "Time hh:mm:ss.fff", "Время, ч:мин:с", "Дата и время, дд.мм.гггг чч:мм:сс"]:
            with self.subTest(heading):
                self.assertEqual(self.readings(f"{heading};SpO2;ЧСС\n10:00:00;97;71\n10:00:01;96;72,5\n"), READINGS[:2])

    def test_two_parts_are_hours_and_minutes_where_that_is_stated(self):
        rows = ["23:59;97;71", "00:00;96;72", "00:01;95;80"]
        for heading in ["Время, чч:мм;SpO2;ЧСС", "Time (hh:mm);SpO2;PR", "Time;SpO2;PR\nhh:mm;%;bpm"]:
            with self.subTest(heading):
                self.assertEqual(self.readings(lines(heading, rows))[::60], [("97", "71"), ("96", "72"), ("95", "80")])
        self.assertEqual(len(self.readings(lines("Time;SpO2;PR", rows), "--time-unit", "h")), 121)
        self.assertEqual(len(self.readings(lines("Время, мм:сс;SpO2;PR", rows[1:]))), 2)
        self.assertIn("give --time-unit h", self.notes(lines("Time;SpO2;PR", rows[1:])))

    def test_steps_of_round_minutes_are_seconds(self):
        for step, unit_s in {300: 1, 900: 1, 3600: 1, 250: 0.001, 1000: 0.001, 1020: 0.001, 3000: 0.001}.items():
            with self.subTest(step):
                self.assertIn(f"steps of {unit_s} s", self.notes(lines("time,hr", (f"{i * step},70" for i in range(5)))))

    def test_no_time_needs_a_rate(self):
        table = wave_table("Sample,PLETH", time=lambda t: round(100 * t))
        self.assertIn("--rate", self.refusal(table))
        self.assert_same_beats(self.beat_times(table, "--rate", 100), self.beat_times(wave_table()))

    def test_empty_rows_among_counted_ones_are_told(self):
        self.assertIn("no time: 2, the first on line 4", self.notes("spo2,hr\n\n97,71\n\n,\n96,72\n\n", "--rate", 1))
        self.assertEqual(self.notes("spo2,hr\n\n97,71\n96,72\n\n", "--rate", 1), "")

    def test_doubtful_times_are_refused_with_their_line(self):
        cases = {
            "t.csv:4: the time '1' is earlier": "time,hr\n0,70\n2,70\n1,70\n",
            "t.csv:3: the row has values but no time": "time,hr\n0,70\n,70\n",
            "t.csv:3: '10:61:00' is not a time": "time,hr\n10:00:00,70\n10:61:00,70\n",
            "t.csv:3: the time '30.04.2021 11:28' repeats": "time,hr\n30.04.2021 11:28,70\n30.04.2021 11:28,70\n",
            "more than 7 days": "time_s,hr\n0,70\n1,70\n9000000,70\n",
            "counts by one": wave_table("time,ppg", time=lambda t: round(100 * t)),
            "a waveform needs": wave_table(rate_hz=5),
            "no longer come 100 a second": wave_table(seconds=260, time=lambda t: f"{t if t < 200 else 100 + t / 2:.3f}"),
        }
        for message, table in cases.items():
            with self.subTest(message):
                self.assertIn(message, self.refusal(table))


class Values(TableCase):
    def test_missing_values(self):
        for spo2, hr in [("", ""), ("NaN", "nan"), ("--", "—"), ("127", "255"), ("0", "0"), ("N/A", "#Н/Д"), ("255", "65535")]:
            with self.subTest(spo2):
                run = self.oxibench("analyze", self.write("t.csv", f"time,spo2,hr\n0,97,127\n1,{spo2},{hr}\n2,95,80\n"))
                self.assertEqual([(row["spo2"], row["hr"], row["status"]) for row in parse_csv(run.stdout)],
                                 [("97", "127", "ok"), ("", "", "no-data"), ("95", "80", "ok")])
                self.assertEqual(run.stderr, "")

    def test_an_impossible_reading_is_told(self):
        run = self.oxibench("analyze", self.write("t.csv", "time,spo2,hr\n0,97,71\n1,970,72\n2,95,80\n"))
        self.assertEqual(parse_csv(run.stdout)[1]["spo2"], "")
        self.assertIn("the first on line 3", run.stderr)

    def test_an_empty_column_is_told(self):
        self.assertIn("no row has a waveform", self.oxibench("analyze", self.write("t.csv", "time,ppg\n0,\n1,\n")).stderr)

    def test_doubtful_values_are_refused_with_their_line(self):
        self.assertIn("t.csv:3: '9b' in column 'spo2' is not a number", self.refusal("time,spo2\n0,97\n1,9b\n"))
        self.assertIn("t.csv:2: 3 cells under a header of 2", self.refusal("time,spo2\n0,97,5\n"))
        self.assertIn("thousands", self.refusal('time_s,ppg\n0.5,"1,234"\n'))
        self.assertIn("no possible SpO2", self.refusal("time,spo2\n0,0.97\n1,0.96\n"))

    def test_a_late_fault_is_named_and_prints_no_half_of_a_table(self):
        table = wave_table(seconds=200)
        for row, cause in {"200,oops": "'oops'", "199,0.5": "the time '199' is earlier", "200,0,5": "3 cells"}.items():
            self.assertIn(f"t.csv:20002: {cause}", self.refusal(f"{table}{row}\n", "--table", "beats"))

    def test_readings_beside_a_waveform_are_the_devices_own(self):
        rows = (f"{i / 50},{pulse(i / 50):.4f},{'96,70' if i % 50 == 10 else ','}" for i in range(1000))
        last = self.table("analyze", self.write("t.csv", lines("time_s,pleth,spo2,hr", rows)))[-1]
        self.assertEqual((last["spo2"], last["hr"], last["computed"]), ("96", "70", ""))
        self.assertAlmostEqual(float(last["bench_hr"]), 72, delta=1)


class Files(TableCase):
    def test_every_saved_form_gives_the_same(self):
        readings = lines('"Время, с",SpO2,ЧСС', ["0,97,71", "1,96,72.5", "2,95,80"])
        for clean, table in [(readings, "trend"), (light_table(0.7, rate_hz=600), "beats")]:
            expected = self.table("analyze", self.write("clean.csv", clean), "--table", table)
            self.assertGreaterEqual(len(expected), 3)
            for name, save in SAVED_FORMS.items():
                with self.subTest(name, table=table):
                    self.assertEqual(self.table("analyze", self.write("t.csv", save(clean)), "--table", table), expected)

    def test_a_last_line_without_an_end_counts_unless_it_is_cut(self):
        self.assertEqual(self.readings("time,spo2,hr\n0,97,71\n1,96,72.5"), READINGS[:2])
        run = self.oxibench("analyze", self.write("t.csv", "time,spo2,hr\n0,97,71\n1,9"))
        self.assertEqual(len(parse_csv(run.stdout)), 1)
        self.assertIn("line 3 has no end", run.stderr)

    def test_short_rows_are_read_and_the_shortest_is_named(self):
        table = "time,spo2,hr,note\n0,97,71\n1,72\n2,95,80,calm\n3,95,,\n"
        self.assertEqual(self.readings(table), [("97", "71"), ("72", ""), ("95", "80"), ("95", "")])
        self.assertRegex(self.notes(table), "line 3 has 2 of 4 cells.*in all: 2")
        self.assertIn("line 2 has 2 of 5 cells", self.notes("time_s,spo2,hr,status,phase\n1,71\n"))
        self.assertEqual(self.notes("time,spo2,hr,\n0,97,71\n1,97,\n"), "")

    def test_standard_input(self):
        run = self.oxibench("analyze", "-", typed="time,spo2,hr\n0,97,71\n")
        self.assertEqual(parse_csv(run.stdout)[0]["hr"], "71")
        self.assertIn("standard input:2:", self.oxibench("analyze", "-", typed="time,hr\n0,x\n", status=1).stderr)

    def test_what_is_no_table(self):
        cases = {"empty": "", "no rows of data": "time_s,ppg\n", "workbook is damaged": b"PK\3\4\0\0\n", "an old or encrypted": b"\xd0\xcf\x11\xe0",
                 "not text": bytes(range(256)) * 9, "longer than 1024 KB": "time_s,ppg\n0," + "1" * 3_000_000}
        for message, contents in cases.items():
            with self.subTest(message):
                self.assertIn(message, self.refusal(contents))
        self.assertRegex(self.refusal(bytes(range(256)) * 9), "--device.*oxibench learn")
        self.assertIn("absent.csv: No such file", self.oxibench("analyze", "absent.csv", status=1).stderr)
        self.assertIn("neither a file nor a pipe", self.oxibench("analyze", "/dev/zero", status=1).stderr)
