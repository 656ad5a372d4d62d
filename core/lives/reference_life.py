"""Giving a part a reference life without speaking of shape and scale."""

from dataclasses import replace

from core.common import formatting
from core.ship.records import Part
from core.survival.distributions import from_typical

# The shapes of the paper's connecting rod bearing, cylinder jacket and liner, rounded.
WAYS_TO_FAIL = {
    "wears out": 2.2,
    "wears out at much the same hours every time": 3.4,
    "wears out, but at very different hours": 1.4,
    "fails at random": 1.0,
}


def with_typical_life(part: Part, hours: float, way: str) -> Part:
    """`hours` is the age by which half have failed."""
    life = from_typical(hours, WAYS_TO_FAIL[way])
    source = f"the chief's estimate (about {formatting.hours(hours)}, {way})"
    return replace(part, shape=life.shape, scale=float(round(life.scale)), life_source=source)


def with_life_of(part: Part, other: Part) -> Part:
    source = other.life_source + f", for its {other.name.lower()}" * (other.name != part.name)
    return replace(part, shape=other.shape, scale=other.scale, life_source=source)
