import shutil

import pandas as pd
import pytest

from tests.workflow.harness import EVERYTHING, HOSTILE_NAMES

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
    assert card(page, "γ, within regions") == pytest.approx(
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
