"""Brings a file's entries into the ship's, so that importing again changes only what differs."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from core.logbook.harvest import SKIP, Ask, Harvest, row_key
from core.logbook.readings import answer_for
from core.ship import words
from core.ship.edits import before_correction, next_entry_id
from core.ship.records import RENEWALS, REPLACED, Entry, Life

PASTED = "Pasted cells"


@dataclass
class Merged:
    entries: tuple[Entry, ...] = ()
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    removed: int = 0
    superseded: set[str] = field(default_factory=set)  # files of which this is a later version


def _event(entry: Entry) -> tuple[object, ...]:
    """What makes two rows the same event. Estimated hours may shift, so then the date does."""
    when = entry.date if entry.estimated and entry.date else entry.meter
    action = REPLACED if entry.action in RENEWALS[:2] else entry.action
    return *entry[:3], when, action, "" if entry.position else entry.serial


def without_duplicates(harvest: Harvest) -> list[Entry]:
    first: dict[tuple[object, ...], Entry] = {}
    entries = []
    repeated: list[Entry] = []
    for entry in harvest.entries:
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
            if answer_for(harvest, Ask("twice@", message, (("both", "Both happened"),)), entry):
                entries.append(entry)
    for entry in repeated[:20]:
        earlier = first[_event(entry)]
        harvest.note(
            f"Sheet “{entry.sheet}”, row {entry.row} repeats row {earlier.row}, and is counted"
            " once."
        )
    if len(repeated) > 20:
        harvest.note(f"{len(repeated) - 20:,} more rows repeat others, and are counted once.")
    return entries


def _by_date(entry: Entry) -> list[tuple[object, ...]]:
    return [(*entry[:3], entry.date, _event(entry)[4])] if entry.date else []


def _near_keys(entry: Entry) -> Iterator[tuple[object, ...]]:
    """Keys on which a row still agrees with itself after one of its cells has been corrected."""
    facts = (*entry[:5], entry.date)
    for changed in (3, 4, 2, 1, 0):  # hours, action, position, part, engine
        # With neither date nor hours to go by, only the same row can be the same event.
        row = entry.row if changed == 3 and not entry.date else None
        yield changed, *facts[:changed], *facts[changed + 1 :], row


def merge_entries(harvest: Harvest, new: list[Entry]) -> Merged:
    old = harvest.ship.entries
    known = [before_correction(entry) for entry in old]
    waiting = defaultdict(list)
    for n, entry in enumerate(known):
        waiting[_event(entry)].append(n)
    pairs: dict[int, Entry] = {}
    unmatched = []
    for entry in new:
        if same := waiting.get(_event(entry)):
            pairs[same.pop(0)] = entry
        else:
            unmatched.append(entry)

    # The file may now say what the chief had already put right, or typed in by hand.
    unmatched = _pair_up(
        old, range(len(old)), unmatched, pairs, lambda e: [_event(e)], lambda a, b: True
    )
    unmatched = _pair_up(
        known,
        range(len(old)),
        unmatched,
        pairs,
        _by_date,
        lambda a, b: a.estimated or b.estimated or not a.file,
    )

    sizes = Counter(entry.file for entry in old)
    matched = Counter(old[n].file for n in pairs)
    result = Merged()
    result.superseded = {file for file, size in sizes.items() if file and matched[file] >= size / 2}
    same_name = {harvest.file} - {PASTED}
    versions = [n for n, entry in enumerate(old) if entry.file in result.superseded | same_name]
    unmatched = _pair_up(
        known, versions, unmatched, pairs, _near_keys,
        # Under the same name alone it may be next month's rows, so then the row must agree too.
        lambda a, b: a.file in result.superseded or a.row == b.row,
    )  # fmt: skip
    gone = _vanished(
        harvest,
        [old[n] for n in versions if n not in pairs and old[n].file in result.superseded],
        list(pairs.values()),
    )
    entries = []
    for n, entry in enumerate(old):
        fresh = pairs.get(n)
        if fresh is not None:
            better = _improved(entry, fresh, entry.file in result.superseded | same_name)
            result.updated += better is not entry
            result.unchanged += better is entry
            entry = better
        if entry.id not in gone:
            entries.append(entry)
    numbered = (
        Entry(*entry[:-1], n) for n, entry in enumerate(unmatched, next_entry_id(harvest.ship))
    )
    result.entries, result.added, result.removed = (*entries, *numbered), len(unmatched), len(gone)
    return result


def _pair_up(
    old: Sequence[Entry],
    candidates: Iterable[int],
    new: list[Entry],
    pairs: dict[int, Entry],
    keys: Callable[[Entry], Iterable[tuple[object, ...]]],
    allowed: Callable[[Entry, Entry], bool],
) -> list[Entry]:
    """Adds to `pairs` the new entries that share a key with an unpaired old one; returns the rest."""
    index = defaultdict(list)
    for n in candidates if new else ():
        if n not in pairs:
            for key in keys(old[n]):
                index[key].append(n)
    if not index:
        return new
    rest = []
    for entry in new:
        found = (n for key in keys(entry) for n in index.get(key, ()))
        match = next((n for n in found if n not in pairs and allowed(old[n], entry)), None)
        if match is None:
            rest.append(entry)
        else:
            pairs[match] = entry
    return rest


def _improved(old: Entry, new: Entry, same_logbook: bool) -> Entry:
    """The old entry itself unless the new one should change it. The chief's word always stands."""
    if old.imported_as or not old.file or (new.estimated and not old.estimated):
        return old
    facts = Entry._fields.index("file")
    if old[:facts] == new[:facts]:
        return old
    if not same_logbook or old.file != new.file:
        # Another account of the same event may be barer. What it leaves out is not undone.
        merged = (
            fresh if fresh not in ("", None) else held
            for held, fresh in zip(old[:facts], new[:facts], strict=True)
        )
        new = Entry(*merged, *new[facts:])
        if old[:facts] == new[:facts]:
            return old
    return new._replace(id=old.id)


