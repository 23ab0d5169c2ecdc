"""What a reader does with a mouse: pick, search, sort, go back and download."""

import shutil
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from tests.workflow.harness import HOSTILE_NAMES, Study
from tests.workflow.page import shops
from tests.workflow.page.reading import (
    column,
    download,
    fact,
    is_on_screen,
    pick,
    result,
    traces,
)

BLUE, VERMILION, PALE = "#0072b2", "#d55e00", "#e6e9ec"


def test_a_picked_industry_shows_its_own_numbers(open_report, finished):
    page = open_report(finished)
    pick(page, "industry-table", "1+1")
    assert page.inner_text("#industry-title") == "102 =1+1"
    for analysis, label, name in [
        ("localization", "Γ under L", "gamma"),
        ("clusters", "Significant clusters", "significant_clusters"),
        ("concentration", "Model's γ, with 1/n", "gamma_w"),
    ]:
        rows = result(finished, f"{analysis}/summary.csv").query("industry == '102'")
        assert fact(page, analysis, label) == pytest.approx(rows[name].iloc[-1], rel=0.006)
    curves = pd.read_parquet(finished.output / "localization/curves.parquet")
    observed = curves.query("industry == '102' and estimator == 'L'")["observed"].to_numpy()
    drawn = traces(page, "industry-L")["Observed"]["y"]
    assert drawn == pytest.approx(observed, abs=1e-4 * observed.max())
    ratios = result(finished, "localization/ratios.csv").query("industry == '102' and ratio > 0")
    drawn = [ratio for ratio in traces(page, "industry-ratios")[""]["y"] if ratio]
    assert drawn == pytest.approx(list(ratios["ratio"]), rel=1e-5)
    clusters = result(finished, "clusters/clusters.csv").query("industry == '102'")
    coloured = page.locator(f"#map .regions path:not([fill='{PALE}'])")
    assert coloured.count() == clusters.loc[clusters["significant"], "regions"].sum()
    page.get_by_label("With chance ones").check()
    assert coloured.count() == clusters["regions"].sum()


def test_names_stay_text_on_the_page_and_in_downloads(open_report, finished):
    page = open_report(finished, "#industry=101")
    shown = column(page, "industry-table", "Industry").all_text_contents()
    assert set(shown) == {f"{code} {name}" for code, name in HOSTILE_NAMES.items()}
    assert page.evaluate("window.hacked") is None and page.locator("main img").count() == 0

    table = pd.read_csv(download(page, "industry-table", "CSV"), dtype={"Industry": str})
    assert dict(zip(table["Industry"], table["Name"], strict=True)) == HOSTILE_NAMES | {
        "102": "'=1+1"
    }
    summary = result(finished, "concentration/summary.csv").set_index("industry")
    expected = summary.loc[table["Industry"], "eg_plants"].to_numpy()
    assert table["Concentration: Concentration index"].to_numpy() == pytest.approx(
        expected, rel=1e-5
    )
    for figure in ("industry-L", "map"):
        picture = ElementTree.parse(download(page, figure, "SVG")).getroot()
        assert "</script>" in "".join(picture.itertext())
        assert not [node for node in picture.iter() if node.tag.endswith(("script", "img"))]


def test_every_figure_can_be_taken_out(open_report, finished):
    page = open_report(finished)
    assert page.locator("figure:not(:has(.download))").count() == 0
    for figure in ("industry-K", "map", "localization-picture"):
        image = Image.open(download(page, figure, "PNG")).convert("RGB")
        assert image.width > 1400 and len(image.getcolors(1 << 24)) > 20
    assert pd.read_csv(download(page, "class-table", "CSV"))["Simulated"].all()


def test_reloading_going_back_and_sharing_keep_the_view(open_report, by_year):
    page = open_report(by_year)
    pick(page, "industry-table", "Eight towns")
    page.select_option("#stratum", "1998")
    page.click("nav >> text=Findings")
    shared = open_report(by_year, "#" + page.url.partition("#")[2])
    page.reload()
    for view in (page, shared):
        assert view.inner_text("#industry-title") == "301 Eight towns · 1998"
        assert view.input_value("#stratum") == "1998"
    page.go_back()
    page.go_back()
    page.wait_for_selector("#industry-title:text-is('301 Eight towns · 2018')")
    assert page.input_value("#stratum") == "2018"


