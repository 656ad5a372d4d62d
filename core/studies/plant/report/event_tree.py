"""The event tree in words, a table and a diagram."""

from collections.abc import Iterator

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, Block, Box, Diagram, Heading, Text
from core.ship.records import Ship
from core.studies.plant.edits import inputs_now
from core.studies.plant.event_tree import Result
from core.studies.plant.report.formatting import how_often, odds, odds_cell, often_cell, warned


def blocks(result: Result, ship: Ship) -> Iterator[Block]:
    worst = max(result.outcomes, key=lambda outcome: outcome.cost or 0)
    lead = f"Expect the failure of “{result.start}” {how_often(result.frequency)}"
    if worst.cost:
        lead += (
            f", at about {formatting.about_money(result.yearly_cost, ship.settings.currency)} a"
            f" year; the worst outcome, “{worst.name}”, comes {how_often(worst.frequency)}"
        )
    yield Text(f"{lead}.", LEAD)
    yield from warned(result.warnings)
    rows: list[tuple[b.Value, ...]] = [
        (
            outcome.name,
            often_cell(outcome.frequency),
            odds_cell(outcome.frequency / result.frequency) if result.frequency else "",
            b.whole(outcome.cost),
            "" if outcome.cost is None else b.cost(outcome.yearly_cost),
        )
        for outcome in result.outcomes
    ]
    rows.append(("All", often_cell(result.frequency), "", "", b.cost(result.yearly_cost)))
    money = (b.in_money(each, ship) for each in ("Cost each time", "Cost a year"))
    yield b.table("Outcomes", ("Outcome", "How often", "Share", *money), rows, total=True)
    yield _diagram(result)
    source = (
        "What the start shares with a safeguard is counted once."
        if result.is_in_plant
        else "The start is outside the plant, so it leaves the safeguards unharmed."
    )
    yield Text(
        "A year is one season. A safeguard in the plant counts as failed if it fails at any time in"
        f" the same voyage; everything is repaired in port. {source}",
        SMALL,
    )


def _diagram(result: Result) -> Diagram:
    before = {n: branch.frequency for branch in result.branches for n in branch.next}
    boxes = [Box(f"{result.start} fails", how_often(result.frequency), result.branches[0].next)]
    for n, branch in enumerate(result.branches[1:], 1):
        name, works = branch.steps[-1]
        share = odds(branch.frequency / before[n]) if before[n] else "never reached"
        note = f"{share}, {how_often(branch.frequency)}" if before[n] else share
        note += f"\n→ {branch.outcome}" if branch.outcome else ""
        boxes.append(
            Box(f"{name}: {'yes' if works else 'no'}", note, branch.next, dashed=not works)
        )
    return Diagram("Event tree: from the failure to its outcomes", b.BRANCHES, tuple(boxes))


def given_safeguards(ship: Ship) -> Iterator[Block]:
    yield Heading("The safeguards")
    rows = (
        (
            guard.name,
            guard.item,
            "" if guard.chance is None else odds_cell(guard.chance),
            guard.if_works or "the next",
            guard.if_fails or "the next",
        )
        for guard in inputs_now(ship).safeguards
        if guard.name
    )
    headings = ("Safeguard", "Rests on", "Own chance of failing", "If it works", "If it fails")
    yield b.table("Safeguards", headings, rows)
