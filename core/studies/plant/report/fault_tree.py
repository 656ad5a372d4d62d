"""The fault tree's answer, its two diagrams, and the plant as it was given."""

import math
from collections.abc import Iterator

from core.common import formatting
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, Block, Box, Diagram, Heading, Text
from core.report.json_data import Data
from core.studies.plant.fault_tree import PERIODS, Combination, Result
from core.studies.plant.inputs import NO_REPAIR, SEASON, VOYAGE
from core.studies.plant.model import Item, Plant
from core.studies.plant.report.formatting import odds, odds_cell, warned
from core.survival.distributions import Weibull

TITLE = "What could stop the ship?"

_ROWS = 12
_WHEN = {
    VOYAGE: "in the next voyage",
    SEASON: "at least once next season",
    NO_REPAIR: "next season if nothing is repaired",
}


def blocks(result: Result) -> Iterator[Block]:
    plant, when = result.plant, _WHEN[result.period]
    yield Text(_lead(result), LEAD)
    yield from warned(result.warnings)
    yield _periods(result)
    if any(item.is_plain for item in plant.items):
        voyage = formatting.exact(plant.settings.voyage_hours)
        yield Text(
            f"A plain Chance of failure is taken as that of one voyage of {voyage} h.", SMALL
        )
    yield Heading("What matters most")
    yield Text(
        f"The share of the risk {when} that would go if the item never failed. The shares add up"
        " to more than 100% where it takes two failures to stop the ship.",
        SMALL,
    )
    yield _importance(result)
    if result.sizes is None:
        return
    yield Heading("The smallest combinations of failures that do it")
    counts = (
        f"{count:,} of {formatting.count(size, 'item')}" for size, count in result.sizes.items()
    )
    alone = [plant.items[each.items[0]].name for each in result.smallest if len(each.items) == 1]
    singly = f"One failure is enough in: {formatting.listed(alone, 12)}." if alone else ""
    if len(alone) < result.sizes.get(1, 0):
        singly = f"One failure is enough in {result.sizes[1]:,} items."
    yield Text(
        f"{formatting.count(result.minimal_cut_sets, 'combination')} (minimal cut sets):"
        f" {formatting.listed(counts, 20)}. {singly or 'No single failure is enough.'}"
        if result.minimal_cut_sets < 1e15
        else f"{result.minimal_cut_sets:,} combinations (minimal cut sets). {singly}"
    )
    shown = [*result.likeliest[:_ROWS]]
    least = min(result.sizes)
    shown += [c for c in result.smallest[:_ROWS] if c not in shown and len(c.items) == least]
    yield _combinations(result, shown)
    if len(shown) < result.minimal_cut_sets:
        yield Text(
            f"Shown are the likeliest and the very smallest, with their chance {when}.", SMALL
        )
    if chart := _chart(result):
        yield chart


def _lead(result: Result) -> str:
    plant, now = result.plant, result.views[0]
    text = (
        f"The chance of losing “{plant.items[-1].name}” {_WHEN[result.period]} is"
        f" {odds(result.failure_chance)}"
    )
    if len(result.views) > 1:
        text += f", and {odds(result.views[1].lost[result.period])} after the lay-up list"
    elif result.listed_parts == 0:
        text += ", and the lay-up list renews nothing"
    worst = max(now.fussell_vesely, key=now.fussell_vesely.__getitem__)
    if len(now.fussell_vesely) > 1 and now.fussell_vesely[worst] > 0.005:
        is_tied = (
            sum(share > 0.999 * now.fussell_vesely[worst] for share in now.fussell_vesely.values())
            > 1
        )
        name = plant.items[worst].name
        text += f"; nothing matters more than “{name}”" if is_tied else f"; “{name}” matters most"
    return f"{text}."


def _by_view(result: Result, heading: str) -> list[str]:
    return (
        [heading] if len(result.views) == 1 else [f"{heading}, now", f"{heading}, after the list"]
    )


def _periods(result: Result) -> b.Table:
    plant, settings = result.plant, result.plant.settings
    season = f"Season of {formatting.hours(settings.season_hours)}"
    names = {
        VOYAGE: (f"Next voyage of {formatting.exact(settings.voyage_hours)} h", "Nothing at sea"),
        SEASON: (season, "Nothing at sea, everything in each port"),
        NO_REPAIR: (season, "Nothing, all season"),
    }
    headings = ["Period", "What is repaired", *_by_view(result, "Stopped")]
    rows = [
        [*names[period], *(odds_cell(view.lost[period]) for view in result.views)]
        for period in PERIODS
    ]
    if plant.has_reduced_power:
        headings += _by_view(result, "Short of full power")
        for row, period in zip(rows, PERIODS, strict=True):
            row += [odds_cell(view.short_of_power[period]) for view in result.views]
    bold = (PERIODS.index(result.period),)
    return b.Table("Chance of losing the plant", tuple(headings), tuple(map(tuple, rows)), bold)


def _ranked(result: Result) -> list[int]:
    fussell_vesely = result.views[0].fussell_vesely
    return sorted(fussell_vesely, key=lambda n: -round(fussell_vesely[n], 9))[:_ROWS]


def _importance(result: Result) -> b.Table:
    rows = (
        (
            result.plant.items[n].name,
            *(b.chance(view.fussell_vesely[n]) for view in result.views),
            *(odds_cell(view.chances[n]) for view in result.views),
        )
        for n in _ranked(result)
    )
    headings = (
        "Item",
        *_by_view(result, "Share of the risk"),
        *_by_view(result, "Chance it fails"),
    )
    return b.table("What matters most", headings, rows)


