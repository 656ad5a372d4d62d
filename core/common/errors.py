"""How the program says no: a cause, a cure and, as data, the place."""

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
