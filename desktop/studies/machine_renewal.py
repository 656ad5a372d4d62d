"""The page for renewing a whole machine."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtWidgets import QComboBox

from core.common.progress import Progress
from core.report.blocks import Block
from core.ship.records import Ship
from core.studies.machine_renewal import inputs, report, study
from core.studies.machine_renewal.example import example
from desktop.document import Document
from desktop.runner import Runner
from desktop.studies.input_table import InputTable
from desktop.studies.page import StudyPage
from desktop.widgets import basics


class MachinePage(StudyPage):
    question = study.QUESTION
    about = "The present machine against new ones, in today's money."
    example_name = "a made-up generator set"
    manual_page = "machine"
    inputs_type = inputs.Inputs
    fields = inputs.FIELDS
    compute = staticmethod(study.run)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._kinds: dict[str, float | None] = {}
        self._kinds_of: Ship | None = None
        self._finder = Runner(self)
        self._finder.finished.connect(self._offer_trends)
        self.repairs = basics.choice(())
        self.repairs.setAccessibleName("Repairs")
        self.repairs.setToolTip(
            basics.tip(
                "Machines that “Repair it again, or replace it?” finds to be getting worse are"
                " listed here. Their failures to come then give the repair costs."
            )
        )
        self.repairs.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.repairs.activated.connect(self._choose_repairs)
        self.side.insertLayout(
            1, basics.row(basics.label("Repairs"), self.repairs, grow=self.repairs)
        )
        self.challengers = InputTable(
            self,
            "challengers",
            inputs.CHALLENGER_FIELDS,
            "The machines that could take its place. Costs are for the first year; rises and loss"
            " of value are for each year.",
            "Add a row for each new machine on offer, or paste rows from Excel.",
        )
        self.challengers.table.padding = 14  # so that all ten columns are in sight
        self.overhauls = InputTable(
            self,
            "overhauls",
            inputs.OVERHAUL_FIELDS,
            "Large costs that the present machine will bring if it is kept, beyond its yearly"
            " repairs.",
            "Add a row for each major overhaul or survey to come. There need be none.",
        )
        self.views.addTab(self.challengers, "New machines")
        self.views.addTab(self.overhauls, "Overhauls")

    def example(self, progress: Progress) -> Ship:
        return example()

    def blocks(self, result: study.Result, ship: Ship) -> Iterable[Block]:
        return report.blocks(result, ship)

    def printed_blocks(self, result: study.Result, ship: Ship) -> Iterable[Block]:
        return [*report.blocks(result, ship), *report.given(result, ship)]

    def is_about(self, one: Ship, other: Ship) -> bool:
        # A trend rests on another study's inputs too.
        return super().is_about(one, other) and (
            not self.inputs.trend_of or one.studies == other.studies
        )

    def show_inputs(self) -> None:
        super().show_inputs()
        ship, used = self.subject.ship, inputs.in_use(self.inputs)
        for spec in self.fields:
            box = self.form.boxes[spec.name]
            box.setEnabled(spec in used)
            if spec.name.endswith("_cost"):
                box.setProperty("placeholderText", "needed" if spec in used else "not used")
        self.form.boxes["discount_rate"].setProperty(
            "placeholderText", f"{100 * ship.settings.discount_rate:g}%"
        )
        self.challengers.refresh()
        self.overhauls.refresh()
        self._offer_trends(self._kinds)
        others = tuple(each for each in ship.studies if each.study != self.inputs_type.study)
        if (basis := replace(ship, studies=others)) != self._kinds_of:
            self._kinds_of = basis
            self._finder.start(lambda progress: study.trends(basis, progress))

    def _offer_trends(self, kinds: dict[str, float | None]) -> None:
        self._kinds, chosen = kinds, self.inputs.trend_of
        options = {
            kind: f"Trend of {kind}" if kind else "As entered below"
            for kind in ("", *kinds, chosen)
        }
        basics.set_options(self.repairs, options.items(), chosen)

    def _choose_repairs(self) -> None:
        kind = self.repairs.currentData()
        cost = self._kinds.get(kind) if kind != self.inputs.trend_of else None
        self.set_inputs(trend_of=kind, failure_cost=cost or self.inputs.failure_cost)
