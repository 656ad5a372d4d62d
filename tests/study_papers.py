"""The cases of two papers, whose published answers the studies must give."""

import datetime
import random

from core.ship.records import Settings, Ship
from core.ship.study_inputs import with_inputs
from core.studies.group.bank import HOT
from core.studies.group.inputs import Inputs
from core.studies.group.lives import Point
from core.studies.group.sheet import YEARS
from core.studies.trend.arithmetic_process import Process
from core.studies.trend.inputs import DAYS, Kind, Run
from core.studies.trend.inputs import Inputs as TrendInputs

_KIND = "Bus engine 6LXCT"
_RUN, _REPAIR = Process(1629.64, 752), Process(39.03, -6.13)  # the paper's Table 3, in days
_LAST_DAY = datetime.date(1998, 12, 31)


def bus_engines():
    """Simulated about the means that Leung and Kwok found.

    The paper gives no costs, so a replacement is put at 200 days of repair.
    """
    chance, runs = random.Random(1), []

    def days(mean: float) -> datetime.timedelta:
        return datetime.timedelta(round(mean * (0.85 + 0.3 * chance.random())))

    for n in range(12):
        name, day = f"No. {n + 1}", datetime.date(1988, 1, 4) + datetime.timedelta(260 * n)
        for running, repair in zip(_RUN.means(3), _REPAIR.means(3), strict=True):
            removed = day + days(running)
            repaired = removed + days(repair)
            if removed > _LAST_DAY:
                runs += [Run(_KIND, name, str(day))] if day < _LAST_DAY else []
                break
            runs.append(Run(_KIND, name, str(day), str(removed), str(repaired)))
            day = repaired + datetime.timedelta(3)
    kind = Kind(_KIND, DAYS, 60_000, None, 300, None, str(_LAST_DAY))
    return with_inputs(Ship(), TrendInputs(kinds=(kind,), runs=tuple(runs)))


def floodlights():
    """Dekker and others' 49 floodlight masts at a container terminal."""
    shares = (0, 0.05, 0.12, 0.26, 0.46, 1)
    table = tuple(Point(age, share) for age, share in enumerate(shares))
    inputs = Inputs("", table, YEARS, True, 15, 4, 49, 363, 131.5, HOT, 3600, 0.08, 0.105, True)
    return with_inputs(Ship(Settings(currency="DFL")), inputs)
