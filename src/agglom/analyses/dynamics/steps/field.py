"""The vector field, and the three tests of its arrows."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.dynamics.methods.drift import (
    LEAST_REPLICATES,
    drift_test,
    flipped_fields,
    least_p,
)
from agglom.analyses.dynamics.methods.field import (
    Design,
    kernel_matrix,
    kernels_for,
    steps_and_support,
)
from agglom.analyses.dynamics.methods.inference import (
    bootstrap_tails,
    permutation_tails,
    two_sided_p,
)
from agglom.analyses.dynamics.methods.space import Panel
from agglom.analyses.dynamics.results import FIELD
from agglom.analyses.dynamics.settings import Dynamics
from agglom.core.notes import Notes

Repeat = Callable[..., Sequence[Any]]
"""Runs a function over blocks of draws. It takes a name, the function, the draws, a draw's cost
and the function's arguments."""
MIN_REGIONS = 10
"""Resampling fewer regions than this says nothing about a point."""


def field_table(
    panel: Panel, design: Design, settings: Dynamics, repeat: Repeat
) -> tuple[pd.DataFrame, float]:
    """The table, and the p of no drift anywhere."""
    movements = panel.movements()
    weights = kernel_matrix(kernels_for(movements.origin, design), design.lattice)
    per_region = len(movements.origin) // len(panel.y)
    size = max(len(movements.origin), 30_000)
    observed = steps_and_support(movements, design)
    table = pd.DataFrame(design.lattice.points(), columns=["y", "wy"])
    table[["dy", "dwy"]] = observed[:, :2] / panel.horizon
    table["support"] = np.diff(weights.indptr)
    sources = np.split(weights.indices // per_region, weights.indptr[1:-1])
    table["regions"] = [len(np.unique(regions)) for regions in sources]

    by_region = settings.resample == "regions"
    as_published = settings.significance == "paper"
    counts = {
        "": repeat("bootstrap", bootstrap_tails, settings.bootstrap, size, design, by_region),
        "_spatial": repeat("permutations", permutation_tails, settings.permutations, size, design),
    }
    least_support = 1 if as_published else max(settings.min_support, 1)
    for suffix, parts in counts.items():
        tails = sum(parts, np.zeros((3, len(table), 2), np.int64))
        p = two_sided_p(tails)
        p[table["support"] < least_support] = np.nan
        is_bootstrap = suffix == ""
        if by_region and is_bootstrap:
            p[table["regions"] < MIN_REGIONS] = np.nan
        table[[f"p{suffix}_dy", f"p{suffix}_dwy"]] = p
        table[f"significant{suffix}"] = (p <= _level(settings)).any(axis=1)
    flipped = repeat("drift", flipped_fields, settings.flips, size, design)
    fields = np.concatenate([observed[None].astype(np.float32), *flipped])
    drift = drift_test(fields, settings.min_support)
    table[["excess_dy", "excess_dwy"]] = drift.excess / panel.horizon
    table = table.assign(p_drift=drift.p_value, p_drift_family=drift.p_family)
    if settings.significance == "drift":
        table["significant"] = drift.p_value <= settings.alpha
    return FIELD.of(table), drift.p_global


def warn_of_weak_tests(panel: Panel, settings: Dynamics, notes: Notes) -> None:
    by_bootstrap = settings.significance != "drift"
    tests = ["bootstrap", "permutations"] if by_bootstrap else ["permutations"]
    for name in tests:
        draws = getattr(settings, name)
        if draws and 2 / (draws + 1) > _level(settings):
            notes.warn("dynamics", f"With {name}: {draws}, no arrow can be significant by them.")
    if by_bootstrap and settings.bootstrap and settings.resample == "movements" and panel.lag > 1:
        notes.warn(
            "dynamics",
            "A region's movements overlap in time, so resampling them calls too many arrows "
            "significant. 'significance: drift' does not.",
        )
    periods = panel.y.shape[1]
    if 0 < settings.flips < LEAST_REPLICATES:
        notes.warn("dynamics", f"The drift test needs at least {LEAST_REPLICATES} flips.")
    elif settings.flips:
        least = least_p(periods, settings.flips)
        if least > 1 / (settings.flips + 1):
            message = f"With {periods} periods, the drift test's least p is about {least:.2g}."
            if least > settings.alpha / 2:
                notes.warn("dynamics", message)
            else:
                notes.inform("dynamics", message)


def _level(settings: Dynamics) -> float:
    """The significance level of the test of each of an arrow's two directions."""
    return settings.alpha if settings.significance == "paper" else settings.alpha / 2
