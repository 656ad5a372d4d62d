"""Which positions of its part a row is about."""

import re

from core.common.formatting import folded
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch
from core.logbook.growth import MOST_POSITIONS
from core.logbook.language import vocabulary
from core.logbook.language.part_names import is_on_each_cylinder
from core.logbook.language.positions import NoSuchPosition, positions_in, read_positions
from core.logbook.question_keys import Topic
from core.logbook.rows.which_machine import Cells, Decide, NeedsRow, cannot_ask
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.cells import Cell

NEW_POSITION = "(new position)"

_LEANS_ON_THE_COUNT = re.compile(r"(?i)\b(all|every|each|both|except|[br]-?\d+|\d+[br])\b")


def _number_beside(told: str, own_name: frozenset[str]) -> str:
    """The 2 of "No. 2 turbocharger", which a cylinder's or a bearing's number is not."""
    row = ("", *vocabulary.words(told), "")
    for n in range(1, len(row) - 2):
        is_beside = row[n - 1] in own_name or row[n + 2] in own_name
        if row[n] == "no" and row[n + 1].isdigit() and is_beside:
            return row[n + 1]
    return ""


class PositionResolver:
    """`whole_engine` is for a list with no positions in it, whose rows speak for all of them."""

    def __init__(self, batch: ImportBatch, table: Table, whole_engine: bool) -> None:
        self.batch, self.names, self.growth = batch, batch.names, batch.growth
        self.table, self.whole_engine = table, whole_engine

    def positions(
        self, machine: str, part: str, cells: Cells, decide: Decide, job: int = 0
    ) -> tuple[int, ...]:
        """`job` tells the questions of a row with several jobs apart."""
        label, is_open = self.names.ship.label(part), self.growth.is_open(machine)
        key, beyond = keys.one_row(Topic.POSITION, *([job] if job else [])), 0
        try:
            found = (
                self._growing(machine, part, cells, decide)
                if is_open
                else self._written(machine, part, cells)
            )
            most = self.names.per_engine[part]
            if not found and is_open:
                self.growth.assume()
            if not found and (most > 1 or is_open) and decide is cannot_ask:
                raise NeedsRow
            if found or most == 1 or self.whole_engine:
                return found or tuple(range(1, most + 1))
            message = f"The row does not say which {label}. Enter its position."
        except values.Unreadable as fault:
            wrong = folded(values.text(cells.position))
            # A word such as "Fwd" will come again; a wrong number is a slip in one row.
            if wrong.replace(" ", "").isalpha():
                key = keys.key(Topic.POSITION, folded(part), wrong)
            beyond = fault.needs if isinstance(fault, NoSuchPosition) else 0
            message = f"{label}: the position {fault}. Enter the right one."
        most = self.names.per_engine[part]
        options = (
            [("all", f"All {most}" if most > 1 else "The only one")]
            if most > 1 or not is_open
            else []
        )
        if 0 < beyond <= 4 * MOST_POSITIONS:
            options.append((NEW_POSITION, f"Add this position: the machine has {beyond} of them"))
        ask = Ask(key, message, tuple(options), "position")
        answer = decide(ask)
        if answer == NEW_POSITION and beyond:
            self.growth.add_positions(part, beyond)
            return self.positions(machine, part, cells, decide, job)
        try:
            if is_open:
                return self._growing(machine, part, cells._replace(position=answer), decide)
            return read_positions(answer, self.names.per_engine[part])
        except values.Unreadable:  # the answer does not fit this part, so the question stands
            return read_positions(decide(ask._replace(stale=True)), self.names.per_engine[part])

    def _growing(self, machine: str, part: str, cells: Cells, decide: Decide) -> tuple[int, ...]:
        """The positions written, with any that the part lacks added to it."""
        while True:
            try:
                found = self._written(machine, part, cells, may_be_several=True)
                break
            except NoSuchPosition as fault:
                if not self.names.per_engine[part] < fault.needs <= MOST_POSITIONS:
                    raise
                self.growth.add_positions(part, fault.needs)
        if _LEANS_ON_THE_COUNT.search(f"{cells.position} {cells.part} {cells.told}"):
            self.growth.assume()
            label = self.names.ship.label(part)
            is_all = "all" in values.text(cells.position).lower()
            if is_all and self.names.per_engine[part] == 1 and is_on_each_cylinder(label):
                raise values.Unreadable("is “all”, and no row tells how many there are")
        return found

    def _written(
        self, machine: str, part: str, cells: Cells, may_be_several: bool = False
    ) -> tuple[int, ...]:
        names, in_name = self.names, values.filled_text(cells.part)
        most, label = names.per_engine[part], names.ship.label(part)
        own_name = names.parts_of(machine).own_words(part)
        found = read_positions(cells.position, most)
        if not found and folded(in_name) not in (folded(part), folded(label)):
            found = positions_in(names.without_engine_number(in_name), most, own_name, True)
        # Under "Cyl 3" a turbocharger is not the third; under "Turbocharger 2" it is the second.
        is_numbered = is_on_each_cylinder(label) or (cells.context.part and not in_name)
        if not found and (most > 1 or (may_be_several and is_numbered)):
            above = read_positions(cells.context.position, most)
            told = positions_in(names.without_engine_number(cells.told), most, own_name, False)
            if above and told and above != told:
                raise values.Unreadable(f"is {above[0]} above the row, but {told[0]} in it")
            found = above or told
        elif not found and cells.told and not is_on_each_cylinder(label):
            found = read_positions(_number_beside(cells.told, own_name), most)
        if found:
            self._note_reading_of(cells.position, in_name, part)
        return found

    def _note_reading_of(self, cell: Cell, in_name: str, part: str) -> None:
        if re.search(r"(?i)\b[br]-?\d|\d[br]\b", f"{values.text(cell)} {in_name}"):
            first = self.names.per_engine[part] // 2 + 1
            self.batch.note(f"{part}: bank B or R is numbered on from {first}.")
        if not isinstance(cell, str | int | float):
            self.batch.note(
                f"Sheet “{self.table.sheet}”: cylinders that Excel had turned into a date were"
                " read as a range, so 4 January is 1 to 4."
            )
