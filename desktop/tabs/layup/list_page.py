"""The list itself: every part with its tick, its saving and its reason."""

from collections.abc import Callable

from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from core.common import formatting
from core.layup.plan import Line
from core.layup.review import Review
from core.report import blocks as b
from core.report.layup.evidence import GAIN, hours_of, overhauled_parts, reason_of
from core.report.layup.next_season import cost_chart
from core.report.layup.summary import has_no_advice, horizon, own_changes
from core.report.layup.time_line import season
from core.ship import edits
from core.ship.records import KEEP, RECONDITION, RENEW, Slot
from desktop.document import Document
from desktop.plots.chart import ChartView
from desktop.tabs.layup.reason_dialog import ReasonDialog
from desktop.tabs.ship.tab import SettingsForm
from desktop.widgets import basics
from desktop.widgets.screen import is_narrow, is_short
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Column

ON_LIST, ALL, CLOSE = "list", "all", "close"
JOINS = "On the list with a package at this stop"


class Limits(SettingsForm):
    """The budget and the seasons ahead, on one line."""

    def __init__(self, document: Document, notice: basics.Notice) -> None:
        super().__init__(document, ("budget", "seasons_ahead"), notice, explained=False)
        grid = self.layout()
        assert isinstance(grid, QGridLayout)
        for column in range(3):
            if (item := grid.itemAtPosition(1, column)) and (widget := item.widget()):
                grid.addWidget(widget, 0, 3 + column)
        for name in self.findChildren(QLabel):
            name.setWordWrap(False)
        self.boxes["budget"].setFixedWidth(84)
        self.boxes["seasons_ahead"].setFixedWidth(40)


