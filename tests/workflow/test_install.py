"""Installing outside the checkout."""

import email
import filecmp
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pandas as pd
import pytest

from agglom.core.home import HOME
from tests.workflow.harness import dask_cluster

pytestmark = pytest.mark.slow
UV = Path(sys.executable).with_name("uv")


def call(*command, **options):
    finished = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, timeout=1200, **options
    )
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


CONDA = next(filter(None, map(shutil.which, ("micromamba", "mamba", "conda"))), None)
NEWEST_PYTHON = "3.14"
needs_conda = pytest.mark.skipif(not CONDA, reason="no micromamba, mamba or conda on the PATH")


def installed(folder, requirement, python=sys.executable):
    """The package's folder, made read-only, in a new environment."""
    call(UV, "venv", "--python", python, folder)
    pins = "--constraint", HOME / "envs/requirements.txt"
    call(UV, "pip", "install", "--python", folder / "bin/python", *pins, requirement)
    (package,) = folder.glob("lib/*/site-packages/agglom")
    call("chmod", "-R", "a-w", package)
    return package


def state(package):
    """Root may write anywhere, so the tests also see that nothing was written."""
    return {
        path: path.stat().st_mtime_ns
        for path in package.rglob("*")
        if "__pycache__" not in path.parts and path.is_file()
    }


@pytest.fixture(scope="module")
def environments(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installs")
    call("git", "clone", "--quiet", HOME, folder / "clone")
    call(UV, "build", "--wheel", "--python", sys.executable, "--out-dir", folder, folder / "clone")
    sources = {"wheel": next(folder.glob("*.whl")), "git": f"git+{(folder / 'clone').as_uri()}"}
    yield {name: installed(folder / name, source) for name, source in sources.items()}
    call("chmod", "-R", "u+w", folder)


def agglom(package, *arguments, cwd):
    return call(package.parents[3] / "bin/agglom", *arguments, cwd=cwd)


def test_both_routes_install_the_same_files(environments):
    wheel, git = environments.values()
    names = [
        sorted(path.relative_to(package) for path in state(package)) for package in (wheel, git)
    ]
    assert names[0] == names[1] and Path("bundled/Snakefile") in names[0]
    assert filecmp.cmpfiles(wheel, git, names[0], shallow=False)[1:] == ([], [])


def test_the_wheel_declares_the_licences_of_its_data_and_has_their_texts(environments):
    info = next(environments["wheel"].parent.glob("agglom-*.dist-info"))
    metadata = email.message_from_string((info / "METADATA").read_text())
    texts = {path.stem for path in info.glob("licenses/LICENSES/*.txt")}
    assert texts == {"ODbL-1.0", "CC-BY-4.0", "BSD-3-Clause"}
    assert set(metadata["License-Expression"].split(" AND ")) == {"MIT", *texts}


def test_a_package_installs_and_verifies_as_its_readme_says(environments, tmp_path):
    author = environments["wheel"]
    agglom(author, "init", "mine", cwd=tmp_path)
    agglom(author, "run", "mine/study.yaml", cwd=tmp_path)
    agglom(author, "pack", "mine/study.yaml", "--to", "p.zip", cwd=tmp_path)
    shutil.unpack_archive(tmp_path / "p.zip", tmp_path / "p")
    software, python = tmp_path / "p/software", tmp_path / "editor/bin/python"
    call(UV, "venv", "--python", sys.executable, tmp_path / "editor")
    wanted = "--requirement", software / "requirements.txt", *software.glob("*.whl")
    call(UV, "pip", "install", "--python", python, *wanted)
    shown = call(python.with_name("agglom"), "verify", "p.zip", cwd=tmp_path)
    assert "The results agree." in shown and "It was made with" not in shown


def assert_the_starter_runs(command, folder):
    call(command, "init", "mine", cwd=folder)
    call(command, "run", "mine/study.yaml", cwd=folder)
    summary = pd.read_csv(folder / "results/my-study/localization/summary.csv")
    assert summary.query("industry == 101")["localized"].all()


def test_the_example_runs_from_a_wheel(environments, tmp_path):
    package, before = environments["wheel"], state(environments["wheel"])
    assert "(the median of 31)" in agglom(package, "run", cwd=tmp_path)
    assert (tmp_path / "results/example/report.html").stat().st_size > 1e6
    assert state(package) == before


@needs_conda
def test_the_starter_runs_in_the_conda_environment(tmp_path):
    call("git", "clone", "--quiet", HOME, tmp_path / "clone")
    file, prefix = tmp_path / "clone/envs/environment.yaml", tmp_path / "conda"
    call(CONDA, "env", "create", "--yes", "--prefix", prefix, "--file", file)
    assert_the_starter_runs(prefix / "bin/agglom", tmp_path)


@needs_conda
def test_a_short_study_runs_on_the_newest_python(tmp_path):
    prefix = tmp_path / "python"
    call(
        CONDA,
        "create",
        "--yes",
        "--prefix",
        prefix,
        "--channel",
        "conda-forge",
        f"python={NEWEST_PYTHON}",
    )
    package = installed(tmp_path / "newest", HOME, prefix / "bin/python")
    agglom(package, "init", "mine", cwd=tmp_path)
    study = "inputs: {establishments: plants.csv}\nlocalization: {draws: 99}\nfigures: {leading: 1}"
    (tmp_path / "mine/short.yaml").write_text(study)
    assert "(the median of 4)" in agglom(package, "run", "mine/short.yaml", cwd=tmp_path)
    call("chmod", "-R", "u+w", package)


def lowest(requirements):
    return [requirement.replace(">=", "==") for requirement in requirements]


def test_the_starter_runs_on_the_lowest_declared_versions(tmp_path):
    project = tomllib.loads((HOME / "pyproject.toml").read_text())["project"]
    assert all(">=" in requirement for requirement in project["dependencies"])
    python, command = tmp_path / "lowest/bin/python", tmp_path / "lowest/bin/agglom"
    install = UV, "pip", "install", "--python", python
    call(UV, "venv", "--python", sys.executable, tmp_path / "lowest")
    call(*install, *lowest(project["dependencies"]), HOME)
    # The extra needs a later numpy than the rest, so it is only resolved.
    call(*install, "--dry-run", *lowest(project["optional-dependencies"]["cluster"]), HOME)
    assert_the_starter_runs(command, tmp_path)

    # One machine never imports distributed.
    with dask_cluster(tmp_path / "dask", 1, python) as cluster:
        (tmp_path / "mine/remote.yaml").write_text(
            "inputs: {establishments: plants.csv}\nlocalization: {draws: 99}\n"
            f"figures: {{leading: 0}}\ncompute: {{scheduler: '{cluster.address}', timeout: 120}}"
        )
        call(command, "run", "mine/remote.yaml", "--output", "remote", cwd=tmp_path)
    summary = pd.read_csv(tmp_path / "remote/localization/summary.csv")
    assert summary.query("industry == 101")["localized"].all()
