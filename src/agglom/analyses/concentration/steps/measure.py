"""The SEC model and the classic indexes for all selected industries."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from agglom.analyses.concentration.methods.inference import Indexes, estimate_indexes, lm_gamma
from agglom.analyses.concentration.methods.likelihood import EM_STEPS, Model
from agglom.analyses.concentration.methods.space import Space
from agglom.analyses.concentration.methods.spectra import DeltaGrid, spectrum_at
from agglom.analyses.concentration.results import SUMMARY
from agglom.analyses.concentration.settings import Concentration
from agglom.analyses.concentration.steps.classic import classic_indexes
from agglom.core.arrays import FloatArray, Mask
from agglom.core.errors import InputError, counted, examples
from agglom.core.monte_carlo import q_values
from agglom.core.notes import Notes
from agglom.inputs.rows import label_of
from agglom.regional.counts import Counts
from agglom.regional.industries import too_small
from agglom.regional.regions import sites_of
from agglom.regional.settings import Industries
from agglom.shards.work import Shard, Shared, Work


def space_of(regions: pd.DataFrame, counts: Counts, notes: Notes) -> tuple[Space, Mask]:
    """The regions that have any plant, and which those are."""
    label, total = label_of(regions), counts.plants()
    used = total > 0
    if used.sum() < 4:
        raise InputError(f"{label}: concentration needs plants in at least 4 regions.")
    if not used.all():
        empty = counted(int((~used).sum()), "region")
        shown = examples(regions.loc[~used, "region"])
        notes.warn("concentration", f"Dropped {empty} with no plant at all: {shown}.")
    if (twins := regions[used].duplicated(["x", "y"], keep=False)).any():
        shown = examples(regions[used].loc[twins, "region"])
        notes.warn(
            label,
            f"These regions have coincident centres: {shown}. "
            "They are taken to be the smaller of their within distances apart.",
        )
    area = regions["area"].to_numpy()
    return Space(sites_of(regions)[used], area[used], total[used] / total.sum()), used


def measure_concentration(
    regions: pd.DataFrame,
    links: pd.DataFrame,
    counts: pd.DataFrame,
    industries: Industries,
    settings: Concentration,
    work: Work,
) -> dict[str, pd.DataFrame]:
    data = Counts.of(counts, len(regions), industries, work.notes)
    space, used = space_of(regions, data, work.notes)
    plants = {code: data.plants(code)[used] for code in data.selection}
    reasons = {code: _obstacle(own, space, industries) for code, own in plants.items()}
    shares = {code: own / own.sum() for code, own in plants.items() if not reasons[code]}
    fits = _fit_all(space, shares, settings, work)
    tests = _test_gamma(space, fits, work)
    classic, tables = classic_indexes(
        data, list(shares), regions["region"], used, links, work.notes
    )
    twins = regions[used].duplicated(["x", "y"]).any()
    rows = [
        {"industry": code, "n": own.sum(), "note": reasons[code]}
        | (classic[code] | _figures(fits[code], tests[code], own, twins) if code in fits else {})
        for code, own in plants.items()
    ]
    summary = SUMMARY.of(rows)
    summary["q_gamma"], summary["q_tau"] = map(q_values, (summary["p_gamma"], summary["p_tau"]))
    return {"summary": summary, **tables}


def _obstacle(plants: np.ndarray, space: Space, industries: Industries) -> str:
    if small := too_small(int(plants.sum()), industries.min_establishments):
        return small
    if np.abs(plants / plants.sum() - space.x).max() < 1e-13:
        return "Its shares equal those of all plants (s = x), as with a single industry."
    return ""


def _fit_all(
    space: Space, shares: dict[str, FloatArray], settings: Concentration, work: Work
) -> dict[str, Indexes]:
    if not shares:
        return {}
    grid = DeltaGrid.of(settings.delta)
    nodes = [Shard(spectrum_at, (space, delta, not settings.delta)) for delta in grid.deltas]
    model = Shared(Model(space, grid, tuple(work.runner.map("decompositions", nodes))))
    options = settings.censoring == "em", settings.delta
    fits = {
        c: Shard(estimate_indexes, (model, s, *options), (s == 0).mean()) for c, s in shares.items()
    }
    return work.map_units("fits", fits)


def _test_gamma(space: Space, fits: dict[str, Indexes], work: Work) -> dict[str, float]:
    """Industries that are tested at the same δ share one inverse of W."""
    groups: dict[float, list[str]] = {}
    for code, indexes in fits.items():
        groups.setdefault(indexes.lm_delta, []).append(code)
    shards = {
        delta: Shard(lm_gamma, (space, delta, tuple(fits[code].residual for code in codes)))
        for delta, codes in groups.items()
    }
    found = work.map_units("LM tests", shards)
    return {c: found[delta][at] for delta, codes in groups.items() for at, c in enumerate(codes)}


def _figures(fit: Indexes, lm: float, plants: np.ndarray, twins: bool) -> dict[str, Any]:
    remarks = {
        "All plants are in one region, so the estimates say little.": np.count_nonzero(plants) == 1,
        f"On a bound ({', '.join(fit.bounds)}), so there are no standard errors.": fit.bounds,
        "The likelihood is too flat for standard errors.": not fit.bounds and np.isnan(fit.se_tau),
        f"The EM correction did not converge in {EM_STEPS} steps.": not fit.converged,
        "The test of τ = 0 rejects too often on filled-in data; see censoring: none.": fit.em_steps,
        "Some regions have coincident centres.": twins,
        "W is singular, so γ = 0 cannot be tested.": np.isnan(lm),
    }
    return asdict(fit) | {
        "censored_share": np.mean(plants == 0),
        "on_bound": bool(fit.bounds),
        "lm_gamma": lm,
        "p_gamma": chdtrc(1, lm),
        "p_tau": chdtrc(1, fit.lm_tau),
        "note": " ".join(remark for remark, applies in remarks.items() if applies),
    }
