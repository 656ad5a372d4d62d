"""All background work: on the QThread pool, with progress, partial results and Cancel."""

import functools
import math
import threading
import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractEventDispatcher, QObject, Qt, QThreadPool, Signal
from shiboken6 import isValid

from core.common.errors import Cancelled, Refusal
from core.common.progress import Progress

Work = Callable[[Progress], Any]

_REPORT_EVERY = 0.12  # seconds between partial results; the screen could not show more
_window_idle = threading.Event()
_window_idle.set()
_running: set["_Job"] = set()


def give_way_to_window() -> None:
    """Makes workers pause while the window is handling events.

    Painting a table calls into Python thousands of times. If each call had to win the
    interpreter back from a busy worker, the window would freeze for seconds.
    """
    dispatcher = QAbstractEventDispatcher.instance()
    dispatcher.awake.connect(_window_idle.clear)
    dispatcher.aboutToBlock.connect(_window_idle.set)
    # Room for a new job while cancelled ones wind down, even on a PC with one core.
    pool = QThreadPool.globalInstance()
    pool.setMaxThreadCount(max(pool.maxThreadCount(), 4))


def is_idle() -> bool:
    return not _running


def stop_all() -> None:
    """Cancels every job and waits for it, as the window must before it closes."""
    for job in _running:
        job.cancelled.set()
    _window_idle.set()
    QThreadPool.globalInstance().waitForDone()


class _Post(QObject):
    """Carries calls from the workers to the window's thread. It outlives them all."""

    sent = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.sent.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def _deliver(self, call: Callable[[], None]) -> None:
        call()


_post = functools.cache(_Post)


class _Job:
    def __init__(self, work: Work, runner: "Runner") -> None:
        self.work, self.runner = work, runner
        self.cancelled = threading.Event()
        self._send = _post().sent.emit
        self._reported = self._gave_way = time.monotonic()
        self._partial: object = None
        self._has_reported = False

    def _progress(self, done: float, partial: object) -> None:
        if time.monotonic() - self._gave_way > 0.003:
            _window_idle.wait(0.05)
            self._gave_way = time.monotonic()
        if self.cancelled.is_set():
            raise Cancelled
        self._partial = self._partial if partial is None else partial
        is_first = self._partial is not None and not self._has_reported
        if is_first or time.monotonic() - self._reported > _REPORT_EVERY:
            self._has_reported |= is_first
            self._reported = math.inf  # no more until the window has shown this one
            self._send(functools.partial(self._tell, done, self._partial))
            self._partial = None

    def run(self) -> None:
        try:
            result = self.work(self._progress)
        except Exception as error:
            self._send(functools.partial(self._end, None, error))
        else:
            self._send(functools.partial(self._end, result, None))

    def _tell(self, done: float, partial: object) -> None:
        if isValid(self.runner):
            self.runner.on_progress(self, done, partial)
        self._reported = time.monotonic()

    def _end(self, result: object, error: Exception | None) -> None:
        """What the work held is let go here, so that no widget dies on the worker's thread."""
        runner = self.runner
        _running.discard(self)
        del self.work, self.runner
        if isValid(runner):
            runner.on_end(self, result, error)


class Runner(QObject):
    """One piece of work at a time. Starting another drops the one before."""

    busy_changed = Signal(bool)
    progressed = Signal(float)
    partial = Signal(object)
    finished = Signal(object)
    refused = Signal(object)
    cancelled = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job | None = None

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(self, work: Work) -> None:
        if self._job:
            self._job.cancelled.set()
        job = self._job = _Job(work, self)
        _running.add(job)
        self.busy_changed.emit(True)
        self.progressed.emit(0)
        QThreadPool.globalInstance().start(job.run)

    def cancel(self) -> None:
        """Acts at once: whatever the work still produces is dropped."""
        if self._job:
            self._job.cancelled.set()
            self._job = None
            self.busy_changed.emit(False)
            self.cancelled.emit()

    def ask_to_stop(self) -> None:
        """For work that saves: if it is too late to stop it, its result still arrives."""
        if self._job:
            self._job.cancelled.set()

    def on_progress(self, job: _Job, done: float, partial: object) -> None:
        if job is self._job:
            self.progressed.emit(done)
            if partial is not None:
                self.partial.emit(partial)

    def on_end(self, job: _Job, result: object, error: Exception | None) -> None:
        if job is not self._job:
            return
        self._job = None
        if error is None:
            self.finished.emit(result)
        elif isinstance(error, Refusal):
            self.refused.emit(error)
        else:
            self.cancelled.emit()
        self.busy_changed.emit(self.busy)
        if error is not None and not isinstance(error, Refusal | Cancelled):
            raise error  # to the program's handler for the unexpected
