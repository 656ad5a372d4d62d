"""The box of cautions, and where its buttons lead."""

from PySide6.QtWidgets import QDialog

from desktop.widgets.cautions import CautionsBox

FIVE = [
    "2 renewals cannot be dated, and may be overdue. See the rows to check.",
    "Lost time is costed at an example. Enter your Delay cost on the Ship tab.",
    "A part named <b>Ring</b> has no life. Give it one on the Lives tab.",
    "The search ran out of time.",
    "3 logbook rows are waiting for an answer, and not counted.",
]


def due_box(chief) -> CautionsBox:
    chief.window.open_schedule_example()
    chief.wait(lambda: chief.tabs.due.schedule)
    chief.tabs.due.cautions.show_cautions(FIVE)
    return chief.tabs.due.cautions


def test_three_are_shown_and_each_button_goes_to_its_cure(chief):
    box, tabs = due_box(chief), chief.tabs
    assert box.text().split("\n") == FIVE[:3]
    chief.press("Rows to check", box)
    assert tabs.due.checks.isVisible()
    chief.press("Costs", box)
    assert tabs.ship.settings.isVisible()
    chief.turn_to("Due")

    def read_all(dialog):
        chief.press("Questions", dialog)

    with chief.answering(QDialog, read_all, "Cautions"):
        chief.press("All 5 cautions…", box)
    assert tabs.shown is tabs.logbook


def test_a_short_window_shows_the_worst_alone(chief):
    box = due_box(chief)
    chief.window.resize(911, 449)
    chief.wait(lambda: box.text() == FIVE[0])
    assert box.more_button.isVisible()
    box.show_cautions([])
    assert not box.isVisible()
