import shutil

import numpy as np
import pandas as pd
import pytest

from tests.workflow.harness import EVERYTHING, HOSTILE_NAMES, Study

BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
pytestmark = pytest.mark.skipif(not BROWSER, reason="no Chromium on the PATH")


@pytest.fixture(scope="module")
def page(finished):
    from playwright.sync_api import sync_playwright

    problems = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER)
        page = browser.new_context(offline=True).new_page()
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on(
            "request", lambda asked: asked.url.startswith("http") and problems.append(asked.url)
        )
        page.goto((finished.output / "report.html").as_uri())
        yield page
    assert problems == []


def summary(finished, analysis):
    return pd.read_csv(finished.output / analysis / "summary.csv", dtype={"industry": str})


def card(page, label):
    return float(page.locator(f"#industry-figures dt:text-is('{label}') + dd").inner_text())


def test_searching_and_picking_shows_the_industrys_own_numbers(page, finished):
    page.fill("#industry-search", "1+1")
    assert page.locator("#industry-table tbody tr").count() == 1
    page.click("#industry-table tbody tr")
    assert page.inner_text("#industry-title") == "102 =1+1"
    own = {
        name: summary(finished, name).query("industry == '102'")
        for name in ("localization", "clusters", "concentration")
    }
    assert card(page, "Γ under L") == pytest.approx(own["localization"]["gamma"].iloc[1], rel=0.006)
    assert card(page, "Clusters") == own["clusters"]["clusters"].item()
    assert card(page, "Model\\'s γ, which includes 1/n") == pytest.approx(
        own["concentration"]["gamma_w"].item(), rel=0.006
    )

    curves = pd.read_parquet(finished.output / "localization/curves.parquet")
    observed = curves.query("industry == '102' and estimator == 'L'")["observed"].to_numpy()
    drawn = page.evaluate("document.getElementById('industry-L').data.at(-1).y")
    assert drawn == pytest.approx(observed, abs=1e-4 * observed.max())
    members = pd.read_csv(finished.output / "clusters/members.csv", dtype=str).query(
        "industry == '102'"
    )
    assert page.locator("#map path:not([fill='#e6e9ec'])").count() == len(members)


def test_a_cluster_is_listed_zoomed_to_and_hovered_over(page, finished):
    page.fill("#industry-search", "101")
    page.click("#industry-table tbody tr")
    first = (
        pd.read_csv(finished.output / "clusters/clusters.csv", dtype=str)
        .query("industry == '101'")
        .iloc[0]
    )
    cells = page.locator("#cluster-table tbody tr:first-child td").all_inner_texts()
    assert (
        cells[:3] == ["1", first["label"], first["plants"]]
        and page.locator("#map polyline").count()
    )
    whole = page.get_attribute("#map", "viewBox")
    page.click("#cluster-table tbody tr:first-child")
    assert float(page.get_attribute("#map", "viewBox").split()[2]) < float(whole.split()[2])
    members = pd.read_csv(finished.output / "clusters/members.csv", dtype=str).query(
        "industry == '101' and cluster == '1'"
    )
    at = page.evaluate(
        "(code) => page.parts.clusters.codes.indexOf(code)", members["region"].iloc[0]
    )
    page.locator("#map path").nth(at).hover()
    assert f"{members['region'].iloc[0]}: {members['plants'].iloc[0]} plant" in page.inner_text(
        "#map-hover"
    )
    page.click("#map-whole")
    assert page.get_attribute("#map", "viewBox") == whole


def test_a_study_of_strata_has_one_set_of_tables_and_a_picker(page, inputs, tmp_path):
    plants = pd.read_csv(inputs / "plants.csv", dtype=str)
    plants["city"] = np.where(plants.index % 3, "<i>Ash</i>", "Elm")
    plants.loc[plants["industry"] == "102", "city"] = "Elm"
    plants.assign(age=np.where(plants.index % 2, "new", "")).to_csv(
        tmp_path / "plants.csv", index=False
    )
    content = {
        "by": "city",
        "inputs": {"establishments": "plants.csv", "regions": str(inputs / "regions.geojson")},
        "localization": {"draws": 19, "groups": "age", "pairs": "all", "estimators": ["L", "M"]},
        "clusters": {"draws": 19, "reference": "plants"},
        "concentration": {"delta": 1, "permutations": 19},
        "figures": {"leading": 0, "dpi": 50},
    }
    study = Study.of(content, tmp_path, tmp_path / "out")
    study.run()
    tables = [*study.output.glob("*/*.csv"), *study.output.glob("*/*.parquet")]
    firsts = {
        (pd.read_csv if path.suffix == ".csv" else pd.read_parquet)(path).columns[0]
        for path in tables
    }
    assert firsts == {"city"} and len(tables) > 15
    other = page.context.new_page()
    other.goto((study.output / "report.html").as_uri())
    other.select_option("#stratum", "Elm")
    sizes = other.locator("#industry-table td:nth-child(2)").all_inner_texts()
    assert sum(map(int, sizes)) == (plants["city"] == "Elm").sum()
    assert "For city Elm" in other.inner_text(
        "#findings"
    ) and "For city <i>" not in other.inner_text("#findings")
    assert "<i>Ash</i>" in other.text_content("#course-clusters")

    assert "% of 3 in <i>Ash</i> and" in other.inner_text("#findings")
    other.fill("#industry-search", "102")
    other.click("#industry-table tbody tr")
    assert other.inner_text("#industry-title") == "102 · Elm"
    other.select_option("#stratum", "<i>Ash</i>")
    assert other.locator("#industry").is_hidden()
    other.fill("#industry-search", "")
    assert other.inner_text("#industry-title").endswith("· <i>Ash</i>")
    other.select_option("#stratum", "Elm")
    other.goto("about:blank")
    other.go_back()
    assert other.inner_text("#industry-title").endswith(other.input_value("#stratum"))


def test_analyses_that_count_other_plants_each_show_their_own(page):
    other = page.context.new_page()
    other.goto(page.url)
    other.evaluate(
        """document.getElementById("industry-table").replaceChildren();
        showIndustries(page.industries.map((row) => ({ ...row, "clusters.n": 7 })))"""
    )
    headings = other.locator("#industry-table th").all_inner_texts()
    cells = other.locator("#industry-table tbody tr:first-child td").all_inner_texts()
    assert "Plants" not in headings and cells[headings.index("Plants (clusters)")] == "7"


def test_a_heading_sorts_the_table(page):
    page.fill("#industry-search", "")
    for expected in (["400", "400", "100", "100"], ["100", "100", "400", "400"]):
        page.click("#industry-table th:has-text('Plants')")
        assert page.locator("#industry-table td:nth-child(3)").all_inner_texts() == expected


def test_names_stay_text(page):
    page.fill("#industry-search", "")
    assert page.inner_text("h1") == EVERYTHING["name"]
    shown = page.locator("#industry-table td:nth-child(2)").all_text_contents()
    assert set(shown) == set(HOSTILE_NAMES.values())
    assert page.evaluate("window.hacked") is None and page.locator("main img").count() == 0


def test_every_chart_is_drawn_and_explained_and_fits_a_phone(page):
    assert (
        page.locator(".chart .main-svg:first-child").count() >= page.locator(".chart").count() == 7
    )
    assert all(page.locator("figure figcaption").all_text_contents())
    assert "Simulated data" in page.inner_text("#citations h2")
    page.set_viewport_size({"width": 375, "height": 700})
    page.wait_for_function("document.documentElement.scrollWidth <= 375")
