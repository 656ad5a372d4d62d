"""The page for renewing like units together."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QComboBox

from core.common.errors import Place, Refusal
from core.common.progress import Progress
from core.load import source_of
from core.report.blocks import Block
from core.ship.records import HOURS, Ship
from core.ship.study_inputs import with_inputs
from core.studies.group import report, study
from core.studies.group.example import example
from core.studies.group.inputs import (
    FIELDS,
    POINT_FIELDS,
    Inputs,
    for_part,
    inputs_now,
    usual_hours,
)
from core.studies.group.sheet import YEARS, MakerTable, read_maker_table
from desktop.document import Document
from desktop.studies.input_table import InputTable
from desktop.studies.page import StudyPage
from desktop.widgets import basics, message_boxes
from desktop.widgets.wait_dialog import wait_for

_UNITS = {HOURS: "running hours", YEARS: "years", "months": "months", "days": "days"}


class GroupPage(StudyPage):
    question = study.QUESTION
    about = (
        "For like units that are dear to reach, such as injectors, cooler elements or deck lights:"
        " once you are there for the failed ones, which others should go too?"
    )
    example_name = "a simulated ship's generator injectors"
    manual_page = "group"
    inputs_type = Inputs
    fields = FIELDS
    compute = staticmethod(study.run)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.life = basics.choice(())
        self.life.setAccessibleName("Life of a unit")
        self.life.setToolTip(basics.tip("Choosing a part also fills in its number and its cost."))
        self.life.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.life.activated.connect(self._choose_life)
        self.side.insertWidget(1, basics.label("Life of a unit"))
        self.side.insertWidget(2, self.life)
        self.age_unit = basics.choice(())
        self.age_unit.setAccessibleName("Unit of age")
        self.age_unit.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.age_unit.activated.connect(
            lambda: self.set_inputs(age_unit=self.age_unit.currentData())
        )
        self.smooth = QCheckBox("Smooth")
        self.smooth.setToolTip(basics.tip("One even curve through the rows, as in the paper."))
        self.smooth.clicked.connect(lambda: self.set_inputs(smooth=self.smooth.isChecked()))
        self.table = InputTable(
            self,
            "table",
            POINT_FIELDS,
            "Used while “Life of a unit” is the maker's table.",
            "Add rows, paste two columns from Excel, or import the maker's sheet.",
            self.age_unit,
            self.smooth,
            basics.button("Import…", self._import, "import"),
        )
        self.views.addTab(self.table, "Maker's table")

    @property
    def inputs(self) -> Inputs:
        return inputs_now(self.subject.ship)

    def example(self, progress: Progress) -> Ship:
        return example()

    def blocks(self, result: study.Result, ship: Ship) -> Iterable[Block]:
        return report.blocks(result, ship, in_words=True)

    def printed_blocks(self, result: study.Result, ship: Ship) -> Iterable[Block]:
        return report.blocks(result, ship)

    def show_inputs(self) -> None:
        super().show_inputs()
        inputs, ship = self.inputs, self.subject.ship
        life_models = None if self.subject.example else self.document.life_models
        names = [*(part.name for part in ship.parts), *(life_models.parts if life_models else ())]
        lives = {name: name or "The maker's table" for name in ("", *names, inputs.part)}
        basics.set_options(self.life, lives.items(), inputs.part)
        units = {inputs.age_unit: inputs.age_unit} | _UNITS
        options = ((unit, f"Ages in {name}") for unit, name in units.items())
        basics.set_options(self.age_unit, options, inputs.age_unit)
        self.smooth.setChecked(inputs.smooth)
        self.form.boxes["hours_a_year"].setProperty(
            "placeholderText", f"{usual_hours(ship, inputs.part):,.0f}"
        )
        for name in ("units", "setup_cost", "unit_cost"):
            self.form.boxes[name].setProperty("placeholderText", "needed")
        self.table.refresh()

    def _choose_life(self) -> None:
        ship, name = self.subject.ship, self.life.currentData()
        if name != self.inputs.part:
            self.subject.change("change to a study", with_inputs(ship, for_part(ship, name)))
        self.views.setCurrentIndex(int(not name and not self.inputs.table))

    def _import(self) -> None:
        for path in message_boxes.files_to_open(
            self, "Import a maker's life table", message_boxes.SPREADSHEETS
        )[:1]:
            self._take(path)

    def _take(self, path: Path) -> None:
        def read(progress: Progress) -> MakerTable:
            if table := read_maker_table(source_of(path), progress):
                return table
            raise Refusal(
                "No maker's table was found. It needs the headings “Age” and “Share failed”. A"
                " table of single lives is imported on the Logbook tab, and then chosen here.",
                Place(path.name),
            )

        if table := message_boxes.trying(self, lambda: wait_for(self, "Reading the table", read)):
            unit = table.unit or self.inputs.age_unit
            self.set_inputs(part="", table=table.points, age_unit=unit)
            if not table.unit:
                self.notice.tell(
                    "The file does not say what its ages are in. They are taken as"
                    f" {_UNITS.get(unit, unit)}: change that above the table if it is wrong."
                )
