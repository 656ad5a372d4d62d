"""The plots of one kind of part's life, as chart data."""

import math
from collections.abc import Iterable

import numpy as np

from core.common import formatting
from core.common.errors import Place
from core.lives.assessment import AT_LAYUP, Assessment
from core.lives.estimate import GIVEN, LifeModels, season_of
from core.report import blocks as b
from core.report.blocks import Axis, Chart, Series
from core.report.lives.text import rule_name, stop_word
from core.ship.records import Entry, Life
from core.survival.distributions import Floats, safe_log
from core.survival.kaplan_meier import rank_failures

PAPER = "Probability plot"
SURVIVAL = "Still running"
RATE = "Failure rate"
HISTOGRAM = "Ages at failure"
COST = "Cost against interval"
CYLINDERS = "By cylinder"

_MOST_POINTS = 1500
_PAPER_LINES = (0.0001, 0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.99)


def entry_text(entry: Entry) -> str:
    """A logbook entry in a few lines, for a tooltip."""
    when = f"{entry.date:%d %b %Y}, " if entry.date else ""
    what = ", ".join(filter(None, (entry.action, entry.cause, entry.mode)))
    source = str(Place(entry.file, entry.sheet, entry.row)) or "Entered by hand"
    return "\n".join(
        filter(
            None,
            (
                str(entry.slot),
                f"{when}engine at {formatting.hours(entry.meter)}: {what}",
                entry.remarks,
                source,
            ),
        )
    )


def _tips(lives: Iterable[Life], life_models: LifeModels) -> list[str]:
    lives = list(lives)
    wanted = {life.entry for life in lives}
    entries = {entry.id: entry for entry in life_models.ship.entries if entry.id in wanted}
    tips = []
    for life in lives:
        age = f"{formatting.exact(round(life.hours, 1))} {life.unit}"
        when = (
            f"at {age}"
            if life.last_good is None
            else f"between {formatting.exact(round(life.last_good, 1))} and {age}"
        )
        source = (
            entry_text(entries[life.entry])
            if life.entry in entries
            else str(Place(life.file, life.sheet, life.row))
        )
        tips.append(f"{f'{life.count:,} failed' if life.count > 1 else 'Failed'} {when}\n{source}")
    return tips


def _on_paper(share: Floats | float) -> Floats:
    return safe_log(-np.log1p(-np.asarray(share)))


def charts(assessment: Assessment, life_models: LifeModels) -> dict[str, Chart]:
    """The charts that can be drawn for this part, by name."""
    known = assessment.known
    if not known.has_life:
        return {}
    drawer = _Drawer(assessment, life_models)
    found = {PAPER: drawer.paper(), SURVIVAL: drawer.survival(), RATE: drawer.rate()}
    if known.sample.usable().failures:
        found[HISTOGRAM] = drawer.histogram()
    if assessment.cheapest:
        found[COST] = cost_chart(assessment, life_models, assessment.fitting_rule)
    if len(assessment.cylinders) > 1:
        found[CYLINDERS] = _by_cylinder(assessment)
    return found


