"""Small logbooks, each with one trap. The expected entries are worked out by hand."""

import datetime

import pytest

from core.history.derive import derive
from core.load import import_source
from core.logbook.language.positions import read_positions
from core.sheets.values import Unreadable
from core.ship.records import Machine, Part, Ship
from tests.core.logbook.support import (
    PARTS,
    SINGLE,
    TWIN,
    age,
    answered,
    day,
    read,
    settled,
    work,
    workbook,
)

LOG = "Date|Cyl|Part|Engine hours|Action|Reason\n"
DIARY = "Date|Engine hours|Remarks\n"


@pytest.mark.parametrize(
    ("cell", "positions"),
    [
        ("1, 4 & 6", (1, 4, 6)),
        ("Nos. 2 and 3", (2, 3)),
        ("1-3, 8", (1, 2, 3, 8)),
        ("1-2 & 5-6", (1, 2, 5, 6)),
        ("5 to 7", (5, 6, 7)),
        ("ALL", (1, 2, 3, 4, 5, 6, 7, 8)),
        ("B2", (6,)),
        ("A1-A3", (1, 2, 3)),
        (3.0, (3,)),
        ("03", (3,)),
        (datetime.date(2024, 1, 4), (1, 2, 3, 4)),
        (datetime.date(2024, 4, 1), (1, 2, 3, 4)),
        ("4-Jan", (1, 2, 3, 4)),
    ],
)
def test_positions(cell, positions):
    assert read_positions(cell, 8) == positions


@pytest.mark.parametrize("cell", ["9", 0.0, 1.4, "4-2", "1-3-5", "both", datetime.date(2003, 1, 2)])
def test_positions_that_must_be_asked_about(cell):
    with pytest.raises(Unreadable):
        read_positions(cell, 8)


@pytest.mark.parametrize(
    ("remark", "part", "positions"),
    [
        ("No.3 exh v/v burnt, renewed", "Exhaust valve", [3]),
        ("Renewed injectors cyl 1, 2 and 5 as per PMS", "Fuel injector", [1, 2, 5]),
        ("All injectors changed, routine", "Fuel injector", [1, 2, 3, 4, 5, 6]),
        ("M/E unit 4 cyl head cracked, 2 studs seized, renewed", "Cylinder head", [4]),
        ("Injector #2 leaking at 310 bar, renewed, all bolts torqued", "Fuel injector", [2]),
        ("T/C failed, rotor renewed", "Turbocharger", [1]),
        ("No. 3 cyl head cracked, lifted with crane and renewed", "Cylinder head", [3]),
        ("T/C compressor wheel damaged, rotor renewed", "Turbocharger", [1]),
        ("Exhaust valve 5 burnt, renewed", "Exhaust valve", [5]),
        ("Planned: exhaust valves 1-3 renewed", "Exhaust valve", [1, 2, 3]),
    ],
)
def test_a_sentence_names_its_part_and_positions(remark, part, positions):
    found = work(settled(read(f"{DIARY}2020-01-01|9000|{remark}")))
    assert [each[1:5] for each in found] == [(part, n, 9000, "replaced") for n in positions]


@pytest.mark.parametrize(
    "remark",
    [
        "Injector failed, renewed, all bolts torqued",
        "Piston rings no. 3 broken, renewed",
        "Injector no. 2 moved, planned",
        "Renewed 2 injectors, failed",
        "Exhaust valve 3000 hours, failed, renewed",
        "No. 3 cracked, renewed",
        "Injector no. 3 attended to",
    ],
)
def test_a_sentence_that_is_not_clear_is_asked_about(remark):
    result = read(
        f"{DIARY}2019-01-01|5000|Injector no. 1 failed, renewed\n2020-01-01|9000|{remark}"
    )
    assert [question.row for question in result.questions] == [3]
    assert [each[3] for each in work(result.ship)] == [5000]


def test_the_rest_of_a_diary_is_passed_over_and_counted():
    result = read(
        DIARY
        + """2020-01-01|9000|Bunkered 200 t
        2020-01-02|9010|Fire drill
        2020-01-03|9020|No. 3 injector leaking, renewed
        ||No. 4 injector renewed as a precaution
        ||No. 5 injector renewed as a precaution"""
    )
    assert [each[2:4] for each in work(settled(result))] == [(3, 9020), (4, 9020), (5, 9020)]
    assert any("2 rows passed over" in note for note in result.notes)


