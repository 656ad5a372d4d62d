"""The top of page one: three lines that sum the list up, and the cautions under them."""

import math
from collections import Counter
from collections.abc import Iterator

from core.common import formatting
from core.history.derive import AT_LEAST, ORIGINAL
from core.layup.build import ONLY_INTERVAL
from core.layup.plan import CUT_BY_BUDGET, CUT_BY_LABOUR, MAKERS, NOTHING, Plan
from core.lives.estimate import ASSUMED, ASSUMED_AND_RECORD, GIVEN, SHAPE_PRIOR_ONLY
from core.report.common import SIMULATED
from core.ship import checks, library
from core.ship.records import KEEP, RECONDITION, RENEW
from core.ship.tasks import RENEWING


def summary(plan: Plan) -> list[str]:
    """What to renew, what it costs, and what it saves."""
    return [line for line in (_what(plan), _cost(plan), _saving(plan)) if line]


def horizon(plan: Plan) -> str:
    seasons = plan.ship.settings.seasons_ahead
    return "next season" if seasons == 1 else f"over {seasons} seasons"


def has_no_advice(plan: Plan) -> bool:
    """Whether no part could be judged, by its life or by an interval."""
    lives = plan.life_models.parts
    return not (plan.work or plan.problem.costs_to_go or plan.ship.tasks) and not any(
        (part.maker_interval or part.limit_hours) and not lives[part.name].no_age
        for part in plan.ship.parts
    )


def _what(plan: Plan) -> str:
    if has_no_advice(plan):
        said = "No advice yet: no part could be judged."
        if any(part.replacement_cost is None for part in plan.ship.parts):
            return f"{said} Give each a price, or the maker's interval, on the Ship tab."
        return f"{said} The cautions say what is lacking."
    if not plan.work:
        if plan.unlimited.any() or plan.ship.choices or not plan.problem.costs_to_go:
            return "Nothing is renewed this lay-up."
        if plan.problem.unclaimed[plan.problem.judged].all():
            return "Nothing is renewed this lay-up: no interval is reached."
        return "Keep everything: no renewal pays for itself this lay-up."
    sentences = []
    for action in (RENEW, RECONDITION):
        if kinds := Counter(line.slot.part for line in plan.work if line.action == action):
            names = formatting.listed((f"{n} × {part}" for part, n in kinds.most_common()), most=6)
            sentences.append(
                f"{action.capitalize()} {formatting.count(kinds.total(), 'part')}: {names}."
            )
    return " ".join(sentences)


def _failures(number: float) -> str:
    return "under 0.01" if number < 0.01 else f"about {formatting.figure(number, 2)}"


def _cost(plan: Plan) -> str:
    totals, settings = plan.totals, plan.ship.settings
    currency = settings.currency
    if not plan.problem.costs_to_go:  # no part has a life, so nothing can be said of failures
        return (
            f"It costs {formatting.money(totals.layup_cost, currency)}."
            if totals.layup_cost
            else ""
        )
    expect = f"Failures to expect next season: {_failures(totals.expected_failures)}"
    if not plan.work:
        cost = formatting.about_money(totals.failure_cost, currency)
        costing = f", costing about {cost}" if totals.failure_cost >= 0.5 else ""
        return f"Nothing is spent at the lay-up. {expect}{costing}."
    cost = f"It costs {formatting.money(totals.layup_cost, currency)}"
    if jobs := sum(job.cost for job in plan.jobs):
        cost += f", of which {formatting.money(jobs, currency)} is opening up"
    if settings.budget is not None:
        cost += f" (budget {formatting.money(settings.budget, currency)})"
    if plan.is_the_least:
        return f"{cost}. {expect}."
    return (
        f"{cost}. {expect}, against {_failures(plan.baselines[NOTHING].expected_failures)}"
        " without it."
    )


def _saving(plan: Plan) -> str:
    rivals = {}
    if not plan.is_the_least:
        forced = plan.baselines[NOTHING].parts
        rivals[NOTHING] = "renewing only what must be done" if forced else "doing nothing"
    if MAKERS in plan.baselines:
        rivals[MAKERS] = "renewing at the maker's intervals"
    if not (plan.problem.judged & ~plan.problem.unclaimed).any():
        return ""
    if not rivals:
        return (
            "No other work pays for itself."
            if plan.work
            and plan.problem.costs_to_go
            and not plan.ship.choices
            and (plan.unlimited == plan.actions).all()
            else ""
        )
    clauses: list[str] = []
    for name, rival in rivals.items():
        saving = plan.saving(name)
        amount = formatting.about_money(abs(saving), plan.ship.settings.currency)
        if abs(saving) < 0.5:
            clauses.append(f"comes to the same as {rival}")
        elif saving < 0:
            clauses.append(f"should cost about {amount} more than {rival}")
        elif clauses and clauses[0].startswith("should save"):
            clauses.append(f"{amount} against {rival}")
        else:
            clauses.append(f"should save about {amount} against {rival}")
    return f"{horizon(plan).capitalize()} this {', and '.join(clauses)}."


