"""Files that would give wrong ages or failures if read on trust. The answers are worked by hand.

The ship has one six-cylinder engine at 32,000 h. Each kind of trap has a sample in
tests/data/misreads, and then the same trap in other words and layouts.
"""

from dataclasses import replace

import pytest

from core.history.derive import derive
from core.load import gather
from core.logbook.answers import grouped
from core.ship.records import FAILURE, FOUND, Part
from desktop.cli.main import main
from tests.core.logbook.support import answered, read, settled
from tests.support import DATA

MISREADS = DATA / "misreads"
SHIP = gather([MISREADS / "ship.xlsx"]).ship
VALVE, INJECTOR, PISTON, AIR = "Exhaust valve", "Fuel injector", "Piston", "Starting air valve"
FIRST_ROW = {(AIR, 1): 31_500}


def ages(ship):
    """Those that are no longer the engine's own hours."""
    assert ship.machines[0].hours_now == 32_000
    found = derive(ship).ages.items()
    return {slot[1:]: age.hours for slot, age in found if age.hours != 32_000}


def failures(ship):
    return sorted(entry[1:3] for entry in ship.entries if entry.cause in (FAILURE, FOUND))


def of(part, *hours):
    return {(part, n): each for n, each in enumerate(hours, 1) if each is not None}


@pytest.mark.parametrize(
    ("file", "right_ages", "failed", "questions"),
    [
        ("row-number-as-cylinder.csv", {(VALVE, 5): 9000, (VALVE, 6): 10_000}, 4, 0),
        ("machinery-hours-added-to-last-done.csv", of(VALVE, 5900, 5800, 5700), 0, 0),
        ("register-cylinder-column-lost.xlsx", of(PISTON, *range(1000, 7000, 1000)), 0, 0),
        ("in-service-ages-as-life-table.csv", of(PISTON, *range(1000, 7000, 1000)), 0, 0),
        ("other-ships-rows.csv", of(VALVE, 12_000, None, 10_000), 2, 0),
        ("status-not-done.csv", of(VALVE, 12_000), 0, 0),
        ("job-title-beats-report.csv", {}, 0, 0),
        ("overhaul-only-mentioned.csv", FIRST_ROW, 1, 0),
        ("spare-row-zeroes-fitted-parts.csv", of(VALVE, *range(500, 3500, 500)), 0, 0),
        ("except.csv", FIRST_ROW | of(INJECTOR, 12_000, None, *[12_000] * 4), 1, 1),
        ("attachment-taken-for-part.csv", FIRST_ROW, 1, 0),
        ("sap-order-type.csv", {}, 0, 2),
        ("denied-damage.csv", FIRST_ROW | of(VALVE, 12_000), 1, 0),
        (
            "describing-word-hides-renewal.csv",
            FIRST_ROW | {(PISTON, 2): 12_000, (AIR, 3): 11_000},
            1,
            0,
        ),
        ("monthly-carry-forward.csv", of(VALVE, 1500, 2500, 3500), 0, 0),
    ],
)
def test_the_samples(file, right_ages, failed, questions):
    ship = gather([MISREADS / "ship.xlsx", MISREADS / file]).ship
    assert ages(ship) == right_ages and not ship.lives
    assert (len(failures(ship)), len(grouped(ship.questions))) == (failed, questions)


