"""What all notebook calls take, and what they say."""

import json
import re

import geopandas
import libpysal
import matplotlib
import numpy as np
import pandas as pd
import pytest

import agglom
from agglom.core.home import HOME
from tests import planted

matplotlib.use("Agg")
REGIONS = planted.grid_map(6).assign(name=lambda cells: "Town " + cells["region"])


@pytest.fixture
def plants(random):
    """Everyone crowds into the south-west, but industry 7 has its own place in the north-east."""
    points = np.vstack(
        [
            random.uniform(0, 60, (900, 2)),
            random.uniform(0, 10, (900, 2)),
            random.uniform(50, 60, (25, 2)),
        ]
    )
    industry = np.append(random.choice([5, 6, 7], 1800, p=[0.45, 0.45, 0.1]), [7] * 25)
    shapes = geopandas.points_from_xy(*points.T)
    return geopandas.GeoDataFrame({"industry": industry, "site": shapes}, geometry="site")


def test_clusters_against_all_plants_are_not_the_large_city(plants):
    found = {
        reference: agglom.find_clusters(plants, REGIONS, 7, reference=reference)
        for reference in ("area", "plants")
    }
    land, share = (found[reference].clusters.iloc[0] for reference in found)
    assert (land["label"], share["label"]) == ("Town r000", "Town r035")
    inside = plants[plants.within(REGIONS.geometry[35])]
    quotient = (inside["industry"] == 7).mean() / (plants["industry"] == 7).mean()
    assert (share["location_quotient"], share["p_value"], share["economic_area"]) == pytest.approx(
        (quotient, 0.01, 100)
    )
    assert "Town r035" in repr(found["plants"]) and "Town r035" in found["plants"]._repr_html_()
    assert "Town r035" in agglom.plot_clusters(found["plants"], 7).get_legend().texts[0].get_text()


@pytest.mark.parametrize("call", [agglom.find_clusters, agglom.fit_concentration])
def test_each_stratum_is_a_study_of_its_own(plants, call):
    plants["city"] = np.where(plants.index % 2, "a", "b")
    both, alone = call(plants, REGIONS, by="city"), call(plants.query("city == 'b'"), REGIONS)
    assert (
        both.summary.query("city == 'b'")
        .drop(columns="city")
        .reset_index(drop=True)
        .equals(alone.summary)
    )


def test_the_classic_indexes_need_no_map(plants):
    named = geopandas.sjoin(plants, REGIONS)[["industry", "region"]]
    bare, mapped = (
        agglom.fit_concentration(named).summary,
        agglom.fit_concentration(plants, REGIONS).summary,
    )
    assert (
        bare["eg_plants"].equals(mapped["eg_plants"]) and bare["note"].str.contains("classic").all()
    )


@pytest.mark.parametrize("kind", [np.array, pd.Index, pd.Series, lambda codes: np.int64(codes[0])])
def test_industries_come_in_any_container(plants, kind):
    result = agglom.localization_test(plants, kind([7]), draws=19)
    assert set(result.summary["industry"]) == {"7"}
    assert agglom.plot_localization(result, np.int64(7)).get_title().startswith("L-density")
    matplotlib.pyplot.close()


def test_links_come_in_any_form_and_year_ends_are_years(random):
    values = planted.independent_incomes(36, 14, random)
    panel = planted.panel_of(values)
    rook = libpysal.weights.Rook.from_dataframe(REGIONS, ids="region")
    table = pd.concat(
        [
            rook.to_adjlist(drop_islands=True),
            pd.DataFrame([["r000", "r035", 0]], columns=["focal", "neighbor", "weight"]),
        ]
    )
    square = pd.DataFrame(rook.full()[0], rook.id_order, rook.id_order)
    quick = {"bootstrap": 0, "permutations": 0, "flips": 0, "forecast_draws": 1, "lattice": 8}
    expected = agglom.estimate_dynamics(panel, REGIONS, **quick).positions
    for links in (rook, libpysal.graph.Graph.from_W(rook), dict(rook.neighbors), table, square):
        assert agglom.estimate_dynamics(panel, links=links, **quick).positions.equals(expected)
    long = panel.melt("region", var_name="year")
    long["year"] = pd.to_datetime(long["year"] + "-12-31")
    assert agglom.estimate_dynamics(long, REGIONS, **quick).positions.equals(expected)


@pytest.mark.parametrize(
    "damage",
    [
        lambda counts: counts.rename(columns={"region": "place"}),
        lambda counts: counts.assign(plants=[1, None, 2, 3]),
        lambda counts: counts.assign(plants=[1, 2.5, 2, 3]),
        lambda counts: counts.assign(plants=["1", "few", "2", "3"]),
        lambda counts: counts.assign(region=["r000", "r001", "r002", "x"]),
        lambda counts: counts.assign(industry=["C", "10", "11", "12"]),
        lambda counts: pd.concat([counts, counts]),
        lambda counts: pd.concat([counts.assign(year=1), counts.assign(year=2)]),
    ],
)
def test_errors_advise_no_option_that_the_call_lacks(damage):
    counts = pd.DataFrame({"region": REGIONS["region"][:4], "industry": "a", "plants": 5})
    with pytest.raises(agglom.InputError) as raised:
        agglom.find_clusters(damage(counts), REGIONS)
    assert not re.search(
        "'(columns|withheld|recode|drop|keep|decimal|nested)|drop_duplicates", str(raised.value)
    )


def test_the_tutorial_notebook_runs():
    cells, names = json.loads((HOME / "docs/tutorial.ipynb").read_text())["cells"], {}
    exec("\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"), names)
    assert names["tests"].summary["localized"].any() and "Middlesex" in " ".join(
        names["table"]["label"]
    )
