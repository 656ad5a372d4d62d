"""Reads a file's bytes once, and chooses the reader by what they begin with, not by the name."""

import io
import os
import zipfile
from collections.abc import Iterable
from pathlib import Path

from core.common import limits
from core.common.errors import (
    SHORT_OF_MEMORY,
    Cancelled,
    FileBusy,
    Place,
    Refusal,
    is_short_of_memory,
)
from core.common.progress import Progress, unwatched
from core.sheets import calamine_process, delimited, html_xml, ods, xls
from core.sheets.cells import Sheet, damaged, past_limit

_NOT_SHEETS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"{\\rtf": "a word-processor document",
    b"SQLite format 3": "a database",
    b"\x1f\x8b": "a compressed archive",
    b"Rar!": "a compressed archive",
    b"7z\xbc\xaf": "a compressed archive",
}


def read_bytes(path: str | Path) -> bytes:
    """The whole file, closed again at once so that Excel can go on using it."""
    place = Place(str(path))
    try:
        if os.path.isdir(path):
            raise Refusal("This is a folder. Choose a file inside it.", place)
        if os.path.getsize(path) > limits.FILE_BYTES:
            raise Refusal(past_limit(f"{limits.FILE_BYTES // 10**6} MB").message, place)
        with open(path, "rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise Refusal(
            "The file was not found. Check its name, and that its drive is plugged in.", place
        ) from None
    except PermissionError:
        raise FileBusy(
            "The file cannot be read: another program holds it, or you have no permission. "
            "Close it in Excel, or copy it to your own folder, and try again.",
            place,
        ) from None
    except OSError as error:
        raise Refusal(
            f"The file cannot be read ({error.strerror}). Copy it to this PC and try again.", place
        ) from None


def read_sheets(
    name: str, data: bytes, progress: Progress = unwatched, known_words: Iterable[str] = ()
) -> list[Sheet]:
    """Every sheet in the file. `known_words` help to tell the code page of a text file."""
    try:
        if not data.strip():
            raise Refusal("The file is empty. Save or copy it again.")
        if len(data) > limits.FILE_BYTES:
            raise past_limit(f"{limits.FILE_BYTES // 10**6} MB")
        for start, kind in _NOT_SHEETS.items():
            if data.startswith(start):
                raise delimited.wrong_kind(kind)
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return _read_zip(data, progress)
        if data.startswith(xls.STARTS):
            return xls.read_xls(data, progress)
        content = delimited.decode(data, known_words)
        if html_xml.is_markup(content):
            return html_xml.read_markup(name, content, progress)
        return [delimited.read_delimited(name, content, progress)]
    except Refusal as refusal:
        raise Refusal(refusal.message, Place(name, row=refusal.place.row)) from None
    except Cancelled:
        raise
    except Exception as error:  # each library has its own ways of failing on a broken file
        why = SHORT_OF_MEMORY if is_short_of_memory(error) else damaged().message
        raise Refusal(why, Place(name)) from error


def _read_zip(data: bytes, progress: Progress) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        # zipfile never gives more than the size a member declares, so this sum can be trusted.
        if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
            raise past_limit(f"{limits.UNPACKED_BYTES // 10**9} GB unpacked")
        if any(member.flag_bits & 1 for member in members):
            raise xls.protected()
        names = {member.filename.lower().replace("\\", "/") for member in members}
        if "content.xml" in names or "encrypted-package" in names:
            return ods.read_ods(archive, progress)
    if any(name.endswith(("workbook.xml", "workbook.bin")) for name in names):
        return calamine_process.read_in_child(data, progress)
    is_word = "word/document.xml" in names
    raise delimited.wrong_kind("a word-processor document" if is_word else "a compressed archive")
