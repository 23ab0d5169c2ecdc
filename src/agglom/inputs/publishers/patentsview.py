"""The bulk tables of PatentsView."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from agglom.core.notes import Notes
from agglom.inputs.publishers.bulk import BulkFiles
from agglom.inputs.publishers.us_states import CONTIGUOUS
from agglom.inputs.sources import Source
from agglom.inputs.tables.patents import announced

_PATENTS = {
    "g_patent": ["patent_id", "patent_type", "patent_date", "withdrawn"],
    "g_application": ["patent_id", "filing_date"],
    "g_uspc_at_issue": ["patent_id", "uspc_sequence", "uspc_mainclass_id", "uspc_subclass_id"],
    "g_assignee_disambiguated": ["patent_id", "assignee_id", "assignee_type"],
}
_PLACE = ["disambig_city", "disambig_state", "longitude", "latitude"]
_INVENTORS = {
    "g_inventor_disambiguated": ["patent_id", "inventor_id", "location_id"],
    "g_location_disambiguated": ["location_id", "disambig_country", *_PLACE],
}
_CITATIONS = {"g_us_patent_citation": ["patent_id", "citation_patent_id"]}
_US_PRIVATE = r"1?[24](\.0)?"  # A leading 1 marks a part interest.


def read_patents(source: Source, notes: Notes) -> pd.DataFrame:
    """One row for each patent and private US assignee. The class is the first at issue."""
    files = BulkFiles(source, _PATENTS, notes)
    classes = files.read("g_uspc_at_issue", lambda rows: rows[rows["uspc_sequence"] == "0"])
    owners = files.read(
        "g_assignee_disambiguated",
        lambda rows: rows[rows["assignee_type"].str.fullmatch(_US_PRIVATE)],
    )
    table = files.read("g_patent")
    for part in (files.read("g_application"), classes):
        table = table.merge(part.drop_duplicates("patent_id"), how="left")
    table = table.merge(owners, how="left")
    reasons = {
        "withdrawn, or not a utility patent": (table["patent_type"] != "utility")
        | table["withdrawn"].isin(["1", "True", "true"]),
        "not assigned to a US firm or person": table["assignee_type"].isna(),
    }
    columns = {
        "patent": table["patent_id"],
        "class": table["uspc_mainclass_id"].fillna(""),
        "subclass": table["uspc_subclass_id"].fillna(""),
        "applied": _dates(table["filing_date"]),
        "granted": _dates(table["patent_date"]),
        "assignee": table["assignee_id"].fillna(""),
        "excluded": np.select(list(reasons.values()), list(reasons), ""),
    }
    return announced(pd.DataFrame(columns).assign(file=files.label), "patent", notes)


def read_inventors(source: Source, notes: Notes) -> pd.DataFrame:
    files = BulkFiles(source, _INVENTORS, notes)
    places = files.read("g_location_disambiguated").drop_duplicates("location_id")
    places = places[
        (places["disambig_country"] == "US") & places["disambig_state"].isin(CONTIGUOUS)
    ]
    places = places.rename(columns=dict(zip(_PLACE, ["town", "state", "x", "y"], strict=True)))
    places[["x", "y"]] = places[["x", "y"]].apply(pd.to_numeric, errors="coerce")
    kept = ["patent_id", "inventor_id", "town", "state", "x", "y"]
    table = files.read("g_inventor_disambiguated", lambda rows: rows.merge(places)[kept])
    table = table.rename(columns={"patent_id": "patent", "inventor_id": "inventor"})
    table = table.assign(crs=pd.Series("EPSG:4326", table.index, "category"), file=files.label)
    return announced(table, "inventor in the contiguous US", notes)


def read_citations(source: Source, notes: Notes) -> Iterator[pd.DataFrame]:
    for rows in BulkFiles(source, _CITATIONS, notes).batches("g_us_patent_citation"):
        yield rows.rename(columns={"patent_id": "citing", "citation_patent_id": "cited"})


def _dates(text: pd.Series) -> pd.Series:
    """Some filing dates have typos in the year, such as 1074 or 9183."""
    dates = pd.to_datetime(text, format="%Y-%m-%d", errors="coerce")
    return dates.where(dates.dt.year.between(1790, 2100))
