"""EPA's Toxics Release Inventory. Its basic data file has a row for each chemical of a plant."""

from dataclasses import replace

import pandas as pd

from agglom.core.notes import Notes
from agglom.inputs.sources import Source
from agglom.inputs.tables.establishments import clean_establishments
from agglom.inputs.tables.layouts import ESTABLISHMENTS
from agglom.inputs.tables.reader import read_table

_LAYOUT = replace(
    ESTABLISHMENTS.with_synonyms(id="trifd trifid trifacilityid facilityid"),
    required=("id industry lon lat",),
)


def read_establishments(source: Source, notes: Notes) -> pd.DataFrame:
    return clean_establishments(read_table(source, _LAYOUT, notes), source.crs, True, notes)
