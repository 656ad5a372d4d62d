"""The worksheet of failure modes and effects, and its risk matrix."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, Block, Heading, Text
from core.ship.records import Ship
from core.studies.plant.fmea import Mode, Result
from core.studies.plant.inputs import BY_WORST
from core.studies.plant.report.formatting import how_often, warned

_OFTEN = (
    (1, "Once a season or more"),
    (0.1, "1 in 10 seasons or more"),
    (0.01, "1 in 100 seasons or more"),
    (0, "Rarer"),
)
_BANDS = 5  # of cost
_EDGES = tuple(step * 10**power for power in range(16) for step in (1, 3))
_FIRST = 10  # lines shown above the matrix on the screen


def _name(mode: Mode) -> str:
    return f"{mode.item}, {mode.mode}"


def blocks(result: Result, ship: Ship, in_full: bool = False) -> Iterator[Block]:
    first, currency = result.modes[0], ship.settings.currency
    over = sum(map(result.is_over, result.modes))
    if result.inputs.rank_by == BY_WORST:
        lead = (
            f"The worst single failure is “{_name(first)}”, at"
            f" {formatting.about_money(first.worst, currency)}"
        )
    else:
        lead = (
            f"“{_name(first)}” costs most, about"
            f" {formatting.about_money(first.season_cost, currency)} a season"
        )
    yield Text(
        f"{lead}; {over or 'none'} of {formatting.count(len(result.modes), 'failure mode')}"
        f" {'lies' if over < 2 else 'lie'} past your line.",
        LEAD,
    )
    yield from warned(result.warnings)
    shown = result.modes if in_full else result.modes[:_FIRST]
    yield _worksheet(result, shown, ship, in_full)
    rest = "Every line is on the Worksheet tab, where you can change it. "
    yield Text(
        rest
        * (not in_full)
        + "* is past your line. The effect is that of this failure alone, with all else in order."
        " The cost includes the delay; the worst case is one failure with the longest time out on"
        " record.",
        SMALL,
    )
    yield Heading("Risk matrix")
    yield _matrix(result, ship)
    yield Text(
        "The numbers are the lines of the worksheet, placed by the cost of one failure.", SMALL
    )
    if chart := _chart(result, ship):
        yield chart
    if in_full and (changed := [(n, m) for n, m in enumerate(result.modes, 1) if m.edited]):
        yield Heading("Lines changed by hand")
        rows = ((b.whole(n), _name(mode), mode.remedy) for n, mode in changed)
        yield b.table("Changed by hand", ("Line", "Failure", "Note"), rows)


def rank(result: Result, line: int) -> b.Figure:
    star = "*" if result.is_over(result.modes[line]) else ""
    return b.Figure(f"{star}{line + 1}", line + 1, f'"{star}"0')


def _worksheet(result: Result, modes: tuple[Mode, ...], ship: Ship, in_full: bool) -> b.Table:
    def row(n: int, mode: Mode) -> Iterator[b.Value]:
        yield rank(result, n)
        yield from (mode.item, mode.mode, mode.effect, b.estimate(mode.failures, 2))
        if in_full:
            yield from (b.whole(mode.logged or None), b.estimate(mode.downtime, 2))
        yield from map(b.cost, (mode.cost, mode.season_cost, mode.worst))

    headings = ["Line", "Item", "How it fails", "Effect", "Failures a season"]
    headings += ["In the logbook", "Hours out"] if in_full else []
    headings += [b.in_money(each, ship) for each in ("One failure", "A season", "Worst case")]
    rows = tuple(tuple(row(n, mode)) for n, mode in enumerate(modes))
    return b.Table("Failure modes", tuple(headings), rows)


def _matrix(result: Result, ship: Ship) -> b.Table:
    top = max(bisect(_EDGES, max(mode.cost for mode in result.modes)), _BANDS - 1)
    edges = _EDGES[top - _BANDS + 1 : top]
    cells = defaultdict(list)
    for n, mode in enumerate(result.modes, 1):
        often = next(label for least, label in _OFTEN if mode.failures >= least)
        cells[often, bisect(edges, mode.cost), result.is_over(mode)].append(n)

    def cell(often: str, band: int) -> str:
        over = formatting.spans(cells[often, band, True]).replace(", ", ", *")
        return ", ".join(
            filter(None, (over and f"*{over}", formatting.spans(cells[often, band, False])))
        )

    bands = [f"Under {edges[0]:,}", *(f"From {edge:,}" for edge in edges)]
    rows = ((label, *(cell(label, band) for band in range(_BANDS))) for _, label in _OFTEN)
    headings = (f"{band} {ship.settings.currency}".strip() for band in bands)
    return b.table("Risk matrix", ("How often", *headings), rows)


def _chart(result: Result, ship: Ship) -> b.Chart | None:
    modes = [mode for mode in result.modes if mode.failures > 0 and mode.cost > 0]
    if not modes:
        return None
    left, right = min(m.cost for m in modes) / 2, max(m.cost for m in modes) * 2
    low, high = min(m.failures for m in modes) / 2, max(m.failures for m in modes) * 2
    line, worst = result.inputs.acceptable_cost, result.inputs.acceptable_worst
    series = [b.series(b.DASHED, "Your line", (left, right), (line / left, line / right), colour=2)]
    if worst:
        series.append(b.series(b.MARK, "Most for one failure", (worst,), colour=2))
    for colour, name in enumerate(("Acceptable", "Past your line")):
        if its := [mode for mode in modes if result.is_over(mode) == colour]:
            tips = (f"{_name(mode)}: {how_often(mode.failures, 'season')}" for mode in its)
            x, y = (mode.cost for mode in its), (mode.failures for mode in its)
            series.append(b.series(b.POINTS, name, x, y, tips=tips, colour=colour))
    return b.Chart(
        "Each failure mode against your line",
        b.Axis(b.in_money("Cost of one failure", ship), log=True),
        b.Axis("Failures a season", log=True, limits=(low, max(high, 2 * line / right))),
        tuple(series),
    )
