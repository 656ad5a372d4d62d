"""The page for failure modes and effects."""

from collections.abc import Iterable
from dataclasses import replace

from core.report.blocks import BODY, Block, cost, estimate, in_money, whole
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Ship
from core.ship.study_inputs import with_inputs
from core.studies.plant import fmea
from core.studies.plant.edits import inputs_now
from core.studies.plant.fmea import Mode
from core.studies.plant.inputs import BY_COST, BY_WORST, EFFECTS
from core.studies.plant.report import fmea as report
from desktop.studies.input_table import InputTable
from desktop.studies.plant.page import AFTER_LAYUP, PlantPage
from desktop.widgets import basics
from desktop.widgets.editing import EditTable
from desktop.widgets.form import field_column, read_field
from desktop.widgets.table_model import Column

# fmt: off
_EDIT = (
    Field("item", "Item", fields.TEXT, "As on the worksheet."),
    Field("mode", "How it fails", fields.TEXT, "As on the worksheet, or a mode of your own."),
    Field("effect", "Effect", fields.CHOICE, "What it does to the ship. Blank: as the plant says.",
          optional=True, options=EFFECTS),
    Field("failures", "Failures a season", fields.NUMBER,
          "How many to expect next season. Blank: from the life and the logbook.",
          most=1e4, optional=True),
    Field("downtime", "Hours out", fields.NUMBER,
          "For one failure. Blank: the logbook's average, or else the Repair hours.",
          "h", most=100_000, optional=True),
    Field("cost", "Repair cost", fields.MONEY,
          "For one failure, without the delay. Blank: the item's own.", optional=True),
    Field("remedy", "Note", fields.TEXT, "Such as what is done about it.", optional=True),
)
_SETTINGS = (
    Field("rank_by", "Rank by", fields.CHOICE,
          "What a mode is expected to cost in a season, or what one failure costs at worst.",
          options=(BY_COST, BY_WORST)),
    Field("acceptable_cost", "Acceptable in a season", fields.MONEY,
          "Your line: the most that any one failure mode may be expected to cost in a season.",
          positive=True),
    Field("acceptable_worst", "Most for one failure", fields.MONEY,
          "A mode whose worst case costs more is past your line, however rare. Blank: no limit.",
          optional=True, positive=True),
    AFTER_LAYUP,
)
# fmt: on


class FailureModesPage(PlantPage):
    question = "Which failures hurt most?"
    about = (
        "Each way an item fails, from the logbook, with its effect on the ship, from the plant."
        " Correct any line on the Worksheet tab, and set your own line of what is acceptable here."
    )
    fields = _SETTINGS
    compute = staticmethod(fmea.run)

    def add_views(self) -> None:
        hint = "The worksheet fills in once there is an answer."
        self.sheet = EditTable(self.subject, "the worksheet", self._edit, self.notice, hint)
        self.sheet.padding = 14
        note = basics.label("Type over a cell to change it. Delete brings back its value.", "muted")
        head = basics.row(note, self.sheet.filter_box(), grow=note)
        self.views.addTab(basics.page(head, self.sheet, grow=self.sheet), "Worksheet")
        self.changes = InputTable(
            self,
            "mode_edits",
            _EDIT,
            "What you have changed on the worksheet. Add a row for a failure mode of your own.",
            "Nothing is changed: the worksheet is as it was worked out.",
        )
        self.views.addTab(self.changes, "Your changes")

    def blocks(self, result: fmea.Result, ship: Ship) -> Iterable[Block]:
        return report.blocks(result, ship)

    def printed_blocks(self, result: fmea.Result, ship: Ship) -> Iterable[Block]:
        return report.blocks(result, ship, in_full=True)

    def show_inputs(self) -> None:
        super().show_inputs()
        self.changes.refresh()

    def _show_only(self, text: str, style: str = BODY) -> None:
        super()._show_only(text, style)
        self.sheet.show_rows(self.sheet.rows.columns, [])

    def _show_result(self, result: fmea.Result) -> None:
        super()._show_result(result)
        ship = self.subject.ship
        item, mode, effect, failures, downtime, bill, remedy = (
            field_column(spec, ship, editable=n > 1) for n, spec in enumerate(_EDIT)
        )
        ranks = {id(line): report.rank(result, n) for n, line in enumerate(result.modes)}
        columns = [
            Column("Line", lambda line: ranks.get(id(line), ""), numeric=True),
            item,
            mode,
            effect,
            replace(failures, value=lambda line: estimate(line.failures, 2)),
            replace(downtime, value=lambda line: estimate(line.downtime, 2)),
            replace(bill, value=lambda line: whole(line.bill)),
            Column(in_money("A season", ship), lambda line: cost(line.season_cost), numeric=True),
            remedy,
        ]
        self.sheet.show_rows(columns, result.modes)

    def _edit(self, ship: Ship, line: Mode, texts: dict[int, str]) -> Ship:
        specs = {3: _EDIT[2], 4: _EDIT[3], 5: _EDIT[4], 6: _EDIT[5], 8: _EDIT[6]}  # by column
        values = {specs[n].name: read_field(specs[n], text) for n, text in texts.items()}
        return with_inputs(ship, fmea.with_edit(inputs_now(ship), line, values))
