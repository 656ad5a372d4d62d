"""The window and its dialogs with the keyboard alone."""

import datetime

import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QHeaderView,
    QLabel,
    QLineEdit,
    QPushButton,
    QRadioButton,
    QTabBar,
    QToolButton,
    QWidget,
)

from desktop import theme
from desktop.dialogs.preview.dialog import ImportPreview
from desktop.keyboard.letters import letter_of, plain
from desktop.printing.preview import Preview
from desktop.tabs.layup.change_dialogs import PostponeDialog
from desktop.tabs.layup.done_dialog import DoneDialog
from desktop.tabs.logbook.entry_dialog import EntryDialog
from desktop.tabs.studies import STUDIES
from tests.desktop.chief import pdf_text
from tests.desktop.fit import misfits, pages_of
from tests.desktop.test_small_screens import DIALOGS, SMALLEST
from tests.support import DATA, LOGBOOKS, bearing, small_ship

TWIN = small_ship([bearing(per_engine=6, repair_hours=200)], engines=2)
WORKBOOK = DATA / "schedules" / "sheet-per-machine.xlsx"
CONTROLS = (QAbstractButton, QAbstractSpinBox, QComboBox, QLineEdit, QAbstractItemView, QTabBar)


def named(widget):
    return f"{type(widget).__name__} “{getattr(widget, 'text', widget.accessibleName)()}”"


def tab_round(chief):
    """Each widget that Tab stops at, until it is back where it began."""
    stops = [chief.focus]
    for _ in range(200):
        chief.write("\t")
        if (here := chief.focus) is not stops[-1]:
            if here is stops[0]:
                return stops
            stops.append(here)
    assert len(stops) == 1, f"the focus is trapped at {named(stops[-1])}"
    return stops


def faults(chief, within):
    """Controls that Tab never comes to, and Alt letters that are missing or shared."""
    chief.wait()
    window = within.window()
    shown = [each for each in window.findChildren(QWidget) if each.isVisible()]
    shown = [each for each in shown if each.window() is window]
    wanted = {
        each
        for each in shown
        if isinstance(each, CONTROLS) and not isinstance(each, QHeaderView | QToolButton)
        if each.isEnabled() and not isinstance(each.parent(), QAbstractSpinBox)
        if type(each) is not QAbstractButton  # the corner of a table
    }
    texts = [each for each in shown if isinstance(each, QAbstractButton)]
    texts += [each for each in shown if isinstance(each, QLabel) and each.buddy()]
    texts += window.menuBar().actions() if window is chief.window else []
    letters = [letter for each in texts if (letter := letter_of(each.text()))]
    found = [f"Alt+{letter} is shared" for letter in set(letters) if letters.count(letter) > 1]
    found += [
        f"{named(each)} has no letter"
        for each in texts
        if each.property("role") == "primary" and not letter_of(each.text())
    ]
    return found + [f"{named(each)} is out of reach" for each in wanted - set(tab_round(chief))]


@pytest.mark.parametrize("size", [(1366, 740), SMALLEST])
def test_every_page_can_be_worked_by_keys(chief, size):
    chief.window.resize(*size)
    chief.open(TWIN)
    chief.run()
    found = []
    for name in ("Ship", "Logbook", "Due", "Lives", "Work list"):
        chief.turn_to(name)
        for page in pages_of(chief, chief.tabs.shown):
            found += [f"{name}, {page}: {each}" for each in faults(chief, chief.tabs)]
    chief.turn_to("Studies")
    for study in STUDIES:
        for page in pages_of(chief, chief.tabs.studies.turn_to(study)):
            found += [f"{study.question}, {page}: {each}" for each in faults(chief, chief.tabs)]
    assert not found, "\n".join(found)


def test_every_dialog_can_be_worked_and_left_by_keys(chief):
    chief.open(TWIN)
    chief.run()
    chief.save_pdf()  # so that there is a saved plan
    found, before = [], chief.ship

    def look(dialog):
        chief.wait(dialog.isActiveWindow)
        for page in pages_of(chief, dialog):
            found.extend(f"{dialog.windowTitle()}, {page}: {e}" for e in faults(chief, dialog))
        chief.keys("Esc")
        assert not dialog.isVisible(), dialog.windowTitle()

    for tab, page, button in DIALOGS:
        chief.turn_to(tab)
        if page:
            chief.pick(chief.tabs.ship.pages.names, page)
        with chief.answering(QDialog, look):
            chief.press(button)
    chief.files.append([LOGBOOKS / "six-bad-rows.xlsx"])
    for command in ("New ship…", "Second backup place…", "Import…"):
        with chief.answering(ImportPreview if command == "Import…" else QDialog, look):
            chief.menu(command)
    assert not found, "\n".join(found)
    assert chief.ship is before


