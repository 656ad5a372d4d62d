"""Logbooks of many machines, and with no set-up at all. The answers are worked by hand."""

import datetime
from dataclasses import replace

import pytest

from core.history.derive import derive
from core.load import gather, import_source
from core.ship import edits
from core.ship.checks import check_record_fits
from core.ship.records import Basis, Machine, Part, Role, Ship
from tests.core.logbook.support import SINGLE, answered, day, read, settled, work, workbook
from tests.support import DATA, LOGBOOKS

DEFECTS = DATA / "schedules" / "bulk-defects.xlsx"
HOURS = DATA / "schedules" / "bulk-running-hours.xlsx"
MIXED = """Date|Equipment|Total hours|Remarks
    2023-01-01|Main engine|40000|All fuel valves changed, routine
    2023-03-01|Aux engine 1|9000|No. 2 piston seized, renewed
    2023-05-01|No.1 air compressor|700|Piston cracked, renewed
    2023-07-02|A/E #2|12000|Injector cyl 5 dripping, changed
    2024-01-01|M/E|46000|No. 7 exhaust valve burnt, renewed
    2024-02-29|D/G 1|12000|Pistons 1-3 overhauled, PMS"""
LIST = "DEFECT LIST\nDate|Equipment|Defect|Action taken|Status\n"


def placed(ship):
    return [(e[0], ship.label(e[1]), *e[2:]) for e in work(ship)]


def test_a_logbook_makes_its_machines_parts_and_positions():
    ship = settled(read(MIXED, Ship()))
    assert [(m.name, m.role, m.hours_now, m.log_starts_at) for m in ship.machines] == [
        ("Main engine", Role.PROPULSION, 46_000, 40_000),
        ("Aux engine 1", Role.STANDBY, 12_000, 9000),
        ("No.1 air compressor", Role.OTHER, 700, 700),
        ("A/E #2", Role.STANDBY, 12_000, 12_000),
    ]
    assert {part.name: part.per_engine for part in ship.parts} == {
        "Fuel valve": 7,
        "Exhaust valve": 7,
        "Piston (Aux engine)": 5,
        "Injector (Aux engine)": 5,
        "Piston (air compressor)": 1,
    }
    assert sum(entry.part == "Fuel valve" for entry in ship.entries) == 7
    engine, generator, compressor, _ = ship.machines
    assert (engine.hours_a_year, generator.hours_a_year) == pytest.approx((6000, 3000), rel=0.002)
    assert (engine.use_basis, compressor.use_basis) == (Basis.RECORD, Basis.GUESS)
    assert engine.meter_date == datetime.date(2024, 1, 1) and all(
        m.from_files for m in ship.machines
    )
    check_record_fits(ship)


def test_the_next_file_moves_the_meter_and_adds_with_no_question():
    first = settled(read(MIXED, Ship()))
    assert settled(read(MIXED, first)) == first
    later = "Date|Equipment|Total hours|Remarks\n2024-06-01|M/E|48500|Governor failed, renewed\n"
    ship = settled(
        read(later + "2024-06-02|Generator 3|300|Liner 6 cracked, renewed", first, "b.csv")
    )
    assert (ship.machines[0].hours_now, ship.machines[0].log_starts_at) == (48_500, 40_000)
    assert ship.machine("Generator 3").machine_type == "Aux engine"
    assert ship.part("Liner (Aux engine)").per_engine == 6 and ship.part("Governor").per_engine == 1


@pytest.mark.parametrize(
    "file",
    [
        "clean.xlsx",
        "merged-cells.xlsx",
        "remarks-only.xlsx",
        "several-cylinders.xlsx",
        "sideways.xlsx",
        "title-block.xlsx",
        "web-export.xls",
        "semicolon-cp1252.csv",
    ],
)
def test_a_logbook_gives_the_same_work_with_no_set_up(file):
    known = gather([LOGBOOKS / "ship.xlsx", LOGBOOKS / file]).ship
    made = gather([LOGBOOKS / file]).ship
    assert not made.questions and (len(made.engines), len(made.machines)) == (2, 2)
    assert sorted(e[2:6] for e in made.entries) == sorted(e[2:6] for e in known.entries)
    assert len({entry.slot for entry in made.entries}) == len({e.slot for e in known.entries})


