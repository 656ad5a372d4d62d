"""What is known of a ship: each part's age, and the life that the plan will use for it."""

from collections import defaultdict
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from core.common import formatting
from core.common.progress import Progress, giving_way, unwatched
from core.history.derive import History, derive, season_of
from core.history.replay import TOO_YOUNG
from core.history.tracked_part import WORN, End
from core.lives import bad_places, coverage
from core.lives.bad_places import BadPlace
from core.lives.caught import caught_shares
from core.lives.coverage import Coverage
from core.lives.evidence import Evidence, Paces, had_they_been_left
from core.lives.joint_fit import JointFit, fit_together
from core.lives.outlook import Outlook, outlooks_of
from core.lives.part_life import (
    ASSUMED,
    ASSUMED_AND_RECORD,
    BLENDED,
    GIVEN,
    RECORD,
    SHAPE_PRIOR_ONLY,
    PartLife,
)
from core.lives.priors import prior_of, reference_of
from core.ship.records import FOUND, OWN, REFERENCE, Life, Part, Question, Ship, Slot
from core.survival import posterior
from core.survival.censored_sample import Sample, sample_from
from core.survival.early_failures import Pooled
from core.survival.fit import NoFit, fit_weibull
from core.survival.goodness_of_fit import misses_the_ages
from core.survival.risk import Inspections

__all__ = [
    "ASSUMED", "ASSUMED_AND_RECORD", "BLENDED", "GIVEN", "RECORD", "SHAPE_PRIOR_ONLY",
    "LifeModels", "PartLife", "estimate_lives", "same_basis", "season_of",
]  # fmt: skip

_PLAIN = 0.9  # the chance from which bad fittings are told as a fact
_OLDEST_FEW = 3  # one old part may be luck, or a renewal that was never logged


@dataclass(frozen=True, eq=False)
class LifeModels:
    ship: Ship
    history: History
    parts: dict[str, PartLife]
    coverage: Coverage
    fitting: Pooled
    bad_places: list[BadPlace]

    @cached_property
    def paces(self) -> Paces:
        return bad_places.paces_of(self.bad_places)

    @cached_property
    def outlooks(self) -> dict[Slot, Outlook]:
        """For each position whose part has a life."""
        return outlooks_of(self.ship, self.history, self.parts, self.coverage, self.paces)

    @property
    def questions(self) -> list[Question]:
        """Those of rows that wait for an answer, and those on what the logbook covers."""
        return [*self.ship.questions, *self.coverage.questions]

    @property
    def warnings(self) -> list[str]:
        """What the record shows of the ship as a whole, and where it falls short."""
        return [*self.findings, *self.coverage.warnings, *self.logbook_warnings]

    @property
    def logbook_warnings(self) -> list[str]:
        """Renewals are expected to be missing from a defect list, so there they need no warning."""
        expected = tuple(f"{name}, no. " for name in self.coverage.failures_only)
        return [w for w in self.history.warnings if not (TOO_YOUNG in w and w.startswith(expected))]

    @property
    def findings(self) -> list[str]:
        """Trouble that the chief can do something about."""
        found = [place.warning(self.ship) for place in self.bad_places]
        fitting, chance, failures, fittings = self.fitting
        if chance > _PLAIN and failures >= 1.5:
            found.append(
                f"Overhauls are causing failures: about {round(failures):,} of"
                f" {round(fittings):,} parts failed soon after fitting, which wear does not"
                " explain. Each renewal is charged with that risk,"
                f" {formatting.chance(fitting.rate)}. Look at how the work is done and checked."
            )
        return found

    def chances_of_failing(self) -> dict[Slot, float]:
        """Next season, if kept, for each part whose life is more than our assumption."""
        ship = self.ship
        return {
            slot: outlook.chance_of_failing(ship.hours_a_year(ship.machine(slot.engine)))
            for slot, outlook in self.outlooks.items()
            if self.parts[slot.part].has_life and not self.parts[slot.part].no_age
        }


