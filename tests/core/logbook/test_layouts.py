"""One simulated history, written out in many layouts. Each must give it back with no question."""

from dataclasses import replace
from itertools import groupby

import pytest

from core.load import import_source
from tests.core.logbook.simulated import (
    ACTIONS,
    FAILED,
    LOOKED,
    MENDED,
    PLANNED,
    REASONS,
    REMARKS,
    Truth,
)
from tests.core.logbook.support import day, read_cells, settled, text, titled, workbook

RENEWALS_ONLY = (FAILED, PLANNED)


def plain(t, e):
    """Date, engine, cylinder, part, hours, action, reason."""
    subject = [t.spell(e.engine), e.position, t.spell(e.part)]
    return [e.date, *subject, e.meter, t.say(ACTIONS, e), t.say(REASONS, e)]


def check(t, sheets):
    t.check(settled(read_cells(t.ship, sheets)))


@pytest.mark.parametrize(
    "headings",
    [
        "Date|Engine|Cyl. No.|Component|Running hours|Work done|Cause",
        "Done on|M/E|Unit|Item|R/H|Job|Type",
        "Completed|Machinery|Pos.|Description|Counter|Activity|Job class",
        "DATE OF JOB|P/S|UNIT NO|EQUIPMENT|TOTAL R/HRS|NATURE OF WORK|PLANNED / UNPLANNED",
        "When|Which engine|Cyl #|What|Hrs|What was done|Why",
        "Date (dd/mm/yyyy)|Eng.|Cylinder/Unit|Part name|Engine hrs at job|Action taken|Category",
        "Date done|Engine No|Pos|Which part|Renewed at (hrs)|Job descr.|Why replaced",
        "Datum|Motor|Zylinder|Bauteil|Betriebsstunden|Maßnahme|Grund",
        "Fecha|Motor|Cilindro|Pieza|Horas|Trabajo|Motivo",
        "work_date|engine_id|cyl_no|part_name|engine_hours|action_code|reason_code",
        "WorkDate|EngineName|CylinderNo|ComponentName|RunningHours|WorkType|FailureCause",
        "Logged|Power unit|Jug|Bit|Tally|Fix|Story",
    ],
)
def test_other_headings(headings):
    t = Truth(1)
    t.check(settled(import_source(t.ship, text([[headings], *(plain(t, e) for e in t.events)]))))


@pytest.mark.parametrize("seed", range(3))
def test_two_stroke_with_the_unit_in_the_name_and_the_reason_in_the_remarks(seed):
    t = Truth(seed, two_stroke=True)
    forms = ["{} No.{}", "No. {1} {0}", "{} #{}", "M/E unit {1} {0}", "{} (cyl {})", "{} {}"]
    rows = [
        [
            n,
            t.random.choice([e.date, f"{e.date:%d/%m/%Y}", f"{e.date:%d-%b-%y}"]),
            t.random.choice(forms).format(t.spell(e.part), e.position),
            t.random.choice([e.meter, f"{e.meter:,}", f"{e.meter} hrs"]),
            t.say(REMARKS, e),
            "2/E",
        ]
        for n, e in enumerate(t.events, 1)
    ]
    check(t, {"ME": titled([["S/N", "Date", "Item", "R/Hrs", "Remarks", "Sign"], *rows])})


def test_everything_in_one_sentence():
    t = Truth(2)
    rows = [
        [e.date, e.meter, f"{e.engine} M/E no. {e.position} {t.spell(e.part)}: {t.say(REMARKS, e)}"]
        for e in t.events
    ]
    check(t, {"Diary": [["Date", "Engine hours", "Description of work"], *rows]})


