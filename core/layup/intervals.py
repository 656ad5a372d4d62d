"""Where the maker's interval decides, because too little is known for the costs to."""

from collections.abc import Container

import numpy as np
from numpy.typing import NDArray

from core.history.derive import AT_LEAST
from core.lives.estimate import ASSUMED, ASSUMED_AND_RECORD, LifeModels
from core.ship.tasks import RENEWING
from core.survival.distributions import Floats

Flags = NDArray[np.bool_]


def by_interval(
    life_models: LifeModels, unplanned: Container[str], hours: Floats
) -> tuple[Flags, Flags, Flags]:
    """By position: (due now, not to be renewed sooner, no saving claimed).

    Our own assumption neither shortens an interval nor lengthens it: that takes a life from the
    chief, or the record. A part that the ship's schedule renews falls due there, and never here.
    """
    ship, coverage = life_models.ship, life_models.coverage
    scheduled = {task.part for task in ship.tasks if task.kind in RENEWING}
    untried = {name for name, known in life_models.parts.items() if known.is_untried(ship)}
    due, held, unclaimed = np.zeros((3, len(hours)), dtype=bool)
    for row, (slot, age) in enumerate(life_models.history.ages.items()):
        known = life_models.parts[slot.part]
        if not known.part or not (interval := known.part.maker_interval):
            continue
        reaches = age.hours > 0 and hours[row] > 0 and age.hours + hours[row] > interval
        is_assumed = known.origin == ASSUMED
        leans_on_us = is_assumed or known.origin == ASSUMED_AND_RECORD
        has_gaps = slot.part in coverage.silent or slot.part in coverage.failures_only
        if slot in coverage.unknown_ages:
            held[row] = not reaches
        else:
            is_bound = slot.part in unplanned or (
                leans_on_us and (has_gaps or slot.part in untried)
            )
            due[row] = is_bound and reaches and slot.part not in scheduled
            if leans_on_us and not known.has_worn_out and age.basis != AT_LEAST:
                held[row] = not reaches or (is_bound and not due[row])
        unclaimed[row] = due[row] or held[row] or is_assumed or has_gaps
    return due, held, unclaimed
