"""The worked example: bus engines simulated about the means that Leung and Kwok found."""

import datetime
import random

from core.ship.records import Ship
from core.ship.study_inputs import with_inputs
from core.studies.trend.arithmetic_process import Process
from core.studies.trend.inputs import DAYS, Inputs, Kind, Run

_KIND = "Bus engine 6LXCT"
_RUN, _REPAIR = Process(1629.64, 752), Process(39.03, -6.13)  # the paper's Table 3, in days
_LAST_DAY = datetime.date(1998, 12, 31)


def example() -> Ship:
    """The paper gives no costs, so a replacement is put at 200 days of repair."""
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
    return with_inputs(Ship(), Inputs(kinds=(kind,), runs=tuple(runs)))
