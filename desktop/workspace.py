"""The tabs of an open ship, and the commands that more than one of them offers."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QTabWidget, QWidget

from core.report import workbook
from core.ship.records import Ship
from desktop import importing, theme
from desktop.dialogs import ask
from desktop.dialogs.waiting import wait_for
from desktop.document import Document
from desktop.printing.bar import PrintBar
from desktop.runner import Runner
from desktop.tabs.layup import LayupTab
from desktop.tabs.lives import LivesTab
from desktop.tabs.logbook import LogbookTab
from desktop.tabs.ship import ShipTab
from desktop.tabs.studies import StudiesTab
from desktop.widgets import parts


class Workspace(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.tabBar().setObjectName("main")
        self.setIconSize(QSize(20, 20))
        self.ship = ShipTab(document, self.choose_files, self.export_setup)
        self.logbook = LogbookTab(document, self.choose_files, self.write_template)
        self.lives = LivesTab(document)
        self.layup = LayupTab(document)
        self.studies = StudiesTab(document)
        self._tabs = {
            "Ship": self.ship,
            "Logbook": self.logbook,
            "Lives": self.lives,
            "Lay-up": self.layup,
            "Studies": self.studies,
        }
        for name, tab in self._tabs.items():
            self.addTab(tab, name)
        self._name = parts.label(role="strong", wrap=False)
        self._name.setContentsMargins(0, 0, parts.MARGIN, 8)
        self.setCornerWidget(self._name)
        document.changed.connect(self._show_name)
        theme.current().changed.connect(self._show_icons)
        self._show_name()
        self._show_icons()

    def _show_name(self) -> None:
        self._name.setText(self.document.ship.settings.name[:50])

    def _show_icons(self) -> None:
        for n, name in enumerate(self._tabs):
            self.setTabIcon(n, theme.icon(name.lower().replace("-", "")))

    @property
    def manual_page(self) -> str:
        return getattr(self.currentWidget(), "manual_page", "")

    def print_bar(self) -> PrintBar | None:
        """That of the page in view; failing that, the lay-up list's. None if it is not ready."""
        shown = [
            bar
            for bar in self.currentWidget().findChildren(PrintBar)
            if bar.isVisible() and not bar.is_compact
        ]
        bar = shown[0] if shown else self.layup.print_bar
        if not shown:
            self.setCurrentWidget(self.layup)
        return bar if bar.isEnabled() else None

    def run(self) -> None:
        tab: QWidget = self.currentWidget()
        if not hasattr(tab, "run"):
            tab = self.layup
            self.setCurrentWidget(tab)
        tab.run()

    def choose_files(self) -> None:
        self.import_files(ask.files_to_open(self, "Import", ask.SPREADSHEETS))

    def import_files(self, paths: Iterable[Path]) -> None:
        before = self.document.ship
        if importing.import_files(self.document, self, paths):
            ship = self.document.ship
            if ship.entries != before.entries or ship.questions != before.questions:
                self.setCurrentWidget(self.logbook)
            elif ship.lives != before.lives:
                self.setCurrentWidget(self.lives)
            elif (ship.ages, ship.parts) != (before.ages, before.parts):
                self.setCurrentWidget(self.ship)

    def export_setup(self) -> None:
        self._write("set-up", workbook.write_setup)

    def write_template(self) -> None:
        self._write("logbook", workbook.write_template)

    def _write(self, what: str, write: Callable[[Ship, Path], None]) -> None:
        ship = self.document.ship
        path = ask.file_to_save(self, "Save the workbook", f"{ship.settings.name} {what}", ".xlsx")

        def work(_: object) -> bool:
            write(ship, Path(path or ""))
            return True

        if path and ask.trying(self, lambda: wait_for(self, "Writing the workbook", work)):
            self.document.told.emit(f"Saved as {path}")

    def stop(self) -> None:
        for runner in self.findChildren(Runner):
            runner.blockSignals(True)
            runner.cancel()
