"""Small cases with published or independently computed answers, for the self-test."""

import math
from collections.abc import Callable

from core.layup.knowledge import learn
from core.layup.plan import make_plan
from core.life.fit import fit_weibull
from core.life.goodness import judge
from core.life.sample import sample_of
from core.ship.edits import set_settings
from core.store.examples import example_ship
from core.studies import method1991

# Table 6 of Segulja, Buksa and Tomas (2009).
_VALVE_LIVES = (
    775, 787, 1407, 1849, 1963, 2049, 2139, 2188, 2345, 2363, 2409, 2446,
    2650, 2910, 2941, 3099, 3852, 4243, 4507, 4582, 4725, 5098, 5213, 6575,
)  # fmt: skip


def expect(what: str, found: object, known: object, within: float = 1e-4) -> None:
    if isinstance(known, float) and isinstance(found, float | int):
        agrees = math.isclose(found, known, rel_tol=within)
    else:
        agrees = found == known
    if not agrees:
        raise AssertionError(f"{what} is {str(found)[:80]}, not {str(known)[:80]}")


def _importing() -> None:
    ship = example_ship()
    expect("the number of entries", len(ship.entries), 431)
    expect("the number of failures", sum(entry.cause == "failure" for entry in ship.entries), 111)


def _fitting() -> None:
    sample = sample_of(_VALVE_LIVES, [True] * len(_VALVE_LIVES))
    fit = fit_weibull(sample)
    expect("the shape", fit.life.shape, 2.2349)
    expect("the scale", fit.life.scale, 3447.9)
    expect("the significance", judge(sample, fit).osl, 0.283, 2e-3)


def _planning() -> None:
    ship = example_ship("Ship A of the 1991 paper")
    plan = make_plan(learn(ship))
    expect("the list", [line.slot.part for line in plan.work], ["Connecting rod bearing"] * 2)
    expect("the failures to expect", plan.totals.expected_failures, 0.536073)
    # A budget for one bearing brings in the solver, which must take the older.
    tight = make_plan(learn(set_settings(ship, budget=500)))
    expect("the engine worked on", [line.slot.engine for line in tight.work], ["II"])


def _method_1991() -> None:
    best = method1991.run(example_ship("Ship A of the 1991 paper")).best[0]
    expect("run 11's list", [slot[:2] for slot in best.renewed], [("I", "Fuel cam")])
    expect("run 11's cost", best.total_cost, 2_982_735.0, 5e-4)


CHECKS: dict[str, Callable[[], None]] = {
    "importing a workbook and a logbook": _importing,
    "fitting a life": _fitting,
    "planning a lay-up": _planning,
    "the 1991 method": _method_1991,
}
