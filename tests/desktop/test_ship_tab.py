from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.layup.order import is_counted
from core.load import gather
from core.ship.records import Ship
from core.store.shipfile import load_ship
from tests.core.logbook.test_setup import from_file
from tests.support import bearing, case, small_ship


def test_a_negative_cost_is_caught_as_it_is_typed(chief):
    chief.open(case("ship-a"))
    tab = chief.tabs.ship
    chief.pick(tab.pages.names, "Parts")
    editor = chief.edit(tab.parts.table, 0, "Replacement cost", "-400", enter=False)
    assert "cannot be negative" in tab.notice.text()
    assert editor.property("wrong")
    chief.bot.keyClick(editor, Qt.Key.Key_Return)
    chief.wait()
    assert tab.notice.text().startswith("Not changed")
    assert chief.ship == case("ship-a")


def test_settings_are_saved_as_they_are_entered_and_can_be_undone(chief):
    path = chief.open(case("ship-a"))
    tab = chief.tabs.ship
    chief.pick(tab.pages.names, "Season")
    delay = tab.settings.forms["Costs"].boxes["delay_cost"]
    chief.type(delay, "lots")
    assert ("not a number" in tab.notice.text(), delay.text()) == (True, "1,900")
    chief.type(delay, "2,500")
    chief.type(tab.settings.forms["The plan"].boxes["discount_rate"], "7")
    assert (load_ship(path).settings.delay_cost, load_ship(path).settings.discount_rate) == (
        2500,
        0.07,
    )
    chief.menu("Undo")
    chief.menu("Undo")
    assert (load_ship(path), delay.text()) == (case("ship-a"), "1,900")
    chief.menu("Redo")
    assert load_ship(path).settings.delay_cost == 2500


def test_a_value_still_being_typed_is_saved_on_closing(chief):
    path = chief.open(case("ship-a"))
    chief.pick(chief.tabs.ship.pages.names, "Season")
    chief.type(chief.tabs.ship.settings.forms["Costs"].boxes["delay_cost"], "777", enter=False)
    chief.window.close()
    assert load_ship(path).settings.delay_cost == 777


def test_the_map_shows_hours_and_chance_and_takes_pasted_hours(chief):
    chief.open(case("whole-twin"))
    table = chief.tabs.ship.map.table
    assert chief.cell(table, 0, "1").data() == "25,452\n26%"  # 1 - exp(-0.306), by hand
    chief.edit(table, 0, "1", "100")
    QApplication.clipboard().setText("5\t6\n7\t8\n")
    chief.click_cell(table, chief.cell(table, 1, "15"))
    table.paste()
    chief.wait()
    hours = {age.slot: age.hours for age in chief.ship.ages}
    assert (hours["Port", "Connecting rod bearing", 1], hours["Port", "Cylinder jacket", 16]) == (
        100,
        8,
    )
    chief.click_cell(table, chief.cell(table, 1, "16"))
    table.paste()
    assert "past the edge" in chief.tabs.ship.notice.text()


def test_tables_sort_filter_and_go_to_excel_and_back(chief):
    chief.open(case("ship-a"))
    chief.pick(chief.tabs.ship.pages.names, "Parts")
    table = chief.tabs.ship.parts.table
    table.sortByColumn(2, Qt.SortOrder.DescendingOrder)
    table.rows.set_filter("cylinder")
    assert [part.replacement_cost for part in table.rows.shown] == [20000, 10300, 10000]
    table.selectAll()
    table.copy()
    assert "Cylinder head\t1\t20000\t" in QApplication.clipboard().text()
    QApplication.clipboard().setText(QApplication.clipboard().text().replace("Cylinder", "Spare"))
    table.clearSelection()
    table.paste()
    assert (len(chief.ship.parts), chief.ship.part("Spare head").scale) == (10, 69764)


def test_engines_are_added_and_removed(chief):
    chief.open(case("old-engine-one-season"))
    table = chief.tabs.ship.engines.table
    chief.press("Add machine")
    chief.type(table.indexWidget(table.currentIndex()), "Second")
    chief.wait()
    assert [engine.name for engine in chief.ship.engines] == ["Main", "Second"]
    chief.click_cell(table, chief.cell(table, 0, "Hours now"))
    chief.press("Remove")
    assert ([engine.name for engine in chief.ship.engines], chief.ship.ages) == (["Second"], ())


def test_the_set_up_goes_out_to_a_workbook_and_comes_back(chief):
    chief.open(case("tight-budget"))
    chief.files.append([chief.folder / "set-up.xlsx"])
    chief.press("Export set-up…")
    assert gather([chief.folder / "set-up.xlsx"]).ship == case("tight-budget")
    chief.menu("Close ship")
    chief.files.append([chief.folder / "set-up.xlsx"])
    chief.press("Open a ship file")
    assert chief.ship == case("tight-budget")


def test_a_refusal_goes_with_the_next_good_edit(chief):
    chief.open(case("ship-a"))
    tab = chief.tabs.ship

    def refuse_a_cost():
        chief.type(tab.settings.forms["Costs"].boxes["delay_cost"], "lots")
        assert tab.notice.isVisible()

    chief.pick(tab.pages.names, "Season")
    refuse_a_cost()
    tab.settings.forms["The ship"].boxes["simulated"].click()
    assert not tab.notice.isVisible()
    refuse_a_cost()
    chief.menu("Undo")
    assert not tab.notice.isVisible()
    chief.pick(tab.pages.names, "Parts")
    chief.edit(tab.parts.table, 0, "Replacement cost", "-400")
    assert tab.notice.isVisible()
    chief.press("Add part")
    assert not tab.notice.isVisible()


def test_a_stock_never_given_and_a_stock_of_none_outlast_an_export(chief):
    chief.open(small_ship([bearing(name=name) for name in ("Blank", "None", "Two")]))
    tab = chief.tabs.ship
    chief.pick(tab.pages.names, "Prices")
    chief.edit(tab.spares.table, 1, "Spares on board", "0")
    chief.edit(tab.spares.table, 2, "Spares on board", "2")
    path = chief.folder / "set-up.xlsx"
    chief.files.append([path])
    chief.press("Export set-up…")
    columns = {
        head: cells for head, *cells in zip(*load_workbook(path)["Parts"].values, strict=True)
    }
    assert columns["Spares on board"] == [None, 0, 2]
    assert columns["Class minimum"] == [None] * 3
    for ship in (Ship(), chief.ship):
        parts = from_file(ship, path).parts
        assert [(p.stock, is_counted(p)) for p in parts] == [(0, False), (0, True), (2, True)]
    assert from_file(chief.ship, path).parts == chief.ship.parts
