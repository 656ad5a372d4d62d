"""The printed list: the document that the chief signs and sends to the office."""

import datetime
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from core.layup import costs, rounds
from core.layup.knowledge import GIVEN, STEADIED
from core.layup.plan import MAKERS, NOTHING, Line, Plan
from core.layup.review import Review
from core.logbook.answers import grouped
from core.logbook.history import AT_LEAST, ESTIMATED, ORIGINAL
from core.report import blocks as b
from core.report import options, season, spares, years
from core.report.blocks import (
    LEAD,
    SMALL,
    TICK_BOX,
    WARNING,
    Block,
    Figure,
    Heading,
    Report,
    Table,
    Text,
    Value,
)
from core.report.lives import behaviour
from core.report.study import SIMULATED, values_text
from core.ship import checks, fields, library, words
from core.ship.errors import Place
from core.ship.records import KEEP, RECONDITION, RENEW, SavedPlan, Ship

PRECEDENCE = "Maker's and class limits take precedence over this list."
_ASSUMED = (
    "season_hours",
    "voyage_hours",
    "port_hours",
    "speed",
    "speed_one_out",
    "running_cost",
    "running_share",
    "delay_cost",
    "repair_cost_per_hour",
    "seasons_ahead",
    "discount_rate",
    "budget",
    "labour_limit",
    "failure_ceiling",
)
_ONLY_FOR_SEVERAL = ("voyage_hours", "port_hours", "speed", "speed_one_out", "running_share")


# The pages behind the list.
DETAILS: dict[str, Callable[[Review], Iterator[Block]]] = {
    "Next season": season.season,
    "Other lists": options.other_lists,
    "What if": options.what_if,
    "The years after": years.years_after,
    "Spares and order": spares.spares,
}


def summary(plan: Plan) -> list[str]:
    """Three lines: what to renew, what it costs, what it saves."""
    totals, settings = plan.totals, plan.ship.settings
    currency = settings.currency
    failures = f"Expect about {words.figure(totals.expected_failures, 2)} failures next season"
    if not totals.parts:
        return [
            (
                "Keep everything: no renewal pays for itself this lay-up."
                if not plan.unlimited.any() and not plan.ship.choices
                else "Nothing is renewed this lay-up."
            ),
            (
                f"Nothing is spent at the lay-up. {failures}, costing about"
                f" {words.about_money(totals.failure_cost, currency)}."
            ),
            *(
                [f"That {_saves(plan, MAKERS)} renewing at the maker's intervals, {horizon(plan)}."]
                if MAKERS in plan.yardsticks
                else []
            ),
        ]
    what = []
    for action in (RENEW, RECONDITION):
        if kinds := Counter(line.slot.part for line in plan.work if line.action == action):
            names = words.listed(
                (f"{count} × {part}" for part, count in kinds.most_common()), most=6
            )
            what.append(f"{action.capitalize()} {words.count(kinds.total(), 'part')}: {names}.")
    jobs = sum(job[3] for job in plan.jobs)
    cost = f"It costs {words.money(totals.layup_cost, currency)}"
    cost += f", of which {words.money(jobs, currency)} is opening up" if jobs else ""
    cost += (
        f" (budget {words.money(settings.budget, currency)})" if settings.budget is not None else ""
    )
    nothing = plan.yardsticks[NOTHING]
    least = "doing nothing" if not nothing.parts else "renewing only what reaches its limit"
    saving = f"{horizon(plan).capitalize()} it {_saves(plan, NOTHING)} {least}"
    if MAKERS in plan.yardsticks:
        second = _saves(plan, MAKERS)
        if min(plan.saving(NOTHING), plan.saving(MAKERS)) >= 0.5:
            second = second.removeprefix("should save about ")
        saving += f", and {second} renewing at the maker's intervals"
    return [
        " ".join(what),
        f"{cost}. {failures}, against {words.figure(nothing.expected_failures, 2)} without it.",
        f"{saving}.",
    ]


def horizon(plan: Plan) -> str:
    seasons = plan.ship.settings.seasons_ahead
    return "next season" if seasons == 1 else f"over {seasons} seasons"


def _saves(plan: Plan, against: str) -> str:
    saving = plan.saving(against)
    amount = words.about_money(abs(saving), plan.ship.settings.currency)
    if abs(saving) < 0.5:
        return "comes to the same as"
    return (
        f"should save about {amount} against"
        if saving > 0
        else f"should cost about {amount} more than"
    )


