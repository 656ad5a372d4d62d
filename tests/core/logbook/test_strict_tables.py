"""Every strict table knows a row of totals, units or signatures by the same rule."""

import pytest

from core.ship.records import Ship
from core.ship.study_inputs import inputs_of
from core.studies.drift.inputs import Inputs as Readings
from core.studies.group.sheet import read_maker_table
from core.studies.plant.inputs import Inputs as Plant
from core.studies.trend.inputs import Inputs as Repairs
from tests.core.logbook.support import SINGLE, read_cells, text

ENGINES = [["Engine", "Hours now"], ["Port", 9000]]
FEET = [
    "Grand total",
    "TOTAL:",
    "Sub-total",
    "Totals",
    "Grand Total (USD)",
    "Total cost",
    "Total for all engines",
    "Sum",
    "Prepared by: 2nd Engineer",
]


def parts(*rows):
    sheets = {"Engines": ENGINES, "Parts": [["Part", "Per engine", "Replacement cost"], *rows]}
    return [part.name for part in read_cells(Ship(), sheets).ship.parts]


def plant(*rows):
    sheets = {"Plant": [["Item", "Part of", "Chance of failure"], *rows]}
    return [row.name for row in inputs_of(read_cells(Ship(), sheets).ship, Plant).rows]


@pytest.mark.parametrize("foot", FEET)
def test_the_foot_is_no_record(foot):
    assert parts(["", "", "USD"], ["Liner", 6, 400], [foot, 6, 400]) == ["Liner"]
    assert plant(["Top"], ["Pump", "Top", 0.1], [foot, "", 0.1]) == ["Top", "Pump"]
    history = [["Machine", "Hours", "Event"], ["A", 900, "failure"], ["A", 2000, "end"], [foot, 1]]
    assert len(inputs_of(read_cells(Ship(), {"P": history}).ship, Repairs).events) == 2
    wear = [["Hours", "Liner wear 1 (mm)"], [1000, 0.1], [5000, 0.3], [foot, 0.4]]
    assert len(inputs_of(read_cells(SINGLE, {"W": wear}).ship, Readings).measurements) == 2
    shares = [["Age", "Share failed"], [1000, 0.1], [2000, 0.5], [3000, 0.9], [foot, 1.5]]
    assert len(read_maker_table(text(shares)).points) == 3


def test_a_name_that_only_begins_like_a_total_is_kept():
    names = ["Sump pump", "Counterweight", "Total flow meter", "Main bearing lower shell"]
    assert parts(*([name] for name in names)) == names
    for top in ("Total loss of power", "Total"):
        assert plant([top], ["Pump", top, 0.1]) == [top, "Pump"]


def test_a_schedule_on_a_sheet_called_jobs_is_no_set_up():
    jobs = [["Job", "Interval", "Last done", "Labour hours"], ["Renew liner", 8000, 900, 4]]
    assert not read_cells(SINGLE, {"Jobs": jobs}).has_setup
