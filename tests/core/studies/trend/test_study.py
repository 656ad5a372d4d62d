"""Repair or replace, against Leung and Kwok's figures, closed forms and simulation."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats

from core.common.errors import Refusal
from core.report.blocks import Text
from core.ship.records import FAILURE, PLANNED, REPLACED, Age, Entry, Machine, Ship
from core.ship.study_inputs import with_inputs
from core.studies.trend import report, study
from core.studies.trend.arithmetic_process import Process, cycles, regress
from core.studies.trend.histories import RepairHistory
from core.studies.trend.inputs import Event, Inputs, Kind, Run
from core.studies.trend.power_law import laplace, mean_failures, power_law
from core.studies.trend.sheet import READER
from tests.study_papers import bus_engines
from tests.support import bearing, read_with, real, small_ship

# Table 3's parameters; then equation 8 at 200 days' repair cost, and Table 5, worked out apart.
PAPER = {
    "407H": ((1426.07, 730), (14.11, -0.33), [0.14025, 0.10023], 5.81),
    "6LXB": ((1241.32, 584), (8.86, -12.17), [0.16112, 0.10949, 0.11484], 5.20),
    "6LXCT": ((1629.64, 752), (39.03, -6.13), [0.12273, 0.09387, 0.10459], 6.87),
}


def machine(ages, start=0, end=None):
    return RepairHistory("A", tuple(ages), (None,) * len(ages), start, end)


def pumps(histories, repair_days=lambda n: None, **kind):
    """`histories` holds each pump's (ages at failure, end of watching)."""
    events = []
    for name, (ages, end) in enumerate(histories):
        events += [
            Event("Pump", str(name), float(age), "failure", repair_days(n))
            for n, age in enumerate(ages)
        ]
        events += [Event("Pump", str(name), end, "end")] * (end is not None)
    kinds = (Kind("Pump", **{"unit": "days", **kind}),)
    return with_inputs(Ship(), Inputs(kinds=kinds, events=tuple(events)))


def said(ship):
    blocks = report.blocks(study.run(ship), ship)
    return " ".join(block.text for block in blocks if isinstance(block, Text))


@pytest.mark.parametrize("engine", PAPER)
def test_the_papers_policy(engine):
    running, repair, costs, years = PAPER[engine]
    found = cycles(Process(*running), Process(*repair))
    assert found.costs(200) == pytest.approx(costs, abs=5e-6)
    assert found.best(200) == 2
    assert found.life(2) / 365 == pytest.approx(years, abs=0.005)


@pytest.mark.parametrize(
    ("name", "events", "statistic", "shape"),
    [("halfbeak", 71, 7.596, 2.7603), ("valveseat", 48, 2.379, 1.3996)],
)
def test_public_records(name, events, statistic, shape):
    path = real(f"{name}/{name}.csv")
    ship = read_with(READER, Ship(), path.name, path.read_bytes()).ship
    (group,) = report.data(study.run(ship).groups)["groups"]
    assert group["events"] == events
    assert group["laplace"] == pytest.approx(statistic, abs=5e-4)
    assert group["power_law_shape"] == pytest.approx(shape, abs=5e-5)
    assert study.yearly_failures(ship) == {}  # neither file settles its unit


def test_one_machine_follows_the_papers_equations():
    x = np.array([410.0, 350, 380, 240, 260, 150, 170])
    n, i, ages = len(x), np.arange(len(x)), np.cumsum(x)
    u = (ages[:-1].mean() - ages[-1] / 2) / (ages[-1] * math.sqrt(1 / (12 * (n - 1))))
    a = 2 / ((n - 1) * n * (n + 1)) * (3 * (n - 1) * x.sum() - 6 * i @ x)
    alpha = 2 / (n * (n + 1)) * ((2 * n - 1) * x.sum() - 3 * i @ x)
    square = (x @ x - x.sum() ** 2 / n - a * ((n - 1) / 2 * x.sum() - i @ x)) / (n - 2)
    t = -a * math.sqrt((n - 1) * n * (n + 1) / (12 * square))
    mean = optimize.brentq(
        lambda m: math.log(m / alpha) - square / 2 * (1 / m**2 - 1 / alpha**2), 1, 1e6
    )
    fit = regress(machine(ages).runs())
    assert laplace([machine(ages)]) == pytest.approx(u)
    assert fit.sloping == pytest.approx((mean, a, np.std(x + i * a, ddof=1)))
    assert fit.steady == pytest.approx((x.mean(), 0, x.std(ddof=1)))
    assert (fit.error**2, fit.t, fit.p) == pytest.approx((square, t, stats.linregress(i, x).pvalue))


def test_equal_times_have_no_slope():
    assert regress([(n, 0.1) for n in range(30)]).difference == 0


