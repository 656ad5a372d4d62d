"""Finds exchange records and registers on a sheet, by their headings."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from core.common.formatting import folded
from core.logbook.language import vocabulary
from core.logbook.language.part_names import is_on_each_cylinder, usual_name, whole_of
from core.logbook.readers.schedule.cells import is_date, number_in
from core.logbook.tables.strict_table import TITLE_ROWS
from core.sheets import values
from core.sheets.cells import Cell, Sheet

_PLACE = re.compile(r"(?:(?:in|cyl|cylinder|unit|no|nr|pos) ?)*(\d\d?) ?([a-z]{0,9})")
_NO_SIDE = ("cyl", "cylinder", "unit")


class Column(Enum):
    GOING_IN = auto()
    COMING_OUT = auto()
    DESTINATION = auto()
    DATE = auto()
    HOURS = auto()
    POSITION = auto()
    NUMBER = auto()
    PLACE = auto()
    REMARK = auto()
    PIECE = auto()
    FOREIGN = auto()


Cells = dict[Column, Cell]


class Numbered(NamedTuple):
    """One sheet. Each row has its number in Excel, and its cells by meaning."""

    sheet: str
    titles: list[str]  # the sheet's name, the texts above the headings, and the headings
    is_register: bool  # of where each part is today; otherwise a record of exchanges
    rows: list[tuple[int, Cells]]


@cache
def words_for(name: str) -> frozenset[str]:
    return frozenset(vocabulary.items(vocabulary.data("numbered")[name]))


def says(text: str, name: str) -> bool:
    return not words_for(name).isdisjoint(folded(text).split())


def place_in(cell: Cell) -> tuple[int, str] | None:
    """(the cylinder, its side): "Unit 3 fore" is (3, "fore"). None for the rack and the like."""
    text = folded(values.text(cell))
    match = None if says(text, "rack") or says(text, "workshop") else _PLACE.fullmatch(text)
    return (int(match[1]), "" if match[2] in _NO_SIDE else match[2]) if match else None


@lru_cache(20_000)
def meaning_of(heading: str) -> Column | None:
    words = set(folded(heading.partition("(")[0]).split()) if len(heading) < 40 else set()
    words = {word for word in words if not word.isdigit()}

    def has(name: str) -> bool:
        return not words_for(name).isdisjoint(words)

    def only(*names: str) -> bool:
        return has(names[0]) and words <= frozenset().union(*map(words_for, (*names, "things")))

    for is_so, meaning in (
        (has("of_other_sheets") or words in ({"engine"}, {"machine"}), Column.FOREIGN),
        (has("date"), Column.DATE),
        (has("hours") and not has("remark"), Column.HOURS),
        (has("remark"), Column.REMARK),
        (has("destination"), Column.DESTINATION),
        (only("coming_out"), Column.COMING_OUT),
        (only("going_in"), Column.GOING_IN),
        (only("position", "going_in", "joining"), Column.POSITION),
        (has("place"), Column.PLACE),
        (only("piece"), Column.PIECE),
        (only("things"), Column.NUMBER),
        (has("piece") and not has("things"), Column.FOREIGN),  # each row names its kind of part
    ):
        if is_so:
            return meaning
    return None


def shows_signs(rows: list[set[str]]) -> bool:
    signs = words_for("coming_out") | words_for("place") | words_for("going_in") | words_for("rack")
    return any(not signs.isdisjoint(key.split()) for keys in rows for key in keys if len(key) < 25)


def numbered_on(sheet: Sheet) -> Numbered | None:
    for top, row in enumerate(sheet.rows[:TITLE_ROWS]):
        found = [(n, meaning_of(cell)) for n, cell in enumerate(row[:400]) if isinstance(cell, str)]
        columns = _without_lifetimes(row, [(n, meaning) for n, meaning in found if meaning])
        meanings = {meaning for _, meaning in columns}
        if len(meanings) < 3:
            continue
        if Column.FOREIGN in meanings:
            return None
        is_register = Column.GOING_IN not in meanings
        rows = list((_register if is_register else _exchanges)(sheet, top, columns))
        if rows:
            named = _parts_named(sheet.rows[top + 1 :])
            if len({whole_of(usual_name(vocabulary.words(name))) for name in named}) > 1:
                return None  # a list of several kinds of part
            texts = (
                cell for line in sheet.rows[: top + 1] for cell in line if isinstance(cell, str)
            )
            return Numbered(
                sheet.name, list(dict.fromkeys([sheet.name, *texts, *named])), is_register, rows
            )
    return None


def _parts_named(rows: list[list[Cell]]) -> list[str]:
    """The names in a column that says of each row what kind of part it is."""
    for n in range(max(map(len, rows))):
        texts = [text for row in rows[:100] if (text := values.text(cell_at(row, n)))]
        named = [text for text in texts if is_on_each_cylinder(text)]
        if len(named) > 0.8 * len(texts) and len(named) > 1:
            return list(dict.fromkeys(named))
    return []


def _without_lifetimes(
    row: list[Cell], columns: list[tuple[int, Column]]
) -> list[tuple[int, Column]]:
    hours = {n: values.text(row[n]) for n, meaning in columns if meaning == Column.HOURS}
    totals = {n for n, heading in hours.items() if says(heading, "lifetime")}
    return [each for each in columns if each[0] not in totals or len(totals) == len(hours)]


def _blocks(columns: list[tuple[int, Column]], begins: Column | None) -> list[dict[Column, int]]:
    """Tables side by side. A new one begins where a meaning comes round again, or only `begins`."""
    blocks: list[dict[Column, int]] = [{}]
    for n, meaning in columns:
        if meaning in blocks[-1] and meaning == (begins or meaning):
            blocks.append({})
        blocks[-1].setdefault(meaning, n)
    return blocks


def cell_at(row: list[Cell], n: int) -> Cell:
    return row[n] if n < len(row) and not values.is_blank(row[n]) else ""


def _exchanges(
    sheet: Sheet, top: int, columns: list[tuple[int, Column]]
) -> Iterator[tuple[int, Cells]]:
    """Each is a row, or a block of columns with the cylinders down the side or along the top."""
    told = (Column.GOING_IN, Column.COMING_OUT, Column.DATE, Column.HOURS)
    first = next(meaning for _, meaning in columns if meaning in told)
    blocks = _blocks(columns, first)
    if any(Column.PIECE in block or Column.GOING_IN not in block for block in blocks):
        return
    if len(blocks) == 1 and Column.COMING_OUT not in blocks[0]:
        return  # an ordinary logbook with a column of serial numbers
    above = sheet.rows[top - 1] if top else []
    for block in blocks:
        left = min(n for meaning, n in block.items() if meaning in told)
        headed = next((c for c in above[left : max(block.values()) + 1] if _names_a_place(c)), "")
        at = block.get(Column.POSITION, blocks[0].get(Column.POSITION, 0 if left else None))
        place: Cell = ""
        for number, row in zip(sheet.numbers[top + 1 :], sheet.rows[top + 1 :], strict=True):
            cells = {meaning: cell_at(row, n) for meaning, n in block.items()}
            written = headed or (cell_at(row, at) if at is not None else "")
            day, hours = cells.get(Column.DATE, ""), cells.get(Column.HOURS, "")
            is_timed = is_date(day) or number_in(hours) is not None
            if is_timed and cells[Column.GOING_IN] != "" and is_serial(cells[Column.GOING_IN]):
                place = written or place  # written once for several rows
                yield number, {**cells, Column.POSITION: place}
            else:
                place = written


def _names_a_place(cell: Cell) -> bool:
    return isinstance(cell, str) and says(cell, "position") and place_in(cell) is not None


def is_serial(cell: Cell) -> bool:
    text = values.text(cell)
    return (
        len(text) < 25
        and not says(text, "going_in")
        and (len(text) < 3 or bool(re.search(r"\d", text)))
    )


def _is_a_meter(heading: str) -> bool:
    """Whether hours so headed are a reading, as "R/H when fitted" or "at last O/H" are."""
    words = vocabulary.words(heading)
    is_then = "last" in words or (
        says(heading, "going_in") and bool({"at", "when", "on"} & set(words))
    )
    return {"since", "after", "from"}.isdisjoint(words) and (is_then or "engine" in words)


def _register(
    sheet: Sheet, top: int, columns: list[tuple[int, Column]]
) -> Iterator[tuple[int, Cells]]:
    """Each numbered part with its hours, its place, or both. Some must be out of the engine."""
    head = sheet.rows[top]
    own = [(n, m) for n, m in columns if m != Column.HOURS or not _is_a_meter(values.text(head[n]))]
    if Column.HOURS in dict(columns).values() and Column.HOURS not in dict(own).values():
        return  # with only the engine's hours at each fitting, it reads as a logbook does
    columns = own
    blocks = [block for block in _blocks(columns, Column.NUMBER) if Column.NUMBER in block]
    if any(
        block.get(Column.PIECE, len(sheet.rows[top])) < block[Column.NUMBER] for block in blocks
    ):
        return  # a list of several kinds of part
    rows = []
    for block in blocks:
        serial: Cell = ""
        for number, row in zip(sheet.numbers[top + 1 :], sheet.rows[top + 1 :], strict=True):
            cells = {meaning: cell_at(row, n) for meaning, n in block.items()}
            is_a_piece = cells.get(Column.PIECE, "") != ""
            serial = cells[Column.NUMBER] or (serial if is_a_piece else "")
            place = cells.pop(Column.POSITION, "") or cells.get(Column.PLACE, "")
            if serial != "" and is_serial(serial):
                rows.append((number, {**cells, Column.NUMBER: serial, Column.PLACE: place}))
    places = {cells[Column.NUMBER]: values.text(cells[Column.PLACE]) for _, cells in rows}.values()
    fitted = sum(place_in(place) is not None for place in places)
    spare = sum(says(place, "rack") or says(place, "workshop") for place in places)
    is_timed = any(Column.HOURS in block or Column.DATE in block for block in blocks)
    spans = sum(meaning == Column.HOURS for _, meaning in columns) > len(blocks) and len(
        rows
    ) > len(places)
    if fitted > 1 and spare and is_timed and not spans:
        yield from rows
