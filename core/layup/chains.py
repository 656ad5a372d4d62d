"""Each duty as a chain of stops: what every stretch costs, from one stop to another.

A stretch carries its failures, and whatever must or should be done in service on the way. One
that would pass a due point, where the work cannot be done in service, is not on offer.
"""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from core.common.progress import giving_way
from core.layup.duties import Duty
from core.layup.grid import Grid
from core.layup.memory import SeasonOf
from core.layup.running import Running
from core.schedule.cycle import DAY, Cycle, Day
from core.schedule.stops import last_day
from core.schedule.timetable import Planned
from core.ship.records import Role, Ship
from core.ship.tasks import Where
from core.survival.distributions import Floats
from core.survival.renewal import Season

_STAND_IN = 100.0  # the price of work that has none, so that its life is worth something
_DEAREST = 1e10  # a part long past its life would otherwise swamp the solver's tolerances
_MARKS = 81
_CELLS = 60_000  # of an array that still fits the processor's cache


class Stretches(NamedTuple):
    """From one start, to each stop at which the work might next be done, or to the end."""

    costs: Floats
    walks: tuple[list[Day], ...]  # to each: the days in service, of which those before it count


@dataclass(frozen=True, eq=False)
class Chain:
    duty: Duty
    before: list[Day]  # when it is done ahead of the next stop
    first: tuple[Stretches, ...]  # from the next stop: if kept, renewed and reconditioned
    later: tuple[Stretches, ...]  # from a renewal at each stop

    def days(self, action: int, visits: list[int], grid: Grid) -> list[Planned]:
        """Every day on which it is done, given the later stops that it goes to."""
        days = [Planned(day, False) for day in self.before]
        days += [Planned(grid.dates[0], True)] if action else []
        start = self.first[action]
        for stop in (*visits, len(grid.stops)):
            days += [Planned(day, False) for day in start.walks[stop] if day < grid.dates[stop]]
            if stop < len(grid.stops):
                days.append(Planned(grid.dates[stop], True))
                start = self.later[stop]
        return days


class _Walk(NamedTuple):
    days: list[Day]
    reach: Day  # the latest stop that it can be left for
    left: float  # the share of its interval that remains at the end of the view


def _walk(cycle: Cycle, last: Day, due: Day | None, grid: Grid) -> _Walk:
    """Left alone after `last`, it is done in service each time that it falls due."""
    days: list[Day] = []
    while (day := cycle.next_fixed(last) or due) and day < grid.end:
        stop, is_fixed = grid.calendar.at(day), day in cycle.fixed
        is_open = stop and stop.date in grid.dates and stop.date > last
        if stop and is_open and (day == stop.date if is_fixed else cycle.worth(stop)):
            return _Walk(days, last_day(stop), 0)
        if not is_fixed and cycle.place == Where.AT_A_STOP and cycle.stop_for(last, day):
            return _Walk(days, day, 0)
        days.append(day)
        last, due = day, cycle.due_after(day).date
    return _Walk(days, grid.end, min(cycle.lost(grid.end, day), 1) if day else 1)


