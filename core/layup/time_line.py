"""The next five years in sums: each stop, and each year's work in service."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from core.layup.work_list import Outlay, WorkList
from core.schedule.packages import Package
from core.schedule.work import WorkLine
from core.ship.tasks import Stop, StopKind


class Span(NamedTuple):
    year: int
    stop: Stop | None  # or else the year's work in service
    packages: int
    tasks: int  # renewals, overhauls, surveys and defects
    outlay: Outlay

    @property
    def over_budget(self) -> float:
        budget = self.stop.budget if self.stop else None
        return 0 if budget is None else max(self.outlay.cost - budget, 0)

    @property
    def over_labour(self) -> float:
        hours = self.stop.labour_hours if self.stop else None
        return 0 if hours is None else max(self.outlay.labour - hours, 0)


@lru_cache(2)  # a list is asked for these several times, and so is the one after a move
def spans(work: WorkList) -> list[Span]:
    """By year: its stops, and then its service. A port stay with no work is left out."""
    found: dict[tuple[int, Stop | None], list[Package]] = defaultdict(list)
    for stop in work.calendar.between(work.schedule.today, work.end):
        if stop.kind != StopKind.PORT and (work.calendar.is_given or not work.has_schedule):
            found[stop.date.year, stop] = []
    for package in work.ahead:
        if package.main and package.date <= work.end:
            at = package.main[0].stop
            at = work.stop_of(package.main[0]) if work.calendar.is_given else at
            found[(at or package).date.year, at].append(package)
    result = []
    for (year, at), packages in found.items():
        lines = [line for package in packages for line in package.main]
        result.append(Span(year, at, len(packages), len(lines), work.outlay(lines)))
    return sorted(result, key=lambda s: (s.year, s.stop is None, s.stop.date if s.stop else None))


def clashes(work: WorkList) -> dict[str, list[WorkLine]]:
    """The lines that cannot be done as they should, by what is wrong."""
    found = defaultdict(list)
    for line in (line for package in work.ahead for line in package.lines if line.clash):
        found[line.clash].append(line)
    return found
