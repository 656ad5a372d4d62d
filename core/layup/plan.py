"""The plan: the list, and the reason for each part."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress, stage, unwatched
from core.layup import optimise
from core.layup.problem import ACTIONS, Actions, Problem, allowed_by, build, why_not
from core.layup.totals import Totals, totals_of
from core.lives.estimate import LifeModels
from core.ship.records import KEEP, RENEW, Ship, Slot

# Why a part is on the list.
PAYS = "Pays for itself"
AT_LIMIT = "Reaches its limit"
AT_INTERVAL = "Reaches the maker's interval"
BAD_PLACE = "Wears faster here: look for the cause"
OPEN_ANYWAY = "Cylinder is open anyway"
FOR_CEILING = "Keeps failures under your ceiling"
NO_LONGER_PAYS = "No longer pays: press Run"
# Why it is not.
NOW_PAYS = "Would now pay: press Run"
CUT_BY_BUDGET = "Cut by the budget"
CUT_BY_LABOUR = "Cut by the labour hours"
NO_BETTER = "New is no better than old"
NOT_YET = "Not worth it yet"
NOT_WORTH_OPENING = "Not worth opening up for"
NOT_JUDGED = "Not judged: no life or cost"
NOT_DUE = "Not due, and no record says sooner"
NOT_LOGGED = "Not judged: its hours are not known"
# Either way.
CHIEFS = "Your choice"

# Other ways to decide a lay-up.
NOTHING = "Doing nothing"
EVERYTHING = "Renewing everything"
MAKERS = "The maker's intervals"


class Opening(NamedTuple):
    engine: str
    position: int
    job: str
    cost: float


class Line(NamedTuple):
    slot: Slot
    action: str
    hours: float
    basis: str  # what the hours rest on
    chance_if_kept: float | None
    cost: float  # of the work, done or not
    saving: float | None  # what the work saves with the rest of the list as it is; may be negative
    reason: str


@dataclass(frozen=True, eq=False)
class Plan:
    life_models: LifeModels
    problem: Problem
    actions: Actions  # the list, with the chief's ticks
    best: Actions  # the list as the optimiser left it
    unlimited: Actions  # the best list with no budget, labour limit or ceiling
    advised: Actions  # the best list with none of the chief's choices
    gap: float  # if time ran out, the most by which a better list could exist

    @property
    def ship(self) -> Ship:
        return self.problem.ship

    @cached_property
    def totals(self) -> Totals:
        return totals_of(self.problem, self.actions)

    @cached_property
    def lines(self) -> list[Line]:
        """One for every position, on the list or not."""
        return _lines(self)

    @property
    def work(self) -> list[Line]:
        return [line for line in self.lines if line.action != KEEP]

    @property
    def jobs(self) -> list[Opening]:
        problem = self.problem
        needed = np.flatnonzero(problem.users(self.actions))
        return [Opening(*problem.openings[n], float(problem.opening_cost[n])) for n in needed]

    @property
    def is_the_least(self) -> bool:
        """Whether the list holds nothing but what limits and intervals force."""
        return bool(((self.actions == self.problem.least()) | self.problem.unclaimed).all())

    @cached_property
    def baselines(self) -> dict[str, Totals]:
        """Other ways to decide this lay-up. Each is followed by the best lists in later years.

        Where no saving may be claimed, all are given this list's own work.
        """
        problem = self.problem
        least = problem.least()
        judged = problem.judged
        lists = {NOTHING: least, EVERYTHING: np.where(judged, 1, least)}
        intervals = np.array([part.maker_interval or np.inf for part in self.ship.parts])[
            problem.kind
        ]
        if np.isfinite(intervals[judged]).any():
            due = problem.risk_age[:, 0] + problem.hours > intervals
            # Where the maker says nothing, the two lists are given the same work.
            rest = np.where(np.isfinite(intervals), least, self.actions)
            lists[MAKERS] = np.where(due & judged & (problem.start_age[:, 0] > 0), 1, rest)
        return {
            name: totals_of(problem, np.where(problem.unclaimed, self.actions, actions))
            for name, actions in lists.items()
        }

    def saving(self, against: str) -> float:
        return self.baselines[against].long_run - self.totals.long_run

    @property
    def cost_of_ticks(self) -> float:
        """What the chief's changes since the run add in the long run."""
        return self.totals.long_run - self.problem.objective(self.best)

    @property
    def overruled(self) -> tuple[int, float]:
        """(how many judged parts the chief has set against the advice, what that costs)."""
        problem, fixed = self.problem, {choice.slot for choice in self.ship.choices}
        judged = problem.judged
        advised = np.where(judged, self.advised, self.actions)
        count = sum(problem.slots[n] in fixed for n in np.flatnonzero(advised != self.actions))
        return count, self.totals.long_run - problem.objective(advised)

    def broken_limits(self) -> list[str]:
        """The optimiser breaks none, but the chief's ticks may."""
        currency = self.ship.settings.currency
        cost, labour, failures = optimise.usage(self.problem, self.actions)
        limits = optimise.limits_of(self.problem)
        broken = []
        if limits.budget is not None and cost > limits.budget + 0.01:
            broken.append(
                f"The list is {formatting.money(cost - limits.budget, currency)} over the budget."
            )
        if limits.labour is not None and labour > limits.labour + 0.01:
            broken.append(
                f"The list takes {formatting.hours(labour - limits.labour)} more labour than the"
                " lay-up has."
            )
        if limits.failures is not None and failures > limits.failures + 1e-4:
            broken.append(
                f"The list leaves {formatting.figure(failures)} failures to expect, above your"
                " ceiling."
            )
        return broken

    def choice_for(self, slot: Slot, ticked: bool) -> str | None:
        """What a tick on the list means. None, if it only brings back the plan's own advice."""
        best = ACTIONS[self.best[self.problem.slots.index(slot)]]
        if ticked == (best != KEEP) and slot not in self.fixed_at_run:
            return None
        return KEEP if not ticked else RENEW if best == KEEP else best

    def objection(self, choices: Mapping[Slot, str | None]) -> str:
        """Why one of these choices cannot be had, or nothing."""
        rows = {slot: n for n, slot in enumerate(self.problem.slots)}
        for slot, action in choices.items():
            if action and not self.problem.possible[rows[slot], ACTIONS.index(action)]:
                return why_not(self.ship, slot, action)
        return ""

    @cached_property
    def fixed_at_run(self) -> frozenset[Slot]:
        return frozenset(choice.slot for choice in self.life_models.ship.choices)

    def ticked(self, ship: Ship) -> "Plan":
        """The same plan with the choices that `ship` now has, and nothing else moved."""
        problem = self.problem
        allowed = allowed_by(ship, problem.slots, problem.possible)
        actions = np.where(
            allowed[np.arange(len(self.best)), self.best], self.best, allowed.argmax(axis=1)
        )
        return replace(self, problem=replace(problem, ship=ship, allowed=allowed), actions=actions)


