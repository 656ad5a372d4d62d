import threading

import openpyxl
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QDialog

from core.load import gather
from core.ship.records import Slot
from core.store.shipfile import load_ship
from desktop import importing
from desktop.dialogs.preview.dialog import ImportPreview
from desktop.tabs.logbook.entry_dialog import EntryDialog
from desktop.tabs.remembered import RememberedDialog
from tests.support import DATA, LOGBOOKS, logged_ship


def bare_ship():
    return gather([LOGBOOKS / "ship.xlsx"]).ship


def age(chief, *slot):
    chief.wait(lambda: chief.window.document.life_models)
    return chief.window.document.life_models.history.ages[Slot(*slot)].hours


def test_good_rows_go_in_while_questions_wait(chief):
    path = chief.open(bare_ship())
    chief.import_file(LOGBOOKS / "six-bad-rows.xlsx")
    assert (len(chief.ship.entries), [q.row for q in chief.ship.questions]) == (
        169,
        [86, 87, 88, 89, 90],
    )
    chief.press("Answer them")
    panel = chief.tabs.logbook.questions
    chief.press("Answer")
    assert "Enter a number" in panel.notice.text()
    chief.type(panel.typed, "20,000")
    chief.wait()
    chief.choose(panel.options, "Leave out")
    chief.press("Answer")
    assert (len(load_ship(path).entries), [q.row for q in chief.ship.questions]) == (
        170,
        [88, 89, 90],
    )

    chief.import_file(LOGBOOKS / "six-bad-rows.xlsx")
    assert (len(chief.ship.entries), len(chief.ship.questions)) == (170, 3)

    def forget(dialog):
        dialog.table.selectAll()
        chief.press("Forget", dialog)
        chief.press("Close", dialog)

    with chief.answering(RememberedDialog, forget):
        chief.press("Remembered answers…")
    assert chief.ship.answers == ()


def test_a_column_can_be_given_another_meaning_in_the_preview(chief):
    chief.open(bare_ship())
    log = chief.folder / "log.csv"
    log.write_text(
        "Engine,Part,Zed,Engine hours,Action,Reason\nPort,Exhaust valve,3,30000,Replaced,Failure\n"
    )

    def mend(preview):
        assert "1 row waits" in preview.summary.text()
        chief.choose(preview.columns.grid.cellWidget(0, 2), "Cylinder")
        chief.wait(lambda: preview.summary.text() == "1 new entry.")

    chief.import_file(log, mend)
    assert age(chief, "Port", "Exhaust valve", 3) == 2000


def test_an_import_can_be_dropped_in_declined_and_undone(chief):
    path = chief.open(bare_ship())
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(LOGBOOKS / "title-block.xlsx"))])
    for button, entries in (("Cancel", 0), ("Import", 169)):
        with chief.answering(
            ImportPreview, lambda preview, button=button: chief.press(button, preview)
        ):
            chief.window.dropEvent(
                QDropEvent(
                    QPointF(300, 300),
                    Qt.DropAction.CopyAction,
                    dropped,
                    Qt.MouseButton.LeftButton,
                    Qt.KeyboardModifier.NoModifier,
                )
            )
        assert len(load_ship(path).entries) == entries
    chief.menu("Undo")
    assert load_ship(path) == bare_ship()


def test_reading_can_be_cancelled(chief, monkeypatch):
    def endless(ship, source, progress):
        while not threading.Event().wait(0.01):
            progress(0.5, None)

    monkeypatch.setattr(importing, "open_file", endless)
    chief.open(bare_ship())
    chief.turn_to("Logbook")
    chief.files.append([LOGBOOKS / "clean.xlsx"])
    with chief.answering(QDialog, lambda box: chief.press("Cancel", box)):
        chief.press("Import…")
    assert chief.ship == bare_ship()


