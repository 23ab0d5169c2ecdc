"""The section `compute` of a study file."""

from typing import Annotated, Self

from pydantic import Field, model_validator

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
    """Time limit of each SLURM job. A job that reaches it is replaced."""
    queue: Annotated[str, Field(pattern=r"^\w[\w.,@-]*$")] | None = None
    """SLURM partition."""
    account: Annotated[str, Field(pattern=r"^\w[\w.@-]*$")] | None = None
    """SLURM account."""
    interface: Annotated[str, Field(pattern=r"^\w[\w.:-]*$")] | None = None
    """Network interface over which SLURM workers reach the run, such as `ib0`."""
    tls_ca_file: str | None = None
    """For a `tls://` scheduler: the certificate authority's file, relative to the study file."""
    tls_cert: str | None = None
    """This client's certificate."""
    tls_key: str | None = None
    """Its private key, unless that is in the certificate's file."""

    @model_validator(mode="after")
    def _certificates_fit(self) -> Self:
        if self.certificates and not self.scheduler.startswith("tls://"):
            raise ValueError("certificates are for a tls:// scheduler. slurm makes its own")
        if self.certificates and not (self.tls_ca_file and self.tls_cert):
            raise ValueError("give both tls_ca_file and tls_cert")
        return self

    @property
    def certificates(self) -> dict[str, str]:
        return {key: path for key, path in self if key.startswith("tls_") and path}

    @property
    def walltime_seconds(self) -> int:
        """SLURM reads a lone number as minutes, and one after the days as hours."""
        days, _, clock = self.walltime.rpartition("-")
        parts = [int(part) for part in clock.split(":")]
        units = (3600, 60, 1) if days or len(parts) == 3 else (60, 1)
        clock_seconds = sum(part * unit for part, unit in zip(parts, units, strict=False))
        return int(days or 0) * 86_400 + clock_seconds
