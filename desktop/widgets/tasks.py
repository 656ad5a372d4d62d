"""Tables of the schedule's tasks and of its rows to check, for the Due tab and the preview."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QMenu, QWidget

from core.common import formatting
from core.common.errors import Place
from core.report.blocks import Value, whole
from core.report.schedule import wording
from core.report.schedule.due_list import FORECAST
from core.schedule.due import Due, Schedule
from core.schedule.edits import like, set_kind
from core.ship.records import Ship
from core.ship.tasks import Check, Done, Kind
from desktop import theme
from desktop.widgets import basics, message_boxes
from desktop.widgets.editing import Holder
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Column

_KINDS = {
    Kind.RENEW: "Renew: a new part goes in",
    Kind.OVERHAUL: "Overhaul: the part is made as new",
    Kind.INSPECT: "Inspect: a look, which leaves its age alone",
    Kind.ROUTINE: "Routine: a round, kept off the list",
    Kind.SURVEY: "Survey: for class",
}


def overdue_shade(is_overdue: bool) -> QColor | None:
    return QColor(theme.colours().error_back) if is_overdue else None


def _about(findings: Mapping[int, Done], due: Due) -> str:
    task, found = due.task, findings.get(due.task.id)
    lines = (
        task.title,
        f"Every {wording.interval(task)}" if wording.interval(task) else "",
        f"Last done: {wording.last_done(task)}" if wording.last_done(task) else "",
        f"Found on {found.date:%d %b %Y}: {found.remarks}" if found else "",
        task.remarks,
        task.doubt,
        str(Place(task.file, task.sheet, task.row)),
    )
    return "\n".join(filter(None, lines))


class TaskTable(DataTable):
    """`kind_button` changes the kind of the selected tasks, and of all like them."""

    def __init__(self, holder: Holder, hint: str = "") -> None:
        super().__init__(hint)
        self._holder = holder
        self.setSelectionBehavior(DataTable.SelectionBehavior.SelectRows)
        self.narrowest = 130
        self.kind_button = basics.button(
            "Change kind", lambda: None, about="For the selected tasks, and all worded like them."
        )
        self.kinds = QMenu(self)
        for kind, text in _KINDS.items():
            self.kinds.addAction(self.add_command(text, None, lambda kind=kind: self._set(kind)))
        self.kind_button.setMenu(self.kinds)

    def show_dues(self, dues: Sequence[Due], schedule: Schedule) -> None:
        values: dict[str, Callable[[Due], Value]] = {
            "Due": wording.date,
            "Left": lambda due: wording.left(due, schedule),
            "Machine": lambda due: due.task.machine,
            "Part": lambda due: wording.item(due.task),
            "Kind": lambda due: due.task.kind.capitalize(),
            "Interval": lambda due: wording.interval(due.task),
            "Work": lambda due: due.task.text,
        }
        ours = (done for done in schedule.ship.done if done.remarks and done.date and not done.file)
        about = partial(_about, {done.task: done for done in ours})
        columns = [
            Column(heading, value, about=FORECAST if heading == "Due" else "", tip=about)
            for heading, value in values.items()
        ]
        columns[1] = replace(columns[1], shade=lambda due: overdue_shade(due.is_overdue))
        self.show_rows(columns, dues)

    def _set(self, kind: Kind) -> None:
        ship: Ship = self._holder.ship
        tasks = like(ship, [due.task for due in self.selected()])
        if not tasks:
            message_boxes.message(self, "First select the tasks whose kind is wrong.")
            return
        label = f"{formatting.count(len(tasks), 'task')} set to {kind}"
        if changed := message_boxes.trying(self, lambda: set_kind(ship, tasks, kind)):
            self._holder.change(label, changed)


class ChecksPage(QWidget):
    def __init__(self, *buttons: QWidget) -> None:
        super().__init__()
        self.table = DataTable("No row contradicts itself, and every row could be used.")
        self.table.setSelectionBehavior(DataTable.SelectionBehavior.SelectRows)
        self._chosen = basics.label()
        self.table.selectionModel().selectionChanged.connect(self._show_chosen)
        about = basics.label(
            "These rows cannot be used, or contradict themselves. They need no answer here: mend"
            " them in the workbook, and import it again.",
            "muted",
        )
        head = basics.row(about, self.table.filter_box(), *buttons, grow=about)
        self.setLayout(basics.column(head, self.table, self._chosen, grow=self.table))

    def show_checks(self, checks: Sequence[Check]) -> None:
        columns = [
            Column("Sheet", lambda check: check.sheet, tip=lambda check: check.file),
            Column("Row", lambda check: whole(check.row), numeric=True),
            Column("What is wrong", lambda check: check.message),
        ]
        self.table.show_rows(columns, checks)
        if not self.table.selected():
            self.table.selectRow(0)  # which shows that the whole of a cut text stands below
        self._show_chosen()

    def _show_chosen(self) -> None:
        chosen = self.table.selected()[:1]
        self._chosen.setText(
            "".join(f"{c.message}\nThe row reads: {c.original[:300]}" for c in chosen)
        )
        self._chosen.setVisible(bool(chosen))
