"""The list over a calendar of stops. Hours are counted here day by day, apart from the product."""

import datetime
import random
from collections import defaultdict
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise

import pytest
from pytest import approx

from core import api, failure_costs
from core.common.errors import Refusal
from core.export import write_setup
from core.layup import changes, order
from core.layup.missing_prices import most_wanted
from core.layup.plan import make_plan
from core.layup.time_line import spans
from core.layup.work_list import work_list
from core.lives.estimate import estimate_lives
from core.load import gather, import_source
from core.report.layup import sheets
from core.report.layup.overview import cautions
from core.report.layup.work_data import work_data
from core.report.text import as_text
from core.schedule.due import Schedule
from core.schedule.edits import finished, record
from core.ship import edits
from core.ship.records import Job, Machine, Part, Settings, Ship, Source
from core.ship.tasks import HEAVY, Stop, Task
from tests.support import DATA

FOLDER = DATA / "schedules"
D, DAY = datetime.date, datetime.timedelta(1)
TODAY = D(2026, 10, 31)


def listed(ship, until=None):
    return work_list(make_plan(estimate_lives(ship)), until)


@cache
def engine_room(stops):
    return gather([FOLDER / "sheet-per-machine.xlsx", *([FOLDER / stops] if stops else [])]).ship


def priced(ship, seed=1):
    chance = random.Random(seed)
    parts = (
        replace(
            part,
            replacement_cost=chance.randrange(100, 5000),
            labour_hours=chance.randrange(1, 9),
            needs=("Open",) if part.per_engine > 4 else (),
        )
        for part in ship.parts
    )
    return replace(ship, parts=tuple(parts), jobs=(Job("Open", 900, 5),))


def one_machine(*tasks, stops=(), role="propulsion", parts=()):
    machine = Machine("M", 10_000, role=role, meter_date=TODAY, hours_a_year=3652.5)
    made = (Task(n, "M", **{"position": 0, **task}) for n, task in enumerate(tasks, 1))
    return Ship(Settings(as_of=TODAY), (machine,), parts, tasks=tuple(made), stops=tuple(stops))


def job(item, kind="overhaul", **values):
    return {"item": item, "text": kind.capitalize(), "kind": kind, **values}


def test_no_hours_are_run_in_a_lay_up():
    ship = one_machine(job("Valve", interval_hours=2000, done_meter=9000))
    assert Schedule(ship).dues[0].date == TODAY + 100 * DAY
    ship = replace(ship, stops=(Stop(TODAY + 50 * DAY, "lay-up", 73.05),))
    # Her year's hours are run in four fifths of it: 12.5 a day, so 80 days under way.
    assert Schedule(ship).dues[0].date == TODAY + (80 + 73) * DAY


@pytest.mark.parametrize("prices", [False, True])
@pytest.mark.parametrize("stops", ["", "stops-layups.csv", "stops-dockings.csv"])
def test_nothing_passes_its_due_point_and_sisters_are_kept_apart(stops, prices):
    ship, until = engine_room(stops), D(2029, 12, 1)
    work = listed(priced(ship) if prices else ship, until)
    still = {stop.date + n * DAY for stop in ship.stops for n in range(int(stop.days))}
    sailing = 365.25 - {"": 0, "stops-layups.csv": 65, "stops-dockings.csv": 14 / 2.5}[stops]
    under_way = [0]
    for n in range(1200):
        under_way.append(under_way[-1] + (TODAY + n * DAY not in still))
    days = defaultdict(list)
    for line in work.lines:
        days[line.task.id].append(line.date)
    for due in (due for due in work.schedule.dues if not due.is_round and due.date):
        task, machine = due.task, ship.machine(due.task.machine)
        its = [*sorted(days[task.id]), until]
        assert len(set(its[:-1])) == len(its) - 1
        assert its[0] <= (TODAY + 6 * DAY if due.is_overdue else due.date)
        for first, then in pairwise(its):
            run = under_way[(then - TODAY).days] - under_way[(first - TODAY).days]
            if task.interval_hours and machine.has_meter:
                assert (run - 2) * machine.hours_a_year / sailing <= task.interval_hours
            assert (then - first).days <= (task.interval_days or 1e9) + 2
    opened = {(e.task.machine, e.date) for e in work.lines if e.task.kind in HEAVY and not e.stop}
    for (one, day), (other, then) in combinations(opened, 2):
        is_sister = ship.machine(one).machine_type == ship.machine(other).machine_type
        assert one == other or not is_sister or abs((day - then).days) >= 3
    data = work_data(work)
    if prices:  # `replace` and `layup_cost` speak of the same work
        names = {(e["engine"], e["part"], e["position"]) for e in data["replace"]}
        slots = work.renewed_next()
        assert {(s.engine, ship.label(s.part), s.position) for s in slots} == names
        parts = [work.ship.part(slot.part) for slot in slots]
        units = {(s.engine, s.position) for s, p in zip(slots, parts, strict=True) if p.needs}
        assert data["layup_cost"] == sum(p.replacement_cost for p in parts) + 900 * len(units) > 0
    else:
        assert data["layup_cost"] is None and "USD" not in " ".join(data["summary"])
        assert len(data["prices_wanted"]) == len(most_wanted(work)) == 5


