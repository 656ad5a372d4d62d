"""The Ship tab: the set-up, page by page."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from PySide6.QtWidgets import QApplication, QScrollArea, QWidget

from core.common.errors import Refusal
from core.load import prices_from
from core.ship import checks, edits, fields
from core.ship.fields import Field
from core.ship.records import Source
from desktop.dialogs.library import add_parts
from desktop.document import Document
from desktop.ship_view import ShipView
from desktop.tabs.ship.map import HoursMap
from desktop.tabs.ship.places import PlacesPage
from desktop.tabs.ship.stops import StopsPage
from desktop.tabs.ship.tables import ENGINES, JOBS, PARTS, RecordTable
from desktop.widgets import basics
from desktop.widgets.form import Form
from desktop.widgets.pages import SidePages
from desktop.widgets.wait_dialog import wait_for

_GROUPS = {
    "The ship": ("name", "currency", "simulated"),
    "The season": ("season_hours", "voyage_hours", "port_hours", "speed", "speed_one_out"),
    "Costs": (
        "delay_cost",
        "running_cost",
        "running_share",
        "repair_cost_per_hour",
        "repair_cost_rise",
    ),
    "The plan": (
        "seasons_ahead",
        "discount_rate",
        "budget",
        "labour_limit",
        "failure_ceiling",
        "spares_chance",
    ),
}
_PARTS = (
    "name",
    "per_engine",
    "replacement_cost",
    "repair_cost",
    "repair_hours",
    "on_failure",
    "typical",
    "way",
    "life_source",
    "machine_type",
)
_DETAILS = ("name", "shape", "scale", "life_source")
_LIMITS = (
    "name",
    "needs",
    "limit_hours",
    "maker_interval",
    "labour_hours",
    "recondition_cost",
    "recondition_share",
)
_SPARES = (
    "name",
    "part_number",
    "replacement_cost",
    "recondition_cost",
    "lead_days",
    "stock",
    "class_minimum",
)
_LIST = (
    "A parts list or a quotation, with its headings: Part, Price, Part number, Stock, Lead time."
)


class SettingsForm(Form):
    """Some of the ship's settings, saved as they are entered."""

    def __init__(
        self,
        document: Document,
        names: tuple[str, ...],
        notice: basics.Notice,
        explained: bool = True,
    ) -> None:
        def changed(spec: Field, value: Any) -> Any:
            return edits.set_settings(document.ship, **{spec.name: value})

        specs = [fields.named(fields.SETTINGS, name) for name in names]
        super().__init__(
            specs,
            notice,
            lambda spec, value: document.change(spec.heading, changed(spec, value)),
            changed,
            explained,
        )
        self.document = document
        document.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        self.show_values(self.document.ship.settings, self.document.ship.settings.currency)


class _SettingsPage(ShipView):
    def __init__(self, document: Document, notice: basics.Notice) -> None:
        super().__init__(document)
        self.forms = {
            title: SettingsForm(document, names, notice) for title, names in _GROUPS.items()
        }
        self._example = basics.Notice()
        cards = [
            basics.panel(basics.column(basics.label(title, "heading"), form, margin=10), "card")
            for title, form in self.forms.items()
        ]
        scroll = QScrollArea(widgetResizable=True)
        scroll.setWidget(basics.panel(basics.column(*cards, None)))
        self.setLayout(basics.column(self._example, scroll, grow=scroll))

    def refresh(self) -> None:
        example = checks.has_example_costs(self.document.ship.settings)
        self._example.tell(
            "The delay cost is still the example from a 1991 paper. It drives the list, so enter"
            " your own."
            if example
            else "",
            "info",
        )


class ShipTab(QWidget):
    manual_page = "ship"

    def __init__(
        self,
        document: Document,
        import_workbook: Callable[[], None],
        export_workbook: Callable[[], None],
    ) -> None:
        super().__init__()
        self.notice = notice = basics.Notice()
        self.engines = RecordTable(document, ENGINES, notice, rows_high=2)
        self.map = HoursMap(document, notice)
        self._document, self._import = document, import_workbook
        self.pages = SidePages(
            {
                "Machines and hours": lambda: basics.panel(
                    basics.column(self.engines, self.map, grow=self.map)
                ),
                "Stops": lambda: self.stops,
                "Where work is done": lambda: self.places,
                "Season and costs": lambda: self.settings,
                "Parts": lambda: self.parts,
                "Jobs and limits": lambda: basics.panel(
                    basics.column(self.jobs, self.limits, grow=self.limits)
                ),
                "Prices and spares": lambda: self.spares,
                "Details": lambda: self.details,
            }
        )
        self.pages.add_below(
            basics.button("Import set-up…", import_workbook, "import", "Read a ship workbook."),
            basics.button(
                "Export set-up…",
                export_workbook,
                "export",
                "Write the set-up as a ship workbook, to edit in Excel.",
            ),
        )
        self.pages.names.currentRowChanged.connect(self._clear_notice)
        document.changed.connect(self._clear_notice)
        self.setLayout(basics.column(self.pages, notice, margin=basics.MARGIN, grow=self.pages))

    def _clear_notice(self) -> None:
        """It spoke of another page, or of the ship as she was."""
        self.notice.tell("")

    @cached_property
    def stops(self) -> StopsPage:
        return StopsPage(self._document, self.notice)

    @cached_property
    def places(self) -> PlacesPage:
        return PlacesPage(self._document, self.notice)

    @cached_property
    def settings(self) -> _SettingsPage:
        return _SettingsPage(self._document, self.notice)

    @cached_property
    def parts(self) -> RecordTable:
        document = self._document
        library = basics.button("Add from the library…", lambda: add_parts(document, self), "add")
        about = "Leave Typical life blank for a part whose logbook will tell."
        return RecordTable(document, PARTS, self.notice, _PARTS, buttons=[library], about=about)

    @cached_property
    def jobs(self) -> RecordTable:
        about = "Opening up is paid once for a cylinder, however many of its parts need it."
        return RecordTable(self._document, JOBS, self.notice, rows_high=3, about=about)

    @cached_property
    def limits(self) -> RecordTable:
        return self._of_parts(_LIMITS, "What each part needs, and its limits")

    @cached_property
    def spares(self) -> RecordTable:
        return self._of_parts(
            _SPARES,
            "Prices and spares",
            "Reconditioning is an overhaul. Blank spares are not counted; 0 is none.",
            basics.button("Paste a price list", self._paste_prices, about=_LIST),
            basics.button("Import…", self._import, "import", _LIST),
        )

    @cached_property
    def details(self) -> RecordTable:
        about = "The lives of the Parts page as Weibull parameters, as papers give them."
        return self._of_parts(_DETAILS, "Reference lives", about)

    def _of_parts(
        self, names: tuple[str, ...], title: str, about: str = "", *buttons: QWidget
    ) -> RecordTable:
        return RecordTable(
            self._document, PARTS, self.notice, names, title, about, buttons, fixed=True
        )

    def _paste_prices(self) -> None:
        source = Source("The pasted list.txt", QApplication.clipboard().text().encode())
        ship = self._document.ship
        try:
            result = wait_for(self, "Reading the prices", lambda _: prices_from(ship, source))
        except Refusal as refusal:
            self.notice.tell(f"Not changed. {refusal}", "error")
            return
        self._document.change("the pasted prices", result.ship)
        self.notice.tell(" ".join([result.summary(), *result.notes]), "info")
