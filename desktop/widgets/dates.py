"""A box for a date."""

import datetime

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QDateEdit


class DateBox(QDateEdit):
    def __init__(self, day: datetime.date) -> None:
        super().__init__()
        self.setCalendarPopup(True)
        self.setDisplayFormat("dd MMM yyyy")
        self.setDateRange(QDate(1950, 1, 1), QDate(2150, 1, 1))
        self.set_day(day)

    def day(self) -> datetime.date:
        shown = self.date()
        return datetime.date(shown.year(), shown.month(), shown.day())

    def set_day(self, day: datetime.date) -> None:
        self.setDate(QDate(day.year, day.month, day.day))
