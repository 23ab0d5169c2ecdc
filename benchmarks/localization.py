"""The tests of establishments, beside the R package dbmss where that is installed."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import agglom
from agglom.geography.systems import LON_LAT, transformed
from benchmarks.measure import alone, main, real_data, seconds
from tests import planted

DRAWS = 999


def plants(tested: int, everyone: int) -> pd.DataFrame:
    table = pd.DataFrame(planted.towns(everyone, np.random.default_rng(1)), columns=["x", "y"])
    return table.assign(industry=np.where(table.index < tested, "tested", "other"))


def _dbmss(table: pd.DataFrame, end: float, envelope: str, draws: int) -> float:
    """Seconds a draw, or NaN."""
    probe = ["Rscript", "-e", "library(dbmss)"]
    if not shutil.which("Rscript") or subprocess.run(probe, capture_output=True).returncode:
        print("dbmss is not installed, so it is not measured")
        return np.nan
    with tempfile.NamedTemporaryFile(suffix=".csv") as file:
        points = table[["x", "y", "industry"]].set_axis(["X", "Y", "PointType"], axis=1)
        points.assign(PointWeight=1).to_csv(file.name, index=False)
        script = [
            "Rscript",
            Path(__file__).with_name("dbmss.R"),
            file.name,
            str(end),
            envelope,
            str(draws),
        ]
        return float(subprocess.check_output(script))


def _timed(*given: Any, **keys: Any) -> float:
    """On one core, after a small call that loads the kernels."""
    agglom.localization_test(
        plants(2100, 2200), crs="km", draws=19, estimators=keys.get("estimators", "K")
    )
    return seconds(lambda: agglom.localization_test(*given, draws=DRAWS, cores=1, **keys))


def manufacturing() -> None:
    """the register's 86 manufacturing industries on one core: our K and L, and dbmss's exact Kd"""
    folder = real_data() / "us-zips"
    counts = pd.read_csv(folder / "counts_2016.csv.gz", dtype={"zip": str, "industry": str})
    counts = counts[counts["industry"].str.startswith("3")]
    centres = pd.read_csv(folder / "centres.csv.gz", dtype={"zip": str}).drop(columns="state")
    ours = _timed(counts, regions=centres, digits=4, max_distance=1500)
    table = counts.loc[counts.index.repeat(counts["plants"])].merge(centres)
    table[["x", "y"]] = transformed(table[["lon", "lat"]].to_numpy(), LON_LAT, "EPSG:5070") / 1000
    sizes = table["industry"].str[:4].value_counts().sort_values()
    timed, each = sizes.iloc[[20, 45, 65]], []
    for code, n in timed.items():
        # A draw's pairs are what takes time. With few other sites, dbmss pays for nothing else.
        tested = table["industry"].str.startswith(str(code))
        sample = pd.concat(
            [table[tested].assign(industry="tested"), table[~tested].sample(n, random_state=1)]
        )
        each.append(_dbmss(sample, 1500, "KdEnvelope", 10))
        print(f"dbmss, {code} with {n:,} plants: {each[-1]:.2f} s a draw", flush=True)
    theirs = (DRAWS + 1) * each[-1] * np.sum((sizes / timed.iloc[-1]) ** 2)
    print(
        f"agglom {ours:.0f} s. dbmss, scaled by pairs: {theirs:,.0f} s, {theirs / ours:,.0f} times"
    )


def ratio() -> None:
    """an M envelope of 2,000 among 100,000 simulated points on one core, up to 30 km"""
    table = plants(2000, 100_000)
    ours = _timed(table, "tested", crs="km", estimators="M", max_distance=30)
    theirs = (DRAWS + 1) * _dbmss(table, 30, "MEnvelope", 5)
    print(f"agglom {ours:.0f} s. dbmss, 5 draws timed: {theirs:,.0f} s, {theirs / ours:,.0f} times")


def _test_one(tested: int) -> float:
    table = plants(tested, 2 * tested)
    return seconds(lambda: agglom.localization_test(table, "tested", crs="km", draws=2))


def memory() -> None:
    """peak memory of one industry's test with 2 draws"""
    for tested in (10_000, 100_000):
        took, peak = alone(_test_one, tested)
        print(f"{tested:,} plants: {peak:.2f} GB, {took:.0f} s")


if __name__ == "__main__":
    main(manufacturing, ratio, memory)
