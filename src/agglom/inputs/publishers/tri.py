"""EPA's Toxics Release Inventory. Its basic data file has a row for each chemical of a plant."""

from dataclasses import replace

import pandas as pd

from agglom.inputs.read_log import ReadLog
from agglom.inputs.sources import Source
from agglom.inputs.tables.establishments import clean_establishments
from agglom.inputs.tables.layouts import ESTABLISHMENTS
from agglom.inputs.tables.reader import read_table

_LAYOUT = replace(
    ESTABLISHMENTS.with_synonyms(
        id=("trifd", "trifid", "trifacilityid", "facilityid"),
        # "NAICS 2" to "NAICS 6" are a plant's further codes, and not levels of digits.
        industry=(
            "primarynaics",
            "primarynaicscode",
            "industry",
            "naics",
            "naicscode",
            "primarysic",
        ),
    ),
    required=(("id", "industry", "lon", "lat"),),
)


def read_establishments(source: Source, log: ReadLog) -> pd.DataFrame:
    table = read_table(source, _LAYOUT, log)
    return clean_establishments(table, source.crs, source.drop_duplicates or True, log)
