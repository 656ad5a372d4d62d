"""Gives every piece of work its day, for one set of sister machines.

Work goes on the day that the programme chose, or else by the rule: to a stop if that costs little
of its interval, and otherwise on its due day. Other work then joins it, and sisters are kept apart.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from core.common.progress import give_way
from core.logbook.language.intervals import YEAR
from core.schedule import sharing
from core.schedule.cycle import DAY, Cycle, Day
from core.schedule.due import Due
from core.schedule.sharing import Cause, Money, Opened
from core.schedule.stops import Calendar
from core.ship.records import Role
from core.ship.tasks import Stop, StopKind, Where

APART = 3  # days from opening one machine of a set to opening the next
_OFTEN = YEAR / 3  # a look that comes sooner than this never waits for other work


class Time(NamedTuple):
    """One time that work is done."""

    cycle: Cycle
    day: Day
    due: Due
    repeat: int
    stop: Stop | None
    cause: Cause
    with_sister: bool = False  # no day could be found on which its sisters are closed up


class Planned(NamedTuple):
    """A day that the programme chose."""

    day: Day
    at_stop: bool


class _Next:
    """The next time of one cycle."""

    def __init__(
        self,
        cycle: Cycle,
        planned: Sequence[Planned],
        decided: Day,
        money: Money | None,
        order: int,
    ) -> None:
        self.decided = decided  # before this day, it is done only as often as planned
        self.cycle, self.planned, self.money, self.order = cycle, list(planned), money, order
        self.due, self.repeat, self.is_heavy = cycle.first, 0, cycle.is_heavy
        self.last: Day | None = None
        self.most = sharing.MOST if money and money.jobs else sharing.MOST_UNPRICED
        self._aim()

    def _aim(self) -> None:
        cycle, due = self.cycle, self.due.date
        fixed = cycle.next_fixed(self.last) if cycle.fixed else None
        self.is_fixed = fixed is not None
        self.day: Day | None
        if fixed or self.planned:
            self.day = fixed or min(self.planned[0].day, due or Day.max)
        else:
            stop = cycle.stop_for(self.last, due) if due else None
            self.day = stop.date if stop else due
        # The first day on which it could join other work.
        is_free = due and not fixed and cycle.place != Where.IN_DOCK
        is_free = is_free and not (self.planned and self.planned[0].at_stop)
        self.joins = cycle.earliest(due, self.most) if due and is_free else Day.max
        if not self.planned:
            self.joins = max(self.joins, self.decided)

    def done(self, day: Day) -> None:
        aimed = self.day or day
        # It stands for the planned time, unless it has come due ahead of a stop.
        if self.planned and (self.planned[0].day <= aimed or not self.planned[0].at_stop):
            self.planned = [each for each in self.planned[1:] if each.day > max(aimed, day)]
        self.last, self.due = max(day, aimed) if self.is_fixed else day, self.cycle.due_after(day)
        self.repeat += 1
        self._aim()

    def may_come_to(self, day: Day, here: Stop | None) -> bool:
        """Coming forward must not undo the programme, nor spend what a stop has not got."""
        cycle = self.cycle
        if (
            not here
            and self.day
            and (cycle.calendar.given_at(self.day) or cycle.task.where == Where.AT_A_STOP)
        ):
            return False
        if here and self.planned and (here.budget, here.labour_hours) != (None, None):
            return False
        for planned, at_stop in self.planned[1:] if any(p.at_stop for p in self.planned) else ():
            due = cycle.due_after(day).date or Day.max
            if at_stop:
                return planned <= due
            day = min(planned, due)
        return True


class _Timetable:
    def __init__(self, calendar: Calendar, until: Day, end: Day) -> None:
        self.calendar, self.until, self.end = calendar, until, end
        self.times: list[Time] = []
        self.by_machine: dict[str, list[_Next]] = defaultdict(list)
        self.open: dict[Day, set[str]] = defaultdict(set)  # machines, by the day
        self._queue: list[tuple[Day, bool, bool, int, int, _Next]] = []

    def add(self, each: _Next) -> None:
        cycle = each.cycle
        self.by_machine[cycle.task.machine].append(each)
        self._wait(each)
        for day in cycle.fixed if each.is_heavy and not cycle.first.is_overdue else ():
            self.open[day].add(cycle.task.machine)

    def _wait(self, each: _Next) -> None:
        if each.day and (
            each.day <= (self.end if each.is_heavy else self.until) or each.due.is_overdue
        ):
            place = each.day, not each.is_heavy, each.due.is_overdue, each.order, each.repeat
            heapq.heappush(self._queue, (*place, each))

    def _do(self, each: _Next, day: Day, cause: Cause, with_sister: bool = False) -> None:
        # With no stops given, only what the programme put there is at a lay-up.
        is_chosen = not each.cycle.task.id or (each.planned and each.planned[0] == (day, True))
        stop = self.calendar.at(day) if is_chosen else self.calendar.given_at(day)
        cause = Cause.MOVED if day in each.cycle.moved else cause
        self.times.append(Time(each.cycle, day, each.due, each.repeat, stop, cause, with_sister))
        each.done(day)
        self._wait(each)

    def _is_free(self, machine: str, day: Day) -> bool:
        """Whether its sisters are closed up, or the ship has no need of them."""
        stop = self.calendar.given_at(day)
        if self.calendar.ship.machine(machine).role != Role.STANDBY or (
            stop and stop.kind != StopKind.PORT
        ):
            return True
        near = (day + n * DAY for n in range(1 - APART, APART))
        return all(self.open.get(each, set()) <= {machine} for each in near)

    def _free_day(self, work: list[_Next], day: Day) -> Day:
        """Overdue work waits its turn. Any other comes sooner, so as not to pass its due point."""
        machine, today = work[0].cycle.task.machine, self.calendar.today
        is_late = work[0].due.is_overdue and day == today
        if not is_late and any(each.is_fixed for each in work):
            return day
        since = max(each.last + DAY if each.last else today for each in work)
        days = (day + n * (DAY if is_late else -DAY) for n in range(60))
        return next((d for d in days if d >= since and self._is_free(machine, d)), day)

    def _open_up(self, lead: _Next, aimed: Day) -> None:
        """All the machine's heavy work of that day, and then whatever should join it."""
        machine, is_overdue = lead.cycle.task.machine, lead.due.is_overdue
        its = self.by_machine[machine]
        work = [e for e in its if e.day == aimed and e.is_heavy and e.due.is_overdue == is_overdue]
        day = self._free_day(work, aimed)
        is_clash = not self._is_free(machine, day)
        self.open[day].add(machine)
        for each in work:
            self._do(each, day, Cause.DUE if day == aimed else Cause.SISTER, is_clash)
        if is_overdue or not (self.calendar.is_given or any(e.cycle.task.id for e in work)):
            return
        by_unit = self.calendar.ship.machine(machine).role == Role.PROPULSION
        opened = Opened([(each.cycle.task, each.money) for each in work], by_unit)
        here = self.calendar.given_at(day)
        for each in [
            each for each in its if each.joins <= day and (each.is_heavy or day <= self.until)
        ]:
            due = each.due.date
            if due and each.day and each.day > day and not (each.last and each.last >= day):
                lost, days = each.cycle.lost(day, due), (each.day - day).days
                cause = opened.takes(each.cycle.task, each.money, lost, days)
                if cause and each.may_come_to(day, here):
                    self._do(each, day, cause)

    def run(self) -> list[Time]:
        while self._queue:
            give_way()
            day, *_, repeat, each = heapq.heappop(self._queue)
            if repeat != each.repeat:
                continue  # it has gone with other work
            if each.is_heavy:
                self._open_up(each, day)
            else:
                self._do(each, day, Cause.DUE)
        return self.times


