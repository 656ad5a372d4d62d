"""Which machine a row is about, from its cells or from what stands above it."""

import re
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from core.common.formatting import folded
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, Options, PassedOver
from core.logbook.growth import MAIN_ENGINE
from core.logbook.language import machine_names, vocabulary
from core.logbook.language.equipment_names import names_main_engine
from core.logbook.language.machine_names import machine_key
from core.logbook.language.part_names import is_on_each_cylinder
from core.logbook.language.positions import split_position
from core.logbook.question_keys import Topic
from core.logbook.tables import heading_meanings
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Context, Table
from core.logbook.tables.title_blocks import read_name
from core.sheets import values
from core.sheets.cells import Cell
from core.ship.edits import name_key

NEW_MACHINE = "(new machine)"

_SIDE = re.compile(r"([^\W\d]+)[\s./-]*(#?\d.*)")
_SIDE_IN_NAME = re.compile(r"(.+?)[\s(]+([PS])[-/]?(\d\d?)\)?")  # "Injector P3"
_ONLY_A_NUMBER = re.compile(r"(?i)(?:no|nr)?[\s.#]*(\d\d?)")
_BANKS = ("a", "b", "l", "r", "c")
_SPELT_OUT = {"p": "Port", "s": "Starboard"}

Decide = Callable[[Ask], str]


class Cells(NamedTuple):
    engine: Cell
    part: Cell
    position: Cell
    told: str  # all the row's words
    context: Context
    in_store: bool = False  # a row about a numbered part may name no position


class NeedsRow(Exception):
    """The Engine, Part and Cylinder cells do not settle the matter by themselves."""


def cannot_ask(ask: Ask) -> str:
    raise NeedsRow


def as_options(names: list[str]) -> Options:
    return tuple((name, name) for name in dict.fromkeys(names))


def sheet_key(topic: Topic, batch: ImportBatch, table: Table) -> str:
    return keys.key(topic, folded(batch.file), folded(table.sheet))


def first_texts(table: Table) -> list[str]:
    columns = table.columns(Meaning.PART, *heading_meanings.WORDING)
    return [values.text(row[n]) for row in table.rows[:200] for n in columns]


