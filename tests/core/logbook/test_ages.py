"""Running-hours sheets and due lists, with ages worked out by hand."""

import datetime

import pytest

from core.load import import_source
from core.ship import edits
from core.ship.records import Machine
from tests.core.logbook.support import SINGLE, TWIN, age, answered, read, settled, workbook

MATRIX = "Part|Cyl 1|Cyl 2|Cyl 3\nExhaust valve|1000|2000|3000"


def test_an_older_sheet_ages_on_and_a_newer_moves_hours_now():
    older = settled(read(f"Hours since overhaul\nEngine hours:|29,500\n{MATRIX}"))
    assert (age(older), older.engines[0].hours_now) == (1500, 30_000)
    newer = read(f"Hours since overhaul\nEngine hours: 30400\n{MATRIX}")
    assert (age(newer.ship), newer.ship.engines[0].hours_now) == (1000, 30_400)
    assert any("Hours now" in note for note in newer.notes)


def test_the_meter_may_stand_in_a_last_line():
    ship = settled(read(f"Hours since overhaul\n{MATRIX}\nTotal running hours|29500|29500|29500"))
    assert age(ship) == 1500


def test_the_same_undated_sheet_again_does_not_make_parts_younger():
    lines = f"Hours since overhaul\n{MATRIX}"
    later = edits.put_machine(read(lines).ship, "Main", Machine("Main", 31_000))
    assert age(read(lines, later).ship) == 2000


def test_remarks_do_not_change_what_the_numbers_are():
    lines = (
        "Hours since overhaul\nPart|1|2|3|Remarks\nExhaust valve|100|200|300|checked, due in May"
    )
    assert age(settled(read(lines))) == 100


def test_a_blank_among_the_hours_is_pointed_out():
    result = read("Hours since overhaul\nPart|1|2|3\nExhaust valve|100||300")
    assert any("Exhaust valve no. 2" in note for note in result.notes)


@pytest.mark.parametrize(("answer", "hours"), [("ages", 1000), ("last_done", 29_000)])
def test_numbers_with_no_word_on_what_they_are(answer, hours):
    ship = read(MATRIX).ship
    assert len(ship.questions) == 1 and age(answered(ship, answer)) == hours


def test_hours_far_past_the_interval_may_be_meter_readings():
    result = read("Running hours\nPart|TBO|1|2|3\nExhaust valve|6000|26000|27000|25000")
    assert "What are the numbers" in result.questions[0].message


def test_hours_of_no_named_part_are_asked_about():
    ship = read("Hours since overhaul\nCyl 1|Cyl 2|Cyl 3\n100|200|300").ship
    assert age(answered(ship, "Exhaust valve"), position=3) == 300


def test_more_hours_than_the_engine_has_run():
    ship = read("Hours since new\nPart|1|2|3\nExhaust valve|52000|200|300").ship
    assert len(ship.ages) == 2 and age(answered(ship, "5200")) == 5200


def test_two_columns_under_each_part():
    rows = [
        ["", "Exhaust valve", "", "Injector", ""],
        ["Unit", "Last overhaul", "Hours since", "Last overhaul", "Hours since"],
        [1, 28_000, 2000, 29_500, 500],
        [2, 27_000, 3000, 29_000, 1000],
    ]
    ship = settled(import_source(SINGLE, workbook({"ME": rows})))
    assert (age(ship, position=2), age(ship, "Fuel injector")) == (3000, 500)


def test_both_engines_side_by_side():
    rows = [
        ["Hours since overhaul"],
        ["", "Port", "", "", "Starboard"],
        ["Part", 1, 2, 3, 1, 2, 3],
        ["Exhaust valve", 10, 20, 30, 40, 50, 60],
    ]
    ship = settled(import_source(TWIN, workbook({"Hours": rows})))
    assert (age(ship, position=3), age(ship, engine="Starboard")) == (30, 40)


def test_a_column_for_each_engine():
    ship = settled(read("Hours since overhaul\nPart|Cyl|Port|Stbd\nExhaust valve|2|700|900", TWIN))
    assert [age(ship, position=2, engine=name) for name in ("Port", "Starboard")] == [700, 900]


def test_one_engine_below_the_other():
    block = "Engine:|{}\nRunning hours:|{}\nPart|Cyl 1|Cyl 2|Cyl 3\nExhaust valve|{}|1|1\n\n"
    ship = settled(
        read(
            "Hours since overhaul\n"
            + block.format("Port", 30_000, 7)
            + block.format("Stbd", 28_900, 8),
            TWIN,
        )
    )
    assert (age(ship), age(ship, engine="Starboard")) == (7, 108)


@pytest.mark.parametrize(
    "lines",
    [
        "Component|Cyl|Interval|Last done|Next due\nExhaust valve|1|6000|26000|32000",
        "Component|Cyl|TBO|R/H since last O/H|Remaining\nExhaust valve|1|6000|4000|2000",
        "Item|Frequency|Last done hours|Current hours\nExh v/v #1|6000 h|26000|30000",
        "Item|Frequency|Last done hours|Current hours\nExh v/v #1|6000 h|26000|4000",
        "Component|Job|Interval|Last done\nExhaust valves|Overhaul|6000|26000",
        "|Last overhaul||\nComponent|Date|Hours|Interval\nExhaust valve 1|1 May 2023|26000|6000",
    ],
)
def test_due_lists(lines):
    ship = settled(read(f"Due list\n{lines}".replace("\n|", "\n |")))
    assert (age(ship), ship.parts[0].maker_interval) == (4000, 6000)


def test_a_due_list_with_dates_alone():
    first = datetime.date(2023, 1, 1)
    sheets = {
        "Due": [["Part", "Cyl", "Last overhaul"], ["Exhaust valve", 1, datetime.date(2023, 1, 11)]],
        "Meter": [["Date", "Engine hours"], [first, 26_000], [first.replace(day=21), 26_400]],
    }
    assert age(settled(import_source(SINGLE, workbook(sheets)))) == 3800
