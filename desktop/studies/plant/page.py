"""What the plant's pages share: the example, the editor, and when an answer is out of date."""

from functools import partial

from core.common.progress import Progress
from core.examples import example_ship
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Ship
from core.studies.plant.edits import inputs_now
from core.studies.plant.inputs import Inputs
from desktop.document import Document
from desktop.studies.page import StudyPage
from desktop.studies.plant.editor import PlantEditor
from desktop.widgets.cautions import Remedy

AFTER_LAYUP = Field(
    "after_layup",
    "After the lay-up list",
    fields.FLAG,
    "Take the engines as they will be once the lay-up list is done, not as they are now.",
)


class PlantPage(StudyPage):
    example_name = "a simulated twin-engined ship"
    inputs_type = Inputs
    uses_list = True
    manual_page = "plant"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.add_views()
        self.editor = PlantEditor(self)
        self.views.addTab(self.editor, "Plant")

    @property
    def inputs(self) -> Inputs:
        return inputs_now(self.subject.ship)

    def add_views(self) -> None:
        """The page's own tabs, which stand between Answer and Plant."""

    def example(self, progress: Progress) -> Ship:
        return example_ship(progress=progress)

    def remedy(self, caution: str) -> Remedy | None:
        if "in the plant" in caution and self.subject.ship.engines:
            return "Plant", partial(self.turn_to_view, self.editor)
        return super().remedy(caution)

    def show_inputs(self) -> None:
        super().show_inputs()
        self.editor.refresh()
