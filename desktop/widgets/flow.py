"""A row of buttons and boxes that goes on to a second line where the window is too narrow."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QLayoutItem


class FlowRow(QHBoxLayout):
    """An ordinary row for as long as its items fit on one line."""

    def _items(self) -> list[QLayoutItem]:
        items = (self.itemAt(n) for n in range(self.count()))
        return [item for item in items if item and not item.isEmpty()]

    def _fits(self, width: int) -> bool:
        return super().minimumSize().width() <= width

    def _places(self, width: int) -> list[tuple[QLayoutItem, QRect]]:
        lines: list[list[QLayoutItem]] = [[]]
        gap, used = self.spacing(), 0
        for item in self._items():
            if lines[-1] and used + item.minimumSize().width() > width:
                lines.append([])
                used = 0
            lines[-1].append(item)
            used += item.minimumSize().width() + gap
        places, top = [], 0
        for line in filter(None, lines):
            widths = [item.minimumSize().width() for item in line]
            # What is left over goes to a text that wraps, so that it takes fewer lines.
            if texts := [n for n, item in enumerate(line) if item.hasHeightForWidth()]:
                widths[texts[0]] += width - sum(widths) - gap * (len(line) - 1)
            height = max(
                item.heightForWidth(w) if item.hasHeightForWidth() else item.sizeHint().height()
                for item, w in zip(line, widths, strict=True)
            )
            left = 0
            for item, w in zip(line, widths, strict=True):
                places.append((item, QRect(left, top, w, height)))
                left += w + gap
            top += height + gap // 2
        return places

    def minimumSize(self) -> QSize:
        widest = max((item.minimumSize().width() for item in self._items()), default=0)
        return QSize(widest, super().minimumSize().height())

    def expandingDirections(self) -> Qt.Orientation:
        return Qt.Orientation.Horizontal

    def maximumSize(self) -> QSize:
        return QSize(super().maximumSize().width(), 500)

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        return max((box.bottom() + 1 for _, box in self._places(width)), default=0)

    def minimumHeightForWidth(self, width: int) -> int:
        return self.heightForWidth(width)

    def setGeometry(self, rect: QRect) -> None:
        super().setGeometry(rect)
        if not self._fits(rect.width()):
            for item, box in self._places(rect.width()):
                item.setGeometry(box.translated(rect.topLeft()))
