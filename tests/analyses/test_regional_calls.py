import networkx
import numpy as np
import pandas as pd
import pytest

import agglom
from tests import planted

pytestmark = pytest.mark.filterwarnings("ignore::agglom.DataWarning")
REGIONS = planted.grid_map(8)


@pytest.fixture
def counts(random):
    peaks = np.zeros((8, 8), int)
    peaks[1:3, 1:3] = peaks[5:7, 5:7] = 30
    columns = {
        "a": random.poisson(peaks.ravel() + 0.3),
        "b": random.poisson(np.roll(peaks, 1).ravel() + 1),
    }
    return pd.DataFrame(columns | {"c": random.poisson(20, 64), "region": REGIONS["region"]})


def centres():
    return REGIONS.centroid.get_coordinates().assign(region=REGIONS["region"], area=100.0)


def test_clusters_from_polygons_equal_those_from_a_table_and_a_graph(counts):
    drawn = agglom.find_clusters(counts, REGIONS, draws=19, pairs=[("a", "b")])
    graph = networkx.strong_product(networkx.path_graph(8), networkx.path_graph(8))
    graph = networkx.relabel_nodes(graph, lambda cell: f"r{8 * cell[0] + cell[1]:03d}")
    table = centres().assign(boundary=lambda t: t[["x", "y"]].isin([5, 75]).any(axis=1))
    listed = agglom.find_clusters(counts, table, links=graph, draws=19, pairs=[("a", "b")])
    assert drawn.members.equals(listed.members) and drawn.pairs.equals(listed.pairs)
    a = drawn.summary.iloc[0]
    assert (a["agglomerations"], a["p_value"]) == (2, 0.05) and a["share_in_clusters"] > 0.85
    assert drawn.pairs["distance"].item() < drawn.pairs["null_distance"].item()


def test_morans_i_equals_esdas_and_no_index_depends_on_row_order(counts):
    import esda
    from libpysal.weights import lat2W

    summary = agglom.fit_concentration(counts, REGIONS).summary
    plants = counts[["a", "b", "c"]]
    gap = plants["a"] / plants["a"].sum() - plants.sum(axis=1) / plants.sum(axis=None)
    assert summary["moran_i"][0] == pytest.approx(
        esda.Moran(gap, lat2W(8, 8, rook=False), permutations=0).I
    )
    shuffled = (frame.sample(frac=1, random_state=2) for frame in (counts, REGIONS))
    assert agglom.fit_concentration(*shuffled).summary.equals(summary)


def test_ellison_glaeser_on_equal_plants_is_the_same_on_employment(counts):
    long = counts.melt("region", var_name="industry", value_name="plants")
    sizes = long.groupby("industry")["plants"].transform("sum")
    long = long.assign(employment=10 * long["plants"], herfindahl=1 / sizes)
    summary = agglom.fit_concentration(long, REGIONS, delta=1).summary
    assert np.allclose(
        summary[["eg_employment", "eg_employment_z"]], summary[["eg_plants", "eg_plants_z"]]
    )


def test_degenerate_cases_get_a_note(counts):
    table = centres()
    table.loc[1, ["x", "y"]] = 5
    summary = agglom.fit_concentration(counts.assign(d=[40] + [0] * 63), table).summary
    assert summary["note"].str.contains("coincident centres").all()
    assert "one region" in summary["note"][3]
    assert (summary["on_bound"] == summary["note"].str.contains("On a bound")).all()
    assert (~summary["converged"] == summary["note"].str.contains("not converge")).all()
    single = agglom.fit_concentration(counts[["region", "c"]], REGIONS).summary.iloc[0]
    assert "s = x" in single["note"] and np.isnan(single["gamma_w"])


def test_metres_in_place_of_km_get_a_warning(counts):
    links = pd.DataFrame({"from": ["r000"], "to": ["r001"], "distance": 10_000})
    with pytest.warns(agglom.DataWarning) as caught:
        agglom.find_clusters(counts, centres().assign(area=1e8), links=links, draws=0)
    assert sum("convert" in str(warning.message) for warning in caught) == 2


def test_unknown_regions_and_oversized_maps_are_refused(counts):
    with pytest.raises(agglom.InputError, match="1 region code is not in regions: nowhere"):
        agglom.find_clusters(counts.replace("r003", "nowhere"), REGIONS)
    huge = pd.DataFrame({"region": np.arange(50_001), "x": np.arange(50_001), "y": 0, "area": 1})
    filled = huge[["region"]].assign(a=1 + huge["x"] % 3, b=1 + huge["x"] % 5)
    for call, limit in ((agglom.find_clusters, "20,000"), (agglom.fit_concentration, "50,000")):
        with pytest.raises(agglom.InputError, match=f"limit of {limit}"):
            call(filled, huge)
    row = agglom.fit_concentration(filled.head(10_001), huge.head(10_001)).summary.iloc[0]
    assert (
        row["gini"] > 0 and np.isnan(row["gamma_w"]) and "more than 10,000 regions" in row["note"]
    )
