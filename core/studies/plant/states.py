"""What a set of failures means for a plant under repair: its power, what runs, what is mended.

The Markov model and the simulation both follow these rules. A state is a number whose bits are
the single items that have failed.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from core.studies.plant import standby
from core.studies.plant.model import Plant
from core.studies.plant.standby import bits

FULL, REDUCED, STOPPED = range(3)

_SHORTEST_REPAIR = 0.001  # hours; a repair that took no time would have no rate


class Situation(NamedTuple):
    power: int
    running: int
    waiting: int  # standby units that may fail unused
    mending: tuple[int, ...]


class Rules:
    def __init__(self, plant: Plant, crews: int = 1, usual_repair: float = 8) -> None:
        self.plant, self.crews = plant, crews
        items = plant.items
        self.repair_hours = [
            max(usual_repair if item.repair_hours is None else item.repair_hours, _SHORTEST_REPAIR)
            for item in items
        ]
        self._singles = sum(1 << n for n in plant.singles)
        self._standby = sum(1 << n for n in plant.singles if items[n].standby)
        self._members = {n: sum(1 << member for member in items[n].members) for n in plant.groups}
        # Each group's bit and members, and how many may be out: at all, and at full power.
        self._gates = [
            (1 << n, mask, mask.bit_count() - items[n].needed, mask.bit_count() - items[n].full)
            for n, mask in self._members.items()
        ]
        self._reserves = {
            n: [member for member in items[n].members if items[member].standby]
            for n, mask in self._members.items()
            if mask & self._standby
        }
        self._called: dict[int, int] = {}
        self._urgency: dict[int, dict[int, tuple[int, bool]]] = {}
        self._situations: dict[int, Situation] = {}

    def out(self, state: int) -> int:
        """The state, with the bits of the groups that have failed as well."""
        for bit, members, spare, _ in self._gates:
            if (state & members).bit_count() > spare:
                state |= bit
        return state

    def power(self, state: int) -> int:
        if self.out(state) >> self.plant.top:
            return STOPPED
        for bit, members, _, spare in self._gates:
            if (state & members).bit_count() > spare:
                state |= bit
        return REDUCED if state >> self.plant.top else FULL

    def _wanted_by(self, group: int, out: int) -> int:
        short = self.plant.items[group].full
        short -= (self._members[group] & ~self._standby & ~out).bit_count()
        ready = [n for n in self._reserves[group] if not out >> n & 1] if short > 0 else []
        return sum(1 << n for n in ready[:short])

    def called(self, state: int) -> int:
        """The standby units that have been started."""
        if not self._reserves:
            return 0
        if state not in self._called:
            out, called = self.out(state), 0
            for group in self._reserves:
                called |= self._wanted_by(group, out)
            self._called[state] = called
        return self._called[state]

    def at_first(self) -> Iterator[tuple[int, float]]:
        return standby.starts(self.plant.items, self.called, 0, 0)

    def after_failure(self, state: int, item: int) -> Iterator[tuple[int, float]]:
        """The states that follow, each with its chance, as standby units start or do not."""
        return standby.starts(self.plant.items, self.called, state | 1 << item, self.called(state))

    def situation(self, state: int) -> Situation:
        if state not in self._situations:
            power, running = self.power(state), self._running(state)
            waiting = 0 if power == STOPPED else self._standby & ~running & ~state
            mending = self.mending(state, self.repair_hours)
            self._situations[state] = Situation(power, running, waiting, mending)
        return self._situations[state]

    def _running(self, state: int) -> int:
        """What has failed stops its members, unless they serve another group too."""
        out = self.out(state)
        running = 1 << self.plant.top & ~out
        for group in reversed(self.plant.groups):
            if running >> group & 1:
                running |= self._members[group] & ~self._standby & ~out
                running |= self._wanted_by(group, out) if group in self._reserves else 0
        return running & self._singles

    def mending(self, state: int, work: Mapping[int, float] | Sequence[float]) -> tuple[int, ...]:
        """Crews go to what gives back most power, and then to what has the least `work` left."""
        if state.bit_count() <= self.crews:
            return tuple(bits(state))
        if state not in self._urgency:
            out = self.out(state)
            # Only an item that is out all the way up can be holding the ship.
            holding = out & 1 << self.plant.top
            for group in reversed(self.plant.groups):
                if holding >> group & 1:
                    holding |= self._members[group] & out
            self._urgency[state] = {
                n: (self.power(state ^ 1 << n), not holding >> n & 1) for n in bits(state)
            }
        urgency = self._urgency[state]
        return tuple(sorted(urgency, key=lambda n: (urgency[n], work[n]))[: self.crews])
