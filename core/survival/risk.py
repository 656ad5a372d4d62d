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


class Risk(NamedTuple):
    life: Mixture
    fitting: Fitting = Fitting()
    caught: float = 0  # the share of worn-out parts that an inspection finds before they break
