import numpy as np
import pytest
from pytest import approx
from scipy import stats

from core.survival.censored_sample import sample_of
from core.survival.fit import fit_weibull
from core.survival.goodness_of_fit import judge, observed_significance, odd_ones
from core.survival.kaplan_meier import rank_failures


def censored(life, random, longest=9000):
    stop = random.uniform(0, longest, len(life))
    return sample_of(np.minimum(life, stop), life < stop)


def test_the_papers_significance():
    assert observed_significance(0.5266) == approx(0.188, abs=5e-4)


def test_adjusted_ranks_worked_by_hand():
    # Failures 2nd, 4th and 5th of five. Johnson's increments: 6/5, then (6 - 1.2)/3, twice.
    ranks = rank_failures(sample_of([10, 20, 30, 40, 50], [0, 1, 0, 1, 1]))
    assert ranks.median_rank == approx((np.array([1.2, 2.8, 4.4]) - 0.3) / 5.4)


def test_kaplan_meier_agrees_with_scipy_through_ties():
    random = np.random.default_rng(1)
    end, failed = random.integers(1, 12, 80).astype(float), random.random(80) < 0.6
    ranks = rank_failures(sample_of(end, failed))
    survival = stats.ecdf(stats.CensoredData(end[failed], right=end[~failed])).sf
    last_of_tie = dict(zip(ranks.ages, ranks.survival, strict=True))
    assert list(last_of_tie.values()) == approx(survival.evaluate(list(last_of_tie)))


def test_rival_distributions_agree_with_scipy():
    sample = censored(5000 * np.random.default_rng(2).weibull(2, 80), np.random.default_rng(3))
    data = stats.CensoredData(sample.upper[sample.failed], right=sample.upper[~sample.failed])
    goodness = judge(sample, fit_weibull(sample))
    for family, ours in ((stats.lognorm, goodness.lognormal), (stats.expon, goodness.exponential)):
        life = family(*family.fit(data, floc=0))
        assert ours == approx(
            np.where(sample.failed, life.logpdf(sample.upper), life.logsf(sample.upper)).sum(),
            abs=1e-3,
        )


def test_the_bootstrap_is_seeded_and_seldom_cries_wolf():
    random = np.random.default_rng(5)
    samples = [censored(5000 * random.weibull(2, 40), random) for _ in range(40)]
    chances = [judge(sample, fit_weibull(sample)).osl for sample in samples]
    assert stats.kstest(chances, "uniform").pvalue > 0.01
    assert judge(samples[0], fit_weibull(samples[0])).osl == chances[0]


@pytest.mark.parametrize("longest", [30_000, 1e12])
def test_two_ways_of_failing_are_called_a_poor_fit(longest):
    random = np.random.default_rng(6)
    sample = censored(
        np.append(400 * random.weibull(4, 40), 8000 * random.weibull(8, 60)), random, longest
    )
    assert judge(sample, fit_weibull(sample)).is_poor


def test_a_bad_cylinder_is_named_and_sound_ones_seldom_are():
    assert odd_ones(np.array([1.0, 2, 12, 1, 0, 2]), np.ones(6), False) == [2]
    random = np.random.default_rng(7)
    alarms = sum(
        bool(odd_ones(random.poisson(3, 16).astype(float), np.ones(16), False)) for _ in range(1000)
    )
    assert alarms <= 50