def test_an_address_that_names_nothing_still_opens(open_report, by_year):
    page = open_report(by_year, "#stratum=1066&industry=<b>&cluster=x&at=nowhere")
    assert page.input_value("#stratum") == "2018"
    assert page.inner_text("#industry-title") == "<b> · 2018"
    assert "no results" in page.inner_text("#industry-note")


def test_an_absent_industry_gets_a_note_and_comes_back(open_report, by_year):
    page = open_report(by_year)
    pick(page, "industry-table", "Métallurgie")
    page.select_option("#stratum", "2008")
    assert page.inner_text("#industry-note") == "This industry has no results for year 2008."
    assert page.locator("#industry-details").is_hidden()
    page.select_option("#stratum", "1998")
    assert page.inner_text("#industry-title") == "102 Métallurgie · 1998"
    assert column(page, "industry-strata", "Year").all_inner_texts() == ["1998", "2018"]


def test_what_was_too_small_to_test_has_its_row_and_note(open_report, by_year):
    page = open_report(by_year, "#industry=101")
    groups = result(by_year, "localization/groups.csv")
    note = groups.query("year == '2018' and industry == '101' and group == 'rare'")["note"].iloc[0]
    assert note in page.locator("#industry-groups tr", has_text="rare").inner_text()
    page.fill("#industry-search", "too few")
    assert page.locator("#industry-details .notice").first.is_visible()


def test_search_ignores_accents_and_ampersands_and_the_details_follow(open_report, by_year):
    page = open_report(by_year)
    for query, code in [("metall", "102"), ("oil and gas", "101"), ("TOWNS eight", "301")]:
        page.fill("#industry-search", query)
        assert page.locator("#industry-table tbody tr").count() == 1
        assert page.inner_text("#industry-title") == f"{code} {shops.NAMES[code]} · 2018"
    page.fill("#industry-search", "no such thing")
    assert page.locator("#industry-details").is_hidden()


def test_the_citations_details_follow_the_search_and_the_case(open_report, finished):
    page = open_report(finished)
    curves = pd.read_parquet(finished.output / "citations/curves.parquet").query("estimator == 'L'")
    code = curves["class"].iloc[-1]
    page.fill("#class-search", code)
    cases = curves[curves["class"] == code].groupby(["controls", "distance_type"])["observed"]
    assert cases.ngroups > 1
    for (controls, distance), observed in cases:
        case = f"{controls} controls, {distance} distance"
        page.select_option("#class-case", case)
        assert page.inner_text("#class-title") == f"Class {code}: {case}"
        drawn = traces(page, "class-L")["Observed"]["y"]
        assert drawn == pytest.approx(observed.to_numpy(), abs=1e-4 * observed.max())


def test_a_cluster_beyond_the_sixth_stands_out_when_picked(open_report, by_year):
    page = open_report(by_year, "#industry=301&layer=scheme")
    members = result(by_year, "clusters/members.csv")
    seventh = members.query("year == '2018' and industry == '301' and cluster == 7")
    whole = page.get_attribute("#map", "viewBox")
    page.locator("#cluster-table .pick").nth(6).click()
    bright = page.locator(f"#map .regions path[fill='{VERMILION}']")
    assert bright.count() == len(seventh) > 0
    assert page.locator(f"#map [fill^='{BLUE}']").count() == 0
    assert page.get_attribute("#map", "viewBox") != whole

    bright.first.scroll_into_view_if_needed()
    page.wait_for_timeout(100)  # Scrolling hides the text.
    bright.first.hover()
    region, count = seventh[["region", "plants"]].iloc[0]
    assert page.inner_text("#tooltip") == f"{region}: {count} shops, in cluster 7"
    assert is_on_screen(page, page.locator("#tooltip"))
    page.go_back()
    page.wait_for_selector("#tooltip", state="hidden")
    assert page.get_attribute("#map", "viewBox") == whole


def test_each_estimator_keeps_its_colour(open_report, by_year):
    page = open_report(by_year)
    for estimator, colour in [("K", BLUE), ("L", VERMILION)]:
        assert traces(page, f"industry-{estimator}")["Observed"]["line"]["color"] == colour