def same_basis(one: Ship, other: Ship) -> bool:
    """Whether two states of a ship would give the same lives and, ticks aside, the same plan."""
    aside = ("choices", "answers", "sources", "plans", "studies")
    basis = (field.name for field in fields(Ship) if field.name not in aside)
    changed = set(one.answers) ^ set(other.answers)
    return not any(answer.key.startswith(coverage.KEY) for answer in changed) and all(
        getattr(one, name) == getattr(other, name) for name in basis
    )


def estimate_lives(ship: Ship, progress: Progress = unwatched) -> LifeModels:
    history = derive(ship)
    covered = coverage.coverage_of(ship, history)
    parts = {part.name: part for part in ship.parts}
    sisters = defaultdict(list)
    for life in ship.sister_lives:
        sisters[life.part].append(life)
    worn = {e.id for e in ship.entries if e.id and e.cause == FOUND and e.mode == WORN}
    known, evidence = {}, {}
    for name in history.lives:
        progress(0, None)
        each = known[name] = _record_of(name, parts.get(name), history, covered, sisters[name])
        if (part := each.part) and each.recorded and part.life_choice != REFERENCE:
            lives = had_they_been_left(each.lives, worn, season_of(part, ship))
            evidence[name] = Evidence(part, prior_of(part, ship), lives, each.sisters, each.unaged)
            if name in covered.failures_only and part.maker_interval:
                evidence[name].as_rate(part.maker_interval, history.lost_hours[name])
    joint = fit_together(ship, evidence, progress)
    paces = bad_places.paces_of(joint.bad_places)
    known = {
        name: _with_belief(ship, each, evidence.get(name), joint, paces)
        for name, each in giving_way(known.items())
    }
    return LifeModels(
        ship=ship,
        history=history,
        parts=_with_inspections(known, history, ship),
        coverage=covered,
        fitting=joint.fitting,
        bad_places=joint.bad_places,
    )


def _record_of(
    name: str, part: Part | None, history: History, covered: Coverage, sisters: list[Life]
) -> PartLife:
    lives, unaged = history.lives[name], history.unaged.get(name, [])
    recorded = name in history.recorded or name in covered.confirmed
    if recorded and (since := covered.unvouched.get(name)):
        # A look shows that the parts had lasted until then, and nothing about the hours after it.
        def vouched(hours: float, start: float, machine: str) -> float:
            return start if name in covered.silent else max(hours - since[machine], start)

        lives = [
            life._replace(hours=vouched(life.hours, life.watched_from, life.engine))
            if life.running and not life.file and life.engine in since
            else life
            for life in lives
        ]
        unaged = [each._replace(run=vouched(each.run, 0, each.slot.engine)) for each in unaged]
    if not any(not life.file for life in lives) and lives and not history.left_out[name]:
        unaged = []  # a life table with no logbook behind it
    if not recorded:  # ages with no logbook behind them are no evidence
        lives, unaged = [] if sisters else lives, []
    sample = sample_from(lives + sisters)
    # Work logged at the very start of the record has not watched any part run yet.
    has_run = bool(sample.failures or sample.exposure or any(each.run for each in unaged))
    fit, no_fit = None, ""
    try:
        if name in covered.failures_only:
            raise NoFit(
                "The record leaves out the overhauls, so no part's age at failure is known."
            )
        if not sample.failures and any(each.failures for each in unaged):
            raise NoFit("None has failed at a known age, so the record alone gives no curve.")
        fit = fit_weibull(sample)
    except NoFit as reason:
        no_fit = str(reason)
    no_age = ""
    if part and name in covered.silent and not part.maker_interval:
        no_age = (
            "The logbook seems not to cover it, so its hours are not known. Enter them on the Ship"
            " tab, or say on the Lives tab that it is covered."
        )
        if not any(slot.part == name for slot in covered.unknown_ages):
            no_age = ""
    found = sum(n for end, n in history.ends.get(name, {}).items() if end.found)
    return PartLife(
        name=name, part=part, lives=lives, sisters=sisters, sample=sample,
        recorded=(recorded or bool(sisters)) and has_run, fit=fit, no_fit=no_fit, no_age=no_age,
        unaged=unaged, found_worn=found,
    )  # fmt: skip


