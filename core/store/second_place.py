"""Backups on another disk, such as a stick, and whether they have gone stale."""

import datetime
import hashlib
import os
from pathlib import Path
from typing import NamedTuple

from core.common.errors import Place, Refusal
from core.store.files import cannot_write
from core.store.names import file_name

FOLDER = "Winterwork backups"
STALE_AFTER = datetime.timedelta(days=7)


class LastCopy(NamedTuple):
    made: datetime.datetime
    checksum: str


def prepare(chosen: Path) -> Path:
    """Makes the place. It is never made again, so another stick at that letter is left alone."""
    place = chosen if chosen.name == FOLDER else chosen / FOLDER
    try:
        place.mkdir(exist_ok=True)
    except OSError as error:
        raise cannot_write(place, error) from None
    return place


def folder_in(place: Path, ship_file: Path) -> Path:
    """Two ship files of one name, in different folders, must not share it."""
    mark = hashlib.sha256(os.fsencode(os.path.normcase(ship_file))).hexdigest()[:6]
    return place / f"{file_name(ship_file.stem)} {mark}"


def check_reachable(place: Path) -> None:
    if not os.path.isdir(place):
        raise Refusal(
            "The second backup place cannot be reached. Plug its drive in.", Place(str(place))
        )


def shares_disk(place: Path, ship_file: Path) -> bool:
    try:
        return place.stat().st_dev == ship_file.stat().st_dev
    except OSError:
        return False


def is_stale(last: LastCopy | None, checksum: str, now: datetime.datetime) -> bool:
    """A copy of the ship as she is never goes stale. One dated in the future has no known age."""
    if last is None:
        return True
    return last.checksum != checksum and not last.made <= now < last.made + STALE_AFTER
