"""Giving each inventor a place: by id, by the town's name, or as the nearest to a position."""

import re
import unicodedata

import numpy as np
import pandas as pd

from agglom.core.advice import advice
from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.core.errors import InputError
from agglom.core.notes import Notes
from agglom.core.phrases import counted, examples
from agglom.geography.distances import Sites
from agglom.geography.systems import PLANE, transformed
from agglom.inputs.cells.codes import each, positions_in
from agglom.inputs.rows import label_of
from agglom.regional.regions import sites_of

_LEGAL_TYPE = re.compile(
    r"( (city and borough|city|town|village|borough|municipality|township|CDP|urban county|"
    r"corporation|(metro|metropolitan|unified|consolidated) government))?"
    r"( \((balance|remainder)\))?$"
)
_WORDS = {
    "SAINT": "ST",
    "SAINTE": "STE",
    "FORT": "FT",
    "MOUNT": "MT",
    "HEIGHTS": "HTS",
    "HGTS": "HTS",
}
_WORDS |= {"NORTH": "N", "SOUTH": "S", "EAST": "E", "WEST": "W", "SPRINGS": "SPGS"}
_BOROUGHS = {
    f"NY {name}": "NY NEWYORK"
    for name in ("BRONX", "THEBRONX", "BROOKLYN", "MANHATTAN", "QUEENS", "STATENISLAND")
}
"""Inventors give these as their town, but the Census lists New York as one place."""
_FAR_KM = 20
_REACH_KM = 50
"""A point further than this from any place is taken to be abroad."""
_CUT_AT = 20
"""NBER cuts the names of towns at this length."""


def place_inventors(
    inventors: pd.DataFrame, given: pd.DataFrame | None, fallback: pd.DataFrame | None, notes: Notes
) -> dict[str, pd.DataFrame]:
    """`inventors` with `place`, a position in `places` or -1, and the `matches` by each method."""
    found = np.full(len(inventors), -1)
    label = label_of(inventors)
    places = _own_places(inventors, notes) if given is None else given
    if given is None:
        inventors = inventors.drop(columns=["place", "town"], errors="ignore")
    counts = {}

    def record(method: str, unplaced: Mask, positions: IntArray) -> None:
        found[unplaced] = positions
        counts[method] = int(np.count_nonzero(found[unplaced] >= 0))

    # Each method gets the rows that the earlier ones left without a place.
    has_towns = {"town", "state"} <= set(inventors)
    if "place" in inventors:
        unplaced = found < 0
        record("place id", unplaced, positions_in(places["place"], inventors[unplaced]["place"]))
    if has_towns:
        unplaced = found < 0
        record("town's name", unplaced, _by_name(inventors[unplaced], places))
    if has_towns and fallback is not None:
        unplaced = found < 0
        positions = _by_fallback(inventors[unplaced], fallback, places)
        record("second gazetteer, then nearest place", unplaced, positions)
    if "x" in inventors:
        unplaced = found < 0
        places = _corrected(places, inventors[~unplaced], found[~unplaced], notes)
        positions = _nearest(inventors[unplaced], places)
        record("own position, then nearest place", unplaced, positions)

    lost = inventors[found < 0]
    if has_towns:
        column_shown = "town"
    elif "place" in lost:
        column_shown = "place"
    else:
        column_shown = "patent"
    shown = examples(lost[column_shown].value_counts().index)
    remote = lost["x"].count() if "x" in lost else 0
    if remote:
        shown += f" ({counted(remote, 'row')} with coordinates over {_REACH_KM} km from any place)"
    if len(lost) == len(inventors):
        raise InputError(f"{label}: no inventor's place is in {label_of(places)}: {shown}.")
    rate = f"Located {1 - len(lost) / len(found):.1%} of {counted(len(found), 'inventor row')}."
    if len(lost):
        notes.warn(label, f"{rate} Not found: {shown}.")
    else:
        notes.inform(label, rate)
    matches = pd.Series(counts | {"not located": len(lost)}, name="inventors").rename_axis("method")
    return {
        "inventors": inventors[["patent", "inventor"]].assign(place=found.astype(np.int32)),
        "places": places[["place", "x", "y", "crs", "area"]],
        "matches": matches.reset_index().assign(share=matches.to_numpy() / len(found)),
    }


