"""What stands above the list: three lines that sum it up, and the worst cautions."""

from collections.abc import Callable

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from core.layup.work_list import WorkList
from core.report.common import SIMULATED
from desktop.tabs.layup.worded import worded
from desktop.widgets import basics
from desktop.widgets.cautions import CautionsBox, Guide, Remedy
from desktop.widgets.screen import is_narrow, is_short

_NO_STOPS = (
    "No docking or lay-up is given, so all work is dated in service. Give her next stop on the Ship"
    " tab."
)


class Headline(QWidget):
    """`busy` stands beside the first line, and is in sight before there is any list."""

    def __init__(self, guide: Guide, remedy: Callable[[str], Remedy | None], busy: QWidget) -> None:
        super().__init__()
        self.what, self.summary = basics.label(role="heading"), basics.label(role="lead")
        self.what.setMinimumHeight(busy.sizeHint().height())  # so that the list does not jump
        self.summary.hide()
        self.cautions = CautionsBox(guide, remedy)
        first = basics.row(self.what, busy, grow=self.what)
        layout = basics.column(first, self.summary, self.cautions)
        layout.setSpacing(basics.GAP // 2)
        self.setLayout(layout)

    def show_work(self, work: WorkList) -> None:
        first, *rest = worded(work).summary
        self.what.setText(first)
        self.summary.setText("\n".join(rest))
        self.summary.setVisible(bool(rest))
        found = list(worded(work).cautions)
        if work.has_schedule and not work.calendar.is_given:
            found.append(_NO_STOPS)
        # That an example is simulated must not crowd out what needs putting right.
        found.sort(key=lambda text: text == SIMULATED)
        self.cautions.show_cautions(c for c in found if c != SIMULATED or not work.has_schedule)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        basics.restyle(self.what, "role", "strong" if is_short(self) else "heading")
        basics.restyle(self.summary, "role", "" if is_narrow(self) or is_short(self) else "lead")
