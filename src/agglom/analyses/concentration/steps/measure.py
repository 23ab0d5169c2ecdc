"""The SEC model and the classic indexes for all selected industries."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc, ndtr

from agglom.analyses.concentration.methods.inference import Indexes, estimate_indexes
from agglom.analyses.concentration.methods.likelihood import EM_STEPS, Model
from agglom.analyses.concentration.methods.scores import lm_gamma
from agglom.analyses.concentration.methods.space import Space
from agglom.analyses.concentration.methods.spectra import DeltaGrid, spectrum_at
from agglom.analyses.concentration.methods.spillovers import (
    SizeClasses,
    Spillovers,
    between_form,
    closeness,
    spillovers_of,
)
from agglom.analyses.concentration.results import JOBS_ONLY, SUMMARY
from agglom.analyses.concentration.settings import (
    LEVEL,
    MAX_FOR_SPILLOVERS,
    MAX_MODELLED,
    MAX_REGIONS,
    Concentration,
)
from agglom.analyses.concentration.steps.classic import classic_indexes
from agglom.analyses.concentration.steps.compare import compare_strata
from agglom.analyses.concentration.steps.cost import cost_of
from agglom.core.arrays import FloatArray, IntArray, Mask
from agglom.core.cost import warn_if_too_costly
from agglom.core.errors import InputError
from agglom.core.monte_carlo import Streams, q_values, warn_of_few_draws
from agglom.core.notes import Notes
from agglom.core.phrases import counted, examples
from agglom.core.results import Tables, with_plain_counts
from agglom.inputs.rows import label_of
from agglom.regional.chain import RegionalData
from agglom.regional.counts import NO_DATA, Counts
from agglom.regional.industries import too_small
from agglom.regional.regions import require_at_most, sites_of
from agglom.regional.settings import Industries
from agglom.regional.strata import PLACES, subject_in, tables_by_stratum
from agglom.shards.work import Shard, Shared, Work

_TOO_MANY_TO_FIT = f"The model is not fitted on more than {MAX_MODELLED:,} regions."
_LEAST_REGIONS = 4


def occupied(counts: Counts) -> Mask:
    """The regions that have any plant or, in counts of jobs alone, any row."""
    if counts.has_plants:
        return counts.plants() > 0
    return np.isin(np.arange(counts.regions), counts.table["position"])


def used_regions(data: RegionalData, stratum: str, counts: Counts) -> Mask:
    used = occupied(counts)
    if not used.all() and data.strata.kind != PLACES:  # A place is not meant to fill the map.
        empty = counted(int((~used).sum()), "region")
        shown = examples(data.regions.loc[~used, "region"])
        message = f"Dropped {empty} with no plant at all: {shown}."
        data.notes.warn(subject_in("concentration", stratum), message)
    return used


def require_regions(regions: pd.DataFrame, strata: Mapping[str, Counts]) -> None:
    require_at_most(regions, MAX_REGIONS, "concentration")
    if max(np.count_nonzero(occupied(counts)) for counts in strata.values()) < _LEAST_REGIONS:
        raise InputError(f"{label_of(regions)}: concentration needs plants in at least 4 regions.")


def space_of(
    regions: pd.DataFrame, counts: Counts, used: Mask, fit: bool, notes: Notes
) -> Space | str:
    """What the model and the test of spillovers need, or else why they are left out."""
    if counts.is_empty:
        return NO_DATA
    if not counts.has_plants:
        notes.warn("concentration", JOBS_ONLY)
        return JOBS_ONLY
    lack = ""
    if not {"x", "area"} <= set(regions):
        lack = "need 'regions' with polygons, or with centres and areas"
    elif used.sum() > MAX_FOR_SPILLOVERS:
        lack = f"cannot be afforded for more than {MAX_FOR_SPILLOVERS:,} regions"
    if lack:
        reason = f"Only the classic indexes are given: the model and the spillovers {lack}."
        notes.warn("concentration", reason)
        return reason
    if fit and used.sum() > MAX_MODELLED:
        notes.warn("concentration", f"{_TOO_MANY_TO_FIT} The spillovers are still tested.")
    twins = regions[used].duplicated(["x", "y"], keep=False)
    if twins.any():
        shown = examples(regions[used].loc[twins, "region"])
        notes.warn(
            label_of(regions),
            f"These regions have coincident centres: {shown}. "
            "They are taken to be the smaller of their within distances apart.",
        )
    area = regions["area"].to_numpy()
    total = counts.plants()
    return Space(sites_of(regions)[used], area[used], total[used] / total.sum())


def measure_concentration(
    data: RegionalData, industries: Industries, settings: Concentration, work: Work
) -> dict[str, pd.DataFrame]:
    counts = data.counts_by_stratum(industries)
    require_regions(data.regions, counts)
    warn_of_few_draws("concentration", settings.permutations, LEVEL, work.notes)
    cost = cost_of(data.regions, counts.values(), industries, settings)
    warn_if_too_costly("concentration", cost, work.notes)

    def measure(stratum: str, counted: Counts) -> Tables:
        used = used_regions(data, stratum, counted)
        return _measure_stratum(data, counted, used, industries, settings, work)

    results = tables_by_stratum(counts, measure)
    return results | compare_strata(results, data, counts, industries)


def _measure_stratum(
    data: RegionalData,
    counts: Counts,
    used: Mask,
    industries: Industries,
    settings: Concentration,
    work: Work,
) -> Tables:
    regions = data.regions
    links = data.links if data.has_map else None
    everyone = counts.plants()[used]
    plants = {code: counts.plants(code)[used] for code in counts.selection}
    obstacles = dict.fromkeys(plants, "")
    if counts.has_plants:
        obstacles = {code: _obstacle(plants[code], everyone, industries) for code in plants}
    tested = {code: plants[code] for code in plants if not obstacles[code]}
    classic, tables = classic_indexes(
        counts, list(tested), regions["region"], used, links, work.notes
    )
    space = space_of(regions, counts, used, settings.fit, work.notes)
    if isinstance(space, str):
        spatial = {code: {"note": space} for code in tested}
    else:
        spatial = _spatial_figures(space, tested, settings, work)
    rows = []
    for code in plants:
        n = plants[code].sum() if counts.has_plants else None
        row = {"industry": code, "n": n, "note": obstacles[code]}
        row |= classic.get(code, {})
        row |= spatial.get(code, {})
        rows.append(row)
    summary = SUMMARY.of(rows)
    summary["q_gamma"] = q_values(summary["p_gamma"])
    summary["q_tau"] = q_values(summary["p_tau"])
    summary["q_eg"] = q_values(ndtr(-summary["eg_plants_z"]))
    summary["jobs_only"] = not counts.has_plants and not counts.is_empty
    return {"summary": with_plain_counts(summary, "n"), **tables}


def _spatial_figures(
    space: Space, plants: dict[str, IntArray], settings: Concentration, work: Work
) -> dict[str, dict[str, Any]]:
    """Each industry's summary columns on spillovers and, if it is fitted, on the model."""
    if not plants:
        return {}
    shared = Shared(space)
    spillovers = _spillovers(shared, plants, settings, work)
    if not settings.fit or len(space.x) > MAX_MODELLED:
        note = _TOO_MANY_TO_FIT if settings.fit else ""
        figures = {}
        for code, by_region in plants.items():
            censored_share = np.mean(by_region == 0)
            figures[code] = asdict(spillovers[code])
            figures[code] |= {"censored_share": censored_share, "note": note}
        return figures
    shares = {code: by_region / by_region.sum() for code, by_region in plants.items()}
    fits = _fit_all(shared, shares, settings, work)
    tests = _test_gamma(shared, fits, work)
    twins = len(np.unique(space.sites.xyz, axis=0)) < len(space.x)
    return {
        code: _figures(fits[code], tests[code], by_region, twins) | asdict(spillovers[code])
        for code, by_region in plants.items()
    }


