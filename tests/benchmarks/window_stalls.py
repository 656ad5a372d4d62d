"""The longest that the window goes unanswered during a run and a large import, and Cancel's delay.

The baseline is the same window repainting itself with nothing running.
"""

import os
import tempfile
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer


def longest_gap(start, finished):
    """Milliseconds between two beats of a 5 ms timer, at worst, until `finished`."""
    loop, timer, beats = QEventLoop(), QTimer(interval=5), [time.perf_counter()]

    def beat():
        beats.append(time.perf_counter())
        if len(beats) > 40 and finished():
            loop.quit()

    timer.timeout.connect(beat)
    timer.start()
    QTimer.singleShot(0, start)
    loop.exec()
    timer.stop()
    return 1000 * max(b - a for a, b in pairwise(beats))


def main(folder):
    os.environ["WINTERWORK_HOME"] = str(folder)
    if not os.environ.get("DISPLAY") and os.name != "nt":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from core.store.shipfile import write_ship
    from desktop import runner
    from desktop.app import keep_responsive
    from desktop.application import make_application
    from desktop.dialogs.preview.dialog import ImportPreview
    from desktop.window import MainWindow
    from tests.benchmarks.import_speed import write_files
    from tests.benchmarks.plan_speed import twin

    app = make_application()
    keep_responsive(app)
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    write_ship(folder / "twin.winterwork", twin(1))
    window.open_ship(folder / "twin.winterwork")
    tab = window.workspace.layup
    window.workspace.turn_to(tab)
    longest_gap(lambda: None, runner.is_idle)
    gaps = {"a run of the whole twin": longest_gap(tab.run, runner.is_idle)}
    baseline = longest_gap(window.update, runner.is_idle)
    tab.views.setCurrentIndex(1)
    longest_gap(lambda: None, runner.is_idle)
    gaps["a run with four live plots"] = longest_gap(tab.run, runner.is_idle)
    delays = []
    for after in (0.05, 0.3, 1, 2, 4):
        until = time.perf_counter() + after
        longest_gap(tab.run, lambda until=until: time.perf_counter() > until)
        start, loop, timer = time.perf_counter(), QEventLoop(), QTimer(interval=2)
        tab.runner.cancel()
        timer.timeout.connect(lambda loop=loop: runner.is_idle() and loop.quit())
        timer.start()
        loop.exec()
        delays.append(time.perf_counter() - start)

    ship, log = write_files(folder, 100_000)
    window.open_any(ship)
    longest_gap(lambda: None, runner.is_idle)
    accept = QTimer(interval=500)
    accept.timeout.connect(
        lambda: isinstance(box := app.activeModalWidget(), ImportPreview) and box.accept()
    )
    accept.start()
    importing = partial(window.workspace.import_files, [log])
    gaps["an import of 100,000 rows"] = longest_gap(
        importing, lambda: window.document.ship.entries and runner.is_idle()
    )
    print(f"Repainting, with nothing running: {baseline:.0f} ms")
    for name, gap in gaps.items():
        print(f"During {name}: {gap:.0f} ms, {gap / baseline:.1f}x that")
    print(f"From Cancel until the worker has stopped: {1000 * max(delays):.0f} ms at worst")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
