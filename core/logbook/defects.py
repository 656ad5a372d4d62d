"""Keeps the ship's open defects: adds a file's, and drops those that have been put right."""

import datetime
from collections.abc import Sequence

from core.common.formatting import folded
from core.logbook.batch import ImportBatch
from core.ship.records import FOUND, INSPECTED, PLANNED, Entry
from core.ship.tasks import Defect


def _identity(defect: Defect) -> tuple[object, ...]:
    """A later list may word the same defect anew, but keeps its place and date."""
    told = "" if defect.part and defect.position and defect.date else folded(defect.text)
    return defect.machine, defect.date, told, defect.part, defect.position


def _wording(defect: Defect) -> tuple[object, ...]:
    return defect.machine, defect.date, folded(defect.text)


def _is_cured_by(defect: Defect, entry: Entry) -> bool:
    if entry.action == INSPECTED or entry.deleted or defect.position != entry.position:
        return False
    if defect.date and entry.date and defect.date != entry.date:
        return entry.date > defect.date
    # On one day, or with no dates, the order of the rows tells.
    if (defect.file, defect.sheet) == (entry.file, entry.sheet):
        return (entry.row or 0) > (defect.row or 0)
    return bool(defect.date and entry.date)


def _cures(defects: Sequence[Defect], entries: Sequence[Entry]) -> dict[Defect, Entry]:
    """The first work on each defect's part since it was noted."""
    waiting: dict[tuple[str, str], list[Defect]] = {}
    for defect in defects:
        waiting.setdefault((defect.machine, defect.part), []).append(defect)
    found: dict[Defect, Entry] = {}
    for entry in entries if waiting else ():
        for defect in waiting.get(entry[:2], ()):
            if _is_cured_by(defect, entry) and _when(entry) <= _when(found.get(defect, entry)):
                found[defect] = entry
    return found


def _when(entry: Entry) -> tuple[datetime.date, float]:
    return entry.date or datetime.date.max, entry.meter


def blame_defects(batch: ImportBatch) -> None:
    """Work that puts a known defect right was done for that damage, whether or not it says so."""
    cures = set(_cures([*batch.ship.defects, *batch.defects], batch.entries).values())
    if cures:
        batch.entries = [
            e._replace(cause=FOUND) if e.cause in ("", PLANNED) and e in cures else e
            for e in batch.entries
        ]


def open_defects(batch: ImportBatch, entries: Sequence[Entry]) -> tuple[Defect, ...]:
    """The ship's defects after this import. `entries` is her whole logbook."""
    known = {_identity(defect): defect for defect in batch.ship.defects}
    for defect in batch.defects:
        earlier = known.get(_identity(defect))
        if not (earlier and earlier.closed):
            known[_identity(defect)] = defect
    closed = {
        key for defect in batch.closed_defects for key in (_identity(defect), _wording(defect))
    }
    closed -= {key for defect in batch.defects for key in (_identity(defect), _wording(defect))}
    cured = _cures(list(known.values()), entries)
    return tuple(
        defect
        for identity, defect in known.items()
        if defect.closed
        or not (identity in closed or _wording(defect) in closed or defect in cured)
    )
