"""Telling a drift from the ordinary scatter of readings, and following it to a limit."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.survival.distributions import Floats

FEWEST = 5  # readings for any test, and before the latest ones that are held against them
_LATEST = (1, 3, 6)  # a jump, and a turn that a line through years of readings would hide
TESTS = 1 + len(_LATEST)
_SURE = 0.9  # that the limit is not reached before the "earliest"


class Sign(NamedTuple):
    """The strongest sign of drift in a row of readings."""

    p: float  # of so strong a sign in steady readings, for this one test
    change: float
    latest: int  # how many of the last readings stand apart; 0: a slope through them all


NO_SIGN = Sign(1, 0, 0)


@dataclass(frozen=True)
class Line:
    """Least squares, about the middle of the readings."""

    x: float
    y: float
    slope: float
    count: int
    spread: float  # the sum of squares of x about its mean
    scatter: float

    def at(self, x: float) -> float:
        return self.y + self.slope * (x - self.x)


def line(x: Floats, y: Floats) -> Line:
    across, up = x - x.mean(), y - y.mean()
    spread = float(across @ across)
    slope = float(across @ up) / spread
    left = up - slope * across
    scatter = math.sqrt(left @ left / max(len(x) - 2, 1))
    return Line(float(x.mean()), float(y.mean()), slope, len(x), spread, scatter)


def least_scatter(readings: Floats) -> float:
    """Half the step of the gauge, so that one step after months of equal readings is no alarm."""
    if not len(readings):
        return 1
    for step in (10, 5, 1, 0.5, 0.1, 0.05, 0.01, 0.005, 0.001):
        if np.allclose(readings / step, np.round(readings / step), rtol=0, atol=1e-6):
            return step / 2
    return 1e-9 * float(np.abs(readings).max())


def _p(t: float, freedom: float) -> float:
    from scipy.special import stdtr

    return 2 * float(stdtr(freedom, -abs(t)))


def _sway(left: Floats) -> float:
    """How much weather and the like, by lasting from one reading to the next, widen the doubt."""
    total = float(left @ left)
    alike = min(max(float(left[1:] @ left[:-1]) / total, 0), 0.8) if total else 0
    return math.sqrt((1 + alike) / (1 - alike))


def signs(x: Floats, y: Floats, floor: float, swaying: bool) -> list[Sign]:
    """A t-test of the slope, and of the latest readings against those before them."""
    if len(x) < FEWEST:
        return []
    fit = line(x, y)
    scatter = max(fit.scatter, floor)
    if swaying:
        scatter *= _sway(y - fit.y - fit.slope * (x - fit.x))
    t = fit.slope * math.sqrt(fit.spread) / scatter
    found = [Sign(_p(t, len(x) - 2), fit.slope * float(x[-1] - x[0]), 0)]
    for latest in _LATEST:
        before = y[:-latest]
        if len(before) >= FEWEST:
            change, scatter = float(y[-latest:].mean() - before.mean()), float(before.std(ddof=1))
            scatter = max(scatter, floor)
            if swaying and latest > 1:
                scatter *= _sway(before - before.mean())
            t = change / scatter / math.sqrt(1 / latest + 1 / len(before))
            found.append(Sign(_p(t, len(before) - 1), change, latest))
    return found


def levelled(grid: Floats) -> Floats:
    """Cylinders by moments, less each cylinder's own usual offset. Gaps are NaN.

    The offsets are fitted together with the moments, so a gap does not look like a change.
    """
    seen = ~np.isnan(grid)
    filled, share = np.nan_to_num(grid), seen / np.maximum(seen.sum(axis=0), 1)
    moments = (share * filled).sum(axis=0)
    links = np.diag(seen.sum(axis=1)) - share @ seen.T
    offsets = np.linalg.lstsq(links, (seen * (filled - moments)).sum(axis=1), rcond=1e-9)[0]
    return grid - offsets[:, None]


def against_others(grid: Floats) -> Floats:
    """Each reading less the mean of the other cylinders', where there are at least two others."""
    level = levelled(grid)
    others = (~np.isnan(grid)).sum(axis=0) - 1
    apart = level - (np.nansum(level, axis=0) - level) / np.maximum(others, 1)
    return np.where(others >= 2, apart, np.nan)


def odd_ones(x: Floats, grid: Floats, floor: float, level: float) -> dict[int, Sign]:
    """The rows that move against the rest.

    One that moves makes the others seem to move the opposite way, so the one that has moved most
    is taken out before the rest are judged.
    """
    found, rows = {}, list(range(len(grid)))
    while len(rows) >= 3:
        each_row = [
            signs(x[~np.isnan(apart)], apart[~np.isnan(apart)], floor, swaying=False)
            for apart in against_others(grid[rows])
        ]
        strongest = min((sign for each in each_row for sign in each), default=NO_SIGN)
        if strongest.p >= level:
            break
        moved = [
            max((abs(sign.change) for sign in each if sign.latest == strongest.latest), default=0)
            for each in each_row
        ]
        most = int(np.argmax(moved))
        row, own = rows.pop(most), min(each_row[most])
        if own.p < level:
            found[row] = own
    return found


def pace(x: Floats, y: Floats, floor: float) -> Line:
    """The line to follow: through the latest third of the readings if they are clearly steeper."""
    latest = max(3, len(x) // 3)
    if len(x) >= 2 * latest:
        old, new = line(x[:-latest], y[:-latest]), line(x[-latest:], y[-latest:])
        squares = sum(each.scatter**2 * (each.count - 2) for each in (old, new))
        scatter = max(math.sqrt(squares / (len(x) - 4)), floor)
        t = (new.slope - old.slope) / scatter / math.sqrt(1 / old.spread + 1 / new.spread)
        if abs(new.slope) > abs(old.slope) and _p(t, len(x) - 4) < 0.05:
            return new
    return line(x, y)


def reaching(fit: Line, limit: float) -> tuple[float, float | None]:
    """(where a sloping line meets the limit, the earliest that its scatter allows)."""
    from scipy.special import stdtrit

    ahead = (limit - fit.y) / fit.slope
    if fit.count < 3 or ahead <= 0:
        return fit.x + ahead, None
    # The edge of the line's confidence band meets it where  u + k sqrt(1/n + u²/Sxx) = ahead.
    k = float(stdtrit(fit.count - 2, _SURE)) * fit.scatter / abs(fit.slope)
    square, constant = 1 - k**2 / fit.spread, ahead**2 - k**2 / fit.count
    if constant <= 0:
        return fit.x + ahead, fit.x
    return fit.x + ahead, fit.x + constant / (
        ahead + math.sqrt(max(ahead**2 - square * constant, 0))
    )
