"""The fault tree: the chance of losing the plant, the ways it can happen, and what matters most."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.common.errors import Refusal
from core.common.progress import Progress, stage, unwatched
from core.lives.estimate import estimate_lives
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of
from core.studies.plant.cut_sets import CutSets
from core.studies.plant.inputs import NO_REPAIR, SEASON, VOYAGE, Inputs
from core.studies.plant.model import Plant, after_layup, plant_of
from core.studies.plant.periods import VOYAGES
from core.studies.plant.structure_function import Logic, Odds, running_chances
from core.survival.distributions import Floats, safe_log

PERIODS = (VOYAGE, SEASON, NO_REPAIR)
LISTED = 50  # combinations of each kind
_SEARCHED = 400  # by a bound on their chance, before the likeliest are picked by the exact one


class Combination(NamedTuple):
    items: tuple[int, ...]
    chances: tuple[float, ...]  # one for each of the result's views


@dataclass(frozen=True)
class View:
    """The plant at one set of ages."""

    lost: dict[str, float]  # by period
    short_of_power: dict[str, float]
    chances: tuple[float, ...]  # of each item and group, in the chosen period
    fussell_vesely: dict[int, float]  # of the risk that would go if each single item never failed


@dataclass(frozen=True)
class Result:
    plant: Plant
    period: str
    views: tuple[View, ...]  # as it is now; then after the lay-up list, if that changes anything
    warnings: tuple[str, ...]
    listed_parts: int | None = None  # on the lay-up list; None if there is no list
    sizes: dict[int, int] | None = None  # how many combinations there are of each size
    likeliest: tuple[Combination, ...] = ()
    smallest: tuple[Combination, ...] = ()

    @property
    def failure_chance(self) -> float:
        return self.views[0].lost[self.period]

    @property
    def minimal_cut_sets(self) -> int:
        return sum((self.sizes or {}).values())


def failure_chance(plant: Plant, period: str = VOYAGE) -> float:
    """The one number, without the rest of the study."""
    logic = Logic(plant)
    by_case = logic.diagram.chances(logic.failed[-1:], logic.odds(plant).events)
    return float(logic.periods.over(by_case[0], period))


def run(ship: Ship, progress: Progress = unwatched) -> Result:
    period = inputs_of(ship, Inputs).period
    life_models = estimate_lives(ship, stage(progress, 0, 0.2))
    plant = plant_of(life_models)
    working = stage(progress, 0.2, 0.2)  # a diagram's size is not known until it is done
    logic = Logic(plant, working)
    odds = [logic.odds(plant)]
    result = Result(plant, period, (_view(logic, odds[0], period),), logic.warnings())
    if plant.has_parts:
        try:
            later, listed = after_layup(plant, life_models, stage(progress, 0.2, 0.6))
        except Refusal as refusal:
            note = f"There is no lay-up list to compare with. {refusal}"
            result = replace(result, warnings=(*result.warnings, note))
        else:
            odds += [logic.odds(later)] if listed else []
            views = (*result.views, *(_view(logic, each, period) for each in odds[1:]))
            result = replace(result, views=views, listed_parts=listed)
    progress(0.6, result)
    return _with_combinations(result, logic, odds, stage(progress, 0.6, 0.6))


def _view(logic: Logic, odds: Odds, period: str) -> View:
    diagram, over, top = logic.diagram, logic.periods.over, logic.failed[-1]
    by_case = diagram.chances([*logic.failed, logic.short_of_power()], odds.events)
    lost, short = by_case[-2:]
    slopes, risk = diagram.slopes(top, odds.events), float(over(lost, period))
    fussell_vesely = {}
    for n in odds.plant.singles:
        if n in logic.group_of:
            left = diagram.chances([top], logic.without_failures_of(n, odds))[0]
        else:
            event = logic.first_event[n]
            left = lost - odds.events[event] * slopes[event]
        fussell_vesely[n] = min(max(1 - float(over(left, period)) / risk, 0), 1) if risk else 0
    return View(
        {each: float(over(lost, each)) for each in PERIODS},
        {each: float(over(short, each)) for each in PERIODS},
        tuple(over(by_case[:-1], period).tolist()),
        fussell_vesely,
    )


def _with_combinations(
    result: Result, logic: Logic, odds: list[Odds], progress: Progress
) -> Result:
    plant = result.plant
    plain = Logic(plant, progress, plain=True) if logic.standby_groups else logic
    sets = CutSets(plain.diagram, plain.failed[-1], progress)
    items = list(plain.first_event)  # by event
    bounds = np.array([running_chances(plant.items[n], logic.periods) for n in items])
    unlikeliness = -safe_log(logic.periods.over(bounds, result.period))
    if result.period == SEASON:  # they must meet in one voyage
        unlikeliness = -safe_log(bounds[:, VOYAGES].mean(axis=1))

    def best(costs: Floats) -> list[Combination]:
        found = []
        for events in sets.best(costs.tolist(), _SEARCHED):
            progress(0, None)
            its = tuple(sorted(items[event] for event in events))
            chances = (_together(logic, each, its, result.period) for each in odds)
            found.append(Combination(its, tuple(chances)))
        return sorted(found, key=lambda each: -each.chances[0])

    # One more item always outweighs any difference in chance.
    by_size = best(1 + unlikeliness / (1 + unlikeliness.sum()))
    return replace(
        result,
        sizes=sets.by_size(),
        likeliest=tuple(best(unlikeliness)[:LISTED]),
        smallest=tuple(sorted(by_size, key=lambda each: len(each.items))[:LISTED]),
    )


def _together(logic: Logic, odds: Odds, items: tuple[int, ...], period: str) -> float:
    """The chance that all these items are out at once."""
    factors = [odds.events[logic.first_event[n]] for n in items if n not in logic.group_of]
    wanted: dict[int, int] = defaultdict(int)
    for n in logic.group_of.keys() & items:
        group = logic.group_of[n]
        wanted[group] |= 1 << logic.plant.items[group].members.index(n)
    for group, mask in wanted.items():
        states = odds.states[group]
        factors.append(states[np.arange(len(states)) & mask == mask].sum(axis=0))
    return float(logic.periods.over(np.asarray(math.prod(factors)), period))
