"""The example ships. They are kept as the workbooks that a ship would have, and imported."""

from core.common.packaged import RESOURCES
from core.common.progress import Progress, stage, unwatched
from core.load import import_source
from core.ship.records import Ship, Source

EXAMPLE = "Example twin, with a simulated logbook"
SCHEDULE_EXAMPLE = "Example ocean-going ship, with a simulated workbook"
EXAMPLES = {
    SCHEDULE_EXAMPLE: ("example-workbook.xlsx",),
    EXAMPLE: ("example-ship.xlsx", "example-logbook.xlsx"),
    "Ship A of the 1991 paper": ("ship-a.xlsx",),
    "Ship B of the 1991 paper": ("ship-b.xlsx",),
}


def example_source(name: str) -> Source:
    return Source(name, RESOURCES.joinpath("examples", name).read_bytes())


def example_ship(title: str = EXAMPLE, progress: Progress = unwatched) -> Ship:
    ship, names = Ship(), EXAMPLES[title]
    for n, name in enumerate(names):
        step = stage(progress, n / len(names), (n + 1) / len(names))
        ship = import_source(ship, example_source(name), step).ship
    return ship
