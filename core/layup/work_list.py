"""The one list: what is due by the schedule, and with it what the plan finds to pay sooner."""

import datetime
from dataclasses import dataclass
from functools import cached_property

from core.layup.plan import AT_INTERVAL, AT_LIMIT, Line, Plan
from core.schedule.due import Schedule
from core.schedule.packages import Package, packages_of
from core.schedule.work import Layer, When, WorkLine, end_of_period, slots_of, work_due
from core.ship.records import RENEW, Ship, Slot
from core.ship.tasks import Kind, Task


@dataclass(frozen=True, eq=False)
class WorkList:
    plan: Plan
    schedule: Schedule
    until: datetime.date

    @cached_property
    def packages(self) -> list[Package]:
        return packages_of(_lines(self.plan, self.schedule, self.until), self.schedule)

    @property
    def ship(self) -> Ship:
        return self.plan.ship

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

    def renewed_next(self) -> list[Slot]:
        """The parts to make new at the next stop: the plan's, and those that are overdue."""
        planned = {line.slot: line.action for line in self.plan.work}
        late = (line.task for line in self.lines if line.when == When.OVERDUE)
        overdue = (
            slot for task in late for slot in slots_of(task, self.ship) if slot not in planned
        )
        return [*(s for s, action in planned.items() if action == RENEW), *dict.fromkeys(overdue)]


def _chosen(line: Line, ship: Ship, day: datetime.date) -> WorkLine:
    slot, part = line.slot, ship.part(line.slot.part)
    kind = Kind.RENEW if line.action == RENEW else Kind.OVERHAUL
    task = Task(
        0, slot.engine, part.label, slot.position, line.action.capitalize(), kind, part.name
    )
    layer = Layer.DUE if line.reason in (AT_LIMIT, AT_INTERVAL) else Layer.SOONER
    cost = None if part.replacement_cost is None else line.cost
    return WorkLine(task, day, When.STOP, line.reason, layer, action=line.action, cost=cost)


def _priced(line: WorkLine, ship: Ship) -> WorkLine:
    slots = slots_of(line.task, ship)
    if line.cost is not None or not slots:
        return line
    part = ship.part(line.task.part)
    price = part.replacement_cost
    if line.task.kind == Kind.OVERHAUL and part.recondition_cost is not None:
        price = part.recondition_cost
    return line if price is None else line._replace(cost=price * len(slots))


def work_list(plan: Plan, until: datetime.date | None = None) -> WorkList:
    return WorkList(plan, Schedule(plan.ship), end_of_period(plan.ship, until))


def _lines(plan: Plan, schedule: Schedule, until: datetime.date) -> list[WorkLine]:
    ship = plan.ship
    chosen = {line.slot: _chosen(line, ship, schedule.today) for line in plan.work}
    # A part that the plan takes now is not wanted again when its task would have fallen due.
    sooner: dict[int, WorkLine] = {}
    for due in schedule.in_order() if chosen else ():
        slots = slots_of(due.task, ship)
        if len(slots) == 1 and slots[0] in chosen and not due.is_round:
            sooner[due.task.id] = chosen.pop(slots[0])
    return [_priced(line, ship) for line in (*chosen.values(), *work_due(schedule, until, sooner))]
