"""What is kept between one "what if" and the next changes no answer."""

from dataclasses import replace

import numpy as np
import pytest

from core.examples import example_ship
from core.layup import memory
from core.layup.build import build
from core.lives.estimate import estimate_lives


@pytest.fixture(scope="module")
def life_models():
    return estimate_lives(example_ship())


@pytest.mark.parametrize("room", [60e6, 1e5])
def test_other_costs_give_what_a_fresh_start_gives(life_models, monkeypatch, room):
    monkeypatch.setattr(memory, "_MOST_BYTES", room)
    ship, kept = life_models.ship, memory.Memory()
    first = build(life_models, season_of=kept.season)
    dearer = replace(ship, settings=replace(ship.settings, delay_cost=3 * ship.settings.delay_cost))
    quick = build(life_models, dearer, like=first, season_of=kept.season)
    fresh = build(life_models, dearer)
    assert not np.allclose(fresh.to_go, first.to_go)
    for name in ("to_go", "failures", "hazard", "possible"):
        np.testing.assert_array_equal(getattr(quick, name), getattr(fresh, name))
    np.testing.assert_array_equal(quick.ties.first, fresh.ties.first)
    np.testing.assert_array_equal(quick.ties.later, fresh.ties.later)


def test_what_has_gone_longest_unused_is_dropped(monkeypatch):
    monkeypatch.setattr(memory, "_MOST_BYTES", 2)
    kept, worked = memory.Memory(), []
    for key in "abacab":
        kept.recall(key, lambda key=key: worked.append(key), lambda _: 1)
    assert worked == list("abcb")
