"""Files in, a ship out: the list of readers, and the ways in which files come to them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from core.common import formatting
from core.common.errors import Place, Refusal
from core.common.progress import Progress, stage, unwatched
from core.lives.fleet import import_fleet
from core.logbook import table_reader
from core.logbook.answers import touched_by_answer
from core.logbook.from_copies import with_history
from core.logbook.importer import (
    OpenFile,
    claim_sheets,
    import_files,
    nothing_found,
    without_collector,
)
from core.logbook.reader import Reader, Stage
from core.logbook.readers import prices, ship_workbook, stops
from core.logbook.readers.numbered import reader as numbered
from core.logbook.readers.schedule import reader as schedule
from core.logbook.readers.schedule.account import Account
from core.logbook.result import Import
from core.sheets.cells import Sheet
from core.sheets.folders import spreadsheets_in
from core.sheets.read import read_bytes, read_sheets
from core.ship.records import Ship, Source
from core.store.shipfile import is_ship_file, load_ship
from core.studies.drift import sheet as wear_sheet
from core.studies.plant import sheet as plant_sheet
from core.studies.trend import sheet as repair_history

# In the order in which they may claim a sheet: from the narrowest layout to the widest.
READERS: tuple[Reader, ...] = (
    ship_workbook.READER,
    stops.READER,
    numbered.READER,
    schedule.READER,
    numbered.BESIDE_A_SCHEDULE,
    plant_sheet.READER,
    repair_history.READER,
    wear_sheet.READER,
    prices.READER,
    table_reader.READER,
)


@dataclass(frozen=True)
class Gathered:
    ship: Ship
    imports: tuple[Import, ...]
    notes: tuple[str, ...]  # each begins with its file's name


def source_of(path: str | Path, folder: str | Path | None = None) -> Source:
    """One from a folder keeps its place there, as every month's copy may have the same name."""
    name = Path(path).relative_to(folder).as_posix() if folder else Path(path).name
    # A name that the system could not decode must still be storable and printable.
    return Source(
        name.encode("utf-8", "surrogateescape").decode("utf-8", "replace"), read_bytes(path)
    )


@without_collector()
def open_file(
    ship: Ship, source: Source, progress: Progress = unwatched, readers: Sequence[Reader] = READERS
) -> OpenFile:
    """The slow half of an import. The ship's names only help to tell a text file's code page."""
    known = [record.name for records in (ship.machines, ship.parts) for record in records]
    return claim_sheets(readers, source, read_sheets(source.name, source.data, progress, known))


def import_file(ship: Ship, file: OpenFile, progress: Progress = unwatched) -> Import:
    return import_fleet(ship, [file], progress)[0]


def import_sheets(
    ship: Ship, source: Source, sheets: list[Sheet], progress: Progress = unwatched
) -> Import:
    return import_file(ship, claim_sheets(READERS, source, sheets), progress)


def import_source(
    ship: Ship, source: Source, progress: Progress = unwatched, readers: Sequence[Reader] = READERS
) -> Import:
    """Opens and imports a file, refusing one that holds nothing we know."""
    return import_sources(ship, [source], progress, readers)[0]


def prices_from(ship: Ship, source: Source) -> Import:
    """For text that the chief has pasted as a price list."""
    file = open_file(ship, source, readers=[prices.READER]) if source.data.strip() else None
    if not file or not file.claims:
        raise Refusal(
            "That is no price list. Copy its rows with their headings, such as Part and Price."
        )
    result = import_files(ship, [file])[0]
    _refuse_unread([result])
    return result


def import_sources(
    ship: Ship,
    sources: Sequence[Source],
    progress: Progress = unwatched,
    readers: Sequence[Reader] = READERS,
) -> list[Import]:
    files = open_files(ship, sources, stage(progress, 0, 0.4), readers)
    results = import_fleet(ship, files, stage(progress, 0.4, 1))
    _refuse_unread(results)
    return results


def _refuse_unread(results: Iterable[Import]) -> None:
    for result in results:
        if not result.understood:
            raise result.refusal or nothing_found(result.file)


def open_files(
    ship: Ship,
    sources: Sequence[Source],
    progress: Progress = unwatched,
    readers: Sequence[Reader] = READERS,
) -> list[OpenFile]:
    """Text in an unknown code page is opened last, when the set-up can lend it the ship's names."""
    files: dict[int, OpenFile] = {}
    waits = [len(sources) > 1 and _has_code_page(source.data) for source in sources]
    for last in (False, True):
        if last and any(waits):
            setups = [file.only(lambda r: r.stage == Stage.SET_UP) for file in files.values()]
            ship = import_files(ship, setups)[0].ship if setups else ship
        for n in (n for n in range(len(sources)) if waits[n] == last):
            step = stage(progress, len(files) / len(sources), (len(files) + 1) / len(sources))
            files[n] = open_file(ship, sources[n], step, readers)
    return [files[n] for n in range(len(sources))]


