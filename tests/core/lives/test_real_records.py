"""Bad fittings, inspections, unknown ages, bad places and gaps, against known truths."""

import datetime
import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from core import api
from core.layup.plan import make_plan
from core.lives.assessment import assess_all
from core.lives.estimate import estimate_lives
from core.lives.verdict import Finding
from core.load import gather
from core.logbook.answers import remember
from core.report.blocks import Table
from core.report.layup.summary import cautions, summary
from core.report.lives.makers_case import makers_case
from core.report.lives.report import lives_report
from core.report.lives.text import headline
from core.ship.records import Entry, Life, Part
from core.ship.study_inputs import inputs_of
from core.studies.trend.inputs import THOUSANDS, Inputs
from core.survival.unknown_age import UnknownAges, Watched, possible_ages
from tests.benchmarks.closed_loop import advice
from tests.benchmarks.closed_loop.settings import SETTINGS, Setting
from tests.benchmarks.closed_loop.world import World
from tests.support import DATA, real, small_ship

TODAY = datetime.date(2026, 1, 1)


def learnt(seed, **record):
    world = World(Setting("", **record), seed)
    return world, estimate_lives(advice.ship_of(world))


def with_lives(part, *rows):
    lives = tuple(Life(part.name, hours, failed, count) for hours, failed, count in rows)
    life_models = estimate_lives(replace(small_ship([part], [0]), lives=lives))
    return life_models, assess_all(life_models)[part.name]


def test_a_sound_ship_is_seldom_told_of_trouble():
    assert sum(bool(learnt(seed)[1].findings) for seed in range(15)) <= 2


def test_the_rate_of_bad_fittings_is_recovered():
    rates = [learnt(seed, botched=0.05)[1].fitting.fitting.rate for seed in range(6)]
    assert np.mean(rates) == approx(0.05, rel=0.25)


@pytest.mark.parametrize("seed", range(4))
def test_a_bad_cylinder_is_found_with_its_pace(seed):
    world, life_models = learnt(seed, bad_cylinder=3)
    valves = (p for p in world.positions if p.kind.name == "Exhaust valve")
    worst = min(valves, key=lambda p: p.truth.scale)
    (bad,) = life_models.bad_places
    assert (bad.place.machine, bad.place.position) == ("Port", worst.number)
    assert bad.pace == approx(3, rel=0.35)


def test_inspections_catch_old_parts_and_not_new_ones():
    looks = learnt(0, caught=0.8, kept_to_intervals=False)[1].parts["Exhaust valve"].inspections
    assert (looks.caught, looks.caught_new) == (approx(0.8, abs=0.15), 0)


def test_a_defect_list_is_told_from_running_to_failure():
    for seed in range(4):
        assert not learnt(seed, kept_to_intervals=False)[1].coverage.failures_only
    ships = [replace(advice.ship_of(World(SETTINGS[10], seed)), ages=()) for seed in range(6)]
    found = [each for each in map(estimate_lives, ships) if each.coverage.failures_only]
    assert len(found) >= 4
    (question,) = (q for q in found[0].questions if "planned work" in q.message)
    plan = make_plan(found[0])
    assert "save" not in " ".join(summary(plan))
    assert any("defect list" in line for line in cautions(plan))
    answered = estimate_lives(remember(found[0].ship, question.key, "yes"))
    assert not answered.coverage.failures_only and question not in answered.questions


def test_an_unknown_age_is_averaged_over():
    ages, weights = possible_ages(30_000, None)
    hazard = lambda t: (t / 20_000) ** 2  # noqa: E731
    rate = 2 * (ages + 900) / 20_000**2
    expected = np.log(weights @ (rate * np.exp(hazard(ages) - hazard(ages + 4000))))
    unknown = UnknownAges([Watched(30_000, 4000, (900,))], None, renewed=False)
    assert unknown.log_likelihood(np.array([2.0]), np.zeros(1), 20_000) == approx(expected)


def test_no_failures_earn_a_step_and_not_a_leap():
    folder = DATA / "advice" / "no-failures-extrapolated"
    (valve,) = api.lives(folder / "ship.xlsx", folder / "log.csv")["parts"]
    assert (valve["interval"]["verdict"], valve["interval"]["proposed_hours"]) == ("lengthen", 6000)
    assert valve["advice"].startswith(
        "None has worn out. Most should outlast 4,000 h, as far as the record goes. Lengthen"
        " the interval to 6,000 h"
    )


