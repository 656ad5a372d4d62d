"""The season's cost by the recursions of Perakis and Inozu (1991), for many lists at once.

Equation numbers are the paper's. Each of its integrals over a failure time is a sum over short
cells of the season, and V between the steps of the recursion is taken on a straight line.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.ship.records import Settings
from core.survival.distributions import Floats, Weibull

_CELLS_IN_STEP = 5
_MOST_STEPS = 100
# The paper does not give its number. With 6 to 16 all of its Table 5 comes out; with 24 or more,
# the two best lists of run 8, which are 0.003% apart, change places.
_GAUSS_POINTS = 12


class CompetingRisk(NamedTuple):
    """A part in the race to fail."""

    engine: int
    life: Weibull
    age: float
    repair_bill: float
    repair_hours: float


@dataclass(frozen=True, eq=False)
class Region:
    """Its part of V at step n is direct[n] + the sum of weight[n] * (kernel * V)[n]."""

    direct: Floats  # by list and step
    terms: list[tuple[Floats, Floats]]  # (weight by list and step, kernel by list and lag)


class Race:
    def __init__(
        self,
        risks: Sequence[CompetingRisk],
        settings: Settings,
        engines: int,
        double_failures: bool,
    ) -> None:
        self.risks, self.settings, self.engines, self.double_failures = (
            risks,
            settings,
            engines,
            double_failures,
        )
        self.steps = min(
            max(math.ceil(settings.season_hours / settings.voyage_hours - 1e-9), 20), _MOST_STEPS
        )
        self.times = np.linspace(0, settings.season_hours, self.steps + 1)
        edges = np.linspace(0, settings.season_hours, self.steps * _CELLS_IN_STEP + 1)
        self.middles = (edges[1:] + edges[:-1]) / 2
        self._season = self._hazards(edges)
        self._bills = np.array([runner.repair_bill for runner in risks] * 2)
        self._repairs = np.array([runner.repair_hours for runner in risks] * 2, dtype=float)
        self._engine = np.array([runner.engine for runner in risks] * 2)

    def _hazards(self, times: Floats) -> Floats:
        """From now to each time, for every part if kept and then for every part if new."""
        kept = [
            r.life.cumulative_hazard(r.age + times) - r.life.cumulative_hazard(r.age)
            for r in self.risks
        ]
        return np.minimum(
            kept + [runner.life.cumulative_hazard(times) for runner in self.risks], 1e6
        )

    def _lags(self, delays: Floats) -> Floats:
        """Shares each delay between the two steps around it. One past the season has V = 0."""
        lags = np.arange(self.steps + 1)
        return np.maximum(1 - np.abs(delays[:, None] / self.times[1] - lags), 0)

    def _so_far(self, by_cell: Floats) -> Floats:
        by_step = by_cell.reshape(len(by_cell), self.steps, _CELLS_IN_STEP).sum(axis=2)
        return np.pad(np.cumsum(by_step, axis=1), ((0, 0), (1, 0)))

    @staticmethod
    def _first_failure(present: Floats, hazards: Floats) -> Floats:
        """For each cell: times a part's own hazard there, the chance that it fails first there."""
        total = present @ hazards
        return -np.diff(np.exp(-total)) / np.maximum(np.diff(total), 1e-300)

    def _first_to_fail(self, present: Floats, engine: int) -> Floats:
        """Equation 1, by Gauss-Legendre quadrature as in the paper, scaled to sum to one."""
        own = [runner for runner in self.risks if runner.engine == engine]
        if not own:
            return present
        # By then some part has surely failed, whether it was kept or renewed.
        end = min(
            max(
                float(r.life.inverse_cumulative_hazard(r.life.cumulative_hazard(age) + 14)) - age
                for age in (0, r.age)
            )
            for r in own
        )
        nodes, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
        times = end * (nodes + 1) / 2
        rates = [r.life.hazard(r.age + times) for r in self.risks] + [
            r.life.hazard(times) for r in self.risks
        ]
        hazard = present @ self._hazards(times)
        chances = present * ((weights * np.exp(hazard[:, :1] - hazard)) @ np.array(rates).T)
        return chances / chances.sum(axis=1, keepdims=True)

    def regions(self, renewed: NDArray[np.bool_]) -> dict[str, Region]:
        present = np.hstack([~renewed, renewed]).astype(float)
        return self._one_engine(present) if self.engines == 1 else self._two_engines(present)

    def _one_engine(self, present: Floats) -> dict[str, Region]:
        """Equations 2 to 4. A is the season with no failure, B all the others."""
        given, first = self.settings, self._first_failure(present, self._season)
        growth = np.diff(self._season)
        direct = np.zeros((len(present), self.steps + 1))
        kernel = np.zeros_like(direct)
        for hours in np.unique(self._repairs):
            alike = present * (self._repairs == hours)
            chance, bills = first * (alike @ growth), first * ((alike * self._bills) @ growth)
            failed, when = self._so_far(chance), self._so_far(chance * self.middles)
            # Equation 4: in a season shorter than the repair, the delay ends with the season.
            delay = np.where(self.times < hours, failed * self.times - when, failed * hours)
            direct += self._so_far(bills) + given.running_cost * when + given.delay_cost * delay
            kernel += chance @ self._lags(self.middles + hours)
        survival = np.exp(-(present @ self._season[:, ::_CELLS_IN_STEP]))
        return {
            "A": Region(given.running_cost * self.times * survival, []),
            "B": Region(direct, [(np.ones_like(direct), kernel)]),
        }

    def _two_engines(self, present: Floats) -> dict[str, Region]:
        """Equation 15, with the paper's density for an engine: the sum of P_i g_i."""
        given, y = self.settings, self.middles
        chances, masses = [], []
        for engine in (0, 1):
            # Many lists agree on one engine, so each engine's race is run once for each of those.
            own, back = np.unique(present * (self._engine == engine), axis=0, return_inverse=True)
            first = self._first_to_fail(own, engine)
            chances.append(first[back.ravel()])
            masses.append((first @ -np.diff(np.exp(-self._season)))[back.ravel()])
        failed = [self._so_far(mass) for mass in masses]
        # Cells as long as a voyage cannot place a failure within it, so it is put midway.
        fine = self.times[1] / _CELLS_IN_STEP < given.voyage_hours / 2
        to_go = (
            given.voyage_hours - y % given.voyage_hours
            if fine
            else np.full_like(y, given.voyage_hours / 2)
        )
        slowly = to_go * given.speed / given.speed_one_out  # equation 10
        by_time = given.running_cost * (y + given.running_share * slowly) + given.delay_cost * (
            slowly - to_go
        )
        arrival = self._lags(y + slowly)
        waits = np.maximum(self._repairs - given.port_hours, 0)

        regions = {
            "A": Region(given.running_cost * self.times * (1 - failed[0]) * (1 - failed[1]), [])
        }
        for name, engine in (("B", 1), ("C", 0)):  # equation 8
            by_part = chances[engine] @ (self._bills + given.delay_cost * waits)
            other_runs = 1 - failed[1 - engine]
            direct = other_runs * (
                self._so_far(masses[engine] * by_time) + failed[engine] * by_part[:, None]
            )
            regions[name] = Region(
                direct,
                [
                    (
                        other_runs,
                        _delayed(masses[engine] @ arrival, chances[engine] @ self._lags(waits)),
                    )
                ],
            )
        if self.double_failures:  # equation 14
            shorter = np.minimum.outer(self._repairs, self._repairs)
            lost = self._lags((shorter + np.maximum.outer(waits, waits)).ravel()).reshape(
                *shorter.shape, -1
            )
            lost = lost[..., : np.flatnonzero(lost.any(axis=(0, 1))).max(initial=0) + 1]
            by_part = (chances[0] + chances[1]) @ self._bills + given.delay_cost * (
                (chances[0] @ shorter) * chances[1]
            ).sum(axis=1)
            extra = np.einsum("lj,ljk->lk", chances[1], np.tensordot(chances[0], lost, 1))
            for name, engine in (("D", 0), ("E", 1)):
                # The other engine fails later, but in the season: F(t) - F(x).
                mass, other = masses[engine], masses[1 - engine]
                before = mass * (np.cumsum(other, axis=1) - other / 2)
                cost, later = by_time + by_part[:, None], failed[1 - engine]
                regions[name] = Region(
                    later * self._so_far(mass * cost) - self._so_far(before * cost),
                    [
                        (later, _delayed(mass @ arrival, extra)),
                        (-np.ones_like(later), _delayed(before @ arrival, extra)),
                    ],
                )
        return regions


