import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from core.load import gather
from core.survival.bounds import likelihood_region
from core.survival.censored_sample import sample_from, sample_of
from core.survival.fit import NoFit, fit_weibull
from tests.support import real


def public(name):
    return sample_from(gather([real(f"{name}/{name}.csv")]).ship.lives)


def cracks():
    days, found = np.loadtxt(real("cracks/cracks.csv"), delimiter=",", skiprows=1).T
    return sample_of([*days, days[-1]], [1] * 8 + [0], [*found, 73], lower=[0, *days])


# R's survival 3.5-3; the last agrees with ReLife's documentation.
@pytest.mark.parametrize(
    ("name", "shape", "scale", "log_likelihood", "bounds"),
    [
        ("genfan", 1.05845, 26296.8, -135.1527, (0.6976, 1.6059)),
        ("bearingcage", 2.03532, 11792.2, -76.4369, (1.1885, 3.4855)),
        ("shockabsorber", 3.16047, 27718.7, -123.9954, (2.1606, 4.6231)),
        ("cracks", 1.48477, 2182.0, -309.6312, (1.2624, 1.7464)),
        ("power_transformer", 3.46597, 81.4432, -1698.2428, (3.1754, 3.7831)),
    ],
)
def test_public_data(name, shape, scale, log_likelihood, bounds):
    fit = fit_weibull(cracks() if name == "cracks" else public(name))
    assert (fit.life.shape, fit.life.scale) == approx((shape, scale), rel=1e-5)
    assert fit.log_likelihood == approx(log_likelihood, abs=1e-4)
    assert fit.fisher_shape_bounds == approx(bounds, abs=1e-4)


def mixed_sample(seed, n=60):
    """Suspensions, counts, late starts and failures between looks, all at once."""
    random = np.random.default_rng(seed)
    shape = random.uniform(0.7, 4)
    start = np.where(random.random(n) < 0.3, random.uniform(0, 3000, n), 0)
    life = 5000 * ((start / 5000) ** shape + random.exponential(size=n)) ** (1 / shape)
    stop = start + random.uniform(500, 9000, n)
    failed, end = life < stop, np.minimum(life, stop)
    between = failed & (random.random(n) < 0.4 * (seed % 2))
    good = np.where(between, np.maximum(np.floor(end / 800) * 800, start), end)
    return sample_of(
        np.where(between, np.ceil(end / 800) * 800, end),
        failed,
        random.integers(1, 3, n),
        start,
        good,
    )


def scipy_log_likelihood(sample, shape, scale):
    life = stats.weibull_min(shape, scale=scale)
    between = sample.lower < sample.upper
    spans = np.log(np.maximum(life.sf(sample.lower) - life.sf(sample.upper), 1e-300))
    ends = np.where(
        between, spans, np.where(sample.failed, life.logpdf(sample.upper), life.logsf(sample.upper))
    )
    return sample.count @ (ends - life.logsf(sample.truncated_at))


@pytest.mark.parametrize("seed", range(6))
def test_agrees_with_a_general_optimiser(seed):
    sample = mixed_sample(seed)
    found = optimize.minimize(
        lambda p: -scipy_log_likelihood(sample, *np.exp(p)),
        [0.5, 8.5],
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-10},
    )
    fit = fit_weibull(sample)
    assert (fit.life.shape, fit.life.scale) == approx(np.exp(found.x), rel=1e-5)
    assert fit.log_likelihood == approx(-found.fun, abs=1e-6)


@pytest.mark.parametrize("seed", range(2))
def test_each_bound_is_where_the_profile_likelihood_has_dropped_enough(seed):
    sample = mixed_sample(seed)
    fit = fit_weibull(sample)
    region, floor = likelihood_region(fit), fit.log_likelihood - stats.chi2.ppf(0.9, 1) / 2

    def peak(height, low, high):
        return -optimize.minimize_scalar(
            lambda x: -height(x), bounds=(low, high), method="bounded"
        ).fun

    def through(age, hazard):
        return peak(lambda k: scipy_log_likelihood(sample, k, age / hazard ** (1 / k)), 0.4, 8)

    for shape in region.shape:
        assert peak(lambda s, k=shape: scipy_log_likelihood(sample, k, s), 2000, 12000) == approx(
            floor, abs=1e-3
        )
    heights = [through(scale, 1) for scale in region.scale]
    heights += [through(b10, -math.log(0.9)) for b10 in region.quantile(0.1)]
    heights += [through(2500, side[0]) for side in region.cumulative_hazard(np.array([2500.0]))]
    assert heights == approx([floor] * 6, abs=2e-3)


