"""The plant's editor and diagrams with the keyboard alone, on the smallest screen."""

import math

import pytest
from PySide6.QtCore import QRect
from PySide6.QtWidgets import QApplication
from pytest import approx

from core.report.blocks import FLOW, GATES
from desktop.studies.plant.fault_tree import FaultTreePage
from tests.core.studies.plant.support import ship_with
from tests.desktop.fit import SCREENS, misfits
from tests.desktop.test_plant_pages import PUMPS, TWIN, opened, says

SMALLEST = SCREENS["150%"]


def on_view(chief, ship, name):
    chief.window.resize(*SMALLEST)
    page = opened(chief, FaultTreePage, ship)
    chief.wait(lambda: page.result is not None)
    chief.keys("Ctrl+6")
    for _ in range(page.views.count()):
        if page.views.tabText(page.views.currentIndex()) != name:
            chief.keys("Ctrl+PgDown")
    return page


def fill(chief, box, text):
    chief.tab_to(box)
    assert box.visibleRegion().boundingRect() == box.rect(), "it is scrolled out of sight"
    chief.write(text)
    chief.keys("Return")


def test_an_item_is_given_a_life_in_words_and_a_standby(chief):
    page = on_view(chief, TWIN, "Plant")
    editor = page.editor
    assert editor.tree.hasFocus()
    chief.alt("Add item")
    chief.write("Gearbox")
    fill(chief, editor.item_form.boxes["hours"], "0")
    fill(chief, editor.life_form.boxes["typical"], "500")
    chief.tab_to(editor.life_form.boxes["way"])
    chief.write("f")  # fails at random
    item = page.inputs.rows[-1]
    assert (item.name, item.shape, item.scale) == ("Gearbox", 1, approx(500 / math.log(2), 1e-3))
    says(chief, page, "is 7.5%")  # 1 - 0.5^(50/500) x (1 - 0.0952^2)

    chief.tab_to(editor.details)
    chief.keys("Space")
    fill(chief, editor.details_form.boxes["shape"], "2")
    fill(chief, editor.details_form.boxes["scale"], "1000")
    assert editor.life_form.boxes["typical"].text() == "833"  # 1000 x the root of ln 2
    assert misfits(chief.window, SMALLEST) == []

    chief.alt("Add standby")
    fill(chief, editor.standby_form.boxes["start_chance"], "10")
    fill(chief, editor.standby_form.boxes["waiting_rate"], "0.2")
    standby = page.inputs.rows[-1]
    assert (standby.standby, standby.start_chance, standby.waiting_rate) == (True, 0.1, 0.2)
    assert misfits(chief.window, SMALLEST) == []


def test_a_group_is_given_what_it_needs_for_full_power(chief):
    page = on_view(chief, ship_with(PUMPS, TWIN), "Plant")
    fill(chief, page.editor.group_form.boxes["needed_for_full"], "2")
    assert page.inputs.rows[0].needed_for_full == 2


def test_looking_through_the_groups_shares_nothing(chief):
    page = on_view(chief, ship_with(PUMPS, TWIN), "Plant")
    chief.replies.append("Another of them")
    chief.alt("Add group")
    chief.was_told("needs 1 of 2")
    chief.tab_to(page.editor.tree, "F6")
    chief.keys("Home", "Down")
    before = page.inputs.rows
    chief.tab_to(page.editor.also)
    chief.keys("Down")
    assert page.inputs.rows == before and QApplication.activePopupWidget()
    chief.keys("End", "Return")
    assert [row.part_of for row in page.inputs.rows if row.name == "A"] == ["Pumps", "New group"]


@pytest.mark.parametrize(("name", "kind"), [("Block diagram", FLOW), ("Fault tree", GATES)])
def test_keys_fold_one_group_of_a_diagram(chief, name, kind):
    canvas = on_view(chief, TWIN, name).diagrams[kind].widgets[0].canvas

    def after(*keys):
        chief.keys(*keys)
        box = canvas.marked_box()
        assert canvas.visibleRegion().boundingRect().contains(QRect(box.rect.toRect()))
        return len(canvas.laid_out.drawing.boxes), len(box.path)

    chief.tab_to(canvas)
    assert after("Down", "Down") == (6, 3)  # an engine, within the engines, within the top
    assert [after("Space"), after("Right"), after("Right")] == [(5, 3), (6, 3), (6, 4)]
    assert [after("Left"), after("Left"), after("Left")] == [(6, 3), (5, 3), (5, 2)]
