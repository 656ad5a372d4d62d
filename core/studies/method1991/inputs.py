"""What the chief chooses for the 1991 method."""

from dataclasses import dataclass
from typing import ClassVar

from core.ship import fields
from core.ship.fields import Field
from core.ship.records import Slot


@dataclass(frozen=True)
class Inputs:
    study: ClassVar[str] = "method1991"
    double_failures: bool = False  # regions D and E, which the authors left out
    parts: tuple[Slot, ...] = ()  # which to take, on a ship with too many


FIELDS = (
    Field(
        "double_failures",
        "Count seasons in which both engines fail",
        fields.FLAG,
        "Regions D and E of the paper, which its authors left out.",
    ),
)
