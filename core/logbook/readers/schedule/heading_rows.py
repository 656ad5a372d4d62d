"""Which rows of a sheet are the headings of a schedule, on one line or two."""

import re
from functools import lru_cache
from itertools import takewhile

from core.logbook.language.intervals import interval_of, unit_of
from core.logbook.language.machine_names import is_machine_like, machine_key
from core.logbook.language.positions import heading_position
from core.logbook.readers.schedule.cells import is_date, is_words, number_in, text_of
from core.logbook.readers.schedule.headings import (
    TIMING,
    Meaning,
    cues,
    is_heading,
    timing_of,
    unknown_words,
)
from core.logbook.readers.schedule.titles import read_title
from core.sheets.cells import Cell

FIRST_ROWS = 60  # a schedule's first headings stand within these
_CODE = re.compile(r"[\w.-]*\d{3}[\w.-]*")


def distinct(row: list[Cell]) -> list[Cell]:
    return list(dict.fromkeys(cell for cell in row if cell != "" and text_of(cell)))


@lru_cache(20_000, typed=True)
def owner_named(cell: Cell) -> str:
    """The position or the numbered machine that a heading names."""
    text = text_of(cell)
    if not text or is_date(cell):
        return ""
    if len(text) < 40 and (position := heading_position(cell)):
        return position
    is_machine = is_words(cell) and is_machine_like(text) and not is_heading(text)
    is_side = text.lower() in ("port", "stbd", "starboard")
    is_engine = is_words(cell) and machine_key(text).number and is_machine_like(text)
    return text if is_machine or is_side or is_engine else ""


def _is_heading_row(row: list[Cell]) -> bool:
    """Nothing but short labels, of which several are a schedule's."""
    if any(
        not isinstance(cell, str) and (is_date(cell) or (number_in(cell) or 0) > 99) for cell in row
    ):
        return False  # as nearly every row is, so it is asked first
    said = []
    for cell in row:
        if cell == "":
            continue
        if is_words(cell):
            said.append(text_of(cell))
        elif text_of(cell) and not (isinstance(cell, float | int | str) and heading_position(cell)):
            return False
    known = [text for text in dict.fromkeys(said) if is_heading(text)]
    if not known or any(text.endswith(":") for text in known[:1]):
        return False
    timed = {timing_of(text) for text in known} - {None, Meaning.UNUSED}
    owners = len({owner for cell in row if cell != "" and (owner := owner_named(cell))})
    if owners > 1 and (timed or len(known) > 1):
        return True
    return len(known) >= 2 and bool(timed) and 2 * len(known) >= len(set(said)) >= 3


def is_new_heading(row: list[Cell]) -> bool:
    """A task with no figures, as "Motor | Record current | Every month", is all words too."""
    if not _is_heading_row(row):
        return False
    texts = {text_of(cell) for cell in row if is_words(cell) and not owner_named(cell)}
    intervals = {text for text in texts if any(interval_of(text) or ())}
    plain = sum(is_heading(text) and not unknown_words(text) for text in texts - intervals)
    if Meaning.INTERVAL in map(timing_of, texts - intervals):
        return len(intervals) != 1 or plain > 2  # a remark such as "Within limits" is none
    has_owners = len({owner_named(cell) for cell in row} - {""}) > 1
    is_coded = any(_CODE.fullmatch(text_of(cell)) for cell in row[:1] if not owner_named(cell))
    return (
        not intervals
        and not is_coded
        and (has_owners or (plain > 2 and 4 * plain >= 3 * len(texts)))
    )


def is_second_line(first: list[Cell], row: list[Cell]) -> bool:
    """The lower half of headings on two lines: "Date | Hours" under "Last done"."""
    own = [cell for n, cell in enumerate(row) if text_of(cell) and first[n : n + 1] != [cell]]
    if not own or any(is_date(cell) for cell in own) or _is_section(row):
        return False
    if len(distinct(row)) == 1 and text_of(row[0]) and row[:1] != first[:1]:
        return False  # a section line, merged across the table
    if _has_one_interval(first, row):
        return False
    fitting = [
        cell
        for cell in own
        if owner_named(cell) or (is_words(cell) and _is_unit_or_heading(text_of(cell)))
    ]
    starts_late = not any(map(text_of, row[:1])) or row[:1] == first[:1]
    if len(own) == 1:
        return starts_late and is_words(own[0]) and unit_of(text_of(own[0])) is not None
    are_numbers = all(number_in(cell) is not None for cell in own)
    above_them = [text_of(first[n]) for n, cell in enumerate(row[: len(first)]) if cell in own[:1]]
    is_under = any(timing_of(t) == Meaning.INTERVAL or "hours" in cues(t) for t in above_them)
    if starts_late and is_under and are_numbers and number_in(own[0]) != 1:
        return len(own) > 2 and all((number_in(cell) or 1) % 50 == 0 for cell in own)  # for ticks
    in_order = are_numbers and [number_in(c) for c in own[:2]] == [1, 2]
    is_under_merged = row[:1] == first[:1] and all(map(is_words, own))
    return (
        len(fitting) >= (0.5 if is_under_merged else 0.8) * len(own)
        and (in_order or not are_numbers)
        and (starts_late or all(map(is_words, own)))
    )


