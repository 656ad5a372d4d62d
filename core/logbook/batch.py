"""What one file yields, gathered table by table, and the questions it raises on the way."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from core.common.progress import Progress
from core.logbook.growth import Growth
from core.logbook.question_keys import row_key
from core.logbook.tables.table import Table
from core.sheets import values
from core.sheets.cells import Cell
from core.ship.records import Age, Entry, Life, Question, Reading, Ship
from core.ship.tasks import Defect

SKIP = "(leave out)"
LEAVE_OUT = (SKIP, "Leave out")

_BATCH = 5000

T = TypeVar("T")
Options = tuple[tuple[str, str], ...]


class Ask(NamedTuple):
    """Something the file does not settle. A key that ends in @ concerns one row alone."""

    key: str
    message: str
    options: Options = ()
    asks_for: str = ""
    stale: bool = False  # the answer on file has been tried, and will not do


class Row(NamedTuple):
    sheet: str
    number: int | None
    original: str


class LeftOut(Exception):
    """The row waits for an answer, or the chief said to leave it out."""


class PassedOver(LeftOut):
    """The row is of no use, and asks for no answer. The text completes "3 rows passed over, "."""


def counted(items: Sequence[T], progress: Progress) -> Iterator[tuple[int, T]]:
    """Like `enumerate`, telling the progress often enough for Cancel to act at once."""
    for start in range(0, len(items), 500):
        progress(start / len(items), None)
        yield from enumerate(items[start : start + 500], start)


def rows_of(table: Table, progress: Progress) -> list[Row]:
    """Each row's place and its text as it stood."""
    rows: list[Row] = []
    for start in range(0, len(table.rows), _BATCH):
        progress(start / len(table.rows), None)
        columns = map(_spelt_out, zip(*table.rows[start : start + _BATCH], strict=True))
        numbers = table.numbers[start : start + _BATCH]
        for number, texts in zip(numbers, zip(*columns, strict=True), strict=True):
            rows.append(Row(table.sheet, number or None, " | ".join(filter(None, texts))))
    return rows


def _spelt_out(cells: Sequence[Cell]) -> list[str]:
    """Each cell's text. A column repeats itself, so each is worked out once."""
    texts = {cell: values.text(cell) for cell in set(cells)}
    return [texts[cell] for cell in cells]


@dataclass
class ImportBatch:
    growth: Growth
    file: str
    entries: list[Entry] = field(default_factory=list)  # a meter of NaN is still to be estimated
    ages: list[Age] = field(default_factory=list)
    defects: list[Defect] = field(default_factory=list)
    closed_defects: list[Defect] = field(default_factory=list)
    lives: list[Life] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    title_readings: set[Reading] = field(default_factory=set)  # already in total hours
    meter_changes: list[Reading] = field(default_factory=list)  # rows that tell of a new meter
    vessel: str = ""  # the ship's name in a Vessel column
    not_followed: dict[str, None] = field(default_factory=dict)  # machines that the ship lacks
    intervals: dict[str, float] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)  # rows passed over, by the reason
    tables: list[Table] = field(default_factory=list)
    gives_causes: dict[str, bool] = field(default_factory=dict)  # by Table.key, once it is known

    def __post_init__(self) -> None:
        self.names = self.growth.names
        self.answers = dict(self.ship.answers)
        self.first_asked_of: Ship | None = None  # the ship as she was at the first question
        self._by_row = {key.rpartition("@")[0] for key in self.answers if "@" in key}
        # A machine that a row adds has no hours yet.
        self.hours_now = defaultdict(float, {m.name: m.hours_now for m in self.ship.machines})

    @property
    def ship(self) -> Ship:
        """With the machines, parts and positions that the rows have added so far."""
        return self.growth.ship

    @contextmanager
    def reading_a_row(self) -> Iterator[None]:
        """Leaves the row at a question, and counts it if it is passed over."""
        try:
            yield
        except LeftOut as reason:
            self.count_left_out(reason)

    def count_left_out(self, reason: LeftOut) -> None:
        if isinstance(reason, PassedOver):
            self.skipped[f"passed over, {reason}"] += 1

    def decide(self, ask: Ask, row: Row) -> str:
        """The chief's answer. Without one, the question is noted and the row left out."""
        key = row_key(ask.key[:-1], row.original) if ask.key.endswith("@") else ask.key
        answer = self.answers.get(row_key(key, row.original)) if key in self._by_row else None
        answer = answer or self.answers.get(key)
        if answer == SKIP:
            self.skipped["left out as you answered"] += 1
            raise LeftOut
        # An answer may name a part or engine that has since been removed.
        offered = ask.asks_for or any(answer == value for value, _ in ask.options)
        if answer and offered and not ask.stale:
            return answer
        self.first_asked_of = self.first_asked_of or self.ship
        options = (*ask.options, LEAVE_OUT)
        self.questions.append(
            Question(
                key,
                ask.message,
                self.file,
                row.sheet,
                row.number,
                options,
                ask.asks_for,
                row.original,
            )
        )
        raise LeftOut

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