def is_frequent(cycle: Cycle) -> bool:
    return not cycle.is_heavy and cycle.days is not None and cycle.days < _OFTEN


def each_time(cycle: Cycle, end: Day) -> Iterator[Time]:
    """For a frequent look, which is simply done when it is due."""
    due, repeat, last = cycle.first, 0, None
    while (day := cycle.next_fixed(last) or due.date) and (day <= end or due.is_overdue):
        cause = Cause.MOVED if day in cycle.moved else Cause.DUE
        yield Time(cycle, day, due, repeat, cycle.calendar.given_at(day), cause)
        due, repeat, last = cycle.due_after(day), repeat + 1, day


def timetable(
    cycles: Sequence[Cycle],
    planned: Mapping[str, Sequence[Planned]],
    view_end: Day,
    money: Callable[[Cycle], Money | None],
    until: Day,
    end: Day,
) -> list[Time]:
    """Looks are dated up to `until`, and heavy work up to `end`. `view_end` is the programme's."""
    if not cycles:
        return []
    table = _Timetable(cycles[0].calendar, until, end)
    for order, cycle in enumerate(cycles):
        decided = view_end if cycle.key in planned and not cycle.task.id else Day.min
        table.add(_Next(cycle, planned.get(cycle.key, ()), decided, money(cycle), order))
    return table.run()