class Pricer:
    """Makes chains, and keeps what alike ones share."""

    def __init__(self, grid: Grid, ship: Ship, season_of: SeasonOf = Season) -> None:
        self.grid, self.ship, self.season_of = grid, ship, season_of
        self._jobs = {job.name: job.cost for job in self.ship.jobs}
        self._walks: dict[object, _Walk] = {}
        self._later: dict[object, tuple[Stretches, ...]] = {}
        self._usables: dict[object, list[bool]] = {}
        self._risks: dict[tuple[Running, float], _Risk] = {}

    @cached_property
    def never(self) -> Stretches:
        return Stretches(np.full(len(self.grid.dates), np.inf), ())

    def alone(self, duty: Duty) -> float:
        """The work with all its jobs."""
        return (duty.price or 0) + sum(self._jobs[job] for *_, job in duty.openings)

    def _in_service(self, duty: Duty, has_risk: bool) -> float:
        """Its price there: any delay, and for a task the life that it would give up for a stop."""
        cycle, settings = duty.cycle, self.ship.settings
        price = self.alone(duty) or _STAND_IN
        if cycle.task.id and not has_risk:
            price *= 1 + max(map(cycle.worth, self.grid.stops))
        if cycle.task.part and self.ship.machine(cycle.task.machine).role == Role.PROPULSION:
            hours = self.ship.part(cycle.task.part).repair_hours
            price += settings.delay_cost * max(hours - settings.port_hours, 0)
        return price

    def _risk(self, model: Running | None, cycle: Cycle) -> "_Risk | None":
        if not model or not cycle.use:
            return None
        key = model, cycle.use.hours_a_year
        if key not in self._risks:
            hours = np.array([self.grid.hours(cycle.use, day) for day in self.grid.dates])
            self._risks[key] = _Risk(model, hours, self.season_of)
        return self._risks[key]

    def _sooner(self, duty: Duty, risk: "_Risk | None", age: float) -> Cycle | None:
        """The cycle at the age which is cheapest in service, if that is ever worth a thought."""
        cycle, calendar = duty.cycle, self.grid.calendar
        may = calendar.is_given and cycle.place in (Where.IN_PORT, Where.ANY_TIME)
        if not risk or not may or not cycle.use:
            return None
        hours = risk.best_age(self._in_service(duty, True))
        if not hours or hours >= (cycle.task.interval_hours or np.inf):
            return None
        soon = max(cycle.use.date_at(cycle.use.meter + hours - age) or Day.max, calendar.today)
        task = cycle.task._replace(interval_hours=hours)
        first = cycle.first._replace(task=task, date=min(soon, cycle.first.date or Day.max))
        return replace(cycle, first=first)

    def foresee(self, duty: Duty, model: Running, ages: list[float]) -> None:
        if risk := self._risk(model, duty.cycle):
            risk.foresee(ages, self.grid.discounts)

    def before(self, duty: Duty, model: Running | None, age: float) -> list[Day]:
        """The days on which it is done ahead of the next stop."""
        cycle, stop = duty.cycle, self.grid.dates[0]
        if stop == self.grid.calendar.today:
            return []
        sooner = self._sooner(duty, self._risk(model, cycle), age)
        days: list[Day] = []
        while True:
            last = days[-1] if days else None
            due = (cycle.due_after(last) if last else cycle.first).date
            if sooner and (early := (sooner.due_after(last) if last else sooner.first).date):
                due = early if sooner.lost(early, stop) > 1 / 3 else due
            day = cycle.next_fixed(last) or due
            if not day or day >= stop:
                return days
            days.append(day)

    def chain(
        self, duty: Duty, model: Running | None, before: list[Day], age: float, ages: Floats
    ) -> Chain:
        """`age` is today's, and `ages` are those after the next stop, by action."""
        cycle, grid = duty.cycle, self.grid
        risk = self._risk(model, cycle)
        ways = [cycle, *filter(None, [self._sooner(duty, risk, age)])]
        usable = self._usable(cycle, risk is not None)
        key = (*map(_timing, ways), risk, self.alone(duty), self._in_service(duty, bool(risk)))
        if key not in self._later:
            self._later[key] = tuple(
                self._from(duty, ways, n, [w.due_after(day).date for w in ways], day, risk, 0)
                if usable[n]
                else self.never
                for n, day in enumerate(grid.dates[:-1])
            )
        later, start = self._later[key], grid.dates[0]
        dues = [(way.due_after(before[-1]) if before else way.first).date for way in ways]
        dues[1:] = [day and max(day, last_day(grid.stops[0]) + DAY) for day in dues[1:]]
        kept = self._from(duty, ways, 0, dues, start - DAY, risk, ages[0])
        mended = self.never
        if usable[0] and not np.isnan(ages[2]) and (use := cycle.use):
            left = [(way.task.interval_hours or np.inf) - ages[2] for way in ways]
            dues = [use.date_at(use.meter_on(start) + hours) for hours in left]
            if all(day is None or day >= grid.dates[1] for day in dues[:1]):
                dues = [day and max(day, start + DAY) for day in dues]
                mended = self._from(duty, ways, 0, dues, start, risk, ages[2])
        return Chain(duty, before, (kept, later[0], mended), later)

    def _usable(self, cycle: Cycle, has_risk: bool) -> list[bool]:
        """By stop, and then the end: whether the work may be done there."""
        key = cycle.place, cycle.fixed, bool(cycle.task.id), has_risk
        if key not in self._usables:
            self._usables[key] = self._find_usable(cycle, has_risk)
        return self._usables[key]

    def _find_usable(self, cycle: Cycle, has_risk: bool) -> list[bool]:
        is_free = has_risk and not self.grid.calendar.is_given
        last = cycle.fixed[-1] if cycle.fixed else Day.min
        return [
            stop.date in cycle.fixed if stop.date <= last else is_free or cycle.worth(stop) > 0
            for stop in self.grid.stops
        ] + [True]

    def _from(
        self,
        duty: Duty,
        ways: list[Cycle],
        start: int,
        dues: list[Day | None],
        last: Day,
        risk: "_Risk | None",
        age: float,
    ) -> Stretches:
        """The cheaper of the `ways` to each later stop."""
        grid, cycle = self.grid, duty.cycle
        if risk and len(ways) == 1 and not (dues[0] or cycle.fixed or cycle.task.id):
            # Nothing is ever due, so only failures count.
            costs = np.minimum(risk.costs(start, age, [], [], grid.discounts), _DEAREST)
            costs[: start + 1] = np.inf
            return Stretches(np.where(self._usable(cycle, True), costs, np.inf), ([],) * len(costs))
        price, usable = self._in_service(duty, bool(risk)), self._usable(cycle, bool(risk))
        best, walks = self.never.costs.copy(), [list[Day]()] * len(grid.dates)
        for way, due in zip(ways, dues, strict=True):
            key = _timing(way), last, due
            if key not in self._walks:
                self._walks[key] = _walk(way, last, due, grid)
            days, reach, left = self._walks[key]
            done = [bisect_left(days, date) for date in grid.dates]
            costs = np.zeros(len(done))
            if days:
                costs += price * np.cumsum([0, *map(grid.discount, days)])[done]
            if risk and cycle.use:
                hours = [grid.hours(cycle.use, day) for day in days]
                costs += risk.costs(start, age, hours, done, grid.discounts)
            if cycle.task.id:  # the life that it has used by the end is paid for
                costs[-1] += (self.alone(duty) or _STAND_IN) * (1 - left) * grid.discounts[-1]
            for n in range(start + 1, len(done)):
                if usable[n] and grid.dates[n] <= reach and min(costs[n], _DEAREST) < best[n]:
                    best[n], walks[n] = min(costs[n], _DEAREST), days
        return Stretches(best, tuple(walks))


