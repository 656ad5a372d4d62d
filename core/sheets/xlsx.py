"""xlsx and xlsm, read by calamine after a look at the XML for what calamine gets wrong."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from core.sheets import size_check
from core.sheets.cells import NO_VALUE, Cell, Range, Sheet, Tally, from_cells, from_grid

_FORMULA = re.compile(
    rb"<((?:\w+:)?)c\b([^>]*)>\s*<\1f\b[^>]*?(?:/>|>[^<]*</\1f>)\s*"
    rb"(?:<\1v\s*/>|<\1v>(0?)</\1v>)?\s*</\1c>"
)
_CLOCK_FORMAT = re.compile(rb'formatCode="hh?\\?:mm(?:\\?:ss)?(?:;@)?"', re.IGNORECASE)
_CLOCK_STYLE = re.compile(rb'(<(?:\w+:)?xf\b[^>]*?numFmtId=")(?:20|21)"')
_FILLED_WIDE_CELL = re.compile(rb' r="([A-Z][A-Z][A-Z]?)\d+"[^>]*(?<!/)><[^/]')
_MERGE = re.compile(rb'mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"')
_STYLES = (
    b'<styleSheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">%b'
    b"<fonts><font/></fonts><fills><fill><patternFill/></fill></fills>"
    b"<borders><border/></borders><cellXfs>%b</cellXfs></styleSheet>"
)
_ROW_NUMBER = re.compile(rb'row [^>]*?\br="(\d+)"')


class _Survey(NamedTuple):
    is_scattered: bool
    is_doubtful: bool  # it may have errors or formulas


def read_xlsx(archive: zipfile.ZipFile, data: bytes) -> Iterator[Sheet]:
    tally = Tally()
    sheets = [name for name in archive.namelist() if re.search(r"worksheets[/\\][^/\\]+$", name)]
    surveys = {name: _survey(archive, name, tally) for name in sheets if not name.endswith("rels")}
    mended = _mend(archive, [name for name in surveys if surveys[name].is_doubtful]) or data
    if any(survey.is_scattered for survey in surveys.values()):
        return _read_cell_by_cell(mended)
    return read_with_calamine(mended)


def read_with_calamine(
    data: bytes, extras: dict[str, tuple[dict[tuple[int, int], Cell], list[Range]]] | None = None
) -> Iterator[Sheet]:
    """`extras` gives, by sheet, the cells and merged ranges that calamine would miss."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        source = book.get_sheet_by_name(about.name)
        grid: list[list[Any]] = source.to_python(skip_empty_area=False)
        missed, merged = (extras or {}).get(about.name, ({}, source.merged_cell_ranges or []))
        for (row, column), cell in missed.items():
            if row < len(grid) and column < len(grid[row]):
                grid[row][column] = cell
        sheet = from_grid(about.name, grid, merged)
        sheet.hidden = about.visible != SheetVisibleEnum.Visible
        yield sheet


def is_scattered(rows: int, columns: int, cells: int) -> bool:
    """Whether a far-off cell would make calamine lay out a huge, nearly empty grid."""
    return rows * columns > max(4_000_000, 30 * cells)


def _survey(archive: zipfile.ZipFile, name: str, tally: Tally) -> _Survey:
    """Counts a sheet against the limits, and looks for what calamine would get wrong."""
    before = tally.cells
    with archive.open(name) as stream:
        prefix = re.search(rb"<((?:\w+:)?)worksheet\b", stream.read(4096))
    tag = b"</" + (prefix[1] if prefix else b"")
    last_row, columns, doubtful = 0, 26, False
    with archive.open(name) as stream:
        for xml in size_check.whole_rows(stream, tag + b"row>"):
            filled = size_check.count(xml, tag + b"row>", (tag + b"v>", tag + b"is>"), tally)
            if filled and (numbers := _ROW_NUMBER.findall(filled[-1])):
                last_row = max(last_row, *map(int, numbers))
    # A second pass, so that a file past the limits is refused before these slower searches.
    with archive.open(name) as stream:
        for xml in size_check.whole_rows(stream, tag + b"row>"):
            doubtful = doubtful or b't="e"' in xml or b"<" + tag[2:] + b"f" in xml
            columns = max([columns, *map(_column, set(_FILLED_WIDE_CELL.findall(xml)))])
    return _Survey(is_scattered(last_row, columns, tally.cells - before), doubtful)


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + letter - 64
    return number