def test_the_power_law_is_the_most_likely_with_late_starts():
    machines = [
        machine([520, 700, 810, 880], 300, 900),
        machine([90, 400, 610]),
        machine([], 50, 450),
    ]

    def unlikely(logs):
        shape, scale = np.exp(logs)
        ages = np.array([age for m in machines for age in m.failures])
        expected = sum((m.age / scale) ** shape - (m.start / scale) ** shape for m in machines)
        return expected - np.log(shape / scale * (ages / scale) ** (shape - 1)).sum()

    best = optimize.minimize(unlikely, [0, 6], method="Nelder-Mead", options={"xatol": 1e-8})
    law = power_law(machines)
    assert (law.shape, law.scale) == pytest.approx(np.exp(best.x), rel=1e-5)


def test_mean_failures_count_only_the_machines_then_watched():
    ages, counts = mean_failures([machine([1, 5], end=6), machine([2], end=3)])
    assert (list(ages), list(counts)) == ([1, 2, 5], [0.5, 1, 2])


def test_cost_ranges_agree_with_brute_force():
    random = np.random.default_rng(1)
    for _ in range(40):
        running = Process(1000, random.uniform(0, 300))
        repair = Process(random.uniform(0, 30), -random.uniform(0, 40))
        fixed, daily = random.uniform(0, 50), random.uniform(0, 2)
        found = cycles(running, repair, fixed, daily, most=40)
        for price in 10 ** random.uniform(0, 5, 10):
            bill, length, costs = price, 0, []
            for n in range(40):
                if (run := 1000 - n * running.difference) <= 0:
                    break
                costs.append(bill / (length + run))
                days = repair.first - n * repair.difference
                bill, length = bill + fixed + daily * days, length + run + days
            (span,) = [span for span in found.spans() if span.least <= price < span.most]
            assert span.failure == found.best(price) == np.argmin(costs) + 1


def test_steady_machines_are_seldom_called_worsening():
    random, alarms = np.random.default_rng(2), 0
    for _ in range(600):
        histories = [(np.sort(random.uniform(0, 900, random.poisson(6))), 900) for _ in range(3)]
        group = study.run(pumps(histories, replacement_cost=10, repair_cost=5)).shown
        alarms += group.verdict == study.WORSENING
        assert group.verdict == study.WORSENING or not (group.best or group.cheapest_age())
    assert alarms <= stats.binom.ppf(0.99, 600, 0.025)


def test_the_bus_engines_give_the_papers_answer():
    group = study.run(bus_engines()).shown
    assert group.best == 2
    assert group.run[:2] == pytest.approx(PAPER["6LXCT"][0], rel=0.05)


def test_the_unit_does_not_change_the_answer():
    ages = np.cumsum(np.linspace(400, 60, 14))
    days, hours = (
        study.run(
            pumps(
                [(ages * k, None)] * 2,
                lambda n: 5 + n,
                unit=unit,
                replacement_cost=90,
                repair_day_cost=1,
            )
        ).shown
        for k, unit in ((1, "days"), (24, "hours"))
    )
    assert days.best == hours.best > 1
    assert days.cycles.costs(90) == pytest.approx(24 * hours.cycles.costs(90))


def test_longer_repairs_alone_can_make_replacing_pay():
    ages = 100 * np.arange(1, 11)
    ship = pumps([(ages, 1050)], lambda n: 2 + 2 * n, replacement_cost=60, repair_day_cost=1)
    cost = lambda i: (60 + i * (i - 1)) / (100 * i + i * (i - 1))  # noqa: E731
    assert study.run(ship).shown.best == min(range(1, 100), key=cost)
    assert "each repair takes longer" in said(ship)


def test_runs_that_have_not_ended_keep_the_short_ones_from_deciding():
    histories = [([700, 850, 900], 910)] * 4 + [([], 910)] * 10
    ship = pumps(histories, replacement_cost=10, repair_cost=5)
    group = study.run(ship).shown
    assert group.verdict == study.WORSENING
    assert group.best is None
    law, grid = group.power_law, np.arange(1, 3000)
    cheapest = grid[((10 + 5 * (grid / law.scale) ** law.shape) / grid).argmin()]
    assert group.cheapest_age() == pytest.approx(cheapest, abs=1)
    assert "runs that have not ended" in said(ship)


