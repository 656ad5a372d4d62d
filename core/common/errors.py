"""How the program says no: a cause, a cure and, as data, the place."""

import errno
from dataclasses import dataclass


@dataclass(frozen=True)
class Place:
    file: str = ""
    sheet: str = ""
    row: int | None = None  # as Excel numbers it

    def __str__(self) -> str:
        named = self.sheet and self.sheet != self.file  # a text file is its own sheet
        pieces = (self.file, named and f"sheet “{self.sheet}”", self.row and f"row {self.row}")
        return ", ".join(str(piece) for piece in pieces if piece)


NOWHERE = Place()


class Refusal(Exception):
    """The input cannot be used. The message names the cause and the cure, in the chief's words."""

    def __init__(self, message: str, place: Place = NOWHERE) -> None:
        super().__init__(f"{place}: {message}" if str(place) else message)
        self.message = message
        self.place = place


class FileBusy(Refusal):
    """Another program holds the file, so trying again may work."""


class Cancelled(Exception):
    """Raised by a progress callback to stop the work that called it."""


SHORT_OF_MEMORY = (
    "This PC ran short of memory, so the last step was not finished. No file is harmed. Close other"
    " programs and try again, or split a very large file."
)


def is_short_of_memory(error: BaseException) -> bool:
    """It shows in several ways: a thread that cannot start, say, or a library that cannot load."""
    signs = ("can't start new thread", "failed to map segment", "paging file", "bad_alloc")
    return (
        isinstance(error, MemoryError)
        or getattr(error, "errno", None) == errno.ENOMEM
        or getattr(error, "winerror", None) in (8, 14, 1455)
        or (
            isinstance(error, RuntimeError | ImportError | OSError)
            and any(sign in str(error) for sign in signs)
        )
        or (error.__cause__ is not None and is_short_of_memory(error.__cause__))
    )
