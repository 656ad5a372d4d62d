import math
import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from core.common.errors import Cancelled, Refusal
from core.ship.records import RENEWED, Choice, Part, Settings, Ship
from core.studies.plant import fault_tree
from core.studies.plant.inputs import NO_REPAIR, SEASON, VOYAGE, Row
from tests.core.studies.plant.support import (
    ARALIA,
    all_states,
    aralia_rows,
    plant_with,
    random_rows,
    ship_with,
    works,
)
from tests.support import bearing, real, small_ship


def names(result, combination):
    return frozenset(result.plant.items[n].name for n in combination.items)


@pytest.mark.parametrize("seed", range(60))
def test_random_plants_agree_with_a_count_of_all_states(seed):
    rows = random_rows(random.Random(seed))
    top, states = rows[0].name, dict(all_states(rows))
    stopping = {failed for failed in states if not works(rows, top, failed)}
    lost = sum(states[failed] for failed in stopping)
    cuts = {cut for cut in stopping if not any(cut - {name} in stopping for name in cut)}
    result = fault_tree.run(ship_with(rows))
    view = result.views[0]
    assert result.failure_chance == approx(lost, rel=1e-10)
    short = sum(p for failed, p in states.items() if not works(rows, top, failed, full=True))
    assert view.short_of_power[VOYAGE] == approx(short, rel=1e-10)
    assert view.lost[SEASON] == approx(1 - (1 - lost) ** 80, rel=1e-6)
    assert result.minimal_cut_sets == len(cuts)
    assert {names(result, each) for each in result.likeliest} == cuts
    assert [len(each.items) for each in result.smallest] == sorted(map(len, cuts))
    for each in result.likeliest:
        cut = names(result, each)
        assert each.chances[0] == approx(sum(p for failed, p in states.items() if cut <= failed))
    for n, item in enumerate(result.plant.items):
        chance = sum(p for failed, p in states.items() if not works(rows, item.name, failed))
        assert view.chances[n] == approx(chance)
    for n, share in view.fussell_vesely.items():
        name = result.plant.items[n].name
        left = sum(p for failed, p in states.items() if failed - {name} in stopping)
        assert share == approx(1 - left / lost, abs=1e-9)


@pytest.mark.parametrize("name", ARALIA)
def test_aralia_trees(name):
    result = fault_tree.run(ship_with(aralia_rows(real(f"aralia/{name}.xml"))))
    assert result.failure_chance == approx(ARALIA[name][0], rel=5e-6)
    assert result.minimal_cut_sets == ARALIA[name][1]


def pair(first, second):
    return [
        Row("Pumps", needed=1),
        Row("A", "Pumps", **first),
        Row("B", "Pumps", standby=True, **second),
    ]


@pytest.mark.parametrize(("start", "waiting"), [(0, 0), (0.05, 0), (0.05, 0.4), (1, 0)])
def test_a_standby_pair_has_its_closed_form(start, waiting):
    rows = pair({"rate": 0.9}, {"rate": 0.6, "start_chance": start, "waiting_rate": waiting})
    result = fault_tree.run(ship_with(rows))
    a, b, w = 0.9e-3, 0.6e-3, waiting / 1000
    for period, t in ((VOYAGE, 50), (NO_REPAIR, 4000)):
        taken_over = a / (a + w - b) * (math.exp(-b * t) - math.exp(-(a + w) * t))
        lost = 1 - math.exp(-a * t) - (1 - start) * taken_over
        assert result.views[0].lost[period] == approx(lost, rel=1e-9)
    assert result.likeliest[0].chances[0] == approx(result.failure_chance)
    assert list(result.views[0].fussell_vesely.values()) == approx([1, 1])


def test_two_running_with_two_cold_spares_fail_at_the_third_failure():
    rows = [Row("G", needed=2), *(Row(f"U{n}", "G", rate=4, standby=n > 1) for n in range(4))]
    mean = 2 * 4e-3 * 50
    poisson = 1 - math.exp(-mean) * (1 + mean + mean**2 / 2)
    assert fault_tree.failure_chance(plant_with(rows)) == approx(poisson, rel=1e-9)


def test_a_shared_standby_is_counted_as_running_and_says_so():
    spare = {"chance": 0.1, "standby": True, "start_chance": 0.5}
    rows = [Row("Top"), Row("L", "Top", 1), Row("R", "Top", 1), Row("a", "L", chance=0.2)]
    rows += [Row("b", "R", chance=0.2), Row("S", "L", **spare), Row("S", "R")]
    result = fault_tree.run(ship_with(rows))
    assert result.failure_chance == approx(0.55 * (1 - 0.8**2))
    assert "“S”" in result.warnings[0]


