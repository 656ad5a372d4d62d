"""Turns intervals and running hours into dates."""

import calendar
import datetime
import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from core.logbook.language.intervals import MONTH, YEAR
from core.ship.records import Ship
from core.ship.tasks import Stop

_FURTHEST = 100  # years
_LAST_DAY = datetime.date(9900, 1, 1).toordinal()  # hours typed as months would pass the calendar


def today_of(ship: Ship) -> datetime.date:
    """The date that the ship's files speak of; the PC's only where they give none."""
    return ship.settings.as_of or datetime.date.today()


def add_months(day: datetime.date, months: int) -> datetime.date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return datetime.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


@lru_cache(20_000)
def after(day: datetime.date, days: float) -> datetime.date:
    """An interval of whole months ends on the same day of the month."""
    days = min(days, _LAST_DAY - day.toordinal())
    months = days / MONTH
    if abs(months - round(months)) < 1e-6:
        return add_months(day, round(months))
    return day + datetime.timedelta(max(round(days), 1))


def years_between(first: datetime.date, last: datetime.date) -> float:
    """Whole months count as such, so that a leap day lengthens no season."""
    if first.day != last.day:
        return (last - first).days / YEAR
    return last.year - first.year + (last.month - first.month) / 12


@dataclass(frozen=True, eq=False)
class Clock:
    """Years of running against the date. It stands still while the ship does."""

    days: Sequence[float] = (0,)  # ordinals, between which it runs evenly
    years: Sequence[float] = (0,)
    sailing_days: float = YEAR  # in a year, before the first of `days` and after the last

    @staticmethod
    def pausing(stops: Sequence[Stop], idle_days: float) -> "Clock":
        """`idle_days` are those of a usual year."""
        sailing = YEAR - idle_days
        days, years = [float(stops[0].date.toordinal())], [0.0]
        for stop, before in zip(stops, [stops[0], *stops], strict=False):
            start = stop.date.toordinal()
            if start > days[-1]:
                still = days[-1] - before.date.toordinal()
                run = max(years_between(before.date, stop.date) * YEAR - still, 0)
                days.append(start)
                years.append(years[-1] + run / sailing)
            if start + stop.days > days[-1]:
                days.append(start + stop.days)
                years.append(years[-1])
        return Clock(days, years, sailing)

    def years_at(self, day: float) -> float:
        return _along(day, self.days, self.years, 1 / self.sailing_days)

    def day_at(self, years: float) -> float:
        return _along(years, self.years, self.days, self.sailing_days)


def _along(x: float, xs: Sequence[float], ys: Sequence[float], slope: float) -> float:
    n = max(bisect_right(xs, x) - 1, 0)
    if xs[0] <= x < xs[-1]:
        slope = (ys[n + 1] - ys[n]) / (xs[n + 1] - xs[n])
    return ys[n] + (x - xs[n]) * slope


STEADY = Clock()


@dataclass(frozen=True)
class Use:
    """A machine's meter, forecast from its last reading."""

    day: datetime.date
    meter: float
    hours_a_year: float
    is_guess: bool
    clock: Clock = STEADY
    # A machine's many tasks fall on the same few days.
    _meters: dict[datetime.date, float] = field(default_factory=dict, init=False, compare=False)
    _dates: dict[tuple[datetime.date, float], datetime.date | None] = field(
        default_factory=dict, init=False, compare=False
    )

    @cached_property
    def _read_at(self) -> float:
        return self.clock.years_at(self.day.toordinal())

    def date_at(self, meter: float) -> datetime.date | None:
        """The last day before the meter passes a reading. None if it will never get there."""
        to_run = meter - self.meter
        years = to_run / self.hours_a_year if self.hours_a_year else math.copysign(math.inf, to_run)
        if years > _FURTHEST:
            return self.day if to_run == 0 else None
        day = self.clock.day_at(self._read_at + max(years, -_FURTHEST / 2) + 1e-9)
        return datetime.date.fromordinal(math.floor(day))

    def meter_on(self, day: datetime.date) -> float:
        if (meter := self._meters.get(day)) is None:
            years = self.clock.years_at(day.toordinal()) - self._read_at
            meter = self._meters[day] = max(self.meter + years * self.hours_a_year, 0)
        return meter

    def date_after(self, day: datetime.date, hours: float) -> datetime.date | None:
        """The last day before so many hours have been run since that one; or before it."""
        if (day, hours) not in self._dates:
            self._dates[day, hours] = self.date_at(self.meter_on(day) + hours)
        return self._dates[day, hours]