def _has_one_interval(first: list[Cell], row: list[Cell]) -> bool:
    """A task has. Where "Interval" stands over several columns, they are headings for ticks."""
    return any(
        timing_of(text_of(top)) == Meaning.INTERVAL
        and text_of(beside) not in ("", text_of(top))
        and first.count(top) == 1
        and any(map(str.isdigit, text_of(cell)))
        and any(interval_of(cell) or ())
        for top, beside, cell in zip(first, first[1:], row, strict=False)
    )


def _is_unit_or_heading(text: str) -> bool:
    is_tick_column = len(text) < 12 and any(interval_of(text) or ())
    is_hint = "/yy" in text.lower() or text.lower() in ("on", "at", "by", "calendar", "time")
    return is_heading(text) or unit_of(text) is not None or is_tick_column or is_hint


def _is_section(row: list[Cell]) -> bool:
    """One text by itself, or a machine with its meter."""
    cells = distinct(row)
    is_alone = len(cells) == 1 and is_words(cells[0]) and not is_heading(text_of(cells[0]))
    return is_alone or read_title([row]).meter is not None


def _by_its_cells(rows: list[list[Cell]]) -> int | None:
    """The row of headings in words that we do not know: it stands over a column of intervals."""
    for n, row in enumerate(rows[:FIRST_ROWS]):
        cells = distinct(row)
        if len(cells) < 4 or not all(map(is_words, cells)):
            continue
        below = rows[n + 1 : n + 31]
        for column in range(len(row)):
            found = [line[column] for line in below if column < len(line) and line[column] != ""]
            spelt = [c for c in found if is_words(c) and any(interval_of(c) or ())]
            round_ = [c for c in found if (h := number_in(c)) and h >= 250 and h % 50 == 0]
            is_dated = any(is_date(cell) for line in below[:3] for cell in line)
            if is_dated and len(spelt) > 1 and len(spelt) + len(round_) >= 0.8 * len(found) > 3:
                return n
    return None


def width_of(rows: list[list[Cell]], first: int) -> int:
    """That of the widest headings: a second line, or a later block, may have more cylinders."""
    width = _table_width(rows[first])
    if not _is_heading_row([cell if is_words(cell) else "" for cell in rows[first][:width]]):
        width = max(width, len(rows[first]))  # in words that we do not know
    for n in range(first + 1, min(first + 500, len(rows))):
        row = rows[n]
        if any(map(text_of, row[width : width + 1])):
            is_heading_too = n == first + 1 and is_second_line(
                rows[first], row[: _table_width(row)]
            )
            if is_heading_too or is_new_heading(row[: _table_width(row)]):
                width = max(width, _table_width(row))
            elif n < first + 4:  # a last column with no heading, or the rest of a merged one
                width += len(list(takewhile(text_of, row[width:])))
    return width


def is_upper_line(above: list[Cell], row: list[Cell]) -> bool:
    """A line such as "Last done | Next due" over "Date | Hours | Date | Hours"."""
    cells = distinct(above)
    over_columns = all(n < len(row) and text_of(row[n]) for n, c in enumerate(above) if text_of(c))
    is_groups = all(is_words(c) and is_heading(text_of(c)) for c in cells)
    return (
        bool(cells)
        and over_columns
        and is_groups
        and not text_of(above[0])
        and not any(text_of(cell).endswith(":") for cell in cells)
    )


def _table_width(row: list[Cell]) -> int:
    """Up to the last heading. A list of the fleet, or the like, may stand further right."""
    texts = [text_of(cell) if is_words(cell) else "" for cell in row]
    known = [
        n for n, text in enumerate(texts) if is_heading(text) and cues(text) - {"other", "code"}
    ]
    width = known[-1] + 1 if known else 0
    while width < len(row) and (is_words(row[width]) or owner_named(row[width])):
        width += 1
    owners = [n for n in range(width, len(row)) if owner_named(row[n])]
    return owners[-1] + 1 if len(owners) > 1 else width


def first_headings(rows: list[list[Cell]]) -> int | None:
    """A title may have labels over its values too, so the real headings are the later."""
    found, is_timed = None, False
    for n, row in enumerate(rows[:FIRST_ROWS]):
        if found is not None and n > found + 4:
            break
        own = row[: _table_width(row)]
        words = [cell if is_words(cell) or owner_named(cell) else "" for cell in own]
        timed = {
            timing_of(text_of(cell))
            for cell in words
            if is_words(cell) and is_heading(text_of(cell))
        }
        is_sure = Meaning.INTERVAL in timed and len(timed - {None, Meaning.UNUSED}) > 2
        # The last label of a title line has its value beside it.
        beside = row[len(own) : len(own) + 1]
        if not is_sure and any(is_date(cell) or (number_in(cell) or 0) > 99 for cell in beside):
            continue
        if _is_heading_row(words if is_sure else own) and (
            found is None or Meaning.INTERVAL in timed or (not is_timed and n > found + 1)
        ):
            if Meaning.INTERVAL in timed or any(map(owner_named, own)):
                return n if found is None or n > found + 1 else found
            found, is_timed = n, not timed.isdisjoint(TIMING)
    return _by_its_cells(rows) if found is None else found
