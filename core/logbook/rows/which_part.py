"""Which machine, part and positions a row is about, from its cells or what stands above it."""

import re
from functools import cached_property, partial

from core.common.formatting import folded
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, PassedOver, Row
from core.logbook.language import vocabulary
from core.logbook.language.clauses import kinds_in, terms
from core.logbook.language.part_names import WHOLE, PartNames
from core.logbook.language.senses import Sense
from core.logbook.language.vocabulary import Words
from core.logbook.question_keys import Topic
from core.logbook.rows.fitting_names import is_a_fitting, names_a_fitting
from core.logbook.rows.which_machine import (
    Cells,
    Decide,
    MachineResolver,
    NeedsRow,
    as_options,
    cannot_ask,
    first_texts,
    sheet_key,
)
from core.logbook.rows.which_position import PositionResolver
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.cells import Cell
from core.ship.edits import name_key
from core.ship.records import Slot, part_name

NEW_PART = "(new part) "  # an answer that begins so adds the part named after it

_FITTINGS = (
    "as they are about a gasket, pipe or other fitting, which leaves its part's age alone. To"
    " follow one, add it as a part on the Ship tab"
)
_DESCRIBES = re.compile(
    r"(?i)\b[a-z]+[ -](cooled|operated|loaded|actuated|driven|plated|coated|type)\b"
)
_MAY_BE_OUT = re.compile(r"(?i)\((s/b|st-?by|old|removed|landed|ashore|(in )?workshop)\)")
_STORE = re.compile(
    r"(in |to |on )?(store|stores|stock|spares?( \d+)?|shelf|rack|workshop|shop|ashore|reserve"
    r"|(test )?(bench|stand|rig))"
)
_NUMBERING = re.compile(
    r"(?i)(?:(?:\b(?:cyl(?:inder)?s?|units?|nos?|nr)|#)[\s.-]*)+\d+\b(?:\s*(?:[-,&+]|and)\s*\d+\b)*"
    r"(?:\s*unit\b)?|(?<![\w.-])\d\d?(?![\w-])"
)
_OF_A_JOB = (
    Sense.REPLACED,
    Sense.OVERHAULED,
    Sense.INSPECTED,
    Sense.REPAIRED,
    Sense.PLANNED,
    Sense.TENDED,
)


