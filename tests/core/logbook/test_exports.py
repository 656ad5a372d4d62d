"""The traps of test_misreads.py as maintenance systems and home-made workbooks lay them out.

The files are invented. The engine is at 32,000 h, so a part renewed at 20,000 is 12,000 h old.
"""

from typing import NamedTuple

import pytest

from core.history.derive import derive
from core.ship.records import Ship
from tests.core.logbook.support import answered, read, read_cells, settled
from tests.core.logbook.test_misreads import AIR, INJECTOR, PISTON, SHIP, VALVE, ages, failures

PUMP, LINER, HEAD, TURBO = "Fuel pump", "Cylinder liner", "Cylinder head", "Turbocharger"


class Case(NamedTuple):
    sheets: str | dict
    ages: dict
    failures: int = 0
    asks: bool = False


def imported(sheets, ship=SHIP):
    def rows(lines):
        cells = (line.strip().split("|") for line in lines.strip().splitlines())
        return [[int(cell) if cell.isdigit() else cell for cell in row] for row in cells]

    sheets = {"Sheet1": sheets} if isinstance(sheets, str) else sheets
    return read_cells(ship, {name: rows(lines) for name, lines in sheets.items()})


def check(case):
    ship = imported(case.sheets).ship
    own = {slot: hours for slot, hours in derive(ship).ages.items() if slot.engine == "Main engine"}
    assert {s[1:]: age.hours for s, age in own.items() if age.hours != 32_000} == case.ages
    assert (len(failures(ship)), bool(ship.questions)) == (case.failures, case.asks)


def each(cases):
    return pytest.mark.parametrize("case", cases.values(), ids=list(cases))


