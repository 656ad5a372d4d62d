"""Turns intervals and running hours into dates."""

import calendar
import datetime
import math
from dataclasses import dataclass

from core.logbook.language.intervals import MONTH, YEAR
from core.ship.records import Basis, Machine, Ship

_FURTHEST = 100 * YEAR


def today_of(ship: Ship) -> datetime.date:
    """The date that the ship's files speak of; the PC's only where they give none."""
    return ship.settings.as_of or datetime.date.today()


def add_months(day: datetime.date, months: int) -> datetime.date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return datetime.date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def after(day: datetime.date, days: float) -> datetime.date:
    """An interval of whole months ends on the same day of the month."""
    months = days / MONTH
    if abs(months - round(months)) < 1e-6:
        return add_months(day, round(months))
    return day + datetime.timedelta(max(round(days), 1))


@dataclass(frozen=True)
class Use:
    """A machine's meter, forecast from its last reading."""

    day: datetime.date
    meter: float
    hours_a_year: float
    is_guess: bool

    def date_at(self, meter: float) -> datetime.date | None:
        """The last day before the meter passes a reading. None if it will never get there."""
        to_run = meter - self.meter
        days = (
            to_run / self.hours_a_year * YEAR
            if self.hours_a_year
            else math.copysign(math.inf, to_run)
        )
        if days > _FURTHEST:
            return self.day if to_run == 0 else None
        return self.day + datetime.timedelta(math.floor(max(days, -_FURTHEST / 2)))

    def meter_on(self, day: datetime.date) -> float:
        return max(self.meter + (day - self.day).days * self.hours_a_year / YEAR, 0)


def use_of(ship: Ship, machine: Machine) -> Use | None:
    if not machine.has_meter:
        return None
    day = machine.meter_date or today_of(ship)
    return Use(day, machine.hours_now, ship.hours_a_year(machine), machine.use_basis == Basis.GUESS)