@pytest.mark.parametrize(
    ("histories", "words"),
    [
        ([([120], None)], "with 1 failure, the record is too short"),
        ([([0], 0)], "too short"),
        ([([], 500)], "too short"),
        ([([970, 980, 990], 1000)], "too short"),
        ([(range(100, 1000, 100), 1000)], "no clear trend"),
        ([(range(10, 100, 10), 1000)], "less often"),
        ([([500] * 6, 500)], "too short or uneven"),
    ],
)
def test_no_replacing_without_a_trend(histories, words):
    ship = pumps(histories, replacement_cost=1, repair_cost=1000)
    assert words in said(ship)
    assert "cheapest" not in said(ship)
    (group,) = report.data(study.run(ship).groups)["groups"]
    assert {each["advice"] for each in group["machines"]} == {"Go on repairing"}


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (Inputs(), "Import a repair history"),
        (Inputs(events=(Event("P", "A", 9), Event("P", "A", 5, "end"))), "out of order"),
        (Inputs(events=(Event("P", "A"),)), "has no age"),
        (Inputs(events=(Event("P", "", 4),)), "names no machine"),
        (Inputs(runs=(Run("P", "A", "2020-05-01", "2020-04-01"),)), "out of order"),
    ],
)
def test_refusals(inputs, words):
    with pytest.raises(Refusal, match=words):
        study.run(with_inputs(Ship(), inputs))


def test_the_logbook_gives_breakdowns_within_its_span():
    rows = [(500, FAILURE), (2000, FAILURE), (2000, FAILURE), (2500, PLANNED), (4000, FAILURE)]
    entries = [Entry("Main", "Bearing", 1, meter, REPLACED, cause) for meter, cause in rows]
    entries.append(entries[-1]._replace(meter=4500, deleted=True))
    ship = small_ship([bearing(repair_cost=1000, repair_hours=2)], delay_cost=100)
    ship = replace(ship, machines=(Machine("Main", 5000, 1000),), entries=tuple(entries))
    group = study.run(ship).shown
    assert group.machines == (RepairHistory("Main", (2000, 4000), (None, None), 1000, 5000),)
    assert group.laplace == 0
    assert group.repair_bill == 1200


def test_one_machine_can_be_picked():
    ship = bus_engines()
    inputs = replace(study.inputs_of(ship, Inputs), machine="No. 2")
    result = study.run(with_inputs(ship, inputs))
    assert (result.shown.failures, result.groups[0].failures) == (3, 21)


def test_yearly_failures_follow_the_power_law():
    ages = 1000 * np.sqrt(np.arange(0.5, 40) / 40)
    shape = 40 / np.log(1000 / ages).sum()
    yearly = study.yearly_failures(pumps([(ages, 1000)]))["Pump"]
    assert yearly(2) == pytest.approx(40 * (2.095**shape - 1.73**shape))
    assert study.yearly_failures(pumps([(range(100, 1000, 100), 1000)])) == {}
    assert study.yearly_failures(Ship()) == {}


def logged(meters, start, now, engines=1):
    ship = small_ship([bearing(per_engine=6, repair_cost=5000)], engines=engines)
    name = ship.engines[0].name
    ship = replace(
        ship,
        machines=tuple(Machine(engine.name, now, start) for engine in ship.engines),
        entries=tuple(Entry(name, "Bearing", 1, float(m), REPLACED, FAILURE) for m in meters),
    )
    return with_inputs(ship, Inputs(kinds=(Kind("Main engines", replacement_cost=400_000),)))


def test_hours_that_were_never_logged_do_not_quietly_make_a_trend():
    steady = range(81_000, 100_000, 2000)
    assert "for Main from 0 h to 81,000 h" in said(logged(steady, 0, 100_000))
    assert "for Main from 99,000 h to 140,000 h" in said(logged(steady, 80_000, 140_000))
    assert "for E2 from 80,000 h to 100,000 h" in said(logged(steady, 80_000, 100_000, 2))
    assert "Nothing is logged" not in said(logged(steady, 80_000, 100_000))


def test_a_record_that_begins_late_in_life_does_not_give_a_new_machines_life():
    meters = np.cumsum([4000 - 190 * n for n in range(20)])
    assert study.run(logged(meters, 0, 44_000)).shown.best
    late = logged(80_000 + meters, 80_000, 124_000)
    assert study.run(late).shown.best is None
    assert "65% of the running lies before the record begins" in said(late)
    assert "cheapest to replace at an age of" in said(late)


def test_a_breakdown_pays_for_every_part_and_waits_once():
    ship = logged([1000], 0, 5000)
    entries = tuple(ship.entries[0]._replace(position=n) for n in (1, 2, 3, 4))
    assert study.run(replace(ship, entries=entries)).shown.repair_bill == 4 * 5000 + 8 * 1900


def test_a_record_that_began_with_stated_hours_is_watched_from_there():
    steady = range(81_000, 100_000, 2000)
    began = replace(logged(steady, 0, 100_000), ages=(Age("Main", "Bearing", 1, 5000, 80_000),))
    assert said(began) == said(logged(steady, 80_000, 100_000))
