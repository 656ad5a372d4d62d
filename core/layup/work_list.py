"""The one list: the plan's days and the rule's, as lines and packages, with what each costs."""

import datetime
from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from core.common.progress import Progress, giving_way, unwatched
from core.layup import plan as reasons
from core.layup.duties import Duty, labour_of, openings_of, price_of
from core.layup.plan import Plan
from core.logbook.importer import without_collector
from core.schedule.calendar import add_months
from core.schedule.cycle import DAY, Cycle, cycle_of, moves_of, with_fixed_days
from core.schedule.due import Schedule
from core.schedule.lines import line_of
from core.schedule.packages import Package, in_order, packages_of, units_of
from core.schedule.sharing import Cause, Money
from core.schedule.stops import YEARS, Calendar
from core.schedule.timetable import Time, each_time, is_frequent, timetable
from core.schedule.work import Layer, When, WorkLine, defect_lines, end_of_period, slots_of
from core.ship.records import RECONDITION, RENEW, Ship, Slot
from core.ship.tasks import HEAVY, Kind, Stop


class Outlay(NamedTuple):
    parts: float
    jobs: float
    labour: float

    @property
    def cost(self) -> float:
        return self.parts + self.jobs


@dataclass(frozen=True, eq=False)
class WorkList:
    plan: Plan
    ship: Ship  # the plan's, or she with a package moved since
    until: datetime.date
    is_usual_period: bool
    has_checks: bool = True
    _sets: dict[str, list[Package]] = field(default_factory=dict)  # by type of machine
    looks: dict[Cycle, list[WorkLine]] = field(default_factory=dict)  # the frequent ones

    @property
    def schedule(self) -> Schedule:
        return self.plan.problem.schedule

    @property
    def calendar(self) -> Calendar:
        return self.schedule.calendar

    @property
    def end(self) -> datetime.date:
        """Of the time line. Without a schedule, nothing is planned past the programme's view."""
        end = add_months(self.schedule.today, 12 * YEARS)
        end = end if self.has_schedule else min(end, self.plan.problem.grid.end - DAY)
        return max(end, self._last_stop if not self.has_schedule else self.until)

    @property
    def _last_stop(self) -> datetime.date:
        """With no stops given, the usual period ends as next year's lay-up begins."""
        is_open = self.is_usual_period and not self.calendar.is_given
        return self.until - DAY if is_open else self.until

    @cached_property
    def ahead(self) -> list[Package]:
        """Up to `end`. Past the list's own period, checks are left out."""
        self.work_out()
        return in_order((each for its in self._sets.values() for each in its), self.ship)

    @property
    def is_worked_out(self) -> bool:
        return all(machine.machine_type in self._sets for machine in self.ship.machines)

    @without_collector()
    def work_out(self, progress: Progress = unwatched) -> None:
        """`progress` is given the time line as it grows, set by set."""
        names = dict.fromkeys(machine.machine_type for machine in self.ship.machines)
        for n, name in enumerate(names):
            if name not in self._sets:
                self._sets[name] = _Lister(self).packages(name)
                so_far = [each for its in self._sets.values() for each in its]
                progress(n / len(names), Dated(self, so_far))

    @cached_property
    def packages(self) -> list[Package]:
        return [
            each
            for each in self.ahead
            if each.date <= (self._last_stop if each.when == When.STOP else self.until)
            or each.when == When.OVERDUE
            or any(
                line.is_late and (line.due_date or line.date) <= self.until for line in each.lines
            )
        ]

    @cached_property
    def lines(self) -> list[WorkLine]:
        return [line for package in self.packages for line in package.lines]

    @property
    def has_schedule(self) -> bool:
        """Without one, the plan's parts are the whole list."""
        return bool(self.ship.tasks) or any(not each.closed for each in self.ship.defects)

    @cached_property
    def has_prices(self) -> bool:
        return any(part.replacement_cost is not None for part in self.ship.parts)

    @cached_property
    def next_stop(self) -> Stop:
        return self.calendar.occasions[0]

    def stop_of(self, line: WorkLine) -> Stop | None:
        """A stop that is now takes in what is overdue."""
        is_now = line.when == When.OVERDUE and self.next_stop.date == self.schedule.today
        return line.stop or (self.next_stop if is_now else None)

    @cached_property
    def at_next_stop(self) -> list[WorkLine]:
        lines = (line for package in self.ahead for line in package.lines)
        stop = self.next_stop
        return [line for line in giving_way(lines) if self.stop_of(line) == stop]

    def renewed_next(self) -> list[Slot]:
        """The parts to make new at the next stop, in the order of the ship's positions."""
        lines = (line for line in self.at_next_stop if line.action != RECONDITION)
        slots = dict.fromkeys(slot for line in lines for slot in slots_of(line.task, self.ship))
        rows = {slot: n for n, slot in enumerate(self.plan.problem.slots)}
        return sorted(slots, key=lambda slot: rows.get(slot, len(rows)))

    @cached_property
    def joined_next(self) -> frozenset[Slot]:
        """Parts that the plan would keep, but that join other work at the next stop."""
        chosen = {line.slot for line in self.plan.work}
        return frozenset(self.renewed_next() if self.has_schedule else ()) - chosen

    def outlay(self, lines: list[WorkLine] | tuple[WorkLine, ...]) -> Outlay:
        """A job is paid once on each occasion."""
        jobs = {job.name: job for job in self.ship.jobs}
        opened = {
            ((self.stop_of(line) or line).date, *opening)
            for line in lines
            for opening in line.openings
        }
        return Outlay(
            parts=sum(line.cost or 0 for line in lines),
            jobs=sum(jobs[name].cost for *_, name in opened),
            labour=sum(line.labour for line in lines)
            + sum(jobs[name].labour_hours for *_, name in opened),
        )

    @cached_property
    def cycles(self) -> dict[str, list[Cycle]]:
        """By type of machine, with the moves that the plan was made with."""
        moves, found = moves_of(self.calendar.ship), defaultdict(list)
        light = (d for d in self.schedule.dues if d.task.kind not in HEAVY and not d.is_round)
        for cycle in (
            *(duty.cycle for duty in self.plan.problem.duties),
            *(cycle_of(due, self.schedule, moves) for due in giving_way(light)),
        ):
            if cycle.first.date or cycle.fixed or cycle.key in self.plan.days:
                found[self.ship.machine(cycle.task.machine).machine_type].append(cycle)
        return found

    @cached_property
    def duties(self) -> dict[str, Duty]:
        return {duty.cycle.key: duty for duty in self.plan.problem.duties}

    @cached_property
    def units(self) -> dict[str, int]:
        return units_of(self.ship)

    def moved(self, ship: Ship, with_checks: bool = True) -> "WorkList":
        """With the moves that `ship` now has. Only their machines' days are worked out again.

        Checks never move other work, so the time line can do without them.
        """
        changed = {move.work for move in set(ship.moves) ^ set(self.ship.moves)}
        kept = {
            name: packages
            for name, packages in self._sets.items()
            if not any(cycle.key in changed for cycle in self.cycles[name])
        }
        after = replace(self, ship=ship, has_checks=with_checks, _sets=kept)
        vars(after).update(cycles=self.cycles, duties=self.duties, units=self.units)
        return after


