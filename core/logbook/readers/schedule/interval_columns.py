"""Finds the columns of intervals by their cells, where no heading says so."""

import itertools

from core.logbook.language.intervals import HOURS, interval_of
from core.logbook.readers.schedule.cells import is_date, is_words, number_in
from core.logbook.readers.schedule.headings import Meaning
from core.logbook.readers.schedule.layout import Column, Layout
from core.sheets.cells import Cell


def is_interval(cell: Cell) -> bool:
    return any(interval_of(cell) or ()) and not is_date(cell)


def _gives_hours(column: Column) -> bool:
    intervals = (column.ticks or interval_of(cell, column.unit or HOURS) for cell in column.filled)
    return any(interval and interval.hours for interval in intervals)


def _are_hourly_intervals(column: Column, layout: Layout) -> bool:
    """Round figures alone are not enough, since a logbook's hours may be rounded too."""
    known = layout.having(Meaning.INTERVAL)
    if column.numbers <= 0.9 or any(map(_gives_hours, known)):
        return False
    if column.share(lambda cell: (number_in(cell) or 1) % 50 == 0) <= 0.9:
        return False
    if column.meaning is None and column.unit == HOURS:
        return any(abs(other.number - column.number) == 1 for other in known)
    is_unnamed = column.meaning is None and not column.cues and not known
    repeats = len(set(column.filled)) < 0.7 * len(column.filled)
    return repeats and (is_unnamed or column.meaning == Meaning.DUE)  # "Scheduled hours"


def settle_intervals(layout: Layout) -> None:
    free = [column for column in layout.columns if not column.chosen and not column.owner]
    for column in free:
        is_free = column.meaning is None or (column.meaning == Meaning.DUE and not column.dates)
        if not is_free or layout.having(Meaning.INTERVAL):
            continue
        spelt = column.share(lambda cell: is_words(cell) and is_interval(cell))
        if spelt > 0.1 and column.share(is_interval) > 0.8:
            column.meaning = Meaning.INTERVAL
    for column in free:
        if _are_hourly_intervals(column, layout):
            column.meaning = Meaning.INTERVAL
    # "Hours | Months" side by side, with round figures under both.
    for one, other in itertools.permutations(free, 2):
        is_pair = abs(one.number - other.number) == 1 and one.unit == HOURS and other.unit
        is_alike = one.meaning == Meaning.INTERVAL and one.cues - {"hours"} <= other.cues
        is_free = {one.meaning, other.meaning} <= {None, Meaning.INTERVAL} or is_alike
        is_free = is_free and other.numbers > 0.9
        if is_pair and is_free and one.share(lambda cell: (number_in(cell) or 1) % 50 == 0) > 0.9:
            one.meaning = other.meaning = Meaning.INTERVAL
