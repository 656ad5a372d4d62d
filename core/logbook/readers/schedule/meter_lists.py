"""Takes a list of several machines' meters off a sheet of tasks. It may stand above, below or
beside them, and run down or across."""

from itertools import takewhile

from core.logbook.language.machine_names import is_machine_like
from core.logbook.readers.schedule.cells import is_date, is_words, meter_in, text_of
from core.logbook.readers.schedule.heading_rows import first_headings, owner_named
from core.logbook.readers.schedule.headings import Meaning, cues, timing_of
from core.logbook.readers.schedule.meters import Meter, meters_on
from core.sheets.cells import Cell, Sheet

Found = tuple[list[Meter], range]  # with the rows that they fill


def _filled(row: list[Cell]) -> list[Cell]:
    return [cell for n, cell in enumerate(row) if text_of(cell) and row[n - 1 : n] != [cell]]


def _labels_a_meter(cell: Cell) -> bool:
    text = text_of(cell) if is_words(cell) else ""
    return "hours" in cues(text) and timing_of(text) in (None, Meaning.NOW)


def _is_an_entry(row: list[Cell]) -> bool:
    """A name, its hours, and perhaps the day."""
    cells = [cell for cell in _filled(row) if not is_date(cell)]
    return len(cells) == 2 and is_words(cells[0]) and meter_in(cells[1]) is not None


def _down(sheet: Sheet, top: int) -> Found | None:
    """Under headings of its own, such as "Equipment | Running hours"."""
    headings = _filled(sheet.rows[top])
    if not 2 <= len(headings) <= 3 or not all(map(is_words, headings)):
        return None
    if not _labels_a_meter(headings[1]) or Meaning.INTERVAL in map(timing_of, map(str, headings)):
        return None
    rows = [_filled(row) for row in takewhile(_is_an_entry, sheet.rows[top + 1 :])]
    if len(rows) < 2 or 2 * sum(is_machine_like(text_of(row[0])) for row in rows) < len(rows):
        return None
    found = []
    for row, number in zip(rows, sheet.numbers[top + 1 :], strict=False):
        name, hours = (cell for cell in row if not is_date(cell))
        day = next(filter(is_date, row), "")
        found.append(Meter(text_of(name), meter_in(hours) or 0, day, sheet.name, number))
    return found, range(top, top + 1 + len(rows))


def _across(sheet: Sheet, top: int) -> Found | None:
    """A line of names, over a line that is labelled as their hours."""
    names, figures = sheet.rows[top : top + 2]
    label, *rest = _filled(figures) or [""]
    if len(rest) < 2 or any(map(is_words, rest)) or not _labels_a_meter(label):
        return None
    found = [
        Meter(text_of(name), hours, "", sheet.name, sheet.numbers[top + 1])
        for name, cell in zip(names, figures, strict=False)
        if is_words(name) and (hours := meter_in(cell)) is not None
    ]
    is_list = len({each.name for each in found if is_machine_like(each.name)}) > 1
    is_only_names = len(_filled(names)) <= len(found) + 1
    return (found, range(top, top + 2)) if is_list and is_only_names else None


def _labelled(sheet: Sheet, first: int) -> Found | None:
    """Lines such as "Gearbox hours | 52812", over a table that has a column of machines."""
    if not any({"machine", "position"} & cues(text_of(cell)) for cell in sheet.rows[first]):
        return None
    found = meters_on(Sheet(sheet.name, sheet.rows[:first], sheet.numbers[:first]))
    places = [sheet.numbers.index(each.row) for each in found]
    is_a_run = len(found) > 1 and places[-1] - places[0] == len(found) - 1
    return (found, range(places[0], places[-1] + 1)) if is_a_run else None


def _beside(sheet: Sheet, first: int) -> tuple[list[Meter], int]:
    """(a short list to the right of the table, the empty column between the two)."""
    headings, rows = sheet.rows[first], sheet.rows[first:]
    for gap in range(3, len(headings) - 2):
        if headings[gap + 1] == "" or any(map(text_of, (c for r in rows[:9] for c in r[gap:][:1]))):
            continue
        kept = [n for n, row in enumerate(rows) if any(map(text_of, row[gap:]))]
        numbers = [sheet.numbers[first + n] for n in kept]
        if len(kept) < len(rows) * 0.6:
            found = meters_on(Sheet(sheet.name, [rows[n][gap:] for n in kept], numbers))
            if len(found) > 1:
                return found, gap
    return [], 0


def _heads_columns(sheet: Sheet, rows: range) -> bool:
    """Sisters side by side have their names and meters over their own columns of the table."""
    for row in sheet.rows[rows.stop : rows.stop + 2]:
        texts = [text_of(cell) for cell in _filled(row) if is_words(cell)]
        if len(set(texts)) < len(texts) or sum(map(bool, map(owner_named, texts))) > 1:
            return True
    return False


def _without(sheet: Sheet, rows: range) -> Sheet:
    kept = [n for n in range(len(sheet.rows)) if n not in rows]
    return Sheet(
        sheet.name, [sheet.rows[n] for n in kept], [sheet.numbers[n] for n in kept], sheet.hidden
    )


def _near_an_end(sheet: Sheet) -> Found | None:
    last = len(sheet.rows) - 1
    for top in dict.fromkeys([*range(min(12, last)), *range(max(last - 40, 0), last)]):
        if len(set(sheet.rows[top])) < 5 and (found := _down(sheet, top)):
            return found
        if top < 12 and (found := _across(sheet, top)) and not _heads_columns(sheet, found[1]):
            return found
    return None


def taken_off(sheet: Sheet) -> tuple[Sheet, int | None, list[Meter]]:
    """(the sheet without its lists of meters, the row of its first headings, the meters)."""
    meters, rows = _near_an_end(sheet) or ([], range(0))
    sheet = _without(sheet, rows) if meters else sheet
    first = first_headings(sheet.rows)
    if first is None:
        return sheet, None, []
    if not meters and (found := _labelled(sheet, first)):
        meters, sheet, first = found[0], _without(sheet, found[1]), first - len(found[1])
    beside, gap = _beside(sheet, first)
    if beside:
        cut = [*sheet.rows[:first], *(row[:gap] for row in sheet.rows[first:])]
        sheet = Sheet(sheet.name, cut, sheet.numbers, sheet.hidden)
    return sheet, first, meters + beside
