"""Sister ships' lives, pooled with this ship's without counting any twice."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from core.common import formatting
from core.common.errors import Refusal
from core.history.derive import derive
from core.lives.estimate import PartLife
from core.logbook.language.equipment_names import Names
from core.logbook.language.machine_names import MachineNames
from core.ship.records import HOURS, Life, Ship
from core.survival.censored_sample import sample_from
from core.survival.goodness_of_fit import odd_ones


def _failures(lives: Iterable[Life]) -> Counter[tuple[object, ...]]:
    return Counter((life.part, life.position, round(life.hours)) for life in lives if life.failed)


def _same_record(ours: Iterable[Life], theirs: Iterable[Life]) -> bool | None:
    """Two ships never share most of their failures to the hour. None where either has none."""
    a, b = _failures(ours), _failures(theirs)
    return (a & b).total() > min(a.total(), b.total()) / 2 if a and b else None


def by_ship(lives: Iterable[Life]) -> dict[str, list[Life]]:
    ships = defaultdict(list)
    for life in lives:
        ships[life.file].append(life)
    return dict(ships)


def _our_parts(ship: Ship, sister: Ship) -> dict[str, str | None]:
    """For each of her parts, ours on the same type of machine: a generator's piston is no other."""
    machines = {machine.machine_type: machine for machine in ship.machines}
    types, names = MachineNames(filter(None, machines)), Names(ship)
    found = {}
    for part in sister.parts:
        sort = part.machine_type and types.find(part.machine_type)
        own = names.parts_of(machines[sort].name) if sort is not None and sort in machines else None
        found[part.name] = own.part(part.label) if own else None
    return found


def with_sister(ship: Ship, sister: Ship) -> tuple[Ship, list[str]]:
    """(the ship with the sister's own lives, notes). A later file of hers replaces the earlier.

    What she has borrowed from other ships is not taken, so it cannot come round twice.
    """
    names, name = Names(ship), sister.settings.name
    history = derive(replace(sister, lives=()))
    matches = _our_parts(ship, sister)
    ours = {part: matches.get(part) for part in history.recorded}
    logged = [
        life._replace(part=ours[p] or "")
        for p in history.lives
        if ours.get(p)
        for life in history.lives[p]
    ]
    own = [life for lives in derive(replace(ship, lives=())).lives.values() for life in lives]
    same = _same_record(own, logged)
    if same or (same is None and formatting.folded(name) == formatting.folded(ship.settings.name)):
        raise Refusal(
            f"“{name}” is this ship, or a copy of her file, so her lives are counted already."
            " Choose the file of another ship."
        )
    others = by_ship(ship.sister_lives)
    for other, lives in list(others.items()):
        same = _same_record(lives, logged)
        if same or (same is None and other == name):
            del others[other]
    while name in others:
        name += " (another)"
    # The same life table may have gone round the fleet.
    held = {life[:6] for lives in (ship.lives, *others.values()) for life in lives}
    tables = defaultdict(list)
    for life in sister.lives:
        if life.unit == HOURS and (part := names.part(life.part)):
            tables[life.file, part].append(life._replace(part=part, running=False))
    for rows in tables.values():
        if sum(life[:6] in held for life in rows) <= len(rows) / 2:
            logged += rows
    if not logged:
        raise Refusal(
            f"“{name}” has no history of any part that this ship has. Check that the parts have the"
            " same names in both files."
        )
    others[name] = [life._replace(file=name, sheet="", row=None, entry=0) for life in logged]
    notes = [
        f"{name}: {formatting.count(sum(life.count for life in logged), 'life', 'lives')} pooled,"
        f" {sum(life.count for life in logged if life.failed):,} of them failures."
    ]
    if unmatched := sorted(part for part, match in ours.items() if not match):
        notes.append(f"Not used, as this ship has no such part: {formatting.listed(unmatched)}.")
    return (
        replace(ship, sister_lives=tuple(life for lives in others.values() for life in lives)),
        notes,
    )


def without_sister(ship: Ship, name: str) -> Ship:
    return replace(
        ship, sister_lives=tuple(life for life in ship.sister_lives if life.file != name)
    )


def differing_ships(known: PartLife) -> list[str]:
    """A warning for each ship whose failures of this part are out of step with the others'."""
    ships = {
        name: sample_from(lives)
        for name, lives in {"This ship": known.lives, **by_ship(known.sisters)}.items()
        if lives
    }
    if not known.belief or len(ships) < 2:
        return []
    life = known.fit.life if known.fit else known.belief.typical
    observed = np.array([sample.failures for sample in ships.values()], dtype=float)
    expected = np.array([sample.expected_failures(life).sum() for sample in ships.values()])
    odd = odd_ones(observed, expected, both_ways=True)[: 1 if len(ships) == 2 else None]
    return [
        f"{list(ships)[n]} differs from the rest: {formatting.count(observed[n], 'failure')}, where"
        " her hours would bring about"
        f" {formatting.figure(expected[n] * observed.sum() / expected.sum(), 2)}. Pooling may"
        " mislead."
        for n in odd
    ]
