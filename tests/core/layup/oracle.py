"""The lay-up worked out the slow, plain way, sharing no code with the product."""

import itertools
import random
from collections import defaultdict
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

    @cache
    def sail(cylinder, seasons):
        """For the parts behind one set of openings, each with its age. Jobs are paid in full."""
        now = sum(one_failure(ship, part) * failures(part, age) for part, age in cylinder)
        if seasons == 1:
            return now
        costs = []
        for ages in itertools.product(*((0, age + s.season_hours) for _, age in cylinder)):
            after = tuple((part, age) for (part, _), age in zip(cylinder, ages, strict=True))
            if all(lawful(part, age) for part, age in after):
                new = [part for part, age in after if not age]
                cost = sum(jobs[job].cost for job in {job for part in new for job in part.needs})
                costs.append(cost + sum(p.replacement_cost for p in new) + sail(after, seasons - 1))
        return now + min(costs) / (1 + s.discount_rate)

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
            cylinders = defaultdict(tuple)
            for age, part, _, hours, _ in ways:
                cylinders[age.engine, age.position] += ((part, hours),)
            total = cost + sum(sail(each, s.seasons_ahead) for each in cylinders.values())
            found.append((total, cost, [way[2] for way in ways]))
    return sorted(found)
