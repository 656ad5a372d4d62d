"""What every study's page does: keep its inputs, run on the pool, answer first, and print."""

import datetime
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QScrollArea, QTabWidget, QWidget

from core.common.errors import Refusal
from core.common.progress import Progress
from core.lives.estimate import same_basis
from core.report.blocks import BODY, SMALL, WARNING, Block, Report, Text, report_of
from core.report.common import given, marks_of
from core.report.cures import Cure
from core.ship.fields import Field
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of, with_inputs
from desktop.document import Document
from desktop.keyboard import focus
from desktop.plots.report_view import ReportView
from desktop.printing.bar import PrintBar
from desktop.runner import Runner
from desktop.ship_view import ShipView
from desktop.widgets import basics, message_boxes
from desktop.widgets.busy import BusyStrip
from desktop.widgets.cautions import CautionsBox, Remedy
from desktop.widgets.form import Form
from desktop.widgets.screen import is_narrow
from desktop.widgets.wait_dialog import wait_for


class Subject(QObject):
    """The ship that a page is about: the open one, or a worked example that is never saved."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.example: Ship | None = None

    @property
    def ship(self) -> Ship:
        return self.example or self._document.ship

    def change(self, label: str, ship: Ship) -> bool:
        if self.example is None:
            return self._document.change(label, ship)
        self.example = ship
        self.changed.emit()
        return True


class StudyPage(ShipView):
    """A study names its question and inputs, and fills in `example`, `compute` and `blocks`."""

    question: ClassVar[str]
    about: ClassVar[str]
    example_name: ClassVar[str]
    inputs_type: ClassVar[Any]
    fields: ClassVar[tuple[Field, ...]] = ()
    uses_list: ClassVar[bool] = False  # so the chief's ticks on the lay-up list matter to it
    manual_page = "start"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.subject = Subject(document)
        self.subject.changed.connect(self.outdated)
        self.result: Any = None  # None unless it is complete and up to date
        self._ran_on: Ship | None = None
        self._shows_message = True
        self.runner = Runner(self)
        self.runner.partial.connect(self._show_result)
        self.runner.finished.connect(self._finished)
        self.runner.refused.connect(self.refused)
        self.runner.cancelled.connect(
            partial(self._show_only, "It was stopped before the end. Press Run.")
        )
        self._soon = QTimer(self, singleShot=True, interval=250)  # several edits, one run
        self._soon.timeout.connect(self.run)
        self.run_button = basics.button("Run", self.run, "run", primary=True)
        self.source = basics.choice(((False, "This ship"), (True, "Worked example")))
        self.source.setAccessibleName("What is studied")
        self.source.activated.connect(lambda: self.use_example(self.source.currentData()))
        self.example_button = basics.button(
            "Show the worked example", lambda: self.use_example(True)
        )
        self.example_button.hide()
        self.print_bar = PrintBar(self.report)
        self.print_bar.issued.connect(document.told)
        self.print_bar.setEnabled(False)
        self.notice, self.answer, self.views = (
            basics.Notice(),
            ReportView(charts_across=1, cautions=lambda: CautionsBox(self, self.remedy)),
            QTabWidget(),
        )
        self.views.addTab(self.answer, "Answer")
        self.views.setTabBarAutoHide(True)
        self.form = Form(self.fields, self.notice, self._set_field)
        self.side = basics.column(basics.label(self.about, "muted"), self.form, None, margin=10)
        side = QScrollArea(widgetResizable=True)
        side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        side.setWidget(basics.panel(self.side, "card"))
        side.setFixedWidth(290)
        self._side_panel = side
        self.views.currentChanged.connect(self._share_width)
        bar = basics.flow(
            self.run_button,
            self.source,
            self.example_button,
            BusyStrip(self.runner),
            None,
            self.print_bar,
        )
        body = basics.row(self.views, side, grow=self.views)
        self.setLayout(basics.column(bar, self.notice, body, grow=body))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_width()

    def _share_width(self) -> None:
        """In a narrow window the settings stand beside the answer only, not beside a table too."""
        self._side_panel.setVisible(
            self.views.currentWidget() is self.answer or not is_narrow(self)
        )

    def example(self, progress: Progress) -> Ship:
        raise NotImplementedError

    @staticmethod
    def compute(ship: Ship, progress: Progress) -> Any:
        """Runs on the pool. What it gives to `progress` is shown like a result."""
        raise NotImplementedError

    def blocks(self, result: Any, ship: Ship) -> Iterable[Block]:
        raise NotImplementedError

    def remedy(self, caution: str) -> Remedy | None:
        """The box or the table of this page that a caution names."""
        for form in self._side_panel.findChildren(Form):
            for spec in form.specs:
                if f"“{spec.heading}”" in caution:
                    return "Enter it", partial(focus.go_to, form.boxes[spec.name])
        for n in range(1, self.views.count()):
            name = self.views.tabText(n)
            if f"{name} tab".lower() in caution.lower() or (
                " " in name and name.lower() in caution.lower()
            ):
                return name, partial(self.turn_to_view, self.views.widget(n))
        return None

    def turn_to_view(self, view: QWidget) -> None:
        self.views.setCurrentWidget(view)
        focus.go_into(view)

    def go_to(self, cure: Cure) -> None:
        if self.subject.example:
            self.notice.tell(
                "This is the worked example, and the other tabs show your own ship.", "info"
            )
        else:
            self.document.go_to(cure)

    def show_inputs(self) -> None:
        self.form.show_values(self.inputs, self.subject.ship.settings.currency)

    @property
    def inputs(self) -> Any:
        return inputs_of(self.subject.ship, self.inputs_type)

    def set_inputs(self, **values: Any) -> None:
        changed = with_inputs(self.subject.ship, replace(self.inputs, **values))
        self.subject.change("change to a study", changed)

    def _set_field(self, spec: Field, value: Any) -> None:
        self.set_inputs(**{spec.name: value})

    def add_to_side(self, *widgets: QWidget) -> None:
        for widget in widgets:
            self.side.insertWidget(self.side.count() - 1, widget)

    def use_example(self, wanted: bool) -> None:
        example = (
            message_boxes.trying(self, lambda: wait_for(self, "Opening the example", self.example))
            if wanted
            else None
        )
        self.subject.example = example
        self.notice.tell("")
        self.source.setCurrentIndex(int(example is not None))
        self.views.setCurrentIndex(0)
        self.outdated()

    def is_about(self, one: Ship, other: Ship) -> bool:
        """Whether two states of the ship would give this study the same answer."""
        return (
            same_basis(one, other)
            and inputs_of(one, self.inputs_type) == inputs_of(other, self.inputs_type)
            and (not self.uses_list or one.choices == other.choices)
        )

    def refresh(self) -> None:
        self.show_inputs()
        if self._ran_on is None or not self.is_about(self._ran_on, self.subject.ship):
            self._ran_on = self.subject.ship
            self.runner.cancel()
            self._forget_result()
            self._soon.start()

    def _forget_result(self) -> None:
        self.result = None
        self.example_button.hide()
        self.print_bar.setEnabled(False)
        self.answer.setEnabled(False)

    def run(self) -> None:
        self.form.finish()
        self._soon.stop()
        self._forget_result()
        self._ran_on = self.subject.ship
        if self._shows_message:
            self._show_only("This is being worked out.")
        self.runner.start(partial(self.compute, self._ran_on))

    def _show_only(self, text: str, style: str = BODY) -> None:
        self._shows_message = True
        self.answer.setEnabled(True)
        self.answer.show_blocks([Text(text, style)])

    def refused(self, refusal: Refusal) -> None:
        # Before anything has been entered, what is missing is no fault of the chief's.
        untouched = self.inputs == self.inputs_type()
        self.example_button.setVisible(untouched and self.subject.example is None)
        self._show_only(str(refusal), BODY if untouched else WARNING)

    def _show_result(self, result: Any) -> None:
        assert self._ran_on
        self._shows_message = False
        self.answer.setEnabled(True)
        marks = marks_of(self._ran_on, self.example_name if self.subject.example else "")
        labels = [Text(mark.text, SMALL) for mark in marks if isinstance(mark, Text)]
        self.answer.show_blocks([*labels, *self.blocks(result, self._ran_on)])

    def _finished(self, result: Any) -> None:
        self.result = result
        self.print_bar.setEnabled(True)
        self._show_result(result)

    def printed_blocks(self, result: Any, ship: Ship) -> Iterable[Block]:
        return self.blocks(result, ship)

    def report(self) -> Report | None:
        self.form.finish()
        if self.result is None or self._ran_on is None:
            return None
        ship = self._ran_on
        blocks = [
            *marks_of(ship, self.example_name if self.subject.example else ""),
            *self.printed_blocks(self.result, ship),
        ]
        blocks += given(inputs_of(ship, self.inputs_type), self.fields, ship)
        return report_of(self.question, ship, blocks, datetime.date.today())
