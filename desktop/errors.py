"""The unexpected: written to a rotating log, shown in a dialog, and then the work goes on."""

import logging
import sys
import threading
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

import core
from core.common.errors import SHORT_OF_MEMORY, Cancelled, Refusal, is_short_of_memory
from desktop import preferences
from desktop.widgets import message_boxes

_log = logging.getLogger("winterwork")
_log.propagate = False


def log_path() -> Path:
    return preferences.data_folder() / "winterwork.log"


def log_error(error: BaseException) -> None:
    with suppress(OSError):  # with nowhere to write, the dialog must still come
        log_path().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_path(), "a", 500_000, 3, "utf-8", errors="replace")
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
        _log.addHandler(handler)
        _log.error("Winterwork %s on %s", core.__version__, sys.platform, exc_info=error)
        _log.removeHandler(handler)
        handler.close()


class Reporter(QObject):
    """Takes over Python's handling of uncaught errors, on every thread."""

    _caught = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._showing = False
        # Queued, so that the dialog never opens inside a paint or on a worker's thread.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = self._catch
        threading.excepthook = lambda args: self._catch(
            args.exc_type, args.exc_value or Exception(), None
        )

    def _catch(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        if isinstance(error, KeyboardInterrupt):
            QApplication.closeAllWindows()
        elif not isinstance(error, Cancelled):
            if not isinstance(error, Refusal):
                log_error(error)
            self._caught.emit(error)

    def _show(self, error: BaseException) -> None:
        if self._showing:  # one fault may strike again and again
            return
        self._showing = True
        try:
            if isinstance(error, Refusal):
                message_boxes.refusal(QApplication.activeWindow(), error)
            elif is_short_of_memory(error):
                message_boxes.refusal(QApplication.activeWindow(), Refusal(SHORT_OF_MEMORY))
            else:
                text = (
                    "Something went wrong inside Winterwork, and the last step was not finished."
                    " The ship file is safe, and you can go on working.\n\nIf it happens again,"
                    f" send this file to the office:\n{log_path()}"
                )
                message_boxes.message(
                    QApplication.activeWindow(),
                    text,
                    warning=True,
                    details="".join(traceback.format_exception(error)),
                )
        finally:
            self._showing = False
