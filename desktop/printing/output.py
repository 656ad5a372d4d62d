"""Sends a report's pages to a PDF or a printer."""

import errno
import os
import sys
from pathlib import Path

from PySide6.QtCore import QIODevice, QMarginsF, QSaveFile, qInstallMessageHandler
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtPrintSupport import QPrinter
from PySide6.QtWidgets import QApplication

from core.common.errors import Refusal
from core.common.progress import Progress, stage, unwatched
from core.report.blocks import Report
from core.store.files import whole_file
from desktop import preferences
from desktop.printing.pages import Pages

PAPERS = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}


def headless() -> None:
    """Text needs Qt's fonts, but a command must not need a display."""
    if QApplication.instance() is None:
        if sys.platform != "win32":  # Windows always has one, and no fonts without it
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        qInstallMessageHandler(lambda *_: None)  # standard error is for our own messages
        from desktop.application import make_application

        make_application()


def page_layout(paper: str = "") -> QPageLayout:
    size = QPageSize(PAPERS.get(paper or preferences.paper(), PAPERS["A4"]))
    margins = QMarginsF(17, 15, 15, 12)
    return QPageLayout(size, QPageLayout.Orientation.Portrait, margins, QPageLayout.Unit.Millimeter)


def paginate(report: Report, layout: QPageLayout, progress: Progress = unwatched) -> Pages:
    return Pages(report, layout.paintRect(QPageLayout.Unit.Point).size() * 10, progress)


def paint(
    report: Report,
    device: QPagedPaintDevice,
    first: int = 0,
    last: int = 0,
    progress: Progress = unwatched,
) -> None:
    """`first` and `last` count from 1; 0 for both is every page."""
    pages = paginate(report, device.pageLayout(), stage(progress, 0, 0.3))
    wanted = range(len(pages.pages))[max(first - 1, 0) : last or None]
    painter = QPainter()
    if not painter.begin(device):
        raise Refusal("The printer would not start. Check that it is on, or save a PDF instead.")
    try:
        painter.scale(device.logicalDpiX() / 720, device.logicalDpiY() / 720)
        for n, page in enumerate(wanted):
            if n:
                device.newPage()
            step = stage(progress, 0.3 + 0.7 * n / len(wanted), 0.3 + 0.7 * (n + 1) / len(wanted))
            pages.paint(painter, page, step)
    except BaseException:
        if isinstance(device, QPrinter):
            device.abort()  # half a list must not pass for the whole
        raise
    finally:
        painter.end()


def write_pdf(
    report: Report, path: str | Path, paper: str = "", progress: Progress = unwatched
) -> None:
    with whole_file(path) as scratch:
        file = QSaveFile(str(scratch))  # unlike Qt's writer, it remembers that the disk filled
        try:
            if file.open(QIODevice.OpenModeFlag.WriteOnly):
                writer = QPdfWriter(file)
                writer.setResolution(720)
                writer.setTitle(report.label)
                writer.setCreator("Winterwork")
                writer.setPageLayout(page_layout(paper))
                paint(report, writer, progress=progress)
                if file.commit():
                    return
            is_full = file.error() in (file.FileError.ResourceError, file.FileError.WriteError)
            raise OSError(errno.ENOSPC if is_full else errno.EIO, file.errorString())
        finally:
            if file.isOpen():
                file.cancelWriting()
                file.commit()  # which now only clears up
