"""Which reader serves which input."""

from collections.abc import Callable

import pandas as pd

from agglom.inputs.counts import read_counts
from agglom.inputs.establishments import read_establishments
from agglom.inputs.industry_names import read_industry_names
from agglom.inputs.land import read_land_cover, read_roads
from agglom.inputs.panel import read_panel
from agglom.inputs.patents import read_inventors, read_patents, read_places, read_supplement
from agglom.inputs.regions import read_centres, read_links, read_panel_regions, read_regions
from agglom.notes import Notes
from agglom.sources import Inputs, Source

READERS: dict[str, Callable[[Source, Notes], pd.DataFrame]] = {
    "establishments": read_establishments,
    "counts": read_counts,
    "regions": read_regions,
    "centres": read_centres,
    "links": read_links,
    "roads": read_roads,
    "land_cover": read_land_cover,
    "industry_names": read_industry_names,
    "panel": read_panel,
    "panel_regions": read_panel_regions,
    "panel_links": read_links,
    "patents": read_patents,
    "patent_supplement": read_supplement,
    "inventors": read_inventors,
    "places": read_places,
    "fallback_places": read_places,
}
"""Citations are missing here: they are filtered while they are read."""


def read_input(name: str, inputs: Inputs, notes: Notes) -> pd.DataFrame:
    return READERS[name](inputs.given()[name], notes)
