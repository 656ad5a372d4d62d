"""The date that a file speaks of, and each machine's meter on it."""

import calendar
import datetime
import re
import statistics
from collections import Counter
from collections.abc import Iterable
from pathlib import PurePath

from core.common import formatting
from core.logbook.language.machine_names import MachineNames
from core.logbook.readers.schedule.lines import Line
from core.logbook.readers.schedule.machines import Found
from core.logbook.readers.schedule.meters import Meter
from core.logbook.readers.schedule.titles import dates_in, report_date
from core.sheets.cells import Cell
from core.ship.tasks import Check

_USUAL_DAY = 16  # hours run, where the rows do not show it


def _likelier(
    cell: Cell, days_first: bool | None, done: list[datetime.date]
) -> datetime.date | None:
    """Of the two readings of 3/4/2026, the one that follows most closely on the work done."""
    if days_first is not None or not done:
        return report_date(cell, days_first)
    latest = done[len(done) * 49 // 50]
    both = sorted(filter(None, {report_date(cell, order) for order in (True, False)}))
    return next((day for day in both if day >= latest), both[-1] if both else None)


def date_of_file(
    file: str, stated: Iterable[Cell], lines: list[Line], days_first: bool | None
) -> tuple[datetime.date | None, str]:
    """(the date, a note if it is not simply the one written). None where the file gives none."""
    done = sorted(line.done_date for line in lines if line.done_date)
    days = [day for cell in stated if cell != "" and (day := _likelier(cell, days_first, done))]
    days += {line.read_on for line in lines if line.read_on}
    if days:
        # One sheet may be a week ahead of the rest; one that is months ahead is mistyped.
        usual = statistics.median_low(days)
        day = max(each for each in days if (each - usual).days < 45)
        later = [each for each in done if (each - day).days > 7]
        if len(later) < max(5, len(done) / 10):
            return day, ""
        latest = later[len(later) * 9 // 10]
        return (
            latest,
            f"It is dated {day:%d %b %Y}, but has work done up to {latest:%d %b %Y}, which is taken"
            " as its date.",
        )
    by_days_left = Counter(
        line.due_date - datetime.timedelta(round(line.left))
        for line in lines
        if line.due_date
        and line.left is not None
        and abs(line.left) < 1e4
        and not line.interval.hours
    ).most_common(1)
    if by_days_left and by_days_left[0][1] > 4:
        return by_days_left[0][0], ""
    for text in _dates_in_name(file):
        if (named := report_date(text, days_first)) and (
            not done or named >= done[len(done) * 9 // 10]
        ):
            return named, f"Its date, {named:%d %b %Y}, is taken from the file's name."
    rounds = sorted(
        line.done_date
        for line in lines
        if line.done_date
        and line.done_date <= datetime.date.today()
        and (line.interval.days or 99) < 32
    )
    if len(rounds) > 2:
        return rounds[
            -1
        ], f"It bears no date, so that of its latest round, {rounds[-1]:%d %b %Y}, is taken."
    return None, "It bears no date, so it is taken as of today."


def _dates_in_name(file: str) -> list[str]:
    """Those of the file's own name first, then of its folders: "2024-03/PMS.xlsx"."""
    path = PurePath(file)
    found = []
    for name in (path.stem, " ".join(path.parts[:-1])):
        name = re.sub(r"(?<!\d)(20\d\d)(\d\d)(\d\d)(?!\d)", r"\1-\2-\3", name)
        name = re.sub(r"(?<!\d)(20\d\d)_(\d\d)_(\d\d)(?!\d)", r"\1-\2-\3", name)
        months = re.findall(r"(?<![\d.-])(20\d\d)[-_. ](0[1-9]|1[0-2])(?!\d)", name)
        spelt = [f"{calendar.month_abbr[int(month)]} {year}" for year, month in months]
        found += dates_in(name.replace("_", " ")) or spelt
    return found


def date_by_meter(lines: list[Line]) -> datetime.date | None:
    """For an old copy that bears no date: that of its latest work, and the hours run since."""
    points = [
        (line.done_date, line.done_meter, line.now or line.block.title.meter, line.machine)
        for line in lines
        if line.done_date and line.done_date <= datetime.date.today()
    ]
    if not points:
        return None
    day, meter, now, machine = max(points, key=lambda point: (point[0], point[1] or 0))
    if meter is None or not now or now <= meter:
        return day
    rates = [
        (meter - then) / (day - when).days
        for when, then, its_now, its_machine in points
        if (its_now, its_machine) == (now, machine) and then is not None and (day - when).days > 60
    ]
    hours_a_day = min(max(statistics.median(rates or [_USUAL_DAY]), 1), 24)
    days = min((now - meter) / hours_a_day, (datetime.date.today() - day).days)
    return day + datetime.timedelta(round(days))


def _fitting(found: Found, meter: float) -> float:
    """The share of the machine's rows that were last done at or below a reading."""
    done = [line.done_meter for line in found.lines if line.done_meter and line.interval.hours]
    return statistics.mean(each <= meter for each in done) if done else 1


def _from_rows(found: Found) -> float | None:
    """A column of the meter, or what the rows' own figures add up to."""
    sums: list[float] = []
    for line in found.lines:
        hours = line.interval.hours
        if line.now is not None:
            sums.append(line.now)
        elif line.done_meter is not None and line.since is not None:
            sums.append(line.done_meter + line.since)
        elif (
            hours
            and line.done_meter is not None
            and line.left is not None
            and not line.interval.days
        ):
            sums.append(line.done_meter + hours - line.left)
    if not sums:
        return None
    meter, count = max(Counter(sums).items(), key=lambda each: each[::-1])
    is_column = any(line.now is not None for line in found.lines)
    return meter if meter > 0 and (is_column or 2 * count > len(sums)) else None


def _read_on(
    found: Found, titled: datetime.date | None, day: datetime.date
) -> datetime.date | None:
    """A sheet's own date, unless it is mistyped or was left behind by the rows under it."""
    if titled is None or titled > day:
        return None
    later = [
        line
        for line in found.lines
        if line.done_date and (line.done_date - titled).days > 7 and line.done_date <= day
    ]
    return None if len(later) > 1 else titled


def take_meters(
    machines: list[Found],
    summary: list[Meter],
    file: str,
    day: datetime.date,
    days_first: bool | None,
) -> list[Check]:
    """Fills in each machine's meter. Its own sheet's counts first, as in the ship's formulas."""
    names = MachineNames(found.name for found in machines)
    summed: dict[str | None, Meter] = {}
    for loosely in (False, True):
        for each in summary:
            summed.setdefault(names.find(each.name, loosely), each)
    checks = []
    for found in machines:
        titled = [title for title in found.titles if title.meter is not None]
        listed = summed.get(found.name)
        own = max((title.meter or 0 for title in titled), default=None)
        offered = [
            m for m in (own, listed.hours if listed else None, _from_rows(found)) if m is not None
        ]
        if any(line.now is not None for line in found.lines) and (in_rows := _from_rows(found)):
            offered.insert(0, in_rows)
        in_hours = any(line.interval.hours for line in found.lines)
        offered = [
            meter for meter in offered if meter > 0 or (in_hours and _fitting(found, 0) == 1)
        ]
        found.meter = next(
            (m for m in offered if _fitting(found, m) > 0.5), next(iter(offered), None)
        )
        dated = [title.date for title in titled or found.titles if title.date]
        dated = [listed.date] if listed and listed.date and found.meter != own else dated
        days = [report_date(cell, days_first) for cell in dated] + [
            line.read_on for line in found.lines[:1]
        ]
        found.read_on = _read_on(found, max(filter(None, days), default=None), day)
        starts = Counter(line.in_service for line in found.lines if line.in_service).most_common(1)
        since = (
            report_date(title.in_service, days_first) for title in found.titles if title.in_service
        )
        found.in_service = starts[0][0] if starts else next(since, None)
        found.month_hours = next((t.month_hours for t in found.titles if t.month_hours), None)
        if (
            listed
            and own is not None
            and abs(listed.hours - own) > 200
            and listed.date in ("", *dated)
        ):
            message = (
                f"It gives {found.name} {formatting.hours(listed.hours)}, and the machine's own"
                f" sheet {formatting.hours(own)}. {formatting.hours(found.meter or 0)} is used."
                " Correct the other."
            )
            checks.append(Check(message, file, listed.sheet, listed.row, listed.name))
    return checks
