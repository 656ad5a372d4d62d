"""The five years: a chart that fills in while the plan is solved, and the sums beside it."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from core.layup.work_list import WorkList
from core.report.layup import time_line
from core.schedule.packages import Package
from desktop.plots.chart import ChartView
from desktop.plots.report_view import ReportView
from desktop.tabs.layup.worded import worded
from desktop.widgets import basics


class TimeLinePage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.chart, self.sums = ChartView(), ReportView()
        self.chart.setMinimumHeight(110)  # or a short window would scroll for its sake
        self._waiting: tuple[WorkList, list[Package] | None] | None = None
        both = basics.row(self.chart, self.sums)
        both.setStretch(0, 1)
        both.setStretch(1, 1)
        self.setLayout(both)

    def show_work(self, work: WorkList, so_far: list[Package] | None = None) -> None:
        """While only the packages `so_far` have their days, the sums wait."""
        self._waiting = work, so_far
        if self.isVisible():
            self._draw()

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    def _draw(self) -> None:
        if not self._waiting:
            return
        (work, so_far), self._waiting = self._waiting, None
        self.chart.show_chart(time_line.chart(work, work.ahead if so_far is None else so_far))
        self.sums.setEnabled(so_far is None)
        if so_far is None:
            self.sums.show_blocks(worded(work).sums)
