"""The stages of a study. The rule files add them to its plan, and ask it what the study has."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from agglom.core.file_names import folder_name
from agglom.core.fingerprint import code_digest
from agglom.core.home import HOME
from agglom.core.urls import with_public_urls
from agglom.core.versions import numerical_versions
from agglom.inputs.files.downloads import paths_of
from agglom.study.alternatives import all_sources, alternatives_of
from agglom.study.analyses import DECLARED
from agglom.study.model import Study
from agglom.workflow.contents import ContentDigests
from agglom.workflow.layout import AFTER, ALTERNATIVES, LOGS, PUBLISHED, STAGES
from agglom.workflow.stage import RuleParts, Stage

_MEMORY_PER_BYTE_OF_INPUT = 20
_MOST_MEGABYTES_FOR_INPUTS = 30_000


class Plan:
    def __init__(self, study: Study, alternative: str = "", parent: "Plan | None" = None) -> None:
        """The plan of an alternative has its name, and the study's plan as its parent."""
        self.study = study
        self.alternative = alternative
        self.parent = parent
        self.output = Path(str(study.output))
        self.given = study.inputs.given()
        self.place = Path(ALTERNATIVES, folder_name(alternative)) if alternative else Path()
        """The folder of its logs and results, within those of the study."""
        self.stages: dict[str, Stage] = {}
        self.contents: ContentDigests = parent.contents if parent else ContentDigests(self.output)
        self._by_folder: dict[Path, Stage] = parent._by_folder if parent else {}
        self.alternatives = [
            Plan(other, name, self) for name, other in alternatives_of(study).items()
        ]

    def add_stage(
        self,
        name: str,
        script: str,
        inputs: Mapping[str, Stage] | None = None,
        log_name: str = "",
        **params: Any,
    ) -> RuleParts:
        """Add a stage that `script` makes from earlier stages and from these parameters."""
        params.setdefault("settings", {})
        params["code"] = code_digest(HOME / "scripts" / f"{script}.py")
        params["libraries"] = numerical_versions()
        new = Stage(name, script, inputs or {}, params, self.config(), self.place.name)
        stage = self._by_folder.setdefault(new.folder, new)
        self.stages[name] = stage
        # An alternative repeats every rule. Where the stage exists already, its rule gets an
        # output that nothing asks for.
        receipt = stage.receipt if stage is new else STAGES / self.place / f"{name}.unused"
        log = LOGS / self.place / f"{log_name or script}.log"
        return RuleParts(self._input_files(stage), receipt, log, params)

    def _input_files(self, stage: Stage) -> dict[str, Any]:
        """They are `ancient`, since digests decide what is out of date, and not times."""
        needed = dict(stage.inputs)
        if self.parent and stage.name in self.parent.stages:
            # Both have one store of shards. Side by side, each would compute them all.
            of_study = self.parent.stages[stage.name]
            if of_study in self.parent.stages_of_analyses():
                needed[AFTER] = of_study
        return {key: ancient(str(earlier.receipt)) for key, earlier in needed.items()}

    def config(self) -> dict[str, Any]:
        """What every job finds as Snakemake's `config`."""
        return {
            "compute": self.study.plain()["compute"],
            "given": list(self.given),
            "alternative": self.alternative,
            "place": self.place.as_posix(),
        }

    def needed_stages(self) -> list[Stage]:
        """All that lead to the published results, in an order in which they can run."""
        return self.stages[PUBLISHED].with_predecessors()

    def stages_of_analyses(self) -> set[Stage]:
        return {stage for last in self.exhibits().values() for stage in last.with_predecessors()}

    def recomputed_analyses(self) -> list[str]:
        """Those for which this alternative is the first to need a stage, other than to draw."""
        analyses = []
        for name in self.study.analyses:
            exhibits = self.stages[f"exhibits_{name}"]
            only_for_drawing = {exhibits, *self.tables("industry_names").values()}
            needed = set(exhibits.with_predecessors()) - only_for_drawing
            if any(stage.alternative == self.place.name for stage in needed):
                analyses.append(name)
        return analyses

    def settings_of(self, *keys: str) -> dict[str, Any]:
        """Just these settings, such as `seed` or `clusters.mu`. A job fails if it uses another."""
        whole = self.study.model_dump(mode="json")
        part: dict[str, Any] = {}
        for key in keys:
            section, _, name = key.partition(".")
            if name:
                part.setdefault(section, {})[name] = whole[section][name]
            else:
                part[section] = whole[section]
        return part

    def settings_for_drawing(self, analysis: str, *keys: str) -> dict[str, Any]:
        """These settings, and the analysis's own keys of `figures`."""
        figure_keys = [f"figures.{key}" for key in DECLARED[analysis].figures.model_fields]
        return self.settings_of(*keys, *figure_keys)

    def as_published(self) -> dict[str, Any]:
        """The study without where it was computed, and without its URLs' passwords and keys."""
        settings = {key: value for key, value in self.study.plain().items() if key != "compute"}
        for key in ("inputs", "alternatives"):
            settings[key] = with_public_urls(settings[key])
        return settings

    def source_of(self, name: str) -> dict[str, Any]:
        """The parameters of a job that reads an input: its options, and its files' hashes."""
        inputs = self.study.inputs_to_read().model_dump(mode="json", exclude_none=True)
        return {"sources": {name: inputs[name]}, "contents": self.contents.of(self.given[name])}

    def all_contents(self) -> dict[str, dict[str, str]]:
        """The hashes of every input, with those that only an alternative reads."""
        return {
            key.removeprefix("inputs."): self.contents.of(source)
            for key, source in all_sources(self.study).items()
        }

    def earlier(self, *names: str, **renamed: str) -> dict[str, Stage]:
        """Stages as inputs, under their own names or under the names of the keywords."""
        by_key = {name: name for name in names} | renamed
        return {key: self.stages[name] for key, name in by_key.items()}

    def tables(self, *names: str) -> dict[str, Stage]:
        """The clean tables of those inputs that the study has."""
        return {name: self.stages[f"input_{name}"] for name in names if name in self.given}

    def of_map(self, *names: str) -> dict[str, Stage]:
        """Stages that exist only if the study has regions."""
        return self.earlier(*names) if "regions" in self.given else {}

    def for_paper(self, name: str) -> dict[str, Stage]:
        """A stage that only the exhibits of a method's own paper need."""
        return self.earlier(paper=name) if self.study.figures.paper else {}

    def centres(self) -> dict[str, Stage]:
        """The table of regions with centres, if the study has one."""
        if "regions" in self.given:
            return self.earlier(centres="regions")
        return self.tables("centres")

    def memberships(self) -> dict[str, Stage]:
        """The stages that say which clusters, or other areas, each region lies in."""
        names = [DECLARED[analysis].memberships_stage for analysis in self.study.analyses]
        return {f"memberships_{name}": self.stages[name] for name in names if name}

    def places(self) -> dict[str, str]:
        """The folder of the results that each analysis is published as."""
        return {name: (self.place / name).as_posix() for name in self.study.analyses}

    def exhibits(self) -> dict[str, Stage]:
        """Each analysis's last stage, by its place."""
        return {place: self.stages[f"exhibits_{name}"] for name, place in self.places().items()}

    def exhibits_of_alternatives(self) -> dict[str, Stage]:
        exhibits: dict[str, Stage] = {}
        for alternative in self.alternatives:
            exhibits |= alternative.exhibits()
        return exhibits

    def alternatives_of_inputs(self) -> dict[str, str]:
        """For each of `exhibits_of_alternatives`, whose notes it holds."""
        return {place: s.alternative for place, s in self.exhibits_of_alternatives().items()}

    def comparison(self) -> dict[str, Stage]:
        """The stage that compares the alternatives, if there are any."""
        return self.earlier("comparison") if self.alternatives else {}

    def simulated(self, *names: str) -> bool:
        return any(self.given[name].simulated for name in names if name in self.given)

    @property
    def plants_input(self) -> str:
        """The input from which counts by region come."""
        return "counts" if "counts" in self.given else "establishments"

    def memory(self, base: int, *names: str) -> int:
        """Megabytes to ask of a cluster: a base, and room for these inputs once unpacked."""
        sources = [self.given[name] for name in names if name in self.given]
        size = sum(path.stat().st_size for source in sources for path in paths_of(source))
        megabytes = _MEMORY_PER_BYTE_OF_INPUT * size // 2**20
        return base + min(megabytes, _MOST_MEGABYTES_FOR_INPUTS)


def with_threads(base: int, each: int = 500) -> Callable[..., int]:
    """Megabytes for a rule that runs shards or draws figures side by side."""
    return lambda wildcards, threads: base + each * threads
