"""The history of each position of one part of one machine, as a chart."""

from PySide6.QtWidgets import QComboBox

from core.report.lives.timeline import timeline
from desktop.document import Document
from desktop.plots.chart import ChartView
from desktop.ship_view import ShipView
from desktop.widgets import basics


class TimeLine(ShipView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.engine, self.part, self.chart = QComboBox(), QComboBox(), ChartView()
        for box in (self.engine, self.part):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.activated.connect(self.refresh)
        self.hint = basics.label("", "muted", wrap=False)
        head = basics.row(
            basics.label("Machine", wrap=False),
            self.engine,
            basics.label("Part", wrap=False),
            self.part,
            self.hint,
            None,
        )
        self.setLayout(basics.column(head, self.chart, grow=self.chart))

    def refresh(self) -> None:
        life_models = self.document.life_models
        if not life_models:
            return
        ship = life_models.ship
        machines = [m.name for m in ship.machines if m.has_meter and ship.parts_of(m)]
        basics.set_options(
            self.engine, ((name, name) for name in machines), self.engine.currentData()
        )
        parts = ship.parts_of(ship.machine(self.engine.currentData())) if machines else []
        basics.set_options(self.part, ((p.name, p.label) for p in parts), self.part.currentData())
        self.chart.setVisible(bool(parts))
        self.hint.setText(
            "Point at a mark to see its entry."
            if parts
            else "A time line needs a machine's running hours. Enter them on the Ship tab."
        )
        if parts:
            self.chart.show_chart(
                timeline(life_models, self.engine.currentData(), self.part.currentData())
            )
