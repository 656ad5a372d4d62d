"""The list itself: every part with its tick, its saving and its reason."""

from collections.abc import Callable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from core.common import formatting
from core.layup.plan import Line
from core.layup.review import Review
from core.report import blocks as b
from core.report.layup.next_season import cost_chart
from core.report.layup.printed_list import hours_of
from core.report.layup.summary import horizon
from core.ship.records import KEEP, RECONDITION, RENEW, Slot
from desktop.plots.chart import ChartView
from desktop.widgets import basics
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Column

ON_LIST, ALL, CLOSE = "list", "all", "close"


class ListPage(QWidget):
    """`choose` is told of each tick: the position, and the action that the chief wants."""

    def __init__(self, choose: Callable[[dict[Slot, str | None]], None], beside: QWidget) -> None:
        super().__init__()
        self._review: Review | None = None
        self._choose = choose
        self._agreement: dict[Slot, float] = {}
        self._close: set[Slot] = set()
        self.table = DataTable()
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
        self.changes = basics.label(role="muted")
        self.chart, self.outlook = ChartView(), basics.label()
        head = basics.flow(
            self.showing,
            self.table.filter_box(),
            self.clear_button,
            self.changes,
            grow=self.changes,
        )
        left = basics.column(head, self.table, grow=self.table)
        right = basics.panel(basics.column(beside, self.chart, self.outlook, grow=self.chart))
        right.setFixedWidth(330)
        self.setLayout(basics.row(left, right, grow=left))

    def show_chart(self, has_room: bool) -> None:
        self.chart.setVisible(has_room)

    def show_review(self, review: Review) -> None:
        before, self._review = self._review, review
        plan = review.plan
        if not before or before.plan is not plan or before.agreement is not review.agreement:
            shares = [] if review.agreement is None else review.agreement.tolist()
            self._agreement = dict(zip(plan.problem.slots, shares, strict=False))
            self._fill()
            fixed, extra = len(plan.ship.choices), plan.overruled[1]
            self.clear_button.setVisible(bool(fixed))
            amount = formatting.about_money(abs(extra), plan.ship.settings.currency)
            effect = (
                f" That {'costs' if extra > 0 else 'saves'} about {amount} {horizon(plan)}."
                if abs(extra) >= 0.5
                else ""
            )
            self.changes.setText(
                f"You fixed {formatting.count(fixed, 'part')}.{effect}"
                if fixed
                else "Tick or untick a part to see what that costs."
            )
            self.outlook.setText(
                "Chance of a trouble-free season:"
                f" {formatting.chance(plan.totals.trouble_free)}\nChance of lying stopped at sea:"
                f" {formatting.chance(plan.totals.stopped_at_sea)}"
            )
        self._show_chart()

    def _show_chart(self) -> None:
        if self._review and self._review.seasons and self.isVisible():
            self.chart.show_chart(cost_chart(self._review.plan, self._review.seasons))

    def showEvent(self, event: QShowEvent) -> None:
        self._show_chart()

    def _fill(self) -> None:
        if self._review is None:
            return
        plan = self._review.plan
        lines, showing = plan.lines, self.showing.currentData()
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
                if best or line.action != KEEP or line.slot in fixed
            ]
            self.table.hint = "Nothing needs renewing. Choose “All parts” to see why each is kept."
        engines = {engine.name: n for n, engine in enumerate(plan.ship.machines)}
        lines = sorted(lines, key=lambda line: (engines[line.slot.engine], line.slot.position))
        columns = [
            Column(
                "Do",
                lambda line: line.action.capitalize(),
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
                b.in_money("Saves", plan.ship),
                lambda line: b.cost(line.saving, 2),
                numeric=True,
                about=(
                    f"What doing the work saves {horizon(plan)}, after its cost. Below zero it is a"
                    " loss."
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
            Column("Why", lambda line: line.reason),
        ]
        self.table.show_rows(columns, lines)

    def _tick(self, line: Line, ticked: bool) -> None:
        if self._review:
            self._choose({line.slot: self._review.plan.choice_for(line.slot, ticked)})

    def _clear(self) -> None:
        if self._review:
            self._choose({choice.slot: None for choice in self._review.plan.ship.choices})