def test_no_age_is_quoted_far_beyond_the_record():
    rows = [(50, True, 3), (900, True, 2), (4000, True, 1), (5000, False, 4000)]
    life_models, each = with_lives(Part("Chip", life_choice="own"), *rows)
    assert each.known.fit.life.quantile(0.5) > 1e8
    assert "Most should outlast 5,000 h" in headline(each, life_models.ship)
    tables = [
        b for b in lives_report(life_models, {"Chip": each}, TODAY).blocks if isinstance(b, Table)
    ]
    cells = [getattr(cell, "text", cell) for table in tables for row in table.rows for cell in row]
    assert "beyond the record" in cells
    assert not [cell for cell in cells if re.search(r"\d,\d{3},\d{3}", cell)]


@pytest.mark.parametrize(
    ("rows", "finding"),
    [
        ([(8000, False, 4)], Finding.TOO_LITTLE),
        # By the success-run rule, 90% sure of 90% takes 22 lives at the full age.
        ([(8000, False, 15)], Finding.KEEP),
        ([(8000, False, 90)], Finding.LENGTHEN),
        (
            [(hours, True, 2) for hours in (3500, 4800, 5500, 6400, 7200)] + [(8000, False, 5)],
            Finding.SHORTEN,
        ),
    ],
)
def test_the_verdict_with_no_price(rows, finding):
    life_models, each = with_lives(Part("Seal", on_failure="renewed", maker_interval=8000), *rows)
    assert each.verdict.finding == finding
    assert "USD" not in str(makers_case(each, life_models, TODAY).blocks)


def test_a_poor_fit_is_said_on_the_list():
    part = Part("Seal", replacement_cost=100)
    clusters = [(hours + 20 * n, True, 1) for hours in (4000, 30_000) for n in range(20)]
    smooth = [(float(hours), True, 1) for hours in 20_000 * np.random.default_rng(0).weibull(2, 40)]
    for rows, is_poor in ((clusters, True), (smooth, False)):
        said = " ".join(cautions(make_plan(with_lives(part, *rows)[0])))
        assert ("do not follow the fitted curve" in said) == is_poor


@pytest.mark.parametrize(
    ("name", "shape", "scale"),
    [("locomotivecontrol", 2.33125, 183.399), ("turbine", 2.17578, 46.7772)],
)
def test_published_tables_in_other_units(name, shape, scale):
    (part,) = api.lives(real(f"smrd/{name}.csv"))["parts"]
    assert (part["shape"], part["scale"]) == approx((shape, scale), rel=1e-5)


def test_a_published_repair_history_in_thousands_of_hours():
    inputs = inputs_of(gather([real("smrd/grampus.csv")]).ship, Inputs)
    assert (len(inputs.events), inputs.kinds[0].unit) == (57, THOUSANDS)


def test_once_inspected_counts_in_thousands_of_hours(tmp_path):
    path = tmp_path / "wheels.csv"
    path.write_text(
        "Age (1000 hours),Status,Count\n1,Left,1\n1,Right,3\n2,Left censored,3\n2,Right,1\n"
    )
    (part,) = api.lives(path)["parts"]
    # Two ages and two parameters: the curve passes through both shares, 1/4 and 3/4.
    assert part["shape"] == approx(np.log2(np.log(0.25) / np.log(0.75)), rel=1e-4)
    assert "thousand hours" in part["advice"]


@pytest.mark.parametrize("life", [(None, None), (3.4, 30_000), (1.4, 60_000)])
@pytest.mark.parametrize("age", [2000, 12_000, 40_000])
def test_each_further_trouble_free_hour_lowers_the_chance(life, age):
    part, chances = Part("Seal", 8, *life, maker_interval=16_000), []
    for watched in (0, 0.01, 0.1, 0.5, 1):
        ship = small_ship([part], [age] * 8)
        machine = replace(ship.machines[0], log_starts_at=100_000 - watched * age)
        look = Entry("Main", "Seal", 1, 100_000, "inspected", id=1)
        life_models = estimate_lives(replace(ship, machines=(machine,), entries=(look,)))
        chances.append(next(iter(life_models.outlooks.values())).chance_of_failing(4000))
    assert (np.diff(chances) <= 1e-3 * chances[0]).all(), chances
