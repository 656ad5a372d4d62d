"""Where the maker's interval decides, because too little is known for the costs to."""

from collections.abc import Container

import numpy as np
from numpy.typing import NDArray

from core.lives.estimate import ASSUMED, LifeModels
from core.ship.tasks import RENEWING
from core.survival.distributions import Floats

Flags = NDArray[np.bool_]


def by_interval(
    life_models: LifeModels, unplanned: Container[str], hours: Floats
) -> tuple[Flags, Flags, Flags]:
    """By position: (due now, not to be renewed sooner, no saving claimed).

    Only a life from the chief or from the record lets a part run past its interval. A part that
    the ship's own schedule renews falls due there, so is never made due here.
    """
    ship, coverage = life_models.ship, life_models.coverage
    scheduled = {task.part for task in ship.tasks if task.kind in RENEWING}
    due, held, unclaimed = np.zeros((3, len(hours)), dtype=bool)
    for row, (slot, age) in enumerate(life_models.history.ages.items()):
        known = life_models.parts[slot.part]
        if not known.part or not (interval := known.part.maker_interval):
            continue
        reaches = age.hours > 0 and hours[row] > 0 and age.hours + hours[row] > interval
        is_assumed = known.origin == ASSUMED
        has_gaps = slot.part in coverage.silent or slot.part in coverage.failures_only
        if slot in coverage.unknown_ages:
            held[row] = not reaches
        elif slot.part in unplanned or is_assumed or slot.part in coverage.failures_only:
            due[row] = reaches and slot.part not in scheduled
            held[row] = is_assumed and not due[row] and slot.part not in coverage.logged
        unclaimed[row] = due[row] or is_assumed or has_gaps
    return due, held, unclaimed
