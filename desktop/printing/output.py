"""Sends a report's pages to a PDF or a printer."""

import os
import sys
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, qInstallMessageHandler
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from core.common.errors import Refusal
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


def paint(report: Report, device: QPagedPaintDevice, first: int = 0, last: int = 0) -> None:
    """`first` and `last` count from 1; 0 for both is every page."""
    pages = Pages(report, device.pageLayout().paintRect(QPageLayout.Unit.Point).size() * 10)
    painter = QPainter()
    if not painter.begin(device):
        raise Refusal("The printer would not start. Check that it is on, or save a PDF instead.")
    try:
        painter.scale(device.logicalDpiX() / 720, device.logicalDpiY() / 720)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        for n, page in enumerate(range(len(pages.pages))[max(first - 1, 0) : last or None]):
            if n:
                device.newPage()
            pages.paint(painter, page)
    finally:
        painter.end()


def write_pdf(report: Report, path: str | Path, paper: str = "") -> None:
    # Into memory first: Qt would not tell us if the disk filled.
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(720)
    writer.setTitle(report.label)
    writer.setCreator("Winterwork")
    writer.setPageLayout(page_layout(paper))
    paint(report, writer)
    with whole_file(path) as scratch:
        scratch.write_bytes(buffer.data().data())
