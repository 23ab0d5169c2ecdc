import json
from pathlib import Path

import pandas as pd
import pytest
from scipy.stats import spearmanr

from agglom.core.cost import CostNote, total_cost
from agglom.study.file import load_study
from agglom.workflow.check import check_study
from agglom.workflow.clean import clean
from tests.workflow.harness import Study, agglom

SHORT = {"localization": {"max_distance": 60}}
REDRAWN = {"figures": {"dpi": 60}}
FILTERED = {"inputs": {"establishments": {"drop": {"industry": "102"}}}}


def test_alternatives_give_the_results_of_studies_of_their_own(small, inputs, tmp_path):
    study = small(
        alternatives={"short": SHORT, "<b>a/b</b> & 5%": FILTERED, "same": {}, "redrawn": REDRAWN}
    )
    made = study.run_in_process()
    assert not [stage for stage in made if "same" in stage or "short/input" in stage]
    content = {"inputs": {"establishments": "plants.csv"}, "figures": {"leading": 0, "dpi": 50}}
    content["localization"] = {"draws": 99, "max_distance": 60}
    alone = Study.of(content, inputs, tmp_path / "alone")
    alone.run_in_process()
    results = study.results()
    for name, expected in alone.results().items():
        if name.startswith("localization/"):
            assert results[f"alternatives/short/{name}"] == expected

    table = pd.read_csv(study.output / "alternatives.csv").set_index(["alternative", "measure"])
    ours, theirs = (
        pd.read_csv(folder / "localization/summary.csv").query("estimator == 'K'")
        for folder in (alone.output, study.output)
    )
    ratio = table.loc["short", "Mean ratio of the median industry"]
    assert ratio["value"] == pytest.approx(ours["mean_ratio"].median())
    assert ratio["main_value"] == pytest.approx(theirs["mean_ratio"].median())
    assert ratio["rank_correlation"] == pytest.approx(
        spearmanr(ours["mean_ratio"], theirs["mean_ratio"]).statistic
    )
    localized = table.loc["short", "Industries localized by K"]
    assert localized["verdict_agreement"] == (ours["localized"] == theirs["localized"]).mean()
    # The shorter range has another focus distance, and is still compared at the study's.
    assert table.loc["short", "Ratio within 10 km of the median industry"]["units"] == 4
    assert set(table.loc["<b>a/b</b> & 5%", "units"].dropna()) == {3}
    assert table.loc[["same", "redrawn"], "note"].str.contains("does not change").all()
    assert "&lt;b&gt;a/b&lt;/b&gt; &amp; 5%" in (study.output / "report.html").read_text()
    assert r"\& 5\%" in (study.output / "alternatives.tex").read_text()


def test_adding_an_alternative_computes_only_that_and_removing_it_withdraws_it(small):
    first = small(alternatives={"short": SHORT})
    first.run_in_process()
    headlines = json.loads((first.output / "manifest.json").read_text())["headlines"]
    fewer = {"industries": {"exclude": "102"}}
    study = small(alternatives={"short": SHORT, "fewer": fewer, "twin": SHORT})
    shown = study.run()
    own = {"alternatives/fewer/localization", "alternatives/fewer/exhibits_localization"}
    assert study.jobs() == {*own, "comparison"} and "Testing localization for fewer" in shown
    assert sum(event["kept"] for event in study.events("progress")) > 0
    assert json.loads((study.output / "manifest.json").read_text())["headlines"] == headlines

    study = small(alternatives={"short": SHORT})
    assert study.run_in_process() == {"comparison", "report", "published"}
    clean(study.output)
    assert not (study.output / "alternatives/fewer").exists()
    assert len(list(study.output.glob("cache/stages/localization/*"))) == 2
    assert study.run_in_process() == set()


def test_the_estimate_covers_each_alternative_that_has_work_of_its_own(small):
    alternatives = {f"seed {seed}": {"seed": seed} for seed in (2, 3, 4)}
    alternatives |= {"same": {}, "redrawn": REDRAWN, "seed 2 again": {"seed": 2}}
    notes = check_study(load_study(small(alternatives=alternatives).path))
    estimates = {note.subject: note.seconds for note in notes if isinstance(note, CostNote)}
    assert len(estimates) == 4 and len(set(estimates.values())) == 1
    assert notes[-1] == total_cost([CostNote("", "", False, seconds=sum(estimates.values()))])


def test_check_names_the_alternative_that_cannot_be_read(small):
    unreadable = {"inputs": {"establishments": {"columns": {"lon": "nowhere"}}}}
    checked = agglom("check", small(alternatives={"short": SHORT, "bad": unreadable}).path)
    assert checked.returncode == 2 and "Error: Alternative 'bad': " in checked.stderr


def compared(case, tmp_path):
    study = Study(Path(__file__).parent.parent / "cases/runs" / case / "study.yaml", tmp_path)
    study.run_in_process()
    return pd.read_csv(tmp_path / "alternatives.csv", dtype=str)


def test_an_alternative_has_no_figure_on_what_it_did_not_test(tmp_path):
    table = compared("alternative-reports-absent-pairs", tmp_path)
    assert (tmp_path / "localization/pairs.csv").exists() and len(table) >= 3
    assert not table["measure"].str.contains("pairs").any()


def test_strata_of_another_column_are_not_headed_as_the_studys(tmp_path):
    table = compared("alternative-strata-under-year", tmp_path)
    assert table.columns[0] == "stratum" and set(table["stratum"]) == {"large", "small"}
    assert table["main_value"].isna().all()
