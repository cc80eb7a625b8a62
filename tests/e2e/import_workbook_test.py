"""Workbooks that people type, and sheets of the bench's own that they save as CSV."""
import csv
import io
import zipfile
from xml.sax.saxutils import escape

from known_session import Workbook
from tables import TableCase, lines, russian_excel

CLOCK, DATE_AND_TIME, PERCENT, SHORT_CLOCK = 1, 2, 3, 4
STYLES = ('<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-419]dd\\.mm\\.yyyy\\ hh:mm"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>'
          '<cellXfs><xf numFmtId="0"/><xf numFmtId="21"/><xf numFmtId="164"/><xf numFmtId="9"/><xf numFmtId="20"/></cellXfs></styleSheet>')
TYPED = [["Время, с", "SpO2, %", "ЧСС"], [0, 97, 71], [1, 96, 72.5]]
READINGS = [("97", "71"), ("96", "72.5")]


def workbook(sheets, **replaced):
    """A cell is None, a text, a number, or a number with its style. Empty rows are left out."""
    strings = []

    def cell(name, value):
        if isinstance(value, str):
            strings.append(f"<si><r><t>{escape(value[:1])}</t></r><r><t>{escape(value[1:])}</t></r><rPh><t>x</t></rPh></si>")
            return f'<c r="{name}" t="s"><v>{len(strings) - 1}</v></c>'
        number, style = value if isinstance(value, tuple) else (value, 0)
        return f'<c r="{name}" s="{style}"><f>1+1</f><v>{number:.17g}</v></c>'

    def row(number, values):
        return f'<row r="{number}">' + "".join(cell(f"{chr(65 + i)}{number}", value) for i, value in enumerate(values) if value is not None) + "</row>"

    parts = {f"s{i}": "<worksheet>" + "".join(row(*item) for item in enumerate(rows, 1) if item[1]) + "</worksheet>" for i, rows in enumerate(sheets.values())}
    relations = [(name, "worksheet") for name in parts] + [("styles", "styles"), ("strings", "sharedStrings")]
    parts |= {"styles": STYLES, "strings": f"<sst>{''.join(strings)}</sst>",
              "workbook": "<workbook>" + "".join(f'<sheet name="{name}" r:id="s{i}"/>' for i, name in enumerate(sheets)) + "</workbook>"}
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in (parts | replaced).items():
            archive.writestr(f"xl/{name}.xml", text)
        archive.writestr("xl/_rels/workbook.xml.rels", "<Relationships>" + "".join(
            f'<Relationship Id="{name}" Type="a/{kind}" Target="{name}.xml"/>' for name, kind in relations) + "</Relationships>")
    return file.getvalue()


class Typed(TableCase):
    def test_a_students_sheet(self):
        rows = [["Опыт 2"], [], [None, "Время", "SpO2", "ЧСС"], [None, "с", "%", "уд/мин"], [None, 0, 97, 71, None, 'см. "примечание"'],
                [None, 1, "96", "72,5"], [], [None, "Среднее", 96.5, 71.75]]
        book = workbook({"Титул": [["Лабораторная работа"]], "Данные": rows})
        self.assertEqual(self.readings(book), READINGS)
        self.assertIn("skipped: 1, the first on line 8", self.notes(book))

    def test_formats_of_cells(self):
        for first, style in [(0.5, CLOCK), (46095.5, DATE_AND_TIME)]:
            rows = [["Time", "SpO2", "HR"], [(first, style), (0.97, PERCENT), 71], [(first + 1 / 86400, style), (0.96, PERCENT), 72.5]]
            self.assertEqual(self.readings(workbook({"a": rows})), READINGS)
        self.assertIn("2026-03-14 12:00", self.oxibench("export", "t.csv", "--format", "svg", "--out", "-").stdout)
        typed_as_minutes = [["Время", "SpO2"], [(0, SHORT_CLOCK), 97], [(1.5 / 24, SHORT_CLOCK), 96]]
        self.assertEqual(len(self.readings(workbook({"a": typed_as_minutes}))), 91)

    def test_the_choice_of_a_sheet(self):
        book = workbook({"Покой": TYPED, "Нагрузка": [TYPED[0], [0, 94, 120]]})
        self.assertRegex(self.notes(book), "'Покой' is read; 'Нагрузка' fits as well.*--sheet")
        self.assertEqual(self.readings(book, "--sheet", "Нагрузка"), [("94", "120")])
        self.assertIn("among 'Покой', 'Нагрузка'", self.refusal(book, "--sheet", "x"))

    def test_metrology_reads_them_too(self):
        rows = [["lab", "R"], ["A", 1.54], ["B", 1.546], ["C", 1.536], ["D", 1.551], ["E", 1.566]]
        score = lambda contents: self.table("interlab", "score", self.write("t", contents), "--spo2", 75, "--sigma", 0.01)
        expected = score(lines("lab,R", (f"{lab},{value}" for lab, value in rows[1:])))
        self.assertEqual(len(expected), 5)
        self.assertEqual(score(workbook({"a": [*rows, ["Среднее", 1.5478], ["Составил: Петров"]]})), expected)

    def test_refusals(self):
        sheet = lambda rows: {"s0": f"<worksheet>{rows}</worksheet>"}
        long_string = {"strings": f"<sst><si><t>{'a' * 200_000}</t></si></sst>"}
        for parts in [{"s0": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}, sheet('<row r="2000000000"/>'), sheet("<row>"),
                      sheet('<row><c t="s"><v>99</v></c></row>'), sheet('<row><c t="s"><v>0</v></c></row>' * 9999) | long_string]:
            self.assertIn("damaged", self.refusal(workbook({"a": TYPED}, **parts)))
        self.assertIn("more than 16 MB", self.refusal(workbook({"a": TYPED}, styles=" " * (17 << 20))))
        self.assertIn("t.csv:3: 'many'", self.refusal(workbook({"a": [*TYPED[:2], [1, "many", 70]]})))
        with self.write("big.xlsx", workbook({"a": TYPED})).open("r+b") as file:
            file.truncate(65 << 20)
        self.assertIn("larger than 64 MB", self.oxibench("analyze", "big.xlsx", status=1).stderr)


class Own(TableCase):
    def test_the_trend_sheet_keeps_every_word(self):
        statuses = ["ok", "poor", "no-pulse", "no-patient", "sensor-off", "no-data"]
        qualities = ["good", "motion", "ratio-spread", "off-curve", "weak", "clipped", "ambient-light", "no-pulse"]
        phases = ["rest", "prepare", "hold", "load", "recovery"]
        rows = (f"{t},97,71,3,{statuses[t % 6]},{phases[t // 2]},400,{qualities[t % 8]},96,72,15,yes" for t in range(10))
        self.write("trend.csv", lines("time_s,spo2,hr,pi,status,phase,amplitude,quality,bench_spo2,bench_hr,breathing_rate,computed", rows))
        expected = self.table("analyze", "trend.csv")
        for language in ["en", "ru"]:
            self.oxibench("export", "trend.csv", "--out", f"{language}.xlsx", "--lang", language)
            text = io.StringIO()
            csv.writer(text).writerows(next(iter(Workbook(self.folder / f"{language}.xlsx").sheets.values())))
            self.assertEqual(self.table("analyze", self.write("saved.csv", russian_excel(text.getvalue()))), expected)
