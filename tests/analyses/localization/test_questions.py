"""By distance, by stratum, by group, by sector, pairs, and M and m."""

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist, pdist

import agglom
from tests import planted
from tests.literal import densities as literal


def test_by_distance_gives_shares_of_pairs_and_adds_up_to_gamma(plants, run):
    result = run(plants, "31", max_distance=200, distances=[10, 33.3, 200, 900])
    rows, points = result.by_distance.query("estimator == 'L'"), plants[["x", "y"]]
    for name, sites in {"share": points[plants["industry"] == "31"], "null_share": points}.items():
        direct = [np.mean(pdist(sites) <= reach) for reach in rows["distance"]]
        assert rows[name].tolist() == pytest.approx(direct, abs=2e-5)
    assert rows["gamma"].iloc[2] == pytest.approx(result.summary["gamma"].iloc[1])
    assert rows["gamma"].iloc[:3].is_monotonic_increasing and np.isnan(rows["gamma"].iloc[3])


def test_a_stratum_is_a_study_of_its_own_plants(plants, run):
    plants["year"] = np.where(plants.index % 3, 2001, 2011)
    both, alone = (
        run(plants, by="year", max_distance=150),
        run(plants.query("year == 2011"), max_distance=150),
    )
    assert both.summary.columns[0] == both.by_distance.columns[0] == "year"
    for name in ("summary", "curves"):
        in_2011 = getattr(both, name).query("year == '2011'").drop(columns="year")
        assert in_2011.reset_index(drop=True).equals(getattr(alone, name))
    shared = run(plants, "31", by="year").summary["max_distance"]
    assert shared.nunique() == 1 and shared[0] == float(f"{shared[0]:.2g}")
    with pytest.warns(agglom.DataWarning, match="'year' has several values.*by='year'"):
        run(plants, "31")


def test_a_group_is_tested_against_its_own_industrys_sites(plants, run, random):
    industry = plants[plants["industry"] == "11"]
    plants["status"] = np.where(
        (plants["industry"] == "31") & (random.random(1500) < 0.5), "old", ""
    )
    plants.loc[(industry["y"] - industry["y"].iloc[0]).abs().nsmallest(25).index, "status"] = "new"
    groups = run(plants, groups="status").groups.query("estimator == 'K'").set_index("group")
    assert groups["localized"].to_dict() == {"new": True, "old": False} and groups["n"]["new"] == 25
    with pytest.warns(agglom.DataWarning, match="no groups"):
        assert run(plants.assign(status=""), "31", groups="status").groups.empty


def test_an_industry_that_clusters_only_as_its_sector_does_is_not_localized_within_it(plants, run):
    plants.loc[plants.query("industry == '31'").index[::2], "industry"] = "32"
    assert run(plants, "31").summary["localized"].all()
    within = run(plants, ["21", "31"], sector_digits=1).summary.set_index("industry")
    assert (
        not within.loc["31", "localized"].any()
        and "all the plants of its sector" in within["note"].iloc[0]
    )


def test_random_partners_of_a_clustered_industry_are_not_colocalized(random, run):
    table = pd.DataFrame(planted.towns(2500, random), columns=["x", "y"]).assign(
        industry=np.arange(2500) % 40
    )
    table.loc[
        np.hypot(*(table[["x", "y"]] - table[["x", "y"]].iloc[0]).T.to_numpy()).argsort()[:60],
        "industry",
    ] = 99
    pairs = [(99, code) for code in range(40)]
    rates = [
        run(table, 99, pairs=pairs, pair_sites=s).pairs["localized"].mean()
        for s in ("conditional", "all")
    ]
    assert rates[0] <= 0.15 and rates[1] > 0.4


def test_all_pairs_are_the_listed_ones_and_find_the_planted_pair(plants, run):
    plants.loc[plants.query("industry == '31'").index[::2], "industry"] = "32"
    every, listed = run(plants, pairs="all").pairs, run(plants, "31", pairs=[("32", "31")]).pairs
    planted_pair = every.query("industry == '31' and other == '32'")
    assert len(every) == 20 and planted_pair["localized"].all() and every["q_value"].notna().all()
    assert planted_pair["gamma"].tolist() == pytest.approx(listed["gamma"].tolist())


@pytest.mark.parametrize("weighted", [False, True])
def test_the_ratios_match_their_definitions(plants, run, weighted):
    plants = pd.concat([plants.head(150), plants.head(9).assign(industry="11")], ignore_index=True)
    keys = {"estimators": ["M", "m"], "pairs": [("11", "12")], "distances": [25], "draws": 19}
    result = run(plants.assign(id=plants.index), "11", weighted=weighted, **keys)
    distances = cdist(*[plants[["x", "y"]]] * 2)
    weights = plants["employment"].to_numpy(float) if weighted else np.ones(len(plants))
    members = (plants["industry"] == "11").to_numpy()
    for rows, curves, partner in (
        (result.summary, result.curves, "11"),
        (result.pairs, result.pair_curves, "12"),
    ):
        for name, h in (("M", None), ("m", rows["bandwidth"].iloc[1])):
            curve = curves[curves["estimator"] == name].iloc[::17]
            direct = literal.ratio(
                distances,
                weights,
                members,
                (plants["industry"] == partner).to_numpy(),
                curve["distance"],
                h,
            )
            assert curve["observed"].tolist() == pytest.approx(
                direct, rel=2e-3 if h else 1e-5, nan_ok=True
            )
    near = (distances <= 25) & ~np.eye(len(members), dtype=bool)
    with np.errstate(invalid="ignore"):
        direct = (
            near
            @ (weights * members)
            / (near @ weights)
            * (weights.sum() - weights)
            / (weights @ members - weights)
        )
    found = result.plants.set_index("id")["m_value"]
    assert found.tolist() == pytest.approx(direct[found.index.astype(int)], nan_ok=True)


@pytest.mark.realdata
def test_the_ratios_match_dbmss(real_data, run):
    trees = pd.read_csv(real_data / "dbmss/paracou16_points.csv")
    trees = trees.rename(columns={"type": "industry", "weight": "employment"})
    cases = pd.read_csv(real_data / "dbmss/paracou16_m.csv").groupby(["reference", "neighbor"])
    for (first, second), published in cases:
        pairs = [(first, second)] if first != second else []
        keys = {"k_bandwidth": published["bandwidth"].max(), "max_distance": 51.1}
        result = run(
            trees, first, estimators=["M", "m"], pairs=pairs, weighted=True, draws=19, **keys
        )
        curves = result.pair_curves if pairs else result.curves
        for name, theirs in published.groupby("statistic"):
            ours = curves.loc[curves["estimator"] == name, "observed"].iloc[10 * theirs["r"]]
            tolerance = 1e-6 if name == "M" else 1e-3
            assert ours.tolist() == pytest.approx(
                theirs["value"].tolist(), rel=tolerance, nan_ok=True
            )
    assert len(cases) == 2


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"pairs": "all", "pair_sites": "own"}, "is the conditional test"),
        ({"pairs": "all", "sector_digits": 1}, "no one sector"),
        ({"digits": 1, "sector_digits": 1}, "its own sector"),
        ({"by": "industry"}, "a column 'industry' of their own"),
        ({"by": "town"}, "no column 'town'"),
    ],
)
def test_what_makes_no_sense_is_refused_with_the_reason(plants, run, keys, words):
    with pytest.raises(agglom.InputError, match=words):
        run(plants, **keys)
