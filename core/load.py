"""Several files, read in order as one ship."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from core.common.errors import Place, Refusal
from core.common.progress import Progress, stage, unwatched
from core.lives.sisters import with_sister
from core.logbook.importer import Import, NeedsShip, import_source
from core.sheets.read import read_bytes
from core.ship.records import Ship, Source
from core.store.shipfile import is_ship_file, load_ship


@dataclass(frozen=True)
class Gathered:
    ship: Ship
    imports: tuple[Import, ...]
    notes: tuple[str, ...]  # each begins with its file's name


def source_of(path: str | Path) -> Source:
    # A name that the system could not decode must still be storable and printable.
    name = Path(path).name.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
    return Source(name, read_bytes(path))


def gather(
    paths: Iterable[str | Path], ship: Ship | None = None, progress: Progress = unwatched
) -> Gathered:
    """The first ship file is the ship, unless one is given; any other is a sister's."""
    files = list(paths)
    ship_files = [path for path in files if is_ship_file(path)]
    tables = [path for path in files if path not in ship_files]
    ship = ship or (load_ship(ship_files.pop(0)) if ship_files else Ship())
    imports: list[Import] = []
    early: list[tuple[Source, NeedsShip]] = []  # logbooks that were named before their ship
    for n, path in enumerate(tables):
        waiting, early = [source_of(path), *(source for source, _ in early)], []
        for source in waiting:
            try:
                imports.append(
                    import_source(
                        ship, source, stage(progress, n / len(tables), (n + 1) / len(tables))
                    )
                )
                ship = imports[-1].ship
            except NeedsShip as refusal:
                early.append((source, refusal))
    if early:
        raise early[0][1]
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
