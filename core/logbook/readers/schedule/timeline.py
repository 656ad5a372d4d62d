"""A machine's meter against the calendar, from the dates and hours of its own rows."""

import bisect
import datetime
import statistics
from collections.abc import Iterable
from functools import cached_property

from core.logbook.language.intervals import YEAR

Point = tuple[int, float]  # (the day's ordinal, the meter)

_SLACK_DAYS = 21  # work is often written up late, at the meter of the day
_RECENT = 3 * YEAR


def _longest_chain(points: list[Point]) -> list[Point]:
    """The most points that can all be true: a meter never falls, nor gains over 24 h a day."""
    ordered = sorted(points, key=lambda point: (point[1], point[0]))
    idle: list[float] = []  # for each length of chain, the least hours stood still at its end
    ends: list[int] = []
    before: list[int] = []
    for n, (day, meter) in enumerate(ordered):
        length = bisect.bisect_right(idle, 24 * day - meter)
        before.append(ends[length - 1] if length else -1)
        idle[length : length + 1], ends[length : length + 1] = [24 * day - meter], [n]
    chain, n = [], ends[-1] if ends else -1
    while n >= 0:
        chain.append(ordered[n])
        n = before[n]
    return sorted(set(chain))


def _can_follow(first: Point, second: Point, slack: float = _SLACK_DAYS) -> bool:
    days, hours = second[0] - first[0], second[1] - first[1]
    return -24 * slack <= hours <= 24 * (days + slack)


class Timeline:
    """`points` are pairs of last-done dates and hours, of which a few may be slips."""

    def __init__(
        self,
        day: datetime.date,
        meter: float,
        points: Iterable[tuple[datetime.date, float]],
        in_service: datetime.date | None = None,
    ) -> None:
        self.now: Point = (day.toordinal(), meter)
        given = [(when.toordinal(), hours) for when, hours in points]
        # Several rows above the meter are no slips: it was changed, and has not run from new.
        above = sum(point[1] > meter for point in given)
        self._was_changed = above > 1 and 4 * above >= len(given)
        in_service = None if self._was_changed else in_service
        given = [point for point in given if point[1] <= meter and _can_follow(point, self.now, 3)]
        self._start: Point | None = (in_service.toordinal(), 0) if in_service else None
        if self._start and _can_follow(self._start, self.now):
            # Unless the record began on a meter that had already run.
            fitting = [point for point in given if _can_follow(self._start, point)]
            if 2 * len(fitting) >= len(given):
                given = fitting
            else:
                self._start = None
        else:
            self._start = None
        steady = self._without_strays([point for point in given if point[0] < self.now[0]])
        self._chain = [*self._nearest_the_line(_longest_chain(steady), steady), self.now]
        if self._start and self._start[0] < self._chain[0][0]:
            self._chain.insert(0, self._start)
        self._days = [point[0] for point in self._chain]

    def _without_strays(self, points: list[Point]) -> list[Point]:
        """On a machine in steady use, a date that is a year or more off the line is a slip."""
        today, meter = self.now
        rates = [(meter - hours) / (today - day) for day, hours in set(points) if today - day > 30]
        self._rate, self._scatter = statistics.median(rates or [0]), float("inf")
        if len(rates) >= 3 and self._rate > 0:
            self._scatter = max(YEAR, 10 * statistics.median(map(self._days_off, points)))
        return [point for point in points if not self._is_stray(point)]

    def _nearest_the_line(self, chain: list[Point], points: list[Point]) -> list[Point]:
        """Of two points that contradict only each other, the one nearer the usual rate stays."""
        for point in sorted(set(points) - set(chain)) if self._rate > 0 else ():
            rivals = [p for p in chain if not _can_follow(min(p, point), max(p, point), 0)]
            if len(rivals) == 1 and self._days_off(point) < self._days_off(rivals[0]):
                chain = sorted({*chain, point} - set(rivals))
        return chain

    def _days_off(self, point: Point) -> float:
        return abs(self.now[0] - point[0] - (self.now[1] - point[1]) / self._rate)

    def _is_stray(self, point: Point) -> bool:
        if self._scatter == float("inf"):
            return False
        return self._days_off(point) > max(self._scatter, 0.5 * (self.now[0] - point[0]))

    def fits(self, day: datetime.date, meter: float) -> bool:
        """Whether the meter can have stood there on that day, by what the other rows show."""
        point = (day.toordinal(), meter)
        earlier = bisect.bisect_right(self._days, point[0] - _SLACK_DAYS)
        later = bisect.bisect_left(self._days, point[0] + _SLACK_DAYS)
        if self._start and not _can_follow(self._start, point):
            return meter == 0
        if point[0] >= self._days[0] and abs(meter - self.meter_on(day, 0)) < 24 * _SLACK_DAYS:
            return True
        before = self._chain[earlier - 1] if earlier else None
        after = self._chain[min(later, len(self._chain) - 1)]
        return (
            (before is None or _can_follow(before, point, 3))
            and _can_follow(point, after, 3 if later < len(self._chain) else _SLACK_DAYS)
            and not (meter and self._is_stray(point))
        )

    @cached_property
    def hours_a_year(self) -> float | None:
        """From the last three years where they show it, since a ship's trade changes."""
        today, meter = self.now
        spans = [(today - day, meter - hours) for day, hours in self._chain if today - day >= 45]
        recent = [span for span in spans if span[0] <= _RECENT]
        if not recent or recent[0][0] < YEAR / 2:
            recent = spans[-len(recent) - 1 :]
        if not recent:
            return None
        # A straight line through today's reading, by least squares.
        return YEAR * sum(d * h for d, h in recent) / sum(d * d for d, _ in recent)

    def meter_on(self, day: datetime.date, hours_a_year: float) -> float:
        """On the line between the nearest readings; before the first, at the usual rate."""
        when = min(day.toordinal(), self.now[0])
        n = bisect.bisect_left(self._days, when)
        end, meter = self._chain[n]
        rate = (
            (meter - self._chain[n - 1][1]) / (end - self._days[n - 1])
            if n
            else hours_a_year / YEAR
        )
        then = round(meter - rate * (end - when))
        return then if self._was_changed else max(then, 0)