@each(
    {
        "a short log whose hours keep pace": Case(
            """
            S/N|Unit|Date|R/Hrs|Item|Work done|Cause
            1|4|05.01.2021|20000|Exh. valve|Renewed|Burnt
            2|2|06.03.2021|21000|Fuel valve|Renewed|PMS
            3|4|05.05.2021|22000|Fuel pump|Overhauled|PMS
            """,
            {(VALVE, 4): 12_000, (INJECTOR, 2): 11_000, (PUMP, 4): 10_000},
            failures=1,
        ),
        "a running number beside the unit": Case(
            """
            No|Unit|Date|ME hours|Part|Work|Reason
            1|3|2021-01-05|20000|Injector|Renewed|PMS
            2|3|2021-01-05|20000|Piston|Overhauled|PMS
            1|5|2021-05-05|22000|Injector|Renewed|PMS
            2|5|2021-05-05|22000|Piston|Overhauled|PMS
            """,
            {
                (INJECTOR, 3): 12_000,
                (PISTON, 3): 12_000,
                (INJECTOR, 5): 10_000,
                (PISTON, 5): 10_000,
            },
        ),
        "a column of team numbers": Case(
            """
            Week|Date|Engine hours|Team|Work|Reason
            1|2021-01-05|20000|2|Turbocharger overhauled|PMS
            2|2021-01-12|20100|1|Exhaust valve renewed|Burnt
            3|2021-01-19|20200|3|Injector no.6 renewed|PMS
            """,
            {(TURBO, 1): 12_000, (INJECTOR, 6): 11_800},
            asks=True,
        ),
        "a running number under Pos": Case(
            """
            Pos.|Component|Job|Interval|Last done at|Current counter
            1|Turbocharger|Overhaul|16000|27000|32000
            2|Piston no.5|Overhaul|16000|28000|32000
            3|Piston no.6|Overhaul|16000|29000|32000
            """,
            {(TURBO, 1): 5000, (PISTON, 5): 4000, (PISTON, 6): 3000},
        ),
        "names under an hours heading": Case(
            """
            Running hours of|Cyl|Since last O/H
            Fuel pump|1|7000
            Fuel pump|2|7100
            Starting valve|3|900
            """,
            {(PUMP, 1): 7000, (PUMP, 2): 7100, (AIR, 3): 900},
        ),
        "a grid of next-due readings": Case(
            """
            Main engine: next overhaul due at (M/E hours)
            Total running hours|32000
            Component|Interval|Cyl 1|Cyl 2|Cyl 3|Cyl 4|Cyl 5|Cyl 6
            Exhaust valve|6000|33000|34000|35000|36000|37000|31500
            """,
            {
                (VALVE, 1): 5000,
                (VALVE, 2): 4000,
                (VALVE, 3): 3000,
                (VALVE, 4): 2000,
                (VALVE, 5): 1000,
                (VALVE, 6): 6500,
            },
        ),
        "since new beside since overhaul": Case(
            """
            Component|Unit|TSN|TSO
            Piston|1|32000|4000
            Piston|2|32000|5000
            Fuel pump|1|18000|2000
            """,
            {(PISTON, 1): 4000, (PISTON, 2): 5000, (PUMP, 1): 2000},
        ),
        "lines since new and since a look": Case(
            """
            Total running hours|32000
            Part||1|2|3
            Piston|Since new|32000|32000|12000
            Piston|Since overhaul|4000|5000|6000
            Piston|Since inspection|100|100|100
            """,
            {(PISTON, 1): 4000, (PISTON, 2): 5000, (PISTON, 3): 6000},
        ),
        "the same in a schedule": Case(
            """
            Main engine|Total running hours|32000
            Part|TBO||Cyl 1|Cyl 2|Cyl 3
            Piston|16000|Since new|32000|32000|3000
            Piston|16000|Since overhaul|4000|5000|3000
            Piston|1000|Since inspection|100|100|100
            Liner|60000|Since new|32000|7000|32000
            Liner|16000|Since calibration|4000|5000|3000
            """,
            {(PISTON, 1): 4000, (PISTON, 2): 5000, (PISTON, 3): 3000, (LINER, 2): 7000},
        ),
        "brought forward and carried forward": Case(
            """
            Monthly running hours - December 2022
            Main engine|B/F|31520|This month|480|C/F|32000
            Item|Unit|B/F|Month|C/F|Limit
            Fuel injector|1|1000|480|1480|4000
            Fuel injector|2|3900|480|120|4000
            Fuel injector|3|2000|480|2480|4000
            """,
            {(INJECTOR, 1): 1480, (INJECTOR, 2): 120, (INJECTOR, 3): 2480},
        ),
        "a revolution counter": Case(
            """
            Date|Rev. counter|Running hrs|Part|Cyl|Action|Reason
            2021-01-05|120450000|20000|Piston|1|Overhauled|Planned
            2021-03-06|126450000|21000|Piston|2|Overhauled|Planned
            """,
            {(PISTON, 1): 12_000, (PISTON, 2): 11_000},
        ),
        "due and actual side by side": Case(
            """
            Component|Due R/H|Due date|Actual R/H|Actual date|Job|Class
            Fuel pump 1|19500|2020-12-05|20000|2021-01-05|Overhaul|Planned
            Fuel pump 2|20200|2021-01-16|21000|2021-03-06|Overhaul|Planned
            Fuel pump 3|31000|2022-11-01|||Overhaul|Planned
            """,
            {(PUMP, 1): 12_000, (PUMP, 2): 11_000},
        ),
        "a history that quotes intervals": Case(
            """
            Component|Job|Frequency|Due date|Date done|Counter done|Remarks
            Exhaust valve 1|Overhaul|6000 H|2020-01-01|2020-01-10|14000|Routine
            Exhaust valve 1|Overhaul|6000 H|2021-01-10|2020-07-10|17000|Burnt, exchanged
            Exhaust valve 1|Overhaul|6000 H|2021-07-10|2021-07-04|23000|Routine
            Exhaust valve 2|Overhaul|6000 H|2020-03-01|2020-03-10|15000|Routine
            Exhaust valve 2|Overhaul|6000 H|2021-03-01|2021-03-06|21000|Routine
            Fuel pump 4|Overhaul|8000 H|2021-05-01|2021-05-05|22000|Routine
            """,
            {(VALVE, 1): 9000, (VALVE, 2): 11_000, (PUMP, 4): 10_000},
            failures=1,
        ),
        "a second turbocharger": Case(
            """
            Component|Hours since overhaul
            No.1 T/C|3000
            No.2 T/C|9000
            """,
            {(TURBO, 1): 3000},
            asks=True,
        ),
        "abbreviations in a schedule": Case(
            """
            Machinery|Unit No.|Component|Job|Interval|Last done at|Current counter
            Main Engine|1|Piston|Overhaul|16000|24000|32000
            Main Engine|2|Exh. V/V|Overhaul|6000|29000|32000
            Main Engine|3|F.O. Inj.|Overhaul|4000|30000|32000
            Main Engine|4|Cyl. Hd|Overhaul|16000|21000|32000
            Main Engine|5|S.A.V.|Overhaul|8000|26000|32000
            Main Engine||T/C|Overhaul|16000|22000|32000
            """,
            {
                (PISTON, 1): 8000,
                (VALVE, 2): 3000,
                (INJECTOR, 3): 2000,
                (HEAD, 4): 11_000,
                (AIR, 5): 6000,
                (TURBO, 1): 10_000,
            },
        ),
    }
)
def test_a_column_means_what_its_cells_and_sums_show(case):
    check(case)


