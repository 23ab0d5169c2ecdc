import hashlib
import io
import json
import re
import shutil
import zipfile
from pathlib import Path

import pandas as pd
import pytest
import yaml

from agglom import InputError
from agglom.core.home import HOME
from agglom.core.machine import processor_name
from agglom.example.starter import write_starter
from agglom.inputs.files import downloads
from agglom.journal.compare import Agreement
from agglom.journal.contents import discloses_input
from agglom.journal.pack import pack_study
from agglom.journal.portable import Portable
from agglom.journal.received import Received
from agglom.journal.software import WHEEL
from agglom.journal.verify import verify_in
from agglom.study.file import load_study
from tests.workflow import in_process
from tests.workflow.harness import agglom

URL = "http://me:hunter2@127.0.0.1/industries.csv?token=sesame&format=TSV"
SUMMARY = "localization/summary.csv"
STUDY = {
    "title": "Plants | <b>here</b>",
    "inputs": {"establishments": "plants.csv", "industry_names": URL},
    "localization": {"draws": 19, "estimators": ["K", "M"]},
    "figures": {"leading": 1, "dpi": 50},
    "compute": {"account": "grant-123"},
    "alternatives": {
        "some": {
            "inputs": {"establishments": "other/plants.csv"},
            "seed": 7,
            "figures": {"leading": 0},
        }
    },
}


@pytest.fixture(scope="module")
def author(tmp_path_factory):
    """An author's folder, with a finished study and its two packages."""
    folder = tmp_path_factory.mktemp("author")
    write_starter(folder)
    (folder / "other").mkdir()
    pd.read_csv(folder / "plants.csv")[::2].to_csv(folder / "other/plants.csv", index=False)
    (folder / "study.yaml").write_text(yaml.safe_dump(STUDY))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(downloads, "user_cache_path", lambda name: folder / "user-cache")
        downloaded = downloads._target(URL, None)
        downloaded.parent.mkdir(parents=True)
        shutil.copyfile(folder / "industries.csv", downloaded)
        in_process.run(folder / "study.yaml", folder / "out")
        pack_study(study_of(folder), folder / "whole.zip")
        pack_study(study_of(folder), folder / "bare.zip", with_data=False)
        yield folder


def study_of(folder, **changes):
    return load_study(folder / "study.yaml", {"output": str(folder / "out"), **changes})