def _reach(sample: Sample) -> float:
    seen = sample.where(sample.upper > sample.truncated_at)
    order = np.argsort(-seen.upper)
    enough = np.cumsum(seen.count[order]) >= min(_OLDEST_FEW, seen.count.sum() / 2)
    return float(seen.upper[order][enough][0]) if enough.any() else 0


def _with_belief(
    ship: Ship, known: PartLife, evidence: Evidence | None, joint: JointFit, paces: Paces
) -> PartLife:
    part = known.part
    if known.recorded:
        reach = evidence.period if evidence and evidence.period else _reach(known.sample)
        runs = [each.run for each in (evidence.unaged if evidence else known.unaged)]
        known = replace(known, reach=max([reach, *runs]))
    if part is None:
        usable = known.sample.usable()
        if not (usable.failures and usable.exposure):
            return replace(known, no_life=known.no_fit)
        origin = RECORD if known.fit and usable.failures >= posterior.ENOUGH else SHAPE_PRIOR_ONLY
        return replace(known, belief=posterior.from_record(usable), origin=origin)
    reference, prior = reference_of(part), prior_of(part, ship)
    if part.life_choice not in (OWN, REFERENCE):
        known = replace(known, fitting=joint.fitting.fitting)
    if evidence and (belief := joint.beliefs.get(part.name)):
        wear = evidence.of_wear(paces).usable()
        if (
            part.life_choice == OWN
            or not prior
            or (
                not reference
                and belief.record_share == 1
                and known.fit
                and wear.failures >= posterior.ENOUGH
            )
        ):
            is_short = part.life_choice != OWN and (
                wear.failures < posterior.ENOUGH or not known.fit
            )
            origin = SHAPE_PRIOR_ONLY if is_short else RECORD
        else:
            origin = BLENDED if reference else ASSUMED_AND_RECORD
        return replace(
            known,
            belief=belief,
            origin=origin,
            bad_fittings=float((1 - evidence.wear) @ evidence.sample.count[evidence.early]),
            fits_poorly=misses_the_ages(wear, belief.typical),
        )
    if part.life_choice != OWN and reference:
        return replace(known, belief=posterior.as_given(reference), origin=GIVEN)
    if part.life_choice not in (OWN, REFERENCE) and prior:
        return replace(known, belief=posterior.unseen(prior), origin=ASSUMED)
    return replace(known, no_life=_why_no_life(part, known.no_fit, known.failures))


def _with_inspections(
    known: dict[str, PartLife], history: History, ship: Ship
) -> dict[str, PartLife]:
    """Only this ship's logbook tells what her own inspections catch."""
    parts = [part for part in ship.parts if part.life_choice != REFERENCE]

    def ends(name: str, new: bool) -> tuple[float, float]:
        counts, botched = history.ends[name], known[name].bad_fittings if new else 0
        return counts[End(True, new)], max(counts[End(False, new)] - botched, 0)

    later, at_first = (
        caught_shares({p.name: ends(p.name, new) for p in parts}) for new in (False, True)
    )
    found = dict(known)
    for part in parts if later or at_first else ():
        caught = later.get(part.name, 0), at_first.get(part.name, 0)
        looks = Inspections(max(caught), caught[1], season_of(part, ship))
        found[part.name] = replace(known[part.name], inspections=looks)
    return found


def _why_no_life(part: Part, no_fit: str, failures: int) -> str:
    if part.life_choice == OWN:
        return (
            f"It is pinned to the ship's own record, which gives no life. {no_fit} Choose the"
            " blend on the Lives tab."
        )
    if part.shape or part.scale:
        blank = "Scale hours" if part.shape else "Shape"
        return f"No life is known: {blank} is blank. Enter it on the Ship tab, under Details."
    lacking = (
        "it is pinned to a reference life that it does not have"
        if part.life_choice == REFERENCE
        else ("its record is too short" if failures else "no failure is on record")
        + ", and it has no Typical life"
    )
    return (
        f"No life is known: {lacking}. Say how long it typically lasts on the Lives tab, or import"
        " its history."
    )
