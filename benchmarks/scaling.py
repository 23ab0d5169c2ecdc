"""Each analysis at a usual size and at ten times it, on simulated data and two cores."""

import tempfile
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import agglom
from agglom.analyses.citations.steps.tests import run_class_tests
from agglom.core.notes import Notes
from agglom.example.simulated_patents import Scenario, real_places, simulate
from agglom.inputs.catalogue import read_input
from agglom.inputs.sources import Inputs
from agglom.shards.runner import CachingRunner
from agglom.shards.settings import Compute
from agglom.shards.store import ShardStore
from agglom.shards.work import InlineRunner, Shard, Work
from benchmarks.citations import SETTINGS
from benchmarks.measure import alone, main, seconds
from tests import planted
from tests.patent_pipeline import prepared
from tests.workflow.harness import dask_cluster

Call = Callable[[], Any]


def localization(plants: int) -> Call:
    table = pd.DataFrame(planted.towns(plants, np.random.default_rng(1)), columns=["x", "y"])
    return partial(
        agglom.localization_test, table.assign(industry=table.index % 50), crs="km", cores=2
    )


def _counts(regions: int) -> tuple[pd.DataFrame, Any]:
    random, shapes = np.random.default_rng(1), planted.grid_map(round(regions**0.5))
    points = shapes.centroid.get_coordinates().to_numpy() / 10
    area = random.lognormal(0, 0.3, len(shapes))
    counts = {
        f"i{at}": planted.lumpy_plants(points, area, 3 * regions, 1 + regions // 100, random)
        for at in range(50)
    }
    return pd.DataFrame(counts).assign(region=shapes["region"]), shapes.assign(
        economic_area=50 * area
    )


def clusters(regions: int) -> Call:
    return partial(agglom.find_clusters, *_counts(regions), cores=2)


def concentration(regions: int) -> Call:
    return partial(agglom.fit_concentration, *_counts(regions), cores=2)


def dynamics(regions: int) -> Call:
    side = round(regions**0.5)
    values = planted.independent_incomes(side**2, 30, np.random.default_rng(1))
    return partial(
        agglom.estimate_dynamics, planted.panel_of(values), planted.grid_map(side), cores=2
    )


def citations(count: int) -> Call:
    places = real_places()
    tables = simulate(Scenario(max(2, count // 1000), 1, patents=1950, citations=1000), places)

    def call() -> None:
        data = prepared(tables | {"places": places}, SETTINGS)
        run_class_tests(
            data.measured,
            data.matched,
            data.tables["classes"],
            SETTINGS,
            Work(runner=InlineRunner(2)),
        )

    return call


USUAL = {localization: 10_000, clusters: 400, concentration: 300, dynamics: 300, citations: 40_000}


def _timed(analysis: Callable[[int], Call], size: int) -> float:
    analysis(USUAL[analysis] // 10)()  # Loads the compiled kernels.
    return seconds(analysis(size))


def tenfold() -> None:
    """default settings; 50 industries, or 30 years; the size counts plants, regions or citations"""
    for analysis, usual in USUAL.items():
        for size in (usual, 10 * usual):
            took, peak = alone(_timed, analysis, size)
            print(f"{analysis.__name__}, {size:,}: {took:.1f} s, {peak:.2f} GB", flush=True)


def _read(path: Path) -> float:
    return seconds(read_input, "establishments", Inputs(establishments=str(path)), Notes())


def reading() -> None:
    """a CSV file of establishments, on one core"""
    for rows in (500_000, 5_000_000):
        degrees = (planted.towns(rows, np.random.default_rng(1)) / 50 + 30).round(5)
        table = pd.DataFrame(degrees, columns=["lon", "lat"]).assign(
            industry=np.arange(rows) % 300 + 1000
        )
        with tempfile.TemporaryDirectory() as folder:
            table.to_csv(path := Path(folder, "plants.csv"), index_label="id")
            took, peak = alone(_read, path)
        print(f"{rows:,} rows: {took:.0f} s, {peak:.2f} GB", flush=True)


def overhead() -> None:
    """the time to schedule, run and store each of 1,000 shards that do nothing"""
    with tempfile.TemporaryDirectory() as name, dask_cluster(Path(name, "dask"), 2) as remote:
        for label, scheduler in {
            "local threads": "local",
            "two worker processes": remote.address,
        }.items():
            compute = Compute(scheduler=scheduler, timeout=120)
            runner = CachingRunner(ShardStore(Path(name, label)), compute, 2, lambda *_: None)
            shards = [Shard(np.ma.size, (number,)) for number in range(1020)]
            with closing(runner):
                runner.map("", shards[:20])
                new, cached = (seconds(runner.map, "", shards[20:]) for _ in range(2))
            print(f"{label}: {new:.1f} ms for a new shard, {cached:.1f} ms for a cached one")


if __name__ == "__main__":
    main(tenfold, reading, overhead)
