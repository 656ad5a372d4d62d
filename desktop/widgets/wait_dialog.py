"""Work that the chief must wait for: on the pool, behind a progress box with Cancel."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QCoreApplication, QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from core.common.errors import Cancelled, Refusal
from core.common.progress import Progress
from desktop.runner import Runner
from desktop.widgets import basics

T = TypeVar("T")

_PATIENCE = 300  # ms; quicker work shows no box at all


class _Box(QDialog):
    def __init__(self, parent: QWidget, text: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Winterwork")
        self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.setMinimumWidth(380)
        self.runner = Runner(self)
        bar = QProgressBar(textVisible=False)
        self.runner.progressed.connect(lambda done: bar.setValue(round(100 * done)))
        cancel = basics.row(None, basics.button("Cancel", self.reject))
        self.setLayout(basics.column(basics.label(text), bar, cancel, margin=16))

    def reject(self) -> None:
        self.runner.ask_to_stop()  # the box stays until the work has really stopped


def breathe() -> None:
    """Between two long steps on the window's own thread. Clicks and keys wait until after."""
    QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)


def wait_for(parent: QWidget, text: str, work: Callable[[Progress], T]) -> T:
    """The work's result, or its Refusal, or Cancelled. The window goes on painting meanwhile."""
    box, loop = _Box(parent, text), QEventLoop()
    results: list[T] = []
    refusals: list[Refusal] = []
    box.runner.finished.connect(results.append)
    box.runner.refused.connect(refusals.append)
    box.runner.busy_changed.connect(lambda busy: None if busy else loop.quit())
    box.runner.start(work)
    QTimer.singleShot(_PATIENCE, loop, loop.quit)
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if box.runner.busy:
        box.show()
        while box.runner.busy:
            loop.exec()
    box.hide()
    box.deleteLater()
    if not results:
        raise refusals[0] if refusals else Cancelled
    return results[0]
