"""The Studies tab: occasional questions, one page each."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from desktop.document import Document
from desktop.studies.drift import DriftPage
from desktop.studies.group import GroupPage
from desktop.studies.machine_renewal import MachinePage
from desktop.studies.method1991 import Method1991Page
from desktop.studies.page import StudyPage
from desktop.studies.plant.availability import AvailabilityPage
from desktop.studies.plant.event_tree import EventTreePage
from desktop.studies.plant.fault_tree import FaultTreePage
from desktop.studies.plant.fmea import FailureModesPage
from desktop.studies.trend import TrendPage
from desktop.widgets import basics
from desktop.widgets.pages import side_list
from desktop.widgets.screen import is_narrow

STUDIES: tuple[type[StudyPage], ...] = (
    TrendPage,
    GroupPage,
    MachinePage,
    DriftPage,
    FaultTreePage,
    AvailabilityPage,
    FailureModesPage,
    EventTreePage,
    Method1991Page,
)


class StudiesTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._pages: dict[type[StudyPage], StudyPage] = {}  # each is made when first wanted
        self.names, self._stack = side_list(170), QStackedWidget()
        self.names.addItems([study.question for study in STUDIES])
        self.names.currentRowChanged.connect(self._picked)
        self.question = basics.choice(enumerate(study.question for study in STUDIES))
        self.question.setAccessibleName("Study")
        self.question.activated.connect(self.names.setCurrentRow)
        self._above = basics.panel(basics.row(self.question, None))
        body = basics.row(self.names, self._stack, grow=self._stack)
        self.setLayout(basics.column(self._above, body, margin=basics.MARGIN, grow=body))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A narrow window has the studies in a drop-down, to leave the width to the answer."""
        self._above.setVisible(is_narrow(self))
        self.names.setVisible(not is_narrow(self))

    def _picked(self, row: int) -> None:
        """Making a page and showing it are too much for one go."""
        if STUDIES[row] in self._pages:
            self.turn_to(STUDIES[row])
        else:
            self._make(STUDIES[row])
            QTimer.singleShot(1, self, lambda: self.turn_to(STUDIES[self.names.currentRow()]))

    def _make(self, study: type[StudyPage]) -> None:
        self._pages[study] = study(self.document)
        self._stack.addWidget(self._pages[study])

    def turn_to(self, study: type[StudyPage]) -> StudyPage:
        if study not in self._pages:
            self._make(study)
        self._stack.setCurrentWidget(self._pages[study])
        if study in STUDIES:
            self.names.setCurrentRow(STUDIES.index(study))
            self.question.setCurrentIndex(STUDIES.index(study))
        return self._pages[study]

    @property
    def page(self) -> StudyPage:
        shown = self._stack.currentWidget()
        return shown if isinstance(shown, StudyPage) else self.turn_to(STUDIES[0])

    @property
    def manual_page(self) -> str:
        return self.page.manual_page

    def run(self) -> None:
        self.page.run()

    def showEvent(self, event: QShowEvent) -> None:
        self.turn_to(type(self.page))
