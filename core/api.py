"""The public part of `core`. These names keep working in every later release; no others do.

Results are the dictionaries that the commands print with `--json`: see docs/manual/commands.md.
"""

import datetime
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from core.common.errors import Refusal
from core.history.derive import derive
from core.layup.plan import make_plan
from core.layup.work_list import work_list
from core.lives.assessment import assess_all
from core.lives.estimate import estimate_lives
from core.load import Gathered, gather
from core.report.json_data import Data, lives_data, questions_data
from core.report.layup.work_data import work_data
from core.report.schedule.due_data import due_data
from core.schedule.due import schedule_of
from core.schedule.work import end_date
from core.ship.records import Entry, Life, Slot
from core.store.shipfile import AlreadyThere, ShipFile

__all__ = ["Refusal", "due", "import_files", "lives", "plan", "tables"]


def _imported(path: Path, files: tuple[str | Path, ...]) -> tuple[Gathered, list[str]]:
    if not os.path.exists(path):
        gathered = gather(files)
        # If another import came first, this one adds to it.
        with suppress(AlreadyThere), ShipFile(path, gathered.ship, only_new=True) as created:
            return gathered, created.notices
    with ShipFile(path) as opened:
        gathered = gather(files, opened.ship)
        if gathered.ship != opened.ship:
            opened.try_back_up()
            opened.save(gathered.ship)
    return gathered, opened.notices


def import_files(ship_file: str | Path, *files: str | Path) -> Data:
    """Adds the files to a ship file, creating it if need be. All go in, or none."""
    gathered, notices = _imported(Path(ship_file), files)
    counts = ("added", "updated", "unchanged", "removed", "ages", "lives")
    return {
        **{name: sum(getattr(each, name) for each in gathered.imports) for name in counts},
        "summary": [f"{each.file}: {each.summary()}" for each in gathered.imports],
        "notes": [*notices, *gathered.notes],
        "questions": questions_data(gathered.ship.questions),
    }


def due(*files: str | Path) -> Data:
    """Every task and when it falls due, from files read as one ship."""
    return due_data(schedule_of(gather(files).ship))


def lives(*files: str | Path) -> Data:
    """Each kind of part's life and each position's age, from files read as one ship."""
    life_models = estimate_lives(gather(files).ship)
    return lives_data(life_models, assess_all(life_models))


def plan(*files: str | Path, until: datetime.date | str | None = None) -> Data:
    """The work up to a date, with what pays to renew sooner, from files read as one ship."""
    day = end_date(until) if isinstance(until, str) else until
    day = day.date() if isinstance(day, datetime.datetime) else day
    return work_data(work_list(make_plan(estimate_lives(gather(files).ship)), day))


def tables(*files: str | Path) -> dict[str, Any]:
    """The logbook as it was understood, as pandas DataFrames: "entries", "lives" and "ages"."""
    import pandas

    ship = gather(files).ship
    history = derive(ship)
    entries = pandas.DataFrame([e for e in ship.entries if not e.deleted], columns=Entry._fields)
    every = [life for lives in history.lives.values() for life in lives]
    ages = [(*slot, age.hours) for slot, age in history.ages.items()]
    return {
        "entries": entries[[*Slot._fields, "meter", "date", "action", "cause", "mode", "remarks"]],
        "lives": pandas.DataFrame(every, columns=Life._fields)[
            ["part", "hours", "failed", "count", "watched_from", "last_good", "mode"]
        ],
        "ages": pandas.DataFrame(ages, columns=[*Slot._fields, "hours"]),
    }
