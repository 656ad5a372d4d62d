"""The manual, offline: the very files of docs/."""

import posixpath
import re

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from core.common.packaged import DOCS
from desktop import theme
from desktop.widgets import basics
from desktop.widgets.pages import side_list

_FIRST = "manual/start"
_BESIDE_PICTURE = 300  # pixels: the contents, the margins and the scroll bar
_READERS = ("manual", "methods", "developers")  # the folders, in the order of the contents


def _text(name: str) -> str:
    return (DOCS / f"{name}.md").read_text(encoding="utf-8")


def _linked(page: str, link: str) -> str:
    """The name of the page that a link on `page` leads to."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), link)).removesuffix(".md")


def _page_names() -> list[str]:
    """Such as "manual/layup". In a folder, the order is that of the first page's links."""
    every = sorted(f"{path.parent.name}/{path.stem}" for path in DOCS.glob("*/*.md"))
    linked = [_linked(_FIRST, link) for link in re.findall(r"\]\((\S+?\.md)", _text(_FIRST))]
    names = [name for name in dict.fromkeys([_FIRST, *linked, *every]) if name in every]
    return sorted(names, key=lambda name: _READERS.index(name.partition("/")[0]))


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> object:
        """Pictures come from the manual's folder alone, scaled to the page."""
        image = QImage(str(DOCS / "pictures" / QUrl(name).fileName()))
        if kind != QTextDocument.ResourceType.ImageResource.value or image.isNull():
            return None
        ratio = self.devicePixelRatioF()
        image = image.scaledToWidth(
            round(min(image.width(), 720, self.window().width() - _BESIDE_PICTURE) * ratio),
            Qt.TransformationMode.SmoothTransformation,
        )
        image.setDevicePixelRatio(ratio)
        return image


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Winterwork manual")
        self.resize(QSize(1020, 640).boundedTo(parent.size()))
        self.page, self.contents = _Page(openLinks=False), side_list(210)
        self.page.document().setDocumentMargin(14)
        self.page.anchorClicked.connect(self._follow)
        self.names = _page_names()
        self.contents.addItems([_text(name).partition("\n")[0].lstrip("# ") for name in self.names])
        self.contents.currentRowChanged.connect(self._show)
        self.setLayout(basics.row(self.contents, self.page, margin=basics.MARGIN, grow=self.page))

    def _follow(self, link: QUrl) -> None:
        self.turn_to(_linked(self.names[self.contents.currentRow()], link.path()))

    def turn_to(self, name: str) -> None:
        if name in self.names:
            self.contents.setCurrentRow(self.names.index(name))

    def _show(self, row: int) -> None:
        self.page.setMarkdown(_text(self.names[row]))
        for frame in self.page.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                style = frame.format()
                style.setBorderCollapse(True)
                style.setBorder(1)
                style.setBorderStyle(style.BorderStyle.BorderStyle_Solid)
                style.setBorderBrush(QColor(theme.colours().line))
                style.setCellPadding(4)
                style.setBottomMargin(8)
                frame.setFormat(style)


def show_manual(window: QWidget, page: str) -> None:
    manual = window.findChild(Manual) or Manual(window)
    manual.turn_to(f"manual/{page}" if page else _FIRST)
    manual.show()
    manual.raise_()
    manual.activateWindow()
    manual.page.setFocus()  # so that Page Down reads on
