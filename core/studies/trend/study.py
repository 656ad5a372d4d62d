"""Repair it again, or replace it? What the failures of each kind of machine say."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from statistics import fmean

from core.common.errors import Refusal
from core.common.progress import Progress, unwatched
from core.ship.records import Ship
from core.ship.study_inputs import inputs_of
from core.studies.trend.arithmetic_process import Cycles, Process, Regression, cycles, regress
from core.studies.trend.histories import Fleet, RepairHistory, fleets, usual_hours
from core.studies.trend.inputs import DAYS_IN, HOURS_IN, Inputs, Kind
from core.studies.trend.power_law import PowerLaw, laplace, power_law, tested

TOO_SHORT, STEADY, IMPROVING = "too short", "steady", "improving"
WORSENING, SLOWER_REPAIRS = "worsening", "slower repairs"

CRITICAL = 1.96  # of the Laplace statistic
FEWEST = 4  # failures that the Laplace test can use
# With more of the record than this in runs that have not ended, the ended ones are the short ones.
MOST_UNFINISHED = 0.25
# With more of the running than this before the record, its first run is not a new machine's.
MOST_UNSEEN = 0.25


@dataclass(frozen=True)
class Group:
    """What the record says of some machines of one kind."""

    name: str
    fleet: Fleet
    verdict: str
    laplace: float | None
    laplace_apart: float | None  # with failures at one moment counted once
    power_law: PowerLaw | None
    runs: Regression | None
    repairs: Regression | None
    repairs_laplace: float | None
    unfinished: float  # the share of the watched time
    per_year: float | None  # a year, in the unit of the ages
    run: Process | None = None  # these three are set when there is a failure to replace at
    repair: Process | None = None
    cycles: Cycles | None = None

    @property
    def kind(self) -> Kind:
        return self.fleet.kind

    @property
    def machines(self) -> tuple[RepairHistory, ...]:
        return self.fleet.machines

    @property
    def failures(self) -> int:
        return sum(len(machine.failures) for machine in self.machines)

    @property
    def unseen(self) -> float:
        """The share of the machines' running that lies before their records begin."""
        ages = sum(machine.age for machine in self.machines)
        return sum(machine.start for machine in self.machines) / ages if ages else 0

    @property
    def repair_bill(self) -> float:
        """What an average repair costs; nought if that is not known."""
        days = self.repairs.steady.first if self.repairs else 0
        return (self.kind.repair_cost or 0) + (self.kind.repair_day_cost or 0) * days

    @property
    def is_costed(self) -> bool:
        return bool(self.repair_bill and self.kind.replacement_cost)

    @property
    def best(self) -> int | None:
        """The failure at which to replace."""
        if not self.cycles or not self.is_costed:
            return None
        best = self.cycles.best(self.kind.replacement_cost or 0)
        return None if best == _horizon(self.machines) else best

    @property
    def is_growing(self) -> bool:
        return self.verdict == WORSENING and self.power_law is not None and self.power_law.shape > 1

    def cheapest_age(self, factor: float = 1) -> float | None:
        """By the power law, with the replacement so many times as dear."""
        if not (self.is_growing and self.power_law and self.is_costed):
            return None
        price = factor * (self.kind.replacement_cost or 0)
        return self.power_law.cheapest_age(price, self.repair_bill)

    def year_of(self, machine: RepairHistory, years_ahead: float = 0) -> float | None:
        """The failures to expect in the year that begins so far ahead, by the power law."""
        if not (self.is_growing and self.power_law and self.per_year):
            return None
        age = machine.age + years_ahead * self.per_year
        return self.power_law.between(age, age + self.per_year)


@dataclass(frozen=True)
class Result:
    groups: tuple[Group, ...]  # one for each kind
    shown: Group  # the kind, or the one machine, that the chief has picked


def run(ship: Ship, progress: Progress = unwatched) -> Result:
    inputs, found = inputs_of(ship, Inputs), list(fleets(ship))
    if not found:
        raise Refusal(
            "There are no failures to study yet. Import a repair history or a logbook, or look at"
            " the worked example."
        )
    picked = next((fleet for fleet in found if fleet.kind.name == inputs.kind), found[0])
    shown = whole = assess(picked, ship)
    if any(machine.name == inputs.machine for machine in picked.machines):
        shown = assess_one(picked, inputs.machine, ship)
    groups = []
    for n, fleet in enumerate(found):
        progress(n / len(found), None if n else Result((whole,), shown))
        groups.append(whole if fleet is picked else assess(fleet, ship))
    return Result(tuple(groups), shown)


