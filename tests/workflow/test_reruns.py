import json
import os
import shutil

import pandas as pd
import pytest

from agglom.core import versions
from agglom.core.home import HOME
from agglom.journal.export import write_export
from agglom.workflow import clean as clean_module
from agglom.workflow.exports import stale_exports
from agglom.workflow.flags import Intent, intent_of, with_bundled_profile
from tests.workflow.harness import Study, agglom


def test_an_unchanged_study_does_nothing_even_if_its_files_are_touched(small, inputs):
    study = small()
    study.run()
    (inputs / "plants.csv").touch()
    assert "Nothing to do" in study.run()
    assert not study.events("start")


def test_settings_rerun_only_what_depends_on_them(changed):
    study = changed(figures={"second_zeta": 0.95})
    study.run()
    assert (study.jobs(), study.computed()) == ({"clusters_paper", "exhibits_clusters"}, 0)

    study = changed(figures={"second_zeta": 0.95}, clusters={"mu": 0.2, "zeta": 0.5})
    study.run()
    assert study.jobs() == {"clusters", "clusters_paper", "exhibits_clusters", "exhibits_profiles"}


def test_a_removed_analysis_leaves_the_results_and_clean_drops_its_cache(changed):
    study = changed(dynamics=None)
    study.run()
    assert not (study.output / "dynamics").exists()
    assert 'id="dynamics"' not in (study.output / "report.html").read_text()

    stale, everything, results = study.shards("dynamics"), study.shards(), study.results()
    assert agglom("clean", study.path, "--output", study.output).returncode == 0
    assert stale and study.shards() == everything - stale and study.results() == results
    assert "Nothing to do" in study.run()


def test_an_added_industry_costs_only_its_own_shards(small):
    study = small(industries={"include": ["101", "201"]})
    study.run()
    first, before = study.computed(), pd.read_parquet(study.output / "localization/curves.parquet")
    small(industries={"include": ["101", "102", "201"]}).run()
    assert study.computed() == 2 < first  # Its observed curves, and one block of draws.
    after = pd.read_parquet(study.output / "localization/curves.parquet")
    assert after.query("industry != '102'").reset_index(drop=True).equals(before)


def test_changed_content_invalidates_what_used_it_whatever_snakemake_remembers(inputs, tmp_path):
    folder = shutil.copytree(inputs, tmp_path / "inputs")
    sources = {"establishments": "plants.csv", "industry_names": "industries.csv"}
    content = {"inputs": sources, "localization": {"draws": 19}, "figures": {"leading": 0}}
    study = Study.of(content, folder, tmp_path / "out")
    study.run()

    def edit(name, old, new):
        path = folder / name
        was = path.stat()
        path.write_text(path.read_text().replace(old, new, 1))
        os.utime(path, ns=(was.st_atime_ns, was.st_mtime_ns))  # The same size and time.
        study.run()

    edit("industries.csv", "=1+1", "=1+2")
    assert study.jobs() == {"input_industry_names", "exhibits_localization"}
    shutil.rmtree(study.output / ".snakemake")  # As in a copy of the results.
    edit("plants.csv", "\n101,", "\n102,")
    assert "input_industry_names" not in study.jobs() and study.computed() == 3


def test_changed_code_invalidates_what_used_it(changed, tmp_path):
    copy = tmp_path / "checkout"
    for folder in ("src", "rules", "scripts"):
        shutil.copytree(HOME / folder, copy / folder)
    shutil.copy(HOME / "Snakefile", copy)
    with (copy / "src/agglom/analyses/dynamics/methods/forecast.py").open("a") as source:
        source.write("FLOOR = 0.02\n")
    plan = changed().attempt("--", "--dry-run", env=os.environ | {"PYTHONPATH": str(copy / "src")})
    rules = {line[5:-1] for line in plan.stdout.splitlines() if line.startswith("rule ")}
    assert rules == {
        "estimate_dynamics",
        "present_dynamics",
        "render_report",
        "publish_results",
        "all",
    }


def test_damaged_cache_files_and_results_are_made_again(changed, finished):
    study = changed()
    shard = min(study.shards("localization"))
    for path in (shard, study.stage("localization") / "curves.parquet"):
        path.write_bytes(path.read_bytes()[:100])
    (study.output / "clusters/summary.csv").unlink()
    study.run()
    assert study.computed() == 1 and study.results() == finished.results()


@pytest.mark.parametrize(
    ("arguments", "intent"),
    [
        (["-np"], Intent.PRINT),
        (["-pn", "--quiet"], Intent.PRINT),
        (["--executor", "dryrun"], Intent.PRINT),
        (["--filegraph"], Intent.PRINT),
        (["--rulegraph=mermaid-js"], Intent.PRINT),
        (["--dag"], Intent.PRINT),
        (["--list-rules"], Intent.PRINT),
        (["--keep-incomplete"], Intent.RUN),
        (["--drop-metadata", "--skip-script-cleanup"], Intent.RUN),
        (["--report", "a.html", "--report-after-run"], Intent.RUN),
        (["-S"], Intent.PRINT),
        (["--archive", "study.tar"], Intent.MAINTAIN),
        (["-p", "--keep-going", "--profile", "slurm"], Intent.RUN),
    ],
)
def test_every_spelling_of_a_flag_is_understood(arguments, intent):
    assert intent_of(arguments) is intent


