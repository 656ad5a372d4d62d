"""Spares to carry, and the order that joins them with the lay-up's parts."""

from collections.abc import Iterator

from core.common import formatting
from core.layup.review import Review
from core.report import blocks as b
from core.report.blocks import LEAD, SMALL, Block, Heading, Text, Value


def order_list(review: Review) -> Iterator[Block]:
    plan = review.plan
    wanted = [spares for spares in review.spares if spares.order or spares.for_layup]
    if not wanted:
        yield Text("Nothing: no part is needed for the lay-up, and the spares on board will do.")
        return
    rows: list[tuple[Value, ...]] = [
        (
            s.part,
            b.whole(s.for_layup),
            b.whole(s.carry),
            b.whole(s.stock),
            b.whole(s.order),
            b.whole(s.price),
            "" if s.price is None else b.whole(s.order_cost),
        )
        for s in wanted
    ]
    rows.append(("Total", "", "", "", "", "", b.whole(sum(spares.order_cost for spares in wanted))))
    yield b.table(
        "To order",
        (
            "Part",
            "For the lay-up",
            "Spares to carry",
            "On board",
            "Order",
            b.in_money("Each", plan.ship),
            b.in_money("Cost", plan.ship),
        ),
        rows,
        total=True,
    )
    yield Text(
        f"The spares give each part a {plan.ship.settings.spares_chance * 100:g}% chance of lasting"
        " the season with no restocking, if every failure takes one. Carry fewer of a part that is"
        " mended in place or is quick to get. Spares are not in the lay-up's cost or budget.",
        SMALL,
    )


def spares(review: Review) -> Iterator[Block]:
    plan = review.plan
    currency = plan.ship.settings.currency
    total = sum(each.carry for each in review.spares)
    tied_up, to_order = (
        sum(getattr(each, name) for each in review.spares) for name in ("tied_up", "order_cost")
    )
    yield Text(
        f"Carry {formatting.count(total, 'spare')}, which ties up"
        f" {formatting.money(tied_up, currency)}. With the lay-up's parts, the order comes to"
        f" {formatting.money(to_order, currency)}.",
        LEAD,
    )
    rows = [
        (
            s.part,
            b.fixed(s.expected_use, 2),
            b.whole(s.class_minimum),
            b.whole(s.carry),
            b.whole(s.stock),
            b.chance(s.chance_with_stock),
            b.whole(s.tied_up),
        )
        for s in review.spares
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
