"""Sets the lines under a listing's row in two columns, which may go on over the page."""

from collections.abc import Sequence
from itertools import accumulate

_WORTH = 2.1  # lines


def two_columns(heights: Sequence[float], room: float, own: int) -> tuple[int, int, float]:
    """(lines on the left, lines in all, height), for as many lines as the room will take.

    They read down the left and then down the right, and the two are as even as may be. One line
    is always taken, however little room there is. The first `own` lines have the left column to
    themselves if that costs little.
    """
    ends = [0.0, *accumulate(heights)]
    left = 1
    best = left, 1, ends[1]
    for count in range(2, len(ends)):

        def height(split: int, count: int = count) -> float:
            return max(ends[split], ends[count] - ends[split])

        while left < count and height(left + 1) <= height(left):
            left += 1
        if height(left) > room:
            break
        best = left, count, height(left)
    apart = max(ends[own], ends[-1] - ends[own])
    if own and apart <= min(room, best[2] + _WORTH * min(heights)):
        return own, len(heights), apart
    return best
