"""What the chief gives for "Is anything drifting?": readings, and the limits they must keep."""

from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

from core.common.formatting import folded
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of, with_inputs


class Measurement(NamedTuple):
    engine: str = ""
    what: str = ""  # "Exhaust temperature"
    position: int | None = None  # None: of the whole engine
    hours: float | None = None  # the engine's
    date: str = ""  # ISO
    value: float | None = None


class Watch(NamedTuple):
    """What holds for every reading of one thing."""

    what: str = ""
    unit: str = ""
    highest: float | None = None
    lowest: float | None = None
    wear: bool = False  # it is bound to change, so only its pace can be wrong
    part: str = ""  # the part that wears


@dataclass(frozen=True)
class Inputs:
    study: ClassVar[str] = "drift"

    false_alarms: float = 0.05  # the chance that steady readings raise any alarm at all
    what: str = ""  # the one that is plotted; blank: the most pressing
    watches: tuple[Watch, ...] = ()
    measurements: tuple[Measurement, ...] = ()

    def about(self, what: str) -> Watch:
        return next((watch for watch in self.watches if watch.what == what), Watch(what))

    def watches_with(self, new: Watch) -> tuple[Watch, ...]:
        return tuple(sorted([*(each for each in self.watches if each.what != new.what), new]))


def with_readings_renamed(ship: Ship, old: str, new: str) -> Ship:
    inputs = inputs_of(ship, Inputs)
    moved = tuple(
        each._replace(engine=new) if folded(each.engine) == folded(old) else each
        for each in inputs.measurements
    )
    if moved == inputs.measurements:
        return ship
    return with_inputs(ship, replace(inputs, measurements=moved))
