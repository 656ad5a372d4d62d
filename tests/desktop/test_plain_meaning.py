"""What the screens say can be taken at its word: a blank is not a zero, and so on."""

import datetime
from dataclasses import replace

from core.load import gather
from core.schedule.stops import with_usual_stops
from core.ship.tasks import StopKind
from desktop.tabs.layup.done_dialog import DoneDialog
from tests.desktop.test_own_workbook import WORKBOOK
from tests.support import bearing, small_ship

DOCKING = datetime.date(2027, 4, 10)


def docking_ship():
    return with_usual_stops(gather([WORKBOOK]).ship, StopKind.DRY_DOCK, DOCKING, 14)


def shown(chief, table, row, heading):
    return chief.cell(table, row, heading).data()


def test_a_stock_never_given_is_blank_and_a_typed_zero_is_a_count(chief):
    chief.open(small_ship([bearing(), replace(bearing(name="Ring"), stock=3)]))
    chief.pick(chief.tabs.ship.pages.names, "Prices")
    table, spares = chief.tabs.ship.spares.table, "Spares on board"
    assert [shown(chief, table, row, spares) for row in (0, 1)] == ["", "3"]
    assert shown(chief, table, 0, "Class minimum") == ""
    chief.edit(table, 0, spares, "0")
    chief.edit(table, 1, spares, "")
    assert [shown(chief, table, row, spares) for row in (0, 1)] == ["0", ""]
    assert [(p.stock, p.stock_counted) for p in chief.ship.parts] == [(0, True), (0, False)]


def test_the_ship_tab_agrees_with_her_stops_and_owns_to_unknown_hours(chief):
    chief.open(docking_ship())
    chief.turn_to("Ship")
    tab = chief.tabs.ship
    chief.wait(lambda: tab.map.table.rows.shown)
    assert [shown(chief, tab.map.table, 0, n) for n in "12"] == ["not known", "6,224"]
    chief.pick(tab.pages.names, "Stops")
    assert tab.stops.way.currentText().endswith("docks") and tab.stops.next.day() == DOCKING


def test_findings_head_the_logbook_in_the_chiefs_own_words(chief):
    chief.open(docking_ship())
    chief.turn_to("Work list")

    def fill_in(dialog):
        dialog.date.set_day(datetime.date(2026, 11, 2))
        chief.type(dialog.findings, "Crown burnt. Gauged", enter=False)
        chief.press("Record", dialog)

    with chief.answering(DoneDialog, fill_in):
        chief.press("Record as done…")
    chief.turn_to("Logbook")
    table = chief.tabs.logbook.table
    assert shown(chief, table, 0, "Remarks") == "Crown burnt. Gauged"
    assert shown(chief, table, 0, "Source") == f"Work list of {datetime.date.today():%d %b %Y}"
