"""One file may hold the schedules of a whole fleet. Only this ship's rows are read."""

from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from core.logbook.batch import LEAVE_OUT, SKIP
from core.logbook.language import vocabulary
from core.logbook.language.machine_names import is_machine_like
from core.logbook.question_keys import Topic, key
from core.logbook.readers.schedule.blocks import Block
from core.logbook.readers.schedule.cells import is_words, text_of
from core.logbook.readers.schedule.heading_rows import distinct
from core.logbook.tables.agreement import SHIP_PREFIX
from core.logbook.which_ship import ship_key
from core.sheets.cells import Cell
from core.ship.records import Question, Settings, Ship


class Chosen(NamedTuple):
    blocks: list[Block]
    vessel: str = ""
    note: str = ""
    question: Question | None = None


def vessels_of(blocks: list[Block]) -> dict[str, str]:
    """The ships whose rows these are, as written, by their keys."""
    written = dict.fromkeys(name for block in blocks for name in _of_rows(block, blocks))
    return {ship_key(name): name for name in written if name}


def _of_rows(block: Block, blocks: list[Block]) -> list[str]:
    """Each row's ship. A title alone proves little, as sheets are copied from a sister's."""
    for column, heading in enumerate(block.headings):
        if vocabulary.is_listed(heading, "headings", "meanings", "vessel"):
            names = [""]
            for row in block.rows:
                is_named = is_words(row[column]) and len(set(row)) > 3
                names.append(text_of(row[column]) if is_named else names[-1])
            return names[1:]
    titled = block.title.vessel
    if any(sections := [_ship_line(row) for row in block.rows]):
        return list(accumulate(sections, lambda above, own: own or above, initial=titled))[1:]
    is_its_sheet = titled and ship_key(block.sheet.name) == ship_key(titled)
    shares_sheet = titled and any(
        other.sheet is block.sheet and other.title.vessel not in ("", titled) for other in blocks
    )
    return [titled if is_its_sheet or shares_sheet else ""] * len(block.rows)


def _ship_line(row: list[Cell]) -> str:
    """The name in a section line such as "M/V Pioneer"."""
    cells = distinct(row) if len(set(row)) < 3 else []
    text = text_of(cells[0]) if len(cells) == 1 else ""
    is_ship = SHIP_PREFIX.match(text) and len(text.split()) < 5 and not is_machine_like(text)
    return text if is_ship else ""


def of_this_ship(file: str, blocks: list[Block], named: dict[str, str], ship: Ship) -> Chosen:
    """A ship that has no name yet is the first of them, as in a folder of copies."""
    name, topic = ship.settings.name, key(Topic.VESSEL, *sorted(named)[:3])
    answer = dict(ship.answers).get(topic)
    if answer == SKIP:
        return Chosen([])
    is_new = name == Settings().name and not ship.machines
    ours = next((k for k in (ship_key(name), answer) if k in named), None)
    ours = ours or (next(iter(named)) if is_new else None)
    if ours is None:
        message = f"The rows name their ship, and none is “{name}”. Which is this ship?"
        place = blocks[0].sheet.name, next(iter(blocks[0].numbers), None)
        options = (*named.items(), LEAVE_OUT)
        return Chosen([], question=Question(topic, message, file, *place, options))
    own = []
    for block in blocks:
        names = _of_rows(block, blocks)
        kept = [n for n, each in enumerate(names) if not each or ship_key(each) == ours]
        if kept := [n for n in kept if not _ship_line(block.rows[n])]:
            rows, numbers = [block.rows[n] for n in kept], [block.numbers[n] for n in kept]
            own.append(replace(block, rows=rows, numbers=numbers))
    note = f"It holds the schedules of {len(named)} ships. Only that of {named[ours]} was read."
    return Chosen(own, named[ours], note)
