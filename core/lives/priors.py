"""What is believed of a part's life before the ship's record is read."""

from core.ship.records import Part
from core.survival import posterior
from core.survival.distributions import Weibull
from core.survival.posterior import Prior


def reference_of(part: Part) -> Weibull | None:
    return Weibull(part.shape, part.scale) if part.shape and part.scale else None


def prior_of(part: Part) -> Prior | None:
    """From the life that the chief gave, or else our assumption from the interval."""
    if reference := reference_of(part):
        return posterior.near(reference)
    return posterior.from_interval(part.maker_interval) if part.maker_interval else None
