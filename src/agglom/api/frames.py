"""A notebook's data frames, cleaned as files are."""

from typing import Any

import pandas as pd

from agglom.inputs import layouts
from agglom.inputs.counts import clean_counts
from agglom.inputs.regions import clean_links, clean_regions
from agglom.inputs.tables import table_from
from agglom.notes import Notes
from agglom.sources import Source

_NO_OPTIONS = Source(path=["a data frame"])


def counts_from(frame: Any, notes: Notes) -> pd.DataFrame:
    return clean_counts(table_from(frame, "counts", layouts.COUNTS, notes), _NO_OPTIONS, notes)


def regions_from(frame: Any, notes: Notes, layout: layouts.Layout = layouts.REGIONS) -> Any:
    return clean_regions(table_from(frame, "regions", layout, notes), _NO_OPTIONS, notes)


def links_from(links: Any, notes: Notes) -> pd.DataFrame | None:
    if links is None:
        return None
    if hasattr(links, "edges") and not isinstance(links, pd.DataFrame):
        edges = [(a, b, facts.get("distance")) for a, b, facts in links.edges(data=True)]
        links = pd.DataFrame(edges, columns=["from", "to", "distance"]).astype({"distance": float})
    return clean_links(table_from(links, "links", layouts.LINKS, notes), notes)
