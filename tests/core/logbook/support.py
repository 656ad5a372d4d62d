"""Small ships, and files made of rows, for the tests of the import."""

import datetime
import io

import openpyxl

from core.history.derive import derive
from core.load import Rereader, import_sheets, import_source
from core.logbook import answers
from core.sheets.cells import from_grid
from core.ship.records import Machine, Part, Settings, Ship, Slot, Source

HEADINGS = ["Date", "Engine", "Cylinder", "Part", "Engine hours", "Action", "Reason", "Remarks"]
PARTS = (
    Part("Exhaust valve", 6),
    Part("Fuel injector", 6),
    Part("Cylinder head", 6),
    Part("Turbocharger", 1),
)
TWIN = Ship(Settings("Test ship"), (Machine("Port", 30_000), Machine("Starboard", 29_000)), PARTS)
SINGLE = Ship(Settings("Test ship"), (Machine("Main", 30_000),), PARTS)


def day(meter):
    """The date of a meter reading, for an engine that runs ten hours a day."""
    return datetime.date(2015, 1, 1) + datetime.timedelta(meter // 10)


def workbook(sheets, name="log.xlsx"):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    data = io.BytesIO()
    book.save(data)
    return Source(name, data.getvalue())


def read_cells(ship, sheets):
    """Imports sheets as a workbook's reader hands them over, sparing the time of a file."""

    def as_read(name, rows):
        width = max(map(len, rows), default=0)
        grid = [[float(c) if type(c) is int else c for c in row] for row in rows]
        return from_grid(name, [row + [""] * (width - len(row)) for row in grid])

    return import_sheets(ship, Source("log.xlsx", b""), [as_read(*each) for each in sheets.items()])


def text(lines, name="log.csv"):
    """A text file, from rows or from lines whose cells are parted by |."""
    if not isinstance(lines, str):
        lines = "\n".join("|".join(map(str, row)) for row in lines)
    rows = (line.strip().replace("|", "\t") for line in lines.strip().splitlines())
    return Source(name, "\n".join(rows).encode())


def read(lines, ship=SINGLE, name="log.csv"):
    return import_source(ship, text(lines, name))


def settled(result):
    """The ship, after an import that must have raised no question."""
    assert [(q.sheet, q.row, q.message) for q in result.questions] == []
    return result.ship


def work(ship):
    """(engine, part, position, meter, action, cause) of each entry."""
    return sorted(entry[:6] for entry in ship.entries if not entry.deleted)


def age(ship, part="Exhaust valve", position=1, engine=None):
    return derive(ship).ages[Slot(engine or ship.engines[0].name, part, position)].hours


def answered(ship, answer, this_row_only=False):
    """The ship after the first open question is answered."""
    return Rereader()(ship, answers.with_answer(ship, ship.questions[0], answer, this_row_only))


SIGNATURES = [
    [],
    ["Prepared by", "", "Checked by", "", "Date", "12/03/2024"],
    ["__________", "", "__________"],
    ["2nd Engineer", "", "Chief Engineer"],
    ["Form TEC-014 Rev. 3", "", "", "Page 1 of 1"],
]


def titled(rows, *lines):
    head = [["MACHINERY HISTORY"], ["Vessel:", "Simulated Trader", "", "IMO No.:", 1234567]]
    return [*head, *lines, [], *rows, *SIGNATURES]