def _combinations(result: Result, shown: list[Combination]) -> b.Table:
    rows = (
        (
            " + ".join(result.plant.items[n].name for n in each.items),
            b.whole(len(each.items)),
            *map(odds_cell, each.chances),
        )
        for each in shown
    )
    return b.table("Combinations", ("Failed together", "Items", *_by_view(result, "Chance")), rows)


def _chart(result: Result) -> b.Chart | None:
    ranked, fussell_vesely = _ranked(result)[::-1], result.views[0].fussell_vesely
    if len(ranked) < 2 or not result.failure_chance:
        return None
    ticks = tuple((float(y), result.plant.items[n].name[:40]) for y, n in enumerate(ranked))
    bars = b.series(
        b.SPANS, "", [0] * len(ranked), range(len(ranked)), map(fussell_vesely.__getitem__, ranked)
    )
    return b.Chart(
        "Share of the risk that would go if the item never failed",
        b.Axis("Share of the risk now", percent=True),
        b.Axis("", ticks=ticks, limits=(-0.6, len(ranked) - 0.4)),
        (bars,),
    )


def _box(result: Result, n: int, kind: str) -> Box:
    plant, item = result.plant, result.plant.items[n]
    size, first, gate = len(item.members), [], ""
    if size and kind == b.FLOW:
        gate = f"{item.needed} of {size}" if item.needed < size else ""
        first = [
            f"Needs {gate or 'all'}"
            + (f", {item.full} for full power" if item.full > item.needed else "")
        ]
    elif size:
        enough = size - item.needed + 1
        gate = "OR" if enough == 1 else "AND" if enough == size else f"{enough}/{size}"
        first = [
            {"OR": "If any fails", "AND": "If all fail"}.get(gate, f"If {enough} of {size} fail")
        ]
    marks = ["standby"] * item.standby + (["shared"] if plant.uses[n] > 1 else [])
    marks += [f"any of {len(item.slots)}"] if len(item.slots) > 1 else []
    chances = dict.fromkeys(odds(view.chances[n]) for view in result.views)
    figures = "Fails: " + " → ".join(chances)
    heading = ", ".join([*first, *marks])
    note = "\n".join(filter(None, (heading[:1].upper() + heading[1:], figures)))
    return Box(item.name, note, item.members, gate, item.standby)


def diagram(result: Result, kind: str) -> Iterator[Block]:
    plant = result.plant
    title, about = {
        b.FLOW: (
            "Block diagram: what must work",
            (
                "Follow the line from top to bottom. Boxes one after another are all needed; where"
                " the line divides, the group says how many branches are."
            ),
        ),
        b.GATES: (
            "Fault tree: what must fail",
            (
                "Each group fails by what stands to its right: OR is any one of them, AND all of"
                " them, and 2/3 two of the three."
            ),
        ),
    }[kind]
    after = " An arrow leads to the chance after the lay-up list." if len(result.views) > 1 else ""
    boxes = tuple(_box(result, n, kind) for n in range(len(plant.items)))
    yield Diagram(title, kind, boxes, plant.top)
    yield Text(f"{about} Chances are of failing {_WHEN[result.period]}.{after}", SMALL)


def printed(result: Result) -> Iterator[Block]:
    yield from blocks(result)
    yield from diagram(result, b.FLOW)
    yield from diagram(result, b.GATES)
    yield from given_plant(result.plant)


def _figures(item: Item, plant: Plant) -> str:
    if item.members:
        full = f", and {item.full} for full power" if item.full > item.needed else ""
        names = formatting.listed((plant.items[n].name for n in item.members), 40)
        return f"Needs {item.needed} of {len(item.members)}{full}: {names}"
    if item.slots:
        low, high = min(item.ages), max(item.ages)
        ages = (f"{low:,.0f} to " if low < high else "") + formatting.hours(high)
        return f"{len(item.slots)} fitted, at {ages}; life as on the Lives tab"
    text = f"{formatting.figure(1000 * item.rate)} failures per 1,000 h"
    if item.is_plain:
        text = f"{odds(-math.expm1(-item.rate * plant.settings.voyage_hours))} a voyage"
    elif isinstance(life := item.curve, Weibull):
        scale, age = formatting.hours(life.scale), formatting.hours(item.ages[0])
        text = f"Shape {life.shape:g}, scale {scale}, at {age}"
    if item.standby:
        text += (
            f"; standby, {odds(item.start_chance)} chance of not starting,"
            f" {formatting.figure(1000 * item.waiting_rate)} failures per 1,000 h waiting"
        )
    return text


def given_plant(plant: Plant) -> Iterator[Block]:
    yield Heading("The plant")
    rows = (
        (item.name, _figures(item, plant), b.estimate(item.repair_hours))
        for item in (plant.items[n] for n in (*reversed(plant.groups), *plant.singles))
    )
    yield b.table("Plant as studied", ("Item", "Taken as", "Repair, h"), rows)


def data(result: Result) -> Data:
    items, now, after = result.plant.items, result.views[0], result.views[-1]
    has_list = result.listed_parts is not None
    return {
        "failure_chance": result.failure_chance,
        "minimal_cut_sets": result.minimal_cut_sets,
        "period": result.period,
        "failure_chance_after_layup": after.lost[result.period] if has_list else None,
        "cut_sets_by_size": {str(size): count for size, count in (result.sizes or {}).items()},
        "likeliest_cut_sets": [
            {"items": [items[n].name for n in each.items], "chance": each.chances[0]}
            for each in result.likeliest
        ],
        "items": [
            {"item": items[n].name, "chance": now.chances[n], "share_of_risk": share}
            for n, share in sorted(now.fussell_vesely.items(), key=lambda pair: -pair[1])
        ],
        "warnings": list(result.warnings),
    }
