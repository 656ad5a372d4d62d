"""Takes the manual's pictures from the real window, on the example ship, into docs/pictures.

Run it with the project's environment: .venv/bin/python packaging/make_pictures.py
"""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.examples import example_source
from core.load import gather, import_file, open_file
from desktop.application import make_application
from desktop.dialogs.preview.dialog import ImportPreview
from desktop.self_test import settle
from desktop.window import MainWindow

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "docs" / "pictures"


def take(widget: QWidget, name: str) -> None:
    settle()
    widget.grab().save(str(FOLDER / f"{name}.png"))


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    make_application()
    window = MainWindow()
    window.resize(1366, 740)
    window.show()
    window.open_example()
    tabs = window.workspace
    assert tabs
    take(window, "ship")
    tabs.turn_to(tabs.lives)
    take(window, "lives")
    tabs.run()
    take(window, "layup")
    ship, source = (
        gather([ROOT / "resources" / "examples" / "example-ship.xlsx"]).ship,
        example_source("example-logbook.xlsx"),
    )
    file = open_file(ship, source)
    preview = ImportPreview(window, ship, file, import_file(ship, file))
    preview.resize(1250, 480)
    preview.show()
    take(preview, "import")
    preview.close()
    window.close()


if __name__ == "__main__":
    if sys.platform != "win32":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as home:
        os.environ["WINTERWORK_HOME"] = home
        main()