@each(
    {
        "yes or no": Case(
            """
            Date|R/H|Work planned|Done?|Kind
            2021-01-05|20000|Renew injector no.1|Y|Routine
            2021-03-06|21000|Renew injector no.2|N|Routine
            2021-05-05|22000|Renew injector no.3|Y|Routine
            """,
            {(INJECTOR, 1): 12_000, (INJECTOR, 3): 10_000},
        ),
        "ticks": Case(
            """
            Date|R/H|Job|Kind|Compl.
            2021-01-05|20000|Renew injector no.1|Routine|✓
            2021-03-06|21000|Renew injector no.2|Routine|
            2021-05-05|22000|Renew injector no.3|Routine|✓
            """,
            {(INJECTOR, 1): 12_000, (INJECTOR, 3): 10_000},
        ),
        "progress": Case(
            """
            Date|R/H|Job|Kind|Progress
            2021-01-05|20000|Overhaul piston no.1|Planned|100%
            2021-03-06|21000|Overhaul piston no.2|Planned|40%
            2021-05-05|22000|Overhaul piston no.3|Planned|0%
            """,
            {(PISTON, 1): 12_000},
        ),
        "postponed": Case(
            """
            Date|Engine hours|Job|Type|Postponed
            2021-01-05|20000|Overhaul piston no.1|Planned|No
            2021-03-06|21000|Overhaul piston no.2|Planned|Yes
            2021-05-05|22000|Overhaul piston no.3|Planned|No
            """,
            {(PISTON, 1): 12_000, (PISTON, 3): 10_000},
        ),
        "postponed until": Case(
            """
            Date|ME hours|Job|Type|Postponed until
            2021-01-05|20000|Overhaul piston 1|Planned|
            2021-03-06|21000|Overhaul piston 2|Planned|2027-06-01
            """,
            {(PISTON, 1): 12_000},
        ),
        "true and false": Case(
            """
            Id|Component|JobName|DoneDate|CounterValue|IsCompleted|IsUnplanned|IsCancelled
            71|Fuel Pump No 1|Overhaul|2021-01-05|20000|TRUE|FALSE|FALSE
            72|Fuel Pump No 2|Overhaul|2021-03-06|21000|TRUE|FALSE|TRUE
            73|Fuel Pump No 3|Overhaul|2021-05-05|22000|FALSE|FALSE|FALSE
            74|Fuel Pump No 4|Replace|2021-07-04|23000|TRUE|TRUE|FALSE
            """,
            {(PUMP, 1): 12_000, (PUMP, 4): 9000},
            failures=1,
        ),
        "states under any heading": Case(
            """
            Date|Engine hours|Job|Type|WO stage
            2021-01-05|20000|Overhaul piston no.1|Planned|Finished
            2021-03-06|21000|Overhaul piston no.2|Planned|Cancelled
            2021-05-05|22000|Overhaul piston no.3|Planned|Deferred
            """,
            {(PISTON, 1): 12_000},
        ),
        "unknown states beside a known one": Case(
            """
            Date|ME hours|Job|Type|Phase
            2021-01-05|20000|Overhaul piston 1|Planned|Completed
            2021-03-06|21000|Overhaul piston 2|Planned|Released
            2021-05-05|22000|Overhaul piston 3|Planned|Issued
            2021-06-05|22500|Overhaul piston 4|Planned|Released
            """,
            {(PISTON, 1): 12_000},
            asks=True,
        ),
        "numbered states": Case(
            """
            Date|Engine hours|Job|Type|Stat.
            2021-01-05|20000|Overhaul piston no.1|Planned|90
            2021-03-06|21000|Overhaul piston no.2|Planned|20
            2021-05-05|22000|Overhaul piston no.3|Planned|90
            """,
            {},
            asks=True,
        ),
        "planned beside due": Case(
            """
            Date|ME hours|Job|Reason|Status
            2021-01-05|20000|Overhaul piston 1|PMS|Planned
            2021-03-06|21000|Overhaul piston 2|PMS|Scheduled
            2021-05-05|22000|Overhaul piston 3|PMS|Due
            """,
            {},
        ),
        "scheduled and completed": Case(
            """
            WO No.|Equipment|Title|Scheduled|Completed|Run Hrs|Failure
            1001|M/E Cylinder #1 Fuel Injector|Replace injector|01/15/2021|01/20/2021|20200|N
            1002|M/E Cylinder #2 Fuel Injector|Replace injector|03/15/2021|03/16/2021|21100|Y
            1003|M/E Cylinder #3 Fuel Injector|Replace injector|05/15/2021||22000|N
            """,
            {(INJECTOR, 1): 11_800, (INJECTOR, 2): 10_900},
            failures=1,
        ),
        "target and signed off": Case(
            """
            Job|Unit|Target date|ME hours|Type|Signed off by|Signed off on
            Overhaul piston|1|2021-01-05|20000|Planned|C/E|2021-01-06
            Overhaul piston|2|2021-03-06|21000|Planned||
            Overhaul piston|3|2021-05-05|22000|Planned|C/E|2021-05-05
            """,
            {(PISTON, 1): 12_000, (PISTON, 3): 10_000},
        ),
        "raised and closed": Case(
            """
            Ref|Date raised|Date closed|M/E hrs|Defect|Action
            D-1|2021-01-02|2021-01-05|20000|No.2 fuel pump seized|Renew pump
            D-2|2021-03-01||21000|No.3 liner cracked|Renew liner
            D-3|2021-05-01|2021-05-05|22000|No.4 injector leaking|Renew injector
            """,
            {(PUMP, 2): 12_000, (INJECTOR, 4): 10_000},
            failures=2,
        ),
        "a section of outstanding jobs": Case(
            """
            JOBS COMPLETED
            Date|ME hrs|Job|Type
            2022-11-01|31000|Overhaul exhaust valve no.1|Planned
            2022-11-15|31200|Overhaul exhaust valve no.2|Planned

            JOBS OUTSTANDING
            Date|ME hrs|Job|Type
            2022-12-01|31500|Overhaul exhaust valve no.3|Planned
            2022-12-15|31700|Overhaul exhaust valve no.4|Planned
            """,
            {(VALVE, 1): 1000, (VALVE, 2): 800},
        ),
        "a sheet of postponed jobs": Case(
            {
                "History": """
            Date|ME hrs|Job|Type
            2022-11-01|31000|Overhaul exhaust valve no.1|Planned
            """,
                "Postponed jobs": """
            Date|ME hrs|Job|Type
            2022-12-01|31500|Overhaul exhaust valve no.3|Planned
            2022-12-15|31700|Renew piston no.4|Planned
            """,
            },
            {(VALVE, 1): 1000},
        ),
        "only a recommendation": Case(
            """
            Date|R/H|Part|Cyl|Condition|Recommended action
            2021-01-05|20000|Liner|1|Worn|Replace
            2021-03-06|21000|Liner|2|Good|None
            2021-03-06|21000|Piston|2|Cracked|Renew
            """,
            {},
        ),
    }
)
def test_only_work_that_was_done_counts(case):
    check(case)


