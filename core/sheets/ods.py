"""OpenDocument sheets. Read from the XML, because calamine drops their merges and errors."""

import datetime
import re
import zipfile
from typing import IO
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from core.common.progress import Progress
from core.sheets import size_check
from core.sheets.cells import NO_VALUE, Cell, Range, Sheet, Tally, from_cells
from core.sheets.delimited import wrong_kind
from core.sheets.xls import protected

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"


def read_ods(archive: zipfile.ZipFile, progress: Progress) -> list[Sheet]:
    names = archive.namelist()
    manifest = "META-INF/manifest.xml"
    if manifest in names and b"encryption-data" in archive.read(manifest):
        raise protected()
    if "mimetype" in names and b"spreadsheet" not in archive.read("mimetype"):
        raise wrong_kind("a word-processor document")
    with archive.open("content.xml") as content:
        size_check.check_xml(content, b"</table:table-row>", b" office:value-type=")
    with archive.open("content.xml") as content:
        return read_content(content, progress)


def read_content(content: IO[bytes], progress: Progress) -> list[Sheet]:
    sheets, tally, row = [], Tally(), 0
    cells: dict[tuple[int, int], Cell] = {}
    merged: list[Range] = []
    hiding = set()  # the names of the styles that hide a sheet
    for _, element in ElementTree.iterparse(content):
        if element.tag == _TABLE + "table-row":
            repeats = _count(element, "rows-repeated")
            line = _read_row(element, row, merged)
            if line:
                tally.add(repeats, repeats * len(line))
                for repeat in range(repeats):
                    cells.update({(row + repeat, column): cell for column, cell in line.items()})
            row += repeats
            element.clear()
            progress(0.5, None)
        elif element.tag == _TABLE + "table":
            sheets.append(from_cells(element.get(_TABLE + "name", ""), cells, merged))
            sheets[-1].hidden = element.get(_TABLE + "style-name") in hiding
            cells, merged, row = {}, [], 0
        elif element.tag == _STYLE + "style" and _hides(element):
            hiding.add(element.get(_STYLE + "name"))
    return sheets


def _hides(style: Element) -> bool:
    return any(properties.get(_TABLE + "display") == "false" for properties in style)


def _read_row(element: Element, row: int, merged: list[Range]) -> dict[int, Cell]:
    line: dict[int, Cell] = {}
    column = 0
    for cell in element:
        repeats = min(_count(cell, "columns-repeated"), 16_384)
        if cell.tag == _TABLE + "table-cell" and (value := _value(cell)) != "":
            line.update(dict.fromkeys(range(column, column + repeats), value))
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                merged += [
                    ((row, left), (row + down - 1, left + across - 1))
                    for left in range(column, column + repeats)
                ]
        column += repeats
    return line


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _value(cell: Element) -> Cell:
    for gap in cell.iter():
        if gap.tag in (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break"):
            gap.text = " "
    shown = "\n".join("".join(line.itertext()) for line in cell.findall(_TEXT + "p"))
    kind = cell.get(_OFFICE + "value-type")
    if cell.get(_TABLE + "formula") and (kind is None or shown.startswith(("#", "Err:"))):
        return f"#{shown.lstrip('#')}" if shown else NO_VALUE
    if kind in ("float", "percentage", "currency"):
        return float(cell.attrib[_OFFICE + "value"])
    if kind == "date":
        return datetime.datetime.fromisoformat(cell.attrib[_OFFICE + "date-value"])
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true"
    if kind == "time":
        span = cell.attrib[_OFFICE + "time-value"]
        sizes = {"D": 86400, "H": 3600, "M": 60, "S": 1}
        seconds = sum(float(n) * sizes[unit] for n, unit in re.findall(r"([\d.]+)([DHMS])", span))
        return datetime.timedelta(seconds=-seconds if span.startswith("-") else seconds)
    return shown
