"""The validated study."""

from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from agglom.errors import InputError
from agglom.settings import (
    Citations,
    Clusters,
    Compute,
    Concentration,
    Distinct,
    Dynamics,
    Figures,
    Industries,
    Listed,
    Localization,
    Section,
)
from agglom.sources import Inputs

ANALYSES = ("localization", "clusters", "concentration", "dynamics", "citations", "replication")
Experiment = Literal["sec_simulation", "cluster_patterns", "boundary_bias"]

# For each analysis, the inputs that it needs. Any one name of a group will do.
_NEEDS: dict[str, list[tuple[str, ...]]] = {
    "localization": [("establishments",)],
    "clusters": [("regions",), ("counts", "establishments")],
    "concentration": [("regions",), ("counts", "establishments")],
    "dynamics": [("panel",), ("panel_regions", "regions", "panel_links", "links")],
    "citations": [("patents",), ("inventors",), ("citations",), ("places",)],
}


class Study(Section):
    """A study. An analysis runs if its section is present, even if empty."""

    name: Annotated[str, Field(min_length=1, max_length=200)] = "study"
    """The study's title. By default, the name of its file."""
    seed: Annotated[int, Field(ge=0)] = 1
    """Seed of every random draw."""
    output: str | None = None
    """Under the working directory. By default `results/<name>`, with the name made file-safe."""
    inputs: Inputs = Inputs()
    industries: Industries = Industries()
    localization: Localization | None = None
    clusters: Clusters | None = None
    concentration: Concentration | None = None
    dynamics: Dynamics | None = None
    citations: Citations | None = None
    replication: Annotated[list[Experiment], Listed, Distinct] = []
    """Experiments from the papers that need no data."""
    figures: Figures = Figures()
    compute: Compute = Compute()

    @model_validator(mode="before")
    @classmethod
    def _fill_empty_sections(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        empty: dict[str, Any] = {name: {} for name in (*_NEEDS, "industries", "figures", "compute")}
        empty |= {"inputs": {}, "replication": []}
        return {key: empty.get(key) if value is None else value for key, value in given.items()}

    @property
    def analyses(self) -> list[str]:
        return [name for name in ANALYSES if getattr(self, name)]

    def panel_geography(self) -> dict[str, str]:
        """The inputs that give the panel's `regions` and `links`."""
        given = self.inputs.given()
        of_another_map = "panel_regions" in given and "regions" in given
        asked_for = self.dynamics is not None and self.dynamics.weights == "links"
        options = {
            "regions": ["panel_regions", "regions"],
            "links": ["panel_links"] + ["links"] * (asked_for or not of_another_map),
        }
        found = {role: [name for name in names if name in given] for role, names in options.items()}
        return {role: names[0] for role, names in found.items() if names}

    def plain(self) -> dict[str, Any]:
        """The study as JSON data that validates to the same study."""
        return self.model_dump(mode="json", exclude_none=True)

    def require_inputs(self, label: str) -> None:
        if not self.analyses:
            raise InputError(f"{label}: no analysis. Add a section such as 'localization: {{}}'.")
        for analysis in self.analyses:
            for names in _NEEDS.get(analysis, []):
                if not self.inputs.given().keys() & set(names):
                    wanted = " or ".join(f"inputs.{name}" for name in names)
                    raise InputError(f"{label}: {analysis} needs {wanted}.")
