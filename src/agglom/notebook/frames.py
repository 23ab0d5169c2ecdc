"""A notebook's data frames, cleaned as files are."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

import pandas as pd

from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.inputs.cells.text import is_period
from agglom.inputs.files.headers import Header
from agglom.inputs.files.layout import Layout
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import WrongColumns, amended
from agglom.inputs.sources import Source
from agglom.inputs.tables import layouts
from agglom.inputs.tables.candidates import likely_columns
from agglom.inputs.tables.counts import clean_counts
from agglom.inputs.tables.establishments import clean_establishments
from agglom.inputs.tables.reader import plain_frame, table_from
from agglom.inputs.tables.regions import clean_links, clean_regions

_MOST_GUESSES = 5


@contextmanager
def reading(
    frame: Any, label: str, layout: Layout, notes: Notes, **options: Any
) -> Iterator[tuple[pd.DataFrame, ReadLog]]:
    """The frame under our names and types, for the block to clean."""
    log = ReadLog(Source(path=[label], **options))
    yield table_from(frame, label, layout, log), log
    log.close(notes)


def plants_from(
    frame: Any,
    label: str,
    notes: Notes,
    columns: Mapping[str, str | None],
    crs: Any = None,
    digits: int | None = None,
) -> pd.DataFrame:
    """Counts or establishments, whichever the frame's columns make it."""
    named = {ours: str(theirs) for ours, theirs in columns.items() if theirs is not None}
    options = {"columns": named, "crs": crs and str(crs), "industry_digits": digits}
    log = ReadLog(Source.model_validate({"path": [label], **options}))
    try:
        table = _clean_plants(frame, label, log)
    except WrongColumns as error:
        raise InputError(f"{error}{_keyword_for(frame, label, error, log)}") from None
    log.close(notes)
    return table


def _clean_plants(frame: Any, label: str, log: ReadLog) -> pd.DataFrame:
    source = log.source
    if _holds_counts(frame, label, source):
        return clean_counts(table_from(frame, label, layouts.COUNTS, log), source, log)
    table = table_from(frame, label, layouts.ESTABLISHMENTS, log)
    return clean_establishments(table, source.crs, False, log)


def _keyword_for(frame: Any, label: str, error: WrongColumns, log: ReadLog) -> str:
    """The first guess at `columns` with which the frame reads, as the call's keyword."""
    given = {
        ours: name for ours, name in log.source.columns.items() if ours not in layouts.DIVISIONS
    }
    guesses = likely_columns(log.sample, error.suspects, ()) if log.sample else ()
    for options in islice(guesses, _MOST_GUESSES):
        columns = options.get("columns", {})
        if set(options) != {"columns"} or not all(isinstance(n, str) for n in columns.values()):
            continue
        trial = ReadLog(amended(log.source, options))
        with suppress(InputError):
            _clean_plants(frame, label, trial)
            return f"\n  Or pass columns={given | columns!r}\n  That reads {trial.outcome}."
    return ""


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
    counts = Header.of(names, layouts.COUNTS, source)
    plants = Header.of(names, layouts.ESTABLISHMENTS, source)
    located = {"lon", "x", "geometry"} & plants.candidates.keys()
    if not counts.missing and not counts.spread and "plants" not in counts.candidates:
        # Region, industry and employment may also describe single plants, whose cells repeat.
        single = located or "id" in plants.candidates
        return label == "counts" and not single and not _repeats_cells(frame, counts)
    if label == "counts":
        return bool(plants.missing) or not counts.missing
    return not counts.missing and not (located and "industry" in plants.candidates)


def _repeats_cells(frame: pd.DataFrame, header: Header) -> bool:
    """Whether two rows have the same period, stratum, region and industry."""
    keys = [at for at, name in enumerate(header.names) if is_period(name)]
    for name in ("stratum", "region", "industry"):
        keys += header.candidates.get(name, [])
    return bool(plain_frame(frame).iloc[:, sorted(set(keys))].duplicated().any())


def _as_table(links: Any) -> pd.DataFrame:
    """Links in any of the accepted forms, as a table of `from` and `to`."""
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
    pairs = []
    for region, neighbours in links.items():
        for neighbour in neighbours:
            has_no_weight = isinstance(neighbours, Mapping) and not neighbours[neighbour]
            if not has_no_weight:
                pairs.append((region, neighbour))
    return pd.DataFrame(pairs, columns=["from", "to"])
