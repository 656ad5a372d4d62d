"""The stops that the programme decides on, from the next one to the end of its view."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.schedule.calendar import Use, add_months, years_between
from core.schedule.cycle import Day
from core.schedule.stops import Calendar
from core.ship.tasks import Stop, StopKind
from core.survival.distributions import Floats

_PORTS = 8  # after so many port stays, one a year is enough to look ahead by


@dataclass(frozen=True, eq=False)
class Grid:
    calendar: Calendar
    stops: tuple[Stop, ...]
    end: Day  # the stop at which the view ends
    season_end: Day  # the end of the season after the next stop

    @cached_property
    def dates(self) -> list[Day]:
        """Of each stop, and then of the end."""
        return [*(stop.date for stop in self.stops), self.end]

    def discount(self, day: Day) -> float:
        rate = self.calendar.ship.settings.discount_rate
        return float((1 + rate) ** -years_between(self.stops[0].date, day))

    @cached_property
    def discounts(self) -> Floats:
        return np.array([self.discount(day) for day in self.dates])

    def hours(self, use: Use, day: Day) -> float:
        """That a machine runs from the next stop until the day."""
        clock, first = self.calendar.clock, self.stops[0].date
        years = clock.years_at(day.toordinal()) - clock.years_at(first.toordinal())
        return round(years * use.hours_a_year, 6)

    @cached_property
    def limits_from(self) -> list[list[bool]]:
        """From the next stop on, and from the one after: (any budget, any labour limit)."""
        return [[bool(np.isfinite(x).any()) for x in self.rooms[start:].T] for start in (0, 1)]

    @cached_property
    def rooms(self) -> Floats:
        """By stop: its budget and its labour hours, or infinity."""
        limits = [(stop.budget, stop.labour_hours) for stop in self.stops]
        return np.array([[np.inf if x is None else x for x in both] for both in limits], float)


def grid_of(calendar: Calendar) -> Grid:
    """The view ends at the first stop that is Seasons ahead years after the next, or later."""
    first, *later = calendar.occasions
    horizon = add_months(first.date, 12 * calendar.ship.settings.seasons_ahead)
    has_others = any(stop.kind != StopKind.PORT for stop in calendar.occasions)
    stops, season_end = [first], None
    for stop in later:
        is_port = stop.kind == StopKind.PORT
        ends_a_season = not is_port if has_others else (stop.date - first.date).days >= 300
        season_end = season_end or (stop.date if ends_a_season else None)
        if ends_a_season and stop.date >= horizon:
            break
        if not is_port or len(stops) < _PORTS or (stop.date - stops[-1].date).days >= 300:
            stops.append(stop)
    return Grid(calendar, tuple(stops), stop.date, season_end or stop.date)
