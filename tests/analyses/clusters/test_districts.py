"""Clusters followed as fixed districts, on planted truth."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom

import agglom
from agglom.analyses.clusters.methods.districts import p_of_change, rounded_at_random
from tests import planted

pytestmark = pytest.mark.filterwarnings("ignore::agglom.DataWarning")


def test_the_p_of_a_change_is_twice_the_smaller_mid_p_tail(random):
    then, now = random.integers(1, 12, 200), random.integers(0, 12, 200)
    expected_then, expected_now = random.uniform(0.1, 5, (2, 200))
    later = binom(then + now, expected_now / (expected_then + expected_now))
    tails = np.minimum(later.cdf(now - 1), later.sf(now)) + later.pmf(now) / 2
    np.testing.assert_allclose(p_of_change(then, expected_then, now, expected_now), 2 * tails)


def test_rounding_keeps_the_plants_of_thinly_filled_regions(random):
    assert rounded_at_random(np.full(10_000, 0.25), random).sum() == pytest.approx(2500, abs=150)


def test_a_district_that_declines_is_told_from_one_whose_industry_shrinks(random):
    codes, core = planted.grid_codes(8), np.isin(np.arange(64), [18, 19])

    def year(when, **means):
        return pd.concat(
            pd.DataFrame(
                {
                    "year": when,
                    "region": codes,
                    "industry": code,
                    "plants": random.poisson(mean, 64),
                }
            )
            for code, mean in means.items()
        )

    counts = pd.concat(
        [
            year(2000, fading=4 + 90 * core, shrinking=4 + 90 * core, rest=400),
            year(2020, fading=4 + 10 * core, shrinking=0.1 + 2.25 * core, rest=400),
        ]
    )
    result = agglom.find_clusters(
        counts,
        planted.grid_map(8),
        ["fading", "shrinking"],
        by="year",
        reference="plants",
        draws=19,
        min_establishments=20,
    )
    assert result.summary["clusters"].count() == 3  # One is too small to search in 2020.
    assert (
        result.district_members.groupby("industry")["region"].agg(set).tolist()
        == [{"r018", "r019"}] * 2
    )
    assert list(result.district_changes["q_value"] <= 0.05) == [True, False]
    late = counts[counts["year"] == 2020]
    inside, its = late["region"].isin(["r018", "r019"]), late["industry"] == "shrinking"
    row = result.districts.query("year == '2020' and industry == 'shrinking'").iloc[0]
    plants = late["plants"]
    assert row["plants"] == plants[inside & its].sum()
    assert row["expected"] == pytest.approx(plants[its].sum() * plants[inside].sum() / plants.sum())
