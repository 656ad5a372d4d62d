"""Several types of machine, each with its own hours and its own cost of failing."""

import datetime
import math
from dataclasses import replace

import pytest
from pytest import approx

from core.layup.plan import make_plan
from core.layup.review import review
from core.lives.assessment import assess_all
from core.lives.estimate import estimate_lives
from core.report.json_data import lives_data
from core.report.layup.printed_list import DETAILS
from core.report.layup.summary import cautions
from core.report.lives.report import lives_report
from core.ship.records import Age, Entry, Machine, Part, Settings, Ship, part_name
from core.ship.tasks import Task
from tests.support import bearing

PISTON = part_name("Piston", "Generator")


def engine_room(mains=1, pumps=3, priced=True):
    machines = [Machine(f"Main {n}", 50_000) for n in range(mains)]
    machines += [
        Machine(
            name,
            30_000,
            machine_type="Generator",
            role="standby",
            hours_a_year=hours,
            failure_cost=5000,
        )
        for name, hours in (("G1", 2000), ("G2", 6000), ("G3", 0))
    ]
    machines += [
        Machine(f"Pump {n}", 9000, machine_type=f"P{n}", role="other") for n in range(pumps)
    ]
    parts = [bearing()] if mains and priced else []
    price = 90_000 if priced else None
    parts.append(Part(PISTON, 1, 2, 20_000, price, 1000, machine_type="Generator"))
    parts += [
        Part(part_name(f"Seal {k}", f"P{n}"), 3, maker_interval=8000, machine_type=f"P{n}")
        for n in range(pumps)
        for k in range(10)
    ]
    tasks = [
        Task(
            n,
            f"Pump {p.machine_type[1:]}",
            p.label,
            0,
            "Renew",
            "renew",
            p.name,
            interval_hours=8000,
            done_meter=7000,
        )
        for n, p in enumerate(parts)
        if p.maker_interval
    ]
    ages = [Age(name, PISTON, 1, 10_000, 30_000) for name in ("G1", "G2", "G3")]
    settings = Settings(seasons_ahead=1)
    return Ship(settings, tuple(machines), tuple(parts), ages=tuple(ages), tasks=tuple(tasks))


def test_each_machine_ages_by_its_own_hours_and_only_engines_delay_the_ship():
    plan = make_plan(estimate_lives(engine_room(mains=0)))
    expected = sum(((10_000 + hours) / 20_000) ** 2 - 0.25 for hours in (2000, 6000, 0))
    totals = plan.totals
    assert totals.expected_failures == approx(expected)
    assert totals.failure_cost == approx(expected * (1000 + 5000))
    assert (totals.hours_lost, totals.stopped_at_sea, totals.running_cost) == (0, 0, 0)
    assert totals.trouble_free == approx(math.exp(-expected))


@pytest.mark.parametrize("mains", [0, 1, 2])
def test_the_simulated_season_agrees_with_the_formulas(mains):
    whole = review(make_plan(estimate_lives(engine_room(mains))))
    totals, seasons = whole.plan.totals, whole.seasons
    assert seasons.cost.mean() == approx(totals.failure_cost, rel=0.03)
    assert seasons.hours_lost.mean() == approx(totals.hours_lost, rel=0.1)
    assert seasons.stopped_at_sea == approx(totals.stopped_at_sea, abs=0.003)
    assert all(list(page(whole)) for page in DETAILS.values())


@pytest.mark.parametrize("with_parts", [True, False])
def test_a_schedule_with_no_price_is_planned_without_money(with_parts):
    ship = engine_room(pumps=60, priced=False)
    if not with_parts:
        ship = replace(ship, parts=(), ages=(), tasks=(ship.tasks[0]._replace(part=""),))
    whole = review(make_plan(estimate_lives(ship)))
    assert not whole.plan.work and whole.plan.totals.failure_cost == 0
    assert len(" ".join(cautions(whole.plan))) < 1200


def test_lives_name_their_machines_and_a_schedule_is_no_silent_logbook():
    ship = engine_room()
    looks = (Entry("Main 0", "Bearing", 1, 5000 * n, "inspected", id=n) for n in range(1, 11))
    life_models = estimate_lives(replace(ship, entries=tuple(looks)))
    assessments = assess_all(life_models)
    data = lives_data(life_models, assessments)
    assert (data["parts"][1]["part"], data["parts"][1]["machines"]) == (
        "Piston",
        ["G1", "G2", "G3"],
    )
    assert {
        "engine": "Pump 0",
        "part": "Seal 0",
        "position": 3,
        "hours": 2000,
        "basis": "stated",
    } in data["ages"]
    assert data["warnings"] == []
    assert lives_report(life_models, assessments, datetime.date(2026, 1, 1)).blocks
