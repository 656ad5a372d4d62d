"""The Work list tab: run the plan, read the list, change it, print it, and record it as done."""

import datetime
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QStackedWidget, QTabWidget, QWidget

from core.common.errors import Refusal
from core.common.progress import Progress, stage
from core.layup.plan import Plan, make_plan
from core.layup.programme import load_solver
from core.layup.review import Review, review, start_review
from core.layup.work_list import Dated, WorkList
from core.lives.estimate import estimate_lives, same_basis
from core.report.blocks import SMALL, Report, Text
from core.report.cures import STOPS
from core.report.layup.printed_list import DETAILS, details_of, details_report
from core.schedule.calendar import add_months, today_of
from core.schedule.packages import Package
from core.schedule.work import end_of_period
from core.ship import edits
from core.ship.records import Ship, Slot
from desktop.document import Document
from desktop.keyboard import focus
from desktop.plots.report_view import ReportView
from desktop.printing.bar import PrintBar, set_out
from desktop.runner import Runner
from desktop.ship_view import ShipView
from desktop.tabs.layup.change_dialogs import ChangeButtons
from desktop.tabs.layup.headline import Headline
from desktop.tabs.layup.list_page import Limits, ListPage
from desktop.tabs.layup.packages_page import PackagesPage
from desktop.tabs.layup.paper import Paper
from desktop.tabs.layup.saved_plans import SavedPlansDialog
from desktop.tabs.layup.sheets import POSTPONEMENTS
from desktop.tabs.layup.time_line_page import TimeLinePage
from desktop.tabs.layup.worded import worded
from desktop.widgets import basics, message_boxes
from desktop.widgets.busy import BusyStrip
from desktop.widgets.cautions import Remedy
from desktop.widgets.screen import is_narrow

_PART_BY_PART = 2  # the first of the pages that need a part to be judged
_POSTPONED = "Postponed. Press Print for the sheet that the superintendent signs."
_PERIODS = (
    (0, ""),  # `refresh` names its last day
    (3, "Three months"),
    (6, "Six months"),
    (12, "A year"),
    (24, "Two years"),
    (60, "Five years"),
)


def _reviewed(plan: Plan, until: datetime.date | None, progress: Progress) -> Review:
    def tell(done: float, so_far: object) -> None:
        if isinstance(so_far, Review):
            worded(so_far.work)
        progress(done, so_far)

    return review(plan, tell, until=until)


def _moved(work: WorkList, progress: Progress) -> WorkList:
    work.work_out(lambda done, _: progress(done, None))
    worded(work)
    return work


def _run(ship: Ship, until: datetime.date | None, progress: Progress) -> Review:
    if any(part.replacement_cost is not None for part in ship.parts):
        load_solver()  # now, while the screen is still: loading it holds up every painting
    plan = make_plan(estimate_lives(ship, stage(progress, 0, 0.03)), stage(progress, 0.03, 0.1))
    return _reviewed(plan, until, stage(progress, 0.1, 1))


def _is_only_moved(before: Ship, ship: Ship) -> bool:
    return before.moves != ship.moves and same_basis(replace(before, moves=ship.moves), ship)


