"""Many banks stepped together from one visit to the next.

Arrays run (unit, threshold, bank). Every threshold is given the same random lives, so that the
small differences between them are not drowned.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from core.studies.group.bank import Bank, Rates
from core.studies.group.lives import mean_life
from core.survival.distributions import Floats

_CELLS = 100_000  # in one array: enough to keep numpy busy, few enough to stay in the cache
_MOST_WORK = 1.5e9  # cells in one run, after which the error is reported as it stands
_SETTLING = 10  # mean lives run before counting begins, and at least as many counted

# Told how far a run has come, and given a way to get its results so far.
Watch = Callable[[float, Callable[[], list[Rates]] | None], None]


class Banks:
    def __init__(self, bank: Bank, thresholds: Sequence[float], seed: int) -> None:
        self.bank, self._random = bank, np.random.default_rng(seed)
        self._mean = mean_life(bank.life)  # time is counted in mean lives
        # Single precision is twice as fast, but in cold standby two units that tied would stay so.
        self._type = np.float64 if bank.cold else np.float32
        self.places = bank.needed if bank.cold else bank.units
        self.count = min(max(_CELLS // (self.places * len(thresholds)), 64), 2048)
        self._thresholds = (np.array(thresholds)[:, None] / self._mean).astype(self._type)
        shape = (self.places, len(thresholds), self.count)
        self.left, self.age = np.zeros(shape, self._type), np.zeros(shape, self._type)
        self.work = 0

    def _lives(self, places: int) -> Floats:
        ages = self.bank.life.age_by(self._random.random((places, 1, self.count)))
        return (ages / self._mean).astype(self._type)

    def start_new(self) -> None:
        self.left[:], self.age[:] = self._lives(self.places), 0

    def start_in_service(self) -> None:
        """As if met at a random moment, which favours the long lives."""
        pool = self._lives(64).ravel().astype(float)
        lives = self._random.choice(pool, (self.places, 1, self.count), p=pool / pool.sum())
        self.age[:] = lives * self._random.random(lives.shape)
        self.left[:] = lives - self.age

    def _pass(self, time: Floats) -> None:
        self.left -= time
        self.age += time
        self.work += self.left.size

    def _renew(self, kept: np.ndarray, lives: Floats) -> Floats:
        """Gives how many were kept. Multiplying by 0 or 1 is much faster than choosing."""
        keep: Floats = kept.astype(self._type)
        self.age *= keep
        self.left *= keep
        self.left += (1 - keep) * lives
        return keep.sum(axis=0)

    def visit(self) -> tuple[Floats, Floats, Floats]:
        """Runs to the next visit: the time it took, the units renewed, the unit-time run."""
        bank = self.bank
        if bank.cold:
            wait = np.zeros(self.left.shape[1:])
            for failure in range(bank.failed):
                if failure:  # a spare is switched on in the failed unit's place
                    self._renew(self.left > 0, self._lives(1))
                step = self.left.min(axis=0)
                self._pass(step)
                wait += step
            running = bank.needed * wait
        else:
            failures = _smallest(self.left, bank.failed)
            wait = failures[-1]
            running = failures.sum(axis=0) + (bank.units - bank.failed) * wait
            self._pass(wait)
        kept = (self.left > 0) & (self.age < self._thresholds)
        renewed = bank.units - self._renew(kept, self._lives(self.places))
        return wait * np.float64(self._mean), renewed, running * np.float64(self._mean)


def _smallest(values: Floats, count: int) -> Floats:
    """The least few along the first axis, in order."""
    if count > 10:
        return np.sort(values, axis=0)[:count]
    least = np.full((count, *values.shape[1:]), np.inf, values.dtype)
    for row in values:
        for held in least[:-1]:
            larger = np.maximum(held, row)
            np.minimum(held, row, out=held)
            row = larger
        np.minimum(least[-1], row, out=least[-1])
    return least


def _rates(bank: Bank, visits: Floats, totals: Floats, threshold: float) -> Rates:
    """From independent runs, with the standard error of a ratio of means."""
    time, renewed, running = totals
    upkeep = bank.setup_cost * visits + bank.unit_cost * renewed
    error = (upkeep / upkeep.mean() - time / time.mean()).std(ddof=1) / math.sqrt(len(time))
    visited, used, on = (float(each.sum() / time.sum()) for each in (visits, renewed, running))
    return Rates(visited, used, on, threshold if threshold < math.inf else None, float(error))


def modified(
    bank: Bank,
    thresholds: Sequence[float],
    error: float,
    seed: int = 0,
    watch: Watch = lambda done, results: None,
) -> list[Rates]:
    """The modified rule at each threshold, to this relative standard error.

    An endless threshold is the standard rule, and one of nought the complete rule.
    """
    banks, span = Banks(bank, thresholds, seed), _SETTLING * mean_life(bank.life)
    banks.start_in_service()
    settled, steps = np.zeros(len(thresholds)), 0
    while settled.min() < span:
        watch(0, None)
        settled += banks.visit()[0].mean(axis=1)
        steps += 1
    totals, visits, done = np.zeros((3, len(thresholds), banks.count)), 0, 0.0

    def results() -> list[Rates]:
        each = np.full(banks.count, float(visits))
        return [_rates(bank, each, totals[:, n], age) for n, age in enumerate(thresholds)]

    while done < 1:
        for _ in range(steps):
            watch(done, results if done else None)
            for total, more in zip(totals, banks.visit(), strict=True):
                total += more
            visits += 1
        worst = max(rates.error for rates in results())
        done = max((error / max(worst, 1e-12)) ** 2, banks.work / _MOST_WORK)
    return results()


def renewing(
    bank: Bank, error: float, seed: int = 0, watch: Watch = lambda done, results: None
) -> list[Rates]:
    """The renewing rule at each of many thresholds, from nought (the complete rule) to endless.

    Every cycle is run to its second visit, which then counts only under the higher thresholds.
    """
    banks = Banks(bank, [math.inf], seed)
    batches: list[Floats] = []
    wanted = 10.0
    while len(batches) < wanted and banks.work < _MOST_WORK / 3:
        watch(len(batches) / wanted * (len(batches) > 10), None)
        banks.start_new()
        batches.append(np.array([banks.visit(), banks.visit()])[:, :, 0])
        if len(batches) == 10:
            waits = np.concatenate(batches, axis=2)[0, 0]
            wanted = min(1.3 * (waits.std() / waits.mean() / error) ** 2, 2e6) / banks.count
    first, second = np.concatenate(batches, axis=2)
    first[1], second[1] = bank.units, bank.failed  # a cycle has one full renewal either way
    found = []
    for age in (0, *np.quantile(first[0, :50_000], np.arange(1, 50) / 50).tolist(), math.inf):
        watch(1, None)
        early = first[0] < age
        found.append(_rates(bank, 1.0 + early, first + second * early, age))
    return found
