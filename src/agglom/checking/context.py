"""A study's clean inputs, as `agglom check` hands them to each analysis."""

from dataclasses import dataclass
from functools import cached_property

from agglom.core.machine import available_cores
from agglom.core.notes import Notes
from agglom.core.results import Tables
from agglom.inputs.sources import Inputs
from agglom.regional.chain import RegionalData
from agglom.regional.counts import Counts
from agglom.regional.settings import Industries
from agglom.shards.work import InlineRunner, Work


@dataclass
class CheckContext:
    inputs: Inputs
    tables: Tables
    industries: Industries
    by_kind: str | None
    notes: Notes
    seed: int

    @cached_property
    def regional(self) -> RegionalData:
        return RegionalData(self.tables, self.notes, self.by_kind)

    @cached_property
    def counts(self) -> dict[str, Counts]:
        return self.regional.counts_by_stratum(self.industries)

    def work(self) -> Work:
        """For those first steps of a run that can refuse a study."""
        cores = available_cores()
        return Work(self.seed, InlineRunner(cores), threads=cores)
