"""Takes the window through a script of steps, and notes the longest stall in each."""

import time
from typing import NamedTuple

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QProgressBar

from desktop import runner

_CALM = 20  # beats with nothing running, after which a step is over


class Step(NamedTuple):
    name: str
    act: object
    is_over: object = runner.is_idle


class Stall(NamedTuple):
    """Milliseconds between two beats of a 5 ms timer."""

    own: float = 0  # CPU time of the window's thread
    program: float = 0  # of all threads, so with any worker that held the interpreter
    clock: float = 0  # which adds the disk, and other programs on the machine


def dialog():
    """The one that waits for the chief, if any. A progress box does not."""
    box = QApplication.activeModalWidget()
    is_progress = box and any(bar.isVisible() for bar in box.findChildren(QProgressBar))
    return None if is_progress else box


def _clocks():
    return time.thread_time(), time.process_time(), time.perf_counter()


class Walk:
    """A timer sets off each step, so the script goes on inside a dialog's own loop too."""

    def __init__(self, steps):
        self.stalls = {}
        self._steps, self._loop = iter(steps), QEventLoop()
        self._open = self._calm = 0  # acts that have not returned; beats since anything ran
        self._step, self._error = Step("", None), None
        self._timer = QTimer(interval=5)
        self._timer.timeout.connect(self._beat)

    def run(self):
        QTimer.singleShot(0, self._next)
        self._loop.exec()
        if self._error:
            raise self._error
        return self.stalls

    def _beat(self):
        own, program, clock = (1000 * (b - a) for a, b in zip(self._last, _clocks(), strict=True))
        self.note(Stall(own, min(program, clock), clock))
        self._last = _clocks()
        is_calm = (not self._open or dialog()) and self._step.is_over()
        self._calm = self._calm + 1 if is_calm else 0
        if self._calm > _CALM:
            self._timer.stop()
            QTimer.singleShot(0, self._next)

    def note(self, stall):
        name = self._step.name
        self.stalls[name] = Stall(*map(max, stall, self.stalls.get(name, stall)))

    def _next(self):
        self._open += 1
        try:
            self._step = Step(*next(self._steps))
            self._calm, self._last = 0, _clocks()
            self._timer.start()
            self._step.act()
        except Exception as error:
            self._error = None if isinstance(error, StopIteration) else error
            self._timer.stop()
            QApplication.exit()  # every loop, since a dialog may be open
        finally:
            self._open -= 1
