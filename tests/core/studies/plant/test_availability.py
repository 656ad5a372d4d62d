import math
import random

import pytest
from pytest import approx

from core.ship.records import RENEWED
from core.studies.plant import availability, markov, simulation
from core.studies.plant.inputs import Row
from core.studies.plant.report.availability import blocks
from core.studies.plant.states import FULL, REDUCED, STOPPED, Rules
from tests.core.studies.plant.support import plant_with, random_rows, ship_with
from tests.support import bearing, small_ship

UNIT = {"rate": 5, "repair_hours": 20}
R = 0.1  # failure rate over repair rate


def solved(rows, crews=1):
    plant = plant_with(rows)
    return markov.solve(Rules(plant, crews), [item.rate for item in plant.items])


def shares(*weights):
    return approx([weight / sum(weights) for weight in weights], rel=1e-9, abs=1e-15)


def test_items_in_series_stop_one_another():
    rows = [Row("Top"), Row("A", "Top", **UNIT), Row("B", "Top", rate=1, repair_hours=50)]
    result = solved(rows)
    assert result.by_power == shares(1, 0, R + 0.05)
    assert result.stops == approx(0.006 / (1 + R + 0.05))


@pytest.mark.parametrize(("crews", "both"), [(1, 2 * R * R), (2, R * R)])
def test_a_twin_with_one_crew_or_two(crews, both):
    rows = [Row("Top", "", 1, None, 2), Row("A", "Top", **UNIT), Row("B", "Top", **UNIT)]
    assert solved(rows, crews).by_power == shares(1, 2 * R, both)


@pytest.mark.parametrize("waiting", [0, 2])
def test_a_cold_or_warm_standby(waiting):
    spare = Row("B", "Top", standby=True, waiting_rate=waiting, **UNIT)
    one_out = R + waiting * 0.02
    rows = [Row("Top", needed=1), Row("A", "Top", **UNIT), spare]
    assert solved(rows).by_power == shares(1 + one_out, 0, one_out * R)


def test_a_standby_that_may_not_start():
    # By cuts between 0, 1 and 2 units out: p1 = R p0 and p2 = R p1 + s R p0.
    rows = [Row("Top", needed=1), Row("A", "Top", **UNIT)]
    rows += [Row("B", "Top", standby=True, start_chance=0.3, **UNIT)]
    assert solved(rows).by_power == shares(1 + R, 0, R * R + 0.3 * R)


def test_six_units_and_two_crews_are_a_birth_and_death_chain():
    rows = [Row("Top", "", 3, None, 5), *(Row(f"U{n}", "Top", **UNIT) for n in range(6))]
    p = [math.prod((6 - j) * R / min(j + 1, 2) for j in range(k)) for k in range(5)]
    assert solved(rows, 2).by_power == shares(p[0] + p[1], p[2] + p[3], p[4])


def test_a_plant_with_too_many_states_says_what_it_left_out():
    unit = {"rate": 0.2, "repair_hours": 10}
    rows = [Row("Top", "", 1, None, 30), *(Row(f"U{n}", "Top", **unit) for n in range(30))]
    result = solved(rows, 20)
    assert 0 < result.left_out < 1e-4
    assert result.by_power[FULL] == approx(1.002**-30, abs=2 * result.left_out)


def test_a_rough_calculation_gives_way_to_the_simulation():
    unit = {"rate": 2, "repair_hours": 20}
    rows = [Row("Top", "", 1, None, 30), *(Row(f"U{n}", "Top", **unit) for n in range(30))]
    ship = ship_with(rows, crews=20, seasons=100)
    result = availability.run(ship)
    assert result.options is None
    assert result.simulated[-1].by_power[FULL] == approx(1.04**-30, rel=0.05)
    assert next(blocks(result, ship)).text.startswith("By the simulation")


def test_one_more_standby():
    result = availability.run(
        ship_with([Row("Top"), Row("A", "Top", **UNIT)], seasons=100, new_start_chance=0)
    )
    (option,) = result.options
    assert option.stopped_hours == approx(4000 * (R / (1 + R) - R * R / (1 + R + R * R)))
    assert option.money == approx(1900 * option.stopped_hours)
    rows = [Row("Top", needed=1), Row("A", "Top", **UNIT), Row("B", "Top", standby=True, **UNIT)]
    (option,) = availability.run(ship_with(rows, seasons=100)).options
    two, three = (R**n / sum(R**k for k in range(n + 1)) for n in (2, 3))
    assert option.stopped_hours == approx(4000 * (two - three))


def test_the_simulation_of_a_cold_standby_with_fixed_repairs():
    # A cycle is one repair: the ship stops for E max(20 - life, 0) of E max(life, 20).
    rows = [Row("Top", needed=1), Row("A", "Top", **UNIT), Row("B", "Top", standby=True, **UNIT)]
    played = simulation.summary(list(simulation.seasons(Rules(plant_with(rows)), 1500, True)))
    stopped = 20 - 200 * (1 - math.exp(-R))
    assert played.by_power[STOPPED] == approx(stopped / (200 + stopped), rel=0.06)


@pytest.mark.parametrize("seed", range(6))
def test_with_one_crew_the_simulation_agrees_on_random_plants(seed):
    luck = random.Random(seed)
    data = {f"item {n}": {"rate": luck.uniform(1, 3), "repair_hours": 15} for n in range(5)}
    rows = [row._replace(chance=None, **data.get(row.name, {})) for row in random_rows(luck, 5, 3)]
    played = simulation.summary(list(simulation.seasons(Rules(plant_with(rows)), 400)))
    for level, share in enumerate(solved(rows).by_power):
        assert played.by_power[level] == approx(share, abs=2.5 * played.margins[level] + 4e-4)


@pytest.mark.parametrize("on_failure", [RENEWED, "repaired"])
def test_real_lives_and_ages_reach_both_models(on_failure):
    part = bearing(per_engine=3, scale=6000, repair_hours=2, on_failure=on_failure)
    result = availability.run(
        ship_with((), small_ship([part], [5000] * 6, engines=2), seasons=1500)
    )
    if on_failure != RENEWED:
        failures = 6 * (9**3 - 5**3) / 6**3
        assert result.shares.by_power[REDUCED] == approx(2 * failures / 4000, rel=0.01)
    assert result.simulated[-1].by_power[REDUCED] == approx(
        result.shares.by_power[REDUCED], rel=0.04
    )
