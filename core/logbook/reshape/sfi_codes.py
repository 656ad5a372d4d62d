"""In the SFI group system, which many maintenance systems number by, 65x and 66x are generators."""

import re

from core.logbook.language import vocabulary
from core.logbook.language.equipment_names import Names
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Context, Table
from core.logbook.tables.title_blocks import read_label
from core.sheets import values

_CODE = re.compile(r"(\d{3})(?:[.-]\d{2,3})*\b")
_OF_GENERATORS = ("651", "652", "653", "665")
_HEADINGS = {"code", "component", "equipment", "function", "account", "tag", "object"}


def place_by_codes(table: Table, names: Names) -> None:
    """Puts a generator's rows under its name. Which of several it is will have to be asked."""
    under: dict[int, Context] = {}
    for column in table.columns(Meaning.UNUSED, Meaning.PART, Meaning.SERIAL, Meaning.ENGINE):
        for n, row in enumerate(table.rows if _holds_codes(table, column) else ()):
            code, context = _CODE.match(values.text(row[column])), table.contexts[n]
            is_named = names.other_machinery_in(context.engine) or context.machinery
            if not code or code[1] not in _OF_GENERATORS or is_named:
                continue
            if not any(names.other_machinery_in(values.text(cell)) for cell in row):
                if id(context) not in under:
                    under[id(context)] = read_label("Generator", names, context)
                table.contexts[n] = under[id(context)]


def _holds_codes(table: Table, column: int) -> bool:
    """Under any heading but "SFI", a bare 651 may be the number of a job."""
    heading = set(vocabulary.words(table.headings[column]))
    if "sfi" in heading:
        return True
    is_headed = table.meanings[column] == Meaning.PART or heading & _HEADINGS
    found = [_CODE.match(values.text(cell)) for cell in table.sample(column, 20) if is_headed]
    return bool(found) and all(code and code[0] != code[1] for code in found)
