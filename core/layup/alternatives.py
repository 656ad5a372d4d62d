"""Other lists: the next best that really differ, and the best for other budgets."""

from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress, stage, unwatched
from core.layup import optimise
from core.layup.plan import NOTHING, Plan
from core.layup.problem import ACTIONS, Actions, Problem
from core.layup.programme import Infeasible
from core.layup.totals import Totals, totals_of
from core.ship.records import KEEP

_SECONDS = 3.0  # for each of these further searches
_EQUAL_HOURS = 100  # parts of one kind whose hours round alike are equal
_NOISE = 0.005  # a share of the long-run cost; lives are never known as closely as this


class Alternative(NamedTuple):
    actions: Actions
    totals: Totals
    difference: str  # from the plan's own list, in words
    extra: float  # in the long run
    negligible: bool


def _equals(problem: Problem, row: int) -> tuple[int, int]:
    return int(problem.kind[row]), round(problem.start_age[row, 0] / _EQUAL_HOURS)


def best_lists(plan: Plan, progress: Progress = unwatched, count: int = 10) -> list[Alternative]:
    """The best lists in order, no two of which are the same but for equal parts swapped.

    Each set of equal offers gets a tally in unary: its j-th binary says that at least j are
    taken. Cutting off a list's tallies then cuts off all its swaps at once.
    """
    problem = plan.problem
    if not problem.costs_to_go:
        return [_described(plan, plan.actions)]
    judged = problem.judged & ~problem.unclaimed
    fixed = np.eye(3, dtype=bool)[plan.actions]
    model = optimise.model(
        replace(problem, allowed=np.where(judged[:, None], problem.allowed, fixed)),
        problem.limits,
        every_offer=True,
    )
    sets = defaultdict(list)
    for column, (row, action) in enumerate(zip(model.rows, model.actions, strict=True)):
        sets[*_equals(problem, row), action].append(column)
    marks = []
    for columns in sets.values():
        tally = (
            np.array(columns)
            if len(columns) == 1
            else model.programme.add_variables([0] * len(columns))
        )
        if len(columns) > 1:
            model.programme.constrain(
                np.concatenate([columns, tally]), np.repeat([1.0, -1.0], len(columns)), 0, 0
            )
            for pair in pairwise(tally):
                model.programme.constrain(np.array(pair), np.array([1.0, -1.0]), 0, 1)
        marks += tally.tolist()
    found: list[Actions] = []
    with suppress(Infeasible, Refusal):  # no more lists, or none found in time
        while len(found) < count:
            solution, values = model.solve(
                stage(progress, len(found) / count, (len(found) + 1) / count), _SECONDS
            )
            found.append(solution.actions)
            if solution.actions.tobytes() not in problem.ways_on:
                optimise.remember(problem, solution)
            taken = values[marks]
            model.programme.constrain(
                np.array(marks, dtype=np.intp), 1 - 2 * taken, 1 - taken.sum(), np.inf
            )
            progress(len(found) / count, None)
    return sorted((_described(plan, actions) for actions in found), key=lambda each: each.extra)


def _described(plan: Plan, actions: Actions) -> Alternative:
    problem = plan.problem
    changed = np.flatnonzero(actions != plan.actions).tolist()
    tallies = [
        Counter((*_equals(problem, row), each[row]) for row in changed)
        for each in (actions, plan.actions)
    ]
    if tallies[0] == tallies[1] and abs(plan.long_run(actions) - plan.totals.long_run) < 0.01:
        actions, changed = (
            plan.actions,
            changed[:0],
        )  # the plan's own list, with equal parts swapped
    moves: dict[tuple[str, str, str], list[int]] = defaultdict(list)
    for row in changed:
        slot, action = problem.slots[row], ACTIONS[actions[row]]
        moves[
            action if action == KEEP else f"{action} also" if not plan.actions[row] else action,
            slot.part,
            slot.engine,
        ].append(slot.position)
    difference = formatting.listed(
        (
            f"{verb} {part}, {engine} no. {formatting.spans(places)}"
            for (verb, part, engine), places in moves.items()
        ),
        most=4,
    )
    totals = totals_of(problem, actions)
    extra = totals.long_run - plan.totals.long_run
    return Alternative(
        actions,
        totals,
        difference[:1].upper() + difference[1:],
        extra,
        abs(extra) < max(_NOISE * plan.totals.long_run, 1),
    )


def saving_by_budget(
    plan: Plan, progress: Progress = unwatched, points: int = 13
) -> list[tuple[float, float]]:
    """(money spent, saving against doing nothing) for the best list under several budgets."""
    problem, limits = plan.problem, plan.problem.limits
    if problem.ties and not problem.costs_to_go:
        return []
    free = optimise.unlimited(problem, stage(progress, 0, 0))
    nothing = plan.baselines[NOTHING]
    most = max(problem.layup_cost(free.actions), plan.totals.layup_cost)
    curve = {}
    for n, budget in enumerate(np.unique(np.linspace(nothing.layup_cost, most, points))):
        with suppress(Infeasible, Refusal):
            step = stage(progress, n / points, (n + 1) / points)
            actions = optimise.best_list(
                problem, limits.with_budget(budget + 0.005), step, _SECONDS, free
            ).actions
            curve[problem.layup_cost(actions)] = nothing.long_run - plan.long_run(actions)
            step(1, None)
    return sorted(curve.items())