def _delayed(kernel: Floats, extra: Floats) -> Floats:
    """A kernel with a further delay, drawn from `extra`, added to it."""
    out = np.zeros_like(kernel)
    for lag in np.flatnonzero(extra.any(axis=0)):
        out[:, lag:] += extra[:, lag, None] * kernel[:, : kernel.shape[1] - lag]
    return out


def cost_bounds(regions: dict[str, Region]) -> tuple[Floats, Floats]:
    """For each list: the partial cost of equations 18 and 19, and a cost that V cannot pass."""
    direct = np.sum([region.direct for region in regions.values()], axis=0)
    carried = np.zeros_like(direct)  # the chance that the recursion goes on from each step
    for region in regions.values():
        for weight, kernel in region.terms:
            carried += weight * np.cumsum(kernel, axis=1)
    return direct[:, -1], direct.max(axis=1) / np.maximum(1 - carried.max(axis=1), 1e-9)


def solve(regions: dict[str, Region], lists: NDArray[np.bool_]) -> dict[str, Floats]:
    """Runs the recursion for some of the lists, and gives each region's part of the season's V."""
    directs = {name: region.direct[lists] for name, region in regions.items()}
    terms = [
        (name, weight[lists], kernel[lists])
        for name, region in regions.items()
        for weight, kernel in region.terms
    ]
    v = np.sum(list(directs.values()), axis=0)
    for n in range(1, v.shape[1]):
        past = v[:, n - 1 :: -1]
        itself = sum(weight[:, n] * kernel[:, 0] for _, weight, kernel in terms)
        v[:, n] += sum(
            weight[:, n] * np.einsum("lk,lk->l", kernel[:, 1 : n + 1], past)
            for _, weight, kernel in terms
        )
        v[:, n] /= 1 - itself
    parts = {name: direct[:, -1].copy() for name, direct in directs.items()}
    for name, weight, kernel in terms:
        parts[name] += weight[:, -1] * np.einsum("lk,lk->l", kernel, v[:, ::-1])
    return parts
