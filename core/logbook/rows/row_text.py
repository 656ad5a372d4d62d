"""Gathers what each row of a logbook says, from however many columns say it."""

import re
from collections.abc import Iterable

from core.logbook.language import vocabulary
from core.logbook.language.action_and_cause import flag
from core.logbook.language.clauses import kinds_in
from core.logbook.language.senses import WORK
from core.logbook.tables.codes import codes_among
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.cells import Cell

# What a tick, and a cross or a "no", stands for in a column with this meaning.
_TICKS = {Meaning.STATUS: ("failure", "not failed"), Meaning.PLANNED: ("planned", "unplanned")}

_BULLET = re.compile(r"^\s*(?:\d\d?[.)]|[-*•])\s+")
_RUNS_ON = re.compile(
    r"(?i)(?:[,;:.&]|\b(?:to|be|not|no|of|and|with|for|will|the|was|yet|except))$"
)
_OF_JOBS = ("done", "not_done", "dropped")


class RowWords:
    """Each list has one text for each row."""

    def __init__(self, table: Table) -> None:
        self._table = table
        ticks = table.columns(Meaning.TICK)
        work = [n for n in ticks if kinds_in(table.headings[n]) & {*WORK, "inspected", "tended"}]
        causes = [
            *table.columns(Meaning.REASON, Meaning.STATUS, Meaning.PLANNED),
            *sorted(set(ticks) - set(work)),
        ]
        self.actions = self._texts([*table.columns(Meaning.ACTION), *work])
        self.reasons = self._texts(causes)
        self.codes = self._codes(table.columns(Meaning.REASON))
        told = table.columns(Meaning.ACTION, Meaning.MODE, Meaning.REMARKS)
        self._action_first = not told or table.meanings[told[0]] == Meaning.ACTION
        self.modes = self._texts(table.columns(Meaning.MODE))
        self.remarks = self._texts([*table.columns(Meaning.MODE), *table.columns(Meaning.REMARKS)])

    def all_of(self, n: int) -> str:
        return _joined((self.actions[n], self.reasons[n], self.remarks[n]))

    def in_order(self, n: int) -> list[tuple[str, bool]]:
        """The action and the remarks as the sheet has them, each with whether it is the action."""
        texts = [(self.actions[n], True), (self.remarks[n], False)]
        return [each for each in (texts if self._action_first else texts[::-1]) if each[0]]

    def distinct(self) -> set[tuple[str, str, str]]:
        return set(zip(self.actions, self.reasons, self.remarks, strict=True))

    def _codes(self, columns: list[int]) -> dict[int, tuple[str, str]]:
        """By row, the heading and the code that it gives in place of a reason."""
        found = {}
        for column in columns:
            cells = [row[column] for row in self._table.rows]
            texts = {cell: values.text(cell) for cell in set(cells)}
            listed = codes_among(texts.values())
            codes = {cell: text for cell, text in texts.items() if text in listed}
            heading = self._table.headings[column]
            found.update(
                {n: (heading, codes[c]) for n, c in enumerate(cells if codes else ()) if c in codes}
            )
        return found

    def _texts(self, columns: list[int]) -> list[str]:
        spelt = [self._column(n) for n in columns]
        if len(spelt) == 1:
            return spelt[0]
        return (
            list(map(_joined, zip(*spelt, strict=True))) if spelt else [""] * len(self._table.rows)
        )

    def _column(self, column: int) -> list[str]:
        cells = [row[column] for row in self._table.rows]
        spelt = {cell: _with_lines_apart(cell) for cell in set(cells)}
        if self._table.meanings[column] in (Meaning.TICK, Meaning.REASON, *_TICKS):
            spelt = self._decoded(column, spelt)
        elif self._table.meanings[column] == Meaning.MODE:
            spelt = {cell: _condition(text) for cell, text in spelt.items()}
        return [spelt[cell] for cell in cells]

    def _decoded(self, column: int, spelt: dict[Cell, str]) -> dict[Cell, str]:
        """Ticks and one-letter codes as the words that they stand for."""
        table = self._table
        meaning = table.meanings[column]
        yes, no = _TICKS.get(meaning, (table.headings[column], ""))
        only_ticks = all(flag(text, "yes") for text in spelt.values() if text)
        # A blank means "no" in a column of ticks, unless another column may have the tick.
        is_alone = len(table.columns(Meaning.REASON, *_TICKS)) == 1
        blank = no if only_ticks and is_alone and any(spelt.values()) else ""
        codes = codes_among(spelt.values()) if meaning == Meaning.REASON else set()

        def decode(text: str) -> str:
            if meaning != Meaning.REASON and (flag(text, "yes") or flag(text, "no")):
                return yes if flag(text, "yes") else no
            is_of_job = meaning == Meaning.STATUS and any(flag(text, kind) for kind in _OF_JOBS)
            if is_of_job or text in codes:
                return ""
            if meaning == Meaning.STATUS and flag(text, "running"):
                return "left in service"
            if meaning == Meaning.STATUS and flag(text, "suspended"):
                return "not failed"
            return "unplanned" if flag(text, "unplanned") else text

        return {cell: decode(text) if text else blank for cell, text in spelt.items()}


def _with_lines_apart(cell: Cell) -> str:
    """Each line of a cell tells of its own job, unless it breaks off in the middle of one."""
    if not isinstance(cell, str) or "\n" not in cell:
        return values.filled_text(cell)
    lines = filter(None, (values.text(_BULLET.sub("", line)) for line in cell.splitlines()))
    return " ".join(line if _RUNS_ON.search(line) else f"{line};" for line in lines).rstrip(";")


def _condition(text: str) -> str:
    """A part whose condition was good had not failed."""
    return f"{text}, not failed" if kinds_in(text) == {"good"} else text


def _joined(texts: Iterable[str]) -> str:
    return "; ".join(filter(None, texts))


def lists_defects(table: Table) -> bool:
    """Whether every row is of a fault, by the sheet's name, its title or a column's heading."""
    named = [
        table.sheet,
        table.title.text,
        *(
            table.headings[n]
            for n in table.columns(Meaning.MODE)[:1]
            if all(row[n] != "" for row in table.rows)
        ),
    ]
    return any(
        vocabulary.listed("headings", "titles", "defects").find(vocabulary.words(text))
        for text in named
    )
