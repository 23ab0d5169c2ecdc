"""The search for cluster schemes."""

import time

import numpy as np
import pandas as pd

from agglom.analyses.clusters.methods.criteria import penalties
from agglom.analyses.clusters.methods.detection import detect, null_gains
from agglom.analyses.clusters.methods.paths import default_radius
from agglom.core.monte_carlo import Streams
from benchmarks.measure import alone, main, real_data, seconds
from tests import planted
from tests.literal import clusters as slow
from tests.public_data import us_counties


def literal() -> None:
    """3,000 simulated plants on 300 regions, against the search that rebuilds every hull"""
    random = np.random.default_rng(1)
    (network, points), area = planted.triangulated(300, random), random.lognormal(0, 0.5, 300)
    plants = planted.lumpy_plants(points, area, 3000, 5, random)
    terrain = planted.terrain_of(network, area)
    ours = seconds(detect, terrain, plants, repeats=10)
    ground = slow.Map(network)
    began = time.perf_counter()
    expected = slow.search(
        ground, plants, area, penalties("bic", 3000, 301), default_radius(network)
    )
    theirs = time.perf_counter() - began
    same = expected == slow.as_sets(detect(terrain, plants).labels)
    print(f"{1e3 * ours:.1f} ms against {theirs:.1f} s: {theirs / ours:,.0f} times. Equal: {same}")


def counties() -> None:
    """289 industries on 3,108 US counties, on one core"""
    data = us_counties(real_data())
    print(f"path tables: {seconds(planted.terrain_of, data.network, data.area, repeats=2):.1f} s")
    terrain, rows = planted.terrain_of(data.network, data.area), {}
    detect(terrain, data.counts.plants(data.counts.selection[0]))
    for code in data.counts.selection:
        plants = data.counts.plants(code)
        draw = seconds(null_gains, terrain, plants.sum(), Streams(1), range(10)) / 10
        rows[code] = seconds(detect, terrain, plants), 1e3 * draw
    table = pd.DataFrame.from_dict(rows, "index", columns=["search (s)", "null draw (ms)"])
    for name, chosen in {"manufacturing": table[table.index.str[0] == "3"], "all": table}.items():
        print(f"{name}, {len(chosen)} industries\n{chosen.agg(['median', 'max']).round(3)}")


def _grow(size: int) -> str:
    random = np.random.default_rng(1)
    (network, points), area = planted.triangulated(size, random), random.lognormal(0, 0.5, size)
    plants = planted.lumpy_plants(points, area, 5 * size, size // 100, random)
    detect(planted.terrain_of(planted.triangulated(9, random)[0], np.ones(9)), np.arange(9))
    began, terrain = time.perf_counter(), planted.terrain_of(network, area)
    tables, search = time.perf_counter() - began, seconds(detect, terrain, plants)
    draw = seconds(null_gains, terrain, 5 * size, Streams(1), range(5)) / 5
    return f"tables {tables:.1f} s, search {search:.2f} s, null draw {1e3 * draw:.0f} ms"


def growth() -> None:
    """simulated maps with five plants to a region, on one core"""
    for size in (1500, 5000, 15_000, 20_000):
        timings, peak = alone(_grow, size)
        print(f"{size:,} regions: {timings}, {peak:.2f} GB", flush=True)


if __name__ == "__main__":
    main(literal, counties, growth)
