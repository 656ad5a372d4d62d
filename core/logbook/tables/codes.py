"""Tells a company's own codes from the letters and digits that everybody uses alike."""

import re
from collections.abc import Iterable

from core.logbook.language.action_and_cause import is_flag
from core.logbook.language.clauses import kinds_in

# "B" is a breakdown beside "P", but beside "A" and "C" it is only the second of three.
_USUAL = ({"f", "s"}, {"f", "p"}, {"u", "p"}, {"u", "s"}, {"b", "p"}, {"1", "0"}, {"y", "n"}, {"x"})


def own_letters(texts: Iterable[str]) -> set[str]:
    """A column's single letters and digits, unless together they are a usual pair."""
    letters = {text for text in texts if len(text) == 1 and text.isalnum()}
    lower = {letter.lower() for letter in letters}
    return set() if any(lower <= usual for usual in _USUAL) else letters


def codes_among(texts: Iterable[str]) -> set[str]:
    """The cells of a column that are codes such as PM02, to which each company gives a meaning."""
    distinct = set(texts)
    return own_letters(distinct).union(filter(_is_code, distinct))


def _is_code(text: str) -> bool:
    is_numbered = re.fullmatch(r"[A-Za-z]{0,4}[-_ ]?\d{1,3}[A-Za-z]?", text)
    return bool(
        is_numbered
        or (re.fullmatch(r"[A-Z]{1,4}", text) and not kinds_in(text) and not is_flag(text))
    )