def test_a_ship_that_lays_up_opens_her_main_engine_then():
    lines = listed(engine_room("stops-layups.csv"), D(2031, 1, 1)).lines
    heavy = [e for e in lines if e.task.machine == "Main Engine" and e.task.kind in HEAVY]
    assert {line.when for line in heavy if line.date >= D(2027, 1, 15)} == {"stop"}


def test_a_tight_budget_moves_work_and_an_impossible_one_is_named():
    ship = priced(engine_room("stops-layups.csv"))
    free = spans(listed(ship))
    spent = next(span for span in free if span.stop and span.year == 2028).outlay.cost

    def with_budget(budget):
        stops = [s._replace(budget=budget) if s.date.year == 2028 else s for s in ship.stops]
        return listed(edits.set_stops(ship, stops))

    tight = with_budget(0.7 * spent)
    assert not any(span.over_budget for span in spans(tight)) and not cautions(tight)
    assert "Clash: the lay-up of 15 Jan 2028 is" in cautions(with_budget(10))[0]


def test_a_survey_joins_an_overhaul_only_for_a_quarter_of_its_interval():
    overhaul = job("Pump", interval_days=1461, due_date=D(2027, 1, 10))
    for due, day in ((D(2028, 1, 10), D(2027, 1, 10)), (D(2028, 9, 1), D(2028, 9, 1))):
        survey = job("", "survey", interval_days=1826.25, due_date=due)
        lines = listed(one_machine(overhaul, survey, role="other"), D(2029, 1, 1)).lines
        assert [line.date for line in lines] == [D(2027, 1, 10), day]


@pytest.mark.parametrize(("price", "is_shared"), [(1000, True), (50_000, False)])
def test_work_shares_an_opening_where_that_is_worth_the_life(price, is_shared):
    parts = tuple(Part(name, replacement_cost=price, needs=("Lift",)) for name in "AB")
    tasks = (
        job(name, "renew", part=name, interval_hours=10_000, done_meter=done)
        for name, done in (("A", 500), ("B", 2500))
    )
    ship = replace(one_machine(*tasks, parts=parts), jobs=(Job("Lift", 2000),))
    assert len({line.date for line in listed(ship).lines}) == (1 if is_shared else 2)


def test_docking_work_waits_for_the_dock_and_a_clash_is_named():
    docks = [Stop(D(2027, 4, 10), "dry dock", 14), Stop(D(2029, 10, 10), "dry dock", 14)]
    tasks = (
        job("Sea chest valve", interval_days=1826.25, due_date=D(2029, 1, 1)),
        job("Tail shaft", "survey", interval_days=1826.25, due_date=D(2027, 2, 1)),
        job("Anodes", "renew", each_stop="dry dock"),
        job("Stern tube L.O. pump", interval_days=1826.25, due_date=D(2029, 1, 1)),
    )
    work = listed(one_machine(*tasks, stops=docks, role="other"))
    assert sorted((line.task.id, line.date.year) for line in work.lines) == [
        (1, 2027), (2, 2027), (3, 2027), (3, 2029), (4, 2029),
    ]  # fmt: skip
    (clash,) = cautions(work)
    assert "Tail shaft" in clash and "falls due before the dock" in clash


