"""What is believed of a part's life before the ship's record is read."""

from core import failure_costs
from core.ship.records import Part, Ship
from core.survival import posterior
from core.survival.distributions import Weibull
from core.survival.posterior import Prior


def reference_of(part: Part) -> Weibull | None:
    return Weibull(part.shape, part.scale) if part.shape and part.scale else None


def prior_of(part: Part, ship: Ship) -> Prior | None:
    """From the life that the chief gave, or else our assumption from the interval."""
    if reference := reference_of(part):
        return posterior.near(reference)
    if not part.maker_interval:
        return None
    planned, failure = (
        failure_costs.renewal_cost(part, ship),
        failure_costs.failure_cost(part, ship),
    )
    return posterior.from_interval(
        part.maker_interval, planned / failure if planned and failure else 1
    )
