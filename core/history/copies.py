"""What successive copies of a schedule show of each task: the times that it was really done."""

import datetime
import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from core.history.observation_start import SLACK
from core.ship.dated_hours import YEAR, in_order, meter_on
from core.ship.records import Entry, Machine, Ship, Slot
from core.ship.tasks import Done, Task

FAR_SOONER = 0.6  # of the interval: work done before this needs a reason
_TOO_FAR = 0.8  # of the interval, from one copy to the next
_LATE = 30 / YEAR  # of a year's hours, by which two accounts of one job may differ
_RETYPED = 0.05  # of the interval: a last-done that moves on by less has only been corrected


class Seen(NamedTuple):
    """One time that a task was done. All three figures are on the machine's meter."""

    task: Task
    done: Done
    meter: float
    first: float  # at the first copy that showed it
    last: float
    estimated: bool

    def share_since(self, before: "Seen") -> float | None:
        """How much of the interval had run. None where the task has none."""
        task, shares = self.task, []
        if task.interval_hours:
            shares.append((self.meter - before.meter) / task.interval_hours)
        if task.interval_days and self.done.date and before.done.date:
            shares.append((self.done.date - before.done.date).days / task.interval_days)
        return max(shares, default=None)


class Copies:
    def __init__(self, ship: Ship, wanted: Callable[[Task], bool]) -> None:
        """Only for the `wanted` tasks, and of those only the ones that are done to a part."""
        self.ship = ship
        self._tasks = {task.id: task for task in ship.tasks if task.part and wanted(task)}
        self._done: dict[str, list[Done]] = defaultdict(list)
        for done in ship.done:
            if done.file and done.task in self._tasks:
                self._done[self._tasks[done.task].machine].append(done)
        points = defaultdict(set)
        for name, day, meter in ship.readings:
            points[name].add((day.toordinal(), meter))
        self._lines = {name: in_order(sorted(points[name])) for name in self._done}
        self.meters = cache(self._meters)  # at each copy

    def meter_on(self, machine: Machine, day: datetime.date) -> float:
        line, use = self._lines[machine.name], self.ship.hours_a_year(machine)
        return min(meter_on(day.toordinal(), line, use), machine.hours_now)

    def histories(self) -> Iterator[list[Seen]]:
        """Each task's times in order. A machine that one copy alone has shown has no history."""
        for name, done in self._done.items():
            machine = self.ship.machine(name)
            days = {day for each in done for day in (each.first_seen, each.last_seen)}
            if len(days) < 2 or not machine.has_meter or not self._lines[name]:
                continue
            by_task = defaultdict(list)
            for each in _on_this_meter(done, machine, self._lines[name]):
                by_task[each.task].append(self._seen(machine, each))
            for times in by_task.values():
                yield _without_slips([*times, *self._in_doubt(machine, times)])

    def _seen(self, machine: Machine, done: Done) -> Seen:
        task, meter = self._tasks[done.task], done.meter
        assert done.first_seen and done.last_seen
        first, last = (self.meter_on(machine, day) for day in (done.first_seen, done.last_seen))
        if meter is None and done.date == task.done_date:
            meter = task.done_meter  # the estimate on which the part's age rests today
        if meter is None:
            meter = self.meter_on(machine, done.date or done.first_seen)
        return Seen(task, done, meter, max(first, meter), max(last, meter), done.meter is None)

    def _in_doubt(self, machine: Machine, times: list[Seen]) -> list[Seen]:
        """A row with a slip in it has left no `Done`, but its hours are used all the same."""
        task, latest = times[0].task, max(each.meter for each in times)
        if not task.doubt or not task.seen or (task.done_meter or 0) <= latest:
            return []
        day = task.seen
        done = Done(task.id, task.done_date, task.done_meter, task.remarks, day, day)
        done = done._replace(file=task.file, sheet=task.sheet, row=task.row)
        return [self._seen(machine, done)._replace(estimated=task.estimated)]

    @cached_property
    def _days(self) -> set[datetime.date]:
        """Of the copies. One in which nothing had changed has left only its meter readings."""
        ship = self.ship
        days = {day for done in ship.done for day in (done.first_seen, done.last_seen) if day}
        has_rounds = any((task.interval_days or YEAR) < 32 for task in ship.tasks)
        return days if has_rounds else days | {reading.date for reading in ship.readings}

    def _meters(self, name: str) -> list[float]:
        return sorted({self.meter_on(self.ship.machine(name), day) for day in self._days})

    def far_apart(self, times: list[Seen]) -> list[tuple[float, float]]:
        """The stretches between copies in which the task may well have been done twice."""
        task = times[0].task
        use = self.ship.hours_a_year(self.ship.machine(task.machine))
        by_days = task.interval_days and task.interval_days * use / YEAR
        interval = min(filter(None, (task.interval_hours, by_days)), default=math.inf)
        steps = [later.meter - earlier.meter for earlier, later in pairwise(times)]
        # A ship may let the work go far longer than its interval.
        usual = max(interval, min(steps, default=times[0].last - times[0].meter))
        meters = (meter for meter in self.meters(task.machine) if meter >= times[0].first)
        return [(a, b) for a, b in pairwise(meters) if b - a > _TOO_FAR * usual]

    def slots(self, task: Task) -> list[Slot]:
        """A task that names no position speaks for all of them."""
        every = range(1, self.ship.part(task.part).per_engine + 1)
        return [Slot(task.machine, task.part, n) for n in every if task.position in (0, n)]

    def telling_of(self, seen: Seen, step: float, entries: Iterable[Entry]) -> Entry | None:
        """The entry for the same job, if any. `step` is the hours since the job before it."""
        use = self.ship.hours_a_year(self.ship.machine(seen.task.machine))

        def is_same(entry: Entry) -> bool:
            late = step if seen.estimated or entry.estimated else _LATE * use
            is_near = abs(entry.meter - seen.meter) <= max(min(step / 4, late), SLACK)
            return is_near or bool(entry.date and entry.date == seen.done.date)

        return min(filter(is_same, entries), key=lambda e: abs(e.meter - seen.meter), default=None)


