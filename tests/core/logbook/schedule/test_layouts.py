"""Small schedules, worked out on paper, in layouts that the simulated engine room does not have."""

import datetime

import pytest
from pytest import approx

from core.history.derive import derive
from core.ship.records import Ship, Slot
from tests.core.logbook.schedule.support import brief, due, engine_sheet, ship_of
from tests.core.logbook.support import SINGLE, TWIN, age, answered, read_cells, settled

TITLE = "Main Engine\nRunning hours|30000\nDate|6 Aug 2026\n"
PISTONS = [("Main Engine", "Piston", 1, 2000), ("Main Engine", "Piston", 2, -500)]


@pytest.mark.parametrize(
    "table",
    [
        "Part|Interval|Last done\nPiston 1|12000|20000\nPiston 2|12000|17500",
        "Part|TBO|Since overhaul\nPiston #1|12 000 h|10000\nPiston #2|12 000 h|12500",
        "Part|Unit|Every|Due at\nPiston|1|12000|32000\n|2|12000|29500",
        "Part|Interval|Hours left\nPiston 1|12000|2000\nPiston 2|12000|-500",
        "Part|Freq.|Unit|Hours\nPiston 1|12000|Hour(s)|10000\nPiston 2|12000|Hour(s)|12500",
        "Hours since overhaul|TBO|Cyl 1|Cyl 2\nPiston|12000|10000|12500",
        "Engine hours at last overhaul\nPart|TBO|1|2\nPiston|12000|20000|17500",
        "Hours since overhaul\nCylinder|Piston|Liner\nInterval|12000|\n1|10000|\n2|12500|",
        "Part|Figure|TBO|1|2\nPiston|Hours since overhaul|12000|10000|12500\n|Hours this"
        " month||400|400",
        "Part|Interval|Last done\nCylinder 1\nPiston|12000|20000\nCylinder 2\nPiston|12000|17500",
    ],
)
def test_one_schedule_in_many_layouts(table):
    ship = ship_of(TITLE + table.replace("\n|", "\n-|"))
    assert [t for t in brief(ship) if t[1] == "Piston"] == PISTONS and not ship.questions


def test_the_arithmetic_overrules_a_heading():
    rows = [
        f"Valve {n}|6000|{since}|{6000 - since}" for n, since in enumerate((100, 2500, 5900), 1)
    ]
    ship = ship_of(TITLE + "Part|Interval|Last done|Remaining\n" + "\n".join(rows))
    assert brief(ship, "hours_left") == [(5900,), (3500,), (100,)]


def test_headings_in_words_that_we_do_not_know():
    rows = [f"Pump {n}|Overhaul|{n + 1} months|2026-0{n}-15" for n in range(1, 7)]
    ship = ship_of("Tarikh 6 Aug 2026\nAlat|Kerja|Selang|Tarikh\n" + "\n".join(rows))
    assert brief(ship, "due_date")[:2] == [("2026-03-15",), ("2026-05-15",)]


def test_hours_and_months_side_by_side_are_whichever_comes_first():
    ship = ship_of(
        TITLE + "Part|Job|Interval hours|Interval months|Last date|Last hours\n"
        "Filter|Renew|4000|6|6 Jun 2026|29000\nSeal|Renew|1500|24|6 Jun 2026|29000"
    )
    # 1,000 h in 61 days: 500 h more take 30 days, and 3,000 h are not reached by December.
    assert brief(ship, "hours_left", "due_date") == [(3000, "2026-12-06"), (500, "2026-09-05")]


def test_a_sheet_copied_from_a_sisters_goes_by_its_own_name():
    def sheet(meter):
        title = [["Machinery", "No.1 Ballast Pump"], ["Running hours", meter]]
        return [*title, ["Part", "Job", "Interval", "Last done"], ["Seal", "Renew", 8000, 100]]

    ship = settled(
        read_cells(Ship(), {"No.1 Ballast Pump": sheet(900), "No.2 Ballast Pump": sheet(700)})
    )
    assert brief(ship, "machine", "hours_left") == [
        ("No.1 Ballast Pump", 7200),
        ("No.2 Ballast Pump", 7400),
    ]
    assert [(p.name, p.maker_interval) for p in ship.parts] == [("Seal (Ballast Pump)", 8000)]


def test_a_meter_that_stands_only_on_a_summary_sheet():
    sheets = {
        "Hours": [["Machinery", "Last month", "Total hours"], ["A/E 1", 8800, 9000]],
        "Diesel Generator No.1": [
            ["Part", "Job", "Interval", "Last done hrs"],
            ["Piston", "Overhaul", 8000, 2000],
        ],
        "Settings": [["Controller", "Set point"], ["Jacket water", 85]],
    }
    result = read_cells(Ship(), sheets)
    assert brief(settled(result)) == [("Diesel Generator No.1", "Piston", None, 1000)]
    assert result.passed_over == ("Settings",)


