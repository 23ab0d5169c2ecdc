"""Why Snakemake stopped, when no job could say."""

import errno
import os
import re
import shutil
import signal
from pathlib import Path

from agglom.core.errors import AgglomError, ComputeError, explain_os_error

_FIRST_ERROR = re.compile(r"^(Error in |Error:|\w+(Error|Exception)\b)", re.MULTILINE)
_FAILED_RULE = re.compile(r"Error in rule (\w+):")
# The words of Snakemake's plugin for SLURM.
_REFUSED = re.compile(
    r"The error message was '(?P<by_sbatch>.*?)'\.$"
    r"|submission failed with exception: (?P<other>.*)",
    re.DOTALL | re.MULTILINE,
)
_ENDED = re.compile(r"SLURM-job '(?P<job>[^']+)' failed.*?SLURM status is: '(?P<state>\w+)")
# How Snakemake gives the exit status of a job's command.
_JOB_STATUS = re.compile(
    r"^Command '.*' (?:returned non-zero exit status (?P<status>\d+)"
    r"|died with <Signals\.\w+: (?P<signal>\d+)>)\.$",
    re.MULTILINE,
)
_SIGNALS_START_AT = 128
_LINES = 12
_KEPT = "Finished steps and shards are kept."


def snakemake_failure(output: Path, log: Path, status: int = 1) -> AgglomError:
    """`status` is Snakemake's own exit status."""
    text = log.read_text("utf-8", errors="replace")
    if shutil.disk_usage(output).free < 1_000_000 or os.strerror(errno.ENOSPC) in text:
        return ComputeError(explain_os_error(OSError(errno.ENOSPC, "", str(output))))
    error = _first_error(text)
    rule = _FAILED_RULE.match(error)
    if rule and (refused := _REFUSED.search(error)):
        reason = refused["by_sbatch"] or refused["other"].partition("For further error details")[0]
        return ComputeError(
            f"SLURM refused the step {rule[1]}: {' '.join(reason.split()).rstrip('.')}. "
            "Set the account, the partition and the limits in a copy of the profile envs/slurm, "
            "and give its path to --profile."
        )
    if rule and (ended := _ENDED.search(error)):
        return _ended_job(rule[1], ended["job"], ended["state"], text)
    ended_by = _signal_of(status) or _signal_of(_status_of_first_failed_job(text))
    if ended_by is signal.SIGKILL:
        return ComputeError(
            "A step was killed, most likely for lack of memory. Finished shards are kept. "
            "Run again, perhaps with fewer --cores."
        )
    if ended_by:
        return ComputeError(f"A step was ended by the signal {ended_by.name}. {_KEPT} See {log}.")
    if error:
        return AgglomError(f"Snakemake stopped. The first error in {log} is:\n{error}")
    return AgglomError(f"Snakemake stopped. {log} ends with:\n{_ending(text)}")


def _status_of_first_failed_job(text: str) -> int:
    """As a shell reports it, or 0 if no job failed."""
    found = _JOB_STATUS.search(text)
    if not found:
        return 0
    return int(found["status"] or _SIGNALS_START_AT + int(found["signal"]))


def _signal_of(status: int) -> signal.Signals | None:
    number = status - _SIGNALS_START_AT
    return signal.Signals(number) if number in list(signal.Signals) else None


def _first_error(text: str) -> str:
    """The first error with its details. The log's last lines say only that there was one."""
    found = _FIRST_ERROR.search(text)
    if not found:
        return ""
    return "\n".join(text[found.start() :].strip().splitlines()[:_LINES])


def _ending(text: str) -> str:
    return "\n".join(text.strip().splitlines()[-_LINES:])


def _ended_job(rule: str, job: str, state: str, snakemake_log: str) -> ComputeError:
    cause = f"SLURM job {job}, of the step {rule}, ended as {state}."
    if state == "OUT_OF_MEMORY":
        return ComputeError(f"{cause} {_ask_for_more(rule, 'mem_mb', 'MB', snakemake_log)} {_KEPT}")
    if state == "TIMEOUT":
        advice = _ask_for_more(rule, "runtime", "minutes", snakemake_log)
        return ComputeError(f"{cause} {advice} {_KEPT}")
    submitted = re.search(rf"SLURM jobid {re.escape(job)} \(log: (.*)\)\.", snakemake_log)
    if not submitted or not Path(submitted[1]).is_file():
        return ComputeError(f"{cause} It left no log. {_KEPT}")
    job_log = Path(submitted[1]).read_text("utf-8", errors="replace")
    return ComputeError(f"{cause} {_KEPT} {submitted[1]} ends with:\n{_ending(job_log)}")


def _ask_for_more(rule: str, resource: str, unit: str, snakemake_log: str) -> str:
    requests = re.findall(
        rf"^rule {rule}:\n(?:    .*\n)*?    resources: .*\b{resource}=(\d+)",
        snakemake_log,
        re.MULTILINE,
    )
    if not requests:
        return f"Ask for more {unit}, after --profile: --set-resources {rule}:{resource}=NUMBER."
    asked = max(map(int, requests))
    return (
        f"It had {asked:,} {unit}. To double that, add after --profile: "
        f"--set-resources {rule}:{resource}={2 * asked}."
    )
