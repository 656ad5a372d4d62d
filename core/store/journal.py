"""What a journal says of the file that it was written for.

SQLite plays a journal back into whatever file bears the name. The layout read here is that of
“Database File Format”, sections 1.3 and 3, at sqlite.org.
"""

import os
import struct
from enum import Enum, auto
from pathlib import Path
from typing import BinaryIO, NamedTuple

from core.store.reading import is_ours

_MAGIC = bytes.fromhex("d9d505f920a163d7")
_HEADER = struct.Struct(">8s5I")
_SIZES = [2**power for power in range(5, 17)]
_FIRST, _REVISION = 1, 2  # pages; `revision` is the first table made, and its number ends its page


class Owner(Enum):
    THIS_FILE = auto()
    ANOTHER = auto()
    UNKNOWN = auto()


class _Before(NamedTuple):
    """The file as it was before the save."""

    page_size: int
    page_count: int
    pages: dict[int, bytes]  # the first two, if the save came as far as to change them


def journal_of(path: Path) -> Path:
    real = path.resolve() if path.is_symlink() else path
    return real.with_name(f"{real.name}-journal")


def has_journal(path: Path) -> bool:
    """One that is empty, or still begins with zero, was left before the file was touched."""
    try:
        with open(journal_of(path), "rb") as file:
            return file.read(1) not in (b"", b"\0")
    except OSError:
        return False


def _before(file: BinaryIO) -> _Before | None:
    """None if this is no journal of ours."""
    end = file.seek(0, os.SEEK_END)
    file.seek(max(end - len(_MAGIC), 0))
    if file.read() == _MAGIC:  # it ties several databases together, and would have SQLite seek them
        return None
    found, start = None, 0
    while start + _HEADER.size <= end:
        file.seek(start)
        magic, records, _, count, sector, size = _HEADER.unpack(file.read(_HEADER.size))
        if magic != _MAGIC or sector not in _SIZES or size not in _SIZES:
            break
        found = found or _Before(size, count, {})
        start += sector
        for _ in range(min(records, (end - start) // (size + 8))):
            file.seek(start)
            if (number := int.from_bytes(file.read(4))) in (_FIRST, _REVISION):
                found.pages.setdefault(number, file.read(size))
            start += size + 8
        start += -start % sector
    return found


def owner(path: Path) -> Owner:
    """A save raises the header's counter and the revision by one each, and that is the test."""
    with open(journal_of(path), "rb") as journal, open(path, "rb") as file:
        before = _before(journal)
        length = os.path.getsize(path)
        room = journal.seek(0, os.SEEK_END) + length
        if before is None or before.page_count * before.page_size > room:
            return Owner.ANOTHER
        first, revision = file.read(before.page_size), file.read(before.page_size)
    old_first, old_revision = before.pages.get(_FIRST), before.pages.get(_REVISION)
    if is_ours(first):  # or it is torn, and says nothing
        saves = int.from_bytes(first[24:28]) - int.from_bytes((old_first or first)[24:28])
        same_size = int.from_bytes(first[28:32]) == before.page_count
        # The header is written only once the revision is in the journal.
        if not ((saves == 0 and same_size) or (saves == 1 and old_revision)):
            return Owner.ANOTHER
    if old_revision and revision[:-8] == old_revision[:-8] and any(revision[-8:]):
        saves = int.from_bytes(revision[-8:]) - int.from_bytes(old_revision[-8:])
        return Owner.THIS_FILE if saves % 2**64 in (0, 1) else Owner.ANOTHER
    if is_ours(first) and length > int.from_bytes(first[28:32]) * before.page_size:
        return Owner.THIS_FILE  # it had begun to grow, which no finished copy has
    return Owner.UNKNOWN
