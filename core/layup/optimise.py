"""The cheapest plan, as one integer programme.

At the next stop there is a binary for each renewal or reconditioning on offer, and one for each
opening. Work that is tied to other work at later stops adds one for each stretch between two stops,
and for each opening there. Work that is not brings its cheapest way on as a price.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.common.progress import Progress, unwatched
from core.layup import by_cylinder
from core.layup.network import LATER_ON_TIES, Flags
from core.layup.presolve import Cylinders
from core.layup.problem import Actions, Limits, Problem
from core.layup.programme import Infeasible, OutOfTime, Programme
from core.layup.ties import Tied
from core.survival.distributions import Floats

TIME_LIMIT = 20.0  # seconds
_CLOSEST = 40
_FIRST_CALL = 1000  # times the dearest work
_KEEP_ON_TIES = 2 * LATER_ON_TIES  # of two lists that cost the same, the shorter is taken
_LARGEST_GAIN = 1e11  # a part long past its life would otherwise swamp the solver's tolerances


class Solution(NamedTuple):
    actions: Actions
    gap: float = 0  # the most by which a better plan could exist
    timed_out: bool = False
    visits: Flags | None = None  # of the tied chains, by stop


def usage(problem: Problem, actions: Actions) -> tuple[float, float, float]:
    """What a list takes of the next stop's budget and labour, and of the ceiling."""
    return (
        problem.layup_cost(actions),
        problem.labour_hours(actions),
        float(problem.chosen(problem.failures, actions).sum()),
    )


def used_by_stop(problem: Problem, solution: Solution) -> Floats:
    """The money and labour at each stop, of all the work that any limit bears on."""
    used = np.zeros((len(problem.grid.stops), 2))
    used[0] = usage(problem, solution.actions)[:2]
    if (ties := problem.ties) and (visits := solution.visits) is not None:
        used[1:] = ties.used(visits)[1:]
        others = visits[:, 0] & (ties.rows < 0)
        opened = (ties.users(others[:, None])[:, 0] > 0) & (problem.users(solution.actions) == 0)
        used[0] += others @ ties.uses + opened @ ties.opening_uses
    return used


def within(problem: Problem, solution: Solution, limits: Limits) -> bool:
    return bool(
        (used_by_stop(problem, solution) <= limits.rooms + 1e-6).all()
        and usage(problem, solution.actions)[2] <= limits.failures + 1e-6
    )


def net_cost(problem: Problem) -> Floats:
    """By position and action: what it costs or saves against keeping, before openings."""
    change = problem.price + problem.to_go - problem.to_go[:, :1]
    # An interval is no limit: the chief may overrule it, and a budget may cut it, but last of all.
    change[problem.due, 1] = np.minimum(change[problem.due, 1], 0) - _urge(problem)
    change[problem.held, 1:] = np.maximum(change[problem.held, 1:], problem.price[problem.held, 1:])
    return np.clip(change, -_LARGEST_GAIN, _LARGEST_GAIN) + np.array([0, 1, 1]) * _KEEP_ON_TIES


def _urge(problem: Problem) -> float:
    return _FIRST_CALL * (problem.price.max(initial=1) + problem.opening_cost.max(initial=1))


@dataclass
class Model:
    """The programme's first variables are the offers."""

    problem: Problem
    programme: Programme
    rows: Actions  # for each offer: its position and its action
    actions: Actions
    tied: Tied | None

    def solve(
        self, progress: Progress = unwatched, seconds: float = TIME_LIMIT
    ) -> tuple[Solution, Floats]:
        values, gap, timed_out = self.programme.solve(progress, seconds)
        taken = values[: len(self.rows)] > 0.5
        actions = np.zeros(len(self.problem.slots), dtype=np.intp)
        actions[self.rows[taken]] = self.actions[taken]
        visits = self.tied.visits(values) if self.tied else None
        solution = Solution(actions, gap, timed_out, visits)
        return solution, values


