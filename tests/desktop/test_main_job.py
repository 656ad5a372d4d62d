import json

import openpyxl
from PySide6.QtCore import Qt

from core.ship.records import Slot
from desktop import preferences
from desktop.dialogs.new_ship import NewShipDialog
from desktop.printing.preview import Preview
from tests.support import LOGBOOKS, case


def test_from_an_empty_window_to_a_pdf_and_back(chief):
    def set_up(dialog):
        chief.type(dialog.name, "Test Trader", enter=False)
        dialog.engines.setValue(2)
        dialog.cylinders.setValue(8)
        chief.press("Create ship", dialog)
        assert "Port: enter the engine's running hours" in dialog.notice.text()
        for box in dialog.meters[:2]:
            chief.type(box, "32,000", enter=False)
        chief.choose(dialog.picker.engine, "Colt-Pielstick PC2")
        for row in dialog.picker.rows():
            wanted = row.text(0) in (
                "Exhaust valve",
                "Fuel injector",
                "Cylinder head",
                "Turbocharger",
            )
            row.setCheckState(0, Qt.CheckState.Checked if wanted else Qt.CheckState.Unchecked)
        chief.press("Create ship", dialog)

    with chief.answering(NewShipDialog, set_up):
        chief.press("Set up a new ship")
    chief.pick(chief.tabs.ship.pages.names, "Parts")
    table = chief.tabs.ship.parts.table
    chief.edit(table, 1, "Per engine", "2")
    chief.edit(table, 2, "Replacement cost", "900")
    chief.edit(table, 3, "Replacement cost", "500")

    chief.import_file(
        LOGBOOKS / "clean.xlsx", lambda preview: preview.summary.text().index("169 new entries")
    )
    layup = chief.run()
    assert layup.list.chart.chart.series[0].name == "Simulated seasons"
    work = layup.review.plan.work
    text = chief.save_pdf()
    for phrase in (
        "Lay-up list",
        "Test Trader",
        f"Renew {len(work)} parts",
        "take precedence",
        "example costs",
        "Parts to order",
        "Close calls",
        "Assumptions",
        "Chief engineer",
        "Page 1 of",
    ):
        assert phrase in text
    assert all(f"{line.slot.position} {line.slot.part} {line.hours:,.0f}" in text for line in work)

    before = chief.ship
    chief.menu("Close ship")
    chief.files.append([preferences.ships_folder() / "Test Trader.winterwork"])
    chief.press("Open a ship file")
    chief.wait()
    assert chief.ship == before
    assert (len(before.entries), len(before.plans)) == (169, 1)
    ages = chief.window.document.life_models.history.ages
    for age in json.loads((LOGBOOKS / "expected.json").read_text())["ages"]:
        assert ages[Slot(age["engine"], age["part"], age["position"])].hours == age["hours"]


def test_preview_and_excel_show_the_same_list(chief):
    chief.open(case("ship-a"))
    chief.run()

    def look(preview):
        chief.wait(lambda: preview.pages.drawn)
        chief.press("Cancel", preview)

    with chief.answering(Preview, look):
        chief.press("Preview")
    chief.files.append([chief.folder / "list.xlsx"])
    chief.press("Excel…")
    rows = list(openpyxl.load_workbook(chief.folder / "list.xlsx")["Work"].values)
    assert [row[1:5] for row in rows[1:3]] == [
        ("I", 1, "Connecting rod bearing", 14534),
        ("II", 1, "Connecting rod bearing", 19445),
    ]
    assert rows[-1][6] == 800


def test_a_missing_or_unreadable_file_names_the_cause_and_the_cure(chief):
    chief.open(case("ship-a"))
    chief.turn_to("Logbook")
    (chief.folder / "cut.xlsx").write_bytes((LOGBOOKS / "clean.xlsx").read_bytes()[:3000])
    for name, phrases in (
        ("gone.xlsx", ("not found", "Check its name")),
        ("cut.xlsx", ("damaged", "Copy it again")),
    ):
        chief.files.append([chief.folder / name])
        chief.press("Import…")
        chief.was_told(name, *phrases)
    assert chief.ship == case("ship-a")
