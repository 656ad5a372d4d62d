"""Print, Preview, PDF and Excel: the same four buttons wherever there is a report."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo, QPrintPreviewWidget
from PySide6.QtWidgets import QDialog, QMenu, QWidget

from core.report import workbook
from core.report.blocks import Report
from desktop.dialogs import ask
from desktop.dialogs.waiting import wait_for
from desktop.printing import output
from desktop.widgets import parts


class PrintBar(QWidget):
    """`report` is asked for at each click, and gives None if there is none to be had.

    With `compact`, the four are folded into the menu of one button of that name.
    """

    issued = Signal(str)  # it went to paper or to a file; the text says which

    def __init__(self, report: Callable[[], Report | None], compact: str = "") -> None:
        super().__init__()
        self._report = report
        self.print_button = parts.button("Print…", self.print_report, "print")
        self.preview_button = parts.button("Preview", self.preview, "preview")
        self.pdf_button = parts.button("PDF…", self.save_pdf, "pdf", "Save it as a PDF.")
        self.excel_button = parts.button(
            "Excel…", self.save_workbook, "sheet", "Save it as an Excel workbook."
        )
        buttons = (self.print_button, self.preview_button, self.pdf_button, self.excel_button)
        self.is_compact = bool(compact)
        if compact:
            menu, single = QMenu(self), parts.button(compact, lambda: None)
            for button in buttons:
                button.setParent(self)
                button.hide()
                menu.addAction(button.text().strip(), button.click)
            single.setMenu(menu)
            parts.restyle(single, "role", "quiet")
            self.setLayout(parts.row(single))
        else:
            self.setLayout(parts.row(*buttons))

    def print_report(self) -> None:
        if not QPrinterInfo.availablePrinterNames():
            if ask.message(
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
                self._issue(
                    lambda: output.paint(report, printer, printer.fromPage(), printer.toPage()),
                    "Sent to the printer",
                )

    def preview(self) -> None:
        if report := self._report():
            dialog = Preview(report, self)
            if dialog.exec():
                self.print_report()
            dialog.deleteLater()

    def save_pdf(self) -> None:
        self._save(".pdf", output.write_pdf)

    def save_workbook(self) -> None:
        self._save(
            ".xlsx",
            lambda report, path: wait_for(
                self, "Writing the workbook", lambda _: workbook.write_report(report, path)
            ),
        )

    def _save(self, suffix: str, write: Callable[[Report, Path], None]) -> None:
        report = self._report()
        if report and (path := ask.file_to_save(self, "Save the report", report.label, suffix)):
            self._issue(lambda: write(report, path), f"Saved as {path}")

    def _issue(self, work: Callable[[], None], told: str) -> None:
        def attempt() -> bool:
            work()
            return True

        if ask.trying(self, attempt):
            self.issued.emit(told)


class Preview(QDialog):
    def __init__(self, report: Report, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Print preview")
        self.resize(parent.window().size() * 0.92)
        self._printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        self._printer.setOutputFormat(QPrinter.OutputFormat.PdfFormat)  # works with no printer
        self._printer.setPageLayout(output.page_layout())
        self.pages = QPrintPreviewWidget(self._printer)
        self.pages.paintRequested.connect(lambda printer: output.paint(report, printer))
        self.pages.setZoomFactor(1)
        zoom = (
            parts.button("Larger", lambda: self.pages.zoomIn(1.25)),
            parts.button("Smaller", lambda: self.pages.zoomOut(1.25)),
            parts.button("Whole page", self.pages.fitInView),
        )
        foot, _ = parts.dialog_buttons(self, "Print…", *zoom)
        self.setLayout(parts.column(self.pages, foot, margin=parts.MARGIN, grow=self.pages))
