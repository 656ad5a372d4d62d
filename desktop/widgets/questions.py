"""Open questions about a logbook, in groups that one answer settles."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from core.common import formatting
from core.common.errors import Place, Refusal
from core.logbook.answers import grouped, with_answer
from core.report.blocks import whole
from core.ship.records import Question, Ship
from desktop.widgets import basics
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Column

_TYPED = {"hours": "These hours:", "date": "This date:", "position": "This cylinder:"}


def _where(group: list[Question]) -> str:
    first = group[0]
    rows = formatting.spans(q.row for q in group[:12] if q.row and q.sheet == first.sheet)
    more = " …" if len(group) > 12 or group[-1].sheet != first.sheet else ""
    return f"{first.sheet}, row {rows}{more}" if rows else first.sheet


class QuestionPanel(QWidget):
    """`answered` is given the ship with the answer remembered, and must read the rows again."""

    def __init__(self, ship: Callable[[], Ship], answered: Callable[[Ship], None]) -> None:
        super().__init__()
        self._ship, self._answered = ship, answered
        self.table = DataTable("No open questions.")
        self.table.setSelectionBehavior(DataTable.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(DataTable.SelectionMode.SingleSelection)
        self.table.selectionModel().selectionChanged.connect(self._show_question)
        self.message, self._original = basics.label(role="strong"), basics.label(role="muted")
        self.options, self.typed = QComboBox(), QLineEdit()
        self.options.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.options.setPlaceholderText("Choose an answer")
        self.options.currentIndexChanged.connect(self._show_typed)
        self.typed.setFixedWidth(130)
        self.typed.returnPressed.connect(self.answer)
        self.first_only = QCheckBox("Only the first of these rows")
        self.answer_button = basics.button("Answer", self.answer, "done")
        self.table.activated.connect(lambda: self.options.setFocus())
        self.notice = basics.Notice()
        controls = basics.flow(self.options, self.typed, self.answer_button, self.first_only, None)
        self._card = basics.panel(
            basics.column(self.message, self._original, controls, self.notice, margin=10), "card"
        )
        self.setLayout(basics.column(self.table, self._card, grow=self.table))

    def show_questions(self, questions: Sequence[Question]) -> None:
        row = max(self.table.currentIndex().row(), 0)
        columns = [
            Column(
                "Where",
                _where,
                tip=lambda group: str(Place(group[0].file, group[0].sheet, group[0].row)),
            ),
            Column("Rows", lambda group: whole(len(group)), numeric=True),
            Column("Question", lambda group: group[0].message),
        ]
        self.table.show_rows(columns, grouped(questions))
        self.table.selectRow(min(row, len(self.table.rows.shown) - 1))
        self._show_question()

    def _show_question(self) -> None:
        chosen = self.table.selected()
        self._card.setVisible(bool(chosen))
        if chosen:
            first: Question = chosen[0][0]
            self.message.setText(first.message)
            self._original.setText(
                f"{Place(first.file, first.sheet, first.row)} reads: {first.original[:300]}"
            )
            typed = [("", _TYPED[first.asks_for])] if first.asks_for else []
            basics.set_options(self.options, [*typed, *first.options])
            self.options.setCurrentIndex(
                0 if typed else -1
            )  # no answer is put in the chief's mouth
            self.typed.clear()
            self.first_only.setChecked(False)
            self.first_only.setVisible(len(chosen[0]) > 1)
            self.notice.tell("")
            self._show_typed()

    def _show_typed(self) -> None:
        self.typed.setVisible(self.options.currentData() == "")

    def answer(self) -> None:
        answer = self.options.currentData()
        try:
            if answer is None:
                raise Refusal("Choose an answer first.")
            ship = with_answer(
                self._ship(),
                self.table.selected()[0][0],
                answer or self.typed.text(),
                self.first_only.isChecked(),
            )
        except Refusal as refusal:
            self.notice.tell(str(refusal), "error")
        else:
            self._answered(ship)
            if self.options.isVisible():
                self.options.setFocus()  # for the next question
