"""A job that starts as a fork behaves as one that starts by itself."""

import os
import subprocess
import sys

import psutil
import pytest

from agglom.workflow import handoff
from agglom.workflow.warm_start import warm_server
from tests.workflow.harness import is_alive, wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked only on Linux")


@pytest.fixture(scope="module")
def address():
    with warm_server() as variables:
        yield next(iter(variables.values()))


def start(address, folder, code):
    (folder / "job.py").write_text(f"import os, sys, time\n{code}\n")
    command = [
        sys.executable,
        "-I",
        "-S",
        handoff.__file__,
        address,
        sys.executable,
        folder / "job.py",
    ]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, cwd=folder, env=os.environ | {"MARK": "set"}, **streams)


@pytest.mark.parametrize("is_served", [True, False])
def test_a_job_gets_its_folder_variables_and_streams(address, tmp_path, is_served):
    code = "print(os.getcwd(), os.environ['MARK'], 'pandas' in sys.modules)"
    job = start(address if is_served else address + "-gone", tmp_path, code)
    assert job.communicate()[0] == f"{tmp_path} set {is_served}\n" and job.returncode == 0


@pytest.mark.parametrize(
    ("code", "status"), [("1 / 0", 1), ("os._exit(2)", 2), ("os.kill(os.getpid(), 9)", 137)]
)
def test_a_failure_reaches_snakemake(address, tmp_path, code, status):
    job = start(address, tmp_path, code)
    errors = job.communicate()[1]
    assert job.returncode == status and ("ZeroDivisionError" in errors) == (status == 1)


def test_a_job_ends_with_its_caller(address, tmp_path):
    with start(address, tmp_path, "print(os.getpid(), flush=True); time.sleep(600)") as caller:
        job = psutil.Process(int(caller.stdout.readline()))
        caller.kill()
    wait_until(lambda: not is_alive(job))