class MachineResolver:
    def __init__(self, batch: ImportBatch, table: Table) -> None:
        self.batch, self.names, self.table = batch, batch.names, table
        self.file = read_name(batch.file, self.names)
        self._has_column = table.has(Meaning.ENGINE) or bool(table.engine_meters)

    def sorted_out(self, cells: Cells) -> Cells:
        """The cells with the machine's name in the first, wherever among the three it stood."""
        return self._with_machinery_apart(self._with_side_apart(cells))

    def _with_side_apart(self, cells: Cells) -> Cells:
        """The Engine cell may carry the position, and the Cylinder cell the engine: "P3"."""
        names = self.names
        engine, position = values.filled_text(cells.engine), values.filled_text(cells.position)
        in_name = _SIDE_IN_NAME.fullmatch(values.text(cells.part))
        if in_name and not (engine or position) and names.machine_named(in_name[2]):
            return cells._replace(engine=in_name[2], part=in_name[1], position=in_name[3])
        before, after = split_position(position or engine)
        if not after and names.several and (match := _SIDE.fullmatch(position)):
            before, after = ("", "") if match[1].lower() in _BANKS else (match[1], match[2])
        is_new = names.is_open and names_main_engine(before)
        if not after or not (
            is_new or names.machine_named(before) or names.other_machinery_in(before)
        ):
            return cells
        return cells._replace(engine=engine if position and engine else before, position=after)

    def _with_machinery_apart(self, cells: Cells) -> Cells:
        """An Equipment column holds machines, parts, or both at once: "D/G 2 turbocharger"."""
        names = self.names
        engine, part = values.filled_text(cells.engine), values.filled_text(cells.part)
        text = part if not engine else "" if part else engine
        if not text or (engine and names.engine(text)):
            return cells
        is_ours = (own := names.part(text)) and not names.ship.part(own).machine_type
        if not is_ours and (named := names.machinery_in(text)):
            rest = f"{named.before} {named.after}".strip(" ,:-–/")
            is_of_name = not vocabulary.words(rest) or (engine and not self._names_a_part(rest))
            return (
                cells._replace(engine=text, part="")
                if is_of_name
                else cells._replace(engine=named.name, part=rest)
            )
        if part:
            return cells._replace(engine=part, part="") if self._is_an_engine(part) else cells
        is_machine = names.is_open and machine_names.is_machine_like(text) and not is_ours
        is_part = self._names_a_part(text) and (not is_machine or self._is_of_an_engine(text))
        return cells._replace(engine="", part=text) if is_part else cells

    def _is_an_engine(self, text: str) -> bool:
        return (
            names_main_engine(text)
            and not self._names_a_part(text)
            and bool(self.names.machine_named(text))
        )

    def _names_a_part(self, text: str) -> bool:
        return bool(self.names.mentions(vocabulary.words(text))[0])

    @staticmethod
    def _is_of_an_engine(text: str) -> bool:
        return is_on_each_cylinder(text) or names_main_engine(text)

    def machines(self, cells: Cells, decide: Decide) -> list[str]:
        """`cells` have been sorted out."""
        if not (cells.engine or cells.part) and self.names.leaves_machine_open(cells.told):
            message = "The row may be about two machines. Give each a row of its own in the file."
            decide(Ask(keys.one_row(Topic.ENGINE), message))
        written, engines = self._written(cells), self.names.engines
        if decide is cannot_ask and not written and self.names.several:
            raise NeedsRow
        is_every = vocabulary.is_listed(written, "engines", "every")
        if is_every and self.names.finds_engines:
            self.batch.growth.assume()
        if is_every and engines and (len(engines) == 2 or "all" in written.lower()):
            self.batch.note(f"Rows for “{written}” were entered for every engine.")
            return engines
        return [self._machine(written, decide, may_add=not is_every)]

    def _written(self, cells: Cells) -> str:
        """The machine as the row writes it, wherever it does."""
        names, part, above = self.names, values.filled_text(cells.part), cells.context.engine
        if written := values.filled_text(cells.engine):
            number = _ONLY_A_NUMBER.fullmatch(written)
            is_under = number and names.other_machinery_in(above)
            return f"{machine_names.type_of(above)} {number[1]}" if number and is_under else written
        if written := names.engine_in(part, loosely=names.several)[0]:
            return written
        if other := "" if part else names.other_machinery_in(cells.told):
            if not names.is_open and names.is_other_machinery(other) and not names.engine(other):
                self.batch.not_followed[other] = None
                raise PassedOver("as they are about machines that the ship does not have")
            return other
        if names.other_machinery_in(above) and not names_main_engine(f"{part}; {cells.told}"):
            return above
        above = "" if names.other_machinery_in(above) else above
        written = above or names.engine_in(cells.told)[0]
        return written or (names.side_in(cells.told) if names.several else "")

    def _machine(self, text: str, decide: Decide, may_add: bool) -> str:
        names = self.names
        if text := text or ("" if self._has_column else self.file.engine):
            found = names.engine(text)
            if not found and not names.other_machinery_in(text):
                found = names.engine(names.engine_in(text, loosely=True)[0])
            if found and names.finds_engines and not machine_key(text).number:
                self.batch.growth.assume()
            return found or self._unknown(text, decide, may_add)
        if names.finds_engines:
            self.batch.growth.assume()
        if not names.engines and names.is_open and not self._has_column:
            return self.batch.growth.add_machine(MAIN_ENGINE)
        has_others = self._has_column and len(names.machines) > 1
        if len(names.engines) == 1 and not (has_others and self._column_names_others):
            return names.engines[0]
        options = as_options([*names.engines, *names.machines])
        if self._has_column or self._some_rows_name_an_engine:
            return decide(
                Ask(keys.one_row(Topic.ENGINE), "The row names no engine. Which was it?", options)
            )
        message = "The sheet does not say which engine it is about. Which is it?"
        return decide(
            Ask(sheet_key(Topic.ENGINE_OF_SHEET, self.batch, self.table), message, options)
        )

    def _unknown(self, text: str, decide: Decide, may_add: bool) -> str:
        names, growth = self.names, self.batch.growth
        key, name = name_key(Topic.ENGINE, text), _as_name(text)
        if known := names.engine(name):
            return known
        # Under the heading "Engine", a name such as "Wärtsilä 2" is that of a main engine.
        heading = self.table.heading(Meaning.ENGINE) if self.table.has(Meaning.ENGINE) else ""
        is_other = names.other_machinery_in(name) or machine_names.is_machine_like(name)
        drives = (
            "engine" in vocabulary.words(heading)
            and not is_other
            and not machine_names.is_main_engine(name)
        )
        may_add = may_add and growth.has_room_for(name, drives)
        if may_add and key not in self.batch.answers and self._is_plainly_new(name, drives):
            return growth.add_machine(name, drives)
        options = as_options(names.machines)
        if may_add:
            options = (*options, (NEW_MACHINE, "Add it to the ship as a new machine"))
        answer = decide(
            Ask(key, f"“{text}” is not a machine of this ship. Which is meant?", options)
        )
        if answer == NEW_MACHINE:
            answer = self.batch.answers[key] = growth.add_machine(name, drives)
            growth.asked_for.add(answer)
        return answer

    def _is_plainly_new(self, name: str, drives: bool) -> bool:
        """Not so "Generator" beside Generator 1, nor a second engine on a ship that had hers."""
        names, key = self.names, machine_key(name)
        sisters = [machine_key(m) for m in names.machines if machine_key(m).words == key.words]
        if not names.is_open or (sisters and not key.number):
            return False
        if not key.number:
            self.batch.growth.assume()
        if drives or machine_names.is_main_engine(name):
            is_next = all(e.from_files and machine_key(e.name).number for e in names.ship.engines)
            return names.finds_engines or (is_next and bool(key.number))
        return True

    @cached_property
    def _column_names_others(self) -> bool:
        cells = set(self.table.cells(Meaning.ENGINE))
        return any(self.names.other_machinery_in(values.text(cell)) for cell in cells)

    @cached_property
    def _some_rows_name_an_engine(self) -> bool:
        return any(self.names.engine_in(text)[0] for text in first_texts(self.table))


def _as_name(text: str) -> str:
    """A bare number or letter makes a poor name."""
    if number := _ONLY_A_NUMBER.fullmatch(text):
        return f"Engine {number[1]}"
    name = _SPELT_OUT.get(text.lower(), " ".join(text.split()))
    return name[0].upper() + name[1:]
