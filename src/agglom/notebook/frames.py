"""A notebook's data frames, cleaned as files are."""

from typing import Any

import pandas as pd

from agglom.core.notes import Notes
from agglom.inputs.files.layout import Layout
from agglom.inputs.sources import Source
from agglom.inputs.tables import layouts
from agglom.inputs.tables.counts import clean_counts
from agglom.inputs.tables.reader import table_from
from agglom.inputs.tables.regions import clean_links, clean_regions
from agglom.regional.counts import count_plants
from agglom.regional.links import link_regions
from agglom.regional.regions import describe_regions

_NO_OPTIONS = Source(path=["a data frame"])


def counts_from(frame: Any, notes: Notes) -> pd.DataFrame:
    return clean_counts(table_from(frame, "counts", layouts.COUNTS, notes), _NO_OPTIONS, notes)


def regions_from(frame: Any, notes: Notes, layout: Layout = layouts.REGIONS) -> Any:
    return clean_regions(table_from(frame, "regions", layout, notes), _NO_OPTIONS, notes)


def links_from(links: Any, notes: Notes) -> pd.DataFrame | None:
    if links is None:
        return None
    if hasattr(links, "edges") and not isinstance(links, pd.DataFrame):
        edges = [(a, b, facts.get("distance")) for a, b, facts in links.edges(data=True)]
        links = pd.DataFrame(edges, columns=["from", "to", "distance"]).astype({"distance": float})
    return clean_links(table_from(links, "links", layouts.LINKS, notes), notes)


def regional_tables(
    counts: Any, regions: pd.DataFrame, links: Any, notes: Notes
) -> tuple[pd.DataFrame, dict[str, pd.DataFrame], pd.DataFrame]:
    """From clean regions: those with centres and areas, their links, and their plants."""
    table = describe_regions(regions, None, notes)
    plants = count_plants(table, counts_from(counts, notes), notes)
    return table, link_regions(table, links_from(links, notes), notes), plants
