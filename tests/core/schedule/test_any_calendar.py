"""Seeded ships with every sort of calendar: the list comes, prints, and keeps to the due points."""

import random
from dataclasses import replace

import pytest

from core.layup.review import start_review
from core.layup.time_line import spans
from core.report.layup import overview, package_tables, sheets
from core.report.layup.work_data import work_data
from core.ship import edits
from core.ship.records import RENEWED, Age, Job, Machine, Part, Settings, Ship, part_name
from core.ship.tasks import Stop, Task
from tests.core.schedule.test_stops import DAY, TODAY, listed


def any_ship(seed):
    chance = random.Random(seed)

    def maybe(value, otherwise=None):
        return value if chance.random() < 0.5 else otherwise

    machines = [Machine("Main", 40_000, meter_date=maybe(TODAY - 20 * DAY), hours_a_year=6000)]
    machines += [
        Machine(name, 40_000, 0, "Set", "standby", hours_a_year=chance.choice([0, 900, 4000]))
        for name in ("G1", "G2")
    ]
    parts = [
        Part(
            name=part_name(label, sort),
            per_engine=2,
            shape=shape,
            scale=shape and chance.uniform(6000, 40_000),
            replacement_cost=maybe(chance.randrange(100, 3000), 500 if shape else None),
            on_failure=maybe(RENEWED, "repaired"),
            needs=maybe(("Lift",), ()),
            limit_hours=maybe(chance.choice([3000, 9000, 20_000])),
            maker_interval=maybe(8000),
            labour_hours=maybe(5, 0),
            recondition_cost=maybe(200),
            recondition_share=maybe(0.7),
            machine_type=sort,
        )
        for sort in ("", "Set")
        for label, shape in (("Head", maybe(2.5)), ("Valve", maybe(3)))
    ]
    settings = Settings(as_of=TODAY, seasons_ahead=chance.choice([1, 3, 6]), budget=maybe(3000))
    ship = Ship(settings, tuple(machines), tuple(parts), (Job("Lift", 700, 3),))
    ages = tuple(Age(*slot, chance.uniform(0, 12_000), 40_000) for slot in ship.slots())
    tasks = tuple(
        Task(
            id=n,
            machine=age.engine,
            item=ship.label(age.part),
            position=age.position,
            text="Work",
            kind=chance.choice(["renew", "overhaul", "inspect", "survey"]),
            part=age.part,
            interval_hours=chance.choice([None, 2000, 12_000]),
            interval_days=maybe(730.5),
            each_stop=chance.choice(["", "", "", "", "dry dock"]),
            done_date=TODAY - chance.randrange(800) * DAY,
            done_meter=40_000 - age.hours,
            where=chance.choice(["", "", "", "in port", "at a stop", "in dock"]),
        )
        for n, age in enumerate(ages if seed % 3 else (), 1)
        if chance.random() < 0.6
    )
    stops = [
        Stop(
            TODAY + day * DAY,
            chance.choice(["lay-up", "dry dock", "port"]),
            chance.choice([0, 3, 70]),
            maybe(4000),
            maybe(30),
        )
        for day in chance.sample(range(-60, 1200, 20), chance.randrange(5))
    ]
    return edits.set_stops(replace(ship, ages=ages, tasks=tasks), stops)


@pytest.mark.parametrize("seed", range(40))
def test_any_calendar_gives_a_list_within_its_due_points(seed):
    work = listed(any_ship(seed), TODAY + 1500 * DAY)
    assert (
        work_data(work)["work"] and list(package_tables.blocks(work)) and sheets.order(work, TODAY)
    )
    assert start_review(work.plan).spares
    for line in work.lines:
        assert line.date >= TODAY and line.why
        assert not line.is_late or line.due.is_overdue or line.clash
    times = [(line.key, line.date) for line in work.lines]
    assert len(set(times)) == len(times)
    if any(span.over_budget > 0.01 or span.over_labour > 0.01 for span in spans(work)):
        assert any("budget" in said or "labour" in said for said in overview.cautions(work))