def test_a_life_table_without_a_status_says_what_is_missing(capsys):
    assert main(["lives", str(MISREADS / "life-table-without-status.csv")]) == 1
    assert "no Status column" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("lines", "right"),
    [
        (  # report numbers, with gaps
            """No|Date|Counter|Work done
            2|2021-01-05|20000|Injector #6 dripping, changed
            3|2021-02-05|21000|Injector #1 stuck, changed
            5|2021-03-05|22000|Injector #1 dripping, changed""",
            {(INJECTOR, 6): 12_000, (INJECTOR, 1): 10_000},
        ),
        (  # the number is the cylinder after all
            """Date|No.|Counter|Work done
            2021-01-05|1|20000|No.1 injector dripping, changed
            2021-02-05|2|21000|Injector stuck, changed""",
            of(INJECTOR, 12_000, 11_000),
        ),
        (
            """#|Date|Part|Unit|Engine hours|Action|Reason
            1|2021-01-05|Piston|4|20000|Renewed|Cracked
            2|2021-02-05|Piston|6|21000|Renewed|PMS""",
            {(PISTON, 4): 12_000, (PISTON, 6): 11_000},
        ),
        (
            """Date|Machinery|Unit No.|Component|Engine hours|Action|Reason
            2021-01-05|Main engine|4|Cyl. lin.|20000|Renewed|Cracked
            2021-02-05|M/E|2|S.A.V.|21000|Renewed|PMS
            2021-03-05|M/E|1|Fl. pmp|22000|Renewed|PMS""",
            {("Cylinder liner", 4): 12_000, (AIR, 2): 11_000, ("Fuel pump", 1): 10_000},
        ),
        (
            """Item|Last overhaul R/H|Plant R/H
            Piston 1|24000|32000
            Piston 2|30500|32000""",
            of(PISTON, 8000, 1500),
        ),
        (
            """Item|Last overhaul R/H|R/H
            Piston 1|24000|8000
            Piston 2|30500|1500""",
            of(PISTON, 8000, 1500),
        ),
        (  # names under a heading for hours
            """Date|Part|Cyl|Engine hours|Part hours|Action|Reason
            2021-01-05|Piston|1|20000|Fitter|Renewed|PMS
            2021-02-05|Piston|2|21000|Oiler|Renewed|PMS""",
            of(PISTON, 12_000, 11_000),
        ),
        (
            """Mark|Item|Where now|State|Hours since overhaul
            V7|Exhaust valve|Unit 2|In use|800
            V8|Exhaust valve|Unit 1|In use|2400
            V9|Exhaust valve||In workshop|0""",
            of(VALVE, 2400, 800),
        ),
        (
            """Part|Status|Age
            Piston no. 1|Running|700
            Piston no. 3|Running|900""",
            of(PISTON, 700, None, 900),
        ),
        (
            """Running hours report
            Item|Unit|B/F|Hours this month|Total hours
            Piston|1|4000|310|4310
            Piston|2|100|310|410
            Piston|3|15900|310|60""",
            of(PISTON, 4310, 410, 60),
        ),
        (
            """Hours since overhaul
            Part|1|2|3
            Piston|100|200|300
            Exhaust valve (reserve)|0|0""",
            of(PISTON, 100, 200, 300),
        ),
        (
            """Part|Cyl|Hours since overhaul
            Piston|1|100
            Piston|Spare|0
            Spare cylinder head||0""",
            of(PISTON, 100),
        ),
        (
            """Date|Ship name|Engine hours|Remarks
            2021-01-05|M/V INVENTED STAR|20000|Piston 1 cracked, renewed
            2021-02-05|M/V Invented Comet|31000|Piston 2 cracked, renewed""",
            of(PISTON, 12_000),
        ),
        (
            """Date|Engine hours|Part|Cyl|Action|Reason|State
            2021-01-05|20000|Piston|1|Overhaul|PMS|Closed
            2021-02-05|21000|Piston|2|Overhaul|PMS|Waiting for tools
            2021-03-05|22000|Piston|3|Overhaul|PMS|Not yet started
            2021-04-05|23000|Piston|4|Overhaul|PMS|Deleted""",
            of(PISTON, 12_000),
        ),
        (
            """Date|Engine hours|Part|Cyl|Job title|Job type|Report
            2021-01-05|20000|Piston|1|Overhaul|Planned|Done, pressure tested
            2021-02-05|21000|Piston|2|Overhaul|Planned|Deferred to the next docking
            2021-03-05|22000|Piston|3|Renew on condition|Planned|Measured, within limits
            2021-04-05|23000|Piston|4|Renew on condition|Planned|Renewed
            2021-05-05|24000|Piston|5|Overhaul|Planned|Inspection only""",
            of(PISTON, 12_000, None, None, 9000),
        ),
        (
            """Date|Engine hours|Part|Cyl|Action|Reason
            2021-01-05|20000|Injector|All but 1, 2 and 6|Renewed|PMS
            2021-02-05|21000|Piston|1-3 except no. 2|Renewed|PMS""",
            of(INJECTOR, None, None, 12_000, 12_000, 12_000) | of(PISTON, 11_000, None, 11_000),
        ),
        (
            """Date|Engine hours|Part|Cyl|Remarks
            2021-01-05|20000|Exhaust valve|1|Burnt, renewed
            2021-02-05|21000|Exhaust valve|2|Heat shield renewed
            2021-03-05|22000|Piston|3|Renewed water cooled piston, routine""",
            {(VALVE, 1): 12_000, (PISTON, 3): 10_000},
        ),
    ],
)
def test_other_layouts(lines, right):
    assert ages(settled(read(lines, SHIP))) == right


@pytest.mark.parametrize(
    "report",
    [
        "no leaks / blow-by",
        "cracks: no; burning: no",
        "no cracks, leaks",
        "leak - nil",
        "free of cracks",
    ],
)
def test_damage_that_is_denied_is_none(report):
    lines = f"""Date|Engine hours|Part|Cyl|Remarks
        2021-01-05|20000|Piston|1|Cracked, renewed
        2021-02-05|21000|Piston|2|Overhauled, {report}"""
    assert failures(settled(read(lines, SHIP, "Storm damage claim.csv"))) == [(PISTON, 1)]


