"""The page for "Is anything drifting?"."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from core.common import formatting, limits
from core.common.progress import Progress
from core.report.blocks import Block, Report
from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Ship, Slot
from core.studies.drift import report, sheet, study
from core.studies.drift.example import example
from core.studies.drift.inputs import Inputs
from desktop.document import Document
from desktop.keyboard import focus
from desktop.studies.records_page import DatedTable, RecordsPage, named, narrow_choice
from desktop.widgets import basics, message_boxes
from desktop.widgets.cautions import Remedy
from desktop.widgets.form import Form
from desktop.widgets.wait_dialog import wait_for

# fmt: off
_WATCH = (
    Field("unit", "Unit", fields.TEXT, "Printed beside the readings, such as mm.", optional=True),
    Field("highest", "Highest allowed", fields.NUMBER,
          "The maker's or class limit, for a reading that rises as things get worse.",
          least=-1e12, optional=True),
    Field("lowest", "Lowest allowed", fields.NUMBER,
          "The limit for a reading that falls, such as a thickness or a pressure.",
          least=-1e12, optional=True),
    Field("wear", "It measures wear", fields.FLAG,
          "Wear is bound to grow, so it is always followed to its limit, and is called drift only "
          "when it is much faster than on the other cylinders."),
)
_MEASUREMENT = (
    Field("engine", "Engine", fields.TEXT, "As on the Ship tab.", optional=True),
    Field("what", "Reading", fields.TEXT, "What was measured, such as Liner wear."),
    Field("position", "Cylinder", fields.WHOLE, "Blank for a reading of the whole engine.",
          "", 1, limits.POSITIONS, optional=True),
    Field("hours", "Engine hours", fields.NUMBER, "The engine's total when it was measured.", "h",
          optional=True),
    Field("date", "Date", fields.TEXT, "Like 2024-03-31. Needed only where there are no hours.",
          optional=True),
    Field("value", "Value", fields.NUMBER, "What was read.", least=-1e12, optional=True),
)
# fmt: on


class DriftPage(RecordsPage):
    question = report.QUESTION
    about = (
        "Monthly full-power readings and wear measurements, each against its own past, its"
        " neighbours and its limit."
    )
    example_name = "a simulated engine's readings"
    inputs_type = Inputs
    uses_list = True
    fields = (
        Field(
            "false_alarms",
            "Chance of a false alarm",
            fields.SHARE,
            "The chance that anything at all is flagged when every reading is steady. A smaller"
            " one needs a larger drift before it speaks.",
            least=0.001,
            most=0.2,
        ),
    )
    manual_page = "drift"
    reader = sheet.LENIENT_READER
    compute = staticmethod(study.run)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.whats, self.worn_part = narrow_choice(), narrow_choice()
        self.whats.setAccessibleName("Reading to show")
        self.worn_part.setAccessibleName("Part that wears")
        self.worn_part.setToolTip(
            basics.tip(
                "It is proposed for the lay-up list, and its readings restart when it is renewed."
            )
        )
        self.whats.activated.connect(lambda: self.set_inputs(what=self.whats.currentData()))
        self.worn_part.activated.connect(lambda: self._set_watch(part=self.worn_part.currentData()))
        self.watch_form = Form(_WATCH, self.notice, self._set_watch_field)
        self.list_button = basics.button(
            "Put on the lay-up list",
            self._put_on_list,
            "worklist",
            "Fixes for renewal the parts whose wear will pass its limit next season.",
        )
        self.list_button.setEnabled(False)
        self.add_to_side(
            basics.button("Import readings…", self.import_files, "import", sheet.LAYOUTS),
            basics.label("Reading to show", "strong"),
            self.whats,
            self.watch_form,
            basics.label("Part that wears"),
            self.worn_part,
            self.list_button,
        )
        self.readings = DatedTable(
            self,
            "measurements",
            _MEASUREMENT,
            "A row for each value read.",
            "Import readings, paste rows from Excel, or press Add row.",
        )
        self.readings.dated = ("date",)
        self.views.addTab(self.readings, "Readings")

    def example(self, progress: Progress) -> Ship:
        return example()

    def blocks(self, result: study.Result, ship: Ship) -> Iterable[Block]:
        return report.blocks(result, ship)

    def printed_blocks(self, result: study.Result, ship: Ship) -> Iterable[Block]:
        return report.blocks(result, ship, on_paper=True)

    def remedy(self, caution: str) -> Remedy | None:
        if caution.startswith("No limit"):
            return "Enter it", partial(focus.go_to, self.watch_form.boxes["highest"])
        if "“Part that wears”" in caution:
            return "Choose it", partial(focus.go_to, self.worn_part)
        return super().remedy(caution) or ("Readings", partial(self.turn_to_view, self.readings))

    def show_inputs(self) -> None:
        super().show_inputs()
        self._show_watch(self.inputs.what or self.whats.currentData())
        self.readings.refresh()

    def _show_watch(self, what: str) -> None:
        ship, inputs = self.subject.ship, self.inputs
        whats = dict.fromkeys(each.what for each in inputs.measurements if each.what)
        basics.set_options(self.whats, named(whats), what)
        watch = inputs.about(self.whats.currentData() or "")
        self.watch_form.show_values(watch._replace(wear=watch.wear or bool(watch.part)), "")
        known = dict.fromkeys(filter(None, (*(part.name for part in ship.parts), watch.part)))
        basics.set_options(self.worn_part, named(known, "None"), watch.part)
        for widget in (self.whats, self.watch_form, self.worn_part):
            widget.setEnabled(bool(whats))

    def _set_watch_field(self, spec: Field, value: Any) -> None:
        is_no_wear = spec.name == "wear" and not value
        self._set_watch(**{spec.name: value}, **({"part": ""} if is_no_wear else {}))

    def _set_watch(self, **values: Any) -> None:
        what = self.whats.currentData()
        watch = self.inputs.about(what)._replace(**values)
        self.set_inputs(what=what, watches=self.inputs.watches_with(watch))

    def run(self) -> None:
        self.watch_form.finish()
        super().run()

    def report(self) -> Report | None:
        self.watch_form.finish()
        return super().report()

    def _forget_result(self) -> None:
        super()._forget_result()
        self.list_button.setEnabled(False)

    def _finished(self, result: study.Result) -> None:
        super()._finished(result)
        self.list_button.setEnabled(bool(self._waiting()))
        # A limit that is being typed must not land on another reading.
        if not any(box.hasFocus() for box in self.watch_form.boxes.values()):
            self._show_watch(report.shown_what(result, self.subject.ship))

    def _waiting(self) -> tuple[Slot, ...]:
        listed = report.on_list(self.subject.ship)
        return tuple(slot for slot in self.result.proposed if slot not in listed)

    def _put_on_list(self) -> None:
        waiting = self._waiting()
        work = partial(study.put_on_list, self.subject.ship, waiting)
        if not (
            done := message_boxes.trying(self, lambda: wait_for(self, "Checking the parts", work))
        ):
            return
        ship, faults = done
        added = [slot for slot in waiting if slot in report.on_list(ship)]
        if self.subject.change("worn parts put on the list", ship):
            whose = "the example's" if self.subject.example else "the lay-up"
            told = [f"Put on {whose} list: {formatting.listed(added, 4)}."] if added else []
            self.notice.tell(" ".join([*told, *faults]), "warning" if faults else "info")
