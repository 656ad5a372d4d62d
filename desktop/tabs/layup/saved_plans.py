"""Plans kept in the ship file: reprinting one, recording it as done, and looking back at it."""

import datetime

from PySide6.QtCore import QDate, QSize, Qt
from PySide6.QtWidgets import QDateEdit, QDialog, QListWidgetItem, QTabWidget, QWidget

from core.common import formatting
from core.common.errors import Refusal
from core.layup import saved_plans
from core.report import blocks
from core.report.blocks import Report
from core.report.layup import forecast
from core.ship.records import SavedPlan, Ship, Slot
from desktop.document import Document
from desktop.plots.report_view import ReportView
from desktop.printing.bar import PrintBar
from desktop.widgets import basics
from desktop.widgets.pages import TitledItems, side_list
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Column


class DoneDialog(QDialog):
    """After it is accepted, `ship` has the ticked work in its logbook."""

    def __init__(self, parent: QWidget, ship: Ship, saved: SavedPlan) -> None:
        super().__init__(parent)
        self.setWindowTitle("Record as done")
        self.resize(QSize(620, 520).boundedTo(parent.window().size()))
        self.ship, self._saved = ship, saved
        self._work, self._undone = saved_plans.work_of(saved), set[Slot]()
        self.table = DataTable()
        self.table.rows.on_tick = self._tick
        self._fill()
        self.date = QDateEdit(QDate.currentDate())
        self.date.setCalendarPopup(True)
        self.date.setDisplayFormat("dd MMM yyyy")
        self.notice = basics.Notice()
        about = (
            "Untick any work that was not done. The rest goes into the logbook as planned work, at"
            " the engine hours of the plan."
        )
        foot, _ = basics.dialog_buttons(
            self, "Record", basics.label("Done on", wrap=False), self.date
        )
        self.setLayout(
            basics.column(
                basics.label(about),
                self.table,
                self.notice,
                foot,
                margin=basics.MARGIN,
                grow=self.table,
            )
        )

    def _fill(self) -> None:
        columns = [
            Column(
                "Done",
                lambda work: work[1].capitalize(),
                ticked=lambda work: work[0] not in self._undone,
            ),
            Column("Engine", lambda work: work[0].engine),
            Column("No.", lambda work: blocks.whole(work[0].position), numeric=True),
            Column("Part", lambda work: work[0].part),
        ]
        self.table.show_rows(columns, self._work)

    def _tick(self, work: tuple[Slot, str], ticked: bool) -> None:
        self._undone = self._undone - {work[0]} if ticked else self._undone | {work[0]}
        self._fill()

    def accept(self) -> None:
        day = self.date.date()
        done = [work for work in self._work if work[0] not in self._undone]
        try:
            self.ship = saved_plans.record_as_done(
                self.ship, self._saved, done, datetime.date(day.year(), day.month(), day.day())
            )
        except Refusal as refusal:
            self.notice.tell(str(refusal), "error")
        else:
            super().accept()


def record_as_done(parent: QWidget, document: Document, ship: Ship, saved: SavedPlan) -> None:
    dialog = DoneDialog(parent, ship, saved)
    if dialog.exec() and document.change("lay-up work recorded as done", dialog.ship):
        added = len(dialog.ship.entries) - len(ship.entries)
        document.told.emit(
            f"{formatting.count(added, 'entry', 'entries')} written into the logbook."
        )
    dialog.deleteLater()


class SavedPlansDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Saved plans")
        self.resize(parent.window().size() * 0.9)
        self.document = document
        self.plans = side_list(230)
        self.plans.setItemDelegate(TitledItems(self.plans))
        self.plans.currentRowChanged.connect(self._show_plan)
        self.printed, self.outcome = ReportView(), ReportView()
        self.views = QTabWidget()
        self.views.addTab(self.outcome, "Forecast and what happened")
        self.views.addTab(self.printed, "As printed")
        self.print_bar = PrintBar(self._report)
        self.print_bar.issued.connect(document.told)
        self.done_button = basics.button(
            "Record as done…",
            lambda: record_as_done(self, document, document.ship, self._chosen()),
            "done",
        )
        foot = basics.row(
            self.print_bar, self.done_button, None, basics.button("Close", self.accept)
        )
        body = basics.row(self.plans, self.views, grow=self.views)
        self.setLayout(basics.column(body, foot, margin=basics.MARGIN, grow=body))
        document.changed.connect(self._refresh)
        self._refresh()

    def _chosen(self) -> SavedPlan:
        return self.document.ship.plans[::-1][self.plans.currentRow()]

    def _report(self) -> Report:
        return blocks.from_json(self._chosen().report)

    def _refresh(self) -> None:
        row = max(self.plans.currentRow(), 0)
        self.plans.clear()
        for saved in reversed(self.document.ship.plans):
            item = QListWidgetItem(f"{saved.date:%d %b %Y}, no. {saved.id}", self.plans)
            item.setData(
                Qt.ItemDataRole.UserRole,
                f"{saved.summary}. {'Done' if saved.done else 'Not recorded as done'}.",
            )
        self.plans.setCurrentRow(row)

    def _show_plan(self, row: int) -> None:
        if row >= 0:
            saved = self._chosen()
            self.printed.show_blocks(self._report().blocks)
            self.outcome.show_blocks(forecast.looking_back(self.document.ship, saved))
            self.done_button.setEnabled(not saved.done and bool(saved_plans.work_of(saved)))
