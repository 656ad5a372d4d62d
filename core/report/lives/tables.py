"""Lives and intervals in tables."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from core.common import formatting
from core.lives.assessment import AT_LAYUP, NO_PERIODIC, ON_CONDITION, PERIODIC, Assessment, Mode
from core.lives.estimate import PartLife
from core.report import blocks as b
from core.report.blocks import SMALL, Block, Table, Text, Value
from core.report.lives import makers_case
from core.report.lives.text import AGREEMENT, headline, longest_run, rule_name, stop_word
from core.ship.records import Ship
from core.survival.mixture import Mixture

_BEYOND = "beyond the record"
_BOUNDS_REACH = 5  # an upper bound further out than this many times the quotable is left open
_POLICIES = {
    PERIODIC: "Overhaul at a set interval",
    ON_CONDITION: "Inspect, and renew on condition",
    NO_PERIODIC: "No periodic work",
}


def _age(hours: float | None, known: PartLife, digits: int = 3) -> Value:
    return _BEYOND if hours and hours > known.quotable else b.estimate(hours, digits)


def _ages(bounds: tuple[float, float], known: PartLife) -> str:
    low, high = bounds
    if low > known.quotable:
        return _BEYOND
    return _range((low, high if high <= _BOUNDS_REACH * known.quotable else math.inf))


def _range(bounds: tuple[float, float], digits: int = 3) -> str:
    low, high = (formatting.figure(bound, digits) for bound in bounds)
    return f"{low} or more" if math.isinf(bounds[1]) else f"{low} to {high}"


def figures(assessment: Assessment) -> Iterator[Block]:
    """Shape, scale and the tests, for those who look."""
    known, region, goodness = assessment.known, assessment.region, assessment.goodness
    sample, unit = known.sample, known.unit
    running = sum(life.count for life in known.lives + known.sisters if life.running)
    failures = formatting.count(sample.failures, "failure")
    others = formatting.count(sample.suspensions, "life", "lives")
    still = f", of which {running:,} still running" if running else ""
    held = f"The record holds {failures} and {others} that did not end in one{still}."
    yield Text(f"{held} {known.no_fit}".strip())
    own, used = (
        known.fit.life if known.fit else None,
        (known.belief.typical if known.belief else None),
    )
    if not known.has_life:
        used = None
    if not own and not used:
        return
    rows: list[tuple[Value, ...]] = [
        (
            "Weibull shape",
            b.estimate(used.shape if used else None),
            b.estimate(own.shape if own else None),
            _range(region.shape) if region else "",
        )
    ]
    for label, share in (
        ("Weibull scale: 63% have failed by", -math.expm1(-1)),
        ("Half have failed by", 0.5),
        ("B10: one in ten has failed by", 0.1),
    ):
        lives = (_age(life.quantile(share) if life else None, known) for life in (used, own))
        rows.append(
            (f"{label}, {unit}", *lives, _ages(region.quantile(share), known) if region else "")
        )
    mean, deviation = assessment.moments or (None, None)
    rows.append(
        (f"Mean life, {unit}", _age(used.mean if used else None, known), _age(mean, known), "")
    )
    rows.append(
        (
            f"Standard deviation, {unit}",
            _age(used.deviation if used else None, known),
            _age(deviation, known),
            "",
        )
    )
    rows.append(
        (
            "Predictability, from 0 to 1",
            b.fixed(assessment.predictability, 2),
            b.fixed(assessment.record_predictability, 2),
            "",
        )
    )
    yield b.table(
        f"Figures {known.name}",
        ("", "Life in use", "Record alone", "90% bounds on the record"),
        rows,
    )
    if goodness:
        test = "Too few failures to test the fit."
        if goodness.statistic is not None and goodness.osl is not None:
            how = " by bootstrap" if goodness.by_bootstrap else ""
            test = (
                f"Anderson-Darling {goodness.statistic:.3f}, observed significance (OSL)"
                f" {goodness.osl:.3f}{how}: Weibull is"
                f" {'rejected' if goodness.osl < 0.05 else 'accepted'} at 5%."
            )
        lognormal = "" if goodness.lognormal is None else f", lognormal {goodness.lognormal:,.1f}"
        yield Text(
            f"{test} Log-likelihood, higher is better: Weibull {goodness.weibull:,.1f}, exponential"
            f" {goodness.exponential:,.1f}{lognormal}.",
            SMALL,
        )


def _pattern(mode: Mode) -> str:
    """Only what its 90% bounds bear out."""
    if not mode.shape_bounds:
        return "Too few to tell"
    low, high = mode.shape_bounds
    return "Wears out" if low > 1 else "Fails most when new" if high < 1 else "May be at random"


def modes_in_words(assessment: Assessment) -> Iterator[Block]:
    """As `modes`, with a phrase in place of each shape and its bounds."""
    for block in modes(assessment):
        if isinstance(block, b.Table):
            words = [*map(_pattern, assessment.modes), ""]
            rows = ((*row[:-2], word) for row, word in zip(block.rows, words, strict=True))
            yield b.table(block.name, (*block.headings[:-2], "With age"), rows, total=True)
        else:
            yield block


def modes(assessment: Assessment) -> Iterator[Block]:
    known = assessment.known
    if not assessment.modes:
        yield Text("No failure is on record.")
        return
    rows = [
        (
            mode.name.capitalize() or "Not named",
            b.whole(mode.failures),
            b.chance(mode.failures / known.sample.failures),
            b.estimate(1e6 * mode.rate, 2),
            _age(mode.life.quantile(0.1) if mode.life else None, known, 2),
            b.estimate(mode.life.shape if mode.life else None, 2),
            _range(mode.shape_bounds, 2) if mode.shape_bounds else "too few to fit",
        )
        for mode in assessment.modes
    ]
    rows.append(
        (
            "All",
            b.whole(known.sample.failures),
            "",
            b.estimate(1e6 * known.sample.failures / max(known.sample.exposure, 1e-300), 2),
            "",
            "",
            "",
        )
    )
    headings = (
        "How it failed",
        "Failures",
        "Share",
        f"For each million {known.unit}",
        f"One in ten fails this way by, {known.unit}",
        "Shape",
        "90% bounds",
    )
    yield b.table(f"Modes {known.name}", headings, rows, total=True)


def _interval_rows(
    assessment: Assessment, ship: Ship
) -> Iterator[tuple[str, Value, float | None, float | None]]:
    """(rule, its interval as shown, the most hours a part then runs, cost for each hour)."""
    for rule, best in assessment.cheapest.items():
        shown, reached = b.estimate(best.hours, 2), best.hours
        if best.hours is None:
            shown = "Run to failure"
        elif rule == AT_LAYUP:
            shown = (
                f"from {formatting.rounded_down(best.hours):,.0f}"
                if best.hours
                else f"Every {stop_word(ship)}"
            )
            reached = longest_run(best.hours, assessment.known, ship)
        name = f"Cheapest: {rule_name(rule[0].lower() + rule[1:], ship)}"
        is_beyond = best.hours and best.hours > assessment.known.quotable
        yield (name, _BEYOND, math.inf, None) if is_beyond else (name, shown, reached, best.cost)
    hours = None if assessment.policy == NO_PERIODIC else assessment.paper_interval
    rule = f"The 2009 procedure: {_POLICIES[assessment.policy].lower()}"
    is_beyond = hours and hours > assessment.known.quotable
    yield rule, _age(hours, assessment.known, 2) or "None", math.inf if is_beyond else hours, None


def _share_failed(lives: Mixture, hours: float) -> float:
    return float(lives.weights @ -np.expm1(-lives.hazards(0, hours)))


def _age_at_share(lives: Mixture, share: float) -> float:
    if lives.is_certain:
        return lives.typical.quantile(share)
    return float(lives.inverse_cumulative_hazard(-math.log1p(-share)))


def intervals(assessment: Assessment, ship: Ship) -> Iterator[Block]:
    known = assessment.known
    if assessment.verdict:
        yield from makers_case.comparison(assessment.verdict, ship)
    if not known.belief or not known.has_life:
        return
    maker = known.part.maker_interval if known.part else None
    # Below a verdict, the chances allow for every plausible life as its own do, so the two agree.
    is_judged = assessment.verdict and assessment.verdict.now
    lives = known.belief.plausible if is_judged else Mixture.of(known.belief.typical)

    def failing(hours: float | None) -> Value:
        if (hours and hours > known.quotable) or hours == math.inf:
            return ""
        return b.chance(hours and _share_failed(lives, hours))

    rows: list[tuple[Value, ...]] = []
    for rule, shown, hours, cost in _interval_rows(assessment, ship):
        longer = maker and (hours is None or hours > maker)
        note = AGREEMENT.capitalize() if longer else ""
        rows.append((rule, shown, failing(hours), b.cost(cost and 1000 * cost), note))
    b10 = _age_at_share(lives, 0.1)
    rows.append(("When one in ten has failed (B10)", _age(b10, known, 2), failing(b10), "", ""))
    if maker:
        rows.append(("The maker's interval", b.whole(maker), failing(maker), "", ""))
    fitting = list(assessment.cheapest).index(assessment.fitting_rule) if assessment.cheapest else 0
    headings = (
        "Rule",
        f"Interval, {known.unit}",
        "Fail before renewal",
        b.in_money("Cost for 1,000 h", ship),
        "Note",
    )
    if not assessment.cheapest:  # no money until there is a price
        yield Table(
            f"Intervals {known.name}",
            (*headings[:3], "Note"),
            tuple((*r[:3], r[4]) for r in rows),
            bold=(0,),
        )
    else:
        yield Table(f"Intervals {known.name}", headings, tuple(rows), bold=(fitting,))
    note = (
        "The rule in bold fits this part in the long run. The 2009 procedure takes no account of"
        " costs, and about 63% of parts fail before its interval."
    )
    if assessment.cheapest and stop_word(ship) != "lay-up":
        note += " A yearly stop is one chance a year to do the work. The Work list uses your Stops."
    if known.part and not assessment.cheapest:
        note += " Enter the part's Replacement cost on the Ship tab to see the cheapest interval."
    yield Text(note, SMALL)


def _scale(scale: float, known: PartLife) -> Value:
    """It is a parameter as well as an age, so it is shown further out than an age would be."""
    return _BEYOND if scale > _BOUNDS_REACH * known.quotable else b.estimate(scale)


def overview(assessments: Mapping[str, Assessment], ship: Ship) -> Table:
    rows = []
    for name, each in assessments.items():
        own = each.known.fit.life if each.known.fit else None
        rows.append(
            (
                name,
                b.whole(each.known.failures),
                b.whole(each.known.sample.suspensions),
                b.estimate(own.shape if own else None),
                _scale(own.scale, each.known) if own else "",
                headline(each, ship),
            )
        )
    return b.table(
        "Lives",
        (
            "Part",
            "Failures",
            "Other lives",
            "Shape of the record",
            "Scale of the record",
            "In short",
        ),
        rows,
    )
