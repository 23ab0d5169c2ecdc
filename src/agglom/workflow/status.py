"""Whether a study's results are up to date, without running anything."""

import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path

from snakemake.api import SnakemakeApi
from snakemake.settings.types import ConfigSettings, OutputSettings, ResourceSettings

from agglom.core.atomic import write_json
from agglom.core.home import SNAKEFILE
from agglom.core.phrases import examples
from agglom.study.alternatives import all_sources
from agglom.study.model import Study
from agglom.workflow.contents import require_files
from agglom.workflow.plan import require_free_by
from agglom.workflow.receipts import PUBLISHED, STAGES
from agglom.workflow.recipes import Recipes


@contextmanager
def recipes_of(study: Study) -> Iterator[Recipes]:
    """The workflow's rules for this study. Snakemake works in a scratch folder."""
    require_free_by(study)
    require_files(all_sources(study))
    with tempfile.TemporaryDirectory() as name, chdir(name):
        scratch = Path(name)
        write_json(scratch / "study.json", study.plain())
        with SnakemakeApi(OutputSettings(dryrun=True)) as api:
            config = ConfigSettings(configfiles=[scratch / "study.json"])
            loaded = api.workflow(
                ResourceSettings(cores=1), config, snakefile=SNAKEFILE, workdir=scratch
            )
            yield Recipes(loaded._workflow.rules)


def why_outdated(study: Study) -> str:
    """A clause that says what a run would do, or nothing if it would do nothing."""
    output = Path(str(study.output))
    with recipes_of(study) as recipes:
        stages = recipes.outdated(PUBLISHED, output)
        stages.sort(key=lambda stage: len(recipes.leading_to(stage)))
        rules = list(dict.fromkeys(recipes.of(stage).script for stage in stages))
    if not stages:
        return ""
    if not (output / STAGES).is_dir():
        return "the cache, which records what they were made from, is gone"
    return "the study, an input, a result or agglom has changed, and a run would redo " + examples(
        rules, 3
    )
