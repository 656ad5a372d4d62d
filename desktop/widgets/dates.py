"""A box for a date, which is typed as in Excel or picked from a calendar.

Qt's own box takes a date field by field, and makes "15 Mar 2027" into 15 Nov 2027 without a word.
"""

import datetime
from contextlib import suppress

from PySide6.QtCore import QDate, Qt, Signal
from PySide6.QtGui import QKeyEvent, QTextCharFormat
from PySide6.QtWidgets import QCalendarWidget, QLineEdit, QMenu, QWidgetAction

from core.common.errors import Refusal
from core.schedule.work import end_date
from desktop import theme
from desktop.widgets import basics
from desktop.widgets.editing import reading

_DAYS = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1}


class DateBox(QLineEdit):
    dateChanged = Signal()  # it holds another date, and a clear one

    def __init__(self, day: datetime.date) -> None:
        super().__init__(placeholderText="10 Apr 2027")
        self._last = day
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("00 Mmm 0000") + 48)
        self.setToolTip(basics.tip("Type a date, or pick it from the calendar (Alt+Down)."))
        pick = self.addAction(theme.icon("due"), QLineEdit.ActionPosition.TrailingPosition)
        pick.triggered.connect(self._pick)
        self.textChanged.connect(self._follow)
        self.editingFinished.connect(self._spell_out)
        self.set_day(day)

    def day(self) -> datetime.date:
        """Refuses what is not a clear date."""
        with reading(self):
            return end_date(self.text())

    def set_day(self, day: datetime.date) -> None:
        self.setText(f"{day:%d %b %Y}")

    def _follow(self) -> None:
        basics.restyle(self, "wrong", False)
        with suppress(Refusal):
            if (day := end_date(self.text())) != self._last:
                self._last = day
                self.dateChanged.emit()

    def _spell_out(self) -> None:
        """So that the chief sees what his date was taken for."""
        try:
            self.set_day(end_date(self.text()))
        except Refusal:
            basics.restyle(self, "wrong", True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, with_alt = Qt.Key(event.key()), event.modifiers() & Qt.KeyboardModifier.AltModifier
        if key == Qt.Key.Key_F4 or (key == Qt.Key.Key_Down and with_alt):
            self._pick()
        elif key in _DAYS:
            self.set_day(self._last + datetime.timedelta(_DAYS[key]))
        else:
            super().keyPressEvent(event)

    def _pick(self) -> None:
        menu, calendar = QMenu(self), QCalendarWidget()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        calendar.setMinimumSize(calendar.sizeHint() * 1.3)  # which leaves out our cells' padding
        for weekend in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
            calendar.setWeekdayTextFormat(weekend, QTextCharFormat())  # red is faint on dark
        calendar.setSelectedDate(QDate(self._last.year, self._last.month, self._last.day))

        def take(day: QDate) -> None:
            self.set_day(datetime.date(day.year(), day.month(), day.day()))
            menu.close()

        calendar.clicked.connect(take)
        calendar.activated.connect(take)
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(calendar)
        menu.addAction(holder)
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        calendar.setFocus()
