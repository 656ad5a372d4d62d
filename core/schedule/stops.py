"""The ship's calendar of stops: those that the chief has given, and their like in later years."""

import datetime
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, takewhile

from core.common import limits
from core.logbook.language.intervals import MONTH, YEAR
from core.schedule.calendar import STEADY, Clock, Use, add_months, today_of
from core.ship import edits
from core.ship.records import Basis, Machine, Ship
from core.ship.tasks import Stop, StopKind

YEARS = 5  # that the time line shows
USUAL_MONTHS: dict[str, int] = {StopKind.LAY_UP: 12, StopKind.DRY_DOCK: 30}
USUAL_DAYS: dict[str, int] = {StopKind.LAY_UP: 60, StopKind.DRY_DOCK: 14}


def last_day(stop: Stop) -> datetime.date:
    return stop.date + datetime.timedelta(max(round(stop.days) - 1, 0))


def _months_apart(stops: Sequence[Stop]) -> int:
    """Lay-ups come each winter, and dockings as the last two did."""
    kind = stops[-1].kind
    if kind == StopKind.LAY_UP or len(stops) < 2:
        return USUAL_MONTHS[kind]
    return min(max(round((stops[-1].date - stops[-2].date).days / MONTH), 12), 60)


def _repeats(stop: Stop, months: int, end: datetime.date) -> Iterator[Stop]:
    later = (Stop(add_months(stop.date, months * n), stop.kind, stop.days) for n in count(1))
    return takewhile(lambda each: each.date <= end, later)


@dataclass(frozen=True, eq=False)
class Calendar:
    ship: Ship

    @cached_property
    def today(self) -> datetime.date:
        return today_of(self.ship)

    @cached_property
    def _series(self) -> list[list[Stop]]:
        given = sorted(self.ship.stops, key=lambda stop: stop.date)
        return [its for kind in USUAL_MONTHS if (its := [s for s in given if s.kind == kind])]

    @cached_property
    def _all(self) -> list[Stop]:
        end = add_months(self.today, 12 * (limits.SEASONS + 12))
        later = (s for its in self._series for s in _repeats(its[-1], _months_apart(its), end))
        return sorted([*self.ship.stops, *later], key=lambda stop: stop.date)

    @cached_property
    def stops(self) -> list[Stop]:
        """Those to come. One that has begun counts from today, and two on one day are one."""
        found: list[Stop] = []
        for stop in (stop for stop in self._all if last_day(stop) >= self.today):
            gone = max((self.today - stop.date).days, 0)
            stop = stop._replace(date=max(stop.date, self.today), days=stop.days - gone)
            if found and found[-1].date == stop.date:
                both = found.pop(), stop
                stop = Stop(
                    date=stop.date,
                    kind=min(each.kind for each in both),  # a dock will do for any work
                    days=max(each.days for each in both),
                    budget=next((s.budget for s in both if s.budget is not None), None),
                    labour_hours=next(
                        (s.labour_hours for s in both if s.labour_hours is not None), None
                    ),
                )
            found.append(stop)
        if found:  # the settings' limits are those of the next stop, unless it has its own
            found[0] = self._with_settings(found[0])
        return found

    def _with_settings(self, stop: Stop) -> Stop:
        settings = self.ship.settings
        return stop._replace(
            budget=settings.budget if stop.budget is None else stop.budget,
            labour_hours=settings.labour_limit if stop.labour_hours is None else stop.labour_hours,
        )

    @property
    def is_given(self) -> bool:
        return bool(self.stops)

    @cached_property
    def lays_up(self) -> bool:
        return any(stop.kind == StopKind.LAY_UP for stop in self.stops)

    @cached_property
    def occasions(self) -> list[Stop]:
        """The stops. With none there is a lay-up now, and one after every season."""
        if any(stop.kind != StopKind.PORT for stop in self.stops):
            return self.stops
        end = add_months(self.today, 12 * (limits.SEASONS + 12))
        if self.stops:  # only port stays, of which there will be more
            return [*self.stops, *_repeats(self.stops[-1], 12, end)]
        now = Stop(self.today, StopKind.LAY_UP)
        return [self._with_settings(now), *_repeats(now, 12, end)]

    @cached_property
    def _dates(self) -> list[datetime.date]:
        return [stop.date for stop in self.occasions]

    def between(self, first: datetime.date, last: datetime.date) -> list[Stop]:
        """The occasions that begin on these days or between them."""
        return self.occasions[bisect_left(self._dates, first) : bisect_right(self._dates, last)]

    def at(self, day: datetime.date) -> Stop | None:
        """The occasion in which the day falls."""
        return self._by_day.get(day)

    def given_at(self, day: datetime.date) -> Stop | None:
        """As `at`, but none of the lay-ups that stand in for a calendar."""
        return self._by_day.get(day) if self.stops else None

    @cached_property
    def _by_day(self) -> dict[datetime.date, Stop]:
        """Where a docking lies within a lay-up, its days are its own."""
        return {
            stop.date + datetime.timedelta(n): stop
            for stop in self.occasions
            for n in range((last_day(stop) - stop.date).days + 1)
        }

    def is_assumed(self, stop: Stop) -> bool:
        return not any(each.date <= stop.date <= last_day(each) for each in self.ship.stops)

    @cached_property
    def clock(self) -> Clock:
        """A year's running is done in the days that are left when she has lain still."""
        if not self._series:
            return STEADY if self.is_given else Clock.pausing(self.occasions, 0)
        idle = sum(its[-1].days * 12 / _months_apart(its) for its in self._series)
        still = [stop for stop in self._all if stop.kind != StopKind.PORT]
        return Clock.pausing(still, min(idle, 0.9 * YEAR))

    def use(self, machine: Machine) -> Use | None:
        if not machine.has_meter:
            return None
        return Use(
            day=machine.meter_date or self.today,
            meter=machine.hours_now,
            hours_a_year=self.ship.hours_a_year(machine),
            is_guess=machine.use_basis == Basis.GUESS,
            clock=self.clock if self.is_given else STEADY,
        )

    def use_by_seasons(self, machine: Machine) -> Use | None:
        """For parts that go from lay-up to lay-up: with no stops given, the first is now."""
        return self._seasonal[machine.name]

    @cached_property
    def _seasonal(self) -> dict[str, Use | None]:
        uses = {machine.name: self.use(machine) for machine in self.ship.machines}
        if self.is_given:
            return uses
        return {
            n: use and replace(use, day=self.today, clock=self.clock) for n, use in uses.items()
        }


def with_usual_stops(ship: Ship, kind: StopKind, first: datetime.date, days: float) -> Ship:
    """Five years of lay-ups or of dockings, from the chief's two answers. Port stays are kept."""
    stop = Stop(first, kind, days)
    later = _repeats(stop, USUAL_MONTHS[kind], add_months(today_of(ship), 12 * YEARS))
    ports = (each for each in ship.stops if each.kind == StopKind.PORT)
    return edits.set_stops(ship, [stop, *later, *ports])
