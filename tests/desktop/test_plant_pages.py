"""The plant's pages, its diagrams on screen and on paper, and its command."""

import json
import random
from dataclasses import replace
from itertools import combinations

import openpyxl
import pytest
from pytest import approx

from core.examples import example_ship
from core.report.blocks import FLOW, GATES, Diagram, Report, from_json, to_json
from core.ship.study_inputs import with_inputs
from core.studies.plant import fault_tree
from core.studies.plant.inputs import Inputs, Row
from core.studies.plant.report import fault_tree as report
from desktop.cli.main import main
from desktop.printing import figures
from desktop.printing.output import write_pdf
from desktop.studies.plant.availability import AvailabilityPage
from desktop.studies.plant.event_tree import EventTreePage
from desktop.studies.plant.fault_tree import FaultTreePage
from desktop.studies.plant.fmea import FailureModesPage
from desktop.tabs.ship.tables import ENGINES
from tests.core.studies.plant.support import (
    ARALIA,
    HEADINGS,
    aralia_rows,
    random_rows,
    ship_with,
    write_csv,
)
from tests.desktop.chief import LEFT, pdf_text
from tests.support import bearing, real, small_ship

TWIN = small_ship([bearing(shape=1, scale=500)], engines=2)  # each fails 9.5% of voyages
PAIR = (Row("Pumps", needed=1), Row("A", "Pumps", chance=0.1), Row("B", "Pumps", chance=0.1))
PUMPS = (
    Row("Pumps", needed=1),
    Row("A", "Pumps", rate=5, repair_hours=20, repair_cost=100),
    Row("<b>B</b>", "Pumps", rate=5, repair_hours=20, repair_cost=100, standby=True),
)


def opened(chief, kind, ship):
    chief.open(ship)
    chief.turn_to("Studies")
    page = chief.tabs.studies.turn_to(kind)
    chief.wait(lambda: page.answer.text() and "being worked out" not in page.answer.text())
    return page


def says(chief, page, text):
    chief.wait(lambda: page.result is not None)
    assert text in page.answer.text()


@pytest.mark.parametrize(
    ("rows", "reply", "chance"),
    [
        ((), "Needed as well", "is 1.9%"),  # 0.91% for both engines, or 1% for the gearbox
        ((), "Another of them", "is 1 in 11,000"),  # 0.91% x 1%
        (PAIR, "Needed as well", "is 2.0%"),  # 10% x 10%, or 1%; the pair was the whole plant
    ],
)
def test_an_item_added_among_alternatives_is_asked_about(chief, rows, reply, chance):
    page = opened(chief, FaultTreePage, with_inputs(TWIN, Inputs(rows=rows)))
    editor = page.editor
    chief.turn_to("Plant", page)
    editor.tree.setCurrentItem(editor.tree.topLevelItem(0).child(0))
    chief.press("Add item", page)  # and Cancel
    chief.was_told("needs 1 of 2")
    assert page.inputs.rows == rows
    chief.replies.append(reply)
    chief.press("Add item", page)
    chief.was_told("needs 1 of 2")
    chief.type(editor.item_form.boxes["chance"], "1")
    says(chief, page, chance)


def test_the_chief_builds_a_plant_from_the_engines(chief):
    page = opened(chief, FaultTreePage, TWIN)
    says(chief, page, "“Propulsion” in the next voyage is 0.91%")
    editor = page.editor
    chief.turn_to("Plant", page)
    chief.press("Add item", page)
    chief.type(editor.name_form.boxes["name"], "Gearbox")
    chief.wait(lambda: "“Gearbox” has no data" in page.answer.text())
    chief.type(editor.item_form.boxes["chance"], "1")
    says(chief, page, "is 1.9%")
    chief.press("Add standby", page)
    assert page.inputs.rows[-1].standby
    says(chief, page, "is 0.93%")  # and 1% x (2% + 0.5%) that the standby fails too
    chief.press("Remove", page)
    chief.bot.mouseClick(
        editor.tree.viewport(),
        LEFT,
        pos=editor.tree.visualItemRect(editor.tree.topLevelItem(0)).center(),
    )
    chief.type(editor.group_form.boxes["needed"], "4")
    chief.wait(lambda: "“Propulsion” needs 4 members but has only 2" in page.answer.text())
    chief.window.document.undo()
    says(chief, page, "is 1.9%")
    chief.choose(page.form.boxes["period"], "A season")
    says(chief, page, "at least once next season is 78%")
    text = chief.save_pdf(within=page)
    for phrase in ("is 78%", "everything in each port", "Block diagram", "AND", "Gearbox"):
        assert phrase in text