class _Drawer:
    def __init__(self, assessment: Assessment, life_models: LifeModels) -> None:
        known = assessment.known
        assert known.belief
        self.known, self.region, self.life = known, assessment.region, known.belief.typical
        self.own = known.fit.life if known.fit and known.fit.life != self.life else None
        self.ranks = rank_failures(known.sample)
        self.shown = np.unique(
            np.linspace(
                0, len(self.ranks.rows) - 1, min(len(self.ranks.rows), _MOST_POINTS)
            ).astype(int)
        )
        lives = known.lives + known.sisters
        self.tips = _tips((lives[row] for row in self.ranks.rows[self.shown]), life_models)
        seen = float(known.sample.upper.max(initial=0)) if known.recorded else 0
        self.far = min(
            max(self.life.quantile(0.9), 1.1 * seen),
            4 * seen if seen and known.origin != GIVEN else math.inf,
        )
        self.ages = np.linspace(self.far / 200, self.far, 120)
        self.label = "Part's running hours, h" if known.unit == "h" else f"Age, {known.unit}"

    def _curves(
        self, ages: Floats, used: Floats, own: Floats | None, band: tuple[Floats, Floats] | None
    ) -> list[Series]:
        found = [b.series(b.BAND, "90% bounds on the record", ages, *band)] if band else []
        found.append(b.series(b.LINE, "Life in use", ages, used))
        return found + (
            [] if own is None else [b.series(b.DASHED, "Record alone", ages, own, colour=2)]
        )

    def paper(self) -> Chart:
        ranks = self.ranks
        near = min(self.life.quantile(0.02), ranks.ages.min(initial=math.inf) / 1.3, self.far / 10)
        near = max(near, min(self.far / 1000, ranks.ages.min(initial=math.inf) / 1.3))
        ages = np.geomspace(near, self.far, 60)
        band = self.region.cumulative_hazard(ages) if self.region else None
        found = self._curves(
            ages,
            safe_log(self.life.cumulative_hazard(ages)),
            safe_log(self.own.cumulative_hazard(ages)) if self.own else None,
            band and (safe_log(band[0]), safe_log(band[1])),
        )
        heights = _on_paper(ranks.median_rank[self.shown])
        if len(heights):
            found.append(
                b.series(
                    b.POINTS, "Failures", ranks.ages[self.shown], heights, tips=self.tips, colour=1
                )
            )
        low = min(float(_on_paper(0.01)), heights.min(initial=0)) - 0.4
        high = max(
            min(found[bool(band)].y[-1] + 0.7, float(_on_paper(0.995))),
            heights.max(initial=low) + 0.4,
            low + 3,
        )
        ticks = tuple((float(_on_paper(share)), f"{share * 100:g}%") for share in _PAPER_LINES)
        return Chart(
            "Share failed by each age",
            Axis(self.label, log=True),
            Axis("Share failed", ticks=ticks, limits=(low, high)),
            tuple(found),
        )

    def survival(self) -> Chart:
        ages, ranks = self.ages, self.ranks
        band = self.region.cumulative_hazard(ages) if self.region else None
        found = self._curves(
            ages,
            np.exp(-self.life.cumulative_hazard(ages)),
            np.exp(-self.own.cumulative_hazard(ages)) if self.own else None,
            band and (np.exp(-band[1]), np.exp(-band[0])),
        )
        if len(ranks.ages):
            at, left = ranks.ages[self.shown], ranks.survival[self.shown]
            found.append(
                b.series(
                    b.STEPS,
                    "Counted from the record (Kaplan-Meier)",
                    [0, *at, self.known.sample.upper.max()],
                    [1, *left, left[-1]],
                    colour=1,
                )
            )
            found.append(b.series(b.POINTS, "", at, left, tips=self.tips, colour=1))
        return Chart(
            "Share still running at each age",
            Axis(self.label),
            Axis("Share still running", percent=True, limits=(0, 1.02)),
            tuple(found),
        )

    def rate(self) -> Chart:
        ages = self.ages[2:]
        band = self.region.hazard(ages) if self.region else None
        used = 1000 * self.life.hazard(ages)
        found = self._curves(
            ages,
            used,
            1000 * self.own.hazard(ages) if self.own else None,
            band and (1000 * band[0], 1000 * band[1]),
        )
        axis = Axis(
            f"Failures of one part in 1,000 {self.known.unit}", limits=(0, 2 * float(used.max()))
        )
        return Chart("How often a part fails at each age", Axis(self.label), axis, tuple(found))

    def histogram(self) -> Chart:
        sample = self.known.sample.usable()
        edges = np.histogram_bin_edges(
            sample.upper,
            int(np.clip(2 * math.sqrt(sample.failures), 6, 24)),
            (0, sample.upper.max()),
        )
        middles, ends = (edges[1:] + edges[:-1]) / 2, (sample.lower + sample.upper) / 2
        failed, others = (
            np.histogram(ends, edges, weights=sample.count * rows)[0]
            for rows in (sample.failed, ~sample.failed)
        )
        found = [b.series(b.BARS, "Failed", middles, failed, colour=1)]
        if others.any():
            found.append(
                b.series(
                    b.BARS, "Taken out sound, or still running", middles, failed + others, failed
                )
            )
        return Chart(
            "The ages that parts reached", Axis(self.label), Axis("Parts", whole=True), tuple(found)
        )


