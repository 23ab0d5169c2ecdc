"""What the tests of the page do as a reader, and what they compare it with."""

import json

import pandas as pd


def result(study, name):
    codes = dict.fromkeys(["industry", "other", "region", "class", "year"], str)
    return pd.read_csv(study.output / name, dtype=codes)


def manifest(study):
    return json.loads((study.output / "manifest.json").read_text())


def pick(page, table, text):
    page.locator(f"#{table} tbody tr", has_text=text).first.locator(".pick").click()


def column(page, table, heading):
    headings = page.locator(f"#{table} thead tr:last-child .sort").all_text_contents()
    return page.locator(f"#{table} tbody td:nth-child({headings.index(heading) + 1})")


def fact(page, analysis, label):
    entry = page.locator(f"#industry-{analysis} > div", has=page.get_by_text(label, exact=True))
    return float(entry.locator("dd").inner_text().replace("−", "-"))


def traces(page, chart):
    drawn = page.evaluate("(id) => document.getElementById(id).data", chart)
    return {trace["name"]: trace for trace in drawn if "name" in trace}


def download(page, figure, kind):
    with page.expect_download() as started:
        page.locator(f"figure:has(#{figure})").get_by_role("button", name=kind, exact=True).click()
    return started.value.path()


def is_on_screen(page, locator):
    box, screen = locator.bounding_box(), page.viewport_size
    across = box["x"] >= 0 and box["x"] + box["width"] <= screen["width"]
    return across and box["y"] >= 0 and box["y"] + box["height"] <= screen["height"]
