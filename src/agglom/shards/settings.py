"""The section `compute` of a study file."""

from typing import Annotated

from pydantic import Field

from agglom.core.settings import Section


class Compute(Section):
    """Where shards run. A change here reruns nothing."""

    scheduler: Annotated[str, Field(pattern=r"^(local|slurm|(tcp|tls)://\S+:\d+)$")] = "local"
    """`local`, `slurm`, or the address of a Dask scheduler, such as `tcp://host:8786`."""
    timeout: Annotated[float, Field(gt=0)] | None = None
    """Seconds to wait for a scheduler or a worker. By default 30, and 3,600 for `slurm`."""
    jobs: Annotated[int, Field(ge=1)] = 2
    """SLURM jobs to submit."""
    cores: Annotated[int, Field(ge=1)] = 4
    """Cores of each SLURM job."""
    memory: Annotated[str, Field(pattern=r"^\d+(\.\d+)? ?[MGT]i?B$")] = "8GB"
    """Memory of each SLURM job."""
    walltime: Annotated[str, Field(pattern=r"^(\d+-)?\d+(:\d\d){0,2}$")] = "01:00:00"
    """Time limit of each SLURM job."""
    queue: Annotated[str, Field(pattern=r"^\w[\w.,@-]*$")] | None = None
    """SLURM partition."""
    account: Annotated[str, Field(pattern=r"^\w[\w.@-]*$")] | None = None
    """SLURM account."""
    interface: Annotated[str, Field(pattern=r"^\w[\w.:-]*$")] | None = None
    """Network interface over which SLURM workers reach the run, such as `ib0`."""