@pytest.mark.parametrize(
    ("engines", "written"),
    [
        (("ME1", "ME2"), ("M/E No.1", "No. 2 main engine")),
        (("Main Engine 1", "Main Engine 2"), ("1", "#2")),
        (("Port ME", "Stbd ME"), ("PS", "SB")),
        (("DG1", "DG2"), ("Generator 1", "D/G No. 2")),
        (("Port", "Starboard"), ("Babord", "Styrbord")),
    ],
)
def test_engines_are_known_by_other_spellings(engines, written):
    ship = Ship(machines=tuple(Machine(name, 9000) for name in engines), parts=PARTS)
    rows = [f"{name}|1|Injector|500|Renewed|Failure" for name in written]
    found = settled(read("Engine|Cyl|Part|Engine hours|Action|Reason\n" + "\n".join(rows), ship))
    assert [entry.engine for entry in found.entries] == list(engines)


@pytest.mark.parametrize("title", ["Port & Starboard main engines", "Port of registry", "In port"])
def test_a_title_that_does_not_settle_the_engine(title):
    result = read(f"{title}\n\n{LOG}2020-01-01|1|Injector|500|Renewed|Failure", TWIN)
    assert "which engine" in result.questions[0].message


def test_a_sheet_named_for_a_cylinder_is_not_an_engine():
    ship = Ship(machines=(Machine("Engine 1", 9000), Machine("Engine 2", 9000)), parts=PARTS)
    rows = [["Engine", "Part", "Engine hours", "Remarks"], [1, "Injector", 500, "Failed, renewed"]]
    found = settled(import_source(ship, workbook({"Unit 2": rows})))
    assert work(found) == [("Engine 1", "Fuel injector", 2, 500, "replaced", "failure")]


def test_a_generators_sheet_on_the_main_engines_form_is_passed_over():
    rows = [["MAIN ENGINE RECORD"], [], LOG.strip().split("|")]
    rows.append([day(500), 1, "Injector", 500, "Renewed", "Failure"])
    result = import_source(SINGLE, workbook({"DG 1": rows, "ME": rows}))
    assert [entry.sheet for entry in settled(result).entries] == ["ME"]
    assert any("DG 1" in note for note in result.notes)


def test_a_section_line_with_an_unknown_part_does_not_pass_for_the_one_before():
    result = read("""Date|Cyl|Engine hours|Remarks
        Exhaust valves
        2020-01-01|1|9000|Burnt, renewed
        Scavenge drains
        2020-01-01|2|9000|Blocked, renewed""")
    assert len(result.ship.entries) == 1 and "Scavenge drains" in result.questions[0].message


def test_a_row_about_another_part_than_its_sheet_is_asked_about():
    lines = "Date|Cyl|Engine hours|Remarks\n2020-01-01|1|9000|Injector failed, renewed"
    assert "is about Fuel injector" in read(lines, name="Exhaust valves.csv").questions[0].message


def test_a_piece_of_a_part_is_not_the_part():
    result = read(f"{LOG}2020-01-01|1|Exhaust valve gasket|9000|Renewed|Failure")
    assert not settled(result).entries and "other fitting" in result.notes[-1]
    result = read(f"{LOG}2020-01-01|1|Exhaust valve actuator|9000|Renewed|Failure")
    assert not result.ship.entries and "not a part of this ship" in result.questions[0].message


def test_jobs_that_are_not_done_are_not_entries():
    result = read("""Date|Job title|Counter|Job type|Status
        2020-01-01|Overhaul exhaust valve No. 1|9000|Planned|Completed
        2020-02-01|Overhaul exhaust valve No. 2|9300|Planned|Postponed
        2020-03-01|Overhaul exhaust valve No. 3|9600|Planned|Overdue
        2020-04-01|Replace injector No. 3|9900|Unplanned|Completed""")
    assert [each[2:] for each in work(settled(result))] == [
        (1, 9000, "overhauled", "planned"),
        (3, 9900, "replaced", "failure"),
    ]


def test_work_on_no_named_part_is_not_taken_for_meter_readings():
    result = read(f"{DIARY}2020-01-01|9000|Found cracked, renewed\n2020-02-01|9400|Burnt, renewed")
    assert [question.row for question in result.questions] == [2, 3]


@pytest.mark.parametrize(
    ("remark", "engines"),
    [
        ("Stbd No. 3 injector failed, renewed", ["Starboard"]),
        ("Renewed port injector #3, failed", ["Port"]),
        ("Port: injector 3 failed, renewed", ["Port"]),
        ("In port injector #3 failed, renewed", []),
        ("Port Huron, injector #3 failed, renewed", []),
    ],
)
def test_a_side_in_the_remarks(remark, engines):
    result = read(f"{DIARY}2020-01-01|9000|{remark}", TWIN)
    assert [entry.engine for entry in result.ship.entries] == engines
    assert len(result.questions) == 1 - len(engines)


