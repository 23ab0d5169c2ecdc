"""The key `replication` of a study file."""

from typing import Annotated, Literal

from agglom.core.settings import Analysis, Distinct, Listed
from agglom.report.settings import Figures

Experiment = Literal["sec_simulation", "cluster_patterns", "boundary_bias"]

ANALYSIS = Analysis(
    Annotated[list[Experiment], Listed, Distinct],
    default=[],
    meaning="Experiments from the papers that need no data.",
    figures=Figures,
)
