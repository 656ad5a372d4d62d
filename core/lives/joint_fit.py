"""All the kinds' lives together, since they share the risk of fitting and their cylinders.

Each round fits every kind's wear, then shares out the early failures, then looks for bad places.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.common.progress import Progress
from core.lives import bad_places
from core.lives.bad_places import BadPlace, Counts
from core.lives.evidence import Evidence, Paces
from core.lives.priors import reference_of
from core.ship.records import OWN, RENEWED, Ship
from core.survival import early_failures, posterior
from core.survival.early_failures import Pooled
from core.survival.fit import NoFit, fit_weibull
from core.survival.posterior import Posterior
from core.survival.risk import Fitting

_ROUNDS = 6
_FIRST_GUESS = 700  # hours; earlier failures start out as mostly the fitting's
_TO_TELL_WEAR = 3  # later failures, without which a kind with no prior cannot tell the two apart


class JointFit(NamedTuple):
    beliefs: dict[str, Posterior]
    fitting: Pooled
    bad_places: list[BadPlace]


def fit_together(ship: Ship, kinds: Mapping[str, Evidence], progress: Progress) -> JointFit:
    pooled = Pooled(Fitting(), 0, 0, 0)
    sharing = {name: each for name, each in kinds.items() if _can_tell_wear(each)}
    for each in sharing.values():
        each.wear = -np.expm1(-((each.sample.upper[each.early] / _FIRST_GUESS) ** 2))
    places = bad_places.places_in(ship, kinds)
    beliefs: dict[str, Posterior] = {}
    bad: list[BadPlace] = []
    stale = set(kinds)
    for done in range(_ROUNDS + 1):
        paces = bad_places.paces_of(bad)
        for name in filter(stale.__contains__, kinds):
            progress(done / (_ROUNDS + 1), None)
            beliefs.pop(name, None)
            if belief := _belief(kinds[name], paces):
                beliefs[name] = belief
        if done == _ROUNDS or not stale:
            break
        fitted = {name: each for name, each in sharing.items() if name in beliefs}
        pooled, stale = _share_out(fitted, beliefs, paces) if fitted else (pooled, set())
        if done == 0 and stale:
            continue  # the first guess is too rough to judge places by
        counts = [
            Counts(belief.curve, kinds[name].slots, *kinds[name].by_place(belief.curve, paces))
            for name, belief in beliefs.items()
            if any(slot.position for slot in kinds[name].slots)
        ]
        found = bad_places.find(places, counts, bad)
        after = bad_places.paces_of(found)
        if any(abs(math.log(after.get(s, 1) / paces.get(s, 1))) > 0.05 for s in {*paces, *after}):
            stale |= {slot.part for slot in (*paces, *after)} & set(kinds)
            bad = found
    return JointFit(beliefs, pooled, bad)


def _can_tell_wear(kind: Evidence) -> bool:
    later = kind.sample.count @ (kind.sample.failed & (kind.sample.upper > 2 * _FIRST_GUESS))
    return kind.part.life_choice != OWN and bool(kind.prior or later >= _TO_TELL_WEAR)


def _share_out(
    kinds: Mapping[str, Evidence], beliefs: Mapping[str, Posterior], paces: Paces
) -> tuple[Pooled, set[str]]:
    """Splits each early failure between wear and fitting. Also gives the kinds to fit again."""
    rows, watched, backs = [], [], []
    for name, each in kinds.items():
        sample, pace = each.sample, each.pace_by_row(paces)[each.early]
        # Failures at the same whole hour are taken together, so a huge table costs no more.
        keys = np.column_stack([np.ceil(sample.upper[each.early]), pace])
        alike, first, back = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        ages, pace = alike.T
        counted = each.wear[first] * (ages > 0)
        wear = pace * early_failures.wear_rates(beliefs[name].curve, pace * ages, counted)
        count = np.bincount(back.ravel(), sample.count[each.early], len(ages)).astype(float)
        rows.append((ages, count, wear * (ages > 0)))
        backs.append(back.ravel())
        watched.append((sample.truncated_at, sample.upper, sample.count))
    ages, count, wear = map(np.concatenate, zip(*rows, strict=True))
    start, end, number = map(np.concatenate, zip(*watched, strict=True))
    pooled, shares = early_failures.pool(ages, count, wear, (start, end, number))
    by_kind, stale = np.split(shares, np.cumsum([len(row[0]) for row in rows])[:-1]), set()
    for (name, each), distinct, back in zip(kinds.items(), by_kind, backs, strict=True):
        own = distinct[back]
        moved = np.abs(own - each.wear) @ each.sample.count[each.early]
        # A share of 1 is no estimate but the plain record, so it is taken up exactly.
        if moved > 0.05 * math.sqrt(1 + each.sample.failures) or (moved and (own == 1).all()):
            each.wear = own
            stale.add(name)
    return pooled, stale


def _belief(kind: Evidence, paces: Paces) -> Posterior | None:
    sample, unknown = kind.of_wear(paces).usable(), kind.unknown(paces)
    failures = sample.count @ sample.failed + (unknown.failures if unknown else 0)
    if kind.part.life_choice == OWN:
        try:
            return posterior.around_fit(sample, fit_weibull(sample).life, unknown)
        except NoFit:
            return None
    if not (prior := kind.prior):
        is_watched = sample.exposure or unknown
        return posterior.from_record(sample, unknown) if failures > 0.5 and is_watched else None
    belief, reference = posterior.blend(sample, prior, unknown), reference_of(kind.part)
    if reference and failures < 0.5:
        # With no record the reference is used as it stands. Averaging over the doubt about it
        # would give higher chances, and trouble-free hours must never raise one.
        is_repaired = kind.part.on_failure != RENEWED
        return replace(belief, curve=replace(belief.curve, ceiling=reference, repaired=is_repaired))
    if not reference and not unknown and sample.failures >= posterior.ENOUGH:
        try:  # an assumption of ours has no place in the description of so full a record
            return replace(belief, typical=fit_weibull(sample).life, record_share=1)
        except NoFit:
            return belief
    return belief
