"""Turns each time that work is done into a line of the list, with its reason in words."""

import datetime
from functools import lru_cache

from core.common import formatting
from core.schedule.due import Due
from core.schedule.sharing import Cause
from core.schedule.timetable import Time
from core.schedule.work import When, WorkLine
from core.ship.tasks import Kind, StopKind, Where

_CAUSES = {
    Cause.OPENING: "Brought forward, as the machine is open",
    Cause.SURVEY: "Brought forward, to make one opening of survey and overhaul",
    Cause.SISTER: "Kept apart from work on its standby",
    Cause.MOVED: "Moved by you",
}


@lru_cache(4096)
def _written(day: datetime.date) -> str:
    return f"{day:%d %b %Y}"


def why_due(due: Due, today: datetime.date) -> str:
    task = due.task
    if due.hours_left is not None and due.hours_left < 0:
        over = formatting.hours(-due.hours_left)
        return f"Overdue by {over}" if task.id else f"Past its limit by {over}"
    if due.is_overdue and due.date:
        return f"Overdue by {formatting.count((today - due.date).days, 'day')}"
    if due.postponed:
        was = due.postponed.old_date
        return f"Postponed from {was:%d %b %Y}" if was else "Postponed"
    if not task.id:
        return "Reaches its limit"
    if task.kind == Kind.SURVEY:
        return "Class survey falls due"
    if due.by_hours and task.interval_hours:
        return f"Reaches its {formatting.hours(task.interval_hours)}"
    return f"Due at each {task.each_stop}" if task.each_stop else "Due by the calendar"


def _clash(time: Time) -> str:
    cycle, due, stop = time.cycle, time.due.date, time.stop
    in_dock = stop is not None and stop.kind == StopKind.DRY_DOCK
    if cycle.place == Where.IN_DOCK and due and time.day > due and in_dock:
        return "falls due before the dock that it needs"
    if time.with_sister:
        return "must be opened while its standby is open too"
    if not cycle.calendar.is_given or cycle.task.each_stop:
        return ""
    if cycle.place == Where.IN_DOCK and not in_dock:
        return "needs a dry dock, and none is given for then"
    is_bound = cycle.place == Where.AT_A_STOP and cycle.task.where
    return "needs a stop, and falls due before one comes" if is_bound and not stop else ""


def line_of(time: Time) -> WorkLine:
    cycle, due, task = time.cycle, time.due, time.cycle.task
    # A part past its limit is simply work for the lay-up, if that is now.
    is_late = due.is_overdue and (bool(task.id) or not time.stop)
    when = When.OVERDUE if is_late else When.STOP if time.stop else When.SERVICE
    why = why_due(due, cycle.calendar.today) if due.date or due.is_overdue else ""
    if due.date and due.date != time.day and not due.is_overdue and not due.postponed:
        why += f" {'about' if due.by_hours else 'on'} {_written(due.date)}"
    reasons = [why, _CAUSES.get(time.cause, "")]
    if cycle.is_heavy and not time.stop and cycle.place != Where.ANY_TIME:
        reasons.append("Needs a dry dock" if cycle.place == Where.IN_DOCK else "In port")
    if clash := _clash(time):
        reasons.append(f"Clash: it {clash}")
    return WorkLine(
        task=task,
        date=time.day,
        when=when,
        why=". ".join(filter(None, reasons)),
        due=due,
        repeat=time.repeat,
        stop=time.stop,
        key=cycle.key,
        place=cycle.place,
        clash=clash,
    )
