"""Fills in cells that were left blank, or given a ditto mark, to mean "as above"."""

from itertools import pairwise

from core.logbook import vocabulary
from core.logbook.table import Table
from core.sheets.cells import Cell

_WHEN = ("date", "meter")
_SUBJECT = ("engine", "part", "position")


def _is_ditto(cell: Cell) -> bool:
    if not isinstance(cell, str) or not 0 < len(cell) < 16 or cell[0].isdigit():
        return False
    marks = cell.strip(" -")
    is_mark = bool(marks) and not marks.strip("\"'“”„〃,")
    return is_mark or vocabulary.plain(cell) in vocabulary.listed("words", "ditto").values


def _written_once(table: Table, column: int) -> bool:
    """Whether the column's writer gives a value only when it changes."""
    cells = [row[column] for row in table.rows]
    filled = [cell for cell in cells if cell != ""]
    many_blanks = len(cells) - len(filled) >= max(3, 0.3 * len(cells))
    return many_blanks and cells[0] != "" and all(a != b for a, b in pairwise(filled))


def fill_repeats(table: Table) -> bool:
    """Returns whether any blank was filled. A stray blank is left to become a question."""
    rows = table.rows
    for column in table.columns(*set(table.meanings) - {"unused", "grid"}):
        if dittos := {cell for cell in {row[column] for row in rows} if _is_ditto(cell)}:
            for n in range(1, len(rows)):
                if rows[n][column] in dittos:
                    rows[n] = _with(rows[n], {column: rows[n - 1][column]})
    blocks = [n for n in table.columns(*_SUBJECT) if _written_once(table, n)]
    when, subject = table.columns(*_WHEN), table.columns("part", "position")
    told = table.columns("action", "reason", "remarks", "mode", "status")
    bare = [
        n
        for n, row in enumerate(rows)
        if n
        and when
        and row[when[0]] == ""
        and all(row[c] == "" for c in when)
        and any(row[c] != "" for c in subject)
        and any(row[c] != "" for c in told)
    ]
    # Several jobs under one date: then the date is seldom written out twice running.
    moment = when + table.columns("engine")
    again = (
        sum(a[when[0]] != "" and all(a[c] == b[c] for c in moment) for a, b in pairwise(rows))
        if bare
        else 0
    )
    continued = set(bare) if len(bare) > 1 and again <= len(bare) / 5 else set()
    for n in range(1, len(rows)) if blocks or continued else ():
        carried = [*blocks, *(moment + table.columns("part") if n in continued else ())]
        if table.contexts[n] is table.contexts[n - 1]:
            rows[n] = _with(rows[n], {c: rows[n - 1][c] for c in carried if rows[n][c] == ""})
    return bool(blocks or continued)


def _with(row: list[Cell], changes: dict[int, Cell]) -> list[Cell]:
    """A copy, so that the sheet itself stays as it was read."""
    return [changes.get(n, cell) for n, cell in enumerate(row)] if changes else row
