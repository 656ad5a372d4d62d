import math
from dataclasses import replace
from functools import cache

import pytest
from pytest import approx

from core.common.errors import Cancelled, Refusal
from core.ship.edits import put_part
from core.ship.records import Job, Source
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.group import exact, report, simulate, study
from core.studies.group.bank import RULES, Bank
from core.studies.group.inputs import Inputs, for_part
from core.studies.group.lives import (
    Fitted,
    Point,
    Straight,
    checked,
    from_table,
    mean_life,
    smoothed,
)
from core.studies.group.rules import compare
from core.studies.group.sheet import read_maker_table
from core.survival.distributions import Weibull
from tests.core.studies.group.oracle import event_loop
from tests.study_papers import floodlights
from tests.support import DATA, bearing, real, small_ship

LAMPS = inputs_of(floodlights(), Inputs)
TABLE = checked(LAMPS.table)
KWH = 49 * 288  # a year, for one lamp on every mast

# Dekker and others, Table 5.2: cost, energy and total for each rule, then the two thresholds.
PRINTED = {
    12: ((80506, 72018, 50067, 55865), (169344,) * 4, (98287, 89799, 67848, 73646), (2.29, 2.34)),
    13: ((53076, 49503, 40928, 43430), (176380, 178010, 177519, 177793),
         (71596, 68194, 59567, 62098), (2.72, 2.66)),
    14: ((44510, 42877, 37971, 40073), (183354, 187153, 185989, 186893),
         (63762, 62528, 57500, 59697), (2.87, 2.65)),
    15: ((40681, 40190, 36848, 38839), (190355, 196574, 194774, 196287),
         (60668, 60830, 57299, 59449), (3.02, 2.64)),
    16: ((38660, 39067, 36534, 38523), (197005, 206152, 203532, 205842),
         (59345, 60173, 57905, 60136), (3.17, 2.64)),
    17: ((37834, 38739, 36643, 38560), (204915, 215876, 212086, 215579),
         (59350, 61406, 58912, 61196), (3.38, 2.79)),
}  # fmt: skip


@cache
def masts(units, cold=False):
    return compare(Bank(units, units - 11, smoothed(TABLE), 363, 131.5, cold))


def costs(found):
    return [49 * rates.upkeep(found.bank) for rates in found.rules.values()]


def lamps(**changes):
    return study.run(with_inputs(floodlights(), replace(LAMPS, **{"sweep": False, **changes})))


def test_the_lamps_life_is_the_papers():
    assert mean_life(TABLE) == approx(3.61, rel=1e-6)
    assert 1 / math.expm1(smoothed(TABLE).bend) == approx(0.046, abs=0.0005)
    assert smoothed(TABLE).share_failed(4) - 0.46 == approx(0.054, abs=0.001)


@pytest.mark.parametrize(
    ("units", "cold", "expected"),
    [
        (15, False, (40496, 39820, 36641, 38563)),
        (12, False, (80061, 70613, 49531, 55394)),
        (13, False, (52805, 48805, 40569, 43030)),
        (17, False, (37644, 38494, 36474, 38286)),
        (15, True, (36005, 36983, 32395)),
    ],
)
def test_costs_computed_apart_from_the_product(units, cold, expected):
    assert costs(masts(units, cold))[: len(expected)] == approx(expected, rel=0.003)


@pytest.mark.parametrize("units", PRINTED)
def test_tables_5_1_and_5_2(units):
    found, (upkeep, energy, total, (own_age, set_age)) = masts(units), PRINTED[units]
    used = [KWH * rates.running for rates in found.rules.values()]
    assert costs(found) == approx(upkeep, rel=0.02)
    assert used == approx(energy, rel=0.005)
    assert [c + 0.105 * e for c, e in zip(costs(found), used, strict=True)] == approx(
        total, rel=0.02
    )
    assert found.rules["modified"].threshold == approx(own_age, abs=0.1)
    # The renewing rule is so flat that the printed threshold is judged by what it costs.
    printed = min(found.curves["renewing"], key=lambda rates: abs((rates.threshold or 0) - set_age))
    assert 49 * printed.upkeep(found.bank) == approx(costs(found)[3], rel=0.002)
    assert max(rates.error for rates in found.rules.values()) <= 0.001


def test_table_5_3():
    found = lamps(standby="cold").given
    assert costs(found)[:3] == approx([36166, 37348, 32596], rel=0.02)
    totals = [49 * rates.total(found.bank) for rates in found.rules.values()]
    assert totals[:3] == approx([53947, 55129, 50377], rel=0.02)
    assert found.rules["modified"].threshold == approx(3.0, abs=0.1)


