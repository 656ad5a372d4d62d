"""What the screens say can be taken at its word: a blank is not a zero, and so on."""

import datetime
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QLabel

from core.history import replay
from core.load import gather
from core.report.common import SIMULATED
from core.report.layup.packages import shown_cost
from core.schedule.stops import with_usual_stops
from core.ship.tasks import StopKind
from desktop.tabs.layup.done_dialog import DoneDialog
from desktop.widgets.cautions import CautionsBox
from tests.desktop.test_own_workbook import WORKBOOK
from tests.support import DATA, bearing, small_ship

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
    # A check makes no entry, so its findings stand with its task.
    chief.turn_to("Due")
    table = chief.tabs.due.table
    look = next(due for due in table.rows.shown if due.task.code == "01.043")
    assert "Found on 02 Nov 2026: Crown burnt. Gauged" in table.rows.columns[0].tip(look)


def priced(ship, **prices):
    parts = (replace(p, **prices[p.name]) if p.name in prices else p for p in ship.parts)
    return replace(ship, parts=tuple(parts))


def test_a_package_is_named_by_its_largest_work_and_owns_to_a_missing_price(chief):
    chief.open(
        priced(docking_ship(), Piston={"replacement_cost": 28_000, "recondition_cost": 4500})
    )
    work = chief.run().review.work
    late = {each.machine: each for each in work.packages if each.when == "overdue"}
    assert late["Main Engine"].title == "Piston overhaul, unit 1, and more"
    assert late["No.1 F.O. Supply Pump"].title == "Motor overhaul"
    assert str(shown_cost(late["Main Engine"], work)) == "over 4,500"


def test_between_dockings_a_season_is_said_to_be_thirty_months(chief):
    valve = {"replacement_cost": 14_000, "recondition_cost": 2200, "shape": 3, "scale": 15_000}
    ship = priced(docking_ship(), **{"Exh. valve": valve}, Piston={"replacement_cost": 3000})
    chief.open(replace(ship, settings=replace(ship.settings, seasons_ahead=3)))
    tab = chief.run()
    said = "is the 30 months from the dry dock of 10 Apr 2027 to 10 Oct 2029."
    assert said in tab.list.changes.text()
    chief.turn_to("Part by part")
    table = tab.list.table
    done = {e.slot.part: shown(chief, table, n, "Do") for n, e in enumerate(table.rows.shown)}
    assert done["Piston"] == "Overhaul"
    # Whatever the list makes new at the docking is here too, and none of it is said to be kept.
    listed = {e.slot: shown(chief, table, n, "Do") for n, e in enumerate(table.rows.shown)}
    at_docking = {listed[slot] for slot in tab.review.work.renewed_next()}
    assert "With others" in at_docking and "Keep" not in at_docking
    for page in ("Next season", "Other lists"):
        chief.turn_to(page)
        words = str(tab.pages[page].blocks).lower()
        assert said.lower() in words and "lay-up" not in words


def test_with_nothing_judged_no_good_season_is_promised(chief):
    chief.open(gather([DATA / "logbooks" / "clean.xlsx"]).ship)
    tab = chief.run()
    assert tab.list.table.hint.startswith("No part could be judged")
    assert not tab.list.outlook.isVisible() and not tab.list.chart.isVisible()
    assert [n for n in range(tab.views.count()) if tab.views.isTabVisible(n)] == [0, 1, 2]
    assert "Close calls" not in chief.save_pdf()


@pytest.mark.parametrize(
    ("caution", "button"),
    [
        (SIMULATED, "Settings"),
        ("The search ran out of time. A list that saves up to 90 USD more may exist.", "Settings"),
        ("Ring: 2 failures are not counted in its life. Import the copies in between.", "Import…"),
        ("The last entry for I is at 9 h. If later work is missing, import it.", "Import…"),
        ("Left out of the plan and of its figures: Ring. Its machine has no hour meter.", "Hours"),
        ("If the record began later, set “Logbook starts at” on the Ship tab.", "Hours"),
        ("Dated by the schedule alone: Ring. Too few failures.", "Lives"),
        (f"Ring, no. 1 of I, {replay._BACK_AFTER_FAILING}.", "Logbook"),
        (f"Ring, no. 1 of I, {replay._NO_REASON}.", "Logbook"),
    ],
)
def test_the_rarer_cautions_have_their_buttons(qtbot, caution, button):
    class Guide:
        def go_to(self, cure):
            went.append(cure.label)

    went, box = [], CautionsBox(Guide())
    qtbot.addWidget(box)
    box.show_cautions([caution])
    box.lines[0].cure.click()
    assert went == [button]


def test_what_is_overdue_is_shaded_and_a_cut_row_to_check_is_given_whole(chief):
    chief.open(docking_ship())
    due = chief.tabs.due
    chief.wait(lambda: due.table.rows.shown)
    shade = due.table.rows.columns[1].shade
    assert sum(shade(each) is not None for each in due.table.rows.shown) == 13
    chief.turn_to("Rows to check")
    texts = [label.text() for label in due.checks.findChildren(QLabel) if label.isVisible()]
    assert any(text.startswith(chief.ship.checks[0].message) for text in texts)


def test_both_engines_of_a_twin_are_in_sight_on_a_small_screen(chief):
    chief.open(small_ship([bearing()], engines=2))
    chief.window.resize(911, 512)
    chief.turn_to("Ship")
    assert chief.tabs.ship.engines.table.verticalScrollBar().maximum() == 0


def test_the_work_list_asks_for_the_next_stop_and_names_its_period(chief):
    chief.open(gather([WORKBOOK]).ship)
    tab = chief.run()
    assert tab.period.currentText() == "Up to 31 Oct 2027"
    chief.press("Stops", tab.cautions)
    assert chief.tabs.ship.stops.isVisible()
    chief.tabs.ship.stops.next.set_day(DOCKING)
    chief.press("Fill the calendar")
    chief.run()
    assert tab.period.currentText() == "Up to 10 Apr 2028"
    assert not any("docking" in caution for caution in tab.cautions.cautions)
    table = tab.packages.table
    late = [table.rows.columns[0].shade(each) is not None for each in table.rows.shown]
    assert late == [each.when == "overdue" for each in table.rows.shown] and any(late)
    chief.window.resize(911, 499)
    chief.wait(lambda: tab.height() <= tab.parentWidget().height())  # the whole tab is in sight
