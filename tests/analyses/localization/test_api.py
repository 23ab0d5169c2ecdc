import geopandas
import pandas as pd
import pytest

import agglom
from tests import planted


def test_random_industries_are_rejected_about_one_time_in_twenty(random, run):
    table = pd.DataFrame(planted.towns(12_000, random), columns=["x", "y"])
    # Industries that share draws share their Monte Carlo error, so there are many seeds.
    table["industry"] = [f"{at % 20}-{at % 400}" for at in range(12_000)]
    summary = pd.concat(
        run(table, f"{seed}-*", seed=seed, max_distance=250).summary for seed in range(20)
    )
    assert summary.groupby("estimator")["localized"].mean().between(0.025, 0.08).all()


@pytest.mark.parametrize("weighted", [False, True])
def test_results_ignore_row_order_cores_and_the_selection(plants, weighted, run):
    one = run(plants, cores=1, weighted=weighted)
    two = run(plants.sample(frac=1, random_state=1), cores=2, weighted=weighted)
    assert one.summary.equals(two.summary) and one.curves.equals(two.curves)
    alone = run(plants, "3*", weighted=weighted)
    assert alone.curves.equals(one.curves.query("industry == '31'").reset_index(drop=True))
    assert alone.summary["localized"].all()


def test_two_halves_of_one_cluster_are_colocalized_but_not_among_their_own_sites(plants, run):
    plants.loc[plants.query("industry == '31'").index[::2], "industry"] = "32"
    pairs = [run(plants, "31", pairs=[("31", "32")], pair_sites=s).pairs for s in ("all", "own")]
    assert pairs[0]["localized"].all() and not pairs[1]["localized"].any()


def test_every_kind_of_coordinates_gives_the_same_distances(plants, run):
    degrees = plants.assign(lon=plants["x"] / 500 - 98, lat=plants["y"] / 500 + 31).drop(
        columns=["x", "y"]
    )
    points = geopandas.GeoDataFrame(
        degrees[["industry"]],
        geometry=geopandas.points_from_xy(degrees["lon"], degrees["lat"]),
        crs=4326,
    )
    feet = points.to_crs(2277).get_coordinates().join(degrees["industry"])
    frames = (degrees, None), (points.to_crs(3857), None), (feet, "EPSG:2277")
    widths = [run(frame, "31", crs=crs, draws=19).summary["bandwidth"][0] for frame, crs in frames]
    assert widths == pytest.approx([widths[0]] * 3, rel=0.005)


def test_tiny_and_one_site_industries_keep_a_row_with_a_note(plants, run):
    extra = pd.DataFrame({"industry": ["40"] * 3 + ["50"] * 12, "x": 5.0, "y": 5.0})
    summary = run(pd.concat([plants, extra]), ["40", "50"]).summary.set_index("industry")
    assert (
        summary.loc["40", "gamma"].isna().all()
        and summary.loc["40", "note"].str.contains("Too small").all()
    )
    assert (
        summary.loc["50", "localized"].all()
        and summary.loc["50", "note"].str.contains("one site").all()
    )


@pytest.mark.parametrize(
    ("damage", "settings", "words"),
    [
        (lambda t: t.assign(x=t["x"].mask(t.index == 4, 9000)), {}, r"far from all.*\(row 5\)"),
        (lambda t: pd.concat([t, t]), {}, "several years"),
        (lambda t: t, {"min_establishments": 999}, "None can be tested"),
    ],
)
def test_suspicious_data_get_a_warning(plants, damage, settings, words, run):
    with pytest.warns(agglom.DataWarning, match=words):
        run(damage(plants), "31", **settings)


def test_mistakes_are_named(plants, run):
    with pytest.raises(agglom.InputError, match="selection of industries is empty"):
        run(plants, "9*")
    with pytest.raises(agglom.InputError, match="Did you mean 'draws'"):
        run(plants, draw=5)
    with pytest.warns(agglom.DataWarning, match="1 row .* without coordinates"):
        run(plants.assign(x=plants["x"].mask(plants.index == 3)), "31")
