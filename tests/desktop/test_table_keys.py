"""Tables answer to the keys as Excel's do."""

import pytest
from PySide6.QtWidgets import QToolTip

from tests.support import bearing, small_ship


@pytest.fixture
def table(chief):
    """Four parts' prices, with the keyboard on the first Replacement cost."""
    chief.open(small_ship([bearing(name=name) for name in "ABCD"]))
    chief.pick(chief.tabs.ship.pages.names, "Prices")
    chief.tabs.ship.pages.names.setFocus()
    chief.keys("F6")
    table = chief.window.focusWidget()
    table.setCurrentIndex(chief.cell(table, 0, "Replacement cost"))
    return table


def place(table):
    here = table.currentIndex()
    return here.row(), table.rows.columns[here.column()].heading.split(",")[0]


def prices(chief):
    return [part.replacement_cost for part in chief.ship.parts]


def test_enter_moves_down_unless_the_value_is_refused(chief, table):
    def enter(text, key="Return"):
        chief.write(text)
        chief.keys(key)
        return table.currentIndex().row()

    assert [enter("110"), enter("dear"), enter("220"), enter("330"), enter("4")] == [1, 1, 2, 3, 3]
    assert prices(chief) == [110, 220, 330, 4]
    assert [enter("", "Shift+Return"), enter("331", "Shift+Return"), enter("")] == [2, 1, 2]
    assert table.hasFocus()


def test_tab_goes_along_the_row_and_enter_comes_back(chief, table):
    chief.write("900\tdear\t")
    assert place(table) == (0, "Reconditioning cost") and table.hasFocus()
    chief.write("40")
    chief.keys("Return")
    assert place(table) == (1, "Replacement cost")
    assert (prices(chief)[0], chief.ship.parts[0].recondition_cost) == (900, 40)
    chief.keys("End", "Tab")
    assert not table.hasFocus()


def test_an_arrow_leaves_a_cell_typed_over_but_not_one_being_corrected(chief, table):
    chief.write("15")
    chief.keys("Right")
    assert place(table) == (0, "Reconditioning cost") and prices(chief)[0] == 15
    chief.keys("Left", "F2", "End", "Left")
    chief.write("0")
    chief.keys("Down")
    assert place(table) == (1, "Replacement cost") and prices(chief)[0] == 105
    before = prices(chief)
    chief.write("7")
    chief.keys("Esc")
    assert prices(chief) == before and table.hasFocus()


def test_ctrl_and_an_arrow_go_to_the_edge_and_ctrl_d_fills_down(chief, table):
    before = prices(chief)
    chief.write("70\r")
    chief.keys("Up", "Ctrl+Shift+Down", "Ctrl+D")
    assert prices(chief) == [70] * 4
    chief.keys("Ctrl+Z")
    assert prices(chief) == [70, *before[1:]]
    chief.keys("Ctrl+Y", "Ctrl+Up", "Right", "Down", "Down")
    chief.write("5\r")
    stops = []
    for key in ("Ctrl+Up", "Ctrl+Up", "Ctrl+Down", "Ctrl+Down"):
        chief.keys(key)
        stops.append(table.currentIndex().row())
    assert stops == [2, 0, 2, 3] and prices(chief) == [70] * 4


def test_a_column_is_sorted_and_explained_by_keys(chief, table):
    chief.write("3\r1\r4\r2\r")
    orders = []
    for _ in range(3):
        chief.keys("Ctrl+T")
        orders.append("".join(part.name for part in table.rows.shown))
    assert orders == ["BDAC", "CADB", "ABCD"]
    chief.keys("Shift+F1")
    about = table.rows.columns[table.currentIndex().column()].about
    assert about and about[:15] in QToolTip.text()
    QToolTip.hideText()


def test_the_place_is_kept_when_a_row_goes(chief):
    chief.window.open_example()
    chief.wait()
    chief.keys("Ctrl+2", "Down", "Down", "Down")
    table = chief.tabs.logbook.table
    following = table.rows.shown[4]
    chief.keys("Del")
    assert table.hasFocus() and table.selected() == [following]