def _offers(problem: Problem, net: Floats, limits: Limits, every_offer: bool) -> Flags:
    fewer = problem.failures < problem.failures[:, :1]
    useful = every_offer | (net < 0) | (fewer & (limits.failures < np.inf))
    useful |= (problem.is_tied & ~problem.held)[:, None] | ~problem.allowed[:, :1]
    return problem.allowed & useful & np.array([False, True, True])


def model(
    problem: Problem, limits: Limits, every_offer: bool = False, least_excess: bool = False
) -> Model:
    """Unless `every_offer`, work that could never help is left out.

    With `least_excess` the stops' limits may be passed, and by how much is all that counts.
    """
    net, programme = net_cost(problem), Programme()
    rows, actions = np.nonzero(_offers(problem, net, limits, every_offer))
    offers = programme.add_variables(net[rows, actions])
    openings = programme.add_variables(np.append(problem.opening_cost, 0))[:-1]
    # Each position takes at most one offer, and exactly one where it may not be kept.
    choosing = programme.add_rows(len(net), np.where(problem.allowed[:, 0], -np.inf, 1), 1)
    programme.put(choosing[rows], offers)
    # An offer taken pays for its openings: the sum of a position's offers <= each of them.
    column = np.full(problem.allowed.shape, -1)
    column[rows, actions] = offers
    needs = problem.needs[(column[problem.needs[:, 0]] >= 0).any(axis=1)]
    links = programme.add_rows(len(needs), -np.inf, 0)
    programme.put(links, openings[needs[:, 1]], -1)
    for offered in column[needs[:, 0], 1:].T:
        programme.put(links[offered >= 0], offered[offered >= 0])
    rooms = programme.add_rows(limits.rooms.size, -np.inf, limits.rooms.ravel()).reshape(-1, 2)
    programme.put(
        rooms[0],
        offers[:, None],
        np.c_[problem.price[rows, actions], problem.labour[rows, actions]],
    )
    programme.put(rooms[0], openings[:, None], np.c_[problem.opening_cost, problem.opening_labour])
    if limits.failures < np.inf:
        # In thousandths, so that the solver's tolerance is not a visible share of a failure.
        fewer = problem.failures[rows, actions] - problem.failures[rows, 0]
        room = limits.failures - problem.failures[:, 0].sum()
        programme.constrain(offers, 1000 * fewer, -np.inf, 1000 * room)
    tied = None
    if problem.ties:
        limited = np.isfinite(limits.rooms).sum(axis=1) > 0
        tied = Tied(programme, problem.ties, problem.allowed, column, openings, rooms, limited)
        programme.unseen = problem.to_go[:, 0].sum() + _urge(problem) * problem.due.sum()
        programme.may_stop_short = True
    if least_excess:
        programme.cost[:], programme.unseen = 0, 1
        given = np.isfinite(limits.rooms)
        excess = programme.add_variables(1 / np.maximum(limits.rooms[given], 1), whole=False)
        programme.put(rooms[given], excess, -1)
    return Model(problem, programme, rows, actions, tied)


def unlimited(problem: Problem, progress: Progress = unwatched) -> Solution:
    """The best plan with no budget, labour limit or ceiling."""
    if not problem.slots and not problem.ties:
        return Solution(np.zeros(0, dtype=np.intp))
    if Cylinders.can_take(problem):
        return Solution(Cylinders(problem, net_cost(problem)).best(np.zeros(3))[0])
    return _search(problem, problem.limits.lifted(), progress, TIME_LIMIT)


def _search(problem: Problem, limits: Limits, progress: Progress, seconds: float) -> Solution:
    net = net_cost(problem)
    if not (problem.ties and problem.patterns and by_cylinder.can_take(problem, net, limits)):
        return model(problem, limits).solve(progress, seconds)[0]
    actions, gap = by_cylinder.Lists(problem, net).best(limits, progress, seconds)
    return Solution(actions, gap, gap > 0, problem.patterns.visits(actions[problem.ties.rows]))


