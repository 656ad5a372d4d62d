"""Giving a part a reference life without speaking of shape and scale."""

from dataclasses import replace

from core.common import formatting
from core.common.errors import Refusal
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
    """A published life; or a published interval, for a part that has none of its own."""
    source = other.life_source
    if other.name != part.label:
        source += f", for its {other.name.lower()}"
    if other.shape:
        return replace(part, shape=other.shape, scale=other.scale, life_source=source)
    if part.maker_interval or part.shape:
        raise Refusal(
            "Only an interval is published for that part, and this one has an interval or a life"
            " of its own, which counts for more."
        )
    return replace(part, maker_interval=other.maker_interval, life_source=source)
