"""The rows among the tasks that are none: section lines, signatures, and words that run on."""

import re
from dataclasses import dataclass

from core.logbook.language import vocabulary
from core.logbook.language.task_words import has_verb
from core.logbook.readers.schedule.cells import is_words, number_in, text_of
from core.logbook.readers.schedule.titles import Title, read_title, without_code
from core.sheets.cells import Cell


@dataclass(eq=False)
class Section:
    """A line that heads the rows below it. It may name a machine, or only a group of parts."""

    name: str
    title: Title


def runs_on(above: str, work: str, row: list[Cell]) -> bool:
    """Whether a row only holds the rest of the words of the task above it."""
    if not work or any(text_of(cell) not in ("", work) for cell in row):
        return False
    is_cut_short = re.search(r"(?i)([,&/-]|\b(and|or|of|the|with|for))$", above)
    return bool(is_cut_short or work[0].islower() or re.match(r"[-•(]|\d[.)] ", work)) and (
        has_verb(work) or bool(is_cut_short) or work[0].islower()
    )


def is_footer(row: list[Cell]) -> bool:
    """A signature, a total or a footnote."""
    said = [vocabulary.words(text_of(cell)) for cell in row if is_words(cell)]
    footers = vocabulary.listed("words", "footers")
    if not said or said[0][:2] == ("name", "of") or "hour" in said[0]:
        return False
    is_signed = any(footers.begins(words) and words[-1:] != ("date",) for words in said[1:3])
    return (
        footers.begins(said[0])
        or said[0][:1] in (("seen",), ("total",))
        or (is_signed and len(said) < 4 and not any(map(number_in, row)))
    )


def section_in(row: list[Cell]) -> Section | None:
    if is_footer(row):
        return None
    title = read_title([row])
    # Its number, as in "3.1" or "601", is no part of the name.
    texts = [
        re.sub(r"^\d+(\.\d+)*[.)]?\s+(?=[^\W\d])", "", without_code(text)) for text in title.texts
    ]
    name = title.machine or next(
        (
            text
            for text in texts
            if re.search(r"[^\W\d]\.?[^\W\d]|\w/\w", text)
            and not re.fullmatch(r"\w*\d[\w.-]*\d", text)
        ),
        "",
    )
    is_a_count = re.search(r"(?i)\b(jobs?|tasks?|items?|records?|page)\b.*\s\d+$", name)
    if len(name.split()) > 9 or name.startswith("*") or is_a_count:
        return None  # a note
    return Section(name or title.named, title) if name or title.meter is not None else None
