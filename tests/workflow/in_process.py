"""The real rules and scripts, run one after the other in this process.

A whole run spends most of its time starting jobs. Tests of what a study gives, and not of how it
is run, go this way.
"""

import runpy
import shutil
from contextlib import chdir, contextmanager
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

from agglom.core.home import HOME
from agglom.study.file import load_study
from agglom.workflow import running
from agglom.workflow.clean import remove_superseded
from agglom.workflow.contents import files_of
from agglom.workflow.job import Job
from agglom.workflow.job_record import write_receipt
from agglom.workflow.ownership import require_usable
from agglom.workflow.status import outdated_stages, plan_of


@contextmanager
def _running(script, doing):
    """As in a job, but that errors reach the test."""
    job = Job(script["snakemake"])
    shutil.rmtree(job.folder, ignore_errors=True)
    job.folder.mkdir(parents=True)
    yield job
    write_receipt(job, seconds=0)
    job.runner.close()


def run(study_file, output, threads=1):
    """Returns the labels of the stages that were made."""
    study = load_study(study_file, {"output": str(output)})
    require_usable(output, files_of(study.inputs.given()))
    plan = plan_of(study)
    stages = outdated_stages(plan)
    output.mkdir(parents=True, exist_ok=True)
    remove_superseded(output, [stage.folder for stage in plan.needed_stages()])
    with chdir(output), mock.patch.object(running, "running", _running):
        for stage in stages:
            snakemake = SimpleNamespace(
                params=stage.params,
                input={key: earlier.receipt for key, earlier in stage.inputs.items()},
                output=SimpleNamespace(receipt=stage.receipt),
                config=stage.config,
                threads=threads,
            )
            runpy.run_path(Path(HOME, "scripts", f"{stage.script}.py"), {"snakemake": snakemake})
    return {Path(stage.config["place"], stage.name).as_posix() for stage in stages}
