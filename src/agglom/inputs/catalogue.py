"""Which reader serves which input, in which format."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import pandas as pd

from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.core.phrases import counted
from agglom.inputs.files.downloads import naming_download_in_errors
from agglom.inputs.publishers import bea, cbp, gazetteer, nber, patentsview, qcew, tri
from agglom.inputs.read_log import ReadLog
from agglom.inputs.sources import Inputs, Source
from agglom.inputs.tables import (
    counts,
    establishments,
    industry_names,
    land,
    panel,
    patents,
    regions,
)
from agglom.inputs.tables.reader import load_lookups
from agglom.inputs.trials import ErrorWithAdvice, Trials

Reader = Callable[[Source, ReadLog], pd.DataFrame]

READERS: dict[str, Reader] = {
    "establishments": establishments.read_establishments,
    "counts": counts.read_counts,
    "regions": regions.read_regions,
    "centres": regions.read_centres,
    "links": regions.read_links,
    "roads": land.read_roads,
    "land_cover": land.read_land_cover,
    "industry_names": industry_names.read_industry_names,
    "panel": panel.read_panel,
    "panel_regions": regions.read_panel_regions,
    "panel_links": regions.read_links,
    "patents": patents.read_patents,
    "patent_supplement": patents.read_supplement,
    "inventors": patents.read_inventors,
    "places": patents.read_places,
    "fallback_places": patents.read_places,
}
"""Citations are missing here: they are filtered while they are read."""
_PUBLISHERS = {
    "bea": bea,
    "cbp": cbp,
    "gazetteer": gazetteer,
    "nber": nber,
    "patentsview": patentsview,
    "qcew": qcew,
    "tri": tri,
}
"""Each has the readers of the inputs that it serves, under the names of the plain ones."""


def read_input(name: str, inputs: Inputs, notes: Notes) -> pd.DataFrame:
    """The clean table. An error carries the advice with which the input was seen to read."""
    log = ReadLog(inputs.given()[name])
    with naming_download_in_errors(log.source):
        try:
            table = read_once(name, log)
        except InputError as error:
            trials = Trials(name, log, partial(read_once, name))
            raise ErrorWithAdvice(error, trials.advice_for_error(error)) from None
    log.close(notes)
    return table


def read_once(name: str, log: ReadLog) -> pd.DataFrame:
    """Read the log's source as it is described, with no trials."""
    load_lookups(log.source, log)
    reader = _reader_for(READERS[name], log.source)
    table = reader(log.source, log)
    if not log.outcome:
        log.outcome = counted(len(table), "row")
        log.outcome_figures = (len(table),)
    return table


def citation_batches(source: Source, notes: Notes) -> Iterator[pd.DataFrame]:
    log = ReadLog(source)
    load_lookups(source, log)
    reader = _reader_for(patents.read_citations, source)
    with naming_download_in_errors(source):
        yield from reader(source, log)
    log.close(notes)


def _reader_for(plain: Callable[..., Any], source: Source) -> Callable[..., Any]:
    """The publisher's version of the plain reader, if the source has a format."""
    if not source.format:
        return plain
    publisher = _PUBLISHERS[source.format]
    return getattr(publisher, plain.__name__)
