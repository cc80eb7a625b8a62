"""`curve`, `interlab fit` and `interlab score` from tables."""
import re

from harness import SHARED, Case, needs_shared, parse_csv, read_csv

# VNIIOFI's example at 75 %: series, pass, its first R in hundredths, and each SpO2 less 70.
PASSES = [
    (1, "up", 164, "22333444455566677778"),
    (1, "down", 145, "8777666555544433332"),
    (2, "up", 164, "23333344455556667778"),
    (2, "down", 145, "777766655554443332"),
    (3, "up", 164, "22333444455566667778"),
    (3, "down", 145, "77766655554443332"),
    (4, "up", 164, "223333444555566677778"),
    (4, "down", 144, "87776665555444433332"),
    (5, "up", 164, "233333445555666667778"),
    (5, "down", 144, "77776666555544433332"),
]
EXAMPLE = "series,direction,r,spo2\n" + "".join(
    f"{series},{way},{(first + (i if way == 'down' else -i)) / 100},7{digit}\n"
    for series, way, first, digits in PASSES
    for i, digit in enumerate(digits)
)


def staircase(shift=0):
    """An oximeter that shows 110 - 25 R, swept so that each saturation has four values of R."""
    return {round(r / 1000, 3): min(100, round(110 - r / 40) + shift) for r in range(385, 1700, 10)}


class Curve(Case):
    def curve(self, *sweeps, options=(), status=0):
        files = [self.write(f"unit{i}.csv", "r,spo2\n" + "".join(f"{r},{s}\n" for r, s in sweep.items())) for i, sweep in enumerate(sweeps, 1)]
        result = self.oxibench("curve", *files, *options, status=status)
        return {float(row["spo2"]): float(row["r"]) for row in parse_csv(result.stdout)}, result.stderr

    def test_a_saturation_gets_the_mean_of_its_ratios(self):
        curve, remarks = self.curve(staircase())
        self.assertEqual(curve, {spo2: round((110 - spo2) / 25, 4) for spo2 in range(68, 101)})
        self.assertNotIn("order", remarks)

    def test_control_points_are_read_between_the_measured_ones(self):
        controls, _ = self.curve({0.4: 100, 1.0: 85, 1.6: 70}, options=["--table", "control"])
        self.assertEqual(controls, {100: 0.4, 98: 0.48, 95: 0.6, 90: 0.8, 80: 1.2, 70: 1.6})

    def test_the_typo_in_the_oxitest_curve_is_left_out(self):
        published = {1.147: 87, 1.114: 88, 1.081: 89, 1.0: 90, 0.968: 91, 0.932: 92}
        curve, remarks = self.curve({**published, 0.986: 93})
        self.assertIn("93 % at R = 0.986 is out of order", remarks)
        self.assertEqual(curve, {spo2: r for r, spo2 in published.items()})
        curve, remarks = self.curve({**published, 0.896: 93})
        self.assertEqual(curve[93], 0.896)
        self.assertNotIn("order", remarks)

    def test_a_misread_value_does_not_drag_its_level(self):
        curve, remarks = self.curve({**staircase(), 1.205: 90})
        self.assertEqual(curve[90], 0.8)
        self.assertIn("90 % at R = 1.205 is out of order, and is left out", remarks)

    def test_units_are_averaged_and_must_agree(self):
        curve, remarks = self.curve(staircase(), staircase(-1))
        self.assertEqual(curve[90], 0.78)
        self.assertNotIn("differ", remarks)
        self.assertIn("differ by up to 3 %", self.curve(staircase(), staircase(-3))[1])

    def test_units_may_stand_side_by_side(self):
        first, second = staircase(), staircase(-1)
        expected = self.curve(first, second)[0]
        for header, row in [("R,SpO2 (unit 1),SpO2 (unit 2)", "{r},{a},{b}"), ("R,SpO2,SpO2,Mean SpO2", "{r},{a},{b},50"),
                            ("№,R,Прибор 17,Прибор 18", "1,{r},{a},{b}"), ("R,SpO2,,R,SpO2", "{r},{a},,{r},{b}"), ("R,1,2", "{r},{a},{b}"),
                            ("R,S1,S2,Wait (s),Pulse reading", "{r},{a},{b},20,70")]:
            self.write("wide.csv", header + "\n" + "".join(row.format(r=r, a=first[r], b=second[r]) + "\n" for r in first))
            self.assertEqual({float(row["spo2"]): float(row["r"]) for row in self.table("curve", "wide.csv")}, expected, header)

    def test_the_saved_curve_serves_the_rest_of_the_bench(self):
        self.curve({0.4: 90, 1.0: 60}, options=["--save", "mine", "--out", "mine.csv", "--report", "mine.html"])
        self.assertEqual(read_csv(self.folder / "mine.csv"), read_csv(self.folder / "config/oxibench/curves/mine.csv"))
        self.assertIn("<svg", (self.folder / "mine.html").read_text(encoding="utf-8"))
        self.write("example.csv", EXAMPLE)
        self.assertEqual(self.table("interlab", "fit", "example.csv", "--spo2", 75, "--curve", "mine")[-1]["reference"], "")
        self.curve({0.4: 100, 1.5: 75}, options=["--save", "mine"])
        self.assertEqual(self.table("interlab", "fit", "example.csv", "--spo2", 75, "--curve", "mine")[-1]["reference"], "1.5")

    def test_a_partial_curve_and_a_hidden_one_are_told(self):
        for low, high in (85, 100), (70, 95):
            self.assertIn(f"covers only {low} to {high} %", self.curve({0.5: high, 1.0: low}, options=["--save", "mine"])[1])
        self.assertNotRegex(self.curve({0.4: 99, 1.6: 70}, options=["--save", "mine"])[1], "extrapolated|hides")
        self.assertIn("hides the shipped curve 'guide'", self.curve(staircase(), options=["--save", "guide"])[1])

    def test_what_is_no_curve_is_refused(self):
        for sweep, cause in [({0.4: 99}, "two points"), ({0.4: 80, 0.9: 90}, "two points"), ({0.4: 101}, "unit1.csv:2"), ({}, "no readings")]:
            self.assertIn(cause, self.curve(sweep, status=1)[1])


