"""Plants for the tests, and a count of all their states that owes nothing to the product."""

import csv
import itertools
import math
from xml.etree import ElementTree

from core.lives.estimate import estimate_lives
from core.ship.records import Settings, Ship
from core.ship.study_inputs import with_inputs
from core.studies.plant.inputs import Inputs, Row
from core.studies.plant.model import plant_of

HEADINGS = ("Item", "Part of", "Needed", "Chance of failure")
# Exact top chance and minimal cut sets, from SCRAM 0.16.2.
ARALIA = {
    "chinese": (1.17058e-3, 392),
    "baobab2": (7.13018e-4, 4805),
    "das9201": (1.34237e-2, 14217),
}


def ship_with(rows, ship=None, **inputs):
    return with_inputs(ship or Ship(Settings()), Inputs(tuple(rows), **inputs))


def plant_with(rows):
    return plant_of(estimate_lives(ship_with(rows)))


def aralia_rows(path):
    """An Open-PSA fault tree as a plant: a gate that k failures set off needs all but k - 1."""
    root = ElementTree.parse(path).getroot()
    chances = {e.get("name"): float(e[0].get("value")) for e in root.iter("define-basic-event")}
    gates = {gate.get("name"): gate[0] for gate in root.iter("define-gate")}
    needed = {
        name: len(g) + 1 - int({"or": 1, "and": len(g)}.get(g.tag) or g.get("min"))
        for name, g in gates.items()
    }
    pairs = [(member.get("name"), name) for name, gate in gates.items() for member in gate]
    (top,) = set(gates) - {member for member, _ in pairs}
    return [
        Row(name, group, needed.get(name), chances.get(name)) for name, group in [(top, ""), *pairs]
    ]


def write_csv(rows, path):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([HEADINGS, *(row[:4] for row in rows)])
    return path


def random_rows(luck, items=7, groups=5):
    """Groups of random members, many of them shared."""
    data = {f"item {n}": {"chance": luck.choice((0.01, 0.3, luck.random()))} for n in range(items)}
    links, loose = [], set(data)
    for n in range(groups):
        name = f"group {n}"
        members = set(luck.sample(sorted(data), luck.randint(2, 4)))
        members |= loose if n == groups - 1 else set()
        needed = luck.randint(1, len(members))
        data[name] = {"needed": needed, "needed_for_full": luck.randint(needed, len(members))}
        links += [(member, name) for member in sorted(members)]
        loose = loose - members | {name}
    return [Row(item, group, **data[item]) for item, group in [(name, ""), *links]]


def works(rows, name, failed, full=False):
    members = [row.name for row in rows if row.part_of == name]
    if not members:
        return name not in failed
    row = next(row for row in rows if row.name == name)
    needed = (full and row.needed_for_full) or row.needed or len(members)
    return sum(works(rows, member, failed, full) for member in members) >= needed


def all_states(rows):
    """Every set of failed items, with its chance."""
    chances = {row.name: row.chance for row in rows if row.chance is not None}
    for size in range(len(chances) + 1):
        for failed in map(frozenset, itertools.combinations(chances, size)):
            yield failed, math.prod(p if name in failed else 1 - p for name, p in chances.items())
