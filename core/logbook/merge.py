"""Brings a file's entries into the ship's, so that importing again changes only what differs."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from core.common import formatting
from core.common.progress import Progress, stage
from core.logbook import question_keys as keys
from core.logbook.batch import SKIP, Ask, ImportBatch, counted
from core.logbook.meter.interpolate import answer_for
from core.logbook.question_keys import Topic
from core.ship.edits import before_correction, next_entry_id
from core.ship.records import FOUND, OVERHAULED, REPLACED, Entry, Life

PASTED = "Pasted cells"


@dataclass
class Merged:
    entries: tuple[Entry, ...] = ()
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    removed: int = 0
    superseded: set[str] = field(default_factory=set)  # files of which this is a later version

    @property
    def changes_anything(self) -> bool:
        return bool(self.added or self.updated or self.removed)


def _event(entry: Entry) -> tuple[object, ...]:
    """What makes two rows the same event. Estimated hours may shift, so then the date does."""
    when = entry.date if entry.estimated and entry.date else entry.meter
    action = REPLACED if entry.action == OVERHAULED else entry.action
    return (
        entry.engine,
        entry.part,
        entry.position,
        when,
        action,
        "" if entry.position else entry.serial,
    )


def without_duplicates(batch: ImportBatch) -> list[Entry]:
    first: dict[tuple[object, ...], Entry] = {}
    entries = []
    repeated: list[Entry] = []
    for entry in batch.entries:
        earlier = first.setdefault(_event(entry), entry)
        if earlier is entry:
            entries.append(entry)
        elif (earlier.cause, earlier.serial) == (entry.cause, entry.serial):
            repeated.append(entry)
        else:
            message = (
                f"Row {earlier.row} of “{earlier.sheet}” has the same work at the same hours, "
                "but tells it differently. Did both happen?"
            )
            if answer_for(
                batch, Ask(keys.one_row(Topic.TWICE), message, (("both", "Both happened"),)), entry
            ):
                entries.append(entry)
    for entry in repeated[:20]:
        earlier = first[_event(entry)]
        batch.note(
            f"Sheet “{entry.sheet}”, row {entry.row} repeats row {earlier.row}, and is counted"
            " once."
        )
    if len(repeated) > 20:
        batch.note(f"{len(repeated) - 20:,} more rows repeat others, and are counted once.")
    return entries


def _by_date(entry: Entry) -> list[tuple[object, ...]]:
    return [(*entry[:3], entry.date, *_event(entry)[4:])] if entry.date else []


def _near_keys(entry: Entry) -> Iterator[tuple[object, ...]]:
    """Keys on which a row still agrees with itself after one of its cells has been corrected."""
    facts = (*entry[:5], entry.date)
    for changed in (3, 4, 2, 1, 0):  # hours, action, position, part, engine
        # With neither date nor hours to go by, only the same row can be the same event.
        row = entry.row if changed == 3 and not entry.date else None
        yield changed, *facts[:changed], *facts[changed + 1 :], row


def merge_entries(batch: ImportBatch, new: list[Entry], progress: Progress) -> Merged:
    old = batch.ship.entries
    pairing = _Pairing(old, new, progress)
    everything = range(len(old))
    pairing.pair(pairing.as_imported, everything, _same_event)
    # The file may now say what the chief had already put right, or typed in by hand.
    pairing.pair(old, everything, _same_event)
    # The same work on the same day is the same event, whatever its hours now are.
    pairing.pair(pairing.as_imported, everything, _by_date)

    sizes = Counter(entry.file for entry in old if entry.file)
    matched = Counter(old[n].file for n in pairing.pairs)
    superseded = {file for file, size in sizes.items() if matched[file] >= size / 2}
    earlier = [n for n, entry in enumerate(old) if entry.file in superseded]
    pairing.pair(pairing.as_imported, earlier, _near_keys)
    if superseded:  # last month's few rows may have come under yet another name
        pairing.pair(pairing.as_imported, everything, _near_keys, _in_same_place)
        pairing.pair(pairing.as_imported, earlier, _by_row, _hours_are_close)
    missing = [old[n] for n in earlier if n not in pairing.pairs]
    gone = _vanished(batch, missing, list(pairing.pairs.values()))

    from_files = {machine.name for machine in batch.ship.machines if machine.from_files}
    improved = {n: _improved(old[n], entry, from_files) for n, entry in pairing.pairs.items()}
    kept = (improved.get(n, entry) for n, entry in enumerate(old) if entry.id not in gone)
    first_id = next_entry_id(batch.ship)
    added = [
        Entry._make((*entry[:-1], first_id + n)) for n, entry in counted(pairing.unpaired, progress)
    ]
    updated = sum(entry is not old[n] for n, entry in improved.items())
    return Merged(
        (*kept, *added), len(added), updated, len(improved) - updated, len(gone), superseded
    )


def _same_event(entry: Entry) -> list[tuple[object, ...]]:
    return [_event(entry)]


def _by_row(entry: Entry) -> list[tuple[object, ...]]:
    return [(entry.slot, entry.action, entry.sheet == entry.file or entry.sheet, entry.row)]


def _in_same_place(old: Entry, new: Entry) -> bool:
    return bool(old.file and old.date) and (old.engine, old.row) == (new.engine, new.row)


def _hours_are_close(old: Entry, new: Entry) -> bool:
    return abs(old.meter - new.meter) < 500


class _Pairing:
    """Pairs new entries with old ones, each at most once, by ever looser keys."""

    def __init__(self, old: Sequence[Entry], new: list[Entry], progress: Progress) -> None:
        self.as_imported = [before_correction(entry) for entry in old]
        self.pairs: dict[int, Entry] = {}  # by the old entry's place in the logbook
        self.unpaired = new
        self.progress = stage(progress, 0, 0)

    def pair(
        self,
        old: Sequence[Entry],
        candidates: Sequence[int],
        keys: Callable[[Entry], Iterable[tuple[object, ...]]],
        allowed: Callable[[Entry, Entry], bool] = lambda old, new: True,
    ) -> None:
        index = defaultdict(list)
        for _, n in counted(candidates if self.unpaired else (), self.progress):
            if n not in self.pairs:
                for key in keys(old[n]):
                    index[key].append(n)
        if not index:
            return
        waiting, self.unpaired = self.unpaired, []
        for _, entry in counted(waiting, self.progress):
            found = (n for key in keys(entry) for n in index.get(key, ()) if n not in self.pairs)
            match = next((n for n in found if allowed(old[n], entry)), None)
            if match is None:
                self.unpaired.append(entry)
            else:
                self.pairs[match] = entry


def _improved(old: Entry, new: Entry, from_files: set[str]) -> Entry:
    """The old entry itself unless the new one should change it. The chief's word always stands."""
    if old.imported_as or not old.file or (new.estimated and not old.estimated):
        return old
    if new.estimated and new.engine in from_files and (old.date, old.estimated) == (new.date, True):
        new = new._replace(meter=old.meter)  # such estimates are kept up with the meter anyway
    if old.cause == FOUND != new.cause and old.original == new.original and old.file == new.file:
        new = new._replace(cause=FOUND)  # it put right a defect that another file told of
    facts = Entry._fields.index("file")
    if old[:facts] == new[:facts]:
        return old
    if old.file != new.file:
        # Another account of the same event may be barer. What it leaves out is not undone.
        blank = (name for name in Entry._fields[:facts] if getattr(new, name) in ("", None))
        new = new._replace(**{name: getattr(old, name) for name in blank})
        if old[:facts] == new[:facts]:
            return old
    return new._replace(id=old.id)


