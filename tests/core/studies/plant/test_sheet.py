import pytest

from core.common.errors import Refusal
from core.examples import example_ship
from core.export import write_setup
from core.load import gather
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of
from core.studies.plant.inputs import Inputs, Row
from core.studies.plant.sheet import READER
from tests.support import read_with

HEAD = "Item,Part of,Needed,Chance of failure\n"


def taken(text):
    return read_with(READER, Ship(), "plant.csv", text.encode())


def chain(groups):
    lines = "".join(f"G{n},G{n - 1},,\n" for n in range(1, groups))
    return f"{HEAD}G0,,,\n{lines}Pump,G{groups - 1},,0.1\n"


def test_a_sheet_as_typed_on_the_continent():
    result = taken(
        "Our plant\nPART OF;item;Chance of failure;Needed;Maker\n-;Top;;1\ntop;A;0,125\nTop;B;2 %\n"
    )
    assert inputs_of(result.ship, Inputs).rows == (
        Row("Top", "", 1),
        Row("A", "top", None, 0.125),
        Row("B", "Top", None, 0.02),
    )
    assert result.passed_over == ()
    assert "“Maker” is not used" in result.notes[0]


def test_other_tables_are_left_alone():
    assert taken("Item,Part of,Hours\nPiston,Port,1000\n").ship == Ship()


@pytest.mark.parametrize(
    ("lines", "message", "row"),
    [
        ("Top,,,\nA,Top,,\nB,A,,\nA,B,,\n", "loop: “A” is part of itself, through “B”", 3),
        ("A,A,,\n", "loop: “A” is part of itself", 2),
        ("Top,,3,\nA,Top,,0.1\nB,Top,,0.1\n", "“Top” needs 3 members but has only 2", 2),
        ("Top,,0,\nA,Top,,0.1\n", "“Top”: Needed is 0", 2),
        ("Top,,1.5,\nA,Top,,0.1\n", "whole number", 2),
        ("Top,,,\nA,Top,,5\n", "“A”: Chance of failure is 5", 3),
        ("Top,,,\nA,Top,,-0.1\n", "cannot be negative", 3),
        ("Top,,,\nA,Topp,,0.1\n", "Is “Top” meant", 3),
        ("Top,,,\nA,Top,,0.1\nB,,,0.1\n", "“Top” and “B” are each part of nothing", 4),
        ("Top,,,\nA,Top,,0.1\nA,Top,,0.1\n", "“A” is listed twice", 4),
        ("Top,,,\nG,Top,,\nA,Top,,0.1\nA,G,,0.2\n", "“A” is listed with", 5),
        ("Top,,,0.1\nA,Top,,0.1\n", "“Top” is a group", 2),
        ("Top,,,\n,Top,,0.1\n", "Item is blank", 3),
    ],
)
def test_a_fault_names_the_item_and_the_row(lines, message, row):
    with pytest.raises(Refusal, match=message) as caught:
        taken(HEAD + lines)
    assert caught.value.place.row == row


def test_headings_that_could_mislead_are_refused():
    with pytest.raises(Refusal, match="Write “Needed”"):
        taken("Item,Part of,Neded,Chance of failure\nTop,,1,\nA,Top,,0.1\n")
    with pytest.raises(Refusal, match="two ways"):
        taken("Item,Part of,Needed,Chance of failure (%)\nTop,,1,\nA,Top,,0.1\n")


def test_the_limit_of_levels():
    assert taken(chain(50)).understood
    for groups in (51, 5000):
        with pytest.raises(Refusal, match="limit of 50 levels"):
            taken(chain(groups))


def test_an_item_without_data_is_noted():
    assert "“Cooler”" in taken(HEAD + "Top,,,\nCooler,Top,,\n").notes[0]


def test_the_exported_set_up_brings_the_plant_back(tmp_path):
    ship = example_ship()
    write_setup(ship, tmp_path / "ship.xlsx")
    rows = inputs_of(ship, Inputs).rows
    assert any(row.standby for row in rows)
    assert inputs_of(gather([tmp_path / "ship.xlsx"]).ship, Inputs).rows == rows
