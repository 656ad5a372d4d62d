"""Print, Preview, PDF and Excel: the same four buttons wherever there is a report."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QCoreApplication, Qt, Signal
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QMenu, QProgressDialog, QWidget

from core.common.errors import Cancelled
from core.common.progress import Progress
from core.report import workbook
from core.report.blocks import Report
from desktop.printing import output
from desktop.printing.preview import Preview
from desktop.widgets import basics, message_boxes
from desktop.widgets.wait_dialog import breathe, wait_for

T = TypeVar("T")

_SLICE = 0.015  # seconds of printing, after which the window has a turn


def set_out(parent: QWidget, make: Callable[[], T]) -> T | None:
    """Makes a long report on the pool. None if it is refused."""
    return message_boxes.trying(
        parent, lambda: wait_for(parent, "Setting it out", lambda _: make())
    )


class PrintBar(QWidget):
    """`report` is asked for at each click, and gives None if there is none to be had.

    With `compact`, the four are folded into the menu of one button of that name.
    """

    issued = Signal(str)  # it went to paper or to a file; the text says which

    def __init__(self, report: Callable[[], Report | None], compact: str = "") -> None:
        super().__init__()
        self._report = report
        self.print_button = basics.button("Print…", self.print_report, "print")
        self.preview_button = basics.button(
            "Preview", self.preview, "preview", "See the pages first."
        )
        self.pdf_button = basics.button("PDF…", self.save_pdf, "pdf", "Save it as a PDF.")
        self.excel_button = basics.button(
            "Excel…", self.save_workbook, "sheet", "Save it as an Excel workbook."
        )
        buttons = (self.print_button, self.preview_button, self.pdf_button, self.excel_button)
        self._words = {button: button.text() for button in buttons[1:]}
        for button, words in self._words.items():
            button.setAccessibleName(words.strip())
        self.is_compact = bool(compact)
        if compact:
            menu, single = QMenu(self), basics.button(compact, lambda: None)
            for button in buttons:
                button.setParent(self)
                button.hide()
                menu.addAction(button.text().strip(), button.click)
            single.setMenu(menu)
            basics.restyle(single, "role", "quiet")
            self.setLayout(basics.row(single))
        else:
            self.setLayout(basics.row(*buttons))

    def show_words(self, has_room: bool) -> None:
        """Where a row is crowded, the icons alone stand for Preview, PDF and Excel."""
        for button, words in self._words.items():
            button.setText(words if has_room else "")

    def print_report(self) -> None:
        if not QPrinterInfo.availablePrinterNames():
            if message_boxes.message(
                self,
                "No printer is installed on this PC. You can save a PDF and print it elsewhere.",
                "Save a PDF",
            ):
                self.save_pdf()
        elif report := self._report():
            printer = QPrinter(QPrinter.PrinterMode.HighResolution)
            printer.setPageLayout(output.page_layout())
            printer.setDocName(report.label)
            if QPrintDialog(printer, self).exec():
                work = partial(output.paint, report, printer, printer.fromPage(), printer.toPage())
                self._issue(lambda: self._page_by_page("Printing", work), "Sent to the printer")

    def preview(self) -> None:
        if report := self._report():
            work = partial(Preview, report, self)
            if dialog := message_boxes.trying(
                self, lambda: self._page_by_page("Setting it out", work)
            ):
                if dialog.exec():
                    self.print_report()
                dialog.deleteLater()

    def save_pdf(self) -> None:
        self._save(
            ".pdf",
            lambda report, path: self._page_by_page(
                "Writing the PDF", partial(output.write_pdf, report, path, "")
            ),
        )

    def _page_by_page(self, text: str, work: Callable[[Progress], T]) -> T:
        """Charts are widgets, so this work stays on the window's thread, and pauses for it."""
        box = QProgressDialog(text, "Cancel", 0, 1000, self, minimumDuration=500)
        box.setWindowTitle("Winterwork")
        box.setWindowModality(Qt.WindowModality.ApplicationModal)
        paused = time.monotonic()

        def progress(done: float, _: object) -> None:
            nonlocal paused
            if time.monotonic() - paused < _SLICE:
                return
            box.setValue(int(1000 * done))
            if box.isVisible():
                QCoreApplication.processEvents()  # it keeps clicks from all but its Cancel
            else:
                breathe()
            paused = time.monotonic()
            if box.wasCanceled():
                raise Cancelled

        try:
            box.setValue(0)
            return work(progress)
        finally:
            box.reset()
            box.deleteLater()

    def save_workbook(self) -> None:
        self._save(
            ".xlsx",
            lambda report, path: wait_for(
                self, "Writing the workbook", lambda _: workbook.write_report(report, path)
            ),
        )

    def _save(self, suffix: str, write: Callable[[Report, Path], None]) -> None:
        report = self._report()
        if report and (
            path := message_boxes.file_to_save(self, "Save the report", report.label, suffix)
        ):
            self._issue(lambda: write(report, path), f"Saved as {path}")

    def _issue(self, work: Callable[[], None], told: str) -> None:
        def attempt() -> bool:
            work()
            return True

        if message_boxes.trying(self, attempt):
            self.issued.emit(told)