def assess_one(fleet: Fleet, name: str, ship: Ship) -> Group:
    one = tuple(machine for machine in fleet.machines if machine.name == name)
    return replace(assess(replace(fleet, machines=one), ship), name=f"{fleet.kind.name}, {name}")


def assess(fleet: Fleet, ship: Ship) -> Group:
    machines, kind = fleet.machines, fleet.kind
    statistic = laplace(machines)
    mending = regress([each for machine in machines for each in machine.repairs()])
    watched = sum(machine.age - machine.start for machine in machines)
    if statistic is None or sum(len(tested(machine)) for machine in machines) < FEWEST:
        verdict = TOO_SHORT
    elif abs(statistic) > CRITICAL:
        verdict = WORSENING if statistic > 0 else IMPROVING
    else:
        verdict = SLOWER_REPAIRS if mending and mending.difference < 0 else STEADY
    group = Group(
        kind.name,
        fleet,
        verdict,
        statistic,
        laplace([replace(m, failures=tuple(dict.fromkeys(m.failures))) for m in machines]),
        power_law(machines),
        regress([each for machine in machines for each in machine.runs()]),
        mending,
        laplace([_end_to_end(machine) for machine in machines]),
        sum(machine.unfinished for machine in machines) / watched if watched else 0,
        _year(kind, ship),
    )
    return _with_cycles(group)


def _end_to_end(machine: RepairHistory) -> RepairHistory:
    """Its repairs laid one after another, as the paper does to test them for a trend."""
    ends = [0.0]
    for _, days in machine.repairs():
        ends.append(ends[-1] + days)
    return RepairHistory(machine.name, tuple(ends[1:]), ())


def _year(kind: Kind, ship: Ship) -> float | None:
    if kind.unit in HOURS_IN:
        return (kind.yearly_hours or usual_hours(ship, kind.name)) / HOURS_IN[kind.unit]
    return 365 / DAYS_IN[kind.unit] if kind.unit in DAYS_IN else None


def _day(unit: str) -> float:
    """In an unknown unit, the time in repair has to be left out of the cycle's length."""
    if unit in HOURS_IN:
        return 24 / HOURS_IN[unit]
    return 1 / DAYS_IN[unit] if unit in DAYS_IN else 0


def _horizon(machines: tuple[RepairHistory, ...]) -> int:
    return 200 + 5 * max(len(machine.failures) for machine in machines)


def _with_cycles(group: Group) -> Group:
    """The paper's policy, where its own tests allow it and the ended runs speak for the rest."""
    runs, mending, kind = group.runs, group.repairs, group.kind
    if not runs or group.unfinished > MOST_UNFINISHED or group.unseen > MOST_UNSEEN:
        return group
    if group.verdict == WORSENING and runs.sloping and runs.difference > 0:
        running = runs.sloping
    elif group.verdict == SLOWER_REPAIRS and runs.steady.first > 0:
        running = runs.steady
    else:
        return group
    repair = mending.steady if mending else Process(0)
    if mending and mending.sloping and mending.difference < 0:
        repair = mending.sloping
    if group.repair_bill:
        costs = kind.repair_cost or 0, kind.repair_day_cost or 0
    else:  # with no costs yet, a day of repair or else one repair is the unit of money
        costs = (0, 1) if mending and mending.steady.first else (1, 0)
    found = cycles(running, repair, *costs, _day(kind.unit), _horizon(group.machines))
    return replace(group, run=running, repair=repair, cycles=found)


def yearly_failures(ship: Ship) -> dict[str, Callable[[float], float]]:
    """By kind: the failures of an average machine in the year that begins so many years from now.

    Only kinds that are clearly worsening are given, and only if their unit of age is known.
    """

    def expected(group: Group, years_ahead: float) -> float:
        return fmean(group.year_of(machine, years_ahead) or 0 for machine in group.machines)

    groups = (assess(fleet, ship) for fleet in fleets(ship))
    return {g.name: partial(expected, g) for g in groups if g.is_growing and g.per_year}
