"""Files that are whole or not there, and that one program at a time may change."""

import errno
import os
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from core.common.errors import FileBusy, Place, Refusal
from core.store.names import SUFFIX, suits_windows

SQLITE = b"SQLite format 3\0"  # how every ship file begins


def cannot_write(path: Path, error: OSError) -> Refusal:
    place = Place(str(path))
    if error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT):
        return Refusal(
            "The disk is full, so it was not written. Free some space, or use another drive.", place
        )
    if not path.parent.is_dir():
        return Refusal(
            "Its folder is not there. Plug the drive back in, or choose another folder.", place
        )
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return FileBusy(
            "It cannot be written: it is open in Excel or another program, or it or its folder is "
            "read-only. Close it there and try again, or choose another folder.",
            place,
        )
    return Refusal(
        f"It cannot be written ({error.strerror}). Choose another name or folder.", place
    )


def check_name(path: Path) -> None:
    """Refuses a name that no ordinary file can have."""
    place = Place(str(path))
    if not path.name or os.path.isdir(path):
        raise Refusal("This is a folder. Give the name of a file inside it.", place)
    if (sys.platform == "win32" and not suits_windows(path.name)) or (
        os.path.exists(path) and not os.path.isfile(path)
    ):
        raise Refusal("The system keeps this name for itself. Choose another.", place)


def begins_with(path: Path, start: bytes) -> bool:
    with suppress(OSError), open(path, "rb") as file:
        return file.read(len(start)) == start
    return False


def check_export(path: Path) -> None:
    """A report or a workbook never takes the place of a ship file, or of its journal."""
    check_name(path)
    if path.name.lower().endswith((SUFFIX, f"{SUFFIX}-journal")) or begins_with(path, SQLITE):
        raise Refusal(
            "This is the name of a ship file, so nothing was written. Choose another name.",
            Place(str(path)),
        )


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path)) if os.path.islink(path) else path


def _replace(scratch: Path, path: Path) -> None:
    """Returns only once the new name, too, would survive a blackout."""
    if sys.platform == "win32":
        import ctypes

        move = ctypes.WinDLL("kernel32", use_last_error=True).MoveFileExW
        # As os.replace, which lacks the second flag: replace what exists, and write through.
        for pause in (0, 0.1, 0.4):  # a virus scanner holds a new file for a moment
            time.sleep(pause)
            if move(str(scratch), str(path), 0x1 | 0x8):
                return
        raise ctypes.WinError(ctypes.get_last_error())
    else:
        os.replace(scratch, path)
        with suppress(OSError):
            folder = os.open(path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)


@contextmanager
def whole_file(target: str | Path, is_ship: bool = False) -> Iterator[Path]:
    """Yields a scratch path to write. Only once that is safely on disk does it become `target`."""
    (check_name if is_ship else check_export)(Path(target))
    path = _real(Path(target))
    scratch = path.with_name(f".{path.name[:50]}.{os.getpid()}.part")
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError
        scratch.write_bytes(b"")
        yield scratch
        with open(scratch, "rb+") as file:
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, scratch)
        _replace(scratch, path)
    except OSError as error:
        raise cannot_write(path, error) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


class ReadOnly(Refusal):
    """The ship file can be read but not changed where it is."""


class Lock:
    """Held by the system for as long as the process lives, so a blackout leaves no stale lock."""

    def __init__(self, path: Path) -> None:
        self.path = _real(path).with_name(f".{_real(path).name}.lock")
        try:
            if path.exists() and not os.access(path, os.W_OK):
                raise PermissionError
            self._file = open(self.path, "ab")  # noqa: SIM115 - open until released
        except OSError as error:
            if isinstance(error, PermissionError) or error.errno == errno.EROFS:
                raise ReadOnly(
                    "The ship file or its folder is read-only, so changes could not be saved. "
                    "Copy it to a folder of your own, and open the copy.",
                    Place(str(path)),
                ) from None
            raise cannot_write(path, error) from None
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(self._file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                # Its last holder may have deleted it since we opened it.
                if not os.path.samestat(os.fstat(self._file.fileno()), os.stat(self.path)):
                    raise BlockingIOError
        except OSError:
            self._file.close()
            raise FileBusy(
                "The ship is open in another Winterwork window. Close it there, and try again.",
                Place(str(path)),
            ) from None

    @property
    def is_held(self) -> bool:
        return not self._file.closed

    def release(self) -> None:
        if self.is_held:
            # Windows deletes only a closed file; elsewhere it must go while we still hold it.
            if sys.platform == "win32":
                self._file.close()
            with suppress(OSError):
                self.path.unlink()
            self._file.close()
