"""A folder of old copies, or a handful dropped together: one import, with one question to go on."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress
from core.load import Gathered, gather, open_file, source_of
from core.logbook.reader import Stage
from core.ship.records import Ship
from core.store.shipfile import is_ship_file
from desktop.widgets import message_boxes
from desktop.widgets.wait_dialog import wait_for

_FEW = 3  # files, each of which can still have a preview of its own
_NOTES_SHOWN = 4


def are_copies(parent: QWidget, paths: list[Path]) -> bool:
    if any(path.is_dir() for path in paths):
        return True
    if len(paths) <= _FEW or any(map(is_ship_file, paths)):
        return False

    def look(progress: Progress) -> bool:
        with suppress(Refusal):  # its own import will say what is wrong with it
            return open_file(Ship(), source_of(paths[0]), progress).holds(Stage.SCHEDULE)
        return False

    return bool(message_boxes.trying(parent, lambda: wait_for(parent, "Reading the files", look)))


def with_copies(parent: QWidget, ship: Ship, paths: list[Path]) -> tuple[Ship, str] | None:
    """(the ship with them in her, a sentence on what they brought), if the chief accepts it."""
    work = partial(gather, paths, ship)
    gathered = message_boxes.trying(parent, lambda: wait_for(parent, "Reading the copies", work))
    if not gathered:
        return None
    summary, notes = _summary(ship, gathered), list(gathered.notes)
    more = ["There are more notes under Show Details."] if len(notes) > _NOTES_SHOWN else []
    text = "\n\n".join([summary, *notes[:_NOTES_SHOWN], *more])
    details = "\n\n".join(notes) if more else ""
    accepted = message_boxes.message(parent, text, "Import", details=details)
    return (gathered.ship, summary) if accepted else None


def _summary(before: Ship, gathered: Gathered) -> str:
    ship, files = gathered.ship, formatting.count(len(gathered.imports), "file")
    entries = formatting.count(
        sum(each.added for each in gathered.imports), "new entry", "new entries"
    )
    sentences = [f"Read for {ship.settings.name}: {files}, with {entries}."]
    if ship.tasks and (day := ship.settings.as_of):
        verb = "stays" if day == before.settings.as_of else "is"
        sentences.append(f"The schedule {verb} that of {day.day} {day:%B %Y}.")
    if ship.questions:
        waiting = formatting.count(len(ship.questions), "row waits", "rows wait")
        sentences.append(f"{waiting} for an answer on the Logbook tab.")
    return " ".join(sentences)
