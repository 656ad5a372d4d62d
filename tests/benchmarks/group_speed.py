"""Table 5.2 of Dekker and others in full, and the simulation beside a plain Python event loop."""

import math
import time

from core.ship.study_inputs import inputs_of
from core.studies.group import simulate, study
from core.studies.group.bank import Bank
from core.studies.group.inputs import Inputs
from core.studies.group.lives import checked, smoothed
from tests.benchmarks.peers import median_seconds
from tests.core.studies.group.oracle import event_loop, lamp
from tests.study_papers import floodlights

VISITS = 40_000


def whole_table():
    start = time.perf_counter()
    sizes = study.run(floodlights()).sizes
    seconds = time.perf_counter() - start
    worst = max(rates.error for size in sizes for rates in size.rules.values())
    print(
        f"Table 5.2, {len(sizes)} sizes by four rules, thresholds optimised: {seconds:.1f} s;"
        f" largest standard error {worst:.3%}"
    )


def beside_the_loop(name, thresholds, cold=False):
    """Visits simulated in a second. The loop runs the same thresholds, one after another."""
    life = smoothed(checked(inputs_of(floodlights(), Inputs).table))
    bank, steps = Bank(15, 4, life, 363, 131.5, cold), 200

    def ours():
        banks = simulate.Banks(bank, thresholds, 0)
        banks.start_in_service()
        for _ in range(steps):
            banks.visit()

    def plain():
        for age in thresholds:
            event_loop(15, 4, lamp, VISITS // len(thresholds), age, cold)

    visits = steps * simulate.Banks(bank, thresholds, 0).count * len(thresholds)
    fast, slow = visits / median_seconds(ours), VISITS / median_seconds(plain)
    print(f"{name}: {fast / 1e6:.1f} million visits a second, {fast / slow:.0f}x the event loop")


if __name__ == "__main__":
    whole_table()
    search = [2.4 + 0.12 * n for n in range(11)]
    beside_the_loop("Search over 11 thresholds", search)
    beside_the_loop("Final run, best threshold and none", [3.02, math.inf])
    beside_the_loop("One threshold", [3.02])
    beside_the_loop("Search in cold standby", search, cold=True)
