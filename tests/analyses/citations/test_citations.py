from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import agglom
from agglom.analyses.citations.methods.controls import Ragged
from agglom.analyses.citations.methods.draws import Candidates
from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps import pool as citation_pool
from agglom.analyses.citations.steps.pool import pool_citations
from agglom.analyses.citations.steps.tests import run_class_tests
from agglom.example.simulated_patents import ORIGINATING_YEARS, Scenario, real_places, simulate
from agglom.shards.work import Work
from tests.literal.citations import Patents
from tests.patent_pipeline import prepared

SMALL = Scenario(classes=2, localized=1, patents=120, citations=90, share=0.3, reach=80)
SETTINGS = Citations(originating_years=ORIGINATING_YEARS, min_places=3, draws=99, robustness=False)


@pytest.fixture(scope="module", params=[1, 2])
def small(request):
    places = real_places().nlargest(60, "population")
    tables = simulate(SMALL, places, request.param) | {"places": places}
    # Few subclasses, few firms and dates at the ends of months make the rules bite.
    patents = tables["patents"]
    patents["subclass"] = patents["subclass"].str[-1].str.replace(r"[2-9]", "2", regex=True)
    patents["assignee"] = patents["assignee"].str[:-1].mask(patents.index % 7 == 0, "")
    patents.loc[::3, "applied"] += pd.offsets.MonthEnd()
    return Patents(**tables), prepared(tables, SETTINGS)


def test_controls_and_distances_equal_brute_force(small):
    literal, ours = small
    ids = ours.sample["patents"]["patent"].to_numpy()
    for matched in ours.matched:
        wanted = {
            pair: controls
            for pair in literal.citations
            if not literal.related(*pair)
            and (controls := literal.controls(*pair, matched.controls))
        }
        rows = np.split(ids[matched.members.values], matched.members.start[1:-1])
        pairs = list(zip(ids[matched.cited], rows, strict=True))
        assert len(wanted) > 50
        assert {(cited, row[0]): set(row[1:]) for cited, row in pairs} == wanted
        for case in (case for case in ours.measured if case.controls == matched.controls):
            direct = [literal.distance(a, b, case.distance_type) for a, row in pairs for b in row]
            assert np.allclose(case.distances.values, direct, rtol=1e-6)


def test_the_account_adds_up(small):
    literal, ours = small
    account = ours.tables["account"]
    for _, steps in account.groupby("unit"):
        assert steps["left"].iloc[0] - steps["dropped"].sum() == steps["left"].iloc[-1]
    self_citations = sum(literal.related(*pair) for pair in literal.citations)
    assert account.set_index("step").loc["self-citation", "dropped"] == self_citations > 0


@pytest.mark.filterwarnings("ignore::agglom.DataWarning")
def test_findings_speak_of_the_first_controls_that_tested_a_class():
    places = real_places().nlargest(60, "population")
    tables = simulate(SMALL, places) | {"places": places}
    tables["patents"]["subclass"] = tables["patents"]["patent"]
    given = SETTINGS.model_dump() | {"controls": ["subclass", "class"]}
    result = agglom.citation_test(**tables, **given, cores=1)
    tested = result.summary.groupby("controls")["gamma"].count()
    assert tested["subclass"] == 0 < tested["class"]
    assert "(class controls" in " ".join(repr(result).split())


def pooled_with_all_pairs(literal, ours):
    """The pooled table of the first case, and for every pair its distance and whether it cites."""
    matched, ids = ours.matched[0], ours.sample["patents"]["patent"].to_numpy()
    table = pool_citations(ours.measured[:1], ours.matched, ours.where, SETTINGS, Work())["pooled"]
    citing = matched.members.values[matched.members.start[:-1]]
    cites = set(zip(ids[matched.cited], ids[citing], strict=True))
    pairs = [(a, b) for a in ids[np.unique(matched.cited)] for b in ids if a != b]
    distances = np.array([literal.distance(*pair, "minimum") for pair in pairs])
    return table, distances, np.array([pair in cites for pair in pairs], float)


