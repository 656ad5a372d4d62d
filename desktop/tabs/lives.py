"""The Lives tab: a sentence for each kind of part, and behind it the plots and figures."""

import datetime
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QListView,
    QListWidgetItem,
    QScrollArea,
    QStackedWidget,
    QTabWidget,
)

from core.lives.assessment import Assessment, assess_all
from core.lives.estimate import LifeModels
from core.report.blocks import Report
from core.report.lives import charts, makers_case, report, tables, text
from core.ship import edits
from core.ship.records import BLEND, OWN, REFERENCE
from desktop.dialogs.reference_life import ReferenceLifeDialog
from desktop.document import Document
from desktop.plots.chart import ChartView
from desktop.plots.report_view import ReportView
from desktop.printing.bar import PrintBar, set_out
from desktop.runner import Runner
from desktop.ship_view import ShipView
from desktop.tabs.coverage_question import CoverageQuestion
from desktop.tabs.remembered import SistersDialog
from desktop.widgets import basics
from desktop.widgets.busy import BusyStrip
from desktop.widgets.cautions import CautionsBox, Remedy
from desktop.widgets.pages import TitledItems, side_list
from desktop.widgets.screen import Room, is_narrow

_CHOICES = (
    (BLEND, "The reference and the record"),
    (REFERENCE, "The reference alone"),
    (OWN, "The record alone"),
)


