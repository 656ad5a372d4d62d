"""A maintenance system's path or code for a place, such as "STAR-ME-CYL03", as a plain name."""

import re
from dataclasses import replace

from core.logbook.language.equipment_names import Names, names_main_engine
from core.logbook.tables.table import Context, Table
from core.sheets.cells import Cell

_STEP = re.compile(r"\s*(?:-?>+|\\|»)\s*|\s+/\s+")
_CODE = re.compile(r"[A-Z0-9]+(?:[-_.][A-Z0-9]+){2,}")


def spell_out_paths(table: Table, names: Names) -> None:
    """What stands before the machine is the ship or a department, and leaves the cell."""
    for column in range(len(table.headings)):
        sample = table.sample(column, 20)
        if 2 * sum(_as_name(cell, names) != cell for cell in sample) > len(sample):
            _take_ships(table, column)
            spelt = {cell: _as_name(cell, names) for cell in {row[column] for row in table.rows}}
            for n, row in enumerate(table.rows):
                table.change(n, {column: spelt[row[column]]})


def _take_ships(table: Table, column: int) -> None:
    """Paths that come to the main engine from different beginnings are of different ships."""
    paths = {cell: _steps(cell) for cell in {row[column] for row in table.rows}}
    firsts = {
        steps[0]
        for steps in paths.values()
        if any(map(names_main_engine, steps[1:])) and not names_main_engine(steps[0])
    }
    under: dict[tuple[int, str], Context] = {}
    for n, row in enumerate(table.rows if len(firsts) > 1 else ()):
        first, context = paths[row[column]][0], table.contexts[n]
        if first in firsts:
            table.contexts[n] = under.setdefault(
                (id(context), first), replace(context, vessel=first)
            )


def _steps(cell: Cell) -> list[str]:
    text = str(cell)
    return re.split(r"[-_.]", text) if _CODE.fullmatch(text) else _STEP.split(text)


def _as_name(cell: Cell, names: Names) -> Cell:
    if not isinstance(cell, str):
        return cell
    is_code, steps = _CODE.fullmatch(cell), _steps(cell)
    for n, step in enumerate(steps if len(steps) > 2 else ()):
        is_named = len(step) > 1 and not step.isdigit() and len(step.split()) < 6
        if is_named and (names_main_engine(step) or names.other_machinery_in(step)):
            name = " ".join(steps[n:])
            return re.sub(r"(?<=[A-Z ])0+(?=\d)", " ", name).replace("  ", " ") if is_code else name
    return cell
