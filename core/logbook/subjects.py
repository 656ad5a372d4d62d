"""Which engine, part and positions a row is about, from its cells or from what stands above it."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from core.logbook import vocabulary
from core.logbook.harvest import Ask, Harvest, Options, Row
from core.logbook.names import is_auxiliary
from core.logbook.positions import positions_in, read_positions
from core.logbook.table import Context
from core.logbook.titles import read_line
from core.logbook.vocabulary import Words
from core.logbook.wording import terms
from core.sheets import values
from core.sheets.cells import Cell
from core.ship.edits import name_key
from core.ship.records import Slot
from core.ship.words import folded

NEW_PART = "(new part) "  # an answer that begins so adds the part named after it
_STORE = re.compile(r"(in |to )?(store|stores|stock|spare|spares|shelf|workshop|shop|ashore)")

Decide = Callable[[Ask], str]


class Cells(NamedTuple):
    engine: Cell
    part: Cell
    position: Cell
    told: str  # the row's remarks
    context: Context
    in_store: bool = False  # a row about a numbered part may name no position


class _NeedsRemarks(Exception):
    pass


class Subjects:
    """`whole_engine` is for a list with no positions in it, whose rows speak for all of them."""

    def __init__(self, harvest: Harvest, sheet: str, whole_engine: bool = False) -> None:
        self.harvest, self.names, self.sheet = harvest, harvest.names, sheet
        self.whole_engine = whole_engine
        self.engine_column = False
        self._known: dict[tuple[object, ...], tuple[Slot, ...] | None] = {}
        self._file = read_line(
            harvest.file.rpartition(".")[0].replace("_", " "), self.names, Context(), True
        )
        self._nearest = cache(self.names.nearest_parts)

    def slots(self, cells: Cells, row: Row) -> tuple[Slot, ...]:
        # Most rows say it all in their own columns, and then their remarks need not be read.
        key = (*cells[:3], id(cells.context), cells.in_store)
        if key not in self._known:
            try:
                self._known[key] = self._resolve(cells._replace(told=""), _needs_remarks, False)
            except _NeedsRemarks:
                self._known[key] = None
        return self._known[key] or self._resolve(
            cells, lambda ask: self.harvest.decide(ask, row), True
        )

    def engine(self, cell: Cell, context: Context, row: Row) -> str:
        return self._engine(values.text(cell), context, lambda ask: self.harvest.decide(ask, row))

    def _resolve(self, cells: Cells, decide: Decide, with_remarks: bool) -> tuple[Slot, ...]:
        part_text = "" if values.is_blank(cells.part) else values.text(cells.part)
        position_cell = cells.position
        engine_text = "" if values.is_blank(cells.engine) else values.text(cells.engine)
        named, rest = self.names.engine_in(part_text, loosely=len(self.names.engines) > 1)
        if isinstance(position_cell, str) and (side := self._side(position_cell)):
            named, position_cell = side
        if not with_remarks and not (part_text or cells.context.part):
            raise _NeedsRemarks
        if (
            not (engine_text or named)
            and is_auxiliary(part_text)
            and not self.names.part(part_text)
        ):
            named = (
                ""
                if self.names.mentions(rest)[0] and not self.names.mentions(rest)[1]
                else part_text
            )
        told_engine, told = self.names.engine_in(cells.told)
        stored = cells.in_store and (
            values.is_blank(position_cell)
            or bool(_STORE.fullmatch(folded(values.text(position_cell))))
        )
        if stored and (not engine_text or _STORE.fullmatch(folded(engine_text))):
            engine = self.names.engines[0]
        else:
            written = engine_text or named or cells.context.engine or told_engine
            if not written and not part_text and is_auxiliary(cells.told):
                written = "An auxiliary named in the remarks"
            engine = self._engine(written, cells.context, decide)
        parts = self._parts(part_text, rest, told, cells, decide)
        if stored:
            return tuple(Slot(engine, part, 0) for part in parts)
        return tuple(
            Slot(engine, part, position)
            for part in parts
            for position in self._positions(
                part, position_cell, part_text, cells, decide, with_remarks
            )
        )

    def _side(self, cell: str) -> tuple[str, str] | None:
        """A position that carries its engine: "P3", "Stbd 3"."""
        match = re.fullmatch(r"([^\W\d]+)[\s./-]*(#?\d.*)", cell.strip())
        if (
            match
            and len(self.names.engines) > 1
            and match[1].lower() not in ("a", "b", "l", "r", "c")
        ):
            return (match[1], match[2]) if self.names.engine(match[1]) else None
        return None

    def _engine(self, text: str, context: Context, decide: Decide) -> str:
        options: Options = tuple((name, name) for name in self.names.engines)
        text = text or context.engine or ("" if self.engine_column else self._file.engine)
        if not text:
            if len(options) == 1:
                return options[0][0]
            if self.engine_column:
                return decide(Ask("engine@", "The row names no engine. Which was it?", options))
            message = "The sheet does not say which engine it is about. Which is it?"
            return decide(
                Ask(f"engine of:{folded(self.harvest.file)}/{folded(self.sheet)}", message, options)
            )
        found = self.names.engine(text)
        if not found and not is_auxiliary(text):
            found = self.names.engine(self.names.engine_in(text, loosely=True)[0])
        message = f"“{text}” is not an engine of this ship. Which engine is meant?"
        return found or decide(Ask(name_key("engine", text), message, options))

    def _parts(
        self, text: str, rest: Words, told: Words, cells: Cells, decide: Decide
    ) -> list[str]:
        if text:
            if part := self.names.part(text, rest):
                return [part]
            mentions, other = self.names.mentions(rest)
            parts = [mention.part for mention in mentions if mention.part]
            if parts and len(parts) == len(mentions) and self._says_nothing_more(other):
                if len(set(parts)) == 1 or re.search(r"[,&+/]|\band\b", text):
                    return list(dict.fromkeys(parts))
            return [self._unknown_part(text, decide)]
        if part := self.names.part(cells.context.part) if cells.context.part else None:
            return [part]
        if cells.context.part:
            return [self._unknown_part(cells.context.part, decide)]
        mentions = self.names.mentions(told)[0]
        parts = list(dict.fromkeys(mention.part for mention in mentions if mention.part))
        others = [m for m in mentions if not m.part and len(m.words) > 1]
        if len(parts) == 1 and not others:
            return parts
        if others and not parts:
            return [self._unknown_part(" ".join(others[0].words).capitalize(), decide)]
        if not mentions and self._file.part in self.names.per_engine:
            return [self._file.part]
        options = tuple(
            (name, name) for name in (*parts, *(p for p in self.names.per_engine if p not in parts))
        )
        if parts:
            return [
                decide(
                    Ask("part@", "The row names several parts. Which one was worked on?", options)
                )
            ]
        return [
            decide(
                Ask(
                    f"part of:{folded(self.sheet)}",
                    "The row names no part. Which is it about?",
                    options,
                )
            )
        ]

    def _says_nothing_more(self, other: Words) -> bool:
        """Whether the words around a part's name leave it the same part, unlike "... gasket"."""
        other = vocabulary.without(other, vocabulary.listed("words", "filler").find(other))
        other = tuple(word for word in other if not word.isdigit() and len(word) > 1)
        for kind in ("replaced", "overhauled", "inspected", "repaired", "planned", "tended"):
            other = vocabulary.without(
                other, vocabulary.listed("wording", "terms", kind).find(other)
            )
        return not other or (len(other) < 3 and len(terms(" ".join(other))) == len(other))

    def _unknown_part(self, text: str, decide: Decide) -> str:
        name = (
            re.sub(r"(?i)\s*(\b(cyl(inder)?|unit|no|nr)\b\.?\s*|#\s*)*\b\d+\b", "", text).strip(
                " ,-"
            )
            or text
        )
        options = (
            *((part, part) for part in self._nearest(name)),
            (NEW_PART + name, "Add it to the ship as a new part"),
        )
        message = f"“{name}” is not a part of this ship. Which part is meant?"
        return decide(Ask(name_key("part", name), message, options))

    def _positions(
        self,
        part: str,
        cell: Cell,
        part_text: str,
        cells: Cells,
        decide: Decide,
        with_remarks: bool,
    ) -> tuple[int, ...]:
        most = self.names.per_engine[part]
        every = (("all", f"All {most}"),)
        try:
            found = read_positions(cell, most)
            if not found and folded(part_text) != folded(part):
                found = positions_in(self._without_engine(part_text), most, any_number=True)
            if not found and most > 1 and not with_remarks:
                raise _NeedsRemarks
            if not found and cells.context.position and most > 1:
                found = read_positions(cells.context.position, most)
            if not found and most > 1:
                found = positions_in(self._without_engine(cells.told), most, any_number=False)
            if found and re.search(r"(?i)\b[br]-?\d|\d[br]\b", f"{values.text(cell)} {part_text}"):
                self.harvest.note(f"{part}: bank B or R is numbered on from {most // 2 + 1}.")
            if found or most == 1 or self.whole_engine:
                return found or tuple(range(1, most + 1))
            ask = Ask(
                "position@",
                f"The row does not say which {part}. Enter its position.",
                every,
                "position",
            )
        except values.Unreadable as fault:
            wrong = values.text(cell)
            # A word such as "Fwd" will come again; a wrong number is a slip in one row.
            key = (
                f"position:{folded(part)}/{folded(wrong)}"
                if wrong.replace(" ", "").isalpha()
                else "position@"
            )
            ask = Ask(key, f"{part}: the cylinder {fault}. Enter the right one.", every, "position")
        try:
            return read_positions(decide(ask), most)
        except values.Unreadable:  # the answer does not fit this part, so the question stands
            return read_positions(decide(ask._replace(stale=True)), most)

    def _without_engine(self, text: str) -> str:
        """The text without "No. 2 M/E", whose number is not a cylinder's."""
        if not self.names.engine_in(text)[0].isdigit():
            return text
        engine = r"(?:m[/.]?e\b\.?|(?:main )?eng(?:ine)?\b\.?|me(?=\d))"
        number = r"(?:(?:no|nr)\.?\s*|#\s*)?\d\b"
        return re.sub(
            rf"(?i)(?<!cyl )(?<!cyl\. ){number}\s*{engine}|\b{engine}[\s-]*{number}",
            " ",
            text,
            count=1,
        )


def _needs_remarks(ask: Ask) -> str:
    raise _NeedsRemarks
