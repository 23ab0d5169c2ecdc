"""What a study opens with. The tests without `open_report` need no browser."""

import re

import pandas as pd

from agglom.report.names import Names, cuttable
from agglom.workflow.outcome import outcome
from tests.workflow.harness import EVERYTHING, Study
from tests.workflow.page import shops
from tests.workflow.page.reading import is_on_screen, manifest, result, traces


def test_a_study_by_year_has_one_set_of_tables_with_each_years_own_counts(by_year):
    read = pd.read_csv(by_year.path.parent / "shops.csv", dtype=str)
    sizes = read.groupby(["year", "industry"]).size()
    for analysis in ("localization", "clusters", "concentration"):
        summary = result(by_year, f"{analysis}/summary.csv")
        assert summary.columns[0] == "year"
        assert summary.groupby(["year", "industry"])["n"].first().to_dict() == sizes.to_dict()


def test_the_terminal_gives_the_manifests_headlines_and_no_details(finished):
    said = [line[2:] for line in outcome(finished.output).splitlines() if line.startswith("- ")]
    assert said == manifest(finished)["headlines"]
    assert 6 <= len(said) < len(manifest(finished)["findings"])


def test_the_first_screen_has_the_subject_a_headline_and_a_picture(open_report, by_year):
    page = open_report(by_year)
    assert page.inner_text("h1") == shops.STUDY["title"]
    assert page.inner_text(".description") == shops.STUDY["description"]
    read = pd.read_csv(by_year.path.parent / "shops.csv", dtype=str)
    assert f"{(read['year'] == '2018').sum():,} shops" in page.inner_text("#studied")
    assert "3 periods, 1998 to 2018" in page.inner_text("#studied")
    headlines = page.locator("#headlines p:not(.quiet)")
    assert headlines.all_inner_texts() == manifest(by_year)["headlines"]
    assert is_on_screen(page, headlines.first)
    assert is_on_screen(page, page.locator(".picture figure").first)


def test_the_scripts_never_call_a_shop_a_plant(open_report, by_year):
    page = open_report(by_year)
    written = page.locator(
        "#studied, .picture, #industries, #changes, #pairs, #regions, #definitions"
    )
    # Notes come from the result files, whose words do not follow the unit.
    page.evaluate("document.querySelectorAll('.notice, td.text').forEach((n) => n.remove())")
    assert not re.search("plant", " ".join(written.all_text_contents()), re.IGNORECASE)


def test_findings_are_folded_under_their_year_and_the_latest_is_open(open_report, by_year):
    page = open_report(by_year)
    assert page.input_value("#stratum") == "2018"
    assert sorted(page.locator("#findings p").all_text_contents()) == sorted(
        manifest(by_year)["findings"]
    )
    for year in ("2018", "1998"):
        page.select_option("#stratum", year)
        assert set(re.findall(r"For year (\d+)", page.inner_text("#findings"))) == {year}


def test_without_a_title_the_name_heads_the_page(open_report, finished):
    assert open_report(finished).inner_text("h1") == EVERYTHING["name"]


def test_a_replication_has_a_picture_too(open_report, tmp_path):
    content = {"replication": ["boundary_bias"], "figures": {"formats": []}}
    study = Study.of(content, tmp_path, tmp_path / "out")
    study.run_in_process()
    assert set(traces(open_report(study), "replication-picture")) == {"K-density", "L-density"}
    assert not list(study.output.glob("*/figures"))


def test_headlines_are_short_and_plain_and_a_study_by_year_leads_with_the_change(finished, by_year):
    for study in (finished, by_year):
        for headline in manifest(study)["headlines"]:
            assert len(headline.split()) <= 30 and re.search(r"\d", headline), headline
            assert not re.search("[α-ωΑ-Ω]|band|estimator", headline), headline
    assert "From 1998 to 2018" in manifest(by_year)["headlines"][0]


def test_no_sentence_calls_a_shop_a_plant_and_a_region_is_told_its_clusters(by_year):
    sentences = manifest(by_year)["headlines"] + manifest(by_year)["findings"]
    assert [sentence for sentence in sentences if "plant" in sentence] == []
    assert re.search(r"It lies in \d+ clusters?.*It lies in \d+ district", " ".join(sentences))


def test_long_names_are_cut_to_fit_a_headline():
    name = "Making of widgets, gadgets and " + "many other things " * 9
    headline = Names().headline(f"{'word ' * 25}{cuttable(name)} end.")
    assert headline.endswith(" Making of widgets, gadgets… end.") and headline.startswith("Word")
