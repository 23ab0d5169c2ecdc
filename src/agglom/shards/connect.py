"""Starting or reaching the Dask cluster that a study names."""

import logging
import shlex
import shutil
import sys
from contextlib import ExitStack
from typing import Any

import dask
from distributed import Client, LocalCluster

from agglom.core.errors import ComputeError
from agglom.shards.settings import Compute
from agglom.shards.worker import mismatch, release

# Dask's dashboard would otherwise listen on every interface.
_LOOPBACK_DASHBOARD = {"dashboard_address": "127.0.0.1:0"}
_QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.large-graph-warning-threshold": "1GB",
    "distributed.scheduler.worker-ttl": None,
}


def patience(compute: Compute) -> float:
    """Seconds to wait for a scheduler or a worker."""
    return compute.timeout or (3600 if compute.scheduler == "slurm" else 30)


def connect(compute: Compute, threads: int, resources: ExitStack) -> Client:
    """A client, and a cluster if it is ours to start. `resources` closes both."""
    resources.enter_context(dask.config.set(_QUIET))
    target: Any = compute.scheduler
    if target == "local":
        target = resources.enter_context(_local_cluster(threads))
    elif target == "slurm":
        target = resources.enter_context(_slurm_cluster(compute))
        _submit(target, compute)
    try:
        client = Client(target, timeout=patience(compute), set_as_default=False)
    except OSError:
        raise ComputeError(
            f"No Dask scheduler answered at {compute.scheduler} within {patience(compute):g} s. "
            "Start one with 'dask scheduler', or correct compute.scheduler."
        ) from None
    resources.callback(client.close)
    return client


def require_same_release(client: Client) -> None:
    def their_release() -> str:  # Nested, so that it travels by value to a worker without agglom.
        try:
            import agglom.shards.worker as theirs
        except ImportError:
            return "none, or a broken one"
        return theirs.release()

    for theirs in client.run(their_release, on_error="ignore").values():
        if theirs != release():
            raise ComputeError(mismatch(theirs, release()))


def _local_cluster(threads: int) -> LocalCluster:
    return LocalCluster(
        n_workers=1,
        threads_per_worker=threads,
        processes=False,
        memory_limit=0,
        host="127.0.0.1",
        protocol="tcp://",
        dashboard_address=None,
        scheduler_kwargs=_LOOPBACK_DASHBOARD,
        silence_logs=logging.ERROR,
    )


def _slurm_cluster(compute: Compute) -> Any:
    try:
        from dask_jobqueue import SLURMCluster
    except ImportError:
        raise ComputeError(
            "compute.scheduler: slurm needs dask-jobqueue. Install agglom with its 'cluster' extra."
        ) from None
    if not shutil.which("sbatch"):
        raise ComputeError("compute.scheduler is slurm, but sbatch is not on the PATH.")
    return SLURMCluster(
        job_name="agglom",
        queue=compute.queue,
        account=compute.account,
        cores=compute.cores,
        processes=1,
        memory=compute.memory,
        walltime=compute.walltime,
        interface=compute.interface,
        python=shlex.quote(sys.executable),
        log_directory="logs/slurm",
        death_timeout=60,
        worker_extra_args=["--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
        scheduler_options={"dashboard": False, **_LOOPBACK_DASHBOARD},
    )


def _submit(cluster: Any, compute: Compute) -> None:
    async def submitted() -> None:
        await cluster

    cluster.scale(jobs=compute.jobs)
    try:
        cluster.sync(submitted)
    except RuntimeError as error:
        reason = str(error).strip().splitlines()[-1]
        raise ComputeError(f"SLURM refused the workers: {reason}. Check 'compute'.") from None
