"""The chief's changes to a package: moving it within its due point, or postponing it past that."""

import math
from dataclasses import replace

from core.common import formatting
from core.common.errors import Refusal
from core.layup.running import running
from core.layup.work_list import WorkList
from core.lives.estimate import LifeModels
from core.schedule.cycle import Day, key_of
from core.schedule.packages import Package
from core.schedule.work import When, WorkLine, slots_of
from core.ship.records import Ship
from core.ship.tasks import Move, Postponement, StopKind, Where


def latest_day(package: Package) -> Day | None:
    """To which it can be moved: the first due point of its main work."""
    return min(
        filter(None, (line.due_date for line in package.main or package.lines)), default=None
    )


def moved(work: WorkList, package: Package, day: Day) -> Ship:
    """A look that is due before the new day stays behind. Earlier times keep their days."""
    ship, calendar, latest = work.ship, work.calendar, latest_day(package)
    if package.when == When.OVERDUE:
        raise Refusal("This is overdue, so it is for now. To let it wait, postpone it.")
    if day < calendar.today:
        raise Refusal(f"That is before {calendar.today:%d %b %Y}. Give a later date.")
    if latest and day > latest:
        raise Refusal(
            f"Some of it is due by {latest:%d %b %Y}. Give an earlier date, or postpone it."
        )
    stop = calendar.at(day) if calendar.is_given else None
    day = stop.date if stop else day
    is_docked = stop is not None and stop.kind == StopKind.DRY_DOCK
    if not is_docked and any(line.place == Where.IN_DOCK for line in package.main):
        raise Refusal("Some of it needs a dry dock. Choose one, or change that on the Ship tab.")
    going = {e.key: e for e in package.lines if e.key and (e.due_date or day) >= day}
    earlier = [
        Move(line.key, line.date)
        for each in work.ahead
        if each.machine == package.machine
        for line in each.lines
        if line.key in going and line.repeat < going[line.key].repeat
    ]
    if late := [move.date for move in earlier if move.date >= day]:
        raise Refusal(f"The same work is done on {max(late):%d %b %Y}. Give a later date.")
    known = {cycle.key for cycles in work.cycles.values() for cycle in cycles}
    kept = (move for move in ship.moves if move.work not in going and move.work in known)
    rows, slots = work.plan.problem.rows, work.plan.problem.slots
    freed = {slots[rows[key]] for key in going if key in rows}
    return replace(
        ship,
        moves=(*kept, *earlier, *(Move(key, day) for key in going)),
        choices=tuple(choice for choice in ship.choices if choice.slot not in freed),
    )


def _check_limit(line: WorkLine, meter: float | None, life_models: LifeModels) -> None:
    ship, task = life_models.ship, line.task
    for slot in slots_of(task, ship) if meter is not None else ():
        age, limit = life_models.history.ages.get(slot), ship.part(slot.part).limit_hours
        run = (meter or 0) - ship.machine(task.machine).hours_now
        if age and limit and age.hours + run > limit:
            raise Refusal(
                f"{slot} would pass its Limit hours of {formatting.hours(limit)}, which cannot be"
                " postponed. Give an earlier date."
            )


def postponed(work: WorkList, package: Package, day: Day, reason: str, decided: Day) -> Ship:
    """Each of its tasks that is due before `day` gets that as its new due point."""
    ship, schedule = work.ship, work.schedule
    if day <= schedule.today:
        raise Refusal(f"Give a date after {schedule.today:%d %b %Y}.")
    lines = [line for line in package.lines if line.task.id and not line.repeat]
    if not lines:
        raise Refusal(
            "Only the next time of a scheduled task can be postponed. Other work can be moved."
        )
    dues = {due.task.id: due for due in schedule.dues}
    lines = [e for e in lines if dues[e.task.id].is_overdue or (dues[e.task.id].date or day) < day]
    if not lines:
        raise Refusal("None of it is due before then, so it needs no postponing. Move it instead.")
    use, made = schedule.uses[package.machine], []
    meter = math.ceil(use.meter_on(day)) + 1 if use else None
    for line in lines:
        _check_limit(line, meter, work.plan.life_models)
        due = dues[line.task.id]
        made.append(
            Postponement(
                task=due.task.id,
                item=due.task.title,
                decided=decided,
                reason=reason.strip(),
                old_date=due.date,
                new_date=day,
                old_meter=due.meter,
                new_meter=None if due.meter is None else max(due.meter, meter or 0),
            )
        )
    if not reason.strip():
        raise Refusal("Give the reason. It is printed on the sheet, and stays in the record.")
    keys = {key_of(dues[line.task.id].task) for line in lines}
    moves = tuple(move for move in ship.moves if move.work not in keys)
    return replace(ship, postponements=(*ship.postponements, *made), moves=moves)


def added_risk(work: WorkList, postponement: Postponement) -> tuple[float, float] | None:
    """(the chance of a failure in the added hours, its cost), where a life is known."""
    ship, life_models, problem = work.ship, work.plan.life_models, work.plan.problem
    due = next((d for d in work.schedule.dues if d.postponed == postponement), None)
    use = work.schedule.uses[due.task.machine] if due else None
    slots = slots_of(due.task, ship) if due else []
    if not due or not use or not slots:
        return None
    part = ship.part(due.task.part)
    if not (life_models.parts[part.name].has_worn_out or part.scale):
        return None  # a life that is only assumed from the interval says nothing of passing it
    start = max(use.meter_on(postponement.old_date or problem.schedule.today) - use.meter, 0)
    end = max(use.meter_on(postponement.new_date) - use.meter, start)
    failures = cost = 0.0
    for found in filter(None, (running(life_models, slot) for slot in slots)):
        model, age = found
        stretch = model.between(age + start, [age + end]) if end > start else None
        failures += float(stretch.failures[0]) if stretch else 0
        cost += float(stretch.cost[0]) if stretch else 0
    return (-math.expm1(-failures), cost) if failures else None
