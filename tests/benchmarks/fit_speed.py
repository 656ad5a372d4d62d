"""A censored Weibull fit with its bounds, beside four peers, on the same simulated lives.

Both sides are timed alike: from arrays to a fit with its bounds, in CPU time, on one thread,
with imports and a first call left out.
"""

import json
import os
import subprocess
import sys
from functools import partial

import numpy as np

from tests.benchmarks.peers import ONE_THREAD, cpu_seconds, in_peer_environment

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
        str(size): {name: cpu_seconds(partial(fit, *lives(size))) for name, fit in fits.items()}
        for size in SIZES
    }
    data = lives(300)
    times["ratio"] = cpu_seconds(lambda: with_surpyval(*data, "lr"))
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
        ours, theirs = cpu_seconds(lambda data=data: fisher(*data)), peers[str(size)]
        print(
            f"{size:,} lives, Fisher bounds: {1000 * ours:.2f} ms;",
            ", ".join(
                f"{name} {1000 * seconds:.1f} ms, {seconds / ours:.0f}x as long"
                for name, seconds in theirs.items()
            ),
        )
    data = lives(300)
    ours = cpu_seconds(lambda: ratio(*data))
    print(
        f"300 lives, likelihood-ratio bounds: {1000 * ours:.2f} ms; surpyval"
        f" {peers['ratio'] / ours:.0f}x as long"
    )
    print(
        "Largest relative difference from its bounds:"
        f" {np.abs(np.array(ratio(*data)) / peers['bounds'] - 1).max():.1e}"
    )


if __name__ == "__main__":
    if sys.argv[1:] == ["peers"]:
        time_peers()
    elif sys.argv[1:] == ["ours"]:
        main()
    else:  # the number of threads is read when numpy is loaded
        command = [sys.executable, "-m", __spec__.name, "ours"]
        subprocess.run(command, env={**os.environ, **ONE_THREAD}, check=True)
