"""A notebook's data frames, cleaned as files are."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import pandas as pd

from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.inputs.files.headers import Header, is_period
from agglom.inputs.files.layout import Layout
from agglom.inputs.read_log import ReadLog
from agglom.inputs.sources import Source
from agglom.inputs.tables import layouts
from agglom.inputs.tables.counts import clean_counts
from agglom.inputs.tables.establishments import clean_establishments
from agglom.inputs.tables.reader import plain_frame, table_from
from agglom.inputs.tables.regions import clean_links, clean_regions


@contextmanager
def reading(
    frame: Any, label: str, layout: Layout, notes: Notes, **options: Any
) -> Iterator[tuple[pd.DataFrame, ReadLog]]:
    """The frame under our names and types, for the block to clean."""
    log = ReadLog(Source(path=[label], **options))
    yield table_from(frame, label, layout, log), log
    log.close(notes)


def plants_from(
    frame: Any, label: str, notes: Notes, columns: Mapping[str, str | None], crs: Any = None
) -> pd.DataFrame:
    """Counts or establishments, whichever the frame's columns make it."""
    named = {ours: str(theirs) for ours, theirs in columns.items() if theirs is not None}
    options: dict[str, Any] = {"columns": named, "crs": crs and str(crs)}
    if _holds_counts(frame, label, Source(path=[label], **options)):
        with reading(frame, label, layouts.COUNTS, notes, **options) as (table, log):
            return clean_counts(table, log.source, log)
    with reading(frame, label, layouts.ESTABLISHMENTS, notes, **options) as (table, log):
        return clean_establishments(table, options["crs"], False, log)


def regions_from(frame: Any, notes: Notes, **options: Any) -> Any:
    with reading(frame, "regions", layouts.REGIONS, notes, **options) as (table, log):
        return clean_regions(table, log.source, log)


def links_from(links: Any, notes: Notes) -> pd.DataFrame | None:
    if links is None:
        return None
    with reading(_as_table(links), "links", layouts.LINKS, notes) as (table, log):
        return clean_links(table, log)


def _holds_counts(frame: Any, label: str, source: Source) -> bool:
    if not isinstance(frame, pd.DataFrame):
        return False
    names = [str(name) for name in plain_frame(frame).columns]
    counts, plants = (
        Header.of(names, layout, source) for layout in (layouts.COUNTS, layouts.ESTABLISHMENTS)
    )
    located = {"lon", "x", "geometry"} & plants.candidates.keys()
    if not counts.missing and not counts.spread and "plants" not in counts.candidates:
        # Region, industry and employment may also describe single plants, whose cells repeat.
        single = located or "id" in plants.candidates
        return label == "counts" and not single and not _repeats_cells(frame, counts)
    if label == "counts":
        return bool(plants.missing) or not counts.missing
    return not counts.missing and not (located and "industry" in plants.candidates)


def _repeats_cells(frame: pd.DataFrame, header: Header) -> bool:
    keys = [at for at, name in enumerate(header.names) if is_period(name)]
    for name in ("stratum", "region", "industry"):
        keys += header.candidates.get(name, [])
    return bool(plain_frame(frame).iloc[:, sorted(set(keys))].duplicated().any())


def _as_table(links: Any) -> pd.DataFrame:
    if isinstance(links, pd.DataFrame):
        square = links.shape[0] > 1 and list(map(str, links.index)) == list(map(str, links.columns))
        if not square:
            return links
        links = links.rename_axis(index="from", columns="to").stack().rename("weight")
        return links[links.fillna(0) != 0].astype(float).reset_index()
    if hasattr(links, "adjacency") and isinstance(links.adjacency, pd.Series):  # libpysal's Graph
        links = links.adjacency
    if isinstance(links, pd.Series) and links.index.nlevels == 2:
        return links[links != 0].rename_axis(["from", "to"]).rename("weight").reset_index()
    if hasattr(links, "edges"):
        edges = [(a, b, facts.get("distance")) for a, b, facts in links.edges(data=True)]
        return pd.DataFrame(edges, columns=["from", "to", "distance"]).astype({"distance": float})
    if hasattr(links, "neighbors") and hasattr(links, "weights"):  # libpysal's W
        links = {
            a: dict(zip(others, links.weights[a], strict=True))
            for a, others in links.neighbors.items()
        }
    if not isinstance(links, Mapping):
        raise InputError(
            "links must be a data frame, a networkx graph, libpysal weights or a dict of "
            f"neighbours, not {type(links).__name__}."
        )
    pairs = [
        (a, b)
        for a, others in links.items()
        for b in others
        if not isinstance(others, Mapping) or others[b]
    ]
    return pd.DataFrame(pairs, columns=["from", "to"])