def test_a_missing_meter_is_one_question():
    ship = ship_of(
        "Machine|Part|Job|Interval|Last done hrs\n" + "Purifier|Bowl|Overhaul|8000|2000\n" * 2
    )
    assert len(ship.questions) == 1
    ship = answered(ship, "9,000")
    assert (
        brief(ship, "hours_left") == [(1000,), (1000,)] and not ship.questions and not ship.checks
    )


@pytest.mark.parametrize(("answer", "day"), [("day", "2027-04-03"), ("month", "2027-03-04")])
def test_dates_that_could_be_read_both_ways_are_one_question(answer, day):
    ship = ship_of(
        TITLE
        + "Part|Job|Interval|Last done\nSeal|Renew|1 year|3/4/2026\nBelt|Renew|1 year|1/2/2026"
    )
    assert len(ship.questions) == 1 and brief(ship, "due_date")[0] == (None,)
    assert brief(answered(ship, answer), "due_date")[0] == (day,)


def test_a_ship_that_is_set_up_keeps_her_names_and_asks_which_engine():
    lines = "Part|Job|Interval|Last done\nExh. v/v No.2|Overhaul|6000|26000"
    ship = ship_of(lines, SINGLE)
    assert (age(ship, position=2), len(ship.parts)) == (4000, len(SINGLE.parts))
    ship = answered(ship_of(lines, TWIN), "Starboard")
    assert age(ship, position=2, engine="Starboard") == 3000


def test_a_generator_never_gets_the_main_engines_parts():
    ship = engine_sheet(
        "Cylinder head 1|Overhaul|8000||25000", ship=SINGLE, machine="Generator 1"
    ).ship
    assert [engine.name for engine in ship.engines] == ["Main"]
    ages = derive(ship).ages
    assert {s for s in ages if s.engine == "Generator 1"} == {
        Slot("Generator 1", "Cylinder head (Generator)", 1)
    }
    assert ages[Slot("Main", "Cylinder head", 1)].hours == 30_000


STEADY = [f"Bearing {n}|Check|8000|6 Aug {2026 - n}|{30_000 - 5000 * n}" for n in range(1, 5)]


def test_hours_a_year_come_from_the_rows_or_are_called_a_guess():
    (known,) = due(engine_sheet(*STEADY).ship)["machines"]
    assert (known["hours_a_year"], known["hours_a_year_guessed"]) == (
        approx(5000, rel=0.005),
        False,
    )
    (unknown,) = due(engine_sheet("Piston|Overhaul|8000||25000").ship)["machines"]
    assert unknown["hours_a_year_guessed"] is True


@pytest.mark.parametrize(
    ("row", "words", "left"),
    [
        ("Piston|Overhaul|8000|6 Aug 2025|250000", "above the meter's 30,000 h", 3000),
        ("Piston|Overhaul|8000|6 Aug 2019|25000", "by the other rows", 3000),
        ("Piston|Overhaul|8000|6 Aug 2025|", "hours when last done are blank", 3000),
        ("Piston|Overhaul|8000|6 Aug 2031|25000", "still to come", 3000),
        ("Piston|Overhaul|8000||", "is blank", None),
        ("Piston|Overhaul|1 year|31/02/2025|", "cannot be read", None),
        ("Piston|Overhaul|8k?x y|6 Aug 2025|25000", "interval", None),
    ],
)
def test_a_slip_is_listed_and_asks_nothing(row, words, left):
    result = due(settled(engine_sheet(*STEADY, row)))
    (check,) = result["checks"]
    assert (check["row"], words in check["message"]) == (9, True), check
    assert result["tasks"][-1]["hours_left"] == left


def test_a_task_that_is_all_words_is_not_taken_for_headings():
    ship = engine_sheet("Motor|Record running current|Every month|||Overdue", *STEADY).ship
    assert brief(ship, "part", "hours_left")[:2] == [("Motor", None), ("Bearing", 3000)]


def test_a_remark_with_its_own_date_gives_the_age_and_leaves_the_task_alone():
    ship = engine_sheet(
        *STEADY, "Liner 1|Gauge|8000|6 Aug 2025|25000|Liner renewed 6 Aug 2024"
    ).ship
    assert derive(ship).ages[Slot("Main Engine", "Liner", 1)] == (10_000, "estimated")
    assert brief(ship, "hours_left")[-1] == (3000,) and ship.part("Liner").maker_interval is None


def test_only_a_file_with_no_date_is_taken_as_of_today():
    ship = ship_of("Part|Interval|Last done\nPiston 1|12000|20000", SINGLE)
    assert due(ship)["as_of"] == datetime.date.today().isoformat()
