"""The long-run share of time at each level of power, by a Markov chain over sets of failed items.

A real plant has too many states to list, so they are taken likeliest first, and the share of
time that the rest would have is estimated and reported.
"""

import heapq
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.common.progress import Progress, patiently, unwatched
from core.studies.plant.standby import bits
from core.studies.plant.states import FULL, STOPPED, Rules
from core.survival.distributions import Floats

_MOST_STATES = 1500
_MOST_MOVES = 250_000


class Shares(NamedTuple):
    by_power: tuple[float, ...]  # full, reduced and stopped
    under_repair: dict[int, float]  # the share of time short of power, by the item being mended
    when_wanted: dict[int, tuple[float, ...]]  # a standby's failures an hour, by the power left
    stops: float  # an hour
    states: int
    left_out: float

    @property
    def is_rough(self) -> bool:
        """Whether the states left out could matter beside the time stopped."""
        return self.left_out > max(0.05 * self.by_power[STOPPED], 1e-5)


Moves = dict[int, float]  # the rate to each next state


def _explore(rules: Rules, rates: Sequence[float], progress: Progress) -> dict[int, Moves]:
    items, hours = rules.plant.items, rules.repair_hours
    moves: dict[int, Moves] = {}
    likely = [(-chance, state) for state, chance in rules.at_first()]
    heapq.heapify(likely)
    mended: list[tuple[float, int]] = []  # always taken, so that every state has its way back
    count = 0
    while mended or (likely and len(moves) < _MOST_STATES and count < _MOST_MOVES):
        weight, state = mended.pop() if mended else heapq.heappop(likely)
        if state in moves:
            continue
        progress(min(len(moves) / _MOST_STATES, 1), None)
        now = rules.situation(state)
        its = moves[state] = defaultdict(float)
        for n in now.mending:
            its[state ^ 1 << n] += 1 / hours[n]
            mended.append((weight, state ^ 1 << n))
        for n in bits(now.running | now.waiting):
            if rate := rates[n] if now.running >> n & 1 else items[n].waiting_rate:
                for end, chance in rules.after_failure(state, n):
                    its[end] += rate * chance
                    heapq.heappush(likely, (weight * min(rate * chance * hours[n], 0.9), end))
        count += len(its)
    return moves


def _steady(moves: dict[int, Moves], progress: Progress) -> Floats:
    from scipy.sparse import coo_matrix, vstack
    from scipy.sparse.linalg import spsolve

    # Rare states come first, which keeps the factors sparse.
    number = {state: n for n, state in enumerate(reversed(moves))}
    last = len(number) - 1
    entries = []
    for state, its in moves.items():
        kept = [(number[end], number[state], rate) for end, rate in its.items() if end in number]
        entries += [*kept, (number[state], number[state], -sum(rate for *_, rate in kept))]
    progress(1, None)
    rows, columns, values = zip(*entries, strict=True)
    flow = coo_matrix((values, (rows, columns))).tocsr()
    # One balance follows from the others, and gives way to "the shares add up to 1", scaled down
    # so that this full row is not picked as a pivot.
    system = vstack([flow[:last], np.full((1, last + 1), 1e-9)]).tocsc()
    total = np.append(np.zeros(last), 1e-9)
    shares = patiently(lambda: spsolve(system, total, permc_spec="NATURAL"), progress, 1)
    shares = np.maximum(np.atleast_1d(shares), 0)
    return shares[::-1] / shares.sum()


def solve(rules: Rules, rates: Sequence[float], progress: Progress = unwatched) -> Shares:
    moves = _explore(rules, rates, progress)
    by_power, stops, left_out = [0.0] * 3, 0.0, 0.0
    under_repair: dict[int, float] = defaultdict(float)
    when_wanted: dict[int, list[float]] = defaultdict(lambda: [0.0] * 3)
    reserves = sum(1 << n for n, item in enumerate(rules.plant.items) if item.standby)
    for (state, its), share in zip(moves.items(), _steady(moves, progress).tolist(), strict=True):
        progress(1, None)
        now = rules.situation(state)
        by_power[now.power] += share
        if now.power != FULL:
            for n in now.mending:
                under_repair[n] += share / len(now.mending)
        for end, rate in its.items():
            failed = end & ~state
            if end not in moves:
                left_out += share * rate * sum(rules.repair_hours[n] for n in bits(failed))
                continue
            power = rules.situation(end).power
            stops += share * rate * (now.power != STOPPED and power == STOPPED)
            if failed.bit_count() > 1 or failed & now.running:  # else it failed unused
                for n in bits(failed & reserves):
                    when_wanted[n][power] += share * rate
    wanted = {n: tuple(each) for n, each in when_wanted.items()}
    return Shares(tuple(by_power), dict(under_repair), wanted, stops, len(moves), min(left_out, 1))
