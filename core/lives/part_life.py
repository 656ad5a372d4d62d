"""What is known of one kind of part's life, and where that comes from."""

import math
from dataclasses import dataclass, field

import numpy as np

from core import failure_costs
from core.common import formatting
from core.history.tracked_part import Unaged
from core.ship.records import HOURS, Life, Part, Ship
from core.survival.censored_sample import Sample, sample_from
from core.survival.fit import Fit
from core.survival.posterior import Posterior
from core.survival.risk import Fitting, Inspections

# Where a life comes from.
GIVEN = "reference"
BLENDED = "reference and record"
ASSUMED = "our assumption from the interval"
ASSUMED_AND_RECORD = "our assumption and the record"
RECORD = "record"
SHAPE_PRIOR_ONLY = "short record"

_A_STEP, _FAR_BEYOND = 1.5, 2  # times the oldest lives on record


@dataclass(frozen=True, eq=False)
class PartLife:
    name: str
    part: Part | None  # None for a life table about something that is not a part of this ship
    lives: list[Life]  # this ship's
    sisters: list[Life]
    sample: Sample  # both together
    recorded: bool  # there is a history, not only today's ages
    fit: Fit | None  # the plain fit, to every life of known age
    no_fit: str  # why there is no fit
    belief: Posterior | None = None  # of its wear
    origin: str = ""
    no_life: str = ""  # why there is no belief, and the cure
    no_age: str = ""  # why its positions cannot be planned though it has a life, and the cure
    unaged: list[Unaged] = field(default_factory=list)  # the record's parts of unknown age
    reach: float = 0  # the age that the record's oldest few lives came to
    fitting: Fitting = Fitting()  # noqa: RUF009  # a tuple, so safe to share
    bad_fittings: float = 0  # how many of its failures are put down to the fitting
    found_worn: int = 0  # how many of them an inspection caught
    inspections: Inspections = Inspections()  # noqa: RUF009
    fits_poorly: bool = False

    @property
    def label(self) -> str:
        return self.part.label if self.part else self.name

    @property
    def has_life(self) -> bool:
        """One that rests on more than our own assumption."""
        return self.belief is not None and self.origin != ASSUMED

    @property
    def why_no_life(self) -> str:
        return self.no_life or (
            "Only its interval is known. Say how long it typically lasts on the Lives tab, or"
            " import its history."
        )

    @property
    def unit(self) -> str:
        return self.lives[0].unit if self.lives else HOURS

    @property
    def failures(self) -> int:
        """The lives that ended in a breakdown or were found worn, at a known age or not."""
        return self.sample.failures + sum(len(each.failures) for each in self.unaged)

    @property
    def has_worn_out(self) -> bool:
        return self.failures - self.bad_fittings >= 0.5

    @property
    def exposure(self) -> float:
        return self.sample.exposure + sum(each.run for each in self.unaged)

    @property
    def furthest(self) -> float | None:
        """The greatest age of which the record can speak: a step past its oldest lives."""
        return _A_STEP * self.reach if self.reach and self.origin != GIVEN else None

    @property
    def quotable(self) -> float:
        """The greatest age worth quoting. Past it, a curve is only its own formula."""
        if self.origin == GIVEN:
            return math.inf
        failed_by = (each.oldest + each.run for each in self.unaged if each.failures)
        seen = _FAR_BEYOND * max([float(self.sample.upper.max(initial=0)), self.reach, *failed_by])
        if self.origin == BLENDED and self.belief and not self.belief.contradicted and self.part:
            return max(seen, _FAR_BEYOND * (self.part.scale or 0))  # the chief's own life backs it
        return seen if self.recorded else 0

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

    def lives_near(self, interval: float) -> int:
        """How many were watched to within a step of the interval, or past it."""
        sample, near = self.sample, interval / _A_STEP
        aged = sample.count @ (sample.upper > np.maximum(near, sample.truncated_at))
        return round(float(aged)) + sum(u.run > near for u in self.unaged) if self.recorded else 0

    def is_untried(self, ship: Ship) -> bool:
        """Whether the record is still too short to speak of the part's interval.

        With no wear-out, n lives that came near it show a risk below about 1 / n. That must be
        less than the risk which a renewal is worth.
        """
        part = self.part
        if not part or not part.maker_interval or self.has_worn_out:
            return False
        tried = self.lives_near(part.maker_interval)
        planned = failure_costs.renewal_cost(part, ship)
        worth = planned / max(failure_costs.failure_cost(part, ship), 1e-9) if planned else 0.1
        return bool(tried * min(worth, 1 / 3) < 1)

    def record(self) -> str:
        """What the record holds, in a phrase."""
        ends = formatting.count(self.failures - self.found_worn, "failure")
        if self.found_worn:
            ends += f" and {self.found_worn:,} caught at inspections"
        return f"{ends} in {formatting.about(self.exposure, self.unit)}"

    def source(self) -> str:
        """Where the life comes from, in a sentence or two."""
        if not self.belief:
            return self.no_life
        part = self.part or Part("")
        start = f"Reference life, {part.life_source or 'entered for this ship'}"
        if self.origin in (ASSUMED, ASSUMED_AND_RECORD):
            start = (
                f"Our assumption from the interval of {formatting.hours(part.maker_interval or 0)}"
            )
            if part.life_source.startswith(formatting.hours(part.maker_interval or 0)):
                start = f"Our assumption from a published figure, {part.life_source}"
        if self.origin == ASSUMED:
            return (
                f"{start}: that it is set well short of the usual life. That is no measured life,"
                " and could be out threefold; there is no record of this part yet."
            )
        if self.origin == GIVEN:
            why = "pinned by you" if self.recorded else "there is no record of this part yet"
            return f"{start}; {why}."
        whose = "this ship's and her sisters' record" if self.sisters else "this ship's record"
        whose += f" ({self.record()})"
        share = ""
        if self.own_share < 0.995:
            share = f" {self.own_share:.0%} is this ship's own evidence."
        if self.belief.contradicted and self.origin == BLENDED:
            overruled = "which plainly contradicts the reference life and overrules it"
            return f"From {whose}, {overruled}.{share}"
        if self.origin == ASSUMED_AND_RECORD and self.belief.contradicted:
            share = " The record plainly contradicts the assumption, and overrules it."
        if self.origin in (BLENDED, ASSUMED_AND_RECORD):
            return f"{start}, blended with {whose}.{share}"
        if self.origin == SHAPE_PRIOR_ONLY:
            share = (
                " So few failures say little of wear, so the wear usual for engine parts is leant"
                f" on.{share}"
            )
        return f"From {whose.replace(' (', ' alone (', 1)}.{share}"
