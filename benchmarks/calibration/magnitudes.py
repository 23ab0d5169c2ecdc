"""Intervals and tests of change, with TRI's real industries as the populations that are sampled."""

from collections import defaultdict
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

import agglom
from agglom.analyses.concentration.methods.jackknife import Jackknife, change
from agglom.analyses.localization.methods.neighbours import mass_within
from agglom.analyses.localization.methods.pair_ratio import contrast, pair_ratio, pair_share
from agglom.analyses.localization.methods.shares import Members, Shares
from agglom.core.normal import Z
from agglom.curves.scales import Scales
from agglom.geography.distances import Sites
from benchmarks.calibration.rates import ALPHA, coverage, power, size
from benchmarks.measure import real_data

RANDOM = np.random.default_rng(1)
SCALES = Scales.within(1100, 50, (10, 50, 200))
YEARS = ("1988", "1998", "2008", "2018")
_FOCUS = SCALES.measured.index(50)
_FIGURES = {f"Ratio within {km:g} km": SCALES.measured.index(km) for km in SCALES.listed}
_FIGURES["Mean ratio"] = -1
_TRIALS_AN_INDUSTRY = 20
_WITHOUT_DRAWS = {"draws": 1, "estimators": "K", "l_bandwidth": 50, "max_distance": 1100}


@cache
def tri() -> pd.DataFrame:
    table = pd.read_csv(
        real_data() / "us-plants/TRI_by_decade.csv.gz", dtype={"year": str, "industry": str}
    )
    weight = np.ceil(np.random.default_rng(2).lognormal(3, 1, len(table)))
    return table.assign(industry=table["industry"].str[:4], weight=weight)


def _industries() -> list[pd.DataFrame]:
    """Those with a hundred plants in every year."""
    every = (rows for _, rows in tri().groupby("industry"))
    return [
        rows for rows in every if rows["year"].value_counts().reindex(YEARS).fillna(0).min() >= 100
    ]


def _shares(plants: pd.DataFrame, weighted: bool = False, population: bool = False) -> Shares:
    """With `population`, the true value under sampling with replacement: self-pairs count too."""
    sites, count = Sites.of(plants[["lon", "lat"]].to_numpy(), "EPSG:4326"), len(plants)
    weight = plants["weight"].to_numpy() if weighted else np.ones(count)
    near = mass_within(sites, weight, sites.xyz, SCALES.measured)
    if population:
        return Shares.known(weight @ near / weight.sum() ** 2, count)
    rows = np.arange(count), plants["id"].to_numpy(), np.ones(count, int)
    return Shares.of(Members(sites, weight, *rows), near)


@cache
def _reference(year: str) -> Shares:
    return _shares(tri()[tri()["year"] == year], population=True)


def _ratio(plants: pd.DataFrame, year: str, **options: Any) -> Any:
    return pair_ratio(
        _shares(plants[plants["year"] == year], **options), _reference(year), SCALES.in_mean
    )


def _resampled(plants: pd.DataFrame, n: int) -> pd.DataFrame:
    """Whole histories, of as many plants as give n in an average year."""
    ids = plants["id"].unique()
    count = round(n * len(ids) * plants["year"].nunique() / len(plants))
    drawn = pd.DataFrame({"id": RANDOM.choice(ids, count), "draw": range(count)}).merge(plants)
    return drawn.assign(id=drawn["draw"])


@cache
def _states() -> pd.Series:
    return tri()["state"].value_counts(normalize=True)


def _jackknife(plants: pd.DataFrame) -> Jackknife:
    counts = plants["state"].value_counts().reindex(_states().index, fill_value=0)
    return Jackknife.of(counts.to_numpy(), _states().to_numpy())


def _true_index(plants: pd.DataFrame) -> float:
    gaps = plants["state"].value_counts(normalize=True).sub(_states(), fill_value=0)
    return float((gaps**2).sum() / (1 - (_states() ** 2).sum()))


def intervals() -> None:
    """the coverage of the pair ratio's interval, and of Ellison-Glaeser's on states"""
    for n in (15, 100, 1000):
        covered = defaultdict(list)
        for plants in (rows[rows["year"] == "2018"] for rows in _industries()):
            true = {
                w: _ratio(plants, "2018", weighted=w, population=True).value for w in (False, True)
            }
            for _ in range(_TRIALS_AN_INDUSTRY):
                sample = _resampled(plants, n)
                for weighted, figures in {
                    False: _FIGURES,
                    True: {"Weighted, 50 km": _FOCUS},
                }.items():
                    low, high = _ratio(sample, "2018", weighted=weighted).interval()
                    for name, at in figures.items():
                        covered[name].append(low[at] <= true[weighted][at] <= high[at])
                low, high = _jackknife(sample).interval()
                covered["Ellison-Glaeser"].append(low <= _true_index(plants) <= high)
        coverage(f"{n:,} plants of a real industry", covered)


