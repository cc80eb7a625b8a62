"""`verify` from tables of readings: the documents' worked examples, and their forms."""
import html
import re

from harness import SHARED, TOP, Case, needs_shared, parse_csv

# Appendix A of MI 3280-2010, and appendix C of JJF (Qian) 72-2023.
MI = {
    ("spo2", 99): [98, 99, 99, 98, 99],
    ("spo2", 95): [93, 93, 94, 94, 94],
    ("spo2", 85): [82, 82, 82, 83, 83],
    ("spo2", 75): [73, 73, 72, 72, 74],
    ("spo2", 70): [71, 70, 71, 71, 71],
    ("hr", 40): [41, 41, 41, 41, 41],
    ("hr", 70): [70, 70, 71, 71, 71],
    ("hr", 120): [120, 120, 120, 120, 120],
    ("hr", 180): [179, 179, 179, 179, 179],
    ("hr", 240): [239, 241, 240, 239, 241],
}
EXACT = {point: [point[1]] * 5 for point in MI}
MI_LIMITS = "channel,from,to,absolute,percent\nspo2,90,100,2,\nspo2,70,89,3,\nhr,30,250,1,\n"
JJF = {
    ("spo2", 95): [95, 96, 93, 95, 94, 96, 94, 95, 96, 95],
    ("hr", 100): [100, 100, 99, 99, 100, 101, 99, 100, 100, 100],
}


def long_layout(points):
    rows = [f"{channel},{setpoint},{value}\n" for (channel, setpoint), values in points.items() for value in values]
    return "channel,setpoint,reading\n" + "".join(rows)


def column(rows, name):
    return [row[name] for row in rows]


class VerifyCase(Case):
    def run_verify(self, procedure, readings, *options, status=0):
        self.write("readings.csv", long_layout(readings) if isinstance(readings, dict) else readings)
        self.write("limits.csv", MI_LIMITS)
        return self.oxibench("verify", procedure, "readings.csv", *options, status=status)

    def verify(self, *arguments, status=0):
        return parse_csv(self.run_verify(*arguments, status=status).stdout)

    def mi(self, readings, *options, status=0):
        return self.verify("mi-3280", readings, "--limits", "limits.csv", *options, status=status)

    def form(self):
        """The words of form.html, with a bar after each cell."""
        page = re.sub(r"(?s)<style>.*?</style>|\n", "", (self.folder / "form.html").read_text(encoding="utf-8"))
        return html.unescape(re.sub(r"<[^>]*>", "", re.sub(r"</t[dh]>", "|", page))).replace("\xa0", " ")


