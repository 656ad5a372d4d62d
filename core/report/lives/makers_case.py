"""The verdict on an interval in words, and the case that the chief puts to the maker and class."""

import datetime
from collections.abc import Iterator, Mapping

import numpy as np

from core.common import formatting
from core.lives.assessment import Assessment
from core.lives.estimate import LifeModels, PartLife
from core.lives.verdict import TOLERATED, Finding, Verdict
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, WARNING, Block, Heading, Report, Table, Text, Value
from core.report.common import marks_of
from core.report.lives import charts
from core.ship.records import Ship

_MOST_FAILURES = 40
_SUPPORTING = (
    "Winterwork is not a class-approved maintenance system, and this sheet is supporting evidence."
    " An interval is lengthened only with the maker's agreement, and class's where it applies."
)


def _sure(verdict: Verdict) -> str:
    return formatting.chance(min(verdict.sureness or 0, 0.99))


def sentence(verdict: Verdict) -> str:
    interval = formatting.hours(verdict.interval)
    if verdict.finding == Finding.TOO_LITTLE:
        return f"The record is too short to judge the interval of {interval}."
    if not verdict.proposed:
        return (
            f"The record supports keeping the interval of {interval}: no change is clearly better."
        )
    verb = "lengthening" if verdict.finding == Finding.LENGTHEN else "shortening"
    return (
        f"The record supports {verb} the interval from {interval} to"
        f" {formatting.hours(verdict.proposed.hours)} ({_sure(verdict)} sure)."
    )


def verdicts(assessments: Mapping[str, Assessment]) -> Iterator[Block]:
    """Every interval that the record can judge."""
    timed = {name: each.verdict for name, each in assessments.items() if each.verdict}
    rows = [
        (
            name,
            b.whole(verdict.interval),
            verdict.finding.capitalize(),
            b.whole(verdict.proposed.hours) if verdict.proposed else "",
            _sure(verdict) if verdict.proposed else "",
        )
        for name, verdict in timed.items()
        if verdict.finding != Finding.TOO_LITTLE
    ]
    if rows:
        headings = ("Part", "Interval, h", "The record supports", "Step to, h", "How sure")
        yield b.table("Verdicts", headings, rows)
    if rest := len(timed) - len(rows):
        yield Text(f"The record is too short to judge {formatting.count(rest, 'interval')}.")


def comparison(verdict: Verdict, ship: Ship) -> Iterator[Block]:
    if not verdict.now:
        return
    is_priced = verdict.now.cost is not None
    rows = [
        (
            name,
            b.whole(option.hours),
            b.chance(option.chance),
            b.chance(option.chance_at_most),
            *([b.cost(1000 * option.cost)] if option.cost is not None else []),
        )
        for name, option in (("As now", verdict.now), ("Proposed", verdict.proposed))
        if option
    ]
    headings = ["", "Interval, h", "Share worn out by then", "At worst (90% sure)"]
    if is_priced:
        headings.append(b.in_money("Cost for 1,000 h", ship))
    yield b.table("The step", headings, rows)
    if verdict.proposed:
        rule = formatting.chance(TOLERATED)
        if is_priced:
            test = "the proposed interval costs less, failures included"
        elif verdict.finding == Finding.LENGTHEN:
            test = f"under {rule} of the parts wear out before the proposed interval"
        else:
            test = f"the part wears, and over {rule} fail before the present interval"
        yield Text(f"“Sure” is the chance, given the record, that {test}.", SMALL)


def _ages_reached(known: PartLife, interval: float) -> Table:
    lives = [
        life
        for life in known.lives + known.sisters
        if life.hours > life.watched_from or life.failed
    ]
    edges = interval * np.array([0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, np.inf])
    counts = np.zeros((len(edges) - 1, 3))
    for life in lives:
        band = max(int(np.searchsorted(edges, life.hours)) - 1, 0)
        counts[band, 0 if life.failed else 2 if life.running else 1] += life.count
    rows: list[tuple[Value, ...]] = [
        (f"{low:,.0f} to {high:,.0f}" if high < np.inf else f"over {low:,.0f}", *map(b.whole, row))
        for low, high, row in zip(edges, edges[1:], counts, strict=False)
        if row.any()
    ]
    rows.append(("All", *map(b.whole, counts.sum(axis=0))))
    headings = ("Hours reached", "Failed or found worn", "Taken out sound", "Still running")
    return b.table("Lives", headings, rows, total=True)


def _failures(known: PartLife, ship: Ship) -> Iterator[Block]:
    failed = sorted((life for life in known.lives if life.failed), key=lambda life: life.hours)
    entries = {entry.id: entry for entry in ship.entries if entry.part == known.name and entry.id}
    rows = []
    for life in failed[:_MOST_FAILURES]:
        entry = entries.get(life.entry)
        rows.append(
            (
                life.engine,
                b.whole(life.position or None),
                f"{entry.date:%d %b %Y}" if entry and entry.date else "",
                b.whole(life.hours),
                b.whole(life.count),
                life.mode.capitalize() or (entry.remarks if entry else ""),
            )
        )
    if rows:
        yield Heading("The failures, the earliest in life first")
        headings = ("Machine", "No.", "Date", "Part's hours", "Parts", "How")
        filled = [n for n in range(len(headings)) if any(row[n] for row in rows)]
        yield b.table(
            "Failures", [headings[n] for n in filled], [[row[n] for n in filled] for row in rows]
        )
    if len(failed) > len(rows):
        yield Text(f"{len(failed) - len(rows):,} more came later in life.", SMALL)


def makers_case(assessment: Assessment, life_models: LifeModels, date: datetime.date) -> Report:
    known, verdict, ship = assessment.known, assessment.verdict, life_models.ship
    assert verdict and known.part
    machines = formatting.listed(
        f"{machine.name} ({formatting.hours(machine.hours_now)})"
        for machine in ship.machines_with(known.part)
    )
    number = f", part number {known.part.part_number}" if known.part.part_number else ""
    blocks: list[Block] = [*marks_of(ship), Text(f"{known.label}{number}, on {machines}.")]
    blocks += [Text(sentence(verdict), LEAD), *comparison(verdict, ship)]
    if verdict.finding == Finding.LENGTHEN:
        blocks.append(
            Text(
                "We ask for this one step. We propose to inspect the first parts at"
                f" {formatting.hours(verdict.interval)} and again when they come out, to report"
                " what is found, and to go back to the present interval if they are worn past"
                " limits."
            )
        )
    blocks += [
        Heading("The record"),
        Text(
            f"It holds {known.record()}. {formatting.count(verdict.tried, 'part')} ran two thirds"
            f" of the interval or more, and the oldest few reached {formatting.hours(known.reach)}."
        ),
        _ages_reached(known, verdict.interval),
        *(Text(line, WARNING) for line in (*assessment.warnings, *life_models.coverage.warnings)),
        Heading("The method"),
        Text(
            f"{known.source()} Lives are taken as Weibull. Parts that came out sound, or still"
            " run, count for the hours that they survived. The figures allow for every life that"
            " the record leaves plausible."
        ),
        Text(_SUPPORTING, SMALL),
        b.Signatures(("Chief engineer", "Superintendent")),
        *_failures(known, ship),
    ]
    if known.fit:
        blocks.append(charts.charts(assessment, life_models)[charts.SURVIVAL])
    titles = {
        Finding.LENGTHEN: "A case for a longer interval",
        Finding.SHORTEN: "A case for a shorter interval",
    }
    return b.report_of(titles.get(verdict.finding, "The record of an interval"), ship, blocks, date)
