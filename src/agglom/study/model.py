"""The validated study."""

from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field, create_model, field_validator, model_validator

from agglom.core.errors import InputError
from agglom.core.file_names import folder_name
from agglom.core.phrases import shorten
from agglom.core.settings import Section, Seed
from agglom.inputs.sources import Inputs
from agglom.regional.settings import Industries, StrataKind
from agglom.report.settings import PLANT, IndustryFigures, Unit
from agglom.shards.settings import Compute
from agglom.study.analyses import DECLARED

_Name = Annotated[str, Field(min_length=1, max_length=200)]
_NOT_VARIED = ("output", "compute", "alternatives")


class _Common(Section):
    name: _Name = "study"
    """Names the results folder. By default, the name of the study's file."""
    title: Annotated[str, Field(min_length=1, max_length=200)] | None = None
    """The report's heading. By default, the name."""
    description: Annotated[str, Field(min_length=1, max_length=2000)] | None = None
    """A few sentences under the heading, which say what the data are."""
    unit: Unit = PLANT
    """What the findings, figures and report call one row of the establishments, and several, such
    as `[shop, shops]`."""
    seed: Seed = 1
    """Seed of every random draw."""
    output: str | None = None
    """Under the working directory. By default `results/<name>`, with the name made file-safe."""
    by: Annotated[str, Field(min_length=1)] | None = None
    """A column of the establishments or counts, such as year or city. Localization, clusters,
    concentration and profiles are done for each of its values, against that value's own plants."""
    by_kind: StrataKind | None = None
    """What the values of `by` are. Periods are ordered in time, places have their own parts of
    the map, and classes share one. By default it is detected, and `agglom check` says which."""
    inputs: Inputs = Inputs()
    industries: Industries = Industries()


if TYPE_CHECKING:
    _WithAnalyses = _Common
    Figures = IndustryFigures
else:
    Figures = create_model(
        "Figures",
        __base__=Section,
        __doc__="What is drawn. A change here reruns no estimate.",
        **{
            key: (field.annotation, field)
            for analysis in DECLARED.values()
            for key, field in analysis.figures.model_fields.items()
        },
    )
    _WithAnalyses = create_model(
        "Study",
        __base__=_Common,
        **{
            name: (analysis.section, Field(analysis.default, description=analysis.meaning))
            for name, analysis in DECLARED.items()
        },
    )


class Study(_WithAnalyses):
    """A study. An analysis runs if its section is present, even if empty."""

    figures: Figures = Figures()
    compute: Compute = Compute()
    alternatives: dict[_Name, dict[str, Any]] = Field(default={}, max_length=100)
    """Variations of the study, each a name and the keys that it changes. Mappings merge, lists
    replace, and `null` resets a key. Their results lie in `alternatives/<name>/`."""

    @field_validator("alternatives")
    @classmethod
    def _can_be_run(cls, alternatives: dict[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
        folders: dict[str, str] = {}
        for name, changes in alternatives.items():
            if fixed := [key for key in _NOT_VARIED if key in changes]:
                raise ValueError(f"'{shorten(name)}' cannot change {fixed[0]}, which all share")
            twin = folders.setdefault(folder_name(name).casefold(), name)
            if twin != name:
                raise ValueError(f"'{twin}' and '{name}' would be one folder on some systems")
        return alternatives

    @model_validator(mode="before")
    @classmethod
    def _fill_empty_sections(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        empty: dict[str, Any] = {key: {} for key in ("inputs", "industries", "figures", "compute")}
        empty["alternatives"] = {}
        for name, analysis in DECLARED.items():
            empty[name] = {} if analysis.default is None else analysis.default
        return {key: empty.get(key) if value is None else value for key, value in given.items()}

    @property
    def analyses(self) -> list[str]:
        return [name for name in DECLARED if getattr(self, name)]

    def plain(self) -> dict[str, Any]:
        """The study as JSON data that validates to the same study."""
        return self.model_dump(mode="json", exclude_none=True)

    def inputs_to_read(self) -> Inputs:
        """The inputs, with the further columns of the plants that other keys name."""
        wanted: dict[str, str | None] = {"stratum": self.by}
        for name in self.analyses:
            wanted |= DECLARED[name].columns(getattr(self, name))
        further = {ours: theirs for ours, theirs in wanted.items() if theirs}
        sources = {
            name: source.model_copy(update={"columns": source.columns | further})
            for name, source in self.inputs.given().items()
            if name in ("establishments", "counts")
        }
        if "counts" in sources:
            level = {"industry_digits": self.industries.digits}
            sources["counts"] = sources["counts"].model_copy(update=level)
        regions = self.inputs.given().get("regions")
        if self.by and regions:
            columns = regions.columns | {"stratum": self.by}
            sources["regions"] = regions.model_copy(update={"columns": columns})
        return self.inputs.model_copy(update=sources)

    def require_inputs(self, label: str) -> None:
        if not self.analyses:
            raise InputError(f"{label}: no analysis. Add a section such as 'localization: {{}}'.")
        if self.by and not any(DECLARED[name].stratified for name in self.analyses):
            served = ", ".join(name for name in DECLARED if DECLARED[name].stratified)
            raise InputError(f"{label}: 'by' divides plants, so it needs one of {served}.")
        if any(source.industry_digits for source in self.inputs.given().values()):
            raise InputError(f"{label}: an input has no 'industry_digits'. Set industries.digits.")
        if self.by_kind and not self.by:
            raise InputError(f"{label}: 'by_kind' says what the values of 'by' are. Give 'by' too.")
        for analysis in self.analyses:
            for names in DECLARED[analysis].needs:
                if not self.inputs.given().keys() & set(names):
                    wanted = " or ".join(f"inputs.{name}" for name in names)
                    raise InputError(f"{label}: {analysis} needs {wanted}.")
