"""The event tree: from a starting failure, through the safeguards, to what comes of it.

Each path is one function in the plant's decision diagram, so an item that the start and a
safeguard share, or two safeguards, is counted once.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress, stage, unwatched
from core.ship.records import Ship
from core.studies.plant.bdd import ALWAYS, NEVER
from core.studies.plant.edits import inputs_now
from core.studies.plant.inputs import Inputs, Safeguard
from core.studies.plant.model import Plant, chosen_plant
from core.studies.plant.periods import VOYAGES
from core.studies.plant.structure_function import Logic
from core.studies.plant.tree import key, suggestion

MOST_SAFEGUARDS = 20
MOST_BRANCHES = 2000


class Branch(NamedTuple):
    steps: tuple[tuple[str, bool], ...]  # each safeguard on the way, and whether it worked
    frequency: float  # a year
    next: tuple[int, ...]
    outcome: str  # if the path ends here


class Outcome(NamedTuple):
    name: str
    frequency: float
    cost: float | None

    @property
    def yearly_cost(self) -> float:
        return self.frequency * (self.cost or 0)


@dataclass(frozen=True)
class Result:
    start: str
    is_in_plant: bool
    branches: tuple[Branch, ...]  # the first is the start
    outcomes: tuple[Outcome, ...]
    warnings: tuple[str, ...]

    @property
    def frequency(self) -> float:
        return self.branches[0].frequency

    @property
    def yearly_cost(self) -> float:
        return sum(outcome.yearly_cost for outcome in self.outcomes)


def run(ship: Ship, progress: Progress = unwatched) -> Result:
    inputs = inputs_now(ship)
    guards = [guard for guard in inputs.safeguards if guard != Safeguard()]
    if not inputs.start or not guards:
        raise Refusal(
            "Name the starting failure on the right, and list what stands in its way on the"
            " Safeguards tab. The worked example shows how."
        )
    ways = _ways(guards, inputs)
    plant = chosen_plant(ship, stage(progress, 0, 0.5))
    logic = Logic(plant, stage(progress, 0.5, 0.5))
    diagram, start = logic.diagram, _start(plant, inputs)
    events, fails = [logic.odds(plant).events], []
    for n, guard in enumerate(guards):
        # Its own chance is one more event, beside the failure of the plant item that it rests on.
        events.append(np.full_like(events[0][:1], guard.chance or 0))
        rests_on = logic.failed[plant.find(guard.item)] if guard.item else NEVER
        fails.append(diagram.choose(rests_on, ALWAYS, diagram.node(logic.size + n)))

    branches = [Branch((), 0, (), "")]
    nodes, ahead = [ALWAYS if start is None else logic.failed[start]], [0]
    for n, at in enumerate(ahead):  # which grows as the tree does
        if len(branches) > MOST_BRANCHES:
            raise Refusal(
                f"The event tree has more than {MOST_BRANCHES:,} branches. Let more of the"
                " safeguards lead straight to an outcome."
            )
        if at < 0:
            continue
        branches[n] = branches[n]._replace(next=(len(branches), len(branches) + 1))
        for works, way in zip((True, False), ways[at], strict=True):
            sides = (NEVER, nodes[n]) if works else (nodes[n], NEVER)
            nodes.append(diagram.choose(fails[at], *sides))
            ahead.append(-1 if isinstance(way, str) else way)
            steps = (*branches[n].steps, (guards[at].name, works))
            branches.append(Branch(steps, 0, (), way if isinstance(way, str) else ""))

    counts = diagram.chances(nodes, np.vstack(events))[:, VOYAGES] @ logic.periods.voyages
    if inputs.start_frequency is not None:
        if not counts[0]:
            raise Refusal(f"“{inputs.start}” never fails, by the plant. Give it a failure rate.")
        counts *= inputs.start_frequency / counts[0]
    branches = [b._replace(frequency=f) for b, f in zip(branches, counts.tolist(), strict=True)]
    uses_plant = start is not None or any(guard.item for guard in guards)
    warnings = logic.warnings() if uses_plant else ()
    if start is None and (meant := suggestion(inputs.start, [item.name for item in plant.items])):
        warnings += (f"“{inputs.start}” is taken as a failure outside the plant.{meant}",)
    return _result(inputs, start is not None, branches, warnings)


def _start(plant: Plant, inputs: Inputs) -> int | None:
    try:
        return plant.find(inputs.start)
    except Refusal as refusal:
        if inputs.start_frequency is None:
            raise Refusal(
                f"{refusal} For a failure outside the plant, give Times a year."
            ) from None
        return None


def _ways(guards: list[Safeguard], inputs: Inputs) -> list[tuple[int | str, ...]]:
    """Where each safeguard leads if it works and if it fails: an outcome, or a later safeguard."""
    if len(guards) > MOST_SAFEGUARDS:
        raise Refusal(f"The limit is {MOST_SAFEGUARDS} safeguards. Join some into one.")
    endings = [ending.name for ending in inputs.endings if ending.name]
    places: dict[str, int | str] = {}
    for n, name in enumerate([*(guard.name for guard in guards), *endings]):
        if not name or key(name) in places:
            fault = f"“{name}” is listed twice" if name else "A safeguard has no name"
            raise Refusal(f"{fault}. Give each safeguard and outcome a name of its own.")
        places[key(name)] = n if n < len(guards) else name

    def way(n: int, name: str, heading: str) -> int | str:
        place = places.get(key(name)) if name else n + 1
        if place is None:
            meant = suggestion(name, [*endings, *(guard.name for guard in guards)])
            raise Refusal(
                f"“{guards[n].name}” leads to “{name}”, which is neither a safeguard nor an"
                f" outcome. Add it under Outcomes.{meant}"
            )
        if isinstance(place, int) and not n < place < len(guards):
            raise Refusal(
                f"“{guards[n].name}” must lead to an outcome or to a safeguard below it. Name one"
                f" under “{heading}”."
            )
        return place

    for guard in guards:
        if not guard.item and guard.chance is None:
            raise Refusal(
                f"“{guard.name}” has no data. Give the chance that it fails, or the plant item"
                " that it rests on."
            )
    return [
        (way(n, guard.if_works, "If it works"), way(n, guard.if_fails, "If it fails"))
        for n, guard in enumerate(guards)
    ]


def _result(
    inputs: Inputs, is_in_plant: bool, branches: list[Branch], warnings: tuple[str, ...]
) -> Result:
    totals: dict[str, float] = defaultdict(float)
    for branch in branches:
        totals[branch.outcome] += branch.frequency
    outcomes = [
        Outcome(e.name, totals[e.name], e.cost)
        for e in inputs.endings
        if e.name in totals and e.name
    ]
    if blank := [f"“{outcome.name}”" for outcome in outcomes if outcome.cost is None]:
        warnings += (
            f"No cost is given for {formatting.listed(blank)}, so the total leaves it out.",
        )
    met = {name for branch in branches for name, _ in branch.steps[-1:]}
    if idle := [f"“{g.name}”" for g in inputs.safeguards if g.name and g.name not in met]:
        warnings += (f"Nothing leads to {formatting.listed(idle)}, so it plays no part.",)
    return Result(inputs.start, is_in_plant, tuple(branches), tuple(outcomes), warnings)
