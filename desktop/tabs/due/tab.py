"""The Due tab: what is overdue and coming, as a table and a chart, and the rows to check."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget

from core.common.progress import Progress
from core.report.blocks import Report
from core.report.schedule import due_list
from core.schedule.calendar import today_of
from core.schedule.due import Due, Schedule
from core.schedule.months import column_of
from core.ship.records import Ship
from core.ship.tasks import HEAVY
from desktop.document import Document
from desktop.printing.bar import PrintBar, set_out
from desktop.runner import Runner
from desktop.ship_view import ShipView
from desktop.tabs.due.month_chart import MonthChart
from desktop.widgets import basics
from desktop.widgets.cautions import CautionsBox
from desktop.widgets.screen import is_narrow, is_short
from desktop.widgets.tasks import ChecksPage, TaskTable

_SHOWN: dict[str, Callable[[Due], bool]] = {
    "All but the rounds": lambda due: not due.is_round,
    "Renewals, overhauls, surveys": lambda due: due.task.kind in HEAVY,
    "Every task": lambda due: True,
}


def _work_out(ship: Ship, progress: Progress) -> tuple[Schedule, list[Due]]:
    schedule = Schedule(ship)
    return schedule, schedule.in_order()


class DueTab(ShipView):
    manual_page = "due"

    def __init__(
        self, document: Document, import_files: Callable[[], None], make_list: Callable[[], None]
    ) -> None:
        super().__init__(document)
        self.schedule: Schedule | None = None
        self._dues: list[Due] = []
        self.runner = Runner(self)
        self.runner.finished.connect(self._show)
        self.headline, self.cautions = basics.label(role="lead"), CautionsBox(document)
        self.chart = MonthChart()
        self.chart.selectionModel().selectionChanged.connect(self._fill_table)
        self.table = TaskTable(document, "Nothing falls due there.")
        self.showing = basics.choice((name, name) for name in _SHOWN)
        self.showing.activated.connect(self._fill)
        self._hint = basics.label("Click the chart to see only those tasks.", "muted", wrap=False)
        self.all_button = basics.button("Show all machines", self.chart.clearSelection)
        self.chart_button = basics.button("Show the chart", self._swap)
        self._wants_chart = False  # in a window too short for both
        self.print_bar = PrintBar(self._report, compact="Print what is shown")
        self.checks_bar = PrintBar(self._checks_report)
        for bar in (self.print_bar, self.checks_bar):
            bar.issued.connect(document.told)
        self.checks = ChecksPage(self.checks_bar)
        both = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        both.addWidget(self.chart)
        both.addWidget(self.table)
        both.setSizes([200, 280])
        tools = basics.flow(
            self.showing,
            self.chart_button,
            self.all_button,
            self._hint,
            None,
            self.table.filter_box(),
            self.table.kind_button,
            self.print_bar,
        )
        self.views = QTabWidget()
        self.views.addTab(basics.page(tools, both, grow=both), "What is due")
        self.views.addTab(basics.page(self.checks), "")
        list_button = basics.button("Make the work list", make_list, "worklist", primary=True)
        head = basics.row(self.headline, list_button, grow=self.headline)
        self.body = QStackedWidget()
        self.body.addWidget(
            basics.empty_state(
                "What is overdue, and what is coming?",
                "Drop the ship's maintenance workbook or running-hours sheet on this window, just"
                " as it is.",
                basics.button("Import…", import_files, "import", primary=True),
            )
        )
        self.body.addWidget(
            basics.panel(basics.column(head, self.cautions, self.views, grow=self.views))
        )
        self.setLayout(basics.column(self.body, margin=basics.MARGIN))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """A short window has room for the chart or the table, and a button to swap them."""
        short = is_short(self)
        self.chart.setVisible(self._wants_chart or not short)
        self.table.setVisible(not (self._wants_chart and short))
        self.chart_button.setVisible(short)
        self.chart_button.setText("Show the tasks" if self._wants_chart else "Show the chart")
        self._hint.setVisible(not short and not is_narrow(self))

    def _swap(self) -> None:
        self._wants_chart = not self._wants_chart
        self._arrange()

    def refresh(self) -> None:
        ship = self.document.ship
        self.body.setCurrentIndex(int(bool(ship.tasks)))
        if not self.schedule or self.schedule.ship is not ship:
            self.runner.start(lambda progress: _work_out(ship, progress))

    def _show(self, found: tuple[Schedule, list[Due]]) -> None:
        basics.paint_later(self.body)
        self.schedule, self._dues = found
        checks = self.schedule.ship.checks
        self.headline.setText(due_list.headline(self.schedule))
        self.cautions.show_cautions(due_list.cautions(self.schedule))
        self.checks.show_checks(checks)
        self.checks_bar.setEnabled(bool(checks))
        self.views.setTabText(1, f"Rows to check ({len(checks):,})")
        self._fill()

    def _wanted(self) -> list[Due]:
        return list(filter(_SHOWN[self.showing.currentData()], self._dues))

    def _fill(self) -> None:
        if self.schedule:
            self.chart.show_dues(self._wanted(), self.schedule)
            self._fill_table()

    def _fill_table(self) -> None:
        if not self.schedule:
            return
        dues, cells, today = self._wanted(), self.chart.chosen(), self.schedule.today
        if cells:
            dues = [
                due
                for due in dues
                if (due.task.machine, None) in cells
                or (due.task.machine, column_of(due, today)) in cells
            ]
        self.all_button.setVisible(bool(cells))
        self.table.show_dues(dues, self.schedule)

    def _report(self) -> Report | None:
        if not self.schedule:
            return None
        shown = set(map(id, self.table.rows.shown))
        dues = [due for due in self._dues if id(due) in shown]
        return set_out(self, partial(due_list.due_report, self.schedule, dues))

    def _checks_report(self) -> Report | None:
        return due_list.checks_report(self.document.ship, today_of(self.document.ship))
