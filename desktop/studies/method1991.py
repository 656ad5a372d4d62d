"""The page for the 1991 method."""

from collections.abc import Iterable

from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress
from core.examples import example_ship
from core.report.blocks import Block, whole
from core.ship.records import Ship, Slot
from core.studies.method1991 import report, study
from core.studies.method1991.inputs import FIELDS, Inputs
from desktop.document import Document
from desktop.studies.page import StudyPage
from desktop.widgets import basics
from desktop.widgets.table import DataTable
from desktop.widgets.table_model import Column


class Method1991Page(StudyPage):
    question = "What would the 1991 method say?"
    about = (
        "The method of Perakis and Inozu as it was printed, beside the ordinary plan. It is here"
        " for comparison, not for use."
    )
    example_name = "ship A of the paper"
    inputs_type = Inputs
    fields = FIELDS
    compute = staticmethod(study.run)
    manual_page = "method1991"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table, self._count = DataTable("The example takes all its parts."), basics.label()
        self.table.rows.on_tick = self._tick
        self.oldest_button = basics.button(
            "Take the oldest of each kind", self._take_oldest, about="As the paper did."
        )
        head = basics.flow(
            self._count, self.oldest_button, self.table.filter_box(), grow=self._count
        )
        self.views.addTab(basics.page(head, self.table, grow=self.table), "Parts to take")

    def example(self, progress: Progress) -> Ship:
        return example_ship("Ship A of the 1991 paper", progress)

    def blocks(self, result: study.Result, ship: Ship) -> Iterable[Block]:
        return report.blocks(result, ship)

    def show_inputs(self) -> None:
        super().show_inputs()
        life_models = None if self.subject.example else self.document.life_models
        offered = study.candidates(life_models) if life_models else []
        taken = set(self.inputs.parts) & set(offered)
        ages = life_models.history.ages if life_models else {}
        columns = [
            Column("Take", lambda slot: "", ticked=lambda slot: slot in taken),
            Column("Engine", lambda slot: slot.engine),
            Column("No.", lambda slot: whole(slot.position), numeric=True),
            Column("Part", lambda slot: slot.part),
            Column("Hours", lambda slot: whole(ages[slot].hours), numeric=True),
        ]
        self.table.show_rows(columns, offered)
        self.oldest_button.setEnabled(bool(offered))
        ticked = (
            f"{formatting.count(len(taken), 'part is', 'parts are')} ticked."
            if taken
            else "With none ticked, all are taken."
        )
        self._count.setText(f"The method can take {study.MOST_PARTS} parts at most. {ticked}")

    def refused(self, refusal: Refusal) -> None:
        super().refused(refusal)
        if isinstance(refusal, study.TooManyParts):
            self.views.setCurrentIndex(1)

    def _tick(self, slot: Slot, ticked: bool) -> None:
        self.set_inputs(
            parts=(
                *(each for each in self.inputs.parts if each != slot),
                *([slot] if ticked else []),
            )
        )

    def _take_oldest(self) -> None:
        if life_models := self.document.life_models:
            self.set_inputs(parts=study.oldest_of_each(life_models))
            self.views.setCurrentIndex(0)
