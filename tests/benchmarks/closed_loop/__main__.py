"""Each ship's regret, beside that of two rules that read no record.

Regret is what three winters' decisions cost above those of a planner who knows the true lives, as
a share of that planner's spending. Run: python -m tests.benchmarks.closed_loop --help
"""

import argparse
import copy
import time
from typing import NamedTuple

import numpy as np

from tests.benchmarks.closed_loop import advice, pricing
from tests.benchmarks.closed_loop.settings import SETTINGS
from tests.benchmarks.closed_loop.world import World

WINTERS = 3


class Outcome(NamedTuple):
    ours: float
    makers: float
    references: float
    forecast: float  # failures forecast, over those that the true lives bring
    sure: int
    sure_and_right: int


def _followed(world, rule):
    """The regret of a ship that does what `rule` says each winter."""
    world, total = copy.deepcopy(world), 0
    for _ in range(WINTERS):
        renew = rule(world)
        total += sum(pricing.regret(p.truth, p.age, p.key in renew) for p in world.positions)
        world.winter(renew)
    return total


def _by_maker(world):
    return {p.key for p in world.positions if p.is_due}


def _by_reference(world):
    return {p.key for p in world.positions if pricing.gain_of_renewing(p.reference, p.age) > 0}


def outcome(setting, seed, with_sureness=False):
    start, forecasts, verdicts = World(setting, seed), [], []

    def by_advice(world):
        plan = advice.plan_for(world)
        renew = {advice.key_of(plan, line) for line in plan.work}
        true = sum(
            pricing.failures_next_season(p.truth, p.age, p.key in renew) for p in world.positions
        )
        forecasts.append((plan.totals.expected_failures, true))
        if with_sureness and world.season == start.season:
            sure = advice.sure_lines(plan)
            verdicts.extend(
                pricing.regret(p.truth, p.age, sure[p.key]) == 0
                for p in world.positions
                if p.key in sure
            )
        return renew

    spending = WINTERS * sum(pricing.yearly_spending(p.truth, p.age) for p in start.positions)
    regrets = [_followed(start, rule) / spending for rule in (by_advice, _by_maker, _by_reference)]
    forecast, true = np.sum(forecasts, axis=0)
    return Outcome(*regrets, forecast / true, len(verdicts), sum(verdicts))


def _spread(regrets):
    return "{:.1f} / {:.1f}".format(*np.percentile(100 * regrets, [50, 90]))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ships", type=int, default=30, help="in each setting")
    parser.add_argument("--sure", type=int, default=6, help="ships on which to test “how sure”")
    parser.add_argument("--seed", type=int, default=5000, help="of the first ship")
    parser.add_argument("--only", type=int, nargs="*", help="settings, counted from 1")
    given = parser.parse_args()
    print("Regret in %, median / 90th percentile")
    print(
        "| The record | Winterwork | Maker | Reference alone | Worse than maker | Forecast / true"
        " | Sure and right |"
    )
    worse = []
    for number in given.only or range(1, len(SETTINGS) + 1):
        setting = SETTINGS[number - 1]
        ships = [
            outcome(setting, [number, given.seed + n], n < given.sure) for n in range(given.ships)
        ]
        ours, makers, references, forecast, sure, right = np.array(ships).T
        worse += list(ours > makers)
        sureness = f"{right.sum() / sure.sum():.1%} of {sure.sum():,.0f}" if sure.any() else ""
        cells = (
            setting.title, _spread(ours), _spread(makers), _spread(references),
            f"{(ours > makers).sum()} of {len(ours)}", f"{np.median(forecast):.2f}", sureness,
        )  # fmt: skip
        print("|", " | ".join(cells), "|", flush=True)
    print(
        f"Worse than by the maker: {sum(worse)} of {len(worse)}. {time.process_time():.0f} CPU-s."
    )


if __name__ == "__main__":
    main()
