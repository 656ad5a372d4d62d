"""A table found on a sheet, with what its title block says."""

import datetime
from dataclasses import dataclass, field, replace

from core.logbook.tables.meaning import Meaning
from core.sheets import values
from core.sheets.cells import Cell

EVENTS = "logbook"
SIDEWAYS = "logbook, running sideways"
TICKED = "logbook, with a column for each cylinder"
SPANS = "logbook, from fitting to removal"
MATRIX = "running-hours sheet"
DUE_LIST = "due list"
LIFE_TABLE = "life table"
READINGS = "meter readings"
REPAIRS = "repair history"

OPEN, SPARE = "open", "spare"  # jobs that are still to do, and parts that are in no machine


@dataclass(frozen=True)
class Context:
    """What the sheet's name, a title block or a section line says of the rows below it."""

    engine: str = ""  # as written: it may name no engine of this ship
    part: str = ""
    position: str = ""
    meter: float | None = None
    date: datetime.date | None = None
    vessel: str = ""
    text: str = ""
    standing: str = ""  # OPEN or SPARE, where the rows are headed as such
    machinery: str = ""  # set where the rows are about a generator or the like


@dataclass
class Table:
    sheet: str
    headings: list[str]
    groups: list[str]  # the row above the headings, where it names groups of columns
    rows: list[list[Cell]]  # each as wide as the headings
    numbers: list[int]
    contexts: list[Context]  # one for each row
    title: Context
    key: str  # names this layout of columns, so that answers about it can be remembered
    meanings: list[Meaning] = field(default_factory=list)
    kind: str = ""
    gives_ages: bool = False  # its arithmetic shows the hours to be those of the parts in place
    hidden: bool = False
    comma_is_decimal: bool = False
    date_hint: bool | None = None  # a heading such as "Date (dd/mm/yy)" says day first
    chosen: set[int] = field(default_factory=set)  # columns whose meaning the chief has given
    engine_meters: dict[str, int] = field(default_factory=dict)  # where each has its own column

    def columns(self, *meanings: Meaning) -> list[int]:
        return [n for n, meaning in enumerate(self.meanings) if meaning in meanings]

    def has(self, *meanings: Meaning) -> bool:
        return bool(self.columns(*meanings))

    def heading(self, meaning: Meaning) -> str:
        return self.headings[self.meanings.index(meaning)]

    def group(self, column: int) -> str:
        """The group that a column stands under, whether or not the cells above were merged."""
        return next((group for group in reversed(self.groups[: column + 1]) if group), "")

    def cells(self, meaning: Meaning) -> list[Cell]:
        """The first column with this meaning, or blanks if there is none."""
        if meaning not in self.meanings:
            return [""] * len(self.rows)
        column = self.meanings.index(meaning)
        return [row[column] for row in self.rows]

    def sample(self, column: int, size: int = 120) -> list[Cell]:
        """Filled cells from all the way down a column."""
        filled = [row[column] for row in self.rows if row[column] != ""]
        spread = filled[:: max(len(filled) // size, 1)]
        return [cell for cell in spread if not values.is_blank(cell)]

    def distinct_contexts(self) -> list[Context]:
        return list({id(context): context for context in self.contexts}.values())

    def only(self, kept: list[int]) -> "Table":
        """A copy with just these rows."""
        return replace(
            self,
            rows=[self.rows[n] for n in kept],
            numbers=[self.numbers[n] for n in kept],
            contexts=[self.contexts[n] for n in kept],
        )

    def change(self, n: int, cells: dict[int, Cell]) -> None:
        """Puts a changed copy in a row's place, so that the sheet stays as it was read."""
        if cells:
            self.rows[n] = [cells.get(column, cell) for column, cell in enumerate(self.rows[n])]

    def add(self, row: list[Cell], number: int, context: Context) -> None:
        self.rows.append(row)
        self.numbers.append(number)
        self.contexts.append(context)
