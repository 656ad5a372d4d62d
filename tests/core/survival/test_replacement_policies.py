import math
import random

import numpy as np
import pytest
from pytest import approx

from core.survival import replacement_policies
from core.survival.distributions import Weibull
from core.survival.mixture import Mixture
from core.survival.renewal import Season
from core.survival.risk import Risk


def next_failure(life, age, chance):
    return life.scale * ((age / life.scale) ** life.shape + chance.expovariate(1)) ** (
        1 / life.shape
    )


def sail(life, age, hours, renewed, chance):
    """(failures, age at the end) of one part, by a plain event loop."""
    failures = 0
    while (at := next_failure(life, age, chance)) - age < hours:
        hours, age, failures = hours - (at - age), 0 if renewed else at, failures + 1
    return failures, age + hours


def test_age_replacement_check_value():
    assert replacement_policies.age_replacement(Weibull(2.5, 20_000), 1, 10).hours == approx(
        7091.49, abs=0.01
    )


def test_idle_period_check_values():
    rule = replacement_policies.idle_periods(Weibull(2, 365), 100, 400, 180, renewed=True)
    assert 365 * rule.cost_to_failure == approx(451.4, abs=0.05)
    assert 365 * rule.costs[0] == approx(385.3, abs=0.05)


def test_minimal_repair_has_its_closed_form():
    assert replacement_policies.minimal_repair(Weibull(3, 9000), 5, 40).hours == approx(
        9000 * (5 / 80) ** (1 / 3), rel=1e-5
    )


def test_age_replacement_agrees_with_simulation():
    rule = replacement_policies.age_replacement(Weibull(2.5, 20_000), 1, 10)
    lives = 20_000 * np.random.default_rng(1).weibull(2.5, 400_000)
    assert rule.cost == approx(
        np.where(lives < rule.hours, 10, 1).sum() / np.minimum(lives, rule.hours).sum(), rel=0.01
    )


def test_rising_repair_costs_agree_with_simulation():
    life, chance = Weibull(1.6, 1000), random.Random(2)
    rule = replacement_policies.minimal_repair(life, 100, 20, rise=15)
    counts = [sail(life, 0, rule.hours, False, chance)[0] for _ in range(40_000)]
    bills = [100 + sum(20 + 15 * n for n in range(count)) for count in counts]
    assert rule.cost == approx(np.mean(bills) / rule.hours, rel=0.01)
    assert rule.hours < replacement_policies.minimal_repair(life, 100, 20).hours


@pytest.mark.parametrize("renewed", [True, False])
@pytest.mark.parametrize("scale", [365, 1200])
def test_idle_periods_agree_with_simulation(renewed, scale):
    life, chance = Weibull(2, scale), random.Random(3)
    rule = replacement_policies.idle_periods(life, 100, 400, 180, renewed)
    age = spent = 0
    for _ in range(150_000):
        if age >= rule.hours - 1e-6:
            age, spent = 0, spent + 100
        failures, age = sail(life, age, 180, renewed, chance)
        spent += 400 * failures
    assert rule.cost == approx(spent / 150_000 / 180, rel=0.015)


@pytest.mark.parametrize("shape", [0.7, 1.0])
def test_a_part_that_does_not_wear_is_run_to_failure(shape):
    life = Weibull(shape, 9000)
    rules = [
        replacement_policies.age_replacement(life, 1, 50),
        replacement_policies.minimal_repair(life, 1, 50),
    ]
    rules += [
        replacement_policies.idle_periods(life, 1, 50, 4000, renewed) for renewed in (True, False)
    ]
    assert [rule.hours for rule in rules] == [None] * 4


def test_a_renewed_part_that_fails_at_random_fails_as_poisson():
    season = Season(Risk(Mixture.of(Weibull(1, 1500))), 4000, renewed=True)
    assert season.transition(np.array([0.0, 7000])).failures == approx(4000 / 1500, rel=1e-3)
    mean = 2 * 4000 / 1500
    poisson = [math.exp(-mean) * mean**n / math.factorial(n) for n in range(8)]
    assert season.failure_counts(np.array([0.0, 7000]))[:8] == approx(poisson, abs=5e-4)


@pytest.mark.parametrize(
    ("shape", "scale", "age"), [(0.6, 3000, 0), (2.2, 3400, 2500), (6, 900, 800), (3, 60, 10)]
)
def test_a_renewed_season_agrees_with_simulation(shape, scale, age):
    life, chance = Weibull(shape, scale), random.Random(4)
    runs = np.array([sail(life, age, 4000, True, chance) for _ in range(min(15 * scale, 40_000))])
    season = Season(Risk(Mixture.of(life)), 4000, renewed=True)
    passage = season.transition(np.array([float(age)]))
    ours = passage.failures[0], passage.older[0] * (age + 4000) + passage.landing[0] @ season.grid
    for value, column in zip(ours, runs.T, strict=True):
        assert value == approx(column.mean(), abs=4 * column.std() / math.sqrt(len(column)))
