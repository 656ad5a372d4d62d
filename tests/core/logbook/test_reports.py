"""A job's title against its report, in one cell and in columns of their own."""

import datetime
import re

import pytest

from core.load import import_sheets
from core.logbook.language import vocabulary
from core.sheets.cells import from_grid
from core.ship.records import Source
from tests.benchmarks.remarks import SHIP, as_imported, changes_of, labelled

ASKED = "ask"
REPORTS = [
    ("Renew liner", "Done, 14 men", "Cylinder liner|3|new|unstated"),
    ("Renew liner", "Old liner cracked, new one fitted", "Cylinder liner|3|new|failure"),
    ("Renew liner", "Gauged, good, left in service", "none"),
    ("Renew liner", "Called off by the office", "none"),
    ("Renew liner", "Only the sealing rings were renewed, same liner reinstalled", "none"),
    ("Renew liner", "Crack stitched, same liner stays in use", "Cylinder liner|3|repaired|failure"),
    ("Renew liner", "Two suppliers sent a quotation", "none or ask"),
    ("Renew liner", "Belongs to the sister ship", "none or ask"),
    ("Liner overhaul", "Talked it over with the superintendent", ASKED),
    ("Inspect liner", "Cracked, so the spare liner was fitted", "Cylinder liner|3|new|failure"),
    (
        "Renew liner",
        "Liner cracked and was replaced. Piston rings renewed as routine",
        "Cylinder liner|3|new|failure;Piston ring|3|new|planned",
    ),
]


def in_columns(headings, first, cells):
    rows = [
        ["Date", "M/E R/H", *headings],
        [datetime.date(2017, 12, 1), 500.0, *first],
        [datetime.date(2021, 1, 5), 20_000.0, *cells],
    ]
    return changes_of(import_sheets(SHIP, Source("jobs.xlsx", b""), [from_grid("Jobs", rows)]))


def beside_a_part(title, report):
    first = ["Starting air valve 1", "Renew starting air valve", "Failed, renewed"]
    return in_columns(["Component", "Job title", "Report"], first, ["Liner 3", title, report])


def in_two_cells(title, report):
    first = ["Renew starting air valve 1", "Failed, renewed"]
    return in_columns(["Job title", "Report"], first, [f"{title} cyl 3", report])


def in_one_cell(title, report):
    return as_imported(f"Job: {title} cyl 3. Report: {report}.")


@pytest.mark.parametrize("read", [beside_a_part, in_two_cells, in_one_cell])
@pytest.mark.parametrize(("title", "report", "right"), REPORTS)
def test_the_report_outranks_the_title(read, title, report, right):
    assert read(title, report) in [labelled(each) for each in right.split(" or ")]


@pytest.mark.parametrize(
    ("action", "remarks", "right"),
    [
        ("Replaced pressure gauge", "", "none"),
        ("Replaced", "Reported by the sister vessel, for information", ASKED),
        (
            "Replaced",
            "Seized. Spare came from the sister vessel",
            "Fuel injection pump|2|new|failure",
        ),
        ("", "D/G 3 fuel pump overhauled by the crew", ASKED),
    ],
)
def test_a_part_column_does_not_make_every_job_the_parts(action, remarks, right):
    first = ["Starting air valve", 1, "Replaced", "Failed"]
    found = in_columns(
        ["Part", "Cyl", "Action", "Remarks"], first, ["Fuel pump", 2, action, remarks]
    )
    assert found == labelled(right)


@pytest.mark.parametrize(
    ("remark", "right"),
    [
        ("F/V U2 RNW'D DUE DRIBBLING", "Fuel injector|2|new|failure"),
        ("EXH V/V U6 STUCK. REPL'D. F/V U6 TESTED OK", "Exhaust valve|6|new|failure"),
        ("start vlv 3 spring broke vlv renewed", "Starting air valve|3|new|failure"),
        ("Piston no 3 have been exchange in Split", "Piston|3|new|unstated"),
        ("Spare liner unpacked and installed in cylinder 5", "Cylinder liner|5|new|unstated"),
        ("Head 2 leaking, gasket renewed", "none"),
        ("Joint between the manifold and turbocharger renewed", "none"),
        ("Valves 2 and 3 inspected, one exchanged", ASKED),
        ("Injector 3 changed, not sure if main or auxiliary", ASKED),
    ],
)
def test_all_the_work_that_a_remark_tells_of_is_accounted_for(remark, right):
    assert as_imported(remark) == labelled(right)


@pytest.mark.parametrize(
    ("remark", "is_open"),
    [
        ("Starting valve 5 lets air by. Living with it till the spares come", True),
        ("Liner 2 cracked, no spare on board", True),
        ("Liner 2 in good condition, will monitor", False),
    ],
)
def test_a_fault_that_is_lived_with_is_an_open_defect(remark, is_open):
    rows = [
        ["Date", "M/E R/H", "Remarks"],
        [datetime.date(2017, 12, 1), 500.0, "Injector 1 failed, renewed"],
        [datetime.date(2021, 1, 5), 20_000.0, remark],
    ]
    result = import_sheets(SHIP, Source("diary.xlsx", b""), [from_grid("Diary", rows)])
    assert not result.questions and bool(result.ship.defects) == is_open


@pytest.mark.parametrize("rule", vocabulary.data("phrasing")["rules"], ids=lambda rule: rule[0])
def test_each_turn_of_phrase_changes_its_example(rule):
    example, pattern, new = rule
    assert re.sub(pattern, new, example) != example
