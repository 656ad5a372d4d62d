"""Draws the chart data of `core.report` with pyqtgraph."""
