"""The cautions of a study's lives, and a life told in the chief's words."""

import math
from dataclasses import replace

import pytest

from core.common.errors import Refusal
from core.lives.cautions import cautions_of
from core.lives.estimate import estimate_lives
from core.lives.reference_life import retold, typical_of, way_of
from core.report.cures import cure_of
from core.ship.records import Life
from tests.support import bearing, small_ship


def told(part, failures=0):
    ages = (9000 * (-math.log(1 - (n + 0.5) / failures)) ** (1 / 3) for n in range(failures))
    ship = replace(small_ship([part]), lives=tuple(Life("Bearing", age, True) for age in ages))
    found = list(cautions_of(estimate_lives(ship), ["Bearing"]))
    assert all(map(cure_of, found))
    return " ".join(found)


def test_each_weak_life_has_its_caution_and_a_sound_one_has_none():
    bare = bearing(shape=None, scale=None)
    assert "rest more on a reference life" in told(bearing())
    assert "assumed from the interval" in told(replace(bare, maker_interval=8000))
    assert "fewer than 10 failures" in told(bare, 6)
    assert told(bare, 40) == ""


def test_a_life_in_words_keeps_what_was_not_changed():
    assert typical_of(1, 10_000) == 6930  # 10,000 ln 2
    assert retold(3.1, 20_000, typical=typical_of(3.1, 20_000), way=way_of(3.1)) == (3.1, 20_000)
    assert retold(1, 10_000, typical=13_863) == (1, 20_000)
    assert retold(2, 10_000, way="fails at random") == (1, round(10_000 / math.log(2) ** 0.5))
    assert retold(2, 10_000, typical=None) == (None, None)
    with pytest.raises(Refusal, match="Typical life first"):
        retold(None, None, way="wears out")