class Dated(NamedTuple):
    """A list of which only some packages have their days yet."""

    work: WorkList
    packages: list[Package]


class _Lister:
    def __init__(self, work: WorkList) -> None:
        self.work, self.plan, self.ship = work, work.plan, work.ship
        self.jobs = {job.name: job.cost for job in self.ship.jobs}

    def money(self, cycle: Cycle) -> Money | None:
        duty = self.work.duties.get(cycle.key)
        if duty is None or duty.price is None:
            return None
        return Money(duty.price, {(place, job): self.jobs[job] for _, place, job in duty.openings})

    def packages(self, machine_type: str) -> list[Package]:
        work, ship = self.work, self.ship
        cycles = [c for c in work.cycles[machine_type] if work.has_checks or c.is_heavy]
        days = self.plan.days
        before, moves = moves_of(work.calendar.ship), moves_of(ship)
        for n, cycle in enumerate(cycles):
            if (its := moves.get(cycle.key, [])) != before.get(cycle.key, []):
                cycles[n] = with_fixed_days(replace(cycle, fixed=(), moved=()), its)
                # What has an interval follows the rule from there on; the rest keeps its days.
                rest = [] if cycle.days else days.get(cycle.key, [])[len(its) :]
                days = {**days, cycle.key: rest}
        lines = [
            line._replace(
                cost=price_of(line.task, ship),
                labour=labour_of(line.task, ship),
                openings=openings_of(line.task, ship),
            )
            for line in defect_lines(work.schedule)
            if ship.machine(line.task.machine).machine_type == machine_type
        ]
        others = [cycle for cycle in cycles if not is_frequent(cycle)]
        lines += map(
            self.line,
            giving_way(
                timetable(
                    others, days, self.plan.problem.grid.end, self.money, work.until, work.end
                )
            ),
        )
        for cycle in giving_way(filter(is_frequent, cycles)):
            lines += self._looks(cycle)
        return packages_of(lines, work.units, work.until)

    def _looks(self, cycle: Cycle) -> list[WorkLine]:
        known = self.work.looks
        if cycle not in known:
            known[cycle] = list(map(line_of, each_time(cycle, self.work.until)))
        return known[cycle]

    def line(self, time: Time) -> WorkLine:
        line, duty = line_of(time), self.work.duties.get(time.cycle.key)
        if duty is None:
            return line
        line = line._replace(cost=duty.price, labour=duty.labour, openings=duty.openings)
        return line if duty.row < 0 else self._as_planned(line, time, duty.row)

    def _as_planned(self, line: WorkLine, time: Time, row: int) -> WorkLine:
        """With the plan's reason, where that and not a due point put it there."""
        plan, problem, task = self.plan, self.plan.problem, line.task
        action, reason = "" if task.id else RENEW, ""
        if time.day == problem.grid.dates[0] and plan.actions[row]:
            chosen = plan.lines[row]
            reason = "" if chosen.reason == reasons.BY_SCHEDULE else chosen.reason
            if chosen.action == RECONDITION:
                mended = task._replace(text="Recondition", kind=Kind.OVERHAUL)
                line, action = line._replace(task=mended, cost=chosen.cost), RECONDITION
        elif plan.by_maker[row]:
            reason = reasons.AT_INTERVAL
        elif problem.models[row] and not self._is_last_chance(time):
            reason = reasons.PAYS
        if not reason or time.cause != Cause.DUE or line.when == When.OVERDUE:
            return line._replace(action=action)
        is_due = reason in (reasons.AT_LIMIT, reasons.AT_INTERVAL)
        return line._replace(action=action, why=reason, layer=Layer.DUE if is_due else Layer.SOONER)

    def _is_last_chance(self, time: Time) -> bool:
        due, calendar = time.due.date, self.work.calendar
        if due is None or time.stop is None:
            return due is not None and time.day >= due
        return not any(map(time.cycle.worth, calendar.between(time.day + DAY, due)))


def work_list(plan: Plan, until: datetime.date | None = None) -> WorkList:
    return WorkList(plan, plan.ship, end_of_period(plan.ship, until), until is None)
