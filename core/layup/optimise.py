"""The cheapest list, as an integer programme solved by HiGHS.

There is a binary for each renewal or reconditioning on offer, and one for each opening.
"""

import importlib
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress, patiently, unwatched
from core.layup.presolve import Cylinders
from core.layup.problem import Actions, Problem
from core.survival.distributions import Floats

TIME_LIMIT = 20.0  # seconds
_CLOSEST = 40
_FIRST_CALL = 1000  # times the dearest work
_KEEP_ON_TIES = 1e-4  # money; of two lists that cost the same, the shorter is taken
_LARGEST_GAIN = 1e11  # a part long past its life would otherwise swamp the solver's tolerances


class Limits(NamedTuple):
    budget: float | None = None
    labour: float | None = None
    failures: float | None = None


class Solution(NamedTuple):
    actions: Actions
    gap: float = 0  # the most by which a better list could exist, if time ran out


class Infeasible(Exception):
    pass


class OutOfTime(Refusal):
    """The solver stopped before it had found any list."""


def load_solver() -> None:
    """scipy.optimize takes half a second to load, so it waits until it is wanted."""
    importlib.import_module("scipy.optimize")


def limits_of(problem: Problem) -> Limits:
    settings = problem.ship.settings
    return Limits(settings.budget, settings.labour_limit, settings.failure_ceiling)


def usage(problem: Problem, actions: Actions) -> tuple[float, float, float]:
    """What a list takes of each of the limits."""
    return (
        problem.layup_cost(actions),
        problem.labour_hours(actions),
        float(problem.chosen(problem.failures, actions).sum()),
    )


def within(problem: Problem, actions: Actions, limits: Limits) -> bool:
    used = usage(problem, actions)
    return all(
        limit is None or amount <= limit + 1e-6 for amount, limit in zip(used, limits, strict=True)
    )


@dataclass
class Programme:
    """Rows may be added, and variables after the first `len(rows)` and the openings."""

    problem: Problem
    rows: Actions  # for each offer: its position and its action
    actions: Actions
    cost: list[float]
    entries: list[tuple[Actions, Actions, Floats]]
    low: list[float]
    high: list[float]

    def constrain(self, columns: Actions, weights: Floats, low: float, high: float) -> None:
        self.entries.append((np.full(len(columns), len(self.low)), columns, weights))
        self.low.append(low)
        self.high.append(high)

    def add_variables(self, count: int) -> Actions:
        self.cost += [0.0] * count
        return np.arange(len(self.cost) - count, len(self.cost))

    def solve(
        self, progress: Progress = unwatched, seconds: float = TIME_LIMIT
    ) -> tuple[Solution, Floats]:
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import coo_array

        rows, columns, weights = (np.concatenate(each) for each in zip(*self.entries, strict=True))
        matrix = coo_array(
            (weights, (rows, columns)), shape=(len(self.low), len(self.cost))
        ).tocsc()
        found = patiently(
            lambda: milp(
                self.cost,
                integrality=np.ones(len(self.cost)),
                bounds=Bounds(0, 1),
                constraints=LinearConstraint(matrix, self.low, self.high),
                options={"mip_rel_gap": 0, "time_limit": seconds},
            ),
            progress,
        )
        if found.status == 2:
            raise Infeasible
        if found.x is None:
            raise OutOfTime(
                "No list that meets the limits was found in time. Loosen the budget, the labour"
                " hours or the ceiling on failures."
            )
        taken = found.x[: len(self.rows)] > 0.5
        actions = np.zeros(len(self.problem.slots), dtype=np.intp)
        actions[self.rows[taken]] = self.actions[taken]
        gap = 0 if found.status == 0 else max(float(found.fun - found.mip_dual_bound), 0)
        return Solution(actions, gap), np.round(found.x)


