"""Takes the manual's pictures from the real window, on the example ships, into docs/pictures.

Run it with the project's environment: .venv/bin/python packaging/make_pictures.py
"""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.examples import EXAMPLE, SCHEDULE_EXAMPLE, example_source
from core.load import gather, import_file, open_file
from core.ship.records import Ship
from desktop.application import make_application
from desktop.dialogs.preview.dialog import ImportPreview
from desktop.self_test import settle
from desktop.window import MainWindow

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "docs" / "pictures"


def take(widget: QWidget, name: str) -> None:
    settle()
    widget.grab().save(str(FOLDER / f"{name}.png"))


def take_preview(window: MainWindow, ship: Ship, example: str, name: str) -> None:
    file = open_file(ship, example_source(example))
    preview = ImportPreview(window, ship, file, import_file(ship, file))
    preview.resize(1250, 520)
    preview.show()
    take(preview, name)
    preview.close()


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    make_application()
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    window.open_example(SCHEDULE_EXAMPLE)
    settle()
    tabs = window.workspace
    assert tabs
    for tab, name in ((tabs.due, "due"), (tabs.layup, "layup")):
        tabs.turn_to(tab)
        take(window, name)
    take_preview(window, Ship(), "example-workbook.xlsx", "workbook")

    window.open_example(EXAMPLE)
    settle()
    tabs = window.workspace
    assert tabs
    tabs.turn_to(tabs.ship)
    take(window, "ship")
    tabs.turn_to(tabs.lives)
    take(window, "lives")
    twin = gather([ROOT / "resources" / "examples" / "example-ship.xlsx"]).ship
    take_preview(window, twin, "example-logbook.xlsx", "import")
    window.close()


if __name__ == "__main__":
    if sys.platform != "win32":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as home:
        os.environ["WINTERWORK_HOME"] = home
        main()
