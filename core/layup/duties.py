"""All the heavy work of a ship, each piece with its cycle and with what it costs."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from core.common.progress import giving_way
from core.lives.estimate import LifeModels
from core.schedule.cycle import Cycle, Day, cycle_of, moves_of, with_fixed_days
from core.schedule.due import Due, Schedule
from core.schedule.places import usual_place
from core.schedule.work import slots_of
from core.ship.records import Part, Ship, Slot
from core.ship.tasks import HEAVY, Kind, Task, Where

Opening = tuple[str, int, str]  # machine, position and job


class Duty(NamedTuple):
    """The renewal of the part in one position, or a task that is not the renewal of just one."""

    cycle: Cycle
    row: int  # of the position, or -1
    price: float | None
    labour: float
    openings: tuple[Opening, ...]


def price_of(task: Task, ship: Ship) -> float | None:
    if not (slots := slots_of(task, ship)):
        return None
    part = ship.part(task.part)
    is_overhaul = task.kind == Kind.OVERHAUL and part.recondition_cost is not None
    price = part.recondition_cost if is_overhaul else part.replacement_cost
    return None if price is None else price * len(slots)


def labour_of(task: Task, ship: Ship) -> float:
    if task.labour_hours is not None or not task.part:
        return task.labour_hours or 0
    return ship.part(task.part).labour_hours * len(slots_of(task, ship))


def openings_of(task: Task, ship: Ship) -> tuple[Opening, ...]:
    needs = dict.fromkeys(ship.part(task.part).needs) if task.part else {}
    slots = slots_of(task, ship) if needs else []
    return tuple((slot.engine, slot.position, job) for slot in slots for job in needs)


def _duty(cycle: Cycle, row: int, ship: Ship) -> Duty:
    task = cycle.first.task
    if not task.id:
        part = ship.part(task.part)
        openings = tuple((task.machine, task.position, job) for job in dict.fromkeys(part.needs))
        return Duty(cycle, row, part.replacement_cost, part.labour_hours, openings)
    return Duty(cycle, row, price_of(task, ship), labour_of(task, ship), openings_of(task, ship))


def _limit_due(task: Task, part: Part, age: float, cycle: Cycle) -> Due:
    use, today = cycle.use, cycle.calendar.today
    if not part.limit_hours or not use:
        return Due(task, None, None, False, False, False)
    left = part.limit_hours - age
    date = use.date_at(use.meter + left)
    return Due(task, left, date and max(date, today), True, left < 0, False)


def _of_part(slot: Slot, age: float, schedule: Schedule, moves: dict[str, list[Day]]) -> Cycle:
    """For a part that no task renews. One that an overhaul makes as new is overhauled."""
    ship, calendar = schedule.ship, schedule.calendar
    part, machine = ship.part(slot.part), ship.machine(slot.engine)
    task = Task(
        id=0,
        machine=slot.engine,
        item=part.label,
        position=slot.position,
        text="Renew",
        kind=Kind.RENEW,
        part=part.name,
        interval_hours=part.limit_hours,
    )
    cycle = Cycle(
        key=f"{slot} fitted at {machine.hours_now - age:.0f}",
        first=Due(task, None, None, False, False, False),
        use=calendar.use_by_seasons(machine),
        calendar=calendar,
        place=usual_place(task, ship, calendar.lays_up) if calendar.is_given else Where.AT_A_STOP,
        is_strict=True,
    )
    if part.limit_hours:
        cycle = replace(cycle, first=_limit_due(task, part, age, cycle))
    elif not moves:
        return cycle
    return with_fixed_days(cycle, moves.get(cycle.key, []))


def _within_limit(due: Due, part: Part, age: float, schedule: Schedule) -> Due:
    """A task that makes the part as new meets its limit too, so it must come by then."""
    if not part.limit_hours or due.postponed:
        return due
    hours = min(due.task.interval_hours or math.inf, part.limit_hours)
    meter = schedule.ship.machine(due.task.machine).hours_now + part.limit_hours - age
    meter = min(meter, math.inf if due.meter is None else due.meter)
    return schedule.due(due.task._replace(interval_hours=hours, due_meter=meter))


def duties_of(life_models: LifeModels, schedule: Schedule) -> list[Duty]:
    """One for each position, in their order, and then the other heavy tasks."""
    ship, moves = schedule.ship, moves_of(schedule.ship)
    ages = life_models.history.ages
    heavy = [due for due in schedule.dues if due.task.kind in HEAVY and not due.is_round]
    renewing: dict[Slot, list[Due]] = defaultdict(list)
    for due in heavy:
        slots = slots_of(due.task, ship)
        if len(slots) == 1 and slots[0] in ages and (due.date or due.is_overdue):
            renewing[slots[0]].append(due)
    duties = []
    for row, (slot, age) in enumerate(giving_way(ages.items())):
        if slot in renewing:
            due = min(renewing[slot], key=lambda due: due.date or Day.min)
            due = _within_limit(due, ship.part(slot.part), age.hours, schedule)
            duties.append(_duty(cycle_of(due, schedule, moves), row, ship))
        else:
            duties.append(_duty(_of_part(slot, age.hours, schedule, moves), row, ship))
    taken = {duty.cycle.task.id for duty in duties}
    others = (due for due in heavy if due.task.id not in taken)
    return duties + [_duty(cycle_of(due, schedule, moves), -1, ship) for due in giving_way(others)]
