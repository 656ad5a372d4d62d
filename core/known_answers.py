"""Small cases with published or independently computed answers, for the self-test."""

import math
from collections.abc import Callable

from core.examples import example_ship
from core.layup.plan import make_plan
from core.lives.estimate import estimate_lives
from core.ship.edits import set_settings
from core.ship.records import Ship, Slot
from core.ship.study_inputs import with_inputs
from core.studies.drift.example import example
from core.studies.drift.study import run as run_drift
from core.studies.group.bank import Bank
from core.studies.group.lives import Smoothed
from core.studies.group.rules import compare
from core.studies.machine_renewal.inputs import Challenger
from core.studies.machine_renewal.inputs import Inputs as RenewalInputs
from core.studies.machine_renewal.study import run as run_renewal
from core.studies.method1991.study import run as run_1991
from core.studies.plant import availability, event_tree, fault_tree, fmea
from core.studies.plant.inputs import Ending, Row, Safeguard
from core.studies.plant.inputs import Inputs as PlantInputs
from core.studies.trend.arithmetic_process import Process, cycles
from core.survival.censored_sample import sample_of
from core.survival.fit import fit_weibull
from core.survival.goodness_of_fit import judge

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
    plan = make_plan(estimate_lives(ship))
    expect("the list", [line.slot.part for line in plan.work], ["Connecting rod bearing"] * 2)
    expect("the failures to expect", plan.totals.expected_failures, 0.536073)
    # A budget for one bearing brings in the solver, which must take the older.
    tight = make_plan(estimate_lives(set_settings(ship, budget=500)))
    expect("the engine worked on", [line.slot.engine for line in tight.work], ["II"])


def _method_1991() -> None:
    best = run_1991(example_ship("Ship A of the 1991 paper")).best[0]
    expect("run 11's list", [slot[:2] for slot in best.renewed], [("I", "Fuel cam")])
    expect("run 11's cost", best.total_cost, 2_982_735.0, 5e-4)


def _trend() -> None:
    costs = cycles(Process(1629.64, 752), Process(39.03, -6.13)).costs(200)
    for found, known in zip(costs, (0.12273, 0.09387, 0.10459), strict=False):
        expect("a cost of Leung and Kwok's engine", float(found), known)


def _group() -> None:
    bank = Bank(15, 4, Smoothed(3.1241, 5), 363, 131.5)
    rules = compare(bank).rules.values()
    for rule, known in zip(rules, (40_496.0, 39_820.0, 36_641.0, 38_563.0), strict=True):
        expect("a rule's yearly cost", 49 * rule.upkeep(bank), known, 3e-3)


def _machine() -> None:
    # Repairs cost 100 more each year; a new machine costs 250 and nothing after.
    new = Challenger("New", 250, 0, 0, 0, 0, 0, 1)
    inputs = RenewalInputs(0, 0, 100, 1, horizon=3, discount_rate=0, doubt=0, challengers=(new,))
    costs = run_renewal(with_inputs(Ship(), inputs)).by_year
    expect("the cost by year of renewal", [round(cost) for cost in costs], [250, 350, 550, 700])


def _drift() -> None:
    found = run_drift(example()).proposed
    expect("the fast-wearing part", found, (Slot("Main", "Cylinder liner", 3),))


def _plant() -> None:
    two_of_three = (Row("T", needed=2), *(Row(n, "T", chance=0.1) for n in "ABC"))
    tree = PlantInputs(
        rows=two_of_three,
        start="A",
        start_frequency=1,
        safeguards=(Safeguard("G", "T", None, "sound", "stopped"),),
        endings=(Ending("sound", 0), Ending("stopped", 100)),
    )
    ship = with_inputs(Ship(), tree)
    expect("the chance of a stop", fault_tree.run(ship).failure_chance, 3 * 0.1**2 - 2 * 0.1**3)
    expect("the cost of an event", event_tree.run(ship).yearly_cost, 100 * (1 - 0.9**2))
    item = Row("A", "T", rate=5, repair_hours=20, repair_cost=100)
    ship = with_inputs(Ship(), PlantInputs(rows=(Row("T"), item), seasons=10))
    expect("the share at full power", float(availability.run(ship).shares.by_power[0]), 1 / 1.1)
    expect("the cost of a failure mode", fmea.run(ship).modes[0].season_cost, 762_000.0)


CHECKS: dict[str, Callable[[], None]] = {
    "importing a workbook and a logbook": _importing,
    "fitting a life": _fitting,
    "planning a lay-up": _planning,
    "the 1991 method": _method_1991,
    "the trend study": _trend,
    "the group study": _group,
    "the machine study": _machine,
    "the drift study": _drift,
    "the plant studies": _plant,
}
