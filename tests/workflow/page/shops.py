"""A simulated study by year, with what a page finds awkward."""

import numpy as np
import pandas as pd

from agglom.example.starter import write_starter

YEARS = ["1998", "2008", "2018"]
NAMES = {
    "101": "Oil & Gas Extraction",
    "102": "Métallurgie",
    "201": "Services of a kind whose name goes on for so long that no column of a table holds it",
    "202": "Everywhere",
    "301": "Eight towns",
    "401": "Too few",
}
ABSENT = ("102", "2008")
STUDY = {
    "title": "Shops <i>by</i> year",
    "description": "Simulated shops & nothing else.",
    "unit": ["shop", "shops"],
    "by": "year",
    "inputs": {
        "establishments": {"path": "shops.csv", "simulated": True},
        "industry_names": "names.csv",
        "regions": "regions.geojson",
    },
    "localization": {"draws": 39, "groups": "age", "pairs": "all"},
    "clusters": {"draws": 99, "reference": "plants"},
    "concentration": {"delta": 1, "permutations": 19},
    "profiles": {"min_plants": 10},
    "figures": {"leading": 1, "formats": []},
}
_TOWNS = [(0, 0), (0, 3), (0, 7), (3, 0), (3, 7), (7, 0), (7, 3), (7, 7)]


def write(folder):
    write_starter(folder)
    random = np.random.default_rng(1)
    cells = np.repeat(_TOWNS, 15, axis=0) + random.uniform(0.3, 0.7, (120, 2))
    towns = pd.DataFrame([10, 48] + cells / 2, columns=["lon", "lat"])
    starter = pd.read_csv(folder / "plants.csv", dtype={"industry": str}).drop(columns="employment")
    everyone = pd.concat(
        [starter, towns.assign(industry="301"), starter[:4].assign(industry="401")]
    )
    years = [everyone.sample(frac=0.9, random_state=random).assign(year=year) for year in YEARS]
    shops = pd.concat(years, ignore_index=True)
    shops = shops[(shops["industry"] != ABSENT[0]) | (shops["year"] != ABSENT[1])]
    place = shops.groupby(["year", "industry"]).cumcount()
    shops["age"] = np.select([place < 3, place < 40], ["rare", "new"], "")
    shops.to_csv(folder / "shops.csv", index=False)
    pd.DataFrame({"industry": NAMES.keys(), "name": NAMES.values()}).to_csv(
        folder / "names.csv", index=False
    )
