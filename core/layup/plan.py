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
from core.layup import later, optimise
from core.layup.build import build
from core.layup.problem import ACTIONS, Actions, Flags, Problem, allowed_by, why_not
from core.layup.programme import OutOfTime
from core.layup.totals import Totals, totals_of
from core.lives.estimate import LifeModels
from core.schedule.timetable import Planned
from core.ship.records import KEEP, RENEW, Ship, Slot

# Why a part is on the list.
PAYS = "Pays for itself"
AT_LIMIT = "Reaches its limit"
AT_INTERVAL = "Reaches the maker's interval"
BAD_PLACE = "Wears faster here: look for the cause"
OPEN_ANYWAY = "Cylinder is open anyway"
FOR_CEILING = "Keeps failures under your ceiling"
NO_ROOM_LATER = "No later stop has room for it"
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
BY_SCHEDULE = "Goes by the schedule"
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
    gap: float  # the most by which a better plan could exist
    timed_out: bool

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

    @cached_property
    def by_maker(self) -> Flags:
        return later.goes_by_maker(self.problem, self.life_models)

    @cached_property
    def days(self) -> dict[str, list[Planned]]:
        """For every duty that the programme weighs, by the key of its cycle."""
        return later.planned_days(self.problem, self.actions, self.by_maker)

    def long_run(self, actions: Actions) -> float:
        return optimise.long_run(self.problem, actions)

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
        problem = self.problem
        is_given = problem.unclaimed | (problem.is_scheduled & ~problem.judged)
        return bool(((self.actions == problem.least()) | is_given).all())

    @cached_property
    def baselines(self) -> dict[str, Totals]:
        """Other ways to decide this lay-up. Each is followed by the best lists in later years.

        Where no saving may be claimed, all are given this list's own work.
        """
        problem = self.problem
        least = problem.least()
        judged = problem.judged & problem.possible[:, 1]
        lists = {NOTHING: least, EVERYTHING: np.where(judged, 1, least)}
        intervals = np.array([part.maker_interval or np.inf for part in self.ship.parts])[
            problem.kind
        ]
        if np.isfinite(intervals[judged]).any():
            due = problem.risk_age[:, 0] + problem.hours > intervals
            # Where the maker says nothing, the two lists are given the same work.
            rest = np.where(np.isfinite(intervals), least, self.actions)
            due &= ~problem.is_scheduled & judged & (problem.start_age[:, 0] > 0)
            lists[MAKERS] = np.where(due, 1, rest)
        is_given = problem.unclaimed | (problem.is_scheduled & ~judged)
        return {
            name: totals_of(problem, np.where(is_given, self.actions, actions))
            for name, actions in lists.items()
        }

    def saving(self, against: str) -> float:
        return self.baselines[against].long_run - self.totals.long_run

    @property
    def cost_of_ticks(self) -> float:
        """What the chief's changes since the run add in the long run."""
        return self.totals.long_run - self.long_run(self.best)

    @property
    def overruled(self) -> tuple[int, float]:
        """(how many judged parts the chief has set against the advice, what that costs)."""
        problem, fixed = self.problem, {choice.slot for choice in self.ship.choices}
        if not fixed:
            return 0, 0
        judged = problem.judged
        advised = np.where(judged, self.advised, self.actions)
        count = sum(problem.slots[n] in fixed for n in np.flatnonzero(advised != self.actions))
        return count, self.totals.long_run - self.long_run(advised)

    def broken_limits(self) -> list[str]:
        """Those of the next stop: by the chief's ticks, or because they cannot all be met."""
        problem, currency = self.problem, self.ship.settings.currency
        cost, labour, failures = optimise.usage(problem, self.actions)
        (budget, hours), ceiling = problem.grid.rooms[0], self.ship.settings.failure_ceiling
        musts = []
        if forced := int((~problem.possible[:, 0]).sum()):
            what = "the due points" if problem.is_scheduled.any() else "the Limit hours"
            musts.append(f"{what} of {formatting.count(forced, 'part')}")
        if fixed := len(self.fixed_at_run):
            musts.append(f"the {formatting.count(fixed, 'part')} you decided on")
        least = problem.limits.rooms[0]
        too_little = f"to meet {formatting.listed(musts) or 'what is due'}"
        broken = []
        if cost > budget + 0.01:
            over = f"The list is {formatting.money(cost - budget, currency)} over the budget."
            enough = formatting.money(math.ceil(least[0] - 1e-6), currency)
            why = f" That is too small {too_little}: the least budget that would do is {enough}."
            broken.append(over + (why if least[0] > budget else ""))
        if labour > hours + 0.01:
            more = formatting.hours(labour - hours)
            over = f"The list takes {more} more labour than the stop has."
            why = f" It takes at least {formatting.hours(math.ceil(least[1]))} {too_little}."
            broken.append(over + (why if least[1] > hours else ""))
        if ceiling is not None and failures > ceiling + 1e-4:
            left = formatting.figure(failures)
            over = f"The list leaves {left} failures to expect, above your ceiling."
            fewest = np.where(problem.allowed, problem.failures, np.inf).min(axis=1).sum()
            why = " The budget and the labour hours do not reach to it, so it is set aside."
            if fewest > ceiling:
                why = (
                    " No list meets that at any budget, so it is set aside: the fewest is"
                    f" {formatting.figure(fewest)}."
                )
            broken.append(over + (why if problem.limits.failures > ceiling else ""))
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
                return why_not(self.problem, rows[slot], action)
        return ""

    @cached_property
    def fixed_at_run(self) -> frozenset[Slot]:
        return frozenset(choice.slot for choice in self.life_models.ship.choices)

    def ticked(self, ship: Ship) -> "Plan":
        """The same plan with the choices that `ship` now has, and nothing else moved."""
        problem = self.problem
        allowed = allowed_by(problem, ship)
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
        or any(part.maker_interval or part.limit_hours for part in ship.parts)
    )
    is_asked = any(known.no_age for known in life_models.parts.values())
    if not (has_intervals or is_asked or problem.costs_to_go) and problem.allowed[:, 0].all():
        reasons = " ".join(f"{name}: {why}" for name, why in list(problem.unplanned.items())[:8])
        raise Refusal(f"No part can be planned. {reasons}")
    solving = stage(progress, 0.5, 1)
    free = optimise.unlimited(problem, solving)
    best, limits = optimise.best_possible(problem, solving, free=free)
    advised = best
    if ship.choices:
        open_problem = replace(problem, allowed=problem.possible)
        with suppress(OutOfTime):  # it is only for comparison: the list itself stands
            advised = optimise.best_possible(open_problem, stage(progress, 1, 1))[0]
    if optimise.within(problem, free, limits.with_budget(math.inf)):
        optimise.remember(problem, free)
    optimise.remember(problem, best)
    return Plan(
        life_models=life_models,
        problem=replace(problem, limits=limits),
        actions=best.actions,
        best=best.actions,
        unlimited=free.actions,
        advised=advised.actions,
        gap=best.gap,
        timed_out=best.timed_out,
    )


