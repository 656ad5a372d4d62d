"""From a ship's own workbook to a printed list, and on to next month."""

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QEvent, QMimeData, QObject, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QWidget

from desktop.dialogs.preview.dialog import ImportPreview
from desktop.tabs.layup.done_dialog import DoneDialog
from tests.desktop.chief import LEFT, pdf_text
from tests.engine_room import write
from tests.support import DATA

WORKBOOK = DATA / "schedules" / "sheet-per-machine.xlsx"


def drop(chief, path, review=lambda preview: None):
    def act(preview):
        review(preview)
        chief.wait()
        chief.press("Import", preview)

    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    event = QDropEvent(
        QPointF(), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier
    )
    with chief.answering(ImportPreview, act):
        chief.window.dropEvent(event)
    chief.wait(lambda: chief.tabs and chief.tabs.due.schedule)


def row_of(table, test):
    return next(n for n, record in enumerate(table.rows.shown) if test(record))


class Tally(QObject):
    def __init__(self):
        super().__init__()
        self.clicks = self.keys = 0

    def eventFilter(self, watched, event):
        if isinstance(watched, QWidget):
            self.clicks += event.type() == QEvent.Type.MouseButtonPress
            self.keys += event.type() == QEvent.Type.KeyPress
        return False


def test_a_dropped_workbook_is_a_printed_list_in_five_clicks(chief, monkeypatch, tmp_path):
    truth = write(tmp_path / "PMS.xlsx", 31)
    chief.install_printer(monkeypatch, tmp_path / "paper.pdf")
    tally, told = Tally(), []
    QApplication.instance().installEventFilter(tally)
    try:
        drop(chief, tmp_path / "PMS.xlsx", lambda preview: told.append(preview.summary.text()))
        chief.press("Make the work list")
        chief.wait(lambda: chief.tabs.layup.is_current)
    finally:
        QApplication.instance().removeEventFilter(tally)
    chief.press("Print…")
    # Two clicks more: Print, and OK in the printer's own dialog.
    assert (tally.clicks + 2, tally.keys) == (4, 0)
    assert told[0].startswith(f"60 machines, {len(truth['tasks']):,} tasks, as of ")
    pages = PdfReader(tmp_path / "paper.pdf").pages
    first, whole = " ".join(pages[0].extract_text().split()), pdf_text(tmp_path / "paper.pdf")
    assert len(pages) <= 12 and "Overdue on" in first and "USD" not in whole
    late = {
        t["machine"].lower()
        for t in truth["tasks"]
        if t["kind"] == "overhaul" and (t["hours_left"] or 0) < 0
    }
    shown = {
        p.machine for p in chief.tabs.layup.review.work.packages if p.when == "overdue" and p.main
    }
    assert late and len(shown) >= len(late) and all(name in whole for name in shown)


@pytest.fixture
def opened(chief):
    drop(chief, WORKBOOK)
    return chief


def test_the_chart_narrows_the_table_and_the_rows_to_check_are_printed(opened):
    due = opened.tabs.due
    assert opened.tabs.shown is due and due.table.rows.shown[0].is_overdue
    opened.click_cell(due.chart, due.chart.rows.index(0, 1))
    shown = due.table.rows.shown
    assert len(shown) == due.chart.rows.shown[0].counts[0] > 0
    assert {(each.task.machine, each.is_overdue) for each in shown} == {("Main Engine", True)}
    opened.turn_to("Rows to check")
    assert "410,410 h, above the meter's 46,807 h" in opened.save_pdf()


def test_a_kind_is_changed_for_all_like_it_and_the_ages_follow(opened):
    due = opened.tabs.due
    assert "Piston (Diesel Generator)" not in {part.name for part in opened.ship.parts}
    due.table.selectRow(row_of(due.table, lambda each: each.task.text == "Draw, clean and gauge"))
    due.table.kinds.actions()[1].trigger()
    opened.wait()
    assert [t.kind for t in opened.ship.tasks if t.text == "Draw, clean and gauge"] == [
        "overhaul"
    ] * 18
    assert opened.ship.part("Piston (Diesel Generator)").maker_interval == 12_000
    opened.menu("Undo")
    assert {t.kind for t in opened.ship.tasks if t.text == "Draw, clean and gauge"} == {"inspect"}


def test_corrections_in_the_preview_are_kept(chief):
    def correct(preview):
        chief.edit(preview.machines, 0, "Hours a year", "6,000")
        chief.edit(preview.machines, 1, "Machine", "DG 1")
        chief.turn_to("Columns", preview)
        chief.choose(preview.columns.grid.cellWidget(0, 11), "Not used")

    drop(chief, WORKBOOK, correct)
    ship = chief.ship
    assert (ship.machine("Main Engine").hours_a_year, len(ship.machines)) == (6000, 29)
    assert sum(task.machine == "DG 1" for task in ship.tasks) > 60
    assert not any(task.remarks for task in ship.tasks)


def test_a_package_is_recorded_as_done_and_leaves_the_list(opened):
    opened.turn_to("Work list")
    tab = opened.tabs.layup
    table = tab.packages.table
    table.selectRow(row_of(table, lambda each: each.machine == "Main Engine" and each.main))
    (package,) = table.selected()
    assert "Overhaul spares: Piston" in tab.packages.ready.text()

    def fill_in(dialog):
        opened.type(dialog.meters["Main Engine"], "46,900", enter=False)
        opened.type(dialog.findings, "Crown burnt 2 mm", enter=False)
        opened.press("Record", dialog)

    with opened.answering(DoneDialog, fill_in):
        opened.press("Record as done…")
    opened.wait(lambda: tab.is_current)
    done = {line.task.id for line in package.lines}
    assert {task.done_meter for task in opened.ship.tasks if task.id in done} == {46_900}
    assert not any(
        line.task.id in done and line.when == "overdue" for line in tab.review.work.lines
    )
    own = [entry for entry in opened.ship.entries if not entry.is_from_schedule]
    assert own and all("Crown burnt" in entry.remarks for entry in own)
    drop(opened, WORKBOOK)  # the workbook has not caught up, and must not undo it
    assert {task.done_meter for task in opened.ship.tasks if task.id in done} == {46_900}
    assert opened.ship.machine("Main Engine").hours_now == 46_900


def test_next_months_workbook_says_what_changed(chief, tmp_path):
    write(tmp_path / "one.xlsx", 5, small=True)
    later = write(tmp_path / "two.xlsx", 5, small=True, months_later=1)
    drop(chief, tmp_path / "one.xlsx")
    seen = []
    drop(
        chief,
        tmp_path / "two.xlsx",
        lambda p: seen.extend([p.assumed.text(), p.changes.rows.shown]),
    )
    assert "tasks were done" in seen[0] and "Done" in {how for how, _ in seen[1]}
    assert (chief.ship.settings.as_of.isoformat(), len(chief.ship.tasks)) == (
        later["as_of"],
        len(later["tasks"]),
    )


def test_the_example_workbook_opens_from_the_first_screen(chief):
    chief.press("Example: an ocean-going ship")
    chief.wait(lambda: chief.tabs and chief.tabs.due.schedule)
    assert chief.ship.settings.simulated and len(chief.ship.machines) == 18
