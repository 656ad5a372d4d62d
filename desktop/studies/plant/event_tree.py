"""The page for the event tree."""

from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtWidgets import QCompleter, QLineEdit

from core.common.progress import Progress
from core.report.blocks import Block
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.plant import event_tree
from core.studies.plant.inputs import Ending, Inputs, Safeguard
from core.studies.plant.report import event_tree as report
from desktop.studies.input_table import InputTable
from desktop.studies.plant.page import AFTER_LAYUP, PlantPage
from desktop.widgets.form import Form

# fmt: off
_SAFEGUARD = (
    Field("name", "Safeguard", fields.TEXT, "What should happen, such as “Anchor holds”."),
    Field("item", "Rests on", fields.TEXT,
          "An item or group of the plant. The safeguard fails if that has failed.", optional=True),
    Field("chance", "Own chance of failing", fields.SHARE,
          "The chance that it fails when wanted, apart from what it rests on.",
          most=1, optional=True),
    Field("if_works", "If it works", fields.TEXT,
          "An outcome, or a safeguard further down. Blank: the next safeguard.", optional=True),
    Field("if_fails", "If it fails", fields.TEXT,
          "An outcome, or a safeguard further down. Blank: the next safeguard.", optional=True),
)
_ENDING = (
    Field("name", "Outcome", fields.TEXT, "How it ends, such as “Towed in”."),
    Field("cost", "Cost", fields.MONEY, "What it costs each time, delay and all.", optional=True),
)
_SETTINGS = (
    Field("start", "Starting failure", fields.TEXT,
          "An item or group of the plant, or anything else if you give Times a year.",
          optional=True),
    Field("start_frequency", "Times a year", fields.NUMBER,
          "How often the starting failure comes. Blank: as the plant says.",
          most=1e4, optional=True, positive=True),
    AFTER_LAYUP,
)
# fmt: on


class EventTreePage(PlantPage):
    question = "What could one failure lead to?"
    about = (
        "Follows one failure through the safeguards that stand in its way, such as an alarm, a"
        " standby unit and the anchor, to how often each outcome comes and what it costs a year."
    )
    example_name = "a sea water pump fails"
    fields = _SETTINGS[1:]
    compute = staticmethod(event_tree.run)

    def add_views(self) -> None:
        self.safeguards = InputTable(
            self,
            "safeguards",
            _SAFEGUARD,
            "In the order they come into play. A blank under “If it …” leads to the next row.",
            "Press Add row, and name the first thing that should save the day.",
        )
        self.endings = InputTable(
            self,
            "endings",
            _ENDING,
            "The ways it can end.",
            "Press Add row for each outcome that the safeguards lead to.",
        )
        self.views.addTab(self.safeguards, "Safeguards")
        self.views.addTab(self.endings, "Outcomes")
        # A name needs the whole width of the side panel, so it has a form to itself.
        self.start_form = Form(_SETTINGS[:1], self.notice, self._set_field)
        self.side.insertWidget(1, self.start_form)
        box = self.start_form.boxes["start"]
        assert isinstance(box, QLineEdit)
        box.setFixedWidth(180)
        self._names = QStringListModel(self)
        completer = QCompleter(self._names, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        box.setCompleter(completer)

    def run(self) -> None:
        self.start_form.finish()
        super().run()

    def example(self, progress: Progress) -> Ship:
        ship = super().example(progress)
        inputs = replace(
            inputs_of(ship, Inputs),
            start="Sea water pump 1",
            safeguards=(
                Safeguard("Alarm sounds", "Electric power", 0.01, "", "Anchor holds"),
                Safeguard("Standby takes over", "Sea water", None, "Sails on"),
                Safeguard("Anchor holds", "", 0.1, "Repaired at anchor", "Drifts aground"),
            ),
            endings=(
                Ending("Sails on", 2200),
                Ending("Repaired at anchor", 25_000),
                Ending("Drifts aground", 1_500_000),
            ),
        )
        return with_inputs(ship, inputs)

    def blocks(self, result: event_tree.Result, ship: Ship) -> Iterable[Block]:
        return report.blocks(result, ship)

    def printed_blocks(self, result: event_tree.Result, ship: Ship) -> Iterable[Block]:
        return [*self.blocks(result, ship), *report.given_safeguards(ship)]

    def show_inputs(self) -> None:
        super().show_inputs()
        self.start_form.show_values(self.inputs, "")
        self.safeguards.refresh()
        self.endings.refresh()
        self._names.setStringList(sorted({row.name for row in self.editor.rows}))