def cautions(plan: Plan) -> list[str]:
    """What the reader must know before spending money on the list. They go on page one."""
    ship, knowledge = plan.ship, plan.knowledge
    found = [SIMULATED] * ship.settings.simulated
    found += plan.broken_limits()
    unplanned = plan.problem.unplanned
    for why in dict.fromkeys(unplanned.values()):
        names = [name for name in unplanned if unplanned[name] == why]
        found.append(
            f"Left out of the plan and of its figures: {words.listed(names, most=1000)}. {why}"
        )
    if plan.gap:
        found.append(
            "The search ran out of time. A list that saves up to"
            f" {words.about_money(plan.gap, ship.settings.currency)} more may exist."
        )
    planned = [knowledge.parts[name] for name in plan.problem.outlooks]
    examples = ["the delay cost"] * checks.has_example_costs(ship.settings)
    if priced := [
        known.name for known in planned if known.part and library.has_library_cost(known.part)
    ]:
        examples.append(f"the prices of {words.listed(priced, 4)}")
    if examples:
        found.append(
            f"Rests on example costs from a 1991 paper: {', and '.join(examples)}. Check them on"
            " the Ship tab."
        )
    if borrowed := [
        known.name for known in planned if known.origin == GIVEN or known.own_share < 0.5
    ]:
        found.append(
            "Rests on borrowed lives, not mainly on this ship's record, for"
            f" {words.listed(borrowed)}."
        )
    if thin := [known.name for known in planned if known.origin == STEADIED]:
        found.append(f"Rests on only a few failures for {words.listed(thin)}.")
    unknown = [line for line in plan.lines if line.basis == AT_LEAST]
    if unknown:
        limited = " They may be nearer their limits than shown." * any(
            ship.part(line.slot.part).limit_hours for line in unknown
        )
        found.append(
            f"The hours of {words.count(len(unknown), 'part')} are not known, and are taken as"
            f" those since the logbook began.{limited} Enter them on the Ship tab."
        )
    if original := [
        line
        for line in plan.lines
        if line.basis == ORIGINAL and line.slot.part not in knowledge.history.recorded
    ]:
        found.append(
            f"No hours were given for {words.count(len(original), 'part')}, taken to be as old as"
            " the engine. Enter them on the Ship tab."
        )
    if idle := [engine.name for engine in ship.engines if not engine.hours_now]:
        found.append(
            f"Hours now is zero for {words.listed(idle)}. Enter the meter reading on the Ship tab."
        )
    if ship.questions:
        found.append(
            f"{words.count(len(ship.questions), 'logbook row is', 'logbook rows are')} waiting for"
            " an answer, and not counted."
        )
    return found + list(knowledge.history.warnings)


def hours_of(line: Line) -> Value:
    mark = {AT_LEAST: "at least ", ESTIMATED: "about "}.get(line.basis, "")
    return Figure(f"{mark}{line.hours:,.0f}", line.hours)


def _work(plan: Plan) -> Table:
    """By engine and cylinder, each cylinder's opening-up first."""
    engines = {engine.name: n for n, engine in enumerate(plan.ship.engines)}
    rows: list[tuple[Value, ...]] = [
        (TICK_BOX, engine, b.whole(position), job, "", "", b.whole(cost), "", "Opening up")
        for engine, position, job, cost in plan.jobs
    ]
    for line in plan.work:
        name = line.slot.part + " (recondition)" * (line.action == RECONDITION)
        price = (
            b.whole(line.cost)
            if plan.ship.part(line.slot.part).replacement_cost is not None
            else "no price"
        )
        rows.append(
            (
                TICK_BOX,
                line.slot.engine,
                b.whole(line.slot.position),
                name,
                hours_of(line),
                b.chance(line.chance_if_kept),
                price,
                b.cost(line.saving, 2),
                line.reason,
            )
        )
    rows.sort(key=lambda row: (engines[str(row[1])], len(str(row[2])), str(row[2])))
    rules = tuple(n for n in range(1, len(rows)) if rows[n][1:3] != rows[n - 1][1:3])
    rows.append(("", "", "", "Total", "", "", b.whole(plan.totals.layup_cost), "", ""))
    headings = (
        "",
        "Engine",
        "No.",
        "Part or job",
        "Hours",
        "Chance of failing if kept",
        b.in_money("Cost", plan.ship),
        b.in_money("Saves", plan.ship),
        "Why",
    )
    return Table("Work", headings, tuple(rows), (len(rows) - 1,), (*rules, len(rows) - 1))