class Mi3280(VerifyCase):
    def test_worked_example_passes(self):
        rows = self.mi(MI)
        self.assertEqual(",".join(rows[0]), "channel,setpoint,n,mean,error,max_error,sd,limit,uncertainty,verdict")
        self.assertEqual(column(rows, "max_error"), "-1 -2 -3 -3 1 1 1 0 -1 1".split())
        self.assertEqual(column(rows, "limit"), list("2233311111"))
        self.assertEqual(column(rows, "verdict"), ["pass"] * 10)
        self.assertEqual(list(rows[3].values())[:7], ["spo2", "75", "5", "72.8", "-2.2", "-3", "0.8367"])

    def test_one_changed_reading_fails_its_point(self):
        for place, (point, values) in enumerate(MI.items()):
            limit = int("2233311111"[place])
            rows = self.mi({**MI, point: [point[1] - limit - 1, *values[1:]]}, status=3)
            self.assertEqual(column(rows, "verdict"), ["fail" if i == place else "pass" for i in range(10)])

    def test_eloks_limits_apply_by_default(self):
        rows = self.verify("mi-3280", MI, status=3)
        self.assertEqual(column(rows, "limit"), list("2223322333"))
        self.assertEqual([row["setpoint"] for row in rows if row["verdict"] == "fail"], ["85"])

    def test_limits_come_from_a_named_profile(self):
        self.write("mine.ini", "[device]\ntitle = Mine\n[limits]\nspo2 = 70..100 within 4\nhr = 20..250 within 1 or 2 percent\n")
        rows = self.verify("mi-3280", MI, "--device", "./mine.ini")
        self.assertEqual(column(rows, "limit"), "4 4 4 4 4 1 1.4 2.4 3.6 4.8".split())

    def test_what_is_short_is_incomplete_with_its_figures(self):
        rows = self.mi({**MI, ("hr", 70): [70, 70, 71, 71]}, status=1)
        self.assertEqual([(row["mean"], row["n"]) for row in rows if row["verdict"] == "incomplete"], [("70.5", "4")])
        rows = self.mi({point: values for point, values in MI.items() if point != ("spo2", 70)}, status=1)
        self.assertEqual(column(rows, "verdict"), ["incomplete"] * 4 + ["pass"] * 5)
        rows = self.mi(dict(list(MI.items())[:5]), status=1)
        self.assertEqual(column(rows, "verdict"), ["incomplete"] * 5)
        rows = self.mi({("spo2", 99): [99] * 5, ("spo2", 95): [90] * 5}, status=3)
        self.assertEqual(column(rows, "verdict"), ["incomplete", "fail"])

    def test_points_must_cover_the_range(self):
        def at(spo2, hr):
            return {(channel, at): [at] * 5 for channel, points in [("spo2", spo2), ("hr", hr)] for at in points}

        bunched = at([70, 96, 97, 98, 99], [60, 65, 70, 75, 80])
        run = self.run_verify("mi-3280", bunched, "--out", "form.html", status=1)
        self.assertEqual(column(parse_csv(run.stdout), "verdict"), ["incomplete"] * 10)
        self.assertRegex(run.stderr, "spo2: .*no point lies between 70 and 96\n  hr: .*between 80 and 240")
        self.assertRegex(self.form(), "между 70 и 96 нет точек.*между 80 и 240 нет точек")
        self.write("narrow.csv", "channel,from,to,absolute\nspo2,70,100,2\nhr,55,85,1\n")
        self.assertNotIn("hr:", self.run_verify("mi-3280", bunched, "--limits", "narrow.csv", status=1).stderr)
        self.mi(at([77, 83, 88, 92, 97], [30, 60, 100, 150, 190]))
        self.mi(at([78, 83, 88, 92, 97], [30, 60, 100, 150, 190]), status=1)
        self.mi(at([77, 83, 88, 92, 97], [30, 60, 100, 150, 189]), status=1)

    def test_a_reading_in_a_stricter_range_is_held_to_that(self):
        for setpoint, values, expected in [(88, [91] * 5, "2 fail"), (88, [85, 85, 85, 85, 90], "3 pass"),
                                           (88, [85, 88, 88, 88, 90.5], "2 fail"), (91, [88] * 5, "2 fail")]:
            row = self.mi({**MI, ("spo2", setpoint): values}, status=0 if "pass" in expected else 3)[-1]
            self.assertEqual(f"{row['limit']} {row['verdict']}", expected)

    def test_limits_are_those_of_the_model_that_is_named(self):
        self.write("config/oxibench/devices/mine.ini", "[device]\ntitle = Oxy 5\n[limits]\nspo2 = 70..100 within 1\nhr = 20..250 within 1\n")
        for model, source in [("ЭЛОКС-01", "eloks-01"), ("Пульсоксиметр «Элокс 01» (настольный)", "eloks-01"), ("eloks01", "eloks-01"), ("OXY-5", "mine")]:
            self.assertIn(f"limits are those of {source}.", self.run_verify("mi-3280", f"{long_layout(EXACT)}model,,{model}\n").stderr)
        for model in "Nonin Onyx 9590", "ЭЛОКС-01М", "ELOKS-01 C2", "-":
            run = self.run_verify("mi-3280", f"{long_layout(EXACT)}model,,{model}\n", status=1)
            self.assertIn(f"no limits are known for {model};", run.stderr)
            self.assertEqual({(row["limit"], row["verdict"]) for row in parse_csv(run.stdout)}, {("", "incomplete")})
        self.assertIn("No model is named", self.run_verify("mi-3280", EXACT).stderr)
        self.assertIn("Check that they apply", self.run_verify("mi-3280", long_layout(EXACT) + "model,,Onyx\n", "--device", "eloks-01").stderr)

    def test_the_usual_limits_in_an_older_file_do_not_serve_another_model(self):
        saved = "channel,setpoint,reading,source\nlimit,,spo2 = 50..99 within 2,%s\nlimit,,hr = 30..250 within 2,%s\nmodel,,%s,typed\n"
        for source, model, status in ("eloks-01", "Onyx", 1), ("eloks-01", "ЭЛОКС-01", 0), ("onyx.csv", "Onyx", 0):
            self.verify("mi-3280", saved % (source, source, model) + long_layout(EXACT).partition("\n")[2], status=status)

    def test_the_standard_must_be_valid_on_the_day(self):
        for valid, status in [("2025-03-01", 0), ("01.03.25", 0), ("до 1 марта 2025 г.", 0), ("2025年3月1日", 0), ("03.2025", 0), ("3/13/2025", 0),
                              ("28.02.2025", 1), ("February 2025", 1), ("3/4/2025", 1), ("31.04.2025", 1), ("soon", 1)]:
            with self.subTest(valid):
                rows = self.mi(f"{long_layout(MI)}date,,1 March 2025\nstandard-valid,,{valid}\n", status=status)
                self.assertEqual("pass" in column(rows, "verdict"), status == 0)
        self.mi(long_layout({**MI, ("hr", 40): [50] * 5}) + "standard-valid,,01.03.2020\n", "--out", "form.html", status=1)
        self.assertIn("свидетельства на эталон истёк", self.form())

    def test_the_headline_counts_what_is_left_to_answer(self):
        run = self.run_verify("mi-3280", long_layout(EXACT) + "cable,,н/п\nmains,,N/A\nmodes,,да\n", "--out", "form.html")
        self.assertTrue(run.stderr.startswith("The readings pass; conditions and checks left to answer: 15.\n"))
        self.assertRegex(self.form(), r"прочно\|Не применимо\|.*Не заполнено условий и проверок: 15")
        self.assertNotIn("характеристики соответствуют", self.form())

    def test_a_row_of_means_is_no_reading(self):
        rows = "".join(f"{channel},{at},{name},{at}\n" for channel, at in MI for name in (1, 2, 3, 4, "Mean"))
        run = self.run_verify("mi-3280", "channel,setpoint,no,reading\nserial,,,A-17\n" + rows, status=1)
        self.assertRegex(run.stderr, "(?s)readings at 99: 4 of 5.*skipped: 10")

    def test_a_flicker_is_the_half_between(self):
        self.assertEqual(self.mi({**MI, ("spo2", 75): ["74-75", "74/75", "75 – 74", 74.5, "74.5"]})[3]["mean"], "74.5")

    def test_dates_are_in_the_forms_language(self):
        for language, date in ("ru", "01.03.2025"), ("en", "1 March 2025"), ("zh", "2025年3月1日"):
            self.mi(long_layout(MI) + "date,,2025-03-01\n", "--form-lang", language, "--out", "form.html")
            self.assertIn(date, self.form())

    def test_a_pass_gets_a_certificate_and_a_failure_a_notice(self):
        facts = "number,,15/7\noccasion,,первичная\nlaboratory,,ЦСМ\nregistry,,111-09\nstandard-registry,,222-16\n"
        self.mi(long_layout(MI) + facts, "--out", "form.html")
        for text in "15/7", "первичная", "ЦСМ", "111-09", "222-16", "99|−2|±2 %|95|85|−3|±3 %|":
            self.assertIn(text, self.form().split("Свидетельство о поверке (проект)")[1])
        self.assertIn("Источник показаний: введены вручную", self.form())
        self.assertNotIn("(проект)", self.form().replace("Свидетельство о поверке (проект)", ""))
        failed = long_layout({**MI, ("hr", 40): [44] * 5}) + "cable,,no\n"
        self.mi(failed, "--form", "notice", "--out", "form.html", status=3)
        self.assertRegex(self.form(), "Извещение о непригодности.*Не выполнено: Кабель.*в точке 40 погрешность равна 4 при пределе 1")
        self.assertNotIn("Протокол поверки", self.form())
        self.assertIn("these do: protocol, notice", self.run_verify("mi-3280", failed, "--form", "certificate", "--out", "form.html", status=1).stderr)
        self.mi({("spo2", 99): [99]}, "--out", "form.html", status=1)
        self.assertNotIn("(проект)", self.form())

    def test_a_curve_puts_r_on_the_form(self):
        self.mi(MI, "--curve", "guide", "--out", "form.html")
        self.assertRegex(self.form(), r"калибровочная кривая: guide.*1\|99\|0,44\|98\|.*5\|70\|1,424\|")

    @needs_shared
    def test_records_that_must_not_pass(self):
        folder = SHARED / "cases/metrology"
        limits = "--limits", folder / "limits.csv"
        for name, procedure, options, status in [
            ("other-model", "mi-3280", [], 1), ("bunched", "mi-3280", limits, 1), ("nolow", "mi-3280", limits, 1),
            ("imp", "mp-244", [], 1), ("measured-range", "mi-3280", limits, 3),
            ("mean-rows", "mi-3280", limits, 1),
        ]:
            self.oxibench("verify", procedure, folder / f"{name}.csv", *options, status=status)

    def test_a_point_without_a_limit_never_passes(self):
        rows = self.mi({**MI, ("spo2", 60): [60] * 5}, status=1)
        self.assertEqual((rows[-1]["limit"], rows[-1]["verdict"]), ("", "incomplete"))

    def test_a_failure_needs_no_further_readings(self):
        self.mi({("spo2", 99): [95]}, "--out", "form.html", status=3)
        self.assertRegex(self.form(), r"частоты пульса \(8.3.2\)Не проводилось.*не соответствует требованиям")

    def test_a_failed_check_fails_and_a_wrong_condition_voids(self):
        self.assertNotIn("pass", column(self.mi(long_layout(MI) + "pulse-alarm,,нет\n", status=3), "verdict"))
        self.mi(long_layout(MI) + "pulse-alarm,,yes\ntemperature,,24\n")
        self.mi(long_layout({**MI, ("hr", 40): [50] * 5}) + "temperature,,24.1\n", status=1)

    def test_rows_keep_the_order_of_the_input(self):
        lines = long_layout(MI).splitlines(keepends=True)
        rows = self.mi(lines[0] + "".join(line for repeat in range(5) for line in lines[50 - repeat:0:-5]))
        self.assertEqual([(row["channel"], int(row["setpoint"])) for row in rows], list(MI)[::-1])

    def test_paper_layouts_give_the_same_table(self):
        def table(header, row):
            return header + "\n" + "".join(row(*point, values) + "\n" for point, values in MI.items())

        def plain(channel, setpoint, values):
            return ",".join(map(str, [channel, setpoint, *values]))

        def protocol(channel, setpoint, values):
            name = {("spo2", 99): "SpO₂, %", ("hr", 40): "ЧСС"}.get((channel, setpoint), "")
            return ";".join(map(str, [7, name, f"{setpoint},0", *values, *(v - setpoint for v in values), "Соотв."]))

        layouts = [
            table("channel,setpoint,1,2,3,4,5", plain),
            table("Channel,Setpoint," + ",".join(f"Reading {i} (%)" for i in range(1, 6)), plain),
            table("channel,setpoint,reading 1,2,3,4,5", plain),
            table("channel,setpoint,r1,r2,r3,r4,r5,u95", lambda *row: plain(*row) + ",0.5"),
            table("channel,setpoint,reading,reading.1,reading.2,reading.3,reading.4", plain),
            long_layout(MI).replace("\n", ",1\n").replace("reading,1", "reading,repeat"),
            table("通道,设定值," + ",".join(f"第 {i} 次" for i in range(1, 6)), plain),
            table("Канал,S МППО (%),S (%),,,,\n,,1,2,3,4,5", plain),
            table("channel,setpoint,readings,,,,\n,,1,2,3,4,5", plain),
            table("Протокол\n\n№;Канал;Задано;1;2;3;4;5;1;2;3;4;5;Вывод", protocol).encode("utf-16"),
        ]
        expected = self.mi(MI)
        for layout in layouts:
            self.assertEqual(self.mi(layout), expected, layout)

    def test_protocol_is_russian_and_groups_points_by_range(self):
        self.mi(long_layout(MI) + "serial,,<b>17\n", "--out", "form.html")
        form = self.form()
        self.assertIn("Заводской номер|<b>17|", form)
        self.assertIn("1|99|98|99|99|98|99|−1|0|0|−1|0|−2|±2 %|Соотв.|2|95|93|93|94|94|94|−2|−2|−1|−1|−1|3|85|", form)
        self.assertIn("Без подписи", form)
        self.assertNotIn("ДАННЫЕ СИМУЛЯТОРА", form)

    @needs_shared
    def test_reference_files(self):
        folder = SHARED / "metrology"
        rows = self.table("verify", "mi-3280", folder / "mi-3280-example.csv", "--limits", folder / "mi-3280-example-limits.csv")
        self.assertEqual(rows, self.mi(MI))
        self.assertEqual(self.table("verify", "jjf-72", folder / "jjf-72-example.csv"), self.verify("jjf-72", JJF))


