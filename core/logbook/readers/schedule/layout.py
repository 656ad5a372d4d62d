"""A set of headings, the blocks that have it, and what each column means."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from core.common.formatting import folded
from core.logbook.language import vocabulary
from core.logbook.language.intervals import Interval
from core.logbook.readers.schedule.blocks import Block
from core.logbook.readers.schedule.cells import is_date, is_words, number_in, text_of
from core.logbook.readers.schedule.headings import TIMING, Meaning, cues
from core.sheets.cells import Cell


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
        if any("last" in column.cues or "since" in column.cues for column in self.having(*TIMING)):
            return False
        if any(
            {"reason", "cause"} & set(folded(column.heading).split()) for column in self.columns
        ):
            return True
        named = self.having(Meaning.MACHINE, Meaning.PART, Meaning.POSITION, Meaning.TASK)
        jobs = list(zip(*(column.cells for column in named), strict=True))
        return len(self.blocks) == 1 and len(set(jobs)) < 0.5 * len(jobs)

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
