"""Schedules made of a few lines, and what is due in them."""

from core.report.schedule.due_data import due_data
from core.schedule.due import Schedule
from core.ship.records import Ship
from tests.core.logbook.support import read

HEADINGS = "Part|Work|Interval|Last done date|Last done hours|Remarks"


def ship_of(lines, ship=None, name="pms.csv"):
    return read(lines, ship or Ship(), name).ship


def engine_sheet(*rows, meter=30_000, date="6 Aug 2026", ship=None, machine="Main Engine"):
    title = f"Machinery|{machine}\nRunning hours|{meter}\nDate|{date}"
    return read("\n".join([title, HEADINGS, *rows]), ship or Ship(), "pms.csv")


def due(ship):
    return due_data(Schedule(ship))


def brief(ship, *keys):
    keys = keys or ("machine", "part", "position", "hours_left")
    return [tuple(task[key] for key in keys) for task in due(ship)["tasks"]]
