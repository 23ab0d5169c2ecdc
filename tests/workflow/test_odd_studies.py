"""A study that `check` calls ready runs through to its report."""

import json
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
from tests.workflow.harness import EVERYTHING, Study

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


@pytest.mark.parametrize(
    ("case", "words"),
    [("ready-but-one-site", "are on one site"), ("ready-but-narrow-bandwidth", "is too small")],
)
def test_check_refuses_what_a_run_would(case, words):
    with pytest.raises(InputError, match=words):
        check_study(load_study(CASES / case / "study.yaml"))


@pytest.mark.parametrize("analysis", ["localization", "citations"])
@pytest.mark.parametrize("key", ["k_bandwidth", "l_bandwidth", "binwidth"])
def test_check_knows_the_least_width(inputs, tmp_path, analysis, key):
    def check(width):
        section = EVERYTHING[analysis] | {key: width}
        study = Study.of({"inputs": EVERYTHING["inputs"], analysis: section}, inputs, tmp_path)
        check_study(load_study(study.path))

    with pytest.raises(InputError, match=f"{key} is too small"):
        check(1e-6)
    check(5)


def test_check_refuses_a_lattice_that_misses_the_panel(inputs, tmp_path):
    content = {"inputs": EVERYTHING["inputs"], "dynamics": {"extent": [50, 60]}}
    with pytest.raises(InputError, match="no movement is near"):
        check_study(load_study(Study.of(content, inputs, tmp_path).path))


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
            **pick({}, {}, {"k_bandwidth": pick(1e-4, 2e-3)}, {"binwidth": pick(1e-6, 0.05)}),
        },
        "clusters": {"draws": pick(0, 19), "reference": pick("area", "plants"), "pairs": pairs},
        "concentration": {"delta": 1, "permutations": pick(0, 19)},
        "profiles": {"min_plants": pick(1, 50)},
        "figures": {"leading": pick(0, 1), "dpi": 50},
    }
    return Study.of(content | {"by": by}, folder, folder / "out")


def odd_counts(random, folder):
    """Counts by year, of plants, jobs or both, with a year that is empty or withheld."""
    regions = planted.grid_map(3)
    cells = [[2000, 2010, 2020], regions["region"], ["11", "12", "21"]]
    counts = pd.MultiIndex.from_product(cells, names=["year", "region", "industry"])
    counts = counts.to_frame(index=False)
    counts["plants"] = random.poisson(4, len(counts))
    counts["employment"] = 7.0 * counts["plants"]
    is_odd = counts["year"] == random.choice([2000, 2020])
    match random.integers(3):
        case 0:
            counts.loc[is_odd, ["plants", "employment"]] = 0
        case 1:
            counts.loc[is_odd, "employment"] = np.nan
        case 2:
            counts.loc[random.random(len(counts)) < 0.3, "employment"] = np.nan
    counts = counts.drop(columns=[[], ["plants"], ["employment"]][random.integers(3)])
    counts.to_csv(folder / "counts.csv", index=False)
    regions.to_wkt().to_csv(folder / "map.csv", index=False)
    content = {
        "by": "year",
        "inputs": {"counts": "counts.csv", "regions": {"path": "map.csv", "crs": "km"}},
        "concentration": {"fit": False, "permutations": 19},
        "profiles": {"min_plants": 5},
        "figures": {"leading": 1, "dpi": 50, "formats": ["png"]},
    }
    return Study.of(content, folder, folder / "out")


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("make", [odd_study, odd_counts])
def test_a_random_odd_study_that_check_accepts_gets_its_report(make, seed, tmp_path):
    random = np.random.default_rng(seed)
    for _ in range(50):
        study = make(random, tmp_path)
        try:
            check_study(load_study(study.path))
        except InputError:
            continue
        study.run_in_process()
        assert (study.output / "report.html").exists()
        headlines = json.loads((study.output / "manifest.json").read_text())["headlines"]
        assert all(len(headline.split()) <= 30 for headline in headlines)
        return
    pytest.fail("check refused every study")
