"""Exchange records and registers of numbered parts, beside the machine's own sheet."""

import json

import pytest

from core import load
from core.history.derive import derive
from core.ship.records import Ship
from tests.core.logbook.schedule.test_old_copies import SAMPLES, day
from tests.core.logbook.support import read_cells

# (meter, cylinder, in, out). Valve 3 is the spare at first.
SWAPS = [(6000, 1, 3, 1), (6500, 2, 1, 2), (12_000, 1, 2, 3), (12_400, 2, 3, 1)]
TITLE = ["M/E exhaust valves"]
LAYOUTS = {
    "a row for each": [
        TITLE,
        ["Date", "Cyl.", "Valve out", "Valve in", "Engine hours"],
        *([day(m), c, f"EV-{out}", f"EV-0{new}", m] for m, c, new, out in SWAPS),
        ["Ready on rack", "EV-1"],
    ],
    "dates only": [
        TITLE,
        ["Unit", "Serial no. fitted", "Serial no. removed", "Date of change"],
        *([f"No. {c}", new, out, day(m)] for m, c, new, out in SWAPS),
    ],
    "sideways": [
        TITLE,
        ["Cylinder", "1st change", "", "", "2nd change"],
        ["", "Put in", "Counter", "Taken out", "Put in", "Counter", "Taken out"],
        ["Unit 1", 3, 6000, 1, 2, 12_000, 3],
        ["Unit 2", 1, 6500, 2, 3, 12_400, 1],
        ["", "Valve", "Now at"],
        ["", "No. 1", "Rack"],
        ["", "No. 2", "Unit 1"],
    ],
    "cylinders along the top": [
        TITLE,
        ["Cyl 1", "", "", "Cyl 2"],
        ["R/H", "In", "Out", "R/H", "In", "Out"],
        [6000, 3, 1, 6500, 1, 2],
        [12_000, 2, 3, 12_400, 3, 1],
    ],
}


def workbook(other, done=(12_000, 12_400), work="Overhaul", ship=None):
    engine = [
        ["Machinery", "Main Engine"],
        ["Running hours", 14_000],
        ["Date", day(14_000)],
        ["Part", "Work", "Interval", "Last done date", "Last done hours"],
        *([f"Exhaust valve No. {n}", work, 6000, day(m), m] for n, m in enumerate(done, 1)),
        ["Turbocharger", "Overhaul", 24_000, day(1000), 1000],
    ]
    return read_cells(ship or Ship(), {"Main Engine": engine, "Valves": other})


def valves(ship):
    history = derive(ship)
    assert [part.name for part in ship.parts] == ["Exhaust valve", "Turbocharger"]
    ended = [life for life in history.lives["Exhaust valve"] if not life.running]
    ages = [age.hours for slot, age in history.ages.items() if slot.part == "Exhaust valve"]
    return sorted((life.hours, life.failed) for life in ended), ages


@pytest.mark.parametrize("layout", LAYOUTS)
def test_exchanges_give_lives_that_begin_again_in_the_workshop(layout):
    result = workbook(LAYOUTS[layout])
    assert (result.notes, result.questions, result.ship.checks) == ((), (), ())
    assert valves(result.ship) == ([(5900, False), (6000, False)], [2000, 1600])
    assert not derive(result.ship).warnings
    assert workbook(LAYOUTS[layout], ship=result.ship).ship.entries == result.ship.entries


def record(*more):
    head = ["Date", "Cyl.", "Valve in", "Valve out", "Engine hours", "Old one to", "Remarks"]
    return [
        TITLE,
        head,
        *([day(m), c, new, out, m, *rest] for m, c, new, out, *rest in (*SWAPS, *more)),
    ]


def test_hours_follow_a_valve_to_another_cylinder():
    result = workbook(record((13_000, 1, 3, 2), (13_000, 2, 2, 3)))
    assert valves(result.ship)[1] == [1600, 2000] and not result.questions
    assert "differ from the sheet of Main Engine" in result.notes[0]


@pytest.mark.parametrize(("place", "hours"), [("Rack", 1000 + 500), ("Workshop", 500)])
def test_a_valve_keeps_its_hours_on_the_rack(place, hours):
    result = workbook(record((13_000, 1, 1, 2, place, "Planned"), (13_500, 2, 2, 3, "", "Planned")))
    assert valves(result.ship)[1] == [1000, hours]


def test_an_early_exchange_is_a_failure_by_its_remark_or_else_asked_about():
    result = workbook(record((13_000, 1, 1, 2, "", "Seat burnt")), done=(13_000, 12_400))
    assert (1000, True) in valves(result.ship)[0] and not result.questions
    assert len(workbook(record((13_000, 1, 1, 2)), done=(13_000, 12_400)).questions) == 1


def test_a_slip_in_the_record_makes_no_life():
    rows = record((13_000, 9, 1, 2))
    rows[4][4] = 120_000
    result = workbook(rows)
    assert valves(result.ship) == ([(5900, False), (6000, False)], [2000, 1600])
    assert "row 7: an exchange was left out" in result.notes[0]


REGISTER = [
    TITLE,
    ["Valve no.", "Location", "Hours since overhaul"],
    ["A1", "Cyl 2", 1600],
    ["A2", "Cyl 1", 3500],
    ["A3", "Workshop", 6100],
    ["A4", "Spare", 0],
]


def test_a_register_is_held_against_the_machines_own_sheet():
    result = workbook(REGISTER)
    assert valves(result.ship) == ([], [2000, 1600]) and not result.questions
    assert "no. 1 has 3,500 h against 2,000 h. Correct" in result.notes[0]


def test_a_register_gives_the_ages_of_a_part_that_the_schedule_only_looks_at():
    ship = workbook(REGISTER, work="Inspect").ship
    ages = derive(ship).ages
    assert [ages["Main Engine", "Exhaust valve", n].hours for n in (1, 2)] == [3500, 1600]


def test_a_generators_record_is_never_the_main_engines():
    result = workbook([["A/E No. 2 exhaust valves"], *LAYOUTS["a row for each"][1:]])
    assert not result.ship.entries and "names no machine" in result.notes[0]


def test_the_sample_makes_no_false_part_or_life():
    (result,) = load.gather([SAMPLES / "sheet-per-machine.xlsx"]).imports
    history = derive(result.ship)
    assert result.passed_over == ("Index",) and len(result.notes) == 1 and not history.warnings
    assert not {"Body", "Spindle guide", "Nozzle"} & {part.name for part in result.ship.parts}
    truth = json.loads((SAMPLES / "sheet-per-machine.json").read_text())
    left = [
        t["hours_left"]
        for t in truth["tasks"]
        if t["sheet"] == "Main Engine" and 60 <= t["row"] <= 65
    ]
    assert [a.hours for s, a in history.ages.items() if s.part == "Exh. valve"] == [
        6000 - h for h in left
    ]
    ended = [life.hours for life in history.lives["Exh. valve"] if not life.running]
    assert len(ended) == 41 - 6 and 5000 < min(ended) < max(ended) < 8000
