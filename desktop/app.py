"""Starts the program with a window."""

import gc
import os
import sys
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from core.common.progress import is_work_left_behind
from desktop import preferences, runner, theme
from desktop.application import make_application
from desktop.errors import Reporter

_MOST_WALKED = 30_000  # objects, by one collection


def keep_responsive(app: QApplication) -> None:
    runner.give_way_to_window()
    sys.setswitchinterval(0.001)
    # Left to itself, the cycle collector may run on a worker's thread and destroy Qt objects there.
    gc.disable()
    timer = QTimer(app, interval=1000)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    """Collecting walks every object, so it waits until nothing else is going on."""
    young, middle, old = gc.get_count()
    if young > _MOST_WALKED:
        gc.freeze()  # a logbook, or a library just loaded: no cycles worth a long pause
    elif runner.is_idle() and young > 700:
        oldest = 2 if old > 20 else 1 if middle > 5 else 0
        # The count is only of what was made less what was freed, so it misses a list made anew.
        if sum(len(gc.get_objects(n)) for n in range(oldest + 1)) > _MOST_WALKED:
            gc.freeze()
        else:
            gc.collect(oldest)


def run_window(ship: str | None) -> int:
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"} & {
        name for name, value in os.environ.items() if value
    }:
        print(
            "There is no display to open the window on. The commands need none: see “winterwork"
            " --help”.",
            file=sys.stderr,
        )
        return 1
    app = make_application()
    app.styleHints().colorSchemeChanged.connect(
        lambda: theme.apply(app, preferences.get("theme", "system"))
    )
    Reporter(app)
    keep_responsive(app)
    from desktop.restoring import every_backup
    from desktop.window import MainWindow

    window = MainWindow()
    screen = app.primaryScreen().availableSize()
    if screen.width() < 1500 or screen.height() < 900:
        window.resize(window.size().boundedTo(screen * 0.9))  # for when it is restored
        window.showMaximized()
    else:
        window.resize(1440, 860)
        window.show()
    last = next(iter(preferences.recent()), None)
    if ship or (last and (Path(last).exists() or every_backup(Path(last)))):
        QTimer.singleShot(50, window, lambda: window.open_any(Path(ship or last or "")))
    status = app.exec()
    if is_work_left_behind():
        os._exit(status)  # all is saved; tearing Python down under a running solver would crash
    return status
