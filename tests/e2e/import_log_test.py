"""Tables as loggers, terminals and people leave them: what stands above, among and below the rows."""
from tables import TableCase, lines, pulse

READINGS = [("97", "71"), ("96", "72"), ("95", "73")]
ROWS = ["0,97,71", "1,96,72", "2,95,73"]


def clock(seconds, form="{:02d}:{:02d}:{:02d}"):
    return form.format(int(seconds) // 3600 % 24, int(seconds) // 60 % 60, int(seconds) % 60)


def samples(row, rate_hz=40, seconds=20):
    """`row` makes a line from the time, a wave, red and infrared; the pulse is 84, and R is 0.7."""
    times = (i / rate_hz for i in range(seconds * rate_hz))
    return [row(t, round(700 + 300 * pulse(t, 84)), round(60000 - 840 * pulse(t, 84)), round(80000 - 1600 * pulse(t, 84))) for t in times]


def stamp(t):
    return f"{clock(86390 + t)}.{round(t % 1 * 1000):03d}"


class LogCase(TableCase):
    def assert_wave(self, text, *options, light=False):
        rows = self.table("analyze", self.write("t.txt", text), *options)
        self.assertAlmostEqual(len(rows), 20, delta=1)
        self.assertAlmostEqual(float(rows[-1]["hr"]), 84, delta=2)
        if light:
            self.assertAlmostEqual(float(rows[-1]["spo2"]), 93, delta=2)

    def chart(self, text):
        return self.oxibench("export", self.write("t.txt", text), "--format", "svg", "--out", "-").stdout


class SkippedRows(LogCase):
    def test_closing_rows_are_skipped_and_told(self):
        for row in ["Среднее,96,72", "Итого:,288,216", "Average value,96,72", "Upper limit,100,140", "Max,97,73",
                    "End of data", "Подпись: Петров,,", ",,Recording stopped"]:
            with self.subTest(row):
                table = lines("time_s,spo2,hr", [*ROWS, row])
                self.assertEqual(self.readings(table), READINGS)
                self.assertIn("skipped: 1, the first on line 5", self.notes(table))

    def test_a_closing_row_under_a_column_of_names(self):
        table = lines("who,spo2,hr", ["Ann,97,71", "Bob,96,72", "Eve,95,73", "Mean,96,72"])
        self.assertEqual(self.readings(table, "--rate", 1), READINGS)

    def test_names_and_remarks_are_no_closing_rows(self):
        for table in [lines("who,time_s,spo2,hr", (f"Max,{row}" for row in ROWS)),
                      lines("time_s,spo2,hr,note", ["0,97,71,", "1,96,72,max", "2,95,73,mean"])]:
            self.assertEqual((self.readings(table), self.notes(table)), (READINGS, ""))

    def test_a_restart_joins_the_parts(self):
        for between in ["time_s,spo2,hr", "3,9time_s,spo2,hr", "rst:0x1 (POWERON_RESET),boot:0x13,a,b\ntime_s,spo2,hr", "Booting..."]:
            with self.subTest(between):
                table = lines("time_s,spo2,hr", [*ROWS, between, *ROWS])
                self.assertEqual(self.readings(table)[5:], READINGS)
                self.assertIn("the time starts anew", self.notes(table))

    def test_no_beat_spans_a_restart(self):
        part = lines("millis,ppg", samples(lambda t, wave, *_: f"{round(1000 * t)},{wave}", seconds=8))
        beats = self.table("analyze", self.write("t.csv", 2 * part), "--table", "beats")
        self.assertEqual([round(float(beat["time_s"])) for beat in beats if not beat["interval_s"]], [0, 10])

    def test_text_in_a_wire_log_is_damage(self):
        log = lines("time_s,kind,data", ["0,rx,80 21 00 48 61", "lost,rx,80 21 00 48 61", "0.1,rx,80 21 00 48 61"])
        self.assertIn("t.csv:3:", self.refusal(log, "--device", "contec-legacy"))

    def test_a_torn_value_is_no_sample(self):
        table = "time_s,spo2,hr\n0,97,121\n1,96,122\n2,95,12"
        self.assertEqual(self.readings(table), [("97", "121"), ("96", "122")])
        self.assertIn("line 4 has no end", self.notes(table))
        self.assertEqual(self.readings("time_s,spo2,hr\n0,97,101\n1,96,99")[-1], ("96", "99"))


class Cells(LogCase):
    def test_units_and_full_width_digits(self):
        for rows in [["0 s;97 %;71 bpm", "1 s;96%;72 /min", "2000 ms;95;73 уд/мин"], ["０;９７;７１", "１;９６％;７２", "２．０;９５;７３"]]:
            self.assertEqual(self.readings(lines("time;spo2;hr", rows)), READINGS)
        self.assertEqual(len(self.readings(lines("Время;SpO2", ["30 с;97", "1 мин;96", "1 мин 30 с;95"]))), 61)
        self.assertIn("not in the unit", self.refusal("time_s;SpO2, %\n0;97\n1;72 bpm\n"))

    def test_a_formulas_error_is_a_missing_value(self):
        for error in ["#DIV/0!", "#ДЕЛ/0!", "#VALUE!", "#ИМЯ?"]:
            self.assertEqual(self.readings(lines("time_s,spo2,hr", ["0,97,71", f"1,{error},72"])), [("97", "71"), ("", "72")])
        self.assertEqual(len(self.readings("spo2\n97\n#DIV/0!\n96\n", "--rate", 1)), 3)


class Clocks(LogCase):
    def length(self, heading, times, *options):
        return len(self.readings(lines(heading + ";SpO2", (f"{time};97" for time in times)), *options)) - 1

    def test_clocks_without_colons(self):
        seconds = range(86340, 86521, 5)
        for heading, form in [("Time", "{:02d}{:02d}{:02d}"), ("Время, ччммсс", "{:d}{:02d}{:02d}")]:
            self.assertEqual(self.length(heading, (clock(s, form) for s in seconds)), 180)
        for form in ["20260305{:02d}{:02d}{:02d}", "20260305T{:02d}{:02d}{:02d}", "20260305_{:02d}{:02d}{:02d}"]:
            self.assertEqual(self.length("timestamp", (clock(s - 50000, form) for s in seconds)), 180)
        self.assertEqual(self.length("Date;Time", ["20260305;95900", "20260305;100000"]), 60)
        self.assertEqual(self.length("Time (hhmm)", ["959", "1000", "1001"]), 120)
        self.assertEqual(len(self.readings("Time;SpO2\n-;-\n101459;97\n101500;97\n101501;97\n101502;97\n")), 4)

    def test_minutes_and_seconds_with_a_point(self):
        for heading in ["Время", "Время, мин", "Время, мин.сек"]:
            self.assertEqual(self.length(heading, ["0", "0,3", "1", "1,3", "2", "2,3"]), 150)
        self.assertEqual(self.length("Время, мин", ["0", "0,5", "1", "1,5", "2"]), 120)
        self.assertEqual(self.length("Время", ["0", "0,3", "1", "1,3", "2"], "--time-unit", "min"), 120)

    def test_plain_seconds_stay_seconds(self):
        self.assertEqual(self.length("Time", range(10000, 10301, 50)), 300)
        self.assertEqual(self.length("time_s", [10, 30, 50, 110, 130]), 120)

    def test_summer_time(self):
        for hour_s in (3600, -3600):
            times = [f"29.03.2026 {clock(s + hour_s * (s >= 7200))}" for s in range(7190, 7211, 2)]
            self.assertEqual(self.length("Time", times), 20)
            self.assertIn("summer time", self.oxibench("analyze", "t.csv").stderr)

    def test_an_hours_pause_stays(self):
        self.assertEqual(self.length("Time", ["13:59:58", "13:59:59", "15:00:00"]), 3602)
        self.assertEqual(self.length("Time", ["01:30:00", "01:30:01", "02:30:02"]), 3602)


class Terminals(LogCase):
    def test_a_time_before_each_line(self):
        for prefix in ["{} -> ", "[{}] ", "{} > "]:
            with self.subTest(prefix):
                self.assert_wave(lines("Connected.", samples(lambda t, wave, *_: prefix.format(stamp(t)) + str(wave))))
                header = prefix.format(stamp(0)) + "Red,IR"
                self.assert_wave(lines(header, samples(lambda t, _, red, ir: prefix.format(stamp(t)) + f"{red},{ir}")), light=True)

    def test_labelled_values(self):
        for form in ["IR: {1}\tRed: {0}", "red = {0}; ir = {1}; bpm = 190", '{{"red":{0},"ir":{1}}}', ">red:{0}\n>ir:{1}", "IR[{1}] R[{0}]"]:
            with self.subTest(form):
                self.assert_wave(lines("Sensor ready", samples(lambda t, _, *light: form.format(*light))), "--rate", 40, light=True)
        self.assert_wave(lines("", samples(lambda t, wave, *_: f"millis:{round(1000 * t)} PPG:{wave}")))
        self.assert_wave(lines("", samples(lambda t, wave, *_: f"{stamp(t)} -> Signal {wave}")))

    def test_labelled_readings_among_messages(self):
        log = [f"10:00:0{i}.{j}00 -> {text}" for i, (spo2, hr) in enumerate(READINGS)
               for j, text in enumerate([f"Oxygen: {spo2} %", f"Pulse rate: {hr} bpm", "tick"])]
        self.assertEqual(self.readings(lines("", log)), READINGS)

    def test_columns_separated_by_spaces(self):
        self.assert_wave(lines("Time (s)   Red   IR", samples(lambda t, _, red, ir: f"  {t:7.3f} {red}  {ir}")), light=True)
        self.assertEqual(self.readings(lines("Pulse and SpO2 over time\ntime,spo2,hr", ROWS)), READINGS)

    def test_what_cannot_be_settled_lists_the_columns(self):
        self.assertRegex(self.refusal("97;71\n96;72\n"), r"'1 \(97\)', '2 \(71\)'.*--spo2-column")
        self.assertRegex(self.refusal("No,SpO2\n1,97\n"), "'No', 'SpO2'.*--time-column.*--rate")
        self.assertIn("--spo2-column", self.refusal("time,SpO2,spo2\n0,97,98\n"))
        self.assertEqual(self.readings("97;10:00:00\n96;10:00:01\n", "--spo2-column", 1), [("97", ""), ("96", "")])


class StatedAbove(LogCase):
    WAVE = samples(lambda t, wave, *_: wave)

    def test_a_rate(self):
        for statement in ["Sampling rate: 40 Hz", "# fs=40", "Частота дискретизации, Гц;40", "Sample rate (kHz)\t0.04", "Sample rate [Hz]: 40",
                          "25 msec/sample", "40 samples/sec", "Interval=\t0,025 s", "Pulse rate: 60\nSampling frequency 40 Hz\nPPG"]:
            with self.subTest(statement):
                self.assert_wave(lines(statement, self.WAVE))
        self.assertIn("--rate", self.refusal(lines("Filter: 40 Hz", self.WAVE)))

    def test_a_bare_start_and_rate(self):
        for start in ["1773491696.000", "2026-03-14 12:34:56"]:
            self.assert_wave(lines(f"{start}\n40.0", self.WAVE))
            self.assertIn("2026-03-14 12:34", self.chart(lines(f"{start}\n40.0", self.WAVE)))
        self.assertIn("skipped: 1", self.notes(lines("1773491696", self.WAVE), "--rate", 40))
        self.assertIn("skipped: 1", self.notes(lines("40", self.WAVE), "--rate", 40))
        self.assertIn("--rate", self.refusal(lines("40", self.WAVE)))

    def test_labels(self):
        rows = samples(lambda t, wave, *_: f"{t / 60:.6f}\t0.1\t{wave - 700}")
        for top in ['# {"sampling rate": 40, "sensor": ["ECG", "PPG"], "label": ["A1", "A2"]}',
                    "x.acq\n25 msec/sample\n2 channels\nRespiration\nVolts\nPPG\nVolts\nmin\tCH1\tCH2\n\t800\t800",
                    "25 msec/sample\n2 channels\nECG\nmV\nPPG100C\nmV\nmin\tCH1\tCH2\n\t800 samples\t800 samples",
                    "Interval=\t0.025 s\nChannelTitle=\tForce\tFinger Pulse\nBottomValue=\t*\t*",
                    "Interval=\t0.025 s\nChannelTitle=\tForce\tPulse\nUnitName=\tN\tV\nRange=\t2 V\t10 V"]:
            with self.subTest(top):
                self.assert_wave(lines(top, rows))

    def test_labels_without_a_column_of_time(self):
        rows = [f"{wave}\t0.1" for wave in self.WAVE]
        self.assert_wave(lines("Interval=\t0.025 s\nChannelTitle=\tPulse\tForce", rows))
        counted = lines("25 msec/sample\n2 channels\nPPG\nmV\nECG\nmV\nCH1\tCH2\n800\t800", rows)
        self.assertIn("skipped: 1, the first on line 8", self.notes(counted))

    def test_a_start(self):
        self.assertIn("2026-03-14 09:05", self.chart(lines("Дата;14.03.2026\nВремя начала;09:05:00\nВремя, с;SpO2;ЧСС", ["0;97;71"])))

    def test_rows_of_details_under_the_header(self):
        rows = samples(lambda t, wave, *_: f"{1773491696000 + 1000 * t:.1f},3,{wave}")
        self.assert_wave(lines("Unit1_TimestampSync,Unit1_GSR,Unit1_PPG_A1\nms,kOhms,mV", rows))
        self.assert_wave(lines("Timestamp,GSR,PPG\nCAL,CAL,CAL\nms,kOhms,mV", rows))

    def test_a_slow_wave(self):
        self.assert_wave(lines("time_s,ppg", samples(lambda t, wave, *_: f"{t:.1f},{wave}", rate_hz=10)))

    def test_a_sessions_start_as_a_spreadsheet_writes_it(self):
        self.write("s/trend.csv", lines("time_s,spo2,hr", ROWS))
        for start in ["2026-09-01 10:15:00+04:00", "01.09.2026 10:15"]:
            self.write("s/session.csv", f"key,value\nstart,{start}\n")
            self.oxibench("export", "s", "--out", "s.edf")
            self.assertIn(b"01.09.2610.15.00", (self.folder / "s.edf").read_bytes())
