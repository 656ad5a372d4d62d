"""A box for a date."""

import datetime

from PySide6.QtCore import QDate, Qt
from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import QDateEdit


class DateBox(QDateEdit):
    def __init__(self, day: datetime.date) -> None:
        super().__init__()
        self.setCalendarPopup(True)
        # The theme's padding of cells would cut the names of the days.
        self.calendarWidget().setStyleSheet(
            "QTableView { min-width: 19em; min-height: 11em; } QTableView::item { padding: 0; }"
        )
        for weekend in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):  # Qt's red is faint on dark
            self.calendarWidget().setWeekdayTextFormat(weekend, QTextCharFormat())
        self.setDisplayFormat("dd MMM yyyy")
        self.setDateRange(QDate(1950, 1, 1), QDate(2150, 1, 1))
        self.set_day(day)

    def day(self) -> datetime.date:
        shown = self.date()
        return datetime.date(shown.year(), shown.month(), shown.day())

    def set_day(self, day: datetime.date) -> None:
        self.setDate(QDate(day.year, day.month, day.day))