def _spillovers(
    space: Shared, plants: dict[str, IntArray], settings: Concentration, work: Work
) -> dict[str, Spillovers]:
    strata = SizeClasses.of(space.value.x, Streams.of(work.seed, "spillover strata").draw(0))
    # One after the other, since each takes gigabytes on a large map.
    split_shard = Shard(between_form, (space, strata, settings.delta or 1.0))
    (splitter,) = work.runner.map("the split's matrix", [split_shard])
    (matrix,) = work.runner.map("the test's matrix", [Shard(closeness, (space, strata))])
    common = (strata, Shared(matrix), Shared(splitter), space.value.x, settings.permutations)
    shards = {}
    for code, by_region in plants.items():
        streams = Streams.of(work.seed, "spillovers", code)
        shards[code] = Shard(spillovers_of, (by_region, *common, streams))
    return work.map_units("spillovers", shards)


def _obstacle(plants: IntArray, everyone: IntArray, industries: Industries) -> str:
    """Why an industry cannot be measured, or "" if it can."""
    if small := too_small(int(plants.sum()), industries.min_establishments):
        return small
    if len(everyone) < _LEAST_REGIONS:
        return f"There are plants in fewer than {_LEAST_REGIONS} regions."
    if np.abs(plants / plants.sum() - everyone / everyone.sum()).max() < 1e-13:
        return "Its shares equal those of all plants (s = x), as with a single industry."
    return ""


