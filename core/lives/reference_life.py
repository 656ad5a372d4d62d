"""Giving a part a reference life without speaking of shape and scale."""

import math
from dataclasses import replace
from typing import Any

from core.common import formatting
from core.common.errors import Refusal
from core.ship.fields import CHOICE, NUMBER, Field
from core.ship.records import Part
from core.survival.distributions import Weibull, from_typical

# The shapes of the paper's connecting rod bearing, cylinder jacket and liner, rounded.
WAYS_TO_FAIL = {
    "wears out": 2.2,
    "wears out at much the same hours every time": 3.4,
    "wears out, but at very different hours": 1.4,
    "fails at random": 1.0,
}
WHEN_NEW = "fails most when new"

# fmt: off
IN_WORDS = (
    Field("typical", "Typical life", NUMBER,
          "The hours by which half would have failed if none were renewed in time.",
          "h", 10, 1e7, optional=True),
    Field("way", "How it fails", CHOICE, "Whether failures come with age, and how evenly.",
          options=(*WAYS_TO_FAIL, WHEN_NEW), optional=True),
)
# fmt: on


def way_of(shape: float | None) -> str:
    """The nearest of the ways to fail, or "" for no life."""
    if not shape:
        return ""
    if shape < 0.85:
        return WHEN_NEW
    return min(WAYS_TO_FAIL, key=lambda way: abs(math.log(WAYS_TO_FAIL[way] / shape)))


def typical_of(shape: float | None, scale: float | None) -> float | None:
    """The hours by which half have failed, to three digits."""
    return formatting.rounded(Weibull(shape, scale).quantile(0.5), 3) if shape and scale else None


def retold(
    shape: float | None, scale: float | None, **told: Any
) -> tuple[float | None, float | None]:
    """Shape and scale, once the chief has changed `typical`, `way` or both. The other holds."""
    hours = Weibull(shape, scale).quantile(0.5) if shape and scale else None
    before = shape, hours
    if "typical" in told and told["typical"] != typical_of(shape, scale):
        hours = told["typical"]
    if told.get("way") and told["way"] != way_of(shape):
        if hours is None:
            raise Refusal("Enter its Typical life first.")
        shape = {**WAYS_TO_FAIL, WHEN_NEW: 0.7}[told["way"]]
    if (shape, hours) == before:
        return shape, scale
    if hours is None:
        return None, None
    life = from_typical(hours, shape or WAYS_TO_FAIL["wears out"])
    return life.shape, float(round(life.scale))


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
