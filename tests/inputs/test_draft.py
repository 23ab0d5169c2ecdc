"""`agglom draft` writes a study that reads the files rightly, and says what it guessed."""

import shutil

import pytest
import shapely
import yaml
from typer.testing import CliRunner

from agglom import InputError
from agglom.cli import app
from agglom.drafting.writing import write_draft
from agglom.example.starter import write_starter
from tests.inputs.test_advice import RIGHT, said_by_check
from tests.test_cases import CASES

# Their studies choose a level of industry and a column of cities, which no file tells.
BY_THE_STUDY = {"qcew-rounded-averages", "case-twin-codes"}


def drafted(folder, **files):
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text)
    said = write_draft([folder], path := folder / "study.yaml")
    return yaml.safe_load(path.read_text()), "\n".join(said)


@pytest.mark.parametrize("name", sorted(RIGHT.keys() - BY_THE_STUDY))
def test_the_draft_of_a_sample_reads_it_rightly(name, tmp_path):
    sample = next(CASES.glob(f"reading/*/{name}"))
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.yaml"))
    drafted(tmp_path)
    assert RIGHT[name] in said_by_check(tmp_path / "study.yaml")


def test_the_command_switches_on_what_the_files_allow_and_never_overwrites(tmp_path, monkeypatch):
    write_starter(tmp_path).unlink()
    monkeypatch.chdir(tmp_path)
    command = ["draft", *sorted(path.name for path in tmp_path.iterdir())]
    assert CliRunner().invoke(app, command).exit_code == 0
    study = yaml.safe_load(text := (tmp_path / "study.yaml").read_text())
    assert {name: given["path"] for name, given in study.pop("inputs").items()} == {
        "establishments": "plants.csv",
        "regions": "regions.geojson",
        "panel": "incomes.csv",
        "industry_names": "industries.csv",
    }
    assert study.pop("figures") == {"paper": False}
    assert list(study) == ["localization", "clusters", "concentration", "profiles", "dynamics"]
    assert "exists already" in str(CliRunner().invoke(app, command).exception)
    assert (tmp_path / "study.yaml").read_text() == text


def test_shapes_written_as_text_above_a_note_are_a_map(tmp_path):
    rows = [f'r{at},"{shapely.box(5 + at, 50, 6 + at, 51)}"' for at in range(5)]
    study, _ = drafted(tmp_path, areas="\n".join(["region,WKT", *rows, "Source: simulated"]))
    assert list(study["inputs"]) == ["regions"]


def test_counts_of_jobs_alone_get_profiles(tmp_path):
    rows = [f"r{at},{code},{9 * at + code}" for at in range(5) for code in (10, 13)]
    study, _ = drafted(tmp_path, jobs="\n".join(["region,industry,employment", *rows]))
    assert "counts" in study["inputs"] and "profiles" in study and "localization" not in study


def test_a_choice_is_left_in_a_comment_and_the_files_text_stays_text(tmp_path):
    forms = ('"x\nby: evil #"', "other: [a]")
    rows = [f"r{at},a,{form},{at + 3 + len(form)}" for at in range(5) for form in forms]
    study, said = drafted(tmp_path, counts="\n".join(["region,industry,form,plants", *rows]))
    assert "by" not in study and study["inputs"]["counts"]["repeats"] == "add"
    assert "To decide" in said and "# To decide" in (tmp_path / "study.yaml").read_text()


def test_files_that_hold_no_input_are_named_and_nothing_is_written(tmp_path):
    with pytest.raises(InputError, match=r"notes\.csv: it shows no regions"):
        drafted(tmp_path, notes="Some words\nand more words\n")
    assert not (tmp_path / "study.yaml").exists()