class Fit(Case):
    def fit(self, text, *options, status=0):
        return self.oxibench("interlab", "fit", self.write("sweep.csv", text), "--spo2", 75, *options, status=status)

    def test_worked_example(self):
        rows = parse_csv(self.fit(EXAMPLE, "--out", "fit.html").stdout)
        self.assertEqual([row["series"] for row in rows], ["1", "2", "3", "4", "5", "mean"])
        for name, decimals, expected in [
            ("intercept", 4, [3.9848, 4.0222, 4.0465, 4.1898, 4.2354]),
            ("slope", 5, [-0.03262, -0.03316, -0.03353, -0.03545, -0.03602]),
            ("r", 4, [1.5386, 1.5349, 1.5320, 1.5310, 1.5342]),
        ]:
            self.assertEqual([round(float(row[name]), decimals) for row in rows[:5]], expected)
        self.assertEqual([rows[5][name] for name in ("r", "reference", "deviation")], ["1.534152", "1.544", "-0.009848"])
        self.assertIn("1.5342", (self.folder / "fit.html").read_text(encoding="utf-8"))

    def test_uncertainty_has_the_parts_that_the_method_lists(self):
        scatter, slope = 0.002951 / 5**0.5, 0.034154
        for options, oximeter in ([], 3), (["--oximeter-error", 0], 0):
            halves = [oximeter * slope, slope / 2, 0.005 * 1.534152, 0.005]
            expected = 2 * (scatter**2 + sum(half**2 / 3 for half in halves)) ** 0.5
            self.assertAlmostEqual(float(parse_csv(self.fit(EXAMPLE, *options).stdout)[5]["uncertainty"]), expected, 5)

    def test_a_changed_reading_moves_its_series_unless_its_row_is_not_whole(self):
        before = parse_csv(self.fit(EXAMPLE).stdout)
        after = parse_csv(self.fit(EXAMPLE.replace("2,up,1.54,75", "2,up,1.54,77")).stdout)
        self.assertEqual([old["r"] != new["r"] for old, new in zip(before, after)], [False, True, False, False, False, True])
        self.assertEqual(parse_csv(self.fit(EXAMPLE.replace("2,up,1.62,73", "2,up,1.62,77")).stdout), before)

    def test_a_typo_is_named_by_its_line(self):
        self.assertNotIn("typo", self.fit(EXAMPLE).stderr)
        for row, typed, status in [("1,up,1.55,75", "1,up,1.55,15", 0), ("2,up,1.54,75", "2,up,1.54,79", 0),
                                   ("1,up,1.64,72", "1,up,1.64,27", 0), ("1,up,1.55,75", "1,up,15.5,75", 0),
                                   ("1,up,1.48,77", "1,up,1.48,7", 1)]:
            with self.subTest(typed):
                remarks = self.fit(EXAMPLE.replace(row, typed), status=status).stderr
                self.assertEqual(remarks.count("typo"), 1)
                self.assertIn(f"Line {EXAMPLE.splitlines().index(row) + 1}:", remarks)

    def test_passes_may_be_signs_in_a_russian_table(self):
        russian = EXAMPLE.replace("series,direction", "Серия,Ход").replace("up", "+").replace("down", "-")
        self.assertEqual(self.fit(russian.replace(",", ";").replace(".", ",").encode("cp1251")).stdout, self.fit(EXAMPLE).stdout)

    def test_passes_may_stand_side_by_side(self):
        shown = {(int(row["series"]), row["direction"], float(row["r"])): row["spo2"] for row in parse_csv(EXAMPLE)}

        def rows(lead, more):
            return "".join(lead + str(r / 100) + "".join(f";{shown.get((series, 'up', r / 100), '')};{shown.get((series, 'down', r / 100), '')}{more}"
                                                         for series in range(1, 6)) + "\n" for r in range(164, 143, -1))

        method = "R;R;SpO₂" + ";" * 14 + "\n;" + "".join(f";{i};;" for i in range(1, 6)) + "\n;" + ";+;-;M" * 5 + "\n" + rows("7;", ";70")
        for table in method, "R" + "".join(f";{i}+;{i}-" for i in range(1, 6)) + "\n" + rows("", ""), "R" + ";up;down" * 5 + "\n" + rows("", ""):
            self.assertEqual(self.fit(table).stdout, self.fit(EXAMPLE).stdout)
        self.assertIn("no column 'direction'", self.fit("series,r,spo2\n1,1.5,75\n", status=1).stderr)

    def test_the_page_has_the_laboratory_and_every_reading(self):
        self.fit(EXAMPLE.replace("1,up,1.64,72", "1,up,1.64,71-72"), "--laboratory", "Лаб <7>", "--simulator", "МППО 12", "--out", "fit.html")
        page = re.sub(r"<[^>]*>|\n", "", re.sub(r"</t[dh]>", "|", (self.folder / "fit.html").read_text(encoding="utf-8")))
        for text in "Лаб &lt;7&gt;", "МППО 12", "1.640|71.5||72||72||72||72||", "1.440|||||||78|78|78|77|":
            self.assertIn(text, page)

    def test_passes_match_although_their_ratios_were_computed(self):
        computed = EXAMPLE.replace("down,1.54,", "down,1.5400000000000003,")
        self.assertEqual(self.fit(computed).stdout, self.fit(EXAMPLE).stdout)

    def test_what_cannot_be_fitted_is_refused(self):
        self.assertIn("does not include --spo2 90", self.fit(EXAMPLE, "--spo2", 90, status=1).stderr)
        self.assertIn("R = 1.5 twice", self.fit(EXAMPLE + "1,up,1.50,76\n", status=1).stderr)
        self.assertIn("a fit needs 3", self.fit(EXAMPLE + "6,up,1.5,76\n", status=1).stderr)
        self.assertIn("sweep.csv:2: the direction", self.fit(EXAMPLE.replace("up", "left"), status=1).stderr)

    @needs_shared
    def test_reference_file(self):
        self.assertEqual(self.fit((SHARED / "metrology/interlab-sweep-75.csv").read_bytes()).stdout, self.fit(EXAMPLE).stdout)
        self.assertEqual(self.fit((SHARED / "cases/metrology/fit-wide.tsv").read_bytes()).stdout, self.fit(EXAMPLE).stdout)


