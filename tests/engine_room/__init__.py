"""A simulated engine room, written as ships keep it, with the right answers beside it.

All data is simulated, and the kinds of task are model-labelled. truth.py describes the answers.
"""

from pathlib import Path

from . import blocks, tables
from .files import save
from .simulation import simulate
from .truth import truth_of

LAYOUTS = {
    "sheets": tables.sheet_per_machine,
    "flat": tables.flat_export,
    "sections": tables.sections,
    "blocks": blocks.running_hours,
}


def write(path, seed, layout="sheets", copies=1, small=False, months_later=0):
    """Write one ship's workbook to `path` and return its truth.

    The seed picks the ship, its hands, its headings and their order. "flat" and "sections" may
    be written as .csv. `copies` multiplies the tasks by adding machines, but never a second main
    engine. `small` gives 18 machines. `months_later` gives the same ship's later workbook.
    """
    ship = simulate(seed, copies, small, months_later)
    sheets = LAYOUTS[layout](ship)
    save(Path(path), sheets, ship)
    return truth_of(ship, sheets)