def _fit_all(
    space: Shared, shares: dict[str, FloatArray], settings: Concentration, work: Work
) -> dict[str, Indexes]:
    grid = DeltaGrid.of(settings.delta)
    nodes = [Shard(spectrum_at, (space, delta, not settings.delta)) for delta in grid.deltas]
    spectra = tuple(work.runner.map("decompositions", nodes))
    model = Shared(Model(space.value, grid, spectra))
    uses_em = settings.censoring == "em"
    fits = {}
    for code, its_shares in shares.items():
        cost = (its_shares == 0).mean()
        fits[code] = Shard(estimate_indexes, (model, its_shares, uses_em, settings.delta), cost)
    return work.map_units("fits", fits)


def _test_gamma(space: Shared, fits: dict[str, Indexes], work: Work) -> dict[str, float]:
    """Each industry's LM statistic of γ = 0. Those tested at one δ share a factorisation of W."""
    groups: dict[float, list[str]] = {}
    for code, indexes in fits.items():
        groups.setdefault(indexes.lm_delta, []).append(code)
    shards = {}
    for delta, codes in groups.items():
        residuals = tuple(fits[code].residual for code in codes)
        shards[delta] = Shard(lm_gamma, (space, delta, residuals))
    found = work.map_units("LM tests", shards)
    statistics = {}
    for delta, codes in groups.items():
        for at, code in enumerate(codes):
            statistics[code] = found[delta][at]
    return statistics


def _figures(fit: Indexes, lm: float, plants: np.ndarray, twins: bool) -> dict[str, Any]:
    """A fit's columns of the summary. `twins` says whether any two regions share a centre."""
    remarks = {
        "All plants are in one region, so the estimates say little.": np.count_nonzero(plants) == 1,
        f"On a bound ({', '.join(fit.bounds)}), so there are no standard errors.": fit.bounds,
        "The likelihood is too flat for standard errors.": not fit.bounds and np.isnan(fit.se_tau),
        f"The EM correction did not converge in {EM_STEPS} steps.": not fit.converged,
        "Some regions have coincident centres.": twins,
        "W is singular, so γ = 0 cannot be tested.": np.isnan(lm),
    }
    return asdict(fit) | {
        "censored_share": np.mean(plants == 0),
        "on_bound": bool(fit.bounds),
        "lm_gamma": lm,
        "p_gamma": chdtrc(1, lm),
        "p_lm_tau": chdtrc(1, fit.lm_tau),
        "note": " ".join(remark for remark, applies in remarks.items() if applies),
    }
