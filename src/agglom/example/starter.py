"""The study and the small simulated inputs that `agglom init` writes."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from agglom.core.atomic import write_text
from agglom.core.errors import InputError
from agglom.core.monte_carlo import Streams
from agglom.core.phrases import examples

_SIDE = 8
_WEST = 10.0
_SOUTH = 48.0
_CELL = 0.5
_INDUSTRIES = {
    "101": ("Simulated, in one town", "manufacturing"),
    "102": ("Simulated, in three towns", "manufacturing"),
    "201": ("Simulated, everywhere", "services"),
    "202": ("Simulated, everywhere too", "services"),
}
_TOWNS = {"101": [(2.1, 5.2)], "102": [(1.5, 1.5), (6.0, 2.5), (5.5, 6.5)]}


def write_starter(folder: Path) -> Path:
    random = Streams.of(1, "starter").draw(0)
    names = pd.DataFrame([(code, name, group) for code, (name, group) in _INDUSTRIES.items()])
    files = {
        "study.yaml": (Path(__file__).parent / "starter.yaml").read_text("utf-8"),
        "plants.csv": _plants(random).to_csv(index=False),
        "industries.csv": names.to_csv(index=False, header=["industry", "name", "group"]),
        "regions.geojson": json.dumps(_regions()),
        "incomes.csv": _incomes(random).to_csv(index=False),
    }
    if taken := [name for name in files if (folder / name).exists()]:
        raise InputError(f"{folder} already holds {examples(taken)}. Choose another folder.")
    for name, text in files.items():
        write_text(folder / name, text)
    return folder / "study.yaml"


def _region(column: int, row: int) -> str:
    return f"R{column + 1}{row + 1}"


def _plants(random: np.random.Generator) -> pd.DataFrame:
    tables = []
    for code in _INDUSTRIES:
        count = 100 if code in _TOWNS else 400
        cells = random.uniform(0, _SIDE, (count, 2))
        if code in _TOWNS:
            cells[:70] = random.choice(_TOWNS[code], 70) + random.normal(0, 0.35, (70, 2))
        inside = cells.clip(0.01, _SIDE - 0.01)
        lon, lat = ([_WEST, _SOUTH] + _CELL * inside).round(4).T
        employment = np.ceil(random.lognormal(2.5, 1, len(cells))).astype(int)
        tables.append(
            pd.DataFrame({"industry": code, "lon": lon, "lat": lat, "employment": employment})
        )
    return pd.concat(tables)


def _regions() -> dict[str, object]:
    corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    features = []
    for column, row in np.ndindex(_SIDE, _SIDE):
        ring = [_WEST, _SOUTH] + _CELL * (corners + np.array([column, row]))
        features.append(
            {
                "type": "Feature",
                "properties": {"region": _region(column, row)},
                "geometry": {"type": "Polygon", "coordinates": [ring.tolist()]},
            }
        )
    return {"type": "FeatureCollection", "features": features}


def _incomes(random: np.random.Generator) -> pd.DataFrame:
    """A rich east and a poor west that slowly converge."""
    cells = list(np.ndindex(_SIDE, _SIDE))
    east_of_middle = np.array(cells)[:, 0] - _SIDE / 2
    logs = [0.08 * east_of_middle + random.normal(0, 0.1, len(cells))]
    for _ in range(20):
        logs.append(0.97 * logs[-1] + random.normal(0, 0.02, len(cells)))
    years = {
        str(2000 + at): (30_000 * np.exp(log_incomes)).round().astype(int)
        for at, log_incomes in enumerate(logs)
    }
    return pd.DataFrame({"region": [_region(*cell) for cell in cells], **years})
