"""Which engine, part and positions a row is about, from its cells or from what stands above it."""

import re
from collections.abc import Callable
from functools import cache, cached_property, partial
from typing import NamedTuple

from core.common.formatting import folded
from core.logbook import question_keys as keys
from core.logbook.batch import Ask, ImportBatch, Options, Row
from core.logbook.language import vocabulary
from core.logbook.language.clauses import terms
from core.logbook.language.positions import positions_in, read_positions, split_position
from core.logbook.language.vocabulary import Words
from core.logbook.question_keys import Topic
from core.logbook.tables import heading_meanings
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Context, Table
from core.logbook.tables.title_blocks import read_name
from core.sheets import values
from core.sheets.cells import Cell
from core.ship.edits import name_key
from core.ship.records import Slot

NEW_PART = "(new part) "  # an answer that begins so adds the part named after it

_STORE = re.compile(r"(in |to )?(store|stores|stock|spare|spares|shelf|workshop|shop|ashore)")
_NUMBERING = re.compile(r"(?i)\s*(\b(cyl(inder)?|unit|no|nr)\b\.?\s*|#\s*)*\b\d+\b")
_SIDE = re.compile(r"([^\W\d]+)[\s./-]*(#?\d.*)")
_SIDE_IN_NAME = re.compile(r"(.+?)[\s(]+([PS])[-/]?(\d\d?)\)?")  # "Injector P3"
_BANKS = ("a", "b", "l", "r", "c")

Decide = Callable[[Ask], str]


class Cells(NamedTuple):
    engine: Cell
    part: Cell
    position: Cell
    told: str  # all the row's words
    context: Context
    in_store: bool = False  # a row about a numbered part may name no position


class _NeedsRow(Exception):
    """The Engine, Part and Cylinder cells do not settle the matter by themselves."""


def _cannot_ask(ask: Ask) -> str:
    raise _NeedsRow


def _options(names: list[str]) -> Options:
    return tuple((name, name) for name in dict.fromkeys(names))


