"""Everything that is written as an Excel workbook: a report, the ship's set-up, a blank logbook."""

import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from core.history.derive import AT_LEAST, ORIGINAL, derive
from core.report.blocks import BODY, SMALL, TICK_BOX, Figure, Heading, Report, Table, Text
from core.ship import fields
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of
from core.store.files import whole_file
from core.studies.plant import inputs

_TEMPLATE_ROWS = 2000


def _new_book() -> Any:
    import openpyxl  # slow to load, and needed only here

    book = openpyxl.Workbook()
    book.remove(book.active)
    book.properties.creator = "Winterwork"
    return book


def _save(book: Any, path: str | Path) -> None:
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
        if text := re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", " ", str(value)):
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


def _add_sheet(
    book: Any,
    name: str,
    headings: Sequence[str],
    rows: Sequence[Sequence[Any]],
    bold: Iterable[int] = (),
) -> Any:
    from openpyxl.styles import PatternFill
    from openpyxl.utils import get_column_letter

    sheet = book.create_sheet(re.sub(r"[\[\]:*?/\\\x00-\x1f']", " ", name)[:28].strip() or "Table")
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
    book = _new_book()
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
            sheet = _add_sheet(book, block.name, headings, block.rows, block.bold)
            lines.append((f"See the sheet “{sheet.title}”.", False))
    for row, (text, bold) in enumerate(lines, 1):
        _put(summary, row, 1, text, bold, wrap=True)
    _save(book, path)


def _cell(spec: fields.Field, value: Any) -> Any:
    if spec.kind == fields.SHARE and value is not None:
        return Figure(spec.show(value), value, "0.0#%")
    return spec.show(value) if spec.kind in (fields.NAMES, fields.FLAG) else value


def write_setup(ship: Ship, path: str | Path) -> None:
    """The ship workbook. Ages holds today's hours, except those that are only assumed."""
    book = _new_book()
    settings = [
        (spec.heading, _cell(spec, getattr(ship.settings, spec.name))) for spec in fields.SETTINGS
    ]
    _add_sheet(book, "Ship", ("Setting", "Value"), settings)
    for name, specs, records in (
        ("Engines", fields.MACHINE, ship.machines),
        ("Parts", fields.PART, ship.parts),
        ("Jobs", fields.JOB, ship.jobs),
    ):
        rows = [[_cell(spec, getattr(record, spec.name)) for spec in specs] for record in records]
        _add_sheet(book, name, [spec.heading for spec in specs], rows)
    ages = [
        (*slot, None if age.basis in (AT_LEAST, ORIGINAL) else age.hours)
        for slot, age in derive(ship).ages.items()
    ]
    _add_sheet(book, "Ages", [spec.heading for spec in fields.AGE], ages)
    if items := inputs_of(ship, inputs.Inputs).rows:
        rows = [["yes" if v is True else None if v is False else v for v in row] for row in items]
        _add_sheet(book, "Plant", [spec.heading for spec in inputs.ROW], rows)
    _save(book, path)


def write_template(ship: Ship, path: str | Path) -> None:
    """A blank logbook whose drop-downs hold this ship's engines and parts."""
    from openpyxl.worksheet.datavalidation import DataValidation

    lists: dict[str, Sequence[Any]] = {
        "Engine": [engine.name for engine in ship.machines],
        "Cylinder": range(1, max((part.per_engine for part in ship.parts), default=1) + 1),
        "Part": [part.name for part in ship.parts],
        "Action": ("Replaced", "Overhauled", "Repaired in place", "Inspected"),
        "Reason": ("Failure", "Planned", "Damage found at inspection"),
    }
    widths = {
        "Date": 13,
        "Engine": 14,
        "Cylinder": 10,
        "Part": 30,
        "Engine hours": 14,
        "Action": 18,
        "Reason": 27,
        "Remarks": 50,
    }
    book = _new_book()
    log = _add_sheet(book, "Log", list(widths), [])
    longest = max(map(len, lists.values()))
    choices = [
        [each[n] if n < len(each) else None for each in lists.values()] for n in range(longest)
    ]
    _add_sheet(
        book, "Lists", [f"List {n + 1}" for n in range(len(lists))], choices
    ).sheet_state = "hidden"
    for letter, (heading, width) in zip("ABCDEFGH", widths.items(), strict=True):
        log.column_dimensions[letter].width = width
        if heading in lists:
            source = "ABCDE"[list(lists).index(heading)]
            rule = DataValidation(
                "list", f"Lists!${source}$2:${source}${len(lists[heading]) + 1}", allow_blank=True
            )
            rule.showErrorMessage = heading != "Cylinder"  # which may also be "1, 4" or "all"
        elif heading == "Engine hours":
            rule = DataValidation(
                "decimal",
                "0",
                operator="greaterThanOrEqual",
                allow_blank=True,
                showErrorMessage=True,
                error="Enter the engine's running hours.",
            )
        else:
            continue
        rule.add(f"{letter}2:{letter}{_TEMPLATE_ROWS}")
        log.add_data_validation(rule)
    log.column_dimensions["A"].number_format = "dd mmm yyyy"
    log.column_dimensions["C"].number_format = "@"  # so that Excel leaves 1-4 alone
    _save(book, path)
