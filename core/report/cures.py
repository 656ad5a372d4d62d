"""Where each caution is put right.

A caution names its cure in words, since it must stand alone on paper and in JSON. The window's
button goes where those words say.
"""

import re
from typing import NamedTuple


class Cure(NamedTuple):
    label: str  # of its button
    tab: str
    page: str = ""  # how the name of a page within the tab begins


IMPORT = Cure("Import…", "")
LIVES = Cure("Lives", "Lives")
LOGBOOK = Cure("Logbook", "Logbook")
STOPS = Cure("Stops", "Ship", "Stops")
COSTS = Cure("Costs", "Ship", "Season and costs")
PRICES = Cure("Prices", "Ship", "Prices and spares")
HOURS = Cure("Hours", "Ship", "Machines and hours")

# The first that matches counts, so the particular stand before the general.
_NAMED = (
    (r"^Clash: ", STOPS),
    (r"rows to check", Cure("Rows to check", "Due", "Rows to check")),
    (r"Import the (latest|copies)|work is missing, import it", IMPORT),
    (r"^The logbook is simulated|^The search ran out", COSTS._replace(label="Settings")),
    (r"has no hour meter|“Logbook starts at”", HOURS),
    (
        r"waiting for an answer|questions? waits? on the Logbook",
        Cure("Questions", "Logbook", "Questions"),
    ),
    (r"Lives tab", LIVES),
    (r"[Dd]elay cost|^The (budget|labour limit)|^The list (is|takes|leaves) ", COSTS),
    (r"\b(prices?|[Rr]eplacement cost)\b.*Ship tab|by their lead times", PRICES),
    (r"\b(stops?|docking)\b.*Ship tab", STOPS),
    (r"\b[Hh]ours\b.*Ship tab", HOURS),
    (r"Ship tab", Cure("Ship", "Ship")),
    (r"Work list tab", Cure("Work list", "Work list")),
    (r"Due tab", Cure("Due", "Due")),
    (r"fitted curve|oldest on record|causing failures|fails more|^Rests (on|mainly) ", LIVES),
    (r"^(Left out of the plan|Dated by the schedule)", LIVES),
    (r"Logbook tab|\b[Tt]he logbook|fitted again after|no reason on record", LOGBOOK),
)


def cure_of(caution: str) -> Cure | None:
    return next((cure for words, cure in _NAMED if re.search(words, caution)), None)