def test_enter_on_cancel_cancels(chief):
    chief.open(TWIN)
    chief.keys("Ctrl+2")

    def fill_in_and_cancel(dialog):
        chief.wait(dialog.isActiveWindow)
        chief.tab_to(dialog.position)
        chief.write("3\t100")
        chief.tab_to(next(b for b in dialog.findChildren(QPushButton) if b.text() == "Cancel"))
        chief.keys("Return")
        assert not dialog.isVisible()

    with chief.answering(EntryDialog, fill_in_and_cancel):
        chief.alt("Add entry…")
    assert not chief.ship.entries


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_focus_can_be_seen_on_every_control(chief, application, scheme):
    def marked(widget):
        """How many of its dots have the colours that mark the focus."""
        image, c = widget.grab().toImage(), theme.colours()
        colour = c.text if widget.property("role") == "primary" else c.accent
        mark = QColor(c.selected if isinstance(widget, QTabBar) else colour).rgb()
        dots = ((x, y) for x in range(image.width()) for y in range(min(image.height(), 40)))
        return sum(image.pixel(x, y) == mark for x, y in dots)

    def look(window):
        chief.wait(window.isActiveWindow)
        stops = tab_round(chief)
        for widget, other in zip(stops, [*stops[1:], stops[0]], strict=True):
            other.setFocus()
            without = marked(widget)
            widget.setFocus()
            assert marked(widget) >= without + 40, named(widget)
        kinds.update(map(type, stops))
        window.close() if window is not chief.window else None

    kinds = set()
    theme.apply(application, scheme)
    try:
        chief.open(TWIN)
        chief.run()
        look(chief.window)
        chief.turn_to("Lives")
        with chief.answering(QDialog, look):
            chief.press("Reference life…")
    finally:
        theme.apply(application, "light")
    assert {QComboBox, QRadioButton, QLineEdit, QTabBar} <= kinds


def test_a_ship_is_listed_printed_postponed_and_recorded_by_keys_alone(chief, monkeypatch):
    paper = chief.folder / "paper.pdf"
    chief.install_printer(monkeypatch, paper)
    chief.wait(chief.window.isActiveWindow)

    def in_dialog(*steps):
        def act(dialog):
            chief.wait(dialog.isActiveWindow)
            for step in steps:
                step(dialog) if callable(step) else chief.keys(step)

        return act

    chief.files.append([WORKBOOK])
    with chief.answering(ImportPreview, in_dialog("Return")):
        chief.keys("Return")
    chief.keys("Ctrl+1", "Down", "Right", "End", "Tab")
    chief.write("15 Mar 2027")
    chief.keys("Return")
    assert chief.ship.stops[0].date == datetime.date(2027, 3, 15)

    chief.keys("Ctrl+5")
    tab, table = chief.tabs.layup, chief.tabs.layup.packages.table
    chief.wait(lambda: tab.is_current and table.hasFocus())
    chief.keys("Ctrl+P")
    assert "dry dock of 15 Mar 2027" in pdf_text(paper) and table.hasFocus()

    chief.keys("Alt+T", "Down", "Ctrl+P")
    assert "Work cards" in pdf_text(paper)

    chief.keys("Ctrl+F")
    chief.write("bilge overdue")
    chief.keys("Return")
    assert table.hasFocus() and [each.machine for each in table.selected()] == ["Bilge Pump"]
    chief.keys("Ctrl+F", "Esc", "Down", "Ctrl+Home", "Down", "Down")
    [package] = table.selected()

    def give_the_reason(dialog):
        assert tab_round(chief)[:4] == [dialog.date, dialog.stops, dialog.reason, dialog.agree]
        chief.write("soon")
        chief.keys("Return")
        assert "not a clear date" in dialog.notice.text() and dialog.date.selectedText() == "soon"
        chief.write("20/1/27")
        chief.keys("Return")
        assert dialog.reason.hasFocus()
        chief.write("No spare on board")

    with chief.answering(PostponeDialog, in_dialog(give_the_reason, "Return")):
        chief.alt("Postpone…")
    chief.wait(lambda: tab.is_current)
    chief.keys("Ctrl+P")
    assert all(text in pdf_text(paper) for text in (package.machine, "20 Jan 2027", "No spare"))
    assert table.hasFocus() and table.currentIndex().row() == 2

    def type_findings(dialog):
        chief.write("Crown burnt")
        chief.keys("Return", "Space", "Esc")  # the next line was not done
        chief.was_told("findings that you typed")
        chief.alt("Record")

    chief.keys("Ctrl+Home")
    with chief.answering(DoneDialog, in_dialog(type_findings)):
        chief.alt("Record as done…")
    chief.wait(lambda: tab.is_current and table.hasFocus())
    [found] = [each.task for each in chief.ship.done if each.remarks == "Crown burnt"]
    assert next(task.part for task in chief.ship.tasks if task.id == found) == "Piston"
    assert [line.task.part for line in table.rows.shown[0].main] == ["Fuel valve"]


