from dataclasses import replace

import pytest
from pytest import approx

from core.common.errors import Refusal
from core.lives.estimate import estimate_lives
from core.ship.study_inputs import with_inputs
from core.studies.method1991 import study
from core.studies.method1991.study import Inputs
from tests.support import bearing, case, small_ship

# Table 5 of the paper: running cost, delay cost, fixed repair costs?, ship, cost, parts renewed.
TABLE_5 = [
    (375, 950, True, "b", 1_495_936, []),
    (750, 1900, True, "b", 2_990_259, []),
    (1500, 3800, True, "b", 5_974_659, [6, 8, 13]),
    (375, 3800, True, "b", 1_503_586, []),
    (375, 950, False, "a", 1_490_889, []),
    (750, 1900, False, "a", 2_980_957, [6]),
    (1500, 3800, False, "a", 5_958_181, [6, 13]),
    (750, 1900, False, "b", 2_988_737, []),
    (375, 950, False, "b", 1_494_414, []),
    (375, 3800, False, "b", 1_502_065, []),
    (750, 1900, True, "a", 2_982_735, [6]),
    (1500, 3800, True, "a", 5_960_002, [6, 13]),
    (1500, 3800, False, "b", 5_972_772, [6, 8, 13]),
]


@pytest.mark.parametrize(("running", "delay", "fixed", "letter", "cost", "renewed"), TABLE_5)
def test_table_5(running, delay, fixed, letter, cost, renewed):
    ship = case(f"ship-{letter}")
    parts = ship.parts if fixed else tuple(replace(part, repair_cost=0) for part in ship.parts)
    result = study.run(
        replace(
            ship,
            settings=replace(ship.settings, running_cost=running, delay_cost=delay),
            parts=parts,
        )
    )
    assert [result.taken.index(slot) + 1 for slot in result.best[0].renewed] == renewed
    assert result.best[0].total_cost == approx(cost, rel=0.0005)


def test_the_worst_list_of_table_7_and_the_understated_risk():
    result = study.run(case("ship-b"))
    assert result.worst.total_cost == approx(3_148_700, rel=0.0005)
    assert (1 - result.claimed_trouble_free, 1 - result.honest.trouble_free) == approx(
        (0.13, 0.52), abs=0.005
    )


def test_one_engine_has_its_closed_form_for_failures_at_random():
    # Up for 1/rate, down for the repair: the cost of that cycle, over its length.
    ship = small_ship([bearing(shape=1.0, scale=2000, repair_cost=5000, repair_hours=10)], [0])
    expected = 4000 * (750 * 2000 + 5000 + 1900 * 10) / 2010
    assert study.run(ship).best[0].total_cost == approx(expected, rel=1e-4)


def test_with_all_five_regions_nothing_of_the_season_is_dropped():
    # Failures that cost nothing and delay nobody leave only the running cost.
    part = bearing(shape=1.5, scale=6000, repair_cost=0, repair_hours=0, replacement_cost=1e6)
    ship = small_ship([part], [3000, 9000], engines=2, speed_one_out=13.6, running_share=1)
    assert study.run(with_inputs(ship, Inputs(True))).best[0].total_cost == approx(
        750 * 4000, rel=1e-3
    )
    assert study.run(ship).best[0].total_cost < 0.9 * 750 * 4000


def test_the_cut_loses_neither_the_top_ten_nor_the_worst(monkeypatch):
    ship = small_ship(
        [bearing(per_engine=9, scale=90_000, replacement_cost=60_000)], range(2000, 20_000, 2000)
    )
    whole = study.run(ship)
    monkeypatch.setattr(study, "_AT_ONCE", 16)
    cut = study.run(ship)
    assert cut.worked_out < whole.worked_out == 512
    assert [p.renewed for p in (*cut.best, cut.worst)] == [
        p.renewed for p in (*whole.best, whole.worst)
    ]


def test_above_sixteen_parts_it_asks_which_to_take():
    ship = case("whole-twin")
    with pytest.raises(study.TooManyParts, match="Which should it take"):
        study.run(ship)
    oldest = study.oldest_of_each(estimate_lives(ship))
    assert len(study.run(with_inputs(ship, Inputs(parts=oldest))).taken) == 14


def test_three_engines_are_refused():
    with pytest.raises(Refusal, match="one or two engines"):
        study.run(small_ship([bearing()], engines=3))
