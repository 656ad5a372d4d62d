"""A summary sheet: each machine's name, in any spelling, beside its meter."""

from typing import NamedTuple

from core.logbook.language.machine_names import is_machine_like
from core.logbook.readers.schedule.cells import is_date, is_words, meter_in, number_in, text_of
from core.logbook.readers.schedule.headings import Meaning, cues, is_heading, timing_of
from core.logbook.readers.schedule.titles import dates_in, machine_in, read_title
from core.sheets.cells import Cell, Sheet

_MOST_ROWS = 1200


class Meter(NamedTuple):
    name: str
    hours: float
    date: Cell
    sheet: str
    row: int


def _named(row: list[Cell]) -> int | None:
    """The column of the machine's name, in a row that also holds a number after it."""
    for n, cell in enumerate(row):
        is_name = is_words(cell) and is_machine_like(text_of(cell))
        if is_name and any(number_in(each) is not None for each in row[n + 1 :]):
            return n
    return None


def _meter_column(headings: list[Cell], rows: list[list[Cell]], after: int) -> int | None:
    """The one headed as the present total; failing that, the one with the highest figures."""
    totals: dict[int, float] = {}
    for row in rows:
        for n in range(after + 1, len(row)):
            if (number := meter_in(row[n])) is not None:
                totals[n] = totals.get(n, 0) + number
    said = {n: text_of(headings[n]) if n < len(headings) else "" for n in totals}
    fitting = [n for n in totals if timing_of(said[n]) in (None, Meaning.NOW)]
    fitting = [
        n for n in fitting if not said[n] or {"hours", "now"} & cues(said[n]) or is_date(said[n])
    ]
    now = [n for n in fitting if timing_of(said[n]) == Meaning.NOW]
    return max(now or fitting, key=totals.__getitem__, default=None)


def meters_on(sheet: Sheet) -> list[Meter]:
    """Empty unless the sheet is about running hours and gives each machine once."""
    if len(sheet.rows) > _MOST_ROWS:
        return []
    places = [(n, at) for n, row in enumerate(sheet.rows) if (at := _named(row)) is not None]
    names = [text_of(sheet.rows[n][at]) for n, at in places]
    if not names or len(set(names)) < 0.8 * len(names) or 3 * len(names) < len(sheet.rows) - 8:
        return []
    top = sheet.rows[: places[0][0]]
    texts = [sheet.name, *names[:3], *(text_of(cell) for row in top for cell in row)]
    if not any("hours" in cues(text) or text.lower() == "current value" for text in texts):
        return []
    headed = [row for row in top if sum(is_words(c) and is_heading(text_of(c)) for c in row) > 1]
    headings = headed[-1] if headed and not any(map(is_date, headed[-1])) else []
    column = _meter_column(headings, [sheet.rows[n] for n, _ in places], places[0][1])
    if column is None:
        return []
    heading = text_of(headings[column]) if column < len(headings) else ""
    dated = [cell for row in top[-1:] for cell in row[column : column + 1] if is_date(cell)]
    day = dated[0] if dated else read_title(top).date or next(iter(dates_in(heading)), "")
    found, at = [], places[0][1]
    # In a list of machines, a name such as "ME 6S50MC-C" is one too.
    over = [n for n, row in enumerate(top) if column < len(row) and is_words(row[column])]
    start = over[-1] + 1 if over else len(top)
    for n, row in enumerate(sheet.rows[start:], start):
        own_place = _named(row)
        name = text_of(row[at if own_place is None else own_place]) if at < len(row) else ""
        if not is_words(name) or (is_heading(name) and own_place is None):
            continue
        cell = row[column] if column < len(row) else ""
        if (hours := meter_in(cell)) is not None:
            own = [cell for cell in row if is_date(cell)]
            read_on = own[0] if len(own) == 1 else day
            label = machine_in(name) if "hours" in cues(name) else ""  # "Gearbox hours"
            found.append(Meter(label or name, hours, read_on, sheet.name, sheet.numbers[n]))
    return found
