"""The two pages that work from an imported record, and `winterwork trend`."""

import json

import pytest

from core.ship.records import RENEW, Choice
from core.store.shipfile import load_ship, write_ship
from desktop.cli.main import main
from desktop.studies.drift import DriftPage
from desktop.studies.trend import TrendPage
from tests.desktop.chief import pdf_text
from tests.support import LOGBOOKS, bearing, logged_ship, real, small_ship

# Runs of 1000, 800, 600, 400 and 200 days. At 100 a repair and 900 a replacement, the cost per day
# by the failure replaced at is 0.9, 0.556, 0.458, 0.429 and 0.433.
PUMPS = "Machine,Days,Event\n" + "".join(
    f"{name},{age},{'end' if age > 3000 else 'failure'}\n"
    for name in "ABC"
    for age in (1000, 1800, 2400, 2800, 3000, 3010)
)
WEAR = (
    "Engine hours,Liner wear cyl 1 (mm),Liner wear cyl 2"
    " (mm)\n92000,0.2,0.5\n96000,0.3,0.7\n100000,0.4,0.9\n"
)


def opened(chief, kind, ship):
    path = chief.open(ship)
    chief.turn_to("Studies")
    page = chief.tabs.studies.turn_to(kind)
    chief.wait(lambda: page.answer.text())
    return page, path


def imported(chief, page, button, name, text):
    (chief.folder / name).write_text(text)
    chief.files.append([chief.folder / name])
    chief.press(button, page)


def until_it_says(chief, page, words):
    chief.wait(lambda: page.result and words in page.answer.text())


def test_from_a_repair_history_to_a_printed_answer(chief):
    page, path = opened(chief, TrendPage, small_ship([bearing()]))
    chief.wait(lambda: "Import a repair history" in page.answer.text())
    imported(chief, page, "Import a repair history…", "Pumps.csv", PUMPS)
    until_it_says(chief, page, "Enter “Replacement cost”")
    chief.type(page.form.boxes["replacement_cost"], "900")
    chief.type(page.form.boxes["repair_cost"], "100")
    until_it_says(chief, page, "4th failure")
    text = chief.save_pdf(within=page)
    assert "cheapest to replace at the 4th failure" in text
    assert "0.429 USD per day" in text
    assert "between 400 USD and 1,100 USD" in text
    assert "Replacement cost: 900 USD" in text
    assert load_ship(path).studies == chief.ship.studies
    chief.choose(page.machines, "B")
    until_it_says(chief, page, "Pumps, B")


def test_the_trend_page_reads_the_logbook_and_has_an_example(chief):
    page, _ = opened(chief, TrendPage, logged_ship())
    until_it_says(chief, page, "Main engines")
    chief.choose(page.source, "Worked example")
    until_it_says(chief, page, "Sea water pumps: failures are coming faster")
    assert "shape" not in str(page.answer.blocks)
    text = chief.save_pdf(within=page)
    assert "worked example: a simulated ship" in text
    assert "Power-law shape" in text
    chief.turn_to("Runs by date", page)
    chief.edit(page.runs.table, 0, "Removed", "3 March 1980")
    chief.wait(lambda: "out of order" in page.answer.text())
    assert "removed on 1980-03-03" in page.answer.text()
    assert chief.ship.studies == ()
    imported(chief, page, "Import a repair history…", "other.csv", "Name,Rank\nA,B\n")
    chief.was_told("No repair history was found")


def test_from_wear_measurements_to_the_layup_list(chief):
    liner = bearing(name="Cylinder liner", per_engine=2, scale=1e6)
    page, _ = opened(chief, DriftPage, small_ship([liner]))
    chief.wait(lambda: "no readings yet" in page.answer.text())
    imported(chief, page, "Import readings…", "wear.csv", WEAR)
    until_it_says(chief, page, "No limit is given")
    assert not page.list_button.isEnabled()
    chief.type(page.watch_form.boxes["highest"], "1")
    until_it_says(chief, page, "Liner wear no. 2 (Main) will be past the limit next season")
    chief.press("Put on the lay-up list", page)
    chief.wait(lambda: page.result and chief.ship.choices)
    assert chief.ship.choices == (Choice("Main", "Cylinder liner", 2, RENEW),)
    assert not page.list_button.isEnabled()
    text = chief.save_pdf(within=page)
    assert "2,000 h" in text
    assert "On the lay-up list" in text


def test_the_drift_example_leaves_the_ship_alone(chief):
    page, _ = opened(chief, DriftPage, small_ship([bearing()]))
    before = chief.ship
    chief.choose(page.source, "Worked example")
    until_it_says(chief, page, "Exhaust temperature no. 5 (Main) is drifting")
    assert page.whats.currentText() == "Liner wear"
    chief.choose(page.whats, "Charge air")
    until_it_says(chief, page, "Main, Charge air pressure")
    chief.press("Put on the lay-up list", page)
    chief.wait(lambda: page.result and page.subject.ship.choices)
    assert chief.ship == before


def groups(capsys, *arguments):
    assert main(["trend", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)["groups"]


def test_the_command_on_public_records(capsys):
    found = groups(capsys, real("halfbeak/halfbeak.csv"), real("valveseat/valveseat.csv"))
    assert [(g["name"], g["events"]) for g in found] == [("halfbeak", 71), ("valveseat", 48)]
    assert [g["laplace"] for g in found] == pytest.approx([7.596, 2.379], abs=5e-4)


def test_the_command_on_a_ship(capsys, tmp_path):
    ship = logged_ship()
    write_ship(tmp_path / "a.winterwork", ship)
    (group,) = groups(capsys, LOGBOOKS / "ship.xlsx", LOGBOOKS / "clean.xlsx")
    assert group["events"] == sum(entry.cause == "failure" for entry in ship.entries)
    assert groups(capsys, tmp_path / "a.winterwork") == [group]


def test_the_command_takes_costs_and_prints(application, capsys, tmp_path):
    file, pdf, book = (tmp_path / name for name in ("Pumps.csv", "out.pdf", "out.xlsx"))
    file.write_text(PUMPS)
    costs = ["--replacement-cost", 900, "--repair-cost", 100]
    (group,) = groups(capsys, file, *costs, "--pdf", pdf, "--xlsx", book)
    assert (group["replace_at_failure"], group["mean_life"]) == (4, pytest.approx(2800))
    assert group["replacement_cost_range"] == pytest.approx([400, 1100])
    assert "4th failure" in pdf_text(pdf)
    assert book.exists()
    assert main(["trend", str(file), "--machine", "Z"]) == 1
    assert "Give A, B or C" in capsys.readouterr().err
    assert main(["trend", str(LOGBOOKS / "ship.xlsx")]) == 1
    assert "No failures of repaired machines" in capsys.readouterr().err