class SlotResolver:
    """`whole_engine` is for a list with no positions in it, whose rows speak for all of them."""

    def __init__(self, batch: ImportBatch, table: Table, whole_engine: bool = False) -> None:
        self.batch, self.names, self.table = batch, batch.names, table
        self.machines = MachineResolver(batch, table)
        self.positions = PositionResolver(batch, table, whole_engine)
        self._known: dict[tuple[object, ...], tuple[Slot, ...]] = {}

    def slots(self, cells: Cells, row: Row, job: int = 0) -> tuple[Slot, ...]:
        # Most rows say it all in their own columns, and then their remarks need not be read.
        return self.plain_slots(cells) or self.resolve(
            cells, partial(self.batch.decide, row=row), job
        )

    def plain_slots(self, cells: Cells) -> tuple[Slot, ...]:
        """The slots if the Engine, Part and Cylinder cells settle them, or else none."""
        context = cells.context
        key = (*cells[:3], context.engine, context.part, context.position, cells.in_store)
        if key not in self._known:
            try:
                self._known[key] = self.resolve(cells._replace(told=""), cannot_ask)
            except (NeedsRow, PassedOver):
                self._known[key] = ()
        return self._known[key]

    def engine(self, cells: Cells, row: Row) -> str:
        decide = partial(self.batch.decide, row=row)
        return self.machines.machines(self.machines.sorted_out(cells), decide)[0]

    def names_engine(self, cells: Cells) -> bool:
        """Whether the row's machine is known without asking."""

        def refuse(ask: Ask) -> str:
            raise NeedsRow

        try:
            return len(self.machines.machines(self.machines.sorted_out(cells), refuse)) == 1
        except (NeedsRow, PassedOver):
            return False

    def resolve(self, cells: Cells, decide: Decide, job: int = 0) -> tuple[Slot, ...]:
        cells = self.machines.sorted_out(cells)
        if decide is cannot_ask and not values.filled_text(cells.part):
            raise NeedsRow
        if cells.in_store and is_store(cells.position):
            is_nowhere = is_store(cells.engine) and self.names.engines
            machine = (self.names.engines if is_nowhere else self.machines.machines(cells, decide))[
                0
            ]
            return tuple(Slot(machine, part, 0) for part in self.parts(machine, cells, decide))
        if _is_spare(cells):
            raise PassedOver("as spares are in no machine")
        return tuple(
            Slot(machine, part, position)
            for machine in self.machines.machines(cells, decide)
            for part in self.parts(machine, cells, decide)
            for position in self.positions.positions(machine, part, cells, decide, job)
        )

    @cached_property
    def _some_rows_name_a_part(self) -> bool:
        return any(self.names.mentions(vocabulary.words(t))[0] for t in first_texts(self.table))

    def parts(self, machine: str, cells: Cells, decide: Decide) -> list[str]:
        own = self.names.parts_of(machine)
        if text := values.filled_text(cells.part):
            return self._in_cell(text, machine, decide)
        told = self.names.engine_in(cells.told)[1]
        if not cells.context.part:
            return [self._in_remarks(told, machine, decide)]
        part = own.part(cells.context.part) or self._unknown(cells.context.part, machine, decide)
        own = self.names.parts_of(machine)
        named = own.parts_in(told)
        if named and part not in named and own.begins_with_part(told):
            above, told_of = own.labels[part], own.labels[named[0]]
            message = f"The row stands under {above}, but is about {told_of}. Which was worked on?"
            return [decide(Ask(keys.one_row(Topic.PART), message, as_options([part, *named])))]
        return [part]

    def _in_cell(self, text: str, machine: str, decide: Decide) -> list[str]:
        own = self.names.parts_of(machine)
        rest = self.names.engine_in(text, loosely=self.names.several)[1]
        is_closed = not self.batch.growth.is_open(machine)
        part = own.part(text, rest)
        # "Liner O-ring" may be a part of the ship's in its own right.
        is_own = part and is_a_fitting(own.labels[part])
        if is_closed and not is_own and names_a_fitting(text, rest, own):
            return [self._unknown(text, machine, decide, is_fitting=True)]
        if part:
            return [part]
        bare = _DESCRIBES.sub(" ", text)
        if bare != text and is_closed and (part := own.part(bare, self.names.engine_in(bare)[1])):
            return [part]
        mentions, other = own.mentions(rest)
        # A maker's name or a type in brackets leaves it the same part.
        aside = vocabulary.words(" ".join(re.findall(r"\((.*?)\)", text)))
        if not vocabulary.listed("wording", "terms", Sense.SMALL_PIECE).find(aside):
            other = tuple(word for word in other if word not in aside)
        # "Head and liner" is two parts; "cylinder head exhaust valve" is not.
        is_list = len(mentions) > 1 and re.search(r"[,&+/]|\band\b", text)
        if mentions and _says_nothing_more(other) and not _MAY_BE_OUT.search(text):
            if all(each.part for each in mentions) and (is_list or len(own.parts_in(rest)) == 1):
                return own.parts_in(rest)
            if (
                self.batch.growth.is_open(machine)
                and (is_list or other)
                and (is_list or len(mentions) == 1)
            ):
                return [m.part or self._unknown(spelt(m.words), machine, decide) for m in mentions]
        return [own.abbreviated(rest) or self._unknown(text, machine, decide)]

    def _in_remarks(self, told: Words, machine: str, decide: Decide) -> str:
        own, of_file = self.names.parts_of(machine), self.machines.file.part
        mentions, parts = own.mentions(told)[0], own.parts_in(told)
        if len(mentions) == 1:
            return mentions[0].part or self._unknown(spelt(mentions[0].words), machine, decide)
        if not mentions and of_file and (own.part(of_file) or self.batch.growth.is_open(machine)):
            return own.part(of_file) or self._unknown(of_file, machine, decide)
        options = _labelled(own, [*parts, *own.labels])
        key = keys.one_row(Topic.PART)
        if mentions:
            return decide(
                Ask(key, "The row names several parts. Which one was worked on?", options)
            )
        if machine not in self.names.engines and not own.of_engine:
            if Sense.OVERHAULED in kinds_in(" ".join(told)):
                return own.part(WHOLE) or self._unknown(WHOLE, machine, decide)
            raise PassedOver("as the work names no part of its machine")
        if not self._some_rows_name_a_part:
            key = sheet_key(Topic.PART_OF_SHEET, self.batch, self.table)
        return decide(Ask(key, "The row names no part. Which is it about?", options))

    def _unknown(self, text: str, machine: str, decide: Decide, is_fitting: bool = False) -> str:
        """`is_fitting` is for a gasket or the like on one of the machine's own parts."""
        growth, own = self.batch.growth, self.names.parts_of(machine)
        label = _label(text)
        if not is_fitting and (known := own.part(label)):
            return known
        name = part_name(label, growth.ship.machine(machine).machine_type)
        key = name_key(Topic.PART, name)
        is_taken = folded(name) in map(folded, self.names.per_engine)
        is_a_name = any(map(str.isalpha, label)) and not is_taken
        if growth.is_open(machine) and key not in self.batch.answers and is_a_name:
            return growth.add_part(label, machine)
        if is_fitting and key not in self.batch.answers:
            raise PassedOver(_FITTINGS)
        options = _labelled(own, own.nearest(label))
        if not is_taken:
            options = (*options, (NEW_PART + label, "Add it to the ship as a new part"))
        whose = "this ship" if machine in self.names.engines else machine
        answer = decide(
            Ask(key, f"“{label}” is not a part of {whose}. Which part is meant?", options)
        )
        if answer.startswith(NEW_PART):
            answer = self.batch.answers[key] = growth.add_part(label, machine)
            growth.asked_for.add(answer)
        return answer