def test_cells_can_be_pasted(chief):
    chief.open(bare_ship())
    chief.turn_to("Logbook")
    QApplication.clipboard().setText(
        "Engine\tCyl\tPart\tEngine hours\tRemarks\r\nStbd\t1-2\tInjector\t31,000\tLeaking,"
        " renewed\r\n"
    )
    with chief.answering(ImportPreview, lambda preview: chief.press("Import", preview)):
        chief.press("Paste")
    assert age(chief, "Starboard", "Fuel injector", 2) == 1000


def test_entries_by_hand_and_corrections_that_outlast_an_import(chief):
    chief.open(logged_ship())
    chief.turn_to("Logbook")

    def add(dialog):
        chief.type(dialog.position, "1", enter=False)
        chief.type(dialog.meter, "99000", enter=False)
        chief.press("Save", dialog)
        assert "from 0 to 32,000 h" in dialog.notice.text()
        chief.type(dialog.meter, "31500", enter=False)
        chief.choose(dialog.cause, "It failed")
        chief.press("Save", dialog)

    with chief.answering(EntryDialog, add):
        chief.press("Add entry…")
    assert age(chief, "Port", "Exhaust valve", 1) == 500

    table = chief.tabs.logbook.table
    chief.click_cell(table, table.rows.index(0, 1))  # Port, Fuel injector no. 2, at 31,580 h
    with chief.answering(EntryDialog, lambda dialog: chief.type(dialog.meter, "31,900")):
        chief.press("Correct…")
    chief.click_cell(table, table.rows.index(2, 1))  # Port, Exhaust valve no. 7, at 31,249 h
    chief.press("Delete")
    chief.import_file(
        LOGBOOKS / "clean.xlsx", lambda preview: preview.summary.text().index("Nothing new")
    )
    assert (age(chief, "Port", "Fuel injector", 2), age(chief, "Port", "Exhaust valve", 7)) == (
        100,
        32_000 - 26_534,
    )


def test_the_time_line_shows_an_entry_under_the_pointer(chief):
    chief.open(logged_ship())
    chief.turn_to("Logbook")
    chief.turn_to("Time line")
    chart = chief.tabs.logbook.timeline.chart
    assert "clean.xlsx, sheet “Log”, row 2" in chart.tip_at(chart.pixel_of(802, -6))


def test_the_blank_logbook_has_this_ships_drop_downs(chief):
    chief.open(bare_ship())
    chief.turn_to("Logbook")
    chief.files.append([chief.folder / "blank.xlsx"])
    chief.press("Blank logbook…")
    book = openpyxl.load_workbook(chief.folder / "blank.xlsx")
    rule = next(rule for rule in book["Log"].data_validations.dataValidation if "D2" in rule.sqref)
    assert [
        row[0].value for row in book["Lists"][rule.formula1.partition("!")[2].replace("$", "")]
    ] == [part.name for part in chief.ship.parts]


def test_many_machines_and_their_open_defects(chief):
    chief.open(gather(sorted((DATA / "schedules").glob("bulk-*.xlsx"))).ship)
    chief.turn_to("Logbook")
    tab = chief.tabs.logbook
    assert "1 open defect" in tab.summary.text()

    def add(dialog):
        chief.choose(dialog.engine, "D/G No.1")
        parts = [dialog.part.itemText(n) for n in range(dialog.part.count())]
        assert "Con rod bearing" in parts and "Crosshead bearing" not in parts
        chief.choose(dialog.part, "Piston")
        chief.type(dialog.position, "2", enter=False)
        chief.type(dialog.meter, "31000", enter=False)
        chief.choose(dialog.cause, "It failed")
        chief.press("Save", dialog)

    with chief.answering(EntryDialog, add):
        chief.press("Add entry…")
    assert age(chief, "D/G No.1", "Piston (D/G)", 2) == 200
    tab.views.setCurrentIndex(1)
    chief.choose(tab.timeline.engine, "HFO purifier No.2")
    assert tab.timeline.part.currentText() == "Whole unit"
    tab.views.setCurrentIndex(3)
    tab.defects.selectRow(0)
    chief.press("No longer open")
    chief.import_file(DATA / "schedules" / "bulk-defects.xlsx")
    assert [bool(defect.closed) for defect in chief.ship.defects] == [True]
