"""Drift, against simulated readings whose truth is known, and lines worked out on paper."""

import datetime
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from core.common.errors import Refusal
from core.layup.plan import make_plan
from core.lives.estimate import estimate_lives
from core.report.blocks import Text
from core.ship.edits import put_machine
from core.ship.records import PLANNED, REPLACED, Entry, Machine, Ship, Slot
from core.ship.study_inputs import with_inputs
from core.studies import renaming
from core.studies.drift import example, report, study
from core.studies.drift.inputs import Inputs, Measurement, Watch
from core.studies.drift.series import panels
from core.studies.drift.statistics import line, reaching, signs
from tests.benchmarks.drift_alarms import STEADY, drifting, readings_ship, steady
from tests.support import bearing, small_ship

LINER = Slot("Main", "Liner", 1)


def worn(points, now=10_000, watch=None, **part):
    ship = small_ship([bearing(name="Liner", per_engine=2, scale=1e6, **part)])
    rows = tuple(Measurement("Main", "Wear", 1, hours, "", value) for hours, value in points)
    watch = watch or Watch("Wear", "mm", 1.0, part="Liner")
    inputs = Inputs(watches=(watch,), measurements=rows)
    return with_inputs(replace(ship, machines=(Machine("Main", now),)), inputs)


def said(ship):
    blocks = report.blocks(study.run(ship), ship, on_paper=True)
    return " ".join(block.text for block in blocks if isinstance(block, Text))


@pytest.mark.parametrize("case", STEADY)
def test_steady_readings_raise_no_more_false_alarms_than_stated(case):
    random = np.random.default_rng(1)
    alarms = sum(bool(drifting(steady(random, **STEADY[case]))) for _ in range(200))
    assert alarms <= stats.binom.ppf(0.95, 200, Inputs().false_alarms)


def test_the_tests_are_the_textbook_ones():
    x, y = np.arange(12.0), np.random.default_rng(2).normal(size=12)
    slope, last, *_ = signs(x, y, 0, swaying=False)
    assert slope.p == pytest.approx(stats.linregress(x, y).pvalue)
    assert last.p == pytest.approx(stats.ttest_ind(y[-1:], y[:-1]).pvalue)


@pytest.mark.parametrize(
    "fault", [np.linspace(0, 25, 24), np.r_[np.zeros(20), 10, 20, 30, 40], np.r_[np.zeros(23), 60]]
)
def test_the_faulty_cylinder_is_found_and_its_neighbours_are_not_blamed(fault):
    random, right = np.random.default_rng(3), 0
    for _ in range(40):
        grid = steady(random, weather=8)
        grid[2] += fault
        right += drifting(grid) == {3}
    assert right >= 36


def test_all_cylinders_rising_together_are_one_finding():
    grid = steady(np.random.default_rng(4)) + np.linspace(0, 40, 24)
    assert "of all cylinders (Main) is drifting" in said(readings_ship(grid))


def test_hours_to_the_limit_count_from_the_engines_hours_now():
    ship = worn([(2000, 0.2), (4000, 0.4), (6000, 0.6)], now=6500)
    result = study.run(ship)
    assert result.findings[0].outlook.left == pytest.approx(3500)
    assert result.proposed == (LINER,)
    assert study.run(worn([(2000, 0.2), (4000, 0.4)], now=5900)).proposed == ()


def test_a_falling_reading_meets_its_lowest_limit():
    ship = worn([(0, 8.0), (10_000, 7.0)], watch=Watch("Wear", lowest=6.8, part="Liner"))
    assert study.run(ship).findings[0].outlook.left == pytest.approx(2000)


def test_wear_that_has_quickened_is_followed_at_its_new_pace():
    points = [(1000 * n, 0.01 * n + 0.1 * max(n - 6, 0)) for n in range(1, 11)]
    assert study.run(worn(points)).findings[0].outlook.left == pytest.approx(0.5 / 0.11 * 1000)


def test_the_earliest_time_is_too_late_one_time_in_ten():
    random, x = np.random.default_rng(5), np.arange(8.0)
    late = sum(reaching(line(x, x + random.normal(0, 0.5, 8)), 12)[1] > 12 for _ in range(2000))
    assert stats.binomtest(late, 2000, 0.1).pvalue > 0.01


def test_readings_of_a_part_since_renewed_are_set_aside():
    points = [(2000, 0.7), (4000, 0.95), (6000, 0.05), (10_000, 0.25)]
    renewal = Entry("Main", "Liner", 1, 5000, REPLACED, PLANNED)
    for ship in (worn(points), replace(worn(points), entries=(renewal,))):
        assert study.run(ship).findings[0].outlook.left == pytest.approx(15_000)
    assert study.run(replace(worn(points[:2]), entries=(renewal,))).proposed == ()
    assert "set aside" in said(replace(worn(points[:2]), entries=(renewal,)))


def test_scatter_near_the_limit_is_not_taken_for_a_renewal():
    assert study.run(worn([(6000, 0.90), (8000, 0.99), (10_000, 0.96)])).proposed == (LINER,)


