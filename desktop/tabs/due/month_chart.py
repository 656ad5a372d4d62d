"""The chart of machines by months. Each cell is shaded by its count, which it also shows."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QKeyEvent

from core.common import formatting
from core.report.blocks import Figure
from core.schedule.due import Due, Schedule
from core.schedule.months import MachineMonths, by_machine, month_starts
from desktop import theme
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Column


class MonthChart(DataTable):
    selects_on_entry = False  # a selection hides the other tasks

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Tasks due, by machine and month")
        self.setShowGrid(True)
        self.setAlternatingRowColors(False)
        self.setSortingEnabled(False)
        self.removeAction(next(each for each in self.actions() if each.text().startswith("Sort")))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self._most = 1

    def show_dues(self, dues: Sequence[Due], schedule: Schedule) -> None:
        lines = by_machine(dues, schedule)
        self._most = max((max(line.counts) for line in lines), default=0) or 1
        months = [
            ("Overdue", "overdue"),
            *(
                (f"{d:%b %Y}" if d.month == 1 else f"{d:%b}", f"due in {d:%B %Y}")
                for d in month_starts(schedule)
            ),
        ]
        names = Column("Machine", lambda line: line.machine, tip=lambda line: line.machine)
        self.show_rows([names, *(self._column(n, *month) for n, month in enumerate(months))], lines)

    def _column(self, n: int, heading: str, when: str) -> Column:
        def shade(line: MachineMonths) -> QColor | None:
            c = theme.colours()
            # The root keeps a pump's two tasks in sight beside the main engine's sixty.
            depth = 0.12 + 0.5 * (line.counts[n] / self._most) ** 0.5
            return (
                theme.mixed(c.base, c.accent if n else c.error, depth) if line.counts[n] else None
            )

        return Column(
            heading,
            lambda line: Figure(str(line.counts[n]), line.counts[n]) if line.counts[n] else "",
            numeric=True,
            about=f"Tasks {when}",
            tip=lambda line: f"{line.machine}: {formatting.count(line.counts[n], 'task')} {when}",
            shade=shade,
        )

    def _fit(self) -> None:
        """The months are all of one width, and always in sight."""
        months, room = max(len(self.rows.columns) - 1, 1), self.viewport().width()
        cell = int(0.78 * room / months)
        font = QFont(self.font())
        font.setWeight(QFont.Weight.DemiBold)
        metrics = QFontMetrics(font)
        overdue = max(cell, metrics.horizontalAdvance("Overdue") + 16)
        self.setColumnWidth(0, room - (months - 1) * cell - overdue)
        for column in range(months):
            self.setColumnWidth(column + 1, cell if column else overdue)
        lines = 1 if metrics.horizontalAdvance("Jan 0000") + 14 <= cell else 2
        self.horizontalHeader().setFixedHeight(lines * metrics.height() + 8)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.clearSelection()
        else:
            super().keyPressEvent(event)

    def chosen(self) -> set[tuple[str, int | None]]:
        """(machine, column of the chart) for each selected cell; None stands for all its tasks."""
        return {
            (self.rows.shown[index.row()].machine, index.column() - 1 if index.column() else None)
            for index in self.selectedIndexes()
        }
