"""The list as packages, with the tasks and parts of the selected one beside it."""

from collections.abc import Callable

from PySide6.QtWidgets import QSplitter, QWidget

from core.layup.work_list import WorkList
from core.report import blocks as b
from core.report.layup import packages
from core.report.schedule import wording
from core.schedule.packages import Package
from core.schedule.work import When
from desktop.widgets import basics
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Column

_SHOWN: dict[str, Callable[[Package], bool]] = {
    "Packages and overdue checks": lambda each: bool(each.main) or each.when == When.OVERDUE,
    "Only what is overdue": lambda each: each.when == When.OVERDUE,
    "Everything, with each month's checks": lambda each: True,
}


class PackagesPage(QWidget):
    def __init__(self, period: QWidget, *buttons: QWidget) -> None:
        super().__init__()
        self.work: WorkList | None = None
        self.table = DataTable("Nothing falls due in this period.")
        self.table.setSelectionBehavior(DataTable.SelectionBehavior.SelectRows)
        self.table.rows.is_bold = lambda each: each.when == When.OVERDUE and bool(each.main)
        self.table.selectionModel().selectionChanged.connect(self._show_chosen)
        self.showing = basics.choice((name, name) for name in _SHOWN)
        self.showing.activated.connect(self._fill)
        self.name, self.ready = basics.label(role="strong"), basics.label()
        self.lines = DataTable("Select a package to see its work.")
        self.lines.setSelectionBehavior(DataTable.SelectionBehavior.SelectRows)
        self.table.narrowest = self.lines.narrowest = 110
        both = QSplitter(childrenCollapsible=False)
        both.addWidget(self.table)
        both.addWidget(
            basics.panel(basics.column(self.name, self.lines, self.ready, grow=self.lines))
        )
        both.setSizes([840, 500])
        head = basics.flow(period, self.showing, self.table.filter_box(), None, *buttons)
        self.setLayout(basics.column(head, both, grow=both))

    def show_work(self, work: WorkList) -> None:
        if work is not self.work:
            self.work = work
            self._fill()

    def _fill(self) -> None:
        if self.work is None:
            return
        columns = [
            Column(
                "When", packages.date, about="≈ marks a date forecast from the machine's hours."
            ),
            Column("Where", packages.place, about="Blank: at any time."),
            Column("Machine", lambda each: each.machine),
            Column("Package", lambda each: each.title),
            Column("Tasks", lambda each: b.whole(len(each.lines)), numeric=True),
            Column("Why", packages.why),
        ]
        if self.work.has_prices:
            work = self.work
            heading = b.in_money("Cost", work.ship)
            columns.insert(5, Column(heading, lambda e: b.whole(packages.cost_of(e, work)), True))
        self.table.show_rows(
            columns, list(filter(_SHOWN[self.showing.currentData()], self.work.packages))
        )
        if not self.table.selected():
            self.table.selectRow(0)
        self._show_chosen()

    def _show_chosen(self) -> None:
        chosen: Package | None = next(iter(self.table.selected()), None)
        ready = packages.have_ready(chosen, self.work.ship) if chosen and self.work else ""
        self.name.setText(chosen.name if chosen else "")
        self.ready.setText(f"Have ready: {ready}." if ready else "")
        self.ready.setVisible(bool(ready))
        columns = [
            Column("Part", lambda line: wording.item(line.task)),
            Column("Work", lambda line: line.task.text),
            Column("Why", lambda line: ". ".join(filter(None, (packages.remark(line), line.why)))),
        ]
        self.lines.show_rows(columns, chosen.lines if chosen else ())
