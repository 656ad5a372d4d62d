"""The arithmetic of the lives, kept from one "what if" to the next.

How often a part fails does not depend on what a failure costs, so it is worked out only once.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numpy as np

from core.survival.distributions import Floats
from core.survival.renewal import Season, SeasonTransition
from core.survival.risk import Risk

T = TypeVar("T")
SeasonOf = Callable[[Risk, float, bool], Season]

_MOST_BYTES = 60e6  # past this, what has gone longest unused is dropped


class Memory:
    """Its `season` stands in for `Season`. The arrays that it gives are shared: change none."""

    def __init__(self) -> None:
        self._kept: dict[object, tuple[Any, int]] = {}  # with its bytes; the latest used is last
        self._bytes = 0

    def season(self, risk: Risk, hours: float, renewed: bool) -> Season:
        make = partial(_Remembered, self, risk, hours, renewed)
        return self.recall((risk, hours, renewed), make, lambda s: 2 * s.grid.nbytes * len(s.grid))

    def recall(self, key: object, work_out: Callable[[], T], size: Callable[[T], int]) -> T:
        if not (found := self._kept.pop(key, None)):
            answer = work_out()
            found = answer, size(answer)
            self._bytes += found[1]
        self._kept[key] = found
        while self._bytes > _MOST_BYTES:
            self._bytes -= self._kept.pop(next(iter(self._kept)))[1]
        return found[0]

    def close(self) -> None:
        """Its seasons point back to it, so it would otherwise wait for the cycle collector."""
        self._kept.clear()
        self._bytes = 0


def _size(arrays: tuple[Floats, ...]) -> int:
    return sum(each.nbytes for each in arrays)


class _Remembered(Season):
    def __init__(self, memory: Memory, risk: Risk, hours: float, renewed: bool) -> None:
        super().__init__(risk, hours, renewed)
        self._memory = memory

    def _key(self, *arrays: Floats | float) -> object:
        given = ((np.shape(each), np.asarray(each, dtype=float).tobytes()) for each in arrays)
        return self.risk, self.hours, self.renewed, *given

    def transition(self, ages: Floats) -> SeasonTransition:
        return self._memory.recall(self._key(ages), partial(super().transition, ages), _size)

    def so_far(self, age: Floats | float, marks: Floats) -> tuple[Floats, Floats]:
        return self._memory.recall(
            self._key(age, marks), partial(super().so_far, age, marks), _size
        )
