"""Files in, a ship out: the list of readers, and the ways in which files come to them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from core.common.errors import Place, Refusal
from core.common.progress import Progress, stage, unwatched
from core.lives.sisters import with_sister
from core.logbook import table_reader
from core.logbook.answers import touched_by_answer
from core.logbook.importer import (
    OpenFile,
    claim_sheets,
    import_files,
    nothing_found,
    without_collector,
)
from core.logbook.reader import Reader, Stage
from core.logbook.readers import ship_workbook
from core.logbook.readers.schedule import reader as schedule
from core.logbook.result import Import
from core.sheets.cells import Sheet
from core.sheets.read import read_bytes, read_sheets
from core.ship.records import Ship, Source
from core.store.shipfile import is_ship_file, load_ship
from core.studies.drift import sheet as wear_sheet
from core.studies.plant import sheet as plant_sheet
from core.studies.trend import sheet as repair_history

# In the order in which they may claim a sheet: from the narrowest layout to the widest.
READERS: tuple[Reader, ...] = (
    ship_workbook.READER,
    schedule.READER,
    plant_sheet.READER,
    repair_history.READER,
    wear_sheet.READER,
    table_reader.READER,
)


@dataclass(frozen=True)
class Gathered:
    ship: Ship
    imports: tuple[Import, ...]
    notes: tuple[str, ...]  # each begins with its file's name


def source_of(path: str | Path) -> Source:
    # A name that the system could not decode must still be storable and printable.
    name = Path(path).name.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    return Source(name, read_bytes(path))


@without_collector()
def open_file(
    ship: Ship, source: Source, progress: Progress = unwatched, readers: Sequence[Reader] = READERS
) -> OpenFile:
    """The slow half of an import. The ship's names only help to tell a text file's code page."""
    known = [record.name for records in (ship.machines, ship.parts) for record in records]
    return claim_sheets(readers, source, read_sheets(source.name, source.data, progress, known))


def import_file(ship: Ship, file: OpenFile, progress: Progress = unwatched) -> Import:
    return import_files(ship, [file], progress)[0]


def import_sheets(
    ship: Ship, source: Source, sheets: list[Sheet], progress: Progress = unwatched
) -> Import:
    return import_file(ship, claim_sheets(READERS, source, sheets), progress)


def import_source(
    ship: Ship, source: Source, progress: Progress = unwatched, readers: Sequence[Reader] = READERS
) -> Import:
    """Opens and imports a file, refusing one that holds nothing we know."""
    return import_sources(ship, [source], progress, readers)[0]


def import_sources(
    ship: Ship,
    sources: Sequence[Source],
    progress: Progress = unwatched,
    readers: Sequence[Reader] = READERS,
) -> list[Import]:
    files = open_files(ship, sources, stage(progress, 0, 0.4), readers)
    results = import_files(ship, files, stage(progress, 0.4, 1))
    for result in results:
        if not result.understood:
            raise result.refusal or nothing_found(result.file)
    return results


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
            ship = import_file(ship, asking, stage(step, 0.4, 1)).ship
        return ship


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
    ship_files = [path for path in files if is_ship_file(path)]
    sources = [source_of(path) for path in files if path not in ship_files]
    ship = ship or (load_ship(ship_files.pop(0)) if ship_files else Ship())
    imports = import_sources(ship, sources, progress, readers)
    ship = imports[0].ship if imports else ship
    notes = [f"{each.file}: {note}" for each in imports for note in each.notes]
    for path in ship_files:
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
