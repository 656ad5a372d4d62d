"""False alarms and faults found in simulated readings, beside a three-sigma control chart."""

import numpy as np

from core.ship.records import Ship
from core.ship.study_inputs import with_inputs
from core.studies.drift import study
from core.studies.drift.inputs import Inputs, Measurement

STEADY = {
    "plain scatter": {},
    "six months only": {"months": 6},
    "weather common to all": {"weather": 8},
    "summer and winter": {"seasons": 10},
    "a gauge in steps of 5": {"step": 5, "scatter": 1.5},
    "one reading in six missing": {"weather": 8, "missing": 1 / 6},
    "one gauge alone": {"cylinders": 1},
}


def steady(random, cylinders=6, months=24, scatter=3, weather=0, seasons=0, step=0.01, missing=0):
    """Exhaust temperatures by cylinder and month, with no fault in them."""
    year = np.sin(2 * np.pi * (np.arange(months) / 12 + random.random()))
    common = random.normal(0, weather, months) + seasons * year
    grid = (
        random.normal(385, 10, (cylinders, 1))
        + common
        + random.normal(0, scatter, (cylinders, months))
    )
    return np.where(random.random(grid.shape) < missing, np.nan, np.round(grid / step) * step)


def readings_ship(grid):
    rows = tuple(
        Measurement("Main", "Exhaust", cylinder + 1, 450.0 * month, "", float(value))
        for (cylinder, month), value in np.ndenumerate(grid)
        if not np.isnan(value)
    )
    return with_inputs(Ship(), Inputs(measurements=rows))


def drifting(grid):
    return {f.track.position for f in study.run(readings_ship(grid)).findings if f.is_drifting}


def three_sigma(grid):
    """The baseline: a last reading three deviations from that cylinder's earlier mean."""
    past = grid[:, :-1]
    apart = np.abs(grid[:, -1] - np.nanmean(past, axis=1)) > 3 * np.nanstd(past, axis=1, ddof=1)
    return set(np.flatnonzero(apart) + 1)


def main(trials=600):
    random = np.random.default_rng(0)
    print(f"Share of {trials} simulated engines: Winterwork (stated: 5%), three-sigma chart")
    for name, case in STEADY.items():
        grids = [steady(random, **case) for _ in range(trials)]
        shares = (np.mean([bool(check(g)) for g in grids]) for check in (drifting, three_sigma))
        print(f"false alarm, {name:32}", *(f"{share:7.1%}" for share in shares))
    faults = {
        "15 degrees over two years": np.linspace(0, 15, 24),
        "20 degrees over four months": np.r_[np.zeros(20), 5, 10, 15, 20],
    }
    for name, fault in faults.items():
        grids = [steady(random, weather=8) + np.outer(np.eye(6)[2], fault) for _ in range(trials)]
        shares = (np.mean([3 in check(g) for g in grids]) for check in (drifting, three_sigma))
        print(f"found, {name:38}", *(f"{share:7.1%}" for share in shares))


if __name__ == "__main__":
    main()