@each(
    {
        "a section of spares": Case(
            """
            Component|No.|Hours since overhaul
            IN ENGINE
            Exhaust valve|1|1500
            Exhaust valve|2|2500
            SPARES
            Exhaust valve|1|0
            Fuel pump|1|0
            """,
            {(VALVE, 1): 1500, (VALVE, 2): 2500},
        ),
        "a location beside the number": Case(
            """
            Date|R/H|Component|No.|Where|Action|Reason
            2021-01-05|20000|Exhaust valve|2|Engine|Overhauled|Planned
            2021-03-06|21000|Exhaust valve|1|Spare|Overhauled|Planned
            2021-03-16|21200|Turbocharger||Store|Overhauled|Planned
            """,
            {(VALVE, 2): 12_000},
        ),
        "spares in a schedule": Case(
            """
            Component|Job|Interval|Last done at|Current counter
            Exhaust valve 1|Overhaul|6000|27000|32000
            Exhaust valve 2|Overhaul|6000|28000|32000
            Spare exhaust valve 1|Overhaul|6000|31900|32000
            Exhaust valve (spare)|Overhaul|6000|31800|32000
            Turbocharger (spare rotor)|Overhaul|16000|31000|32000
            """,
            {(VALVE, 1): 5000, (VALVE, 2): 4000},
        ),
        "a section of them": Case(
            """
            Main engine|Running hours|32000
            Component|Job|Interval|Last done at
            Exhaust valve 1|Overhaul|6000|27000
            Exhaust valve 2|Overhaul|6000|28000
            SPARES
            Exhaust valve 1|Overhaul|6000|31900
            Fuel pump|Overhaul|8000|31800
            """,
            {(VALVE, 1): 5000, (VALVE, 2): 4000},
        ),
        "spare for a cylinder": Case(
            """
            Component|Cyl|Job|Interval|Last done at|Current counter
            Exhaust valve|1|Overhaul|6000|27000|32000
            Exhaust valve|2|Overhaul|6000|28000|32000
            Exhaust valve|3|Overhaul|6000|29000|32000
            Exhaust valve|Spare|Overhaul|6000|31900|32000
            """,
            {(VALVE, 1): 5000, (VALVE, 2): 4000, (VALVE, 3): 3000},
        ),
    }
)
def test_spares_are_in_no_cylinder(case):
    check(case)


