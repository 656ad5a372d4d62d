"""The one protocol for every layout of sheet: recognise it, then read it into the ship.

`core.load.READERS` lists the readers, and `importer` runs them.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from enum import IntEnum

from core.common.progress import Progress
from core.logbook.result import Import
from core.sheets.cells import Sheet
from core.ship.records import Ship


class Stage(IntEnum):
    """The order in which claims are read, whatever the order of their files."""

    SET_UP = 0
    SCHEDULE = 1
    LOGBOOK = 2
    STUDY = 3


@dataclass(frozen=True)
class Claim:
    """Sheets that a reader has recognised, and that no later reader will see."""

    sheets: Sequence[Sheet]
    # Called again after each answer, so work that needs no ship belongs in `recognise`.
    read: Callable[[Ship, Progress], Import]
    # Among the claims of one stage the lowest is read first, and equals in the order given.
    rank: Callable[[Ship], float] = lambda ship: 0
    vessel: str = ""  # the ship whose own schedule it is, where it names her
    # A copy that bears no date is as of today, unless others of its `series` come in with it.
    series: Hashable = None
    among_copies: "Claim | None" = None


@dataclass(frozen=True)
class Reader:
    stage: Stage
    # Given the file's name and its unclaimed sheets. None if none is of this reader's layout.
    recognise: Callable[[str, list[Sheet]], Claim | None]
    # A glance at a sheet's `heading_keys`. The reader is shown only the sheets that pass.
    signs: Callable[[list[set[str]]], bool] | None = None
    # Whether a file with such sheets is all of a piece, so that the rest are its menus, settings
    # and analyses. Those are passed over, unless a later reader is `sure` of them.
    owns_file: bool = False
    # Whether it is only for the sheets beside such a file's, which would else be passed over.
    only_beside: bool = False
    sure: Callable[[Sheet], bool] = lambda sheet: False
    # Whether it raises questions. No other is run again for an answer: the chief may since have
    # changed what it brought.
    asks: bool = False
