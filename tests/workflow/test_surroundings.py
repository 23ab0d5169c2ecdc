"""A run is not disturbed by what lies in its folders, nor by where Python is installed."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from agglom.core.home import HOME

# One that Snakemake imports, one of the guardian and the warm server, and one of the jobs.
LIBRARIES = ("statistics", "threading", "pandas", "yaml", "socket")


def lay_scripts(folder):
    """Returns the file that any of them writes."""
    mark = folder / "was_run.txt"
    folder.mkdir(parents=True, exist_ok=True)
    for name in LIBRARIES:
        (folder / f"{name}.py").write_text(f"open({str(mark)!r}, 'a').write({name!r})\n")
    return mark


def test_no_process_imports_from_the_working_folder_or_the_results(small, tmp_path):
    study = small(draws=9)
    marks = [lay_scripts(tmp_path / "work"), lay_scripts(study.output)]
    profile = tmp_path / "work/profiles/default/config.yaml"
    profile.parent.mkdir(parents=True)
    profile.write_text("dry-run: true\n")
    finished = study.attempt(cwd=tmp_path / "work")
    assert finished.returncode == 0, finished.stderr
    assert (study.output / "manifest.json").exists() and not any(map(Path.exists, marks))


def test_no_process_imports_the_users_scripts_in_a_checkout(small, tmp_path):
    checkout = tmp_path / "checkout"
    for folder in ("src", "rules", "scripts"):
        shutil.copytree(HOME / folder, checkout / folder)
    shutil.copy(HOME / "Snakefile", checkout)
    mark = lay_scripts(checkout)
    (checkout / "pydantic.py").write_text(f"open({str(mark)!r}, 'a')\n")
    environment = os.environ | {"PYTHONPATH": str(checkout / "src")}
    planned = small().attempt("--", "--dry-run", cwd=checkout, env=environment)
    assert planned.returncode == 0 and not mark.exists(), planned.stderr


@pytest.mark.parametrize("launcher", ["agglom", "snakemake"])
def test_python_may_lie_in_a_folder_of_any_name(small, tmp_path, launcher):
    study = small(draws=9, output=str(tmp_path / "out"), figures={"formats": []})
    folder = tmp_path / "Ann's package (1) {a} $b"
    folder.symlink_to(sys.prefix)
    python = folder / Path(sys.executable).relative_to(sys.prefix)
    arguments = {
        "agglom": ["run", study.path],
        "snakemake": ["--cores", "2", "-s", HOME / "Snakefile", "--configfile", study.path],
    }
    command = [python, "-m", launcher, *arguments[launcher]]
    finished = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stderr
    assert (study.output / "manifest.json").exists()
