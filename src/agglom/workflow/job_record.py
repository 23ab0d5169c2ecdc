"""What a finished job leaves beside its files: its notes, and its receipt."""

import resource
import sys
from dataclasses import asdict, replace
from typing import Any

from agglom.core.atomic import read_json, write_json
from agglom.core.machine import processor_name
from agglom.core.notes import COST, Note
from agglom.core.versions import FORMAT_VERSION
from agglom.workflow.job import Job
from agglom.workflow.layout import RECEIPT
from agglom.workflow.receipts import files_in, stamps


def all_notes(job: Job) -> list[Note]:
    """The notes of this job and of every job that led to it."""
    alternatives = job.params.get("alternatives_of_inputs", {})
    inherited: list[Note] = []
    # The study's own come first, and an alternative adds only what it has to warn of besides.
    for key in sorted(job.inputs, key=lambda key: alternatives.get(key, "")):
        notes = [Note(**note) for note in read_json(job.inputs[key] / RECEIPT)["notes"]]
        if alternative := alternatives.get(key):
            notes = [
                replace(note, subject=f"{note.subject}, in the alternative {alternative}")
                for note in notes
                if note.warning and note not in inherited
            ]
        inherited += notes
    own = [note for note in job.work.notes.entries if note.kind != COST]
    return list(dict.fromkeys(inherited + own))


def stage_folders(job: Job) -> list[str]:
    """The folders of this job and of every job that led to it."""
    stages = {job.folder.as_posix()}
    for folder in job.inputs.values():
        stages.update(read_json(folder / RECEIPT)["stages"])
    return sorted(stages)


def write_receipt(job: Job, seconds: float) -> dict[str, Any]:
    receipt = {
        "format": FORMAT_VERSION,
        "files": stamps(files_in(job.folder) + job.published),
        "notes": [asdict(note) for note in all_notes(job)],
        "shards": sorted(job.runner.used),
        "stages": stage_folders(job),
        "seconds": round(seconds, 2),
        "threads": job.work.threads,
        "processor": processor_name(),
        "kept_shards": job.progress.kept_shards,
        "peak_megabytes": _peak_megabytes(),
    }
    write_json(job.folder / RECEIPT, receipt)
    return receipt


def _peak_megabytes() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    unit = 1 if sys.platform == "darwin" else 1024  # macOS counts bytes, Linux kilobytes.
    return peak * unit // 2**20
