"""The plan as arrays: for every position, what each action at the next stop would do."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core import failure_costs
from core.common import formatting
from core.common.errors import Refusal
from core.layup.chains import Chain, Pricer
from core.layup.cost_to_go import CostToGo
from core.layup.duties import Duty
from core.layup.grid import Grid
from core.layup.network import Network
from core.layup.patterns import Patterns
from core.layup.running import Running
from core.schedule.calendar import Use
from core.schedule.cycle import Day
from core.schedule.due import Schedule
from core.ship.records import KEEP, RECONDITION, RENEW, Part, Ship, Slot
from core.survival.distributions import Floats

ACTIONS = (KEEP, RENEW, RECONDITION)  # a list is one index into this for each position

Actions = NDArray[np.intp]
Flags = NDArray[np.bool_]


class Group(NamedTuple):
    """Positions that hold one kind of part, run the same hours and fail at the same cost."""

    part: Part
    rows: Actions
    cost_to_go: CostToGo
    hours_lost: float  # by one failure


class Limits(NamedTuple):
    """Infinity is no limit."""

    rooms: Floats  # by stop: its budget and its labour hours
    failures: float = math.inf  # next season

    @property
    def of_next_stop(self) -> list[float | None]:
        """The budget, the labour hours and the ceiling."""
        return [float(x) if x < math.inf else None for x in (*self.rooms[0], self.failures)]

    @property
    def budget(self) -> float | None:
        return self.of_next_stop[0]

    @property
    def labour(self) -> float | None:
        return self.of_next_stop[1]

    def with_budget(self, budget: float) -> "Limits":
        rooms = self.rooms.copy()
        rooms[0, 0] = budget
        return self._replace(rooms=rooms)

    def lifted(self) -> "Limits":
        return Limits(np.full(self.rooms.shape, np.inf))


@dataclass(frozen=True, eq=False)
class Problem:
    """Two-dimensional arrays are by position and action."""

    ship: Ship
    schedule: Schedule
    grid: Grid
    duties: list[Duty]  # each position's, and then the other heavy tasks
    slots: tuple[Slot, ...]
    engine: Actions  # indices into the ship's machines and parts
    kind: Actions
    hours: Floats  # that each position runs in the season after the next stop
    start_age: Floats
    risk_age: Floats  # the same, but where an age is not known, the one that stands for it
    price: Floats
    labour: Floats
    to_go: Floats  # the discounted cost of the seasons ahead, but for what `ties` carries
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
    limits: Limits
    pricer: Pricer
    models: list[Running | None]  # by duty, where its failures count
    ages_today: Floats  # by duty
    ties: Network | None = None  # the chains that share an opening or a limit at later stops
    patterns: Patterns | None = None  # where they can be solved cylinder by cylinder
    untied: Sequence[Chain] = ()
    ways_on: dict[bytes, Flags | None] = field(default_factory=dict)  # the ties' visits, by list

    @property
    def groups(self) -> Iterator[Group]:
        return (group for groups in self.costs_to_go.values() for group in groups)

    @cached_property
    def judged(self) -> Flags:
        """The positions whose part has both a life and a price."""
        return np.array([slot.part in self.costs_to_go for slot in self.slots], dtype=bool)

    @cached_property
    def is_scheduled(self) -> Flags:
        """The positions whose part a task renews."""
        return np.array([d.cycle.task.id > 0 for d in self.duties[: len(self.slots)]], dtype=bool)

    @cached_property
    def is_tied(self) -> Flags:
        return np.isin(np.arange(len(self.slots)), self.ties.rows if self.ties else [])

    @cached_property
    def rows(self) -> dict[str, int]:
        """The positions, by the key of their cycle."""
        return {duty.cycle.key: duty.row for duty in self.duties if duty.row >= 0}

    @cached_property
    def uses(self) -> list[Use | None]:
        return [self.grid.calendar.use_by_seasons(machine) for machine in self.ship.machines]

    @cached_property
    def next_season(self) -> Ship:
        """The ship with the Season hours that she sails from the next stop to the one after."""
        settings = self.ship.settings
        use = Use(self.grid.dates[0], 0, settings.season_hours, False)
        hours = max(self.grid.hours(use, self.grid.season_end), settings.voyage_hours)
        return replace(self.ship, settings=replace(settings, season_hours=hours))

    def before(self, duty: int) -> list[Day]:
        return self.pricer.before(self.duties[duty], self.models[duty], self.ages_today[duty])

    def chain(self, duty: int) -> Chain:
        ages = np.array([0, 0, np.nan])
        if duty < len(self.slots):
            ages = np.where(self.possible[duty] | [True, True, False], self.risk_age[duty], np.nan)
        return self.pricer.chain(
            self.duties[duty], self.models[duty], self.before(duty), self.ages_today[duty], ages
        )

    def network(self, chains: Sequence[Chain]) -> Network:
        numbers = {opening: n for n, opening in enumerate(self.openings)}
        needs = [(n, numbers[each]) for n, c in enumerate(chains) for each in c.duty.openings]
        uses = [(chain.duty.price or 0, chain.duty.labour) for chain in chains]
        return Network(
            chains=chains,
            grid=self.grid,
            uses=np.array(uses, dtype=float).reshape(-1, 2),
            needs=np.array(needs, dtype=np.intp).reshape(-1, 2),
            opening_uses=np.column_stack([self.opening_cost, self.opening_labour]),
        )

    def starts(self, actions: Actions, visits: Flags) -> Actions:
        """What each tied chain does at the next stop."""
        rows = self.ties.rows if self.ties else np.zeros(0, dtype=np.intp)
        return np.where(visits[:, 0], np.maximum(np.append(actions, 1)[rows], 1), 0)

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

    def least(self) -> Actions:
        """Doing nothing, but for what the parts' own limits force."""
        return np.where(
            self.possible[:, 0], 0, np.where(self.possible, self.price, np.inf).argmin(axis=1)
        )


def why_not(problem: Problem, row: int, action: str) -> str:
    slot, cycle = problem.slots[row], problem.duties[row].cycle
    part = problem.ship.part(slot.part)
    is_priced = part.recondition_cost is not None and part.recondition_share
    if action == RECONDITION and not (is_priced and part.limit_hours):
        return (
            f"{slot} cannot be reconditioned: that needs a life, a Reconditioning cost and the"
            " share it takes off, on the Ship tab, and is done only once in a lay-up."
        )
    if cycle.moved:
        return f"You have moved the work on {slot}. Move its package again, or clear your moves."
    if action == RENEW:
        return f"{slot} is not work for the next stop. To bring it forward, move its package."
    if cycle.task.id:
        return f"{slot} is due by the schedule. To let it wait, postpone its package."
    return (
        f"{slot} would pass its limit of {formatting.hours(part.limit_hours or 0)} next season, so"
        " it must be renewed."
    )


def allowed_by(problem: Problem, ship: Ship) -> Flags:
    """`possible`, narrowed to the chief's choices."""
    allowed = problem.possible.copy()
    index = {slot: n for n, slot in enumerate(problem.slots)} if ship.choices else {}
    for choice in ship.choices:
        row, action = index[choice.slot], ACTIONS.index(choice.action)
        if not problem.possible[row, action]:
            fault = why_not(problem, row, choice.action)
            raise Refusal(f"One of your changes to the list no longer holds. {fault}")
        allowed[row] = np.arange(3) == action
    return allowed
