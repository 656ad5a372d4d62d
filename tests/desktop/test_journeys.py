"""Four journeys, each as a new user would make it."""

import csv

from core.examples import example_ship
from core.load import gather
from core.report import blocks
from core.ship import edits
from core.ship.records import Slot
from core.store.shipfile import write_ship
from desktop.dialogs.new_ship import NewShipDialog
from desktop.tabs.layup.done_dialog import DoneDialog
from desktop.tabs.layup.saved_plans import SavedPlansDialog
from desktop.tabs.remembered import SistersDialog
from desktop.tabs.studies import STUDIES
from tests.desktop.chief import pdf_text
from tests.support import LOGBOOKS


def write_rows(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def test_first_start_to_a_printed_list_in_three_clicks_and_a_print(chief, monkeypatch):
    printed = chief.folder / "printer.pdf"
    chief.install_printer(monkeypatch, printed)
    chief.press("Example: a Great Lakes twin")
    chief.turn_to("Work list")
    chief.press("Run")
    chief.bot.waitUntil(chief.tabs.layup.print_bar.isEnabled, timeout=120_000)
    chief.press("Print…")
    text = pdf_text(printed)
    assert all(phrase in text for phrase in ("Example twin", "simulated", "Pays for itself"))


def test_one_engine_from_nothing_with_only_a_running_hours_sheet(chief):
    def set_up(dialog):
        chief.type(dialog.name, "Lone Star", enter=False)
        chief.choose(dialog.picker.engine, "Colt-Pielstick")
        chief.type(dialog.meters[0], "30000")

    with chief.answering(NewShipDialog, set_up):
        chief.press("Set up a new ship")
    sheet = [
        ["Main engine: hours since last overhaul"],
        ["Total running hours:", 30_500],
        ["Component", *(f"Unit {n}" for n in range(1, 7))],
        ["Big end bearing", 24_000, 24_000, 500, 500, 24_000, 500],
        ["Cyl. cover", *[12_000] * 6],
        ["Liner", *[30_500] * 6],
        ["T/C", 9000],
    ]
    chief.import_file(write_rows(chief.folder / "hours.csv", sheet))
    work = chief.run().review.plan.work
    assert [line.slot.position for line in work if line.slot.part == "Connecting rod bearing"] == [
        1,
        2,
        5,
    ]
    text = chief.save_pdf()
    for honest in (
        "Rests on borrowed lives",
        "Rests on example costs",
        "No hours were given for 18 parts",
        "there is no record of this part yet",
        "Perakis and Inozu",
    ):
        assert honest in text


def test_a_twin_from_an_untidy_logbook_through_two_winters(chief):
    chief.open(gather([LOGBOOKS / "ship.xlsx"]).ship)

    def answer_everything(preview):
        chief.turn_to("Questions", preview)
        while preview.outcome.questions:
            chief.choose(preview.questions.options, "Leave out")
            chief.press("Answer", preview)
            chief.wait()

    chief.import_file(LOGBOOKS / "six-bad-rows.xlsx", answer_everything)
    assert (len(chief.ship.entries), chief.ship.questions) == (169, ())

    tab = chief.run()
    budget = round(tab.review.plan.totals.layup_cost * 2 / 3)
    chief.type(tab.limits.boxes["budget"], str(budget))
    chief.run()
    assert tab.review.plan.totals.layup_cost <= budget
    assert "Cut by the budget" in [line.reason for line in tab.review.plan.lines]

    table = tab.list.table
    spared = table.rows.shown[0].slot
    chief.tick(table, 0)
    chief.choose(tab.list.showing, "All parts")
    row = next(
        n
        for n, line in enumerate(table.rows.shown)
        if line.action == "keep" and line.cost < 1000 and line.slot != spared
    )
    added = table.rows.shown[row].slot
    chief.tick(table, row)
    chief.wait()
    printed = chief.save_pdf()
    assert "Your choice" in printed

    with chief.answering(DoneDialog, lambda dialog: chief.press("Record", dialog)):
        chief.press("Record as done…")
    ages = chief.window.document.life_models.history.ages
    assert (ages[added].hours, ages[spared].hours > 0, chief.ship.choices) == (0, True, ())
    assert "Out of date" in tab.notice.text()

    season = [
        ["Engine", "Part", "Engine hours", "Remarks"],
        ["Port", "Exh. v/v No. 3", 34_200, "Burnt, renewed"],
        ["Stbd", "Injector #5", 35_900, "Stuck. Changed."],
    ]

    def give_the_meters(preview):
        chief.turn_to("Questions", preview)
        while preview.outcome.questions:
            chief.type(preview.questions.typed, "36,000")
            chief.wait()

    chief.import_file(write_rows(chief.folder / "next season.csv", season), give_the_meters)
    hours = {line.slot: line.hours for line in chief.run().review.plan.lines}
    assert (hours[Slot("Port", "Exhaust valve", 3)], hours[added]) == (1800, 4000)

    def look_back(dialog):
        assert "In the 4,000 h since" in dialog.outcome.text()
        assert "the logbook has 2" in dialog.outcome.text()
        assert chief.save_pdf("again", dialog) == printed
        chief.press("Close", dialog)

    with chief.answering(SavedPlansDialog, look_back):
        chief.press("Saved plans…")
    assert blocks.from_json(chief.ship.plans[0].report).ship == "Example Trader"


def test_a_sister_ship_and_every_study(chief):
    sister = edits.set_settings(
        gather([LOGBOOKS / "ship.xlsx", LOGBOOKS / "clean.xlsx"]).ship, name="Sister"
    )
    write_ship(chief.folder / "stick.winterwork", sister)
    chief.open(example_ship())
    chief.turn_to("Lives")
    before = chief.tabs.lives.assessments["Exhaust valve"].known.sample.failures

    def bring_her_in(dialog):
        chief.files.append([chief.folder / "stick.winterwork"])
        chief.press("Add a sister's file…", dialog)
        chief.press("Close", dialog)

    with chief.answering(SistersDialog, bring_her_in):
        chief.press("Sister ships…")
    chief.wait(
        lambda: chief.tabs.lives.assessments["Exhaust valve"].known.sample.failures == before + 33
    )

    chief.turn_to("Studies")
    for study in STUDIES:
        chief.pick(chief.tabs.studies.names, study.question)
        page = chief.tabs.studies.page
        chief.choose(page.source, "Worked example")
        chief.press("Run")
        chief.wait(lambda page=page: page.result is not None)
        answer = next(
            block.text for block in page.answer.blocks if getattr(block, "style", "") == blocks.LEAD
        )
        text = chief.save_pdf().replace(" ", "")
        assert study.question.replace(" ", "") in text
        assert answer.replace(" ", "") in text