def test_a_new_group_can_be_shared_and_moved(chief):
    page = opened(chief, FaultTreePage, ship_with(PUMPS, TWIN))
    chief.turn_to("Plant", page)
    chief.replies.append("Another of them")
    chief.press("Add group", page)
    chief.was_told("needs 1 of 2")
    page.editor.tree.setCurrentItem(page.editor.tree.topLevelItem(0).child(0))
    chief.choose(page.editor.also, "New group")
    assert [row.part_of for row in page.inputs.rows if row.name == "A"] == ["Pumps", "New group"]
    page.editor.tree.setCurrentItem(page.editor.tree.topLevelItem(0).child(1))
    chief.choose(page.editor.part_of, "New group")
    assert page.inputs.rows[2].part_of == "New group"


@pytest.mark.parametrize(("tab", "kind"), [("Block diagram", FLOW), ("Fault tree", GATES)])
def test_a_click_folds_a_group(chief, tab, kind):
    page = opened(chief, FaultTreePage, TWIN)
    chief.wait(lambda: page.result is not None)
    chief.turn_to(tab, page)
    view = page.diagrams[kind].widgets[0]

    def boxes():
        return view.canvas.laid_out.drawing.boxes

    assert len(boxes()) == 6
    chief.bot.mouseClick(view.canvas, LEFT, pos=boxes()[2].rect.center().toPoint())
    assert len(boxes()) == 5
    chief.press("Fold all", page)
    assert len(boxes()) == 2
    chief.press("Open all", page)
    assert len(boxes()) == 8


def test_availability(chief):
    page = opened(chief, AvailabilityPage, ship_with(PUMPS, TWIN, seasons=300))
    says(chief, page, "36 h stopped")  # 4000 x 0.01 / 1.11
    chief.type(page.form.boxes["crews"], "2")
    says(chief, page, "18 h stopped")  # 4000 x 0.005 / 1.105
    text = chief.save_pdf(within=page)
    for phrase in ("They agree with the calculation", "<b>B</b>, in Pumps", "Repair crews: 2"):
        assert phrase in text


def test_the_worksheet_can_be_changed_and_changed_back(chief):
    page = opened(chief, FailureModesPage, TWIN)
    says(chief, page, "“Bearing, any failure” costs most, about 306,000 USD")  # 16 x 19,150
    chief.turn_to("Worksheet", page)
    chief.edit(page.sheet, 0, "Failures a season", "0.8")
    says(chief, page, "about 15,300 USD a season; none of 1")
    text = chief.save_pdf(within=page)
    assert all(phrase in text for phrase in ("Risk matrix", "reduced power", "changed by hand"))
    chief.click_cell(page.sheet, chief.cell(page.sheet, 0, "Failures a season"))
    page.sheet.clear_cells()
    says(chief, page, "306,000")
    assert page.inputs.mode_edits == ()


