"""Failures of the stages route. Snakemake and its plugin are real, and SLURM's commands mocks."""

import os

import pytest

from agglom.workflow.failures import snakemake_failure

ACCEPT = "echo 12"
REFUSE = (
    "echo 'sbatch: error: Batch job submission failed: Invalid account or account/partition "
    "combination specified' >&2; exit 1"
)
ROUTE = (
    *("--", "--profile", "slurm", "--seconds-between-status-checks", "1"),
    *("--slurm-init-seconds-before-status-checks", "1"),
)


@pytest.mark.parametrize(
    ("sbatch", "words"),
    [
        (REFUSE, ["refused the step read_establishments", "Invalid account", "--profile"]),
        (ACCEPT, ["job 12", "OUT_OF_MEMORY", "--set-resources read_establishments:mem_mb=2"]),
    ],
    ids=["refused", "out of memory"],
)
def test_slurms_reason_is_the_error(small, tmp_path, sbatch, words):
    commands = dict.fromkeys(["sacctmgr", "scancel", "scontrol", "sinfo", "squeue", "srun"], "")
    commands["sbatch"] = sbatch
    commands["sacct"] = '[[ "$*" == *--parsable2* ]] && echo "12|OUT_OF_MEMORY"; true'
    for name, script in commands.items():
        (tmp_path / name).write_text(f"#!/bin/bash\n{script}\n")
        (tmp_path / name).chmod(0o755)
    path = f"{tmp_path}{os.pathsep}{os.environ['PATH']}"
    failed = small().attempt(*ROUTE, env=os.environ | {"PATH": path})
    assert failed.returncode == 2, failed.stderr
    assert all(word in " ".join(failed.stderr.split()) for word in words), failed.stderr


LOG = """rule detect_clusters:
    jobid: 4
    resources: tmpdir=<TBD>, mem_mb=3000, runtime=240
Job 4 has been submitted with SLURM jobid 12 (log: {folder}/12.log).
Error in rule detect_clusters:
    message: {message}
For further error details see the cluster/cloud log and the log files of the involved rule(s).
{farewell}WorkflowError:
At least one job did not complete successfully.
"""


@pytest.mark.parametrize(
    ("message", "words"),
    [
        ("SLURM-job '12' failed, SLURM status is: 'TIMEOUT'.", "detect_clusters:runtime=480"),
        ("SLURM-job '12' failed, SLURM status is: 'FAILED'.", "python: command not found"),
        ("SLURM-job '13' failed, SLURM status is: 'CANCELLED'.", "CANCELLED. It left no log"),
        ("Job submission failed with exception: No such\naccount", ": No such account. Set"),
        ("Something that nobody foresaw", "Something that nobody foresaw"),
    ],
)
def test_the_cause_is_found_however_far_from_the_logs_end(tmp_path, message, words):
    (tmp_path / "12.log").write_text("python: command not found\n")
    log = tmp_path / "snakemake.log"
    log.write_text(LOG.format(folder=tmp_path, message=message, farewell="Finished a job.\n" * 50))
    assert words in str(snakemake_failure(tmp_path, log))
