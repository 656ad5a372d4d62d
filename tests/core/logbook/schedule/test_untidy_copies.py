"""Runs of invented copies as an office keeps them, and records of valves in further layouts."""

import datetime

import pytest

from core.history.derive import derive
from core.load import import_sources
from core.ship.records import FAILURE, FOUND, Ship
from tests.core.logbook.support import text, workbook
from tests.core.logbook.test_exports import imported

VALVE, PUMP = "Exhaust valve", "Fuel pump"
INTERVALS = {VALVE: 6000, PUMP: 8000}
WORK = {
    (VALVE, 1): {6000: "", 12_100: "", 18_000: ""},
    (VALVE, 2): {5900: "", 8100: "burnt, renewed", 14_000: ""},
    (VALVE, 3): {6200: "", 12_300: "", 15_200: "seat cracked, replaced"},
    (PUMP, 1): {8000: "", 16_100: ""},
    (PUMP, 2): {8100: "", 16_300: ""},
    (PUMP, 3): {7900: "", 15_900: ""},
}
FAILED = [(2, 8100), (3, 15_200)]
METERS = range(5000, 20_000, 1000)


def day(meter):
    return datetime.date(2018, 1, 1) + datetime.timedelta(round(meter * 0.06))


def last(meter):
    """(part, cylinder, the meter when last done, its remark)."""
    for place, work in WORK.items():
        done = max((each for each in work if each <= meter), default=0)
        yield *place, done, work.get(done, "")


def listed(meter):
    return [
        ["Main engine", "", "Running hours", meter, "Date", day(meter)],
        ["Component", "Job", "Every (hrs)", "Last done", "At R/H", "Comments"],
        *(
            [f"{p} No.{n}", "Overhaul", INTERVALS[p], day(at), at, said]
            for p, n, at, said in last(meter)
        ),
    ]


def grid(meter, remark="No.{} {}"):
    rows = [
        ["M/E total hours", meter],
        ["Hours since last overhaul"],
        ["Item", "TBO", "Cyl 1", "Cyl 2", "Cyl 3", "Remarks"],
    ]
    for part, interval in INTERVALS.items():
        its = [each[1:] for each in last(meter) if each[0] == part]
        said = [remark.format(n, text) for n, at, text in its if text and meter - at < 1000]
        rows.append([part, interval, *(meter - at for _, at, _ in its), "; ".join(said)])
    return rows


def ship_of(copy, name=lambda meter: f"{meter % 7}-{meter // 1000}.xlsx", meters=METERS):
    files = [workbook({"ME": copy(meter)}, name(meter)) for meter in reversed(meters)]
    return import_sources(Ship(), files)[0].ship


def failed(ship):
    return sorted(e[2:4] for e in ship.entries if e.cause in (FAILURE, FOUND))


def assert_whole(ship, failures=FAILED):
    assert sorted(e[2:4] for e in ship.entries) == sorted(
        (n, at) for (_, n), work in WORK.items() for at in work
    )
    assert failed(ship) == failures and not ship.questions


@pytest.mark.parametrize("remark", ["No.{} {}", "{1}"])
def test_a_grids_remark_is_of_one_cylinder_and_its_folder_gives_the_date(remark):
    assert_whole(ship_of(lambda m: grid(m, remark), lambda m: f"{day(m):%Y-%m}/hours.xlsx"))


def test_copies_that_bear_no_date():
    def export(meter):
        head = [
            "Equipment",
            "Component",
            "Job",
            "Interval",
            "Last done date",
            "Last done counter",
            "Current counter",
            "Comment",
        ]
        return text(
            [head, *(["Main Engine", *row[:5], meter, row[5]] for row in listed(meter)[2:])],
            f"export {meter % 7} {meter // 1000}.csv",
        )

    assert_whole(import_sources(Ship(), [export(m) for m in reversed(METERS)])[0].ship)


def test_a_sheet_for_each_month():
    book = workbook({f"{day(m):%b %Y}": listed(m) for m in reversed(METERS)})
    ship = import_sources(Ship(), [book])[0].ship
    assert_whole(ship)
    assert [(m.name, m.hours_now) for m in ship.machines] == [("Main engine", 19_000)]
    assert import_sources(ship, [book])[0].ship.entries == ship.entries


