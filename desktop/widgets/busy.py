"""A progress bar and Cancel, shown while a runner is at work."""

from PySide6.QtWidgets import QProgressBar, QWidget

from desktop.runner import Runner
from desktop.widgets import basics


class BusyStrip(QWidget):
    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self.note = basics.label(role="muted", wrap=False)  # what is being done
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(130)
        self.cancel = basics.button("Cancel", runner.cancel)
        self.setLayout(basics.row(self.note, self.bar, self.cancel))
        self.hide()
        runner.busy_changed.connect(self.setVisible)
        runner.progressed.connect(self._show_progress)

    def _show_progress(self, done: float) -> None:
        self.bar.setValue(round(100 * done))
