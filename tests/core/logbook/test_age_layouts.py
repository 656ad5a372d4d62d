"""One simulated ship's ages, as running-hours sheets and due lists in many layouts."""

import pytest

from tests.core.logbook.simulated import Truth
from tests.core.logbook.support import day, read_cells, settled, titled


def ages_of(t, engine, part, last_done=False):
    now = t.ship.machine(engine).hours_now
    ages = [age for slot, age in t.ages.items() if slot[:2] == (engine, part)]
    return [now - age for age in ages] if last_done else ages


def running_hours(t, make_rows, title="MAIN ENGINE RUNNING HOURS"):
    sheets = {
        f"{engine.name} ME": titled(
            make_rows(engine.name), [title], ["Total running hours", engine.hours_now]
        )
        for engine in t.ship.engines
    }
    ship = settled(read_cells(t.ship, sheets))
    t.check_ages(ship)
    assert ship.engines == t.ship.engines
    return ship


@pytest.mark.parametrize("form", ["{}", "Cyl {}", "No.{}", "UNIT #{}", "No. {} Cyl."])
def test_matrix_with_cylinders_along_the_top(form):
    t = Truth(17)
    headings = ["Component", "TBO", *(form.format(n) for n in range(1, 7))]

    def rows(engine):
        body = ([t.spell(p.name), 12_000, *ages_of(t, engine, p.name)] for p in t.ship.parts)
        return [headings, *body]

    assert {part.maker_interval for part in running_hours(t, rows).parts} == {12_000}


@pytest.mark.parametrize("last_done", [False, True])
def test_matrix_with_parts_along_the_top(last_done):
    t = Truth(18)

    def rows(engine):
        columns = [ages_of(t, engine, p.name, last_done) + [""] * 4 for p in t.ship.parts]
        body = ([f"No. {n + 1}", *(column[n] for column in columns)] for n in range(6))
        return [["Cylinder", *(t.spell(p.name) for p in t.ship.parts)], *body]

    running_hours(t, rows, "Engine hours at last overhaul" if last_done else "Hours since overhaul")


def test_matrix_with_several_lines_for_each_part():
    t = Truth(19)

    def rows(engine):
        body = [["Part", "", *(f"Cyl {n}" for n in range(1, 7))]]
        for part in t.ship.parts:
            ages = ages_of(t, engine, part.name)
            body.append([part.name, "Last overhaul at", *ages_of(t, engine, part.name, True)])
            body.append(["", "Hours this month", *[410] * len(ages)])
            body.append(["", "Hours since overhaul", *ages])
            body.append(["", "Hours remaining", *(30_000 - age for age in ages)])
        return body

    running_hours(t, rows)


def test_monthly_lines_of_hours_for_one_part():
    t = Truth(20, two_stroke=True)
    sheets = {}
    for part in t.ship.parts:
        ages = ages_of(t, "Main", part.name)
        sheets[part.name] = [
            ["Hours since last overhaul"],
            ["Month", "Engine total hours", *(f"Unit {n + 1}" for n in range(len(ages)))],
            *([day(30_000 - n), 30_000 - n, *(abs(a - n) for a in ages)] for n in (600, 300, 0)),
        ]
    t.check_ages(settled(read_cells(t.ship, sheets)))


def test_due_list():
    t = Truth(21)

    def rows(engine):
        body = [["Job", "Interval (hrs)", "Last done (hrs)", "Next due", "Remaining"]]
        for part in t.ship.parts:
            for n, done in enumerate(ages_of(t, engine, part.name, True), 1):
                body.append([f"Overhaul {t.spell(part.name)} no. {n}", 9000, done, done + 9000, 5])
                body.append([f"Inspect {t.spell(part.name)} no. {n}", 1000, 26_500, 27_500, 5])
        return body

    ship = running_hours(t, rows, "PLANNED MAINTENANCE DUE LIST")
    assert {part.maker_interval for part in ship.parts} == {9000} and not ship.entries
