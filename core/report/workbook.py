"""A report as an Excel workbook, and the plain sheets that every workbook of ours is made of."""

import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from core.report.blocks import BODY, SMALL, TICK_BOX, Figure, Heading, Report, Table, Text
from core.store.files import whole_file

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def new_book() -> Any:
    import openpyxl  # slow to load, and needed only here

    book = openpyxl.Workbook()
    book.remove(book.active)
    book.properties.creator = "Winterwork"
    return book


def save_book(book: Any, path: str | Path) -> None:
    data = io.BytesIO()
    with whole_file(path) as scratch:
        book.save(data)  # inside, as openpyxl too writes to the disk, which may be full
        scratch.write_bytes(data.getvalue())


def _put(
    sheet: Any, row: int, column: int, value: Any, bold: bool = False, wrap: bool = False
) -> Any:
    from openpyxl.styles import Alignment, Font

    cell = sheet.cell(row, column)
    if isinstance(value, Figure) and value.value is not None:
        cell.value, cell.number_format = value.value, value.excel
    elif isinstance(value, str | Figure):
        if text := _NOT_XML.sub(" ", str(value)):
            cell.value = text[:32_000]
            cell.data_type = "s"  # or openpyxl would store a part named =1+1 as a formula
            cell.quotePrefix = text[0] in "=+-@"  # and so would Excel, once the cell is edited
    else:
        cell.value = value
    if bold:
        cell.font = Font(bold=True)
    if wrap:
        cell.alignment = Alignment(wrap_text=True, vertical="top")
    return cell


def add_sheet(
    book: Any,
    name: str,
    headings: Sequence[str],
    rows: Sequence[Sequence[Any]],
    bold: Iterable[int] = (),
) -> Any:
    from openpyxl.styles import PatternFill
    from openpyxl.utils import get_column_letter

    sheet = book.create_sheet(
        re.sub(r"[\[\]:*?/\\\x00-\x1f']", " ", _NOT_XML.sub(" ", name))[:28].strip() or "Table"
    )
    sizes = [
        max(
            [
                *map(len, heading.split()),
                len(heading) // 2,
                *(len(str(row[n] or "")) for row in rows[:500]),
                4,
            ]
        )
        for n, heading in enumerate(headings)
    ]
    for column, (heading, size) in enumerate(zip(headings, sizes, strict=True), 1):
        _put(sheet, 1, column, heading, bold=True, wrap=True).fill = PatternFill(
            "solid", fgColor="E4E9EF"
        )
        sheet.column_dimensions[get_column_letter(column)].width = min(size + 3, 70)
    strong = set(bold)
    for n, row in enumerate(rows):
        for column, value in enumerate(row):
            _put(sheet, n + 2, column + 1, value, n in strong, sizes[column] > 67)
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    _fit_page(sheet)
    return sheet


def _fit_page(sheet: Any) -> None:
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
    sheet.oddFooter.center.text = "Page &P of &N"


def write_report(report: Report, path: str | Path) -> None:
    """The report's words on the first sheet, and each of its tables on a sheet of its own."""
    book = new_book()
    summary = book.create_sheet("Summary")
    summary.column_dimensions["A"].width = 110
    _fit_page(summary)
    lines = [(report.title, True), (report.ship, False), (report.date, False), ("", False)]
    for block in report.blocks:
        if isinstance(block, Heading):
            lines += [("", False), (block.text, True)]
        elif isinstance(block, Text):
            lines.append((block.text, block.style not in (BODY, SMALL)))
        elif isinstance(block, Table):
            headings = [
                heading or ("Done" if block.rows and block.rows[0][n] == TICK_BOX else "")
                for n, heading in enumerate(block.headings)
            ]
            sheet = add_sheet(book, block.name, headings, block.rows, block.bold)
            lines.append((f"See the sheet “{sheet.title}”.", False))
    for row, (text, bold) in enumerate(lines, 1):
        _put(summary, row, 1, text, bold, wrap=True)
    save_book(book, path)