def test_a_move_shows_at_once_holds_in_the_next_run_and_stops_at_the_due_point():
    work = listed(priced(engine_room("stops-layups.csv")))
    package = next(p for p in work.packages if p.machine == "Air Compressor No.1" and p.main)
    assert package.when == "stop"
    with pytest.raises(Refusal, match="or postpone it"):
        changes.moved(work, package, D(2031, 1, 1))
    ship = changes.moved(work, package, D(2027, 6, 1))
    for after in (work.moved(ship), listed(ship)):
        first = next(line for line in after.lines if line.key == package.main[0].key)
        assert (first.date, first.when, first.why[-12:]) == (
            D(2027, 6, 1),
            "service",
            "Moved by you",
        )
    cost = work.outlay(work.at_next_stop).cost - package.cost
    assert work.outlay(work.moved(ship).at_next_stop).cost == cost


def test_a_postponement_takes_a_reason_is_printed_and_stays_after_the_work():
    part = Part("Valve", 1, 3, 8000, 500, stock=2)
    task = job("Valve", "renew", part="Valve", interval_hours=4000, done_meter=5900)
    work, day = listed(one_machine(task, parts=(part,))), TODAY + 100 * DAY
    with pytest.raises(Refusal, match="Give the reason"):
        changes.postponed(work, work.packages[0], day, " ", TODAY)
    work = listed(changes.postponed(work, work.packages[0], day, "No berth", TODAY))
    assert (work.lines[0].date, work.schedule.dues[0].is_overdue) == (day, False)
    failures = (5100 / 8000) ** 3 - (4100 / 8000) ** 3
    chance = changes.added_risk(work, work.ship.postponements[0])[0]
    assert chance == approx(1 - 2.71828**-failures, rel=0.15)
    sheet = as_text(sheets.postponements(work, TODAY))
    assert all(said in sheet for said in ("9,900 h", "08 Feb 2027", "No berth", "Valve: 2"))
    done = record(work.ship, [finished(work.lines[0], work.ship)], TODAY, "")
    assert done.postponements and not Schedule(done).dues[0].postponed


def imported(ship, text, name="list.csv"):
    return import_source(ship, Source(name, text.encode()))


def test_a_quotation_gives_prices_numbers_stock_and_lead_times_and_the_order_follows():
    result = imported(
        engine_room("stops-layups.csv"),
        "Quotation 114\n\nItem;Equipment;Description;Part No.;Qty;Unit price (EUR);ROB;Delivery\n"
        "1;D/G;Injector nozzles;51-402;18;1.250,50;8;4-6 weeks\n"
        "2;M/E;Exhaust valve;908-01;6;on request;;ex stock\n"
        "3;M/E;Flux capacitor;1;1;5,00;;\n",
    )
    nozzle = result.ship.part("Injector nozzle (Diesel Generator)")
    assert (nozzle.replacement_cost, nozzle.part_number, nozzle.lead_days) == (1250.5, "51-402", 42)
    assert result.ship.part("Exh. valve").replacement_cost is None
    assert result.ship.settings.currency == "EUR" and "Flux capacitor" in result.notes[0]
    work = listed(result.ship)
    first, second, *_ = (each for each in order.wanted(work) if each.needed.name == nozzle.name)
    assert (first.order, second.from_stock, second.order_by) == (0, 2, second.date - 42 * DAY)
    assert "51-402" in as_text(sheets.order(work, TODAY))
    assert "EUR" not in as_text(sheets.work_cards(work, work.packages[:9], TODAY))
    with pytest.raises(Refusal, match="Convert them"):
        imported(result.ship, "Part,Price (USD)\nLiner,900\n")


