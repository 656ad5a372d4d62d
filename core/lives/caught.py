"""How much of each kind's wear the crew's inspections catch before it breaks."""

from collections.abc import Mapping

import numpy as np

_MEANS = np.linspace(0.05, 0.95, 10)[:, None]
_LIKENESS = np.array([2.0, 6, 20, 60])  # how alike the kinds are, in lives' worth of evidence


def caught_shares(ends: Mapping[str, tuple[float, float]]) -> dict[str, float]:
    """From each kind's (caught, broken), by a beta-binomial that shrinks it towards the ship's.

    No inspection is counted on until the record shows one that caught something. A kind with no
    end on record is given only what the others make fairly sure.
    """
    if not any(caught for caught, _ in ends.values()):
        return {}
    from scipy.special import betaincinv, betaln

    a, b = _MEANS * _LIKENESS, (1 - _MEANS) * _LIKENESS
    logs = sum(betaln(a + caught, b + broken) - betaln(a, b) for caught, broken in ends.values())
    weights = np.exp(logs - np.max(logs))
    weights /= weights.sum()
    untried = float((weights * betaincinv(a, b, 0.25)).sum())
    if sum(caught + broken > 0 for caught, broken in ends.values()) < 3:
        untried = 0
    return {
        name: float((weights * (a + caught) / (a + b + caught + broken)).sum())
        if caught + broken
        else untried
        for name, (caught, broken) in ends.items()
    }