def test_a_slip_in_the_last_hours_does_not_become_the_meter():
    meters = (15_000, 16_000, 17_000, 18_000)
    rows = [f"{day(m)}|{m}|Injector 1 leaking, renewed" for m in meters]
    result = read(
        "Date|Engine hours|Remarks\n"
        + "\n".join(rows)
        + f"\n{day(19_000)}|190000|Injector 2 stuck, renewed",
        Ship(),
    )
    assert result.ship.machines[0].hours_now == 18_000 and [q.row for q in result.questions] == [6]


def test_a_sheet_for_each_machine():
    head = ["Date", "Total R/H", "Work carried out"]
    sheets = {
        name: [
            ["MAIN ENGINE RECORD"],
            [],
            head,
            [day(500), hours, "No. 2 cyl head cracked, renewed"],
        ]
        for name, hours in (("M.E.", 9000), ("DG 1", 500), ("DG 2", 700))
    }
    ship = settled(import_source(Ship(), workbook(sheets)))
    assert [each[:4] for each in work(ship)] == [
        ("DG 1", "Cylinder head (DG)", 2, 500),
        ("DG 2", "Cylinder head (DG)", 2, 700),
        ("M.E.", "Cylinder head", 2, 9000),
    ]


def test_a_sheet_of_ages_for_several_machines():
    ship = settled(
        read(
            """Hours since overhaul
            Generator No.1|Total running hours|8000
            Part|Cyl 1|Cyl 2|Cyl 3
            Piston|100|200|300
            Main engine|Total running hours|50000
            Part|Cyl 1|Cyl 2|Cyl 3|Cyl 4
            Piston|1000|2000|3000|4000""",
            Ship(),
        )
    )
    assert {machine.name: machine.hours_now for machine in ship.machines} == {
        "Generator No.1": 8000,
        "Main engine": 50_000,
    }
    ages = derive(ship).ages
    assert [age.hours for age in ages.values()] == [100, 200, 300, 1000, 2000, 3000, 4000]


GENERATOR = Machine("Generator 2", 9000, machine_type="Generator", role=Role.STANDBY)
ITS_INJECTOR = Part("Injector (Generator)", 6, machine_type="Generator")
TYPED = replace(SINGLE, machines=(*SINGLE.machines, GENERATOR), parts=(*SINGLE.parts, ITS_INJECTOR))
OF_A_GENERATOR = (
    "No. 2 generator injector no. 3 failed, renewed",
    "Injector no. 3 of generator 2 failed, renewed",
    "AE2 unit 3 fuel valve stuck, changed",
)


@pytest.mark.parametrize("remark", OF_A_GENERATOR)
def test_a_generators_row_goes_to_its_own_part_and_never_the_engines(remark):
    lines = f"Date|Total running hours|Remarks\n2020-01-01|5000|{remark}"
    assert work(settled(read(lines, TYPED))) == [
        ("Generator 2", ITS_INJECTOR.name, 3, 5000, "replaced", "failure")
    ]
    without = read(lines, SINGLE)
    assert settled(without) == SINGLE and any("no such machine" in note for note in without.notes)


def test_a_machine_can_be_added_as_an_answer():
    lines = (
        "Date|Machine|Part|Engine hours|Action|Reason\n"
        "2020-01-01|LO purifier|Bowl|500|Renewed|Cracked"
    )
    ship = answered(read(lines).ship, "(new machine)")
    assert work(ship) == [("LO purifier", "Bowl (LO purifier)", 1, 500, "replaced", "failure")]
    assert ship.engines == SINGLE.engines and not ship.questions


