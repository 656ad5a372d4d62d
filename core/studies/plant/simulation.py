"""Seasons played out failure by failure, with each part's own life and age."""

import math
import random
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.studies.plant.model import Item
from core.studies.plant.standby import bits
from core.studies.plant.states import Rules
from core.survival.distributions import Floats

_MOST_EVENTS = 400_000  # after which no further season is begun


class Simulated(NamedTuple):
    seasons: int
    by_power: tuple[float, ...]  # shares of the time
    margins: tuple[float, ...]  # 90% of simulations this long would come within these


def summary(shares: list[list[float]]) -> Simulated:
    table = np.array(shares)
    margins = 1.645 * table.std(axis=0) / math.sqrt(max(len(table) - 1, 1))
    return Simulated(len(table), tuple(table.mean(axis=0).tolist()), tuple(margins.tolist()))


class _Wear:
    """The running hours at which each position of one item will next fail."""

    def __init__(self, item: Item, draws: np.random.Generator) -> None:
        self._item, self._draws = item, draws
        self._stock: list[Floats] = []

    def begin(self) -> float:
        """Starts a season. Like `mend`, it returns the running hours to the next failure."""
        item = self._item
        if item.curve is None:
            return self.mend()
        ages = np.array(item.ages)
        if not self._stock:
            hazards = item.curve.cumulative_hazard(ages) + self._draws.exponential(
                size=(64, len(ages))
            )
            self._stock = list(np.maximum(item.curve.inverse_cumulative_hazard(hazards) - ages, 0))
        self._due, self._born = self._stock.pop().tolist(), (-ages).tolist()
        return min(self._due)

    def mend(self) -> float:
        item, luck = self._item, self._draws.exponential()
        if item.curve is None:
            return luck / item.rate if item.rate else math.inf
        now = min(self._due)
        n = self._due.index(now)
        if item.renewed:
            self._born[n] = now
        else:
            luck += float(item.curve.cumulative_hazard(now - self._born[n]))
        self._due[n] = max(self._born[n] + float(item.curve.inverse_cumulative_hazard(luck)), now)
        return min(self._due) - now


def seasons(
    rules: Rules, count: int, fixed_repairs: bool = False, seed: int = 1
) -> Iterator[list[float]]:
    """For each season, the share of it at each level of power."""
    player = _Player(rules, fixed_repairs, seed)
    for _ in range(count):
        if player.events > _MOST_EVENTS:
            return
        yield player.season()


class _Player:
    def __init__(self, rules: Rules, fixed_repairs: bool, seed: int) -> None:
        self.rules, self._is_fixed, self.events = rules, fixed_repairs, 0
        self._luck, draws = random.Random(seed), np.random.default_rng(seed)
        self._wear = {n: _Wear(rules.plant.items[n], draws) for n in rules.plant.singles}
        self._clocks: dict[int, tuple[list[int], list[int], float]] = {}

    def _pick(self, ends: Iterator[tuple[int, float]]) -> int:
        states, chances = zip(*ends, strict=True)
        return states[0] if len(states) == 1 else self._luck.choices(states, chances)[0]

    def _ticking(self, state: int) -> tuple[list[int], list[int], float]:
        """(the items that run, those that wait, and the rate of the latter)."""
        if state not in self._clocks:
            now = self.rules.situation(state)
            waiting = list(bits(now.waiting))
            rate = sum(self.rules.plant.items[n].waiting_rate for n in waiting)
            self._clocks[state] = list(bits(now.running)), waiting, rate
        return self._clocks[state]

    def season(self) -> list[float]:
        rules, items = self.rules, self.rules.plant.items
        length = left = rules.plant.settings.season_hours
        # For a sound item, the running hours to its failure; for a failed one, the work left.
        clock = {n: wear.begin() for n, wear in self._wear.items()}
        paused: dict[int, float] = {}
        spent, state, after = [0.0] * 3, 0, self._pick(rules.at_first())
        while True:
            self.events += 1
            for n in bits(after & ~state):
                scatter = 1 if self._is_fixed else self._luck.expovariate(1)
                paused[n], clock[n] = clock[n], rules.repair_hours[n] * scatter
            state = after
            running, waiting, rate = self._ticking(state)
            # The crew knows how long a repair has left only if repairs are of fixed length.
            work = clock if self._is_fixed else rules.repair_hours
            ticking = [*running, *rules.mending(state, work)]
            first = min(ticking, key=clock.__getitem__, default=-1)
            due = clock.get(first, math.inf)
            step = min(due, left, self._luck.expovariate(rate) if rate else math.inf)
            spent[rules.situation(state).power] += step
            if (left := left - step) <= 0:
                return [hours / length for hours in spent]
            for n in ticking:
                clock[n] -= step
            if step < due:
                first = self._luck.choices(waiting, [items[n].waiting_rate for n in waiting])[0]
            elif state >> first & 1:
                clock[first], after = paused.pop(first), state ^ 1 << first
                continue
            else:
                clock[first] = self._wear[first].mend()
            after = self._pick(rules.after_failure(state, first))