def _has_code_page(data: bytes) -> bool:
    is_workbook = data.startswith((b"PK", b"\xd0\xcf"))
    return not is_workbook and "\ufffd" in data.decode("utf-8", "replace")


class Rereader:
    """Applies answers to the files that wait for them. It keeps the last of those open."""

    def __init__(self) -> None:
        self._last: OpenFile | None = None

    def __call__(self, before: Ship, ship: Ship, progress: Progress = unwatched) -> Ship:
        """`before` is the ship without the answer. Only the files that asked are gone through."""
        sources = touched_by_answer(before, ship)
        for n, source in enumerate(sources):
            step = stage(progress, n / len(sources), (n + 1) / len(sources))
            if source not in ship.sources:  # a later version has just taken its place
                continue
            file = self._last
            if file is None or file.source != source:
                file = self._last = open_file(ship, source, stage(step, 0, 0.4))
            asking = file.only(lambda reader: reader.asks)
            ship = import_files(ship, [asking], stage(step, 0.4, 1))[0].ship
        return ship if sources else with_history(ship)


def reread(ship: Ship, progress: Progress = unwatched) -> Ship:
    """Goes through every file that has open questions, with the answers and set-up of today."""
    return Rereader()(ship, ship, progress)


def gather(
    paths: Iterable[str | Path],
    ship: Ship | None = None,
    progress: Progress = unwatched,
    readers: Sequence[Reader] = READERS,
) -> Gathered:
    """The first ship file is the ship, unless one is given; any other is a sister's."""
    files = list(paths)
    folders = [path for path in files if Path(path).is_dir()]
    ship_files = [path for path in files if path not in folders and is_ship_file(path)]
    sources = [source_of(path) for path in files if path not in folders + ship_files]
    ship = ship or (load_ship(ship_files.pop(0)) if ship_files else Ship())
    named = open_files(ship, sources, stage(progress, 0, 0.1 if folders else 0.4), readers)
    found, left_out = _open_folders(ship, folders, stage(progress, 0.1, 0.4), readers)
    imports = import_fleet(ship, [*named, *found], stage(progress, 0.4, 1))
    _refuse_unread(imports[: len(named)] if any(each.understood for each in imports) else imports)
    ship, notes = imports[0].ship if imports else ship, [*_notes(imports), *left_out]
    for path in ship_files:
        from core.lives.sisters import with_sister  # it needs numpy, which is slow to load

        sister = load_ship(path)
        if not ship.machines and not ship.lives:
            ship = sister
            continue
        try:
            ship, told = with_sister(ship, sister)
        except Refusal as refusal:
            raise Refusal(refusal.message, Place(str(path))) from None
        notes += [f"{Path(path).name}: {note}" for note in told]
    return Gathered(ship, tuple(imports), tuple(notes))


def _open_folders(
    ship: Ship, folders: list[str | Path], progress: Progress, readers: Sequence[Reader]
) -> tuple[list[OpenFile], list[str]]:
    """(the files, notes on those left out). One bad file does not keep the others out."""
    # With several folders, each file's name begins with its folder's.
    paths = [
        (path, Path(folder).parent if len(folders) > 1 else folder)
        for folder in folders
        for path in spreadsheets_in(folder)
    ]
    files, refusals = [], []
    for n, (path, folder) in enumerate(paths):
        step = stage(progress, n / len(paths), (n + 1) / len(paths))
        try:
            files.append(open_file(ship, source_of(path, folder), step, readers))
        except Refusal as refusal:
            refusals.append(refusal)
    # The office keeps much else beside a ship's copies, even the set-ups of other ships.
    copies = [file for file in files if file.holds(Stage.SCHEDULE)]
    if refusals and not files:
        raise refusals[0]
    if folders and not copies:
        raise Refusal(
            "The folder holds no copy of a schedule. To import other files, choose them one by"
            " one.",
            Place(str(folders[0])),
        )
    why = "Passed over, as it is no copy of the schedule. If it is wanted, import it by itself."
    notes = [f"{each.place.file}: Passed over. {each.message}" for each in refusals]
    return copies, notes + _once((f.source.name, why) for f in files if not f.holds(Stage.SCHEDULE))


def _notes(imports: Sequence[Import]) -> list[str]:
    """What changed from each copy to the next is no news, when a whole run of them comes in."""
    accounts = [a for each in imports for a in each.previews if isinstance(a, Account)]
    stale = {note for account in accounts for note in account.changes} if len(accounts) > 2 else ()
    return _once((each.file, note) for each in imports for note in each.notes if note not in stale)


def _once(notes: Iterable[tuple[str, str]]) -> list[str]:
    """A note that holds for many files is told once."""
    files = defaultdict(list)
    for file, note in notes:
        files[note].append(file)
    return [f"{formatting.listed(names, 2)}: {note}" for note, names in files.items()]
