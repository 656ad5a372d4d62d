"""Finds the columns that say whether a job was done, and those that hold only what is intended."""

import re

from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import flag
from core.logbook.tables.column_scores import is_date, is_tick
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.cells import Cell

_FREE = (Meaning.UNKNOWN, Meaning.UNUSED)
_IDLE = frozenset({"job", "work", "percent", "to", "until", "till", "date"})
_OF_JOBS = ("done", "not_done", "dropped")


def is_headed(table: Table, column: int, what: str) -> bool:
    """Whether a column's heading, or its group's, has a phrase of a list in headings.toml."""
    words = vocabulary.words(f"{table.groups[column]} {table.headings[column]}")
    return bool(vocabulary.listed("headings", "titles", what).find(words))


def share_done(cell: Cell) -> float | None:
    """Of a cell such as "40%", which Excel holds as 0.4. The whole is 1."""
    match = re.fullmatch(r"(\d{1,3}(?:\.\d+)?) ?(%?)", values.text(cell))
    if not match or float(match[1]) > 100:
        return None
    return float(match[1]) / (100 if match[2] or float(match[1]) > 1 else 1)


def mark_job_columns(table: Table) -> None:
    for column in set(range(len(table.meanings))) - table.chosen:
        if _says_if_done(table, column):
            table.meanings[column] = Meaning.DONE
    # "Recommended action" says nothing beside "Action taken", nor "Planned date" beside "Date".
    for alike in ((Meaning.ACTION,), (Meaning.DATE,), (Meaning.METER, Meaning.HOURS)):
        found = table.columns(*alike)
        intended = [n for n in found if is_headed(table, n, "to_come") and n not in table.chosen]
        for column in intended if len(intended) < len(found) else ():
            table.meanings[column] = Meaning.UNUSED


def _says_if_done(table: Table, column: int) -> bool:
    meaning, cells = table.meanings[column], table.sample(column)
    if not cells or meaning in (Meaning.GRID, Meaning.STATUS):
        return False
    if is_headed_only(table, column, "put_off"):
        return all(is_tick(cell) or is_date(cell) for cell in cells)
    is_asked = any(is_headed_only(table, column, what) for what in ("finished", "not_done"))
    if is_asked and all(is_tick(cell) or share_done(cell) is not None for cell in cells):
        return True
    texts = [values.text(cell) for cell in cells]
    states = sum(any(flag(text, kind) for kind in _OF_JOBS) for text in texts)
    # Beside "Completed", words that we do not know are states too, and are asked about.
    are_codes = len(set(texts)) < 12 and all(len(text.split()) < 4 for text in texts)
    has_done = are_codes and any(flag(text, "done") for text in texts)
    return meaning in _FREE and (states > len(cells) / 2 or has_done)


def is_headed_only(table: Table, column: int, what: str) -> bool:
    """As "Job done?" and "% complete" are, unlike "Cylinder done" or "Hours done"."""
    row = vocabulary.words(table.headings[column])
    rest = vocabulary.less(row, "headings", "titles", what)
    return rest != row and _IDLE.issuperset(vocabulary.less(rest, "headings", "neutral"))


def finishing_column(table: Table) -> int | None:
    """The date done, in a list that also dates what is planned. A blank there is an open job."""
    dated = [
        n
        for n in table.columns(Meaning.DATE, Meaning.UNUSED)
        if (cells := table.sample(n, 20)) and all(_is_dated(table, n, cell) for cell in cells)
    ]
    ends = [n for n in dated if is_headed(table, n, "finished")]
    others = [n for n in dated if n not in ends and "next" not in table.headings[n].lower()]
    return ends[-1] if ends and others else None


def _is_dated(table: Table, column: int, cell: Cell) -> bool:
    """Under a heading that says "date", a number is a date that has lost its format."""
    is_serial = 20_000 < (values.lone_hours(cell) or 0) < 80_000
    return is_date(cell) or (is_serial and "date" in vocabulary.words(table.headings[column]))
