"""Files that are whole or not there, and that one program at a time may change."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from core.common.errors import FileBusy, Place, Refusal


def cannot_write(path: Path, error: OSError) -> Refusal:
    place = Place(str(path))
    if error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT):
        return Refusal(
            "The disk is full, so nothing was saved. Free some space, or use another drive.", place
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


@contextmanager
def whole_file(target: str | Path) -> Iterator[Path]:
    """Yields a scratch path to write. Only once that is safely on disk does it become `target`."""
    path = Path(target)
    scratch = path.with_name(f".{path.name[:100]}.{os.getpid()}.part")
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError
        scratch.write_bytes(b"")
        yield scratch
        with open(scratch, "rb+") as file:
            os.fsync(file.fileno())
        os.replace(scratch, path)
        if sys.platform != "win32":  # there, the new name is durable only with its folder
            with suppress(OSError):
                folder = os.open(path.parent, os.O_RDONLY)
                try:
                    os.fsync(folder)
                finally:
                    os.close(folder)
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
        self.path = path.with_name(f".{path.name}.lock")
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
        except OSError:
            self._file.close()
            raise FileBusy(
                "The ship is open in another Winterwork window. Close it there, and try again.",
                Place(str(path)),
            ) from None

    def release(self) -> None:
        if not self._file.closed:
            # Windows deletes only a closed file; elsewhere it must go while we still hold it.
            if sys.platform == "win32":
                self._file.close()
            with suppress(OSError):
                self.path.unlink()
            self._file.close()
