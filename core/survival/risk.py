"""All that can end a part's run: wear, which an inspection may catch, and a bad fitting."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.survival.distributions import Floats
from core.survival.mixture import Mixture


class Fitting(NamedTuple):
    """Failures soon after fitting, as a hazard of their own: H(t) = rate (1 - exp(-t / hours))."""

    rate: float = 0  # failures for each fitting
    hours: float = 300

    def between(self, start: ArrayLike, end: ArrayLike) -> Floats:
        begun, ended = np.divide(start, self.hours), np.divide(end, self.hours)
        return self.rate * (np.exp(-begun) - np.exp(-ended))


class Inspections(NamedTuple):
    """The share of coming wear-outs that is caught. A new part may fail before its first look."""

    caught: float = 0
    caught_new: float = 0
    new_for: float = 0  # hours


class Risk(NamedTuple):
    life: Mixture
    fitting: Fitting = Fitting()
    inspections: Inspections = Inspections()

    def caught(self, ages: ArrayLike, hours: ArrayLike) -> Floats:
        """The share of wear-outs caught in the `hours` after a lay-up at these ages."""
        later, at_first, new_for = self.inspections
        if later == at_first:
            return np.full(np.broadcast(ages, hours).shape, later)
        soon, ever = (
            -np.expm1(-self.life.cumulative_hazard(span))
            for span in (np.minimum(hours, new_for), hours)
        )
        new = later - (later - at_first) * soon / np.maximum(ever, 1e-250)
        return np.where(np.greater(ages, 0), later, new)
