"""The K and L tests of establishments, on simulated plants."""

import shutil
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial.distance import pdist

import agglom
from agglom.analyses.localization.methods.establishments import observe
from agglom.analyses.localization.methods.plants import median_distance
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.localize import localize
from agglom.core.monte_carlo import Streams
from agglom.curves.bandwidths import Rules
from agglom.geography.distances import Sites
from agglom.regional.settings import Industries
from agglom.shards.runner import KeepingRunner
from agglom.shards.settings import Compute
from agglom.shards.store import ShardStore
from agglom.shards.work import Work
from benchmarks.measure import alone, main, seconds
from tests import planted


def plants(tested: int, everyone: int) -> pd.DataFrame:
    table = pd.DataFrame(planted.towns(everyone, np.random.default_rng(1)), columns=["x", "y"])
    return table.assign(industry=np.where(table.index < tested, "tested", "other"))


def draw() -> None:
    """one draw of 4,000 among 20,000 plants on one core, K and L together"""
    table, random = plants(4000, 20_000), np.random.default_rng(1)
    points, timings = table[["x", "y"]].to_numpy(), {}
    for name, pool in (
        ("plane", Sites.of(points, "km")),
        ("sphere", Sites.of(points / 111, "EPSG:4326")),
    ):
        own, end = Plants(pool[:4000]), median_distance(pool, random)
        smoothing = observe(own, pool, end, Rules(), Streams(1)).choice.smoothing
        timings[name] = (
            seconds(null_curves, own, pool, smoothing, Streams(1), range(50), repeats=5) / 50
        )
        print(f"agglom on the {name}: {1e3 * timings[name]:.1f} ms")

    def with_scipy() -> None:
        np.histogram(pdist(points[random.choice(20_000, 4000, replace=False)]), 4096, (0, end))

    for name, theirs in {
        "pdist and histogram": seconds(with_scipy, repeats=10),
        "dbmss": _dbmss(table, end),
    }.items():
        if theirs:
            print(f"{name}: {1e3 * theirs:.0f} ms, {theirs / timings['plane']:.0f} times as long")
        else:
            print(f"{name} is not installed, so it was not measured")


def _dbmss(table: pd.DataFrame, end: float) -> float | None:
    probe = ["Rscript", "-e", "library(dbmss)"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True).returncode:
        return None
    with tempfile.NamedTemporaryFile(suffix=".csv") as file:
        columns = {"x": "X", "y": "Y", "industry": "PointType"}
        table.rename(columns=columns).assign(PointWeight=1).to_csv(file.name, index=False)
        script = ["Rscript", Path(__file__).with_name("dbmss.R"), file.name, str(end)]
        return float(subprocess.run(script, capture_output=True, check=True).stdout)


def cores() -> None:
    """the same industry with 1,999 draws, as shards on the local Dask cluster"""
    table = plants(4000, 20_000).assign(crs="km", file="simulated", row=0)

    def test(threads: int, draws: int = 1999) -> None:
        with tempfile.TemporaryDirectory() as folder:
            runner = KeepingRunner(ShardStore(Path(folder)), Compute(), threads, lambda *_: None)
            with closing(runner):
                settings = Industries(include=["tested"]), Localization(draws=draws)
                localize(table, *settings, Work(1, runner, threads=threads))

    test(1, 1)
    one, two = (seconds(test, threads, repeats=3) for threads in (1, 2))
    print(f"one core {one:.1f} s, two cores {two:.1f} s: {one / two:.2f} times as fast")


def _test_one(tested: int) -> float:
    table = plants(tested, 2 * tested)
    return seconds(lambda: agglom.localization_test(table, "tested", crs="km", draws=2))


def memory() -> None:
    """peak memory of one industry's test with 2 draws"""
    for tested in (10_000, 100_000):
        took, peak = alone(_test_one, tested)
        print(f"{tested:,} plants: {peak:.2f} GB, {took:.0f} s")


def size() -> None:
    """how often 1,000 random industries of 50 plants are called localized at 5%"""
    table = plants(0, 50_000).assign(industry=np.arange(50_000) % 1000)
    for band in ("erl", "duranton_overman"):
        for draws in (99, 999):
            summary = agglom.localization_test(table, crs="km", draws=draws, band=band).summary
            rates = summary.groupby("estimator")["localized"].mean()
            print(f"{band}, {draws} draws: K {rates['K']:.1%}, L {rates['L']:.1%}", flush=True)


if __name__ == "__main__":
    main(draw, cores, memory, size)
