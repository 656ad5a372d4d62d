"""The stored sample logbooks, against the lives and ages recorded beside them."""

import json

import pytest

from core import api
from tests.support import LOGBOOKS

SAMPLES = sorted({f.name for f in LOGBOOKS.iterdir()} - {"ship.xlsx", "expected.json"})


@pytest.mark.parametrize("name", SAMPLES)
def test_samples(name):
    expected = json.loads((LOGBOOKS / "expected.json").read_text())
    found = api.lives(LOGBOOKS / "ship.xlsx", LOGBOOKS / name)
    asked = [86, 87, 88, 89, 90] if name == "six-bad-rows.xlsx" else []
    assert [question["row"] for question in found["questions"]] == asked
    assert [{key: age[key] for key in expected["ages"][0]} for age in found["ages"]] == expected[
        "ages"
    ]
    if name != "running-hours.xlsx":
        for part, wanted in zip(found["parts"], expected["parts"], strict=True):
            assert {key: part[key] for key in wanted} == {
                **wanted,
                **{key: pytest.approx(wanted[key], rel=1e-4) for key in ("shape", "scale")},
            }
