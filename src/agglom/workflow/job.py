"""What a script can ask of its job: its settings, its inputs, and a place for its outputs."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import pandas as pd

from agglom.core.results import Tables
from agglom.core.settings import Section
from agglom.core.storage import read_frame, read_frames, read_value, write_frames, write_value
from agglom.inputs.sources import Inputs
from agglom.shards.runner import CachingRunner
from agglom.shards.settings import Compute
from agglom.shards.store import ShardStore
from agglom.shards.work import Work
from agglom.workflow.layout import AFTER, SHARDS
from agglom.workflow.listed import UNLISTED, ListedInputs, listed_settings
from agglom.workflow.progress import JobProgress
from agglom.workflow.stage import stage_name

if TYPE_CHECKING:
    from agglom.regional.chain import RegionalData

Record = TypeVar("Record")
Settings = TypeVar("Settings", bound=Section)

_VALUE = "arrays/value.parquet"  # In a folder of its own, apart from the tables.
_REGIONAL_STAGES = ("regions", "links", "lengths", "economic_area", "counts")


class Job:
    def __init__(self, snakemake: Any) -> None:
        self.params: dict[str, Any] = dict(snakemake.params.items())
        self.folder = Path(snakemake.output.receipt).parent
        self.alternative: str = snakemake.config["alternative"]
        self.inputs = {
            key: Path(receipt).parent for key, receipt in snakemake.input.items() if key != AFTER
        }
        """The folders of the stages that it is made from."""
        self.published: list[Path] = []
        """The files that it wrote outside its own folder."""
        self._settings: dict[str, Any] = self.params["settings"]
        self._given: list[str] = snakemake.config["given"]

        name = stage_name(self.folder)
        self.progress = JobProgress(Path(snakemake.config["place"], name).as_posix())
        store = ShardStore(SHARDS / name)  # Alternatives share it.
        compute = Compute.model_validate(snakemake.config["compute"])
        self.runner = CachingRunner(
            store, compute, snakemake.threads, self.progress.count_shards, self.progress.say
        )
        self.work = Work(self._settings.get("seed", 1), self.runner, threads=snakemake.threads)
        if "seed" not in self._settings:
            # A stage whose digest lacks the seed must not use one, so `work.seed` is made to raise.
            del vars(self.work)["seed"]
        self.work.notes.on_alert = lambda note: self.progress.say(f"! {note}")

    @property
    def by(self) -> str | None:
        return self._settings["by"]

    def settings(self, section: type[Settings], key: str = "") -> Settings:
        """The section of the study under this key, which by default is the class's name.

        A job never sees the whole study, so the settings of other analyses do not rerun it.
        """
        return listed_settings(section, self._settings.get(key or section.__name__.lower(), {}))

    def sources(self) -> Inputs:
        """The settings of the inputs that this job reads."""
        return Inputs.model_validate(self.params["sources"])

    def regional(self) -> "RegionalData":
        """The chain from inputs to regions and counts, with what earlier stages have made."""
        from agglom.regional.chain import RegionalData  # It loads the libraries for maps.

        inputs: dict[str, Path] = {}
        finished: dict[str, pd.DataFrame] = {}
        for folder in self.inputs.values():
            name = stage_name(folder)
            if name.startswith("input_"):
                inputs[name.removeprefix("input_")] = folder
            elif name in _REGIONAL_STAGES:
                finished |= read_frames(folder)
        by_kind = self._settings.get("by_kind", UNLISTED)
        listed = ListedInputs(self._given, inputs)
        return RegionalData(listed, self.work.notes, by_kind, finished)

    def table(self, name: str, table: str | None = None) -> pd.DataFrame:
        """One table of an input folder. By default, that of the stage's name."""
        folder = self.inputs[name]
        table = table or stage_name(folder).removeprefix("input_")
        return read_frame(folder / f"{table}.parquet")

    def optional_table(self, name: str) -> pd.DataFrame | None:
        return self.table(name) if name in self.inputs else None

    def tables(self, *names: str, only: Collection[str] | None = None) -> dict[str, pd.DataFrame]:
        """The tables of those of these inputs that the job has: all, or `only` some."""
        tables: dict[str, pd.DataFrame] = {}
        for name in names:
            if name in self.inputs:
                tables |= read_frames(self.inputs[name], only)
        return tables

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
