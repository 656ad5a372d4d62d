"""The worked example: three seasons of simulated readings from a six-cylinder engine."""

import datetime
import random

from core.ship.records import Machine, Part, Settings, Ship
from core.ship.study_inputs import with_inputs
from core.studies.drift.inputs import Inputs, Measurement, Watch

_EXHAUST, _AIR, _LINER = "Exhaust temperature", "Charge air pressure", "Liner wear"
_WEAR = (0.021, 0.024, 0.046, 0.019, 0.023, 0.026)  # mm in 1,000 h


def example() -> Ship:
    """Cylinder 5 runs ever hotter in the last season, and the liner of cylinder 3 wears fast."""
    chance, rows = random.Random(4), []
    usual = [chance.gauss(385, 8) for _ in _WEAR]
    for n in range(27):
        season, month = divmod(n, 9)
        hours = 18_000 + round(4000 * (n + 1) / 9)
        day, weather = str(datetime.date(2021 + season, 4 + month, 20)), chance.gauss(0, 5)
        rows.append(Measurement("Main", _AIR, None, hours, day, round(chance.gauss(2.1, 0.04), 2)))
        for position, (level, rate) in enumerate(zip(usual, _WEAR, strict=True), 1):
            fault = 4 * max(n - 18, 0) * (position == 5)
            heat = round(level + weather + fault + chance.gauss(0, 3))
            rows.append(Measurement("Main", _EXHAUST, position, hours, day, heat))
            if n % 4 == 2:
                worn = round(rate * hours / 1000 + chance.gauss(0, 0.008), 2)
                rows.append(Measurement("Main", _LINER, position, hours, day, worn))
    watches = (
        Watch(_AIR, "bar", lowest=1.8),
        Watch(_EXHAUST, "°C", 480),
        Watch(_LINER, "mm", 1.5, wear=True, part="Cylinder liner"),
    )
    liner = Part("Cylinder liner", 6, shape=3, scale=90_000, replacement_cost=9000)
    ship = Ship(Settings(name="Example"), (Machine("Main", 30_000),), (liner,))
    return with_inputs(ship, Inputs(watches=watches, measurements=tuple(rows)))
