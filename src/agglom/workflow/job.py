"""What surrounds every script: its log, its inputs, its shards, its errors and its receipt."""

import errno
import faulthandler
import os
import resource
import sys
import time
import traceback
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import pandas as pd
from threadpoolctl import threadpool_limits

from agglom.core.atomic import read_json, write_json
from agglom.core.errors import AgglomError, explain_os_error
from agglom.core.notes import COST, Note
from agglom.core.phrases import counted, shorten
from agglom.core.results import Tables
from agglom.core.settings import Section
from agglom.core.storage import read_frame, read_frames, read_value, write_frames, write_value
from agglom.core.versions import FORMAT_VERSION
from agglom.inputs.sources import Inputs
from agglom.shards.runner import KeepingRunner
from agglom.shards.settings import Compute
from agglom.shards.store import ShardStore
from agglom.shards.work import Work
from agglom.workflow.events import emit
from agglom.workflow.listed import UNLISTED, ListedInputs, listed_settings, unlisted_setting
from agglom.workflow.receipts import (
    RECEIPT,
    SHARDS,
    alternative_of,
    files_in,
    recipe_digest,
    stage_name,
    stamps,
)

if TYPE_CHECKING:
    from agglom.regional.chain import RegionalData

Record = TypeVar("Record")
Settings = TypeVar("Settings", bound=Section)

_VALUE = "arrays/value.parquet"  # In a folder of its own, apart from the tables.
_REGIONAL_STAGES = ("regions", "links", "lengths", "economic_area", "counts")


class Job:
    def __init__(self, snakemake: Any) -> None:
        self.params = snakemake.params
        self.wildcards = snakemake.wildcards
        self.folder = Path(snakemake.output.folder)
        self.name = stage_name(self.folder)
        self.alternative: str = snakemake.config["alternative"]
        self.inputs = {name: Path(path) for name, path in snakemake.input.items()}
        self._settings: dict[str, Any] = self.params.settings
        self._given: list[str] = snakemake.config["given"]
        self.published: list[Path] = []
        compute = Compute.model_validate(snakemake.config["compute"])
        store = ShardStore(SHARDS / self.folder.name)  # Alternatives share it.
        self.runner = KeepingRunner(
            store, compute, snakemake.threads, self._progress, self._waiting
        )
        self.work = Work(self._settings.get("seed", 1), self.runner, threads=snakemake.threads)
        if "seed" not in self._settings:
            del vars(self.work)["seed"]
        self.work.notes.on_alert = lambda note: self._waiting(f"! {note}")
        self._threads = snakemake.threads
        self._kept_shards = 0
        self._last_progress = 0.0
        self._started = time.monotonic()

    @property
    def by(self) -> str | None:
        return self._settings["by"]

    def settings(self, section: type[Settings]) -> Settings:
        """The section of the study that has this class's name.

        A job never sees the whole study, so the settings of other analyses do not rerun it.
        """
        return listed_settings(section, self._settings.get(section.__name__.lower(), {}))

    def sources(self) -> Inputs:
        """The settings of the inputs that this job reads."""
        return Inputs.model_validate(self.params.sources)

    def regional(self) -> "RegionalData":
        """The chain from inputs to regions and counts, with what earlier stages have made."""
        from agglom.regional.chain import RegionalData  # It loads the libraries for maps.

        inputs: dict[str, Path] = {}
        finished: dict[str, pd.DataFrame] = {}
        for folder in self.inputs.values():
            if folder.name.startswith("input_"):
                inputs[folder.name.removeprefix("input_")] = folder
            elif folder.name in _REGIONAL_STAGES:
                finished |= read_frames(folder)
        by_kind = self._settings.get("by_kind", UNLISTED)
        listed = ListedInputs(self._given, inputs)
        return RegionalData(listed, self.work.notes, by_kind, finished)

    def table(self, name: str, table: str | None = None) -> pd.DataFrame:
        """One table of an input folder. By default, that of the folder's name."""
        folder = self.inputs[name]
        return read_frame(folder / f"{table or folder.name.removeprefix('input_')}.parquet")

    def optional_table(self, name: str) -> pd.DataFrame | None:
        return self.table(name) if name in self.inputs else None

    def tables(self, *names: str) -> dict[str, pd.DataFrame]:
        """All tables of these input folders."""
        folders = [self.inputs[name] for name in names if name in self.inputs]
        return {key: frame for folder in folders for key, frame in read_frames(folder).items()}

    def records(self, name: str, kind: type[Record]) -> list[Record]:
        """The records of arrays that an input folder holds."""
        found = list(read_value(self.inputs[name] / _VALUE))
        if not all(isinstance(record, kind) for record in found):
            raise TypeError(f"{self.inputs[name]} does not hold {kind.__name__} records")
        return found

    def write_records(self, records: Sequence[object]) -> None:
        write_value(self.folder / _VALUE, records)

    def write(self, frames: Tables) -> None:
        write_frames(self.folder, frames)

    def all_notes(self) -> list[Note]:
        """The notes of this job and of every job that led to it."""
        inherited: list[Note] = []
        for folder in sorted(self.inputs.values(), key=alternative_of):
            notes = [Note(**note) for note in read_json(folder / RECEIPT)["notes"]]
            alternative = alternative_of(folder)
            if alternative and not self.alternative:
                # The study passes on only what an alternative has to warn of besides.
                notes = [
                    replace(note, subject=f"{note.subject}, in the alternative {alternative}")
                    for note in notes
                    if note.warning and note not in inherited
                ]
            inherited += notes
        lasting = [note for note in self.work.notes.entries if note.kind != COST]
        return list(dict.fromkeys([*inherited, *lasting]))

    def digest_with(self, params: Mapping[str, Any]) -> str:
        """Of what this job would be made from with these parameters."""
        inputs = {
            name: read_json(folder / RECEIPT)["made_from"] for name, folder in self.inputs.items()
        }
        return recipe_digest(params, inputs)

    def sign(self) -> None:
        earlier = {name: read_json(folder / RECEIPT) for name, folder in self.inputs.items()}
        stages = {self.name}.union(*(receipt["stages"] for receipt in earlier.values()))
        receipt: dict[str, Any] = {
            "format": FORMAT_VERSION,
            "made_from": self.digest_with(dict(self.params.items())),
            "files": stamps([*files_in(self.folder), *self.published]),
            "notes": [asdict(note) for note in self.all_notes()],
            "shards": sorted(self.runner.used),
            "stages": sorted(stages),
            "seconds": round(time.monotonic() - self._started, 2),
            "threads": self._threads,
            "kept_shards": self._kept_shards,
            "peak_megabytes": _peak_megabytes(),
        }
        write_json(self.folder / RECEIPT, receipt)
        for note in self.work.notes.entries:
            print(f"! {note}" if note.warning else note)
        print(
            f"Wrote {counted(len(receipt['files']), 'file')} in {receipt['seconds']} s, "
            f"with at most {receipt['peak_megabytes']:,} MB of memory."
        )

    def _waiting(self, message: str) -> None:
        print(message, flush=True)
        emit("waiting", self.name, message=message)

    def _progress(self, label: str, done: int, kept: int, total: int) -> None:
        if done == total:
            self._kept_shards += kept
            print(f"{label}: {total - kept} shards computed, {kept} kept", flush=True)
        if done in (kept, total) or time.monotonic() - self._last_progress > 0.25:
            self._last_progress = time.monotonic()
            emit("progress", self.name, label=label, done=done, kept=kept, total=total)


