"""A real cluster's limits, each injected. The results must be those of an undisturbed run."""

import os
import signal
import stat
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import numpy as np
import pytest
from distributed import Client, Security
from distributed.core import Status

from agglom.core.errors import ComputeError
from agglom.core.home import HOME
from agglom.shards.runner import KeepingRunner
from agglom.shards.settings import Compute
from agglom.shards.store import ShardStore
from agglom.shards.work import Shard, Shared
from tests.shards import probes
from tests.workflow.harness import dask_cluster, wait_until

# A job lives for two seconds from its first shard, however long it took to start.
SBATCH = """#!{python}
import os, subprocess, sys
script = open(sys.argv[1]).read()
limit = 'n=$(wc -l <calls); until (($(wc -l <calls) > n)); do sleep .1; done; sleep 2; kill -9 0'
quiet = dict(stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True)
job = subprocess.Popen(["bash", "-c", f"({{limit}}) &\\n{{script}}"], **quiet)
print(job.pid, file=open("jobs", "a"))
print(f"Submitted batch job {{job.pid}}")
"""


@pytest.fixture
def slurm(tmp_path, monkeypatch):
    for name, text in {
        "sbatch": SBATCH.format(python=sys.executable),
        "scancel": '#!/bin/bash\nkill -9 -- "-$1"',
    }.items():
        (tmp_path / name).write_text(text)
        (tmp_path / name).chmod(0o755)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("PYTHONPATH", str(HOME), prepend=os.pathsep)
    loopback = "lo0" if sys.platform == "darwin" else "lo"
    yield Compute(
        scheduler="slurm", jobs=1, cores=1, walltime="0:02", interface=loopback, timeout=120
    )
    for job in (tmp_path / "jobs").read_text().split():
        with suppress(ProcessLookupError):
            os.killpg(int(job), signal.SIGKILL)


def running(folder, compute, said=None):
    say = [].append if said is None else said.append
    return closing(KeepingRunner(ShardStore(folder / "store"), compute, 1, lambda *_: None, say))


def shards_of(folder, count, seconds):
    (folder / "calls").touch()
    ones = Shared(np.ones(10))
    return [Shard(probes.logged, (ones, n, str(folder / "calls"), seconds)) for n in range(count)]


def test_expired_workers_are_replaced_and_strangers_are_refused(slurm, tmp_path):
    said = []
    with running(tmp_path, slurm, said) as runner:
        assert list(runner.map("", shards_of(tmp_path, 10, 0.3))) == list(range(10, 20))
        address = runner._pool._client.scheduler.address
        keys = list(tmp_path.glob("logs/slurm/keys-*/.*"))
        assert len(keys) == 3 and {stat.S_IMODE(key.stat().st_mode) for key in keys} == {0o600}
        for stranger in (
            {"address": address.replace("tls", "tcp")},
            {"address": address, "security": Security.temporary()},
        ):
            with pytest.raises(OSError):
                Client(**stranger, timeout=2, set_as_default=False)
    assert any("Replacing 1 SLURM job" in line for line in said) and not keys[0].exists()


def test_a_shard_that_outlasts_the_walltime_is_an_error(slurm, tmp_path):
    with (
        running(tmp_path, slurm) as runner,
        pytest.raises(ComputeError, match=r"likely a single shard .* compute\.walltime"),
    ):
        runner.map("", shards_of(tmp_path, 1, 60))


def test_paused_workers_lose_their_shards_and_end_in_a_message(tmp_path):
    def pause(dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = False
        dask_worker.status = Status.paused

    with (
        dask_cluster(tmp_path / "dask", 2) as cluster,
        Client(cluster.address, set_as_default=False) as client,
        ThreadPoolExecutor() as background,
    ):
        client.wait_for_workers(2)
        with running(tmp_path, Compute(scheduler=cluster.address, timeout=2)) as runner:
            results = background.submit(runner.map, "", shards_of(tmp_path, 20, 0.1))
            wait_until(lambda: results.done() or len(probes.calls(tmp_path / "calls")) >= 4)
            client.run(pause, workers=list(client.nthreads())[:1])
            assert list(results.result(120)) == list(range(10, 30))
            client.run(pause)
            with pytest.raises(ComputeError, match=r"paused.*memory"):
                runner.map("", shards_of(tmp_path, 25, 0.1))


def test_a_tls_scheduler_takes_the_studys_certificates(tmp_path):
    from distributed import LocalCluster

    security, files = Security.temporary(), {}
    for key, text in {
        "tls_ca_file": security.tls_ca_file,
        "tls_cert": security.tls_client_cert,
        "tls_key": security.tls_client_key,
    }.items():
        (tmp_path / key).write_text(text)
        files[key] = str(tmp_path / key)
    private = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(
        n_workers=1, processes=False, protocol="tls://", security=security, **private
    ) as cluster:
        address = cluster.scheduler_address
        with running(tmp_path, Compute(scheduler=address, **files)) as runner:
            assert list(runner.map("", shards_of(tmp_path, 2, 0))) == [10, 11]
        with (
            running(tmp_path, Compute(scheduler=address, timeout=2)) as runner,
            pytest.raises(ComputeError, match="tls_cert"),
        ):
            runner.map("", shards_of(tmp_path, 3, 0))
