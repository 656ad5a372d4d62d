"""Fills in cells that were left blank, or given a ditto mark, to mean "as above"."""

from itertools import pairwise

from core.logbook.language import vocabulary
from core.logbook.language.equipment_names import Names
from core.logbook.language.part_names import usual_name
from core.logbook.tables import table as kinds
from core.logbook.tables.heading_meanings import WORDING
from core.logbook.tables.job_columns import finishing_column
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.cells import Cell


def fill_repeats(table: Table, names: Names) -> bool:
    """Returns whether any blank was filled. A stray blank is left to become a question."""
    _fill_dittos(table)
    rows, parts, told = table.rows, table.columns(Meaning.PART), table.columns(*WORDING)
    subject = table.columns(
        Meaning.VESSEL, Meaning.ENGINE, Meaning.PART, Meaning.BANK, Meaning.POSITION
    )
    always = {n for n in subject if _written_once(table, n)}
    continued = _continued_rows(table)
    with_the_date = {
        *always,
        *table.columns(Meaning.DATE, Meaning.METER, Meaning.ENGINE, Meaning.PART),
    }
    for n in range(1, len(rows)) if always or continued else ():
        above, row = rows[n - 1], rows[n]
        if table.contexts[n] is table.contexts[n - 1]:
            blank = {c for c in (with_the_date if n in continued else always) if row[c] == ""}
            if parts and parts[0] in blank and _names_another(row, told, above[parts[0]], names):
                blank.remove(parts[0])
            table.change(n, {column: above[column] for column in blank})
    return bool(always or continued)


def _names_another(row: list[Cell], told: list[int], part: Cell, names: Names) -> bool:
    """Whether a row's words name some part other than the one above it."""
    named = names.mentions(vocabulary.words(" ".join(values.text(row[n]) for n in told)))[0]
    above = {
        each.part or usual_name(each.words)
        for each in names.mentions(vocabulary.words(values.text(part)))[0]
    }
    others = [each for each in named if each.part or len(each.words) > 1]
    return bool(others) and not any(
        (each.part or usual_name(each.words)) in above for each in others
    )


def _fill_dittos(table: Table) -> None:
    rows = table.rows
    for column in table.columns(*set(table.meanings) - {Meaning.UNUSED, Meaning.GRID}):
        if dittos := set(filter(_is_ditto, {row[column] for row in rows})):
            for n in range(1, len(rows)):
                if rows[n][column] in dittos:
                    table.change(n, {column: rows[n - 1][column]})


def _is_ditto(cell: Cell) -> bool:
    if not isinstance(cell, str) or not 0 < len(cell) < 16 or cell[0].isdigit():
        return False
    marks = cell.strip(" -")
    is_mark = bool(marks) and not marks.strip("\"'“”„〃,")
    return is_mark or vocabulary.is_listed(cell, "words", "ditto")


def _written_once(table: Table, column: int) -> bool:
    """Whether the column's writer gives a value only when it changes."""
    cells = [row[column] for row in table.rows]
    filled = [cell for cell in cells if cell != ""]
    many_blanks = len(cells) - len(filled) >= max(2, 0.3 * len(cells))
    # Blank cylinders may just be those of parts that have no number.
    if table.meanings[column] == Meaning.POSITION and _blank_for_some_parts(table, cells):
        return False
    return many_blanks and cells[0] != "" and all(a != b for a, b in pairwise(filled))


def _blank_for_some_parts(table: Table, positions: list[Cell]) -> bool:
    parts = table.cells(Meaning.PART)
    numbered = {part for part, cell in zip(parts, positions, strict=True) if cell != ""}
    blank = {part for part, cell in zip(parts, positions, strict=True) if cell == ""}
    return len(blank) == 1 and numbered.isdisjoint(blank) and "" not in blank


def _continued_rows(table: Table) -> set[int]:
    """The rows that list further jobs under the date and hours of the row above."""
    when = table.columns(Meaning.DATE, Meaning.METER)
    if not when or table.kind not in (kinds.EVENTS, kinds.TICKED):
        return set()
    if finishing_column(table) is not None:
        return set()  # a blank date there is a job that has not been done
    told = table.columns(*WORDING)
    subject = table.columns(Meaning.PART, Meaning.POSITION, Meaning.GRID) or told
    bare = {
        n
        for n, row in enumerate(table.rows)
        if row[when[0]] == ""
        and n
        and not _any(row, when)
        and _any(row, subject)
        and _any(row, told)
    }
    if len(bare) < 2:
        return set()
    # Whoever leaves the date out for further jobs seldom writes it out twice running.
    moment = when + table.columns(Meaning.ENGINE)
    again = sum(
        above[when[0]] != "" and all(above[c] == row[c] for c in moment)
        for above, row in pairwise(table.rows)
    )
    return bare if again <= len(bare) / 5 else set()


def _any(row: list[Cell], columns: list[int]) -> bool:
    return any(row[column] != "" for column in columns)