def test_a_mistyped_meter_in_one_copy_loses_nothing():
    def copy(meter):
        rows = listed(meter)
        rows[0][3] = {12_000: 1200, 15_000: 51_000}.get(meter, meter)
        return rows

    assert_whole(ship_of(copy))


def test_rows_that_are_reworded_or_missing_for_a_while():
    def copy(meter):
        rows = listed(meter)
        for row in rows[5:] if meter < 12_000 else ():
            row[:2] = row[0].replace("Fuel pump No.", "FO injection pump cyl "), "O/H"
        return rows[:3] + rows[4:] if meter in (11_000, 12_000) else rows

    assert_whole(ship_of(copy))


def test_a_replacement_on_the_old_meter_gives_no_age_on_the_new():
    def copy(meter):
        rows = listed(meter)
        if meter > 10_000:
            rows[0][3] -= 10_000
            for row in rows[2:]:
                row[4] -= 10_000 if row[4] > 10_000 else 0
        return rows

    assert derive(ship_of(copy)).ages["Main engine", VALVE, 2].hours == 5000


@pytest.mark.parametrize("stands_until", [12_000, 13_000])
def test_damage_that_waits_is_an_open_defect_and_then_the_reason_for_the_work(stands_until):
    def copy(meter):
        rows = listed(meter)
        if 11_000 <= meter <= stands_until:
            rows[2][5] = "Cracked, to be replaced at next port"
        return rows

    waiting = ship_of(copy, meters=range(5000, 13_000, 1000))
    assert [defect[:3] for defect in waiting.defects] == [("Main engine", VALVE, 1)]
    assert failed(waiting) == FAILED[:1]
    assert not ship_of(copy, meters=range(5000, 14_000, 1000)).defects
    assert_whole(ship_of(copy), [(1, 12_100), *FAILED])


@pytest.mark.parametrize(
    "remark",
    ["Renew if cracked", "Worn parts to be replaced", "No cracks found", "Postponed to dry dock"],
)
def test_other_remarks_are_no_defects(remark):
    assert not ship_of(
        lambda m: [*listed(m)[:2], [*listed(m)[2][:5], remark]], meters=[9000]
    ).defects


SCHEDULE = """
    Main engine|Running hours|32000|Date|2023-01-01
    Component|Job|Interval|Last done|Hours then
    Piston 1|Overhaul|16000|2021-01-05|20000
    Piston 2|Overhaul|16000|2021-03-06|21000
    Piston 3|Overhaul|16000|2021-05-05|22000
"""
VALVES = {
    "from fitting to removal": """
        Valve No.|Cylinder|Date in|R/H in|Date out|R/H out|Hours run|Remarks
        EV-11|1|2021-01-05|20000|2022-01-01|26000|6000|
        EV-12|2|2021-03-06|21000|2022-03-01|27000|6000|
        EV-13|3|2021-11-01|25000|2022-05-01|28000|3000|Burnt
        EV-14|1|2022-01-01|26000
        EV-11|2|2022-03-01|27000
        EV-12|3|2022-05-01|28000
    """,
    "a column for each cylinder": """
        Date|ME hours|Cyl 1|Cyl 2|Cyl 3|Spare|Remarks
        2021-05-05|22000|4|1|2|3
        2022-01-01|26000|3|1|2|4
        2022-03-01|27000|3|4|2|1
        2022-05-01|28000|3|4|1|2|Burnt
    """,
    "a register with total hours too": """
        Serial|Present position|Total hrs|Hrs since O/H
        7|Cyl 2|21000|5000
        8|Workshop|18000|6100
        9|Cyl 1|12000|6000
        1|Cyl 3|25000|4000
    """,
    "a register that runs across": """
        Valve no.|1|2|3|4|5
        Location|Spare|Unit 3|Unit 1|Ashore|Unit 2
        Hours since overhaul|0|4000|6000|6200|5000
    """,
}


@pytest.mark.parametrize("sheet", VALVES.values(), ids=list(VALVES))
def test_numbered_valves(sheet):
    ship = imported({"ME": SCHEDULE, "Exhaust valves": sheet}, Ship()).ship
    assert [part.name for part in ship.parts] == ["Piston", VALVE] and not ship.questions
    assert [derive(ship).ages["Main engine", VALVE, n].hours for n in (1, 2, 3)] == [
        6000,
        5000,
        4000,
    ]
    assert failed(ship) == ([(3, 28_000)] if "Burnt" in sheet else [])