def _vanished(batch: ImportBatch, missing: list[Entry], present: list[Entry]) -> set[int]:
    """The ids of entries that were struck out of the file, and that the chief agrees to drop."""
    spans: dict[tuple[str, str], list[float]] = defaultdict(list)
    for entry in present:
        spans[entry.engine, entry.part].append(entry.meter)
    # Rows cut off the top to keep the file short, or moved to another, are not struck out.
    first = {key: min(meters) for key, meters in spans.items()}
    queried = {(q.sheet, q.row) for q in batch.questions}
    gone = set()
    for entry in missing:
        inside = entry.meter >= first.get((entry.engine, entry.part), math.inf)
        if inside and not entry.imported_as and (entry.sheet, entry.row) not in queried:
            message = (
                f"This row is no longer in the file: {entry.slot}, {entry.action} at "
                f"{formatting.hours(entry.meter)}. Keep it in the ship's logbook?"
            )
            ask = Ask(keys.one_row(Topic.GONE), message, (("keep", "Keep it"),))
            if batch.answers.get(keys.row_key(Topic.GONE, entry.original)) == SKIP:
                gone.add(entry.id)
            else:
                answer_for(batch, ask, entry)
    return gone


def merge_lives(batch: ImportBatch) -> tuple[tuple[Life, ...], int]:
    """(the ship's life-table rows with this file's, how many are new).

    Equal rows are ties, not duplicates, so a later version replaces its table whole.
    """

    def facts(lives: Iterable[Life]) -> Counter[tuple[object, ...]]:
        return Counter(life[:6] for life in lives)

    new = facts(batch.lives)
    parts = {life.part for life in batch.lives}
    tables = defaultdict(list)
    for life in batch.ship.lives:
        tables[life.file, life.part].append(life)
    kept: list[Life] = []
    replaced: list[Life] = []
    for (file, part), lives in tables.items():
        telling = facts(life for life in lives if life.failed) or facts(lives)
        is_version = (telling & new).total() > telling.total() / 2 or file == batch.file != PASTED
        (replaced if part in parts and is_version else kept).extend(lives)
    if facts(replaced) == new and [life.mode for life in replaced] == [
        life.mode for life in batch.lives
    ]:
        return batch.ship.lives, 0
    return (*kept, *batch.lives), (new - facts(replaced)).total()
