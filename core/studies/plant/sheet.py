"""The Plant sheet -> the ship's plant. Any fault refuses the whole sheet, with its place."""

import re
from dataclasses import replace
from functools import partial

from core.common import formatting
from core.common.errors import Place, Refusal
from core.common.progress import Progress
from core.logbook.reader import Claim, Reader, Stage
from core.logbook.readers.ship_workbook_sheets import heading_key, nearest
from core.logbook.result import Import
from core.logbook.tables.field_values import typed_value
from core.sheets import values
from core.sheets.cells import Cell, Sheet
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.plant import tree as plant_tree
from core.studies.plant.inputs import ROW, Inputs, Row
from core.studies.plant.tree import key

_SEARCHED = 30  # rows from the top, in which the headings must stand


def _key(cell: Cell) -> str:
    return heading_key(cell).replace(" ", "")


_SPECS = {_key(spec.heading): spec for spec in ROW}


def _recognise(file: str, sheets: list[Sheet]) -> Claim | None:
    found = [(sheet, n) for sheet in sheets if (n := _heading_row(sheet)) is not None]
    if len(found) > 1:
        names = formatting.listed(f"“{sheet.name}”" for sheet, _ in found)
        raise Refusal(f"The sheets {names} each hold a plant. Keep one of them.", Place(file))
    return Claim([found[0][0]], partial(_read, file, *found[0])) if found else None


READER = Reader(
    Stage.STUDY,
    _recognise,
    signs=lambda rows: any("item" in keys and keys & {"part", "partof"} for keys in rows),
)


def _read(file: str, sheet: Sheet, start: int, ship: Ship, progress: Progress) -> Import:
    """The file's plant takes the place of the ship's own."""
    place = Place(file, sheet.name)
    if len(sheet.rows) - start - 1 > plant_tree.MOST_ROWS:
        raise plant_tree.too_many_rows(place)
    columns, notes = _columns(sheet.rows[start], replace(place, row=sheet.numbers[start]))
    rows, places = _rows(sheet, start, columns, place)
    if not rows:
        note = f"Sheet “{sheet.name}” has the headings of a plant, but no items."
        return Import(ship, file, news=("the plant",), notes=(note,))
    tree = plant_tree.tree_of(rows, places.__getitem__)
    inputs = inputs_of(ship, Inputs)
    if inputs.rows and inputs.rows != rows:
        notes.append("The plant in this file takes the place of the one that the ship had.")
    notes += _lacking(tree, ship)
    ship = with_inputs(ship, replace(inputs, rows=rows))
    return Import(ship, file, news=("the plant",), notes=tuple(notes))


def _heading_row(sheet: Sheet) -> int | None:
    for n, row in enumerate(sheet.rows[:_SEARCHED]):
        if not any(isinstance(cell, str) and "of" in cell.lower() for cell in row):
            continue
        known = {_key(cell) for cell in row} & _SPECS.keys()
        is_named = formatting.folded(sheet.name) == "plant"
        has_logic = known & {"needed", "chanceoffailure", "failuresper1000hours", "scalehours"}
        if {"item", "partof"} <= known and (has_logic or is_named):
            return n
    return None


def _columns(headings: list[Cell], place: Place) -> tuple[dict[Field, int], list[str]]:
    """A misspelt Needed must not become "all of them" unseen."""
    columns: dict[Field, int] = {}
    unknown = []
    for n, cell in enumerate(headings):
        if spec := _SPECS.get(_key(cell)):
            if columns.setdefault(spec, n) != n:
                raise Refusal(f"The column “{spec.heading}” is there twice. Delete one.", place)
        elif heading := values.text(cell):
            unknown.append(heading)
    missing = [spec.heading for spec in ROW if spec not in columns]
    for heading in unknown:
        if meant := nearest(heading, missing, 0.75):
            raise Refusal(
                f"There is no column “{heading}”. Write “{meant}” if that is meant, or delete it.",
                place,
            )
    return columns, [f"Sheet “{place.sheet}”: the column “{h}” is not used." for h in unknown]


def _rows(
    sheet: Sheet, start: int, columns: dict[Field, int], place: Place
) -> tuple[tuple[Row, ...], list[Place]]:
    headings, lines = sheet.rows[start], sheet.rows[start + 1 :]
    numeric = [n for spec, n in columns.items() if spec.kind in fields.NUMERIC]
    mark = values.decimal_mark(line[n] for line in lines for n in numeric if n < len(line))
    in_percent = {spec for spec, n in columns.items() if "%" in str(headings[n])}
    rows: list[Row] = []
    places = []
    for number, line in zip(sheet.numbers[start + 1 :], lines, strict=True):
        cells = {spec: line[n] if n < len(line) else "" for spec, n in columns.items()}
        texts = filter(None, map(values.filled_text, cells.values()))
        is_units = not rows and all(re.fullmatch(r"\(.*\)|\[.*\]|h", text) for text in texts)
        if line == headings or is_units or not any(map(values.text, cells.values())):
            continue
        places.append(replace(place, row=number))
        try:
            rows.append(_row(cells, mark, in_percent))
        except Refusal as refusal:
            name = values.text(cells[ROW[0]])
            raise Refusal(f"“{name}”: " * bool(name) + refusal.message, places[-1]) from None
    names = {key(row.name) for row in rows}
    # A dash or "none" beside the top group means that it is part of nothing.
    return (
        tuple(
            (
                row
                if key(row.part_of) in names
                else row._replace(part_of=values.filled_text(row.part_of))
            )
            for row in rows
        ),
        places,
    )


def _row(cells: dict[Field, Cell], mark: str | None, in_percent: set[Field]) -> Row:
    given = {}
    for spec, cell in cells.items():
        value = typed_value(spec, cell, mark)
        if value and spec in in_percent and "%" not in str(cell):
            raise Refusal(
                f"{spec.heading} is {values.text(cell)} under a heading with “%”, which can be read"
                " in two ways. Take “%” out of the heading, and write one in a hundred as 1% or"
                " 0.01."
            )
        spec.check(value)
        if value is not None:
            given[spec.name] = value
    return Row(**given)


def _lacking(tree: plant_tree.Tree, ship: Ship) -> list[str]:
    """Only a note, since the engines that such items stand for may come in a later file."""
    known = plant_tree.ships_own(ship)
    bare = [
        f"“{row.name}”"
        for name, row in tree.items.items()
        if not (tree.members[name] or plant_tree.has_data(row) or formatting.folded(name) in known)
    ]
    return [
        f"The plant cannot be studied until there is data for {formatting.listed(bare)}."
    ] * bool(bare)
