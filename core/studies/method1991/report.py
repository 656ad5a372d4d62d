"""The 1991 method's list beside the ordinary one."""

from collections.abc import Iterator

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, WARNING, Axis, Block, Chart, Heading, Text
from core.report.json_data import Data
from core.report.layup.work_data import plan_data
from core.ship.records import Ship, Slot
from core.studies.method1991.study import Policy, Result

_REGIONS = {
    "A": "No failure",
    "B": "Only the second engine fails",
    "C": "Only the first engine fails",
    "D": "Both fail, the first engine first",
    "E": "Both fail, the second engine first",
}
_WHY = {
    1: (
        "The method starts the season afresh after every failure, as if the parts had not aged"
        " since the lay-up. It also takes repair time out of the season, so that each failure saves"
        " running cost."
    ),
    2: (
        "The method weighs each part's own failure curve by its chance of failing first, which"
        " makes a failure far less likely than the parts' lives say."
    ),
}
_WITHOUT_DOUBLES = (
    " It also leaves out every season in which both engines fail, so a list gains by making such"
    " seasons likelier."
)
_WITH_DOUBLES = (
    " It also starts the season afresh after every failure, as if the parts had not aged since the"
    " lay-up."
)


def _named(slots: tuple[Slot, ...], most: int = 6) -> str:
    return (
        formatting.listed(
            (f"{slot.part} ({slot.engine} no. {slot.position})" for slot in slots), most
        )
        or "nothing"
    )


def blocks(result: Result, ship: Ship) -> Iterator[Block]:
    best, currency, engines = result.best[0], ship.settings.currency, len(ship.engines)
    ordinary, honest = result.ordinary, result.honest
    if ordinary and honest:
        ours = tuple(line.slot for line in ordinary.work)
        same = (
            "So does the ordinary plan."
            if ours == best.renewed
            else f"The ordinary plan renews {_named(ours)}."
        )
        yield Text(f"The 1991 method renews {_named(best.renewed)}. {same}", LEAD)
        why = _WHY[engines]
        if engines == 2:
            why += _WITH_DOUBLES if result.double_failures else _WITHOUT_DOUBLES
        yield Text(f"{why} Use the Work list tab for real work.", WARNING)
        yield from (Text(text, WARNING) for text in (*result.left_out, *result.cautions))
        rows = [
            (
                name,
                _named(slots),
                b.whole(totals.layup_cost),
                b.fixed(totals.expected_failures, 2),
                b.cost(totals.layup_cost + totals.failure_cost),
            )
            for name, slots, totals in (
                ("1991", best.renewed, honest),
                ("Ordinary", ours, ordinary.totals),
            )
        ]
        yield b.table(
            "Side by side",
            (
                "Method",
                "Renews",
                b.in_money("Lay-up cost", ship),
                "Failures to expect",
                b.in_money("Lay-up and failures", ship),
            ),
            rows,
        )
        claim = ""
        if engines == 2 and result.claimed_trouble_free < 1:
            claimed, true = (
                formatting.chance(1 - p) for p in (result.claimed_trouble_free, honest.trouble_free)
            )
            claim = (
                f" With its list, the method puts the chance of a failure at {claimed}; the lives"
                f" give {true}."
            )
        yield Text(
            "Both are costed by the ordinary formulas, for the"
            f" {formatting.count(len(result.taken), 'part')} taken and one season, with no jobs or"
            f" limits.{claim}",
            SMALL,
        )
    yield Heading(
        f"The {len(result.best)} best lists"
        + (" so far" if not result.done else "")
        + ", and the worst"
    )
    ranked = [
        *((str(n), policy) for n, policy in enumerate(result.best, 1)),
        ("Worst", result.worst),
    ]
    yield b.table(
        "Top ten",
        ("Rank", "Renews", b.in_money("Lay-up cost", ship), b.in_money("Season's total", ship)),
        [
            (rank, _named(p.renewed, 4), b.whole(p.layup_cost), b.whole(p.total_cost))
            for rank, p in ranked
        ],
    )
    places = range(1, len(result.best) + 1)
    extra = b.series(
        b.BARS, "", places, [policy.total_cost - best.total_cost for policy in result.best]
    )
    yield Chart(
        "How much dearer each is than the best",
        Axis("Rank", ticks=tuple((float(n), str(n)) for n in places)),
        Axis(currency),
        (extra,),
        wide=True,
    )
    yield Heading("The best list's cost, by how the season goes")
    names = _REGIONS if engines == 2 else {**_REGIONS, "B": "One failure or more"}
    parts: list[tuple[b.Value, ...]] = [
        (region, names[region], b.whole(cost)) for region, cost in best.regions.items()
    ]
    parts += [("", "The lay-up", b.whole(best.layup_cost)), ("", "Total", b.whole(best.total_cost))]
    yield b.table("Regions", ("Region", "Season", b.in_money("Cost", ship)), parts, total=True)
    yield Text(
        f"Of {result.lists:,} lists, {result.worked_out:,} were worked out in full; the partial"
        " cost ruled out the rest.",
        SMALL,
    )


def data(result: Result) -> Data:
    """`total_cost` is the method's own. The figures on failures are the ordinary formulas'."""
    assert result.ordinary and result.honest

    def policy(each: Policy) -> Data:
        return {
            "replace": [slot._asdict() for slot in each.renewed],
            "layup_cost": each.layup_cost,
            "total_cost": each.total_cost,
        }

    ordinary = plan_data(result.ordinary)
    return {
        **policy(result.best[0]),
        "expected_failures": result.honest.expected_failures,
        "expected_failure_cost": result.honest.failure_cost,
        "trouble_free": result.honest.trouble_free,
        "regions": result.best[0].regions,
        "top_ten": [policy(each) for each in result.best],
        "worst": policy(result.worst),
        "ordinary_replace": ordinary["replace"],
        "questions": ordinary["questions"],
    }
