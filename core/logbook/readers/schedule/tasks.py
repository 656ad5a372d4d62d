"""A machine's lines as tasks, with a word on each row that cannot be used or contradicts itself."""

import datetime
from collections import Counter
from functools import cached_property

from core.common import formatting
from core.logbook.language.intervals import MONTH, Interval
from core.logbook.language.task_kinds import is_filter, says_replaced, work_of
from core.logbook.readers.schedule.cells import date_in
from core.logbook.readers.schedule.headings import Meaning
from core.logbook.readers.schedule.lines import Line
from core.logbook.readers.schedule.machines import Found, is_class_list
from core.logbook.readers.schedule.timeline import Timeline
from core.logbook.readers.schedule.titles import dates_in
from core.ship.tasks import RENEWING, Kind, Task

_MEND = "Correct it in the workbook."
_FROM_NEW = "Its last-done is blank, so it is counted from new. Fill it in if it has been done."
_AHEAD = datetime.timedelta(7)  # by which a date may pass a title's that was not brought up to date


def last_meter(line: Line, now: float | None) -> float | None:
    """The machine's meter when the task was last done, by whichever figures the row gives."""
    hours, done = line.interval.hours, line.done_meter
    if done is None and hours and line.due_meter is not None and line.since is None:
        done = line.due_meter - hours if line.due_meter >= hours else None
    if done is not None:
        is_apart = has_own_meter(line, now) and done <= (line.now or 0)
        return done + (now or 0) - (line.now or 0) if is_apart else done
    if line.since is not None and now is not None:
        return now - line.since
    # Beside a blank last-done, what is left comes of a formula that took the blank for nought.
    if hours and line.left is not None and now is not None and not line.wants_hours:
        left = line.hours_left if line.interval.days else line.left
        return None if left is None else now - hours + left
    return None


def usual_kind(line: Line, in_class_list: bool) -> Kind:
    interval = line.interval
    work = work_of(line.item, line.text)
    if work.kind is None and line.kind:
        work = work_of(line.item, line.kind)
    is_often = (interval.hours or 1e9) < 1000 or (interval.days or 1e9) < 2.5 * MONTH
    if in_class_list:
        return Kind.SURVEY
    if not line.text and not line.kind:  # a running-hours sheet counts from the last overhaul
        said = " ".join([*line.block.headings, *line.block.title.texts]).lower()
        is_renewal = "overhaul" not in said and any(
            w in said for w in ("renew", "replace", "chang")
        )
        return Kind.ROUTINE if is_often else Kind.RENEW if is_renewal else Kind.OVERHAUL
    if work.kind == Kind.RENEW and is_often and is_filter(line.item, work.piece):
        return Kind.ROUTINE
    is_a_look = work.kind == Kind.SURVEY and interval.hours and not interval.days
    return (
        Kind.INSPECT if is_a_look or (work.on_condition and is_often) else work.kind or Kind.INSPECT
    )


