"""The Work list tab's paper: printing a sheet, keeping the list, and recording it as done."""

import datetime
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from core.layup.review import Review, with_close_calls
from core.layup.saved_plans import work_of
from core.report.blocks import Report
from core.report.layup.packages import by_unit
from core.report.layup.printed_list import layup_report, with_saved_plan
from core.schedule.edits import finished
from core.schedule.packages import Package, in_order
from core.ship.records import SavedPlan, Ship
from desktop.document import Document
from desktop.printing.bar import PrintBar, set_out
from desktop.tabs.layup.done_dialog import record_as_done
from desktop.tabs.layup.sheets import SHEETS
from desktop.widgets import basics, message_boxes
from desktop.widgets.wait_dialog import wait_for


class Paper:
    """`current` gives the list if it is fit to be acted on, and `selected` its chosen packages."""

    def __init__(
        self,
        tab: QWidget,
        document: Document,
        current: Callable[[], Review | None],
        selected: Callable[[], list[Package]],
    ) -> None:
        self._tab, self._document = tab, document
        self._current, self._selected = current, selected
        self._in_hand: Review | None = None  # that of the report last made, if it was the list
        self._printed: Review | None = None
        self.sheet = basics.choice((name, name) for name in SHEETS)
        self.sheet.setToolTip(basics.tip("What the four buttons beside it print or save."))
        self.bar = PrintBar(self._report)
        self.bar.issued.connect(self._issued)
        self.label = basics.label("To print:", wrap=False)
        self.label.setBuddy(self.sheet)
        self.tools = basics.row(self.label, self.sheet), self.bar

    def _report(self) -> Report | None:
        self._in_hand = None
        if not (review := self._current()):
            return None
        if sheet := SHEETS[self.sheet.currentData()]:
            return set_out(self._tab, partial(sheet, review.work, self._selected()))
        if review.agreement is None:
            work = partial(with_close_calls, review)
            review = message_boxes.trying(
                self._tab, lambda: wait_for(self._tab, "Looking for close calls", work)
            )
        self._in_hand = review
        if not review:
            return None
        return set_out(self._tab, partial(layup_report, review, datetime.date.today()))

    def _kept(self, review: Review) -> tuple[Ship, SavedPlan]:
        keep = partial(with_saved_plan, self._document.ship, review, datetime.date.today())
        return wait_for(self._tab, "Keeping the plan", lambda _: keep())

    def _issued(self, told: str) -> None:
        """What has been printed is kept, so that it can be printed again unchanged."""
        if self._in_hand:
            self._printed = self._in_hand
            ship, _ = self._kept(self._printed)
            self._document.change("the plan as printed", ship)
        self._document.told.emit(told)

    def record(self, by_package: bool) -> bool:
        """The selected packages, or else the plan's parts. False if nothing has been selected."""
        if not (review := self._current()):
            return True
        if self._printed and self._printed.plan is review.plan:
            review = self._printed  # or one plan would be saved twice
        ship, saved = self._kept(review)
        work = work_of(saved)
        if by_package and (ship.tasks or ship.defects):
            lines = (line for each in in_order(self._selected(), ship) for line in by_unit(each))
            work = list(dict.fromkeys(finished(line, ship) for line in lines))
        if not work and review.work.has_schedule:
            return False
        record_as_done(self._tab, self._document, ship, saved, work)
        return True
