"""The cautions that go with an answer: the worst few, each with a button to its cure."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Protocol

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QDialog, QScrollArea, QWidget

from core.report.cures import Cure, cure_of
from desktop.widgets import basics
from desktop.widgets.screen import is_short, size_dialog

MOST_SHOWN = 3

Remedy = tuple[str, Callable[[], object]]  # a button's text, and what it does


class Guide(Protocol):
    def go_to(self, cure: Cure) -> None: ...


class _Line(basics.Notice):
    def __init__(self, before: Callable[[], object] = lambda: None, *others: QWidget) -> None:
        self._act: Callable[[], object] = lambda: None
        self.cure = basics.button("", self._cure)
        super().__init__(self.cure, *others)
        self._before = before
        self.setContentsMargins(0, 0, 0, 0)
        for button in (self.cure, *others):
            basics.restyle(button, "role", "link")

    def show_caution(self, text: str, remedy: Remedy | None) -> None:
        self.tell(text)
        self.cure.setVisible(remedy is not None)
        if remedy:
            self.cure.setText(remedy[0].replace("&", "&&"))
            self.cure.setAccessibleDescription(text)
            self._act = remedy[1]

    def _cure(self) -> None:
        self._before()
        self._act()


class CautionsBox(QWidget):
    """Hidden while empty. A short window shows only the worst, to leave room for the work.

    `own_remedy` is asked first, for the cautions that are put right on the owner's own page.
    """

    def __init__(
        self, guide: Guide, own_remedy: Callable[[str], Remedy | None] = lambda text: None
    ) -> None:
        super().__init__()
        self._guide, self._own_remedy = guide, own_remedy
        self.cautions: list[str] = []
        self.more_button = basics.button("", self._show_all)
        self.lines = [_Line(lambda: None, self.more_button)]
        self.lines += [_Line() for _ in range(MOST_SHOWN - 1)]
        layout = basics.column(*self.lines)
        layout.setSpacing(2)
        self.setLayout(layout)
        self.hide()

    def show_cautions(self, cautions: Iterable[str]) -> None:
        """The worst must come first."""
        self.cautions = list(dict.fromkeys(filter(None, cautions)))
        self._fill()
        self.setVisible(bool(self.cautions))

    def text(self) -> str:
        """What is in sight."""
        return "\n".join(filter(None, (line.text() for line in self.lines)))

    def _fill(self) -> None:
        shown = self.cautions[: 1 if is_short(self) else MOST_SHOWN]
        for n, line in enumerate(self.lines):
            text = shown[n] if n < len(shown) else ""
            line.show_caution(text, self._remedy(text) if text else None)
        self.more_button.setText(f"All {len(self.cautions)} cautions…")
        self.more_button.setVisible(len(self.cautions) > len(shown))

    def _remedy(self, text: str) -> Remedy | None:
        if own := self._own_remedy(text):
            return own
        cure = cure_of(text)
        return (cure.label, partial(self._guide.go_to, cure)) if cure else None

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fill()

    def _show_all(self) -> None:
        dialog = QDialog(self)
        dialog.setWindowTitle("Cautions, the worst first")
        lines = [_Line(dialog.accept) for _ in self.cautions]
        scroll = QScrollArea(widgetResizable=True)
        scroll.setWidget(basics.panel(basics.column(*lines, None)))
        for line, text in zip(lines, self.cautions, strict=True):
            line.show_caution(text, self._remedy(text))
        close = basics.row(None, basics.button("Close", dialog.reject))
        dialog.setLayout(basics.column(scroll, close, margin=basics.MARGIN, grow=scroll))
        size_dialog(dialog, QSize(760, 80 + 56 * len(lines)))
        dialog.exec()
        dialog.deleteLater()