def test_a_proposed_part_reaches_the_plan():
    ship = worn([(10_000, 1.1)])
    assert not make_plan(estimate_lives(ship)).work
    listed, faults = study.put_on_list(ship, study.run(ship).proposed)
    assert ([each.slot for each in make_plan(estimate_lives(listed)).work], faults) == ([LINER], [])


def test_a_part_with_no_price_is_not_forced_on_the_plan():
    ship = worn([(10_000, 1.1)], replacement_cost=None)
    listed, faults = study.put_on_list(ship, (LINER,))
    assert listed == ship
    assert "Replacement cost is blank" in faults[0]


def test_readings_follow_a_renamed_engine():
    ship = put_machine(worn([(10_000, 1.1)]), None, Machine("Other", 5))
    ship = put_machine(ship, "Main", Machine("Port", 10_000))
    assert study.run(ship).proposed == (LINER._replace(engine="Port"),)


def test_a_single_reading_and_a_missing_limit_are_explained():
    assert "With 1 reading of each at most, it is too early to tell" in said(worn([(9000, 0.5)]))
    assert "No limit is given" in said(
        worn([(1, 0.5), (9000, 0.6)], watch=Watch("Wear", wear=True))
    )


def test_readings_by_date_alone_are_projected_in_days():
    rows = (("2020-01-01", 0.2), ("2020-04-10", 0.4))
    inputs = Inputs(
        watches=(Watch("Gap", "mm", 1, wear=True),),
        measurements=tuple(Measurement("", "Gap", None, None, *row) for row in rows),
    )
    ship = with_inputs(Ship(), inputs)
    assert study.run(ship).findings[0].outlook.left == pytest.approx(300)
    assert "cannot be proposed" in said(ship)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([], "no readings yet"),
        ([(900, "2020-01-01"), (800, "2020-02-01")], "out of order"),
        ([(900, ""), (None, "2020-02-01")], "some only a date"),
        ([(None, "")], "lacks"),
    ],
)
def test_refusals(rows, words):
    inputs = Inputs(measurements=tuple(Measurement("", "Air", None, *row, 2) for row in rows))
    with pytest.raises(Refusal, match=words):
        study.run(with_inputs(Ship(), inputs))


def test_the_example_finds_what_was_put_in_it():
    marked = [f for f in study.run(example.example()).findings if f.stands_out]
    assert [(f.panel.watch.what, f.track.position, f.is_due) for f in marked] == [
        ("Liner wear", 3, True),
        ("Exhaust temperature", 5, False),
    ]


def test_a_thickness_between_two_limits_is_followed_down():
    watch = Watch("Wear", "mm", 8.2, 6.8, part="Liner")
    result = study.run(worn([(0, 8.0), (5000, 7.52), (10_000, 7.04)], watch=watch))
    assert result.findings[0].outlook.left == pytest.approx(0.24 / 0.48 * 5000)
    assert result.proposed == (LINER,)


@pytest.mark.parametrize(("clearance", "is_due"), [(0.19, True), (0.2, False), (0.5, True)])
def test_a_new_part_may_have_the_least_clearance_allowed(clearance, is_due):
    ship = worn([(10_000, clearance)], watch=Watch("Wear", "mm", 0.5, 0.2, part="Liner"))
    assert bool(study.run(ship).proposed) == is_due


def test_a_slip_in_the_hours_does_not_quietly_flatten_the_wear():
    assert "a reading is at 90,000 h" in said(worn([(2000, 0.2), (6000, 0.6), (90_000, 0.9)]))
    assert "a reading is at" not in said(worn([(2000, 0.2), (6000, 0.6), (10_400, 0.9)]))


def test_a_renewal_with_no_date_is_named_beside_readings_by_date():
    days = (("2020-01-01", 0.5), ("2021-01-01", 0.95))
    inputs = Inputs(
        watches=(Watch("Wear", "mm", 1, part="Liner"),),
        measurements=tuple(Measurement("Main", "Wear", 1, None, *row) for row in days),
    )
    ship, renewal = with_inputs(worn([]), inputs), Entry(*LINER, 10_000, REPLACED, PLANNED)
    assert "renews no. 1 with no date" in said(replace(ship, entries=(renewal,)))
    dated = renewal._replace(date=datetime.date(2021, 2, 1))
    assert "with no date" not in said(replace(ship, entries=(dated,)))


def test_wear_that_heads_away_from_its_only_limit_asks_for_the_other():
    thinning = [(2000 * n, 0.9 - 0.1 * n) for n in range(5)]
    assert "Enter its lowest allowed" in said(worn(thinning))
    assert "only limit" not in said(worn([(hours, 1 - value) for hours, value in thinning]))


def test_readings_stay_with_their_engine_when_another_takes_its_name():
    ship = put_machine(worn([(10_000, 0.5)]), None, Machine("Other", 5))
    ship = renaming.put_machine(ship, "Main", Machine("Port", 10_000))
    ship = renaming.put_machine(ship, "Other", Machine("Main", 5))
    assert [panel.engine for panel in panels(ship)] == ["Port"]
    later = with_inputs(ship, Inputs(measurements=(Measurement("Main", "Wear", 1, 5, "", 0.1),)))
    assert [panel.engine for panel in panels(later)] == ["Main"]