def net_cost(problem: Problem) -> Floats:
    """By position and action: what it costs or saves against keeping, before openings."""
    change = problem.price + problem.to_go - problem.to_go[:, :1]
    # An interval is no limit: the chief may overrule it, and a budget may cut it, but last of all.
    urge = _FIRST_CALL * (problem.price.max(initial=1) + problem.opening_cost.max(initial=1))
    change[problem.due, 1] = np.minimum(change[problem.due, 1], 0) - urge
    change[problem.held, 1:] = np.maximum(change[problem.held, 1:], problem.price[problem.held, 1:])
    return np.clip(change, -_LARGEST_GAIN, _LARGEST_GAIN) + np.array([0, 1, 1]) * _KEEP_ON_TIES


def programme(
    problem: Problem, limits: Limits, every_offer: bool = False, cheapest_layup: bool = False
) -> Programme:
    """Unless `every_offer`, work that could never help is left out."""
    net = net_cost(problem)
    fewer = problem.failures - problem.failures[:, :1]
    useful = (
        every_offer
        | (net < 0)
        | ~problem.allowed[:, :1]
        | ((fewer < 0) & (limits.failures is not None))
    )
    rows, actions = np.nonzero(problem.allowed & useful & np.array([False, True, True]))
    offers, openings = len(rows), len(problem.openings)
    prices = np.concatenate([problem.price[rows, actions], problem.opening_cost, [0]])
    cost = (
        prices
        if cheapest_layup
        else np.concatenate([net[rows, actions], problem.opening_cost, [0]])
    )
    # Each position takes at most one offer, and exactly one where it may not be kept.
    entries = [(rows, np.arange(offers), np.ones(offers))]
    low, high = (~problem.allowed[:, 0]).astype(float).tolist(), [1.0] * len(problem.slots)
    # An offer taken pays for its openings: the sum of a position's offers <= each of them.
    column = np.full(problem.allowed.shape, -1)
    column[rows, actions] = np.arange(offers)
    needs = problem.needs[(column[problem.needs[:, 0]] >= 0).any(axis=1)]
    links = len(low) + np.arange(len(needs))
    entries.append((links, offers + needs[:, 1], -np.ones(len(needs))))
    for offered in column[needs[:, 0], 1:].T:
        entries.append((links[offered >= 0], offered[offered >= 0], np.ones((offered >= 0).sum())))
    model = Programme(
        problem,
        rows,
        actions,
        cost.tolist(),
        entries,
        low + [-np.inf] * len(needs),
        high + [0.0] * len(needs),
    )
    both = np.arange(offers + openings)
    if limits.budget is not None:
        model.constrain(both, prices[:-1], -np.inf, limits.budget)
    if limits.labour is not None:
        model.constrain(
            both,
            np.concatenate([problem.labour[rows, actions], problem.opening_labour]),
            -np.inf,
            limits.labour,
        )
    if limits.failures is not None:
        # In thousandths, so that the solver's tolerance is not a visible share of a failure.
        room = limits.failures - problem.failures[:, 0].sum()
        model.constrain(np.arange(offers), 1000 * fewer[rows, actions], -np.inf, 1000 * room)
    return model


def unlimited(problem: Problem, progress: Progress = unwatched) -> Solution:
    """The best list with no budget, labour limit or ceiling."""
    if not problem.slots:
        return Solution(np.zeros(0, dtype=np.intp))
    if Cylinders.can_take(problem):
        return Solution(Cylinders(problem, net_cost(problem)).best(np.zeros(3))[0])
    return programme(problem, Limits()).solve(progress)[0]


def _spendable(problem: Problem, budget: float | None) -> float | None:
    """Where all prices are in hundreds, so is any list. Odd money would only weaken the bounds."""
    prices = np.append(problem.price, problem.opening_cost)
    if budget is None or not prices.any() or (prices % 1).any():
        return budget
    step = int(np.gcd.reduce(prices.astype(np.int64)))
    return budget // step * step


