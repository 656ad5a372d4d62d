"""Positions that are spelt out, as in "valve six" and "third fuel pump", put as digits."""

import re

from core.logbook.language import vocabulary
from core.logbook.language.part_names import is_on_each_cylinder

_ONES = vocabulary.items(
    "one, two, three, four, five, six, seven, eight, nine, ten, eleven, twelve"
)
_FIRSTS = vocabulary.items("first, second, third, fourth, fifth, sixth, seventh, eighth, ninth")
_DIGITS = {word: str(n) for words in (_ONES, _FIRSTS) for n, word in enumerate(words, 1)}
_ONE, _FIRST = rf"(?:{'|'.join(_ONES)})\b", rf"(?:{'|'.join(_FIRSTS)}|\d(?:st|nd|rd|-?th))\b"
_JOIN = r"(?:, ?| ?& ?|,? and | or | to | thru | through )"
_ANY = re.compile(rf"\b(?:{_ONE}|{_FIRST})")
_CARDINALS = re.compile(rf"\b{_ONE}(?:{_JOIN}{_ONE})*")
_ORDINALS = re.compile(rf"(?<!\ba )\b{_FIRST}(?:{_JOIN}{_FIRST})*(?= )")
_MARKED = re.compile(r"(?:\b(?:cyl\w*\.?|units?|nos?\.|nos|number|position) |#)$")
_OF_PLACE = re.compile(r" (?:cyl|unit)")
_ENDS_A_PLACE = re.compile(r" *(?:[,.;]|$|(?:was|were|is|are|ha[sd]|[a-z]+ed|[a-z]+ing)\b)")
_COUNTS = re.compile(
    r"[ -](?:of|more|each|by one|at a time|time|hour|hr|day|week|month|year|pc|piece|set|new|spare)"
    r"s?\b"
)


def with_digits(text: str) -> str:
    """`text` is in lower case. Counts stay as they are: "two injectors", "changed two times"."""
    if not _ANY.search(text):
        return text
    return _ORDINALS.sub(_ordinals, _CARDINALS.sub(_cardinals, text))


def _digits(text: str) -> str:
    return _ANY.sub(lambda match: _DIGITS.get(match[0], match[0][0]), text)


def _cardinals(match: re.Match[str]) -> str:
    before, after = match.string[: match.start()], match.string[match.end() :]
    last = re.split(r"[,;:.()]\s", before)[-1].split()[-3:]
    follows_part = any(is_on_each_cylinder(" ".join(last[n:])) for n in range(len(last)))
    is_count = _COUNTS.match(after) or (follows_part and last[-1] in ("of", "on", "in", "with"))
    is_on = (
        before.endswith((" on ", " in "))
        and _ENDS_A_PLACE.match(after)
        and any(is_on_each_cylinder(" ".join(last[n:-1])) for n in range(len(last)))
    )
    is_position = _MARKED.search(before) or (follows_part and not is_count) or is_on
    return _digits(match[0]) if is_position else match[0]


def _ordinals(match: re.Match[str]) -> str:
    after = match.string[match.end() :]
    first = re.split(r"[,;:()]", after)[0].split()[:3]
    names = [" ".join(first[: n + 1]) for n in range(len(first))]
    # The second ring is one of several on a piston.
    is_part = any(map(is_on_each_cylinder, names)) and not re.match(r"(?: \w+)? ring\b", after)
    is_named_at_once = bool(first) and first[0] not in ("of", "on", "in", "the", "set", "engine")
    is_position = _OF_PLACE.match(after) or (is_part and is_named_at_once)
    return f"no {_digits(match[0])}" if is_position else match[0]
