"""The worked example: Dekker and others' floodlights."""

from core.ship.records import Settings, Ship
from core.ship.study_inputs import with_inputs
from core.studies.group.bank import HOT
from core.studies.group.inputs import Inputs
from core.studies.group.lives import Point
from core.studies.group.sheet import YEARS


def example() -> Ship:
    """The paper's 49 floodlight masts at a container terminal."""
    shares = (0, 0.05, 0.12, 0.26, 0.46, 1)
    table = tuple(Point(age, share) for age, share in enumerate(shares))
    inputs = Inputs("", table, YEARS, True, 15, 4, 49, 363, 131.5, HOT, 3600, 0.08, 0.105, True)
    return with_inputs(Ship(Settings(currency="DFL")), inputs)
