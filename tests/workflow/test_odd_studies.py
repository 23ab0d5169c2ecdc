"""A study that `check` calls ready runs through to its report."""

import os
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from agglom import InputError
from agglom.study.file import load_study
from agglom.workflow.check import check_study
from tests import planted
from tests.workflow.harness import Study

CASES = Path(__file__).parent.parent / "cases/runs"
SEEDS = int(os.environ.get("AGGLOM_ODD_STUDIES", "6"))
CODES = ["1", "01", "a", "A", "x/y", "=1+1", "nan", "industry", "製造業" * 30, "100%_$", "con"]
COLUMNS = ["year", "Cluster", "fid", "geom", "district", "entry", "from", "a b", "N", "Industry"]
STRATA = [["2001", "2002", "2010"], ["2020-01-31", "2020-06-30"], ["East", "west", "West"], ["1"]]


def run_case(name, tmp_path):
    folder = shutil.copytree(CASES / name, tmp_path / name)
    Study(folder / "study.yaml", tmp_path / "out").run_in_process()
    return tmp_path / "out"


def test_a_city_with_no_industry_large_enough_gets_notes(tmp_path):
    summary = pd.read_csv(
        run_case("small-city-crashes-clusters", tmp_path) / "clusters/summary.csv"
    )
    assert summary.query("city == 'East'")["note"].str.startswith("Too small").all()
    assert summary.query("city == 'West'")["clusters"].notna().all()


def test_by_may_be_a_name_that_a_geopackage_has(tmp_path):
    assert "Cluster" in pd.read_csv(
        run_case("by-column-named-cluster", tmp_path) / "clusters/summary.csv"
    )


def test_long_codes_get_shortened_file_names(tmp_path):
    assert len(list(run_case("long-names-file-name", tmp_path).glob("*/figures/pair_*"))) == 2


def odd_study(random, folder):
    """Tiny and lopsided industries and strata, awkward names, and a random choice of options."""

    def pick(*options):
        return options[random.integers(len(options))]

    side, size = pick(2, 4), pick(12, 60, 200)
    codes = random.choice(CODES, pick(1, 2, 4), replace=False).tolist()
    points = random.uniform(0, 10 * side, (pick(2, 8, size), 2))
    plants = pd.DataFrame(points[random.integers(len(points), size=size)], columns=["x", "y"])
    plants["industry"] = random.choice(codes, size, p=random.dirichlet(np.ones(len(codes))))
    plants["status"] = random.choice(["", "new", "old"], size)
    if pick(True, False):
        plants["employment"] = random.choice([0, 1, 50, np.nan], size)
    if pick(True, False):
        plants["id"] = [f"p{number}" for number in random.integers(size, size=size)]
    by, strata = pick(None, *COLUMNS), pick(*STRATA)
    if by:
        plants[by] = random.choice(strata, size, p=random.dirichlet(np.ones(len(strata))))
        if pick(True, False):  # Places, side by side.
            plants[by] = np.array(strata)[(plants["x"] * len(strata) // (10 * side)).astype(int)]
    plants.to_csv(folder / "plants.csv", index=False)
    regions = planted.grid_map(side)
    regions.to_wkt().to_csv(folder / "map.csv", index=False)

    pairs = [codes[:2]] if len(codes) > 1 and pick(True, False) else []
    content = {
        "inputs": {
            "establishments": {
                "path": "plants.csv",
                "crs": "km",
                "columns": {"industry": "industry"},
            },
            "regions": {"path": "map.csv", "crs": "km"},
        },
        "industries": {"min_establishments": pick(1, 3, 10, 40)},
        "localization": {
            "draws": pick(1, 19),
            "estimators": pick(["K", "L"], ["L"], ["M"], ["K", "m"]),
            "weighted": "employment" in plants and pick(True, False),
            "groups": pick(None, "status"),
            "pairs": pick(pairs, "all"),
            "max_distance": pick(None, 0.5, 30),
        },
        "clusters": {"draws": pick(0, 19), "reference": pick("area", "plants"), "pairs": pairs},
        "concentration": {"delta": 1, "permutations": pick(0, 19)},
        "figures": {"leading": pick(0, 1), "dpi": 50},
    }
    return Study.of(content | {"by": by}, folder, folder / "out")


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_random_odd_study_that_check_accepts_gets_its_report(seed, tmp_path):
    random = np.random.default_rng(seed)
    for _ in range(50):
        study = odd_study(random, tmp_path)
        try:
            check_study(load_study(study.path))
        except InputError:
            continue
        study.run_in_process()
        assert (study.output / "report.html").exists()
        return
    pytest.fail("check refused every study")
