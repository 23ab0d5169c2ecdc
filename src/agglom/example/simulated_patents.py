"""Simulated patents on real places: python -m agglom.example.simulated_patents SIZE FOLDER

The truth is in the class codes. In a class that begins with L, a share of citations comes from
within a few km of the cited patent. In one that begins with N, place plays no part in who cites.
"""

import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from agglom.core.arrays import FloatArray, IntArray
from agglom.core.home import EXAMPLE_DATA
from agglom.core.monte_carlo import Streams
from agglom.geography.distances import Sites

ORIGINATING_YEARS = (1992, 1992)
_FIRST_DAY = np.datetime64("1990-01-01")
_YEARS = 6
_LAG = np.timedelta64(730, "D")


@dataclass(frozen=True)
class Scenario:
    classes: int
    localized: int
    patents: int
    citations: int
    """Means for a class."""
    share: float = 0.1
    reach: float = 25.0
    """In a localized class, this share of citations comes from within this many km."""
    unevenness: float = 0.3
    """The standard deviation of the logarithm of class size."""


SCENARIOS = {
    "example": Scenario(classes=12, localized=6, patents=900, citations=400),
    "paper": Scenario(384, 192, patents=1950, citations=1045, share=0.03, unevenness=0.7),
}


def real_places() -> pd.DataFrame:
    return pd.read_csv(EXAMPLE_DATA / "places.csv.gz", dtype={"place": str}, keep_default_na=False)


def simulate(scenario: Scenario, places: pd.DataFrame, seed: int = 1) -> dict[str, pd.DataFrame]:
    """The inputs `patents`, `inventors` and `citations`."""
    streams = Streams.of(seed, "simulated patents")
    sites = Sites.of(places[["lon", "lat"]], "EPSG:4326")
    sizes = streams.draw(0).lognormal(0, scenario.unevenness, scenario.classes)
    _, around = KDTree(sites.xyz).query(sites.xyz, 6)
    parts: dict[str, list[pd.DataFrame]] = {"patents": [], "inventors": [], "citations": []}
    for number, size in enumerate(sizes / sizes.mean()):
        is_localized = number < scenario.localized
        letter = "L" if is_localized else "N"
        code = f"{letter}{number + 1:03d}"
        random = streams.draw(number + 1)
        # Every class has its own geography, so that naive comparisons would call all localized.
        weights = places["population"].to_numpy() ** 1.2 * random.lognormal(0, 1, len(places))
        patent_count = max(int(size * scenario.patents), 50)
        homes = random.choice(len(places), patent_count, p=weights / weights.sum())
        patents = _patents(code, len(homes), random)
        inventors = _inventors(patents["patent"], homes, around, random)
        inventors["place"] = places["place"].to_numpy()[inventors["place"]]
        share = scenario.share if is_localized else 0.0
        citation_count = int(size * scenario.citations)
        pairs = _citations(patents, sites.xyz[homes], citation_count, share, scenario.reach, random)
        parts["patents"].append(patents)
        parts["inventors"].append(inventors)
        parts["citations"].append(pairs)
    return {name: pd.concat(tables, ignore_index=True) for name, tables in parts.items()}


def _patents(code: str, size: int, random: np.random.Generator) -> pd.DataFrame:
    applied = _FIRST_DAY + np.sort(random.integers(365 * _YEARS, size=size))
    return pd.DataFrame(
        {
            "patent": [f"{code}-{number}" for number in range(size)],
            "class": code,
            "subclass": random.integers(1, 61, size).astype(str),
            "applied": applied,
            "granted": applied + _LAG,
            "assignee": [f"{code}-firm-{firm}" for firm in random.integers(60, size=size)],
        }
    )


def _inventors(
    ids: pd.Series, homes: IntArray, around: IntArray, random: np.random.Generator
) -> pd.DataFrame:
    """Teams of one to three. The first lives in the patent's place, and the others near it."""
    team_sizes = random.choice([1, 2, 3], len(ids), p=[0.5, 0.3, 0.2])
    patent = np.repeat(np.arange(len(ids)), team_sizes)
    is_first = np.diff(patent, prepend=-1) != 0
    nearby = np.where(is_first, 0, random.integers(around.shape[1], size=len(patent)))
    person = random.integers(4 * len(ids), size=len(patent))
    prefix = ids.iloc[0].split("-")[0]
    return pd.DataFrame(
        {
            "patent": ids.to_numpy()[patent],
            "inventor": [f"{prefix}-inventor-{number}" for number in person],
            "place": around[homes[patent], nearby],
        }
    )


def _citations(
    patents: pd.DataFrame,
    xyz: FloatArray,
    size: int,
    share: float,
    reach: float,
    random: np.random.Generator,
) -> pd.DataFrame:
    early = np.flatnonzero(patents["granted"].dt.year <= ORIGINATING_YEARS[1])
    later = np.arange(len(early), len(patents))
    cited = random.choice(early, size)
    citing = random.choice(later, size)
    near = KDTree(xyz[later]).query_ball_point(xyz[early], reach, return_sorted=True)
    with_neighbours = [at for at in early if near[at]]
    localized = np.flatnonzero(random.random(size) < share).tolist() if with_neighbours else []
    for at in localized:
        if not near[cited[at]]:
            cited[at] = random.choice(with_neighbours)
        citing[at] = later[random.choice(near[cited[at]])]
    ids = patents["patent"].to_numpy()
    return pd.DataFrame({"cited": ids[cited], "citing": ids[citing]}).drop_duplicates()


def write(tables: dict[str, pd.DataFrame], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.to_csv(
            folder / f"simulated_{name}.csv.gz",
            index=False,
            compression={"method": "gzip", "mtime": 0},
        )


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in SCENARIOS:
        sys.exit(f"Give a size ({' or '.join(SCENARIOS)}) and a folder.")
    write(simulate(SCENARIOS[sys.argv[1]], real_places()), Path(sys.argv[2]))