def test_an_event_tree_from_nothing_and_the_example(chief):
    page = opened(chief, EventTreePage, TWIN)
    assert "Name the starting failure" in page.answer.text()
    chief.type(page.start_form.boxes["start"], "Fire")
    chief.type(page.form.boxes["start_frequency"], "2")
    chief.turn_to("Safeguards", page)
    for table, rows in (
        (page.safeguards, [{0: "Put out", 2: "10", 3: "Scorched", 4: "Towed"}]),
        (page.endings, [{0: "Scorched", 1: "1000"}, {0: "Towed", 1: "50000"}]),
    ):
        table.table.enter([(None, row) for row in rows])
    says(chief, page, "11,800 USD a year; the worst outcome, “Towed”, comes once in 5 years")
    assert "Put out: no" in chief.save_pdf(within=page)
    chief.choose(page.source, "Worked example")
    says(chief, page, "Drifts aground")


def diagram_of(rows, kind):
    return next(report.diagram(fault_tree.run(ship_with(rows)), kind))


@pytest.mark.parametrize("kind", [FLOW, GATES])
@pytest.mark.parametrize("seed", range(4))
def test_on_paper_each_group_opens_once_within_the_page(application, kind, seed):
    diagram = diagram_of(random_rows(random.Random(seed), 14, 12), kind)
    groups = []
    for _, layout in figures.figures(diagram):
        boxes = layout.drawing.boxes
        assert layout.drawing.width <= figures.ACROSS
        assert not any(a.rect.intersects(b.rect) for a, b in combinations(boxes, 2))
        groups += [box.path[-1] for box in boxes if box.is_open]
    assert sorted(groups) == [n for n, box in enumerate(diagram.boxes) if box.members]


@pytest.mark.parametrize("kind", [FLOW, GATES])
def test_a_long_diagram_prints_every_box_once_and_can_be_saved(application, tmp_path, kind):
    rows = [Row("Top", needed=50), *(Row(f"Unit{n}x", "Top", chance=0.1) for n in range(52))]
    saved = from_json(to_json(Report("Plant", "", "", (diagram_of(rows, kind),))))
    assert isinstance(saved.blocks[0], Diagram)
    assert saved.blocks[0] == diagram_of(rows, kind)
    write_pdf(saved, tmp_path / "out.pdf")
    text = pdf_text(tmp_path / "out.pdf")
    assert "continued" in text
    assert all(text.count(row.name) == 1 for row in rows[1:])


@pytest.mark.parametrize("name", ARALIA)
def test_the_command_on_a_sheet_that_stands_alone(name, tmp_path, capsys):
    rows, book = aralia_rows(real(f"aralia/{name}.xml")), openpyxl.Workbook()
    for line in (HEADINGS, *(row[:4] for row in rows)):
        book.active.append(line)
    book.save(tmp_path / "plant.xlsx")
    for path in (tmp_path / "plant.xlsx", write_csv(rows, tmp_path / "plant.csv")):
        assert main(["plant", str(path), "--json"]) == 0
        answer = json.loads(capsys.readouterr().out)
        assert answer["failure_chance"] == approx(ARALIA[name][0], rel=5e-6)
        assert answer["minimal_cut_sets"] == ARALIA[name][1]


def test_the_command_prints_writes_and_refuses(application, tmp_path, capsys):
    rows = [Row("Top"), Row("A", "Top", chance=0.1), Row("B", "Top", chance=0.2)]
    sheet, pdf = str(write_csv(rows, tmp_path / "plant.csv")), tmp_path / "out.pdf"
    assert main(["plant", sheet, "--pdf", str(pdf), "--xlsx", str(tmp_path / "out.xlsx")]) == 0
    assert "is 28%" in capsys.readouterr().out
    assert "Fault tree" in pdf_text(pdf)
    write_csv([*rows, Row("C", "Top")], sheet)
    assert main(["plant", sheet]) == 1
    out, error = capsys.readouterr()
    assert (out, error.count("\n")) == ("", 1)
    assert "“C” has no data" in error


def test_the_plant_follows_an_engine_renamed_on_the_ship_tab():
    ship = example_ship()
    engine = ship.engines[0]
    renamed = ENGINES.put(ship, engine.name, replace(engine, name="Babord"))
    assert fault_tree.run(renamed).failure_chance == approx(fault_tree.run(ship).failure_chance)
