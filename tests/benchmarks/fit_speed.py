"""A censored Weibull fit with its bounds, beside four peers, on the same simulated lives."""

import json
import sys
from functools import partial

import numpy as np

from tests.benchmarks.peers import in_peer_environment, median_seconds

SIZES = (300, 100_000)


def lives(size):
    random = np.random.default_rng(size)
    life, stop = 5000 * random.weibull(2, size), random.uniform(0, 9000, size)
    return np.minimum(life, stop), life < stop


def time_peers():
    import lifelines
    import surpyval
    from reliability.Fitters import Fit_Weibull_2P
    from relife.lifetime_models import Weibull

    def with_surpyval(end, failed, method=None):
        model = surpyval.Weibull.fit(end, c=(~failed).astype(int))
        return [model.param_cb(name, 0.1, method=method) for name in ("alpha", "beta")]

    fits = {
        "surpyval": with_surpyval,
        "reliability": lambda end, failed: Fit_Weibull_2P(
            end[failed], end[~failed], CI=0.9, show_probability_plot=False, print_results=False
        ),
        "relife": lambda end, failed: Weibull().fit(end, failed),
        "lifelines": lambda end, failed: lifelines.WeibullFitter(alpha=0.1).fit(end, failed),
    }
    times = {
        str(size): {
            name: median_seconds(partial(fit, *lives(size)), 5) for name, fit in fits.items()
        }
        for size in SIZES
    }
    data = lives(300)
    times["ratio"] = median_seconds(lambda: with_surpyval(*data, "lr"), 5)
    times["bounds"] = np.ravel(with_surpyval(*data, "lr")).tolist()
    print(json.dumps(times))


def main():
    from core.survival.bounds import likelihood_region
    from core.survival.censored_sample import sample_of
    from core.survival.fit import fit_weibull

    def fisher(end, failed):
        fit = fit_weibull(sample_of(end, failed))
        return fit.fisher_shape_bounds, fit.fisher_scale_bounds

    def ratio(end, failed):
        region = likelihood_region(fit_weibull(sample_of(end, failed)))
        return [*region.scale, *region.shape]

    peers = in_peer_environment(__spec__.name, "peers")
    for size in SIZES:
        data = lives(size)
        ours, theirs = median_seconds(lambda data=data: fisher(*data), 21), peers[str(size)]
        print(
            f"{size:,} lives, Fisher bounds: {1000 * ours:.2f} ms;",
            ", ".join(f"{name} {seconds / ours:.0f}x as long" for name, seconds in theirs.items()),
        )
    data = lives(300)
    ours = median_seconds(lambda: ratio(*data), 21)
    print(
        f"300 lives, likelihood-ratio bounds: {1000 * ours:.2f} ms; surpyval"
        f" {peers['ratio'] / ours:.0f}x as long"
    )
    print(
        "Largest relative difference from its bounds:"
        f" {np.abs(np.array(ratio(*data)) / peers['bounds'] - 1).max():.1e}"
    )


if __name__ == "__main__":
    time_peers() if sys.argv[1:] else main()