class SlotResolver:
    """`whole_engine` is for a list with no positions in it, whose rows speak for all of them."""

    def __init__(self, batch: ImportBatch, table: Table, whole_engine: bool = False) -> None:
        self.batch, self.names, self.table = batch, batch.names, table
        self.whole_engine = whole_engine
        self._known: dict[tuple[object, ...], tuple[Slot, ...]] = {}
        self._file = read_name(batch.file, self.names)
        self._nearest = cache(self.names.nearest_parts)

    def slots(self, cells: Cells, row: Row) -> tuple[Slot, ...]:
        # Most rows say it all in their own columns, and then their remarks need not be read.
        return self.plain_slots(cells) or self._resolve(cells, partial(self.batch.decide, row=row))

    def plain_slots(self, cells: Cells) -> tuple[Slot, ...]:
        """The slots if the Engine, Part and Cylinder cells settle them, or else none."""
        context = cells.context
        key = (*cells[:3], context.engine, context.part, context.position, cells.in_store)
        if key not in self._known:
            try:
                self._known[key] = self._resolve(cells._replace(told=""), _cannot_ask)
            except _NeedsRow:
                self._known[key] = ()
        return self._known[key]

    def engine(self, cells: Cells, row: Row) -> str:
        return self._engine(self._engine_text(cells), partial(self.batch.decide, row=row))

    def names_engine(self, cells: Cells) -> bool:
        """Whether the row's engine is known without asking."""
        try:
            return bool(self._engine(self._engine_text(cells), _cannot_ask))
        except _NeedsRow:
            return False

    def _resolve(self, cells: Cells, decide: Decide) -> tuple[Slot, ...]:
        cells = self._with_side_apart(cells)
        if decide is _cannot_ask and not values.filled_text(cells.part):
            raise _NeedsRow
        if cells.in_store and _is_store(cells.position):
            engines = (
                self.names.engines[:1] if _is_store(cells.engine) else self._engines(cells, decide)
            )
            return tuple(Slot(engines[0], part, 0) for part in self._parts(cells, decide))
        return tuple(
            Slot(engine, part, position)
            for engine in self._engines(cells, decide)
            for part in self._parts(cells, decide)
            for position in self._positions(part, cells, decide)
        )

    def _engines(self, cells: Cells, decide: Decide) -> list[str]:
        written, engines = self._engine_text(cells), self.names.engines
        if decide is _cannot_ask and not written and len(engines) > 1:
            raise _NeedsRow
        is_every = vocabulary.is_listed(written, "engines", "every")
        if is_every and (len(engines) == 2 or "all" in written.lower()):
            self.batch.note(f"Rows for “{written}” were entered for every engine.")
            return engines
        return [self._engine(written, decide)]

    def _with_side_apart(self, cells: Cells) -> Cells:
        """The Engine cell may carry the position, and the Cylinder cell the engine: "P3"."""
        engine, position = values.filled_text(cells.engine), values.filled_text(cells.position)
        in_name = _SIDE_IN_NAME.fullmatch(values.text(cells.part))
        if in_name and not (engine or position) and self.names.engine(in_name[2]):
            return cells._replace(engine=in_name[2], part=in_name[1], position=in_name[3])
        before, after = split_position(position or engine)
        if not after and len(self.names.engines) > 1 and (match := _SIDE.fullmatch(position)):
            before, after = ("", "") if match[1].lower() in _BANKS else (match[1], match[2])
        if not after or not self.names.engine(before):
            return cells
        return cells._replace(engine=engine if position and engine else before, position=after)

    def _engine_text(self, cells: Cells) -> str:
        """The engine as the row writes it, wherever it does."""
        names, part = self.names, values.filled_text(cells.part)
        written = (
            values.filled_text(cells.engine)
            or names.engine_in(part, loosely=len(names.engines) > 1)[0]
        )
        if written:
            return written
        if other := names.other_machinery_in(part or cells.told):
            return other
        written = cells.context.engine or names.engine_in(cells.told)[0]
        return written or (names.side_in(cells.told) if len(names.engines) > 1 else "")

    def _engine(self, text: str, decide: Decide) -> str:
        names, options = self.names, _options(self.names.engines)
        has_column = self.table.has(Meaning.ENGINE) or bool(self.table.engine_meters)
        if text := text or ("" if has_column else self._file.engine):
            found = names.engine(text)
            if not found and not names.other_machinery_in(text):
                found = names.engine(names.engine_in(text, loosely=True)[0])
            message = f"“{text}” is not an engine of this ship. Which engine is meant?"
            return found or decide(Ask(name_key(Topic.ENGINE, text), message, options))
        if len(options) == 1:
            return names.engines[0]
        if has_column or self._some_rows_name_an_engine:
            return decide(
                Ask(keys.one_row(Topic.ENGINE), "The row names no engine. Which was it?", options)
            )
        message = "The sheet does not say which engine it is about. Which is it?"
        return decide(Ask(self._sheet_key(Topic.ENGINE_OF_SHEET), message, options))

    @cached_property
    def _first_texts(self) -> list[str]:
        columns = self.table.columns(Meaning.PART, *heading_meanings.WORDING)
        return [values.text(row[n]) for row in self.table.rows[:200] for n in columns]

    @cached_property
    def _some_rows_name_an_engine(self) -> bool:
        return any(self.names.engine_in(text)[0] for text in self._first_texts)

    @cached_property
    def _some_rows_name_a_part(self) -> bool:
        return any(self.names.parts_in(vocabulary.words(text)) for text in self._first_texts)

    def _parts(self, cells: Cells, decide: Decide) -> list[str]:
        if text := values.filled_text(cells.part):
            return self._parts_in_cell(text) or [self._unknown_part(text, decide)]
        told = self.names.engine_in(cells.told)[1]
        if not cells.context.part:
            return self.names.listed_parts(told) or [self._part_in_remarks(told, decide)]
        part = self.names.part(cells.context.part) or self._unknown_part(cells.context.part, decide)
        named = self.names.parts_in(told)
        if named and part not in named and self.names.begins_with_part(told):
            message = f"The row stands under {part}, but is about {named[0]}. Which was worked on?"
            return [decide(Ask(keys.one_row(Topic.PART), message, _options([part, *named])))]
        return [part]

    def _parts_in_cell(self, text: str) -> list[str]:
        rest = self.names.engine_in(text, loosely=len(self.names.engines) > 1)[1]
        if part := self.names.part(text, rest):
            return [part]
        mentions, other = self.names.mentions(rest)
        # A maker's name or a type in brackets leaves it the same part.
        aside = vocabulary.words(" ".join(re.findall(r"\((.*?)\)", text)))
        if not vocabulary.listed("wording", "terms", "small_piece").find(aside):
            other = tuple(word for word in other if word not in aside)
        if not all(mention.part for mention in mentions) or not _says_nothing_more(other):
            return []
        parts = self.names.parts_in(rest)
        # "Head and liner" is two parts; "cylinder head exhaust valve" is not.
        return parts if len(parts) == 1 or re.search(r"[,&+/]|\band\b", text) else []

    def _part_in_remarks(self, told: Words, decide: Decide) -> str:
        mentions, parts = self.names.mentions(told)[0], self.names.parts_in(told)
        unknown = [mention.words for mention in mentions if not mention.part]
        # A lone word such as "ring" or "seat" is usually a piece of the part that is named.
        if len(parts) == 1 and all(len(words) == 1 for words in unknown):
            return parts[0]
        if unknown and not parts:
            longest = max((" ".join(words) for words in unknown), key=len)
            return self._unknown_part(longest.capitalize(), decide)
        if not mentions and self._file.part in self.names.per_engine:
            return self._file.part
        options = _options([*parts, *self.names.per_engine])
        if parts:
            message = "The row names several parts. Which one was worked on?"
            return decide(Ask(keys.one_row(Topic.PART), message, options))
        key = (
            keys.one_row(Topic.PART)
            if self._some_rows_name_a_part
            else self._sheet_key(Topic.PART_OF_SHEET)
        )
        return decide(Ask(key, "The row names no part. Which is it about?", options))

    def _sheet_key(self, topic: Topic) -> str:
        return keys.key(topic, folded(self.batch.file), folded(self.table.sheet))

    def _unknown_part(self, text: str, decide: Decide) -> str:
        name = _NUMBERING.sub("", text).strip(" ,-") or text
        options = (
            *_options(self._nearest(name)),
            (NEW_PART + name, "Add it to the ship as a new part"),
        )
        message = f"“{name}” is not a part of this ship. Which part is meant?"
        return decide(Ask(name_key(Topic.PART, name), message, options))

    def _positions(self, part: str, cells: Cells, decide: Decide) -> tuple[int, ...]:
        most = self.names.per_engine[part]
        try:
            found = self._written_positions(part, cells)
            if not found and most > 1 and decide is _cannot_ask:
                raise _NeedsRow
            if found or most == 1 or self.whole_engine:
                return found or tuple(range(1, most + 1))
            key, message = (
                keys.one_row(Topic.POSITION),
                f"The row does not say which {part}. Enter its position.",
            )
        except values.Unreadable as fault:
            wrong = folded(values.text(cells.position))
            # A word such as "Fwd" will come again; a wrong number is a slip in one row.
            is_word = wrong.replace(" ", "").isalpha()
            key = (
                keys.key(Topic.POSITION, folded(part), wrong)
                if is_word
                else keys.one_row(Topic.POSITION)
            )
            message = f"{part}: the cylinder {fault}. Enter the right one."
        ask = Ask(key, message, (("all", f"All {most}"),), "position")
        try:
            return read_positions(decide(ask), most)
        except values.Unreadable:  # the answer does not fit this part, so the question stands
            return read_positions(decide(ask._replace(stale=True)), most)

    def _written_positions(self, part: str, cells: Cells) -> tuple[int, ...]:
        names, most, in_name = (
            self.names,
            self.names.per_engine[part],
            values.filled_text(cells.part),
        )
        own_name = names.own_words(part)
        found = read_positions(cells.position, most)
        if not found and folded(in_name) != folded(part):
            found = positions_in(names.without_engine_number(in_name), most, own_name, True)
        if not found and most > 1:
            above = read_positions(cells.context.position, most)
            told = positions_in(names.without_engine_number(cells.told), most, own_name, False)
            if above and told and above != told:
                raise values.Unreadable(f"is {above[0]} above the row, but {told[0]} in it")
            found = above or told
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


def _is_store(cell: Cell) -> bool:
    return values.is_blank(cell) or bool(_STORE.fullmatch(folded(values.text(cell))))


def _says_nothing_more(other: Words) -> bool:
    """Whether the words around a part's name leave it the same part, unlike "... gasket"."""
    for kind in ("replaced", "overhauled", "inspected", "repaired", "planned", "tended"):
        other = vocabulary.less(other, "wording", "terms", kind)
    other = vocabulary.less(other, "words", "filler")
    other = tuple(w for w in other if len(w) > 1 and not w.isdigit() and w != "hour")
    return not other or (len(other) < 3 and len(terms(" ".join(other))) == len(other))