class Jjf72(VerifyCase):
    def figures(self, readings):
        return [[row[name] for name in ("mean", "sd", "limit", "uncertainty")] for row in self.verify("jjf-72", readings)]

    def test_worked_example(self):
        self.assertEqual(self.figures(JJF), [["94.9", "0.9944", "4", "1.824"], ["99.8", "0.6325", "3", "1.366"]])

    def test_a_changed_reading_changes_the_uncertainty(self):
        changed = {("spo2", 95): [45, *JJF["spo2", 95][1:]]}
        self.assertEqual(self.figures(changed), [["89.9", "15.8075", "4", "13.010"]])

    def test_resolution_stands_in_for_a_smaller_repeatability(self):
        self.assertEqual(column(self.verify("jjf-72", {("spo2", 95): [95] * 6, ("hr", 30): [30] * 3}), "uncertainty"), ["1.732", "1.291"])

    def test_there_is_no_verdict_but_what_is_short_is_incomplete(self):
        whole = {("spo2", at): [at - 9] * 6 for at in (100, 95, 90, 80, 70)} | {("hr", at): [at] * 3 for at in (30, 60, 90, 150, 200)}
        self.assertEqual(column(self.verify("jjf-72", whole), "verdict"), [""] * 10)
        self.assertEqual(column(self.verify("jjf-72", {**whole, ("hr", 200): [200] * 2}), "verdict"), [""] * 9 + ["incomplete"])
        self.assertEqual(column(self.verify("jjf-72", JJF), "verdict"), ["incomplete"] * 2)
        for alone in "spo2", "hr":
            rows = self.verify("jjf-72", {point: values for point, values in whole.items() if point[0] == alone})
            self.assertEqual(column(rows, "verdict"), ["incomplete"] * 5)

    def test_errors_beyond_the_reference_limits_are_marked(self):
        run = self.run_verify("jjf-72", {("spo2", 95): [90] * 6, ("spo2", 90): [86, 94] * 3, ("spo2", 80): [84] * 6}, "--form-lang", "en", "--out", "form.html")
        self.assertRegex(run.stderr, "at 95 the error is -5, beyond the reference limit of 4\n.*at 90 the standard deviation")
        self.assertRegex(self.form(), r"\|−5\*\|0\|.*\|0\|4.38\*\|.*\|\+4\|0\|.*\* Beyond the reference limit")

    def test_certificate_has_what_section_8_2_lists(self):
        self.verify("jjf-72", JJF, "--out", "form.html")
        record, certificate = self.form().split("第 1 页 共 2 页")
        self.assertIn("95|0.577|0.577|0.289|0.406|0.912|1.824|", record)
        wanted = "校准证书 实验室名称 实验室地址 校准地点 证书编号 委托单位地址 规格型号 出厂编号 校准日期 JJF（黔）72—2023 溯源 有效期至 环境条件 校准员 核验员 批准人 校准结果 不作合格性判定 仅对被校仪器有效 不得部分复制"
        for words in [*wanted.split(), "脉搏血氧饱和度：U = 1.9 %", "脉搏频率：U = 1.4 次/min", "已测 1 个测量点，应测 5 个", "第 2 页 共 2 页"]:
            self.assertIn(words, certificate)


