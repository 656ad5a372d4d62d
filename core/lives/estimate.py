"""What is known of a ship: each part's age, and the life that the plan will use for it."""

from collections import defaultdict
from dataclasses import dataclass, fields

import numpy as np

from core.common import formatting
from core.common.progress import Progress, unwatched
from core.history.derive import History, derive
from core.ship.records import HOURS, OWN, REFERENCE, Life, Part, Ship, Slot
from core.survival import posterior
from core.survival.censored_sample import Sample, sample_from
from core.survival.distributions import Weibull
from core.survival.fit import Fit, NoFit, fit_weibull
from core.survival.posterior import Posterior

# Where a life comes from.
GIVEN = "reference"
BLENDED = "reference and record"
RECORD = "record"
SHAPE_PRIOR_ONLY = "short record"


@dataclass(frozen=True, eq=False)
class PartLife:
    name: str
    part: Part | None  # None for a life table about something that is not a part of this ship
    lives: list[Life]  # this ship's
    sisters: list[Life]
    sample: Sample  # both together
    recorded: bool  # there is a history, not only today's ages
    fit: Fit | None
    no_fit: str  # why there is no fit
    belief: Posterior | None
    origin: str
    no_life: str  # why there is no belief, and the cure

    @property
    def label(self) -> str:
        return self.part.label if self.part else self.name

    @property
    def unit(self) -> str:
        return self.lives[0].unit if self.lives else HOURS

    @property
    def sister_share(self) -> float:
        """How much of the life rests on sister ships: their part of the failures to expect."""
        if not self.belief or not self.sisters or self.origin == GIVEN:
            return 0
        theirs = sample_from(self.sisters).expected_failures(self.belief.typical).sum()
        everyone = self.sample.expected_failures(self.belief.typical).sum()
        return self.belief.record_share * float(theirs / everyone) if everyone else 0

    @property
    def own_share(self) -> float:
        return self.belief.record_share - self.sister_share if self.belief else 0

    def source(self) -> str:
        """Where the life comes from, in a sentence or two."""
        if not self.belief:
            return self.no_life
        cited = (self.part.life_source if self.part else "") or "entered for this ship"
        record = (
            f"{formatting.count(self.sample.failures, 'failure')} in"
            f" {formatting.about(self.sample.exposure, self.unit)}"
        )
        whose = "this ship's and her sisters' record" if self.sisters else "this ship's record"
        if self.origin == GIVEN:
            why = "pinned by you" if self.recorded else "there is no record of this part yet"
            return f"Reference life, {cited}; {why}."
        share = (
            f" {self.own_share:.0%} is this ship's own evidence." if self.own_share < 0.995 else ""
        )
        if self.belief.contradicted:
            return (
                f"From {whose} ({record}), which plainly contradicts the reference life and"
                f" overrules it.{share}"
            )
        if self.origin == BLENDED:
            return f"Reference life, {cited}, blended with {whose} ({record}).{share}"
        steadied = (
            " So few failures say little of wear, so the wear usual for engine parts is leant on."
        )
        return (
            f"From {whose} alone ({record}).{steadied * (self.origin == SHAPE_PRIOR_ONLY)}{share}"
        )


@dataclass(frozen=True, eq=False)
class LifeModels:
    ship: Ship
    history: History
    parts: dict[str, PartLife]

    def chances_of_failing(self) -> dict[Slot, float]:
        """For each part with a life, its chance of failing next season if it is kept."""
        slots = defaultdict(list)
        for slot in self.history.ages:
            slots[slot.part].append(slot)
        chances: dict[Slot, float] = {}
        for name, places in slots.items():
            if belief := self.parts[name].belief:
                ages = np.array([self.history.ages[slot].hours for slot in places])
                hours = [self.ship.hours_a_year(self.ship.machine(slot.engine)) for slot in places]
                before = belief.curve.cumulative_hazard(ages)
                hazard = belief.curve.cumulative_hazard(ages + hours) - before
                hazard[before > 1e12] = 1e12  # past H's ceiling
                chances.update(zip(places, (-np.expm1(-hazard)).tolist(), strict=True))
        return chances


def season_of(part: Part, ship: Ship) -> float:
    """The hours that a part of this kind runs in a year, on average over its machines."""
    hours = [ship.hours_a_year(machine) for machine in ship.machines_with(part)]
    return sum(hours) / len(hours) if any(hours) else ship.settings.season_hours


def same_basis(one: Ship, other: Ship) -> bool:
    """Whether two states of a ship would give the same lives and, ticks aside, the same plan."""
    aside = ("choices", "answers", "sources", "plans", "studies")
    basis = (field.name for field in fields(Ship) if field.name not in aside)
    return all(getattr(one, name) == getattr(other, name) for name in basis)


def estimate_lives(ship: Ship, progress: Progress = unwatched) -> LifeModels:
    history = derive(ship)
    parts = {part.name: part for part in ship.parts}
    sisters = defaultdict(list)
    for life in ship.sister_lives:
        sisters[life.part].append(life)
    known = {}
    for n, (name, lives) in enumerate(history.lives.items()):
        progress(n / len(history.lives), None)
        known[name] = part_life(
            name, parts.get(name), lives, sisters[name], name in history.recorded
        )
    return LifeModels(ship, history, known)


def part_life(
    name: str, part: Part | None, lives: list[Life], sisters: list[Life], recorded: bool
) -> PartLife:
    if sisters and not recorded:
        lives = []  # ages with no logbook behind them are no evidence
    sample = sample_from(lives + sisters)
    # Work logged at the very start of the record has not watched any part run yet.
    recorded = (recorded or bool(sisters)) and bool(sample.failures or sample.exposure)
    fit, no_fit = None, ""
    try:
        fit = fit_weibull(sample)
    except NoFit as reason:
        no_fit = str(reason)
    belief, origin, no_life = _belief(part, sample, recorded, fit, no_fit)
    return PartLife(
        name, part, lives, sisters, sample, recorded, fit, no_fit, belief, origin, no_life
    )


def _belief(
    part: Part | None, sample: Sample, recorded: bool, fit: Fit | None, no_fit: str
) -> tuple[Posterior | None, str, str]:
    choice = part.life_choice if part else ""
    reference = Weibull(part.shape, part.scale) if part and part.shape and part.scale else None
    usable = sample.usable()
    if choice == OWN:
        if fit:
            return posterior.from_record(sample, fit.life), RECORD, ""
        return (
            None,
            "",
            (
                f"It is pinned to the ship's own record, which gives no life. {no_fit} Choose the"
                " blend on the Lives tab."
            ),
        )
    if reference and (choice == REFERENCE or not recorded):
        return posterior.as_given(reference), GIVEN, ""
    if reference:
        return posterior.blend(sample, reference), BLENDED, ""
    if choice != REFERENCE and usable.failures and usable.exposure:
        if fit and usable.failures >= posterior.ENOUGH:
            return posterior.from_record(sample, fit.life), RECORD, ""
        return posterior.from_record(sample), SHAPE_PRIOR_ONLY, ""
    if part is None:
        return None, "", no_fit
    if part.shape or part.scale:
        return (
            None,
            "",
            (
                f"No life is known: {'Scale hours' if part.shape else 'Shape'} is blank. Enter it"
                " on the Ship tab."
            ),
        )
    lacking = (
        "it is pinned to a reference life that it does not have"
        if choice == REFERENCE
        else "no failure is on record, and it has no Shape and Scale hours"
    )
    return (
        None,
        "",
        (
            f"No life is known: {lacking}. Say how long it typically lasts on the Lives tab, or"
            " import its history."
        ),
    )
