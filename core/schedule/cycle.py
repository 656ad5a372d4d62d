"""Work that comes round: when it is due after each time, and which stops it may go to."""

import datetime
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

from core.logbook.language.intervals import YEAR
from core.schedule.calendar import Use, after
from core.schedule.due import Due, Schedule, days_between
from core.schedule.places import opens_up, place_of
from core.schedule.stops import Calendar
from core.ship.records import Ship
from core.ship.tasks import Stop, StopKind, Task, Where

Day = datetime.date
DAY = datetime.timedelta(1)

# The share of its interval that work may give up, to be done at a stop of each kind.
_WORTH: dict[str, dict[str, float]] = {
    Where.AT_A_STOP: {StopKind.LAY_UP: 1 / 2, StopKind.DRY_DOCK: 1 / 2},
    Where.IN_PORT: {StopKind.LAY_UP: 1 / 3, StopKind.DRY_DOCK: 1 / 4, StopKind.PORT: 1 / 6},
    Where.ANY_TIME: {StopKind.LAY_UP: 1 / 3, StopKind.DRY_DOCK: 1 / 10},
    Where.IN_DOCK: {},  # its days are fixed
}
_HARDLY_USED = 4 / 5  # work that needs a stop gives up this much, to stay out of the season
_LONGEST = datetime.timedelta(3 * YEAR)  # that work is ever brought forward by the rule


@dataclass(frozen=True, eq=False)
class Cycle:
    """A task, or the renewal of a part that has none."""

    key: str  # it names the work and the last time it was done
    first: Due
    use: Use | None
    calendar: Calendar
    place: Where
    is_strict: bool = False  # it goes to a stop whatever life that costs
    fixed: tuple[Day, ...] = ()  # its first days, where they are no matter of choice
    moved: tuple[Day, ...] = ()  # those that the chief has fixed

    @property
    def task(self) -> Task:
        return self.first.task

    @cached_property
    def days(self) -> float | None:
        return days_between(self.task, self.use)

    @cached_property
    def is_heavy(self) -> bool:
        return opens_up(self.task)

    def due_after(self, day: Day) -> Due:
        """If it is done on that day."""
        task, use = self.task, self.use
        by_hours = fixed = None
        if use and task.interval_hours:
            by_hours = use.date_after(day, task.interval_hours)
        if task.interval_days:
            fixed = after(day, task.interval_days)
        if task.each_stop:
            stops = (s.date for s in self.calendar.stops if s.kind == task.each_stop)
            at_stop = next((each for each in stops if each > day), None)
            fixed = min(filter(None, (fixed, at_stop)), default=None)
        date = min(by_hours, fixed) if by_hours and fixed else by_hours or fixed
        return Due(task, None, date and max(date, day + DAY), date != fixed, False, False)

    def lost(self, day: Day, due: Day) -> float:
        """The share of its interval that is thrown away by doing it on that day."""
        task, use = self.task, self.use
        shares = [(due - day).days / task.interval_days] if task.interval_days else []
        if use and task.interval_hours:
            shares.append((use.meter_on(due) - use.meter_on(day)) / task.interval_hours)
        return max(shares, default=(due - day).days / (2 * YEAR))

    def earliest(self, due: Day, share: float) -> Day:
        """No day before this one throws away less than that share."""
        return due - DAY * round(min(share * (self.days or 2 * YEAR), 10 * YEAR) + self._idle)

    @cached_property
    def _idle(self) -> float:
        """At the most, the days of such a time in which the ship lies still."""
        return (YEAR - self.calendar.clock.sailing_days) * 2.5 + 1

    def worth(self, stop: Stop) -> float:
        """The share of its interval that it may give up for this stop: 0 for one of no use."""
        if self.task.id and not self.calendar.is_given:
            return 0
        share = _WORTH[self.place].get(stop.kind, 0)
        if self.place == Where.ANY_TIME and not self.is_heavy:
            return min(share, 1 / 10)
        return share

    def stop_for(self, last: Day | None, due: Day) -> Stop | None:
        """The latest stop, after the last time and by the due point, that it is worth going to."""
        if self.task.id and not self.calendar.is_given:
            return None
        since = last + DAY if last else self.calendar.today
        stops = self.calendar.between(max(since, due - _LONGEST), due)
        stop = next(filter(self.worth, reversed(stops)), None)
        if stop is None or self.lost(stop.date, due) <= self.worth(stop):
            return stop
        is_bound = self.place == Where.AT_A_STOP and self.lost(stop.date, due) <= _HARDLY_USED
        return stop if (self.is_strict or is_bound) and self._lasts_from(stop) else None

    def _lasts_from(self, stop: Stop) -> bool:
        """Whether it would then last until another. If not, it recurs in service in any case."""
        due = self.due_after(stop.date).date
        return not due or any(map(self.worth, self.calendar.between(stop.date + DAY, due)))

    def next_fixed(self, last: Day | None) -> Day | None:
        return next((day for day in self.fixed if last is None or day > last), None)


def with_fixed_days(cycle: Cycle, moves: list[Day]) -> Cycle:
    """Overdue work is for now, and docking work waits for the dock. A move cannot pass either."""
    calendar, task = cycle.calendar, cycle.task
    is_docked = cycle.place == Where.IN_DOCK and not task.each_stop
    docks = [s.date for s in calendar.stops if s.kind == StopKind.DRY_DOCK] if is_docked else []
    days: list[Day] = []
    moved: list[Day] = []
    due, waiting = cycle.first, sorted(day for day in moves if day >= calendar.today)
    while len(days) < 200:
        date = calendar.today if due.is_overdue else due.date
        later = [day for day in docks if not days or day > days[-1]]
        if date and later and not due.postponed:
            date = max((day for day in later if day <= date), default=later[0])
        elif date and due.postponed and (stop := calendar.at(date)) and calendar.is_given:
            date = stop.date
        if waiting and (date is None or waiting[0] <= max(date, due.date or date)):
            moved.append(date := waiting.pop(0))
        elif not date or not (later or task.each_stop or due.is_overdue or due.postponed):
            break
        days.append(date)
        due = cycle.due_after(date)
    return replace(cycle, fixed=tuple(days), moved=tuple(moved)) if days else cycle


def moves_of(ship: Ship) -> dict[str, list[Day]]:
    found = defaultdict(list)
    for move in ship.moves:
        found[move.work].append(move.date)
    return found


def key_of(task: Task) -> str:
    return f"task {task.id} after {task.done_date} {task.done_meter or 0:.0f}"


def cycle_of(due: Due, schedule: Schedule, moves: dict[str, list[Day]]) -> Cycle:
    task, calendar = due.task, schedule.calendar
    cycle = Cycle(
        key=key_of(task),
        first=due,
        use=schedule.uses[task.machine],
        calendar=calendar,
        place=place_of(task, schedule.ship, calendar.lays_up),
        is_strict=task.where == Where.AT_A_STOP,
    )
    return with_fixed_days(cycle, moves.get(cycle.key, []))
