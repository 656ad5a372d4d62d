"""Cylinders and machines whose parts wear faster than their sisters'.

A place's parts age at its own pace. Before the record, the pace is almost surely 1, so the
estimate is shrunk towards the sisters' and only a plain excess of failures moves it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from core.common import formatting
from core.ship.records import Ship, Slot
from core.survival.distributions import Floats, safe_exp
from core.survival.mixture import Mixture

_PACES = np.array([1, 1.25, 1.55, 1.9, 2.4, 3, 3.7, 4.6, 5.7])
_IF_BAD = np.exp(-(np.log(_PACES[1:] / 2) ** 2) / (2 * 0.5**2))
_IF_BAD /= _IF_BAD.sum()
# Our assumption: one ship in five has a bad place of each sort, and no place is likelier than this.
_BAD_IN_A_SHIP, _LIKELIEST = 0.2, 0.05


class Place(NamedTuple):
    machine: str
    part: str = ""  # blank: every kind
    position: int = 0  # 0: every position


class BadPlace(NamedTuple):
    place: Place
    slots: tuple[Slot, ...]
    pace: float
    failures: float

    def warning(self, ship: Ship) -> str:
        machine, part, position = self.place
        where = f"{machine} no. {position}" if position else machine
        what = f"of its {ship.label(part)}" if part else "of its parts"
        return (
            f"{where} fails more than chance explains:"
            f" {formatting.count(round(self.failures), 'failure')} {what}. Wear there seems"
            f" {formatting.figure(self.pace, 2)} times as fast as on its sisters, and the plan"
            " allows for that. Look for the cause."
        )


class Counts(NamedTuple):
    """One kind of part, at today's paces."""

    life: Mixture
    slots: list[Slot]
    observed: Floats  # by slot
    expected: Floats  # by slot and plausible life


def paces_of(places: Iterable[BadPlace]) -> dict[Slot, float]:
    paces: dict[Slot, float] = {}
    for place in places:
        for slot in place.slots:
            paces[slot] = paces.get(slot, 1.0) * place.pace
    return paces


def places_in(ship: Ship, kinds: Iterable[str]) -> dict[Place, tuple[list[Slot], float]]:
    """The places that could differ from their sisters, each with its slots and prior chance."""
    places: dict[Place, list[Slot]] = defaultdict(list)
    wanted, sisters = set(kinds), Counter(m.machine_type for m in ship.machines if m.has_meter)
    for machine in ship.machines:
        parts = ship.parts_of(machine) if machine.has_meter else []
        if not (known := [part for part in parts if part.name in wanted]):
            continue
        numbers = Counter(part.per_engine for part in parts if part.per_engine > 1)
        cylinders = max(numbers, key=lambda n: (numbers[n], n), default=0)
        has_cylinders = sum(part.per_engine == cylinders for part in known) > 1
        has_sisters = sisters[machine.machine_type] > 1
        for part in parts:
            is_known = part.name in wanted
            for n in range(1, part.per_engine + 1):
                sorts = {
                    Place(machine.name, part.name, n): is_known and part.per_engine > 1,
                    Place(machine.name, "", n): has_cylinders and part.per_engine == cylinders,
                    Place(machine.name, part.name): is_known and has_sisters,
                    Place(machine.name): has_sisters and len(known) > 1,
                }
                for place in filter(sorts.get, sorts):
                    places[place].append(Slot(machine.name, part.name, n))
    alike = Counter((bool(place.part), bool(place.position)) for place in places)
    return {
        place: (
            slots,
            min(_BAD_IN_A_SHIP / alike[bool(place.part), bool(place.position)], _LIKELIEST),
        )
        for place, slots in places.items()
    }


def find(
    places: Mapping[Place, tuple[list[Slot], float]],
    counts: Iterable[Counts],
    so_far: Iterable[BadPlace],
) -> list[BadPlace]:
    """The places that are likelier bad than not. `counts` must be at the paces of `so_far`."""
    rows = {slot: (each, n) for each in counts for n, slot in enumerate(each.slots)}
    means = {s: float(each.expected[n] @ each.life.weights) for s, (each, n) in rows.items()}
    before = {bad.place: bad.pace for bad in so_far}
    found = []
    for place, (slots, prior) in places.items():
        seen = [slot for slot in slots if slot in rows]
        failures = sum(rows[slot][0].observed[rows[slot][1]] for slot in seen)
        mean = sum(means[slot] for slot in seen)
        if place not in before and (failures < 1.5 or failures < mean + math.sqrt(mean)):
            continue
        change = np.log(_PACES / before.get(place, 1))
        logs = np.log(np.append(1 - prior, prior * _IF_BAD))
        for name in dict.fromkeys(slot.part for slot in seen):
            own = [rows[slot] for slot in seen if slot.part == name]
            logs += _log_evidence(own[0][0], [n for _, n in own], change)
        log_odds = float(np.logaddexp.reduce(logs[1:]) - logs[0])
        if log_odds > 0:
            pace = math.exp(np.exp(logs - np.logaddexp.reduce(logs)) @ np.log(_PACES))
            found.append((place in before, log_odds, BadPlace(place, tuple(slots), pace, failures)))
    # Of places that overlap, the one that explains most is taken first; the rest wait a round.
    taken: list[BadPlace] = []
    changing: set[Slot] = set()
    for is_old, _, bad in sorted(found, reverse=True):
        if is_old or changing.isdisjoint(bad.slots):
            taken.append(bad)
            if not is_old or abs(math.log(bad.pace / before[bad.place])) > 0.1:
                changing.update(bad.slots)
    return taken


def _log_evidence(counts: Counts, rows: list[int], change: Floats) -> Floats:
    """For each change in log pace: the log of the likelihood ratio, averaged over the lives."""
    powers = np.outer(change, counts.life.shapes)
    logs = counts.observed[rows].sum() * powers - (safe_exp(powers) - 1) * counts.expected[
        rows
    ].sum(axis=0)
    top = logs.max(axis=1)
    return top + np.log(np.exp(logs - top[:, None]) @ counts.life.weights)
