"""Seeded odd little ships. Whatever the record, the figures are finite and the chances chances."""

import datetime
import json
import random

import pytest

from core.common.errors import Refusal
from core.layup.plan import make_plan
from core.layup.sensitivity import agreement
from core.lives.assessment import assess_all
from core.lives.estimate import estimate_lives
from core.report.json_data import lives_data
from core.report.layup.summary import cautions
from core.report.lives.makers_case import makers_case
from core.report.lives.report import lives_report
from core.ship import edits
from core.ship.records import ACTIONS, Age, Entry, Life, Machine, Part, Settings, Ship

TODAY = datetime.date(2026, 1, 1)


def odd_ship(seed):
    chance = random.Random(seed)
    pick, now = chance.choice, chance.choice([50, 3000, 20_000, 150_000])
    machines = [
        Machine(
            f"E{n}",
            now,
            pick([0, 0, now // 2, now - 40, now]),
            hours_a_year=pick([None, None, 0, 700]),
        )
        for n in range(pick([1, 2]))
    ]
    parts = [
        Part(
            f"P{n}",
            pick([1, 4]),
            *pick([(None, None), (0.6, 9000), (3.4, 30_000), (9, 2000)]),
            replacement_cost=pick([None, 0, 900, 900]),
            on_failure=pick(["renewed", "repaired"]),
            maker_interval=pick([None, 250, 12_000]),
            life_choice=pick(["blend"] * 4 + ["own", "reference"]),
        )
        for n in range(3)
    ]
    ship = Ship(Settings(seasons_ahead=3), tuple(machines), tuple(parts))
    slots, causes = (
        list(ship.slots()),
        pick([["failure"], ["failure", "planned", "found"], ["found"]]),
    )
    entries = [
        Entry(
            *pick(slots),
            pick([0, now // 2, now, *(chance.randrange(now) for _ in range(6))]),
            pick([ACTIONS[0]] * 4 + [*ACTIONS[1:5]]),
            pick(causes),
            mode=pick(["", "worn out"]),
        )
        for _ in range(pick([0, 1, 3, 12, 60]))
    ]
    ages = [Age(*slot, chance.randrange(now), now) for slot in slots if chance.random() < 0.15]
    table = [
        Life("P0", pick([0, 5, 800, 800, 9000]), pick([True, False]))
        for _ in range(pick([0, 0, 4]))
    ]
    ship = Ship(ship.settings, ship.machines, ship.parts, ages=tuple(ages), lives=tuple(table))
    return edits.add_entries(ship, entries)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(30))
def test_any_record_gives_sane_figures(seed):
    life_models = estimate_lives(odd_ship(seed))
    assessments = assess_all(life_models)
    json.dumps(lives_data(life_models, assessments), allow_nan=False)
    lives_report(life_models, assessments, TODAY)
    for each in assessments.values():
        if each.verdict and each.verdict.now:
            makers_case(each, life_models, TODAY)
    assert all(0 <= chance <= 1 for chance in life_models.chances_of_failing().values())
    try:
        plan = make_plan(life_models)
    except Refusal:
        return
    json.dumps([vars(plan.totals), cautions(plan)], allow_nan=False)
    assert all(0 <= (line.chance_if_kept or 0) <= 1 for line in plan.lines)
    assert (agreement(plan, draws=3) <= 1).all()