def _vanished(harvest: Harvest, missing: list[Entry], present: list[Entry]) -> set[int]:
    """The ids of entries that were struck out of the file, and that the chief agrees to drop."""
    spans: dict[tuple[str, str], list[float]] = defaultdict(list)
    for entry in present:
        spans[entry.engine, entry.part].append(entry.meter)
    # Rows that were cut off the top to keep the file short, or moved to another, are not struck out.
    first = {key: min(meters) for key, meters in spans.items()}
    queried = {(q.sheet, q.row) for q in harvest.questions}
    gone = set()
    for entry in missing:
        inside = entry.meter >= first.get((entry.engine, entry.part), math.inf)
        if inside and not entry.imported_as and (entry.sheet, entry.row) not in queried:
            message = (
                f"This row is no longer in the file: {entry.slot}, {entry.action} at "
                f"{words.hours(entry.meter)}. Keep it in the ship's logbook?"
            )
            ask = Ask("gone@", message, (("keep", "Keep it"),))
            if harvest.answers.get(row_key("gone", entry.original)) == SKIP:
                gone.add(entry.id)
            else:
                answer_for(harvest, ask, entry)
    return gone


def merge_lives(harvest: Harvest) -> tuple[tuple[Life, ...], int]:
    """(the ship's life-table rows with this file's, how many are new).

    Equal rows are ties, not duplicates, so a later version replaces its table whole.
    """

    def facts(lives: Iterable[Life]) -> Counter[tuple[object, ...]]:
        return Counter(life[:6] for life in lives)

    new = facts(harvest.lives)
    parts = {life.part for life in harvest.lives}
    tables = defaultdict(list)
    for life in harvest.ship.lives:
        tables[life.file, life.part].append(life)
    kept: list[Life] = []
    replaced: list[Life] = []
    for (file, part), lives in tables.items():
        telling = facts(life for life in lives if life.failed) or facts(lives)
        is_version = (telling & new).total() > telling.total() / 2 or file == harvest.file != PASTED
        (replaced if part in parts and is_version else kept).extend(lives)
    if facts(replaced) == new and [life.mode for life in replaced] == [
        life.mode for life in harvest.lives
    ]:
        return harvest.ship.lives, 0
    return (*kept, *harvest.lives), (new - facts(replaced)).total()
