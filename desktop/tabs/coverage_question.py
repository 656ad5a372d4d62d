"""The question of what the logbook covers, asked once, with its two answers as buttons."""

from functools import partial

from PySide6.QtWidgets import QWidget

from core.logbook.answers import remember
from core.ship.records import Question
from desktop.document import Document
from desktop.widgets import basics


class CoverageQuestion(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._question: Question | None = None
        self.buttons = [basics.button("", partial(self._answer, n)) for n in range(2)]
        self.notice = basics.Notice(*self.buttons)
        self.setLayout(basics.row(self.notice))
        self.hide()

    def ask(self, questions: list[Question]) -> None:
        """Shows the first. The next comes up when it is answered."""
        self._question = question = next(iter(questions), None)
        self.setVisible(question is not None)
        if question:
            more = f" ({len(questions) - 1} more to follow.)" if len(questions) > 1 else ""
            self.notice.tell(question.message.partition("?")[0] + "?" + more)
            for button, (_, label) in zip(self.buttons, question.options, strict=True):
                button.setText(label)

    def _answer(self, option: int) -> None:
        if question := self._question:
            self._document.attempt(
                "answer", lambda ship: remember(ship, question.key, question.options[option][0])
            )
