"""The layouts in which readings come."""

import pytest

from core.common.errors import Refusal
from core.ship.study_inputs import inputs_of
from core.studies.drift.inputs import Inputs, Watch
from core.studies.drift.sheet import LENIENT_READER
from tests.support import bearing, read_with, small_ship

LAYOUTS = [
    "Engine hours,Liner wear cyl 1 (mm),Liner wear cyl 2 (mm)\n1000,0.1,0.2\n5000,0.3,0.4\n",
    "Hours;No. 1 liner wear, mm;No. 2 liner wear, mm;Remarks\n1000;0,1;0,2;\n5000;0,3;0,4;fine\n",
    "Hours,Cyl,Liner wear [mm]\n1000,1,0.1\n,2,0.2\n5000,1,0.3\n,2,0.4\n",
    "Hours,Unit,Liner wear (mm)\n1000,1,0.1\n1000,2,0.2\n5000,1,0.3\n5000,2,0.4\n",
    "Hours,Reading,1,2\n1000,Liner wear (mm),0.1,0.2\n5000,Liner wear (mm),0.3,0.4\n",
    "Hours,Liner wear 1,Liner wear 2\nh,mm,mm\n1000,0.1,0.2\n5000,0.3,0.4\nChecked by the second\n",
    "Hours,Liner wear 1,Liner wear 2\n1000,0.1 mm,0.2 mm\n5000,0.3 mm,0.4mm\n",
    ",Liner wear (mm),\nHours,A1,B1\n1000,0.1,0.2\n5000,0.3,0.4\n",
    "Engine hours,1000,5000\nLiner wear 1 (mm),0.1,0.3\nLiner wear 2 (mm),0.2,0.4\n",
    (
        "Engine,Cylinder,Reading,Hours,Value,Unit\nM/E,1,Liner wear,1000,0.1,mm\n"
        "M/E,2,Liner wear,1000,0.2,mm\nM/E,1,Liner wear,5000,0.3,mm\nM/E,2,liner wear,5000,0.4,mm\n"
    ),
]


def taken(*texts, engines=1, file="readings.csv"):
    ship = small_ship([bearing(name="Cylinder liner", per_engine=2)], engines=engines)
    for text in texts:
        ship = read_with(LENIENT_READER, ship, file, text.encode()).ship
    return inputs_of(ship, Inputs)


@pytest.mark.parametrize("text", LAYOUTS)
def test_layouts(text):
    inputs = taken(text)
    assert sorted(
        (m.engine, m.what.lower(), m.position, m.hours, m.value) for m in inputs.measurements
    ) == [
        ("Main", "liner wear", 1, 1000, 0.1),
        ("Main", "liner wear", 1, 5000, 0.3),
        ("Main", "liner wear", 2, 1000, 0.2),
        ("Main", "liner wear", 2, 5000, 0.4),
    ]
    (watch,) = inputs.watches
    assert watch[1:] == ("mm", None, None, True, "Cylinder liner")
    assert taken(text, text) == inputs


def test_a_monthly_abstract_by_date():
    inputs = taken("Month,Charge air (bar),Liner temperature 1\nMarch 2021,2.1,80\n2021-04,2.0,-\n")
    assert [m[1:] for m in inputs.measurements] == [
        ("Charge air", None, None, "2021-03-15", 2.1),
        ("Charge air", None, None, "2021-04-15", 2.0),
        ("Liner temperature", 1, None, "2021-03-15", 80),
    ]
    assert inputs.watches == (Watch("Charge air", "bar"), Watch("Liner temperature"))


def test_a_limit_is_kept_and_a_corrected_reading_replaces_the_old():
    inputs = taken("Hours,Reading,Value,Limit\n10,Gap,1,4\n", "Hours,Reading,Value\n10,Gap,2\n")
    assert [m.value for m in inputs.measurements] == [2]
    assert inputs.about("Gap").highest == 4


def test_a_twin_must_be_told_which_engine():
    assert taken(LAYOUTS[0], engines=2, file="E2.csv").measurements[0].engine == "E2"
    with pytest.raises(Refusal, match="which engine"):
        taken(LAYOUTS[0], engines=2)


@pytest.mark.parametrize(
    ("texts", "words"),
    [
        (["Name,Rank\nA,B\n"], "No readings were found"),
        ([LAYOUTS[0] + "6000,0.4,0.5\n7000,worn,0.6\n"], "row 5: .*“worn”"),
        ([LAYOUTS[2].replace(",2,", ",1-2,")], "row 3: The cylinder"),
        ([LAYOUTS[0], LAYOUTS[0].replace("mm", "inch")], "Use one unit"),
        (["Hours,Temp\n1,380\nThe other main engine\n2,390\n"], "row 3"),
        (["Hours,Temp,Temp\n1,2,3\n"], "same heading"),
        (["Hours,Temp\n1000,380\n,385\n"], "row 3: .*no usable engine hours"),
    ],
)
def test_refusals(texts, words):
    with pytest.raises(Refusal, match=words):
        taken(*texts)