def test_ditto_marks():
    ship = settled(read(f'{LOG}2020-01-01|1|Injector|9000|Renewed|PMS\n-"-|2|do|-"-|ditto|same'))
    assert [each[1:] for each in work(ship)] == [
        ("Fuel injector", n, 9000, "replaced", "planned") for n in (1, 2)
    ]


def test_each_entry_keeps_its_source_and_mode():
    lines = "Cyl|Part|Engine hours|Action|Failure mode\n\n2|Injector|900|Renewed|Leaked"
    (entry,) = settled(read(lines)).entries
    assert (entry.file, entry.row, entry.mode) == ("log.csv", 3, "leaking")
    assert entry.original == "2 | Injector | 900 | Renewed | Leaked"


def failures(dates, meters):
    rows = (f"{d}|1|Injector|{m}|Renewed|Failure" for d, m in zip(dates, meters, strict=True))
    return LOG + "\n".join(rows)


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        (["03/04/2020", "25/04/2020", "01/05/2020"], (4, 3)),
        (["03/04/2020", "04/25/2020", "05/01/2020"], (3, 4)),
        (["03.04.20", "05.06.20", "07.08.20"], (4, 3)),
        (["3 Apr 2020", "April 25th, 2020", "2020/05/01"], (4, 3)),
        (["09/01/2020", "05/02/2020", "01/03/2020"], (1, 9)),  # only the meter tells
    ],
)
def test_day_or_month_first_is_settled_for_the_column(dates, first):
    date = settled(read(failures(dates, [100, 200, 300]))).entries[0].date
    assert (date.month, date.day) == first


def test_day_or_month_first_is_settled_by_another_sheet_of_the_same_form():
    head = LOG.strip().split("|")
    sheets = {
        name: [head, [date, 1, "Injector", meter, "Renewed", "Failure"]]
        for name, date, meter in (("2019", "03/04/2019", 100), ("2020", "25/04/2020", 3000))
    }
    ship = settled(import_source(SINGLE, workbook(sheets)))
    assert ship.entries[0].date == datetime.date(2019, 4, 3)


def test_dates_alone_become_estimates_between_readings():
    sheets = {
        "Log": [
            ["Date", "Engine", "Cyl", "Part", "Remarks"],
            [datetime.date(2020, 4, 11), "Port", 1, "Injector", "Failed, renewed"],
            [datetime.date(2020, 4, 21), "Stbd", 1, "Injector", "Failed, renewed"],
        ],
        "Hours": [
            ["Date", "Port M/E", "Stbd M/E"],
            [datetime.date(2020, 4, 1), 1000, 2000],
            [datetime.date(2020, 5, 1), 1600, 2300],
        ],
    }
    ship = settled(import_source(TWIN, workbook(sheets)))
    assert [(e.meter, e.estimated) for e in ship.entries] == [(1200, True), (2200, True)]


def test_dates_alone_with_no_reading_ask_for_two():
    ship = read(failures(["2020-01-01", "2020-01-11", "2020-01-21"], [""] * 3)).ship
    assert len(ship.questions) == 3 and not ship.entries
    ship = answered(answered(ship, "1000"), "1400")
    assert [each[3] for each in work(ship)] == [1000, 1200, 1400] and not ship.questions


TOTALS = [15_000, 16_000, 17_000, 18_500, 19_500, 21_000]
ON_THE_DIAL = [15_000, 16_000, 17_000, 500, 1500, 3000]


def test_a_changed_meter_is_asked_about_once_and_remembered():
    ship = read(failures(map(day, TOTALS), ON_THE_DIAL)).ship
    assert len(ship.entries) == 3 and len({question.key for question in ship.questions}) == 1
    ship = answered(ship, "18,000")
    assert [each[3] for each in work(ship)] == TOTALS
    longer = read(failures(map(day, [*TOTALS, 22_000]), [*ON_THE_DIAL, 4000]), ship)
    assert (longer.added, longer.updated, work(settled(longer))[-1][3]) == (1, 0, 22_000)


