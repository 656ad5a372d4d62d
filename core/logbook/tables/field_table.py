"""A strict table whose columns are `Field`s, each under the one heading that we write for it."""

import difflib
from collections.abc import Callable, Collection, Iterator, Sequence

from core.common.errors import Place, Refusal
from core.common.formatting import folded
from core.logbook.tables.strict_table import StrictTable, heading_rows
from core.sheets import values
from core.sheets.cells import Cell, Sheet
from core.ship.fields import Field


def field_key(cell: Cell) -> str:
    """A heading without its unit or spaces: "Hours now (h)" is "hoursnow"."""
    return folded(values.text(cell).partition("(")[0]).replace(" ", "")


def nearest(text: str, headings: Collection[str], likeness: float) -> str | None:
    """The heading of which `text` looks like a misspelling."""
    spelt = {folded(heading): heading for heading in headings}
    close = difflib.get_close_matches(folded(text), spelt, 1, likeness)
    return spelt[close[0]] if close else None


class FieldTable(StrictTable):
    def __init__(
        self, file: str, sheet: Sheet, top: int, columns: dict[str, int], specs: Sequence[Field]
    ) -> None:
        super().__init__(file, sheet, top, columns, names_suffice=True)
        self.specs = specs
        known = {field_key(spec.heading) for spec in specs}
        written = map(values.text, sheet.rows[top])
        self.unknown = [
            text for text in written if field_key(text) and field_key(text) not in known
        ]

    def check_headings(self, likeness: float) -> None:
        """A misspelt or doubled column must not fall back on its default unseen."""
        place = Place(self.file, self.sheet.name, self.sheet.numbers[self.top])
        keys = [field_key(cell) for cell in self.sheet.rows[self.top]]
        for spec in self.specs:
            if keys.count(field_key(spec.heading)) > 1:
                raise Refusal(f"The column “{spec.heading}” is there twice. Delete one.", place)
        missing = [spec.heading for spec in self.specs if spec.name not in self.columns]
        for heading in self.unknown:
            if meant := nearest(heading, missing, likeness):
                raise Refusal(
                    f"There is no column “{heading}”. Write “{meant}” if that is meant, or delete"
                    " it.",
                    place,
                )

    def notes(self) -> list[str]:
        sheet = self.sheet.name
        return [f"Sheet “{sheet}”: the column “{each}” is not used." for each in self.unknown]

    def records(self) -> Iterator[tuple[Place, dict[str, Cell]]]:
        """Each row's cells by field name, if any of them is filled."""
        for number, row in zip(self.numbers, self.rows, strict=True):
            cells = {name: row[n] for name, n in self.columns.items()}
            if any(map(values.text, cells.values())):
                yield Place(self.file, self.sheet.name, number), cells


def field_tables(
    file: str, sheet: Sheet, specs: Sequence[Field], enough: Callable[[set[str]], bool]
) -> Iterator[FieldTable]:
    """The table under each row near the top that has `enough` of the fields, by name."""
    known = {field_key(spec.heading): (spec.name, 0) for spec in specs}
    for top, columns in heading_rows(sheet, lambda text: known.get(field_key(text)), enough):
        yield FieldTable(file, sheet, top, columns, specs)