@pytest.mark.parametrize(
    ("cold", "rule", "threshold", "a_visit", "visits", "yearly"),
    [
        (False, "standard", None, 4.0, 0.91, 830),
        (False, "complete", None, 15.0, 0.35, 820),  # printed as 0.36, but 820 / 2,335.5 is 0.351
        (False, "modified", 3.02, 7.9, 0.53, 752),
        (False, "renewing", None, 12.0, 0.40, 793),
        (True, "standard", None, 4.0, 0.83, 738),
        (True, "complete", None, 15.0, 0.33, 762),
        (True, "modified", 3.0, 7.0, 0.52, 665),  # printed as 0.53, but 665 / 1,283.5 is 0.518
    ],
)
def test_table_5_4(cold, rule, threshold, a_visit, visits, yearly):
    """Within 2%, beyond the rounding of the printed figure."""
    found = masts(15, cold)
    rates = simulate.modified(found.bank, [threshold], 0.001)[0] if threshold else found.rules[rule]
    assert rates.upkeep(found.bank) == approx(yearly, rel=0.02)
    assert rates.renewed / rates.visits == approx(a_visit, abs=0.02 * a_visit + 0.05)
    assert rates.visits == approx(visits, abs=0.02 * visits + 0.005)


def test_the_papers_case_finds_fifteen_lamps_best_and_shows_its_way_there():
    partials = []
    result = study.run(floodlights(), lambda done, partial: partials.append(partial))
    found = report.data(result)
    assert [found["rules"][rule]["energy"] for rule in ("standard", "modified")] == approx(
        [190_458, 194_947], rel=0.003
    )
    totals = {size["units"]: size["rules"]["modified"]["total_cost"] for size in found["sweep"]}
    assert (list(totals), min(totals, key=totals.get)) == (list(PRINTED), 15)
    assert all(list(report.blocks(each, floodlights())) for each in partials if each)
    assert any(each and len(each.given.rules) < 4 for each in partials)


@pytest.mark.parametrize(
    ("units", "failed", "cold"), [(5, 2, False), (5, 4, False), (6, 3, True), (30, 12, False)]
)
def test_every_rule_agrees_with_a_plain_event_loop(units, failed, cold):
    found = compare(Bank(units, failed, Fitted(Weibull(3, 1000)), 900, 100, cold), error=0.001)
    for rule, rates in found.rules.items():
        age = 0 if rule == "complete" else math.inf if rates.threshold is None else rates.threshold
        plain = event_loop(
            units,
            failed,
            lambda u: 1000 * (-math.log(1 - u)) ** (1 / 3),
            60_000 // units + 6000,
            age,
            cold,
            rule == "renewing",
        )
        assert rates[:3] == approx(plain, rel=0.012), rule


@pytest.mark.parametrize("cold", [False, True])
def test_units_that_fail_at_random_are_never_renewed_early(cold):
    found = compare(Bank(5, 3, Fitted(Weibull(1, 100)), 50, 10, cold), error=0.001)
    wait = 100 * (1 if cold else 1 / 5 + 1 / 4 + 1 / 3)
    assert (found.best, found.rules["modified"].threshold) == ("standard", None)
    assert found.rules["standard"].upkeep(found.bank) == approx(80 / wait, rel=0.004)
    assert found.rules["complete"].upkeep(found.bank) == approx(100 / wait, rel=1e-4)
    assert found.rules["complete"].error == 0


def test_a_uniform_life_by_hand():
    life = Straight((0, 1), (0, 1))
    # The k-th of n uniform lives ends at k / (n + 1) on average.
    assert exact.complete_hot(Bank(4, 2, life, 1, 1))[:3] == approx((2.5, 10, 3.5), rel=1e-6)
    # Two new: the first fails at x, with density 2(1 - x); the next wait is r/2 - r²/6, r = 1 - x.
    twice = exact.renewing_hot(Bank(2, 1, life, 1, 1))[-1]
    assert twice.visits == approx(2 / (1 / 3 + 1 / 3 - 1 / 12), rel=1e-4)


def test_the_error_bars_are_true():
    bank = Bank(12, 1, smoothed(TABLE), 363, 131.5)
    truth = (363 + 131.5) * 12 / mean_life(bank.life)
    runs = [simulate.modified(bank, [math.inf], 0.003, seed)[0] for seed in range(30)]
    scores = [(rates.upkeep(bank) / truth - 1) / rates.error for rates in runs]
    assert abs(sum(scores)) / math.sqrt(30) < 3
    assert 0.65 < math.sqrt(sum(score**2 for score in scores) / 30) < 1.35


def test_hours_and_years_give_one_answer():
    in_hours = tuple(Point(3600 * age, share) for age, share in LAMPS.table)
    one, other = report.data(lamps()), report.data(lamps(table=in_hours, age_unit="h"))
    for rule in RULES:
        for key in ("cost", "total_cost", "energy"):
            assert 3600 * other["rules"][rule][key] == approx(one["rules"][rule][key], rel=0.002)


