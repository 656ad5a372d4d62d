"""The lay-up as arrays: for every position, what keeping, renewing and reconditioning would do."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core import failure_costs
from core.common import formatting
from core.common.errors import Refusal
from core.common.progress import Progress, unwatched
from core.layup.cost_to_go import Ahead, CostToGo, later_job_shares
from core.layup.intervals import by_interval
from core.layup.running import Running
from core.layup.waiting import worth_of_waiting
from core.lives.estimate import LifeModels
from core.lives.outlook import Outlook
from core.ship.records import KEEP, RECONDITION, RENEW, RENEWED, Part, Ship, Slot
from core.survival.distributions import Curve, Floats
from core.survival.renewal import MOST_FAILURES

ACTIONS = (KEEP, RENEW, RECONDITION)  # a list is one index into this for each position

Actions = NDArray[np.intp]
Flags = NDArray[np.bool_]


class Group(NamedTuple):
    """Positions that hold one kind of part, run the same hours and fail at the same cost."""

    part: Part
    rows: Actions
    cost_to_go: CostToGo
    hours_lost: float  # by one failure


@dataclass(frozen=True, eq=False)
class Problem:
    """Two-dimensional arrays are by position and action."""

    ship: Ship
    slots: tuple[Slot, ...]
    engine: Actions  # indices into the ship's machines and parts
    kind: Actions
    hours: Floats  # that each position runs in a season
    start_age: Floats
    risk_age: Floats  # the same, but where an age is not known, the one that stands for it
    price: Floats
    labour: Floats
    to_go: Floats  # the discounted cost of all the seasons ahead, after this lay-up
    failures: Floats  # next season
    hazard: Floats
    possible: Flags  # within the part's limit, and on offer
    allowed: Flags  # and as the chief has fixed it
    due: Flags  # by position: the maker's interval puts it on the list, whether it pays or not
    held: Flags  # by position: too little is known to advise work before it is due
    unclaimed: Flags  # by position: no saving is claimed for what is done or left undone
    needs: NDArray[np.intp]  # pairs of (position, opening); an opening is a job on one cylinder
    openings: tuple[tuple[str, int, str], ...]  # engine, position, job
    opening_cost: Floats
    opening_labour: Floats
    costs_to_go: dict[str, list[Group]]  # by kind of part, for those that are judged
    unplanned: dict[str, str]  # kinds of part that cannot be judged, each with the reason

    @property
    def groups(self) -> Iterator[Group]:
        return (group for groups in self.costs_to_go.values() for group in groups)

    @cached_property
    def judged(self) -> Flags:
        """The positions whose part has both a life and a price."""
        return np.array([slot.part in self.costs_to_go for slot in self.slots], dtype=bool)

    @cached_property
    def propulsion(self) -> Actions:
        """Each position's index among the ship's engines, or -1 on any other machine."""
        engines = {engine.name: n for n, engine in enumerate(self.ship.engines)}
        return np.array([engines.get(slot.engine, -1) for slot in self.slots], dtype=np.intp)

    @cached_property
    def beyond_repair(self) -> Floats:
        """By position: what a failure costs besides its repair, where it delays no ship."""
        found = np.zeros(len(self.slots))
        for part, rows, cost_to_go, _ in self.groups:
            bill = failure_costs.repair_bill(part, self.ship.settings)
            found[rows] = np.where(self.propulsion[rows] < 0, cost_to_go.failure_cost - bill, 0)
        return found

    def failures_by_stretch(
        self, actions: Actions, stretches: int
    ) -> dict[tuple[str, str], Floats]:
        """By machine and judged part, the failures to expect in each stretch of the season."""
        ages = self.chosen(self.risk_age, actions)
        found: dict[tuple[str, str], Floats] = defaultdict(lambda: np.zeros(stretches))
        for part, rows, cost_to_go, _ in self.groups:
            for machine in np.unique(self.engine[rows]):
                its_ages = ages[rows[self.engine[rows] == machine]]
                found[self.ship.machines[machine].name, part.name] += (
                    cost_to_go.season.failures_by_stretch(its_ages, stretches)
                )
        return dict(found)

    def chosen(self, values: Floats, actions: Actions) -> Floats:
        return values[np.arange(len(actions)), actions]

    def users(self, actions: Actions) -> NDArray[np.intp]:
        """For each opening, how many parts on the list need it."""
        return np.bincount(
            self.needs[actions[self.needs[:, 0]] > 0, 1], minlength=len(self.openings)
        )

    def layup_cost(self, actions: Actions) -> float:
        return float(
            self.chosen(self.price, actions).sum() + self.opening_cost @ (self.users(actions) > 0)
        )

    def labour_hours(self, actions: Actions) -> float:
        return float(
            self.chosen(self.labour, actions).sum()
            + self.opening_labour @ (self.users(actions) > 0)
        )

    def objective(self, actions: Actions) -> float:
        """This lay-up, and the failures and renewals of the seasons ahead."""
        return self.layup_cost(actions) + float(self.chosen(self.to_go, actions).sum())

    def least(self) -> Actions:
        """Doing nothing, but for what the parts' own limits force."""
        return np.where(
            self.possible[:, 0], 0, np.where(self.possible, self.price, np.inf).argmin(axis=1)
        )


