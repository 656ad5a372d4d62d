import datetime
from dataclasses import replace

import pytest

from core.load import gather
from core.report.blocks import Table
from core.report.lives import charts
from core.ship.records import OWN, Part
from core.ship.tasks import Stop, StopKind
from desktop.dialogs.reference_life import ReferenceLifeDialog
from tests.core.layup.test_engine_room import engine_room
from tests.desktop.chief import pdf_text
from tests.support import DATA, logged_ship, small_ship


def test_every_plot_and_page_and_the_printed_intervals(chief):
    chief.open(logged_ship())
    chief.turn_to("Lives")
    tab = chief.tabs.lives
    assert tab.headline.text().startswith("Wears out. Half have failed by 9,200 h.")
    points = tab.chart.chart.series[-1]
    tip = tab.chart.tip_at(tab.chart.pixel_of(points.x[0], points.y[0]))
    assert ("Failed at 394 h" in tip, "row 162" in tip) == (True, True)
    titles = set()
    for name in (
        charts.PAPER,
        charts.SURVIVAL,
        charts.RATE,
        charts.HISTOGRAM,
        charts.COST,
        charts.CYLINDERS,
    ):
        chief.choose(tab.plots, name)
        tab.chart.repaint()
        titles.add(tab.chart.chart.title)
    assert len(titles) == 6
    for name, view in (
        ("Intervals", tab.intervals),
        ("How it fails", tab.modes),
        ("Figures", tab.figures),
    ):
        chief.turn_to(name)
        assert view.blocks
    text = chief.save_pdf()
    assert all(
        phrase in text
        for phrase in (
            "Lives and intervals",
            "The 2009 procedure",
            "B10",
            "Anderson-Darling",
            "Turbocharger",
        )
    )


def test_a_part_with_no_life_is_given_one_in_the_chiefs_words(chief):
    chief.open(small_ship([Part("Pump", replacement_cost=100)], [500]))
    chief.turn_to("Lives")
    tab = chief.tabs.lives
    assert tab.headline.text().startswith("No life is known")
    with chief.answering(ReferenceLifeDialog, lambda dialog: chief.type(dialog.hours, "12,000")):
        chief.press("Reference life…")
    chief.wait(lambda: tab.headline.text().startswith("Wears out. Half have failed by 12,000 h"))
    assert "the chief's estimate" in tab.source.text()


def test_a_life_table_overrules_a_wrong_reference_and_can_be_pinned(chief):
    chief.open(small_ship([Part("Exhaust valve and seat", 7, 2.0, 40_000)]))
    chief.import_file(DATA / "exhaust-valve-lives.csv")
    tab = chief.tabs.lives
    chief.wait(lambda: "plainly contradicts" in tab.warnings.text())
    chief.choose(tab.choice, "The record alone")
    chief.wait(lambda: "Half have failed by 2,900 h. Overhaul at 3,400 h" in tab.headline.text())
    assert chief.ship.parts[0].life_choice == OWN


def advice_case(name):
    folder = DATA / "advice" / name
    return gather([folder / "ship.xlsx", folder / "log.csv"]).ship


def test_the_verdict_on_an_interval_and_the_case_for_the_maker(chief):
    chief.open(advice_case("no-failures-extrapolated"))
    chief.turn_to("Lives")
    tab = chief.tabs.lives
    assert "lengthening the interval from 4,000 h to 6,000 h" in tab.verdict.text()
    chief.files.append([chief.folder / "case.pdf"])
    tab.case_bar.pdf_button.click()
    text = " ".join(pdf_text(chief.folder / "case.pdf").split())
    for phrase in ("A case for a longer interval", "80 parts ran", "supporting evidence"):
        assert phrase in text


def test_what_the_logbook_covers_is_asked_once(chief):
    chief.open(advice_case("unnamed-part-never-learns"))
    chief.turn_to("Lives")
    tab = chief.tabs.lives
    assert "Connecting rod bearing" in tab.question.notice.text()
    chief.press("Yes: none has failed or been renewed")
    chief.wait(lambda: "0 failures in 960,000 h" in tab.source.text())
    assert not tab.question.isVisible()


def test_a_part_is_found_among_hundreds(chief):
    chief.open(engine_room(pumps=60))
    chief.turn_to("Lives")
    tab = chief.tabs.lives
    chief.type(tab.search, "pump 41 seal 7", enter=False)
    assert tab.title.text() == "Seal 7 (P41)"
    assert tab.headline.text() == "No record yet. Keep to the interval of 8,000 h."
    assert tab.source.text().startswith("Our assumption")


@pytest.mark.parametrize(
    ("kind", "word"), [(StopKind.LAY_UP, "lay-up"), (StopKind.DRY_DOCK, "yearly stop")]
)
def test_intervals_give_one_chance_for_an_age_and_name_the_ships_own_stops(chief, kind, word):
    ship = logged_ship()
    parts = tuple(replace(part, maker_interval=3000) for part in ship.parts)
    stop = Stop(datetime.date.today() + datetime.timedelta(200), kind)
    chief.open(replace(ship, parts=parts, stops=(stop,)))
    chief.turn_to("Lives")
    tab = chief.tabs.lives
    chief.turn_to("Intervals")
    tables = [block for block in tab.intervals.blocks if isinstance(block, Table)]
    chances = {row[0]: str(row[2]) for table in tables for row in table.rows}
    assert chances["As now"] == chances["The maker's interval"] != ""
    assert chances["When one in ten has failed (B10)"] == "10%"
    assert f"Cheapest: only at {word}s" in chances
    assert tab.rules.itemText(0) == f"Only at {word}s"
    assert ("lay-up" in chief.save_pdf()) == (kind == StopKind.LAY_UP)