def _timing(cycle: Cycle) -> tuple[object, ...]:
    task = cycle.task
    pace = cycle.use and cycle.use.hours_a_year
    every = task.interval_hours, task.interval_days, task.each_stop
    return pace, *every, bool(task.id), cycle.place, cycle.is_strict, cycle.fixed


class _Risk:
    """What failures cost one kind of position. `hours` are those run by each stop."""

    def __init__(self, model: Running, hours: Floats, season_of: SeasonOf) -> None:
        self.model, self.hours = model, hours
        self.season = season_of(model.risk, float(hours[-1]), model.renewed and hours[-1] > 0)
        self._aged: dict[float, Floats] = {}
        self._even = np.linspace(0, hours[-1], _MARKS)
        self._marks = np.union1d(np.abs(hours[:, None] - hours), self._even)
        self._new = self._cost(0, self._marks)

    def foresee(self, ages: list[float], discounts: Floats) -> None:
        """Many ages at once, which is quicker."""
        ages = sorted(set(ages))
        each = len(self.season.curve.weights) * max(len(self.season.grid), len(self.hours))
        at_once = max(_CELLS // each, 1)
        for start in giving_way(range(0, len(ages), at_once)):
            some = ages[start : start + at_once]
            seasons = np.diff(self._cost(np.array(some)[:, None], self.hours)) * discounts[:-1]
            costs = np.hstack([np.zeros((len(some), 1)), seasons.cumsum(axis=1)])
            self._aged.update(zip(some, costs, strict=True))

    def _cost(self, age: Any, marks: Floats) -> Floats:
        failures, worn = self.season.so_far(age, marks)
        costs = failures * self.model.failure_cost + worn * self.model.worn_cost
        return np.minimum(np.nan_to_num(costs, nan=_DEAREST), 10 * _DEAREST)

    def new(self, hours: Floats) -> Floats:
        return np.interp(hours, self._marks, self._new)

    def best_age(self, price: float) -> float | None:
        """At which renewing it in service costs least for each hour, if within the view."""
        if not self.hours[-1]:
            return None
        best = int(np.argmin((price + self.new(self._even[1:])) / self._even[1:])) + 1
        return float(self._even[best]) if best < _MARKS - 1 else None

    def costs(
        self, start: int, age: float, renewals: list[float], done: list[int], discounts: Floats
    ) -> Floats:
        """Up to each stop. A season's failures are discounted from its beginning."""
        if not start and not renewals and age in self._aged:
            return self._aged[age]
        begun = np.array([self.hours[start], *renewals])
        run = np.maximum(np.minimum(self.hours, begun[1] if renewals else np.inf) - begun[0], 0)
        so_far = self._cost(age, run) if age else self.new(run)
        if renewals:
            count = np.array(done)
            closed = np.cumsum([0, 0, *self.new(np.diff(begun[1:]))])
            so_far += np.where(count > 0, closed[count] + self.new(self.hours - begun[count]), 0)
        costs = np.zeros(len(so_far))
        costs[1:] = ((so_far[1:] - so_far[:-1]) * discounts[:-1]).cumsum()
        return costs
