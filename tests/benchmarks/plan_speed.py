"""Planning, simulating and the 1991 method, beside RePyability's rule for a single part."""

import json
import statistics
import sys

from tests.benchmarks.peers import in_peer_environment, median_seconds


def time_peer():
    import surpyval
    from repyability import Calendar, NonRepairable, Opportunity

    def rule():
        part = NonRepairable(
            surpyval.Weibull.from_params([365, 2]), planned_cost=100, unplanned_cost=400
        )
        return part.optimal_calendar_policy(
            Calendar([Opportunity("lay-up", 100, period=180)], anytime=None)
        )

    print(json.dumps({"seconds": median_seconds(rule, 5), "cost": 365 * rule().cost_rate}))


def twin(times, seed=0):
    """The whole twin with jobs and ten seasons, and a budget of half what she would spend."""
    import random
    from dataclasses import replace

    from core.layup.plan import make_plan
    from core.lives.estimate import estimate_lives
    from core.ship.edits import set_settings
    from core.ship.records import Age
    from tests.support import case

    ship, jobs, chance = case("whole-twin"), case("jobs-and-limits"), random.Random(seed)
    parts = tuple(replace(part, per_engine=times * part.per_engine) for part in jobs.parts)
    ship = set_settings(
        replace(ship, parts=parts, jobs=jobs.jobs),
        seasons_ahead=10,
        discount_rate=0.05,
        delay_cost=8000,
    )
    ship = replace(
        ship,
        ages=tuple(Age(*slot, chance.randrange(2000, 56_000), 60_000) for slot in ship.slots()),
    )
    return set_settings(ship, budget=make_plan(estimate_lives(ship)).totals.layup_cost // 2)


def main():
    from core.layup.plan import make_plan
    from core.layup.simulate import simulate
    from core.lives.estimate import estimate_lives
    from core.studies.method1991 import study
    from core.survival.distributions import Weibull
    from core.survival.replacement_policies import idle_periods
    from tests.support import case

    peer = in_peer_environment(__spec__.name, "peer")
    cost = 365 * idle_periods(Weibull(2, 365), 100, 400, 180, True).cost
    print(
        f"RePyability, one part's rule: {peer['seconds']:.3f} s (it costs {peer['cost']:.1f}; ours"
        f" {cost:.1f})"
    )
    # How hard a budget is to fill varies a good deal, so nine ships of each size are timed.
    medians = []
    for times in (1, 10):
        ships = [twin(times, seed) for seed in range(9)]
        seconds = [
            median_seconds(lambda ship=ship: make_plan(estimate_lives(ship)).lines, 3)
            for ship in ships
        ]
        medians.append(statistics.median(seconds))
        print(
            f"{196 * times:,} parts, jobs, a budget, ten seasons: median {medians[-1]:.3f} s,"
            f" slowest {max(seconds):.3f} s"
        )
    print(
        f"196 parts take {medians[0] / peer['seconds']:.2f} of the peer's time; ten times the"
        f" parts, {medians[1] / medians[0]:.1f}x as long"
    )
    plan, paper = make_plan(estimate_lives(twin(1))), case("ship-a")
    for name, work in (
        ("100,000 seasons", lambda: simulate(plan)),
        ("1991 method, 14 parts", lambda: study.run(paper)),
    ):
        seconds = median_seconds(work, 3)
        print(f"{name}: {seconds:.2f} s, {seconds / peer['seconds']:.2f} of the peer's time")


if __name__ == "__main__":
    time_peer() if sys.argv[1:] else main()
