"""The sections of a study file. Their descriptions become the schema and the reference page."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator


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
Kilometres = Annotated[float, Field(gt=0)]
Draws = Annotated[int, Field(ge=0, le=100_000)]
Level = Annotated[float, Field(gt=0, lt=0.5)]
Share = Annotated[float, Field(ge=0, le=1)]


class Industries(Section):
    """Which industries are tested. The reference population stays the whole input."""

    include: Codes = ["*"]
    """Codes to test, after `digits` is applied. `*` stands for any text, `?` for one character."""
    exclude: Codes = []
    """Codes to leave out, written like `include`."""
    digits: Annotated[int, Field(ge=1)] | None = None
    """Merge codes that share this many leading characters. Dots in numeric codes do not count."""
    min_establishments: Annotated[int, Field(ge=1)] = 10
    """A smaller industry keeps its row, with a note and no figures."""


class DensityTest(Section):
    draws: Annotated[Draws, Field(ge=1)] = 999
    """Monte Carlo draws."""
    alpha: Level = 0.05
    """Level of each one-sided band."""
    band: Literal["erl", "duranton_overman"] = "erl"
    """The global band: extreme rank length, or the papers' band, which rejects too often."""
    bandwidth: Literal["cv", "rule_of_thumb"] = "cv"
    """How the L-density's bandwidth is chosen."""
    min_bandwidth_ratio: Annotated[float, Field(gt=0, le=100)] | None = None
    """Narrow the bins until the L bandwidth spans more than this many."""
    k_bandwidth: Kilometres | None = None
    """Fix the K-density's bandwidth, in km."""
    l_bandwidth: Kilometres | None = None
    """Fix the L-density's bandwidth, in km."""
    binwidth: Kilometres | None = None
    """Fix the L-density's bin width, in km."""
    max_distance: Kilometres | None = None
    """End of the tested range, in km. By default, the median distance."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.l_bandwidth and self.binwidth and self.l_bandwidth < 2.5 * self.binwidth:
            raise ValueError("l_bandwidth must be at least 2.5 times binwidth")
        if self.binwidth and self.min_bandwidth_ratio:
            raise ValueError("min_bandwidth_ratio changes the bin width, so leave binwidth out")
        return self


class Localization(DensityTest):
    """K- and L-density tests of establishments."""

    weighted: bool = False
    """Weigh a pair of plants by the product of their employments."""
    pairs: Pairs = []
    """Pairs of industries to test for co-localization."""
    pair_sites: Literal["all", "own"] = "all"
    """Draw a pair's plants from all sites, or from the two industries' own."""


class Citations(DensityTest):
    """K- and L-density tests of patent citations, class by class."""

    originating_years: Years | None = None
    """First and last grant year of the originating patents. By default, all."""
    controls: Annotated[
        list[Literal["class", "subclass"]], Listed, Distinct, Field(min_length=1)
    ] = ["class", "subclass"]
    """Match controls by class within one month, by subclass within six, or both."""
    distances: Annotated[
        list[Literal["minimum", "median"]], Listed, Distinct, Field(min_length=1)
    ] = ["minimum", "median"]
    """How the distances between two patents' inventors become one."""
    min_places: Annotated[int, Field(ge=1)] = 10
    """Test a class only if its originating patents lie in this many places."""
    robustness: bool = True
    """Repeat the L test with both bandwidth rules at ratios 10, 20 and 30."""


class Clusters(Section):
    """Cluster schemes on the region network."""

    draws: Draws = 99
    """Monte Carlo draws. 0 skips the tests."""
    alpha: Level = 0.05
    """Level of the tests."""
    criterion: Literal["bic", "aic", "nml"] = "bic"
    """What the search maximises."""
    radius: Kilometres | None = None
    """How far a cluster reaches in one move, in km. By default, the 90th percentile of links."""
    dense_only: bool = True
    """Allow a move only if the cluster is denser than the residual."""
    mu: Share = 0.03
    """Essential clusters end where an increment falls below this share of the first..."""
    zeta: Share = 0.8
    """...once they hold this share of the clustered plants."""
    pairs: Pairs = []
    """Pairs of industries to test for coordination."""


class Concentration(Section):
    """The SEC model and the classic indexes."""

    delta: Annotated[float, Field(ge=0.01, le=10)] | None = None
    """Fix the distance decay. By default it is estimated between 0.01 and 4."""
    censoring: Literal["em", "none"] = "em"
    """Correct for empty regions, or take their zeros as they are."""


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
    significance: Literal["strict", "paper"] = "strict"
    """`strict` needs either p at most alpha/2. `paper` needs alpha, and no minimum support."""
    permutations: Draws = 300
    """Permutations for the tests of spatial dependence. 0 skips them."""
    forecast_steps: Annotated[int, Field(ge=1, le=1000)] = 5
    """Horizons to forecast ahead."""
    forecast_draws: Annotated[Draws, Field(ge=1)] = 1000
    """Simulated paths."""

    @model_validator(mode="after")
    def _has_width(self) -> Self:
        if self.extent and self.extent[0] == self.extent[1]:
            raise ValueError("the two ends of extent must differ")
        return self


class Figures(Section):
    """What is drawn. A change here reruns no estimate."""

    industries: Codes = []
    """Industries to draw. By default, the leading ones of each analysis."""
    classes: Codes = []
    """Patent classes to draw. By default, the leading ones."""
    leading: Annotated[int, Field(ge=0)] = 4
    """How many leading industries or classes are drawn."""
    second_zeta: Share = 0.9
    """The second ζ at which a containment is mapped."""
    dpi: Annotated[int, Field(ge=50, le=1200)] = 200
    """Resolution of PNG files and of map layers in PDF files."""


class Compute(Section):
    """Where shards run. A change here reruns nothing."""

    scheduler: Annotated[str, Field(pattern=r"^(local|slurm|(tcp|tls)://\S+:\d+)$")] = "local"
    """`local`, `slurm`, or the address of a Dask scheduler, such as `tcp://host:8786`."""
    timeout: Annotated[float, Field(gt=0)] | None = None
    """Seconds to wait for a scheduler or a worker. By default 30, and 3,600 for `slurm`."""
    jobs: Annotated[int, Field(ge=1)] = 2
    """SLURM jobs to submit."""
    cores: Annotated[int, Field(ge=1)] = 4
    """Cores of each SLURM job."""
    memory: Annotated[str, Field(pattern=r"^\d+(\.\d+)? ?[MGT]i?B$")] = "8GB"
    """Memory of each SLURM job."""
    walltime: Annotated[str, Field(pattern=r"^(\d+-)?\d+(:\d\d){0,2}$")] = "01:00:00"
    """Time limit of each SLURM job."""
    queue: Annotated[str, Field(pattern=r"^\w[\w.,@-]*$")] | None = None
    """SLURM partition."""
    account: Annotated[str, Field(pattern=r"^\w[\w.@-]*$")] | None = None
    """SLURM account."""
    interface: Annotated[str, Field(pattern=r"^\w[\w.:-]*$")] | None = None
    """Network interface over which SLURM workers reach the run, such as `ib0`."""