def _on_this_meter(done: list[Done], machine: Machine, line: list[tuple[int, float]]) -> list[Done]:
    """Hours above a later reading were on a meter that has since been changed, like all before."""

    def next_reading(day: datetime.date | None) -> float:
        later = bisect_right(line, ((day or datetime.date.max).toordinal(), math.inf))
        return line[later][1] + SLACK if later < len(line) else machine.hours_now

    above = {each for each in done if (each.meter or 0) > next_reading(each.last_seen)}
    changed = max(filter(None, (each.last_seen for each in above)), default=datetime.date.min)
    since = [each for each in done if each.first_seen and each.first_seen > changed]
    # Hours that stand both before and after show that it was only a slip in one copy.
    lasting = (e for e in done if e.meter and e.first_seen and e.first_seen < changed)
    if any(each.last_seen and each.last_seen > changed for each in lasting):
        return [each for each in done if each not in above]
    return since


def _without_slips(times: list[Seen]) -> list[Seen]:
    """By the last copy that showed each, so that a figure which came back outlasts its rival."""
    kept: list[Seen] = []
    for seen in sorted(times, key=lambda each: (each.done.last_seen, each.meter)):
        while kept and _corrects(seen, kept[-1]):
            slip = kept.pop()
            done = seen.done._replace(remarks=seen.done.remarks or _remark_kept(slip, seen))
            first = min(seen.first, slip.first) if slip.first >= seen.meter else seen.first
            seen = seen._replace(done=done, first=first)
        kept.append(seen)
    return kept


def _is_retyped(new: Seen, old: Seen) -> bool:
    same_day = new.done.date is not None and new.done.date == old.done.date
    share = new.share_since(old)
    is_close = (
        share is not None and abs(share) < _RETYPED and new.done.remarks in ("", old.done.remarks)
    )
    return same_day or is_close or abs(new.meter - old.meter) < 1


def _corrects(new: Seen, old: Seen) -> bool:
    """Work cannot have been done again before the time that it replaces was even reported."""
    if _is_retyped(new, old) or new.meter < old.meter:
        return True
    if new.done.date and old.done.first_seen:
        return new.done.date < old.done.first_seen
    return new.meter < old.first


def _remark_kept(slip: Seen, seen: Seen) -> str:
    return slip.done.remarks if _is_retyped(seen, slip) else ""
