"""The bulk tables of PatentsView."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from agglom.core.errors import InputError
from agglom.core.phrases import counted
from agglom.inputs.publishers.bulk import BulkFiles
from agglom.inputs.publishers.us_states import CONTIGUOUS
from agglom.inputs.read_log import ReadLog
from agglom.inputs.sources import Source
from agglom.inputs.tables import layouts
from agglom.inputs.tables.patents import announced

_PATENTS = {
    "g_patent": ["patent_id", "patent_type", "patent_date", "withdrawn"],
    "g_application": ["patent_id", "filing_date"],
    "g_uspc_at_issue": ["patent_id", "uspc_sequence", "uspc_mainclass_id", "uspc_subclass_id"],
    "g_cpc_current": ["patent_id", "cpc_sequence", "cpc_subclass", "cpc_group"],
    "g_assignee_disambiguated": ["patent_id", "assignee_id", "assignee_type"],
}
_SYSTEMS = {"uspc": "g_uspc_at_issue", "cpc": "g_cpc_current"}
_USPC_ENDED = "USPC classes ended in about 2015"
_PLACE = ["disambig_city", "disambig_state", "longitude", "latitude"]
_INVENTORS = {
    "g_inventor_disambiguated": ["patent_id", "inventor_id", "location_id"],
    "g_location_disambiguated": ["location_id", "disambig_country", *_PLACE],
}
_CITATIONS = {"g_us_patent_citation": ["patent_id", "citation_patent_id"]}
_US_PRIVATE = r"1?[24](\.0)?"  # A leading 1 marks a part interest.


def read_patents(source: Source, log: ReadLog) -> pd.DataFrame:
    """One row for each patent and private US assignee."""
    spare = [table for system, table in _SYSTEMS.items() if system != source.classes]
    files = BulkFiles(source, _PATENTS, layouts.PATENTS, log, spare)
    owners = files.read(
        "g_assignee_disambiguated",
        lambda rows: rows[rows["assignee_type"].str.fullmatch(_US_PRIVATE)],
    )
    table = files.read("g_patent", leads=True)
    for part in (files.read("g_application"), _classes(files, table, log)):
        table = table.merge(part.drop_duplicates("patent_id"), how="left")
    joined = table.merge(owners, how="left")
    log.read += len(joined) - len(table)
    table = joined
    reasons = {
        "withdrawn, or not a utility patent": (table["patent_type"] != "utility")
        | table["withdrawn"].isin(["1", "True", "true"]),
        "not assigned to a US firm or person": table["assignee_type"].isna(),
    }
    columns = {
        "patent": table["patent_id"],
        "class": table["class"].fillna(""),
        "subclass": table["subclass"].fillna(""),
        "applied": _dates(table["filing_date"]),
        "granted": _dates(table["patent_date"]),
        "assignee": table["assignee_id"].fillna(""),
        "excluded": np.select(list(reasons.values()), list(reasons), ""),
    }
    table = files.ours(pd.DataFrame(columns))
    files.conclude()
    return announced(table, "patent", log)


def _classes(files: BulkFiles, patents: pd.DataFrame, log: ReadLog) -> pd.DataFrame:
    """Each patent's first class. CPC's subclass is our class, and its group our subclass."""

    def first(system: str) -> pd.DataFrame:
        table = _SYSTEMS[system]
        _, sequence, main, sub = _PATENTS[table]
        rows = files.read(table, lambda rows: rows[rows[sequence].isin(["0", "1"])])
        rows = rows.sort_values(sequence, kind="stable").drop(columns=sequence)
        return rows.rename(columns={main: "class", sub: "subclass"})

    given = [system for system, table in _SYSTEMS.items() if files.has(table)]
    if not given:
        raise InputError(
            f"{files.label}: format 'patentsview' needs the table g_cpc_current or "
            "g_uspc_at_issue in 'path'."
        )
    system = log.source.classes or given[0]
    log.acted("classes")
    classes = first(system)
    utility = patents[patents["patent_type"] == "utility"]
    late = ~utility["patent_id"].isin(classes["patent_id"]) & (utility["patent_date"] >= "2013")
    if system == "uspc" and late.any():
        if log.source.classes or "cpc" not in given:
            lost = counted(int(late.sum()), "later patent")
            remedy = "For those, give the table g_cpc_current and set 'classes: cpc'."
            log.warn(
                files.label,
                f"{_USPC_ENDED}, so the study stops there and leaves out {lost}. {remedy}",
            )
        else:
            log.warn(
                files.label, f"{_USPC_ENDED}, so CPC is used for all patents. 'classes' chooses."
            )
            system = "cpc"
            classes = first("cpc")
    log.inform(files.label, f"The classes are those of {system.upper()}.")
    return classes


def read_inventors(source: Source, log: ReadLog) -> pd.DataFrame:
    files = BulkFiles(source, _INVENTORS, layouts.INVENTORS, log)
    places = files.read("g_location_disambiguated").drop_duplicates("location_id")
    places = places[
        (places["disambig_country"] == "US") & places["disambig_state"].isin(CONTIGUOUS)
    ]
    places = places.rename(columns=dict(zip(_PLACE, ["town", "state", "x", "y"], strict=True)))
    places[["x", "y"]] = places[["x", "y"]].apply(pd.to_numeric, errors="coerce")
    kept = ["patent_id", "inventor_id", "town", "state", "x", "y"]
    table = files.read(
        "g_inventor_disambiguated", lambda rows: rows.merge(places)[kept], leads=True
    )
    lost = log.read - log.rows_dropped.total() - len(table)
    log.rows_dropped["with no place in the contiguous US, or one that a filter left out"] += lost
    table = files.ours(table.rename(columns={"patent_id": "patent", "inventor_id": "inventor"}))
    files.conclude()
    table = table.assign(crs=pd.Series("EPSG:4326", table.index, "category"))
    return announced(table, "inventor in the contiguous US", log)


def read_citations(source: Source, log: ReadLog) -> Iterator[pd.DataFrame]:
    files = BulkFiles(source, _CITATIONS, layouts.CITATIONS, log)
    for rows in files.batches("g_us_patent_citation"):
        yield files.ours(
            rows.rename(columns={"patent_id": "citing", "citation_patent_id": "cited"})
        )
    files.conclude()


def _dates(text: pd.Series) -> pd.Series:
    """Some filing dates have typos in the year, such as 1074 or 9183."""
    dates = pd.to_datetime(text, format="%Y-%m-%d", errors="coerce")
    return dates.where(dates.dt.year.between(1790, 2100))
