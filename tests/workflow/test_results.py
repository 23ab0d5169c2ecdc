import json
import shutil
import subprocess
import sys
from pathlib import Path

import geopandas
import pandas as pd
import pytest

from agglom.workflow.home import HOME
from tests.workflow.harness import HOSTILE_NAMES, agglom

VERDICT = (
    "estimator n bandwidth binwidth max_distance gamma psi localized first_distance p_value "
    "q_value note"
)
CURVES = "estimator distance observed null_mean local_low local_high global_low global_high"
CONTRACT = {
    "localization/summary.csv": f"industry {VERDICT}",
    "localization/curves.parquet": f"industry {CURVES}",
    "citations/summary.csv": f"class controls distance_type {VERDICT}",
    "citations/curves.parquet": f"class controls distance_type {CURVES}",
    "clusters/summary.csv": "industry n clusters bic bic_gain share_in_clusters p_value q_value "
    "essential_clusters global_extent local_density pattern d_index agglomerations note",
    "clusters/members.csv": "industry region cluster essential agglomeration",
    "concentration/summary.csv": "industry n gamma_w psi tau delta loglik censored_share converged "
    "lm_gamma p_gamma lm_tau p_tau eg_plants eg_employment moran_i note",
    "dynamics/field.csv": "y wy dy dwy support p_dy p_dwy p_spatial_dy p_spatial_dwy",
    "dynamics/forecast.csv": "y current forecast low high stochastic_kernel",
}


@pytest.mark.parametrize("name", CONTRACT)
def test_result_files_keep_their_public_columns(finished, name):
    table = (pd.read_csv if name.endswith(".csv") else pd.read_parquet)(finished.output / name)
    assert len(table) and set(CONTRACT[name].split()) <= set(table)


def test_the_manual_names_every_result_file_and_column(finished):
    manual = (HOME / "docs/results.md").read_text()
    for name in finished.results():
        if name.count("/") == 1 and not name.endswith(".gpkg"):
            table = (pd.read_csv if name.endswith(".csv") else pd.read_parquet)(
                finished.output / name
            )
            columns = [] if "matrix" in name else table.columns
            assert [w for w in (name.split("/")[1], *columns) if f"`{w}`" not in manual] == [], name


def test_planted_industries_and_classes_are_found(finished):
    summary = pd.read_csv(finished.output / "localization/summary.csv", dtype=str)
    assert set(summary.query("industry in ['101', '102']")["localized"]) == {"true"}
    clusters = geopandas.read_file(finished.output / "clusters/clusters.gpkg", layer="clusters")
    town = geopandas.points_from_xy([11.05], [50.6])[0]
    assert clusters.query("industry == '101' and cluster == 1").contains(town).all()
    classes = pd.read_csv(finished.output / "citations/summary.csv").query("controls == 'class'")
    assert classes[classes["class"] == "L001"]["localized"].all() and classes["simulated"].all()


def test_the_manifest_records_the_study_its_inputs_and_the_format(finished):
    manifest = json.loads((finished.output / "manifest.json").read_text())
    assert manifest["format_version"] == 1 and manifest["study"]["clusters"]["mu"] == 0.03
    assert all(len(digest) == 64 for digest in manifest["input_hashes"]["panel"].values())
    assert not list(finished.output.glob("cache/**/*.p*kl*"))


def test_users_text_stays_text_in_spreadsheets_and_file_names(finished):
    names = pd.read_csv(finished.output / "clusters/summary.csv", dtype=str).set_index("industry")[
        "name"
    ]
    assert names["102"] == "'=1+1" and names["101"] == HOSTILE_NAMES["101"]
    maps = [Path(name) for name in finished.results() if "maps_" in name]
    assert len(maps) == 4 and {path.parent for path in maps} == {Path("clusters/figures")}
    assert not any(set("=&$%") & set(name) for name in finished.results())


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_every_latex_table_compiles(finished, tmp_path):
    tables = [text.decode() for name, text in finished.results().items() if name.endswith(".tex")]
    # pdfLaTeX has no Japanese, and such a table says so in its first line.
    assert all(t.startswith("% Holds") == (HOSTILE_NAMES["201"] in t) for t in tables)
    body = "\\clearpage\n".join(table.replace(HOSTILE_NAMES["201"], "") for table in tables)
    preamble = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    (tmp_path / "all.tex").write_text(f"{preamble}\n{body}\\end{{document}}")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    compiled = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, errors="replace"
    )
    assert len(tables) > 25 and compiled.returncode == 0, compiled.stdout[-1500:]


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
