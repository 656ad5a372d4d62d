import json
import math

import pytest
from PySide6.QtWidgets import QApplication

from core.ship.study_inputs import inputs_of
from core.store.shipfile import load_ship, write_ship
from core.studies.group.study import Inputs
from desktop.cli.main import main
from desktop.studies.group import GroupPage
from desktop.widgets.cautions import CautionsBox
from tests.desktop.chief import pdf_text
from tests.support import DATA, SHIPS, bearing, real, small_ship

LAMPS = DATA / "lamp-life.csv"


def opened(chief):
    path = chief.open(small_ship([bearing(per_engine=6)], engines=2))
    chief.turn_to("Studies")
    page = chief.tabs.studies.turn_to(GroupPage)
    chief.wait(lambda: "No life is given yet" in page.answer.text())
    return page, path


def test_the_worked_example_is_printed_and_not_saved(chief):
    page, _ = opened(chief)
    chief.choose(page.source, "Worked example")
    chief.wait(lambda: page.result)
    text = chief.save_pdf(within=page)
    for phrase in ("worked example: a simulated ship", "When 1 of the 6 has failed", "the 3 sets"):
        assert phrase in text
    assert "a simulated ship" in page.answer.text()
    assert chief.ship.studies == ()


def test_a_part_of_the_ship_needs_only_the_cost_of_a_visit(chief):
    page, path = opened(chief)
    chief.choose(page.life, "Bearing")
    chief.wait(lambda: "Enter “Cost of a visit” on" in page.answer.text())
    chief.type(page.form.boxes["setup_cost"], "2000")
    chief.wait(lambda: page.result)
    # 12 bearings, each 4,000 h a year of a mean life of 17,860 h, at 2,400 a failure.
    assert "only the failed 6,450 exact" in chief.save_pdf(within=page)
    assert "rest more on a reference life" in page.answer.findChild(CautionsBox).text()
    chief.press("Lives", page)
    assert chief.tabs.shown is chief.tabs.lives
    chief.turn_to("Studies")
    chief.type(page.form.boxes["failed"], "7")
    chief.wait(lambda: "a set has only 6" in page.answer.text())
    assert not page.print_bar.isEnabled()
    assert inputs_of(load_ship(path), Inputs).setup_cost == 2000


def test_a_makers_table_is_imported_or_pasted(chief):
    page, _ = opened(chief)
    for name, text in (("units", "12"), ("setup_cost", "363"), ("unit_cost", "131.5")):
        chief.type(page.form.boxes[name], text)
    chief.turn_to("Maker's table", page)
    QApplication.clipboard().setText("1000\t30\n2000\t20\n")
    page.table.table.paste()
    chief.wait(lambda: "The life table falls" in page.answer.text())
    chief.files += [[SHIPS / "ship-a.xlsx"], [LAMPS]]
    chief.press("Import…", page)
    chief.was_told("No maker's table was found")
    chief.press("Import…", page)
    assert "does not say what its ages are in" in page.notice.text()
    chief.choose(page.age_unit, "Ages in years")
    chief.wait(lambda: page.result and page.result.clock.unit == "years")
    assert "only the failed 1,640 exact" in chief.save_pdf(within=page)  # 12 x 494.5 / 3.61


@pytest.fixture
def group(capsys, qapp):
    def run(life, *more, units=15, failed=4):
        given = f"group --units {units} --failed {failed} --setup-cost 363 --unit-cost 131.5"
        return main([*given.split(), "--life", str(life), *map(str, more)]), *capsys.readouterr()

    return run


def test_the_command_gives_the_papers_case(group, tmp_path):
    files = "--pdf", tmp_path / "a.pdf", "--xlsx", tmp_path / "a.xlsx"
    energy = "--age-unit", "years", "--hours-a-year", 3600, "--power", 0.08
    status, out, err = group(LAMPS, "--smooth", "--systems", 49, "--json", *files, *energy)
    rules = json.loads(out)["rules"]
    assert (status, err) == (0, "")
    assert {name: rule["cost"] for name, rule in rules.items()} == pytest.approx(
        {"standard": 40496, "complete": 39820, "modified": 36641, "renewing": 38563}, rel=0.003
    )
    assert (rules["standard"]["threshold"], rules["complete"]["threshold"]) == (None, None)
    assert rules["standard"]["energy"] == pytest.approx(190_458, rel=0.003)
    assert "36,600 a year" in pdf_text(tmp_path / "a.pdf")


def test_the_command_fits_a_life_table(group):
    out = group(real("shockabsorber/shockabsorber.csv"), "--json", failed=1)[1]
    mean = 27_718.7 * math.gamma(1 + 1 / 3.16047)  # by R's survival
    assert json.loads(out)["rules"]["standard"]["cost"] == pytest.approx(15 * 494.5 / mean, 1e-4)


def test_the_command_takes_a_part_of_a_ship_file(group, tmp_path):
    path = tmp_path / "s.winterwork"
    write_ship(path, small_ship([bearing(), bearing(name="Valve")]))
    assert "Name one with --part" in group(path)[2]
    assert "When 4 of the 15 have failed" in group(path, "--part", "valve")[1]


@pytest.mark.parametrize(
    ("text", "failed", "message"),
    [
        ("Age,Share failed\n0,0\n1,0.4\n2,1", 16, "a set has only 15"),
        ("Age,Share failed\n0,0\n1,0.4\n2,0.3\n3,1", 4, "The life table falls"),
        ("Age,Share failed\n1,0.4", 4, "single point"),
        ("Hours,Status\n100,Failed", 4, "One failure"),
        ("Colour,Size\nred,1", 4, "“Age” and “Share failed”"),
    ],
)
def test_the_command_refuses_in_one_line(group, tmp_path, text, failed, message):
    (tmp_path / "life.csv").write_text(text)
    status, out, err = group(tmp_path / "life.csv", failed=failed)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert message in err
