"""The running hours in a year of the machines that a study is about."""

from collections.abc import Iterable
from dataclasses import replace
from statistics import fmean

from core.ship.records import Machine, Settings, Ship


def season_of(ship: Ship, machines: Iterable[Machine]) -> float:
    """The mean of those that run at all; without any, the ship's Season hours."""
    hours = [each for machine in machines if (each := ship.hours_a_year(machine))]
    return fmean(hours) if hours else ship.settings.season_hours


def under_way(ship: Ship) -> Settings:
    """The settings, with a season as long as the main engines really run."""
    return replace(ship.settings, season_hours=season_of(ship, ship.engines))
