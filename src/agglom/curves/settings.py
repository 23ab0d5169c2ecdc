"""The settings that the tests of establishments and of citations share."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from agglom.core.settings import Draws, Kilometres, Level, Section


class DensityTest(Section):
    draws: Annotated[Draws, Field(ge=1)] = 999
    """Monte Carlo draws."""
    alpha: Level = 0.05
    """Level of each one-sided band."""
    band: Literal["continuous", "erl", "duranton_overman"] = "continuous"
    """The global band: by continuous rank; by extreme rank length, which can miss a narrow peak;
    or the papers' band, which rejects too often."""
    bandwidth: Literal["cv", "rule_of_thumb"] = "cv"
    """How the L-density's bandwidth is chosen."""
    min_bandwidth_ratio: Annotated[float, Field(gt=0, le=100)] | None = None
    """Narrow the bins until the L bandwidth spans more than this many."""
    k_bandwidth: Kilometres | None = None
    """Fix the K-density's bandwidth, in km."""
    l_bandwidth: Kilometres | None = None
    """Fix the L-density's bandwidth, in km."""
    l_bandwidth_cap: Annotated[float, Field(gt=0, le=1)] | None = 0.0625
    """A chosen L bandwidth is at most this share of the range. `null` gives the paper's rule, which
    smooths away a peak at the shortest distances."""
    binwidth: Kilometres | None = None
    """Fix the L-density's bin width, in km."""
    max_distance: Kilometres | None = None
    """End of the tested range, in km. By default, the median distance."""
    focus_distance: Kilometres | None = None
    """Where findings quote a ratio and pairs are tested, in km. By default, the largest of 1, 2 or
    5 times a power of ten that is at most a sixteenth of the range."""

    @model_serializer(mode="wrap")
    def _keeps_a_lifted_cap(self, as_usual: SerializerFunctionWrapHandler) -> Any:
        """Empty keys are left out of a saved study, and this one would come back as its default."""
        return as_usual(self) | {"l_bandwidth_cap": self.l_bandwidth_cap}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.l_bandwidth and self.binwidth and self.l_bandwidth < 2.5 * self.binwidth:
            raise ValueError("l_bandwidth must be at least 2.5 times binwidth")
        if self.binwidth and self.min_bandwidth_ratio:
            raise ValueError("min_bandwidth_ratio changes the bin width, so leave binwidth out")
        return self
