"""What the Snakefile does before its jobs: load the study, and make its output folder ready.

`agglom run` has done part of this already. Plain `snakemake` has not.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from snakemake.settings.types import ConfigSettings

from agglom.core.errors import AgglomError
from agglom.core.home import EXAMPLE_STUDY
from agglom.study.alternatives import all_sources
from agglom.study.file import load_study
from agglom.workflow.clean import remove_superseded
from agglom.workflow.contents import files_of
from agglom.workflow.interpreter import job_environment, make_interpreter_safe_for_shell
from agglom.workflow.lock import LAUNCHED, lock_output
from agglom.workflow.ownership import other_study, record_study, require_usable
from agglom.workflow.plan import Plan
from agglom.workflow.receipts import discard_damaged
from agglom.workflow.runnable import require_runnable

ON_PLAN = "on_plan"
"""A program that loads the Snakefile can put a function under this key, to be given the plan."""

_held_locks: list[IO[bytes]] = []


def load_plan(settings: ConfigSettings) -> Plan:
    """The plan of the study that --configfile names, with the changes of --config."""
    overrides = {key: settings.overwrite_config[key] for key in settings.config or {}}
    on_plan = overrides.pop(ON_PLAN, None)
    with _exiting_on_error():
        study = load_study(_study_file(settings), overrides)
        require_runnable(study)
        plan = Plan(study)
        if on_plan:
            on_plan(plan)
            return plan
        if LAUNCHED not in os.environ:
            require_usable(plan.output, files_of(all_sources(study)))
            discard_damaged(plan.output)
    make_interpreter_safe_for_shell()
    return plan


def start_run(plan: Plan, settings: ConfigSettings) -> None:
    """Called once Snakemake has jobs to run, and never in a dry run."""
    if LAUNCHED not in os.environ:
        study_file = _study_file(settings)
        with _exiting_on_error():
            _held_locks.append(lock_output(plan.output))
        if warning := other_study(plan.output, study_file, plan.study.name):
            print(warning, file=sys.stderr)
        record_study(plan.output, study_file)
        plan.contents.save()
        os.environ.update(job_environment())
        os.environ[LAUNCHED] = "1"  # On a cluster, each job loads the Snakefile again.
    remove_superseded(plan.output, [stage.folder for stage in plan.needed_stages()])


def _study_file(settings: ConfigSettings) -> Path:
    return Path(settings.configfiles[-1]) if settings.configfiles else EXAMPLE_STUDY


@contextmanager
def _exiting_on_error() -> Iterator[None]:
    """Snakemake would bury the message in a traceback."""
    try:
        yield
    except AgglomError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise SystemExit(error.exit_status) from None
