"""The worked example."""

from core.ship.records import Settings, Ship
from core.ship.study_inputs import with_inputs
from core.studies.machine_renewal.inputs import Challenger, Inputs, Overhaul


def example() -> Ship:
    """An ageing generator set. The figures are made up."""
    inputs = Inputs(
        running_cost=118_000,
        repair_cost=14_000,
        repair_rise=0.15,
        resale=15_000,
        improvement=0.005,
        challengers=(
            Challenger("Like for like", 170_000, 30_000, 112_000, 0.005, 5_000, 0.08),
            Challenger("Common-rail set", 230_000, 45_000, 103_000, 0.005, 6_000, 0.08),
        ),
        overhauls=(Overhaul("Major overhaul", 4, 45_000), Overhaul("Major overhaul", 12, 45_000)),
    )
    return with_inputs(Ship(Settings(discount_rate=0.07)), inputs)
