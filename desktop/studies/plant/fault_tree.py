"""The page for the block diagram and the fault tree."""

from collections.abc import Iterable

from core.report.blocks import BODY, FLOW, GATES, Block, Text
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Ship
from core.studies.plant import fault_tree
from core.studies.plant.report import fault_tree as report
from desktop.plots.report_view import ReportView
from desktop.studies.plant.page import PlantPage


class FaultTreePage(PlantPage):
    question = report.TITLE
    about = (
        "The chance of losing propulsion, and the failures that would do it. It starts from your"
        " engines; add pumps, coolers and generators on the Plant tab.\n\nIn one voyage nothing is"
        " repaired. In a season everything is put right in each port. “No repairs” is a whole"
        " season without any."
    )
    fields = (
        Field(
            "period",
            "Period",
            fields.CHOICE,
            "The period for the diagrams, the combinations and what matters most.",
            options=fault_tree.PERIODS,
        ),
    )
    compute = staticmethod(fault_tree.run)

    def add_views(self) -> None:
        self.diagrams = {FLOW: ReportView(), GATES: ReportView()}
        self.views.addTab(self.diagrams[FLOW], "Block diagram")
        self.views.addTab(self.diagrams[GATES], "Fault tree")

    def blocks(self, result: fault_tree.Result, ship: Ship) -> Iterable[Block]:
        return report.blocks(result)

    def printed_blocks(self, result: fault_tree.Result, ship: Ship) -> Iterable[Block]:
        return report.printed(result)

    def _show_result(self, result: fault_tree.Result) -> None:
        super()._show_result(result)
        for kind, view in self.diagrams.items():
            view.setEnabled(True)
            view.show_blocks(report.diagram(result, kind))

    def _show_only(self, text: str, style: str = BODY) -> None:
        super()._show_only(text, style)
        for view in self.diagrams.values():
            view.setEnabled(True)
            view.show_blocks([Text(text, style)])

    def _forget_result(self) -> None:
        super()._forget_result()
        for view in self.diagrams.values():
            view.setEnabled(False)
