"""Shows what `core.report` describes: charts with pyqtgraph, diagrams, and whole reports."""
