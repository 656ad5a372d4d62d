"""A set of headings, the blocks that have it, and what each column means."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from core.common.formatting import folded
from core.logbook.language import vocabulary
from core.logbook.language.intervals import Interval
from core.logbook.language.other_machinery import machinery_in
from core.logbook.readers.schedule.blocks import Block
from core.logbook.readers.schedule.cells import is_date, is_words, number_in, text_of
from core.logbook.readers.schedule.headings import TIMING, Meaning, cues
from core.sheets.cells import Cell

_LAST = {
    "last",
    "previous",
    "latest",
    "letzte",
    "zuletzt",
    "ultimo",
    "ultima",
    "dernier",
    "sist",
    "siste",
    "laatste",
}
_OF_ORDERS = {
    "wo",
    "order",
    "failure",
    "actual",
    "unexpected",
    "breakdown",
    "unplanned",
    "scheduled",
    "target",
    "planned",
    "complete",
}


@dataclass(eq=False)
class Column:
    number: int
    heading: str
    owner: str
    cells: list[Cell]  # a sample, row for row with the other columns'
    meaning: Meaning | None = None
    chosen: bool = False  # by the chief
    unit: float | None = None  # of a bare number, where the heading names one
    ticks: Interval | None = None  # the interval that a tick in this column stands for
    mark: str | None = "."
    days_first: bool | None = None

    def __post_init__(self) -> None:
        self.filled = [cell for cell in self.cells if text_of(cell)]
        self._counts = Counter(self.filled)
        self.cues = cues(self.heading)
        self.dates, self.words = self.share(is_date), self.share(is_words)
        self.numbers = 1 - self.dates - self.words if self.filled else 0

    def share(self, test: Callable[[Cell], object]) -> float:
        passed = sum(count for cell, count in self._counts.items() if test(cell))
        return passed / max(len(self.filled), 1)

    @cached_property
    def numbered_machine(self) -> str:
        """ "A/E", where the heading is "A/E No." and the cells are 1, 2 and 3."""
        match = re.fullmatch(r"(?i)(.+?)\W*(?:\b(?:no|nr)\.?|#)", self.heading)
        is_numbered = self.filled and all(len(text_of(cell)) == 1 for cell in self.filled)
        return match[1] if match and is_numbered and machinery_in(match[1]) else ""

    def figures(self) -> list[float | None]:
        return [number_in(cell, self.mark) for cell in self.cells]


@dataclass
class Layout:
    key: str  # names these headings, so that a correction can be remembered
    blocks: list[Block]
    columns: list[Column]
    meters: list[float | None]  # the title's, for each row of the sample
    unsure: list[Column] = field(default_factory=list)  # hours that could be since or at

    def having(self, *meanings: Meaning) -> list[Column]:
        return [column for column in self.columns if column.meaning in meanings]

    def column_key(self, column: Column) -> str:
        """The columns of a grid are alike, and are corrected together."""
        place = f"{folded(column.heading)}*" if column.owner else column.number
        return f"schedule column:{self.key}/{place}"

    def is_corrected(self, answers: Mapping[str, str]) -> bool:
        return any(self.column_key(column) in answers for column in self.columns)

    @property
    def is_history(self) -> bool:
        """A logbook may quote intervals too, but it gives reasons, or the same job many times."""
        said = {word for column in self.columns for word in vocabulary.words(column.heading)}
        if {"opening", "closing"} <= said:
            return True  # a month's return, whose "period" is no interval
        timed = {word for c in self.having(*TIMING) for word in vocabulary.words(c.heading)}
        if any("since" in column.cues for column in self.having(*TIMING)) or timed & _LAST:
            return False
        if said & {"reason", "cause"} or ("completion" in said and "next" not in timed):
            return True
        # A list of work orders says when each was due and when it was done, but not how often.
        if said & _OF_ORDERS and not self.having(Meaning.INTERVAL) and "next" not in timed:
            return True
        named = self.having(Meaning.MACHINE, Meaning.PART, Meaning.POSITION, Meaning.TASK)
        jobs = list(zip(*(column.cells for column in named), strict=True))
        if len(self.blocks) > 1 or len(set(jobs)) > 0.75 * len(jobs):
            return False
        # Rows repeat in a schedule too, under sections or with their names written once.
        is_spelt_out = all(all(map(text_of, job)) for job in jobs) and not self._has_sections
        return len(set(jobs)) < 0.5 * len(jobs) or is_spelt_out

    @property
    def _has_sections(self) -> bool:
        return any(len(set(row)) < 3 for row in self.blocks[0].rows)

    @property
    def is_schedule(self) -> bool:
        """It says what is worked on, how often or when next, and where that work stands."""
        named = self.having(Meaning.PART, Meaning.TASK, Meaning.MACHINE)
        timed = any(column.filled for column in self.having(*TIMING))
        has_interval = any(column.filled for column in self.having(Meaning.INTERVAL))
        is_dated = any("next" in c.cues and c.dates > 0.5 for c in self.having(Meaning.DUE))
        tells_when = has_interval or (is_dated and bool(self.having(Meaning.DONE)))
        title = " ".join([self.blocks[0].sheet.name, *self.blocks[0].title.texts[:2]])
        if vocabulary.listed("schedule", "titles", "unrelated").find(vocabulary.words(title)):
            named = self.having(Meaning.TASK)
        return bool(named) and tells_when and (timed or bool(self.having(Meaning.DONE)))
