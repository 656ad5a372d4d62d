import threading

from PySide6.QtCore import QThread

from core.report.layup.printed_list import DETAILS
from core.ship import edits
from desktop.studies.method1991 import Method1991Page
from desktop.tabs.layup import tab as layup_tab
from tests.support import bearing, case, small_ship


def test_the_run_is_on_the_pool_streams_and_can_be_cancelled(chief, monkeypatch):
    seen, real = [], layup_tab.review

    def endless(plan, progress, **options):
        if "in_full" in options:
            return real(plan, progress, **options)
        seen.append(QThread.isMainThread())
        partly = real(plan, in_full=False)
        while not threading.Event().wait(0.01):
            progress(0.5, layup_tab.Review(plan, partly.work, partly.spares, partly.seasons))

    monkeypatch.setattr(layup_tab, "review", endless)
    chief.open(case("ship-a"))
    chief.turn_to("Work list")
    chief.press("Run")
    tab = chief.tabs.layup
    chief.bot.waitUntil(lambda: tab.list.chart.chart is not None, timeout=60_000)
    chief.press("Cancel")
    assert (seen, tab.runner.busy) == ([False], False)
    chief.wait()
    chief.turn_to("What if")
    assert "Press Run" in tab.pages["What if"].text()
    assert "Close calls" in chief.save_pdf()  # a run that was cut short still prints


def test_a_tick_changes_the_totals_at_once_and_run_plans_around_it(chief):
    chief.open(case("tight-budget"))
    tab = chief.run()
    assert "84,800 USD" in tab.summary.text()
    row = next(
        n for n, line in enumerate(tab.list.table.rows.shown) if line.slot.part == "Cylinder jacket"
    )
    slot = tab.list.table.rows.shown[row].slot
    chief.tick(tab.list.table, row)
    assert "74,800 USD" in tab.summary.text()
    assert "You decided on 1 part against the plan's advice. That costs" in tab.list.changes.text()
    chief.run()
    assert tab.review.plan.totals.layup_cost > 74_800
    assert slot not in [line.slot for line in tab.review.plan.work]
    chief.press("Clear my changes")
    chief.wait()
    assert "84,800 USD" in tab.summary.text()


def test_a_part_cannot_be_ticked_off_past_its_limit(chief):
    chief.open(small_ship([bearing(limit_hours=9000)], [8000]))
    tab = chief.run()
    chief.tick(tab.list.table, 0)
    assert ("limit of 9,000 h" in tab.notice.text(), chief.ship.choices) == (True, ())


def test_an_outdated_list_is_marked_and_cannot_be_printed(chief):
    chief.open(case("ship-a"))
    tab = chief.run()
    chief.type(tab.limits.boxes["budget"], "500")
    assert "Out of date" in tab.notice.text()
    assert not tab.print_bar.isEnabled()
    chief.menu("Print…")
    chief.was_told("Press Run")
    chief.menu("Undo")
    assert (tab.notice.text(), tab.print_bar.isEnabled()) == ("", True)


def test_limits_that_clash_are_named_with_the_least_budget(chief):
    chief.open(small_ship([bearing(limit_hours=9000)], [8000], budget=100))
    assert "least budget that would do is 400 USD" in chief.run().cautions.text()
    assert chief.tabs.layup.print_bar.isEnabled()


def test_every_page_behind_the_list_is_filled_and_prints(chief):
    chief.open(edits.set_settings(case("ship-a"), seasons_ahead=10))
    tab = chief.run()
    for name in DETAILS:
        chief.turn_to(name)
        chief.wait(lambda name=name: tab.pages[name].is_drawn)
        assert len(tab.pages[name].blocks) > 2
    chief.files.append([chief.folder / "behind.pdf"])
    tab.details_bar.pdf_button.click()
    assert (chief.folder / "behind.pdf").stat().st_size > 50_000


def test_the_1991_page_asks_which_parts_to_take(chief):
    chief.open(case("whole-twin"))
    chief.turn_to("Studies")
    chief.pick(chief.tabs.studies.names, Method1991Page.question)
    page = chief.tabs.studies.page
    chief.wait(lambda: "Which should it take" in page.answer.text())
    chief.press("Take the oldest of each kind")
    chief.wait(lambda: page.result)
    assert len(page.result.taken) == 14
    chief.choose(page.source, "Worked example")
    chief.wait(lambda: page.result)
    assert (
        "The 1991 method renews Fuel cam (I no. 1). The ordinary plan renews Connecting rod"
        in chief.save_pdf()
    )


def test_a_mistyped_budget_stops_the_run_and_its_message_stays(chief):
    chief.open(case("ship-a"))
    chief.turn_to("Work list")
    tab = chief.run()
    before = tab.review
    chief.type(tab.limits.boxes["budget"], "5oo", enter=False)
    chief.press("Run")
    chief.wait()
    assert tab.review is before and "Not changed" in tab.notice.text()
    chief.type(tab.limits.boxes["budget"], "500")
    assert "Out of date" in tab.notice.text()
    assert "budget 500 USD" in chief.run().summary.text()


def test_undo_and_redo_in_quick_turn_leave_the_list_current(chief):
    chief.open(small_ship([bearing(per_engine=2)], [20_000, 15_000]))
    chief.tick(chief.run().list.table, 0)
    tab = chief.run()
    chief.window.menus.undo.trigger()
    chief.window.menus.redo.trigger()
    chief.wait()
    assert tab.is_current and tab.what.text() == "Renew 1 part: 1 × Bearing."
