"""Recognises the sheets of a ship workbook, by their headings or their names."""

import difflib
from collections.abc import Collection
from typing import NamedTuple

from core.common import formatting
from core.common.errors import Place, Refusal
from core.common.formatting import folded
from core.logbook.tables.strict_table import strict_heading_key
from core.sheets import values
from core.sheets.cells import Cell, Sheet
from core.ship import fields
from core.ship.fields import Field

_SETTING = (Field("setting", "Setting", fields.TEXT, ""), Field("value", "Value", fields.TEXT, ""))

# Each sheet's columns, and the ones that mark it out whatever the sheet is called.
SHEETS: dict[str, tuple[tuple[Field, ...], tuple[str, ...]]] = {
    "Ship": (_SETTING, ("setting", "value")),
    "Engines": (fields.MACHINE, ("name", "hours_now")),
    "Parts": (fields.PART, ("name", "per_engine")),
    "Jobs": (fields.JOB, ("name", "cost")),
    "Ages": (fields.AGE, ("engine", "part", "position", "hours")),
}
_OF_A_LOGBOOK = frozenset({"date", "action", "cylinder", "reason", "status"})


class Block(NamedTuple):
    """A sheet of the set-up: its rows by field name, each with its row number."""

    sheet: Sheet
    rows: list[tuple[int, dict[str, Cell]]]
    headings: list[str]
    unknown: list[str]  # headings that mean nothing here


def heading_key(cell: Cell) -> str:
    """A heading without its unit: "Speed (kn)" is "speed"."""
    return folded(values.text(cell).partition("(")[0])


def shows_signs(rows: list[set[str]]) -> bool:
    for kind, (specs, marks) in SHEETS.items():
        needed = {strict_heading_key(spec.heading) for spec in specs if spec.name in marks}
        if kind.lower() in rows[0] or any(needed <= keys for keys in rows):
            return True
    return False


def find_blocks(sheets: list[Sheet], file: str) -> dict[str, Block]:
    """The sheets of a set-up by kind; none if this is no ship workbook."""
    blocks: dict[str, Block] = {}
    for sheet in sheets:
        for kind in SHEETS:
            if kind not in blocks and (block := _block(sheet, kind)):
                blocks[kind] = block
                break
    # By itself, a table of hours is read like any other, and a list of costs is no set-up.
    has_jobs_sheet = "Jobs" in blocks and blocks["Jobs"].sheet.name == "Jobs"
    if set(blocks) <= {"Ages", "Jobs"} and not has_jobs_sheet:
        return {}
    for kind, block in blocks.items():
        _check_headings(kind, block, file)
    for sheet in sheets if len(blocks) > 1 else ():
        _check_is_found(sheet, blocks, file)
    return blocks


def _block(sheet: Sheet, kind: str) -> Block | None:
    specs, marks = SHEETS[kind]
    by_heading = {folded(spec.heading): spec.name for spec in specs}
    for n, row in enumerate(sheet.rows[:30]):
        keys = [heading_key(cell) for cell in row]
        columns = {by_heading[key]: keys.index(key) for key in keys if key in by_heading}
        headings = [values.text(cell) for cell, key in zip(row, keys, strict=True) if key]
        unknown = [heading for heading in headings if heading_key(heading) not in by_heading]
        is_marked = set(marks) <= set(columns) and len(unknown) <= len(columns) / 3
        is_named = folded(sheet.name) == kind.lower() and marks[0] in columns and len(columns) > 1
        if is_marked or (is_named and _OF_A_LOGBOOK.isdisjoint(keys)):
            lines = (
                (number, {name: line[c] if c < len(line) else "" for name, c in columns.items()})
                for number, line in zip(sheet.numbers[n + 1 :], sheet.rows[n + 1 :], strict=True)
            )
            rows = [(number, cells) for number, cells in lines if _is_record(cells, marks[0])]
            return Block(sheet, rows, headings, unknown)
    return None


def _is_record(cells: dict[str, Cell], first: str) -> bool:
    """False for an empty row, a row of units or a row of totals."""
    texts = [text for cell in cells.values() if (text := values.text(cell))]
    is_units = all(text[0] in "([" or text in ("-", "h", "hours") for text in texts)
    return not is_units and folded(values.text(cells[first])) not in ("total", "totals", "sum")


def _check_headings(kind: str, block: Block, file: str) -> None:
    """A misspelt or doubled column of costs must not fall back on the default unseen."""
    place, keys = Place(file, block.sheet.name), [heading_key(h) for h in block.headings]
    specs = SHEETS[kind][0]
    for spec in specs:
        if keys.count(folded(spec.heading)) > 1:
            raise Refusal(f"The column “{spec.heading}” is there twice. Delete one.", place)
    missing = [spec.heading for spec in specs if folded(spec.heading) not in keys]
    for heading in block.unknown:
        if meant := nearest(heading, missing, 0.85):
            raise Refusal(
                f"There is no column “{heading}”. Write “{meant}” if that is meant, or delete it.",
                place,
            )


def _check_is_found(sheet: Sheet, blocks: dict[str, Block], file: str) -> None:
    kind = folded(sheet.name).capitalize()
    if kind in SHEETS and kind not in blocks and sheet.rows:
        specs, marks = SHEETS[kind]
        needed = formatting.listed(f"“{spec.heading}”" for spec in specs if spec.name in marks)
        raise Refusal(
            f"The sheet lacks its row of headings. It needs the columns {needed}.",
            Place(file, sheet.name),
        )


def nearest(text: str, headings: Collection[str], likeness: float) -> str | None:
    """The heading of which `text` looks like a misspelling."""
    spelt = {folded(heading): heading for heading in headings}
    close = difflib.get_close_matches(folded(text), spelt, 1, likeness)
    return spelt[close[0]] if close else None
