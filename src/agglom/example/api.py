"""The bundled example, for a notebook."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from agglom.core.home import EXAMPLE_DATA
from agglom.core.storage import read_frame

_CODES: Any = dict.fromkeys(["id", "industry", "region", "patent", "inventor", "place"], "str")
_CODES |= dict.fromkeys(["class", "subclass", "assignee", "cited", "citing"], "str")


@dataclass(frozen=True, repr=False)
class Example:
    """The example's inputs, under their names in a study."""

    establishments: pd.DataFrame
    industry_names: pd.DataFrame
    regions: pd.DataFrame
    roads: pd.DataFrame
    land_cover: Path
    panel: pd.DataFrame
    panel_regions: pd.DataFrame
    patents: pd.DataFrame
    inventors: pd.DataFrame
    citations: pd.DataFrame
    places: pd.DataFrame

    def __repr__(self) -> str:
        return (
            "Example: headquarters of listed US companies, counties, state incomes, and simulated "
            f"patents.\nAttributes: {', '.join(vars(self))}."
        )


def load_example() -> Example:
    """The bundled tables and maps, as attributes that are named like the inputs of a study.

    The patents, inventors and citations are simulated. `land_cover` is the path of a raster.

    Returns
    -------
    Example
        With `establishments`, `regions`, `panel`, `patents` and the tables that go with them.

    Examples
    --------
    >>> example = agglom.load_example()
    >>> example.establishments.head()
    """

    def table(name: str) -> pd.DataFrame:
        return pd.read_csv(EXAMPLE_DATA / name, dtype=_CODES)

    return Example(
        establishments=table("headquarters.csv.gz"),
        industry_names=table("industries.csv"),
        regions=read_frame(EXAMPLE_DATA / "counties.parquet"),
        roads=read_frame(EXAMPLE_DATA / "highways.parquet"),
        land_cover=EXAMPLE_DATA / "land_cover.tif",
        panel=table("state_incomes.csv"),
        panel_regions=read_frame(EXAMPLE_DATA / "states.parquet"),
        patents=table("simulated_patents.csv.gz"),
        inventors=table("simulated_inventors.csv.gz"),
        citations=table("simulated_citations.csv.gz"),
        places=table("places.csv.gz"),
    )
