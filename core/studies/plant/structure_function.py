"""The plant as a decision diagram: for each item, "it has failed" in terms of independent events.

A single item is one event. The members of a standby group depend on one another, so the group
has an event for each of its states instead: "it is in this state, given that it is in no earlier".
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.common import formatting
from core.common.progress import Progress, unwatched
from core.studies.plant import standby
from core.studies.plant.bdd import NEVER, Decisions
from core.studies.plant.model import Item, Plant
from core.studies.plant.periods import Periods, periods_of
from core.survival.distributions import Floats


@dataclass(frozen=True, eq=False)
class Odds:
    """The figures for one set of ages."""

    plant: Plant
    events: Floats  # by event and case
    states: dict[int, Floats]  # for each standby group, by state and case


class Logic:
    """With `plain`, every single item is one event, standby or not: logic without timing."""

    def __init__(self, plant: Plant, progress: Progress = unwatched, plain: bool = False) -> None:
        self.plant, self.periods, self._progress = plant, periods_of(plant), progress
        self.diagram = Decisions(progress)
        self.standby_groups = [] if plain else standby.exact_groups(plant)
        self.group_of = {n: g for g in self.standby_groups for n in plant.items[g].members}
        self.first_event: dict[int, int] = {}  # of each single item and standby group
        self.size = 0
        self._singles: dict[int, int] = {}
        self._number(plant.top, set())
        self.failed = self._gates([item.needed for item in plant.items])

    def _number(self, n: int, seen: set[int]) -> None:
        """Depth first, so that items which work together are neighbours in the diagram."""
        seen.add(n)
        members = self.plant.items[n].members
        if members and n not in self.standby_groups:
            for member in sorted(members, key=lambda m: bool(self.plant.items[m].members)):
                if member not in seen:
                    self._number(member, seen)
            return
        first = self.first_event[n] = self.size
        if not members:
            self._singles[n] = self.diagram.node(first)
            self.size += 1
            return
        self.size += (1 << len(members)) - 1  # all in order is what remains
        for bit, member in enumerate(members):
            node = NEVER
            for state in range((1 << len(members)) - 1, 0, -1):
                node = self.diagram.node(first + state - 1, state >> bit & 1, node)
            self._singles[member] = node

    def _gates(self, needed: Sequence[int]) -> list[int]:
        nodes: list[int] = []
        for n, item in enumerate(self.plant.items):
            members = [nodes[member] for member in item.members]
            enough = len(members) - needed[n] + 1
            nodes.append(self.diagram.at_least(enough, members) if members else self._singles[n])
        return nodes

    def short_of_power(self) -> int:
        return self._gates([item.full for item in self.plant.items])[-1]

    def odds(self, plant: Plant) -> Odds:
        """`plant` is this logic's plant, perhaps with other ages."""
        events, states = np.zeros((self.size, len(self.periods.marks) + 1)), {}
        for n, first in self.first_event.items():
            self._progress(first / self.size, None)
            item = plant.items[n]
            if item.members:
                members = [plant.items[member] for member in item.members]
                states[n] = standby.end_states(members, item.full, self.periods)
                events[first : first + len(states[n]) - 1] = _in_turn(states[n])
            else:
                events[first] = running_chances(item, self.periods)
        return Odds(plant, events, states)

    def without_failures_of(self, member: int, odds: Odds) -> Floats:
        """The events' chances if this member of a standby group never failed."""
        n, items = self.group_of[member], odds.plant.items
        sound = replace(items[member], rate=0, curve=None, start_chance=0, waiting_rate=0)
        members = [sound if each == member else items[each] for each in items[n].members]
        turns = _in_turn(standby.end_states(members, items[n].full, self.periods))
        events = odds.events.copy()
        events[self.first_event[n] : self.first_event[n] + len(turns)] = turns
        return events

    def warnings(self) -> tuple[str, ...]:
        loose = [
            f"“{item.name}”"
            for n, item in enumerate(self.plant.items)
            if item.standby and n not in self.group_of
        ]
        note = (
            "Counted as if running all the time, which errs on the safe side:"
            f" {formatting.listed(loose)}. Standby is followed exactly in groups of up to"
            f" {standby.MOST_MEMBERS} single items that are not shared."
        )
        return (*self.plant.warnings, *([note] if loose else []), *self.plant.cautions)


def running_chances(item: Item, periods: Periods) -> Floats:
    """By case, for an item that runs throughout. For a standby unit this is an upper bound."""
    hazards = np.maximum(periods.hazards(item), periods.cases(item.waiting_rate))
    return item.start_chance + (1 - item.start_chance) * -np.expm1(-hazards)


def _in_turn(states: Floats) -> Floats:
    remaining = np.cumsum(states[:0:-1], axis=0)[::-1] + states[0]
    return states[1:] / np.maximum(remaining, 1e-300)
