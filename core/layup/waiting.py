"""What waiting is worth while a life is uncertain.

A renewal cannot be taken back, but keeping can: a season on, the record will say more. A plan
that expects to learn nothing renews dear parts on a slight edge, and often regrets it.
"""

from dataclasses import replace

import numpy as np

from core.layup.cost_to_go import Ahead, CostToGo
from core.layup.running import Running
from core.ship.records import Part, Settings
from core.survival.distributions import Floats

# Knowing the life exactly is the most that waiting could teach, and nothing is the least.
_LEARNT = 0.5


def worth_of_waiting(
    part: Part, model: Running, planned: CostToGo, settings: Settings, ages: Floats
) -> Floats:
    """For each age: how much less a renewal now gains, if later lay-ups know the life better."""
    if model.risk.life.is_certain or settings.seasons_ahead == 1:
        return np.zeros(len(ages))
    ages = np.append(0, ages)

    def later_gain(cost_to_go: CostToGo) -> Floats:
        """What being new is worth from the next lay-up on."""
        ahead = Ahead(cost_to_go, ages)
        now = model.failure_cost * ahead.first.failures + model.worn_cost * ahead.first.worn
        later = ahead.solve(planned.later_price) - now
        return later[1:] - later[0]

    knowing = np.zeros(len(ages) - 1)
    for life, weight in model.risk.life.strata:
        known = replace(model, risk=model.risk._replace(life=life))
        informed = CostToGo(part, known, planned.season.hours, settings, planned.season_of)
        knowing += weight * later_gain(informed)
    return _LEARNT * np.maximum(later_gain(planned) - knowing, 0)
