"""The Plant sheet -> the ship's plant. Any fault refuses the whole sheet, with its place."""

from dataclasses import replace
from functools import partial

from core.common import formatting
from core.common.errors import Place, Refusal
from core.common.progress import Progress
from core.logbook.reader import Claim, Reader, Stage
from core.logbook.result import Import
from core.logbook.tables.field_table import FieldTable, field_tables
from core.logbook.tables.field_values import typed_value
from core.sheets import values
from core.sheets.cells import Cell, Sheet
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.plant.inputs import ROW, Inputs, Row
from core.studies.plant.tree import (
    MOST_ROWS,
    Tree,
    has_data,
    key,
    ships_own,
    too_many_rows,
    tree_of,
)

_LOGIC = {"needed", "chance", "rate", "scale"}


def _recognise(file: str, sheets: list[Sheet]) -> Claim | None:
    found = [table for sheet in sheets if (table := _table(file, sheet))]
    if len(found) > 1:
        names = formatting.listed(f"“{table.sheet.name}”" for table in found)
        raise Refusal(f"The sheets {names} each hold a plant. Keep one of them.", Place(file))
    return Claim([found[0].sheet], partial(_read, found[0])) if found else None


READER = Reader(
    Stage.STUDY,
    _recognise,
    signs=lambda rows: any("item" in keys and keys & {"part", "partof"} for keys in rows),
    sure=lambda sheet: True,  # nothing else has its headings, so it may stand beside a schedule
)


def _read(table: FieldTable, ship: Ship, progress: Progress) -> Import:
    """The file's plant takes the place of the ship's own."""
    file, sheet, notes = table.file, table.sheet, table.notes()
    if len(table.rows) > MOST_ROWS:
        raise too_many_rows(Place(file, sheet.name))
    table.check_headings(likeness=0.75)  # a misspelt Needed must not become "all of them"
    rows, places = _rows(table)
    if not rows:
        note = f"Sheet “{sheet.name}” has the headings of a plant, but no items."
        return Import(ship, file, news=("the plant",), notes=(note,))
    tree = tree_of(rows, places.__getitem__)
    inputs = inputs_of(ship, Inputs)
    if inputs.rows and inputs.rows != rows:
        notes.append("The plant in this file takes the place of the one that the ship had.")
    notes += _lacking(tree, ship)
    ship = with_inputs(ship, replace(inputs, rows=rows))
    return Import(ship, file, news=("the plant",), notes=tuple(notes))


def _table(file: str, sheet: Sheet) -> FieldTable | None:
    is_named = formatting.folded(sheet.name) == "plant"

    def enough(found: set[str]) -> bool:
        return {"name", "part_of"} <= found and (is_named or not _LOGIC.isdisjoint(found))

    return next(field_tables(file, sheet, ROW, enough), None)


def _rows(table: FieldTable) -> tuple[tuple[Row, ...], list[Place]]:
    specs = [spec for spec in ROW if table.has(spec.name)]
    numeric = (spec for spec in specs if spec.kind in fields.NUMERIC)
    mark = values.decimal_mark(cell for spec in numeric for cell in table.cells(spec.name))
    in_percent = {spec for spec in specs if "%" in table.heading(spec.name)}
    rows: list[Row] = []
    places = []
    for place, cells in table.records():
        places.append(place)
        try:
            rows.append(_row({spec: cells[spec.name] for spec in specs}, mark, in_percent))
        except Refusal as refusal:
            name = values.text(cells["name"])
            raise Refusal(
                f"“{name}”: {refusal.message}" if name else refusal.message, place
            ) from None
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


def _lacking(tree: Tree, ship: Ship) -> list[str]:
    """Only a note, since the engines that such items stand for may come in a later file."""
    known = ships_own(ship)
    bare = [
        f"“{row.name}”"
        for name, row in tree.items.items()
        if not (tree.members[name] or has_data(row) or formatting.folded(name) in known)
    ]
    return (
        [f"The plant cannot be studied until there is data for {formatting.listed(bare)}."]
        if bare
        else []
    )