def make_plan(life_models: LifeModels, progress: Progress = unwatched) -> Plan:
    ship = life_models.ship
    if not (ship.tasks or ship.defects) and not (ship.machines and ship.parts):
        raise Refusal(
            "There is nothing to plan: the ship has no parts. Add them on the Ship tab, or give the"
            " ship workbook."
        )
    problem = build(life_models, progress=stage(progress, 0, 0.5))
    is_as_kept = any(machine.from_files for machine in ship.machines)  # nothing was typed in
    has_intervals = (
        bool(ship.tasks or ship.defects)
        or is_as_kept
        or any(part.maker_interval for part in ship.parts)
    )
    is_asked = any(known.no_age for known in life_models.parts.values())
    if not (has_intervals or is_asked or problem.costs_to_go) and problem.allowed[:, 0].all():
        reasons = " ".join(f"{name}: {why}" for name, why in list(problem.unplanned.items())[:8])
        raise Refusal(f"No part can be planned. {reasons}")
    solving = stage(progress, 0.5, 1)
    free = optimise.unlimited(problem, solving)
    try:
        best = optimise.best_list(problem, optimise.limits_of(problem), solving, free=free)
    except optimise.Infeasible:
        raise optimise.why_infeasible(problem, solving) from None
    advised = best
    if ship.choices:
        open_problem = replace(problem, allowed=problem.possible)
        with suppress(optimise.OutOfTime):  # it is only for comparison: the list itself stands
            advised = optimise.best_list(
                open_problem, optimise.limits_of(problem), stage(progress, 1, 1)
            )
    return Plan(
        life_models, problem, best.actions, best.actions, free.actions, advised.actions, best.gap
    )


