"""Which prices to ask for first."""

from collections import defaultdict

from core.layup.work_list import WorkList
from core.schedule.work import slots_of
from core.ship.records import Part, Role

_KNOWN_TO_WEAR = 3  # for each position of a part whose life could already bring it forward
_EACH_TIME = 0.1  # a price always adds to the budget, even where the day is not in doubt
_PROPULSION = 3


def most_wanted(work: WorkList, count: int = 5) -> list[Part]:
    """Ranked by what a price could move: the life that the rule throws away in five years, and
    the parts that are known to wear out. Those of the main engines count threefold."""
    ship, scores = work.ship, defaultdict[str, float](float)
    for line in (line for package in work.ahead for line in package.main):
        duty, due = work.duties.get(line.key), line.due_date
        lost = max(duty.cycle.lost(line.date, due), 0) if duty and due else 0
        for slot in slots_of(line.task, ship):
            scores[slot.part] += _EACH_TIME + lost
    for slot in work.plan.problem.slots:
        known = work.plan.life_models.parts[slot.part]
        if known.has_worn_out or (ship.part(slot.part).shape or 0) > 1:
            scores[slot.part] += _KNOWN_TO_WEAR

    def score(part: Part) -> float:
        drives = any(machine.role == Role.PROPULSION for machine in ship.machines_with(part))
        return scores[part.name] * (_PROPULSION if drives else 1)

    priced = {line.task.part for each in work.ahead for line in each.main if line.cost is not None}
    lacking = (p for p in ship.parts if p.replacement_cost is None and p.name not in priced)
    return sorted((part for part in lacking if scores[part.name]), key=score, reverse=True)[:count]