def _spendable(problem: Problem, limits: Limits) -> Limits:
    """Where all prices are in hundreds, so is any list. Odd money would only weaken the bounds."""
    prices = np.append(problem.price, problem.opening_cost)
    prices = np.append(prices, problem.ties.uses[:, 0] if problem.ties else [])
    if limits.budget is None or not prices.any() or (prices % 1).any():
        return limits
    step = int(np.gcd.reduce(prices.astype(np.int64)))
    return limits.with_budget(limits.budget // step * step)


def best_list(
    problem: Problem,
    limits: Limits,
    progress: Progress = unwatched,
    seconds: float = TIME_LIMIT,
    free: Solution | None = None,
) -> Solution:
    """Raises Infeasible if the limits cannot all be met. `free` is `unlimited`'s, if known."""
    if free or not problem.ties:
        free = free or unlimited(problem, progress)
        if within(problem, free, limits):
            return free
    limits = _spendable(problem, limits)
    if not Cylinders.can_take(problem):
        return _search(problem, limits, progress, seconds)
    net = net_cost(problem)
    bound, regrets = Cylinders(problem, net).regrets(limits.of_next_stop)

    def among(most_regret: float) -> Solution:
        narrowed = replace(problem, allowed=problem.allowed & (regrets <= most_regret + 0.01))
        return model(narrowed, limits).solve(progress, seconds / 2)[0]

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
        return Solution(first.actions, distance, True)  # no list can cost less than the bound
    excess = cost(second.actions) - cost(first.actions)
    gap = max(second.gap - excess, 0)
    return second if excess <= 0 else Solution(first.actions, gap, gap > 0)


def loosened(problem: Problem, limits: Limits, progress: Progress = unwatched) -> Limits:
    """The stops' limits, raised as little as will let in all that must be done. No ceiling."""
    limits = limits._replace(failures=np.inf)
    least = model(problem, limits, least_excess=True).solve(progress)[0]
    return limits._replace(rooms=np.maximum(limits.rooms, used_by_stop(problem, least)))


def best_possible(
    problem: Problem,
    progress: Progress = unwatched,
    seconds: float = TIME_LIMIT,
    free: Solution | None = None,
) -> tuple[Solution, Limits]:
    """The best plan, and the limits that it keeps. The ceiling gives way first."""
    limits = problem.limits
    try:
        return best_list(problem, limits, progress, seconds, free), limits
    except Infeasible:
        limits = loosened(problem, limits, progress)
    return best_list(problem, limits, progress, seconds, free), limits


def following(problem: Problem, actions: Actions) -> Solution:
    """The best way on from this list, whether or not the next stop has room for it."""
    key = actions.tobytes()
    if problem.ties and key not in problem.ways_on:
        possible = problem.possible[np.arange(len(actions)), actions] | ~problem.is_tied
        lawful = np.where(possible, actions, problem.least())
        rooms = problem.limits.rooms.copy()
        if problem.patterns and np.isinf(rooms[1:]).all():
            problem.ways_on[key] = problem.patterns.visits(lawful[problem.ties.rows])
            return Solution(actions, visits=problem.ways_on[key])
        if (problem.ties.rows >= 0).all():
            rooms[0] = np.inf
        fixed = replace(problem, allowed=np.eye(3, dtype=bool)[lawful], limits=Limits(rooms))
        problem.ways_on[key] = best_possible(fixed)[0].visits
    return Solution(actions, visits=problem.ways_on.get(key))


def remember(problem: Problem, solution: Solution) -> None:
    problem.ways_on[solution.actions.tobytes()] = solution.visits


def long_run(problem: Problem, actions: Actions) -> float:
    """This list, and then the failures and the work of the seasons ahead if well planned."""
    way = following(problem, actions)
    cost = used_by_stop(problem, way)[0, 0] + problem.chosen(problem.to_go, actions).sum()
    if problem.ties and way.visits is not None:
        cost += problem.ties.cost(problem.starts(actions, way.visits), way.visits)
    return float(cost)