def test_a_twin_starts_from_its_engines_before_and_after_the_list():
    ship = small_ship([bearing(per_engine=2)], (30_000, 100, 28_000, 200), engines=2)
    ship = replace(ship, choices=tuple(Choice(e, "Bearing", 1, "renew") for e in ("E1", "E2")))

    def fails(ages, start, end):
        return -math.expm1(-sum(((a + end) / 2e4) ** 3 - ((a + start) / 2e4) ** 3 for a in ages))

    result = fault_tree.run(ship)
    assert result.listed_parts == 2
    ages = (((30_000, 100), (28_000, 200)), ((0, 100), (0, 200)))
    for view, (one, two) in zip(result.views, ages, strict=True):
        assert view.lost[VOYAGE] == approx(fails(one, 0, 50) * fails(two, 0, 50))
        assert view.lost[NO_REPAIR] == approx(fails(one, 0, 4000) * fails(two, 0, 4000))
        each = [fails(one, t, t + 50) * fails(two, t, t + 50) for t in range(0, 4000, 50)]
        assert view.lost[SEASON] == approx(1 - math.prod(1 - p for p in each), rel=1e-6)


def test_a_season_with_renewals_in_port_agrees_with_a_simulation():
    part = bearing(scale=2500, on_failure=RENEWED)
    result = fault_tree.run(small_ship([part], (3000, 1000), engines=2))
    luck, ages = np.random.default_rng(1), np.tile([3000.0, 1000.0], (200_000, 1))
    stopped = np.zeros(len(ages), dtype=bool)
    for _ in range(80):
        failed = luck.exponential(size=ages.shape) < ((ages + 50) ** 3 - ages**3) / 2500**3
        stopped |= failed.all(axis=1)
        ages = np.where(failed, 0, ages + 50)
    assert result.views[0].lost[SEASON] == approx(stopped.mean(), rel=0.03)


@pytest.mark.parametrize("voyage", [0.5, 33, 4000, 9000])
def test_the_season_of_a_single_item_does_not_depend_on_the_voyage(voyage):
    ship = Ship(Settings(voyage_hours=voyage))
    for data in ({"rate": 0.1}, {"shape": 1, "scale": 10_000, "hours": 77}):
        result = fault_tree.run(ship_with([Row("Top"), Row("A", "Top", **data)], ship))
        assert result.views[0].lost[SEASON] == approx(1 - math.exp(-0.4))


def test_certain_and_impossible_failures():
    rows = [Row("Top", needed=1), Row("A", "Top", chance=1), Row("B", "Top", chance=0)]
    assert fault_tree.run(ship_with(rows)).failure_chance == 0
    assert fault_tree.run(ship_with([Row("Top"), *rows[1:]])).views[0].lost[SEASON] == 1


def test_fifty_levels_of_shared_groups_and_thousands_of_items():
    rows = [Row("L0", needed=1)]
    for n in range(1, 50):
        above = [f"L{n - 1}", *[f"R{n - 1}"] * (n > 1)]
        rows += [Row(f"{side}{n}", group, 1) for side in "LR" for group in above]
    rows += [Row("x", "L49", chance=0.25), Row("x", "R49")]
    assert fault_tree.run(ship_with(rows)).failure_chance == approx(0.25)
    rows = [Row("Top", needed=1), Row("L", "Top"), Row("R", "Top")]
    rows += [Row(f"{side}{n}", side, chance=1e-4) for side in "LR" for n in range(1500)]
    result = fault_tree.run(ship_with(rows))
    assert result.failure_chance == approx((1 - 0.9999**1500) ** 2)
    assert result.minimal_cut_sets == 1500**2


def test_combinations_are_counted_without_being_listed():
    rows = [Row("Top", needed=31), *(Row(f"U{n}", "Top", chance=0.5) for n in range(60))]
    result = fault_tree.run(ship_with(rows))
    assert result.minimal_cut_sets == math.comb(60, 30)
    assert result.failure_chance == approx(sum(math.comb(60, k) for k in range(30, 61)) / 2**60)


def test_what_has_no_data_is_named():
    with pytest.raises(Refusal, match="“Cooler” has no data"):
        fault_tree.run(ship_with([Row("Top"), Row("Cooler", "Top")]))
    with pytest.raises(Refusal, match="“Main” has no data"):
        fault_tree.run(small_ship([Part("Gasket")]))
    assert "“Gasket”" in fault_tree.run(small_ship([bearing(), Part("Gasket")])).warnings[0]


def test_an_engine_left_out_of_the_plant_is_named():
    ship = ship_with([Row("Top"), Row("E1", "Top")], small_ship([bearing()], engines=2))
    assert "E2" in fault_tree.run(ship).warnings[0]


def test_cancel():
    def stop(done, partial):
        raise Cancelled

    with pytest.raises(Cancelled):
        fault_tree.run(ship_with(random_rows(random.Random(1))), stop)