def _changes_in(plants: pd.DataFrame, **options: Any) -> dict[str, tuple[float, float]]:
    """Each contrast at the focus distance, and its standard error."""
    first, last = (plants[plants["year"] == year] for year in (YEARS[0], YEARS[-1]))
    survivors = first[first["id"].isin(last["id"])], last[last["id"].isin(first["id"])]
    if min(plants["year"].value_counts().reindex(YEARS).fillna(0)) < 3:
        return {}
    ratios, offsets = [_ratio(plants, year, **options) for year in YEARS], np.arange(4) - 1.5
    found = {"Change": contrast(ratios, [-1, 0, 0, 1]), "Trend": contrast(ratios, offsets / 5)}
    if len(survivors[0]) >= 3:
        for name, stages in {"Exit": (first, survivors[0]), "Entry": (survivors[1], last)}.items():
            found[name] = contrast([pair_share(_shares(s, **options)) for s in stages], [-1, 1])
    figures = {name: (value[_FOCUS], se[_FOCUS]) for name, (value, se) in found.items()}
    regions = (_states().index.get_indexer(rows.sort_values("id")["state"]) for rows in survivors)
    figures["Change in Ellison-Glaeser"] = change(_jackknife(first), _jackknife(last), *regions)
    if options:
        figures["Change in Ellison-Glaeser"] = _true_index(last) - _true_index(first), 0
    return figures


def changes() -> None:
    """how often the true change from 1988 to 2018 is rejected, and how often a real one is found"""
    for n in (30, 100, 1000):
        rejected, found = defaultdict(list), defaultdict(list)
        for plants in (rows.drop_duplicates(["id", "year"]) for rows in _industries()):
            true = _changes_in(plants, population=True)
            is_dairy = plants["industry"].iloc[0] == "3115"
            for _ in range(100 if is_dairy else _TRIALS_AN_INDUSTRY // 2):
                for name, (value, se) in _changes_in(_resampled(plants, n)).items():
                    if is_dairy and name not in ("Exit", "Entry"):
                        found[name].append(abs(value) > Z * se)
                    elif name in true and np.isfinite(se):
                        rejected[name].append(abs(value - true[name][0]) > Z * se)
        size(f"about {n:,} plants a year", rejected)
        power(f"dairies, about {n:,} plants a year", found)


def placebo() -> None:
    """a later year that is a random part of 1988, through the whole analysis"""
    earlier = tri()[tri()["year"] == "1988"].drop(columns="weight")
    for part in (0.25, 0.8):
        tables, indexes = [], []
        for _ in range(50):
            plants = pd.concat(
                [earlier, earlier.sample(frac=part, random_state=RANDOM).assign(year="2018")]
            )
            tables.append(agglom.localization_test(plants, by="year", **_WITHOUT_DRAWS).changes)
            indexes.append(
                agglom.fit_concentration(
                    plants.rename(columns={"state": "region"}), by="year"
                ).changes
            )
        rows = pd.concat(tables).dropna(subset="p_value")
        of_industries = rows[rows["industry"] != ""]
        p_values = {
            **{
                f"Change within {km} km": of_industries.loc[
                    of_industries["distance"] == km, "p_value"
                ]
                for km in (5, 50)
            },
            "Change in the mean ratio": of_industries.loc[
                of_industries["distance"].isna(), "p_value"
            ],
            "All industries, 50 km": rows.query("industry == '' and distance == 50")["p_value"],
            "Change in Ellison-Glaeser": pd.concat(indexes)["p_value"].dropna(),
        }
        size(f"{part:.0%} of the plants remain", {name: p <= ALPHA for name, p in p_values.items()})


def shifts() -> None:
    """the shift test within 50 km, on the sites of 2018"""
    plants = tri().loc[tri()["year"] == "2018", ["lon", "lat"]].reset_index(drop=True)
    xyz = Sites.of(plants.to_numpy(), "EPSG:4326").xyz

    def nearest(count: int) -> np.ndarray:
        return np.argsort(np.linalg.norm(xyz - RANDOM.choice(xyz), axis=1))[:count]

    def rates(favoured: Any, n: int, near: int, trials: int = 400) -> dict[str, pd.Series]:
        """`favoured` gives each of a pair the sites from which `near` of its n plants come."""
        p_values, pairs_a_map = [], min(40, 6000 // n)
        for _ in range(trials // pairs_a_map):
            industry, pairs = np.full(len(plants), "rest", object), []
            for at in range(pairs_a_map):
                pairs.append((f"a{at}", f"b{at}"))
                for code, sites in zip(pairs[-1], favoured(), strict=True):
                    free = np.unique(sites[industry[sites] == "rest"])
                    industry[RANDOM.choice(free, min(near, len(free)), replace=False)] = code
                    free = np.flatnonzero(industry == "rest")
                    industry[RANDOM.choice(free, n - np.sum(industry == code), replace=False)] = (
                        code
                    )
            options = _WITHOUT_DRAWS | {"pairs": pairs, "pair_curves": False}
            result = agglom.localization_test(plants.assign(industry=industry), "a0", **options)
            p_values.append(result.pairs["p_shift"])
        return {"Shift test": pd.concat(p_values) <= ALPHA}

    def apart(areas: int, sites: int = 100) -> Any:
        return lambda: [np.concatenate([nearest(sites) for _ in range(areas)]) for _ in "ab"]

    size("two random industries", rates(apart(1), 60, 0))
    size("each has 20 of its 60 plants in an area of its own", rates(apart(1), 60, 20))
    size("each has five areas of its own", rates(apart(5), 60, 40))
    size("each has twenty areas of its own", rates(apart(20), 150, 100))
    size("1,500 plants each, in ten areas", rates(apart(10), 1500, 500, 200))
    size("each favours a wide area, a tenth of the sites", rates(apart(1, 1900), 150, 75))
    for near in (20, 8):
        power(f"{near} of each 60 in one area", rates(lambda: [nearest(100)] * 2, 60, near, 200))