def test_regression_measures_match_least_squares_over_all_pairs(small):
    table, distances, cites = pooled_with_all_pairs(*small)
    h, width = table[["k_bandwidth", "binwidth"]].iloc[0]
    for row in table.iloc[3::40].itertuples():
        gap = distances - row.distance
        weight = norm.pdf(gap / h)
        level = np.polyfit(gap, cites, 1, w=np.sqrt(weight))[1]
        assert row.local_linear == pytest.approx(level, rel=1e-4, abs=1e-7)
        assert row.nadaraya_watson == pytest.approx(weight @ cites / weight.sum(), rel=1e-4)
        ring = np.ceil(distances / width) == np.ceil(row.distance / width)
        assert row.rings == pytest.approx(cites[ring].mean() if ring.any() else np.nan, nan_ok=True)


def test_regression_measures_are_densities_over_the_density_of_pairs(small):
    # The identities of section 3 and appendix C, which also hold for actual less counterfactual.
    table, distances, cites = pooled_with_all_pairs(*small)
    h, width = table[["k_bandwidth", "binwidth"]].iloc[0]
    for row in table.iloc[3::40].itertuples():
        near = norm.pdf((distances - row.distance) / h).sum() / h
        in_ring = np.sum(np.ceil(distances / width) == np.ceil(row.distance / width)) / width
        assert row.gamma_nadaraya_watson * near == pytest.approx(
            cites.sum() * row.gamma_kernel, rel=1e-3
        )
        if in_ring:
            assert row.gamma_rings * in_ring == pytest.approx(cites.sum() * row.gamma_histogram)


def test_sampled_pairs_agree_with_the_exact_count_within_their_error(small, monkeypatch):
    ours = small[1]
    given = ours.measured[:1], ours.matched, ours.where, SETTINGS, Work()
    exact = pool_citations(*given)["pooled"]
    monkeypatch.setattr(citation_pool, "EXACT_GROUP_PAIRS", 0)
    monkeypatch.setattr(citation_pool, "_PAIRS_PER_BLOCK", 20_000)
    sampled = pool_citations(*given)["pooled"]
    gap = (sampled["gamma_local_linear"] - exact["gamma_local_linear"]).abs()
    assert sampled["pairs_sampled"].all() and not exact["pairs_sampled"].any()
    assert gap.max() > 0 and (gap < 5 * sampled["se_gamma_local_linear"] + 1e-9).all()


def test_planted_classes_are_found_and_others_about_one_in_twenty():
    places = real_places().nlargest(1500, "population")
    scenario = replace(SMALL, classes=110, localized=10, patents=600, citations=250, reach=25)
    settings = SETTINGS.model_copy(update={"controls": ["class"], "distances": ["minimum"]})
    ours = prepared(simulate(scenario, places) | {"places": places}, settings)
    summary = run_class_tests(
        ours.measured, ours.matched, ours.tables["classes"], settings, Work()
    )["summary"]
    rates = summary.groupby([summary["class"].str[0], "estimator"])["localized"].mean()
    assert (rates["L"] == 1).all()
    assert (rates["N"] <= 0.11).all()  # The 99.5th percentile of 100 tests at 5%.


def test_a_citing_patents_citations_move_together_and_each_stays_uniform(random):
    # Patent 1 cites twice, and 4 is no control of its second citation.
    patents = np.array([1, 2, 3, 4, 1, 2, 3, 7, 8])
    rows = Candidates(Ragged(np.array([0, 4, 7, 9]), np.zeros(9)), patents)
    drawn = np.array([rows.draw(random) for _ in range(6000)])
    expected = [1 / 4] * 4 + [1 / 3] * 3 + [1 / 2] * 2
    assert np.bincount(drawn.ravel()) / 6000 == pytest.approx(expected, abs=0.02)
    first, second, _ = patents[drawn].T
    assert np.array_equal(first[first != 4], second[first != 4])
