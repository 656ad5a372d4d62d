"""What the chief enters for the group study, and what a part of the ship fills in."""

from dataclasses import dataclass, replace
from typing import ClassVar

from core.ship.edits import called_now
from core.ship.fields import CHOICE, FLAG, MONEY, NUMBER, SHARE, WHOLE, Field
from core.ship.records import HOURS, Ship
from core.ship.study_inputs import inputs_of
from core.studies.group.bank import COLD, HOT
from core.studies.group.lives import Point
from core.studies.season import season_of

MOST_UNITS = 200


@dataclass(frozen=True)
class Inputs:
    study: ClassVar[str] = "group"
    part: str = ""  # whose life is used; blank for the maker's table
    table: tuple[Point, ...] = ()
    age_unit: str = HOURS  # of the maker's table
    smooth: bool = False
    units: int | None = None
    failed: int = 1
    systems: int = 1
    setup_cost: float | None = None
    unit_cost: float | None = None
    standby: str = HOT
    hours_a_year: float | None = None  # None: see `usual_hours`
    power: float | None = None  # kW
    energy_price: float | None = None
    sweep: bool = False


# fmt: off
FIELDS = (
    Field("units", "Units in a set", WHOLE, "How many like units one visit can reach.",
          least=1, most=MOST_UNITS, optional=True),
    Field("failed", "Visit when this many have failed", WHOLE,
          "The number of failed units at which the set must be put right. 1: none may be out.",
          least=1, most=MOST_UNITS),
    Field("systems", "Sets", WHOLE, "How many such sets there are, each visited by itself.",
          least=1, most=1e6),
    Field("setup_cost", "Cost of a visit", MONEY,
          "Staging, opening up and lost time: paid once, however many units are renewed.",
          optional=True),
    Field("unit_cost", "Cost of a unit", MONEY, "One new unit, and fitting it once you are there.",
          optional=True),
    Field("standby", "Standby", CHOICE,
          "Hot: all units run and age. Cold: the spare ones are switched off until needed.",
          options=(HOT, COLD)),
    Field("hours_a_year", "Running hours a year", NUMBER,
          "Turns hours into years, and power into energy. Blank: as on the Ship tab.",
          "h", 1, 8784, optional=True),
    Field("power", "Power of a unit", NUMBER, "What one running unit draws. Blank: nothing.",
          "kW", optional=True),
    Field("energy_price", "Price of a kWh", MONEY, "Blank: energy is not costed.",
          most=1e6, optional=True),
    Field("sweep", "Try fitting more or fewer", FLAG,
          "Also cost the set with more or fewer spare units, and the same number needed."),
)
POINT_FIELDS = (
    Field("age", "Age", NUMBER, "In the unit chosen above the table.", optional=True),
    Field("share", "Share failed", SHARE, "Of all units, the share that has failed by this age.",
          most=1, optional=True),
)
# fmt: on


def inputs_now(ship: Ship) -> Inputs:
    """The inputs, with the name that their part has been given since."""
    inputs, parts = inputs_of(ship, Inputs), {part.name for part in ship.parts}
    new = called_now(ship, "part", inputs.part)
    if new not in parts or inputs.part in ("", *{life.part for life in ship.lives}):
        return inputs
    return replace(inputs, part=new)


def for_part(ship: Ship, name: str) -> Inputs:
    """The ship's inputs with this part's life, and what the Ship tab says of the part."""
    inputs = replace(inputs_of(ship, Inputs), part=name)
    part = next((part for part in ship.parts if part.name == name), None)
    if part is None:
        return inputs
    # A job is paid for each position, so here it belongs to the unit and not to the visit.
    jobs = sum(job.cost for job in ship.jobs if job.name in part.needs)
    cost = None if part.replacement_cost is None else part.replacement_cost + jobs
    sets = max(len(ship.machines_with(part)), 1)
    return replace(inputs, units=part.per_engine, failed=1, systems=sets, unit_cost=cost)


def usual_hours(ship: Ship, name: str) -> float:
    """What a blank "Running hours a year" stands for: those of the machines that have the part."""
    parts = [part for part in ship.parts if part.name == name]
    return season_of(ship, (machine for part in parts for machine in ship.machines_with(part)))
