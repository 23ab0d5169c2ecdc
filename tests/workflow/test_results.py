import json
import pickle
import pickletools
import shutil
import subprocess
import sys
from pathlib import Path

import geopandas
import pandas as pd
import pytest
import yaml

from agglom.core.home import HOME
from agglom.example.starter import write_starter
from agglom.study.analyses import ANALYSES, part_of
from tests.latex import faults_in, needs_pdflatex
from tests.workflow.harness import HOSTILE_NAMES, Study, agglom


def test_every_result_file_is_declared(finished):
    declared = {f"{a}/{table.file}" for a in ANALYSES for table in part_of(a, "results").TABLES}
    written = {name for name in finished.results() if name.count("/") == 1}
    layers = {"clusters/clusters", "clusters/significant_clusters", "profiles/regions"}
    methods = {"methods/methods.tex", "methods/agglom.bib"}
    assert written - declared == {f"{name}.gpkg" for name in layers} | methods


def test_planted_industries_and_classes_are_found(finished):
    summary = pd.read_csv(finished.output / "localization/summary.csv", dtype=str)
    assert set(summary.query("industry in ['101', '102']")["localized"]) == {"true"}
    clusters = geopandas.read_file(finished.output / "clusters/clusters.gpkg", layer="clusters")
    town = geopandas.points_from_xy([11.05], [50.6])[0]
    assert clusters.query("industry == '101' and cluster == 1").contains(town).all()
    members = pd.read_csv(finished.output / "clusters/members.csv", dtype=str)
    first = clusters.query("industry == '101' and cluster == 1").iloc[0]
    assert first["industry_name"] == HOSTILE_NAMES["101"]
    assert sorted(first["region_names"].split("; ")) == sorted(
        members.query("industry == '101' and cluster == '1'")["name"]
    )
    classes = pd.read_csv(finished.output / "citations/summary.csv").query("controls == 'class'")
    assert classes[classes["class"] == "L001"]["localized"].all() and classes["simulated"].all()


def test_the_manifest_records_the_study_its_inputs_and_the_format(finished):
    manifest = json.loads((finished.output / "manifest.json").read_text())
    assert manifest["format_version"] == 3 and manifest["study"]["clusters"]["mu"] == 0.03
    assert all(len(digest) == 64 for digest in manifest["input_hashes"]["panel"].values())


@pytest.mark.filterwarnings("ignore:invalid escape sequence")
def test_nothing_is_pickled(finished):
    """By content, since a pickle can have any name."""
    kept = [path for path in (finished.output / "cache").rglob("*") if path.is_file()]
    tables = [path for path in kept if path.suffix == ".parquet"]
    assert len(tables) > 50 and all(path.read_bytes()[:4] == b"PAR1" for path in tables)
    assert is_pickle(pickle.dumps({"a": 1})) and is_pickle(pickle.dumps([1.5], protocol=0))
    assert [path for path in kept if is_pickle(path.read_bytes())] == []


def is_pickle(content):
    try:
        *_, (_, _, end) = pickletools.genops(content)
    except ValueError:
        return False
    return end == len(content) - 1


def test_users_text_stays_text_in_spreadsheets_and_file_names(finished):
    names = pd.read_csv(finished.output / "clusters/summary.csv", dtype=str).set_index("industry")[
        "name"
    ]
    assert names["102"] == "'=1+1" and names["101"] == HOSTILE_NAMES["101"]
    maps = [Path(name) for name in finished.results() if "maps_" in name]
    assert len(maps) == 4 and {path.parent for path in maps} == {Path("clusters/figures")}
    assert not any(set("=&$%") & set(name) for name in finished.results())


def latex_files(study):
    return [text.decode() for name, text in study.results().items() if name.endswith(".tex")]


@needs_pdflatex
def test_every_latex_table_compiles_and_fits_the_page(finished, tmp_path):
    tables = latex_files(finished)
    # pdfLaTeX has no Japanese, and such a table says so in its first line.
    assert all(t.startswith("% Holds") == (HOSTILE_NAMES["201"] in t) for t in tables)
    tables = [table.replace(HOSTILE_NAMES["201"], "") for table in tables]
    (methods,) = [text for text in tables if r"\begin{table}" not in text]
    tables.remove(methods)
    assert len(tables) > 25 and faults_in(tables, tmp_path) == []
    # Where the lines of a paragraph break is the author's business.
    assert faults_in([r"\sloppy " + methods], tmp_path) == []


@needs_pdflatex
def test_the_starters_tables_fit_the_page(tmp_path):
    study_file = write_starter(tmp_path)
    content = yaml.safe_load(study_file.read_text())
    content["figures"] = {"paper": True, "formats": []}
    study = Study.of(content, tmp_path, tmp_path / "out")
    study.run_in_process()
    tables = [table for table in latex_files(study) if r"\begin{table}" in table]
    assert len(tables) > 35 and faults_in(tables, tmp_path) == []


@needs_pdflatex
def test_polish_names_compile(tmp_path):
    folder = shutil.copytree(HOME / "tests/cases/packages/latex-polish-names", tmp_path / "case")
    study = Study(folder / "study.yaml", tmp_path / "out")
    study.run_in_process()
    tables = latex_files(study)
    assert any("ą" in table for table in tables) and faults_in(tables, tmp_path) == []


def test_check_reads_everything_and_runs_nothing(finished, tmp_path):
    checked = agglom("check", finished.path, cwd=tmp_path)
    assert checked.returncode == 0, checked.stderr
    assert "1,000 establishments" in checked.stdout and "self-citation" in checked.stdout
    assert not list(tmp_path.iterdir())


def test_plain_snakemake_runs_the_same_workflow(small, finished, tmp_path):
    study = small(output=str(tmp_path / "out"))
    command = [sys.executable, "-m", "snakemake", "--cores", "2", "--configfile", study.path]
    ran = subprocess.run(command, cwd=HOME, capture_output=True, text=True, timeout=600)
    assert ran.returncode == 0, ran.stderr
    name = "localization/curves.parquet"
    assert study.results()[name] == finished.results()[name]
