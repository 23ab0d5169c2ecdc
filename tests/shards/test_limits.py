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
from agglom.shards import slurm as worker_jobs
from agglom.shards import watch
from agglom.shards.runner import CachingRunner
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
# Every job is in the state that the file `state` gives.
SQUEUE = """#!/bin/bash
jobs=${@: -1}
for job in $(tr , ' ' <<<"${jobs#--jobs=}"); do echo "$job|$(cat state)"; done
"""
# The job writes this log, and ends or stays in the queue.
SBATCH_WITHOUT_WORKER = """#!/bin/bash
echo "ModuleNotFoundError: No module named 'distributed'" >logs/slurm/agglom-$$.err
echo "Submitted batch job $$"
"""


@pytest.fixture
def slurm(tmp_path, monkeypatch):
    for name, text in {
        "sbatch": SBATCH.format(python=sys.executable),
        "squeue": SQUEUE,
        "scancel": '#!/bin/bash\nkill -9 -- "-$1"',
    }.items():
        (tmp_path / name).write_text(text)
        (tmp_path / name).chmod(0o755)
    (tmp_path / "state").write_text("RUNNING|None")
    (tmp_path / "jobs").touch()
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
    return closing(CachingRunner(ShardStore(folder / "store"), compute, 1, lambda *_: None, say))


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


@pytest.fixture
def workerless(slurm, tmp_path, monkeypatch):
    (tmp_path / "sbatch").write_text(SBATCH_WITHOUT_WORKER)
    (tmp_path / "scancel").write_text("#!/bin/bash")
    monkeypatch.setattr(worker_jobs, "_FIRST_PAUSE", 0.1)
    return slurm.model_copy(update={"jobs": 2})


def test_jobs_that_die_before_they_connect_end_the_wait_with_their_log(workerless, tmp_path):
    (tmp_path / "state").write_text("FAILED|NonZeroExitCode")
    said = []
    with running(tmp_path, workerless, said) as runner, pytest.raises(ComputeError) as raised:
        runner.map("", shards_of(tmp_path, 1, 0))
    assert "before its worker connected (FAILED: NonZeroExitCode)" in str(raised.value)
    assert "No module named 'distributed'" in str(raised.value)
    assert len(said) == 1 and "logs/slurm" in said[0]  # One dead job of two is only reported.


def test_a_wait_in_the_queue_gives_slurms_reason(workerless, tmp_path):
    (tmp_path / "state").write_text("PENDING|PartitionTimeLimit")
    with (
        running(tmp_path, workerless.model_copy(update={"timeout": 2})) as runner,
        pytest.raises(ComputeError, match=r"2 jobs \(PENDING: PartitionTimeLimit\)"),
    ):
        runner.map("", shards_of(tmp_path, 1, 0))


@pytest.mark.parametrize(
    ("complaint", "ended"), [("Invalid job id specified", [True]), ("Socket timed out", [])]
)
def test_a_forgotten_job_has_ended_but_a_silent_queue_proves_nothing(
    slurm, tmp_path, complaint, ended
):
    (tmp_path / "squeue").write_text(f"#!/bin/bash\necho {complaint} >&2; exit 1")
    assert [state.ended for state in worker_jobs.ask_queue(["7"]).values()] == ended


@pytest.mark.slow
def test_a_frozen_worker_is_dropped_whenever_it_freezes(tmp_path, monkeypatch):
    monkeypatch.setattr(watch, "_IDLE_SILENCE", 4)
    monkeypatch.setattr(watch, "_BUSY_SILENCE", 6)
    said, calls = [], tmp_path / "calls"
    with dask_cluster(tmp_path / "dask", 4) as cluster, ThreadPoolExecutor() as background:
        with Client(cluster.address, set_as_default=False) as client:
            client.wait_for_workers(4)
        before_the_run, between_maps, within_a_map = cluster.processes[1:4]
        try:
            with running(tmp_path, Compute(scheduler=cluster.address), said) as runner:

                def start(count):
                    return background.submit(runner.map, "", shards_of(tmp_path, count, 0.1))

                before_the_run.send_signal(signal.SIGSTOP)
                assert list(start(4).result(120)) == list(range(10, 14))
                between_maps.send_signal(signal.SIGSTOP)
                assert list(start(8).result(120)) == list(range(10, 18))
                calls.write_text("")
                results = start(28)
                wait_until(lambda: within_a_map.pid in [call[1] for call in probes.calls(calls)])
                within_a_map.send_signal(signal.SIGSTOP)
                assert list(results.result(120)) == list(range(10, 38))
        except BaseException:
            cluster.processes[0].kill()  # Without its scheduler, a hung map ends.
            raise
    assert sum("Dropping the worker" in line for line in said) == 3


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
