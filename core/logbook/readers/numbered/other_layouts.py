"""Records of numbered parts that do not list exchanges as such, brought to the same rows."""

from collections.abc import Iterator
from dataclasses import replace

from core.logbook.language.positions import heading_position
from core.logbook.readers.numbered.tables import (
    Cells,
    Column,
    Numbered,
    cell_at,
    is_serial,
    meaning_of,
    numbered_on,
    place_in,
    says,
)
from core.logbook.readers.schedule.cells import date_in, is_date, number_in
from core.logbook.tables.strict_table import TITLE_ROWS
from core.sheets import values
from core.sheets.cells import Cell, Sheet

Rows = list[tuple[int, Cells]]
_WHEN = (Column.DATE, Column.HOURS)
_MOST_ACROSS = 30  # rows of a register that runs across the sheet


def _record(sheet: Sheet, top: int, rows: Rows) -> Numbered | None:
    texts = (cell for line in sheet.rows[: top + 1] for cell in line if isinstance(cell, str))
    titles = list(dict.fromkeys([sheet.name, *texts]))
    return Numbered(sheet.name, titles, False, rows) if rows else None


def _headings(sheet: Sheet) -> Iterator[tuple[int, dict[int, str]]]:
    for top, row in enumerate(sheet.rows[:TITLE_ROWS]):
        texts = {n: cell for n, cell in enumerate(row[:100]) if isinstance(cell, str) and cell}
        if len(texts) > 2 and not any(map(is_date, row)):
            yield top, texts


def _below(sheet: Sheet, top: int) -> Iterator[tuple[int, list[Cell]]]:
    return zip(sheet.numbers[top + 1 :], sheet.rows[top + 1 :], strict=True)


def _is_timed(cells: Cells) -> bool:
    return is_date(cells.get(Column.DATE, "")) or number_in(cells.get(Column.HOURS, "")) is not None


def _in_order(rows: Rows) -> Rows:
    """By the meter, or by the date where some have no hours."""
    if all(number_in(cells.get(Column.HOURS, "")) is not None for _, cells in rows):
        return sorted(rows, key=lambda row: values.lone_hours(row[1][Column.HOURS]) or 0)
    return sorted(rows, key=lambda row: str(date_in(row[1].get(Column.DATE, ""))))


def stints_on(sheet: Sheet) -> Numbered | None:
    """A row for each time that a part was in a cylinder, from its fitting to its removal."""
    for top, texts in _headings(sheet):
        columns: dict[Column, int] = {}
        for n, text in texts.items():
            meaning = meaning_of(text)
            if meaning and (meaning not in _WHEN or says(text, "going_in")):
                columns.setdefault(meaning, n)
        has_end = any(meaning_of(t) in _WHEN and says(t, "coming_out") for t in texts.values())
        if not has_end or not {Column.NUMBER, Column.POSITION} <= set(columns):
            continue
        stints: Rows = []
        for number, row in _below(sheet, top):
            cells = {meaning: cell_at(row, n) for meaning, n in columns.items()}
            if _is_timed(cells) and place_in(cells[Column.POSITION]):
                above = stints[-1][1][Column.NUMBER] if stints else ""
                stints.append((number, cells | {Column.NUMBER: cells[Column.NUMBER] or above}))
        if Column.FOREIGN not in columns and Column.PIECE not in columns:
            return _record(sheet, top, list(_between(_in_order(stints))))
    return None


def _between(stints: Rows) -> Iterator[tuple[int, Cells]]:
    """A stint's remark tells why it ended, so it belongs to the exchange after it."""
    fitted: dict[object, Cells] = {}
    for number, cells in stints:
        place = place_in(cells[Column.POSITION])
        old, fitted[place] = fitted.get(place, {}), cells
        exchange = {key: cells[key] for key in (*_WHEN, Column.POSITION) if key in cells}
        exchange[Column.GOING_IN] = cells[Column.NUMBER]
        exchange[Column.COMING_OUT] = old.get(Column.NUMBER, "")
        exchange[Column.REMARK] = old.get(Column.REMARK, "")
        yield number, exchange


def grid_on(sheet: Sheet) -> Numbered | None:
    """A row for each day of change, and under each cylinder the number of the part then in it."""
    for top, texts in _headings(sheet):
        places = [n for n, text in texts.items() if heading_position(text) and place_in(text)]
        meanings = {meaning_of(t): n for n, t in reversed(texts.items()) if n not in places}
        told = {m: n for m, n in meanings.items() if m and m in (*_WHEN, Column.REMARK)}
        if len(places) < 2 or set(_WHEN).isdisjoint(told) or Column.FOREIGN in meanings:
            continue
        lines = [
            (
                number,
                {m: cell_at(row, n) for m, n in told.items()},
                [cell_at(row, n) for n in places],
            )
            for number, row in _below(sheet, top)
        ]
        serials = {number: found for number, _, found in lines}
        timed = _in_order([(number, cells) for number, cells, _ in lines if _is_timed(cells)])
        if not _go_round([serials[number] for number, _ in timed]):
            return None
        fitted, rows = list(serials[timed[0][0]]), []
        for number, cells in timed[1:]:
            for k, new in enumerate(serials[number]):
                if new not in ("", fitted[k]):
                    told_of = {Column.GOING_IN: new, Column.COMING_OUT: fitted[k]}
                    rows.append((number, cells | told_of | {Column.POSITION: texts[places[k]]}))
                    fitted[k] = new
        return _record(sheet, top, rows)
    return None


def _go_round(lines: list[list[Cell]]) -> bool:
    """Unlike hours or marks: small numbers or codes, none twice in a row, and some that move."""
    filled = [[cell for cell in line if cell != ""] for line in lines]
    every = {cell for line in filled for cell in line}
    are_serials = all(is_serial(cell) and (number_in(cell) or 0) % 1 == 0 for cell in every)
    are_few = all((number_in(cell) or 0) < 100 and not is_date(cell) for cell in every)
    seen = {(cell, k) for line in lines for k, cell in enumerate(line) if cell != ""}
    is_each_once = all(len(set(line)) == len(line) for line in filled)
    is_full = len(lines) > 1 and len(filled[0]) == len(lines[0])
    return is_full and are_serials and are_few and is_each_once and len(seen) > len(every)


def register_across(sheet: Sheet) -> Numbered | None:
    """A register with a column for each numbered part."""
    labels = [meaning_of(values.text(row[0])) if row else None for row in sheet.rows[:_MOST_ACROSS]]
    if len(sheet.rows) > _MOST_ACROSS or Column.NUMBER not in labels:
        return None
    top = labels.index(Column.NUMBER)
    lines = [[cell_at(row, n) for row in sheet.rows[top:]] for n in range(len(sheet.rows[top]))]
    numbers = [*sheet.numbers[:top], *[sheet.numbers[top]] * len(lines)]
    found = numbered_on(replace(sheet, rows=[*sheet.rows[:top], *lines], numbers=numbers))
    return found if found and found.is_register else None
