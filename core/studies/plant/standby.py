"""Standby units: which are wanted, what becomes of a start, and how a group of them fails.

A state is a number whose bits are the items that have failed.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from core.studies.plant.model import Item, Plant
from core.studies.plant.periods import UNREPAIRED, Periods
from core.survival.distributions import Floats

MOST_MEMBERS = 6


def bits(state: int) -> Iterator[int]:
    while state:
        lowest = state & -state
        yield lowest.bit_length() - 1
        state ^= lowest


def starts(
    items: Sequence[Item], called: Callable[[int], int], state: int, started: int
) -> Iterator[tuple[int, float]]:
    """Tries the units that are wanted and not yet `started`. Gives each end with its chance."""
    todo = [(state, started, 1.0)]
    while todo:
        state, started, chance = todo.pop()
        unit = next(bits(called(state) & ~started), None)
        if unit is None:
            yield state, chance
            continue
        refuses = items[unit].start_chance
        if refuses < 1:
            todo.append((state, started | 1 << unit, chance * (1 - refuses)))
        if refuses > 0:
            todo.append((state | 1 << unit, started, chance * refuses))


def exact_groups(plant: Plant) -> list[int]:
    """The standby groups whose members are single items that serve nothing else."""

    def is_closed(members: tuple[int, ...]) -> bool:
        alone = all(plant.uses[n] == 1 and not plant.items[n].members for n in members)
        has_standby = any(plant.items[n].standby for n in members)
        return alone and has_standby and len(members) <= MOST_MEMBERS

    return [n for n in plant.groups if is_closed(plant.items[n].members)]


def end_states(members: Sequence[Item], full: int, periods: Periods) -> Floats:
    """By state and case, the chance that just these members have failed by the period's end."""
    from scipy.linalg import expm

    size, count = 1 << len(members), len(members)
    waits = sum(1 << n for n, item in enumerate(members) if item.standby)

    def called(state: int) -> int:
        running = ((size - 1) & ~waits & ~state).bit_count()
        return sum(1 << n for n in list(bits(waits & ~state))[: max(full - running, 0)])

    # For a unit rate of each member, running and then waiting, the flow between states.
    flows = np.zeros((2 * count, size, size))
    for state in range(size):
        started = called(state)
        for n in bits((size - 1) & ~state):
            flow = flows[n + count * ((waits & ~started) >> n & 1), state]
            flow[state] -= 1
            for end, chance in starts(members, called, state | 1 << n, started):
                flow[end] += chance
    first = np.zeros(size)
    for end, chance in starts(members, called, 0, 0):
        first[end] += chance

    def passages(hazards: list[Floats]) -> Floats:
        distinct, back = np.unique(np.array(hazards).T, axis=0, return_inverse=True)
        return expm(np.tensordot(distinct, flows, 1))[back.ravel()]

    waiting = [periods.cases(item.waiting_rate) for item in members]
    ends = first @ passages([*map(periods.hazards, members), *waiting])
    # Over a whole season the rates change, so it is gone through step by step.
    ends[UNREPAIRED] = first
    waiting = [item.waiting_rate * np.diff(periods.marks) for item in members]
    for transition in passages([*map(periods.unrepaired, members), *waiting]):
        ends[UNREPAIRED] = ends[UNREPAIRED] @ transition
    return np.clip(ends.T, 0, 1)
