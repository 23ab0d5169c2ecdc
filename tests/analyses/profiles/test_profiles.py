"""Regions' profiles against the textbook formulas on a full table, and against SciPy."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import agglom
from agglom.analyses.profiles.methods.specialities import upper_tail
from tests.test_cases import findings, frames

pytestmark = pytest.mark.filterwarnings("ignore::agglom.DataWarning")


def simulated(random, regions=12, industries=7):
    means = np.outer(random.lognormal(2, 1.5, regions), random.dirichlet(np.ones(industries)))
    table = (
        random.poisson(means * random.lognormal(0, 1, means.shape))
        + np.eye(regions, industries, dtype=int) * 2
    )
    table[industries:, 0] += 2
    return pd.DataFrame(
        table, [f"r{at:02d}" for at in range(regions)], list("abcdefg")[:industries]
    )


def long(table, measure="plants"):
    return (
        table.rename_axis(index="region", columns="industry").stack().rename(measure).reset_index()
    )


@pytest.mark.parametrize("seed", range(3))
def test_every_figure_matches_its_formula(seed):
    table = simulated(np.random.default_rng(seed))
    result = agglom.profile_regions(long(table), min_plants=0)
    total, x = table.sum(axis=None), table.sum() / table.sum(axis=None)
    for region, plants in table.iterrows():
        n = plants.sum()
        s, spread = plants / n, 1 - (x**2).sum()
        p = stats.hypergeom.sf(plants - 1, total, table.sum(), n)
        q = pd.Series(stats.false_discovery_control(p), table.columns)
        row = result.regions.set_index("region").loc[region]
        assert list(
            row[["specialisation", "krugman", "diversity", "specialities"]]
        ) == pytest.approx(
            [
                (((s - x) ** 2).sum() - spread / n) / (spread * (1 - 1 / n)),
                (s - x).abs().sum(),
                n * (n - 1) / (plants * (plants - 1)).sum(),
                (q <= 0.05).sum(),
            ]
        )
        cells = result.industries[result.industries["region"] == region].set_index("industry")
        assert set(cells.index) == set(plants.index[plants > 0])
        for code, cell in cells.iterrows():
            low, high = stats.binomtest(plants[code], n).proportion_ci() / x[code]
            expected = s[code] / x[code], low, high, plants[code] - n * x[code], q[code]
            assert list(
                cell[["location_quotient", "low", "high", "excess", "q_value"]]
            ) == pytest.approx(expected, rel=1e-6, abs=1e-9)
        strength = (plants * np.log(s.where(s > 0) / x) - (plants - n * x))[q <= 0.05]
        assert list(cells.index[: len(strength)]) == list(
            strength.sort_values(ascending=False).index
        )


def test_the_tail_matches_scipy_in_a_national_register(random):
    in_region, in_industry = random.integers(1, [[9000], [500_000]], (2, 200))
    expected = in_region * in_industry / 7e6
    plants = np.minimum(random.poisson(expected * random.uniform(0.7, 1.5, 200)), in_region)
    reference = stats.hypergeom.sf(plants - 1, 7_000_000, in_industry, in_region)
    np.testing.assert_allclose(
        upper_tail(plants, in_region, in_industry, 7_000_000), reference, rtol=1e-6
    )


def test_a_figure_without_a_denominator_is_empty_and_says_why():
    table = pd.DataFrame({"a": [0, 1, 1, 9], "b": [0, 0, 1, 5]}, list("WXYZ"))
    regions = agglom.profile_regions(long(table), min_plants=0).regions
    assert list(regions["specialisation"].isna()) == [True, True, False, False]
    assert (
        list(regions["diversity"].isna())
        == list(regions["note"] != "")
        == [True, True, True, False]
    )


def by_year(before, after, measure="plants"):
    counts = pd.concat(
        [long(before, measure).assign(year=2010), long(after, measure).assign(year=2020)]
    )
    return agglom.profile_regions(counts, by="year").shift_share.set_index("region")


def test_the_shift_share_matches_its_formula_and_survives_a_revised_code(random):
    before, after = simulated(random), simulated(random)
    growth, of_industry = (
        after.sum(axis=None) / before.sum(axis=None) - 1,
        after.sum() / before.sum() - 1,
    )
    parts = by_year(before, after)
    np.testing.assert_allclose(parts["national"], before.sum(axis=1) * growth)
    np.testing.assert_allclose(parts["mix"], before @ (of_industry - growth))
    np.testing.assert_allclose(parts["local"], after.sum(axis=1) - before @ (1 + of_industry))
    pd.testing.assert_frame_equal(by_year(before, after.rename(columns={"c": "z"})), parts)


def test_withheld_jobs_neither_close_nor_open(random):
    before = simulated(random).astype(float) + 1
    after = 2 * before
    before.iloc[0, 0] = after.iloc[1, 1] = np.nan
    parts = by_year(before, after, "employment")
    np.testing.assert_allclose(parts[["mix", "local"]], 0, atol=1e-9)
    assert list(parts["note"] != "")[:3] == [True, True, False]


def test_the_finding_gives_the_quotient_on_jobs_beside_that_on_plants():
    said = findings(agglom.profile_regions(frames("quotient-ignores-employment")["counts"]))
    assert (
        "region A has 2.4 times its share of industry cars" in said and "it has 0.23 times" in said
    )


def test_jobs_alone_get_quotients_and_no_test():
    result = agglom.profile_regions(frames("jobs-without-plant-counts")["counts"])
    assert (
        result.industries["employment_quotient"].notna().all()
        and result.regions["krugman_employment"].notna().all()
    )
    assert result.industries[["plants", "low", "p_value"]].isna().all(axis=None)
    assert "need plants" in findings(result)
    assert "jobs" in agglom.plot_profile(result, result.regions["region"][0]).get_xlabel()


@pytest.mark.realdata
def test_catawba_leads_with_furniture_and_napa_with_beverages(real_data):
    counts = pd.read_csv(real_data / "us-counties/counts.csv.gz", dtype=str)
    first = agglom.profile_regions(counts).industries.groupby("region")["industry"].first()
    assert (first["37035"], first["06055"]) == ("3371", "3121")
