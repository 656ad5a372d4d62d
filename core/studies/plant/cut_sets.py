"""The minimal cut sets of a decision diagram, kept as a diagram of sets (Rauzy 1993).

They are counted and searched without being listed, since there may be billions.
"""

import heapq
from collections import Counter
from collections.abc import Sequence
from typing import Any

from core.common.progress import Progress, unwatched
from core.studies.plant.bdd import ALWAYS, NEVER, Decisions, Nodes


class CutSets(Nodes):
    """A path to ALWAYS is a set: the events at which it says yes. No failure may be a help."""

    def __init__(self, diagram: Decisions, root: int, progress: Progress = unwatched) -> None:
        super().__init__(progress)
        self._left: dict[tuple[int, int], int] = {}
        sets = {NEVER: NEVER, ALWAYS: ALWAYS}
        for node in diagram.below([root]):
            # A set needs this event only if it is not enough without it.
            without = sets[diagram.no[node]]
            needing = self._minus(sets[diagram.yes[node]], without)
            sets[node] = self._node(diagram.event[node], needing, without)
        self.root = sets[root]
        self._nodes = self.below([self.root])

    def _node(self, event: int, yes: int, no: int) -> int:
        return no if yes == NEVER else self.unique(event, yes, no)

    def _minus(self, these: int, those: int) -> int:
        event, yes, no, left = self.event, self.yes, self.no, self._left
        todo: list[Any] = [(these, those)]
        done: list[int] = []
        while todo:
            task = todo.pop()
            if len(task) == 1:  # both halves are done
                low, high = done.pop(), done.pop()
                done.append(left.setdefault(task[0], self._node(event[task[0][0]], high, low)))
                if not len(left) % 4096:
                    self.breathe(len(left))
                continue
            a, b = task
            while event[b] < event[a]:
                b = no[b]
            if a in (NEVER, b):
                done.append(NEVER)
            elif b == NEVER:
                done.append(a)
            elif (a, b) in left:
                done.append(left[a, b])
            elif event[a] == event[b]:
                todo += ((a, b),), (no[a], no[b]), (yes[a], yes[b])
            else:
                todo += ((a, b),), (no[a], b), (yes[a], NEVER)
        return done[0]

    def by_size(self) -> dict[int, int]:
        counts: dict[int, Counter[int]] = {NEVER: Counter(), ALWAYS: Counter({0: 1})}
        for n, node in enumerate(self._nodes):
            longer = {size + 1: count for size, count in counts[self.yes[node]].items()}
            counts[node] = counts[self.no[node]] + Counter(longer)
            if not n % 1024:
                self.breathe(0)
        return dict(sorted(counts[self.root].items()))

    def best(self, costs: Sequence[float], most: int) -> list[tuple[int, ...]]:
        """The sets whose events' costs add up to least, cheapest first."""
        least = {NEVER: float("inf"), ALWAYS: 0.0}
        for node in self._nodes:
            least[node] = min(costs[self.event[node]] + least[self.yes[node]], least[self.no[node]])
        found: list[tuple[int, ...]] = []
        heap: list[tuple[float, float, int, tuple[int, ...]]] = [(0, 0, self.root, ())]
        while heap and len(found) < most:
            # Each path is followed to its end, so that ties cannot make the search spread.
            _, spent, node, events = heapq.heappop(heap)
            while node > ALWAYS:
                event, yes, no = self.event[node], self.yes[node], self.no[node]
                more = spent + costs[event]
                taken = (more + least[yes], more, yes, (*events, event))
                (_, spent, node, events), other = sorted(
                    (taken, (spent + least[no], spent, no, events))
                )
                if other[2] != NEVER:
                    heapq.heappush(heap, other)
            found.append(events)
            self.breathe(0)
        return found