@contextmanager
def running(script: Mapping[str, Any], doing: str) -> Iterator[Job]:
    """Run the body of a script, given its globals, in which Snakemake has put the job."""
    snakemake = script["snakemake"]
    job = Job(snakemake)
    doing = doing.format(**dict(snakemake.wildcards.items()))
    if job.alternative:
        doing += f" for {shorten(job.alternative)}"
    emit("start", job.name, doing=doing)
    try:
        job.folder.mkdir(parents=True, exist_ok=True)
        sys.stdout = sys.stderr = Path(snakemake.log[0]).open("w", buffering=1)  # noqa: SIM115
        faulthandler.enable(sys.stderr)
        print(f"{time.strftime('%Y-%m-%d %H:%M:%S')} {doing}, into {job.folder}.")
        print(f"Inputs: {', '.join(map(str, job.inputs.values())) or 'the files of the study'}.")
        print(f"Settings: {job.params.settings}")
        with threadpool_limits(1):
            yield job
        job.sign()
    except BaseException as error:
        status = _report(error, job.name, job.alternative, snakemake.log[0])
        if snakemake.config["compute"]["scheduler"] != "local":
            job.runner.close()
        os._exit(status)  # A local cluster would first wait for its running shards.
    job.runner.close()
    emit("finish", job.name)


def _peak_megabytes() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak >> (20 if sys.platform == "darwin" else 10)  # macOS counts bytes, Linux kilobytes.


def _report(error: BaseException, job: str, alternative: str, log: str) -> int:
    if isinstance(error, KeyboardInterrupt):
        return 130
    if isinstance(error, AgglomError):
        message = str(error)
        status = error.exit_status
    elif key := unlisted_setting(error):
        message = f"{job} uses the setting '{key}', which its rule does not list."
        status = 1
    elif isinstance(error, MemoryError):
        message = "The machine ran out of memory. Try fewer --cores."
        status = 2
    elif isinstance(error, OSError) and error.errno in errno.errorcode:
        message = explain_os_error(error)
        status = 2
    else:
        message = f"{job} failed unexpectedly: {error!r}. See {Path(log).resolve()}."
        status = 1
    if alternative:
        message = f"Alternative '{shorten(alternative)}': {message}"
    emit("error", job, message=message, status=status)
    if not isinstance(error, AgglomError | OSError):
        traceback.print_exception(error)
    return status
