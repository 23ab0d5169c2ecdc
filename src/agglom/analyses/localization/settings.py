"""The section `localization` of a study file."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    PlainSerializer,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from agglom.core.settings import Analysis, Distinct, Kilometres, Listed, Pairs
from agglom.curves.settings import DensityTest
from agglom.report.settings import IndustryFigures


def _or_all(value: Any, as_pairs: ValidatorFunctionWrapHandler) -> Any:
    return value if isinstance(value, str) and value == "all" else as_pairs(value)


class Localization(DensityTest):
    """Tests of establishments by their distances."""

    estimators: Annotated[
        list[Literal["K", "L", "M", "m"]], Listed, Distinct, Field(min_length=1)
    ] = ["K", "L"]
    """The K- and the L-density; Marcon and Puech's cumulative M; and its density, m."""
    weighted: bool = False
    """Weigh plants by their employment. Such tests need draws of their own, and take longer."""
    distances: Annotated[list[Kilometres], Listed, Distinct, AfterValidator(sorted)] = []
    """The rows of `by_distance.csv`, in km. By default, round numbers within the range."""
    exact_up_to: Annotated[int, Field(ge=2)] = 20_000
    """An industry with more plants gets bands that are scaled from draws of this many."""
    groups: Annotated[str, Field(min_length=1)] | None = None
    """A column, such as one that marks entrants. Each of its values within an industry is tested
    against that industry's sites. Plants with no value stay as sites."""
    sector_digits: Annotated[int, Field(ge=1)] | None = None
    """Draw an industry's sites from its sector: the codes that share this many digits with it."""
    pairs: Annotated[
        Pairs,
        WrapValidator(_or_all, json_schema_input_type=Pairs | Literal["all"]),
        PlainSerializer(lambda pairs: pairs),
    ] = []
    """Pairs of industries to test for co-localization, or `all` pairs of the selected ones."""
    pair_sites: Literal["conditional", "all", "own"] = "conditional"
    """`conditional` moves each industry while the other stays, and both tests must reject. `all`
    moves both over all sites, which also rejects if one clusters alone. `own` swaps their sites."""
    pair_curves: bool = True
    """`false` tests the pairs by shifting alone, which is many times faster."""

    @property
    def all_pairs(self) -> bool:
        return isinstance(self.pairs, str)

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if self.all_pairs and self.pair_sites != "conditional":
            raise ValueError(
                "'pairs: all' is the conditional test, since the others also reject where one "
                "industry clusters alone. List the pairs, or leave pair_sites out"
            )
        if self.pairs and self.sector_digits:
            raise ValueError(
                "a pair has no one sector to draw from. Test pairs and sector_digits in two studies"
            )
        return self


ANALYSIS = Analysis(
    Localization | None,
    needs=[("establishments", "counts")],
    stratified=True,
    columns=lambda settings: {"group": settings.groups},
    figures=IndustryFigures,
)
