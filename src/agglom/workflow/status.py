"""Whether a study's results are up to date, without running anything."""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path

from snakemake.api import SnakemakeApi
from snakemake.settings.enums import Quietness
from snakemake.settings.types import ConfigSettings, OutputSettings, ResourceSettings

from agglom.core.atomic import write_json
from agglom.core.home import SNAKEFILE
from agglom.core.phrases import examples
from agglom.study.model import Study
from agglom.workflow.layout import STAGES
from agglom.workflow.plan import Plan
from agglom.workflow.receipts import is_whole
from agglom.workflow.runnable import require_runnable
from agglom.workflow.stage import Stage
from agglom.workflow.startup import ON_PLAN


def plan_of(study: Study) -> Plan:
    """The study's plan, with the stages that the rule files add to it."""
    require_runnable(study)
    plans: list[Plan] = []
    quiet = OutputSettings(dryrun=True, quiet={Quietness.ALL})
    with (
        _own_import_path(),
        tempfile.TemporaryDirectory() as name,
        chdir(name),
        SnakemakeApi(quiet) as api,
    ):
        scratch = Path(name)
        study_file = scratch / "study.json"
        write_json(study_file, study.plain())
        config = ConfigSettings(configfiles=[study_file], config={ON_PLAN: plans.append})
        loaded = api.workflow(
            ResourceSettings(cores=1), config, snakefile=SNAKEFILE, workdir=scratch
        )
        loaded.dag()  # This reads the rule files.
    return plans[0]


@contextmanager
def _own_import_path() -> Iterator[None]:
    """Reading the Snakefile changes sys.path, which is then put back."""
    before = list(sys.path)
    try:
        yield
    finally:
        sys.path[:] = before


def outdated_stages(plan: Plan) -> list[Stage]:
    """Those that are missing or damaged, in an order in which they can run."""
    stages = plan.needed_stages()
    return [stage for stage in stages if not is_whole(plan.output / stage.receipt, plan.output)]


def why_outdated(plan: Plan) -> str:
    """A clause that says what a run would do, or nothing if it would do nothing."""
    stages = outdated_stages(plan)
    if not stages:
        return ""
    if not (plan.output / STAGES).is_dir():
        return "the cache, which records what they were made from, is gone"
    scripts = examples(dict.fromkeys(stage.script for stage in stages), 3)
    return f"the study, an input, a result or agglom has changed, and a run would redo {scripts}"