def cautions(plan: Plan) -> list[str]:
    """What the reader must know before spending money on the list, the gravest first."""
    marks = [SIMULATED] if plan.ship.settings.simulated else []
    gaps = list(_gaps(plan))
    first, later = (gaps, []) if has_no_advice(plan) else ([], gaps)
    return [
        *marks,
        *first,
        *plan.broken_limits(),
        *_not_the_best(plan),
        *plan.life_models.findings,
        *_not_covered(plan),
        *later,
        *_doubtful_hours(plan),
        *_beyond_the_record(plan),
        *_borrowings(plan),
    ]


def own_changes(plan: Plan) -> str:
    """How many parts the chief has decided on, and what that costs."""
    fixed, (overruled, lost) = len(plan.ship.choices), plan.overruled
    said = f"You decided on {formatting.count(fixed, 'part')}"
    if overruled:
        some = "" if overruled == fixed else f", {overruled:,} of them"
        said += f"{some} against the plan's advice"
    if abs(lost) < 0.5:
        return f"{said}."
    amount = formatting.about_money(abs(lost), plan.ship.settings.currency)
    return f"{said}. That {'costs' if lost > 0 else 'saves'} about {amount} {horizon(plan)}."


def _not_the_best(plan: Plan) -> Iterator[str]:
    """What the chief's own choices and limits cost."""
    problem, currency = plan.problem, plan.ship.settings.currency
    if plan.overruled[0]:
        yield own_changes(plan)
    for reason, limit in ((CUT_BY_BUDGET, "budget"), (CUT_BY_LABOUR, "labour limit")):
        cut = sum(line.reason == reason for line in plan.lines)
        if cut and (lost := plan.long_run(plan.best) - plan.long_run(plan.unlimited)) >= 0.5:
            yield (
                f"The {limit} leaves out {formatting.count(cut, 'part')}. Without it the list would"
                f" cost {formatting.money(problem.layup_cost(plan.unlimited), currency)} and save"
                f" about {formatting.about_money(lost, currency)} more {horizon(plan)}."
            )


def _not_covered(plan: Plan) -> Iterator[str]:
    coverage = plan.life_models.coverage
    if silent := [part.name for part in plan.ship.parts if part.name in coverage.silent]:
        is_asked = any(q.key.partition(":")[2] in coverage.silent for q in coverage.questions)
        cure = "Say on the Lives tab whether it covers them, or enter" if is_asked else "Enter"
        yield (
            f"The logbook shows no failure or renewal of {formatting.listed(silent)}, so their"
            f" hours are not known and no saving is claimed for them. {cure} their hours on the"
            " Ship tab."
        )
    yield from coverage.warnings
    yield from (q.message for q in coverage.questions if q.key.partition(":")[2] not in silent)


def _beyond_the_record(plan: Plan) -> Iterator[str]:
    """Parts that the list lets run past their interval, and past what the record has seen."""
    parts, hours = plan.life_models.parts, plan.problem.hours
    past: Counter[str] = Counter()
    leaps: dict[str, float] = {}
    scheduled = {task.part for task in plan.ship.tasks if task.kind in RENEWING}
    for line, ahead in zip(plan.lines, hours, strict=True):
        name = line.slot.part
        interval = plan.ship.part(name).maker_interval
        if line.action == KEEP and interval and name not in scheduled and line.hours > 0:
            past[name] += line.hours + ahead > interval and line.chance_if_kept is not None
            if line.hours + ahead > max(interval, parts[name].furthest or math.inf):
                leaps[name] = max(interval, parts[name].furthest or 0)
    if past := +past:
        names = formatting.listed((f"{n} × {part}" for part, n in past.most_common()), 4)
        yield (
            f"The list lets {names} run past the maker's interval. That needs the maker's or"
            " class's agreement: the Lives tab prints the case."
        )
    if leaps:
        looks = (f"{name} by {formatting.about(age)}" for name, age in leaps.items())
        yield f"Some will far outrun the oldest on record. Inspect {formatting.listed(looks, 4)}."
    if poor := [name for name in plan.problem.costs_to_go if parts[name].fits_poorly]:
        yield (
            f"The failures of {formatting.listed(poor)} do not follow the fitted curve well. Take"
            " their chances and savings as rough."
        )


