"""Joins columns that only together name a row's position or part."""

import re

from core.logbook.language import vocabulary
from core.logbook.language.positions import bank_letter
from core.logbook.tables import heading_meanings
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import SPARE, Table
from core.sheets import values
from core.sheets.cells import Cell


def join_columns(table: Table) -> None:
    if table.has(Meaning.BANK) and table.has(Meaning.POSITION):
        bank, position = table.meanings.index(Meaning.BANK), table.meanings.index(Meaning.POSITION)
        for n, row in enumerate(table.rows):
            table.change(n, {position: _in_bank(row[bank], row[position])})
    if table.has(Meaning.POSITION):
        _mark_spares(table, table.meanings.index(Meaning.POSITION))
    if table.has(Meaning.PART):
        part = table.meanings.index(Meaning.PART)
        for column in table.columns(Meaning.REMARKS):
            if column > part and heading_meanings.meanings(table.headings[column]) == (
                Meaning.PART,
            ):
                _add_pieces(table, part, column)


def _in_bank(bank: Cell, position: Cell) -> Cell:
    """Bank B and cylinder 2 are B2. What does not fit that is left to be asked about."""
    written = values.filled_text(position)
    if values.is_blank(bank) or not written:
        return position
    letter = bank_letter(bank)
    if letter and written[0].isdigit():
        return re.sub(r"\d+", rf"{letter}\g<0>", written)
    return f"{values.text(bank)} bank, {written}"


def _add_pieces(table: Table, part: int, column: int) -> None:
    """Under Component "Cylinder head", a Sub-component "Gasket" is not the head."""
    pieces = vocabulary.listed("wording", "terms", "small_piece")
    for n, row in enumerate(table.rows):
        whole, piece = values.text(row[part]), values.text(row[column])
        if pieces.find(vocabulary.words(piece)) and not pieces.find(vocabulary.words(whole)):
            table.change(n, {part: f"{whole} {piece}"})


def _mark_spares(table: Table, position: int) -> None:
    """Beside a Location of "Store", or under the line "Spares", No. 1 is no cylinder."""
    spare = vocabulary.listed("sentences", "spare")
    # Beside a column headed "Cylinder", the store is where the new part came from.
    is_cylinder = {"cylinder", "unit"}.intersection(vocabulary.words(table.headings[position]))
    places = [
        n
        for n in table.columns(Meaning.UNUSED)
        if Meaning.POSITION in heading_meanings.meanings(table.headings[n]) and not is_cylinder
    ]
    has_spares = any(each.standing == SPARE for each in table.distinct_contexts())
    for n, row in enumerate(table.rows if places or has_spares else ()):
        # A sheet that is all headed "Spares" may be a record of those that were used.
        is_under = table.contexts[n].standing == SPARE != table.title.standing
        if is_under or any(
            spare.find(vocabulary.words(values.text(row[column]))) for column in places
        ):
            table.change(n, {position: "spare"})
