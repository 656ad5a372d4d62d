"""Intervals that stand over their tasks, in a section line or as the sheet's name, and in no
column. They are given a column, so that the rest of the reader need not know."""

import re
from typing import Protocol

from core.logbook.language import vocabulary
from core.logbook.language.intervals import interval_of
from core.logbook.readers.schedule.cells import text_of
from core.logbook.readers.schedule.heading_rows import distinct
from core.logbook.readers.schedule.headings import Meaning, cues, timing_of
from core.logbook.readers.schedule.sections import is_footer
from core.sheets.cells import Cell

HEADING = "Interval (from the line above)"
_AROUND = re.compile(
    r"(?i)\b(?:jobs?|tasks?|works?|items?|checks?|routines?|maintenance|services?|inspections?"
    r"|overhauls?|pms|planned|list|schedule|to be done)\b|^\W*\d\d?[.)] |[:()_*]"
)


class _Block(Protocol):
    headings: list[str]
    owners: list[str]
    rows: list[list[Cell]]
    numbers: list[int]


def interval_named(text: str) -> str:
    """ "Weekly" of "Weekly jobs". Blank where a text says more than how often."""
    rest = " ".join(_AROUND.sub(" ", text).split())
    said = [word for word in vocabulary.plain(rest) if not word.isdigit()]
    is_short = 0 < len(said) <= 5 and len(rest) > 1 and any(interval_of(rest) or ())
    # A machine's name must not be lost: "Day tank", "Main engine 50,000 hrs".
    return rest if is_short and not vocabulary.less(tuple(said), "schedule", "how_often") else ""


def _stated(row: list[Cell]) -> str:
    cells = distinct(row) if len(set(row)) < 3 else ()
    return (
        interval_named(text_of(cells[0])) if len(cells) == 1 and isinstance(cells[0], str) else ""
    )


def add_column(block: _Block, over_it: list[str]) -> None:
    """`over_it` holds the sheet's name and the line above the headings."""
    said = {cue for heading in block.headings for cue in cues(heading)}
    if Meaning.INTERVAL in map(timing_of, block.headings) or said.isdisjoint(("last", "next")):
        return
    current = next(filter(None, map(interval_named, reversed(over_it))), "")
    stated = [_stated(row) for row in block.rows]
    if not current and not any(stated):
        return
    rows, numbers = [], []
    for row, number, interval in zip(block.rows, block.numbers, stated, strict=True):
        current = interval or current
        if not interval:
            is_task = len(distinct(row)) > 1 and not any(text_of(c).endswith(":") for c in row)
            is_task = is_task and not is_footer(row)
            rows.append([*row, current if is_task else ""])
            numbers.append(number)
    block.rows, block.numbers = rows, numbers
    block.headings, block.owners = [*block.headings, HEADING], [*block.owners, ""]
