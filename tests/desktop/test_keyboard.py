"""The window with the keyboard alone."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tests.support import bearing, small_ship

KEY = Qt.Key


def test_enter_moves_down_a_table_as_in_excel(chief):
    chief.open(small_ship([bearing(name=name) for name in "ABC"]))
    chief.pick(chief.tabs.ship.pages.names, "Parts")
    table = chief.tabs.ship.parts.table
    table.setFocus()
    table.setCurrentIndex(chief.cell(table, 0, "Replacement cost"))

    def enter(text, modifier=Qt.KeyboardModifier.NoModifier):
        for letter in text:
            chief.bot.keyClick(QApplication.focusWidget(), letter)
        chief.bot.keyClick(QApplication.focusWidget(), KEY.Key_Return, modifier)
        chief.wait()
        return table.currentIndex().row()

    shift = Qt.KeyboardModifier.ShiftModifier
    assert [enter("110"), enter("dear"), enter("220"), enter("330")] == [1, 1, 2, 2]
    assert [part.replacement_cost for part in chief.ship.parts] == [110, 220, 330]
    assert [enter("", shift), enter("221", shift), enter("")] == [1, 0, 1]
    assert table.hasFocus()
