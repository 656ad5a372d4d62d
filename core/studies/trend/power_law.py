"""Whether failures come faster with age: the Laplace test, the power law and the mean count."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.studies.trend.histories import RepairHistory
from core.survival.distributions import Floats

_SHAPES = (0.01, 100.0)  # a best shape outside these means that the record holds no curve


def tested(machine: RepairHistory) -> tuple[float, ...]:
    """A failure that ends the record only marks its end, and says nothing of a trend."""
    if machine.age <= machine.start:
        return ()
    return machine.failures[:-1] if machine.end is None else machine.failures


def laplace(machines: Sequence[RepairHistory]) -> float | None:
    """How far the failures lie after the middle of each machine's watch, in standard deviations.

    Positive means worsening. For one machine with no end row it is Leung and Kwok's equation 1.
    """
    late = variance = 0.0
    for machine in machines:
        ages = tested(machine)
        late += math.fsum(ages) - len(ages) * (machine.start + machine.age) / 2
        variance += len(ages) * (machine.age - machine.start) ** 2 / 12
    return late / math.sqrt(variance) if variance else None


@dataclass(frozen=True)
class PowerLaw:
    """A machine has (age / scale) ** shape failures by a given age, on average."""

    shape: float
    scale: float

    def between(self, first: float, last: float) -> float:
        with np.errstate(over="ignore", invalid="ignore"):
            before, after = (np.array([first, last]) / self.scale) ** self.shape
            return math.inf if math.isinf(after) else float(after - before)

    def cheapest_age(self, replacement: float, repair: float) -> float:
        """Barlow and Hunter's age to replace at, when every failure until then is repaired."""
        return self.scale * (replacement / ((self.shape - 1) * repair)) ** (1 / self.shape)


def power_law(machines: Sequence[RepairHistory]) -> PowerLaw | None:
    """The most likely curve for all the machines together. Failures at age nought fit none."""
    ages = np.array([age for machine in machines for age in machine.failures if age > 0])
    watches = np.array([(m.start, m.age) for m in machines if m.age > m.start])
    if not len(ages) or not len(watches):
        return None
    oldest = watches.max()
    edges, signs = watches.ravel() / oldest, np.tile([-1, 1], len(watches))
    logs, signs = np.log(edges[edges > 0]), signs[edges > 0]
    mean_log = np.log(ages / oldest).mean()

    def slope(shape: float) -> float:
        weights = signs * np.exp(shape * logs)
        return float(1 / shape + mean_log - weights @ logs / weights.sum())

    # The log-likelihood is concave in the shape, so its slope has one root at most.
    low, high = _SHAPES
    if not slope(low) > 0 > slope(high):
        return None
    while high - low > 1e-12 * high:
        middle = (low + high) / 2
        low, high = (middle, high) if slope(middle) > 0 else (low, middle)
    exposure = signs @ np.exp(low * logs)
    scale = float(oldest * (exposure / len(ages)) ** (1 / low))
    return PowerLaw(low, scale) if 0 < scale < math.inf else None


def mean_failures(machines: Sequence[RepairHistory]) -> tuple[Floats, Floats]:
    """Nelson's mean cumulative failures: each counts as one over the machines then watched."""
    ages, counts = np.unique([age for m in machines for age in m.failures], return_counts=True)
    starts, ends = np.sort([m.start for m in machines]), np.sort([m.age for m in machines])
    watched = np.searchsorted(starts, ages, "right") - np.searchsorted(ends, ages, "left")
    return ages, np.cumsum(counts / watched)
