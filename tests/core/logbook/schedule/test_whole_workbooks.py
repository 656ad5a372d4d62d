"""Whole simulated engine rooms, against answers that were worked out apart from the product."""

import json
from collections import Counter

import pytest

from core import api
from tests.engine_room import write
from tests.engine_room.score import faults
from tests.support import DATA

SCHEDULES = DATA / "schedules"


@pytest.mark.parametrize("name", ["sheet-per-machine.xlsx", "flat-export.csv"])
def test_the_recorded_answers_come_out(name):
    truth = json.loads((SCHEDULES / name).with_suffix(".json").read_text())
    result = api.due(SCHEDULES / name)
    assert list(faults(truth, result)) == []
    assert result["questions"] == []


def test_ages_come_from_renewals_and_remarks_and_never_from_a_look():
    ages = api.lives(SCHEDULES / "sheet-per-machine.xlsx")["ages"]
    main = {(a["part"], a["position"]): a for a in ages if a["engine"] == "Main Engine"}
    assert main["Crankpin & bearing", 1]["hours"] == 46_807 - 28_416
    assert main["Piston", 1]["hours"] == 46_807 - 21_837
    assert main["Cyl. cover", 2]["hours"] == 46_807 - 40_583
    assert main["Cyl. cover", 1]["basis"] == "at least"
    generator = {a["part"] for a in ages if a["engine"] == "Diesel Generator No.1"}
    assert "piston ring" in map(str.lower, generator)
    assert generator.isdisjoint({"Piston", "Crankpin & bearing", "Exh. valve"})


def test_the_bulk_carriers_running_hours():
    result = api.due(SCHEDULES / "bulk-running-hours.xlsx")
    assert Counter(m["role"] for m in result["machines"]) == {
        "propulsion": 1,
        "standby": 7,
        "other": 1,
    }
    left = {(t["machine"], t["part"], t["position"]): t["hours_left"] for t in result["tasks"]}
    assert {key for key, hours in left.items() if hours < 0} == {
        *(("MAIN ENGINE", "Cylinder liner", n) for n in (1, 2, 4, 5, 6)),
        *(("D/G No.2", "Cylinder head", n) for n in range(1, 7)),
    }
    assert (left["MAIN ENGINE", "Piston", 4], left["MAIN ENGINE", "Exhaust valve", 6]) == (350, 100)
    assert (result["as_of"], result["checks"], result["questions"]) == ("2026-11-30", [], [])


@pytest.mark.parametrize(
    ("layout", "suffix", "seed"),
    [("sheets", "xlsx", 11), ("flat", "csv", 12), ("sections", "xlsx", 13), ("blocks", "xlsx", 14)],
)
def test_a_full_size_engine_room(layout, suffix, seed, tmp_path):
    truth = write(tmp_path / f"pms.{suffix}", seed, layout=layout)
    result = api.due(tmp_path / f"pms.{suffix}")
    found = Counter(what for what, _, _ in faults(truth, result))
    tasks = len(truth["tasks"])
    assert found.pop("renewal or look", 0) <= 0.005 * tasks and found.pop("kind", 0) <= 0.01 * tasks
    # On a pump with few rows, a wrong date may fit as well as the right ones.
    assert found.pop("slip missed", 0) + found.pop("false slip", 0) <= 2
    if layout == "blocks":  # one month's hours are all that it tells of a year's
        found.pop("hours a year", None)
        assert all(machine["hours_a_year_guessed"] for machine in result["machines"])
    assert (found, result["questions"]) == ({}, [])


@pytest.mark.parametrize("answers", sorted(SCHEDULES.glob("layouts/*.json")), ids=lambda p: p.stem)
def test_other_ships_layouts(answers):
    (path,) = (each for each in answers.parent.glob(f"{answers.stem}.*") if each != answers)
    result = api.due(path)
    found = list(faults(json.loads(answers.read_text("utf-8")), result))
    # "Overhaul if worn" may fairly be either kind, so a few kinds may differ. Nothing else may.
    others = [fault for fault in found if fault[0] not in ("kind", "renewal or look")]
    assert (others, result["questions"]) == ([], [])
    assert len({true["task"] for _, true, _ in found}) <= 2
