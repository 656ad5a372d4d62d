import random
from dataclasses import replace

from core import api
from core.load import gather
from core.logbook.readers.schedule.merge import kind_key
from core.ship.records import Answer
from tests.core.logbook.schedule.support import brief, engine_sheet, ship_of
from tests.engine_room import write
from tests.engine_room.score import faults

AUGUST = (
    "Piston 1|Overhaul|8000||21000",
    "Piston 2|Overhaul|8000||25000",
    "Belt|Renew|4000||29000",
)
SEPTEMBER = (
    "Cooler|Clean|2000||30100",
    "Piston 2|Overhaul|9000||25000",
    "Piston 1|Overhaul|8000||30200",
)


def september(ship):
    return engine_sheet(*SEPTEMBER, meter=30_500, date="6 Sep 2026", ship=ship)


def test_it_updates_everything_and_says_what_changed():
    august = engine_sheet(*AUGUST).ship
    result = september(august)
    assert brief(result.ship, "part", "hours_left") == [
        ("Cooler", 1600),
        ("Piston", 3500),
        ("Piston", 7700),
    ]
    assert result.notes[0] == (
        "Since 06 Aug 2026: 1 task was done, 1 is new, 1 has gone and 1 has a new interval."
    )
    assert result.ship.tasks[2].id == august.tasks[0].id


def test_the_same_file_again_changes_nothing():
    ship = engine_sheet(*AUGUST).ship
    assert engine_sheet(*AUGUST, ship=ship).ship == ship


def test_an_older_copy_adds_only_history():
    ship = september(None).ship
    after = engine_sheet(*AUGUST, ship=ship).ship
    assert (after.tasks, after.machines[0].hours_now) == (ship.tasks, 30_500)
    assert sorted(d.meter for d in after.done if d.task == ship.tasks[2].id) == [21_000, 30_200]


def test_a_second_file_about_the_same_machine_removes_nothing():
    lines = "Class survey status\nItem|Cycle|Last survey\nM/E No.1 crankpin|5 years|1 Mar 2024"
    ship = ship_of(lines, engine_sheet(*AUGUST).ship, "class.csv")
    assert brief(ship, "machine", "kind")[3:] == [("Main Engine", "survey")]


def test_the_chiefs_word_on_a_kind_outlasts_the_next_import():
    ship = engine_sheet(*AUGUST).ship
    ship = replace(ship, answers=(Answer(kind_key(ship.tasks[0]), "inspect"),))
    assert [task.kind for task in september(ship).ship.tasks] == ["routine", "inspect", "inspect"]


def test_three_months_of_a_simulated_ship_in_any_order(tmp_path):
    paths = [tmp_path / f"month-{n}.xlsx" for n in range(3)]
    truth = [write(path, 21, small=True, months_later=n) for n, path in enumerate(paths)][-1]
    alone = list(faults(truth, api.due(paths[-1])))
    random.Random(1).shuffle(paths)
    for path in paths:
        api.import_files(tmp_path / "ship.winterwork", path)
    assert [what for what, *_ in faults(truth, api.due(tmp_path / "ship.winterwork"))] == [
        what for what, *_ in alone
    ]
    assert len(gather(paths).ship.tasks) == len(truth["tasks"])
