"""The records that the simulation fills and the layouts write out."""

import calendar
import math
from dataclasses import dataclass, field
from datetime import date, timedelta

DAYS_IN = {"d": 1, "w": 7, "m": 365.25 / 12, "y": 365.25}


@dataclass(frozen=True)
class Interval:
    """Hours, calendar time, both (whichever comes first), each docking, or nothing."""

    hours: int | None = None
    count: int | None = None
    unit: str | None = None
    docking: bool = False

    @property
    def days(self):
        return round(self.count * DAYS_IN[self.unit]) if self.unit else None

    def after(self, day):
        """The calendar limit of work done on `day`."""
        if self.unit in "dw":
            return day + timedelta(self.days)
        return add_months(day, self.count * (12 if self.unit == "y" else 1))


def add_months(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


@dataclass
class Task:
    code: str
    part: str
    position: int | None
    label: str  # The part and its position, as the ship writes them.
    wording: str
    kind: str
    either: tuple
    interval: Interval
    interval_cell: object
    done: date
    date_format: str | None = None  # Set where the date is typed as text.
    ditto: bool = False  # The part is left blank if the row above has the same.
    instruction: str | None = None
    remark: str | None = None
    replaced: dict | None = None
    slip: str | None = None


@dataclass
class Machine:
    code: str
    name: str
    short_name: str
    family: str
    role: str
    hours_a_year: int | None
    delivered: date
    keeper: str
    tasks: list = field(default_factory=list)
    surveys: list = field(default_factory=list)

    def meter(self, day):
        """The reading on `day`: steady use, with a swing between sea passages and port."""
        if not self.hours_a_year:
            return None
        daily = self.hours_a_year / 365.25
        days = (day - self.delivered).days
        swing = min(0.3 * daily, 24 - daily)
        return round(daily * days + swing * 8 * math.sin(days / 8))


@dataclass
class Ship:
    seed: int
    name: str
    delivered: date
    docked: date
    as_of: date
    date_format: str
    machines: list = field(default_factory=list)


@dataclass
class Sheet:
    """Rows of cells, and what each row really is. Rows are numbered as Excel numbers them."""

    name: str
    holds: str = "tasks"
    widths: list = field(default_factory=list)
    rows: list = field(default_factory=list)
    bold: list = field(default_factory=list)
    merged: list = field(default_factory=list)
    tasks: list = field(default_factory=list)
    bad_rows: list = field(default_factory=list)

    def add(self, cells=(), bold=False, bad=None):
        self.rows.append(list(cells))
        row = len(self.rows)
        if bold:
            self.bold.append(row)
        if bad:
            self.bad_rows.append((row, bad))
        return row
