"""Rarer ways of laying out a logbook. The expected entries are worked out by hand."""

import pytest

from core.load import import_source
from tests.core.logbook.support import SINGLE, TWIN, age, read, settled, work, workbook

INJECTOR, VALVE = "Fuel injector", "Exhaust valve"

# The sheet's name and lines, then (part, position, meter, cause) of each entry.
FORMS = {
    "parts used": (
        "Log",
        """Date|Eng Hrs|Cyl|Work Performed|Parts Used
        1/15/2020|9000|3|R&R injector - bad spray pattern|1 injector, 1 gasket
        2/15/2020|9400|2|Replaced exhaust valve and injector, winter work|2 valves""",
        [
            (VALVE, 2, 9400, "planned"),
            (INJECTOR, 2, 9400, "planned"),
            (INJECTOR, 3, 9000, "failure"),
        ],
    ),
    "a list of failures by its headings": (
        "Log",
        "Part|Date of failure|Engine hours|Cyl|Action\nInjector|2020-01-05|9000|1|Renewed",
        [(INJECTOR, 1, 9000, "failure")],
    ),
    "a list of failures by its name": (
        "Breakdowns",
        "Part|Engine hours|Cyl|Action\nInjector|9000|1|Renewed",
        [(INJECTOR, 1, 9000, "failure")],
    ),
    "a defect in unknown words": (
        "Log",
        "Part|Engine hours|Cyl|Defect|Action\nInjector|9000|1|Smoky|Renewed",
        [(INJECTOR, 1, 9000, "failure")],
    ),
    "condition on removal": (
        "Log",
        """Cyl|Part|Engine hours|Action|Condition
        1|Injector (maker's type 4)|5200|Replaced|Good
        2|Injector|9000|Replaced|Failed""",
        [(INJECTOR, 1, 5200, "planned"), (INJECTOR, 2, 9000, "failure")],
    ),
    "numbered changes": (
        "Exhaust valves",
        """Cylinder|Change 1|Reason|Change 2|Reason|Change 3|Reason
        1|4000|PMS|9000|Burnt|12000|PMS
        2|4000|PMS|8000|PMS|12000|PMS
        3|4100|Burnt|8000|PMS""",
        [
            *(
                (VALVE, 1, m, c)
                for m, c in ((4000, "planned"), (9000, "failure"), (12_000, "planned"))
            ),
            *((VALVE, 2, meter, "planned") for meter in (4000, 8000, 12_000)),
            (VALVE, 3, 4100, "failure"),
            (VALVE, 3, 8000, "planned"),
        ],
    ),
    "a column for the bank": (
        "Log",
        """Bank|Cyl|Part|Engine hours|Remarks
        A|1|Injector|900|Failed, renewed
        B|1-2|Injector|1300|Failed, renewed""",
        [
            (INJECTOR, 1, 900, "failure"),
            (INJECTOR, 4, 1300, "failure"),
            (INJECTOR, 5, 1300, "failure"),
        ],
    ),
    "the cylinder in the Equipment cell": (
        "Log",
        "Equipment|Component|Counter|Job|Type\nMain Engine Cyl 3|Exhaust valve|900|Renew|Unplanned",
        [(VALVE, 3, 900, "failure")],
    ),
    "a column for each part, with its cylinders": (
        "Log",
        """Date|Total hours|Exhaust valve|Fuel injector|Remarks
        2020-01-01|900|1, 2||Planned renewal
        2020-02-01|1300||1|Failed, renewed""",
        [(VALVE, 1, 900, "planned"), (VALVE, 2, 900, "planned"), (INJECTOR, 1, 1300, "failure")],
    ),
    "a column for each event": (
        "Log",
        """Engine hours|900|1500|2500
        Part|Injector|Injector|Exhaust valve
        Cylinder|1|2|3
        Remarks|Failed, renewed|Routine change|Burnt, renewed""",
        [
            (VALVE, 3, 2500, "failure"),
            (INJECTOR, 1, 900, "failure"),
            (INJECTOR, 2, 1500, "planned"),
        ],
    ),
    "headings merged across columns": (
        "Log",
        """Date|Date|Cyl|Part|Part|Engine hours|Engine hours|Remarks
        2020-01-01|2020-01-01|1|Injector|Injector|900|900|Failed, renewed""",
        [(INJECTOR, 1, 900, "failure")],
    ),
    "a tick for planned and one for unplanned": (
        "Log",
        """Year|Cyl|Part|Engine hours|Scheduled|Unscheduled|Remarks
        2020|2|Injector|5200|X||Replaced
        2020|2|Injector|5600||X|Replaced""",
        [(INJECTOR, 2, 5200, "planned"), (INJECTOR, 2, 5600, "failure")],
    ),
    "a month for a date": (
        "Log",
        """Date|Cyl|Part|Engine hours|Remarks
        2020-03-05|1|Injector|1000|Failed, renewed
        March 2020|2|Injector||Failed, renewed
        2020-03-25|3|Injector|1400|Failed, renewed""",
        [(INJECTOR, n, meter, "failure") for n, meter in ((1, 1000), (2, 1200), (3, 1400))],
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(form):
    name, lines, wanted = FORMS[form]
    found = work(settled(read(lines, name=f"{name}.csv")))
    assert [(*each[1:4], each[5]) for each in found] == wanted


def test_a_sub_component_is_not_the_component():
    lines = """Component|Sub-component|Cyl|Counter|Job|Type
        Cylinder head|Gasket|4|900|Renew|Unplanned
        Cylinder head||4|1900|Renew|Unplanned"""
    result = read(lines)
    assert len(settled(result).entries) == 1 and "other fitting" in result.notes[-1]


def test_a_blank_part_is_not_carried_into_a_row_about_another():
    lines = """Cyl|Part|Engine hours|Remarks
        1|Injector|900|Failed, renewed
        2||1000|Exhaust valve burnt, renewed
        3||1100|Cylinder head cracked, renewed"""
    assert [each[1] for each in work(settled(read(lines)))] == ["Cylinder head", VALVE, INJECTOR]


def test_both_engines_in_one_row():
    lines = (
        "Date|Engine|Part|Port hours|Stbd hours|Remarks\n2020-01-01|Both|T/C|900|800|Routine O/H"
    )
    assert [(e[0], e[3]) for e in work(settled(read(lines, TWIN)))] == [
        ("Port", 900),
        ("Starboard", 800),
    ]


def test_a_running_hours_sheet_for_each_month():
    def month(total, hours):
        figures = [
            ["Previous month total", total - 400],
            ["This month", 400],
            ["Total to date", total],
        ]
        return [["M/E RUNNING HOURS"], *figures, [], ["Part", 1, 2, 3], ["Exhaust valve", *hours]]

    sheets = {"Feb": month(29_800, [500, 50, 700]), "Jan": month(29_400, [100, 200, 300])}
    assert age(settled(import_source(SINGLE, workbook(sheets))), position=2) == 250
