"""What surrounds every script: an empty folder and a log before, a receipt or an error after."""

import errno
import faulthandler
import os
import shutil
import sys
import time
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from agglom.core.errors import AgglomError, explain_os_error
from agglom.core.phrases import counted, shorten
from agglom.workflow.events import emit
from agglom.workflow.job import Job
from agglom.workflow.job_record import write_receipt
from agglom.workflow.listed import unlisted_setting

_INTERRUPTED = 130


@contextmanager
def running(script: Mapping[str, Any], doing: str) -> Iterator[Job]:
    """Run the body of a script, given its globals, in which Snakemake has put the job.

    `doing` describes the work, and may name parameters in braces.
    """
    snakemake = script["snakemake"]
    log = Path(snakemake.log[0])
    started = time.monotonic()
    job = Job(snakemake)
    doing = doing.format_map(job.params)
    if job.alternative:
        doing += f" for {shorten(job.alternative)}"
    emit("start", job.progress.label, doing=doing)
    try:
        shutil.rmtree(job.folder, ignore_errors=True)
        job.folder.mkdir(parents=True, exist_ok=True)
        _start_log(log, job, doing)
        with threadpool_limits(1):
            yield job
        receipt = write_receipt(job, time.monotonic() - started)
        _end_log(job, receipt)
    except BaseException as error:
        status = _report(error, job, log)
        if snakemake.config["compute"]["scheduler"] != "local":
            job.runner.close()
        os._exit(status)  # A local cluster would first wait for its running shards.
    job.runner.close()
    emit("finish", job.progress.label)


def _start_log(log: Path, job: Job, doing: str) -> None:
    sys.stdout = log.open("w", buffering=1)
    sys.stderr = sys.stdout
    faulthandler.enable(sys.stderr)
    print(f"{time.strftime('%Y-%m-%d %H:%M:%S')} {doing}, into {job.folder}.")
    print(f"Inputs: {', '.join(map(str, job.inputs.values())) or 'the files of the study'}.")
    print(f"Settings: {job.params['settings']}")


def _end_log(job: Job, receipt: Mapping[str, Any]) -> None:
    for note in job.work.notes.entries:
        print(f"! {note}" if note.warning else note)
    print(
        f"Wrote {counted(len(receipt['files']), 'file')} in {receipt['seconds']} s, "
        f"with at most {receipt['peak_megabytes']:,} MB of memory."
    )


def _report(error: BaseException, job: Job, log: Path) -> int:
    """Tell the launcher of a failure. Returns the job's exit status."""
    if isinstance(error, KeyboardInterrupt):
        return _INTERRUPTED
    message, status = _explain(error, job.progress.label, log)
    if job.alternative:
        message = f"Alternative '{shorten(job.alternative)}': {message}"
    emit("error", job.progress.label, message=message, status=status)
    if not isinstance(error, AgglomError | OSError):
        traceback.print_exception(error)
    return status


def _explain(error: BaseException, label: str, log: Path) -> tuple[str, int]:
    """A message for the user, and an exit status."""
    if isinstance(error, AgglomError):
        return str(error), error.exit_status
    if key := unlisted_setting(error):
        return f"{label} uses the setting '{key}', which its rule does not list.", 1
    if isinstance(error, MemoryError):
        return "The machine ran out of memory. Try fewer --cores.", 2
    if isinstance(error, OSError) and error.errno in errno.errorcode:
        return explain_os_error(error), 2
    return f"{label} failed unexpectedly: {error!r}. See {log.resolve()}.", 1