class Mp244(VerifyCase):
    SPO2 = {("spo2", 99): [98, 99, 98], ("spo2", 87): [85, 85, 85], ("spo2", 75): [77, 76, 78]}
    ON_THE_LIMIT = {
        "ecg": {0.1: 0.12, 0.5: 0.575, 1: 1.07, -0.03: -0.05, -0.3: -0.345, -20: -21.4},
        "interval": {1333.3: 1399.965, 132.7: 139.335, 212: 222.6, 165.3: 173.565, 516: 541.8},
        "rr": {1000: 950, 2000: 1900, 500: 475, 333.3: 316.635, 250: 237.5},
        "st": {0.1: 0.115, 0.7: 0.77, -0.5: -0.575, -1: -1.1},
        "pressure": {20.3: 21.3, 50.1: 49.1, 100.2: 101.2, 150: 151, 200: 199, 255.1: 256.1},
        "deflation": {3.5: 5},
        "deflation-child": {3.5: 2},
        "impedance": {20: 23, 100: 115, 200: 170, 1000: 1150, 1500: 1275, 2000: 2300},
        "impedance-ac": {0.2: 0.23},
    }

    def test_spo2_is_judged_by_its_mean(self):
        self.assertEqual(column(self.verify("mp-244", self.SPO2), "max_error"), ["-1", "-2", "3"])
        rows = self.verify("mp-244", {**self.SPO2, ("spo2", 75): [77, 77, 78]}, status=3)
        self.assertEqual(column(rows, "verdict"), ["pass", "pass", "fail"])
        self.assertEqual(self.verify("mp-244", {**self.SPO2, ("spo2", 75): [78, 78]}, status=1)[2]["verdict"], "incomplete")

    def test_the_form_states_no_pulse_since_the_method_sets_none(self):
        self.verify("mp-244", self.SPO2, "--lang", "en", "--out", "form.html")
        self.assertRegex(self.form(), r"SaturationNo\.\|.*98.33")

    def test_each_channel_passes_alone_on_its_limits_and_fails_just_past_them(self):
        for channel, points in self.ON_THE_LIMIT.items():
            rows = self.verify("mp-244", {(channel, at): [value] for at, value in points.items()})
            self.assertEqual(set(column(rows, "verdict")), {"pass"}, channel)
            past = {(channel, at): [round(value + (0.0001 if value > at else -0.0001), 4)] for at, value in points.items()}
            self.assertEqual(set(column(self.verify("mp-244", past, status=3), "verdict")), {"fail"}, channel)

    def test_floating_point_decides_neither_a_tie_nor_a_subrange(self):
        self.assertEqual(self.verify("mp-244", {("rr", 333.3): [316.635, 349.965]}, status=1)[0]["max_error"], "16.665")
        rows = self.verify("mp-244", {("st", 0.5000000000000001): [0.575], ("st", -1.0000000000000002): [-1]})
        self.assertEqual(column(rows, "limit"), ["0.075", "0.1"])

    def test_noise_is_the_spread_of_four_readings(self):
        table = "channel,setpoint,1,2,3,4\nnoise,,1003.1,1003.2,1003.15,%s\n"
        self.assertEqual(self.verify("mp-244", table % 1003.1)[0]["max_error"], "0.1")
        self.verify("mp-244", table % 1003.09, status=3)

    def test_every_subrange_polarity_and_listed_point_is_needed(self):
        for channel, points, missing in [
            ("ecg", [0.05, 0.3, -0.4], "no point from 0.5 to 20"),
            ("st", [0.2, 0.8], "both polarities"),
            ("impedance", [0.02, 0.1, 0.2, 1, 1.5, 2], "the limits reach from 15 to 2100 Ω"),
            ("impedance", range(1000, 1006), "no point lies between 20 and 1000"),
            ("rr", [1000, 2000, 500, 333.3, 260], "no point at 250"),
        ]:
            self.assertIn(missing, self.run_verify("mp-244", {(channel, at): [at] for at in points}, status=1).stderr)

    def test_no_more_points_are_needed_than_the_method_names(self):
        for channel, points in ("ecg", [0.05, 0.3, 2]), ("st", [0.2, -0.8]), ("rr", [1000, 2000, 500, 333, 250]):
            self.verify("mp-244", {(channel, at): [at] for at in points})

    def test_deflation_is_held_to_its_band_whatever_the_setpoint(self):
        self.verify("mp-244", {("deflation", 2): [5]})
        self.verify("mp-244", {("deflation", 5): [5.1]}, status=3)


