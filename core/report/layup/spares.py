"""The parts to order for the next stop and, apart from them, the spares to carry."""

from collections.abc import Iterable, Iterator, Mapping

from core.common import formatting
from core.layup.review import Review
from core.layup.spares import Spares
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, Block, Heading, Text, Value
from core.ship.records import Ship


def _cost(number: int, each: Spares) -> Value:
    return "" if each.price is None else b.whole(number * each.price)


def top_up(ship: Ship, every: Iterable[Spares], used: Mapping[str, int]) -> Iterator[Block]:
    """The spares that are short once the work has `used` its share of the stock."""
    rows: list[tuple[Value, ...]] = []
    total = 0.0
    for each in every:
        taken = used.get(each.part, 0)
        if short := each.top_up(taken):
            number = ship.part(each.part).part_number
            name = f"{each.part} ({number})" if number else each.part
            numbers = map(b.whole, (each.carry, each.stock - taken, short))
            rows.append((name, *numbers, _cost(short, each)))
            total += short * (each.price or 0)
    if not rows:
        return
    headings = ("Part", "To carry", "Left after the work", "Short", b.in_money("Cost", ship))
    yield Heading("Spares to carry, apart from the work")
    if total:
        yield b.table(
            "Spares short", headings, [*rows, ("Total", "", "", "", b.whole(total))], True
        )
    else:
        yield b.table("Spares short", headings[:-1], (row[:-1] for row in rows))
    yield Text(
        "These are in neither the list's cost nor its budget, and only parts whose stock is known"
        " are shown. They meet the class minimum, and give a part with a life a"
        f" {ship.settings.spares_chance * 100:g}% chance of lasting the season with no restocking."
        " Carry fewer of a part that is mended in place or is quick to get.",
        SMALL,
    )


def order_list(review: Review) -> Iterator[Block]:
    ship = review.plan.ship
    wanted = [each for each in review.spares if each.for_layup]
    rows: list[tuple[Value, ...]] = [
        (
            s.part,
            b.whole(s.for_layup),
            b.whole(s.from_stock) if s.is_counted else "not counted",
            b.whole(s.for_layup - s.from_stock),
            b.whole(s.price),
            _cost(s.for_layup - s.from_stock, s),
        )
        for s in wanted
    ]
    if rows:
        total = sum((s.for_layup - s.from_stock) * (s.price or 0) for s in wanted)
        rows.append(("Total", "", "", "", "", b.whole(total)))
        money = b.in_money("Each", ship), b.in_money("Cost", ship)
        headings = ("Part", "For the work", "From stock", "Order", *money)
        yield b.table("To order", headings, rows, total=True)
    else:
        yield Text("No new part is needed for the work.")
    yield from top_up(ship, review.spares, {s.part: s.from_stock for s in wanted})


def spares(review: Review) -> Iterator[Block]:
    plan = review.plan
    total = formatting.count(sum(each.carry for each in review.spares), "spare")
    tied_up = sum(each.tied_up for each in review.spares)
    yield Text(
        f"Carry {total}, worth {formatting.money(tied_up, plan.ship.settings.currency)}.", LEAD
    )
    if unknown := [each.part for each in review.spares if each.carry and not each.is_counted]:
        yield Text(
            f"The stock of {formatting.listed(unknown, 4)} is not known, so no spares are ordered"
            " for them. Enter it on the Ship tab, under Prices and spares."
        )
    rows = [
        (
            s.part,
            b.fixed(s.expected_use, 2),
            b.whole(s.class_minimum),
            b.whole(s.carry),
            b.whole(s.stock) if s.is_counted else "not counted",
            b.chance(s.chance_with_stock if s.is_counted else None),
            b.whole(s.tied_up),
        )
        for s in review.spares
        if s.carry or s.is_counted or s.expected_use is not None
    ]
    yield b.table(
        "Spares",
        (
            "Part",
            "Use to expect",
            "Class minimum",
            "Carry",
            "On board",
            "Chance that those on board last",
            b.in_money("Tied up", plan.ship),
        ),
        rows,
    )
    yield Heading("Parts to order")
    yield from order_list(review)
