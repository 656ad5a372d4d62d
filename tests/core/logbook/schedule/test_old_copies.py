"""History from old copies of a schedule."""

import datetime
import json
import random
import shutil
from dataclasses import replace
from itertools import permutations

import pytest

from core import load
from core.common.errors import Refusal
from core.history.derive import derive
from core.logbook import answers
from core.schedule.edits import set_kind
from core.ship import edits
from core.ship.records import Ship
from core.ship.tasks import Kind
from tests.core.logbook.support import text
from tests.support import DATA

SAMPLES = DATA / "schedules"


def day(meter):
    """The engine runs ten hours a day."""
    return datetime.date(2015, 1, 1) + datetime.timedelta(meter // 10)


def row(done, remark="", part="Exhaust valve No. 1", work="Renew", interval=6000, date=None):
    return f"{part}|{work}|{interval}|{date or day(done)}|{done}|{remark}"


def copy(meter, *rows, vessel="Tern"):
    head = f"Vessel|{vessel}\nMachinery|Main Engine\nRunning hours|{meter}\nDate|{day(meter)}"
    headings = "Part|Work|Interval|Last done date|Last done hours|Remarks"
    filler = row(meter // 1000 * 1000 - 500, part="Air filter", work="Clean", interval=1000)
    return text("\n".join([head, headings, *rows, filler]), f"{vessel} {meter}.csv")


def together(*copies, ship=None):
    return load.import_sources(ship or Ship(), copies)[0].ship


def one_by_one(copies, ship=None):
    for each in copies:
        ship = together(each, ship=ship)
    return ship


def work(ship):
    return sorted((e.meter, e.cause) for e in ship.entries if not e.deleted)


def lives(ship, part="Exhaust valve"):
    history = derive(ship)
    assert history.warnings == ()
    return [(life.watched_from, life.hours, life.failed) for life in history.lives[part]]


def answered(ship, answer, **how):
    return load.Rereader()(ship, answers.with_answer(ship, ship.questions[0], answer, **how))


RUN = [
    copy(10_000, row(7000)),
    copy(12_000, row(7000)),
    copy(14_000, row(13_100)),
    copy(16_000, row(15_000, "Burnt, renewed")),
]
ITS_LIVES = [(3000, 6100, False), (0, 1900, True), (0, 1000, False)]


def test_any_order_gives_the_same_history():
    for order in permutations(RUN):
        ship = one_by_one(order)
        assert work(ship) == [(13_100, "planned"), (15_000, "failure")]
        assert lives(ship) == ITS_LIVES and not ship.questions
        assert ship.machines == together(*RUN).machines
    ship = together(*RUN)
    assert together(RUN[-1], ship=ship).entries == ship.entries


def test_one_copy_is_no_history():
    ship = together(RUN[-1])
    assert not ship.entries and lives(ship) == [(1000, 1000, False)]


@pytest.mark.parametrize(
    "slip",
    [
        row(11_500),  # against the wrong row, and taken back
        row(7000, date=day(7100)),
        row(7030),
        row(700),
        row(70_000, date=day(7000)),
    ],
)
def test_a_corrected_slip_is_no_renewal(slip):
    for copies in (
        [RUN[0], copy(12_000, slip), copy(12_500, row(7000))],
        [copy(12_000, slip), copy(12_500, row(7000))],
    ):
        for order in (copies, copies[::-1]):
            ship = one_by_one(order)
            assert (work(ship), ship.questions) == ([], ())
            assert [life[1:] for life in lives(ship)] == [(5500, False)]


def test_rows_may_move_and_two_rows_may_tell_of_one_job():
    overhaul = {"work": "Overhaul", "interval": 3000}
    other = {"part": "Exhaust valve No. 2"}
    ship = together(
        copy(12_000, row(7000), row(10_000, **overhaul), row(9000, **other)),
        copy(14_000, row(9000, **other), row(13_020, **overhaul), row(13_000)),
    )
    assert [(e.position, e.meter, e.action) for e in ship.entries] == [(1, 13_020, "replaced")]


def test_work_far_sooner_is_one_question_whose_answer_holds_for_no_later_work():
    two = {"part": "Exhaust valve No. 2"}
    ship = together(
        copy(10_000, row(9000), row(9500, **two)), copy(12_000, row(11_000), row(11_500, **two))
    )
    assert [len(group) for group in answers.grouped(ship.questions)] == [2] and not ship.entries
    # Meanwhile the old parts count up to the last copy that showed them, and no further.
    assert sorted(life[1:] for life in lives(ship)) == [(500, False)] * 2 + [(1000, False)] * 2
    assert work(answered(ship, "planned", this_row_only=True)) == [(11_000, "planned")]
    ship = answered(ship, "failure")
    assert work(ship) == [(11_000, "failure"), (11_500, "failure")] and not ship.questions
    later = together(copy(14_000, row(13_000), row(11_500, **two)), ship=ship)
    assert work(later) == work(ship) and len(later.questions) == 1


def test_a_remark_left_standing_is_no_second_failure():
    ship = together(
        *RUN,
        copy(18_000, row(15_000, "Burnt, renewed")),
        copy(21_500, row(21_000, "Burnt, renewed")),
    )
    assert work(ship)[1:] == [(15_000, "failure"), (21_000, "planned")]


def test_a_whole_set_done_early_was_planned():
    def rows(done):
        return [row(done, part=f"Exhaust valve No. {n}") for n in (1, 2, 3)]

    ship = together(copy(10_000, *rows(9000)), copy(12_000, *rows(11_000)))
    assert work(ship) == [(11_000, "planned")] * 3 and not ship.questions


def test_a_look_renews_only_by_its_remark():
    def look(done, remark=""):
        return row(done, remark, work="Inspect", interval=1000)

    ship = together(
        copy(10_000, row(7000), look(9500)),
        copy(11_000, row(7000), look(10_500, "To be replaced")),
        copy(12_000, row(7000), look(11_500, "Found cracked, replaced")),
        copy(12_900, row(7000), look(12_500, "Found cracked, replaced")),
    )
    assert [life[1:] for life in lives(ship)] == [(4500, True), (1400, False)]


def test_a_replacement_with_no_reason_ends_the_life_while_it_is_asked_about():
    looks = [(10_000, 9500, ""), (11_000, 10_200, "New valve fitted"), (12_000, 11_500, "")]
    ship = together(
        *(
            copy(now, row(7000), row(done, said, work="Inspect", interval=1000))
            for now, done, said in looks
        )
    )
    assert [life.hours for life in derive(ship).lives["Exhaust valve"]] == [3200, 1800]
    assert "New valve fitted" in ship.questions[0].original
    assert lives(answered(ship, "failure"))[0] == (3000, 3200, True)


def test_a_gap_that_could_hide_a_renewal_makes_no_long_life():
    ship = together(*RUN[:2], copy(21_000, row(19_200)), copy(22_000, row(19_200)))
    assert work(ship) == [(19_200, "planned")]
    assert lives(ship) == [(3000, 5000, False), (1800, 2800, False)]
    # The same 12,200 h are a true life where the copies show the part still in place.
    overdue = [copy(meter, row(7000)) for meter in (16_000, 19_000)]
    assert lives(together(*RUN[:2], *overdue, copy(21_000, row(19_200))))[0] == (
        3000,
        12_200,
        False,
    )


def test_between_copies_far_apart_neither_hours_nor_failures_count():
    ship = together(RUN[0], copy(16_000, row(11_000, "Burnt, renewed")), copy(17_000, row(11_000)))
    history = derive(ship)
    assert work(ship) == [(11_000, "failure")] and "1 failure is not counted" in history.warnings[0]
    watched = [
        (life.watched_from, life.hours, life.failed) for life in history.lives["Exhaust valve"]
    ]
    assert watched == [(3000, 3000, False), (5000, 6000, False)]


def test_a_logbook_of_the_same_work_does_not_double_it():
    log = text(
        "Date|Cylinder|Part|Engine hours|Action|Reason\n"
        f"{day(13_060)}|1|Exhaust valve|13060|Replaced|Failure"
    )
    for order in ([*RUN, log], [log, *RUN]):
        assert work(one_by_one(order)) == [(13_060, "failure"), (15_000, "failure")]


def test_the_chiefs_corrections_outlast_the_next_copy():
    ship = together(*RUN)
    ship = edits.correct_entry(ship, ship.entries[0]._replace(cause="failure", meter=13_000))
    ship = together(copy(17_000, row(15_000, "Burnt, renewed")), ship=ship)
    assert work(ship) == [(13_000, "failure"), (15_000, "failure")]
    ship = edits.delete_entries(ship, [ship.entries[0].id])
    ship = together(copy(18_000, row(15_000, "Burnt, renewed")), ship=ship)
    assert work(ship) == [(15_000, "failure")] and lives(ship)[0] == (3000, 8000, True)


def test_a_changed_meter_makes_no_false_life():
    new_meter = [
        text(
            copy(meter, row(200, date=day(16_200)))
            .data.decode()
            .replace(str(day(meter)), str(day(16_000 + meter))),
            f"{meter}.csv",
        )
        for meter in (1000, 2000)
    ]
    for ship in (one_by_one([*RUN, *new_meter]), together(*RUN, *new_meter)):
        assert not ship.entries and [life[1:] for life in lives(ship)] == [(1800, False)]


SISTERS = [
    copy(20_000, row(18_000), vessel="MV Skua"),
    copy(22_000, row(21_500, "Cracked, renewed"), vessel="Skua"),
]


def test_another_ships_copies_make_her_a_sister():
    own = together(*RUN)
    for ship in (together(RUN[0], *SISTERS, *RUN[1:]), together(*SISTERS, ship=own)):
        assert replace(ship, sister_lives=()) == own
        assert [(life.file, life.hours, life.failed) for life in ship.sister_lives] == [
            ("MV Skua", 3500, True),
            ("MV Skua", 500, False),
        ]
    lone = load.import_source(own, SISTERS[1])
    assert lone.ship == own and "another ship" in lone.notes[0]


def test_a_renamed_ship_is_not_her_own_sister():
    ship = together(copy(16_400, row(15_000), vessel="Petrel"), ship=together(*RUN))
    assert ship.machines[0].hours_now == 16_400 and not ship.sister_lives


def test_a_folder_with_much_else_in_it(tmp_path):
    for n, each in enumerate(RUN):
        (tmp_path / str(9 - n)).mkdir()
        (tmp_path / str(9 - n) / "PMS.csv").write_bytes(each.data)
    (tmp_path / "broken.xlsx").write_bytes(b"PK\x03\x04 cut short")
    (tmp_path / "~$PMS.xlsx").write_bytes(b"lock")
    (tmp_path / "Bunkers.csv").write_text("Date,Item,Hours\n2020-01-01,Fuel pump renewed,5\n")
    gathered = load.gather([tmp_path])
    assert lives(gathered.ship) == ITS_LIVES and not gathered.ship.questions
    assert [note.partition(":")[0] for note in gathered.notes] == [
        "6/PMS.csv",
        "broken.xlsx",
        "Bunkers.csv",
    ]
    for path in tmp_path.glob("[0-9]"):
        shutil.rmtree(path)
    (tmp_path / "Bunkers.csv").unlink()
    with pytest.raises(Refusal, match="damaged"):
        load.gather([tmp_path])


def test_the_samples_give_the_recorded_failures_in_either_order():
    recorded = json.loads((SAMPLES / "sheet-per-machine.json").read_text())[
        "failures_seen_with_earlier"
    ]
    present, earlier = SAMPLES / "sheet-per-machine.xlsx", SAMPLES / "earlier"
    histories = []
    for first, then in ((present, earlier), (earlier, present)):
        ship = load.gather([then], load.gather([first]).ship).ship
        failures = [e for e in ship.entries if e.cause in ("failure", "found")]
        assert sorted((e.date.isoformat(), e.engine, ship.label(e.part)) for e in failures) == [
            (each["date"], each["machine"], each["part"]) for each in recorded
        ]
        history = derive(ship)
        assert not ship.questions and not history.warnings
        every = [life for lives in history.lives.values() for life in lives]
        assert sum(life.failed for life in every) == len(recorded)
        histories.append((sorted(life[:5] for life in every), history.ages))
    assert histories[0] == histories[1]


@pytest.mark.parametrize("seed", range(25))
def test_careless_copies_in_any_order_give_possible_lives(seed):
    chance = random.Random(seed)
    meters = sorted(chance.sample(range(8000, 40_000, 100), 6))
    done = {(n, job): [0] for n in (1, 2) for job in ("Renew", "Overhaul", "Inspect")}
    for times in done.values():
        while times[-1] < 40_000:
            times.append(times[-1] + chance.randrange(300, 9000, 10))
    copies = []
    for meter in meters:
        rows = []
        for (n, job), times in done.items():
            last = max(time for time in times if time <= meter)
            last = chance.choice([last] * 6 + [last // 10, chance.randrange(meter)])
            remark = random.Random(last).choice(["", "", "Cracked, renewed"])
            rows.append(row(last, remark, f"Exhaust valve No. {n}", job))
        copies.append(copy(meter, *chance.sample(rows, len(rows))))
    ship = together(*copies)
    history = derive(edits.checked(ship))
    watched = [life.hours - life.watched_from for life in history.lives["Exhaust valve"]]
    assert min(watched) >= 0 and sum(watched) <= 2 * (meters[-1] - meters[0]) + 1
    assert all(0 <= age.hours <= meters[-1] for age in history.ages.values())
    assert work(one_by_one(chance.sample(copies, len(copies)))) == work(ship)


def test_history_follows_the_kind_that_the_chief_gives_a_task():
    ship = together(*RUN[:3])
    looked = set_kind(ship, ship.tasks[:1], Kind.INSPECT)
    assert work(looked) == [] and work(set_kind(looked, looked.tasks[:1], Kind.RENEW)) == work(ship)
