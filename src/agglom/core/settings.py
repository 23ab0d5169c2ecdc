"""What the sections of a study file are made of. Their descriptions become the reference page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        coerce_numbers_to_str=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
    )


def as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float) else value


def _ascending(bounds: tuple[Any, Any]) -> tuple[Any, Any]:
    if bounds[0] > bounds[1]:
        raise ValueError("give the lower bound first")
    return bounds


def _distinct(values: list[Any]) -> list[Any]:
    return list(dict.fromkeys(values))


def _two_industries(pair: tuple[str, str]) -> tuple[str, str]:
    if pair[0] == pair[1]:
        raise ValueError("a pair needs two different industries")
    return pair


Listed = BeforeValidator(as_list)
Distinct = AfterValidator(_distinct)
Codes = Annotated[list[str], Listed, Distinct]
Pairs = Annotated[list[Annotated[tuple[str, str], AfterValidator(_two_industries)]], Distinct]
Years = Annotated[tuple[int, int], AfterValidator(_ascending)]
Seed = Annotated[int, Field(ge=0)]
Kilometres = Annotated[float, Field(gt=0)]
Draws = Annotated[int, Field(ge=0, le=100_000)]
Level = Annotated[float, Field(gt=0, lt=0.5)]
Share = Annotated[float, Field(ge=0, le=1)]


@dataclass(frozen=True)
class Analysis:
    """What a study must know of an analysis. Each analysis's `settings` has one."""

    section: Any
    """The type of its key in the study file."""
    needs: Sequence[tuple[str, ...]] = ()
    """The inputs that it needs. Any one name of a group will do."""
    default: Any = None
    meaning: str | None = None
    figures: type[Section] = Section
    """Its keys in the study's `figures`."""
    stratified: bool = False
    """Whether it is done for each value of the study's `by`."""
    memberships_stage: str | None = None
    """The stage that says which of its areas, such as clusters, each region lies in."""
    columns: Callable[[Any], Mapping[str, str | None]] = lambda _: {}
    """Columns of the plants that its section names: our name for each, and the file's."""
