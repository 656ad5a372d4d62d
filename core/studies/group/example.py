"""The worked example: the fuel injectors of a simulated ship's three generators."""

import random

from core.ship.records import Settings, Ship
from core.ship.study_inputs import with_inputs
from core.studies.group.inputs import Inputs
from core.studies.group.lives import Point

_TESTED = 200


def example() -> Ship:
    """The maker's table is of simulated injectors. A visit is what stopping a generator costs."""
    chance = random.Random(1)
    lives = [chance.weibullvariate(7000, 3) for _ in range(_TESTED)]
    table = tuple(
        Point(age, sum(life <= age for life in lives) / _TESTED) for age in range(0, 14_001, 2000)
    )
    inputs = Inputs(
        table=table, units=6, systems=3, setup_cost=900, unit_cost=320, hours_a_year=4000
    )
    return with_inputs(Ship(Settings(name="Example (simulated)")), inputs)