@each(
    {
        "names with and without a prefix": Case(
            """
            Ship name|IMO|Date|R/H|Job|Cause
            M/V INVENTED STAR|9000001|2021-01-05|20000|Renewed liner no.2|Cracked
            M/V INVENTED STAR II|9000002|2021-03-06|21000|Renewed liner no.3|Cracked
            MV Invented Star|9000001|2021-05-05|22000|Renewed liner no.4|Cracked
            """,
            {(LINER, 2): 12_000, (LINER, 4): 10_000},
            failures=2,
        ),
        "codes for ships": Case(
            """
            VSL|Date|ME hours|Job|Cause
            STA|2021-01-05|20000|Renewed liner no.1|Cracked
            MOO|2021-03-06|21000|Renewed liner no.2|Cracked
            """,
            {},
            asks=True,
        ),
        "section lines": Case(
            """
            Date|ME hours|Job|Cause
            Invented Star
            2021-03-06|21000|Renewed liner no.2|Cracked
            Invented Sun
            2021-05-05|22000|Renewed liner no.3|Cracked
            """,
            {(LINER, 2): 11_000},
            failures=1,
        ),
        "a list of ages": Case(
            """
            Vessel|Component|Cyl|Hours since overhaul
            Invented Star|Piston|1|1000
            Invented Star|Piston|2|2000
            Invented Moon|Piston|1|7000
            Invented Moon|Piston|3|8000
            """,
            {(PISTON, 1): 1000, (PISTON, 2): 2000},
        ),
        "a grid": Case(
            """
            Hours since overhaul
            Vessel|Part|Cyl 1|Cyl 2|Cyl 3
            Invented Moon|Piston|100|200|300
            Invented Star|Piston|1100|1200|1300
            Invented Moon|Fuel pump|100|200|300
            """,
            {(PISTON, 1): 1100, (PISTON, 2): 1200, (PISTON, 3): 1300},
        ),
        "a schedule": Case(
            """
            Vessel|Component|Job|Interval|Last done hrs|Current hrs
            Invented Moon|Piston 1|Overhaul|16000|40000|45000
            Invented Moon|Piston 2|Overhaul|16000|41000|45000
            Invented Star|Piston 1|Overhaul|16000|30000|32000
            Invented Star|Piston 2|Overhaul|16000|29000|32000
            """,
            {(PISTON, 1): 2000, (PISTON, 2): 3000},
        ),
        "a schedule in sections": Case(
            """
            Component|Job|Interval|Last done at|Current counter
            M/V INVENTED MOON
            Piston 1|Overhaul|16000|40000|45000
            Piston 2|Overhaul|16000|41000|45000
            M/V INVENTED STAR
            Piston 1|Overhaul|16000|30000|32000
            Piston 2|Overhaul|16000|29000|32000
            """,
            {(PISTON, 1): 2000, (PISTON, 2): 3000},
        ),
        "a block for a generator": Case(
            """
            Hours since overhaul
            MAIN ENGINE|32000
            Part|1|2|3|4|5|6
            Piston|100|200|300|400|500|600

            HARBOUR GENERATOR|9000
            Part|1|2|3|4|5|6
            Piston|7100|7200|7300|7400|7500|7600
            Cylinder head|1100|1200|1300|1400|1500|1600
            """,
            {
                (PISTON, 1): 100,
                (PISTON, 2): 200,
                (PISTON, 3): 300,
                (PISTON, 4): 400,
                (PISTON, 5): 500,
                (PISTON, 6): 600,
            },
        ),
        "machines under any heading": Case(
            """
            Date|Group|Counter|Work|Reason
            2021-01-05|Main engine|20000|No.4 piston overhauled|PMS
            2021-03-06|Diesel generator 1|12500|No.5 injector renewed|Leaking
            2021-04-06|Air compressor|2500|No.1 piston renewed|PMS
            2021-04-16|Deck|21500|Mooring rope renewed|PMS
            2021-05-05|Galley|22000|Oven repaired|Breakdown
            """,
            {(PISTON, 4): 12_000},
            asks=True,
        ),
        "the numbers of generators": Case(
            """
            Date|A/E No.|Cyl|Counter|Work|Reason
            2021-01-05|1|4|12000|Piston overhauled|PMS
            2021-03-06|2|5|13000|Injector renewed|Leaking
            """,
            {},
            asks=True,
        ),
        "the same in a schedule": Case(
            """
            A/E No.|Component|Job|Interval|Last done at|Current counter
            1|Piston 1|Overhaul|16000|4000|12000
            1|Piston 2|Overhaul|16000|5000|12000
            2|Piston 1|Overhaul|16000|9000|14000
            2|Piston 2|Overhaul|16000|9500|14000
            """,
            {},
        ),
        "functional locations": Case(
            """
            Functional location|Date|Reading|Short text|Type
            STAR-ME-CYL03|2021-01-05|20000|Exhaust valve replaced|Planned
            STAR-DG1-CYL02|2021-03-06|21000|Exhaust valve replaced|Planned
            STAR-ME-CYL05|2021-05-05|22000|Exhaust valve replaced|Planned
            """,
            {(VALVE, 3): 12_000, (VALVE, 5): 10_000},
            asks=True,
        ),
        "a path": Case(
            """
            Component path|Done date|Counter|Job name|Job type
            Machinery > Main Engine > Cylinder 2 > Piston|2021-01-05|20000|Overhaul|Planned
            Machinery > Aux Engine 1 > Cylinder 3 > Piston|2021-03-06|21000|Overhaul|Planned
            Machinery > Main Engine > Cylinder 4 > Fuel pump|2021-05-05|22000|Overhaul|Planned
            """,
            {(PISTON, 2): 12_000, (PUMP, 4): 10_000},
            asks=True,
        ),
    }
)
def test_other_ships_and_machines_change_nothing_here(case):
    check(case)


