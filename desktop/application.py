"""The one QApplication, which the window and the commands that print both need."""

import ctypes
import sys

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from desktop import preferences, theme
from desktop.keyboard.keeper import Keeper


def _is_under_wine() -> bool:
    return sys.platform == "win32" and hasattr(ctypes.CDLL("ntdll"), "wine_get_version")


def make_application() -> QApplication:
    app = QApplication.instance()
    if not isinstance(app, QApplication):
        if _is_under_wine():
            QApplication.setDesktopSettingsAware(False)  # or Qt aborts under Wine 8
        app = QApplication(sys.argv[:1])
        if _is_under_wine():
            app.setFont(QFont("Tahoma", 9))  # it then has no desktop font to go by
    app.setApplicationName("Winterwork")
    app.setStyle("Fusion")  # the one style that takes a dark palette on every Windows
    app.setWindowIcon(theme.icon("winterwork"))
    theme.apply(app, preferences.get("theme", "system"))
    if app.findChild(Keeper) is None:
        Keeper(app)
    return app
