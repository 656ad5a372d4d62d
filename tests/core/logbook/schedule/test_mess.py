"""What home-made workbooks have round and among their rows."""

import datetime

import pytest
from pytest import approx

from core.logbook.language.intervals import interval_of
from core.ship.records import Ship
from tests.core.logbook.schedule.support import brief, due, engine_sheet, ship_of
from tests.core.logbook.support import read_cells, settled

HEADINGS = ["Part", "Work", "Interval", "Last done date", "Last done hours"]
PISTON = ["Piston", "Overhaul", 16_000, datetime.date(2025, 8, 6), 25_000]
TITLE = [["Machinery:", "Fire Pump"], ["Running hours:", 30_000], ["Date updated:", "6 Aug 2026"]]
RIGHT = ("2026-08-06", [("Fire Pump", "Piston", None, 11_000)])


def read(rows, name="Sheet1"):
    ship = settled(read_cells(Ship(), {name: rows}))
    assert ship.checks == ()
    return due(ship)["as_of"], brief(ship)


@pytest.mark.parametrize("beside", [9731234, "9731234", datetime.date(2019, 3, 1), "Boiler"])
def test_a_list_beside_the_title_and_the_headings_changes_nothing(beside):
    rows = [
        [*row, *[""] * (8 - len(row)), "Sister ship", beside] for row in (*TITLE, HEADINGS, PISTON)
    ]
    assert read(rows) == RIGHT


@pytest.mark.parametrize(
    "title",
    [
        [
            ["Vessel", "Machinery", "Running Hours", "Date Updated"],
            ["Tern", "Fire Pump", 30_000, "6 Aug 2026"],
        ],
        [["Machinery: Fire Pump"], ["Running hours as of 06-Aug-2026: 30,000"]],
        [TITLE[0], ["Running hours:", *[""] * 6, 30_000], TITLE[2]],
        [TITLE[0], ["M/E hours:", 41_000, "", "Pump hours:", 30_000], TITLE[2]],
        [*TITLE[:2], ["Date printed:", "1 Dec 2026", "", *TITLE[2]]],
        [*TITLE[:2], ["Date:", "08/06/2026", "", "Updated:", "6 Aug 2026"]],
    ],
)
def test_titles(title):
    assert read([*title, HEADINGS, PISTON]) == RIGHT


def test_a_blank_name_is_the_sheets_and_never_one_from_a_list():
    rows = [["Machinery:", *[""] * 7, "Boiler"], *TITLE[1:], HEADINGS, PISTON]
    assert read(rows, "Fire Pump") == RIGHT


def test_column_numbers_totals_and_the_time_before_last_are_no_tasks():
    headings = [*HEADINGS[:3], "Previous date", "Previous hours", *HEADINGS[3:]]
    piston = [*PISTON[:3], datetime.date(2022, 6, 1), 9000, *PISTON[3:]]
    assert read([*TITLE, headings, list(range(1, 8)), piston, ["Total", "", 16_000]]) == RIGHT


@pytest.mark.parametrize(
    "typed", ["10-Feb-2026 (Singapore)", "Done 10-Feb-26", "20260210", "2026年2月10日"]
)
def test_dates_as_crews_type_them(typed):
    ship = engine_sheet("Seal|Renew|1 year|1 Mar 2026|", f"Belt|Renew|1 year|{typed}|").ship
    assert brief(ship, "due_date")[1] == ("2027-02-10",)


def test_each_sheet_has_its_own_order_of_day_and_month():
    def sheet(name, plain):
        rows = (["Seal", "Renew", "1 year", day] for day in (plain, "03/04/2026"))
        return [["Machinery:", name], HEADINGS[:4], *rows]

    ship = settled(
        read_cells(
            Ship(), {"A": sheet("Fire pump", "25/02/2026"), "B": sheet("Bilge pump", "02/25/2026")}
        )
    )
    assert brief(ship, "due_date")[1::2] == [("2027-04-03",), ("2027-03-04",)]


@pytest.mark.parametrize(
    ("written", "hours", "months"),
    [
        ("1st 200 hrs, then every 3000 hrs", 3000, None),
        ("16-24,000", 16_000, None),
        ("1 yr 6 months", None, 18),
        ("Every other month", None, 2),
        ("2x a year", None, 6),
        ("Twice in 5 years", None, 30),
    ],
)
def test_roundabout_intervals(written, hours, months):
    assert interval_of(written)[:2] == (hours, months and approx(months * 365.25 / 12))


def test_words_that_run_on_belong_to_the_task_above():
    ship = engine_sheet("Piston 1|Check the crown and|8000||25000", " |renew the rings").ship
    assert brief(ship, "part", "kind") == [("Piston rings", "renew")]


def test_cylinders_under_a_parts_own_heading():
    ship = engine_sheet(
        "Fuel valves", "No.1 Cyl.|Overhaul|4000||29000", "Pistons", "No.1 Cyl.|Overhaul|8000||29000"
    ).ship
    assert brief(ship, "part", "position") == [("Fuel valves", 1), ("Pistons", 1)]