def _own_places(inventors: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """A place of no area at each distinct point where an inventor lives."""
    label = label_of(inventors)
    if "x" not in inventors or not inventors["x"].count():
        raise InputError(
            f"{label}: the inventors have no lon and lat, so citations needs "
            f"{advice('inputs.places', 'places')}."
        )
    notes.warn(
        label,
        "With no places, inventors stand at their own points, and two at one point are 0 km apart.",
    )
    points = (
        inventors[["x", "y", "crs", "file"]]
        .dropna()
        .drop_duplicates(["x", "y"])
        .sort_values(["x", "y"], ignore_index=True)
    )
    return points.assign(place=points.index.astype("str"), area=0.0)


def _corrected(
    places: pd.DataFrame, inventors: pd.DataFrame, at: IntArray, notes: Notes
) -> pd.DataFrame:
    """The places, with any point that lies far from its inventors' own moved to theirs."""
    system = places["crs"].iloc[0]
    if inventors.empty or (system == PLANE) != (inventors["crs"].iloc[0] == PLANE):
        return places
    points = transformed(inventors[["x", "y"]].to_numpy(), inventors["crs"].iloc[0], system)
    middles = pd.DataFrame(points).groupby(at).median().dropna()
    inhabited = places.iloc[middles.index]
    median_sites = Sites.of(middles.to_numpy(), system)
    listed_sites = Sites.of(inhabited[["x", "y"]].to_numpy(), system)
    gaps = median_sites.to(listed_sites)
    far = _beyond(gaps, inhabited, _FAR_KM)
    if not far.any():
        return places
    names = inhabited.get("name", inhabited["place"])
    shown = examples(
        f"{name} ({gap:.0f} km)" for name, gap in zip(names[far], gaps[far], strict=True)
    )
    notes.warn(
        label_of(places),
        "These places lie far from their inventors' own coordinates, which were used instead: "
        f"{shown}.",
    )
    places = places.copy()
    places.loc[inhabited.index[far], ["x", "y"]] = middles.to_numpy()[far]
    return places


def town_key(name: str) -> str:
    """A name without case, accents, punctuation or the usual abbreviations."""
    plain = unicodedata.normalize("NFKD", name).upper().replace("'", "")
    unaccented = "".join(letter for letter in plain if not unicodedata.combining(letter))
    words = re.findall(r"\w+", unaccented)
    return "".join(_WORDS.get(word, word) for word in words)


def _by_name(rows: pd.DataFrame, places: pd.DataFrame) -> IntArray:
    """The position in `places` of each row's town and state, or -1."""
    if not {"name", "state"} <= set(places):
        return np.full(len(rows), -1)
    # Where a state has two places of one name, the larger is the likelier.
    size_column = "population" if "population" in places else "area"
    largest = places.sort_values(size_column, ascending=False, kind="stable")
    bare = largest["name"].str.replace(_LEGAL_TYPE, "", n=1, regex=True)
    spellings = [
        bare,
        largest["name"],
        bare.str[:_CUT_AT],
        # Boise City, Nashville-Davidson
        bare.str.replace(r"( City|[-/].*| \(.*)$", "", regex=True),
        bare.str.extract(r"\((.*)\)")[0].fillna(bare),  # San Buenaventura (Ventura)
    ]
    keys = pd.concat(
        [largest["state"].str.upper() + " " + each(names, town_key) for names in spellings]
    )
    keys = keys[~keys.duplicated()]
    at = np.full(len(rows), -1)
    for town in (rows["town"], rows["town"].str.replace(r"(?i)(,.*| city)$", "", regex=True)):
        wanted = rows["state"].str.upper() + " " + each(town, town_key)
        positions = pd.Index(keys).get_indexer(wanted.replace(_BOROUGHS))
        at = np.where(at < 0, positions, at)
    is_unknown = (at < 0) | (rows["town"] == "")
    return np.where(is_unknown, -1, keys.index.to_numpy()[at])


def _by_fallback(rows: pd.DataFrame, fallback: pd.DataFrame, places: pd.DataFrame) -> IntArray:
    """The position of the place nearest to where `fallback` has each row's town, or -1."""
    at = _by_name(rows, fallback)
    return np.where(at < 0, -1, _nearest(fallback, places)[at])


def _nearest(points: pd.DataFrame, places: pd.DataFrame) -> IntArray:
    """The position of the place nearest to each point, or -1 if none is within reach."""
    known = points[["x", "y"]].notna().all(axis=1).to_numpy()
    found = np.full(len(points), -1)
    if known.any():
        system = places["crs"].iloc[0]
        xy = points.loc[known, ["x", "y"]].to_numpy()
        moved = transformed(xy, points["crs"].iloc[0], system, label_of(points))
        at, gaps = Sites.of(moved, system).nearest(sites_of(places))
        found[known] = np.where(_beyond(gaps, places.iloc[at], _REACH_KM), -1, at)
    return found


def _beyond(gaps: FloatArray, places: pd.DataFrame, km: float) -> Mask:
    """Whether each gap exceeds both this distance and twice its place's width."""
    return gaps > np.maximum(km, 2 * np.sqrt(places["area"].to_numpy()))