def _cut_by(plan: Plan) -> str:
    """The limit that holds the list back from the best one, or nothing."""
    limits = plan.problem.limits
    cost, labour, _ = optimise.usage(plan.problem, plan.unlimited)
    over_budget = limits.budget is not None and cost > limits.budget
    over_labour = limits.labour is not None and labour > limits.labour
    if over_budget and over_labour:  # the one that the list comes nearer to using up
        cost, labour, _ = optimise.usage(plan.problem, plan.best)
        over_budget = cost * (limits.labour or 0) >= labour * (limits.budget or 0)
    return CUT_BY_BUDGET if over_budget else CUT_BY_LABOUR if over_labour else ""


def _lines(plan: Plan) -> list[Line]:
    problem, actions = plan.problem, plan.actions
    to_go = later.to_go_beside(problem, actions)
    net = problem.price + to_go - to_go[:, :1]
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
        is_bound = not problem.possible[n, 0]
        is_weighed = judged and not problem.unclaimed[n] and abs(gain[n]) < later.NO_ROOM / 2
        is_weighed = is_weighed and problem.possible[n, work[n]] and not is_bound
        if problem.duties[n].cycle.moved or (slot in fixed and not is_bound):
            reason = CHIEFS
        elif problem.is_scheduled[n] and (is_bound or not problem.models[n]):
            reason = BY_SCHEDULE
        elif is_bound:
            reason = AT_LIMIT
        elif actions[n] and gain[n] > later.NO_ROOM / 2:
            reason = NO_ROOM_LATER
        elif actions[n] and not judged and problem.duties[n].cycle.first.date:
            reason = OPEN_ANYWAY if own_jobs[n] < all_jobs[n] else AT_LIMIT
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
            is_shared = own_jobs[n] < all_jobs[n] and not is_changed
            reason = (
                OPEN_ANYWAY
                if gain[n] >= own_jobs[n] or is_shared
                else NO_LONGER_PAYS
                if is_changed
                else PAYS
            )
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
                float(gain[n] - own_jobs[n]) if is_weighed else None,
                reason,
            )
        )
    return lines
