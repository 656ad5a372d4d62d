"""What lies ahead of the part in one position."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from core.common.progress import giving_way
from core.history.derive import History
from core.history.tracked_part import Unaged
from core.lives.coverage import Coverage
from core.lives.evidence import Paces, unknown_ages, watched
from core.lives.part_life import PartLife
from core.ship.records import Ship, Slot
from core.survival.distributions import Floats
from core.survival.risk import Risk


class Outlook(NamedTuple):
    risk: Risk  # one object for all the positions that share it
    age: float  # where it is not known: the age that gives the same risk over the next season
    ages: Floats | None = None  # where it is not known: what it may be, and the weight of each
    weights: Floats | None = None

    def chance_of_failing(self, hours: float) -> float:
        """Of a breakdown in the next `hours`."""
        life, fitting, caught = self.risk.life, self.risk.fitting, self.risk.caught(self.age, hours)
        wear = (1 - caught) * life.first_failure(self.age, self.age + hours)
        return float(-np.expm1(-wear - fitting.between(self.age, self.age + hours)))


def outlooks_of(
    ship: Ship, history: History, parts: Mapping[str, PartLife], coverage: Coverage, paces: Paces
) -> dict[Slot, Outlook]:
    risks: dict[tuple[str, float], Risk] = {}
    outlooks: dict[Slot, Outlook] = {}
    unaged: dict[str, list[Unaged]] = defaultdict(list)
    in_place = {u.slot: u for units in history.unaged.values() for u in units if u.running}
    for slot, age in giving_way(history.ages.items()):
        known, pace = parts[slot.part], paces.get(slot, 1.0)
        if not known.belief:
            continue
        if (slot.part, pace) not in risks:
            life = known.belief.curve if pace == 1 else known.belief.curve.faster(pace)
            risks[slot.part, pace] = Risk(life, known.fitting, known.inspections)
        outlooks[slot] = Outlook(risks[slot.part, pace], age.hours)
        if slot in coverage.unknown_ages and age.hours > 0:
            unaged[slot.part].append(Unaged(slot, oldest=age.hours, run=0))
        elif slot in in_place:
            unaged[slot.part].append(in_place[slot])
    for name, units in giving_way(unaged.items()):
        belief = parts[name].belief
        assert belief
        gone = [unit for unit in parts[name].unaged if not unit.running]  # they tell of the set
        unknown = unknown_ages(ship.part(name), units + gone, paces)
        weights = unknown.age_weights(belief.curve)
        alike: dict[tuple[int, float], Outlook] = {}
        for unit in giving_way(units):
            row = unknown.parts.index(watched(unit, paces))
            hours = ship.hours_a_year(ship.machine(unit.slot.engine))
            if (row, hours) not in alike:
                ages = unknown.end[row] / unknown.parts[row].pace
                risk = outlooks[unit.slot].risk
                alike[row, hours] = _with_unknown_age(risk, ages, weights[:, row], hours)
            outlooks[unit.slot] = alike[row, hours]
    return outlooks


def _with_unknown_age(risk: Risk, ages: Floats, given_life: Floats, hours: float) -> Outlook:
    """`given_life` weighs `ages` under each plausible life. The mean age will not do, since risk
    grows faster than age, and a long life goes with an old part."""
    each = -np.expm1(-risk.life.hazards(ages, ages + hours))
    chances, weights = each @ risk.life.weights, risk.life.weights @ given_life
    chance = np.clip(
        (given_life * each.T).sum(axis=1) @ risk.life.weights, chances.min(), chances.max()
    )
    # Of the ages at which the chance is the mean chance, the nearest to the mean age.
    fine = np.linspace(ages[0], ages[-1], 400)
    above = np.interp(fine, ages, chances) > chance * (1 - 1e-9)
    crossings, age = fine[np.flatnonzero(np.diff(above))], float(weights @ ages)
    if len(crossings) and np.ptp(chances) > 1e-6 * chances.max():
        age = float(crossings[np.abs(crossings - age).argmin()])
    return Outlook(risk, age, ages, weights)
