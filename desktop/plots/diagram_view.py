"""A diagram on the screen, whose groups fold and unfold at a click or a key."""

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import QFrame, QScrollArea, QScrollBar, QWidget

from core.report.blocks import BRANCHES, Diagram
from desktop import theme
from desktop.keyboard import focus
from desktop.plots.diagram import Ink, Layout, Path, Placed, unfolded
from desktop.widgets import basics

_KEY = Qt.Key
_FEW = 4  # a group with no more members than this is open at first


class _Canvas(QWidget):
    clicked = Signal(tuple)

    def __init__(self) -> None:
        super().__init__()
        self.laid_out: Layout | None = None
        self.marked: Path = ()  # the box that the keys act on
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setProperty("marks_focus", True)

    def marked_box(self) -> Placed | None:
        """Or the group that it has been folded into."""
        boxes = self.laid_out.drawing.boxes if self.laid_out else []
        around = (box for box in boxes if box.path == self.marked[: len(box.path)])
        return max(around, key=lambda box: len(box.path), default=boxes[0] if boxes else None)

    def mark(self, box: Placed) -> None:
        self.marked = box.path
        focus.bring_into_sight(self, box.rect.toRect())
        self.update()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if box := self.marked_box():
            self.mark(box)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """As in a tree of folders."""
        here, key = self.marked_box(), event.key()
        if here is None or self.laid_out is None:
            return
        boxes = self.laid_out.drawing.boxes
        is_group = bool(self.laid_out.diagram.boxes[here.path[-1]].members)
        folds = _KEY.Key_Left if here.is_open else _KEY.Key_Right
        step = {_KEY.Key_Up: -1, _KEY.Key_Down: 1, _KEY.Key_Right: 1}.get(_KEY(key), 0)
        if is_group and key in (_KEY.Key_Space, _KEY.Key_Return, _KEY.Key_Enter, folds):
            self.clicked.emit(here.path)
            self.mark(self.marked_box() or here)
        elif key == _KEY.Key_Left:
            self.mark(next((box for box in boxes if box.path == here.path[:-1]), here))
        elif step:
            self.mark(boxes[min(max(boxes.index(here) + step, 0), len(boxes) - 1)])
        else:
            event.ignore()

    def _group_at(self, event: QMouseEvent) -> Path:
        layout = self.laid_out
        for box in layout.drawing.boxes if layout else ():
            if layout and box.rect.contains(event.position()):
                return box.path if layout.diagram.boxes[box.path[-1]].members else ()
        return ()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        shapes = Qt.CursorShape
        self.setCursor(shapes.PointingHandCursor if self._group_at(event) else shapes.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (path := self._group_at(event)):
            self.clicked.emit(path)

    def paintEvent(self, event: QPaintEvent) -> None:
        c, painter = theme.colours(), QPainter(self)
        painter.fillRect(event.rect(), c.base)
        if self.laid_out:
            seen = QRectF(event.rect()).adjusted(0, -400, 0, 2)  # a box may begin above
            self.laid_out.paint(
                painter, Ink(c.muted, c.text, c.muted, c.base, c.selected, c.line), seen
            )
        if self.hasFocus() and (box := self.marked_box()):
            painter.setPen(QPen(QColor(c.accent), 3))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(box.rect)


class DiagramView(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.diagram: Diagram | None = None
        self.opened: set[Path] = set()
        self.setProperty("role", "card")
        self.title, self.canvas, self._scroll = (
            basics.label(role="strong"),
            _Canvas(),
            QScrollArea(),
        )
        self.canvas.clicked.connect(self._toggle)
        self._scroll.setWidget(self.canvas)
        self._scroll.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self._scroll.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.viewport().setBackgroundRole(self.palette().ColorRole.Base)
        # The bar stands above, since the foot of a tall diagram is out of sight.
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.bar, hidden = QScrollBar(Qt.Orientation.Horizontal), self._scroll.horizontalScrollBar()
        hidden.rangeChanged.connect(self.bar.setRange)
        hidden.valueChanged.connect(self.bar.setValue)
        self.bar.valueChanged.connect(hidden.setValue)
        self.bar.setSingleStep(40)
        self.bar.setPageStep(600)
        head = basics.row(
            self.title,
            basics.button("Open all", lambda: self._open(levels=1000)),
            basics.button("Fold all", lambda: self._open(levels=1)),
            grow=self.title,
        )
        self.setLayout(basics.column(head, self.bar, self._scroll, margin=8))

    def show_diagram(self, diagram: Diagram) -> None:
        """What the chief has unfolded stays so while only the figures change."""
        shapes = [[box.members for box in each.boxes] for each in (self.diagram, diagram) if each]
        self.diagram = diagram
        self.title.setText(diagram.title)
        for widget in (self, self.canvas):
            widget.setAccessibleName(diagram.title)
        if len(shapes) == 1 or shapes[0] != shapes[1]:
            levels = 6 if diagram.kind == BRANCHES else 3

            def is_wanted(path: Path) -> bool:
                is_small = len(diagram.boxes[path[-1]].members) <= _FEW
                return len(path) == 1 or (is_small and len(path) <= levels)

            self.opened = unfolded(diagram, diagram.top, is_wanted)
        self._lay_out()

    def _open(self, levels: int) -> None:
        if self.diagram:
            self.opened = unfolded(self.diagram, self.diagram.top, lambda path: len(path) <= levels)
            self._lay_out()

    def _toggle(self, path: Path) -> None:
        self.opened ^= {tuple(path)}
        self._lay_out()
        for box in self.canvas.laid_out.drawing.boxes if self.canvas.laid_out else ():
            if box.path[:-1] == tuple(path):
                self._scroll.ensureVisible(round(box.rect.right()), 0, 4, 0)
                break

    def _lay_out(self) -> None:
        if self.diagram:
            room = self.width() - 20
            layout = self.canvas.laid_out = Layout(
                self.diagram, self.diagram.top, self.opened, room
            )
            width, height = round(layout.drawing.width), round(layout.drawing.height)
            self.canvas.setFixedSize(width, height)
            self.bar.setVisible(width > room + 2)
            self._scroll.setFixedHeight(height + 2)
            self.canvas.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._lay_out()