def cost_chart(assessment: Assessment, life_models: LifeModels, rule: str) -> Chart:
    known, best = assessment.known, assessment.cheapest[rule]
    assert known.belief and known.part
    maker = known.part.maker_interval
    far = max(
        3 * best.hours if best.hours else known.belief.typical.quantile(0.95),
        1.2 * (maker or 0),
        3 * season_of(known.part, life_models.ship) * (best.ages[0] == 0),
    )
    inside = np.arange(len(best.ages)) <= max(np.searchsorted(best.ages, far), 2)
    costs = 1000 * best.costs[inside]
    found = [b.series(b.LINE, "Renewing at this age", best.ages[inside], costs)]
    if 0 < best.cost_to_failure < math.inf:
        found.append(
            b.series(
                b.DASHED,
                "Running to failure",
                [0, best.ages[inside][-1]],
                [1000 * best.cost_to_failure] * 2,
                colour=2,
            )
        )
    if best.hours is not None:
        found.append(b.series(b.POINTS, "Cheapest", [best.hours], [1000 * best.cost], colour=1))
    if maker:
        found.append(b.series(b.MARK, "Maker's interval", [maker], colour=3))
    top = max(
        2.5 * costs.min(), 1200 * best.cost_to_failure if best.cost_to_failure < math.inf else 0
    )
    axis = Axis(b.in_money("Cost for 1,000 h", life_models.ship), limits=(0, float(top)))
    name = rule_name(rule, life_models.ship)
    return Chart(
        f"Cost of renewing {name[0].lower()}{name[1:]}".replace(
            "renewing the same,", "renewing at a set age,"
        ),
        Axis(
            f"Hours from which it is renewed at a {stop_word(life_models.ship)}"
            if rule == AT_LAYUP
            else "Age at renewal, h"
        ),
        axis,
        tuple(found),
    )


def _by_cylinder(assessment: Assessment) -> Chart:
    cylinders = assessment.cylinders
    engines = list(dict.fromkeys(cylinder.engine for cylinder in cylinders))
    initials = {engine: engine[:1] for engine in engines}
    if len(engines) == 1 or len(set(initials.values())) < len(engines):
        initials = {
            engine: (f"{n + 1}/" if len(engines) > 1 else "") for n, engine in enumerate(engines)
        }
    places = range(len(cylinders))
    ticks = tuple((float(n), f"{initials[c.engine]}{c.position}") for n, c in enumerate(cylinders))
    found = [
        b.series(b.BARS, "Failures", places, [c.failures * (not c.stands_out) for c in cylinders])
    ]
    if any(cylinder.stands_out for cylinder in cylinders):
        found.append(
            b.series(
                b.BARS,
                "More than chance explains",
                places,
                [c.failures * c.stands_out for c in cylinders],
                colour=1,
            )
        )
    found.append(
        b.series(b.POINTS, "Its share by hours", places, [c.expected for c in cylinders], colour=2)
    )
    key = f" ({', '.join(f'{initials[e]} {e}' for e in engines)})" if len(engines) > 1 else ""
    return Chart(
        "Failures by cylinder",
        Axis(f"Cylinder{key}", ticks=ticks),
        Axis("Failures", whole=True),
        tuple(found),
    )
