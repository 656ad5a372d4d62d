"""The days that a plan gives to each duty, beyond its list for the next stop."""

import numpy as np

from core.layup import optimise
from core.layup.intervals import by_interval
from core.layup.network import Flags, Network
from core.layup.problem import Actions, Problem
from core.lives.estimate import LifeModels
from core.schedule.cycle import DAY, Day
from core.schedule.timetable import Planned
from core.survival.distributions import Floats


def goes_by_maker(problem: Problem, life_models: LifeModels) -> Flags:
    """The positions that the maker's interval will put on the list when its time comes."""
    bound = by_interval(life_models, problem.unplanned, np.full(len(problem.slots), np.inf))[0]
    is_free = [not d.cycle.first.date and not d.cycle.fixed for d in problem.duties[: len(bound)]]
    return bound & ~problem.is_tied & np.array(is_free, dtype=bool)


def _by_maker(problem: Problem, row: int, action: int) -> list[Planned]:
    """At the last stop before each interval is up. It is no limit, so the chief may let it wait."""
    grid, cycle = problem.grid, problem.duties[row].cycle
    use, calendar = cycle.use, grid.calendar
    interval = problem.ship.parts[problem.kind[row]].maker_interval
    days, last = [Planned(grid.dates[0], True)] if action else [], grid.dates[0]
    left = (interval or 0) - problem.start_age[row, action]
    while use and interval and (due := use.date_at(use.meter_on(last) + left)):
        stops = [stop.date for stop in calendar.between(last + DAY, Day.max) if cycle.worth(stop)]
        if not stops or due > grid.end:
            break
        if stops[0] > due > last and calendar.is_given and (days or not problem.due[row]):
            days.append(Planned(due, False))
        else:
            days.append(Planned(max((day for day in stops if day <= due), default=stops[0]), True))
        last, left = days[-1].day, interval
    return days


def _of(network: Network, starts: Actions, visits: Flags) -> dict[str, list[Planned]]:
    return {
        chain.duty.cycle.key: chain.days(start, (its[1:].nonzero()[0] + 1).tolist(), network.grid)
        for chain, start, its in zip(network.chains, starts.tolist(), visits, strict=True)
    }


def planned_days(problem: Problem, actions: Actions, by_maker: Flags) -> dict[str, list[Planned]]:
    """By the key of each cycle. A part that a failure would renew is followed as if none came."""
    first = [Planned(problem.grid.dates[0], True)]
    days = {problem.duties[row].cycle.key: first for row in np.flatnonzero(actions)}
    chained = {chain.duty.row for chain in problem.untied}
    by_seasons = [
        problem.chain(row)
        for row in np.flatnonzero(~problem.is_tied & ~by_maker).tolist()
        if problem.models[row] and row not in chained
    ]
    network = problem.network([*problem.untied, *by_seasons])
    tails = network.tails(network.prices(True))
    now = network.prices(True)[:, 0] + tails[:, 1] < tails[:, 0]
    starts = np.where(network.rows >= 0, np.append(actions, 0)[network.rows], now)
    days.update(_of(network, starts, network.paths(starts, network.prices(True))))
    if problem.ties and (visits := optimise.following(problem, actions).visits) is not None:
        days.update(_of(problem.ties, problem.starts(actions, visits), visits))
    for row in np.flatnonzero(by_maker).tolist():
        days[problem.duties[row].cycle.key] = _by_maker(problem, row, actions[row])
    return days


def to_go_beside(problem: Problem, actions: Actions) -> Floats:
    """Each position's cost to go by action, with the rest of the plan left as it is."""
    to_go, ties = problem.to_go.copy(), problem.ties
    if ties and (visits := optimise.following(problem, actions).visits) is not None:
        tails = ties.tails(ties.prices_beside(visits, problem.limits.rooms))
        to_go[ties.rows[ties.rows >= 0]] += np.minimum(tails[ties.rows >= 0], NO_ROOM)
    return to_go


NO_ROOM = 1e15  # stands for the cost of work that no later stop could take
