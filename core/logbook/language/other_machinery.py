"""Picks the name of a generator, purifier or the like out of a text, as the text spells it."""

import re
from functools import lru_cache
from typing import NamedTuple

from core.logbook.language import vocabulary
from core.logbook.language.machine_names import machine_key

_PIECE = re.compile(
    r"#\s*\d+|\d+#|\d+|[^\W\d_]+(?:[./][^\W\d_](?![^\W\d_]))*(?:/[^\W\d_]+)?|[,;:()]"
)
_OF_A_TURBOCHARGER = ("blade", "wheel", "side", "end", "casing", "impeller")
_LONGEST = 3  # pieces in the longest phrase of the vocabulary


class Named(NamedTuple):
    name: str
    before: str
    after: str


def is_engine(name: str) -> bool:
    """Whether a machine of this name has cylinders as a main engine has."""
    words = machine_key(name).words
    return words[-1:] in (("generator",), ("engine",)) and not {"water", "shaft"} & set(words)


@lru_cache(5000)
def machinery_in(text: str) -> Named | None:
    """The first such name, with the words that tell it from others and with its number."""
    if not vocabulary.listed("engines", "auxiliary").find(vocabulary.words(text)):
        return None
    found = list(_PIECE.finditer(text))
    pieces = [match[0] for match in found]
    for at in range(len(pieces)):
        for end in range(min(at + _LONGEST, len(pieces)), at, -1):
            if _is_machine(pieces[at:end]) and not _only_describes(pieces[at : end + 1], text):
                first, last = _with_number(pieces, *_widened(pieces, at, end))
                start, stop = found[first].start(), found[last - 1].end()
                return Named(text[start:stop], text[:start], text[stop:].lstrip("."))
    return None


def _is_machine(pieces: list[str]) -> bool:
    words = vocabulary.words(" ".join(pieces))
    is_listed = words in vocabulary.listed("engines", "auxiliary").values
    return is_listed and all(piece[0].isalpha() for piece in pieces)


def _only_describes(pieces: list[str], text: str) -> bool:
    """As in "purifier room", and a turbocharger's "compressor wheel"."""
    *name, noun = vocabulary.words(" ".join(pieces))
    is_turbos = name == ["compressor"] and "turbocharger" in vocabulary.words(text)
    is_place = noun in ("room", "flat") and bool(re.search(r"(?i)\b(?:in|near|to)\b", text))
    return is_place or (is_turbos and noun in _OF_A_TURBOCHARGER)


def _widened(pieces: list[str], start: int, end: int) -> tuple[int, int]:
    """Takes in "main air" before "compressor", and "engine" after "generator"."""
    while start and not vocabulary.less(vocabulary.words(pieces[start - 1]), "engines", "of_name"):
        start -= 1
    while end < len(pieces) and (
        _is_machine(pieces[end : end + 1]) or vocabulary.is_listed(pieces[end], "engines", "ending")
    ):
        end += 1
    return start, end


def _is_number(piece: str) -> bool:
    return bool(re.fullmatch(r"#?\s*\d\d?#?", piece))


def _is_mark(piece: str) -> bool:
    return piece.lower() in ("no", "nr", "number")


def _with_number(pieces: list[str], start: int, end: int) -> tuple[int, int]:
    """In "No. 2 D/G no. 3 injector" the first number is the generator's."""
    is_marked = start > 1 and _is_mark(pieces[start - 2])
    if start and _is_number(pieces[start - 1]):
        first = start - 1 - is_marked
        of_cylinder = first and vocabulary.words(pieces[first - 1]) in (("cylinder",), ("unit",))
        if (is_marked or "#" in pieces[start - 1]) and not of_cylinder:
            return first, end
    at = end + (end < len(pieces) and _is_mark(pieces[end]))
    return start, at + 1 if at < len(pieces) and _is_number(pieces[at]) else end
