import json
import os
import subprocess
import sys

import openpyxl
import pytest
from pypdf import PdfReader

from core import api
from core.store.shipfile import load_ship
from desktop import preferences
from desktop.cli.main import main
from tests.desktop.chief import pdf_text
from tests.support import DATA, LOGBOOKS, SHIPS, logged_ship


@pytest.fixture
def winterwork(capsys, qapp):
    def run(*arguments):
        status = main([str(each) for each in arguments])
        return status, *capsys.readouterr()

    return run


def test_import_then_lives_with_questions(winterwork, tmp_path):
    ship = tmp_path / "Étoile du nord #1 100%.winterwork"
    status, out, err = winterwork(
        "import", ship, LOGBOOKS / "ship.xlsx", LOGBOOKS / "six-bad-rows.xlsx"
    )
    assert (status, "169 new entries" in out, "5 rows are left out" in err) == (0, True, True)
    stored = ship.read_bytes()
    found = json.loads(winterwork("lives", ship, LOGBOOKS / "clean.xlsx", "--json")[1])
    assert found["parts"][0]["failures"] == 33
    first = json.loads(winterwork("plan", ship, "--json")[1])["questions"][0]
    assert first | {"message": ""} == {
        "file": "six-bad-rows.xlsx",
        "sheet": "Log",
        "row": 86,
        "message": "",
    }
    assert ship.read_bytes() == stored


def test_an_import_with_one_bad_file_changes_nothing(winterwork, tmp_path):
    ship = tmp_path / "s.winterwork"
    assert winterwork("import", ship, LOGBOOKS / "ship.xlsx", tmp_path / "gone.csv")[0] == 1
    assert not ship.exists()
    winterwork("import", ship, LOGBOOKS / "ship.xlsx")
    assert winterwork("import", ship, LOGBOOKS / "clean.xlsx", tmp_path / "gone.csv")[0] == 1
    assert load_ship(ship).entries == ()


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["plan", "nowhere.xlsx"], "not found"),
        (["plan", SHIPS], "folder holds no copy"),
        (["plan", SHIPS / "ship-a.xlsx", "--until", "3/4/2030"], "not a clear date"),
        (["due", DATA / "exhaust-valve-lives.csv"], "no schedule"),
        (["plan", LOGBOOKS / "ship.xlsx"], "No life is known"),
        (["plan", DATA / "exhaust-valve-lives.csv"], "no parts"),
        (["plan", SHIPS / "whole-twin.xlsx", "--method", "1991"], "--take oldest"),
        (["plan", SHIPS / "ship-a.xlsx", "--xlsx", SHIPS / "ship-a.xlsx"], "another name"),
        (["plan", SHIPS / "ship-a.xlsx", "--pdf", "no/such/folder.pdf"], "folder is not there"),
        (["plan"], "required"),
        (["sail"], "invalid choice"),
    ],
)
def test_a_refusal_is_one_message_and_status_1(winterwork, arguments, says):
    status, out, err = winterwork(*arguments)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert says in err


def test_a_logbook_alone_is_planned_with_no_money_and_says_what_it_lacks():
    result = api.plan(LOGBOOKS / "clean.xlsx")
    assert (result["work"], result["layup_cost"], result["total_cost"]) == ([], None, None)
    assert "Replacement cost is blank" in result["unplanned"][0]["message"]


def test_due_and_plan_on_a_ships_own_workbook(winterwork, tmp_path):
    workbook = DATA / "schedules" / "sheet-per-machine.xlsx"
    status, out, _ = winterwork("due", workbook, "--json", "--xlsx", tmp_path / "due.xlsx")
    assert (status, json.loads(out)) == (0, api.due(workbook))
    assert "Overdue" in openpyxl.load_workbook(tmp_path / "due.xlsx").sheetnames
    status, out, _ = winterwork("plan", workbook, "--until", "31 Jan 2027", "--json")
    assert (status, json.loads(out)) == (0, api.plan(workbook, until="2027-01-31"))
    assert max(line["date"] for line in json.loads(out)["work"]) <= "2027-01-31"


def test_the_1991_method(winterwork):
    found = json.loads(winterwork("plan", SHIPS / "ship-a.xlsx", "--method", "1991", "--json")[1])
    assert found["replace"] == [{"engine": "I", "part": "Fuel cam", "position": 1}]
    assert found["total_cost"] == pytest.approx(2_982_735, rel=5e-4)


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_headings_repeat_and_pages_are_numbered_on_both_papers(winterwork, tmp_path, paper, size):
    preferences.put("paper", paper)
    examples = DATA.parents[1] / "resources" / "examples"
    winterwork("lives", DATA / "exhaust-valve-lives.csv", "--pdf", tmp_path / "lives.pdf")
    assert "Overhaul at 3,400 h" in pdf_text(tmp_path / "lives.pdf")
    winterwork(
        "plan",
        examples / "example-ship.xlsx",
        examples / "example-logbook.xlsx",
        "--pdf",
        tmp_path / "list.pdf",
    )
    pages = PdfReader(tmp_path / "list.pdf").pages
    assert (round(pages[0].mediabox.width), round(pages[0].mediabox.height)) == size
    texts = [" ".join(page.extract_text().split()) for page in pages]
    assert all(f"Page {n} of {len(pages)}" in text for n, text in enumerate(texts, 1))
    assert all("Part or job" in text for text in texts[:2])
    assert all(phrase in texts[0] for phrase in ("simulated", "example costs", "maker's intervals"))


def test_a_command_needs_no_display_and_prints_only_its_json(tmp_path):
    bare = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    command = [
        sys.executable,
        "-m",
        "desktop",
        "plan",
        SHIPS / "tight-budget.xlsx",
        "--json",
        "--pdf",
        tmp_path / "list.pdf",
    ]
    done = subprocess.run(command, capture_output=True, env=bare, cwd=DATA.parents[1], check=True)
    assert json.loads(done.stdout)["layup_cost"] == 84_800
    assert "84,800 USD" in pdf_text(tmp_path / "list.pdf")


def test_the_logbook_as_data_frames():
    tables = api.tables(LOGBOOKS / "ship.xlsx", LOGBOOKS / "clean.xlsx")
    failures = (tables["entries"].cause == "failure").sum()
    assert tables["lives"].failed.sum() == failures > 0
    assert len(tables["ages"]) == len(list(logged_ship().slots()))