def test_a_table_that_stops_early_is_carried_on_and_says_so():
    rows = [Point(age, 1 - math.exp(-((age / 10) ** 2))) for age in (2, 4, 6, 8)]
    assert from_table(checked(rows), False).share_failed(20) == approx(1 - math.exp(-4))
    assert "stops at 47% failed" in lamps(table=tuple(rows), smooth=False).basis.warnings[0]


def test_a_part_of_the_ship_fills_the_inputs():
    part = bearing(per_engine=6, needs=("Open",), limit_hours=30_000)
    ship = small_ship([part], engines=2, jobs=[Job("Open", 100)])
    inputs = replace(for_part(ship, "Bearing"), setup_cost=2000)
    result = study.run(with_inputs(ship, inputs))
    expected = 2 * 6 * (2000 + 500) / (20_000 * math.gamma(4 / 3))
    assert report.data(result)["rules"]["standard"]["cost"] == approx(expected, rel=1e-5)
    assert "must never pass 30,000 h" in result.basis.warnings[0]


@pytest.mark.parametrize("standby", ["hot", "cold"])
def test_with_nothing_left_running_the_rules_are_one(standby):
    result = lamps(
        units=3, failed=3, standby=standby, table=(Point(0, 0), Point(4, 1)), smooth=False
    )
    wait = 3 if standby == "hot" else 6
    assert costs(result.given) == approx([49 * (363 + 3 * 131.5) / wait] * 4, rel=1e-5)
    assert "every rule renews the whole set" in next(report.blocks(result, floodlights())).text


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"failed": 16}, "wait for 16 failed units, but a set has only 15"),
        ({"failed": 0}, "from 1 to 200"),
        ({"setup_cost": -1}, "cannot be negative"),
        ({"setup_cost": 0, "unit_cost": 0}, "both cost nothing"),
        ({"unit_cost": None}, "Enter “Cost of a unit”"),
        ({"power": None}, "a unit has no power"),
        ({"part": "Gone"}, "no part “Gone”"),
        ({"table": ()}, "No life is given yet"),
        ({"table": (Point(5, 1),)}, "single point"),
        ({"table": (Point(0, 0), Point(5, 0.5))}, "single point"),
        ({"table": (Point(1, 0.3), Point(2, 0.2))}, "falls: 30% have failed by the age 1"),
        ({"table": (Point(1, 0.3), Point(1, 0.4))}, "age 1 twice"),
        ({"table": (Point(1, 0.3), Point(2, None))}, "lacks its age or its share"),
        ({"table": (Point(1, 0.01), Point(2, 0.02))}, "stops at 2%"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(Refusal, match=message):
        lamps(**changes)


def test_it_can_be_cancelled():
    def stop(done, partial):
        if done > 0.05:
            raise Cancelled

    with pytest.raises(Cancelled):
        study.run(floodlights(), stop)


def read(text):
    return read_maker_table(Source("t.csv", text.encode()))


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Age,Share failed\n2000,0.125\n4000,1", ""),
        ("Lamp life table\n\nBurning hours;Failed, %\n2.000;12,5\n4.000;100\nSource: maker", "h"),
        ("Survival (%),Age (1000 h)\n87.5,2\n0,4", "h"),
        ("Days\tFailed\tSurviving\n2000\t12.5%\t87.5%\n4000\t100%\t0%", "days"),
        ("Age,Share failed\nh,%\n2000,12.5\n4000,100", "h"),
        ("Age (1000 h),Share failed\n2.000,0.125\n4.000,1.000", "h"),
        ("age_years,fraction_failed\n2000,0.125\n4000,1", "years"),
    ],
)
def test_a_makers_table_however_it_is_written(text, unit):
    assert read(text) == (((2000, 0.125), (4000, 1)), unit)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Age,Share failed\n1,0.1\n2,lots", "row 3: Share failed is “lots”"),
        ("Age,Share failed\n1,0.1\n,0.5", "row 3: Age is blank"),
        ("Age,Share failed\n1,0.1\n2,0.5\n3,12", "1,200% failed at the age 3"),
        ("Age,Share failed A,Share failed B\n1,0.1,0.2\n2,1,1", "Keep only one"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(text, message):
    with pytest.raises(Refusal, match=message):
        read(text)


def test_single_lives_are_not_taken_for_a_makers_table():
    assert read((DATA / "lamp-life.csv").read_text()).points == LAMPS.table
    assert read("Hours,Failed\n100,0\n200,1\n300,1") is None
    assert read(real("cracks/cracks.csv").read_text()) is None


def test_the_life_follows_a_renamed_part():
    inputs = Inputs(part="Bearing", units=1, setup_cost=1, unit_cost=1)
    ship = with_inputs(small_ship([bearing(shape=1)], [100]), inputs)
    ship = put_part(ship, "Bearing", bearing(name="Big end", shape=1))
    assert study.run(ship).mean_life == approx(20_000, rel=1e-3)
    with pytest.raises(Refusal, match="no part"):
        study.run(put_part(ship, "Big end", None))