def entries(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewritten(package, folder, changes, rehash=True):
    """A copy with these files replaced or, for None, removed."""
    files = {n: data for n, data in (entries(package) | changes).items() if data is not None}
    if rehash:
        contents = json.loads(files.pop("contents.json"))
        contents["files"] = {name: hashlib.sha256(files[name]).hexdigest() for name in files}
        files["contents.json"] = json.dumps(contents).encode()
    with zipfile.ZipFile(folder / "changed.zip", "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return folder / "changed.zip"


def with_study(package, folder, **keys):
    study = yaml.safe_load(entries(package)["study.yaml"]) | keys
    return rewritten(package, folder, {"study.yaml": yaml.safe_dump(study).encode()})


def verify(package, folder, data=None):
    def run(study):
        (folder / "study.json").write_text(json.dumps(study.plain()))
        in_process.run(folder / "study.json", folder / "rerun")

    return verify_in(folder, package, data, run, print)


def different(found):
    return {name for name, one in found.tables.items() if one.agreement is Agreement.DIFFERENT}


def test_a_package_is_whole_and_tells_nothing_of_the_machine(author):
    files = entries(author / "whole.zip")
    wheel = entries(io.BytesIO(files[f"software/{WHEEL}"]))
    for name, data in (files | wheel).items():
        for secret in (str(author), str(HOME), "hunter2", "sesame", "grant-123"):
            assert secret.encode() not in data, name
    assert {"agglom/bundled/Snakefile", "agglom/cli.py"} <= set(wheel)
    assert f"pandas=={pd.__version__}\n" in files["software/requirements.txt"].decode()
    assert files["data/2/plants.csv"] == (author / "other/plants.csv").read_bytes()
    manifest, readme = json.loads(files["results/manifest.json"]), files["README.md"].decode()
    assert list(manifest["output_hashes"]) == manifest["files"]
    for name, digest in manifest["output_hashes"].items():
        assert hashlib.sha256(files[f"results/{name}"]).hexdigest() == digest
        assert f"`{name.rpartition('.')[0]}`" in readme
    assert (
        "http://127.0.0.1/industries.csv?token=REMOVED&format=TSV" in readme
        and r"Plants \| \<b\>" in readme
    )


def test_the_readme_has_what_a_data_editor_asks_for(author):
    files = entries(author / "bare.zip")
    readme = files["README.md"].decode()
    assert "MIT" in files["LICENSE.txt"].decode()
    for heading in ("Summary of availability", "Details on each data source", "Data citations"):
        assert f"### {heading}\n" in readme
    assert readme.count("#### Source ") == 3
    assert "Source 3: establishments, in the alternative some" in readme
    assert "the seed 1, or 7 in the alternative some." in readme
    assert processor_name() in readme and re.search(r"\| Storage \| [\d.]+ kB for the data", readme)
    rows = [line.split(" | ") for line in readme.splitlines() if line.startswith("| | `")]
    assert len(rows) > 30 and all(len(row[-1].split()) > 3 for row in rows)


def test_no_result_or_log_holds_a_password_or_a_key(author):
    output = author / "out"
    for path in output.rglob("*.*"):
        if path.is_file() and path.relative_to(output).parts[0] != "cache":
            assert b"hunter2" not in path.read_bytes() and b"sesame" not in path.read_bytes(), path


def test_results_that_are_out_of_date_are_not_packed(author, tmp_path):
    with pytest.raises(InputError, match=r"out of date.*test_localization"):
        pack_study(study_of(author, seed=2), tmp_path / "p.zip")
    assert not list(tmp_path.iterdir())


def test_pack_replaces_no_file_but_a_package(author, tmp_path):
    with zipfile.ZipFile(tmp_path / "data.zip", "w") as archive:
        archive.writestr("plants.csv", "mine")
    with pytest.raises(InputError, match="is no package"):
        pack_study(study_of(author), tmp_path / "data.zip")
    again = shutil.copyfile(author / "bare.zip", tmp_path / "again.zip")
    pack_study(study_of(author), again)
    assert again.read_bytes() == (author / "whole.zip").read_bytes()


COMPLETED = {"README.md": b"Completed by the authors", "code/analysis.do": b"regress y x"}


@pytest.mark.parametrize("change", [*COMPLETED.items(), ("data/plants.csv", b"put in")])
def test_pack_keeps_a_package_that_was_edited(author, tmp_path, change):
    edited = rewritten(author / "bare.zip", tmp_path, dict([change]), rehash=False)
    before = edited.read_bytes()
    with pytest.raises(InputError, match=f"edited since it was packed: {change[0]}"):
        pack_study(study_of(author), edited)
    assert edited.read_bytes() == before


def unpacked(package, folder):
    with zipfile.ZipFile(package) as archive:
        archive.extractall(folder)
    return folder


def test_a_completed_readme_and_added_files_are_only_noted(author, tmp_path):
    found = verify(rewritten(author / "whole.zip", tmp_path, COMPLETED, rehash=False), tmp_path)
    assert found.agrees
    assert (found.edited, found.added) == (["README.md"], ["code/analysis.do"])


@pytest.mark.parametrize("form", ["folder", "folder in a folder", "folder in a zip"])
def test_a_package_is_found_as_journals_keep_it(author, tmp_path, form):
    source = unpacked(author / "whole.zip", tmp_path / "deposit/V1")
    (source / ".DS_Store").touch()
    if form != "folder":
        source = source.parent
        (source / "__MACOSX").mkdir()
        (source / "__MACOSX/contents.json").touch()
    if form == "folder in a zip":
        source = Path(shutil.make_archive(tmp_path / "again", "zip", source))
    package = Received.unpacked(source, tmp_path / "package")
    assert package.altered == package.added == []
    for name, data in entries(author / "whole.zip").items():
        assert (package.folder / name).read_bytes() == data


def test_a_link_in_a_folder_may_not_lead_outside(author, tmp_path):
    source = unpacked(author / "whole.zip", tmp_path / "deposit")
    (source / "data/plants.csv").unlink()
    (source / "data/plants.csv").symlink_to(author / "plants.csv")
    with pytest.raises(InputError, match="leads outside"):
        Received.unpacked(source, tmp_path / "package")


def test_a_package_chooses_neither_where_it_runs_nor_where_it_writes(author, tmp_path):
    package = with_study(author / "whole.zip", tmp_path, output="x", compute={"scheduler": "slurm"})
    study = Received.unpacked(package, tmp_path / "package").study(tmp_path / "rerun")
    assert (study.output, study.compute.scheduler) == (str(tmp_path / "rerun"), "local")


@pytest.mark.slow
def test_verify_runs_here_and_in_its_own_folder_whatever_the_study_says(author, tmp_path):
    elsewhere = {"output": str(tmp_path / "elsewhere"), "compute": {"scheduler": "slurm"}}
    package = with_study(author / "whole.zip", tmp_path, **elsewhere)
    verified = agglom("verify", package, "--into", "work", cwd=tmp_path)
    assert verified.returncode == 0, verified.stdout + verified.stderr
    assert f"identical: alternatives/some/{SUMMARY}" in verified.stdout
    assert "different" not in verified.stdout and " kept" not in verified.stdout
    assert {path.name for path in tmp_path.iterdir()} == {"changed.zip", "work"}


def test_changed_data_change_the_tables_that_rest_on_them(author, tmp_path):
    data = entries(author / "whole.zip")["data/2/plants.csv"].splitlines(keepends=True)
    changes = {"data/2/plants.csv": b"".join(data[:-20])}
    found = verify(rewritten(author / "whole.zip", tmp_path, changes, rehash=False), tmp_path)
    assert not found.agrees and found.altered == ["data/2/plants.csv"]
    assert f"alternatives/some/{SUMMARY}" in different(found) and SUMMARY not in different(found)


def test_changed_results_are_found_even_if_their_hashes_were_changed_too(author, tmp_path):
    summary = entries(author / "whole.zip")[f"results/{SUMMARY}"]
    changes = {
        f"results/{SUMMARY}": summary.replace(b"false", b"true", 1),
        "results/localization/ratios.csv": None,
        "results/localization/invented.csv": b"a\n1\n",
    }
    found = verify(rewritten(author / "whole.zip", tmp_path, changes), tmp_path)
    assert not found.agrees and not found.altered
    assert different(found) == {name.removeprefix("results/") for name in changes}
    assert "is 'true' in the package, and 'false' afresh" in found.tables[SUMMARY].detail


def test_a_package_without_data_needs_the_data_and_lists_no_plant(author, tmp_path):
    files = entries(author / "bare.zip")
    left_out = set(entries(author / "whole.zip")) - set(files)
    assert left_out == set(json.loads(files["contents.json"])["left_out"])
    assert {"data/plants.csv", "results/localization/plants.parquet"} <= left_out
    assert not [name for name in files if name.startswith("data/") or "/plants" in name]
    refused = agglom("verify", author / "bare.zip", "--into", tmp_path / "work")
    assert refused.returncode == 2 and "needs 3 files: plants.csv" in refused.stderr
    found = verify(author / "bare.zip", tmp_path, data=author)
    assert (
        found.agrees
        and found.tables["localization/plants.parquet"].agreement is Agreement.IDENTICAL
    )


@pytest.mark.parametrize("place", ["../../own.csv", "{folder}/own.csv", "http://127.0.0.1/a.csv"])
def test_a_package_may_read_only_its_own_files(author, tmp_path, place):
    shutil.copyfile(author / "plants.csv", tmp_path / "own.csv")
    alternatives = {"a": {"inputs": {"establishments": place.format(folder=tmp_path)}}}
    package = with_study(author / "whole.zip", tmp_path, alternatives=alternatives)
    (tmp_path / "work").mkdir()
    with pytest.raises(InputError, match="own files"):
        verify(package, tmp_path / "work")


@pytest.mark.parametrize("name", ["../../escaped.txt", "{folder}/escaped.txt"])
def test_a_package_may_write_only_in_its_own_folder(author, tmp_path, name):
    package = rewritten(author / "whole.zip", tmp_path, {name.format(folder=tmp_path): b"x"})
    (tmp_path / "work").mkdir()
    with pytest.raises(InputError, match="outside its own folder"):
        verify(package, tmp_path / "work")
    assert not list(tmp_path.rglob("escaped.txt"))


def test_what_is_no_package_is_refused(tmp_path):
    (tmp_path / "a.zip").write_text("not a zip")
    with pytest.raises(InputError, match="cannot be unpacked"):
        verify(tmp_path / "a.zip", tmp_path)


def test_a_folder_whose_name_is_data_keeps_it_in_the_package(tmp_path):
    for year in ("2010", "2020"):
        (tmp_path / year).mkdir()
        (tmp_path / year / "plants.csv").touch()
    plants = {"path": "*/plants.csv", "columns": {"year": {"file": "*/plants.csv"}}}
    content = {"by": "year", "inputs": {"establishments": plants}, "localization": {}}
    (tmp_path / "study.yaml").write_text(yaml.safe_dump(content))
    names = list(Portable.of(load_study(tmp_path / "study.yaml")).files)
    assert names == ["data/2010/plants.csv", "data/2020/plants.csv"]


def test_a_package_without_data_lacks_the_panels_values():
    assert discloses_input("dynamics/positions.csv")
    assert discloses_input("alternatives/a/dynamics/positions.csv")
    assert not discloses_input("dynamics/summary.csv")


def test_the_data_are_found_behind_a_linked_folder(author, tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/linked").symlink_to(author)
    (tmp_path / "mine/circle").symlink_to(tmp_path / "mine")
    package = Received.unpacked(author / "bare.zip", tmp_path / "package")
    assert package.supply(tmp_path / "mine") == []
