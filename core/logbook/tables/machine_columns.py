"""A heading may say whose rows these are, as "A/E No." and "D/G 2 hours" do."""

import re

from core.logbook.language.equipment_names import Names
from core.logbook.tables.meaning import Meaning
from core.logbook.tables.table import Table
from core.logbook.tables.title_blocks import names_a_machine, read_label
from core.sheets import values

_NUMBER = re.compile(r"(?i)\W*(\b(no|nr|number)\b)?\W*$")


def mark_machine_column(table: Table, names: Names) -> None:
    """A column of machines under any heading, or of their numbers under their own name."""
    for column, meaning in enumerate(table.meanings):
        if table.has(Meaning.ENGINE) or meaning != Meaning.UNKNOWN:
            continue
        texts = [values.text(cell) for cell in table.sample(column, 40)]
        kind = names.other_machinery_in(table.headings[column])
        is_bare = kind and names_a_machine(_NUMBER.sub("", table.headings[column]), names)
        if is_bare and texts and all(len(text) == 1 and text.isdigit() for text in texts):
            for n, row in enumerate(table.rows):
                if number := values.filled_text(row[column]):
                    table.change(n, {column: f"{kind} {number}"})
            table.meanings[column] = Meaning.ENGINE
        elif 3 * sum(names_a_machine(text, names) for text in texts) > len(texts):
            table.meanings[column] = Meaning.ENGINE


def take_machine_of_meter(table: Table, names: Names) -> None:
    """With no other word of a machine, the rows are of the one whose meter they give."""
    meters = table.columns(Meaning.METER, Meaning.HOURS)
    if len(meters) != 1 or table.has(Meaning.ENGINE) or table.title.engine:
        return
    if name := names.other_machinery_in(table.headings[meters[0]]):
        under = {
            id(c): c if c.engine else read_label(name, names, c) for c in table.distinct_contexts()
        }
        table.contexts = [under[id(context)] for context in table.contexts]
