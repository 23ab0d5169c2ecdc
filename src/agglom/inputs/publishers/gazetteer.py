"""The Census Bureau's gazetteers of places, in the layouts used since 1990."""

import re

import pandas as pd

from agglom.core.errors import InputError
from agglom.inputs.files.delimited import text_lines
from agglom.inputs.files.encodings import encoding_of
from agglom.inputs.files.headers import FILTER
from agglom.inputs.files.payloads import Payload, payloads
from agglom.inputs.publishers.us_states import CONTIGUOUS
from agglom.inputs.read_log import ReadLog
from agglom.inputs.rows import label_of, refuse, without
from agglom.inputs.sources import Source
from agglom.inputs.tables.layouts import PLACES
from agglom.inputs.tables.options import Filters, with_options
from agglom.inputs.tables.patents import clean_places
from agglom.inputs.tables.reader import require_known_columns

_COLUMNS = ["state_code", "place", "name", "state", "population", "area", "lat", "lon"]
# First and last positions, counted from 1, and the units in a km² and in a degree.
_FIXED = {
    r"\d\d \d{5} ": (
        [(1, 2), (4, 8), (10, 75), (77, 78), (80, 88), (100, 109), (122, 130), (132, 141)],
        (1e3, 1e6),
    ),
    r"[A-Z]{2}\d{7}": (
        [(3, 4), (5, 9), (10, 73), (1, 2), (74, 82), (92, 105), (144, 153), (154, 164)],
        (1e6, 1),
    ),
}
_HEADED = {"GEOID": "place", "NAME": "name", "USPS": "state", "ALAND": "area"}
_HEADED |= {"INTPTLAT": "lat", "INTPTLONG": "lon"}


def has_fixed_layout(text: str) -> bool:
    """Whether a file begins as those of 1990 and 2000 do, which have no header."""
    line = text.partition("\n")[0]
    return any(
        re.match(start, line) and len(line) >= spans[-1][0] for start, (spans, _) in _FIXED.items()
    )


def read_places(source: Source, log: ReadLog) -> pd.DataFrame:
    table = pd.concat([_read(p, source, log) for p in payloads(source, log)], ignore_index=True)
    require_known_columns(source, PLACES)
    label = label_of(table)
    filters = Filters(log)
    log.read += len(table)
    for name in (*source.keep, *source.drop):
        ours = _HEADED.get(name.upper(), name)
        if ours not in table:
            raise InputError(
                f"{label}: no column '{name}' to filter on. It has {', '.join(_COLUMNS[1:])}."
            )
        table[FILTER + name] = table[ours]
    table = with_options(filters.apply(table), PLACES, label, log)
    filters.conclude(label)
    table = without(table, ~table["state"].isin(CONTIGUOUS), "outside the contiguous US", log)
    return clean_places(table, source, log)


def _read(payload: Payload, source: Source, log: ReadLog) -> pd.DataFrame:
    text = text_lines(payload, encoding_of(payload, source.encoding, log))
    lines = pd.Series(dict(enumerate(text, start=1)), dtype="str").str.rstrip("\r\n\x1a")
    lines = lines[lines.str.strip() != ""]
    cells, (per_km2, per_degree) = _cells(lines, payload.label)
    table = cells.assign(file=payload.label, row=cells.index)
    for name, unit in {"area": per_km2, "lat": per_degree, "lon": per_degree}.items():
        numbers = pd.to_numeric(table[name], errors="coerce")
        refuse(
            table,
            numbers.isna(),
            name,
            f"'{name}' is not a number",
            "Use the file as published.",
            code="not_a_number",
        )
        table[name] = numbers / unit
    population = pd.to_numeric(table.get("population", table["area"]), errors="coerce")
    return table.assign(population=population)


def _cells(lines: pd.Series, label: str) -> tuple[pd.DataFrame, tuple[float, float]]:
    first = lines.iloc[0] if len(lines) else ""
    for start, (spans, units) in _FIXED.items():
        if re.match(start, first):
            fields = [lines.str[low - 1 : high].str.strip() for low, high in spans]
            cells = pd.DataFrame(dict(zip(_COLUMNS, fields, strict=True)))
            return cells.assign(place=cells.pop("state_code") + cells["place"]), units
    names = [name.strip().upper() for name in re.split(r"[\t|]", first)]
    if not set(_HEADED) <= set(names) or len(lines) < 2:
        raise InputError(f"{label}: is not a Census gazetteer of places for 1990 or later.")
    fields = lines.iloc[1:].str.split(r"[\t|]", regex=True)
    known = _HEADED | ({"POP10": "population"} if "POP10" in names else {})
    columns = {ours: fields.str[names.index(theirs)].str.strip() for theirs, ours in known.items()}
    return pd.DataFrame(columns, dtype="str"), (1e6, 1)
