"""Lives and intervals in sentences."""

import math

from core.common import formatting
from core.lives.assessment import AT_LAYUP, ON_CONDITION, PERIODIC, Assessment
from core.lives.estimate import ASSUMED_AND_RECORD, BLENDED, GIVEN, PartLife, season_of
from core.lives.verdict import ENOUGH_FAILURES, Finding
from core.ship.records import RENEWED, Ship
from core.ship.tasks import StopKind

AGREEMENT = "needs the maker's or class's agreement"
_AT_RANDOM = "Fails at random"


def rank(assessment: Assessment) -> int:
    """For sorting: the kinds of part with a life come first."""
    return 0 if assessment.known.has_life else 1


def _has_reference(known: PartLife) -> bool:
    """A life from the chief, which the record has not overruled."""
    return known.origin in (GIVEN, BLENDED) and not (known.belief and known.belief.contradicted)


def _is_mostly_assumed(known: PartLife) -> bool:
    wear_outs = known.failures - known.bad_fittings
    return known.origin == ASSUMED_AND_RECORD and wear_outs < ENOUGH_FAILURES


def half_life(known: PartLife) -> float | None:
    """The age by which half have failed, unless that lies far beyond the evidence."""
    half = known.belief.typical.quantile(0.5) if known.belief else math.inf
    return half if half <= known.quotable and half < math.inf else None


def behaviour(known: PartLife) -> str:
    if not known.belief:
        return "Not known"
    if known.origin != GIVEN and not known.has_worn_out and not _has_reference(known):
        return "None has worn out" if known.recorded else "Not known"
    shape = known.belief.typical.shape
    if _is_mostly_assumed(known):
        return "Too few failures to tell how it wears"
    unsure = known.origin != GIVEN and 0.1 < known.belief.chance_of_wearing < 0.9
    if shape > 1.15:
        return "May wear out" if unsure else "Wears out" if shape >= 1.4 else "Wears out slowly"
    return _AT_RANDOM if shape > 0.85 or unsure else "Fails most when new"


def longest_run(threshold: float, known: PartLife, ship: Ship) -> float:
    """The most hours that a part runs if it is renewed at the first lay-up past the threshold."""
    assert known.part
    season = season_of(known.part, ship)
    if known.part.on_failure == RENEWED:
        return threshold + season  # one fitted after a failure may be just short of it
    return max(math.ceil(threshold / season - 1e-9), 1) * season


def stop_word(ship: Ship) -> str:
    """The long-run rule renews once a season, which for a ship that only docks is no lay-up."""
    only_docks = ship.stops and all(stop.kind != StopKind.LAY_UP for stop in ship.stops)
    return "yearly stop" if only_docks else "lay-up"


def rule_name(rule: str, ship: Ship) -> str:
    return rule.replace("lay-up", stop_word(ship))


def advice(assessment: Assessment, ship: Ship) -> tuple[str, float | None]:
    """(what to do, the most hours that a part would then run; None for no limit)."""
    unit = assessment.known.unit
    if assessment.fitting_rule:
        hours = assessment.cheapest[assessment.fitting_rule].hours
        if hours is None and assessment.known.inspections.caught > 0.5:
            return "Go on inspecting, and renew when worn", None
        if hours is None:
            return "Run it to failure", None
        if assessment.fitting_rule != AT_LAYUP:
            return f"Renew every {formatting.about(hours)}, in port if need be", hours
        # Rounded up, it would tell the chief to keep a part that has just reached the age.
        age = formatting.hours(formatting.rounded_down(hours))
        stop = stop_word(ship)
        when = f"a {stop} once it has {age}"
        if assessment.known.part and hours < season_of(assessment.known.part, ship):
            when = f"every {stop}, unless it has under {age}" if hours else f"every {stop}"
        return f"Renew at {when}", longest_run(hours, assessment.known, ship)
    if assessment.policy == PERIODIC and assessment.paper_interval:
        return (
            f"Overhaul at {formatting.about(assessment.paper_interval, unit)}",
            assessment.paper_interval,
        )
    return (
        "Inspect, and renew on condition"
        if assessment.policy == ON_CONDITION
        else "Run it to failure"
    ), None


def _against_maker(assessment: Assessment, what: str, hours: float | None) -> str:
    part = assessment.known.part
    if not part or not part.maker_interval or what == _keep_to(part.maker_interval):
        return ""
    longer = hours is None or hours > part.maker_interval
    said = f"; the maker says {formatting.exact(part.maker_interval)}"
    return f"{said}, so this {AGREEMENT}" if longer else said


def _keep_to(interval: float) -> str:
    return f"Keep to the interval of {formatting.hours(interval)}"


def _within_the_evidence(assessment: Assessment, ship: Ship) -> tuple[str, float | None]:
    """`advice`, held to one step past the interval and the oldest lives on record."""
    known, verdict = assessment.known, assessment.verdict
    what, hours = advice(assessment, ship)
    if known.origin == GIVEN or not known.furthest:
        return what, hours
    is_assumed = _is_mostly_assumed(known)
    if verdict and (is_assumed or hours is None or hours > max(verdict.interval, known.furthest)):
        step = verdict.proposed.hours if verdict.proposed else verdict.interval
        if hours is None and known.inspections.caught > 0.5:
            return what, hours  # on condition, which is no interval at all
        if verdict.finding == Finding.LENGTHEN:
            return f"Lengthen the interval to {formatting.hours(step)}", step
        if verdict.finding == Finding.SHORTEN:
            return f"Renew at {formatting.hours(step)}", step
        return _keep_to(step), step
    is_unbacked = not verdict and not _has_reference(known)
    if is_unbacked and (hours > known.furthest if hours else not known.has_worn_out):
        step = formatting.rounded_down(known.furthest)
        return f"Inspect by {formatting.about(step, known.unit)}, a step past the oldest", step
    return what, hours


def headline(assessment: Assessment, ship: Ship) -> str:
    known = assessment.known
    if not known.belief:
        return known.no_life
    if not known.has_life and assessment.verdict:
        record = "Too short a record" if known.failures else "No record yet"
        return f"{record}. {_keep_to(assessment.verdict.interval)}."
    what, hours = _within_the_evidence(assessment, ship)
    kind = behaviour(known)
    if hours is not None and kind == _AT_RANDOM and hours == advice(assessment, ship)[1]:
        kind = "Wears out slightly"  # enough, with dear failures, for renewal to pay
    limit = known.part.limit_hours if known.part else None
    if limit and (hours is None or hours > limit):
        what, hours = f"Renew before its limit of {formatting.hours(limit)}", limit
    if _is_mostly_assumed(known) and known.has_worn_out:
        life = known.record()
    elif not _is_mostly_assumed(known) and (half := half_life(known)):
        life = f"Half have failed by {formatting.about(half, known.unit)}"
    else:
        reach = formatting.about(known.reach, known.unit)
        life = f"Most should outlast {reach}, as far as the record goes"
    return f"{kind}. {life}. {what}{_against_maker(assessment, what, hours)}."