def test_a_sheet_for_each_ship():
    log = "Date|M/E hours|Job|Cause\n2021-01-05|20000|Renewed liner no.{}|Cracked"
    sheets = {name: log.format(n) for n, name in enumerate(["Aurora", "Invented Star"], 1)}
    assert ages(settled(imported(sheets))) == {(LINER, 2): 12_000}


def test_a_fleets_schedule_that_lacks_this_ships_name_is_one_question():
    ship = read(
        """
        Vessel|Component|Job|Interval|Last done hrs|Current hrs
        Hull 301|Piston 1|Overhaul|16000|40000|45000
        Hull 302|Piston 1|Overhaul|16000|30000|32000
    """,
        SHIP,
    ).ship
    assert len(ship.questions) == 1 and not ship.tasks
    assert ages(answered(ship, "hull 302")) == {(PISTON, 1): 2000}


def test_a_few_hours_in_every_row_are_no_lives():
    ship = settled(
        imported("""
        Date|Hours|Counter|Job|Type
        2021-01-05|6|20000|Exhaust valve cyl 1 overhauled|Planned
        2021-03-06|8|21000|Exhaust valve cyl 2 overhauled|Planned
    """)
    )
    assert [(e.meter, e.part_hours) for e in ship.entries] == [(20_000, None), (21_000, None)]


