"""A binary decision diagram: exact chances for any logic of independent events (Bryant 1986).

Nothing here recurses, since a path through the diagram is as long as the plant has items.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.common.errors import Refusal
from core.common.progress import Progress, unwatched
from core.survival.distributions import Floats

NEVER, ALWAYS = 0, 1
LAST = 1 << 30  # the two ends come after every event

_MOST_STEPS = 2_000_000
_MOST_VALUES = 4_000_000  # held at once; the cases are taken in batches that fit

Indices = NDArray[np.intp]


class Nodes:
    """A node is a number: it asks whether its event happened, and leads to `yes` or `no`."""

    def __init__(self, progress: Progress = unwatched) -> None:
        self.event, self.yes, self.no = [LAST, LAST], [NEVER, ALWAYS], [NEVER, ALWAYS]
        self._made: dict[tuple[int, int, int], int] = {}
        self._progress = progress

    def unique(self, event: int, yes: int, no: int) -> int:
        node = self._made.setdefault((event, yes, no), len(self.event))
        if node == len(self.event):
            self.event.append(event)
            self.yes.append(yes)
            self.no.append(no)
        return node

    def breathe(self, steps: int) -> None:
        self._progress(steps / (steps + 200_000), None)
        if steps > _MOST_STEPS:
            raise Refusal(
                "The plant is too interwoven to be worked out exactly. Share fewer items between"
                " groups, or study it in pieces."
            )

    def below(self, roots: Sequence[int]) -> list[int]:
        """The nodes that the roots lead to, each after those that it leads to."""
        seen, todo = {NEVER, ALWAYS}, list(roots)
        while todo:
            if (node := todo.pop()) not in seen:
                seen.add(node)
                todo += self.yes[node], self.no[node]
                if not len(seen) % 20_000:
                    self.breathe(0)
        return sorted(seen)[2:]


class Decisions(Nodes):
    def __init__(self, progress: Progress = unwatched) -> None:
        super().__init__(progress)
        self._chosen: dict[tuple[int, int, int], int] = {}

    def node(self, event: int, yes: int = ALWAYS, no: int = NEVER) -> int:
        return yes if yes == no else self.unique(event, yes, no)

    def choose(self, test: int, then: int, otherwise: int) -> int:
        """If `test` then `then`, else `otherwise`. And, or and not are all cases of this."""
        event, yes, no, chosen = self.event, self.yes, self.no, self._chosen
        todo: list[Any] = [(test, then, otherwise)]
        done: list[int] = []
        while todo:
            task = todo.pop()
            if len(task) == 2:  # both halves are done
                low, high = done.pop(), done.pop()
                node = chosen[task[0]] = low if low == high else self.unique(task[1], high, low)
                done.append(node)
                if not len(chosen) % 4096:
                    self.breathe(len(chosen))
                continue
            f, g, h = task
            if f == ALWAYS or g == h:
                done.append(g)
            elif f == NEVER:
                done.append(h)
            elif g == ALWAYS and h == NEVER:
                done.append(f)
            elif task in chosen:
                done.append(chosen[task])
            else:
                first = min(event[f], event[g], event[h])
                f1, f0 = (yes[f], no[f]) if event[f] == first else (f, f)
                g1, g0 = (yes[g], no[g]) if event[g] == first else (g, g)
                h1, h0 = (yes[h], no[h]) if event[h] == first else (h, h)
                todo += (task, first), (f0, g0, h0), (f1, g1, h1)
        return done[0]

    def at_least(self, count: int, nodes: Sequence[int]) -> int:
        # enough[k]: at least k of the nodes taken so far. Late events first keeps each step small.
        enough = [ALWAYS] + [NEVER] * count
        ordered = sorted(nodes, key=self.event.__getitem__, reverse=True)
        for taken, node in enumerate(ordered, 1):
            least = max(count - (len(nodes) - taken), 1)
            for k in range(min(taken, count), least - 1, -1):
                enough[k] = self.choose(node, enough[k - 1], enough[k])
        return enough[count]

    def chances(self, roots: Sequence[int], events: Floats) -> Floats:
        """By root and case, from the chance of each event in each case."""
        sweep = _Sweep(self, roots)
        return np.hstack([values[sweep.roots] for _, values in sweep.upward(events)])

    def slopes(self, root: int, events: Floats) -> Floats:
        """By event and case, how the root's chance grows with the event's (Birnbaum's measure)."""
        sweep, batches = _Sweep(self, [root]), []
        for part, values in sweep.upward(events):
            slopes, reached = np.zeros_like(part), np.zeros_like(values)
            reached[sweep.roots] = 1
            for event, nodes, yes, no in reversed(sweep.levels):
                here = reached[nodes]
                slopes[event] = (here * (values[yes] - values[no])).sum(axis=0)
                np.add.at(reached, yes, here * part[event])
                np.add.at(reached, no, here * (1 - part[event]))
            batches.append(slopes)
        return np.hstack(batches)


class _Sweep:
    """The nodes of one event do not lead to one another, so they are worked out together."""

    def __init__(self, diagram: Decisions, roots: Sequence[int]) -> None:
        nodes = diagram.below(roots)
        number = np.zeros(len(diagram.event), dtype=np.intp)
        number[[NEVER, ALWAYS, *nodes]] = range(len(nodes) + 2)
        by_event = defaultdict(list)
        for node in nodes:
            by_event[diagram.event[node]].append(node)
        yes, no = number[diagram.yes], number[diagram.no]
        self.levels: list[tuple[int, Indices, Indices, Indices]] = []
        for event in sorted(by_event, reverse=True):
            its = np.array(by_event[event])
            self.levels.append((event, number[its], yes[its], no[its]))
        self.roots, self._size, self._diagram = number[list(roots)], len(nodes) + 2, diagram

    def upward(self, events: Floats) -> Iterator[tuple[Floats, Floats]]:
        batch = max(_MOST_VALUES // self._size, 1)
        for start in range(0, events.shape[1], batch):
            self._diagram.breathe(0)
            part = events[:, start : start + batch]
            spared = 1 - part
            values = np.zeros((self._size, part.shape[1]))
            values[ALWAYS] = 1
            for event, nodes, yes, no in self.levels:
                values[nodes] = part[event] * values[yes] + spared[event] * values[no]
            yield part, values
