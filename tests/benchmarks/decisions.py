"""How much of the attainable saving a list takes, on simulated ships whose true lives are unknown.

Each ship is a twin with the 1991 paper's parts, aged 0 to 30,000 h when her logbook begins. Her
true lives differ from the reference log-normally (0.25 on shape, 0.5 on scale), and failures
are repaired in place. A list is scored by its true ten-season cost against doing nothing.
"""

import sys
from dataclasses import replace

import numpy as np

from core.common.errors import Refusal
from core.layup.optimise import unlimited
from core.layup.plan import make_plan
from core.layup.problem import build
from core.lives.estimate import estimate_lives
from core.ship.library import library_parts
from core.ship.records import BLEND, OWN, REFERENCE, Age, Entry, Machine, Settings, Ship
from core.survival.distributions import Weibull

START = 30_000


def simulated_ship(seasons, wrong_by, random):
    parts = library_parts(16)[:7]
    truth = {
        p.name: Weibull(p.shape * random.lognormal(0, 0.25), p.scale * random.lognormal(0, 0.5))
        for p in parts
    }
    parts = tuple(replace(p, scale=p.scale * wrong_by ** random.choice([-1.0, 1.0])) for p in parts)
    engines = tuple(Machine(name, START + 4000 * seasons, START) for name in ("Port", "Starboard"))
    ship, ages, entries = Ship(Settings(), engines, parts), [], []
    for slot in ship.slots():
        life, age = truth[slot.part], random.uniform(0, START)
        ages.append(Age(*slot, age, START))
        low, high = life.cumulative_hazard([age, age + 4000 * seasons])
        for at in life.inverse_cumulative_hazard(
            random.uniform(low, high, random.poisson(high - low))
        ):
            entries.append(
                Entry(*slot, START + at - age, "repaired", "failure", id=len(entries) + 1)
            )
        # A part with no failure is seen at a lay-up, which is what puts it on record.
        entries.append(Entry(*slot, START + 4000, "inspected", id=len(entries) + 1))
    return replace(ship, ages=tuple(ages), entries=tuple(entries)), truth


def savings(ship, truth):
    """Attainable; then by the blend, the plain fit, the reference, and fixed intervals."""
    true = build(estimate_lives(ship), curves=truth)
    lists = [unlimited(true).actions]
    for choice in (BLEND, OWN, REFERENCE):
        try:
            lists.append(
                make_plan(
                    estimate_lives(
                        replace(
                            ship, parts=tuple(replace(p, life_choice=choice) for p in ship.parts)
                        )
                    )
                ).actions
            )
        except Refusal:  # no part has a fit
            lists.append(true.least())
    b10 = np.array([Weibull(part.shape, part.scale).quantile(0.1) for part in ship.parts])
    lists.append((true.start_age[:, 0] + 4000 > b10[true.kind]).astype(int))
    return [true.objective(true.least()) - true.objective(actions) for actions in lists]


def main(ships=300):
    print(
        f"{ships} ships a row. Share of the attainable saving, in total (and for the median ship):"
    )
    for wrong_by in (1, 3):
        for seasons in (3, 6, 10):
            random = np.random.default_rng(seasons)
            saved = np.array(
                [savings(*simulated_ship(seasons, wrong_by, random)) for _ in range(ships)]
            )
            worth = saved[saved[:, 0] > 1]
            shares = zip(
                saved[:, 1:].sum(axis=0) / saved[:, 0].sum(),
                np.median(worth[:, 1:] / worth[:, :1], axis=0),
                strict=True,
            )
            names = ("blend", "plain fit", "reference", "fixed at its B10")
            told = ", ".join(
                f"{name} {total:.1%} ({median:.1%})"
                for name, (total, median) in zip(names, shares, strict=True)
            )
            print(f"reference off by {wrong_by}x, {seasons:2} seasons: {told}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
