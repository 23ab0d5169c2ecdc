"""The page with a keyboard, on a phone, on paper, and under axe-core's rules."""

from pathlib import Path

import pandas as pd
import pytest

from tests.workflow.harness import Study
from tests.workflow.page.reading import is_on_screen

AXE = Path(__file__).parents[3] / "node_modules/axe-core/axe.min.js"
CUT_OFF = """() => [...document.querySelectorAll("main :is(.scroll, td, th, figure, h3)")]
    .filter((node) => node.scrollWidth > node.clientWidth + 1)
    .map((node) => node.textContent.slice(0, 60))"""


def focused(page):
    return page.evaluate("document.activeElement.textContent")


def test_the_keyboard_picks_a_row_and_is_never_trapped(open_report, finished):
    page = open_report(finished)
    page.evaluate(
        """window.blocked = [];
        addEventListener("keydown", (key) => key.defaultPrevented && blocked.push(key.key))"""
    )
    page.focus("#industry-search")
    for _ in range(30):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.matches('.pick')"):
            break
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    second = page.locator("#industry-table .pick").nth(1).text_content()
    assert page.text_content("#industry-title") == focused(page) == second
    for keys in ("Control+c", "Control+f", "PageDown", "Tab"):
        page.keyboard.press(keys)
    assert page.evaluate("blocked") == ["ArrowDown"]
    assert focused(page) == "CSV"


def test_a_term_explains_itself_to_the_keyboard(open_report, finished):
    page = open_report(finished)
    page.locator("#industry-table .help").first.focus()
    page.keyboard.press("Enter")
    page.wait_for_selector("#tooltip")
    assert page.inner_text("#tooltip") in page.inner_text("#definitions")
    assert is_on_screen(page, page.locator("#tooltip"))
    page.keyboard.press("Escape")
    assert page.locator("#tooltip").is_hidden()


@pytest.mark.parametrize("study", ["finished", "by_year"])
def test_a_phone_shows_results_without_scrolling_sideways(open_report, request, study):
    page = open_report(request.getfixturevalue(study), phone=True)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    overview = page.locator("#industry-table")
    assert overview.evaluate("({ parentElement: box }) => box.scrollWidth <= box.clientWidth")
    assert overview.locator("tbody tr:first-child td.number:visible").count() >= 3


def test_long_names_of_strata_stay_text_and_do_not_widen_the_page(open_report, inputs, tmp_path):
    plants = pd.read_csv(inputs / "plants.csv", dtype=str)
    names = ["<i>Ash</i>" + "x" * 150, "The town of Elm, " * 9 + "again"]
    plants.assign(city=names * (len(plants) // 2)).to_csv(tmp_path / "plants.csv", index=False)
    content = {
        "by": "city",
        "inputs": {"establishments": "plants.csv"},
        "localization": {"draws": 39},
        "figures": {"leading": 0, "dpi": 50},
    }
    study = Study.of(content, tmp_path, tmp_path / "out")
    study.run_in_process()
    page = open_report(study, phone=True)
    for name in names:
        page.select_option("#stratum", name)
        assert page.text_content("#industry-title").endswith(name)
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert page.locator("main i").count() == 0


@pytest.mark.parametrize("study", ["finished", "by_year"])
def test_paper_gets_whole_tables_and_charts_that_keep_apart(open_report, request, study):
    page = open_report(request.getfixturevalue(study))
    # No script runs while a page is laid out for print.
    page.evaluate("() => { Plotly.relayout = () => {}; }")
    page.emulate_media(media="print")
    for paper_mm in (210, 216):
        page.set_viewport_size({"width": int((paper_mm - 24) / 25.4 * 96), "height": 1000})
        assert page.evaluate(CUT_OFF) == []
        assert page.locator("table :is(td, th):not([hidden] *)").evaluate_all(
            "(cells) => cells.every((cell) => cell.checkVisibility())"
        )
        assert page.locator(".scroll").evaluate_all(
            "(boxes) => boxes.every((box) => box.scrollHeight <= box.clientHeight + 1)"
        )
        assert page.locator(".chart:visible").count() >= 4
        for chart in page.locator(".chart:visible").all():
            drawing = chart.locator(".main-svg").first.bounding_box()
            assert drawing == pytest.approx(chart.bounding_box(), abs=2)


@pytest.mark.skipif(not AXE.exists(), reason="axe-core is not installed: see 'make lint-page'")
@pytest.mark.parametrize(("study", "phone"), [("finished", False), ("by_year", True)])
def test_axe_core_finds_no_fault(open_report, request, study, phone):
    page = open_report(request.getfixturevalue(study), phone=phone)
    page.evaluate("document.querySelectorAll('details').forEach((node) => { node.open = true })")
    page.add_script_tag(content=AXE.read_text())
    faults = page.evaluate("axe.run()")["violations"]
    assert {fault["id"]: [node["html"] for node in fault["nodes"]] for fault in faults} == {}