class Score(Case):
    def score(self, rows, *options, header="lab,value,uncertainty", status=0):
        return self.oxibench("interlab", "score", self.write("results.csv", f"{header}\n{rows}"), *options, status=status)

    def scores(self, *arguments, **keywords):
        return [" ".join(list(row.values())[4:]) for row in parse_csv(self.score(*arguments, **keywords).stdout)]

    def test_scores_on_their_limits_and_past_them(self):
        rows = "A,1.564,0.016\nB,1.565,0.016\nC,1.5141,0.1\nD,1.514,\n"
        self.assertEqual(
            self.scores(rows, "--spo2", 75, "--reference-uncertainty", 0.012, "--sigma", 0.01),
            ["2.000 satisfactory 1.000 satisfactory", "2.100 questionable 1.050 unsatisfactory", "-2.990 questionable -0.297 satisfactory", "-3.000 unsatisfactory  "],
        )

    def test_the_consensus_is_not_swayed_by_a_laboratory_far_out(self):
        self.assertEqual([score.split()[0] for score in self.scores("A,1.53,\nB,1.54,\nC,1.55,\nD,1.56,\nE,9,\n")], ["-1.349", "-0.674", "0.000", "0.674", "502.360"])

    def test_the_reference_may_stand_in_the_table(self):
        self.assertEqual(self.scores("A,1.02,0.04,1,0.01\n", header="lab,r,U,reference,sigma"), ["2.000 satisfactory 0.500 satisfactory"])

    def test_an_uncertainty_is_found_by_its_usual_headings_and_may_be_relative(self):
        for heading, figure in [("U95", 0.008), ("U (k=2)", 0.008), ("U (P = 95 %)", 0.008), ("Расширенная неопределенность", 0.008),
                                ('"U, %"', 0.5), ("U95 (%)", 0.5), ('"U отн., %"', 0.5)]:
            self.assertEqual(self.scores(f"C,1.6,{figure}\n", "--spo2", 75, header=f"lab,R,{heading}"), ["  7.000 unsatisfactory"], heading)
        self.assertEqual(self.scores("C,76,0.5\n", "--reference", 75, header='lab,"value, %","U, %"'), ["  2.000 unsatisfactory"])

    def test_a_row_of_means_is_no_laboratory(self):
        self.assertRegex(self.score("A,1.53,\nB,1.54,\nC,1.58,\nMean,1.55,\n").stderr, "(?s)results, 1.54,.*skipped: 1")

    def test_a_column_of_numbers_that_is_not_used_is_named(self):
        said = self.score("A,1.5,0.1,Omsk\n", "--spo2", 75, header="lab,R,Doubt,Town").stderr
        self.assertIn("Column 3, 'Doubt', has numbers but is not used", said)
        self.assertNotIn("Town", said)

    def test_names_stay_text_and_the_chart_is_written(self):
        rows = "=1+1,1.54,0.02\n<i>,1.55,0.02\n"
        self.assertIn("'=1+1", self.score(rows, "--reference", 1.544, "--out", "scores.png").stdout)
        self.assertTrue((self.folder / "scores.png").read_bytes().startswith(b"\x89PNG"))
        self.score(rows, "--reference", 1.544, "--out", "scores.html")
        self.assertNotIn("<i>", (self.folder / "scores.html").read_text(encoding="utf-8"))

    def test_what_cannot_be_scored_is_refused(self):
        for rows, cause in [("A,1,1\n", "give --reference"), ("A,1,1\nA,2,1\n", ":3: 'A' is listed twice"), ("A,,1\n", ":2:"), ("A,1,-1\n", ":2:"), ("", "no results")]:
            self.assertIn(cause, self.score(rows, status=1).stderr)