def test_dynamics_draws_every_marked_arrow_and_names_its_dots(open_report, finished):
    drawn = traces(open_report(finished), "field")
    field = result(finished, "dynamics/field.csv")
    standing = (field["p_drift_family"] <= 0.05).sum()
    assert len(drawn[f"Significant among all ({standing})"]["x"]) == 3 * standing
    regions = result(finished, "dynamics/positions.csv")["region"]
    assert set(drawn["Regions"]["text"]) == set(regions)


def test_a_heading_sorts_the_table(open_report, finished):
    page = open_report(finished)
    for expected in (["400", "400", "100", "100"], ["100", "100", "400", "400"]):
        page.click("#industry-table .sort:text-is('Plants')")
        assert column(page, "industry-table", "Plants").all_inner_texts() == expected


def test_pairs_are_ranked_once_each_with_names_that_lead_to_the_industry(open_report, by_year):
    page = open_report(by_year)
    pairs = result(by_year, "localization/pairs.csv").query("year == '2018' and estimator == 'L'")
    table = pd.read_csv(download(page, "pair-table", "CSV"))
    expected = pairs.assign(firm=pairs["q_shift"] <= 0.05).sort_values(
        ["firm", "neighbour_ratio"], ascending=False
    )
    ranked = pytest.approx(expected["neighbour_ratio"].to_numpy(), rel=1e-5, nan_ok=True)
    assert table["Neighbour ratio"].to_numpy() == ranked
    page.fill("#pair-table-search", "towns metall")
    assert page.locator("#pair-table tbody tr").count() == 1
    page.click("#pair-table a:has-text('Métallurgie')")
    assert page.inner_text("#industry-title") == "102 Métallurgie · 2018"
    assert is_on_screen(page, page.locator("#industry-title"))


def test_the_changes_are_those_of_the_chosen_years(open_report, by_year):
    page = open_report(by_year)
    changes = result(by_year, "localization/changes.csv").query(
        "industry == '101' and distance == 10"
    )
    for first, last in [(1998, 2018), (1998, 2008)]:
        page.select_option("#change-span", f"{first} to {last}")
        table = pd.read_csv(download(page, "change-table", "CSV"), dtype={"Industry": str})
        change = changes.set_index(["from", "to"])["log_change"][first, last]
        assert table.set_index("Industry")["Change"]["101"] == pytest.approx(
            np.exp(change), rel=1e-5
        )


def test_a_region_is_found_by_name_or_on_the_map_and_leads_to_its_speciality_and_back(
    open_report, by_year
):
    page = open_report(by_year)
    cells = pd.read_parquet(by_year.output / "profiles/industries.parquet")
    region = (
        cells.query("year == '2018' and industry == '101'").nsmallest(1, "q_value")["region"].item()
    )
    page.locator("#region-map .regions path").first.click()
    assert page.inner_text("#region-title") != f"{region} · 2018"
    page.fill("#region-search", region.lower())
    assert page.inner_text("#region-title") == f"{region} · 2018"
    assert {"cluster", "district"} <= set(column(page, "region-clusters", "Kind").all_inner_texts())
    page.click("#region-specialities a:has-text('Oil & Gas')")
    assert page.inner_text("#industry-title") == "101 Oil & Gas Extraction · 2018"
    page.click(f"#industry-regions a:text-is('{region}')")
    assert is_on_screen(page, page.locator(f"#region-title:text-is('{region} · 2018')"))


def test_a_compressed_page_shows_the_same(open_report, by_year, tmp_path, monkeypatch):
    copy = Study(by_year.path, shutil.copytree(by_year.output, tmp_path / "out"))
    shutil.rmtree(copy.output / "cache/stages/report")
    shutil.rmtree(copy.output / "cache/stages/published")
    monkeypatch.setattr("agglom.report.html._COMPRESSED_FROM", 0)
    copy.run_in_process()
    assert '{"gzip":' in (copy.output / "report.html").read_text()
    plain, compressed = (
        open_report(study).inner_text("#industry-table") for study in (by_year, copy)
    )
    assert compressed == plain