class Files(VerifyCase):
    def test_every_form_is_in_english_too(self):
        for procedure in (TOP / "lab/procedures").glob("*.ini"):
            self.oxibench("verify", procedure.stem, "--blank", "--lang", "en", "--out", "form.html")
            self.assertIn("qualified person", self.form())
            self.assertNotRegex(self.form(), "[А-я一-鿿]")

    def test_a_blank_form_has_its_limits_and_room_for_the_uncertainty(self):
        self.oxibench("verify", "jjf-72", "--blank", "--out", "form.html")
        self.assertRegex(self.form(), r"95\|{10}±4 %\|.*95\|0.577\|0.577\|0.289\|{4}.*U = _+ %")

    def test_a_procedure_of_ones_own(self):
        self.write("config/oxibench/procedures/own.ini", "[procedure]\ntitle = Own\n[channel t]\ntitle = Heat\nsetpoints = 36, 40\n"
                   "repeats = 2\nstatistic = mean\nlimit = 30..45 within 0.2\nsd_limit = 0.1\n")
        self.verify("own", {("t", 36): [36.2, 36.2], ("t", 40): [39.9, 40]}, "--out", "form.html")
        self.assertIn("2|40|39.9|40|39.95|−0.05|±0.2 |Conforms|", self.form())
        scattered = {("t", 36): [35.8, 36.2], ("t", 40): [40, 40]}
        self.assertIn("standard deviation", self.run_verify("own", scattered, status=3).stderr)

    def test_mistakes_in_a_procedure_name_their_line(self):
        start = "[procedure]\ntitle = Own\n[channel t]\nsetpoints = 1\n"
        for mistake, cause in [
            ("repeets = 2", "5: unknown"),
            ("limit = 2", "5: a limit reads"),
            ("[chanel u]", "5: [chanel u] is no section"),
            ("[checks a]\nt = Twice", "5: the name 't' is used twice"),
            ("[budget u]", "5: a budget is named"),
            ("[conditions a]\nb = B\nb.range = 3", "7: b.range"),
            ("[form f]\ntitle = F\npage = t, x", "7: 'x' is neither"),
            ("[form f]\ntitle = F\npage = t\nt = mean, odd", "8: 'mean, odd' is no list"),
        ]:
            self.write("own.ini", start + mistake)
            self.assertIn("own.ini:" + cause, self.run_verify("./own.ini", {("t", 1): [1]}, status=1).stderr)

    def test_mistakes_in_readings_name_their_line(self):
        for row, cause in [
            ("spo3,99,98", "no channel 'spo3'"),
            ("spo2,99,9B", "not a number"),
            ("hr,,70", "setpoint is missing"),
            ("spo2,99,98,5", "4 cells"),
            ("hr,99,1e300", "too large"),
            ("spo2,99,101", "no reading that"),
            ("spo2,99,97-99", "flickers by two"),
            ("cable,,perhaps", "yes or no"),
            ("temperature,22,", "no setpoint"),
            ("limit,,2", "a saved limit"),
        ]:
            result = self.run_verify("mi-3280", f"channel,setpoint,reading\nspo2,99,98\n{row}\n", status=1)
            self.assertRegex(result.stderr, f"readings.csv:3: .*{cause}")
            self.assertEqual(result.stdout, "")
        self.assertIn("readings.csv:1:", self.run_verify("jjf-72", "channel,setpoint,1,two,3\nhr,70,70,90,70\n", status=1).stderr)
        self.assertIn("readings.csv:2: the channel is missing", self.run_verify("jjf-72", {("", 70): [70]}, status=1).stderr)
        self.assertIn("no readings", self.run_verify("jjf-72", {}, status=1).stderr)

    def test_mistakes_in_limits_name_their_line(self):
        for row in "spo2,100,70,2,", "spo2,70,100,,", "spo2,70,100,-2,", "temp,1,2,3,":
            self.write("odd.csv", f"channel,from,to,absolute,percent\n{row}\n")
            self.assertIn("odd.csv:2:", self.run_verify("mi-3280", MI, "--limits", "odd.csv", status=1).stderr)

    def test_the_form_never_replaces_an_input(self):
        for name in "./readings.csv", "limits.csv":
            self.mi(MI, "--out", name, status=1)
            self.assertTrue((self.folder / name).read_text().startswith("channel,"))
