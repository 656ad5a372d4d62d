"""All four rules for one bank, each at its best threshold."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from core.common.progress import Progress, stage, unwatched
from core.studies.group import exact, simulate
from core.studies.group.bank import COMPLETE, MODIFIED, RENEWING, RULES, STANDARD, Bank, Rates
from core.studies.group.lives import wears

ERROR = 0.0005  # the relative standard error aimed at
_SAME = 0.002  # costs this close cannot be told apart, so the simpler rule is taken


@dataclass(frozen=True)
class Comparison:
    bank: Bank
    rules: dict[str, Rates] = field(default_factory=dict)  # those worked out so far
    curves: dict[str, list[Rates]] = field(default_factory=dict)  # by rule, at each threshold

    @property
    def best(self) -> str:
        costs = {name: rates.total(self.bank) for name, rates in self.rules.items()}
        enough = min(costs.values()) * (1 + _SAME)
        by_paperwork = (STANDARD, COMPLETE, RENEWING, MODIFIED)
        return next(name for name in by_paperwork if costs.get(name, math.inf) <= enough)


def compare(bank: Bank, progress: Progress = unwatched, error: float = ERROR) -> Comparison:
    """`progress` is given the comparison so far."""
    standard = exact.standard(bank)
    if standard and bank.failed == bank.units:  # none is left to renew early: the rules are one
        return Comparison(bank, dict.fromkeys(RULES, standard))
    found = _by_cycles(bank, error, lambda done, partial: progress(0, None))
    complete, ages = found.rules[COMPLETE], []
    if wears(bank.life):
        found, age = _search(found, error, stage(progress, 0, 0.6))
        ages.append(age)
    # The cost comes from fresh lives, or the luck that chose the threshold would flatter it.
    ages += [math.inf] if standard is None else []
    runs = simulate.modified(bank, ages, error, 3, _quiet(stage(progress, 0.6, 1))) if ages else []
    standard = standard or runs.pop()
    best = min(standard, complete._replace(threshold=0.0), key=lambda rates: rates.total(bank))
    for rates in runs:
        if rates.total(bank) < best.total(bank) * (1 - 2 * math.hypot(rates.error, best.error)):
            best = rates
    rules = {**found.rules, STANDARD: standard, MODIFIED: best}
    return replace(found, rules={name: rules[name] for name in RULES})


def _quiet(progress: Progress) -> simulate.Watch:
    return lambda done, so_far: progress(done, None)


def _search(found: Comparison, error: float, progress: Progress) -> tuple[Comparison, float]:
    """The modified rule's curve and its best threshold: a wide look, then a close one."""
    bank, calls = found.bank, itertools.count()

    def with_curve(curve: list[Rates]) -> Comparison:
        return replace(found, curves={**found.curves, MODIFIED: curve})

    def live(done: float, so_far: Callable[[], list[Rates]] | None) -> None:
        progress(done / 3, with_curve(so_far()) if so_far and next(calls) % 16 == 0 else None)

    # Half by even ages and half by even shares, which suits both narrow and scattered lives.
    shares = np.linspace(0, 0.995, 17)
    wide = (bank.life.age_by(shares) + shares * bank.life.age_by(shares[-1])) / 2
    wide[0] = 0
    rough = simulate.modified(bank, wide.tolist(), 4 * error, 1, live)
    progress(1 / 3, with_curve(rough))
    at = int(np.argmin([rates.total(bank) for rates in rough]))
    low, high = max(at - 2, 0), min(at + 2, len(wide) - 1)
    near = np.linspace(wide[low], wide[high], 11).tolist()
    close = simulate.modified(bank, near, 2 * error, 2, _quiet(stage(progress, 1 / 3, 1)))
    return with_curve([*rough[:low], *close, *rough[high + 1 :]]), _lowest(bank, close)


def _by_cycles(bank: Bank, error: float, progress: Progress) -> Comparison:
    """The two rules under which the whole bank is new again from time to time."""
    if bank.cold and bank.failed > 1:
        curve = simulate.renewing(bank, error, 4, _quiet(progress))
        complete = exact.complete_cold(bank, 1 / curve[0].visits, progress)
    else:
        curve, complete = exact.renewing_hot(bank, progress), None
    complete = complete or curve[0]._replace(threshold=None)
    curve[0] = complete._replace(threshold=0.0)
    best = min(curve, key=lambda rates: rates.total(bank))
    return Comparison(bank, {COMPLETE: complete, RENEWING: best}, {RENEWING: curve})


def _lowest(bank: Bank, curve: list[Rates]) -> float:
    """The bottom of a cubic through the costs, where one fits them, since each has its noise."""
    ages = np.array([rates.threshold for rates in curve], dtype=float)
    costs = np.log([rates.total(bank) for rates in curve])
    cubic = np.polynomial.Polynomial.fit(ages, costs, 3)
    if np.abs(cubic(ages) - costs).max() > 3 * max(rates.error for rates in curve):
        return float(ages[costs.argmin()])
    between = np.linspace(ages[0], ages[-1], 401)
    return float(between[cubic(between).argmin()])
