"""The traps of test_misreads.py in many more layouts: tests/data/misreads/siblings.txt."""

import datetime
from collections import Counter
from dataclasses import replace

import pytest

from core.common.errors import Refusal
from core.load import import_source
from core.logbook.answers import grouped
from core.logbook.tables.meaning import Meaning
from core.ship.records import Machine, Part, Role, Source
from tests.core.logbook.support import answered, read, settled
from tests.core.logbook.test_misreads import MISREADS, SHIP, VALVE, ages, failures, of

PARTS = {
    "EV": "Exhaust valve",
    "FI": "Fuel injector",
    "CH": "Cylinder head",
    "P": "Piston",
    "L": "Cylinder liner",
    "FP": "Fuel pump",
    "SAV": "Starting air valve",
    "TC": "Turbocharger",
}
CASES = (MISREADS / "siblings.txt").read_text("utf-8").split("\n== ")[1:]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.split()[0])
def test_a_sibling_gives_its_right_answer(case):
    head, lines = case.split("\n", 1)
    pairs = [each.split("=") for each in head.split() if "=" in each]
    right = {(PARTS[key[:-1]], int(key[-1])): int(n) for key, n in pairs if key[0] != "!"}
    failed = Counter({PARTS[key[1:]]: int(n) for key, n in pairs if key[0] == "!"})
    ship = import_source(SHIP, Source("log.csv", lines.encode())).ship
    found = Counter(part for part, _ in failures(ship))
    assert not ship.lives
    if ship.questions:
        assert head.endswith(" ask"), ship.questions[0].message
        assert ages(ship).items() <= right.items() and found <= failed
    else:
        assert (ages(ship), found) == (right, failed)


def test_each_letter_of_a_companys_own_codes_is_one_question():
    rows = "".join(
        f"2021-0{n}-05|2{n}000|Piston {n}|Replace|{c}\n" for n, c in enumerate("ABAD", 1)
    )
    ship = read("Date|Engine hours|Component|Job|Job class\n" + rows, SHIP).ship
    assert not ship.entries and len(grouped(ship.questions)) == 3


def test_a_status_of_open_and_closed_is_shown_as_done_or_not():
    result = read(
        """Date|Engine hours|Defect|Action|Status
        2021-01-05|20000|No.1 exhaust valve burnt|Replaced|Closed
        2021-03-05|21000|No.4 fuel pump leaking|Replace pump|Open""",
        SHIP,
    )
    assert result.tables[0].meanings[-1] == Meaning.DONE
    assert [(d.part, d.position) for d in settled(result).defects] == [("Fuel pump", 4)]


def test_the_answer_picks_the_cylinders_that_a_remark_left_in_doubt():
    ship = read(
        """Date|Engine hours|Part|Cylinder|Action|Reason|Remarks
        2021-01-05|20000|Exhaust valve|1,2,3|Overhauled|Planned|Only 1 and 3 completed""",
        SHIP,
    ).ship
    assert ages(answered(ship, "1, 3")) == of(VALVE, 12_000, None, 12_000)


def test_codes_that_are_not_of_ships_can_be_said_to_be_so():
    ship = read(
        """Site|Date|Engine hours|Component|Action|Reason
        Sea|2021-01-05|20000|Exhaust valve 1|Replaced|Planned
        Yard|2021-03-05|21000|Exhaust valve 2|Replaced|Planned""",
        SHIP,
    ).ship
    assert ages(answered(ship, "(all)")) == of(VALVE, 12_000, 11_000)


def test_an_sfi_code_does_not_say_which_generator():
    sisters = tuple(
        Machine(f"Generator {n}", 9000, machine_type="Generator", role=Role.STANDBY) for n in (1, 2)
    )
    ship = read(
        """Date|Engine hours|SFI|Component|Action|Reason
        2021-01-05|20000|601|Exhaust valve 1|Replaced|Planned
        2021-03-05|8000|651|Exhaust valve 2|Replaced|Planned""",
        replace(SHIP, machines=(*SHIP.machines, *sisters)),
    ).ship
    assert [entry[:3] for entry in ship.entries] == [("Main engine", VALVE, 1)]
    assert "“Generator”" in ship.questions[0].message


def test_meters_with_a_column_for_each_month_are_readings_at_its_end():
    lines = "Running hours 2023\nMachine|Nov|Dec|Jan\nMain engine|30000|30400|30900"
    assert [(r.date, r.meter) for r in settled(read(lines, SHIP)).readings] == [
        (datetime.date(2023, 11, 30), 30_000),
        (datetime.date(2023, 12, 31), 30_400),
        (datetime.date(2024, 1, 31), 30_900),
    ]


def test_work_under_a_month_is_dated_in_it_unless_it_is_a_plan():
    meters = "Date|Engine hours\n2023-01-15|30000\n2023-03-16|30600"
    lines = "Work done 2023\nComponent|Jan|Feb|Mar\nExhaust valve 1||Burnt, renewed|\nPiston 2|||"
    ship = settled(read(lines, settled(read(meters, SHIP, "meters.csv"))))
    assert [(e.part, e.meter) for e in ship.entries] == [(VALVE, 30_310)]
    with pytest.raises(Refusal):
        read(lines.replace("done", "plan"), ship)


def test_new_parts_are_named():
    lines = "Date|Engine hours|Part|Action|Reason\n2021-01-05|20000|Governor|Replaced|Planned"
    assert "Added to the ship's parts: Governor." in read(lines, replace(SHIP, parts=())).notes


def test_a_price_list_may_have_another_name_for_a_part_but_not_that_of_a_piece():
    ship = replace(SHIP, parts=(Part("Liner", 6), Part(VALVE, 6), Part("Cylinder head", 6)))
    lines = """Description|Unit price
        Cylinder liner|9000
        Exhaust valve spindle|700
        Cylinder cover|10
        Cylinder head|5000"""
    prices = [part.replacement_cost for part in read(lines, ship).ship.parts]
    assert prices == [9000, None, 5000]