def test_90_percent_bounds_cover_about_90_percent():
    random, covered = np.random.default_rng(4), np.zeros(4)
    truth = (2.0, 5000, 5000 * (-math.log(0.9)) ** 0.5, (3000 / 5000) ** 2)
    for _ in range(1000):
        life, stop = 5000 * random.weibull(2, 60), random.uniform(0, 9000, 60)
        region = likelihood_region(fit_weibull(sample_of(np.minimum(life, stop), life < stop)))
        bounds = (
            region.shape,
            region.scale,
            region.quantile(0.1),
            np.ravel(region.cumulative_hazard(np.array([3000.0]))),
        )
        covered += [low < true < high for (low, high), true in zip(bounds, truth, strict=True)]
    assert covered / 1000 == approx([0.9] * 4, abs=0.03)  # three standard errors


def test_counts_equal_repeated_rows():
    sample = mixed_sample(1)
    rows = np.repeat(np.arange(len(sample.upper)), sample.count.astype(int))
    each = sample_of(
        sample.upper[rows], sample.failed[rows], None, sample.truncated_at[rows], sample.lower[rows]
    )
    assert fit_weibull(each).life.shape == approx(fit_weibull(sample).life.shape, rel=1e-6)


@pytest.mark.parametrize("unit", [1e-6, 2e5])  # the second puts the hours near 1e9
@pytest.mark.parametrize("seed", range(2))
def test_the_unit_of_time_does_not_matter(unit, seed):
    s = mixed_sample(seed)
    plain = fit_weibull(s)
    scaled = fit_weibull(
        sample_of(s.upper * unit, s.failed, s.count, s.truncated_at * unit, s.lower * unit)
    )
    assert (scaled.life.shape, scaled.life.scale / unit) == approx(
        (plain.life.shape, plain.life.scale), rel=1e-5
    )
    assert likelihood_region(scaled).shape == approx(likelihood_region(plain).shape, rel=1e-5)


@pytest.mark.parametrize(
    ("ends", "failed", "good", "says"),
    [
        ([], [], None, "None has failed"),
        ([100, 200], [0, 0], None, "None has failed"),
        ([500], [1], None, "One failure"),
        ([100, 300, 500], [0, 0, 1], None, "One failure"),
        ([500, 500, 500], [1, 1, 1], None, "same hours"),
        ([1e9, 1e9 + 1, 1e9 + 2], [1, 1, 1], None, "same hours"),
        ([0, 400], [1, 0], None, "zero hours"),
        ([900, 900, 900], [1, 1, 0], [0, 0, 900], "cannot tell"),  # one look says nothing of shape
        ([900, 900], [1, 1], [400, 400], "same hours"),
    ],
)
def test_a_record_that_gives_no_life_says_so(ends, failed, good, says):
    with pytest.raises(NoFit, match=says):
        fit_weibull(sample_of(ends, failed, lower=good))


@pytest.mark.parametrize(
    ("ends", "failed", "count"),
    [
        ([500, 900, 1200], [1, 0, 0], [1, 1, 1]),
        ([500, 500, 800, 800], [1, 1, 1, 0], [1, 1, 1, 1]),
        ([*range(100, 1001, 100), 1000], [1] * 10 + [0], [1] * 10 + [3990]),
    ],
)
def test_thin_records_agree_with_scipy(ends, failed, count):
    each, flags = np.repeat(ends, count), np.repeat(failed, count).astype(bool)
    data = stats.CensoredData(each[flags], right=each[~flags])
    shape, _, scale = stats.weibull_min.fit(data, 1.5, floc=0, scale=5000)
    life = fit_weibull(sample_of(ends, failed, count)).life
    assert (life.shape, life.scale) == approx((shape, scale), rel=2e-3)


def test_lives_of_no_length_change_nothing():
    plain = fit_weibull(sample_of([300, 700, 900], [1, 1, 0]))
    assert fit_weibull(sample_of([0, 0, 300, 700, 900], [0, 1, 1, 1, 0])).life == plain.life


def test_any_small_record_gives_a_true_peak_or_a_refusal():
    random, fitted = np.random.default_rng(9), 0
    for _ in range(300):
        n = random.integers(1, 6)
        end = random.choice([0, 1, 500, 501, 4000, 4000, 30000], n).astype(float)
        start = end * random.choice([0, 0, 0, 0.5, 1], n)
        good = np.where(random.random(n) < 0.3, start, end)
        sample = sample_of(end, random.random(n) < 0.6, None, start, good)
        try:
            fit = fit_weibull(sample)
        except NoFit:
            continue
        fitted += 1
        (low, high), life = likelihood_region(fit).shape, fit.life
        assert low < life.shape < high
        for k, s in ((1.02, 1), (0.98, 1), (1, 1.02), (1, 0.98)):
            assert (
                fit.likelihood.of(type(life)(life.shape * k, life.scale * s))
                <= fit.log_likelihood + 1e-7
            )
    assert fitted > 50
