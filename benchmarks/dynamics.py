"""The local directional Moran scatter plot, on simulated panels."""

import numpy as np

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


if __name__ == "__main__":
    main(paper)
