"""The indexes that stand beside the SEC model."""

from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.concentration.methods import classic
from agglom.analyses.concentration.methods.jackknife import LEAST_PLANTS, Jackknife
from agglom.core.arrays import FloatArray, IntArray, Mask, Numbers
from agglom.core.notes import Notes
from agglom.geography.network import row_standardised, symmetric
from agglom.regional.counts import Counts


def classic_indexes(
    counts: Counts,
    codes: list[str],
    regions: pd.Series,
    used: Mask,
    links: pd.DataFrame | None,
    notes: Notes,
) -> tuple[dict[str, dict[str, float]], dict[str, pd.DataFrame]]:
    """Each industry's indexes, and the tables of location quotients and of coagglomeration."""
    ends = np.empty((2, 0), int) if links is None else links[["first", "second"]].to_numpy().T
    at = np.flatnonzero(used)
    weights = row_standardised(
        symmetric(len(used), ends[0], ends[1], np.ones(len(ends[0])))[at][:, at]
    )
    if not weights.nnz:
        notes.warn("concentration", "Moran's I is empty: it needs polygons or links.")
    plants = np.array([counts.plants(code)[used] for code in codes]).reshape(len(codes), len(at))
    x, shares = _shares(counts.plants()[used]), _shares(plants)
    jobs = _all_employment(counts, notes)
    sizes = plants.sum(axis=1).astype(float)
    indexes = {
        code: {
            "eg_plants": classic.ellison_glaeser(s, x, 1 / n),
            "eg_plants_z": classic.ellison_glaeser_z(s, x, 1 / n, 1 / n**3),
            **_interval(by_region, x),
            "moran_i": classic.moran_i(s - x, weights),
            "moran_pearson": classic.moran_pearson(s - x, weights),
            "gini": classic.locational_gini(s, x),
            "krugman": classic.krugman(s, x),
            **({} if jobs is None else _on_employment(counts, code, jobs)),
        }
        for code, by_region, s, n in zip(codes, plants, shares, sizes, strict=True)
    }
    cells = pd.MultiIndex.from_product([codes, regions[used]], names=["industry", "region"])
    values = {"plants": plants, "location_quotient": shares / x, "share_gap": shares - x}
    quotients = pd.DataFrame({name: v.ravel() for name, v in values.items()}, cells).reset_index()
    pairs = pd.MultiIndex.from_product([codes, codes], names=["industry", "other"])
    together: dict[str, Any] = {
        "egk_plants": classic.coagglomeration(shares, x).ravel() if codes else []
    }
    if jobs is not None and codes:
        workers = _shares(np.array([counts.amounts("employment", code) for code in codes]))
        together["egk_employment"] = classic.coagglomeration(workers, jobs).ravel()
    matrix = pd.DataFrame(together, pairs).reset_index().query("industry != other")
    return indexes, {"location_quotients": quotients, "coagglomeration": matrix}


def _interval(plants: IntArray, x: FloatArray) -> dict[str, float]:
    if plants.sum() < LEAST_PLANTS:
        return {}
    low, high = Jackknife.of(plants, x).interval()
    return {"eg_low": low, "eg_high": high}


def _shares(amounts: Numbers) -> FloatArray:
    totals = amounts.sum(axis=-1, keepdims=True).astype(float)
    return amounts.astype(float) / np.where(totals > 0, totals, np.nan)


def _all_employment(counts: Counts, notes: Notes) -> FloatArray | None:
    """The shares of all known employment."""
    table = counts.table
    if "employment" not in table or not table["employment"].sum():
        return None
    if "squares" not in table:
        notes.warn("concentration", "eg_employment is empty: it needs plant sizes or 'herfindahl'.")
    if gaps := table.loc[table["employment"].isna(), "industry"].nunique():
        message = f"Employment is partly unknown in {gaps:,} industries, which get no index on it."
        notes.warn("concentration", message)
    return _shares(np.bincount(table["position"], table["employment"].fillna(0), counts.regions))


def _on_employment(counts: Counts, code: str, x: FloatArray) -> dict[str, float]:
    workers = counts.amounts("employment", code)
    if "squares" not in counts.table or not workers.sum() > 0:
        return {}
    herfindahl = counts.amounts("squares", code).sum() / workers.sum() ** 2
    fourths = herfindahl**3  # As for plants of equal size, if the sizes are unknown.
    if "fourths" in counts.table:
        fourths = counts.amounts("fourths", code).sum() / workers.sum() ** 4
    return {
        "eg_employment": classic.ellison_glaeser(_shares(workers), x, herfindahl),
        "eg_employment_z": classic.ellison_glaeser_z(_shares(workers), x, herfindahl, fourths),
    }