class ListPage(QWidget):
    """`choose` is told of each tick: the position, and the action that the chief wants."""

    def __init__(
        self, document: Document, choose: Callable[[dict[Slot, str | None]], None], limits: Limits
    ) -> None:
        super().__init__()
        self._review: Review | None = None
        self._document, self._choose = document, choose
        self._agreement: dict[Slot, float] = {}
        self._close: set[Slot] = set()
        self._joined: frozenset[Slot] = frozenset()
        self.table = DataTable()
        self.table.narrowest = 170
        self.table.setSelectionBehavior(DataTable.SelectionBehavior.SelectRows)
        self.table.rows.on_tick = self._tick
        for text, action in (
            ("Renew", RENEW),
            ("Recondition", RECONDITION),
            ("Keep", KEEP),
            ("Let the plan decide", None),
        ):
            self.table.add_command(
                text,
                None,
                lambda action=action: choose({line.slot: action for line in self.table.selected()}),
            )
        self.showing = basics.choice(
            ((ON_LIST, "Parts on the list"), (CLOSE, "Close calls"), (ALL, "All parts"))
        )
        self.showing.activated.connect(self._fill)
        self.clear_button = basics.button(
            "Clear my changes", self._clear, about="Let the plan decide every part again."
        )
        self.reason_button = basics.button(
            "Reason…",
            self._ask_reason,
            about="Why you ticked or unticked the selected parts, for the print.",
        )
        self.table.add_command("Give a reason…", None, self._ask_reason)
        self.changes = basics.label(role="muted")
        self.chart, self.outlook = ChartView(), basics.label()
        search = self.table.filter_box()
        search.setFixedWidth(110)
        head = basics.flow(
            self.showing, search, limits, None, self.reason_button, self.clear_button
        )
        self._beside = basics.panel(basics.column(self.chart, self.outlook, grow=self.chart))
        self._beside.setFixedWidth(330)
        self._beside.setMinimumHeight(1)  # or a short window would scroll for its sake
        both = basics.row(self.table, self._beside, grow=self.table)
        self.setLayout(basics.column(head, both, self.changes, grow=both))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """A small window is all table. The cautions and Next season say the rest.

        With no life known there is no outlook: it would promise a season without a failure.
        """
        has_outlook = bool(self._review and self._review.plan.problem.costs_to_go)
        self._beside.setVisible(has_outlook and not is_narrow(self) and not is_short(self))
        self.changes.setVisible(not is_short(self))
        self._show_chart()

    def show_review(self, review: Review) -> None:
        before, self._review = self._review, review
        plan = review.plan
        # After a tick the packages are dated on the pool, and until then the last ones stand.
        work, was_joined = review.work, self._joined
        chosen = {line.slot for line in plan.work}
        self._joined = work.joined_next if work.is_worked_out else was_joined - chosen
        is_new = not before or before.plan is not plan or before.agreement is not review.agreement
        if is_new or self._joined != was_joined:
            shares = [] if review.agreement is None else review.agreement.tolist()
            self._agreement = dict(zip(plan.problem.slots, shares, strict=False))
            self._fill()
            has_choices = bool(plan.ship.choices)
            for button in (self.reason_button, self.clear_button):
                if button.hasFocus() and not has_choices:
                    self.table.setFocus()
                button.setEnabled(has_choices)
            hint = "Tick or untick a part to see what that costs."
            said = season(review.work), own_changes(plan) if has_choices else hint
            self.changes.setText(" ".join(said).strip())
            self.outlook.setText(
                "Chance of a trouble-free season:"
                f" {formatting.chance(plan.totals.trouble_free)}\nChance of lying stopped at sea:"
                f" {formatting.chance(plan.totals.stopped_at_sea)}"
            )
        self._arrange()

    def _show_chart(self) -> None:
        if self._review and self._review.seasons and self.chart.isVisible():
            self.chart.show_chart(cost_chart(self._review.plan, self._review.seasons))

    def showEvent(self, event: QShowEvent) -> None:
        self._show_chart()

    def _fill(self) -> None:
        if self._review is None:
            return
        plan = self._review.plan
        lines, showing = plan.lines, self.showing.currentData()
        joined = self._joined
        if showing == CLOSE:
            if self._review.agreement is not None:  # while it is worked out anew, the rows stay
                self._close = {line.slot for line, _ in self._review.close_calls()}
            fixed = {choice.slot for choice in plan.ship.choices}
            lines = [line for line in lines if line.slot in self._close | fixed]
            self.table.hint = (
                "No close calls: the advice holds for most of the lives that fit what is known."
            )
        elif showing == ON_LIST:
            # A part that was ticked off stays in sight, so that it can be ticked on again.
            fixed = {choice.slot for choice in plan.ship.choices}
            lines = [
                line
                for line, best in zip(lines, plan.best, strict=True)
                if best or line.action != KEEP or line.slot in fixed or line.slot in joined
            ]
            self.table.hint = "Nothing needs renewing. Choose “All parts” to see why each is kept."
        if has_no_advice(plan):
            self.table.hint = "No part could be judged yet. The caution above says what is lacking."
        engines = {engine.name: n for n, engine in enumerate(plan.ship.machines)}
        lines = sorted(lines, key=lambda line: (engines[line.slot.engine], line.slot.position))
        overhauled = overhauled_parts(plan.ship)
        columns = [
            Column(
                "Do",
                lambda line: (
                    "With others"
                    if line.slot in joined
                    else "Overhaul"
                    if line.action == RENEW and line.slot.part in overhauled
                    else line.action.capitalize()
                ),
                ticked=lambda line: line.action != KEEP,
                about="Right-click a row for more choices.",
            ),
            Column("Machine", lambda line: line.slot.engine),
            Column("No.", lambda line: b.whole(line.slot.position), numeric=True),
            Column("Part", lambda line: plan.ship.label(line.slot.part)),
            Column("Hours", hours_of, numeric=True),
            Column(
                "Chance of failing",
                lambda line: b.chance(line.chance_if_kept),
                numeric=True,
                about="Next season, if it is kept.",
            ),
            Column(
                b.in_money("Cost", plan.ship),
                lambda line: b.whole(line.cost or None),
                numeric=True,
                about="Without opening up.",
            ),
            Column(
                b.in_money(GAIN, plan.ship),
                lambda line: b.cost(line.saving, 2),
                numeric=True,
                about=(
                    f"What the work saves {horizon(plan)} once it has been paid for. Below zero it"
                    " is a loss."
                ),
            ),
            Column(
                "How sure",
                lambda line: (
                    b.chance(self._agreement.get(line.slot)) if line.saving is not None else ""
                ),
                numeric=True,
                about="Of the lives that fit what is known, the share that give this same advice.",
            ),
            Column(
                "Why", lambda line: JOINS if line.slot in joined else reason_of(line, plan.ship)
            ),
        ]
        here = self.table.currentIndex()
        row, column = here.row(), here.column()
        self.table.show_rows(columns, lines)
        if row >= 0 and not self.table.currentIndex().isValid():  # a row has come or gone
            self.table.setCurrentIndex(self.table.rows.index(min(row, len(lines) - 1), column))

    def _ask_reason(self) -> None:
        """For the selected parts; failing those, for all that have none yet."""
        ship, selected = self._document.ship, {line.slot for line in self.table.selected()}
        choices = (
            [choice for choice in ship.choices if choice.slot in selected]
            or [choice for choice in ship.choices if not choice.reason]
            or list(ship.choices)
        )
        if not choices:
            return
        dialog = ReasonDialog(self, choices)
        if dialog.exec():
            slots = (choice.slot for choice in choices)
            given = edits.give_reason(self._document.ship, slots, dialog.reason.text())
            self._document.change("your reason", given)
        dialog.deleteLater()

    def _tick(self, line: Line, ticked: bool) -> None:
        if self._review:
            self._choose({line.slot: self._review.plan.choice_for(line.slot, ticked)})

    def _clear(self) -> None:
        if self._review:
            self._choose({choice.slot: None for choice in self._review.plan.ship.choices})