def why_unplanned(part: Part, life_models: LifeModels) -> str:
    known = life_models.parts[part.name]
    if not life_models.ship.machines_with(part):
        return "Its machine has no hour meter, so its parts have no age."
    no_price = (
        "Replacement cost is blank. Enter it on the Ship tab."
        if part.replacement_cost is None
        else ""
    )
    return " ".join(filter(None, (known.no_life or known.no_age, no_price)))


def build(
    life_models: LifeModels,
    ship: Ship | None = None,
    outlooks: Mapping[Slot, Outlook] | None = None,
    progress: Progress = unwatched,
) -> Problem:
    """`ship` and `outlooks` stand in for the known costs and lives, to ask "what if"."""
    ship = ship or life_models.ship
    slots = tuple(life_models.history.ages)
    kinds = {part.name: n for n, part in enumerate(ship.parts)}
    machines = {machine.name: n for n, machine in enumerate(ship.machines)}
    kind = np.array([kinds[slot.part] for slot in slots], dtype=np.intp)
    engine = np.array([machines[slot.engine] for slot in slots], dtype=np.intp)
    hours = np.array([ship.hours_a_year(machine) for machine in ship.machines], dtype=float)[engine]

    def by_position(field: str, blank: float = 0) -> Floats:
        return np.array([getattr(part, field) or blank for part in ship.parts], dtype=float)[kind]

    start_age, price, labour, to_go, failures, hazard = np.zeros((6, len(slots), 3))
    start_age[:, 0] = [age.hours for age in life_models.history.ages.values()]
    start_age[:, 2] = start_age[:, 0] * (1 - by_position("recondition_share"))
    price[:, 1], price[:, 2] = by_position("replacement_cost"), by_position("recondition_cost")
    labour[:, 1:] = by_position("labour_hours")[:, None]
    possible = start_age + hours[:, None] <= by_position("limit_hours", np.inf)[:, None] + 1e-6
    for row in np.flatnonzero(~possible[:, 1]).tolist():
        _refuse_short_limit(ship.parts[kind[row]], hours[row])
    unplanned = {p.name: why for p in ship.parts if (why := why_unplanned(p, life_models))}
    is_supposed, outlooks = outlooks is not None, outlooks or life_models.outlooks
    risk_age, on_offer = start_age.copy(), np.zeros(len(slots), dtype=bool)
    alike: dict[tuple[str, Running, float, float], list[int]] = defaultdict(list)
    for row, slot in enumerate(slots):
        if slot.part not in unplanned:
            part, machine, outlook = ship.part(slot.part), ship.machine(slot.engine), outlooks[slot]
            risk_age[row] = outlook.age, 0, outlook.age * (1 - (part.recondition_share or 0))
            on_offer[row] = part.recondition_cost is not None and bool(part.recondition_share)
            model = Running(
                risk=outlook.risk,
                renewed=part.on_failure == RENEWED,
                failure_cost=failure_costs.failure_cost(part, ship, machine),
                worn_cost=failure_costs.renewal_cost(part, ship),
            )
            lost = failure_costs.hours_lost(part, ship, machine)
            alike[part.name, model, float(hours[row]), lost].append(row)
    costs_to_go: dict[str, list[Group]] = {
        p.name: [] for p in ship.parts if p.name not in unplanned
    }
    ahead, models = [], []
    for n, ((name, model, season, lost), members) in enumerate(alike.items()):
        progress(n / len(alike), None)
        part, rows = ship.part(name), np.array(members, dtype=np.intp)
        if not is_supposed:
            _refuse_short_life(part, model.risk.life.typical, season)
        group = Group(part, rows, CostToGo(part, model, season, ship.settings), lost)
        costs_to_go[name].append(group)
        ages, back = np.unique(risk_age[rows], return_inverse=True)
        seasons = Ahead(group.cost_to_go, ages)
        ahead.append((group, seasons, back))
        models.append(model)
        failures[rows], hazard[rows] = seasons.first.failures[back], seasons.first.hazard[back]
        # Reconditioning opens the part up as a renewal does.
        opened = model.risk.fitting.between(0, risk_age[rows, 2])
        failures[rows, 2] += opened
        hazard[rows, 2] += opened
        to_go[rows, 2] = opened * model.failure_cost
    _share_later_jobs(ship, ahead)
    for ((part, rows, cost_to_go, _), seasons, back), model in zip(ahead, models, strict=True):
        to_go[rows] += seasons.solve(cost_to_go.later_price)[0][back]
        work = rows[(price[rows, 1] + to_go[rows, 1] < to_go[rows, 0])]
        if len(work):
            ages = risk_age[work, 0]
            to_go[work, 0] -= worth_of_waiting(part, model, cost_to_go, ship.settings, ages)
    possible[:, 2] &= on_offer
    possible[[slot in life_models.history.reconditioned for slot in slots], 2] = False
    due, held, unclaimed = by_interval(life_models, unplanned, hours)
    needs, openings = _openings(ship, slots)
    jobs = {job.name: job for job in ship.jobs}
    return Problem(
        ship=ship, slots=slots, engine=engine, kind=kind, hours=hours, start_age=start_age,
        risk_age=risk_age, price=price, labour=labour, to_go=to_go, failures=failures,
        hazard=hazard, possible=possible, allowed=allowed_by(ship, slots, possible), due=due,
        held=held, unclaimed=unclaimed, needs=needs, openings=openings,
        opening_cost=np.array([jobs[name].cost for _, _, name in openings], dtype=float),
        opening_labour=np.array([jobs[name].labour_hours for *_, name in openings], dtype=float),
        costs_to_go=costs_to_go, unplanned=unplanned,
    )  # fmt: skip


