"""The lay-up worked out the slow, plain way, sharing no code with the product."""

import itertools
import random
import statistics
from dataclasses import replace
from functools import cache

from core.ship.records import Choice, Job, Part
from tests.support import small_ship


def random_ship(seed):
    chance = random.Random(seed)

    def maybe(value, share=0.4):
        return value if chance.random() < share else None

    jobs = [Job(name, chance.uniform(0, 4000), chance.uniform(0, 8)) for name in ("Lift", "Draw")]
    engines = chance.choice([1, 1, 2, 3])
    parts = [
        Part(
            f"P{n}",
            2 if engines == 1 else 1,
            chance.uniform(0.7, 4),
            chance.uniform(15_000, 50_000),
            chance.uniform(300, 9000),
            chance.uniform(0, 9000),
            chance.uniform(2, 30),
            needs=tuple(job.name for job in jobs if chance.random() < 0.5),
            limit_hours=maybe(chance.uniform(20_000, 45_000), 0.3),
            labour_hours=chance.uniform(0, 10),
            recondition_cost=maybe(chance.uniform(100, 3000)),
            recondition_share=chance.uniform(0.3, 0.9),
        )
        for n in range(2 if engines == 3 else 3)
    ]
    ship = small_ship(
        parts,
        [chance.uniform(0, 35_000) for _ in range(6)],
        engines,
        jobs,
        seasons_ahead=chance.choice([1, 3, 8]),
        discount_rate=0.05,
        budget=maybe(chance.uniform(3000, 25_000)),
        labour_limit=maybe(chance.uniform(10, 50)),
        failure_ceiling=maybe(chance.uniform(0.2, 1.2), 0.3),
    )
    fixed = Choice(*chance.choice(list(ship.slots())), "renew")
    return replace(ship, choices=(fixed,) * (chance.random() < 0.3))


def one_failure(ship, part):
    s = ship.settings
    if len(ship.engines) == 1:
        return part.repair_cost + s.delay_cost * part.repair_hours
    g, u = s.speed / s.speed_one_out, s.voyage_hours / 2
    delay = (g - 1) * u + max(part.repair_hours - s.port_hours, 0)
    return part.repair_cost + s.delay_cost * delay + s.running_cost * (s.running_share * g - 1) * u


def every_list(ship):
    """(long-run cost, lay-up cost, actions) of each list within the limits, the best first."""
    s = ship.settings
    jobs = {job.name: job for job in ship.jobs}

    def failures(part, age):
        return ((age + s.season_hours) / part.scale) ** part.shape - (
            age / part.scale
        ) ** part.shape

    def lawful(part, age):
        return not part.limit_hours or age + s.season_hours <= part.limit_hours

    def share_of(job, part, rates):
        """Shapley's value, by every order of arrival, of a job done as often as anyone needs."""
        own = max(rates[part.name], 1)
        users = [own if p is part else rates[p.name] for p in ship.parts if job in p.needs]
        me = [p for p in ship.parts if job in p.needs].index(part)
        orders = list(itertools.permutations(range(len(users))))
        ahead = (max([0] + [users[n] for n in order[: order.index(me)]]) for order in orders)
        return jobs[job].cost * sum(max(own - most, 0) for most in ahead) / len(orders) / own

    def later_price(part, rates):
        return part.replacement_cost + sum(share_of(job, part, rates) for job in part.needs)

    @cache
    def ahead(part, age, seasons, price):
        """(the cost to go, the later renewals)."""
        now = one_failure(ship, part) * failures(part, age)
        if seasons == 1:
            return now, 0
        older = age + s.season_hours
        cost, renewals = ahead(part, 0, seasons - 1, price)
        ways = [(price + cost, 1 + renewals)]
        if lawful(part, older):
            ways.append(ahead(part, older, seasons - 1, price))
        cost, renewals = min(ways)
        return now + cost / (1 + s.discount_rate), renewals

    even = {part.name: 1 for part in ship.parts}
    rates = {
        part.name: statistics.mean(
            ahead(part, age.hours, s.seasons_ahead, later_price(part, even))[1]
            for age in ship.ages
            if age.part == part.name
        )
        for part in ship.parts
    }
    prices = {part.name: later_price(part, rates) for part in ship.parts}

    def sail(part, age, seasons):
        return ahead(part, age, seasons, prices[part.name])[0]

    offers = []
    for age in ship.ages:
        part = ship.part(age.part)
        ways = [("keep", age.hours, 0), ("renew", 0, part.replacement_cost)]
        if part.recondition_cost is not None:
            ways.append(
                ("recondition", age.hours * (1 - part.recondition_share), part.recondition_cost)
            )
        fixed = [choice.action for choice in ship.choices if choice.slot == age.slot]
        offers.append(
            [(age, part, *way) for way in ways if lawful(part, way[1]) and fixed in ([], [way[0]])]
        )
    found = []
    for ways in itertools.product(*offers):
        work = [way for way in ways if way[2] != "keep"]
        opened = {(age.engine, age.position, need) for age, part, *_ in work for need in part.needs}
        cost = sum(way[4] for way in work) + sum(jobs[job].cost for *_, job in opened)
        labour = sum(way[1].labour_hours for way in work) + sum(
            jobs[job].labour_hours for *_, job in opened
        )
        used = cost, labour, sum(failures(way[1], way[3]) for way in ways)
        if all(
            limit is None or x <= limit
            for x, limit in zip(used, (s.budget, s.labour_limit, s.failure_ceiling), strict=True)
        ):
            total = cost + sum(sail(way[1], way[3], s.seasons_ahead) for way in ways)
            found.append((total, cost, [way[2] for way in ways]))
    return sorted(found)
