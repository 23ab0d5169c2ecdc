"""agglom deletes or overwrites only what it can show that it wrote."""

import json
import shutil
from pathlib import Path

import pytest

from agglom import InputError
from agglom.workflow.ownership import other_study, record_study, require_usable
from agglom.workflow.publish import publish
from tests.workflow.harness import agglom

CASES = Path(__file__).parent.parent / "cases/runs"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def put(path, text="mine"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


@pytest.fixture
def published(tmp_path):
    """Publishes files of these names, with a manifest, and returns the output folder."""

    def make(*names):
        manifest = {"format_version": 2, "versions": {"agglom": "0.2.0"}, "files": names}
        manifest["study"] = {"name": "first"}
        files = {name: put(tmp_path / "new" / name, "ours") for name in names}
        files["manifest.json"] = put(tmp_path / "new/manifest.json", json.dumps(manifest))
        publish(files, tmp_path / "out")
        return tmp_path / "out"

    return make


def test_a_foreign_manifest_is_refused_and_not_obeyed(tmp_path):
    folder = shutil.copytree(CASES / "foreign-manifest-deletes", tmp_path / "case")
    before = contents(folder)
    refused = agglom("run", "study.yaml", "--output", ".", cwd=folder)
    assert refused.returncode == 2 and "manifest.json, report.html" in refused.stderr
    assert contents(folder) == before


@pytest.mark.parametrize(
    "name", ["report.html", "clusters/summary.csv", "cache/stages/a", "logs/snakemake.log"]
)
def test_the_users_file_in_the_place_of_ours_is_refused(tmp_path, name):
    put(tmp_path / name)
    with pytest.raises(InputError, match="cannot show that it wrote"):
        require_usable(tmp_path, [])


def test_a_folder_of_other_files_can_take_the_results(tmp_path):
    require_usable(tmp_path, [put(tmp_path / name) for name in ("plants.csv", "logs/mine.log")])


def test_a_manifest_cannot_have_anything_but_results_deleted(published):
    output = published("clusters/summary.csv")
    mine = [put(output / name) for name in ("counts.csv", "raw/survey.csv", "../outside.csv")]
    manifest = json.loads((output / "manifest.json").read_text())
    manifest["files"] += ["counts.csv", "raw/survey.csv", "clusters/../../outside.csv"]
    put(output / "manifest.json", json.dumps(manifest))
    published("report.html")
    assert all(path.exists() for path in mine) and not (output / "clusters").exists()


def test_a_new_result_does_not_overwrite_the_users_file(published):
    mine = put(published("clusters/summary.csv") / "clusters/pairs.csv")
    with pytest.raises(InputError, match=r"clusters/pairs\.csv"):
        published("clusters/summary.csv", "clusters/pairs.csv")
    assert mine.read_text() == "mine"


def test_a_lost_manifest_leaves_no_old_table_among_the_new(published):
    output = published("clusters/summary.csv", "clusters/pairs.csv")
    (output / "manifest.json").unlink()
    require_usable(output, [])
    published("clusters/summary.csv")
    assert [path.name for path in (output / "clusters").iterdir()] == ["summary.csv"]

    (output / "manifest.json").unlink()
    shutil.rmtree(output / "cache")
    with pytest.raises(InputError, match="holds clusters"):
        require_usable(output, [])


def test_a_result_that_the_study_reads_is_not_replaced(published):
    output = published("clusters/members.csv")
    with pytest.raises(InputError, match="is read by the study"):
        require_usable(output, [output / "clusters/members.csv"])


def test_replacing_another_studys_results_is_announced(published, tmp_path):
    output = published("report.html")
    assert "another study, first" in other_study(output, tmp_path / "b.yaml", "second")
    record_study(output, tmp_path / "a.yaml")
    assert other_study(output, tmp_path / "a.yaml", "renamed") == ""
    assert "a.yaml" in other_study(output, tmp_path / "b.yaml", "first")
