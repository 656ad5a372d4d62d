import numpy as np
import pytest
from pytest import approx

from core.survival import posterior
from core.survival.censored_sample import sample_of
from core.survival.distributions import Weibull
from core.survival.fit import fit_weibull
from core.survival.posterior import from_record

REFERENCE = Weibull(2.0, 20_000)


def blend(sample, reference):
    return posterior.blend(sample, posterior.near(reference))


def record(life, n, watched, seed=0):
    ends = life.scale * np.random.default_rng(seed).weibull(life.shape, n)
    return sample_of(np.minimum(ends, watched), ends < watched)


@pytest.mark.parametrize("watched", [2000, 12_000, 30_000])
def test_the_chance_of_failing_agrees_with_importance_sampling(watched):
    sample = record(Weibull(2.3, 17_000), 16, watched)
    random = np.random.default_rng(1)
    is_wrong = random.random((400_000, 1)) < 0.1
    k = REFERENCE.shape * np.exp(random.normal(0, np.where(is_wrong, 0.5, 0.25)))
    s = REFERENCE.scale * np.exp(random.normal(0, np.where(is_wrong, 2, 0.5)))
    hazard = (sample.upper / s) ** k
    logs = (sample.failed * np.log(k * hazard / sample.upper) - hazard).sum(axis=1)
    weights = np.exp(logs - logs.max())
    ages = np.array([0.5, 1, 1.3]) * watched
    hazards = ((ages + 4000) / s) ** k - (ages / s) ** k
    expected = weights @ -np.expm1(-hazards) / weights.sum()
    ours = blend(sample, REFERENCE).curve.first_failure(ages, ages + 4000)
    assert -np.expm1(-ours) == approx(expected, rel=0.02)


def test_the_record_takes_over_as_it_grows():
    truth = Weibull(2.4, 15_000)
    beliefs = [
        blend(record(truth, n, watched), REFERENCE)
        for n, watched in ((4, 300), (16, 9000), (5000, 30_000))
    ]
    assert beliefs[0].typical.scale == approx(REFERENCE.scale, rel=0.02)
    assert beliefs[0].record_share < 0.01 < beliefs[1].record_share < 0.99 < beliefs[2].record_share
    assert (beliefs[2].typical.shape, beliefs[2].typical.scale) == approx((2.4, 15_000), rel=0.03)


@pytest.mark.parametrize("scale", [2000, 200_000])
def test_a_record_that_plainly_contradicts_the_reference_wins(scale):
    sample = record(Weibull(2, scale), 14, 2 * scale)
    belief = blend(sample, REFERENCE)
    assert belief.contradicted
    assert belief.typical.scale == approx(fit_weibull(sample).life.scale, rel=0.06)


def test_a_record_that_agrees_is_not_called_a_contradiction():
    assert not any(
        blend(record(REFERENCE, 32, 24_000, seed), REFERENCE).contradicted for seed in range(60)
    )


def test_no_failures_in_many_hours_lengthens_the_life():
    belief = blend(sample_of([40_000] * 16, [0] * 16), REFERENCE)
    assert belief.contradicted
    assert belief.typical.scale > 100_000


def test_tied_failures_give_a_sober_life_where_the_fit_gives_none():
    life = from_record(sample_of([5000, 5000], [1, 1])).typical
    assert 1.5 < life.shape < 4
    assert 4000 < life.scale < 7000


def test_the_predictive_curve_inverts():
    curve = blend(record(REFERENCE, 16, 12_000), REFERENCE).curve
    ages = np.geomspace(1, 2e5, 20)
    assert curve.inverse_cumulative_hazard(curve.cumulative_hazard(ages)) == approx(ages)
