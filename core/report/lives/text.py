"""Lives and intervals in words and tables."""

import datetime
import math
from collections.abc import Iterator, Mapping

from core.common import formatting
from core.lives.assessment import AT_LAYUP, NO_PERIODIC, ON_CONDITION, PERIODIC, Assessment
from core.lives.estimate import ASSUMED_AND_RECORD, BLENDED, GIVEN, LifeModels, PartLife, season_of
from core.lives.verdict import ENOUGH_FAILURES, Finding
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, WARNING, Block, Heading, Report, Table, Text, Value
from core.report.common import marks_of
from core.report.lives import charts as life_charts
from core.report.lives import makers_case
from core.ship.records import RENEWED, Ship

AGREEMENT = "needs the maker's or class's agreement"
_AT_RANDOM = "Fails at random"
_BEYOND = "beyond the record"
_BOUNDS_REACH = 5  # an upper bound further out than this many times the quotable is left open
_POLICIES = {
    PERIODIC: "Overhaul at a set interval",
    ON_CONDITION: "Inspect, and renew on condition",
    NO_PERIODIC: "No periodic work",
}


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


def _longest_run(threshold: float, known: PartLife, ship: Ship) -> float:
    """The most hours that a part runs if it is renewed at the first lay-up past the threshold."""
    assert known.part
    season = season_of(known.part, ship)
    if known.part.on_failure == RENEWED:
        return threshold + season  # one fitted after a failure may be just short of it
    return max(math.ceil(threshold / season - 1e-9), 1) * season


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
        when = f"a lay-up once it has {age}"
        if assessment.known.part and hours < season_of(assessment.known.part, ship):
            when = f"every lay-up, unless it has under {age}" if hours else "every lay-up"
        return f"Renew at {when}", _longest_run(hours, assessment.known, ship)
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
            return f"Go one step, to {formatting.hours(step)}", step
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
        life = f"Most outlast the record, which goes to {formatting.about(known.reach, known.unit)}"
    return f"{kind}. {life}. {what}{_against_maker(assessment, what, hours)}."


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
        f"One in ten fails so by, {known.unit}",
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
                f"from {formatting.rounded_down(best.hours):,.0f}" if best.hours else "Every lay-up"
            )
            reached = _longest_run(best.hours, assessment.known, ship)
        name = f"Cheapest: {rule[0].lower()}{rule[1:]}"
        is_beyond = best.hours and best.hours > assessment.known.quotable
        yield (name, _BEYOND, math.inf, None) if is_beyond else (name, shown, reached, best.cost)
    hours = None if assessment.policy == NO_PERIODIC else assessment.paper_interval
    rule = f"The 2009 procedure: {_POLICIES[assessment.policy].lower()}"
    is_beyond = hours and hours > assessment.known.quotable
    yield rule, _age(hours, assessment.known, 2) or "None", math.inf if is_beyond else hours, None


def intervals(assessment: Assessment, ship: Ship) -> Iterator[Block]:
    known = assessment.known
    if assessment.verdict:
        yield from makers_case.comparison(assessment.verdict, ship)
    if not known.belief or not known.has_life:
        return
    life, maker = known.belief.typical, known.part.maker_interval if known.part else None

    def failing(hours: float | None) -> Value:
        if (hours and hours > known.quotable) or hours == math.inf:
            return ""
        return b.chance(hours and -math.expm1(-float(life.cumulative_hazard(hours))))

    rows: list[tuple[Value, ...]] = []
    for rule, shown, hours, cost in _interval_rows(assessment, ship):
        longer = maker and (hours is None or hours > maker)
        note = AGREEMENT.capitalize() if longer else ""
        rows.append((rule, shown, failing(hours), b.cost(cost and 1000 * cost), note))
    b10 = life.quantile(0.1)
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


def lives_report(
    life_models: LifeModels,
    assessments: Mapping[str, Assessment],
    date: datetime.date,
    in_full: bool = True,
) -> Report:
    ship = life_models.ship
    blocks: list[Block] = list(marks_of(ship))
    blocks += [Text(warning, WARNING) for warning in life_models.warnings]
    blocks += [Text(question.message, WARNING) for question in life_models.coverage.questions]
    blocks += makers_case.verdicts(assessments)
    blocks += [
        overview(dict(sorted(assessments.items(), key=lambda pair: rank(pair[1]))), ship),
        Text("Maker's and class limits take precedence over these intervals."),
    ]
    for name, each in assessments.items():
        if not in_full:
            blocks += [
                Text(f"{name}: {warning}", WARNING)
                for warning in (
                    *each.warnings,
                    each.known.no_fit if each.known.recorded and not each.verdict else "",
                )
                if warning
            ]
        elif each.known.has_life:
            blocks += [Heading(name), Text(headline(each, ship), LEAD), Text(each.known.source())]
            blocks += [Text(warning, WARNING) for warning in each.warnings]
            if each.verdict:
                blocks.append(Text(makers_case.sentence(each.verdict)))
            blocks += intervals(each, ship)
            if each.known.fit:
                charts = life_charts.charts(each, life_models)
                blocks += [
                    charts[name] for name in (life_charts.PAPER, life_charts.COST) if name in charts
                ]
                blocks += [*figures(each), *modes(each)]
    return b.report_of("Lives and intervals", ship, blocks, date)
