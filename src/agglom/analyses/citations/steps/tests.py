"""The K and L tests of every patent class, and their robustness runs."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from agglom.analyses.citations.methods.classes import (
    Procedure,
    choose_for_class,
    class_test,
    variant_tests,
)
from agglom.analyses.citations.methods.controls import Ragged
from agglom.analyses.citations.methods.draws import Candidates
from agglom.analyses.citations.results import ROBUSTNESS, SUMMARY
from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.controls import Matched, Measured
from agglom.analyses.citations.steps.cost import cost_of
from agglom.analyses.citations.steps.ratios import with_ratios
from agglom.core.cost import warn_if_too_costly
from agglom.core.monte_carlo import Streams, warn_of_few_draws
from agglom.core.phrases import counted
from agglom.curves.densities import ESTIMATORS
from agglom.curves.verdicts import NO_SPREAD, VerdictTables, rules_of, warn_if_range_too_long
from agglom.shards.work import Shard, Work

KEYS = ["class", "controls", "distance_type"]
VARIANTS = [(rule, ratio) for rule in ("cv", "rule_of_thumb") for ratio in (10, 20, 30)]

ClassCase = tuple[str, str, str]
"""The values of `KEYS`."""


def run_class_tests(
    measured: list[Measured],
    matched: list[Matched],
    classes: pd.DataFrame,
    settings: Citations,
    work: Work,
) -> dict[str, pd.DataFrame]:
    warn_of_few_draws("citations", settings.draws, settings.alpha, work.notes)
    citations = max(len(matches.cited) for matches in matched)
    cost = cost_of(0, classes["class"].nunique(), citations, len(matched), settings)
    warn_if_too_costly("citations", cost, work.notes)
    if citations:
        longest = max(case.distances.values.max(initial=0) for case in measured)
        warn_if_range_too_long("citations", settings.max_distance, float(longest), work.notes)
    units = _units(measured, matched, classes, settings)
    shard = partial(_shard, units, settings, work.seed)
    shards = {unit: shard(unit, class_test, rules_of(settings)) for unit in units}
    tests = work.map_units("classes", shards)
    tables = VerdictTables(SUMMARY, KEYS, KEYS[1:])
    for case in measured:
        for row in classes[classes["controls"] == case.controls].to_dict("records"):
            row["distance_type"] = case.distance_type
            if test := tests.get((row["class"], case.controls, case.distance_type)):
                tables.add(row, test.choice, dict(zip(ESTIMATORS, test.verdicts, strict=True)))
            elif row["tested"]:
                tables.skip(row, NO_SPREAD)
            else:
                tables.skip(row, _too_few(row, settings.min_places))
    results = {"curves": tables.curves()}
    results |= with_ratios(tables.summary(), measured, matched, classes, settings, work)
    if settings.robustness:
        chosen = replace(rules_of(settings), l_bandwidth=None, binwidth=None, l_bandwidth_cap=None)
        rules = tuple(
            replace(chosen, bandwidth=rule, min_bandwidth_ratio=ratio) for rule, ratio in VARIANTS
        )
        variants = {}
        for unit in units:
            _, _, distance_type = unit
            if distance_type == settings.distances[0] and tests[unit]:
                variants[unit] = shard(unit, variant_tests, rules)
        results["robustness"] = _robustness(work.map_units("robustness", variants))
    return results


def require_usable_widths(
    measured: list[Measured],
    matched: list[Matched],
    classes: pd.DataFrame,
    settings: Citations,
    work: Work,
) -> None:
    """Choose every class's widths as the tests do, which raises if a given one is too small."""
    units = _units(measured, matched, classes, settings)
    shard = partial(_shard, units, settings, work.seed)
    shards = {unit: shard(unit, choose_for_class, rules_of(settings)) for unit in units}
    work.map_units("widths", shards)


def _units(
    measured: list[Measured], matched: list[Matched], classes: pd.DataFrame, settings: Citations
) -> dict[ClassCase, Candidates]:
    together = {}
    if settings.draw_by == "citing_patent":
        together = {matches.controls: matches.members for matches in matched}
    return dict(_by_class(measured, together, classes))


def _shard(
    units: dict[ClassCase, Candidates],
    settings: Citations,
    seed: int,
    unit: ClassCase,
    function: Any,
    rules: Any,
) -> Shard:
    """Both kinds of distance, and all variants, see the same draws."""
    code, controls, _ = unit
    procedure = Procedure(settings.draws, settings.alpha, settings.band, settings.max_distance)
    streams = Streams.of(seed, "citations", controls, code)
    candidates = units[unit]
    cost = len(candidates.distances.start)
    return Shard(function, (candidates, rules, procedure, streams), cost)


def _by_class(
    measured: list[Measured], members: dict[str, Ragged], classes: pd.DataFrame
) -> Iterator[tuple[ClassCase, Candidates]]:
    for case in measured:
        tested = classes[(classes["controls"] == case.controls) & classes["tested"]]
        for code, n, end in zip(tested["class"], tested["n"], np.cumsum(tested["n"]), strict=True):
            patents = members[case.controls].rows(end - n, end).values if members else None
            distances = case.distances.rows(end - n, end)
            yield (code, case.controls, case.distance_type), Candidates(distances, patents)


def _too_few(row: dict[str, Any], least: int) -> str:
    if not row["n"]:
        return "No citation has a control."
    return f"Its originating patents lie in {counted(row['places'], 'place')}, fewer than {least}."


def _robustness(found: dict[ClassCase, Any]) -> pd.DataFrame:
    rows = []
    for unit, outcomes in found.items():
        for variant, outcome in zip(VARIANTS, outcomes, strict=True):
            smoothing = outcome.choice.smoothing
            widths = smoothing.l_bandwidth, smoothing.binwidth, outcome.choice.narrowings > 0
            verdict = outcome.gamma, outcome.gamma > 0, outcome.first_distance, outcome.p_value
            rows.append((*unit, *variant, *widths, *verdict))
    return ROBUSTNESS.of(rows)
