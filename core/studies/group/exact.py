"""The rules that need no simulation."""

import math

import numpy as np

from core.common.progress import Progress, unwatched
from core.studies.group.bank import Bank, Rates, once_a_cycle
from core.studies.group.lives import age_grid, mean_life
from core.survival.distributions import Floats, safe_log

_SLICES = 400  # equally likely times of the first visit; their edges are the thresholds tried


def standard(bank: Bank) -> Rates | None:
    """Exact where no running place ever stands empty: each is then a renewal process."""
    if bank.cold or bank.failed == 1:
        failures = bank.needed / mean_life(bank.life)
        return Rates(failures / bank.failed, failures, bank.needed)
    return complete_hot(bank) if bank.failed == bank.units else None


def _binomial(count: int, trials: int, chance: Floats) -> Floats:
    ways = math.log(math.comb(trials, count))
    return np.exp(ways + count * safe_log(chance) + (trials - count) * safe_log(1 - chance))


def complete_hot(bank: Bank) -> Rates:
    """Equations 3.4 and 3.14: a cycle lasts while fewer than `failed` have failed."""
    ages = age_grid(bank.life, 4000)
    share, counts = bank.life.share_failed(ages), np.arange(bank.failed)
    times = np.array([np.trapezoid(_binomial(k, bank.units, share), ages) for k in counts.tolist()])
    return once_a_cycle(bank, float(times.sum()), float(times @ (bank.units - counts)))


def renewing_hot(bank: Bank, progress: Progress = unwatched) -> list[Rates]:
    """The renewing rule at each threshold, by equations 4.3 and 4.4.

    A cycle is the time to the first visit and, if that came before the threshold, the time to a
    second, with `failed` units new and the rest as old as the first visit.
    """
    from scipy.special import betaincinv

    n, m, life = bank.units, bank.failed, bank.life
    # The share of a life used up at the m-th of n failures has a beta distribution.
    shares = betaincinv(m, n - m + 1, np.arange(2 * _SLICES) / (2 * _SLICES))
    thresholds, first = life.age_by(shares[::2]), life.age_by(shares[1::2])[:, None]
    ahead = age_grid(life, 400)
    widths = np.convolve(np.diff(ahead), [0.5, 0.5])
    new = np.array([_binomial(k, m, life.share_failed(ahead)) for k in range(m)])
    gone = life.share_failed(first)
    old_share = (life.share_failed(first + ahead) - gone) / (1 - gone)
    wait, running_time = np.zeros(_SLICES), np.zeros(_SLICES)
    for k in range(min(m, n - m + 1)):
        progress(0, None)
        old = _binomial(k, n - m, old_share) * widths
        wait += old @ new[: m - k].sum(axis=0)
        running_time += old @ ((n - k - np.arange(m - k)) @ new[: m - k])
    once, twice = complete_hot(bank), np.arange(_SLICES + 1) / _SLICES
    lengths = 1 / once.visits + np.append(0, wait.cumsum()) / _SLICES
    burnt = once.running / once.visits + np.append(0, running_time.cumsum()) / _SLICES
    rates = np.array([1 + twice, n + m * twice, burnt]) / lengths
    ages = [0.0, *thresholds[1:].tolist(), None]
    return [Rates(v, r, on, age) for (v, r, on), age in zip(rates.T.tolist(), ages, strict=True)]


def complete_cold(bank: Bank, about: float, progress: Progress = unwatched) -> Rates | None:
    """What equation 3.11 gives, given `about` how long a cycle is.

    None for a life so scattered that an even grid of times cannot follow it.
    """
    end = 3 * about
    while _cycle_goes_on(bank, end, 256, progress)[-1] > 1e-7:
        end *= 2
    rough, fine = (
        float(np.trapezoid(_cycle_goes_on(bank, end, steps, progress), dx=end / steps))
        for steps in (2048, 4096)
    )
    return once_a_cycle(bank, fine, bank.needed * fine) if abs(rough / fine - 1) < 1e-4 else None


def _cycle_goes_on(bank: Bank, end: float, steps: int, progress: Progress) -> Floats:
    """At each time, the chance of fewer than `failed` failures in all the running places."""
    times, size = np.linspace(0, end, steps + 1), 4 * steps
    share = bank.life.share_failed(times)
    lasts = np.fft.rfft(np.convolve(np.diff(share), [0.5, 0.5]), size)
    at_least = [np.ones_like(share), share]  # the chance of so many failures in one place
    while len(at_least) <= bank.failed:
        at_least.append(np.fft.irfft(np.fft.rfft(at_least[-1], size) * lasts, size)[: steps + 1])
    one_place = -np.diff(at_least, axis=0)

    def together(one: Floats, other: Floats) -> Floats:
        progress(0, None)
        sums = [np.einsum("ij,ij->j", one[: k + 1], other[k::-1]) for k in range(bank.failed)]
        return np.array(sums)

    counts = one_place
    for bit in f"{bank.needed:b}"[1:]:  # the places are added by doubling
        counts = together(counts, counts)
        counts = together(counts, one_place) if bit == "1" else counts
    return counts.sum(axis=0)