@pytest.mark.parametrize(
    "row", ["||18000|Hour meter renewed|", "|Hour counter|0|Reset to zero at 18,000 h|"]
)
def test_a_logged_change_of_meter_needs_no_question(row):
    ship = settled(read(f"{failures(map(day, TOTALS), ON_THE_DIAL)}\n{day(18_000)}|{row}"))
    assert [each[3] for each in work(ship)] == TOTALS


def test_a_changed_meter_with_no_dates():
    ship = answered(read(failures([""] * 6, ON_THE_DIAL)).ship, "18000")
    assert [each[3] for each in work(ship)] == TOTALS


def test_a_meter_changed_just_before_the_last_row_is_not_taken_as_written():
    result = read(failures(map(day, TOTALS[:4]), ON_THE_DIAL[:4]))
    assert [question.row for question in result.questions] == [5]


@pytest.mark.parametrize(("row", "typed"), [(2, 1700), (2, 27_000), (2, 170_000), (5, 2100)])
def test_a_typo_in_the_hours_holds_back_its_own_row_only(row, typed):
    meters = [*TOTALS[:row], typed, *TOTALS[row + 1 :]]
    ship = read(failures(map(day, TOTALS), meters)).ship
    assert [question.row for question in ship.questions] == [row + 2]
    assert [each[3] for each in work(answered(ship, str(TOTALS[row])))] == TOTALS


def test_hours_that_the_engine_cannot_have_run_are_asked_about():
    meters = [1500, *TOTALS[1:]]
    assert [q.row for q in read(failures(map(day, TOTALS), meters)).questions] == [2]
    meters = [*TOTALS[:5], 29_000]
    assert [q.row for q in read(failures(map(day, TOTALS), meters)).questions] == [7]


def test_numbered_parts_through_cylinders_engines_and_the_store():
    ship = settled(
        read(
            """Date|Engine|Cyl|Part|Engine hours|Serial off|Serial on|Action|Reason
            2016-01-01|Port|1|Cyl head|4000|H-1|H-7|Exchanged|Planned
            2017-01-01|Stbd|2|Cyl head|7000|H-2|h 1|Exchanged|Cracked
            2017-06-01||Store|Cyl head|||H-2|Overhauled|
            2018-01-01|Port|1|Cyl head|12000|H-7|H-2|Exchanged|Planned
            2019-01-01|Port|3|Cyl head|16000|H-3|H-7|Exchanged|Planned""",
            TWIN,
        )
    )
    ages = [age(ship, "Cylinder head", *at) for at in ((2, "Starboard"), (1, "Port"), (3, "Port"))]
    assert ages == [4000 + 22_000, 18_000, 8000 + 14_000]
    assert not derive(ship).warnings


def test_numbered_parts_with_a_row_for_removal_and_one_for_fitting():
    ship = settled(
        read("""Date|Serial no|Part|Unit|Engine hours|Event|Reason
            2015-01-01|101|Exhaust valve|1|0|Installed|
            2016-01-01|101|Exhaust valve|1|4000|Removed|Planned
            2016-01-01|102|Exhaust valve|1|4000|Installed|
            2018-01-01|103|Exhaust valve|2|12000|Removed|Burnt
            2018-01-01|101|Exhaust valve|2|12000|Installed|""")
    )
    assert (age(ship), age(ship, position=2)) == (26_000, 22_000)
    assert [life.hours for life in derive(ship).lives["Exhaust valve"] if life.failed] == [12_000]


def test_serial_numbers_in_the_remarks():
    ship = settled(
        read(
            DIARY
            + """2016-01-01|4000|No. 1 cyl head S/N 11 removed, S/N 17 fitted, planned
            2018-01-01|12000|No. 2 cyl head S/N 12 cracked and replaced by S/N 11"""
        )
    )
    assert age(ship, "Cylinder head", 2) == 4000 + 18_000


def test_a_card_for_each_numbered_part():
    lines = """Serial no|Part|Cyl|Fitted at (engine hours)|Removed at (engine hours)|Reason
        A|Cyl head|1|0|4000|Planned
        B|Cyl head|1|4000||
        C|Cyl head|2|0|9000|Cracked
        A|Cyl head|2|9000||"""
    assert age(settled(read(lines)), "Cylinder head", 2) == 4000 + 21_000


def test_a_v_engine_by_banks():
    ship = Ship(machines=(Machine("Main", 9000),), parts=(Part("Fuel injector", 4),))
    found = settled(read("Running hours since overhaul\nPart|A1|A2|B1|B2\nInjector|1|2|3|4", ship))
    assert [age(found, "Fuel injector", n) for n in (1, 2, 3, 4)] == [1, 2, 3, 4]
