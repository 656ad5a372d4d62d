"""The studies on a ship with other machines than her main engine."""

from dataclasses import replace

import pytest

from core.common.errors import Refusal
from core.export import write_setup
from core.history.derive import derive
from core.load import gather
from core.ship import fields
from core.ship.records import (
    FAILURE,
    REPLACED,
    Age,
    Entry,
    Machine,
    Part,
    Role,
    Settings,
    Ship,
    Slot,
    part_name,
)
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.drift import study as drift
from core.studies.drift.inputs import Inputs as Readings
from core.studies.drift.sheet import LENIENT_READER
from core.studies.group import inputs as group_inputs
from core.studies.group import study as group
from core.studies.machine_renewal import study as machine_renewal
from core.studies.method1991 import study as method1991
from core.studies.plant import availability, event_tree, fault_tree, fmea
from core.studies.plant.model import chosen_plant
from core.studies.trend import study as trend
from core.studies.trend.histories import fleets
from tests import engine_room as engine_room_files
from tests.support import DATA, read_with

LIFE = {"shape": 3.0, "scale": 30_000, "replacement_cost": 400}
MAIN = Machine("Main engine", 50_000, hours_a_year=6000)
LINER = Part("Cylinder liner", 2, **LIFE)
ALONE = Ship(
    Settings(seasons_ahead=1, season_hours=6000), (Machine("Main engine", 50_000),), (LINER,)
)


def typed(label, machine_type, **values):
    return Part(part_name(label, machine_type), 2, machine_type=machine_type, **values)


def engine_room(**life):
    """A main engine, three generators and 56 pumps, of which half have no meter."""
    other = {"role": Role.STANDBY, "hours_a_year": 2000}
    generators = [
        Machine(f"Generator {n}", 20_000, machine_type="Generator", **other) for n in "123"
    ]
    types = [f"{a}{b} pump" for a in "ABCD" for b in "KLMNOPQ"]
    pumps = [
        Machine(f"{name} {n}", 9000 * (k % 2), machine_type=name, has_meter=bool(k % 2), **other)
        for k, name in enumerate(types)
        for n in "12"
    ]
    parts = [
        Part("Cylinder liner", 2, **life),
        typed("Cylinder liner", "Generator", **life),
        typed("Governor", "Generator", **life),
        *(typed("Bearing", name, **life) for name in types),
    ]
    return Ship(Settings(seasons_ahead=1), (MAIN, *generators, *pumps), tuple(parts))


def test_the_plant_and_the_1991_method_see_the_main_engine_alone():
    ship = engine_room(**LIFE)
    assert [item.name for item in chosen_plant(ship).items] == [
        "Main engine: Cylinder liner",
        "Main engine",
        "Propulsion",
    ]
    for run, figure in (
        (fault_tree.run, lambda result: result.failure_chance),
        (fmea.run, lambda result: result.modes[0].failures),
        (method1991.run, lambda result: result.best[0].total_cost),
    ):
        assert figure(run(ship)) == pytest.approx(figure(run(ALONE)))


def test_each_type_has_its_own_trend_at_its_own_cost():
    failures = tuple(
        Entry("Generator 2", "Governor (Generator)", 1, 1000 * n, REPLACED, FAILURE, id=n)
        for n in range(1, 6)
    )
    ship = replace(engine_room(**LIFE), entries=failures)
    ship = replace(ship, machines=tuple(replace(m, failure_cost=100) for m in ship.machines))
    (fleet,) = fleets(ship)
    assert [len(machine.failures) for machine in fleet.machines] == [0, 5, 0]
    assert (fleet.kind.name, fleet.kind.repair_cost) == ("Generator", 500)  # no engine's delay
    assert trend.assess(fleet, ship).per_year == 2000
    assert next(fleets(replace(engine_room(), entries=failures))).kind.repair_cost is None


@pytest.mark.parametrize("file", ["Generator 2.csv", "AE No.2 liner wear.csv"])
def test_a_generators_wear_is_its_own_liners(file):
    wear = "Hours,Liner wear 1 (mm),Limit\n" + "".join(
        f"{n}000,{n / 20},1\n" for n in range(10, 20)
    )
    ship = read_with(LENIENT_READER, engine_room(), file, wear.encode()).ship
    result = drift.run(ship)
    assert result.proposed == (Slot("Generator 2", "Cylinder liner (Generator)", 1),)
    assert result.findings[0].season == 2000
    ship = read_with(LENIENT_READER, ALONE, file, wear.encode()).ship
    assert "Main engine" not in {each.engine for each in inputs_of(ship, Readings).measurements}
    assert drift.run(ship).proposed == ()


def test_a_group_runs_the_hours_of_its_own_machines():
    ship = engine_room(**LIFE)
    inputs = replace(group_inputs.for_part(ship, "Governor (Generator)"), setup_cost=500)
    assert inputs.systems == 3 and group.run(with_inputs(ship, inputs)).clock.length == 2000


@pytest.mark.parametrize("has_main_engine", [True, False])
@pytest.mark.parametrize(
    ("study", "told"),
    [
        (trend, "failure"),
        (group, "table|life"),
        (machine_renewal, "machine"),
        (drift, "no readings"),
        (fault_tree, "has a life|no plant"),
        (availability, "has a life|no plant"),
        (fmea, "has a life|no plant"),
        (event_tree, "Name the starting failure"),
        (method1991, "main engine"),
    ],
)
def test_with_no_prices_and_no_lives_each_says_what_it_lacks(study, told, has_main_engine):
    ship = engine_room()
    with pytest.raises(Refusal, match=told):
        study.run(ship if has_main_engine else replace(ship, machines=ship.machines[1:]))


def test_the_set_up_comes_back_as_it_was_written(tmp_path):
    ship = engine_room()
    ages = (
        Age(*slot, 100 + n, ship.machine(slot.engine).hours_now)
        for n, slot in enumerate(ship.slots())
    )
    ship = replace(ship, ages=tuple(ages))
    write_setup(ship, tmp_path / "ship.xlsx")
    for start in (Ship(), ship):
        back = gather([tmp_path / "ship.xlsx"], start).ship
        assert (back.machines, back.parts) == (ship.machines, ship.parts)
        assert derive(back).ages == derive(ship).ages


def test_the_set_up_of_a_ship_made_from_her_schedule_comes_back(tmp_path):
    engine_room_files.write(tmp_path / "pms.xlsx", seed=4)
    ship = gather([tmp_path / "pms.xlsx"]).ship
    write_setup(ship, tmp_path / "ship.xlsx")
    assert len(ship.machines) > 55
    same = gather([tmp_path / "ship.xlsx"], ship).ship
    assert (same.machines, same.parts, derive(same).ages) == (
        ship.machines,
        ship.parts,
        derive(ship).ages,
    )
    anew = gather([tmp_path / "ship.xlsx"]).ship
    for specs, ours, theirs in (
        (fields.MACHINE, ship.machines, anew.machines),
        (fields.PART, ship.parts, anew.parts),
    ):
        for spec in specs:
            assert [getattr(r, spec.name) for r in theirs] == [getattr(r, spec.name) for r in ours]


def test_the_plant_says_when_its_lives_and_its_money_are_only_assumed():
    told = " ".join(fmea.run(gather([DATA / "schedules" / "sheet-per-machine.xlsx"]).ship).warnings)
    assert "partly assumed" in told and "example from a 1991 paper" in told
    own = replace(ALONE, settings=replace(ALONE.settings, delay_cost=900, running_cost=300))
    (caution,) = fmea.run(own).warnings  # none about money now, but her life is still borrowed
    assert "rest more on a reference life" in caution
