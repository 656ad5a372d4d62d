"""Every tab, study and dialog fits an old screen, at 125% and 150% scaling too."""

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QDialog

from core.common.packaged import RESOURCES
from desktop.dialogs.manual import Manual
from desktop.dialogs.preview.dialog import ImportPreview
from desktop.tabs.studies import STUDIES
from desktop.widgets import message_boxes
from tests.desktop.fit import SCREENS, misfits, pages_of, rows_in_sight
from tests.support import bearing, small_ship

TABS = ("Ship", "Logbook", "Due", "Lives", "Work list")
SMALLEST = SCREENS["150%"]


def on_every_screen(chief, within, name):
    found = []
    for screen, size in SCREENS.items():
        chief.window.resize(*size)
        chief.wait()
        for page in pages_of(chief, within):
            found += [f"{screen}, {name}, {page}: {each}" for each in misfits(chief.window, size)]
    return found


def test_the_welcome_screen_fits(chief):
    assert on_every_screen(chief, chief.window, "Welcome") == []


@pytest.mark.parametrize("example", ["open_schedule_example", "open_example"])
def test_every_tab_fits(chief, example):
    getattr(chief.window, example)()
    chief.run()
    found = []
    for name in TABS:
        chief.turn_to(name)
        found += on_every_screen(chief, chief.tabs.shown, name)
    assert not found, "\n".join(found)


def test_every_study_fits(chief):
    chief.window.open_example()
    chief.turn_to("Studies")
    found = []
    for study in STUDIES:
        page = chief.tabs.studies.turn_to(study)
        chief.choose(page.source, "Worked example")
        chief.wait(lambda page=page: page.result is not None and page.answer.is_drawn)
        found += on_every_screen(chief, page, study.question)
    assert not found, "\n".join(found)


@pytest.mark.parametrize(("screen", "rows"), [("150%", 7), ("125%", 11), ("1024 x 768", 8)])
def test_the_due_table_shows_enough_rows(chief, screen, rows):
    chief.window.resize(*SCREENS[screen])
    chief.window.open_schedule_example()
    tab = chief.tabs.due
    chief.wait(lambda: tab.schedule)
    assert rows_in_sight(tab.table) >= rows
    if not tab.chart.isVisible():
        chief.press("Show the chart")
        chief.wait()
        assert rows_in_sight(tab.chart) >= rows


def test_the_preview_fits(chief):
    chief.window.resize(*SMALLEST)

    def look(preview):
        for page in pages_of(chief, preview):
            assert misfits(preview, SMALLEST) == [], page
        preview.tabs.setCurrentIndex(2)
        chief.wait()
        assert rows_in_sight(preview.tasks) >= 7
        preview.reject()

    with chief.answering(ImportPreview, look):
        chief.window.open_any(RESOURCES / "examples" / "example-workbook.xlsx")


# The tab, the page within it, and the button or menu command that opens a dialog.
DIALOGS = (
    ("Ship", "Parts", "Add from the library…"),
    ("Logbook", "", "Add entry…"),
    ("Lives", "", "Reference life…"),
    ("Lives", "", "Sister ships…"),
    ("Work list", "", "Preview"),
    ("Work list", "", "Record as done…"),
    ("Work list", "", "Saved plans…"),
    ("Logbook", "", "Remembered answers…"),
)


def test_every_dialog_fits(chief):
    chief.window.resize(*SMALLEST)
    chief.open(small_ship([bearing(per_engine=6, repair_hours=200)], engines=2))
    chief.run()
    chief.save_pdf()  # so that there is a saved plan
    found = []

    def look(dialog):
        chief.wait()
        found.extend(f"{dialog.windowTitle()}: {each}" for each in misfits(dialog, SMALLEST))
        dialog.reject()

    for tab, page, button in DIALOGS:
        chief.turn_to(tab)
        if page:
            chief.pick(chief.tabs.ship.pages.names, page)
        with chief.answering(QDialog, look):
            chief.press(button)
    for command in (chief.window.new_ship, chief.window.name_second_place):
        with chief.answering(QDialog, look):
            command()
    chief.window.menus.show_manual()
    manual = chief.window.findChild(Manual)
    chief.wait()
    assert manual.page.horizontalScrollBar().maximum() == 0
    look(manual)
    assert not found, "\n".join(found)


def test_a_long_message_keeps_its_buttons_on_the_screen(application):
    text = "\n\n".join(f"Note {n}. " + "A sheet was passed over. " * 12 for n in range(30))
    seen = []

    def look():
        box = QApplication.activeModalWidget()
        seen.extend([box.height(), box.text(), box.detailedText()])
        box.reject()

    QTimer.singleShot(0, look)
    message_boxes.message(None, text, "Import")
    height, shown, details = seen
    assert height < application.primaryScreen().availableSize().height() - 100
    assert shown.startswith("Note 0.") and "Show Details" in shown and details == text.strip()
