"""The ship workbook, and the blank logbook that is written for a ship."""

from dataclasses import replace

import openpyxl
import pytest

from core.common.errors import Refusal
from core.export import write_setup, write_template
from core.history.derive import derive
from core.load import import_source
from core.logbook.tables.field_values import typed_text
from core.ship import fields
from core.ship.records import Settings, Ship, Source
from tests.core.logbook.support import TWIN, day, read_cells, settled, work
from tests.support import case, logged_ship

SHEETS = {
    "Ship": [["Setting", "Value"], ["Name", "Trader"], ["Delay cost per hour", "2,500"]],
    "Engines": [["Engine", "Hours now"], ["Port", 9000]],
    "Parts": [["Part", "Per engine", "Replacement cost", "Needs"], ["Liner", 6, 400, "lift head"]],
    "Jobs": [["Job", "Cost"], ["Lift head", 100]],
    "Ages": [["Engine", "Part", "Position", "Hours"], ["port", "LINER", 2, 700]],
}


def set_up(**changes):
    return read_cells(Ship(), {**SHEETS, **changes})


def from_file(ship, path):
    return settled(import_source(ship, Source(path.name, path.read_bytes())))


def test_names_are_matched_loosely_and_blanks_take_defaults():
    ship = settled(set_up())
    assert ship.settings == Settings("Trader", delay_cost=2500)
    assert ship.parts[0].needs == ("Lift head",) and ship.ages == (
        ("Port", "Liner", 2, 700, 9000, False),
    )


@pytest.mark.parametrize(
    ("sheet", "row", "told"),
    [
        ("Parts", ["Head", 6, -400], "Replacement cost is -400.*negative"),
        ("Parts", ["Head", 6, "#REF!"], "spreadsheet error"),
        ("Parts", ["Head", 6.5], "whole number"),
        ("Parts", ["liner", 6], "listed twice"),
        ("Parts", ["Head", 6, 1, "Lift hed"], "not among the Jobs"),
        ("Ship", ["Delay cots per hour", 5], "Write “Delay cost per hour”"),
        ("Ship", ["Discount rate", 5], "Write 5%"),
        ("Ship", ["Seasons ahead", 51], "past the limit"),
        ("Engines", ["Aft", "lots"], "not a number"),
        ("Ages", ["Port", "Linr", 1, 5], "not on the sheet Parts"),
        ("Ages", ["Port", "Liner", 7, 5], "positions 1 to 6"),
        ("Ages", ["Port", "Liner", 2, 5], "listed twice"),
    ],
)
def test_a_fault_is_refused_with_its_place(sheet, row, told):
    with pytest.raises(Refusal, match=told) as refusal:
        set_up(**{sheet: [*SHEETS[sheet], row]})
    assert (refusal.value.place.sheet, refusal.value.place.row) == (sheet, len(SHEETS[sheet]) + 1)


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        (
            {"Parts": [["Part", "Per engine", "Replacment cost"], ["Liner", 6, 4]]},
            "Replacement cost",
        ),
        ({"Parts": [["Part", "Per engine", "Shape", "Shape"], ["Liner", 6, 2, 3]]}, "twice"),
        ({"Ship": [["Setting"], ["Name"], ["Speed"]]}, "“Setting” and “Value”"),
        ({"Engines": [["Engine", "Hours now"], *([f"E{n}", 1] for n in range(9))]}, "8 engines"),
        ({"Engines": [["Engine", "Hours now"]]}, "names no engine"),
    ],
)
def test_a_faulty_sheet_is_refused(changes, told):
    with pytest.raises(Refusal, match=told):
        set_up(**changes)


def test_a_column_of_the_ships_own_is_only_noted():
    parts = [["Part", "Per engine", "Supplier"], ["Liner", 6, "Agent"]]
    assert "“Supplier” is not used" in set_up(Parts=parts).notes[0]


@pytest.mark.parametrize("name", ["whole-twin", "jobs-and-limits"])
def test_a_set_up_comes_back_as_it_was_written(name, tmp_path):
    ship = case(name)
    ship = replace(ship, settings=replace(ship.settings, name="=Ærø 1", budget=1234.567))
    write_setup(ship, tmp_path / "ship.xlsx")
    back = from_file(Ship(), tmp_path / "ship.xlsx")
    assert (back.engines, back.parts, back.jobs) == (ship.engines, ship.parts, ship.jobs)
    assert (back.settings, derive(back).ages) == (ship.settings, derive(ship).ages)


@pytest.mark.parametrize(
    ("stocks", "counted"), [((0, 0), False), ((0, 3), True), ((0, ""), True), (("", 3), False)]
)
def test_a_stock_of_0_is_a_count_unless_an_old_export_wrote_it_throughout(stocks, counted):
    rows = [[name, 6, stock] for name, stock in zip(("Liner", "Piston"), stocks, strict=True)]
    ship = set_up(Parts=[["Part", "Per engine", "Spares on board"], *rows]).ship
    assert ship.part("Liner").stock_counted == counted


def test_importing_a_ships_own_workbook_leaves_its_lives_alone(tmp_path):
    ship = logged_ship()
    write_setup(ship, tmp_path / "ship.xlsx")
    assert derive(from_file(ship, tmp_path / "ship.xlsx")) == derive(ship)


def test_a_filled_in_template(tmp_path):
    path = tmp_path / "log.xlsx"
    write_template(TWIN, path)
    book = openpyxl.load_workbook(path)
    rows = [
        ("1-2", "Replaced", "Failure", "replaced", "failure"),
        ("3", "Overhauled", "Planned", "overhauled", "planned"),
        ("4", "Repaired in place", "Damage found at inspection", "repaired", "found"),
        ("5", "Inspected", None, "inspected", ""),
    ]
    for cylinder, action, reason, *_ in rows:
        book["Log"].append([day(900), "Port", cylinder, "Exhaust valve", 900, action, reason])
    book.save(path)
    found = work(from_file(TWIN, path))
    assert [each[4:] for each in found] == [row[3:] for row in (rows[0], *rows)]


@pytest.mark.parametrize(
    ("name", "typed", "mark", "value"),
    [
        ("delay_cost", "20,000", ",", 20_000),
        ("delay_cost", "1.250,5", ",", 1250.5),
        ("speed", "13,6", ".", 13.6),
        ("discount_rate", "5", ".", 0.05),
        ("budget", " ", ".", None),
    ],
)
def test_typed_text(name, typed, mark, value):
    assert typed_text(fields.named(fields.SETTINGS, name), typed, mark) == value


def test_a_generator_typed_by_hand_has_its_own_parts_and_does_not_drive_the_ship():
    sheets = {
        "Engines": [
            ["Engine", "Hours now", "Type"],
            ["Port", 9000],
            ["DG 1", 5000, "Generator"],
            ["DG 2", 4000, "generator"],
        ],
        "Parts": [
            ["Part", "Per engine", "Type of machine"],
            ["Liner", 6],
            ["Liner", 4, "GENERATOR"],
        ],
        "Ages": [*SHEETS["Ages"], ["DG 2", "Liner", 4, 300]],
    }
    ship = settled(set_up(**sheets))
    assert [engine.name for engine in ship.engines] == ["Port"]
    assert [part.per_engine for part in ship.parts_of(ship.machine("DG 2"))] == [4]
    assert ship.ages[1][:4] == ("DG 2", "Liner (Generator)", 4, 300)
    sheets["Parts"][2][2] = "Genrator"
    with pytest.raises(Refusal, match="No machine has the Type “Genrator”"):
        set_up(**sheets)