def test_a_price_is_never_given_to_one_of_several_parts_by_guess():
    result = imported(engine_room(""), "Part,Price\nMechanical seal,90\nLiner,9000\n")
    assert [p.name for p in result.ship.parts if p.replacement_cost] == ["Liner"]
    assert "several machines" in result.notes[0]


@pytest.mark.parametrize(
    ("row", "says"),
    [
        ("2027-01-15,picnic,3", "Kind is “picnic”"),
        ("2027-01-15,port,-3", "negative"),
        (",port,3", "Date is blank"),
        ("2027-04-10,Drydock,3", "twice"),
    ],
)
def test_a_bad_stop_is_refused_with_its_row(row, says):
    with pytest.raises(Refusal, match=says) as refusal:
        imported(Ship(), f"Date,Kind,Days\n2027-04-10,dry dock,14\n{row}\n")
    assert refusal.value.place.row == 3


def test_stops_go_out_with_the_set_up_and_come_back(tmp_path):
    stops = (Stop(D(2027, 4, 10), "dry dock", 14, 50_000, 400), Stop(D(2027, 9, 1), "port", 2))
    ship = replace(gather([DATA / "ships" / "ship-a.xlsx"]).ship, stops=stops)
    write_setup(ship, tmp_path / "ship.xlsx")
    assert gather([tmp_path / "ship.xlsx"]).ship.stops == stops
    assert api.plan(tmp_path / "ship.xlsx")["time_line"]


def test_a_failure_costs_what_the_machines_role_says():
    part = Part("Seal", 2, 2, 10_000, 300, repair_hours=10, machine_type="Pump")
    pump = Machine("Pump 1", machine_type="Pump", role="standby")
    ship = Ship(machines=(pump,), parts=(part,))
    lost = 0.01 + 2 * 10 / 10_000  # it will not start, or one of its two seals fails meanwhile
    assert failure_costs.failure_cost(part, ship) == approx(300 + lost * 1900 * 10, rel=0.002)
    other = replace(pump, role="other")
    assert failure_costs.failure_cost(part, ship, other) == 300
    assert failure_costs.failure_cost(part, ship, replace(other, failure_cost=700)) == 1000


def test_the_list_has_all_that_is_due_and_no_round():
    path = FOLDER / "sheet-per-machine.xlsx"
    tasks, data = api.due(path)["tasks"], api.plan(path, until="2027-10-31")
    on_list = {(line["sheet"], line["row"]) for line in data["work"]}
    work = [t for t in tasks if t["kind"] != "routine" and (t["interval_days"] or 99) >= 15]
    due = {(t["sheet"], t["row"]) for t in work if (t["due_date"] or "9") <= "2027-10-31"}
    assert len(due) > 150 and due <= on_list <= {(t["sheet"], t["row"]) for t in work}


def test_an_open_defect_is_on_the_list():
    work = api.plan(FOLDER / "bulk-running-hours.xlsx", FOLDER / "bulk-defects.xlsx")["work"]
    (line,) = (line for line in work if line["why"].startswith("Open defect"))
    assert (line["machine"][-1], line["position"], line["when"]) == ("2", 6, "overdue")


def test_a_part_that_pays_sooner_is_on_the_same_list_and_only_once():
    part = Part("Valve", 1, 4, 6000, 100)
    task = job("Valve", "renew", part="Valve", interval_hours=9000, done_meter=4000)
    other = job("Pump", interval_days=730.5, due_date=D(2027, 6, 1))
    lines = listed(one_machine(task, other, parts=(part,))).lines
    assert [(e.task.id, e.date, e.layer) for e in lines] == [
        (1, TODAY, "sooner"),
        (2, D(2027, 6, 1), "due"),
    ]


def test_a_look_that_takes_the_machine_apart_makes_a_package():
    look = job("Piston", "inspect", interval_hours=12_000, done_meter=0)
    ship = one_machine({**look, "text": "Draw, clean and gauge"}, {**look, "item": "Cam"})
    (package,) = listed(ship).packages
    assert (package.name, len(package.main)) == ("M, piston opening-up", 1)
