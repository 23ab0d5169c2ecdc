"""Sentences that a careless rule would get wrong, on simulated data whose truth is plain."""

import re

import numpy as np
import pandas as pd
import pytest

import agglom
from tests import planted

pytestmark = pytest.mark.filterwarnings("ignore::agglom.DataWarning")
REGIONS, CODES = planted.grid_map(12), planted.grid_codes(12)


def said(result):
    return " ".join(repr(result).split())


def lump(code, n, x, y, spread, random):
    x, y = random.normal([x, y], spread, (n, 2)).T
    return pd.DataFrame({"industry": code, "x": x, "y": y})


def scattered(code, n, random):
    return pd.DataFrame(random.uniform(0, 200, (n, 2)), columns=["x", "y"]).assign(industry=code)


def localize(parts, *industries, **settings):
    return agglom.localization_test(pd.concat(parts), *industries, draws=99, cores=1, **settings)


def counts(**plants):
    parts = (pd.DataFrame({"region": CODES, "industry": c, "plants": n}) for c, n in plants.items())
    return pd.concat(parts)


def test_one_tight_cluster_is_never_spread_out(random):
    lumps = [lump(f"c{at}", 25, 30 + 14 * at, 100, 1, random) for at in range(10)]
    result = localize([*lumps, scattered("rest", 3000, random)], "c*")
    assert (result.curves.query("distance == 0")["observed"] < 0).any()
    assert (result.summary["first_departure"] == "above").all()
    assert "spread out" not in said(result)


@pytest.mark.parametrize("estimators", [["K", "L"], ["M", "m"]])
def test_draws_that_repeat_the_data_are_no_test(estimators, random):
    first, second = (lump(code, 40, 50, 50, 1, random) for code in "ab")
    assert "No industry could be tested" in said(localize([first], estimators=estimators))
    result = localize([first, second], pairs=[["a", "b"]], estimators=estimators)
    assert "none is co-localized" in said(result)
    assert result.pairs["note"].str.contains("neither has other sites").all()


def test_ratios_are_shares_within_a_distance_and_pairs_are_counted_once(random):
    parts = [*(lump(code, 30, 50, 50, 1, random) for code in "abc"), scattered("z", 600, random)]
    text = said(localize(parts, ["a", "b", "c"], pairs="all", estimators=["K", "M"]))
    assert "Of 3 pairs of industries tested" in text and "pairs (9 rows)" in text
    assert "among their neighbours than chance gives within distances" in text


def test_few_draws_are_not_passed_off_as_false_discoveries(random):
    noise = {f"n{at}": random.multinomial(30, np.full(144, 1 / 144)) for at in range(7)}
    table = counts(lump=200 * (np.arange(144) == 40), **noise)
    assert "more than 99 draws could change that" in said(agglom.find_clusters(table, REGIONS))
    assert "1 remains" in said(agglom.find_clusters(table, REGIONS, draws=199))


def test_a_cluster_with_less_than_its_share_is_not_significant():
    row, column = np.divmod(np.arange(144), 12)
    own = np.where((row == 2) & (column == 2), 3000, np.where((row > 7) & (column > 7), 10, 1))
    table = counts(own=own, rest=np.full(144, 300))
    found = agglom.find_clusters(table, REGIONS, "own", reference="plants", draws=19).clusters
    assert list(found["location_quotient"] > 1) == [True, False]
    assert list(found["p_value"]) == [0.05, 1]


def test_chance_clusters_of_a_real_scheme_are_counted_apart(random):
    own = {
        code: 60 * (np.arange(144) == at) + 6 * (np.arange(144) == 143 - at) + 1
        for code, at in (("a", 14), ("b", 21))
    }
    result = agglom.find_clusters(counts(**own), REGIONS, draws=99)
    assert list(result.clusters["p_value"] <= 0.05) == [True, False] * 2
    assert f"on their own is 1, and the median share of plants in them is {61 / 210:.0%}" in said(
        result
    )
    assert list(result.summary["share_in_clusters"]) == [68 / 210] * 2


def test_a_later_excess_and_a_blurred_curve_are_named(random):
    parts = [lump("a", 40, 50, 50, 1, random), lump("a", 40, 110, 50, 1, random)]
    parts.append(scattered("rest", 2000, random))
    text = said(localize(parts, "a", estimators=["K"], k_bandwidth=2))
    assert 60 < float(re.search(r"again at some distances as far as ([\d.]+) km", text)[1]) < 75
    result = localize(parts, "a", l_bandwidth=500)
    assert "For industry a, the L bandwidth exceeds" in said(result)
    titles = [agglom.plot_localization(result, "a", name).get_title() for name in "KL"]
    assert ["blurred" in title for title in titles] == [False, True]


def test_a_cluster_is_not_named_by_a_name_that_recurs():
    table = counts(own=200 * (np.arange(144) == 40), rest=np.full(144, 30))
    for twin, label in (("Elm", "Ash"), ("Ash", f"Ash ({CODES[40]})")):
        names = np.where(np.arange(144) == 40, "Ash", twin)
        assert f"is {label} (p" in said(
            agglom.find_clusters(table, REGIONS.assign(name=names), "own", draws=19)
        )


def test_a_test_that_cannot_reject_finds_no_absence(random):
    table = counts(east=np.arange(144) // 4, rest=np.full(144, 50))
    text = said(agglom.fit_concentration(table, REGIONS, delta=1, permutations=9))
    assert "no test of spillovers can reach" in text and "none shows" not in text
    panel = planted.panel_of(planted.independent_incomes(144, 4, random))
    quick = {"horizon": 1, "permutations": 9, "bootstrap": 0, "forecast_draws": 5, "lattice": 12}
    text = said(agglom.estimate_dynamics(panel, REGIONS, **quick))
    assert "cannot be tested for drift" in text and "no test of neighbours can reach" in text
    assert "significant" not in text