def _mend(archive: zipfile.ZipFile, doubtful: list[str]) -> bytes | None:
    """A copy in which errors and formulas with no result are text, and clock times durations.

    Calamine would give the first two as blanks, and 30:00 formatted h:mm as a date in 1900.
    None if there is nothing to mend.
    """
    mended: dict[str, bytes] = {}
    names = archive.namelist()
    book = b"".join(archive.read(name) for name in names if name.endswith("workbook.xml"))
    never_calculated = b'fullCalcOnLoad="1"' in book  # its writer stored 0 for every result

    def without_result(cell: re.Match[bytes]) -> bytes:
        prefix, attributes, zero = cell.groups()
        if b't="str"' in attributes or (zero and not never_calculated):
            return cell[0]
        attributes = re.sub(rb'\st="\w+"', b"", attributes)
        value = b"<%bv>%b</%bv>" % (prefix, NO_VALUE.encode(), prefix)
        return b'<%bc%b t="str">%b</%bc>' % (prefix, attributes, value, prefix)

    for name in names:
        if name in doubtful:
            xml = archive.read(name)
            new = _FORMULA.sub(without_result, xml).replace(b' t="e"', b' t="str"')
        elif name.endswith("styles.xml"):
            xml = archive.read(name)
            new = _CLOCK_STYLE.sub(rb'\g<1>46"', _CLOCK_FORMAT.sub(b'formatCode="[h]:mm"', xml))
        else:
            continue
        if new != xml:
            mended[name] = new
    if not mended:
        return None
    return _with_members(archive, mended)


def _with_members(archive: zipfile.ZipFile, changed: dict[str, bytes]) -> bytes:
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as out:
        for name in archive.namelist():
            out.writestr(name, changed.get(name) or archive.read(name))
    return copy.getvalue()


def _only_number_formats(styles: bytes) -> bytes:
    """The styles without fonts, fills and borders, whose oddities openpyxl fails on."""
    formats = b"".join(re.findall(rb"<numFmts\b.*?</numFmts>", styles, re.DOTALL))
    used = b"".join(re.findall(rb"<cellXfs\b.*?</cellXfs>", styles, re.DOTALL))
    numbers = (re.search(rb'numFmtId="\d+"', xf) for xf in re.findall(rb"<xf\b[^>]*>", used))
    cells = b"".join(b"<xf %b/>" % (number[0] if number else b"") for number in numbers)
    return _STYLES % (formats, cells) if cells else styles


def _read_cell_by_cell(data: bytes) -> Iterator[Sheet]:
    import openpyxl  # slow to load, and seldom needed

    archive = zipfile.ZipFile(io.BytesIO(data))
    styles = (name for name in archive.namelist() if name.endswith("styles.xml"))
    data = _with_members(archive, {n: _only_number_formats(archive.read(n)) for n in styles})
    for source in openpyxl.load_workbook(io.BytesIO(data), True, data_only=True).worksheets:
        source.reset_dimensions()  # the stored ones may be wrong, and rows would be dropped
        cells = {
            (row, column): value
            for row, line in enumerate(source.iter_rows(values_only=True))
            for column, value in enumerate(line)
            if value is not None and value != ""
        }
        merged = [
            ((int(top) - 1, _column(left) - 1), (int(bottom) - 1, _column(right) - 1))
            for left, top, right, bottom in _MERGE.findall(archive.read(source._worksheet_path))
        ]
        sheet = from_cells(source.title, cells, merged)
        sheet.hidden = source.sheet_state != "visible"
        yield sheet
