"""What a report is made of. The screen, the printer and the workbook all draw from these."""

import datetime
import functools
import json
import math
from collections.abc import Iterable
from dataclasses import dataclass, fields, is_dataclass
from typing import Any

from core.common import formatting
from core.common.progress import giving_way
from core.ship.records import Settings, Ship

BODY, LEAD, WARNING, SMALL = "body", "lead", "warning", "small"
LINE, DASHED, STEPS, POINTS, BAND, BARS, SPANS, MARK = (
    "line",
    "dashed",
    "steps",
    "points",
    "band",
    "bars",
    "spans",
    "mark",
)
FLOW, GATES, BRANCHES = "flow", "gates", "branches"
TICK_BOX = "☐"
BULLET = "•\xa0"


@dataclass(frozen=True)
class Figure:
    """A number in a table: its text for the eye, and its value for sorting and for Excel."""

    text: str
    value: float | None
    excel: str = "#,##0"

    def __str__(self) -> str:
        return self.text


Value = str | Figure


def whole(value: float | None) -> Value:
    return "" if value is None else Figure(f"{round(value):,}", value)


def estimate(value: float | None, digits: int = 3) -> Value:
    if value is None or math.isnan(value):
        return ""
    if math.isinf(value):
        return Figure("no limit", None)
    return Figure(
        formatting.figure(value, digits),
        formatting.rounded(value, digits),
        "#,##0" if abs(value) >= 10 ** (digits - 1) else "General",
    )


def cost(value: float | None, digits: int = 3) -> Value:
    """An estimated sum of money: few digits, and never a fraction."""
    return estimate(value if value is None or not math.isfinite(value) else round(value), digits)


def fixed(value: float | None, decimals: int = 1) -> Value:
    return (
        "" if value is None else Figure(f"{value:,.{decimals}f}", value, "#,##0." + "0" * decimals)
    )


def chance(value: float | None) -> Value:
    return "" if value is None else Figure(formatting.chance(value), value, "0.0%")


@functools.lru_cache(maxsize=8192)  # a table of thousands of tasks has few different dates
def day(value: datetime.date | None, mark: str = "") -> Value:
    """A date that sorts as one, and is one in Excel."""
    if value is None:
        return ""
    serial = (value - datetime.date(1899, 12, 30)).days
    return Figure(
        f"{mark}{value:%d %b %Y}", serial, f'"{mark}"dd mmm yyyy' if mark else "dd mmm yyyy"
    )


def in_money(label: str, ship: Ship) -> str:
    """A heading or an axis label with the ship's currency as its unit."""
    return f"{label}, {ship.settings.currency}".rstrip(", ")


@dataclass(frozen=True)
class Heading:
    text: str
    new_page: bool = False


@dataclass(frozen=True)
class Text:
    text: str
    style: str = BODY


@dataclass(frozen=True)
class Table:
    name: str  # of its sheet in a workbook
    headings: tuple[str, ...]
    rows: tuple[tuple[Value, ...], ...]
    bold: tuple[int, ...] = ()  # rows that stand out, such as totals
    rules: tuple[int, ...] = ()  # rows that begin a group
    on_paper: bool = True  # or only in a workbook, being too long to print
    is_listing: bool = False  # on paper, the lines of a row's last cell stand under the rest of it

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], Figure) for row in self.rows[:200])


def table(
    name: str, headings: Iterable[str], rows: Iterable[Iterable[Value]], total: bool = False
) -> Table:
    lines = tuple(tuple(row) for row in giving_way(rows))
    return Table(name, tuple(headings), lines, (len(lines) - 1,) * total)


@dataclass(frozen=True)
class Axis:
    label: str  # with its unit
    log: bool = False
    percent: bool = False
    whole: bool = False  # it counts things, so no tick is a fraction
    ticks: tuple[tuple[float, str], ...] = ()
    limits: tuple[float, float] | None = None


@dataclass(frozen=True)
class Series:
    """A BAND runs from `y` up to `upper`; BARS stand on `upper` if it is given. SPANS lie along
    x, from `x` to `upper`, at height `y`. A MARK is a vertical line at `x`."""

    kind: str
    name: str
    x: tuple[float, ...]
    y: tuple[float, ...] = ()
    upper: tuple[float, ...] = ()
    tips: tuple[str, ...] = ()  # shown on hovering over each point
    colour: int = 0
    thickness: float = 0.6  # of SPANS


def series(
    kind: str,
    name: str,
    x: Iterable[float],
    y: Iterable[float] = (),
    upper: Iterable[float] = (),
    tips: Iterable[str] = (),
    colour: int = 0,
) -> Series:
    xs, ys, uppers = (tuple(map(float, values)) for values in (x, y, upper))
    return Series(kind, name, xs, ys, uppers, tuple(tips), colour)


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    wide: bool = False  # it needs the whole width of the screen

    @property
    def rows(self) -> int:
        """How many named rows of bars it stacks, each of which needs its own height."""
        return len(self.y.ticks) if any(each.kind == SPANS for each in self.series) else 0


@dataclass(frozen=True)
class Box:
    """In a FLOW the members of a box stand in series, or side by side if it has a `gate`."""

    label: str
    note: str = ""
    members: tuple[int, ...] = ()  # by their place in the diagram; a box may be in several
    gate: str = ""
    dashed: bool = False


@dataclass(frozen=True)
class Diagram:
    """A block diagram (FLOW), a fault tree (GATES) or an event tree (BRANCHES)."""

    title: str
    kind: str
    boxes: tuple[Box, ...]
    top: int = 0


@dataclass(frozen=True)
class Signatures:
    roles: tuple[str, ...]


Block = Heading | Text | Table | Chart | Diagram | Signatures


@dataclass(frozen=True)
class Report:
    title: str
    ship: str
    date: str
    blocks: tuple[Block, ...]

    @property
    def label(self) -> str:
        named = ", ".join(filter(None, (self.ship, self.title.rstrip("?"))))
        # A title that ends in a date must not run on into another.
        return f"{named} (printed {self.date})" if named[-4:].isdigit() else f"{named}, {self.date}"


def report_of(title: str, ship: Ship, blocks: Iterable[Block], date: datetime.date) -> Report:
    name = ship.settings.name if ship.machines or ship.settings.name != Settings().name else ""
    return Report(title, name, f"{date:%d %b %Y}", tuple(blocks))


_KINDS: dict[str, Any] = {
    kind.__name__: kind
    for kind in (
        Figure,
        Heading,
        Text,
        Table,
        Axis,
        Series,
        Chart,
        Box,
        Diagram,
        Signatures,
        Report,
    )
}


def to_json(report: Report) -> str:
    """Saved plans hold this, so a block may gain fields with defaults but never lose one."""

    def plain(block: Any) -> Any:
        if not is_dataclass(block):
            return float(block)
        return {
            "is": type(block).__name__,
            **{f.name: getattr(block, f.name) for f in fields(block)},
        }

    return json.dumps(report, default=plain)


def from_json(text: str) -> Report:
    def frozen(value: Any) -> Any:
        return tuple(map(frozen, value)) if isinstance(value, list) else value

    def block(values: dict[str, Any]) -> Any:
        return _KINDS[values.pop("is")](**{name: frozen(value) for name, value in values.items()})

    return json.loads(text, object_hook=block)
