"""The indexes that stand beside the SEC model."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from agglom.analyses.concentration.methods import classic
from agglom.analyses.concentration.methods.jackknife import LEAST_PLANTS, Jackknife
from agglom.analyses.concentration.results import COAGGLOMERATION, QUOTIENTS
from agglom.core.arrays import FloatArray, IntArray, Mask, Numbers
from agglom.core.indexes import krugman, location_quotient
from agglom.core.notes import Notes
from agglom.core.phrases import counted
from agglom.core.results import with_plain_counts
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
    indexes: dict[str, dict[str, float]] = {code: {} for code in codes}
    cells = pd.MultiIndex.from_product([codes, regions[used]], names=["industry", "region"])
    pairs = pd.MultiIndex.from_product([codes, codes], names=["industry", "other"])
    quotients = cells.to_frame(index=False)
    together = pairs.to_frame(index=False)

    def by_region(column: str) -> FloatArray:
        amounts = [counts.amounts(column, code)[used] for code in codes]
        return np.reshape(amounts, (len(codes), used.sum()))

    if counts.has_plants:
        plants = by_region("plants").round().astype(np.int64)
        weights = _weights(links, used, notes)
        x = _shares(counts.plants()[used])
        shares = _shares(plants)
        for code, its_plants in zip(codes, plants, strict=True):
            indexes[code] |= _on_plants(its_plants, x, weights)
        quotients["plants"] = plants.ravel()
        quotients["location_quotient"] = location_quotient(shares, x).ravel()
        quotients["share_gap"] = (shares - x).ravel()
        together["egk_plants"] = classic.coagglomeration(shares, x).ravel() if codes else []
    if jobs := counts.jobs:
        _warn_if_jobs_unusable(counts, notes)
        x = _shares(jobs.of_region)
        workers = by_region("employment")
        for code in codes:
            indexes[code] |= _on_employment(counts, code, x)
        quotients["employment"] = workers.ravel()
        positions = np.tile(np.flatnonzero(used), len(codes))
        quotients["employment_quotient"] = jobs.quotients(quotients.assign(position=positions))
        if codes:
            everywhere = _shares(np.array([counts.amounts("employment", code) for code in codes]))
            together["egk_employment"] = classic.coagglomeration(everywhere, x).ravel()
    return indexes, {
        "location_quotients": with_plain_counts(QUOTIENTS.of(quotients), "plants"),
        "coagglomeration": COAGGLOMERATION.of(together.query("industry != other")),
    }


def _weights(links: pd.DataFrame | None, used: Mask, notes: Notes) -> csr_array:
    """Row-standardised weights of the links among the used regions."""
    ends = np.empty((2, 0), int)
    if links is not None:
        ends = links[["first", "second"]].to_numpy().T
    first, second = ends
    linked = symmetric(len(used), first, second, np.ones(len(first)))
    at = np.flatnonzero(used)
    weights = row_standardised(linked[at][:, at])
    if not weights.nnz:
        notes.warn("concentration", "Moran's I is empty: it needs polygons or links.")
    return weights


def _on_plants(plants: IntArray, x: FloatArray, weights: csr_array) -> dict[str, float]:
    s = _shares(plants)
    n = float(plants.sum())
    return {
        "eg_plants": classic.ellison_glaeser(s, x, 1 / n),
        "eg_plants_z": classic.ellison_glaeser_z(s, x, 1 / n, 1 / n**3),
        **_interval(plants, x),
        "moran_i": classic.moran_i(s - x, weights),
        "moran_pearson": classic.moran_pearson(s - x, weights),
        "gini": classic.locational_gini(s, x),
        "krugman": krugman(s, x),
    }


def _interval(plants: IntArray, x: FloatArray) -> dict[str, float]:
    if plants.sum() < LEAST_PLANTS:
        return {}
    low, high = Jackknife.of(plants, x).interval()
    return {"eg_low": low, "eg_high": high}


def _shares(amounts: Numbers) -> FloatArray:
    """Shares of the total along the last axis. They are NaN where that total is 0."""
    totals = amounts.sum(axis=-1, keepdims=True).astype(float)
    return amounts.astype(float) / np.where(totals > 0, totals, np.nan)


def _warn_if_jobs_unusable(counts: Counts, notes: Notes) -> None:
    table = counts.table
    if "squares" not in table:
        notes.warn("concentration", "eg_employment is empty: it needs plant sizes or 'herfindahl'.")
    if gaps := table.loc[table["employment"].isna(), "industry"].nunique():
        notes.warn(
            "concentration",
            f"Employment is partly unknown in {counted(gaps, 'industry', 'industries')}, which get "
            "no index on it. Their quotients on jobs compare the regions in which it is known.",
        )


def _on_employment(counts: Counts, code: str, x: FloatArray) -> dict[str, float]:
    workers = counts.amounts("employment", code)
    if not workers.sum() > 0:
        return {}
    s = _shares(workers)
    has_jobs = x > 0
    indexes = {
        "gini_employment": classic.locational_gini(s[has_jobs], x[has_jobs]),
        "krugman_employment": krugman(s, x),
    }
    if "squares" not in counts.table:
        return indexes
    herfindahl = counts.amounts("squares", code).sum() / workers.sum() ** 2
    fourths = herfindahl**3  # As for plants of equal size, if the sizes are unknown.
    if "fourths" in counts.table:
        fourths = counts.amounts("fourths", code).sum() / workers.sum() ** 4
    return indexes | {
        "eg_employment": classic.ellison_glaeser(s, x, herfindahl),
        "eg_employment_z": classic.ellison_glaeser_z(s, x, herfindahl, fourths),
    }
