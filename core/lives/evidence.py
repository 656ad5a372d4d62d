"""One kind of part's record, as it bears on wear."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace

import numpy as np

from core.history.tracked_part import Unaged
from core.ship.records import RENEWED, Life, Part, Slot
from core.survival.censored_sample import Sample, joined, sample_from, sample_of
from core.survival.distributions import Floats
from core.survival.early_failures import WINDOW
from core.survival.mixture import Mixture
from core.survival.posterior import Prior
from core.survival.unknown_age import UnknownAges, Watched

Paces = Mapping[Slot, float]


class Evidence:
    """`wear` holds the share of each early failure that is put down to wear, not to fitting."""

    def __init__(
        self,
        part: Part,
        prior: Prior | None,
        lives: list[Life],
        sisters: list[Life],
        unaged: Sequence[Unaged],
    ) -> None:
        self.part, self.unaged = part, [each for each in unaged if each.run > 0]
        self.prior, self.period = prior, 0.0
        self.sample = sample = sample_from(lives + sisters)
        places = [Slot(life.engine, part.name, life.position) for life in lives]
        self.slots = list(dict.fromkeys([*places, *(each.slot for each in self.unaged)]))
        self._index = {slot: n for n, slot in enumerate(self.slots)}
        # Sister ships' lives are all in one further place.
        self._place = np.array(
            [self._index[s] for s in places] + [len(self.slots)] * len(sisters), int
        )
        self.early = np.flatnonzero(
            sample.failed & (sample.upper < WINDOW) & (sample.lower == sample.upper)
        )
        self.wear = np.ones(len(self.early))

    def as_rate(self, period: float, lost_hours: float) -> None:
        """For a record that leaves out the overhauls made every `period`: no age in it is known.

        All that it tells is the failures in a period, which is H(period).
        """
        failures = self.sample.failures + sum(len(each.failures) for each in self.unaged)
        hours = self.sample.exposure + sum(each.run for each in self.unaged) + lost_hours
        self.sample, self.period = rate_sample(failures, hours, period), period
        self.unaged, self.slots, self._index = [], [], {}
        self._place = np.zeros(len(self.sample.upper), int)
        self.early, self.wear = self.early[:0], self.wear[:0]

    def pace_by_row(self, paces: Paces) -> Floats:
        return np.array([*(paces.get(slot, 1.0) for slot in self.slots), 1.0])[self._place]

    def of_wear(self, paces: Paces) -> Sample:
        """With bad fittings only ending the watching, and each place's hours at its own pace."""
        sample, pace = self.sample, self.pace_by_row(paces)
        count = sample.count.copy()
        count[self.early] *= self.wear
        paced = Sample(
            pace * sample.upper,
            sample.failed,
            count,
            pace * sample.truncated_at,
            pace * sample.lower,
        )
        rest = replace(
            paced.where(self.early),
            failed=np.zeros(len(self.early), bool),
            count=sample.count[self.early] - count[self.early],
        )
        both = joined(paced, rest)
        return both.where(both.count > 1e-3)

    def unknown(self, paces: Paces) -> UnknownAges | None:
        return unknown_ages(self.part, self.unaged, paces) if self.unaged else None

    def by_place(self, life: Mixture, paces: Paces) -> tuple[Floats, Floats]:
        """For each of `slots`: (its wear-outs, those to expect there under each plausible life)."""
        sample, pace = self.sample, self.pace_by_row(paces)
        failed = sample.count * sample.failed
        failed[self.early] *= self.wear
        observed = np.bincount(self._place, failed, len(self.slots) + 1).astype(float)
        start, end = pace * sample.truncated_at, pace * (sample.lower + sample.upper) / 2
        pivot = max(float(end.max(initial=0)), 1)
        shapes, back = np.unique(life.shapes, return_inverse=True)
        spans = (sample.count * ((end / pivot) ** k - (start / pivot) ** k) for k in shapes)
        sums = np.array([np.bincount(self._place, span, len(observed)) for span in spans])
        expected = sums[back].T * life.each(pivot)
        if unknown := self.unknown(paces):
            rows = [unknown.parts.index(watched(each, paces)) for each in self.unaged]
            places = [self._index[each.slot] for each in self.unaged]
            np.add.at(observed, places, [len(each.failures) for each in self.unaged])
            weights = unknown.age_weights(life)
            by_part = np.einsum(
                "lpa,pal->pl", weights, life.each(unknown.end) - life.each(unknown.start)
            )
            np.add.at(expected, places, by_part[rows])
        return observed[:-1], expected[:-1]


def had_they_been_left(lives: list[Life], worn: Container[int], season: float) -> list[Life]:
    """A part taken out worn had not broken yet. It is taken to have had under a season left."""
    return [
        life._replace(hours=life.hours + season, last_good=life.hours)
        if life.failed and life.entry in worn
        else life
        for life in lives
    ]


def rate_sample(failures: float, hours: float, period: float) -> Sample:
    """Lives whose likelihood is nearly the Poisson one for these failures, at H(period) a period.

    log(1 - exp(-H)) is about log H - H / 2, so each failure stands for half a period.
    """
    sound = max(hours / period - failures / 2, 0.1 * hours / period, 1e-3)
    if not failures:
        return sample_of([period], [False], [sound])
    return sample_of([period, period], [False, True], [sound, failures], lower=[period, 0])


def watched(part: Unaged, paces: Paces) -> Watched:
    return Watched(part.oldest, part.run, part.failures, paces.get(part.slot, 1.0))


def unknown_ages(part: Part, unaged: Sequence[Unaged], paces: Paces) -> UnknownAges:
    return UnknownAges(
        [watched(each, paces) for each in unaged], part.maker_interval, part.on_failure == RENEWED
    )
