"""The building blocks of the scripts, given made-up numbers on a real page."""

import pandas as pd
import pytest

from tests.workflow.page.reading import column, download, traces


def build(page, imports, body):
    """Run a script that has the names of these modules, and a new section as `parent`."""
    lines = [f'const {{ {names} }} = await import("agglom/{file}.js");' for file, names in imports]
    parent = 'document.querySelector("main").appendChild(document.createElement("section"))'
    page.evaluate(f"async () => {{ {' '.join(lines)} const parent = {parent}; {body} }}")


def test_a_column_writes_an_interval_and_downloads_its_ends(open_report, by_year):
    page = open_report(by_year)
    body = """
        const columns = [{ key: "ratio", label: "Ratio", low: "low", high: "high" }];
        const rows = [{ ratio: 0.5 }, { ratio: 7.123, low: 5.04, high: 10.26 }, { ratio: 0.25 }];
        const options = { id: "made", title: "Made", columns, order: "-ratio", most: 2 };
        new Table(parent, options).show(rows);
    """
    build(page, [("tables", "Table")], body)
    assert column(page, "made", "Ratio").all_inner_texts() == ["7.12 (5.04 to 10.3)", "0.500"]
    table = pd.read_csv(download(page, "made", "CSV"))
    assert len(table) == 3
    assert table.iloc[0].to_dict() == {"Ratio": 7.123, "Ratio, low": 5.04, "Ratio, high": 10.26}


@pytest.mark.parametrize("look", ["ribbon", "joined"])
def test_a_chart_on_log_axes_draws_an_interval_that_starts_at_zero(open_report, by_year, look):
    page = open_report(by_year)
    body = f"""
        const axes = {{ x: {{ title: "km", log: true }}, y: {{ title: "Ratio", log: true }} }};
        const options = {{ id: "made", title: "Made", look: "{look}", baseline: 1, ...axes }};
        const points = [{{ x: 1, value: 8, low: 0, high: 20 }}];
        points.push({{ x: 100, value: 2, low: 1, high: 3 }});
        new IntervalChart(parent, options).show([
            {{ name: "<b>1998", points, faint: true }}, {{ name: "2018", points }},
        ]);
    """
    build(page, [("intervals", "IntervalChart")], body)
    assert page.locator("#made .legendtext").all_text_contents() == ["<b>1998", "2018"]
    assert page.locator("#made .xtick").all_text_contents() == [
        "1",
        "2",
        "5",
        "10",
        "20",
        "50",
        "100",
    ]
    assert traces(page, "made")["2018"]["y"] == [8, 2]
    assert page.locator("#made :is(.js-fill, .yerror)").count() == {"ribbon": 1, "joined": 2}[look]
    foot = 10 ** page.evaluate("document.getElementById('made').layout.yaxis.range[0]")
    assert 0.2 < foot < 1


def test_a_ranking_on_a_log_scale_spaces_equal_ratios_equally(open_report, by_year):
    page = open_report(by_year)
    body = """
        const options = { id: "made", title: "Made", colour: "#000", baseline: 1, log: true };
        new Ranking(parent, options).show([
            { label: "A", value: 8, low: 4, high: 16 }, { label: "B", value: 2, low: 0, high: 4 },
        ]);
    """
    build(page, [("ranking", "Ranking")], body)
    places = page.locator("#made circle").evaluate_all(
        "(dots) => dots.map((dot) => parseFloat(dot.getAttribute('cx')))"
    )
    assert places == pytest.approx([75, 25])
