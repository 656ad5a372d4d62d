"""Whether a Part cell names only something on a part: "Head gasket", "O-ring, liner"."""

import re

from core.logbook.language import vocabulary
from core.logbook.language.part_names import PartNames
from core.logbook.language.senses import Sense
from core.logbook.language.vocabulary import Words

_LISTS = (("wording", "terms", Sense.SMALL_PIECE), ("sentences", "apart"))
_WORTH_FOLLOWING = ("ring", "bearing", "box", "guide", "spring", "rotocap", "actuator", "cooler")
_ADDS = re.compile(r"(?i)[&+]|\b(with|and|incl|including|plus|w/|c/w)")


def is_a_fitting(label: str) -> bool:
    return any(vocabulary.listed(*path).find(vocabulary.words(label)) for path in _LISTS)


def names_a_fitting(text: str, row: Words, own: PartNames) -> bool:
    """`row` has the words of `text`, less the machine's name. The part must be one of `own`."""
    if _ADDS.search(text):
        return False
    row = tuple(word for word in row if not word.isdigit() and word not in ("no", "unit"))
    row = row[:-1] if row[-1:] == ("cylinder",) else row
    for match in (match for path in _LISTS for match in vocabulary.listed(*path).find(row)):
        name, before, after = row[match.start : match.end], row[: match.start], row[match.end :]
        if name[-1] in _WORTH_FOLLOWING and name not in (("o", "ring"), ("seal", "ring")):
            continue
        # A stores list puts the noun first. "Oil cooled piston" only begins with such a word.
        leads = after[:1] in (("for",), ("of",), ("on",)) or (
            "," in text and vocabulary.words(text.partition(",")[0]) == row[: match.end]
        )
        if own.parts_in(after if leads else () if after else before):
            return True
    return False