def best_list(
    problem: Problem,
    limits: Limits,
    progress: Progress = unwatched,
    seconds: float = TIME_LIMIT,
    free: Solution | None = None,
) -> Solution:
    """Raises Infeasible if the limits cannot all be met. `free` is `unlimited`'s, if known."""
    free = free or unlimited(problem, progress)
    if within(problem, free.actions, limits):
        return free
    limits = limits._replace(budget=_spendable(problem, limits.budget))
    if not Cylinders.can_take(problem):
        return programme(problem, limits).solve(progress, seconds)[0]
    net = net_cost(problem)
    bound, regrets = Cylinders(problem, net).regrets(limits)

    def among(most_regret: float) -> Solution:
        narrowed = replace(problem, allowed=problem.allowed & (regrets <= most_regret + 0.01))
        return programme(narrowed, limits).solve(progress, seconds / 2)[0]

    # First a good list from the few closest decisions; its cost then says which others matter.
    ranked = np.sort(regrets[np.isfinite(regrets)])
    tried = float(ranked[min(len(problem.slots) + _CLOSEST, len(ranked) - 1)])
    try:
        first = among(tried)
    except Infeasible:
        return among(np.inf)

    def cost(actions: Actions) -> float:
        jobs = problem.opening_cost @ (problem.users(actions) > 0)
        return float(problem.chosen(net, actions).sum() + jobs)

    distance = cost(first.actions) - bound
    if distance <= tried:
        return first
    try:
        second = among(distance)
    except OutOfTime:
        return Solution(first.actions, distance)  # no list can cost less than the bound
    excess = cost(second.actions) - cost(first.actions)
    return second if excess <= 0 else Solution(first.actions, max(second.gap - excess, 0))


def why_infeasible(problem: Problem, progress: Progress = unwatched) -> Refusal:
    """Names the limits that clash, and the least budget that would do."""
    limits, currency = limits_of(problem), problem.ship.settings.currency
    musts = []
    if forced := int((~problem.possible[:, 0]).sum()):
        musts.append(f"the Limit hours of {formatting.count(forced, 'part')}")
    if fixed := len(problem.ship.choices):
        musts.append(f"the {formatting.count(fixed, 'part')} you fixed")
    if limits.failures is not None:
        musts.append(f"the ceiling of {formatting.exact(limits.failures)} failures next season")

    def cheapest(within_limits: Limits, of: Problem = problem) -> Actions | None:
        try:
            return programme(of, within_limits, cheapest_layup=True).solve(progress)[0].actions
        except Infeasible:
            return None

    if (actions := cheapest(limits._replace(budget=None))) is not None:
        musts += (
            [f"the {formatting.hours(limits.labour)} of labour"]
            if limits.labour is not None
            else []
        )
        return Refusal(
            f"The Budget of {formatting.money(limits.budget or 0, currency)} is too small to meet"
            f" {formatting.listed(musts)}. The least budget that would do is"
            f" {formatting.money(np.ceil(problem.layup_cost(actions)), currency)}. Raise it, or"
            " relax the rest."
        )
    if (actions := cheapest(Limits(failures=limits.failures))) is not None:
        by_labour = replace(problem, price=problem.labour, opening_cost=problem.opening_labour)
        quickest = cheapest(Limits(failures=limits.failures), by_labour)
        quickest = actions if quickest is None else quickest
        return Refusal(
            f"The Lay-up labour hours, {formatting.hours(limits.labour or 0)}, are too few to meet"
            f" {formatting.listed(musts)}. That takes at least"
            f" {formatting.hours(np.ceil(problem.labour_hours(quickest)))}, and the least budget"
            f" that would do is {formatting.money(np.ceil(problem.layup_cost(actions)), currency)}."
        )
    fewest = np.where(problem.allowed, problem.failures, np.inf).min(axis=1).sum()
    return Refusal(
        f"No list meets {formatting.listed(musts)}, at any budget: the fewest failures to expect is"
        f" {formatting.figure(fewest)}. Raise “Most failures next season”, or clear it."
    )