class LivesTab(ShipView):
    manual_page = "lives"

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.assessments: dict[str, Assessment] = {}
        self._life_models: LifeModels | None = None  # what the assessments are of
        self._had_life = True
        self.runner = Runner(self)
        self.runner.finished.connect(self._show_all)
        self.runner.cancelled.connect(self._stopped)
        # Hundreds of names and a plot are too much for one go.
        self._draw_soon = QTimer(self, singleShot=True, interval=1)
        self._draw_soon.timeout.connect(self._show_view)
        self.names = side_list(350)
        self.names.setLayoutMode(QListView.LayoutMode.Batched)
        self.names.setBatchSize(40)
        self.names.setItemDelegate(TitledItems(self.names))
        self.names.currentRowChanged.connect(lambda: self._show_part())
        self.search = QLineEdit(placeholderText="Find a part or machine", clearButtonEnabled=True)
        self.search.textChanged.connect(self._filter)
        self.title, self.headline, self.source = (
            basics.label(role="heading"),
            basics.label(role="lead"),
            basics.label(role="muted"),
        )
        self.warnings = CautionsBox(document, self._remedy)
        self.verdict = basics.label()
        self.case_bar = PrintBar(self._case, "Case for the maker")
        self.case_bar.issued.connect(document.told)
        self._verdict_row = basics.panel(basics.row(self.verdict, self.case_bar, grow=self.verdict))
        self.question = CoverageQuestion(document)
        self.choice = basics.choice(_CHOICES)
        self.choice.activated.connect(self._pin)
        self.reference_button = basics.button(
            "Reference life…",
            self._set_reference,
            "edit",
            "Say how long this part typically lasts, or take a published life.",
        )
        self.plots, self.rules, self.chart = QComboBox(), QComboBox(), ChartView()
        for box in (self.plots, self.rules):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.activated.connect(self._show_view)
        self.intervals, self.modes, self.figures = ReportView(), ReportView(), ReportView()
        self._hint = basics.label(
            "Point at a failure to see its logbook entry.", "muted", wrap=False
        )
        self.views = QTabWidget()
        self.views.addTab(
            basics.page(
                basics.flow(self.plots, self.rules, self._hint, None), self.chart, grow=self.chart
            ),
            "Plots",
        )
        for view, name in (
            (self.intervals, "Intervals"),
            (self.modes, "How it fails"),
            (self.figures, "Figures"),
        ):
            self.views.addTab(view, name)
        self.views.currentChanged.connect(self._show_view)
        self._views_room = Room(self.views, 290)
        self._controls = basics.panel(
            basics.row(basics.label("Plan on", wrap=False), self.choice, self.reference_button)
        )
        self._detail = QScrollArea(widgetResizable=True)
        detail = basics.column(
            basics.flow(self.title, self._controls, grow=self.title),
            self.headline,
            self._verdict_row,
            self.source,
            self.warnings,
            self._views_room,
            grow=self._views_room,
        )
        self._detail.setWidget(basics.panel(detail))
        self.body = QStackedWidget()
        self.body.addWidget(
            basics.empty_state(
                "No parts yet",
                "Add parts on the Ship tab, or import a life table on the Logbook tab.",
            )
        )
        self.body.addWidget(
            basics.panel(
                basics.row(
                    basics.column(self.search, self.names, grow=self.names),
                    self._detail,
                    grow=self._detail,
                )
            )
        )
        self.print_bar = PrintBar(self._report)
        self.print_bar.issued.connect(document.told)
        self.sisters_button = basics.button(
            "Sister ships…",
            lambda: SistersDialog(self, document).exec(),
            "ship",
            "Pool the lives from a sister ship's file.",
        )
        self.stale = basics.Notice(basics.button("Work them out", self.refresh))
        bar = basics.flow(self.sisters_button, BusyStrip(self.runner), None, self.print_bar)
        self.setLayout(
            basics.column(
                bar, self.stale, self.question, self.body, margin=basics.MARGIN, grow=self.body
            )
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        for widget in (self.names, self.search):
            widget.setFixedWidth(250 if is_narrow(self) else 350)
        self.names.doItemsLayout()

    def _remedy(self, caution: str) -> Remedy | None:
        if "reference life" in caution:
            return "Reference life…", self._set_reference
        if "several ways" in caution or "fails more" in caution:
            return "How it fails", partial(self.views.setCurrentWidget, self.modes)
        if "logbook" in caution:
            return None  # the box knows the way there
        return "Figures", partial(self.views.setCurrentWidget, self.figures)

    def refresh(self) -> None:
        life_models = self.document.life_models
        self.body.setCurrentIndex(int(bool(self.document.ship.parts or self.document.ship.lives)))
        if life_models and self._life_models and life_models.parts is self._life_models.parts:
            return
        self._life_models = life_models
        self.stale.tell("")
        self.question.ask(life_models.coverage.questions if life_models else [])
        self.print_bar.setEnabled(False)
        self.body.setEnabled(False)
        if life_models:
            self.runner.start(partial(assess_all, life_models))

    def _stopped(self) -> None:
        self._life_models = None
        self.stale.tell("The lives were not worked out for the ship as she is now.")

    def _show_all(self, assessments: dict[str, Assessment]) -> None:
        if self._life_models is None:
            return
        chosen = self.current()
        # Among hundreds of kinds, those of which something is known come first.
        assessments = dict(sorted(assessments.items(), key=lambda pair: text.rank(pair[1])))
        self.assessments = assessments
        self.names.blockSignals(True)
        self.names.clear()
        for name, each in assessments.items():
            item = QListWidgetItem(name, self.names)
            item.setData(Qt.ItemDataRole.UserRole, text.headline(each, self._life_models.ship))
        names = list(assessments)
        self.names.setCurrentRow(
            names.index(chosen.known.name) if chosen and chosen.known.name in names else 0
        )
        self.names.blockSignals(False)
        self.print_bar.setEnabled(bool(assessments))
        self.body.setEnabled(True)
        self._filter()
        self._show_part(draw=False)
        self._draw_soon.start()

    def _filter(self) -> None:
        if not self._life_models:
            return
        ship, words = self._life_models.ship, self.search.text().casefold().split()
        shown = []
        for row, (name, each) in enumerate(self.assessments.items()):
            machines = ship.machines_with(each.known.part) if each.known.part else []
            about = " ".join([name, *(machine.name for machine in machines)]).casefold()
            is_match = all(word in about for word in words)
            self.names.setRowHidden(row, not is_match)
            if is_match:
                shown.append(row)
        if shown and self.names.currentRow() not in shown:
            self.names.setCurrentRow(shown[0])

    def current(self) -> Assessment | None:
        item = self.names.currentItem()
        return self.assessments.get(item.text()) if item else None

    def _show_part(self, draw: bool = True) -> None:
        if not (each := self.current()) or not self._life_models:
            return
        known = each.known
        self.title.setText(known.name)
        self.headline.setText(text.headline(each, self._life_models.ship))
        self.source.setText(known.source() if known.belief else "")
        self.warnings.show_cautions(each.warnings)
        self._verdict_row.setVisible(each.verdict is not None and known.recorded)
        self.verdict.setText(makers_case.sentence(each.verdict) if each.verdict else "")
        self.case_bar.setVisible(bool(each.verdict and each.verdict.now))
        self._controls.setVisible(known.part is not None)
        self.choice.setCurrentIndex(
            self.choice.findData(known.part.life_choice if known.part else BLEND)
        )
        rules = ((rule, text.rule_name(rule, self.document.ship)) for rule in each.cheapest)
        basics.set_options(self.rules, rules, each.fitting_rule)
        for view in (0, 1):
            self.views.setTabVisible(view, known.has_life)
        if self._had_life != known.has_life:
            self._had_life = known.has_life
            self.views.setCurrentIndex(0 if self._had_life else 2)
        if draw:
            self._show_view()

    def _show_view(self) -> None:
        if not (each := self.current()) or not self._life_models:
            return
        view = self.views.currentWidget()
        if view is self.intervals:
            self.intervals.show_blocks(tables.intervals(each, self._life_models.ship))
        elif view is self.modes:
            self.modes.show_blocks(tables.modes_in_words(each))
        elif view is self.figures:
            self.figures.show_blocks(
                [*tables.figures(each), *(tables.modes(each) if each.modes else ())]
            )
        elif plots := charts.charts(each, self._life_models):
            basics.set_options(
                self.plots, ((name, name) for name in plots), self.plots.currentData()
            )
            chart, is_cost = (
                plots[self.plots.currentData()],
                self.plots.currentData() == charts.COST,
            )
            self.rules.setVisible(is_cost)
            self._hint.setVisible(any(series.tips for series in chart.series))
            self.chart.show_chart(
                charts.cost_chart(each, self._life_models, self.rules.currentData())
                if is_cost
                else chart
            )

    def _pin(self) -> None:
        if (each := self.current()) and each.known.part:
            name, choice = each.known.name, self.choice.currentData()
            self.document.attempt(
                f"life of {name}",
                lambda ship: edits.put_part(
                    ship, name, replace(ship.part(name), life_choice=choice)
                ),
            )

    def _set_reference(self) -> None:
        if (each := self.current()) and each.known.part:
            name = each.known.name
            dialog = ReferenceLifeDialog(self, self.document.ship.part(name))
            if dialog.exec():
                self.document.attempt(
                    f"reference life of {name}",
                    lambda ship: edits.put_part(ship, name, dialog.part),
                )
            dialog.deleteLater()

    def _case(self) -> Report | None:
        if (each := self.current()) and each.verdict and self._life_models:
            return makers_case.makers_case(each, self._life_models, datetime.date.today())
        return None

    def _report(self) -> Report | None:
        if not self._life_models:
            return None
        make = partial(report.lives_report, self._life_models, self.assessments)
        return set_out(self, partial(make, datetime.date.today()))
