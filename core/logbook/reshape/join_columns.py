"""Joins columns that only together name a row's position or part."""

import re

from core.logbook.language import vocabulary
from core.logbook.language.positions import bank_letter
from core.logbook.tables import heading_meanings
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import SPARE, Table
from core.sheets import values
from core.sheets.cells import Cell

_SINGLES_OUT = {"damaged", "failed", "defective", "faulty", "affected", "broken", "object"}
_EXCLUDED = {"except", "excepted", "exclude", "excluding", "exception"}
_MARK = r"(?:(?:cyl(?:inder)?s?|units?|nos?|#)[\s.]*)"
_NUMBERS = rf"\d\d?(?:\s*(?:[,&-]|and)\s*{_MARK}*\d\d?)*\b"
_LEFT_OUT = re.compile(
    rf"(?i)\b(?:except(?: for)?|excl(?:uding|\.)?|apart from|but not|other than)\s*{_MARK}*"
    rf"({_NUMBERS})(?!\s*(?:bolt|stud|nut|pc|piece))"
    rf"|{_MARK}+({_NUMBERS})\W*(?:unit |was |were |is )*(?:not (?:done|opened|changed|renewed"
    r"|replaced|overhauled|carried out)|postponed|deferred|skipped|pending|outstanding)"
)


def join_columns(table: Table) -> None:
    if table.has(Meaning.BANK) and table.has(Meaning.POSITION):
        bank, position = table.meanings.index(Meaning.BANK), table.meanings.index(Meaning.POSITION)
        for n, row in enumerate(table.rows):
            table.change(n, {position: _in_bank(row[bank], row[position])})
    if table.has(Meaning.POSITION):
        _mark_spares(table, table.meanings.index(Meaning.POSITION))
        _take_exceptions(table, table.meanings.index(Meaning.POSITION))
    if table.has(Meaning.PART):
        part = table.meanings.index(Meaning.PART)
        for column in table.columns(Meaning.REMARKS, Meaning.UNUSED):
            if column > part and _heads_pieces(table.headings[column]):
                _add_pieces(table, part, column)


def _heads_pieces(heading: str) -> bool:
    """As "Damaged part" does. The gaskets under "Parts used" go with any renewal."""
    words = set(vocabulary.words(heading))
    is_singled_out = words & {"part", "item", "component"} and words & _SINGLES_OUT
    return heading_meanings.meanings(heading) == (Meaning.PART,) or bool(is_singled_out)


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


def _take_exceptions(table: Table, position: int) -> None:
    """A remark such as "except no. 3" or "no. 6 not done" narrows the cylinders beside it."""
    told = table.columns(Meaning.REMARKS, Meaning.ACTION)
    several = {cell for cell in set(table.cells(Meaning.POSITION)) if _are_several(cell)}
    apart = [n for n, text in enumerate(table.headings) if _EXCLUDED & set(vocabulary.words(text))]
    for n, row in enumerate(table.rows if several else ()):
        for column in apart if row[position] in several else ():
            if written := values.filled_text(row[column]):
                table.change(n, {position: f"{values.text(row[position])} except {written}"})
        for column in told if row[position] in several else ():
            if left_out := _LEFT_OUT.search(values.text(row[column])):
                narrowed = f"{values.text(row[position])} except {left_out[1] or left_out[2]}"
                table.change(n, {position: narrowed})


def _are_several(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(re.fullmatch(r"(?i)all\D*|\D*\d+(\W+(and )?\d+)+", cell))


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
    title = vocabulary.words(f"{table.sheet}; {table.title.text}")
    is_bench = not is_cylinder and vocabulary.listed("headings", "titles", "bench").find(title)
    for n, row in enumerate(table.rows if places or has_spares or is_bench else ()):
        # A sheet that is all headed "Spares" may be a record of those that were used.
        is_under = table.contexts[n].standing == SPARE != table.title.standing
        if (
            is_under
            or is_bench
            or any(spare.find(vocabulary.words(values.text(row[column]))) for column in places)
        ):
            table.change(n, {position: "spare"})
