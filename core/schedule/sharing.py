"""The rule by which work is brought forward to a day on which its machine is open."""

from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from core.schedule.places import opens_up
from core.ship.tasks import Kind, Task

NEAR_DAYS = 45
# The share of its interval that work gives up: for the same machine within NEAR_DAYS, for the
# same unit, to make one opening of a survey and an overhaul, and for the very item overhauled.
_NEAR, _SAME_UNIT, _SURVEY, _SAME_ITEM = 1 / 6, 1 / 10, 1 / 4, 1 / 3
MOST_UNPRICED, MOST = _SAME_ITEM, 1 / 2


class Cause(Enum):
    DUE = auto()
    OPENING = auto()
    SURVEY = auto()
    SISTER = auto()
    MOVED = auto()


class Money(NamedTuple):
    price: float
    jobs: Mapping[tuple[int, str], float]  # by position and name


def _item(task: Task) -> tuple[int, str]:
    """A piston and its rings are one item."""
    name = task.item.lower().partition("(")[0].strip()
    return task.position, name.removesuffix("s").removesuffix(" ring")


class Opened:
    """What some heavy work lays open. A main engine is opened by the unit, and any other whole."""

    def __init__(self, work: Sequence[tuple[Task, Money | None]], by_unit: bool) -> None:
        self.by_unit = by_unit
        self.units = {self._unit(task) for task, _ in work}
        self.places = {(task.kind, self._unit(task), task.position) for task, _ in work}
        self.kinds = {(kind, unit) for kind, unit, _ in self.places}
        self.items = {_item(task) for task, _ in work if task.kind == Kind.OVERHAUL and task.item}
        self.jobs = {job for _, money in work if money for job in money.jobs}

    def _unit(self, task: Task) -> object:
        return (task.position or task.item) if self.by_unit else None

    def takes(self, task: Task, money: Money | None, lost: float, days: int) -> Cause | None:
        """Whether a task should come `days` forward, which throws away `lost` of its interval."""
        unit = self._unit(task)
        other = {Kind.SURVEY: Kind.OVERHAUL, Kind.OVERHAUL: Kind.SURVEY}.get(Kind(task.kind))
        if other and lost <= _SURVEY and (other, unit) in self.kinds:
            places = ((other, unit, position) for position in (0, task.position))
            if not task.position or not self.places.isdisjoint(places):
                return Cause.SURVEY
        if money and (saved := sum(cost for job, cost in money.jobs.items() if job in self.jobs)):
            pays = lost <= MOST and lost * (money.price + sum(money.jobs.values())) <= saved
            return Cause.OPENING if pays else None
        joins = (
            (lost <= _NEAR and days <= NEAR_DAYS)
            or (lost <= _SAME_UNIT and unit in self.units)
            or (lost <= _SAME_ITEM and opens_up(task) and _item(task) in self.items)
        )
        return Cause.OPENING if joins else None
