"""The local directional Moran scatter plot, on simulated panels."""

import numpy as np
import pandas as pd

import agglom
from agglom.analyses.dynamics.methods.field import Lattice
from benchmarks.measure import main, seconds
from tests import planted
from tests.literal import dynamics as dense


def paper() -> None:
    """49 regions over 27 years, 300 bootstraps, 300 permutations, 1,000 forecasts, on one core"""
    from libpysal.weights import lat2W

    random = np.random.default_rng(1)
    values = planted.independent_incomes(49, 27, random)
    given = (planted.panel_of(values), planted.grid_map(7))
    settings = {"extent": (0.4, 1.6), "bandwidth_constant": 1.77}
    ours = seconds(lambda: agglom.estimate_dynamics(*given, cores=1, **settings), repeats=3)

    links, points = lat2W(7, 7).full()[0], Lattice(*[np.linspace(0.4, 1.6, 50)] * 2).points()
    model = values / values.mean(axis=0), links / links.sum(axis=1, keepdims=True), 10, points, 1.77
    theirs = seconds(dense.bootstrap_p, *model, [random] * 300)
    theirs += seconds(dense.permutation_p, *model, [random] * 300)
    theirs += seconds(dense.forecast, *model, 5, np.linspace(0, 2, 512), [random] * 1000)
    print(f"agglom {ours:.2f} s, dense NumPy {theirs:.1f} s: {theirs / ours:.0f} times")


def size() -> None:
    """the share of tested points flagged at 5% in 40 panels of 49 driftless, unrelated regions"""
    random, regions = np.random.default_rng(1), planted.grid_map(7)
    starts = random.uniform(0.7, 1.3, (40, 49, 1))
    panels = [
        planted.panel_of(own)
        for own in starts + random.normal(0, 0.02, (40, 49, 27)).cumsum(axis=2)
    ]
    rules = {
        "the paper's rule": {"significance": "paper"},
        "the default": {},
        "resample: regions": {"resample": "regions"},
        "the default, with movements that do not overlap": {"horizon": 1},
    }
    for name, settings in rules.items():
        fields = pd.concat(
            agglom.estimate_dynamics(p, regions, forecast_draws=1, **settings).field for p in panels
        )
        arrows = fields.dropna(subset="p_dy")["significant"].mean()
        spatial = fields.dropna(subset="p_spatial_dy")["significant_spatial"].mean()
        print(f"{name}: bootstrap {arrows:.1%}, permutations {spatial:.1%}", flush=True)


if __name__ == "__main__":
    main(paper, size)
