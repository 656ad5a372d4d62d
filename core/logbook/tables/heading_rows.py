"""Finds the rows of a sheet that head its tables."""

import re
from collections.abc import Sequence
from itertools import pairwise

from core.common.progress import Progress
from core.logbook.language import vocabulary
from core.logbook.language.equipment_names import Names
from core.logbook.language.positions import heading_position
from core.logbook.tables import heading_meanings
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.title_blocks import distinct, gives_meter
from core.sheets import values
from core.sheets.cells import Cell, Sheet

TITLE_ROWS = 40  # the first heading row is looked for with more patience this far down

_WHEN = {
    Meaning.DATE,
    Meaning.METER,
    Meaning.HOURS,
    Meaning.PART_HOURS,
    Meaning.OTHER_LIFE,
    Meaning.LAST_DONE,
    Meaning.LAST_DATE,
}
_UNIT = re.compile(
    r"[(\[].*[)\]]|h|hrs?\.?|hours|no\.?|#|-+|[dmy]+([-/.][dmy]+)+|y/n|text|units?", re.I
)


def is_figure(cell: Cell) -> bool:
    """Whether the cell is a number or a date, or text that begins like one."""
    return not isinstance(cell, str) or cell[:1].isdigit()


def is_units(row: Sequence[Cell]) -> bool:
    return all(isinstance(cell, str) and _UNIT.fullmatch(cell.strip()) for cell in distinct(row))


def numbers_columns(upper: Sequence[Cell], row: Sequence[Cell]) -> bool:
    """Whether a row only numbers the columns of the headings above it, as on some printed forms."""
    texts = [values.text(cell) for cell in distinct(row)]
    return texts == [str(n + 1) for n in range(max(len(distinct(upper)), 3))]


def heading_rows(sheet: Sheet, names: Names, progress: Progress) -> list[int]:
    starts: list[int] = []
    last_strength = 0
    for n, row in enumerate(sheet.rows):
        if n % 10_000 == 0:
            progress(n / len(sheet.rows), None)
        is_first = n < TITLE_ROWS and (not starts or starts == [n - 1])
        strength = _strength(row, names, is_first) if is_first or _may_head(row) else 0
        if len(row) == 1 and n + 1 < len(sheet.rows) and len(distinct(sheet.rows[n + 1])) > 1:
            continue  # a title such as "Hours since overhaul", and no bare list of lives
        if not strength or (starts[-1:] == [n - 1] and numbers_columns(sheet.rows[n - 1], row)):
            continue
        if not starts or starts[-1] != n - 1:
            starts.append(n)
        elif not is_units(row) and (strength >= last_strength or _fills_in(sheet.rows[n - 1], row)):
            starts[-1] = n  # of two heading rows the lower is the real one
        last_strength = strength
    return starts or _unknown_heading_row(sheet)


def _may_head(row: list[Cell]) -> bool:
    """A quick test that spares nearly every row of data a closer look."""
    numbered = (1 in row and 2 in row) or ("1" in row and "2" in row)
    return numbered or not any(map(is_figure, row))


def _strength(row: list[Cell], names: Names, is_first: bool) -> int:
    """How many columns this row would explain as a row of headings; 0 if it is none."""
    cells = distinct(row)
    numbered = [position for cell in cells if (position := heading_position(cell))]
    others = [cell for cell in cells if not heading_position(cell)]
    if any(not isinstance(cell, str) for cell in others):
        return 0
    texts = [values.text(cell) for cell in others]
    if numbered:
        return _strength_with_cylinders(numbered, texts, names)
    labels = sum(text.endswith(":") for text in texts)
    if 0 < labels <= (len(texts) + 1) // 2 < len(texts):
        return 0  # labels and values of a title block
    found = [heading_meanings.meanings(text) for text in texts]
    known = sum(map(bool, found))
    useful = {meaning for each in found for meaning in each}
    parts = sum(names.is_part(text) for text in texts)
    engines = sum(bool(names.engine_in(text, loosely=True)[0]) for text in texts)
    if (parts > 1 and useful & {Meaning.POSITION, Meaning.DATE}) or (
        engines > 1 and useful & {Meaning.DATE, Meaning.PART}
    ):
        return known + parts + engines
    if len(texts) == 1:  # a bare list of lives
        return int(
            is_first and len(row) == 1 and bool(useful & {Meaning.HOURS, Meaning.PART_HOURS})
        )
    if (
        sum(is_figure(text) and not heading_meanings.meanings(text) for text in texts)
        > len(texts) / 4
    ):
        return 0
    enough = known >= max(2, len(texts) * (0.3 if is_first else 0.6))
    return known if enough and (useful & _WHEN or _carries_forward(texts)) else 0


def _carries_forward(texts: list[str]) -> bool:
    """Whether these are the headings of a monthly return, whose total may bear any name."""
    rows = [vocabulary.words(text) for text in texts]
    lists = (vocabulary.listed("headings", "titles", k) for k in ("brought_forward", "this_period"))
    return all(any(map(phrases.find, rows)) for phrases in lists)


def _strength_with_cylinders(numbered: list[str], texts: list[str], names: Names) -> int:
    known = sum(bool(heading_meanings.meanings(text)) for text in texts)
    is_data = any(_is_part(text, names) or re.fullmatch(r"[\d\W]+", text) for text in texts)
    enough = len(numbered) > 2 or (len(numbered) == 2 and known)
    return len(numbered) + known if enough and _count_up(numbered) and not is_data else 0


def _is_part(text: str, names: Names) -> bool:
    mentions, other = names.mentions(vocabulary.words(text))
    return bool(names.part(text) or (mentions and not other))


def _count_up(positions: list[str]) -> bool:
    numbers = [int(re.sub(r"\D", "", position)) for position in positions]
    steps = [after - before for before, after in pairwise(numbers)]
    by_bank = len(set(positions)) == len(positions) and not positions[0].isdigit()
    return by_bank or steps.count(1) > len(steps) / 2


def _fills_in(upper: list[Cell], lower: list[Cell]) -> bool:
    """Whether the lower row heads a column that the upper leaves blank or merges with another."""
    above = zip(["", *upper], upper, lower, strict=False)
    return any(cell != "" and over in ("", before) for before, over, cell in above)


def _unknown_heading_row(sheet: Sheet) -> list[int]:
    """Where no heading is known: a row of texts over rows with figures may still head a table."""
    for n, row in enumerate(sheet.rows[:TITLE_ROWS]):
        cells, below = distinct(row), sheet.rows[n + 1 : n + 4]
        if len(cells) > 1 and below and not any(map(is_figure, cells)):
            wide = all(len(distinct(line)) >= max(2, len(cells) / 2) for line in below)
            if wide and all(any(map(is_figure, line)) for line in below):
                return [n]
    return []


def groups_above(sheet: Sheet, start: int) -> list[str]:
    """The row above the headings, if it names groups of columns and is not a title."""
    if sheet.numbers[start - 1] != sheet.numbers[start] - 1:
        return []
    upper = [values.text(cell) for cell in sheet.rows[start - 1]]
    cells = [str(cell) for cell in distinct(upper)]
    is_title = (len(cells) == 1 and upper[0]) or any(":" in cell for cell in cells)
    is_label_and_value = len(cells) == 2 and upper[:2] == cells and not any(upper[2:])
    return [] if is_title or is_label_and_value or gives_meter(cells) else upper
