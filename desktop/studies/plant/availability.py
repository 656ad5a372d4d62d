"""The page for availability."""

from collections.abc import Iterable

from core.report.blocks import Block
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Ship
from core.studies.plant import availability
from core.studies.plant.report import availability as report
from core.studies.plant.report.fault_tree import given_plant
from desktop.studies.plant.page import AFTER_LAYUP, PlantPage


class AvailabilityPage(PlantPage):
    question = "How much of the time is there full power?"
    about = (
        "Hours at full power, at reduced power and stopped, when the crew repairs each failure as"
        " it comes, and what one more standby unit would save. The plant is on the Plant tab."
    )
    # fmt: off
    fields = (
        Field("crews", "Repair crews", fields.WHOLE,
              "How many repairs can go on at once. Further failures wait their turn.", "", 1, 20),
        Field("usual_repair_hours", "Repair hours where blank", fields.NUMBER,
              "For an item of the plant that has no Repair hours of its own.",
              "h", most=100_000, positive=True),
        Field("new_start_chance", "Chance a new standby does not start", fields.SHARE,
              "For one more standby unit, where there is none yet to go by.", most=1),
        Field("seasons", "Seasons to simulate", fields.WHOLE,
              "More seasons make the check closer, and slower.", "", 100, 20_000),
        Field("fixed_repairs", "Simulate repairs of fixed length", fields.FLAG,
              "Each repair takes just its Repair hours. Otherwise that is their average."),
        AFTER_LAYUP,
    )
    # fmt: on
    compute = staticmethod(availability.run)

    def blocks(self, result: availability.Result, ship: Ship) -> Iterable[Block]:
        return report.blocks(result, ship)

    def printed_blocks(self, result: availability.Result, ship: Ship) -> Iterable[Block]:
        return [*self.blocks(result, ship), *given_plant(result.plant)]