class LayupTab(ShipView):
    manual_page = "layup"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.review: Review | None = None
        self._headed: WorkList | None = None  # the list that the headline speaks of
        self._run_for: Ship | None = None  # the ship that the work in hand began from
        self.runner = Runner(self)
        self.runner.partial.connect(self._show_partial)
        self.runner.finished.connect(self._show)
        self.runner.refused.connect(self._refused)
        self.runner.cancelled.connect(self.refresh)
        self._mover = Runner(self)
        self._mover.finished.connect(self._show_work)
        self.run_button = basics.button("Run", self.run, "run", "Make the list (F5).", primary=True)
        self.paper = Paper(self, document, self._current, lambda: self.packages.table.selected())
        self.sheet, self.print_bar = self.paper.sheet, self.paper.bar
        self.done_button = basics.button(
            "Record as done…", self._record, "done", "Record the selected packages as carried out."
        )
        self.saved_button = basics.button(
            "Saved plans…",
            lambda: SavedPlansDialog(self, document).exec(),
            "history",
            "Reprint an earlier plan, and see its forecast against what happened.",
        )
        self.notice = basics.Notice()
        self.limits = Limits(document, self.notice)
        self.busy = BusyStrip(self.runner)
        self.headline = head = Headline(document, self._remedy, self.busy)
        self.what, self.summary, self.cautions = head.what, head.summary, head.cautions
        self.list = ListPage(document, self._choose, self.limits)
        self.pages = {name: ReportView() for name in DETAILS}
        self.views = QTabWidget()
        self.period = basics.choice(_PERIODS)
        self.period.setToolTip(
            basics.tip("How far the list looks: at first to the stop after next, or for a year.")
        )
        self.period.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.period.activated.connect(self.run)
        self.changes = ChangeButtons(document, self._chosen, self.notice)
        self.changes.postponed.connect(self._offer_sheet)
        self.sheet.activated.connect(self._withdraw_offer)
        self.packages, self.time_line = PackagesPage(self.period, self.changes), TimeLinePage()
        self.views.addTab(basics.page(self.packages), "The list")
        self.views.addTab(basics.page(self.time_line), "Time line")
        self.views.addTab(basics.page(self.list), "Part by part")
        for name, page in self.pages.items():
            self.views.addTab(page, name)
        self.details_bar = PrintBar(self._details, compact="Print the details")
        self.details_bar.issued.connect(document.told)
        self.views.setCornerWidget(self.details_bar)
        self.views.currentChanged.connect(self._show_page)
        self.body = QStackedWidget()
        self.body.addWidget(
            basics.empty_state(
                "What should be renewed, and when?",
                "Press Run. Winterwork lists what falls due, and where it has prices it adds what"
                " pays to renew sooner.",
            )
        )
        self.body.addWidget(self.views)
        tools = basics.flow(
            self.run_button, None, self.done_button, self.saved_button, *self.paper.tools
        )
        parts = (tools, self.notice, self.headline, self.body)
        layout = basics.column(*parts, margin=basics.MARGIN, grow=self.body)
        layout.setSpacing(basics.GAP // 2)
        self.setLayout(layout)
        document.changed.connect(self._follow_ship)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.print_bar.show_words(not is_narrow(self))
        basics.restyle(self.views.tabBar(), "tight", is_narrow(self))
        for words in (self.paper.label, self.busy.note):
            words.setVisible(not is_narrow(self))
        super().resizeEvent(event)

    @property
    def is_current(self) -> bool:
        plan, ship = self.review.plan if self.review else None, self.document.ship
        return bool(plan and same_basis(plan.ship, ship) and plan.ship.choices == ship.choices)

    @property
    def _is_headed(self) -> bool:
        return bool(self.review and self._headed is self.review.work)

    def run(self) -> None:
        if not self.limits.finish():
            return  # a list made without the mistyped budget would pass for one made with it
        self.notice.tell("")
        self.busy.note.setText("Making the list")
        self._run_for = self.document.ship
        self.runner.start(partial(_run, self._run_for, self._until()))

    def _until(self) -> datetime.date | None:
        months = self.period.currentData()
        return add_months(today_of(self.document.ship), months) if months else None

    def _follow_ship(self) -> None:
        """Ticks are followed at once. Any other change leaves the list out of date."""
        ship = self.document.ship
        self.notice.tell("")  # it spoke of the ship as she was
        self.outdated()
        if self.review and _is_only_moved(self.review.work.ship, ship):
            # The move shows first, and the programme then plans the rest around it.
            self._mover.start(partial(_moved, self.review.work.moved(ship)))
            self.run()
        elif self.review and same_basis(self.review.plan.ship, ship) and not self.is_current:
            plan = self.review.plan
            if plan.fixed_at_run - {choice.slot for choice in ship.choices}:
                self.run()  # a part has been handed back, and only a new search can place it
            else:
                self._run_for, ticked = ship, plan.ticked(ship)
                self.runner.start(partial(_reviewed, ticked, self._until()))
                self._show(start_review(ticked, self._until()))
        before = self._run_for  # last, so that a run that is begun anew does not flicker off first
        if before and not (same_basis(before, ship) and before.choices == ship.choices):
            self.runner.cancel()
            self._mover.cancel()

    def refresh(self) -> None:
        if self.review and not self.runner.busy:
            self._show_headed(self.review.work)  # if Cancel came before the worker had dated it
        current, ship = self.is_current and self._is_headed, self.document.ship
        # A tick leaves the list out of date for a moment, and must not take the focus from it.
        is_live = bool(self.review and same_basis(self.review.plan.ship, ship))
        # What is due needs no say-so. Nor does a list that the chief had begun to shape.
        is_begun = not self._run_for and bool(ship.choices or ship.settings.budget is not None)
        is_idle = not self.runner.busy and self._run_for is not ship
        if (ship.tasks or is_begun) and not is_live and is_idle:
            self.run()
        for widget in (self.print_bar, self.what, self.summary, self.changes):
            widget.setEnabled(current)
        self.list.table.setEnabled(is_live)
        self.packages.table.setEnabled(current or self.runner.busy)
        self.changes.follow(ship)
        self.period.setItemText(0, f"Up to {end_of_period(ship):%d %b %Y}")
        has_work = current and self.review and (self.review.work.packages or ship.choices)
        self.done_button.setEnabled(bool(has_work))
        self.saved_button.setEnabled(bool(self.document.ship.plans))
        self._show_page()
        stale = "Out of date: the ship has changed since this list was made. Press Run."
        if self.review and not current and not self.runner.busy and not self.notice.text():
            self.notice.tell(stale)
        elif current and self.notice.text() == stale:
            self.notice.tell("")

    def _refused(self, refusal: Refusal) -> None:
        self.notice.tell(str(refusal), "error")
        if self.document.ship.choices and message_boxes.message(
            self, str(refusal), "Clear my changes and run again", warning=True
        ):
            self._choose({choice.slot: None for choice in self.document.ship.choices})
            self.run()

    def _show_partial(self, partial: Review | Dated) -> None:
        if isinstance(partial, Dated):
            self.time_line.show_work(*partial)
        else:
            self._show(partial)

    def _show_work(self, work: WorkList) -> None:
        if work is not self.packages.work:
            self.packages.show_work(work)
            self.time_line.show_work(work)

    def _show_headed(self, work: WorkList) -> None:
        if work is not self._headed:
            self._headed = work
            self._mover.cancel()
            basics.paint_later(self.views)
            self.busy.note.setText("The list is ready. Adding its details")
            self.headline.show_work(work)
            self._show_work(work)

    def _chosen(self) -> tuple[WorkList, list[Package]] | None:
        return (self.review.work, self.packages.table.selected()) if self.review else None

    def _offer_sheet(self) -> None:
        self.sheet.setCurrentText(POSTPONEMENTS)
        self.run()
        self.notice.tell(_POSTPONED, "info")

    def _withdraw_offer(self) -> None:
        if self.notice.text() == _POSTPONED:
            self.notice.tell("")

    def _show(self, latest: Review) -> None:
        is_new = self._headed is not latest.work
        if self.review is None and not (latest.work.has_schedule or latest.plan.ship.stops):
            self.views.setCurrentIndex(_PART_BY_PART)  # where the ticks are
        self.review = latest
        if is_new:
            self._show_views(latest)
            # A tick shows at once, but dating a whole schedule is left to the worker.
            if latest.work.is_worked_out or not latest.work.has_schedule:
                self._show_headed(latest.work)
            self.body.setCurrentIndex(1)
            self.refresh()
        self.list.show_review(latest)
        self._show_page()

    def _show_views(self, latest: Review) -> None:
        """With no part judged, there is nothing behind the list."""
        work, pages = latest.work, details_of(latest.work)
        has_parts = bool(latest.plan.problem.costs_to_go) or not work.has_schedule
        self.views.setTabVisible(_PART_BY_PART, has_parts)
        for n, name in enumerate(DETAILS, _PART_BY_PART + 1):
            self.views.setTabVisible(n, name in pages)
        self.details_bar.setVisible(bool(pages))

    def _show_page(self) -> None:
        name = self.views.tabText(self.views.currentIndex())
        complete = self.is_current and bool(self.review and self.review.swings)
        self.details_bar.setEnabled(complete)
        if self.review and name in DETAILS:
            page, blocks = self.pages[name], list(DETAILS[name](self.review))
            # While it is worked out anew the old page stays, greyed, so the screen does not jump.
            stands_in = not blocks and self.runner.busy and bool(page.blocks)
            page.setEnabled(self.is_current and not stands_in)
            if not stands_in:
                waiting = (
                    "This is being worked out."
                    if self.runner.busy
                    else "This was not worked out. Press Run."
                )
                page.show_blocks(blocks or [Text(waiting, SMALL)])

    def _choose(self, choices: dict[Slot, str | None]) -> None:
        ship = edits.set_choices(self.document.ship, choices)
        if self.review and (fault := self.review.plan.objection(choices)):
            self.notice.tell(fault, "error")
        else:
            self.notice.tell("")
            self.document.change("your change to the list", ship)

    def _remedy(self, caution: str) -> Remedy | None:
        """For the cautions that are put right on this tab."""
        if caution.startswith("You decided"):
            return "Your changes", partial(self._turn_to_parts, self.list.table)
        if not self.review or " budget" not in caution.partition(". ")[0]:
            return None
        if self.review.work.calendar.is_given and self.review.work.next_stop.budget is not None:
            return STOPS.label, partial(self.document.go_to, STOPS)
        if self.views.isTabVisible(_PART_BY_PART) and not caution.startswith("Clash"):
            return "Budget", partial(self._turn_to_parts, self.limits.boxes["budget"])
        return None

    def _turn_to_parts(self, place: QWidget) -> None:
        self.views.setCurrentIndex(_PART_BY_PART)
        focus.go_to(place)

    def _current(self) -> Review | None:
        return self.review if self.limits.finish() and self.is_current else None

    def _details(self) -> Report | None:
        if not self.review:
            return None
        return set_out(self, partial(details_report, self.review, datetime.date.today()))

    def _record(self) -> None:
        if not self.paper.record(by_package=self.views.currentIndex() < _PART_BY_PART):
            self.notice.tell("First select the packages that were done, on “The list”.", "info")
