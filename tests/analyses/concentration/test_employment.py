"""Employment as a measure, with or without plants, and where some of it is withheld."""

import numpy as np
import pandas as pd
import pytest

import agglom
from agglom.study.model import Study
from agglom.workflow.check import check_study
from tests import planted
from tests.test_cases import findings, frames

pytestmark = pytest.mark.filterwarnings("ignore::agglom.DataWarning")


def test_a_town_with_most_of_the_jobs_gets_its_quotient_on_jobs():
    result = agglom.fit_concentration(frames("quotient-ignores-employment")["counts"])
    cell = result.location_quotients.query("region == 'A' and industry == 'cars'").iloc[0]
    assert cell["location_quotient"] == pytest.approx(0.23, abs=0.005)
    assert cell["employment_quotient"] == pytest.approx((9000 / 9370) / (10_000 / 25_000))
    krugman = result.summary.set_index("industry")["krugman_employment"]["cars"]
    assert krugman == pytest.approx(2 * (9000 / 9370 - 10_000 / 25_000))


def test_jobs_alone_give_the_indexes_that_they_would_as_plants_and_no_test():
    counts = frames("jobs-without-plant-counts")["counts"]
    on_jobs = agglom.fit_concentration(counts)
    as_plants = agglom.fit_concentration(counts.set_axis([*counts.columns[:2], "plants"], axis=1))
    for name in ("gini", "krugman"):
        np.testing.assert_allclose(on_jobs.summary[f"{name}_employment"], as_plants.summary[name])
    np.testing.assert_allclose(
        on_jobs.coagglomeration["egk_employment"], as_plants.coagglomeration["egk_plants"]
    )
    assert on_jobs.summary[["n", "eg_plants", "p_tau"]].isna().all(axis=None)
    assert "need plants" in findings(on_jobs)


@pytest.mark.parametrize("analysis", ["clusters", "localization"])
def test_the_tests_of_plants_refuse_jobs(analysis, tmp_path):
    counts = pd.DataFrame({"region": planted.grid_codes(3), "industry": "a", "employment": 40})
    counts.to_csv(tmp_path / "counts.csv", index=False)
    planted.grid_map(3).to_parquet(tmp_path / "map.parquet")
    inputs = {
        "counts": str(tmp_path / "counts.csv"),
        "regions": {"path": str(tmp_path / "map.parquet"), "crs": "km"},
    }
    with pytest.raises(agglom.InputError, match=f"the tests of {analysis} need plants"):
        check_study(Study.model_validate({"inputs": inputs, analysis: {}}))


def test_withheld_jobs_are_not_zero_and_are_known_within_their_total():
    rows = [
        (region, industry, plants, np.nan if (region, industry) == ("A", "111") else 10.0 * plants)
        for region in "ABCD"
        for industry, plants in {"11": 30, "111": 10, "112": 20, "21": 70, "211": 70}.items()
    ]
    counts = pd.DataFrame(rows, columns=["region", "industry", "plants", "employment"])
    counts.loc[counts["region"] == "D", "plants"] *= [2, 4, 1, 1, 1]
    fine = agglom.fit_concentration(counts)
    quotients = fine.location_quotients.query("industry == '111'")["employment_quotient"]
    np.testing.assert_allclose(quotients, [np.nan, 1, 1, 1])
    assert list(fine.summary["gini_employment"].isna()) == [True, False, False]
    coarse = agglom.fit_concentration(counts, digits=2).location_quotients
    assert list(coarse.query("industry == '11'")["employment"]) == [300] * 4
