"""A worker waits while the window is busy, and new colours reach every widget."""

import threading

from PySide6.QtWidgets import QPushButton

from core.common.progress import giving_way
from desktop import runner, theme


def test_a_worker_waits_until_the_window_is_free(chief, monkeypatch):
    pulse = runner._Pulse()
    monkeypatch.setattr(runner, "_pulse", pulse)
    monkeypatch.setattr(pulse, "_LONGEST_WAIT", 60)
    pulse.listen()
    begun, found = threading.Event(), []

    def work(progress):
        begun.set()
        return list(giving_way("abc"))

    running = runner.Runner(chief.window)
    running.finished.connect(found.append)
    running.start(work)
    assert not begun.wait(0.2)  # all this while, the window's thread is taken up here
    chief.wait(lambda: not pulse.timer.isActive())
    assert found == [["a", "b", "c"]]


def test_new_colours_reach_a_tab_that_was_out_of_sight(chief, application):
    chief.window.open_example("Ship A of the 1991 paper")
    chief.turn_to("Work list")
    button: QPushButton = chief.tabs.layup.run_button
    chief.turn_to("Ship")

    def is_in(colours):
        is_painted = chief.window.updatesEnabled() and button.updatesEnabled()
        return is_painted and button.grab().toImage().pixelColor(4, 8).name() == colours.accent

    try:
        theme.apply(application, "dark")
        chief.wait(lambda: is_in(theme.DARK))
    finally:
        theme.apply(application, "light")
    chief.wait(lambda: is_in(theme.LIGHT))
