"""Finds a maker's table of ages and shares failed, or surviving, in a spreadsheet."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from core.common import formatting
from core.common.errors import Place, Refusal
from core.common.progress import Progress, unwatched
from core.logbook.tables.strict_table import StrictTable, heading_rows
from core.sheets import values
from core.sheets.cells import Cell, Sheet
from core.sheets.read import read_sheets
from core.ship.records import HOURS, Source
from core.studies.group.lives import Point, checked

YEARS = "years"
MOST_ROWS = 1000

_UNITS = {
    HOURS: "h|hrs?|hours?",
    YEARS: "y|yrs?|years?",
    "months": "months?",
    "weeks": "weeks?",
    "days": "days?",
    "cycles": "cycles?",
    "starts": "starts",
    "km": "km",
}
_AGE = re.compile(rf"\b(age|time|life|t|{'|'.join(_UNITS.values())})\b")
_SHARE = re.compile(
    r"\b(share|percent\w*|per cent|pct|fraction|proportion|probability|chance|cdf|f [tx]|mortality"
    r"|survival|(un)?reliability|lsf)\b"
)
_FAILED = re.compile(r"\b(fail\w*|dead|mortality|unreliability)\b")
_SURVIVING = re.compile(r"\b(surviv\w*|reliability|lsf|alive|working|remaining|not failed)\b")
_THOUSANDS = re.compile(r"\b(1 ?000|x1 ?000|thousands?)\b")


class MakerTable(NamedTuple):
    points: tuple[Point, ...]
    unit: str  # of the ages; blank where the heading names none


def read_maker_table(source: Source, progress: Progress = unwatched) -> MakerTable | None:
    """None if the file holds no such table: it may then be a table of single lives."""
    found = [
        (sheet, table)
        for sheet in read_sheets(source.name, source.data, progress)
        if not sheet.hidden and (table := _in_sheet(sheet, source.name))
    ]
    if len({table for _, table in found}) > 1:
        names = formatting.listed(f"“{sheet.name}”" for sheet, _ in found)
        raise Refusal(
            f"The sheets {names} each hold a life table. Save the one you want by itself.",
            Place(source.name),
        )
    return found[0][1] if found else None


def _heading(cell: Cell) -> str:
    is_name = isinstance(cell, str) and re.search(r"[^\W\d]|^\s*%", cell)
    said = values.text(cell).replace("%", " percent ").replace("_", " ")
    return formatting.folded(said) if is_name else ""


def _column(rows: Sequence[Sequence[Cell]], n: int) -> list[Cell]:
    return [row[n] if n < len(row) else "" for row in rows]


def _holds_shares(heading: str, cells: list[Cell]) -> bool:
    """A bare "Failed" heads the ones and noughts of single lives, unless it holds fractions."""
    if _SHARE.search(heading):
        return "survival time" not in heading
    return bool(_FAILED.search(heading) or _SURVIVING.search(heading)) and any(
        re.fullmatch(r"0?[.,]\d*[1-9]\d*|[\d., ]+%", values.text(cell)) for cell in cells
    )


def _meaning(heading: str) -> tuple[str, int] | None:
    said = _heading(heading)
    if _SHARE.search(said) or _FAILED.search(said) or _SURVIVING.search(said):
        return "share", 0
    return None


def _in_sheet(sheet: Sheet, file: str) -> MakerTable | None:
    for top, _ in heading_rows(sheet, _meaning, bool):
        row = sheet.rows[top]
        headings, below = list(map(_heading, row)), sheet.rows[top + 1 : top + 2 + MOST_ROWS]
        shares = [n for n, text in enumerate(headings) if _holds_shares(text, _column(below, n))]
        ages = [n for n, text in enumerate(headings) if _AGE.search(text) and n not in shares]
        if not shares or not ages:
            continue
        place = Place(file, sheet.name)
        # Failed beside surviving says the same thing twice. Two of one sort are two tables.
        shares = [n for n in shares if not _SURVIVING.search(headings[n])] or shares
        if len(shares) > 1:
            names = formatting.listed(f"“{values.text(row[n])}”" for n in shares)
            raise Refusal(f"{names} could each be the share failed. Keep only one.", place)
        if len(below) > MOST_ROWS:
            raise Refusal(f"A maker's table may have {MOST_ROWS:,} rows. Keep fewer.", place)
        table = StrictTable(file, sheet, top, {"age": ages[0], "share": shares[0]})
        points = _points(table)
        try:
            checked(points)
        except Refusal as refusal:
            raise Refusal(refusal.message, place) from None
        said = _heading(table.heading("age"))
        units = (unit for unit, spelt in _UNITS.items() if re.search(rf"\b({spelt})\b", said))
        return MakerTable(points, next(units, ""))
    return None


def _points(table: StrictTable) -> tuple[Point, ...]:
    age_cells, share_cells = table.cells("age"), table.cells("share")
    # Whether an age of 2.000 is two or two thousand is best told by how the shares are written.
    bare = (values.text(cell).rstrip("% ") for cell in share_cells if isinstance(cell, str))
    age_mark = values.decimal_mark(bare) or values.decimal_mark(age_cells, whole=True)
    share_mark = "," if any("," in values.text(cell) for cell in share_cells) else "."
    ages, shares = [], []
    for number, age, share in zip(table.numbers, age_cells, share_cells, strict=True):
        if values.is_blank(share) and (values.is_blank(age) or _heading(age)[:1].isalpha()):
            continue  # a note
        here = Place(table.file, table.sheet.name, number)
        ages.append(_number(age, age_mark, table.heading("age"), here))
        shares.append(_number(share, share_mark, table.heading("share"), here))
    heading, most = _heading(table.heading("share")), max(shares, default=0)
    # One share of 1.2 among fractions is a slip, not a sign that all are percentages.
    is_slip = sum(each > 1 for each in shares) == 1 and any(0 < each < 1 for each in shares)
    if most > 1 and (re.search("per ?cent|pct", heading) or (most >= 10 and not is_slip)):
        shares = [each / 100 for each in shares]
    if _SURVIVING.search(heading):
        shares = [1 - each for each in shares]
    size = 1000 if _THOUSANDS.search(_heading(table.heading("age"))) else 1
    return tuple(Point(size * a, round(s, 12)) for a, s in zip(ages, shares, strict=True))


def _number(cell: Cell, mark: str | None, heading: str, place: Place) -> float:
    try:
        number = values.hours(cell, mark)
    except values.Unreadable as fault:
        raise Refusal(f"{heading} {fault}. Enter a plain number.", place) from None
    if number is None:
        raise Refusal(f"{heading} is blank. Fill it in, or remove the row.", place)
    return number
