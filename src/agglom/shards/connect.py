"""Starting or reaching the Dask cluster that a study names."""

import shlex
import shutil
import sys
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from textwrap import shorten
from typing import Any

import dask
from distributed import Client, Security
from distributed.comm.core import FatalCommClosedError

from agglom.core.errors import ComputeError
from agglom.shards.settings import Compute
from agglom.shards.worker import mismatch, release

# Dask's dashboard would otherwise listen on every interface.
_LOOPBACK_DASHBOARD = {"dashboard_address": "127.0.0.1:0"}
SLURM_LOGS = "logs/slurm"
_QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.large-graph-warning-threshold": "1GB",
    "distributed.scheduler.worker-ttl": None,
    # Jobs that reach their walltime are no fault of the shards that they held.
    "distributed.scheduler.allowed-failures": 1_000_000,
    "distributed.deploy.lost-worker-timeout": "3s",
}


def patience(compute: Compute) -> float:
    """Seconds to wait for a scheduler or a worker."""
    if compute.timeout:
        return compute.timeout
    return 3600 if compute.scheduler == "slurm" else 30


def connect(compute: Compute, resources: ExitStack) -> Client:
    """A client, and a cluster if it is ours to start. `resources` closes both."""
    resources.enter_context(dask.config.set(_QUIET))
    target: Any = compute.scheduler
    if target == "slurm":
        target = resources.enter_context(_slurm_cluster(compute, resources))
        submit_jobs(target, compute)
    try:
        client = Client(
            target, timeout=patience(compute), set_as_default=False, security=_security(compute)
        )
    except (OSError, FatalCommClosedError, TypeError) as error:
        if compute.scheduler.startswith("tls://"):
            raise ComputeError(
                f"No TLS connection to {compute.scheduler} could be made "
                f"({shorten(str(error), 150)}). "
                "Check the address, and compute.tls_ca_file, tls_cert and tls_key."
            ) from None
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


def _security(compute: Compute) -> Security | None:
    if not compute.certificates:
        return None
    for key, path in compute.certificates.items():
        if not Path(path).is_file():
            raise ComputeError(f"compute.{key}: {path} does not exist.")
    return Security(
        require_encryption=True,
        tls_ca_file=compute.tls_ca_file,
        tls_client_cert=compute.tls_cert,
        tls_client_key=compute.tls_key,
    )


def _slurm_cluster(compute: Compute, resources: ExitStack) -> Any:
    """A SLURM cluster with temporary TLS keys, since a scheduler runs any code that reaches it."""
    try:
        from dask_jobqueue import SLURMCluster

        security = Security.temporary()
    except ImportError:
        raise ComputeError(
            "compute.scheduler: slurm needs dask-jobqueue and cryptography. Install agglom with "
            "its 'cluster' extra."
        ) from None
    if not shutil.which("sbatch"):
        raise ComputeError("compute.scheduler is slurm, but sbatch is not on the PATH.")
    Path(SLURM_LOGS).mkdir(parents=True, exist_ok=True)
    key_folder = resources.enter_context(TemporaryDirectory(prefix="keys-", dir=SLURM_LOGS))
    keys = Path(key_folder).resolve()
    # The path goes into the job script unquoted. Jobs start in this folder, so it can be relative.
    if shlex.quote(str(keys)) != str(keys):
        keys = Path(SLURM_LOGS, keys.name)
    cluster = SLURMCluster(
        security=security,
        shared_temp_directory=str(keys),
        # A worker that pauses for memory never resumes, since it holds no data to spill.
        job_script_prologue=["export DASK_DISTRIBUTED__WORKER__MEMORY__PAUSE=False"],
        job_name="agglom",
        queue=compute.queue,
        account=compute.account,
        cores=compute.cores,
        processes=1,
        memory=compute.memory,
        walltime=compute.walltime,
        interface=compute.interface,
        python=f"{shlex.quote(sys.executable)} -P",  # It imports nothing from its working folder.
        log_directory=SLURM_LOGS,
        death_timeout=60,
        worker_extra_args=["--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
        scheduler_options={"dashboard": False, **_LOOPBACK_DASHBOARD},
    )
    # Its key files delete themselves, and print an error if their folder has gone first.
    for key in ("ca_file", "cert", "key"):
        if file := getattr(cluster, f"_job_{key}", None):
            resources.callback(file.close)
    return cluster


def submit_jobs(cluster: Any, compute: Compute) -> None:
    """Submit as many jobs as are missing."""

    async def submitted() -> None:
        await cluster

    cluster.scale(jobs=compute.jobs)
    try:
        cluster.sync(submitted)
    except RuntimeError as error:
        reason = str(error).strip().splitlines()[-1]
        raise ComputeError(f"SLURM refused the workers: {reason}. Check 'compute'.") from None
