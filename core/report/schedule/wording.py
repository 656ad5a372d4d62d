"""A task's interval and standing, in the chief's words."""

from functools import lru_cache

from core.common import formatting
from core.logbook.language.intervals import MONTH
from core.report import blocks as b
from core.report.blocks import Figure, Value
from core.schedule.due import Due, Schedule
from core.ship.tasks import Task


def calendar_time(days: float) -> str:
    months = days / MONTH
    if abs(months - round(months)) > 1e-6 or months < 1:
        is_weeks = days >= 7 and days % 7 == 0
        return formatting.count(days / 7, "week") if is_weeks else formatting.count(days, "day")
    whole = round(months)
    return (
        formatting.count(whole // 12, "year")
        if whole % 12 == 0
        else formatting.count(whole, "month")
    )


def interval(task: Task) -> str:
    return _interval(task.interval_hours, task.interval_days, task.each_stop)


@lru_cache(maxsize=512)  # thousands of tasks share a few dozen intervals
def _interval(hours: float | None, days: float | None, each_stop: str) -> str:
    said = (
        formatting.hours(hours) if hours else "",
        calendar_time(days) if days else "",
        f"each {each_stop}" if each_stop else "",
    )
    return " or ".join(filter(None, said))


def item(task: Task) -> str:
    return f"{task.item} no. {task.position}".strip() if task.position else task.item


def last_done(task: Task) -> str:
    hours = ""
    if task.done_meter is not None and task.interval_hours:
        hours = f"{'about ' if task.estimated else ''}{formatting.hours(task.done_meter)}"
    return ", ".join(filter(None, (f"{task.done_date:%d %b %Y}" if task.done_date else "", hours)))


def date(due: Due) -> Value:
    """A date that is forecast from hours says so."""
    return b.day(due.date, "≈ " if due.by_hours else "")


def left(due: Due, schedule: Schedule) -> Value:
    """How far it has to go, or is over, in the unit that decides. It sorts by the date."""
    days = (due.date - schedule.today).days if due.date else None
    if due.hours_left is not None and (due.by_hours or days is None or due.hours_left < 0):
        amount, text = due.hours_left, formatting.hours(abs(due.hours_left))
    elif days is not None:
        amount, text = days, formatting.count(abs(days), "day")
    else:
        return why_undated(due.task)
    return (
        Figure(f"{text} over" if amount < 0 else text, None)
        if days is None
        else Figure(f"{text} over" if amount < 0 else text, days, '#,##0" days"')
    )


def why_undated(task: Task) -> str:
    if task.doubt:
        return "Row to check"
    if task.each_stop:
        return f"Next {task.each_stop}"
    return "Not known" if task.interval_hours or task.interval_days else "No interval"