def spelt(words: Words) -> str:
    return " ".join(words).capitalize()


def _label(text: str) -> str:
    """A part's own name, out of a cell such as "M/E No. 3 fuel valve"."""
    bare = re.sub(r"(?i)^\s*((port|stbd|starboard)\s+)?(m/?e|main engine)\b[\s:-]*", "", text)
    label = " ".join(_NUMBERING.sub(" ", bare).split()).strip(" ,-") or text
    return label[0].upper() + label[1:]


def _labelled(own: PartNames, parts: list[str]) -> tuple[tuple[str, str], ...]:
    return tuple((part, own.labels[part]) for part in dict.fromkeys(parts))


def is_store(cell: Cell) -> bool:
    return values.is_blank(cell) or bool(_STORE.fullmatch(folded(values.text(cell))))


def names_a_spare(cell: Cell) -> bool:
    row = vocabulary.words(values.text(cell))
    return bool(vocabulary.listed("sentences", "spare").find(row))


def _is_spare(cells: Cells) -> bool:
    if not values.is_blank(cells.position):
        return is_store(cells.position)
    is_placed = re.search(
        r"(?i)\b(cyl|unit)\w*\W*(no\W*)?\d|\b(fitted|installed)", f"{cells.part} {cells.told}"
    )
    return names_a_spare(cells.part) and not is_placed


def _says_nothing_more(other: Words) -> bool:
    """Whether the words around a part's name leave it the same part, unlike "... gasket"."""
    for kind in _OF_A_JOB:
        other = vocabulary.less(other, "wording", "terms", kind)
    other = vocabulary.less(other, "words", "filler")
    other = tuple(w for w in other if len(w) > 1 and not w.isdigit() and w != "hour")
    return not other or (len(other) < 3 and len(terms(" ".join(other))) == len(other))
