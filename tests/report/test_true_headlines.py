"""Simulated studies in which the obvious sentence would be untrue."""

import re

import numpy as np
import pandas as pd
import pytest

import agglom
from agglom.analyses.localization.exhibits.changes import MainChange
from agglom.analyses.localization.exhibits.rankings import ranked_pairs
from agglom.analyses.profiles.exhibits.findings import largest_on_jobs
from agglom.report.wording import times
from agglom.study.analyses import part_of
from tests import planted
from tests.test_cases import findings

pytestmark = pytest.mark.filterwarnings("ignore::agglom.DataWarning")
QUICK = {"crs": "km", "draws": 19, "estimators": "K", "focus_distance": 5}


@pytest.fixture
def industry():
    random = np.random.default_rng(1)

    def plants(code, size, in_town=0.0, town=(15, 15), **columns):
        points, townspeople = random.uniform(0, 60, (size, 2)), int(size * in_town)
        points[:townspeople] = random.normal(town, 2.5, (townspeople, 2))
        return pd.DataFrame({"industry": code, "x": points[:, 0], "y": points[:, 1], **columns})

    return plants


def stacked(tables):
    return pd.concat(tables, ignore_index=True)


def headlines(result, analysis):
    """All that the analysis would say, by their codes."""
    presenter = part_of(analysis, "exhibits.presenter").PRESENTER
    return {code: text for code, text in presenter.headlines(result._view).items() if text}


def test_an_industry_that_is_its_own_reference_gets_no_ratio(industry):
    plants = stacked([industry("101", 60, 0.2, year=2000), industry("101", 60, 0.9, year=2010)])
    result = agglom.localization_test(plants, by="year", **QUICK)
    assert result.ratios["ratio"].isna().all()
    assert (result.ratios["note"] != "").all()
    assert headlines(result, "localization") == {}


def test_with_a_reference_the_same_industry_leads_and_changes(industry):
    years = {2000: 0.2, 2010: 0.9}
    own = [industry("101", 60, share, year=year) for year, share in years.items()]
    others = [industry("102", 300, year=year) for year in years]
    result = agglom.localization_test(stacked(own + others), "101", by="year", **QUICK)
    assert {"change", "leader"} <= set(headlines(result, "localization"))


def test_the_one_industry_that_every_year_has_does_not_stand_for_all(industry):
    years = {2000: 30, 2010: 4, 2020: 30}
    lasting = [industry("101", 60, (year - 1990) / 40, year=year) for year in years]
    others = [industry(code, n, year=year) for code in "abc" for year, n in years.items()]
    result = agglom.localization_test(stacked(lasting + others), by="year", **QUICK)
    change = MainChange.of(result._view)
    assert change.averaged == 1 and len(change.rows) == 4 and change.overall is None
    assert "change" not in headlines(result, "localization")


def test_a_mean_of_some_industries_says_so(industry):
    lasting = [industry(code, 60, year=year) for code in "ab" for year in (2000, 2010)]
    passing = [industry("c", 60, year=2000), industry("d", 60, year=2010)]
    result = agglom.localization_test(stacked(lasting + passing), by="year", **QUICK)
    change = MainChange.of(result._view)
    assert (change.averaged, change.measured) == (2, 4)
    assert " 2 industries" in headlines(result, "localization")["change"]


def test_one_address_leads_no_pair_and_no_change(industry):
    plants = stacked([industry(code, 100, year=year) for year in (2010, 2000) for code in "abcde"])
    plants.loc[[*range(60), *range(100, 160)], ["x", "y"]] = 33.0
    options = QUICK | {"pairs": [("a", "b")], "pair_curves": False, "alpha": 0.1}
    result = agglom.localization_test(plants, by="year", **options)
    assert result.pairs["q_shift"].min() <= options["alpha"]
    assert not ranked_pairs(result._view.leading)["may_lead"].any()
    assert "pair" not in headlines(result, "localization")
    rows = MainChange.of(result._view).rows.set_index("industry")
    assert list(rows.index[rows["crowded"]]) == ["a", "b"]
    assert rows.loc["a", "q_value"] <= options["alpha"]
    assert times(rows.loc["a", "ratio_to"]) not in re.findall(r"[\d.]*\d", findings(result))


def test_too_few_draws_are_not_called_no_clusters(industry):
    plants = stacked([industry("101", 100, 0.95), *(industry(code, 100) for code in "abc")])
    result = agglom.find_clusters(plants, planted.grid_map(6), crs="km", draws=19)
    assert result.summary["p_value"].min() == 1 / 20 < result.summary["q_value"].min()
    assert headlines(result, "clusters")["typical"].startswith("19 draws")


def test_a_quotient_that_withheld_jobs_inflate_does_not_lead():
    cells = [
        (f"r{at}", code, 20, jobs) for at in range(6) for code, jobs in {"1": 1e3, "2": 9e3}.items()
    ]
    counts = pd.DataFrame(cells, columns=["region", "industry", "plants", "employment"])
    counts.loc[1, "employment"] = np.nan
    with pytest.warns(agglom.DataWarning, match="In 1 region no total holds them") as caught:
        result = agglom.profile_regions(counts)
    assert not re.search(r"\d%", " ".join(str(warning.message) for warning in caught))
    assert result.industries["employment_quotient"].max() > 8
    regions = result._view["regions"]
    assert list(regions.loc[regions["lacks_total"], "region"]) == ["r0"]
    leader = largest_on_jobs(result._view)
    assert leader is None or leader["region"] != "r0"


@pytest.mark.parametrize(
    ("later", "leads"), [((140, 70, 5), True), ((102, 70, 45), False), ((100, 100, 5), False)]
)
def test_growth_leads_only_if_it_is_a_gain_and_says_among_whom(later, leads):
    cells = [
        (year, f"r{at}", code, plants)
        for year, sizes in {2000: (100, 100, 5), 2010: later}.items()
        for at, plants in enumerate(sizes)
        for code in "12"
    ]
    counts = pd.DataFrame(cells, columns=["year", "region", "industry", "plants"])
    said = headlines(agglom.profile_regions(counts, by="year", min_plants=100), "profiles")
    assert ("growth" in said) == leads
    if leads:
        assert "r0" in said["growth"] and " 80 " in said["growth"] and "large" in said["growth"]
