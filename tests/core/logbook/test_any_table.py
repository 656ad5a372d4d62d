"""Whatever is done to a table's cells, its import gives a sound ship or a refusal."""

import datetime
import random
from contextlib import suppress

import pytest

from core.common.errors import Refusal
from core.history.derive import derive
from core.load import import_sheets
from core.logbook import answers
from core.logbook.tables.column_meanings import column_key
from core.logbook.tables.heading_meanings import LABELS
from core.sheets.cells import Sheet
from core.ship import edits
from core.ship.records import Source
from tests.core.logbook.support import HEADINGS, SINGLE, TWIN, day
from tests.core.logbook.test_forms import FORMS

TABLES = [
    *(lines for _, lines, _ in FORMS.values()),
    "|".join(HEADINGS)
    + "".join(f"\n{day(m)}|Port|1|Injector|{m}|Renewed|Failure|" for m in range(900, 9000, 900)),
    "Engine:|Port\nHours:|29000\nHours since new\nPart|1|2|3\nInjector|5|6|7\nTurbo|9||",
    "Part|Cyl|Interval|Last done|Hours since\nInjector|1|6000|26000|4000\nTurbo||9000|100|",
    "Serial|Part|Cyl|Hours at fitting|Hours at removal|Reason\nA|Turbo|1|0|90|PMS\nB|Turbo|1|90||",
    "Date|Port|Stbd\n2020-01-01|100|90\n2020-02-01|500|400",
    "Part|Hours|Status|Count|Watched from|Last good\nLiner|90|F|1|5|50\nLiner|70|S|3||",
]
ODD = [
    *(
        "",
        " ",
        "-",
        "x",
        "all",
        "#REF!",
        "1-4",
        "3/4/20",
        "1.234",
        "²",
        "٣",
        "Total",
        "Port:",
        "S/N 4",
    ),
    *("Date", "Hours", "Cyl 2", "Both", "store", "Hour meter reset", "9" * 400, "no", "?"),
    *(0.0, 1.0, 2.0, -5.0, 1e308, float("nan"), True, datetime.time(3), datetime.timedelta(-2)),
    *(datetime.date(1900, 1, 1), datetime.date(9999, 12, 31), datetime.datetime(2020, 1, 4, 8)),
]


def disturbed(chance):
    rows = [line.strip().split("|") for line in chance.choice(TABLES).splitlines()]
    for _ in range(chance.randrange(6)):
        row = chance.choice(rows)
        at = chance.randrange(len(row))
        row[at : at + chance.choice([0, 1, 1, 1, 2])] = [chance.choice(ODD)]
    rows += chance.sample(rows, chance.randrange(2))
    return Sheet("Exhaust valves", rows, list(range(1, len(rows) + 1)))


@pytest.mark.parametrize("seed", range(4))
def test_odd_cells_and_odd_choices_of_column(seed):
    chance, source = random.Random(seed), Source("log.xlsx", b"")
    for _ in range(60):
        ship, sheets = chance.choice([SINGLE, TWIN]), [disturbed(chance)]
        with suppress(Refusal):
            result = import_sheets(ship, source, sheets)
            for table in result.tables:
                key = column_key(table, chance.randrange(len(table.headings)))
                ship = answers.remember(ship, key, chance.choice(list(LABELS)))
            check(result.ship)
            check(import_sheets(ship, source, sheets).ship)


def check(ship):
    try:
        edits.checked(ship)
    except Refusal as refusal:
        raise AssertionError(refusal) from None
    history = derive(ship)
    assert all(age.hours >= 0 for age in history.ages.values())
    assert all(0 <= f.watched_from <= f.hours for lives in history.lives.values() for f in lives)
