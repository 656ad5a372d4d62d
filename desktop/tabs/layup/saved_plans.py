"""Plans kept in the ship file: reprinting one, and looking back at it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidgetItem, QTabWidget, QWidget

from core.layup import saved_plans
from core.report import blocks
from core.report.blocks import Report
from core.report.layup import forecast
from core.ship.records import SavedPlan
from desktop.document import Document
from desktop.plots.report_view import ReportView
from desktop.printing.bar import PrintBar
from desktop.tabs.layup.done_dialog import record_as_done
from desktop.widgets import basics
from desktop.widgets.pages import TitledItems, side_list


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
        self.views.currentChanged.connect(lambda: self._show_printed())
        self.print_bar = PrintBar(self._report)
        self.print_bar.issued.connect(document.told)
        self.done_button = basics.button(
            "Record as done…",
            self._record,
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

    def _record(self) -> None:
        saved = self._chosen()
        record_as_done(self, self.document, self.document.ship, saved, saved_plans.work_of(saved))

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

    def _show_printed(self) -> None:
        """Only in sight, where it is laid out a table at a time."""
        if self.views.currentWidget() is self.printed:
            self.printed.show_blocks(self._report().blocks)

    def _show_plan(self, row: int) -> None:
        if row >= 0:
            saved = self._chosen()
            self._show_printed()
            self.outcome.show_blocks(forecast.looking_back(self.document.ship, saved))
            self.done_button.setEnabled(not saved.done and bool(saved_plans.work_of(saved)))
