"""The section `localization` of a study file."""

from typing import Literal

from agglom.core.settings import Analysis, Pairs
from agglom.curves.settings import DensityTest


class Localization(DensityTest):
    """K- and L-density tests of establishments."""

    weighted: bool = False
    """Weigh a pair of plants by the product of their employments."""
    pairs: Pairs = []
    """Pairs of industries to test for co-localization."""
    pair_sites: Literal["all", "own"] = "all"
    """Draw a pair's plants from all sites, or from the two industries' own."""


ANALYSIS = Analysis(Localization | None, needs=[("establishments",)])
