"""The trend study's plots."""

import numpy as np

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import Axis, Chart, Series
from core.ship.records import Ship
from core.studies.trend.advice import ordinal, per_unit, unit_of
from core.studies.trend.arithmetic_process import Cycles, Regression
from core.studies.trend.power_law import mean_failures
from core.studies.trend.study import TOO_SHORT, Group
from core.survival.distributions import Floats

_MOST_POINTS = 1000  # more would only slow the window


def _every(count: int) -> slice:
    return slice(None, None, count // _MOST_POINTS + 1)


def reach(group: Group, cycles: Cycles) -> int:
    """How many failures ahead are worth showing."""
    most = max(len(machine.failures) for machine in group.machines)
    return min(len(cycles.runs), max(most + 3, 2 * (group.best or 0)))


def cost(group: Group, costs: Floats, ship: Ship) -> Chart:
    numbers, some = np.arange(1, len(costs) + 1), _every(len(costs))
    lines = [b.series(b.LINE, "", numbers[some], costs[some])]
    if best := group.best:
        name = f"Cheapest: the {ordinal(best)} failure"
        lines.append(b.series(b.POINTS, name, [best], [costs[best - 1]], colour=1))
    # The first few can be so dear that they would flatten the rest.
    limits = (0, 3 * float(costs.min())) if costs.max() > 3 * costs.min() else None
    return Chart(
        f"Cost {per_unit(group)}, by the failure at which it is replaced",
        Axis("Replaced at failure", whole=True),
        Axis(f"{ship.settings.currency} {per_unit(group)}".strip(), limits=limits),
        tuple(lines),
    )


def growth(group: Group) -> Chart:
    ages, counts = mean_failures(group.machines)
    first, last = min(m.start for m in group.machines), max(m.age for m in group.machines)
    some = _every(len(ages))
    x, y = [first, *ages[some], last], [0, *counts[some], counts[-1]]
    lines = [b.series(b.STEPS, "The record", x, y)]
    if (law := group.power_law) and group.verdict != TOO_SHORT:
        grid = np.linspace(first, last, 80)
        fitted = [law.between(first, age) for age in grid]
        lines.append(b.series(b.DASHED, "Fitted curve (power law)", grid, fitted, colour=1))
    return Chart(
        "Failures so far: a line that bends upward means they come faster",
        Axis(f"Age, {unit_of(group)}"),
        Axis("Failures per machine"),
        tuple(lines),
    )


def runs(group: Group) -> Chart:
    points = [(m.name, *each) for m in group.machines for each in m.runs()]
    unit = unit_of(group)
    return Chart(
        "How long each run lasted",
        Axis("Failure that ended it", whole=True),
        Axis(f"Run, {unit}"),
        _times(points, group.runs, unit),
    )


def repairs(group: Group) -> Chart:
    points = [(m.name, *each) for m in group.machines for each in m.repairs()]
    return Chart(
        "How long each repair took",
        Axis("Failure", whole=True),
        Axis("Repair, days"),
        _times(points, group.repairs, "days"),
    )


def _times(
    points: list[tuple[str, int, float]], fit: Regression | None, unit: str
) -> tuple[Series, ...]:
    assert fit
    points = points[_every(len(points))]
    tips = (
        f"{name}, failure {n + 1}: {formatting.about(time, unit, 3)}" for name, n, time in points
    )
    x, y = [n + 1 for _, n, _ in points], [time for _, _, time in points]
    process = fit.sloping if fit.sloping and fit.difference else fit.steady
    means = process.means(max(x))
    numbers = np.flatnonzero(means >= 0)
    numbers = numbers[[0, -1]] if len(numbers) else numbers
    name = "Mean" if fit.difference else "Mean: no clear change"
    return (
        b.series(b.POINTS, "The record", x, y, tips=tips),
        b.series(b.DASHED, name, numbers + 1, means[numbers], colour=1),
    )
