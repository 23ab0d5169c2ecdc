"""The kinds of strata, and the part of the map that a place has."""

from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pytest

import agglom
from agglom.core.notes import Notes
from agglom.geography.systems import PLANE
from agglom.regional.kinds import classify_strata
from agglom.regional.strata import Strata
from tests import planted
from tests.workflow.harness import Study

CASE = Path(__file__).parents[1] / "cases/runs/by-city-whole-map"


def kind_of(names, apart, random, by_kind=None):
    parts = [
        pd.DataFrame(random.uniform(0, 10, (40, 2)) + apart * at, columns=["x", "y"]).assign(
            stratum=name
        )
        for at, name in enumerate(names)
    ]
    plants = pd.concat(parts, ignore_index=True).assign(plants=1, crs=PLANE)
    return classify_strata(plants, by_kind, Notes())


@pytest.mark.parametrize(
    "in_time",
    [
        ["1998", "2008"],
        ["2019-Q4", "2020-Q1"],
        ["2019-12-31", "2020-01-15"],
        ["31/12/2019", "01/02/2020"],
    ],
)
def test_years_and_dates_are_periods_in_the_order_of_time(in_time, random):
    strata = kind_of(in_time[::-1], 100, random)
    assert (strata.kind, strata.names, strata.leading) == ("periods", in_time, in_time[-1])


def test_places_lie_apart_and_classes_mingle(random):
    assert kind_of(["Lyon", "Nice"], 100, random).kind == "places"
    assert kind_of(["large", "small"], 0, random).kind == "classes"
    assert kind_of(["Lyon", "Nice"], 100, random, "classes").kind == "classes"


def test_which_strata_are_compared():
    periods = Strata("periods", dict.fromkeys("abc", 1), {})
    assert periods.comparisons() == [("a", "b"), ("b", "c"), ("a", "c")]
    assert len(Strata("places", dict.fromkeys("abcdefghij", 1), {}).comparisons()) == 45
    many = Strata("places", dict.fromkeys("abcdefghij", 1) | {"k": 2}, {})
    assert many.comparisons() == [("k", name) for name in "abcdefghij"]


def test_even_cities_have_no_clusters(tmp_path):
    study = Study(CASE / "study.yaml", tmp_path)
    study.run_in_process()
    summary = pd.read_csv(tmp_path / "clusters/summary.csv")
    assert (
        summary[["city", "clusters"]].to_numpy().tolist() == [["East", 0]] * 2 + [["West", 0]] * 2
    )
    counts, regions = (
        pd.read_csv(CASE / "counts.csv", dtype=str),
        geopandas.read_file(CASE / "regions.geojson"),
    )
    on_one_map = agglom.find_clusters(counts, regions, by="city", by_kind="classes", draws=19)
    assert on_one_map.summary["clusters"].min() > 0


def test_a_place_is_searched_as_if_its_part_were_the_whole_map(random):
    regions = planted.grid_map(8)
    regions["side"] = np.where(regions.centroid.x < 40, "west", "east")
    counts = regions[["region", "side"]].assign(industry="a", plants=random.poisson(2, 64))
    counts.loc[counts.query("side == 'west'").index[:3], "plants"] += 20
    west = regions["side"] == "west"
    both = agglom.find_clusters(counts, regions, by="side", draws=19).summary.set_index("side")
    alone = agglom.find_clusters(counts[west], regions[west], draws=19).summary.iloc[0]
    for column in ("clusters", "bic_gain", "p_value", "global_extent"):
        assert both.loc["west", column] == pytest.approx(alone[column])


def test_codes_that_vanish_and_appear_are_questioned():
    cells = [(2017, "511"), (2017, "3"), (2022, "513"), (2022, "3")]
    rows = [(region, *cell, 9 + len(region)) for cell in cells for region in ("a", "bb", "c", "d")]
    counts = pd.DataFrame(rows, columns=["region", "year", "industry", "plants"])
    with pytest.warns(agglom.DataWarning, match="511 vanish and 513 appear"):
        agglom.fit_concentration(counts, by="year")
