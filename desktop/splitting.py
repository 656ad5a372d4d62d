"""Cuts a text that is too long for its room, on paper or on the screen."""

import bisect
import re
from collections.abc import Callable

_PIECE = re.compile(r"\S{1,30}")  # a word, or as much of an endless one as any line can hold


def split_to_fit(text: str, fits: Callable[[str], bool]) -> tuple[str, str]:
    """As many words as fit, and the rest. At least one is taken, so that a loop always ends."""
    if fits(text):
        return text, ""
    ends = [piece.end() for piece in _PIECE.finditer(text)] or [len(text)]
    most = 1
    while most < len(ends) and fits(text[: ends[most]]):  # measuring a long text is slow
        most *= 2
    count = bisect.bisect(ends, False, hi=min(most, len(ends)), key=lambda n: not fits(text[:n]))
    end = ends[max(count, 1) - 1]
    return text[:end], text[end:].lstrip()
