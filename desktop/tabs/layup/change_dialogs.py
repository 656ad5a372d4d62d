"""Moving a package, and postponing it. Each shows what would follow before it is agreed to."""

import datetime
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from core.common.errors import Refusal
from core.common.progress import Progress
from core.layup import changes
from core.layup.work_list import WorkList
from core.report.layup import time_line
from core.schedule.calendar import add_months
from core.schedule.packages import Package
from core.schedule.work import When
from core.ship.records import Ship
from desktop.document import Document
from desktop.runner import Runner
from desktop.widgets import basics
from desktop.widgets.dates import DateBox
from desktop.widgets.editing import reading

_MOST_LINES = 8


class _DayDialog(QDialog):
    """After it is accepted, `ship` has the change."""

    def __init__(
        self,
        parent: QWidget,
        verb: str,
        work: WorkList,
        package: Package,
        about: str,
        days: tuple[datetime.date, datetime.date, datetime.date],
    ) -> None:
        """`days` are the one to begin with, and the first and last on which stops are offered."""
        super().__init__(parent)
        self.setWindowTitle(f"{verb} a package")
        self.setMinimumWidth(640)
        self.work, self.package, self.ship = work, package, work.ship
        self.date, self.notice, self.effect = DateBox(days[0]), basics.Notice(), basics.label()
        calendar = work.calendar
        has_stops = calendar.is_given or not work.has_schedule
        stops = calendar.between(*days[1:])[:12] if has_stops else []
        self._days = [stop.date for stop in stops]
        names = (f"The {time_line.stop_name(stop)}" for stop in stops)
        self.stops = basics.choice([(-1, "Or choose a stop"), *enumerate(names)])
        self.stops.activated.connect(self._to_stop)
        self.form = QFormLayout()
        self.form.addRow("To", basics.row(self.date, self.stops, None))
        foot, self.agree = basics.dialog_buttons(self, verb)
        name = basics.label(package.name, "strong")
        parts = (name, basics.label(about), self.form, self.notice, self.effect, None, foot)
        self.setLayout(basics.column(*parts, margin=basics.MARGIN))
        self.stops.setVisible(bool(stops))

    def _to_stop(self) -> None:
        if (n := self.stops.currentData()) >= 0:
            self.date.set_day(self._days[n])

    def changed(self) -> Ship:
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self.ship = self.changed()
        except Refusal as refusal:
            self.notice.tell(str(refusal), "error")
        else:
            super().accept()


def _effect(work: WorkList, ship: Ship, progress: Progress) -> list[str]:
    return time_line.change(work, work.moved(ship, False))


class MoveDialog(_DayDialog):
    def __init__(self, parent: QWidget, work: WorkList, package: Package) -> None:
        latest = changes.latest_day(package)
        about = f"It is planned for {package.date:%d %b %Y}"
        about += f", and due by {latest:%d %b %Y}." if latest else "."
        days = package.date, work.schedule.today, latest or work.end
        super().__init__(parent, "Move", work, package, about, days)
        self.resize(640, 380)  # with room for what would follow
        self._runner = Runner(self)
        self._runner.finished.connect(self._show_effect)
        self._runner.refused.connect(lambda refusal: self._show_effect([], str(refusal)))
        self.date.dateChanged.connect(self._find_effect)

    def changed(self) -> Ship:
        return changes.moved(self.work, self.package, self.date.day())

    def _find_effect(self) -> None:
        try:
            self._runner.start(partial(_effect, self.work, self.changed()))
            self._show_effect([])
        except Refusal as refusal:
            self._runner.cancel()
            self._show_effect([], str(refusal))

    def _show_effect(self, lines: list[str], fault: str = "") -> None:
        self.notice.tell(fault, "error")
        self.effect.setText("\n".join(lines[:_MOST_LINES]))
        self.agree.setEnabled(not fault)


class PostponeDialog(_DayDialog):
    def __init__(self, parent: QWidget, work: WorkList, package: Package) -> None:
        due = max(changes.latest_day(package) or package.date, work.schedule.today)
        about = (
            "This lets the work pass its due point. The old and new due points and your reason stay"
            " in the record, and print as a sheet for the superintendent to sign."
        )
        days = add_months(due, 1), due + datetime.timedelta(1), work.end
        super().__init__(parent, "Postpone", work, package, about, days)
        self.reason = QLineEdit(placeholderText="Why it can wait, or must")
        self.form.addRow("Reason", self.reason)

    def changed(self) -> Ship:
        today = max(datetime.date.today(), self.work.schedule.today)
        day, reason = self.date.day(), self.reason.text()
        with reading(self.date if reason.strip() else self.reason):
            return changes.postponed(self.work, self.package, day, reason, today)


class ChangeButtons(QWidget):
    """`chosen` gives the list and its selected packages."""

    postponed = Signal()

    def __init__(
        self,
        document: Document,
        chosen: Callable[[], tuple[WorkList, list[Package]] | None],
        notice: basics.Notice,
    ) -> None:
        super().__init__()
        self._document, self._chosen, self._notice = document, chosen, notice
        self._clear = basics.button(
            "Clear my moves",
            lambda: document.change("clearing your moves", replace(document.ship, moves=())),
            about="Let the plan date every package again.",
        )
        move = basics.button(
            "Move…", lambda: self._ask(MoveDialog), about="To another day, before it is due."
        )
        self._postpone = basics.button(
            "Postpone…", lambda: self._ask(PostponeDialog), about="Past its due point."
        )
        self.setLayout(basics.row(self._clear, move, self._postpone))

    def follow(self, ship: Ship) -> None:
        self._clear.setVisible(bool(ship.moves))
        self._postpone.setVisible(bool(ship.tasks))

    def _ask(self, kind: type[MoveDialog | PostponeDialog]) -> None:
        work, packages = self._chosen() or (None, [])
        if not work or len(packages) != 1:
            self._notice.tell("First select one package.", "info")
            return
        if kind is MoveDialog and packages[0].when == When.OVERDUE:
            self._notice.tell("This is overdue, so it is for now. It can be postponed.", "info")
            return
        dialog = kind(self, work, packages[0])
        if dialog.exec():
            # Only these fields: the list's own ship has none of the plans printed since.
            new, label = dialog.ship, "the move" if kind is MoveDialog else "the postponement"
            ship = replace(
                self._document.ship,
                moves=new.moves,
                choices=new.choices,
                postponements=new.postponements,
            )
            if self._document.change(label, ship) and kind is PostponeDialog:
                self.postponed.emit()
        dialog.deleteLater()
