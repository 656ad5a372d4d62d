import math

import pytest
from PySide6.QtWidgets import QApplication

from core.ship.study_inputs import inputs_of, with_inputs
from core.store.shipfile import load_ship
from core.studies.machine_renewal.inputs import Inputs
from core.studies.trend import inputs
from desktop.studies.machine_renewal import MachinePage
from tests.support import bearing, small_ship


def opened(chief, ship):
    path = chief.open(ship)
    chief.turn_to("Studies")
    page = chief.tabs.studies.turn_to(MachinePage)
    chief.wait(lambda: "To begin, enter" in page.answer.text())
    return page, path


def enter(chief, page, **texts):
    for name, text in texts.items():
        chief.type(page.form.boxes[name], text)
    chief.turn_to("New machines", page)
    QApplication.clipboard().setText("<b>New</b>\t2500\t0\t0\t0\t0\t0\t100\n")
    page.challengers.table.paste()
    chief.wait(lambda: page.result)


def test_the_worked_example(chief):
    page, _ = opened(chief, small_ship([bearing()]))
    chief.choose(page.source, "Worked example")
    chief.wait(lambda: page.result)
    text = chief.save_pdf(within=page)
    for phrase in (
        "made-up",
        "Renew the machine in 4 years",
        "out by 20% either way",
        "Major overhaul",
    ):
        assert phrase in text


def test_the_chiefs_own_figures_are_kept_and_printed(chief):
    page, path = opened(chief, small_ship([bearing()]))
    enter(chief, page, running_cost="0", repair_cost="1000", repair_rise="100", horizon="3")
    text = chief.save_pdf(within=page)
    assert "Renew the machine now with “<b>New</b>”: a year later costs about 1,000 USD" in text
    assert "Never 7,000 4,500" in text  # 1,000 + 2,000 + 4,000 against 2,500
    assert inputs_of(load_ship(path), Inputs).challengers[0].price == 2500


def test_repairs_from_a_trend(chief):
    ages = [40_000 * (n / 30) ** (1 / 3) for n in range(1, 30)]
    events = [inputs.Event("Pump", "No. 1", age) for age in ages]
    events.append(inputs.Event("Pump", "No. 1", 40_000, inputs.END))
    history = inputs.Inputs(
        kinds=(inputs.Kind("Pump", inputs.HOURS, repair_cost=70),), events=tuple(events)
    )
    page, _ = opened(chief, with_inputs(small_ship([bearing()]), history))
    chief.choose(page.repairs, "Trend of Pump")
    assert page.inputs.failure_cost == 70
    assert not page.form.boxes["repair_cost"].isEnabled()
    enter(chief, page, running_cost="0")
    # The power law's closed form, for 29 failures in 40,000 h and years of 4,000 h.
    shape = 29 / sum(math.log(40_000 / age) for age in ages)
    expected = [70 * 29 * (later**shape - now**shape) for now, later in ((1, 1.1), (1.1, 1.2))]
    assert page.result.yearly[:2].tolist() == pytest.approx(expected, rel=1e-4)
    assert "worsening trend of “Pump”" in chief.save_pdf(within=page)
