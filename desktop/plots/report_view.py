"""Shows a report's blocks on the screen. Shown again, it changes only what differs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QBoxLayout, QLabel, QScrollArea, QWidget

from core.report.blocks import LEAD, WARNING, Block, Chart, Diagram, Heading, Table, Text
from desktop.plots.chart import ChartView
from desktop.plots.diagram_view import DiagramView
from desktop.widgets import basics
from desktop.widgets.cautions import CautionsBox
from desktop.widgets.table import DataTable

_CHART_HEIGHT = 270
_MOST_ROWS = 60  # a longer table scrolls by itself


@dataclass(frozen=True)
class _Cautions(Text):
    lines: tuple[str, ...] = ()


def _gathered(blocks: list[Block]) -> list[Block]:
    """With all the warnings as one block, which follows the answer."""
    lines = tuple(each.text for each in blocks if _form(each) == WARNING and isinstance(each, Text))
    rest = [each for each in blocks if _form(each) != WARNING]
    if lines:
        after = next((n + 1 for n, each in enumerate(rest) if _form(each) == LEAD), 0)
        rest.insert(after, _Cautions("\n".join(lines), WARNING, lines))
    return rest


def _form(block: Block) -> object:
    """Blocks of one form can be shown by the same widget."""
    if isinstance(block, Table):
        return Table, len(block.rows) > _MOST_ROWS
    return block.style if isinstance(block, Text) else type(block)


class ReportView(QScrollArea):
    """With `cautions`, the warnings are gathered in the box that it makes."""

    def __init__(
        self, charts_across: int = 2, cautions: Callable[[], CautionsBox] | None = None
    ) -> None:
        super().__init__()
        self._make_cautions = cautions
        self.blocks: list[Block] = []
        self.widgets: list[QWidget] = []
        self._shown: list[Block] = []
        self._across = charts_across
        self.setWidgetResizable(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # so that the arrow keys can scroll it
        # Making a chart takes a moment, so the window is let breathe after each.
        self._next = QTimer(self, singleShot=True, interval=1)
        self._next.timeout.connect(self._catch_up)
        self._start_over()

    def _start_over(self) -> None:
        self.widgets, self._shown = [], []
        self._column = basics.column(None)
        self._column.setContentsMargins(0, basics.GAP, 4, 0)
        self._charts: QBoxLayout | None = None
        if old := self.takeWidget():
            old.deleteLater()
        self.setWidget(basics.panel(self._column))

    def show_blocks(self, blocks: Iterable[Block]) -> None:
        self.blocks = [
            block for block in blocks if isinstance(block, Heading | Text | Table | Chart | Diagram)
        ]
        if self._make_cautions:
            self.blocks = _gathered(self.blocks)
        if list(map(_form, self._shown)) != list(map(_form, self.blocks[: len(self._shown)])):
            self._start_over()
        self._catch_up()

    def text(self) -> str:
        return "\n".join(block.text for block in self.blocks if isinstance(block, Heading | Text))

    @property
    def is_drawn(self) -> bool:
        return self._shown == self.blocks and not self._is_drawing

    @property
    def _is_drawing(self) -> bool:
        return any(isinstance(each, ChartView) and not each.is_drawn for each in self.widgets)

    def _catch_up(self) -> None:
        if self._is_drawing:
            self._next.start()
            return
        for n, block in enumerate(self.blocks):
            if n == len(self.widgets):
                self.widgets.append(self._add(block))
                self._shown.append(block)
            elif self._shown[n] == block:
                continue
            self._shown[n] = block
            _fill(self.widgets[n], block)
            if isinstance(block, Chart | Table):
                self._next.start()
                return

    def _add(self, block: Block) -> QWidget:
        end = self._column.count() - 1
        widget: QWidget
        if isinstance(block, Chart):
            widget = ChartView()
            widget.setFixedHeight(max(_CHART_HEIGHT, block.rows * 20 + 90))
            if self._charts is None or self._charts.count() == self._across or block.wide:
                self._charts = basics.row()
                self._column.insertLayout(end, self._charts)
            self._charts.addWidget(widget, 1, Qt.AlignmentFlag.AlignTop)
            self._charts = None if block.wide else self._charts
            return widget
        self._charts = None
        if isinstance(block, Table):
            widget = DataTable(whole=len(block.rows) <= _MOST_ROWS)
            widget.setMinimumHeight(0 if len(block.rows) <= _MOST_ROWS else 400)
        elif isinstance(block, Diagram):
            widget = DiagramView()
        elif isinstance(block, _Cautions) and self._make_cautions:
            widget = self._make_cautions()
        elif isinstance(block, Text) and block.style == WARNING:
            widget = basics.Notice()
        else:
            widget = basics.label(role=block.style if isinstance(block, Text) else "heading")
            widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._column.insertWidget(end, widget)
        return widget


def _fill(widget: QWidget, block: Block) -> None:
    if isinstance(widget, ChartView) and isinstance(block, Chart):
        widget.show_chart(block)
    elif isinstance(widget, DiagramView) and isinstance(block, Diagram):
        widget.show_diagram(block)
    elif isinstance(widget, DataTable) and isinstance(block, Table):
        widget.show_table(block)
    elif isinstance(widget, CautionsBox) and isinstance(block, _Cautions):
        widget.show_cautions(block.lines)
    elif isinstance(widget, basics.Notice) and isinstance(block, Text):
        widget.tell(block.text)
    elif isinstance(widget, QLabel) and isinstance(block, Heading | Text):
        widget.setText(block.text)
