"""The worked example: a simulated ship's sea water pumps, whose runs between repairs shorten."""

import datetime
import random

from core.ship.records import Settings, Ship
from core.ship.study_inputs import with_inputs
from core.studies.trend.inputs import DAYS, Inputs, Kind, Run

_KIND = "Sea water pumps"
_PUMPS = ("Main cooling 1", "Main cooling 2", "Ballast 1", "Ballast 2", "Fire", "General service")
_RUNS = (1100, 880, 660, 440, 220)  # mean days, from new and after each repair
_LAST_DAY = datetime.date(2025, 12, 31)


def example() -> Ship:
    chance, runs = random.Random(1), []
    for n, name in enumerate(_PUMPS):
        day = datetime.date(2016, 3, 1) + datetime.timedelta(200 * n)
        for mean in _RUNS:
            removed = day + datetime.timedelta(round(mean * chance.uniform(0.85, 1.15)))
            repaired = removed + datetime.timedelta(chance.randint(2, 5))
            if repaired > _LAST_DAY:
                runs.append(Run(_KIND, name, str(day)))
                break
            runs.append(Run(_KIND, name, str(day), str(removed), str(repaired)))
            day = repaired
    kind = Kind(_KIND, DAYS, 14_000, 4500, None, None, str(_LAST_DAY))
    ship = Ship(Settings(name="Example (simulated)"))
    return with_inputs(ship, Inputs(kinds=(kind,), runs=tuple(runs)))
