"""Proves a copy of the program on the PC it will run on, against published answers."""

import datetime
import os
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QEventLoop, Qt, QTimer

from core import export, known_answers
from core.common.packaged import RESOURCES
from core.examples import example_ship
from core.known_answers import expect
from core.layup.plan import make_plan
from core.layup.review import review
from core.lives.estimate import estimate_lives
from core.load import gather
from core.report.layup.printed_list import layup_report
from core.ship import edits
from core.store import backups
from core.store.database import Damaged
from core.store.shipfile import ShipFile, load_ship
from desktop import runner
from desktop.dialogs.manual import Manual
from desktop.printing.output import headless, write_pdf
from desktop.window import MainWindow


def _files(folder: Path) -> None:
    ship = example_ship("Ship A of the 1991 paper")
    export.write_setup(ship, folder / "set-up é.xlsx")
    with ShipFile(folder / "ship é.winterwork", gather([folder / "set-up é.xlsx"]).ship):
        expect("the ship as read back", load_ship(folder / "ship é.winterwork"), ship)


def _old_ship_file(folder: Path) -> None:
    path = folder / "format 1 é.winterwork"
    path.write_bytes((RESOURCES / "self_test" / "format-1.winterwork").read_bytes())
    with ShipFile(path) as file:
        meters = sum(entry.meter for entry in file.ship.entries)
        expect("what it holds", (file.ship.settings.name, round(meters)), ("Ship A", 133_626))
        file.save(changed := edits.set_settings(file.ship, name="Renamed"))
    expect("the ship as read back", load_ship(path), changed)
    expect("its backup", load_ship(backups.listed(path)[0].path).settings.name, "Ship A")
    path.write_bytes(path.read_bytes().replace(b"Renamed", b"Renamee"))
    with suppress(Damaged):
        load_ship(path)
        raise AssertionError("a changed letter was not noticed")


def _pdf(folder: Path) -> None:
    plan = make_plan(estimate_lives(example_ship("Ship A of the 1991 paper")))
    write_pdf(layup_report(review(plan, in_full=False), datetime.date.today()), folder / "list.pdf")
    written = (folder / "list.pdf").read_bytes()
    expect(
        "a whole PDF with its fonts",
        (written[:4], b"/FontFile" in written, b"%%EOF" in written[-20:]),
        (b"%PDF", True, True),
    )


def settle() -> None:
    """Lets the window work until no job is left."""
    loop, deadline = QEventLoop(), time.monotonic() + 300
    timer = QTimer(interval=400)
    timer.timeout.connect(
        lambda: loop.quit() if runner.is_idle() or time.monotonic() > deadline else None
    )
    timer.start()
    loop.exec()
    timer.stop()


def _window(folder: Path) -> None:
    window = MainWindow()
    window.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    window.show()
    try:
        window.show_ship(
            ShipFile(folder / "window.winterwork", example_ship("Ship A of the 1991 paper"))
        )
        tabs = window.workspace
        assert tabs
        for tab in (tabs.ship, tabs.logbook, tabs.lives, tabs.layup):
            tabs.turn_to(tab)
            settle()
        tabs.run()
        settle()
        expect(
            "the answer on the screen",
            tabs.layup.what.text(),
            "Renew 2 parts: 2 × Connecting rod bearing.",
        )
        picture = tabs.layup.list.chart.grab().toImage()
        colours = {
            picture.pixel(x, y)
            for x in range(0, picture.width(), 3)
            for y in range(0, picture.height(), 3)
        }
        expect("a drawn plot", len(colours) > 10, True)
        expect("the manual", "manual/layup" in Manual(window).names, True)
    finally:
        window.close()


def run_checks() -> dict[str, str]:
    """Each check's name, and what was wrong; nothing if it passed."""
    faults = {}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.environ["WINTERWORK_HOME"] = scratch  # the chief's own recent files are left alone
        headless()
        checks: dict[str, Callable[[], None]] = {
            **known_answers.CHECKS,
            "writing and reading files": lambda: _files(Path(scratch)),
            "opening a format 1 ship file": lambda: _old_ship_file(Path(scratch)),
            "drawing the window": lambda: _window(Path(scratch)),
            "writing a PDF": lambda: _pdf(Path(scratch)),
        }
        for name, check in checks.items():
            try:
                check()
                faults[name] = ""
            except Exception as error:  # whatever went wrong, the other checks still say something
                faults[name] = str(error) or type(error).__name__
    return faults