def _share_later_jobs(ship: Ship, ahead: list[tuple[Group, Ahead, Actions]]) -> None:
    """Sets each later price, from how often each kind would be renewed if all shared alike."""
    sharing = [each for each in ahead if each[0].part.needs]
    even = later_job_shares(ship, {group.part.name: 1 for group, _, _ in sharing})
    counts: dict[str, list[float]] = defaultdict(list)
    for (part, *_), seasons, back in sharing:
        renewals = seasons.solve((part.replacement_cost or 0) + even[part.name])[1]
        counts[part.name] += renewals[back[:, 0]].tolist()
    shares = later_job_shares(ship, {name: float(np.mean(n)) for name, n in counts.items()})
    for (part, _, cost_to_go, _), _, _ in sharing:
        cost_to_go.later_price = (part.replacement_cost or 0) + shares[part.name]


def why_not(ship: Ship, slot: Slot, action: str) -> str:
    part = ship.part(slot.part)
    offered = action != RECONDITION or (
        part.recondition_cost is not None and part.recondition_share
    )
    if offered and part.limit_hours:
        return (
            f"{slot} would pass its limit of {formatting.hours(part.limit_hours)} next season, so"
            " it must be renewed."
        )
    return (
        f"{slot} cannot be reconditioned: that needs a life, a Reconditioning cost and the share it"
        " takes off, on the Ship tab, and is done only once in a lay-up."
    )


def allowed_by(ship: Ship, slots: tuple[Slot, ...], possible: Flags) -> Flags:
    """`possible`, narrowed to the chief's choices."""
    allowed = possible.copy()
    index = {slot: n for n, slot in enumerate(slots)} if ship.choices else {}
    for choice in ship.choices:
        row, action = index[choice.slot], ACTIONS.index(choice.action)
        if not possible[row, action]:
            fault = why_not(ship, choice.slot, choice.action)
            raise Refusal(f"One of your changes to the list no longer holds. {fault}")
        allowed[row] = np.arange(3) == action
    return allowed


def _openings(
    ship: Ship, slots: tuple[Slot, ...]
) -> tuple[NDArray[np.intp], tuple[tuple[str, int, str], ...]]:
    needed = {part.name: part.needs for part in ship.parts}
    openings: dict[tuple[str, int, str], int] = {}
    pairs = [
        (row, openings.setdefault((slot.engine, slot.position, job), len(openings)))
        for row, slot in enumerate(slots)
        for job in dict.fromkeys(needed[slot.part])
    ]
    return np.array(pairs, dtype=np.intp).reshape(-1, 2), tuple(openings)


def _refuse_short_limit(part: Part, hours: float) -> None:
    raise Refusal(
        f"{part.name}: even a new one would pass its Limit hours of"
        f" {formatting.hours(part.limit_hours or 0)} in a season of {formatting.hours(hours)}. It"
        " must be renewed during the season: clear its Limit hours to plan the lay-up."
    )


def _refuse_short_life(part: Part, curve: Curve, hours: float) -> None:
    typical = float(curve.inverse_cumulative_hazard(0.69))
    if typical * MOST_FAILURES < hours:
        raise Refusal(
            f"{part.name} would typically last only {formatting.about(typical)}, and fail hundreds"
            " of times a season. Check that its Scale hours and its record are in hours."
        )
