import fcntl
import shutil

import pytest

from tests.workflow.harness import EVERYTHING, Study, write_inputs


@pytest.fixture(scope="session")
def common(tmp_path_factory, worker_id):
    """A folder that all test processes share."""
    base = tmp_path_factory.getbasetemp()
    return base if worker_id == "master" else base.parent


@pytest.fixture(scope="session")
def inputs(common):
    with (common / "inputs.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (common / "inputs").exists():
            write_inputs(common / "inputs")
    return common / "inputs"


@pytest.fixture(scope="session")
def finished(common, inputs):
    """The study with every analysis, run once on two cores. Tests leave it as it is."""
    with (common / "run.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        study = Study.of(EVERYTHING, inputs, common / "finished")
        if not (study.output / "manifest.json").exists():
            study.run("--cores", "2")
    return study


@pytest.fixture
def changed(finished, inputs, tmp_path):
    """Makes a study with other settings, on a copy of the finished output."""
    output = shutil.copytree(finished.output, tmp_path / "out")

    def change(**sections):
        merged = {n: s and EVERYTHING.get(n, {}) | s for n, s in sections.items()}
        content = {
            name: value for name, value in (EVERYTHING | merged).items() if value is not None
        }
        return Study.of(content, inputs, output)

    return change


@pytest.fixture
def small(inputs, tmp_path):
    """Makes a study of localization alone."""

    def make(draws=99, **sections):
        content = {"inputs": {"establishments": "plants.csv"}, "localization": {"draws": draws}}
        figures = {"figures": {"leading": 0, "dpi": 50}}
        return Study.of(content | figures | sections, inputs, tmp_path / "out")

    return make