def test_rows_from_a_meter_that_was_changed_go_by_their_dates():
    rows = (
        "Bowl|Overhaul|4000|6 May 2026|300",
        "Seal|Renew|16000|6 Aug 2025|41000",
        "Gear|Renew|16000|6 Aug 2024|35000",
    )
    ship = engine_sheet(*rows, meter=1800, machine="Purifier").ship
    # 1,500 h in 92 days is 5,955 h a year.
    assert brief(ship, "hours_left") == [
        (2500,),
        (approx(10_045, abs=20),),
        (approx(4090, abs=30),),
    ]
    assert len(ship.checks) == 2


def test_a_row_with_a_counter_of_its_own():
    ship = ship_of(
        "Equipment|Part|Job|Interval|Last done RH|Present RH\n"
        "Main Engine|Piston|Overhaul|16000|33000|38000\n"
        "Main Engine|Liner|Renew|60000|100|38000\n"
        "Main Engine|Turbocharger|Overhaul|16000|6000|8000"
    )
    assert brief(ship, "hours_left") == [(11_000,), (22_100,), (14_000,)]


def test_a_line_of_dates_and_a_line_of_hours_for_each_part():
    ship = ship_of(
        "Main Engine|Total running hours|38420\nComponent|Interval|Record|No.1|No.2\n"
        "Piston|16000|Date of last overhaul|17 Aug 2025|19 May 2023\n-||Hours since"
        " overhaul|5000|16500"
    )
    assert (brief(ship, "position", "hours_left"), ship.checks) == ([(1, 11_000), (2, -500)], ())


def test_a_blank_last_done_is_from_new_only_on_a_young_machine():
    ship = ship_of(
        "Generator 1\nRunning hours|21800\nPart|Job|Interval|Commissioned|Last done hours\n"
        "Liner|Renew|32000|1 Mar 2019|\nPiston|Overhaul|8000|1 Mar 2019|\nHead|Overhaul|8000|1 Mar"
        " 2019|20000"
    )
    assert (brief(ship, "hours_left"), len(ship.checks)) == ([(10_200,), (None,), (6200,)], 2)


def test_oil_samples_are_no_overhauls():
    samples = [
        ["Equipment", "Oil", "Interval", "Last date"],
        ["M/E system", "Melina", "3 months", "1 Jun 2026"],
    ]
    result = read_cells(Ship(), {"Pump": [*TITLE, HEADINGS, PISTON], "LO Analysis": samples})
    assert (brief(result.ship), result.passed_over) == (RIGHT[1], ("LO Analysis",))


@pytest.mark.parametrize(
    ("title", "tabs", "parts", "found"),
    [
        (
            "Fuel Oil Pump",
            ("FOSP1", "FOSP2"),
            ("Seal", "Seal"),
            [("Fuel Oil Pump No.1", None), ("Fuel Oil Pump No.2", None)],
        ),
        ("Main Engine", ("ME 1", "ME 2"), ("Piston", "Governor"), [("Main Engine", None)] * 2),
        (
            "Main Engine",
            ("ME Cyl 1", "ME Cyl 2"),
            ("Piston", "Piston"),
            [("Main Engine", 1), ("Main Engine", 2)],
        ),
    ],
)
def test_sheets_with_one_title_are_one_machine_unless_they_repeat_its_rows(
    title, tabs, parts, found
):
    sheets = {
        tab: [["Machinery:", title], *TITLE[1:], HEADINGS, [part, *PISTON[1:]]]
        for tab, part in zip(tabs, parts, strict=True)
    }
    assert brief(settled(read_cells(Ship(), sheets)), "machine", "position") == found


@pytest.mark.parametrize(
    "row",
    [
        "Motor|Inspection of terminal box|1 Years|||Within limits",
        "E-MOTOR|RECORD THE RUNNING CURRENT|1 Months|31.02.2026||Renew any part outside the limits",
    ],
)
def test_a_task_that_reads_like_headings_does_not_upset_the_rows_below(row):
    ship = engine_sheet(row, "Piston 1|Overhaul|12000|1 Jan 2025|20000|").ship
    assert brief(ship, "row", "hours_left") == [(5, None), (6, 2000)]
    assert [check.row for check in ship.checks] == [5]


def test_sheets_named_for_their_intervals():
    head = ["Machine", "Job", "Last done"]
    sheets = {
        "Weekly": [head, ["Fire pump", "Test run", "3 Aug 2026"], ["Boiler", "Blow", "4 Aug 2026"]],
        "6 monthly jobs": [head, ["Fire pump", "Renew packing", "1 Jun 2026"]],
    }
    assert brief(settled(read_cells(Ship(), sheets)), "machine", "due_date") == [
        ("Fire pump", "2026-08-10"),
        ("Boiler", "2026-08-11"),
        ("Fire pump", "2026-12-01"),
    ]
