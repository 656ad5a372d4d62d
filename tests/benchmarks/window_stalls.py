"""The longest that the window goes unanswered during a run and a large import, and Cancel's delay.

The baseline is the same window repainting itself with nothing running. Stalls are in
the CPU time of the window's thread, which other programs on the machine do not add to. Waiting
for the disk or for a worker is not in that, so the clock's figure is given beside it.
With the argument `tasks`, only the workbook of 3,000 tasks is tried.
"""

import os
import sys
import tempfile
import time
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer


def longest_gap(start, finished):
    """Milliseconds between two beats of a 5 ms timer, at worst, until `finished`: CPU, clock."""
    loop, timer, beats = QEventLoop(), QTimer(interval=5), [_clocks()]
    returned = []

    def beat():
        beats.append(_clocks())
        if returned and len(beats) > returned[0] + 40 and finished():
            loop.quit()

    timer.timeout.connect(beat)
    timer.start()

    def begin():
        try:
            start()
        finally:
            returned.append(len(beats))

    QTimer.singleShot(0, begin)
    loop.exec()
    timer.stop()
    return tuple(1000 * max(b[n] - a[n] for a, b in pairwise(beats)) for n in (0, 1))


def _clocks():
    return time.thread_time(), time.perf_counter()


def tell(gaps):
    for name, (cpu, clock) in gaps.items():
        print(f"{cpu:4.0f} ms of CPU, {clock:4.0f} ms by the clock: {name}")


def with_many_tasks(window, folder):
    from desktop import runner
    from tests.benchmarks.large_ship import steps

    gaps = {}
    for name, start, is_over in steps(window, folder):
        gap = longest_gap(start, lambda is_over=is_over: is_over() and runner.is_idle())
        gaps[name] = tuple(map(max, gap, gaps.get(name, gap)))
    gaps["repainting, with nothing running"] = longest_gap(window.update, runner.is_idle)
    tell(gaps)


def main(folder):
    os.environ["WINTERWORK_HOME"] = str(folder)
    if not os.environ.get("DISPLAY") and os.name != "nt":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from core.store.shipfile import write_ship
    from desktop import runner
    from desktop.app import keep_responsive
    from desktop.application import make_application
    from desktop.window import MainWindow

    app = make_application()
    keep_responsive(app)
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    with_many_tasks(window, folder)
    if sys.argv[1:] == ["tasks"]:
        window.close()
        return
    # Only now, so that the first workbook pays for loading the program, as it does on board.
    from desktop.dialogs.preview.dialog import ImportPreview
    from tests.benchmarks.import_speed import write_files
    from tests.benchmarks.plan_speed import twin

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
    tell({**gaps, "repainting, with nothing running": baseline})
    print(f"From Cancel until the worker has stopped: {1000 * max(delays):.0f} ms at worst")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
