"""Whole studies through `agglom run` on two cores, from the files to the report."""

import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from agglom.core.home import HOME
from agglom.example import simulated_patents
from benchmarks.measure import main, program, real_data, run_study, time_run
from tests import planted
from tests.public_data import county_inputs, tri_source, us_states


def bundled(name: str) -> dict[str, Any]:
    return yaml.safe_load((HOME / "config" / f"{name}.yaml").read_text())


def example() -> None:
    """the bundled example"""
    time_run("example")


def starter() -> None:
    """the study that `agglom init` writes"""
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([*program(), "init", folder := Path(scratch, "mine")], check=True)
        time_run("starter", folder / "study.yaml")


def _tri(**settings: Any) -> dict[str, Any]:
    return {
        "inputs": {"establishments": tri_source(real_data())},
        "industries": {"digits": 4},
        "localization": settings,
    }


def plants() -> None:
    """localization of TRI's manufacturing plants by 4-digit industry, with 999 draws"""
    run_study("plants", _tri())


def all_pairs() -> None:
    """the same, with every pair of industries"""
    run_study("all-pairs", _tri(pairs="all"))


def shifted_pairs() -> None:
    """the same pairs by shifting alone"""
    run_study("shifted-pairs", _tri(pairs="all", pair_curves=False))


def decades() -> None:
    """the same plants in four years"""
    inputs = {"establishments": str(real_data() / "us-plants/TRI_by_decade.csv.gz")}
    run_study("decades", _tri() | {"by": "year", "inputs": inputs})


def _register() -> dict[str, Any]:
    study = bundled("us_zips")
    files = {
        name: str(real_data() / "us-zips" / Path(path).name)
        for name, path in study["inputs"].items()
    }
    return study | {"inputs": files}


def register() -> None:
    """7.7 million establishments at the centres of their ZIP codes"""
    run_study("register", _register())


def scattered() -> None:
    """the same counts, scattered to distinct simulated points"""
    folder, random = real_data() / "us-zips", np.random.default_rng(1)
    counts = pd.read_csv(folder / "counts_2016.csv.gz").merge(
        pd.read_csv(folder / "centres.csv.gz")
    )
    table = counts.loc[counts.index.repeat(counts["plants"]), ["industry", "lon", "lat"]]
    table[["lon", "lat"]] += random.normal(0, 0.02, (len(table), 2))
    with tempfile.TemporaryDirectory() as scratch:
        table.to_parquet(path := Path(scratch, "plants.parquet"), index=False)
        inputs = {"establishments": {"path": str(path), "simulated": True}}
        run_study("scattered", bundled("us_zips") | {"inputs": inputs})


def county_clusters() -> None:
    """clusters of 86 manufacturing industries against all plants on 3,108 counties, 99 draws"""
    run_study(
        "county-clusters",
        {
            "inputs": county_inputs(real_data()),
            "industries": {"include": "3*"},
            "clusters": {"reference": "plants"},
        },
    )


def county_concentration(**settings: Any) -> None:
    """concentration of 289 industries on 3,108 counties"""
    inputs = {
        n: path
        for n, path in county_inputs(real_data()).items()
        if n not in ("roads", "land_cover")
    }
    run_study("county-concentration", {"inputs": inputs, "concentration": settings})


def county_spillovers() -> None:
    """the same with `fit: false`"""
    county_concentration(fit=False)


def large_map() -> None:
    """the spillovers of 20 simulated industries on 10,000 regions"""
    random, codes = np.random.default_rng(1), planted.grid_codes(100)
    plants = random.poisson(random.lognormal(0, 1, (len(codes), 1)), (len(codes), 20)) + 1
    with tempfile.TemporaryDirectory() as folder:
        counts, shapes = Path(folder, "counts.csv"), Path(folder, "regions.parquet")
        table = (
            pd.DataFrame(plants, codes)
            .add_prefix("i")
            .rename_axis(index="region", columns="industry")
        )
        table.stack().rename("plants").to_csv(counts)
        planted.grid_map(100).to_parquet(shapes)
        inputs = {
            "counts": {"path": str(counts), "simulated": True},
            "regions": {"path": str(shapes), "crs": "km"},
        }
        run_study("large-map", {"inputs": inputs, "concentration": {"fit": False}})


def county_profiles() -> None:
    """profiles of 3,108 counties with 289 industries"""
    inputs = {
        name: county_inputs(real_data())[name] for name in ("counts", "industry_names", "regions")
    }
    run_study("county-profiles", {"inputs": inputs, "profiles": {}})


def zip_profiles() -> None:
    """profiles of the register's 38,000 ZIP codes"""
    study = _register()
    del study["localization"]
    run_study("zip-profiles", study | {"profiles": {}})


def states() -> None:
    """dynamics of the US states at the paper's settings"""
    with tempfile.TemporaryDirectory() as folder:
        us_states().to_parquet(shapes := Path(folder, "states.parquet"))
        inputs = {
            "panel": str(real_data() / "us-states/gdp_per_capita.csv"),
            "panel_regions": str(shapes),
        }
        run_study("states", bundled("us_states") | {"inputs": inputs})


def large_panel() -> None:
    """dynamics of 3,136 simulated regions over 50 years"""
    with tempfile.TemporaryDirectory() as folder:
        panel, shapes = Path(folder, "panel.csv"), Path(folder, "regions.parquet")
        planted.panel_of(planted.independent_incomes(56**2, 50, np.random.default_rng(1))).to_csv(
            panel, index=False
        )
        planted.grid_map(56).to_parquet(shapes)
        inputs = {"panel": {"path": str(panel), "simulated": True}, "regions": str(shapes)}
        run_study("large-panel", {"inputs": inputs, "dynamics": {}})


def patents() -> None:
    """simulated citations at the paper's size: both controls, both distances, and robustness"""
    with tempfile.TemporaryDirectory() as folder:
        tables = simulated_patents.simulate(
            simulated_patents.SCENARIOS["paper"], simulated_patents.real_places()
        )
        simulated_patents.write(tables, Path(folder))
        inputs = {
            name: {"path": f"{folder}/simulated_{name}.csv.gz", "simulated": True}
            for name in tables
        }
        settings = {"originating_years": list(simulated_patents.ORIGINATING_YEARS), "draws": 1000}
        run_study(
            "patents",
            {"inputs": inputs | {"places": "example:places.csv.gz"}, "citations": settings},
        )


if __name__ == "__main__":
    main(
        example,
        starter,
        plants,
        all_pairs,
        shifted_pairs,
        decades,
        register,
        scattered,
        county_clusters,
        county_concentration,
        county_spillovers,
        large_map,
        county_profiles,
        zip_profiles,
        states,
        large_panel,
        patents,
    )