def test_a_running_number_beside_no_other_position_is_asked_about():
    lines = """No.|Date|Engine hours|Part|Action|Reason
        1|2021-01-05|20000|Piston|Renewed|Cracked
        2|2021-02-05|21000|Injector|Renewed|Leaking"""
    result = read(lines, SHIP)
    assert not result.ship.entries and "does not say which" in result.questions[0].message


def test_a_cylinder_that_the_words_contradict_is_asked_about():
    result = read(
        "Date|Engine hours|Cyl|Remarks\n2021-01-05|20000|2|No. 4 piston cracked, renewed", SHIP
    )
    assert not result.ship.entries and len(result.questions) == 1


@pytest.mark.parametrize(("answer", "hours"), [("last_done", 8000), ("part_hours", 2000)])
@pytest.mark.parametrize("heading", ["Hours since overhaul", "Current hours"])
def test_last_done_and_hours_since_that_do_not_add_up(heading, answer, hours):
    ship = read(
        f"""Total running hours|32000
        Item|Last overhaul R/H|{heading}
        Piston 1|24000|2000
        Piston 2|30500|1500""",
        SHIP,
    ).ship
    assert ages(ship) == {(PISTON, 2): 1500} and "do not add up" in ship.questions[0].message
    assert ages(answered(ship, answer)) == of(PISTON, hours, 1500)


def test_an_age_that_moves_a_long_way_is_told():
    sheet = "Hours since overhaul\nPart|1|2|3\nPiston|{}|200|300"
    first = read(sheet.format(9000), SHIP)
    told = [note for note in read(sheet.format(900), first.ship).notes if "long way" in note]
    assert len(told) == 1 and "no. 1 from 9,000 h to 900 h" in told[0] and "no. 2" not in told[0]


def test_each_code_is_one_question_whatever_the_rows_say():
    ship = read(
        """Date|Engine hours|Part|Cyl|Action|Job class|Status
        2021-01-05|20000|Piston|1|Renewed|Z1|TECO
        2021-02-05|21000|Piston|2|Renewed|Z2|TECO
        2021-03-05|22000|Injector|3|Changed|Z2|TECO
        2021-04-05|23000|Piston|4|Renewed|Z1|REL
        2021-05-05|24000|Injector|5|Changed|Z1|REL""",
        SHIP,
    ).ship
    assert [len(group) for group in grouped(ship.questions)] == [1, 2, 2]
    ship = answered(answered(answered(ship, "planned"), "failure"), "not done")
    assert not ship.questions and failures(ship) == [(INJECTOR, 3), (PISTON, 2)]
    assert ages(ship) == of(PISTON, 12_000, 11_000) | {(INJECTOR, 3): 10_000}


def test_which_ship_of_several_is_asked_once():
    lines = """Date|Vessel|Engine hours|Remarks
        2021-01-05|IST|20000|Piston 1 cracked, renewed
        2021-02-05|IMN|21000|Piston 2 cracked, renewed"""
    ship = read(lines, SHIP).ship
    assert len(grouped(ship.questions)) == 1
    assert ages(answered(ship, "imn")) == {(PISTON, 2): 11_000}


@pytest.mark.parametrize("report", ["Checked, found in order", "Cleaned and put back"])
def test_a_report_that_does_not_bear_out_its_title_is_asked_about(report):
    lines = (
        "Date|Engine hours|Part|Cyl|Job|Type|Report\n"
        f"2021-01-05|20000|Piston|1|Replace|PMS|{report}"
    )
    result = read(lines, SHIP)
    assert not result.ship.entries and "What was done" in result.questions[0].message


def test_a_second_turbocharger_can_be_added_as_an_answer():
    ship = read("Date|Engine hours|Remarks\n2021-01-05|20000|No. 2 T/C seized, renewed", SHIP).ship
    value, label = ship.questions[0].options[1]
    assert label.startswith("Add this position")
    ship = answered(ship, value)
    assert ship.part("Turbocharger").per_engine == 2 and ages(ship) == {("Turbocharger", 2): 12_000}


@pytest.mark.parametrize(
    ("remark", "part"),
    [("Governor", Part("Governor", 1)), ("No. 2 stuffing box", Part("Stuffing box", 6))],
)
def test_a_part_can_be_added_as_an_answer(remark, part):
    ship = read(f"Date|Engine hours|Remarks\n2021-01-05|20000|{remark} failed, renewed", SHIP).ship
    ship = answered(ship, f"(new part) {part.name}")
    assert ship.parts[-1] == replace(part, on_failure="renewed") and len(ship.entries) == 1
