"""Claims the sheets of numbered parts, and finds the machine and the part that each is about.

They ask no questions and make no part but the one in their title: the machine's own sheet tells
what is due, and these only add to it.
"""

import datetime
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count

from core.common.errors import Place, Refusal
from core.common.progress import Progress
from core.logbook.language import vocabulary
from core.logbook.language.equipment_names import Names
from core.logbook.language.machine_names import MachineNames
from core.logbook.language.other_machinery import is_engine, machinery_in
from core.logbook.language.part_names import PartNames, usual_name
from core.logbook.reader import Claim, Reader, Stage
from core.logbook.readers.numbered.exchanges import with_exchanges
from core.logbook.readers.numbered.other_layouts import grid_on, register_across, stints_on
from core.logbook.readers.numbered.register import with_register
from core.logbook.readers.numbered.tables import (
    Column,
    Numbered,
    numbered_on,
    place_in,
    shows_signs,
)
from core.logbook.readers.schedule.cells import date_in
from core.logbook.result import Import
from core.sheets.cells import Sheet
from core.ship import edits
from core.ship.records import RENEWED, Machine, Part, Ship, part_name


def _recognise(
    find: Callable[[Sheet], Numbered | None], file: str, sheets: list[Sheet]
) -> Claim | None:
    found = [(sheet, table) for sheet in sheets if (table := find(sheet))]
    if not found:
        return None
    tables = sorted((table for _, table in found), key=lambda table: table.is_register)
    days = (date_in(cells.get(Column.DATE, "")) for table in tables for _, cells in table.rows)
    rank = max(filter(None, days), default=datetime.date.max).toordinal()  # oldest copy first
    return Claim([sheet for sheet, _ in found], partial(_read, file, tables), lambda ship: rank)


def _plainly_on(sheet: Sheet) -> Numbered | None:
    return numbered_on(sheet) or grid_on(sheet) or register_across(sheet)


READER = Reader(Stage.LOGBOOK, partial(_recognise, _plainly_on), signs=shows_signs)
# In a file of their own, these are read as any logbook is.
BESIDE_A_SCHEDULE = Reader(Stage.LOGBOOK, partial(_recognise, stints_on), only_beside=True)


def _read(file: str, tables: list[Numbered], ship: Ship, progress: Progress) -> Import:
    result, names = Import(ship, file), Names(ship)
    for table in tables:
        machine = _machine(ship, names, table.titles)
        part = machine and _part(result.ship, machine, table)
        if machine and part:
            if part not in result.ship.parts:
                result = replace(result, ship=edits.put_part(result.ship, None, part))
            read = with_register if table.is_register else with_exchanges
            taken = read(result.ship, file, table, machine, part)
            if _is_old_copy(ship, file):  # what it says of today is out of date
                taken = Import(
                    result.ship if table.is_register else taken.ship, file, added=taken.added
                )
            result = replace(result.then(taken), news=("numbered parts",))
        else:
            lacking = f"part of {machine.name}" if machine else "machine with an hour meter"
            refusal = Refusal(
                f"It lists numbered parts, but its title names no {lacking} that the ship has."
                " Write the machine and the part above its headings.",
                Place(file, table.sheet),
            )
            note = f"Sheet “{table.sheet}” was passed over. {refusal.message}"
            result = replace(result, refusal=refusal, notes=(*result.notes, note))
    return result


def _is_old_copy(ship: Ship, file: str) -> bool:
    return all(task.file != file for task in ship.tasks) and any(d.file == file for d in ship.done)


def _machine(ship: Ship, names: Names, titles: list[str]) -> Machine | None:
    """The one that is named, or else the only main engine, unless it is a generator's sheet."""
    known = MachineNames(
        m.name for m in ship.machines if m not in ship.engines and is_engine(m.name)
    )
    for text in titles:
        name = known.find_in(text)[0] or names.engine(names.engine_in(text, True)[0])
        if name:
            return ship.machine(name) if ship.machine(name).has_meter else None
    is_anothers = any((named := machinery_in(text)) and is_engine(named.name) for text in titles)
    engines = [engine for engine in ship.engines if engine.has_meter]
    return engines[0] if len(engines) == 1 and not is_anothers else None


def _part(ship: Ship, machine: Machine, table: Numbered) -> Part | None:
    """The machine's own. One that came from files may gain a kind of part that we know."""
    own = PartNames(ship.parts_of(machine))
    said = [own.mentions(vocabulary.words(text))[0] for text in table.titles]
    for mentions in said:
        if len(found := {mention.part for mention in mentions if mention.part}) == 1:
            return ship.part(found.pop())
    new = next((mentions[0].words for mentions in said if len(mentions) == 1), None)
    places = (cells.get(Column.PLACE, cells.get(Column.POSITION, "")) for _, cells in table.rows)
    positions = {place[0] for place in map(place_in, places) if place}
    most = next(n for n in count(0) if n + 1 not in positions)
    if not new or not most or not machine.from_files:
        return None
    name = part_name(" ".join(usual_name(new) or new).capitalize(), machine.machine_type)
    return Part(name, most, on_failure=RENEWED, machine_type=machine.machine_type)
