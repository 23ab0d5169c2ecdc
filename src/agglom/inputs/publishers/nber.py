"""The NBER U.S. Patent Citations Data File (Hall, Jaffe and Trajtenberg 2001)."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from agglom.inputs.publishers.bulk import BulkFiles
from agglom.inputs.publishers.us_states import CONTIGUOUS
from agglom.inputs.read_log import ReadLog
from agglom.inputs.sources import Source
from agglom.inputs.tables import layouts
from agglom.inputs.tables.patents import announced

_PATENTS = {"apat63_99": ["patent", "gdate", "appyear", "assignee", "asscode", "nclass"]}
_NAMES = ["lastnam", "firstnam", "midnam"]
_INVENTORS = {"ainventor": ["patent", *_NAMES, "city", "postate", "country"]}
_CITATIONS = {"cite75_99": ["citing", "cited"]}
_US_PRIVATE = ["2", "4"]


def read_patents(source: Source, log: ReadLog) -> pd.DataFrame:
    """`applied` is 1 July of the application year, which is all that the file gives."""
    files = BulkFiles(source, _PATENTS, layouts.PATENTS, log)
    table = files.read("apat63_99", leads=True)
    days = pd.to_numeric(table["gdate"], errors="coerce")
    columns = {
        "patent": table["patent"],
        "class": table["nclass"],
        "applied": pd.to_datetime(table["appyear"] + "-07-01", format="%Y-%m-%d", errors="coerce"),
        "granted": pd.Timestamp("1960-01-01") + pd.to_timedelta(days, unit="D"),
        "assignee": table["assignee"].replace("0", ""),
        "excluded": np.where(
            table["asscode"].isin(_US_PRIVATE), "", "not assigned to a US firm or person"
        ),
    }
    table = files.ours(pd.DataFrame(columns))
    files.conclude()
    return announced(table.assign(year_only=True), "patent", log)


def read_inventors(source: Source, log: ReadLog) -> pd.DataFrame:
    def at_home(rows: pd.DataFrame) -> pd.DataFrame:
        inside = (rows["country"] == "US") & rows["postate"].isin(CONTIGUOUS)
        log.dropped(rows[~inside], "outside the contiguous US")
        rows = rows[inside]
        last, first, middle = (
            rows[name].str.upper().str.replace(r"\W", "", regex=True) for name in _NAMES
        )
        inventor = (last + " " + first + " " + middle.str[:1]).mask(last == "", "")
        columns = {"patent": rows["patent"], "town": rows["city"], "state": rows["postate"]}
        return pd.DataFrame(columns).assign(inventor=inventor)

    files = BulkFiles(source, _INVENTORS, layouts.INVENTORS, log)
    log.warn(
        files.label,
        "NBER has no inventor id. In its place, inventors with the same last name, first name and "
        "middle initial count as one person.",
    )
    table = files.ours(files.read("ainventor", at_home, leads=True))
    files.conclude()
    return announced(table, "inventor in the contiguous US", log)


def read_citations(source: Source, log: ReadLog) -> Iterator[pd.DataFrame]:
    files = BulkFiles(source, _CITATIONS, layouts.CITATIONS, log)
    yield from map(files.ours, files.batches("cite75_99"))
    files.conclude()
