"""The section `dynamics` of a study file."""

from collections.abc import Collection
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from agglom.core.settings import Analysis, Draws, Level, Section, Years, _ascending
from agglom.report.settings import Figures


class Dynamics(Section):
    """The local directional Moran scatter plot and its forecast."""

    horizon: Annotated[int, Field(ge=1)] = 10
    """Length of a movement, in years."""
    years: Years | None = None
    """First and last year to use. By default, all."""
    weights: Literal["rook", "queen", "knn", "links"] = "rook"
    """Who is a neighbour. `links` uses the links input alone."""
    neighbours: Annotated[int, Field(ge=1)] = 5
    """The k of `knn`."""
    lattice: Annotated[int, Field(ge=2, le=200)] = 50
    """Lattice points along each axis."""
    extent: Annotated[tuple[float, float], AfterValidator(_ascending)] | None = None
    """Low and high end of both axes. By default, the range of the data."""
    bandwidth_constant: Annotated[float, Field(gt=0)] = 2.40
    """The c in h = c n^(-1/6)."""
    adaptive: bool = False
    """Widen the kernel where movements are sparse."""
    bootstrap: Draws = 300
    """Bootstrap replicates. 0 skips them."""
    resample: Literal["movements", "regions"] = "movements"
    """What the bootstrap resamples. `regions` needs 10 of them at a point."""
    min_support: Annotated[int, Field(ge=0)] = 20
    """A point with fewer movements has no p-values."""
    alpha: Level = 0.05
    """Level of the tests."""
    significance: Literal["drift", "strict", "paper"] = "drift"
    """`drift` takes `significant` from the drift test. The others take it from the bootstrap, which
    finds arrows in noise: `strict` needs either p at most alpha/2, and `paper` needs alpha and no
    minimum support."""
    flips: Draws = 999
    """Replicates of the drift test. 0 skips it."""
    permutations: Draws = 300
    """Permutations for the tests of spatial dependence. 0 skips them."""
    forecast_steps: Annotated[int, Field(ge=1, le=1000)] = 5
    """Horizons to forecast ahead."""
    forecast_draws: Annotated[Draws, Field(ge=1)] = 1000
    """Simulated paths."""

    @property
    def forecast_years(self) -> int:
        return self.horizon * self.forecast_steps

    @model_validator(mode="after")
    def _has_width(self) -> Self:
        if self.extent and self.extent[0] == self.extent[1]:
            raise ValueError("the two ends of extent must differ")
        return self


def panel_geography(given: Collection[str], weights: str) -> dict[str, str]:
    """Which of the given inputs are the panel's `regions` and `links`."""
    of_another_map = "panel_regions" in given and "regions" in given
    shares_links = weights == "links" or not of_another_map
    options = {
        "regions": ["panel_regions", "regions"],
        "links": ["panel_links", "links"] if shares_links else ["panel_links"],
    }
    found = {role: [name for name in names if name in given] for role, names in options.items()}
    return {role: names[0] for role, names in found.items() if names}


ANALYSIS = Analysis(
    Dynamics | None,
    needs=[("panel",), ("panel_regions", "regions", "panel_links", "links")],
    figures=Figures,
)