def _cut_by(plan: Plan) -> str:
    """The limit that holds the list back from the best one, or nothing."""
    limits = optimise.limits_of(plan.problem)
    cost, labour, _ = optimise.usage(plan.problem, plan.unlimited)
    over_budget = limits.budget is not None and cost > limits.budget
    over_labour = limits.labour is not None and labour > limits.labour
    if over_budget and over_labour:  # the one that the list comes nearer to using up
        cost, labour, _ = optimise.usage(plan.problem, plan.best)
        over_budget = cost * (limits.labour or 0) >= labour * (limits.budget or 0)
    return CUT_BY_BUDGET if over_budget else CUT_BY_LABOUR if over_labour else ""


def _lines(plan: Plan) -> list[Line]:
    problem, actions = plan.problem, plan.actions
    net = problem.price + problem.to_go - problem.to_go[:, :1]
    # For a part that is kept, the work in question is the better of the two on offer.
    offer = 1 + np.where(problem.possible, net, np.inf)[:, 1:].argmin(axis=1)
    work = np.where(actions > 0, actions, offer)
    rows, openings = problem.needs.T
    others = problem.users(actions)[openings] - (actions[rows] > 0)
    all_jobs = np.bincount(rows, problem.opening_cost[openings], len(actions))
    own_jobs = np.bincount(rows, problem.opening_cost[openings] * (others == 0), len(actions))
    gain = -problem.chosen(net, work)
    fixed = {choice.slot for choice in plan.ship.choices}
    cut_by, is_changed = _cut_by(plan), (actions != plan.best).any()
    has_ceiling = plan.ship.settings.failure_ceiling is not None
    lines = []
    for n, (slot, age) in enumerate(plan.life_models.history.ages.items()):
        judged = slot.part not in problem.unplanned
        if not problem.possible[n, 0]:
            reason = AT_LIMIT
        elif slot in fixed:
            reason = CHIEFS
        elif problem.due[n]:
            reason = AT_INTERVAL if actions[n] else cut_by or NOW_PAYS
        elif not judged:
            reason = NOT_LOGGED if plan.life_models.parts[slot.part].no_age else NOT_JUDGED
        elif problem.held[n] and not actions[n]:
            reason = NOT_DUE
        elif actions[n] and gain[n] >= own_jobs[n] and slot in plan.life_models.paces:
            reason = BAD_PLACE
        elif actions[n] and gain[n] >= all_jobs[n]:
            reason = PAYS
        elif actions[n] and has_ceiling and not (plan.unlimited[n] and gain[n] > 0):
            reason = FOR_CEILING
        elif actions[n]:
            reason = OPEN_ANYWAY if gain[n] >= own_jobs[n] else NO_LONGER_PAYS
        elif plan.unlimited[n] and cut_by:
            reason = cut_by
        elif gain[n] > own_jobs[n] + 0.5 and is_changed:
            reason = NOW_PAYS
        elif age.hours > 0 and problem.failures[n, 1] >= problem.failures[n, 0] * (1 - 1e-6):
            reason = NO_BETTER
        else:
            reason = NOT_WORTH_OPENING if gain[n] > 0 and own_jobs[n] else NOT_YET
        lines.append(
            Line(
                slot,
                ACTIONS[actions[n]],
                age.hours,
                age.basis,
                -math.expm1(-problem.hazard[n, 0]) if judged else None,
                float(problem.price[n, work[n]]),
                float(gain[n] - own_jobs[n]) if judged and not problem.unclaimed[n] else None,
                reason,
            )
        )
    return lines
