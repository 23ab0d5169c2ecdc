"""The section `clusters` of a study file."""

from typing import Literal

from agglom.core.settings import Analysis, Draws, Kilometres, Level, Pairs, Section, Share
from agglom.report.settings import IndustryFigures

MAX_REGIONS = 20_000


class Clusters(Section):
    """Cluster schemes on the region network."""

    reference: Literal["area", "plants"] = "area"
    """`area`, as in the paper, asks where an industry's plants are dense on the land, and finds the
    large cities. `plants` asks where it has more than its share of all plants."""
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
    spacing_within: Literal["map", "containment"] = "map"
    """Where the spacing test puts its random agglomerations. The paper's `containment` is drawn
    around the observed ones, and so finds wide spacing in most random schemes."""
    pairs: Pairs = []
    """Pairs of industries to test for coordination."""


SEARCH_KEYS = [
    f"clusters.{key}"
    for key in ("reference", "draws", "criterion", "radius", "dense_only", "pairs")
]
"""The search takes longest, so it depends on as few keys as it can."""


class ClusterFigures(IndustryFigures):
    second_zeta: Share = 0.9
    """With `paper`: the second ζ at which a containment is mapped."""


ANALYSIS = Analysis(
    Clusters | None,
    needs=[("regions",), ("counts", "establishments")],
    stratified=True,
    memberships_stage="clusters",
    figures=ClusterFigures,
)
