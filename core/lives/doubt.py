"""Other ways that the truth may lie, drawn at random, to see whether advice holds under them."""

import math
from collections.abc import Iterable

import numpy as np

from core.lives.estimate import LifeModels, PartLife
from core.lives.outlook import Outlook
from core.ship.records import Slot
from core.survival.distributions import Weibull
from core.survival.mixture import Mixture
from core.survival.risk import Risk

# No life is quite Weibull, and next season is not quite like the last. However long the record,
# this much doubt stays in the log of the shape and of the life, and twice that after a poor fit.
_MODEL_ERROR = 0.1
_PACE_ERROR = 0.2


def supposed(
    life_models: LifeModels, kinds: Iterable[str], random: np.random.Generator
) -> dict[Slot, Outlook]:
    """One draw of the lives, the risk of fitting, the inspections and the unknown ages."""
    lives = {name: _life(life_models.parts[name], random) for name in kinds}
    bad_fittings = 1 + life_models.fitting.failures
    fittings = random.gamma(bad_fittings, 1 / bad_fittings)
    paces = math.exp(random.normal(0, _PACE_ERROR))
    risks: dict[Risk, Risk] = {}
    outlooks = {}
    for slot, (risk, age, ages, weights) in life_models.outlooks.items():
        if slot.part not in lives:
            continue
        if risk not in risks:
            pace, looks = life_models.paces.get(slot), risk.inspections
            if looks.caught:
                seen = 2 + life_models.parts[slot.part].failures
                caught = float(random.beta(seen * looks.caught, seen * (1 - looks.caught)))
                looks = looks._replace(caught=caught)
            risks[risk] = Risk(
                lives[slot.part].faster(pace * paces) if pace else lives[slot.part],
                risk.fitting._replace(rate=min(risk.fitting.rate * fittings, 0.5)),
                looks,
            )
        if ages is not None and weights is not None:
            age = float(random.choice(ages, p=weights / weights.sum()))
        outlooks[slot] = Outlook(risks[risk], age)
    return outlooks


def _life(known: PartLife, random: np.random.Generator) -> Mixture:
    assert known.belief
    lives = known.belief.plausible
    n = random.choice(len(lives.weights), p=lives.weights)
    shape, log_scale = float(lives.shapes[n]), float(lives.log_scales[n])
    error = _MODEL_ERROR * known.belief.record_share * (2 if known.fits_poorly else 1)
    # The curve is turned about the ages that the record has seen, where it is best known.
    pivot = min(math.log(known.reach), log_scale) if known.reach else log_scale
    turned = shape * math.exp(random.normal(0, error))
    log_scale = pivot + (log_scale - pivot) * shape / turned + random.normal(0, error)
    return Mixture.of(Weibull(turned, math.exp(min(log_scale, 300))))