def test_dates_alone_wait_for_a_meter():
    ship = settled(
        read(
            "Date|Remarks\n2023-01-01|Injector 1 stuck, renewed\n2024-01-01|Injector 2 stuck,"
            " renewed",
            Ship(),
        )
    )
    (engine,) = ship.machines
    assert not engine.has_meter and not derive(ship).ages
    read_on = datetime.date(2024, 12, 31)
    known = replace(
        engine, has_meter=True, hours_now=20_000, meter_date=read_on, hours_a_year=3652.5
    )
    ship = edits.put_machine(ship, engine.name, known)
    assert [age.hours for age in derive(ship).ages.values()] == [7300, 3650]


def defects(ship):
    return [(d.machine, ship.label(d.part), d.position) for d in ship.defects]


def test_an_open_defect_is_kept_until_a_later_list_closes_it():
    liner = "2024-03-01|D/G 2|No.6 liner scored|{}\n"
    others = (
        "2024-04-01|Boiler|Sight glass leaking||Open\n"
        "2024-05-01|M/E|Cyl 2 piston cracked|Order new|Open"
    )
    march = LIST + liner.format("To be renewed|Open") + others
    ship = settled(read(march, Ship()))
    assert defects(ship) == [("D/G 2", "Liner", 6), ("Boiler", "", 0), ("M/E", "Piston", 2)]
    assert not ship.entries
    june = LIST + liner.format("Liner renewed|Closed") + others.replace("||Open", "||Closed")
    ship = settled(read(june, ship, "june.csv"))
    assert defects(ship) == [("M/E", "Piston", 2)]
    assert placed(ship) == [("D/G 2", "Liner", 6, 0, "replaced", "found")]
    assert ("D/G 2", "Liner", 6) not in defects(read(march, ship).ship)


def test_a_later_renewal_closes_a_defect_and_is_put_down_to_it():
    diary = "Date|Engine hours|Remarks\n2020-01-01|9000|No. 3 injector leaking, no spare on board\n"
    assert defects(settled(read(diary))) == [("Main", "Fuel injector", 3)]
    ship = settled(read(diary + "2020-02-01|9300|No. 3 injector renewed"))
    assert not ship.defects and work(ship) == [
        ("Main", "Fuel injector", 3, 9300, "replaced", "found")
    ]


@pytest.mark.parametrize(
    "steps", [[[HOURS, DEFECTS]], [[DEFECTS, HOURS]], [[HOURS], [DEFECTS]], [[DEFECTS], [HOURS]]]
)
def test_the_bulk_carrier_in_any_order(steps):
    ship = Ship()
    for files in steps:
        ship = gather(files, ship).ship
    assert not ship.questions and (len(ship.machines), len(ship.engines)) == (9, 1)
    (defect,) = ship.defects
    assert (defect.machine, defect.position) == ("D/G No.2", 6) and "iner (D/G)" in defect.part
    (liner,) = (entry for entry in ship.entries if entry.mode == "cracked")
    assert (liner.engine, liner.position, liner.meter) == (ship.engines[0].name, 3, 61_250 - 18_200)
    assert len(ship.entries) == 9 and derive(ship).ages[liner.slot].hours == 18_200
    check_record_fits(ship)


def test_a_generator_in_the_main_engines_diary_does_not_take_its_hours():
    lines = """Date|Total running hours|Remarks
        2023-01-01|40000|No. 2 injector dripping, changed
        2023-02-01|40500|D/G 1 no. 3 liner cracked, renewed
        2023-03-01|41000|Cleaned LO purifier, changed no. 5 injector as per PMS"""
    ship = settled(read(lines, Ship()))
    assert [(m.name, m.hours_now, m.has_meter) for m in ship.machines] == [
        ("Main engine", 41_000, True),
        ("D/G 1", 0, False),
    ]
    assert [each[2] for each in work(ship) if each[0] == "Main engine"] == [2, 5]


def test_a_row_that_may_be_about_two_machines_is_asked_about():
    remark = "D/G 2 filters cleaned. Injector 3 failed, changed"
    result = read(f"Date|Engine hours|Remarks\n2023-01-01|9000|{remark}", TYPED)
    assert not result.ship.entries and "two machines" in result.questions[0].message