def test_a_refused_entry_fits_the_smallest_screen_with_the_focus_on_the_fault(chief):
    chief.window.resize(*SMALLEST)
    chief.window.open_example()
    chief.wait()
    chief.keys("Ctrl+2")

    def mistype(dialog):
        chief.wait(dialog.isActiveWindow)
        chief.tab_to(dialog.date)
        chief.write("3/4/2020\t")
        chief.keys("Return")
        assert (
            chief.focus.selectedText() == "3/4/2020" and "day or the month" in dialog.notice.text()
        )
        assert misfits(dialog, SMALLEST) == []
        chief.keys("Esc")

    with chief.answering(EntryDialog, mistype):
        chief.keys("Return")


def test_a_button_that_shows_only_its_icon_keeps_its_letter(chief):
    chief.window.resize(*SMALLEST)
    chief.open(TWIN)
    tab, path = chief.run(), chief.folder / "list.pdf"
    assert tab.print_bar.pdf_button.text() == ""
    chief.files.append([path])
    chief.keys("Alt+D")
    chief.wait(path.exists)
    assert "Renew 12 parts" in pdf_text(path)


def test_the_print_preview_is_paged_and_zoomed_by_keys(chief):
    chief.window.resize(*SMALLEST)
    chief.open(TWIN)
    chief.run()

    def look(dialog):
        chief.wait(dialog.isActiveWindow)
        pages = dialog.pages
        assert pages.count > 1 and pages.horizontalScrollBar().maximum() == 0
        chief.keys("End")
        chief.wait(lambda: pages.count - 1 in pages.drawn)
        chief.keys("Home", "+")
        assert pages.verticalScrollBar().value() == 0 < pages.horizontalScrollBar().maximum()
        chief.keys("Esc")

    with chief.answering(Preview, look):
        chief.keys("Alt+W")


def test_an_alt_letter_takes_in_what_is_being_typed(chief):
    chief.open(TWIN)
    tab = chief.run()
    chief.tab_to(tab.limits.boxes["budget"])
    chief.write("5000")
    chief.alt("Run")
    assert chief.ship.settings.budget == 5000 and tab.limits.boxes["budget"].hasFocus()


def test_turning_a_page_puts_the_keyboard_on_its_table(chief):
    chief.window.open_example()
    chief.wait()
    chief.keys("Ctrl+2")
    tab = chief.tabs.logbook
    assert tab.table.hasFocus() and tab.table.selected() == [tab.table.rows.shown[0]]
    chief.keys("Ctrl+1")
    names = chief.tabs.ship.pages.names
    assert names.hasFocus()
    chief.keys("F6", "Ctrl+PgDown")
    assert names.currentRow() == 1 and chief.tabs.ship.stops.table.hasFocus()
    chief.keys("Ctrl+Tab")
    assert tab.table.hasFocus()


def test_the_date_box_has_a_calendar_and_steps_by_days(chief):
    chief.open(TWIN)
    chief.pick(chief.tabs.ship.pages.names, "Stops")
    box = chief.tabs.ship.stops.next
    chief.tab_to(box)
    chief.write("2027-02-28")
    chief.keys("Up")
    assert box.text() == "01 Mar 2027"
    chief.keys("Alt+Down", "Down", "Return")
    assert box.text() == "08 Mar 2027" and QApplication.activePopupWidget() is None


def test_a_letter_never_comes_from_an_ampersand_in_a_name():
    assert (plain("R&&D &costs"), letter_of("R&&D &costs"), letter_of("R&&D")) == (
        "R&&D costs",
        "c",
        "",
    )


def test_a_life_is_typed_in_the_chiefs_words(chief):
    chief.open(small_ship([bearing(shape=1, scale=10_000)]))
    chief.pick(chief.tabs.ship.pages.names, "Parts")
    table = chief.tabs.ship.parts.table
    assert not {"Shape", "Scale hours"} & {column.heading for column in table.rows.columns}
    assert chief.cell(table, 0, "How it fails").data() == "fails at random"
    chief.edit(table, 0, "Typical life", "13863")  # 20,000 ln 2
    chief.pick(chief.tabs.ship.pages.names, "Details")
    assert chief.cell(chief.tabs.ship.details.table, 0, "Scale hours").data() == "20,000"
