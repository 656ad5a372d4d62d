"""The longest that the window goes unanswered at each step of the work, and Cancel's delay.

The baseline is the same window repainting itself with nothing running. Each stall is given three
ways: in the CPU time of the window's thread; in that of the whole program, which counts a worker
that keeps the window waiting; and by the clock, which the disk and other programs add to.
With the argument `tasks`, only the workbook of 3,000 tasks is tried.
"""

import os
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from desktop import runner
from tests.benchmarks import large_ship
from tests.benchmarks.stalls import Walk, dialog


def twin_steps(window, folder):
    # Only now, so that the first workbook pays for loading the program, as it does on board.
    from core.store.shipfile import write_ship
    from tests.benchmarks.import_speed import write_files
    from tests.benchmarks.plan_speed import twin

    write_ship(folder / "twin.winterwork", twin(1))
    yield "opening the whole twin", partial(window.open_ship, folder / "twin.winterwork")
    tabs = window.workspace
    tab = tabs.layup
    yield "a run of the whole twin", tabs.run
    names = [tab.views.tabText(n) for n in range(tab.views.count())]
    yield "a run with live plots", partial(tab.views.setCurrentIndex, names.index("Next season"))
    yield "a run with live plots", tab.run
    delays = []
    for after in (0.05, 0.3, 1, 2, 4):
        until = time.perf_counter() + after
        yield "a run with live plots", tab.run, lambda until=until: time.perf_counter() > until
        delays.append(cancel_delay(tab.runner))
    print(f"From Cancel until the worker has stopped: {1000 * max(delays):.0f} ms at worst")

    ship, log = write_files(folder, 100_000)
    yield "an import of 100,000 rows", partial(window.open_any, ship)
    yield "an import of 100,000 rows", partial(window.workspace.import_files, [log])
    yield "an import of 100,000 rows", dialog().accept
    assert window.document.ship.entries


def cancel_delay(running):
    start, loop, timer = time.perf_counter(), QEventLoop(), QTimer(interval=2)
    running.cancel()
    timer.timeout.connect(lambda: runner.is_idle() and loop.quit())
    timer.start()
    loop.exec()
    return time.perf_counter() - start


def steps(window, folder):
    yield from large_ship.steps(window, folder)
    if sys.argv[1:] != ["tasks"]:
        yield from twin_steps(window, folder)
    yield "repainting, with nothing running", window.update


def main(folder):
    os.environ["WINTERWORK_HOME"] = str(folder)
    if not os.environ.get("DISPLAY") and os.name != "nt":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from desktop.app import keep_responsive
    from desktop.application import make_application
    from desktop.window import MainWindow

    keep_responsive(make_application())
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    stalls = Walk(steps(window, folder)).run()
    window.close()
    print("Milliseconds: the window's thread, the whole program, the clock")
    for name, stall in stalls.items():
        print(*(f"{each:5.0f}" for each in stall), name)
    for way, heading in enumerate(("window's thread", "whole program", "clock")):
        name = max(stalls, key=lambda name: stalls[name][way])
        print(f"The longest by the {heading}: {stalls[name][way]:.0f} ms, {name}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
