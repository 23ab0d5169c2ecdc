"""The citation tests, on simulated patents."""

import numpy as np

from agglom.analyses.citations.methods.controls import Ragged
from agglom.analyses.citations.methods.draws import picks
from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.tests import run_class_tests
from agglom.example.simulated_patents import (
    ORIGINATING_YEARS,
    SCENARIOS,
    real_places,
    simulate,
)
from agglom.shards.work import Work
from benchmarks.measure import main, seconds
from tests.patent_pipeline import prepared

ONE_CASE = {"controls": ["class"], "distances": ["minimum"], "robustness": False}
SETTINGS = Citations(originating_years=ORIGINATING_YEARS, draws=1000, **ONE_CASE)


def paper() -> None:
    """384 classes, 1,000 draws, K and L with their bands, on one core"""
    places = real_places()
    data = prepared(simulate(SCENARIOS["paper"], places) | {"places": places}, SETTINGS)
    print(data.tables["sizes"])
    results, classes, distances = {}, data.tables["classes"], data.measured[0].distances
    ours = seconds(
        lambda: results.update(
            run_class_tests(data.measured, data.matched, classes, SETTINGS, Work())
        )
    )
    timed = np.linspace(0, len(classes) - 1, 6).astype(int)
    ends, summary, theirs = np.cumsum(classes["n"].to_numpy()), results["summary"], 0.0
    for at in timed:
        of_class = distances.rows(ends[at] - classes["n"][at], ends[at])
        widths = summary.iloc[2 * at : 2 * at + 2]
        theirs += seconds(
            _direct, of_class, *widths["bandwidth"], *widths[["binwidth", "max_distance"]].iloc[0]
        )
    scaled = theirs * 10 * classes["n"].sum() / classes["n"][timed].sum()
    print(f"agglom {ours:.0f} s. NumPy with direct sums and no bands, 100 draws of 6 classes timed")
    print(f"and scaled: {scaled:,.0f} s, {scaled / ours:.0f} times")


def _direct(distances: Ragged, h_k: float, h_l: float, width: float, end: float) -> None:
    grid, random = np.linspace(0, end, 512)[:, None], np.random.default_rng(1)
    edges = np.arange(0, end + h_l + width, width)
    gap = edges[1:] - width / 2 - grid
    weight = np.maximum(1 - np.abs(gap) / h_l, 0)
    s0, s1, s2 = (np.sum(weight * gap**power, axis=1, keepdims=True) for power in range(3))
    local_linear = weight * (s2 - s1 * gap) / (s2 * s0 - s1**2)
    for _ in range(100):
        drawn = distances.values[picks(distances, random)]
        sum(np.exp(-0.5 * ((grid - mirror * drawn) / h_k) ** 2).sum(axis=1) for mirror in (1, -1))
        local_linear @ np.histogram(drawn, edges)[0]


if __name__ == "__main__":
    main(paper)