class TaskMaker:
    def __init__(self, found: Found, today: datetime.date, days_first: bool) -> None:
        self.found, self.today, self._days_first = found, today, days_first
        self.timeline = None
        if found.meter is not None:
            points = [
                (line.done_date, meter)
                for line in found.lines
                if line.done_date and (meter := last_meter(line, found.meter)) is not None
                if line.interval.hours or meter  # by a calendar task, nought is only a blank
            ]
            self.timeline = Timeline(found.read_on or today, found.meter, points, found.in_service)
        self._in_class_list: dict[int, bool] = {}

    def tasks(self, file: str, hours_a_year: float) -> list[Task]:
        self._hours_a_year = hours_a_year
        lines = self.found.lines
        for new in (line for line in lines if line.is_since_new):
            # An interval that it shares with the line of its overhaul is the overhaul's.
            alike = (new.item, new.position, new.interval)
            if any(e is not new and (e.item, e.position, e.interval) == alike for e in lines):
                new.interval = Interval()
        return _without_lesser_overhauls([self._task(line, file) for line in self.found.lines])

    def _task(self, line: Line, file: str) -> Task:
        block, interval = line.block, line.interval
        if id(block) not in self._in_class_list:
            self._in_class_list[id(block)] = is_class_list(block)
        kind = usual_kind(line, self._in_class_list[id(block)])
        day, doubt = self._date(line)
        if self._may_be_from_new(line):
            day, doubt = self.found.in_service, _FROM_NEW
            line.done_meter = 0
        meter, estimated, fault = self._meter(line, day, kind)
        if fault == _DATE_IS_WRONG:
            fault = self._misfit(line, meter or 0)
            day = day if interval.days else None
        task = Task(
            id=0,
            machine=self.found.name,
            item=line.item,
            position=line.position,
            text=line.text or kind.capitalize(),
            kind=kind,
            code=line.code,
            interval_hours=interval.hours,
            interval_days=interval.days,
            each_stop=interval.each_stop,
            done_date=day,
            done_meter=meter,
            due_date=self._stated_due(line, day),
            due_meter=line.due_meter if not interval.hours and not interval.days else None,
            estimated=estimated,
            remarks=line.remarks,
            replaced_meter=self._replaced(line, day, meter) if line.remarks else None,
            labour_hours=line.labour,
            file=file,
            sheet=block.sheet.name,
            row=line.row,
        )
        return task._replace(doubt=doubt or fault or self._discord(line) or self._lack(line, task))

    def _may_be_from_new(self, line: Line) -> bool:
        """A blank last-done may mean "never yet", but only on a machine that is young enough."""
        given = (line.done_date, last_meter(line, self.found.meter), line.unread or None)
        if (
            line.waits
            or Meaning.DONE not in line.meanings
            or any(each is not None for each in given)
        ):
            return False
        meter, since, (hours, days, _) = self.found.meter, self.found.in_service, line.interval
        by_hours = not hours or (meter is not None and meter < 1.25 * hours)
        by_days = not days or (since is not None and (self.today - since).days < 1.25 * days)
        return (
            bool(hours or days)
            and by_hours
            and by_days
            and (since is not None or line.left is not None)
        )

    def _date(self, line: Line) -> tuple[datetime.date | None, str]:
        day = line.done_date
        if day and day > self.today + _AHEAD:
            return None, f"It was last done on {day:%d %b %Y}, which is still to come. {_MEND}"
        return day, ""

    def _stated_due(self, line: Line, done: datetime.date | None) -> datetime.date | None:
        """Only for a sheet that gives no last time, or no interval. Beside a blank last-done, or an
        interval in hours, the date is a formula's and means nothing."""
        interval = line.interval
        # Class's own date binds, even where it has extended a survey.
        has_last_time = Meaning.DONE in line.meanings and not self._in_class_list[id(line.block)]
        if line.unread or (interval.hours and not interval.days):
            return None
        return line.due_date if not has_last_time or (done and not interval.days) else None

    def _meter(
        self, line: Line, day: datetime.date | None, kind: Kind
    ) -> tuple[float | None, bool, str]:
        """(the meter when last done, whether that is an estimate, what is wrong with the row)."""
        now, timeline, hours = self.found.meter, self.timeline, line.interval.hours
        meter = last_meter(line, now)
        if now is None or timeline is None:
            return meter, False, ""
        if not hours and any(line.interval) and not (meter and 0 < meter <= now):
            meter = None  # a calendar task's hours matter only for the part's age
        by_date = timeline.meter_on(day, self._hours_a_year) if day else None
        instead = " Its hours are estimated from its date." if day else ""
        if meter is not None and meter > now + 0.5:
            past = f"{formatting.hours(meter)}, above the meter's {formatting.hours(now)}"
            return by_date, bool(day), f"It was last done at {past}.{instead} {_MEND}"
        if meter is not None and meter < -0.5:
            past = f"{formatting.hours(now - meter)}, more than the meter's {formatting.hours(now)}"
            return by_date, bool(day), f"It has run {past}.{instead} {_MEND}"
        if meter is not None:
            meter = min(max(meter, 0), now)
            return (
                meter,
                False,
                ""
                if not day or has_own_meter(line, now) or timeline.fits(day, meter)
                else _DATE_IS_WRONG,
            )
        if by_date is None or not (hours or kind in RENEWING):
            return None, False, ""
        is_missing = hours and line.wants_hours and by_date > 0
        return (
            by_date,
            by_date > 0,
            f"Its hours when last done are {_blank(line)}.{instead} {_MEND}" if is_missing else "",
        )

    @cached_property
    def _usual_sum(self) -> float | None:
        """What last-done and hours since add up to in most rows: the meter, if a little behind."""
        sums = Counter(filter(None, map(_sum_of, self.found.lines))).most_common(1)
        return sums[0][0] if sums and sums[0][1] > 1 else None

    def _discord(self, line: Line) -> str:
        total, now = _sum_of(line), line.now or self.found.meter
        if not total or not now or any(abs(total - m) <= 50 for m in (now, self._usual_sum or now)):
            return ""
        return (
            f"Its last-done and its hours since add up to {formatting.hours(total)}, but the meter"
            f" is {formatting.hours(now)}. The last-done is used. Correct whichever is wrong."
        )

    def _misfit(self, line: Line, meter: float) -> str:
        assert self.timeline and line.done_date
        then = formatting.about(self.timeline.meter_on(line.done_date, self._hours_a_year))
        return (
            f"It was last done on {line.done_date:%d %b %Y} at {formatting.hours(meter)}, but by"
            f" the other rows the meter then stood at about {then}. The hours are used. Correct"
            " whichever is wrong."
        )

    def _lack(self, line: Line, task: Task) -> str:
        """Why no due point can be told, or only one of two."""
        if Meaning.INTERVAL in line.unread:
            return (
                f"Its interval, “{line.unread[Meaning.INTERVAL]}”, cannot be read. Write it like"
                " “8000 h” or “6 months”."
            )
        if line.waits:
            return ""
        if task.interval_hours and self.found.meter is None and not task.interval_days:
            return (
                f"Its interval is in hours, but {task.machine} has no meter reading. Enter one on"
                " the Ship tab."
            )
        lacks_hours = (
            task.interval_hours and task.done_meter is None and self.found.meter is not None
        )
        lacks_date = task.interval_days and not task.done_date and not task.due_date
        if lacks_hours or lacks_date:
            what = "date last done" if lacks_date and task.done_meter else "last-done"
            return f"Its {what} is {_blank(line)}, so it may be overdue unseen. Fill it in."
        return ""

    def _replaced(self, line: Line, day: datetime.date | None, meter: float | None) -> float | None:
        if not self.timeline or not says_replaced(line.item, line.remarks):
            return None
        written = [date_in(text, self._days_first) for text in dates_in(line.remarks)]
        own = max((each for each in written if each and each <= self.today), default=None)
        if own is None and meter is not None:
            return meter
        return self.timeline.meter_on(when, self._hours_a_year) if (when := own or day) else None


