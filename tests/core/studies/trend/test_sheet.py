"""What is taken for a repair history, what is not, and what a second import does."""

import pytest

from core.common.errors import Refusal
from core.sheets.read import read_sheets
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of
from core.studies.trend.inputs import Event, Inputs, Run
from core.studies.trend.sheet import LENIENT_READER, READER
from tests.support import DATA, LOGBOOKS, SHIPS, read_with

AGES = "Machine,Hours,Event\nA,900,failure\nA,1500,failure\nA,1500,failure\nA,2000,end\nB,800,end\n"
# Laid out as Leung and Kwok's Table 2.
DATES = (
    "BUS_NO,ENG_NO,E_TYPE,V_TYPE,DEPOT,R_DATE,RET_DATE,INS_DATE\n"
    "DG1,0288,407H,BENZ,TM,8/9/93,8/1/93,10/23/89\n"
    "DG2,0288,407H,BENZ,TM,4/1/94 .,3/28/94,9/1/93\n"
    "DG3,0467,6LXB,DAIM,TM,,,6/9/90\n"
)


def taken(*texts, lenient=False):
    ship = Ship()
    for text in texts:
        ship = read_with(
            LENIENT_READER if lenient else READER, ship, "pumps.csv", text.encode()
        ).ship
    return inputs_of(ship, Inputs)


def test_ages_with_end_rows():
    inputs = taken(AGES)
    assert [event[1:4] for event in inputs.events] == [
        ("A", 900, "failure"),
        ("A", 1500, "failure"),
        ("A", 1500, "failure"),
        ("A", 2000, "end"),
        ("B", 800, "end"),
    ]
    assert inputs.about("pumps").unit == "hours"


def test_the_papers_sheet():
    assert taken(DATES).runs == (
        Run("407H", "0288", "1989-10-23", "1993-08-01", "1993-08-09"),
        Run("407H", "0288", "1993-09-01", "1994-03-28", "1994-04-01"),
        Run("6LXB", "0467", "1990-06-09"),
    )


def test_the_order_of_dates_can_settle_day_or_month():
    head = "Machine,Installed,Removed,Repaired\n"
    assert taken(head + "A,1/2/2019,9/3/2020,2/4/2020\n").runs[0].removed == "2020-03-09"
    with pytest.raises(Refusal, match="day or the month first"):
        taken(head + "A,1/2/2019,2/3/2020,4/5/2020\n")


@pytest.mark.parametrize("text", [AGES, DATES])
def test_a_second_import_adds_nothing(text):
    assert taken(text, text) == taken(text)


def test_a_corrected_or_longer_file_takes_the_place_of_the_old():
    longer = AGES.replace("A,900", "A,950").replace("A,2000,end", "A,2400,failure\nA,3000,end")
    assert taken(AGES, longer) == taken(longer)
    corrected = DATES.replace("10/23/89", "10/25/89")
    assert taken(DATES, corrected) == taken(corrected)


@pytest.mark.parametrize("start", ["", "A,2000,start\n"])
def test_a_file_that_goes_on_from_the_last_adds_to_it(start):
    more = f"Machine,Hours,Event\n{start}A,2400,failure\nA,3000,end\n"
    whole = AGES.replace("A,2000,end", "A,2400,failure\nA,3000,end")
    assert taken(AGES, more) == taken(AGES, more, more) == taken(whole)


def test_no_logbook_ship_or_life_table_is_taken():
    paths = [*LOGBOOKS.glob("*.[xc]*"), SHIPS / "whole-twin.xlsx", DATA / "exhaust-valve-lives.csv"]
    for path in paths:
        sheets = read_sheets(path.name, path.read_bytes())
        for reader in (READER, LENIENT_READER):
            assert reader.recognise(path.name, sheets) is None, path.name
    for text in (
        "id,time,status\n1,50,1\n2,70,0\n3,90,1\n",
        "unit,hours,status\n1,900,1\n1,300,0\n2,800,1\n2,100,0\n",
        "Engine,Part,Installed,Removed,Repaired\nPort,Pump,2020-01-01,2021-01-01,2021-02-01\n",
        "Date,Engine,Hours\n2020-01-01,Port,100\n2020-02-01,Port,500\n",
    ):
        assert taken(text) == taken(text, lenient=True) == Inputs(), text


@pytest.mark.parametrize(
    "text",
    [
        "Machine,Days\nA,10\nA,25\n",
        "Days between failures\n10\n15\n",
        "Machine,Days,Type\nA,10,failure\nA,20,planned\nA,25,failure\n",
        "Machine,Failure date\nA,2020-01-01\nA,2020-01-11\nA,2020-01-26\n",
    ],
)
def test_a_bare_list_is_taken_only_when_the_chief_says_so(text):
    assert taken(text) == Inputs()
    inputs = taken(text, lenient=True)
    assert [event.age for event in inputs.events if event.event == "failure"] == [10, 25]
    assert inputs.about("pumps").unit == "days"


def test_repair_hours_become_days():
    text = "Machine,Hours,Event,Repair hours\nA,900,failure,36\nA,1000,end,\n"
    assert taken(text).events[0] == Event("pumps", "A", 900, "failure", 1.5)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (AGES.replace("2000,end", "1000,end"), "row 5: The times of A are out of order"),
        (AGES.replace("900", "soon"), "row 2: Hours is “soon”"),
        (AGES.replace("failure", "leak"), "row 2: Event is “leak”"),
        (AGES.replace("900", "-900"), "row 2: Hours is negative"),
        (AGES.replace("900,failure", "900,painted"), "row 2: Event is “painted”"),
        (DATES.replace("10/23/89", "10/23/93"), "row 2: .* out of order: it is removed"),
        (DATES.replace("8/9/93", "7/20/93"), "row 2: .* out of order: it is repaired"),
        (DATES.replace("9/1/93", "8/3/93"), "row 3: .* out of order: it is installed"),
    ],
)
def test_a_bad_row_is_named(text, words):
    with pytest.raises(Refusal, match=words):
        taken(text)


def test_units_are_not_mixed():
    with pytest.raises(Refusal, match="in days, but"):
        taken(AGES, AGES.replace("Hours", "Days"))
