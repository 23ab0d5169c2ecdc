"""What the Snakefile and its rules ask of a study."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from agglom.core.errors import AgglomError
from agglom.core.file_names import folder_name
from agglom.core.fingerprint import code_digest, folder_digest
from agglom.core.home import EXAMPLE_STUDY, HOME
from agglom.inputs.files.downloads import paths_of
from agglom.inputs.sources import Source
from agglom.study.alternatives import all_sources, alternatives_of, within_alternative
from agglom.study.analyses import DECLARED, part_of
from agglom.study.file import load_study
from agglom.study.model import Study
from agglom.workflow.bytecode import bytecode_environment
from agglom.workflow.contents import ContentDigests, files_of, require_files
from agglom.workflow.lock import LAUNCHED, lock_output
from agglom.workflow.ownership import other_study, record_study, require_usable
from agglom.workflow.receipts import ALTERNATIVES, PUBLISHED, STAGES
from agglom.workflow.recipes import Recipes
from agglom.workflow.sharing import share_stages

LOGS = Path("logs")
BENCHMARKS = LOGS / "benchmarks"


class Plan:
    def __init__(self, study: Study, alternative: str = "") -> None:
        """An `alternative` has a name, and a `place` of its own among stages, logs and results."""
        self.study = study
        self.alternative = alternative
        self.place = Path(ALTERNATIVES, folder_name(alternative)) if alternative else Path()
        self.stages = STAGES / self.place
        self.logs = LOGS / self.place
        self.alternatives = [Plan(other, name) for name, other in alternatives_of(study).items()]
        self.output = Path(str(study.output))
        self.given = study.inputs.given()
        self._digests = ContentDigests(self.output)
        self._lock: Any = None
        for other in self.alternatives:
            other._digests = self._digests  # A large file is hashed once.

    @classmethod
    def of(cls, workflow: Any) -> "Plan":
        """Load the study that Snakemake was given, and make its output folder ready."""
        options = workflow.config_settings
        try:
            path = Path(options.configfiles[-1]) if options.configfiles else EXAMPLE_STUDY
            overrides = {key: options.overwrite_config[key] for key in options.config or {}}
            plan = cls(load_study(path, overrides))
            if workflow.is_main_process:
                plan._prepare(path, workflow.output_settings.dryrun)
        except AgglomError as error:
            print(f"Error: {error}", file=sys.stderr)
            raise SystemExit(error.exit_status) from None
        workflow.config.clear()
        workflow.config.update(plan.for_jobs())
        return plan

    def for_jobs(self) -> dict[str, Any]:
        """What every job finds as Snakemake's `config`."""
        compute = self.study.plain()["compute"]
        return {"compute": compute, "given": list(self.given), "alternative": self.alternative}

    def _prepare(self, study_file: Path, dry_run: bool) -> None:
        require_free_by(self.study)
        sources = all_sources(self.study)
        require_files(sources)
        if dry_run:
            return
        if LAUNCHED not in os.environ:
            require_usable(self.output, files_of(sources))
            self._lock = lock_output(self.output)
            if warning := other_study(self.output, study_file, self.study.name):
                print(warning, file=sys.stderr)
            record_study(self.output, study_file)
            os.environ.update(bytecode_environment())
        self._digests.refresh(sources)

    def results(self, workflow: Any) -> Callable[[Any], Path]:
        """The last stage, as an input function. It runs once all rules are known, and has
        Snakemake redo the stages that fail their receipts."""

        def last_stage(_wildcards: Any) -> Path:
            outdated = Recipes(workflow.rules).outdated(PUBLISHED, self.output)
            workflow.dag.forcefiles.update(map(str, outdated))
            return PUBLISHED

        return last_stage

    def share_stages(self, workflow: Any) -> None:
        """Once all rules are known, let the alternatives share what they can."""
        if self.alternatives:
            last_stages = [*self.exhibits().values(), *self.exhibits_of_alternatives().values()]
            share_stages(workflow.rules, last_stages)

    def settings_of(self, *keys: str) -> dict[str, Any]:
        """Just these settings, such as `seed` or `clusters.mu`. A job fails if it uses another.

        A key with a leading minus takes one setting out of a section that was named before it.
        """
        whole = self.study.model_dump(mode="json")
        part: dict[str, Any] = {}
        for key in keys:
            section, _, name = key.removeprefix("-").partition(".")
            if key.startswith("-"):
                del part[section][name]
            elif not name:
                part[section] = whole[section]
            else:
                part.setdefault(section, {})[name] = whole[section][name]
        return part

    def as_published(self) -> dict[str, Any]:
        """All that the results depend on. Where they were computed is no part of it."""
        return {key: value for key, value in self.study.plain().items() if key != "compute"}

    def sources_of(self, *names: str) -> dict[str, Any]:
        """The settings of these inputs."""
        inputs = self.study.inputs_to_read().model_dump(mode="json", exclude_none=True)
        return {name: inputs[name] for name in names}

    def contents_of(self, *names: str) -> dict[str, dict[str, str]]:
        """Hashes of the user's files. A rule reruns when they change, whatever the timestamps."""
        sources: dict[str, Source] = {n: self.given[n] for n in names if n in self.given}
        return {name: self._digests.of(source) for name, source in sources.items()}

    def tables(self, *names: str) -> dict[str, Path]:
        """The cleaned tables of those inputs that the study has."""
        return {name: self.stages / f"input_{name}" for name in names if name in self.given}

    def exhibits(self) -> dict[str, Path]:
        """Each analysis's last stage, by the folder of the results that it is published as."""
        return {place: self.stages / f"exhibits_{name}" for name, place in self.places().items()}

    def places(self) -> dict[str, str]:
        return {name: (self.place / name).as_posix() for name in self.study.analyses}

    def exhibits_of_alternatives(self) -> dict[str, Path]:
        return dict(item for other in self.alternatives for item in other.exhibits().items())

    def comparison(self) -> dict[str, Path]:
        """The stage that compares the alternatives, if there are any."""
        return {"comparison": STAGES / "comparison"} if self.alternatives else {}

    def all_contents(self) -> dict[str, dict[str, str]]:
        """The hashes of every input, with those that only an alternative reads."""
        sources = all_sources(self.study)
        return {key.removeprefix("inputs."): self._digests.of(sources[key]) for key in sources}

    def memberships(self) -> dict[str, Path]:
        """The stages that say which clusters, or other areas, each region lies in."""
        stages = (DECLARED[name].memberships_stage for name in self.study.analyses)
        return {f"memberships_{stage}": self.stages / stage for stage in stages if stage}

    def simulated(self, *names: str) -> bool:
        return any(self.given[name].simulated for name in names if name in self.given)

    @property
    def plants_input(self) -> str:
        """The input from which counts by region come."""
        return "counts" if "counts" in self.given else "establishments"

    def of_map(self, *stages: str) -> dict[str, Path]:
        """Stages that exist only if the study has regions."""
        return {name: self.stages / name for name in stages if "regions" in self.given}

    def centres(self) -> dict[str, Path]:
        """The table of regions with centres, if the study has one."""
        if "regions" in self.given:
            return {"centres": self.stages / "regions"}
        return self.tables("centres")

    def memory(self, base: int, *names: str) -> int:
        """Megabytes to ask of a cluster: a base, and room for these inputs once unpacked."""
        paths = [
            path for name in names if name in self.given for path in paths_of(self.given[name])
        ]
        return base + min(20 * sum(path.stat().st_size for path in paths) >> 20, 30_000)


def require_free_by(study: Study) -> None:
    for name, alternative in alternatives_of(study).items():
        with within_alternative(name):
            require_free_by(alternative)
    if study.by:
        from agglom.core.results import require_free_name  # It loads pandas.

        for name in (name for name in study.analyses if DECLARED[name].stratified):
            require_free_name(study.by, part_of(name, "results").TABLES)


def with_threads(base: int, each: int = 500) -> Callable[..., int]:
    """Megabytes for a rule that runs shards or draws figures side by side."""
    return lambda wildcards, threads: base + each * threads


def fingerprint(script: str, *assets: str) -> str:
    """A hash of a rule's script, the modules that it uses and any folders of templates."""
    return code_digest(HOME / "scripts" / f"{script}.py") + "".join(map(folder_digest, assets))


def exhibit_fingerprint(analysis: str) -> str:
    """That of the script that presents an analysis, with its part of the page."""
    return fingerprint(f"present_{analysis}", f"analyses/{analysis}/exhibits")
