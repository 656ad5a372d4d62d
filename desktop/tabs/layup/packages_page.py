"""The list as packages, with the tasks and parts of the selected one beside it."""

import re
from collections.abc import Callable

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QSplitter, QWidget

from core.layup.work_list import WorkList
from core.report import blocks as b
from core.report.layup import packages
from core.report.layup.summary import has_no_advice
from core.report.schedule import wording
from core.schedule.packages import Package
from core.schedule.work import Layer, When
from desktop.tabs.layup.worded import worded
from desktop.widgets import basics
from desktop.widgets.screen import is_narrow
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Column
from desktop.widgets.tasks import overdue_shade

_SHOWN: dict[str, Callable[[Package], bool]] = {
    "Packages and overdue checks": lambda each: bool(each.main) or each.when == When.OVERDUE,
    "Only what is overdue": lambda each: each.when == When.OVERDUE,
    "Only what pays to do sooner": lambda each: any(e.layer == Layer.SOONER for e in each.main),
    "Everything, with each month's checks": lambda each: True,
}


class PackagesPage(QWidget):
    def __init__(self, period: QWidget, *buttons: QWidget) -> None:
        super().__init__()
        self.work: WorkList | None = None
        self.table = DataTable("Nothing falls due in this period.")
        self.table.setSelectionBehavior(DataTable.SelectionBehavior.SelectRows)
        self.table.selectionModel().selectionChanged.connect(self._show_chosen)
        self.showing = basics.choice((name, name) for name in _SHOWN)
        self.showing.activated.connect(self._fill)
        self.name, self.ready = basics.label(role="strong"), basics.label()
        self.lines = DataTable("Select a package to see its work.", whole=True)
        self.lines.setSelectionBehavior(DataTable.SelectionBehavior.SelectRows)
        self.table.narrowest, self.lines.narrowest = 150, 90
        self.lines.setProperty("tight", True)  # Qt wraps as if cells had no padding, and would cut
        self._is_narrow = False
        beside = QScrollArea(widgetResizable=True)
        beside.setFrameShape(QFrame.Shape.NoFrame)
        beside.setWidget(basics.panel(basics.column(self.name, self.lines, self.ready, None)))
        both = QSplitter(childrenCollapsible=False)
        both.addWidget(self.table)
        both.addWidget(beside)
        both.setSizes([950, 390])
        head = basics.flow(period, self.showing, self.table.filter_box(), None, *buttons)
        self.setLayout(basics.column(head, both, grow=both))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if is_narrow(self) != self._is_narrow:
            self._is_narrow = is_narrow(self)
            self._fill()

    def show_work(self, work: WorkList) -> None:
        if work is not self.work:
            self.work = work
            self._fill()

    def _fill(self) -> None:
        if self.work is None:
            return
        cells = worded(self.work).cells
        self.table.hint = (
            "No part could be judged yet. The caution above says what is lacking."
            if has_no_advice(self.work.plan) and not self.work.has_schedule
            else "There is no such work in this period."
            if self.work.packages
            else "Nothing falls due in this period."
        )
        columns = [
            Column(
                "When",
                lambda each: cells[id(each)].when,
                about="≈ marks a date forecast from the machine's hours.",
                shade=lambda each: overdue_shade(each.when == When.OVERDUE),
            ),
            Column("Where", lambda each: cells[id(each)].where, about="Blank: at any time."),
            Column("Machine", lambda each: each.machine),
            Column("Package", lambda each: each.title),
        ]
        if self.work.has_prices:
            heading = b.in_money("Cost", self.work.ship)
            columns.append(Column(heading, lambda each: cells[id(each)].cost, numeric=True))
        if not self._is_narrow:  # the selected package's tasks and reasons stand beside it
            columns.insert(4, Column("Tasks", lambda each: b.whole(len(each.lines)), numeric=True))
            columns.append(Column("Why", lambda each: cells[id(each)].why, tip=packages.why))
        self.table.show_rows(
            columns, list(filter(_SHOWN[self.showing.currentData()], self.work.packages))
        )
        self.table.select_some_row()
        self._show_chosen()

    def _show_chosen(self) -> None:
        chosen: Package | None = next(iter(self.table.selected()), None)
        ready = list(packages.have_ready(chosen, self.work.ship)) if chosen and self.work else []
        self.name.setText(chosen.name if chosen else "")
        self.ready.setText("\n".join(ready))
        self.ready.setVisible(bool(ready))
        columns = [
            Column("Work", lambda e: f"{wording.item(e.task)}: {e.task.text}".removeprefix(": ")),
            Column("Why", lambda e: re.sub(r" (?=h\b)", "\xa0", packages.line_why(e))),
        ]
        self.lines.show_rows(columns, packages.by_unit(chosen) if chosen else ())
