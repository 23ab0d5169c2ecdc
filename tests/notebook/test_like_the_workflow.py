"""Each call gives the workflow's tables, with options that are not the defaults."""

from dataclasses import fields

import geopandas
import pandas as pd
import pytest

import agglom
from agglom.report.csv_files import write_csv
from agglom.study.analyses import part_of
from tests.workflow.harness import Study, write_inputs

OPTIONS = {
    "localization": {"draws": 19, "band": "erl", "max_distance": 90, "pairs": [["101", "102"]]},
    "clusters": {"draws": 19, "reference": "plants", "criterion": "aic", "zeta": 0.7},
    "concentration": {"delta": 2, "censoring": "none", "permutations": 39},
    "profiles": {"min_plants": 5},
    "dynamics": {"horizon": 4, "weights": "queen", "lattice": 9, "flips": 19, "bootstrap": 19}
    | {"permutations": 19, "forecast_draws": 9},
    "citations": {"draws": 19, "originating_years": [1992, 1992], "min_places": 3}
    | {"controls": "class", "distances": "median", "robustness": False},
}
CITATION_INPUTS = {
    name: f"simulated_{name}.csv.gz" for name in ("patents", "inventors", "citations")
}
CITATION_INPUTS["places"] = "places.csv"
COLUMNS = {"industry": "line of work"}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calls") / "inputs"
    write_inputs(folder)
    plants = pd.read_csv(folder / "plants.csv", dtype=str).rename(columns=COLUMNS)
    plants.assign(wave=2000 + plants.index % 2).to_csv(folder / "plants.csv", index=False)
    inputs = {"establishments": {"path": "plants.csv", "columns": COLUMNS}, **CITATION_INPUTS}
    content = OPTIONS | {
        "seed": 7,
        "by": "wave",
        "by_kind": "classes",
        "inputs": inputs | {"regions": "regions.geojson", "panel": "incomes.csv"},
        "industries": {"include": ["10*"], "min_establishments": 12},
        "figures": {"leading": 0, "dpi": 50},
    }
    study = Study.of(content, folder, folder.with_name("out"))
    study.run_in_process()
    return study


def called(analysis, folder):
    options = OPTIONS[analysis] | {"seed": 7, "cores": 1}
    regions = geopandas.read_file(folder / "regions.geojson")
    if analysis == "dynamics":
        return agglom.estimate_dynamics(pd.read_csv(folder / "incomes.csv"), regions, **options)
    if analysis == "citations":
        tables = {name: pd.read_csv(folder / f, dtype=str) for name, f in CITATION_INPUTS.items()}
        return agglom.citation_test(**tables, **options)
    plants = pd.read_csv(folder / "plants.csv", dtype=str)
    strata = {"by": "wave", "by_kind": "classes", "columns": COLUMNS}
    if analysis == "profiles":
        return agglom.profile_regions(plants, regions, **strata, **OPTIONS[analysis])
    call = {
        "localization": agglom.localization_test,
        "clusters": agglom.find_clusters,
        "concentration": agglom.fit_concentration,
    }[analysis]
    options |= strata | {"min_establishments": 12}
    return call(plants, regions=regions, industries="10*", **options)


def test_each_call_gives_the_tables_of_the_workflow(study, tmp_path):
    for analysis in OPTIONS:
        result = called(analysis, study.path.parent)
        attributes = {field.name for field in fields(result)}
        for declared in part_of(analysis, "results").TABLES:
            stored = study.output / analysis / declared.file
            if not stored.exists() or declared.name == "coagglomeration_matrix":
                continue
            assert declared.name in attributes
            table = getattr(result, declared.name)
            if stored.suffix == ".csv":
                write_csv(tmp_path / "table.csv", table)
                assert (tmp_path / "table.csv").read_text() == stored.read_text(), stored
            else:
                pd.testing.assert_frame_equal(table.reset_index(drop=True), pd.read_parquet(stored))
