"""The Work list tab in use: the keyboard, overruling, cautions, findings and small screens."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.load import gather
from desktop.tabs.layup.done_dialog import DoneDialog
from desktop.tabs.layup.reason_dialog import ReasonDialog
from tests.desktop.fit import misfits, rows_in_sight
from tests.desktop.test_own_workbook import WORKBOOK, drop
from tests.support import DATA, bearing, small_ship


def worn_twin(**settings):
    parts = [bearing(per_engine=3), bearing(name="Connecting rod bearing", per_engine=3)]
    return small_ship(parts, [20_000 + 100 * n for n in range(12)], engines=2, **settings)


def key(chief, which):
    chief.bot.keyClick(QApplication.focusWidget(), which)
    chief.wait()


def test_the_keyboard_goes_on_working_after_a_tick(chief):
    chief.open(worn_twin())
    table = chief.run().list.table
    slots = [line.slot for line in table.rows.shown[:2]]
    chief.window.activateWindow()
    table.setFocus()
    chief.tick(table, 0)
    chief.wait()
    assert QApplication.focusWidget() is table
    for each in (Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Space):
        key(chief, each)
    assert [choice.slot for choice in chief.ship.choices] == slots
    chief.bot.keyClick(table, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    chief.wait()
    assert [choice.slot for choice in chief.ship.choices] == slots[:1]
    assert QApplication.focusWidget() is table


def test_an_overrule_keeps_its_reason_over_a_restart_and_is_printed(chief):
    path = chief.open(worn_twin(budget=2000))
    tab = chief.run()
    struck = tab.list.table.rows.shown[0].slot
    chief.tick(tab.list.table, 0)
    chief.wait()

    def give(dialog):
        chief.type(dialog.reason, "Gauged <b>in October")

    with chief.answering(ReasonDialog, give):
        chief.press("Reason…")
    chief.menu("Close ship")
    chief.files.append([path])
    chief.menu("Open…")
    chief.wait()
    chief.turn_to("Work list")
    tab = chief.tabs.layup
    assert tab.limits.boxes["budget"].isVisible() and tab.list.table.isVisible()
    assert struck in [line.slot for line in tab.list.table.rows.shown]
    assert tab.list.changes.text() in tab.cautions.cautions
    text = chief.save_pdf().partition("Left off the list")[2].partition("Parts to order")[0]
    assert "Struck out by the chief engineer: Gauged <b>in October" in text
    assert "Cut by the budget" in text


def test_the_budgets_caution_leads_to_the_budget(chief):
    chief.open(worn_twin(budget=2000))
    chief.turn_to("Work list")
    tab = chief.tabs.layup
    chief.turn_to("Time line")
    assert tab.cautions.text().startswith("The budget leaves out")
    chief.press("Budget", tab.cautions)
    assert chief.window.focusWidget() is tab.limits.boxes["budget"]


def test_a_logbook_alone_gives_no_advice_and_leads_to_the_prices(chief):
    chief.open(gather([DATA / "logbooks" / "clean.xlsx"]).ship)
    tab = chief.run()
    assert tab.what.text().startswith("No advice yet: no part could be judged. Give each a price")
    chief.press("Prices", tab.cautions)
    assert chief.tabs.ship.spares.isVisible()


def test_work_is_recorded_in_the_printed_order_with_findings_for_each_line(chief):
    chief.open(worn_twin())
    chief.run()
    text = chief.save_pdf().partition("Part by part")[2]
    rows = []

    def fill_in(dialog):
        rows.extend(dialog.table.rows.shown)
        chief.edit(dialog.table, 1, "Findings", "Wiped")
        chief.type(dialog.findings, "Sound", enter=False)
        chief.edit(dialog.table, 2, "Findings", "Scored", enter=False)
        chief.press("Record", dialog)

    with chief.answering(DoneDialog, fill_in):
        chief.press("Record as done…")
    places = [text.index(f"{each.machine} {each.position} {each.item}") for each in rows]
    assert len(places) == 12 and places == sorted(places)
    found = {entry[:3]: entry.remarks.rpartition(". ")[2] for entry in chief.ship.entries}
    assert [found[each.slot] for each in rows[:4]] == ["Sound", "Wiped", "Scored", "Sound"]
    assert len(chief.ship.plans) == 1


def test_damage_in_a_lines_own_findings_counts_as_found_and_the_dialog_says_so(chief):
    chief.open(worn_twin())
    chief.run()
    rows = []

    def fill_in(dialog):
        rows.extend(dialog.table.rows.shown)
        for row, text in enumerate(["Cracked", "No cracks", "Gasket leaking"]):
            chief.edit(dialog.table, row, "Findings", text)
        chief.type(dialog.findings, "Crane broken", enter=False)
        counts_as = [dialog.table.rows.columns[-1].value(each) for each in rows[:4]]
        assert counts_as == ["Damage found", "A remark only", "A remark only", ""]
        chief.press("Record", dialog)

    with chief.answering(DoneDialog, fill_in):
        chief.press("Record as done…")
    found = {entry[:3]: (entry.cause, entry.mode) for entry in chief.ship.entries}
    assert [found[each.slot] for each in rows[:4]] == [("found", "cracked"), *[("planned", "")] * 3]


@pytest.mark.parametrize("has_schedule", [True, False])
def test_the_tables_fit_small_screens(chief, has_schedule):
    if has_schedule:
        drop(chief, WORKBOOK)
        chief.import_file(DATA / "schedules" / "stops-dockings.csv")
    else:
        chief.open(worn_twin(budget=2000))
    chief.turn_to("Work list")
    tab = chief.tabs.layup
    pages = {"The list": tab.packages.table}
    if not has_schedule:
        pages["Part by part"] = tab.list.table
    for size, rows in (((911, 512), 6), ((1024, 705), 11), ((1366, 705), 11)):
        chief.window.resize(*size)
        for name, table in pages.items():
            chief.turn_to(name)
            assert misfits(chief.window, size) == []
            assert table.horizontalScrollBar().maximum() == 0, (size, name)
            assert rows_in_sight(table) >= rows, (size, name)
    why = tab.packages.table.rows.columns[-1]
    assert not any("In port" in why.value(each) for each in tab.packages.table.rows.shown)
