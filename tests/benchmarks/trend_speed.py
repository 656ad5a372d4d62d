"""The whole trend study on a large simulated fleet, beside a plain fit of its power law alone."""

import numpy as np
from scipy import optimize

from core.ship.records import Ship
from core.ship.study_inputs import with_inputs
from core.studies.trend import study
from core.studies.trend.inputs import Event, Inputs, Kind
from tests.benchmarks.peers import median_seconds


def main(machines=500):
    random = np.random.default_rng(0)
    ends = random.uniform(1000, 3000, machines)
    ages = [end * random.random(random.poisson((end / 500) ** 2)) ** 0.5 for end in ends]
    events = [Event("Pump", str(n), float(end), "end") for n, end in enumerate(ends)]
    events += [Event("Pump", str(n), float(age)) for n, own in enumerate(ages) for age in own]
    ship = with_inputs(Ship(), Inputs(kinds=(Kind("Pump", "days", 20, 1),), events=tuple(events)))
    every = np.concatenate(ages)

    def unlikely(logs):
        shape, scale = np.exp(logs)
        return ((ends / scale) ** shape).sum() - np.log(
            shape / scale * (every / scale) ** (shape - 1)
        ).sum()

    def plain():
        return np.exp(optimize.minimize(unlikely, [0, 6], method="Nelder-Mead").x[0])

    ours, theirs = median_seconds(lambda: study.run(ship)), median_seconds(plain)
    print(f"{len(every):,} failures on {machines} machines; true shape 2")
    print(
        f"the whole study        {ours * 1000:6.1f} ms, shape"
        f" {study.run(ship).shown.power_law.shape:.4f}"
    )
    print(f"scipy, power law only  {theirs * 1000:6.1f} ms, shape {plain():.4f}")
    print(f"ratio {ours / theirs:.1f}")


if __name__ == "__main__":
    main()
