"""All background work: on the QThread pool, with progress, partial results and Cancel."""

import functools
import math
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QCoreApplication, QObject, Qt, QThreadPool, QTimer, Signal
from shiboken6 import isValid

from core.common.errors import Cancelled, Refusal
from core.common.progress import Progress, give_way, give_way_by

Work = Callable[[Progress], Any]

_REPORT_EVERY = 0.12  # seconds between partial results; the screen could not show more
_running: set["_Job"] = set()


class _Pulse:
    """The window's thread beats while there is work. If a beat is late, the window is busy.

    The event dispatcher's own signals will not do: under GLib it says "awake" after the events.
    """

    _EVERY, _LATE, _LONGEST_WAIT, _TURN = 0.004, 0.01, 0.2, 0.05  # seconds

    def __init__(self) -> None:
        self.timer: QTimer | None = None
        self._beaten, self._late_at = threading.Event(), math.inf

    def listen(self) -> None:
        self.timer = QTimer(QCoreApplication.instance(), interval=round(1000 * self._EVERY))
        self.timer.setTimerType(Qt.TimerType.PreciseTimer)
        self.timer.timeout.connect(self._beat)

    def start(self) -> None:
        if self.timer and not self.timer.isActive():
            self.timer.start()
            self._late_at = 0  # the window has yet to finish what started the work

    def stop(self) -> None:
        if self.timer:
            self.timer.stop()
        self._late_at = math.inf
        self._beaten.set()

    def _beat(self) -> None:
        self._late_at = time.perf_counter() + self._LATE
        self._beaten.set()
        if not _running:
            self.stop()

    def wait(self) -> None:
        if time.perf_counter() > self._late_at:
            self._beaten.clear()
            # A window that stays busy may be waiting for a lock of ours, so then we go on a while.
            if not self._beaten.wait(self._LONGEST_WAIT):
                self._late_at = time.perf_counter() + self._TURN


_pulse = _Pulse()


class _BetweenImports:
    """Finds nothing. It is there so that a worker that loads a library pauses at each module."""

    @staticmethod
    def find_spec(*_: object, **__: object) -> None:
        give_way()


def give_way_to_window() -> None:
    """Makes workers pause while the window is handling events.

    Painting a table calls into Python thousands of times. If each call had to win the
    interpreter back from a busy worker, the window would freeze for seconds.
    """
    _pulse.listen()
    sys.meta_path.insert(0, _BetweenImports())
    # Room for a new job while cancelled ones wind down, even on a PC with one core.
    pool = QThreadPool.globalInstance()
    pool.setMaxThreadCount(max(pool.maxThreadCount(), 4))


def at_work() -> int:
    """How many jobs are running, with those that are winding down."""
    return len(_running)


def is_idle() -> bool:
    return not _running


def stop_all() -> None:
    """Cancels every job and waits for it, as the window must before it closes."""
    for job in _running:
        job.cancelled.set()
    _pulse.stop()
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
        self._reported = time.monotonic()
        self._partial: object = None
        self._has_reported = False

    def _progress(self, done: float, partial: object) -> None:
        _pulse.wait()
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
        give_way_by(_pulse.wait)
        try:
            _pulse.wait()
            result = self.work(self._progress)
        except Exception as error:
            self._send(functools.partial(self._end, None, error))
        else:
            self._send(functools.partial(self._end, result, None))
        finally:
            give_way_by(None)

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
        _pulse.start()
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