def test_a_dry_run_names_the_pending_jobs_and_changes_nothing(changed):
    study = changed(dynamics={"lattice": 12})
    (study.stage("localization") / "curves.parquet").write_bytes(b"damaged")

    def snapshot():
        return {path: path.stat().st_mtime_ns for path in study.output.rglob("*")}

    before, plan = snapshot(), study.run("--", "-np")
    assert "rule estimate_dynamics" in plan and "rule test_localization" in plan
    assert "rule detect_clusters" not in plan and "Nothing to do" not in plan
    assert snapshot() == before


@pytest.mark.parametrize(
    ("library", "redone"),
    [
        ("scipy", {"input_establishments", "localization", "exhibits_localization"}),
        ("matplotlib", {"exhibits_localization"}),
        ("dask", set()),
    ],
)
def test_the_manifest_names_the_versions_that_made_the_results(small, monkeypatch, library, redone):
    study = small(draws=9)
    study.run_in_process()
    installed = versions.version
    monkeypatch.setattr(versions, "version", lambda n: "99" if n == library else installed(n))
    versions.numerical_versions.cache_clear()
    shards = study.shards("localization")
    try:
        made = study.run_in_process()
    finally:
        versions.numerical_versions.cache_clear()
    assert made == redone | {"report", "published"}
    assert (study.shards("localization") > shards) == (library == "scipy")
    assert json.loads((study.output / "manifest.json").read_text())["versions"][library] == "99"


def test_the_cache_holds_one_version_of_each_stage(small):
    for draws in (9, 19):
        study = small(draws=draws)
        study.run()
    names = [folder.parent.name for folder in study.output.glob("cache/stages/*/*")]
    assert "localization" in names and len(names) == len(set(names))


@pytest.mark.parametrize("spelling", [["--profile", "slurm"], ["--profile=slurm"]])
def test_the_bundled_profile_is_found_in_either_spelling(spelling):
    arguments = with_bundled_profile(["--executor", "slurm", *spelling, "-n"])
    assert arguments == ["--executor", "slurm", "--profile", str(HOME / "envs/slurm"), "-n"]


@pytest.mark.parametrize(("flag", "printed"), [("--dag", "digraph"), ("--list-rules", "read_est")])
def test_a_flag_that_prints_writes_nothing(small, flag, printed):
    study = small()
    said = study.run("--", flag)
    assert printed in said and "up to date" not in said and not study.output.exists()


def test_a_run_that_stops_early_does_not_say_that_it_has_results(small):
    said = small().run("--", "--until", "read_establishments")
    assert "results are not up to date" in said and "report.html" not in said


def test_a_rerun_refreshes_the_exports_or_says_that_it_cannot(small):
    study = small(draws=9, figures={"formats": []})
    study.run_in_process()
    for kind in ("xlsx", "dta"):
        write_export(study.output, kind)
    workbook = study.output / "export/results.xlsx"
    workbook.write_bytes(b"edited by the author")
    said = small(draws=9, figures={"formats": []}, industries={"exclude": "101"}).run()
    exported = pd.read_stata(study.output / "export/localization_summary.dta")
    assert "101" not in set(exported["industry"]) and "102" in set(exported["industry"])
    assert workbook.read_bytes() == b"edited by the author"
    assert stale_exports(study.output) == ["xlsx"] and "export the study --to xlsx" in said


def test_a_run_with_snakemakes_config_refreshes_the_export_and_ends_as_usual(small):
    study = small(draws=19)
    study.run_in_process()
    agglom("export", study.path, "--output", study.output)
    before = (study.output / "export/results.xlsx").read_bytes()
    said = study.run("--", "--config", "seed=2")
    assert "report.html" in said and "not up to date" not in said
    assert (study.output / "export/results.xlsx").read_bytes() != before


def test_the_cache_keeps_the_shards_of_the_last_few_runs_and_no_more(small, monkeypatch):
    monkeypatch.setattr(clean_module, "RUNS_KEPT", 2)
    monkeypatch.setattr(clean_module, "_TIME_RESOLUTION", 0.001)
    shards = []
    for seed in (1, 2, 1, 3):
        study = small(draws=19, seed=seed, figures={"formats": []})
        study.run_in_process()
        shards.append(study.shards())
    only_of_seed_2 = shards[1] - shards[0]
    assert only_of_seed_2 and shards[2] == shards[1]
    assert shards[0] < shards[3] and shards[3].isdisjoint(only_of_seed_2)
