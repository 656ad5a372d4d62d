"""The window with the keyboard alone."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QCheckBox,
    QComboBox,
    QDateEdit,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QTabBar,
    QWidget,
)

from desktop.tabs.studies import STUDIES
from tests.desktop.fit import pages_of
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


def out_of_reach(chief):
    """The controls in sight that the Tab key never comes to."""
    kinds = (QPushButton, QCheckBox, QComboBox, QDateEdit, QLineEdit, QAbstractItemView, QTabBar)
    wanted = {
        each
        for each in chief.tabs.shown.findChildren(QWidget)
        if isinstance(each, kinds) and not isinstance(each, QHeaderView)
        if each.isVisible() and each.isEnabled()
        if not isinstance(each.parent(), QComboBox | QDateEdit)
    }
    chief.tabs.tabBar().setFocus()
    for _ in range(2 * len(wanted) + 10):
        chief.bot.keyClick(QApplication.focusWidget(), KEY.Key_Tab)
        here = QApplication.focusWidget()
        wanted -= {here, here.parent()}
    return [f"{type(each).__name__} {getattr(each, 'text', str)()}" for each in wanted]


def test_the_tab_key_reaches_every_control(chief):
    chief.open(small_ship([bearing(per_engine=6, repair_hours=200)], engines=2))
    chief.run()
    found = []
    for name in ("Ship", "Logbook", "Due", "Lives", "Work list"):
        chief.turn_to(name)
        for page in pages_of(chief, chief.tabs.shown):
            found += [f"{name}, {page}: {each}" for each in out_of_reach(chief)]
    chief.turn_to("Studies")
    for study in STUDIES:
        for page in pages_of(chief, chief.tabs.studies.turn_to(study)):
            found += [f"{study.question}, {page}: {each}" for each in out_of_reach(chief)]
    assert not found, "\n".join(found)


def test_a_life_is_typed_in_the_chiefs_words(chief):
    chief.open(small_ship([bearing(shape=1, scale=10_000)]))
    chief.pick(chief.tabs.ship.pages.names, "Parts")
    table = chief.tabs.ship.parts.table
    assert not {"Shape", "Scale hours"} & {column.heading for column in table.rows.columns}
    assert chief.cell(table, 0, "How it fails").data() == "fails at random"
    chief.edit(table, 0, "Typical life", "13863")  # 20,000 ln 2
    chief.pick(chief.tabs.ship.pages.names, "Details")
    assert chief.cell(chief.tabs.ship.details.table, 0, "Scale hours").data() == "20,000"
