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

from snakemake.api import SnakemakeApi
from snakemake.settings.types import ConfigSettings, OutputSettings, ResourceSettings

from agglom.core.atomic import write_json
from agglom.core.home import HOME, SNAKEFILE
from agglom.study.file import load_study
from agglom.workflow import job as jobs
from agglom.workflow.contents import files_of
from agglom.workflow.ownership import require_usable
from agglom.workflow.receipts import PUBLISHED, stage_name
from agglom.workflow.recipes import Recipes


class Named(dict):
    __getattr__ = dict.__getitem__


@contextmanager
def _running(script, doing):
    """As in a job, but that errors reach the test."""
    job = jobs.Job(script["snakemake"])
    job.folder.mkdir(parents=True)
    yield job
    job.sign()
    job.runner.close()


def run(study_file, output, threads=1):
    """Returns the names of the stages that were made."""
    study = load_study(study_file, {"output": str(output)})
    require_usable(output, files_of(study.inputs.given()))
    write_json(output / "cache/study.json", study.plain())
    with chdir(output), SnakemakeApi(OutputSettings(dryrun=True)) as api:
        config = ConfigSettings(configfiles=[output / "cache/study.json"])
        loaded = api.workflow(ResourceSettings(cores=1), config, snakefile=SNAKEFILE)
        recipes = Recipes(loaded._workflow.rules)
        stages = sorted(
            recipes.outdated(PUBLISHED, output), key=lambda s: len(recipes.leading_to(s))
        )
        for stage in stages:
            recipe = recipes.of(stage)
            shutil.rmtree(stage, ignore_errors=True)
            snakemake = SimpleNamespace(
                params=Named(recipe.params),
                input=Named(recipe.inputs),
                wildcards=Named(recipe.wildcards),
                output=Named(folder=stage),
                config=recipe.config,
                threads=threads,
            )
            with mock.patch.object(jobs, "running", _running):
                runpy.run_path(
                    Path(HOME, "scripts", f"{recipe.script}.py"), {"snakemake": snakemake}
                )
    return set(map(stage_name, stages))
