"""The page for "Repair it again, or replace it?"."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from core.common.errors import Place, Refusal
from core.common.progress import Progress
from core.logbook.result import Import
from core.report.blocks import Block
from core.report.common import given
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of, with_inputs
from core.studies.trend import report, sheet, study
from core.studies.trend.example import example
from core.studies.trend.histories import UNNAMED, kind_names, usual_hours
from core.studies.trend.inputs import DAYS, END, FAILED, HOURS, HOURS_IN, START, Inputs
from desktop.document import Document
from desktop.keyboard import focus
from desktop.studies.records_page import DatedTable, RecordsPage, iso_date, named, narrow_choice
from desktop.widgets import basics
from desktop.widgets.cautions import Remedy
from desktop.widgets.form import Form

# fmt: off
_MACHINE = (
    Field("kind", "Kind", fields.TEXT, "Machines of one kind are studied together.", optional=True),
    Field("machine", "Machine", fields.TEXT, "Its name or number."),
)
_EVENT = (
    *_MACHINE,
    Field("age", "Age", fields.NUMBER, "Since it was new, in the unit chosen under “Ages are in”."),
    Field("event", "Event", fields.CHOICE, "A failure, or the start or the end of watching it.",
          options=(FAILED, START, END)),
    Field("repair_days", "Repair days", fields.NUMBER, "How long the repair took.", optional=True),
)
_RUN = (
    *_MACHINE,
    Field("installed", "Installed", fields.TEXT, "The date it went into service, like 2024-03-31."),
    Field("removed", "Removed", fields.TEXT, "The date it came out failed. Blank: still running.",
          optional=True),
    Field("repaired", "Repaired", fields.TEXT, "The date its repair was finished.", optional=True),
)
# fmt: on


class TrendPage(RecordsPage):
    question = report.QUESTION
    about = (
        "Whether a machine that is repaired and runs on is getting worse, and at which failure a"
        " new one is cheaper."
    )
    example_name = "a simulated ship's sea water pumps"
    inputs_type = Inputs
    manual_page = "trend"
    reader = sheet.LENIENT_READER
    compute = staticmethod(study.run)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.kinds, self.machines = narrow_choice(), narrow_choice()
        self.kinds.setAccessibleName("Kind of machine")
        self.machines.setAccessibleName("Machine")
        self.kinds.activated.connect(lambda: self.set_inputs(kind=self._picked, machine=""))
        self.machines.activated.connect(
            lambda: self.set_inputs(kind=self._picked, machine=self.machines.currentData())
        )
        # The costs belong to the kind that is picked, not to the study as a whole.
        self.form.hide()
        self.form = Form(report.KIND_FIELDS, self.notice, self._set_field)
        self.form.boxes["unit"].setFixedWidth(100)
        importing = basics.button(
            "Import a repair history…", self.import_files, "import", sheet.LAYOUTS
        )
        self.add_to_side(
            importing,
            basics.label("Kind of machine", "strong"),
            self.kinds,
            self.machines,
            self.form,
        )
        self.events = DatedTable(
            self,
            "events",
            _EVENT,
            "A row for each failure, and an end row for each machine's age today.",
            "Import a repair history, paste rows from Excel, or press Add row.",
        )
        self.runs = DatedTable(
            self,
            "runs",
            _RUN,
            "A row for each time a machine was in service.",
            "Import a sheet of dates, paste rows from Excel, or press Add row.",
        )
        self.runs.dated = ("installed", "removed", "repaired")
        self.views.addTab(self.events, "Failures by age")
        self.views.addTab(self.runs, "Runs by date")

    @property
    def _picked(self) -> str:
        return self.kinds.currentData() or ""

    def example(self, progress: Progress) -> Ship:
        return example()

    def imported(self, before: Ship, result: Import) -> Ship:
        changed = result.ship
        if not result.understood:
            raise Refusal(
                f"No repair history was found in it. {sheet.LAYOUTS} A logbook goes in on"
                " the Logbook tab.",
                Place(result.file),
            )
        if new := [name for name in kind_names(changed) if name not in kind_names(before)]:
            inputs = replace(inputs_of(changed, Inputs), kind=new[0], machine="")
            changed = with_inputs(changed, inputs)
        return changed

    def blocks(self, result: study.Result, ship: Ship) -> Iterable[Block]:
        return report.blocks(result, ship, on_screen=True)

    def printed_blocks(self, result: study.Result, ship: Ship) -> Iterable[Block]:
        return [*report.blocks(result, ship), *given(result.shown.kind, report.KIND_FIELDS, ship)]

    def remedy(self, caution: str) -> Remedy | None:
        if "earlier failures" in caution or "short record" in caution or "back to new" in caution:
            return "Import…", self.import_files
        if "still installed" in caution:
            return "Enter it", partial(focus.go_to, self.form.boxes["watched_until"])
        return super().remedy(caution)

    def show_inputs(self) -> None:
        ship, inputs = self.subject.ship, self.inputs
        names = kind_names(ship)
        basics.set_options(self.kinds, named(names), inputs.kind)
        machines = named(names.get(self._picked, ()), "All of this kind")
        basics.set_options(self.machines, machines, inputs.machine)
        kind = inputs.about(self._picked)
        by_date = any((run.kind or UNNAMED) == kind.name for run in inputs.runs)
        by_age = any((event.kind or UNNAMED) == kind.name for event in inputs.events)
        if not by_age:
            kind = kind._replace(unit=DAYS if by_date else HOURS)
        self.form.show_values(kind, ship.settings.currency)
        for widget in (self.kinds, self.machines, self.form):
            widget.setEnabled(bool(names))
        self.form.boxes["unit"].setEnabled(by_age)
        self.form.boxes["yearly_hours"].setEnabled(kind.unit in HOURS_IN)
        self.form.boxes["watched_until"].setEnabled(by_date)
        is_averaged = names and not (by_age or by_date) and kind.repair_day_cost is None
        blanks = {
            "repair_cost": "average" if is_averaged else "none",
            "yearly_hours": f"{usual_hours(ship, kind.name):,.0f}",
            "watched_until": "last date",
        }
        for name, meaning in blanks.items():
            self.form.boxes[name].setProperty("placeholderText", meaning)
        self.events.refresh()
        self.runs.refresh()

    def _set_field(self, spec: Field, value: Any) -> None:
        if spec.name == "watched_until":
            value = iso_date(spec.heading, value)
        kind = self.inputs.about(self._picked)._replace(**{spec.name: value})
        self.set_inputs(kinds=self.inputs.kinds_with(kind))
