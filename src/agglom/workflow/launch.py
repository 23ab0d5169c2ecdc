"""Running a study through Snakemake, quietly."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from rich.console import Console

from agglom.core.atomic import write_json
from agglom.core.errors import AgglomError
from agglom.core.home import SNAKEFILE
from agglom.core.machine import available_cores, prune_kernels
from agglom.study.alternatives import all_sources
from agglom.study.model import Study
from agglom.workflow.contents import ContentDigests, files_of
from agglom.workflow.display import Display
from agglom.workflow.events import EventReader
from agglom.workflow.failures import snakemake_failure
from agglom.workflow.flags import with_bundled_profile
from agglom.workflow.interpreter import job_environment
from agglom.workflow.layout import CACHE, SNAKEMAKE_LOG
from agglom.workflow.lock import LAUNCHED, lock_output
from agglom.workflow.ownership import other_study, record_study, require_usable
from agglom.workflow.receipts import discard_damaged, is_whole, receipt_paths
from agglom.workflow.runnable import require_runnable

_METADATA = Path(".snakemake/metadata")
_STUDY = CACHE / "study.json"


def print_only(study: Study, cores: int, extra: Sequence[str]) -> None:
    """A dry run, a graph or the like. Snakemake works on a scratch copy of the receipts."""
    require_runnable(study)
    output = Path(str(study.output))
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for receipt in receipt_paths(output):
            if is_whole(receipt, output):
                copy = scratch / receipt.relative_to(output)
                copy.parent.mkdir(parents=True)
                shutil.copy2(receipt, copy)
        if (output / _METADATA).is_dir():
            shutil.copytree(output / _METADATA, scratch / _METADATA)
        write_json(scratch / _STUDY, study.plain())
        _in_foreground(_command(scratch, cores, extra))


def maintain(study: Study, cores: int, extra: Sequence[str]) -> None:
    """Let Snakemake work on the output folder, as for --archive."""
    with _prepared(study) as output:
        _in_foreground(_command(output, cores, extra))


def launch(
    study: Study, study_file: Path, cores: int, extra: Sequence[str], console: Console
) -> bool:
    """Bring a study's results up to date. Returns whether there was anything to do."""
    with _prepared(study) as output:
        if warning := other_study(output, study_file, study.name):
            console.print(f"  ! {warning}", style="yellow")
        prune_kernels()
        (output / SNAKEMAKE_LOG).parent.mkdir(exist_ok=True)
        command = _command(output, cores, extra)
        with Display(console) as display:
            status = _supervise(command, output, display)
    if display.failure:
        raise display.failure
    if status:
        raise snakemake_failure(output, output / SNAKEMAKE_LOG, status)
    record_study(output, study_file)
    return display.started


@contextmanager
def _prepared(study: Study) -> Iterator[Path]:
    """The output folder, locked, with the study written for Snakemake."""
    require_runnable(study)
    output = Path(str(study.output))
    require_usable(output, files_of(all_sources(study)))
    with lock_output(output):
        write_json(output / _STUDY, study.plain())
        ContentDigests(output).refresh(all_sources(study))
        discard_damaged(output)
        yield output


def _in_foreground(command: list[str]) -> None:
    if subprocess.run(command, env=_environment(), check=False).returncode:
        raise AgglomError("Snakemake stopped.")


def _command(folder: Path, cores: int, extra: Sequence[str]) -> list[str]:
    options = {
        "--snakefile": SNAKEFILE,
        "--directory": folder,
        "--configfile": folder / _STUDY,
        "--workflow-profile": "none",  # Otherwise a folder profiles/default nearby is obeyed.
        "--rerun-triggers": "mtime",
        "--scheduler": "greedy",
        "--cores": _slots(cores),
        "--max-threads": cores,
    }
    command = [sys.executable, "-m", "snakemake"]
    for option, value in options.items():
        command += [option, str(value)]
    return [*command, "--nolock", "--rerun-incomplete", *with_bundled_profile(extra)]


def _slots(cores: int) -> int:
    """Every job starts on one core. With the whole machine, others may fill the rest meanwhile."""
    return cores + min(cores, 2) if cores == available_cores() > 1 else cores


def _environment() -> dict[str, str]:
    return {**os.environ, **job_environment(), LAUNCHED: "1"}


def _supervise(command: list[str], output: Path, display: Display) -> int:
    events = EventReader(output)
    guardian = [sys.executable, "-m", "agglom.workflow.guardian", str(output / CACHE / "jobs.lock")]
    with (output / SNAKEMAKE_LOG).open("wb") as log:
        process = subprocess.Popen(
            [*guardian, *command],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            env=_environment(),
            start_new_session=True,
        )
    with process:  # Leaving closes the guardian's input, which tells it to end the run.
        try:
            while process.poll() is None and not display.failure:
                time.sleep(0.05)
                display.show(events.new())
        except KeyboardInterrupt:
            process.communicate()
            raise
    with suppress(ProcessLookupError):  # Jobs outlive a Snakemake that was itself killed.
        os.killpg(process.pid, signal.SIGKILL)
    display.show(events.new())
    return process.returncode