def test_low_hours_that_rise_in_step_may_be_the_parts_own():
    result = imported("""
        Date|Hours|Job|Cause
        2021-01-05|3000|Injector 1 renewed|Leaking
        2021-03-06|4000|Injector 2 renewed|Leaking
    """)
    assert "part's own hours?" in result.questions[0].message and not result.ship.entries


def test_a_blank_date_closed_is_open_where_dates_have_lost_their_format():
    lines = """
        Date raised|Date closed|M/E hrs|Defect|Action
        44198|44201|20000|No.2 fuel pump seized|Renew pump
        44256||21000|No.3 liner cracked|Renew liner
    """
    ship = settled(imported(lines))
    assert ages(ship) == {(PUMP, 2): 12_000} and len(ship.defects) == 1


def test_flags_in_capitals():
    lines = """
        DATE|COUNTER|JOB|TYPE|ISCOMPLETED
        2021-01-05|20000|Overhaul piston 1|Planned|TRUE
        2021-03-06|21000|Overhaul piston 2|Planned|FALSE
    """
    assert ages(settled(imported(lines))) == {(PISTON, 1): 12_000}


def test_a_job_that_was_postponed_and_then_done_counts():
    ship = settled(
        imported("""
        Date done|Engine hours|Job|Type|Postponed
        2021-03-06|21000|Overhaul piston no.2|Planned|Yes
    """)
    )
    assert ages(ship) == {(PISTON, 2): 11_000}


def test_a_schedules_row_that_does_not_add_up_is_one_to_check():
    ship = imported("""
        Component|Job|Interval|Last done at|Hours since|Current counter
        Piston 1|Overhaul|16000|27000|5000|32000
        Piston 2|Overhaul|16000|28000|4000|32000
        Piston 3|Overhaul|16000|29000|3000|32000
        Piston 4|Overhaul|16000|20000|2000|32000
    """).ship
    assert [check.row for check in ship.checks] == [5]


@pytest.mark.parametrize("columns", ["Job|Interval|Hours since", "Cyl|Hours since overhaul"])
def test_an_undated_sheet_far_below_the_meter_says_so(columns):
    row = "Piston 1|Overhaul|16000|1000" if "Job" in columns else "Piston|1|1000"
    result = imported(f"Main engine|Running hours|3200\nComponent|{columns}\n{row}")
    assert any("3,200 h, far below" in note for note in result.notes)


def test_with_no_set_up_a_question_is_the_same_on_a_second_import():
    log = """
        Date|Engine hours|Part|Cylinder|Action|Reason
        2021-01-05|20000|Piston|2|Renewed|Planned
        2021-02-05|20500|Piston|?!|Renewed|Planned
        2021-03-06|21000|Piston|8|Renewed|Planned
    """
    first = read(log, Ship()).ship
    assert ("all", "All 8") in first.questions[0].options
    assert read(log, first).ship == first
