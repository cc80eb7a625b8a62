"""A session folder whose figures are known, and readers for the documents made from it.

It lasts 200 s. A breath-hold rests from 10 s, holds from 40 s and recovers from 70 s to 160 s.
SpO2 is 98 and dips at 90 s; the pulse is 70 and peaks at 80 s; the cable is out for 170-179 s."""
import re
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

from tables import lines, pulse

RATE_HZ = 50
GAP = range(170, 180)
POOR = range(185, 188)
BREATH_HOLD = ["10,test,breath-hold", "10,phase,rest", "40,phase,hold", "70,phase,recovery", "160,end,done"]


def wave_at(time_s):
    return round(500 + 400 * pulse(time_s, 70))


def trend_row(second, drop, rise):
    if second in GAP:
        return f"{second},,,,no-data,,"
    if second in POOR:
        return f"{second},80,150,3,poor,,400"
    spo2 = 98 - drop * max(0, 1 - abs(second - 90) / 10)
    hr = 70 + rise * max(0, 1 - abs(second - 80) / 10)
    return f"{second},{spo2:g},{hr:g},3,ok,,{300 if second == 65 else 400}"


def quoted(text):
    return '"' + text.replace('"', '""') + '"'


def write_session(case, name="s", subject="S01", drop=6, rise=21, simulated=False, mark="cough", events=BREATH_HOLD, device="contec-v7"):
    info = ["format,1", "start,2026-09-01T23:59:00+04:00", f"device,{device}", f"subject,{quoted(subject)}"]
    info += [f"simulated,{'yes' if simulated else 'no'}", f"wave_rate_hz,{RATE_HZ}"]
    times = (i / RATE_HZ for i in range(200 * RATE_HZ) if i // RATE_HZ not in GAP)
    case.write(f"{name}/session.csv", lines("key,value", info))
    case.write(f"{name}/trend.csv", lines("time_s,spo2,hr,pi,status,phase,amplitude", (trend_row(s, drop, rise) for s in range(200))))
    case.write(f"{name}/pleth.csv", lines("time_s,pleth", (f"{t:.2f},{wave_at(t)}" for t in times)))
    case.write(f"{name}/events.csv", lines("time_s,kind,text", [*events, f"165,mark,{quoted(mark)}", "170,gap,unplugged", "180,gap,resumed"]))
    return name


class Workbook:
    """Sheets as lists of rows; a cell is a float, a string or None."""

    def __init__(self, path):
        with zipfile.ZipFile(path) as archive:
            self.parts = {name: archive.read(name).decode() for name in archive.namelist()}
        trees = {name: ElementTree.fromstring(text) for name, text in self.parts.items()}
        names = [sheet.get("name") for sheet in trees["xl/workbook.xml"].iterfind(".//{*}sheet")]
        self.sheets = {name: self.rows(trees[f"xl/worksheets/sheet{i}.xml"]) for i, name in enumerate(names, 1)}
        self.charts = [text for name, text in self.parts.items() if name.startswith("xl/charts/chart")]

    @staticmethod
    def rows(sheet):
        rows = []
        for row in sheet.iterfind(".//{*}row"):
            cells = [None] * 16
            for cell in row:
                text = "".join(cell.itertext())
                letters = cell.get("r").rstrip("0123456789")
                column = sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1
                cells += [None] * (column + 1 - len(cells))
                cells[column] = text if cell.get("t") == "inlineStr" else float(text)
            rows.append(cells)
        return rows


class Edf:
    """Read by the letter of the EDF+ specification. The lowest code gives None."""

    def __init__(self, path):
        data = path.read_bytes()
        self.header = data[:256].decode("ascii")
        count, records = int(data[252:256]), int(data[236:244])
        fields, at = [], 256
        for width in [16, 80, 8, 8, 8, 8, 8, 80, 8, 32]:
            fields.append([data[at + i * width : at + (i + 1) * width].decode("ascii").strip() for i in range(count)])
            at += count * width
        self.signals, self.dimensions, self.notes = {}, dict(zip(fields[0], fields[2])), []
        for _ in range(records):
            for label, _, _, low, high, least, most, _, samples, _ in zip(*fields):
                block, at = data[at : at + 2 * int(samples)], at + 2 * int(samples)
                if label == "EDF Annotations":
                    self.notes += [(float(a), float(b) if b else None, c) for a, b, c in re.findall("([+-][0-9.]+)(?:\x15([0-9.]+))?\x14([^\x14\0]+)\x14", block.decode())]
                    continue
                gain = (float(high) - float(low)) / (int(most) - int(least))
                levels = (code - int(least) for code in memoryview(block).cast("h"))
                self.signals.setdefault(label, []).extend(float(low) + level * gain if level else None for level in levels)
        assert at == len(data)


class Page(HTMLParser):
    """An HTML page, which must be well nested. `charts` holds the words of each chart of data, and
    `diagrams` those of the block diagrams and the calibration curve."""

    def __init__(self, path):
        super().__init__()
        self.source = path.read_text(encoding="utf-8")
        self.open, self.tags, self.attributes, self.text = [], set(), [], ""
        self.headings, self.charts, self.diagrams, self.all_tables = [], [], [], []
        self.feed(self.source)
        assert not self.open, self.open

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes
        if tag not in ["meta", "br"]:
            self.open.append(tag)
        if tag == "figure":
            self.drawings = self.diagrams if ("class", "diagram") in attributes else self.charts
        elif tag == "table":
            self.all_tables.append(["", []])
        elif tag == "tr":
            self.all_tables[-1][1].append([])
        elif tag in ["td", "th"]:
            self.all_tables[-1][1][-1].append("")

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, text):
        tag = self.open[-1] if self.open else ""
        if tag == "desc":
            (self.diagrams if "SpO2, %\n" in text and " R\n" in text else self.drawings).append(text.splitlines())
        elif tag != "style":
            self.text += text
        if tag == "h2":
            self.headings.append(text)
        elif tag == "caption":
            self.all_tables[-1][0] = text
        elif {"td", "th"} & {*self.open}:
            self.all_tables[-1][1][-1][-1] += text.strip("\n")

    def table(self, caption):
        """The first with that in its caption, as the rows' other cells by their first."""
        rows = next(rows for name, rows in self.all_tables if caption in name)
        return {row[0]: row[1:] for row in rows}
