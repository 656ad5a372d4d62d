"""A whole engine room over five years, beside RePyability's lay-up rule for five parts.

The ship, her prices, lives and budgets are simulated. All times are CPU seconds.
"""

import json
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.peers import in_peer_environment


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def time_peer():
    import surpyval
    from repyability import Calendar, NonRepairable, Opportunity

    def rule(scale):
        life = surpyval.Weibull.from_params([scale, 2])
        part = NonRepairable(life, planned_cost=100, unplanned_cost=400)
        stops = Calendar([Opportunity("lay-up", 100, period=180)], anytime=None)
        return part.optimal_calendar_policy(stops)

    rule(365)
    print(json.dumps(timed(lambda: [rule(s) for s in (265, 315, 365, 415, 465)])[1]))


def engine_room(seed, kind, priced=True, small=False):
    """With prices, the engines' units share a job, and the main engine's parts have lives."""
    import datetime
    import random
    from dataclasses import replace

    from core.load import gather
    from core.schedule.stops import USUAL_DAYS, with_usual_stops
    from core.ship import edits
    from core.ship.records import Job
    from tests.engine_room import write

    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder) / "PMS.xlsx", seed, small=small)
        ship = gather([Path(folder) / "PMS.xlsx"]).ship
    first = ship.settings.as_of + datetime.timedelta(75)
    ship = edits.set_settings(
        with_usual_stops(ship, kind, first, USUAL_DAYS[kind]), seasons_ahead=5
    )
    chance = random.Random(seed)

    def with_price(part):
        life = {}
        if not part.machine_type and part.maker_interval:
            life = {"shape": 3, "scale": part.maker_interval * chance.uniform(1.2, 3)}
        return replace(
            part,
            replacement_cost=round(10 ** chance.uniform(2, 3.7)),
            labour_hours=chance.randrange(2, 16),
            needs=("Open the unit",) if part.per_engine >= 5 else (),
            **life,
        )

    priced_ship = replace(
        ship, parts=tuple(map(with_price, ship.parts)), jobs=(Job("Open the unit", 1500, 10),)
    )
    return priced_ship if priced else ship


def listed(ship):
    from core.layup.plan import make_plan
    from core.layup.work_list import work_list
    from core.lives.estimate import estimate_lives

    work = work_list(make_plan(estimate_lives(ship)))
    assert work.lines
    return work


def with_budgets(ship, share):
    """Each stop gets this share of what it would spend."""
    from core.layup.time_line import spans
    from core.ship import edits

    spent = {span.stop.date: span.outlay.cost for span in spans(listed(ship)) if span.stop}
    stops = (stop._replace(budget=round(share * spent.get(stop.date, 1e6))) for stop in ship.stops)
    return edits.set_stops(ship, stops)


def move_one(work):
    import datetime

    from core.layup.changes import moved
    from core.report.layup.time_line import change

    in_service = (each for each in work.packages if each.when == "service" and each.main)
    package = max(in_service, key=lambda each: (each.date > work.next_stop.date, len(each.lines)))
    day = max(package.date - datetime.timedelta(5), work.schedule.today)
    return change(work, work.moved(moved(work, package, day), with_checks=False))


def main(seeds):
    import resource

    from core.layup.programme import load_solver
    from core.ship.tasks import StopKind

    peer = in_peer_environment(__spec__.name, "peer")
    print(f"RePyability, five parts: {peer:.2f} s")
    load_solver()
    for seed in seeds:
        for kind in (StopKind.LAY_UP, StopKind.DRY_DOCK):
            priced = engine_room(seed, kind)
            ships = {
                "no prices": engine_room(seed, kind, priced=False),
                "all priced": priced,
                "budgets of 90%": with_budgets(priced, 0.9),
            }
            for name, ship in ships.items():
                work, seconds = timed(lambda ship=ship: listed(ship))
                moving = timed(lambda work=work: move_one(work))[1]
                gap = work.plan.gap / max(work.plan.totals.long_run, 1)
                print(
                    f"{len(ship.machines)} machines, {len(ship.tasks):,} tasks, {kind}, {name}:"
                    f" {seconds / peer:.2f} of the peer's time, within {gap:.2%} of the bound;"
                    f" a move {moving / peer:.3f}"
                )
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    time_peer() if sys.argv[1:] == ["peer"] else main([int(n) for n in sys.argv[1:]] or [42, 43])