_DATE_IS_WRONG = "date"


def _sum_of(line: Line) -> float | None:
    if not line.interval.hours or line.done_meter is None or line.since is None:
        return None
    return line.done_meter + line.since


def _blank(line: Line) -> str:
    written = line.unread.get(Meaning.DONE) or line.unread.get(Meaning.SINCE)
    return f"“{written}”, which cannot be read" if written else "blank"


def _without_lesser_overhauls(tasks: list[Task]) -> list[Task]:
    """ "Overhaul if need be" is only a look, where the part has a real overhaul less often."""
    sure: dict[tuple[str, int], float] = {}
    doubtful = []
    for n, task in enumerate(tasks):
        if task.kind == Kind.OVERHAUL and task.interval_hours:
            work = work_of(task.item, task.text)
            if work.on_condition:
                doubtful.append(n)
            elif not work.piece:
                place = (task.item.lower(), task.position)
                sure[place] = max(task.interval_hours, sure.get(place, 0))
    for n in doubtful:
        if (tasks[n].interval_hours or 0) < sure.get((tasks[n].item.lower(), tasks[n].position), 0):
            tasks[n] = tasks[n]._replace(kind=Kind.INSPECT)
    return tasks


def has_own_meter(line: Line, now: float | None) -> bool:
    """As a turbocharger may have, among the rows of its engine."""
    return line.now is not None and now is not None and line.now != now
