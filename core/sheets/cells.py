"""A sheet as plain cells, whatever file it came from."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, field

from core.common import limits
from core.common.errors import Refusal

# A blank is "". A spreadsheet error is its text, such as "#DIV/0!".
Cell = str | float | bool | datetime.date | datetime.time | datetime.timedelta

# Stands for a formula whose result the file does not hold.
NO_VALUE = "#FORMULA?"

Range = tuple[tuple[int, int], tuple[int, int]]  # first and last (row, column), from 0


@dataclass
class Sheet:
    name: str
    rows: list[list[Cell]] = field(default_factory=list)  # empty rows are left out
    numbers: list[int] = field(default_factory=list)  # each row's number, as Excel shows it
    hidden: bool = False
    comma_is_decimal: bool = False  # likely, in text whose separator is a semicolon


class Tally:
    """Counts what a file holds, and refuses as soon as a limit is passed."""

    def __init__(self) -> None:
        self.rows = self.cells = 0

    def add(self, rows: int, cells: int) -> None:
        self.rows += rows
        self.cells += cells
        if self.rows > limits.ROWS:
            raise past_limit(f"{limits.ROWS:,} rows")
        if self.cells > limits.CELLS:
            raise past_limit(f"{limits.CELLS // 10**6} million cells in use")


def past_limit(limit: str) -> Refusal:
    return Refusal(f"The file is past the limit of {limit}. Split it into smaller files.")


def damaged() -> Refusal:
    return Refusal(
        "The file is damaged or was not copied to its end. Copy it again, "
        "or open it in Excel and save it anew."
    )


def from_cells(
    name: str, cells: dict[tuple[int, int], Cell], merged: Iterable[Range] = ()
) -> Sheet:
    """A sheet from cells by (row, column). Empty columns go, so a far-off cell costs nothing."""
    columns = {column: n for n, column in enumerate(sorted({column for _, column in cells}))}
    last_row = max((row for row, _ in cells), default=0)
    for (top, left), (bottom, right) in merged:
        if (top, left) in cells:
            covered = [column for column in columns if left <= column <= right]
            for row in range(top, min(bottom, last_row) + 1):
                for column in covered:
                    cells[row, column] = cells[top, left]
    sheet = Sheet(name)
    for row, column in sorted(cells):
        if not sheet.numbers or sheet.numbers[-1] != row + 1:
            sheet.numbers.append(row + 1)
            sheet.rows.append([])
        line = sheet.rows[-1]
        line.extend([""] * (columns[column] - len(line)))
        line.append(cells[row, column])
    return sheet


def from_grid(name: str, grid: list[list[Cell]], merged: Iterable[Range] = ()) -> Sheet:
    """A sheet from a full grid. A merged range's value is repeated in each of its cells."""
    for (top, left), (bottom, right) in merged:
        if top < len(grid) and left < len(grid[top]):
            for line in grid[top : bottom + 1]:
                width = len(line[left : right + 1])
                line[left : left + width] = [grid[top][left]] * width
    used = [n for n, line in enumerate(grid) if line.count("") < len(line)]
    return Sheet(name, [grid[n] for n in used], [n + 1 for n in used])
