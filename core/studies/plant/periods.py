"""Each item's hazard in each case: the next voyage, the season unrepaired, and every voyage."""

import math
from dataclasses import dataclass

import numpy as np

from core.common import formatting
from core.common.errors import Refusal
from core.studies.plant.inputs import NO_REPAIR, SEASON, VOYAGE
from core.studies.plant.model import CERTAIN, Item, Plant
from core.survival.distributions import Curve, Floats
from core.survival.mixture import Mixture
from core.survival.renewal import MOST_FAILURES, Season
from core.survival.risk import Risk

_MOST_STEPS = 200
NEXT, UNREPAIRED, VOYAGES = 0, 1, slice(2, None)  # the cases, which are the last axis of arrays


@dataclass(frozen=True, eq=False)
class Periods:
    """The season is taken in steps: voyage by voyage, unless there are very many or all alike."""

    voyage: float
    step: float
    marks: Floats  # the hours at which the steps begin, and the last one ends

    @property
    def voyages(self) -> Floats:
        """How many voyages each step holds."""
        return np.diff(self.marks) / self.voyage

    @property
    def _whole_steps(self) -> Floats:
        """As `marks`, but a last step that the season cuts short is taken whole."""
        return self.step * np.arange(len(self.marks), dtype=float)

    def over(self, chances: Floats, period: str) -> Floats:
        """From chances by case, the chance of at least once in the period."""
        if period != SEASON:
            return chances[..., {VOYAGE: NEXT, NO_REPAIR: UNREPAIRED}[period]]
        with np.errstate(divide="ignore"):
            return -np.expm1(np.log1p(-np.clip(chances[..., VOYAGES], 0, 1)) @ self.voyages) + 0.0

    def cases(self, rate: float) -> Floats:
        """The hazards of something that fails at a steady rate."""
        hours = np.full(len(self.marks) + 1, self.voyage, dtype=float)
        hours[UNREPAIRED] = self.marks[-1]
        return rate * hours

    def hazards(self, item: Item) -> Floats:
        if item.curve is None:
            return self.cases(item.rate)
        ages = np.array(item.ages)[:, None]
        first = _between(item.curve, ages + np.array([0, self.voyage]))
        whole = _between(item.curve, ages + self.marks[[0, -1]])
        by_step = _between(item.curve, ages + self._whole_steps)
        if item.renewed:
            by_step = self._with_renewals(item.curve, by_step)
        return np.column_stack([first, whole, by_step * self.voyage / self.step]).sum(axis=0)

    def unrepaired(self, item: Item) -> Floats:
        """The hazard in each step, if nothing is ever repaired."""
        if item.curve is None:
            return item.rate * np.diff(self.marks)
        return _between(item.curve, np.array(item.ages)[:, None] + self.marks).sum(axis=0)

    def _with_renewals(self, curve: Curve, by_step: Floats) -> Floats:
        """A part that fails in one step is new at the start of the next."""
        new = _first_failure(_between(curve, self._whole_steps))
        fails = _first_failure(by_step)
        for n in range(1, len(new)):
            fails[:, n] += fails[:, :n] @ new[n - 1 :: -1]
        with np.errstate(divide="ignore"):
            return np.minimum(-np.log1p(-np.minimum(fails, 1)), CERTAIN)


def periods_of(plant: Plant) -> Periods:
    season, voyage = plant.settings.season_hours, plant.settings.voyage_hours
    ages = any(item.curve for item in plant.items)
    step = max(voyage, season / _MOST_STEPS if ages else season)
    starts = step * np.arange(max(math.ceil(season / step - 1e-9), 1))
    return Periods(voyage, step, np.append(starts, float(season)))


def _between(curve: Curve, ages: Floats) -> Floats:
    hazards = curve.cumulative_hazard(ages)
    # So old that H has lost its digits: such a part fails at once.
    return np.where(hazards[..., :-1] > 1e12, CERTAIN, np.minimum(np.diff(hazards), 1e3))


def _first_failure(by_step: Floats) -> Floats:
    return np.exp(by_step - np.cumsum(by_step, axis=-1)) * -np.expm1(-by_step)


def season_rate(item: Item, hours: float) -> float:
    """Failures an hour of running, on average over the next season."""
    if item.curve is None:
        return item.rate
    season = Season(Risk(Mixture.of(item.curve)), hours, item.renewed)
    failures = season.transition(np.array(item.ages)).failures
    if (
        max(failures.max(), hours / float(item.curve.inverse_cumulative_hazard(0.69)))
        > MOST_FAILURES
    ):
        raise Refusal(
            f"“{item.name}” would fail more than {MOST_FAILURES} times in a season of"
            f" {formatting.hours(hours)}. Check its life and its hours."
        )
    return float(failures.sum()) / hours
