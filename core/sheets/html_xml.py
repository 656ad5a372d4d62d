"""HTML tables and XML spreadsheets, which other programs often save under the name .xls."""

import datetime
import io
import re
from html.parser import HTMLParser
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from core.common.errors import Refusal
from core.common.progress import Progress
from core.sheets import ods, size_check
from core.sheets.cells import NO_VALUE, Cell, Range, Sheet, Tally, damaged, from_cells

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


def is_markup(text: str) -> bool:
    start = text[:2000].lstrip().lower()
    tags = r"<(\?xml|!doctype|!--|html|head|body|meta|style|div|table|h\d|p\b|workbook)"
    return bool(re.match(tags, start)) or (start.startswith("mime-version") and "<table" in text)


def read_markup(name: str, text: str, progress: Progress) -> list[Sheet]:
    # The text is decoded already, so a declared encoding would now mislead the parser.
    bare = re.sub(r"^\s*<\?xml[^>]*\?>", "", text)
    if re.search(r"<(\w+:)?Workbook\b", bare[:2000]):
        size_check.check_xml(io.BytesIO(bare.encode()), b"</Row>", b"</Data>")
        return _read_excel_xml(bare, progress)
    if "<office:document" in bare[:2000]:
        return ods.read_content(io.BytesIO(bare.encode()), progress)
    if text.lstrip()[:12].lower() == "mime-version":  # a web page in one file
        import email.policy

        parts = email.message_from_string(text, policy=email.policy.default).walk()
        text = "".join(p.get_content() for p in parts if p.get_content_type() == "text/html")
    size_check.check_html(text)
    reader = _Tables(name)
    for start in range(0, len(text), 1 << 16):
        reader.feed(text[start : start + (1 << 16)])
        progress(start / len(text), None)
    if reader.open:
        raise damaged()
    if not reader.sheets:
        raise Refusal("This page holds no table. Open it in Excel and save it as .xlsx.")
    return reader.sheets


def _read_excel_xml(text: str, progress: Progress) -> list[Sheet]:
    sheets, tally, row = [], Tally(), -1
    cells: dict[tuple[int, int], Cell] = {}
    merged: list[Range] = []
    for _, element in ElementTree.iterparse(io.BytesIO(text.encode())):
        if element.tag == _SS + "Row":
            row = int(_attribute(element, "Index") or row + 2) - 1
            column, before = -1, len(cells)
            for cell in element.findall(_SS + "Cell"):
                column = int(_attribute(cell, "Index") or column + 2) - 1
                down, across = (
                    int(_attribute(cell, f"Merge{to}") or 0) for to in ("Down", "Across")
                )
                if (value := _excel_value(cell)) != "":
                    cells[row, column] = value
                if down or across:
                    merged.append(((row, column), (row + down, column + across)))
                column += across
            row += int(_attribute(element, "Span") or 0)
            tally.add(len(cells) > before, len(cells) - before)
            element.clear()
            progress(0.5, None)
        elif element.tag == _SS + "Worksheet":
            sheets.append(from_cells(_attribute(element, "Name"), cells, merged))
            cells, merged, row = {}, [], -1
    return sheets


def _attribute(element: Element, name: str) -> str:
    return element.get(_SS + name) or element.get(name) or ""


def _excel_value(cell: Element) -> Cell:
    data = cell.find(_SS + "Data")
    if data is None:
        return NO_VALUE if _attribute(cell, "Formula") else ""
    text, kind = "".join(data.itertext()), _attribute(data, "Type")
    try:
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            return datetime.datetime.fromisoformat(text)
    except ValueError:
        pass  # mislabelled by its writer: the text is judged later, with its row
    return text == "1" if kind == "Boolean" else text


class _Table:
    def __init__(self) -> None:
        self.cells: dict[tuple[int, int], Cell] = {}
        self.below: dict[int, tuple[int, str]] = {}  # column -> last row and text of a rowspan
        self.row, self.column, self.counted = -1, 0, -1
        self.words: list[str] | None = None
        self.spans = (1, 1)


class _Tables(HTMLParser):
    """Each table is a sheet. Text above a table becomes its title block, at no row number."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name
        self.sheets: list[Sheet] = []
        self.open: list[_Table] = []
        self.titles = [""]
        self.skipping = False
        self.tally = Tally()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("style", "script", "title"):
            self.skipping = True
        elif tag == "table":
            self.open.append(_Table())
        elif self.open and tag in ("tr", "td", "th"):
            self._close_cell()
            table = self.open[-1]
            if tag == "tr" or table.row < 0:
                table.row, table.column = table.row + 1, 0
                table.below = {c: b for c, b in table.below.items() if b[0] >= table.row}
                table.cells.update({(table.row, c): b[1] for c, b in table.below.items() if b[1]})
            if tag != "tr":
                down, across = (dict(attrs).get(span) or "" for span in ("rowspan", "colspan"))
                table.spans = (_span(down), min(_span(across), 1000))
                table.words = []
        elif tag in ("br", "p", "div", "h1", "h2", "h3", "h4", "caption"):
            self.handle_data(" ")
            self.titles.append("")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("style", "script", "title"):
            self.skipping = False
        elif self.open and tag in ("td", "th", "tr", "table"):
            self._close_cell()
            if tag == "table":
                number = f"Table {len(self.sheets) + 1}" if self.sheets else self.name
                sheet = from_cells(number, self.open.pop().cells)
                titles: list[list[Cell]] = [[t.strip()] for t in self.titles if t.strip()]
                sheet.rows[:0], sheet.numbers[:0] = titles, [0] * len(titles)
                self.sheets.append(sheet)
                self.titles = [""]

    def handle_data(self, data: str) -> None:
        if self.skipping:
            return
        if self.open and self.open[-1].words is not None:
            self.open[-1].words.append(data)
        else:
            self.titles[-1] += data

    def _close_cell(self) -> None:
        table = self.open[-1]
        if table.words is None:
            return
        text, table.words = " ".join("".join(table.words).split()), None
        while table.column in table.below:
            table.column += 1
        down, across = table.spans
        for column in range(table.column, table.column + across):
            if text:
                self.tally.add(table.counted != table.row, 1)
                table.cells[table.row, column], table.counted = text, table.row
            if down > 1:
                table.below[column] = (table.row + down - 1, text)
        table.column += across


def _span(text: str) -> int:
    return max(int(text), 1) if text.strip().isdecimal() else 1