def _close_calls(review: Review) -> Iterator[Block]:
    calls = review.close_calls()
    yield Heading("Close calls to inspect")
    if not calls:
        yield Text(
            "None: the advice for every part holds for most of the lives that fit what is known."
        )
        return
    yield Text(
        "For these the advice could go either way, given how little is known of their lives. Let"
        " what you see decide."
    )
    rows = [
        (
            line.slot.engine,
            b.whole(line.slot.position),
            line.slot.part,
            hours_of(line),
            b.chance(line.chance_if_kept),
            line.action.capitalize(),
            b.chance(share),
        )
        for line, share in calls[:25]
    ]
    yield b.table(
        "Close calls",
        ("Engine", "No.", "Part", "Hours", "Chance of failing if kept", "Advice", "How sure"),
        rows,
    )
    if len(calls) > 25:
        yield Text(f"The Lay-up tab shows {len(calls) - 25:,} more.", SMALL)


def _assumptions(plan: Plan) -> Iterator[Block]:
    ship = plan.ship
    yield Heading("Assumptions")
    names = [n for n in _ASSUMED if len(ship.engines) > 1 or n not in _ONLY_FOR_SEVERAL]
    given = values_text(ship.settings, (fields.named(fields.SETTINGS, n) for n in names), ship)
    meters = words.listed(
        f"{engine.name} {words.hours(engine.hours_now)}" for engine in ship.engines
    )
    yield Text(f"Hours now: {meters}. {given}")
    rows = []
    for part in ship.parts:
        known = plan.knowledge.parts[part.name]
        life = known.belief.typical if known.belief else None
        kept = Counter(
            line.reason
            for line in plan.lines
            if line.slot.part == part.name and line.action == KEEP
        )
        rows.append(
            (
                part.name,
                behaviour(known),
                b.estimate(life.quantile(0.5) if life else None, 2),
                b.cost(
                    costs.failure_cost(part, ship) if part.name in plan.problem.outlooks else None
                ),
                known.source(),
                "; ".join(f"{count}: {reason.lower()}" for reason, count in kept.most_common()),
            )
        )
    yield b.table(
        "Lives",
        (
            "Part",
            "How it fails",
            "Half fail by, h",
            b.in_money("One failure", ship),
            "Source of the life",
            "Kept, and why",
        ),
        rows,
    )
    yield Text(
        "Savings are averages: any one season may go better or worse. Each comparison changes this"
        " lay-up only, and takes later ones to be well planned.",
        SMALL,
    )


def open_questions(ship: Ship) -> Iterator[Block]:
    if groups := grouped(ship.questions):
        yield Heading("Open questions in the logbook")
        rows = [
            (str(Place(g[0].file, g[0].sheet, g[0].row)), b.whole(len(g)), g[0].message)
            for g in groups[:30]
        ]
        yield b.table("Questions", ("First at", "Rows", "Question"), rows)
        if len(groups) > 30:
            yield Text(f"The Logbook tab shows {len(groups) - 30:,} more.", SMALL)


def layup_report(review: Review, date: datetime.date) -> Report:
    plan = review.plan
    blocks: list[Block] = [Text(line, LEAD) for line in summary(plan)]
    blocks += [Text(line, WARNING) for line in cautions(plan)]
    blocks.append(Text(PRECEDENCE))
    if plan.work:
        blocks += [Heading("The work"), _work(plan)]
    blocks += [Heading("Parts to order"), *spares.order_list(review)]
    blocks += _close_calls(review)
    blocks += [Heading("Beside other ways to decide"), options.yardsticks(plan)]
    blocks += _assumptions(plan)
    blocks += open_questions(plan.ship)
    blocks.append(b.Signatures(("Chief engineer", "Superintendent")))
    return b.report_of("Lay-up list", plan.ship, blocks, date)


def details_report(review: Review, date: datetime.date) -> Report:
    plan = review.plan
    blocks: list[Block] = [Text(" ".join(summary(plan)))]
    blocks += [Text(line, WARNING) for line in cautions(plan)]
    for name, page in DETAILS.items():
        blocks += [Heading(name), *page(review)]
    return b.report_of("Behind the lay-up list", plan.ship, blocks, date)


def with_saved_plan(ship: Ship, review: Review, date: datetime.date) -> tuple[Ship, SavedPlan]:
    """Keeps the plan as it would print today. One that is saved already is not saved again."""
    plan = review.plan
    report = b.to_json(layup_report(review, date))
    if same := next((saved for saved in ship.plans if saved.report == report), None):
        return ship, same
    number = max((saved.id for saved in ship.plans), default=0) + 1
    about = (
        f"{words.count(plan.totals.parts, 'part')},"
        f" {words.money(plan.totals.layup_cost, ship.settings.currency)}"
    )
    saved = SavedPlan(number, date, about, report, rounds.inputs_of(plan), rounds.forecast_of(plan))
    return replace(ship, plans=(*ship.plans, saved)), saved
