"""How far the list depends on what is not known well: the lives, and the costs."""

import math
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from core.common.errors import Refusal
from core.common.progress import Progress, stage, unwatched
from core.layup import optimise
from core.layup.build import build
from core.layup.memory import Memory
from core.layup.plan import Plan
from core.layup.problem import Actions, Problem
from core.lives.doubt import supposed
from core.ship.records import Ship
from core.survival.distributions import Floats

DRAWS = 100
_FEWEST_DRAWS, _POSITIONS_SOLVED = 25, 50_000
_SECONDS = 1.0  # for each list solved here
_WIDEST = 10  # the range over which the list holds is searched this far each way


def _best(problem: Problem, progress: Progress) -> Actions:
    try:
        solution = optimise.best_possible(problem, progress, _SECONDS)[0]
    except Refusal:  # none was found in time
        return problem.least()
    optimise.remember(problem, solution)
    return solution.actions


def agreement(
    plan: Plan, progress: Progress = unwatched, draws: int = DRAWS, seed: int = 1991
) -> Floats:
    """For each position, the share of plausible lives under which its advice is the same.

    The chief's own choices are lifted here, so a part that was overruled shows how often the
    plan would side with the chief.
    """
    if not plan.problem.costs_to_go:
        return np.ones(len(plan.actions))
    random = np.random.default_rng(seed)
    # Each draw is a whole search, so a very large ship gets fewer.
    size = len(plan.actions) + plan.problem.is_tied.sum() * len(plan.problem.grid.stops)
    draws = min(draws, max(_POSITIONS_SOLVED // size, _FEWEST_DRAWS))
    ship = replace(plan.ship, choices=())
    same = np.zeros(len(plan.actions))
    for n in range(draws):
        step = stage(progress, n / draws, (n + 1) / draws)
        lives = supposed(plan.life_models, plan.problem.costs_to_go, random)
        problem = build(plan.life_models, ship, lives, like=plan.problem)
        same += _matches(problem, _best(problem, step), plan.actions)
        step(1, None)
    # No number of draws makes anything certain.
    return (same + 0.5) / (draws + 1)


def _matches(problem: Problem, actions: Actions, others: Actions) -> Floats:
    """Where two lists agree. Two equal parts that have only changed places agree too."""
    same = actions == others
    changed = np.flatnonzero(~same).tolist()
    equals: dict[tuple[int, float], list[int]] = {}
    for row in changed:
        equals.setdefault((problem.kind[row], problem.start_age[row, 0]), []).append(row)
    for rows in equals.values():
        same[rows] = sorted(actions[rows]) == sorted(others[rows])
    return same.astype(float)


@dataclass(frozen=True)
class Swing:
    """One input, moved down and up. Ranges are factors on its present value."""

    name: str
    value: float | None  # None where it stands for several numbers
    unit: str
    factors: tuple[float, float]
    savings: tuple[float, float]  # of this list against doing nothing
    regrets: tuple[float, float]  # what the best list would then save beyond this one
    holds: tuple[float, float]  # the list stays the same; 0 or infinity: as far as was searched


def _scaled(setting: str) -> Callable[[Ship, float], Ship]:
    def scale(ship: Ship, factor: float) -> Ship:
        return replace(
            ship,
            settings=replace(ship.settings, **{setting: getattr(ship.settings, setting) * factor}),
        )

    return scale


def _more_hours(ship: Ship, factor: float) -> Ship:
    machines = (replace(m, hours_a_year=factor * ship.hours_a_year(m)) for m in ship.machines)
    return replace(_scaled("season_hours")(ship, factor), machines=tuple(machines))


def _dearer_repairs(ship: Ship, factor: float) -> Ship:
    parts = (
        replace(
            p,
            repair_cost=factor
            * ((p.replacement_cost or 0) if p.repair_cost is None else p.repair_cost),
        )
        for p in ship.parts
    )
    return replace(_scaled("repair_cost_per_hour")(ship, factor), parts=tuple(parts))


def sensitivity(plan: Plan, progress: Progress = unwatched) -> list[Swing]:
    """The input that moves the saving most comes first."""
    if not plan.problem.costs_to_go:
        return []
    with closing(Memory()) as memory:
        swings = list(_swings(plan, memory, progress))
    return sorted(swings, key=lambda swing: -abs(swing.savings[1] - swing.savings[0]))


def _swings(plan: Plan, memory: Memory, progress: Progress) -> Iterator[Swing]:
    given = plan.ship.settings
    # Machines with their own Hours a year, or a calendar of stops, do not run the Season hours.
    has_own = plan.ship.stops or any(machine.hours_a_year for machine in plan.ship.machines)
    season = None if has_own else given.season_hours
    inputs = (
        ("Delay cost", given.delay_cost, f"{given.currency}/h", _scaled("delay_cost"), (0.5, 2.0)),
        (
            "Running cost",
            given.running_cost,
            f"{given.currency}/h",
            _scaled("running_cost"),
            (0.5, 2.0),
        ),
        ("Season length", season, "h", _more_hours, (0.75, 1.25)),
        ("Repair costs", None, "", _dearer_repairs, (0.5, 2.0)),
    )
    for n, (name, value, unit, change, factors) in enumerate(inputs):
        if not plan.ship.engines and name in ("Delay cost", "Running cost"):
            continue
        step = stage(progress, n / len(inputs), (n + 1) / len(inputs))
        # Other costs leave the dates and the failures as they are. Other hours do not.
        rebuild = partial(build, plan.life_models)
        if change is not _more_hours:
            rebuild = partial(rebuild, like=plan.problem, season_of=memory.season)
        what_if = _WhatIf(plan, change, rebuild, step)
        low, high = (what_if.outcome(factor) for factor in factors)
        widest = 2 if unit == "h" else _WIDEST
        holds = what_if.edge(1 / widest, 0), what_if.edge(widest, math.inf)
        yield Swing(name, value, unit, factors, (low[0], high[0]), (low[1], high[1]), holds)


class _WhatIf:
    def __init__(
        self,
        plan: Plan,
        change: Callable[[Ship, float], Ship],
        rebuild: Callable[[Ship], Problem],
        progress: Progress,
    ) -> None:
        self.plan, self.change, self.progress = plan, change, progress
        self.rebuild, self.tries = rebuild, 0

    def outcome(self, factor: float) -> tuple[float, float, bool]:
        """(the list's saving, its regret, whether it is still the best) with the input scaled."""
        self.tries += 1
        step = stage(self.progress, min(self.tries / 20, 1), min(self.tries / 20, 1))
        step(0, None)
        plan = self.plan
        try:
            problem = self.rebuild(self.change(plan.ship, factor))
        except Refusal:  # a longer season takes a part that the chief keeps past its limit
            return math.nan, math.nan, False
        problem = replace(problem, limits=plan.problem.limits)
        best = _best(problem, step)
        cost = optimise.long_run(problem, plan.actions)
        regret = cost - optimise.long_run(problem, best)
        lawful = problem.possible[np.arange(len(plan.actions)), plan.actions].all()
        holds = (
            lawful
            and regret < 0.01 + plan.gap
            and optimise.within(problem, optimise.Solution(plan.actions), problem.limits)
        )
        idle = np.where(problem.unclaimed, plan.actions, problem.least())
        return optimise.long_run(problem, idle) - cost, max(regret, 0), bool(holds)

    def edge(self, far: float, beyond: float) -> float:
        """How far towards `far` the list stays the best, by halving."""
        if self.outcome(far)[2]:
            return beyond
        near = 1.0
        for _ in range(8):
            middle = math.sqrt(near * far)
            near, far = (middle, far) if self.outcome(middle)[2] else (near, middle)
        return near