def test_seventy_sheets_with_auxiliaries_and_unrelated_ones():
    t = Truth(3)
    headings = ["Date", "Total R/H", "Work carried out", "Signature"]
    sheets = {"Index": [["No.", "Sheet", "Page"], *([n, "Exhaust valve", n] for n in (1, 2, 3))]}
    for n, slot in enumerate(t.ship.slots()):
        events = t.where(engine=slot.engine, part=slot.part, position=slot.position)
        sheets[f"C{n + 101}"] = titled(
            [headings, *([e.date, e.meter, t.say(REMARKS, e), "C/E"] for e in events)],
            ["Machinery:", f"{slot.engine} main engine", "", "Maker:", "Example Diesel"],
            ["Component:", f"{t.spell(slot.part)} No. {slot.position}"],
        )
    others = ["A.E. 1", "DG2", "Aux engine No.3", "Emergency generator", "Air compressor 1"]
    others += ["FO purifier", "Boiler", "Bow thruster", "Ballast pump", "Fridge plant", "OWS"]
    others += ["Steering gear", "Sewage plant", "Fire pump", "Mooring winch", "Air conditioning"]
    for name in others:
        jobs = [[day(m), m // 7, "No. 2 cyl head cracked, renewed", ""] for m in (900, 9000)]
        sheets[name] = titled([headings, *jobs])
    for n in range(10):
        sheets[f"Bunkers {n}"] = [["Date", "Port", "Tonnes"], [day(n), "Duluth", 300 + n]]
    sheets["Spares"] = [["Part", "Part no.", "Qty", "Min"], ["Exhaust valve", "120-4", 4, 2]]
    sheets["Orders"] = [["Date", "Item", "Qty", "Supplier"], [day(70), "Injector", 6, "Agent"]]
    sheets["Crew"] = [["Name", "Rank", "Date joined"], ["-", "Oiler", day(500)]]
    sheets["Overtime"] = [["Date", "Name", "Hours"], *([day(n * 10), "Oiler", 3] for n in range(9))]
    sheets["Temps"] = [
        ["Exhaust temperatures"],
        ["Date", *(f"Cyl {n}" for n in range(1, 7))],
        *([day(n * 500), *[380 + n] * 6] for n in range(4)),
    ]
    sheets["Liner wear"] = [["Date", "Cyl", "Engine hours", "Wear mm"], [day(8000), 1, 8000, 0.2]]
    sheets["Blank"] = []
    assert len(sheets) > 70
    result = import_source(t.ship, workbook(sheets))
    t.check(settled(result))
    assert {"Index", "Spares", "Orders", "Crew", "Temps"} <= set(result.passed_over)
    assert any("Ballast pump" in note or "more" in note for note in result.notes)


@pytest.mark.parametrize("by", ["engine", "part", "year"])
def test_a_sheet_for_each(by):
    t = Truth(4)
    headings = ["Date", "Engine", "Cyl", "Part", "Hours", "Action", "Reason"]
    dropped = {"engine": 1, "part": 3, "year": None}[by]
    sheets = {}
    for e in t.events:
        name = {"engine": f"{e.engine} ME", "part": f"{e.part}s", "year": str(e.date.year)}[by]
        for row in [headings] * (name not in sheets) + [plain(t, e)]:
            sheets.setdefault(name, []).append([c for n, c in enumerate(row) if n != dropped])
    check(t, {name: titled(rows) for name, rows in sheets.items()})


def test_section_lines_with_notes_between_the_rows():
    t = Truth(5)
    rows = [["Date", "Unit", "R/H", "Remarks"]]
    for engine in t.ship.engines:
        rows.append([f"{engine.name.upper()} MAIN ENGINE"])
        for part in t.ship.parts:
            rows.append([t.spell(part.name)])
            for n, e in enumerate(t.where(engine=engine.name, part=part.name)):
                rows.append([e.date, e.position, e.meter, t.say(REMARKS, e)])
                rows += {2: [["In port for repairs"]], 4: [["Spare injectors landed"]]}.get(n, [])
    check(t, {"Sheet1": rows})


def test_a_remark_that_runs_on_in_the_next_row():
    t = Truth(6, kinds=RENEWALS_ONLY)
    rows = [["Date", "Engine", "Cyl", "Part", "Engine hours", "Remarks"]]
    for e in t.events:
        rows += [[*plain(t, e)[:5], "Renewed,"], [*[""] * 5, t.say(REASONS, e)]]
    check(t, {"Log": rows})


def test_date_hours_and_engine_written_once_for_several_jobs():
    t = Truth(7)
    rows = [["Date", "Engine", "Cyl", "Part", "Engine hours", "Action", "Reason"]]
    for _, events in groupby(t.events, key=lambda e: (e.date, e.engine, e.meter)):
        for n, e in enumerate(events):
            rows.append(["" if n and c in (0, 1, 4) else v for c, v in enumerate(plain(t, e))])
    check(t, {"Log": rows})


def test_a_meter_column_for_each_engine():
    t = Truth(8)
    rows = [["Date", "Engine", "Cyl", "Part", "Port M/E hours", "Stbd M/E hours", "Job", "Cause"]]
    for e in t.events:
        both = [e.meter, e.meter * 9 // 10] if e.engine == "Port" else [e.meter * 10 // 9, e.meter]
        row = plain(t, e)
        rows.append([*row[:4], *both, *row[5:]])
    check(t, {"Log": rows})


def test_columns_of_ticks():
    t = Truth(9)
    rows = [["Date", "Engine", "Cyl", "Part", "R/H", "Renewed", "Repaired", "Inspected", "Failed"]]
    ticks = {FAILED: "x  x", PLANNED: "x   ", MENDED: " x x", LOOKED: "  x "}
    rows += [[*plain(t, e)[:5], *map(str.strip, ticks[e.kind])] for e in t.events]
    check(t, {"Log": rows})


@pytest.mark.parametrize(("heading", "yes"), [("Failure?", FAILED), ("Planned (Y/N)", PLANNED)])
def test_a_yes_or_no_column(heading, yes):
    t = Truth(10, kinds=(FAILED, PLANNED, LOOKED))
    rows = [[*plain(t, e)[:6], "Y" if e.kind == yes else "N"] for e in t.events]
    check(t, {"Log": [["Date", "Engine", "Cyl", "Part", "Hours", "Action", heading], *rows]})


@pytest.mark.parametrize("headings", [("Engine hours", "Part hours"), ("Total R/H", "R/H"), None])
def test_part_hours_beside_or_in_place_of_engine_hours(headings):
    t = Truth(11)
    rows = [["Date", "Engine", "Cyl", "Part", *(headings or ["Hours run"]), "Action", "Reason"]]
    for e in t.events:
        row = plain(t, e)
        rows.append([*row[:4], *[e.meter] * bool(headings), e.age, *row[5:]])
    check(t, {"Log": rows})


@pytest.mark.parametrize("numbered", [True, False])
def test_sideways_blocks(numbered):
    t = Truth(12)
    sheets = {}
    for engine in t.ship.engines:
        block = ["Date", "R/H", "Remarks"]
        rows = [
            [
                "Component",
                "Unit",
                *(f"{h} {n + 1}" if numbered else h for n in range(12) for h in block),
            ]
        ]
        for slot in (s for s in t.ship.slots() if s.engine == engine.name):
            events = t.where(**slot._asdict())
            cells = [cell for e in events for cell in (e.date, e.meter, t.say(REMARKS, e))]
            rows.append([slot.part if slot.position == 1 else "", slot.position, *cells])
        sheets[engine.name] = titled(rows)
    check(t, sheets)


def test_a_block_for_each_cylinder_side_by_side():
    t = Truth(13, two_stroke=True)
    sheets = {}
    for part in t.ship.parts:
        columns = [t.where(part=part.name, position=n + 1) for n in range(part.per_engine)]
        rows = [
            [cell for n in range(len(columns)) for cell in (f"Unit {n + 1}", "", "")],
            ["Date", "Hours", "Remarks"] * len(columns),
        ]
        for n in range(max(map(len, columns))):
            cells = (
                (c[n].date, c[n].meter, t.say(REMARKS, c[n])) if n < len(c) else ("",) * 3
                for c in columns
            )
            rows.append([cell for block in cells for cell in block])
        sheets[part.name] = rows
    check(t, sheets)


def test_a_column_for_each_cylinder_with_ticks():
    t = Truth(14)
    rows = [["Date", "Engine", "Engine hours", "Part", "Work", "Reason", 1, 2, 3, 4, 5, 6]]
    for _, group in groupby(t.events, key=lambda e: (e.meter, e.engine, e.part, e.kind)):
        e, *rest = group
        ticks = ["X" * (n in [o.position for o in (e, *rest)]) for n in range(1, 7)]
        rows.append([e.date, e.engine, e.meter, e.part, *plain(t, e)[5:], *ticks])
    check(t, {"Log": rows})


@pytest.mark.parametrize(
    "headings",
    [
        [["Date fitted", "Hours at fitting", "Date removed", "Hours at removal"]],
        [["Installed on", "Engine hours in", "Removed on", "Engine hours out"]],
        [["Installed", "", "Removed", ""], ["Date", "R/H", "Date", "R/H"]],
    ],
)
def test_a_row_for_each_part_from_fitting_to_removal(headings):
    t = Truth(15, kinds=RENEWALS_ONLY)
    rows = [["", "", "", *line, ""] for line in headings[:-1]]
    rows.append(["Engine", "Part", "Cyl", *headings[-1], "Reason for removal"])
    for slot in t.ship.slots():
        fitted = [day(0), 0]
        for e in t.where(**slot._asdict()):
            rows.append([*slot, *fitted, e.date, e.meter, t.say(REASONS, e)])
            fitted = [e.date, e.meter]
        rows.append([*slot, *fitted, "", "", "In service"])
    check(t, {"Cards": rows})


@pytest.mark.parametrize(
    "headings",
    [
        [],
        ["Date|Engine|Cylinder|Part|Running|Work|Reason", "-|-|No.|name|hours|done|"],
        ["Date|Engine|Cylinder|Part|Counter|Work|Reason", "dd/mm/yy|P/S|No.||h||"],
        ["Date|Engine|Cylinder|Part|Counter|Work|Reason", "1|2|3|4|5|6|7"],
    ],
)
def test_no_headings_or_two_rows_of_them(headings):
    t = Truth(22)
    lines = [*([line] for line in headings), *(plain(t, e) for e in t.events)]
    t.check(settled(import_source(t.ship, text(lines))))


@pytest.mark.parametrize(
    "form", ["{part} {engine[0]}{position}", "{engine} M/E {part} #{position}"]
)
def test_the_engine_in_the_name_of_the_part(form):
    t = Truth(23)
    rows = [[e.date, form.format(**e._asdict()), *plain(t, e)[4:]] for e in reversed(t.events)]
    t.check(settled(import_source(t.ship, text([["Date|Item|R/H|Job|Type"], *rows]))))


def test_undated_rows_with_both_kinds_of_hours_and_a_status():
    t = Truth(24, kinds=RENEWALS_ONLY)
    rows = [[*plain(t, e)[1:5], e.age, "F" if e.kind == FAILED else "S"] for e in t.events]
    lines = [["Engine|Cyl|Part|Engine hours|Part hours|F/S"], *rows]
    t.check(settled(import_source(t.ship, text(lines))))


def test_a_bare_failure_is_a_renewal_for_parts_that_are_renewed_on_failure():
    t = Truth(25, kinds=(FAILED, PLANNED, LOOKED))
    events = {FAILED: "Failure", PLANNED: "Planned overhaul", LOOKED: "Inspection"}
    rows = [[*plain(t, e)[:5], events[e.kind]] for e in t.events]
    source = text([["Date|Engine|Cyl|Part|Hours|Event"], *rows])
    assert import_source(t.ship, source).questions
    parts = tuple(replace(part, on_failure="renewed") for part in t.ship.parts)
    t.check(settled(import_source(replace(t.ship, parts=parts), source)))


def test_several_cylinders_in_a_cell():
    t = Truth(16)
    rows = [["Date", "Engine", "Cyls", "Part", "Hours", "Action", "Reason"]]
    events = sorted(t.events, key=lambda e: (e.meter, e.engine, e.part, e.kind))
    for _, group in groupby(events, key=lambda e: (e.meter, e.engine, e.part, e.kind)):
        same = list(group)
        rows.append(plain(t, same[0]))
        rows[-1][2] = t.random.choice([", ", " & ", "/", "+", " "]).join(
            str(e.position) for e in same
        )
    check(t, {"Log": rows})