def _gaps(plan: Plan) -> Iterator[str]:
    ship, silent = plan.ship, plan.life_models.coverage.silent
    # The schedule's own parts are planned by their intervals, and need no price.
    scheduled = {task.part for task in ship.tasks}
    unplanned = {
        name: why
        for name, why in plan.problem.unplanned.items()
        if name not in silent
        and why != ONLY_INTERVAL
        and (name not in scheduled or ship.part(name).replacement_cost is not None)
    }
    for why in dict.fromkeys(unplanned.values()):
        names = [name for name in unplanned if unplanned[name] == why]
        if left := [name for name in names if name not in scheduled]:
            yield f"Left out of the plan and of its figures: {formatting.listed(left, 12)}. {why}"
        if dated := [name for name in names if name in scheduled]:
            yield f"Dated by the schedule alone: {formatting.listed(dated, 3)}. {why}"
    if plan.timed_out:
        more = formatting.about_money(plan.gap, ship.settings.currency)
        yield (
            f"The search ran out of time. A list that saves up to {more} more may exist. Fewer"
            " Seasons ahead make the search shorter."
        )
    if ship.questions:
        rows = formatting.count(len(ship.questions), "logbook row is", "logbook rows are")
        yield f"{rows} waiting for an answer, and not counted."
    yield from plan.life_models.logbook_warnings


def _doubtful_hours(plan: Plan) -> Iterator[str]:
    ship, recorded = plan.ship, plan.life_models.history.recorded
    if idle := [
        m.name for m in ship.machines if m.has_meter and not m.hours_now and ship.parts_of(m)
    ]:
        yield (
            f"Hours now is zero for {formatting.listed(idle)}. Enter the meter reading on the Ship"
            " tab."
        )
    # Where a part is not judged and has no limit, nothing here rests on its hours.
    lines = [
        line
        for line in plan.lines
        if line.slot not in plan.life_models.coverage.unknown_ages
        and (
            line.chance_if_kept is not None
            or line.action != KEEP
            or ship.part(line.slot.part).limit_hours
        )
    ]
    if unknown := [line.slot.part for line in lines if line.basis == AT_LEAST]:
        limited = any(ship.part(name).limit_hours for name in set(unknown))
        risk = " They may be nearer their limits than shown." if limited else ""
        yield (
            f"The hours of {formatting.count(len(unknown), 'part')} are not known. The least"
            f" possible is shown, and the risk allows for their being older.{risk} Enter them on"
            " the Ship tab."
        )
    assumed = [line for line in lines if line.basis == ORIGINAL and line.slot.part not in recorded]
    if assumed:
        yield (
            f"No hours were given for {formatting.count(len(assumed), 'part')}, taken to be as old"
            " as the engine. Enter them on the Ship tab."
        )


def _borrowings(plan: Plan) -> Iterator[str]:
    planned = [plan.life_models.parts[name] for name in plan.problem.costs_to_go]
    examples = []
    if (plan.problem.propulsion[plan.problem.judged] >= 0).any() and checks.has_example_costs(
        plan.ship.settings
    ):
        examples.append("the delay cost")
    priced = [
        known.name for known in planned if known.part and library.has_library_cost(known.part)
    ]
    if priced:
        examples.append(f"the prices of {formatting.listed(priced, 4)}")
    if examples:
        yield (
            f"Rests on example costs from a 1991 paper: {', and '.join(examples)}. Check them on"
            " the Ship tab."
        )
    leaning = [known for known in planned if known.origin == GIVEN or known.own_share < 0.5]
    if assumed := [k.name for k in leaning if k.origin in (ASSUMED, ASSUMED_AND_RECORD)]:
        yield (
            "Rests mainly on our assumption from the interval, not on a measured life, for"
            f" {formatting.listed(assumed)}."
        )
    borrowed = [known.name for known in leaning if known.name not in assumed]
    if borrowed:
        yield (
            "Rests on borrowed lives, not mainly on this ship's record, for"
            f" {formatting.listed(borrowed)}."
        )
    if thin := [known.name for known in planned if known.origin == SHAPE_PRIOR_ONLY]:
        yield f"Rests on only a few failures for {formatting.listed(thin)}."
