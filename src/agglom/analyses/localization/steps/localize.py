"""Localization tests of all selected industries, their groups and their pairs."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from agglom.analyses.localization.methods.establishments import CurveSettings
from agglom.analyses.localization.methods.plants import median_distance
from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps import tables
from agglom.analyses.localization.steps.changes import Comparison
from agglom.analyses.localization.steps.compare import compare_strata
from agglom.analyses.localization.steps.cost import cost_of
from agglom.analyses.localization.steps.magnitudes import Magnitudes, with_magnitudes
from agglom.analyses.localization.steps.observe import null_shares
from agglom.analyses.localization.steps.population import Population, populations_of
from agglom.analyses.localization.steps.shifts import with_shift_tests
from agglom.analyses.localization.steps.subjects import Subject
from agglom.analyses.localization.steps.tests import run_tests
from agglom.core.cost import warn_if_too_costly
from agglom.core.errors import InputError
from agglom.core.monte_carlo import Streams
from agglom.core.phrases import counted
from agglom.core.results import Tables
from agglom.curves.scales import Scales, round_distances
from agglom.curves.verdicts import rules_of
from agglom.regional.chain import RegionalData
from agglom.regional.settings import Industries
from agglom.regional.strata import tables_by_stratum
from agglom.shards.work import Work


def localize(
    data: RegionalData, industries: Industries, settings: Localization, work: Work
) -> dict[str, pd.DataFrame]:
    strata, populations = populations_of(data, industries, settings)
    warn_if_too_costly("localization", cost_of(populations.values(), settings), work.notes)
    curve_settings = curve_settings_of(populations.values(), settings, work)
    end = curve_settings.max_distance
    distances = curve_settings.distances
    scales = Scales.within(end, settings.focus_distance, distances)

    # The shards of all strata go out together, so that all workers stay busy.
    subjects = subjects_to_test(populations.values())
    observed, verdicts = run_tests(subjects, curve_settings, settings, work)
    references = dict.fromkeys(s.reference for s in observed if s.is_industry)
    shares = null_shares(references, distances, work)
    magnitudes = Magnitudes(populations.values(), scales, work)

    def tables_of(_stratum: str, population: Population) -> Tables:
        found = tables.verdict_tables(population, observed, verdicts, settings)
        tested = [s for s in population.subjects if s.is_industry and s in observed]
        found["by_distance"] = tables.by_distance(tested, observed, verdicts, shares, distances)
        if "M" in settings.estimators:
            found["plants"] = tables.own_ratios(population, tested, distances, work)
        if settings.pairs:
            found["egk"] = tables.coagglomeration(population, end)
            found["pairs"] = with_shift_tests(
                found["pairs"], population, scales.focus, settings.draws, work
            )
        return with_magnitudes(found | {"scales": scales.table()}, population, magnitudes)

    results = tables_by_stratum(populations, tables_of)
    results |= compare_strata(results, strata)
    if len(strata.names) > 1:
        results |= Comparison(populations, strata, magnitudes, work).tables()
    return results


def curve_settings_of(
    populations: Iterable[Population], settings: Localization, work: Work
) -> CurveSettings:
    end = settings.max_distance or _default_range(populations, work)
    distances = tuple(settings.distances) or round_distances(end)
    return CurveSettings(end, rules_of(settings), distances)


def subjects_to_test(populations: Iterable[Population]) -> list[Subject]:
    return [s for population in populations for s in population.testable if s.estimators]


def _default_range(populations: Iterable[Population], work: Work) -> float:
    pools = [population.everyone.pool for population in populations]
    pools = [pool for pool in pools if pool.size > 1]
    streams = Streams.of(work.seed, "localization range")
    medians = work.locally(lambda pool: median_distance(pool, streams.draw(0)), pools)
    if not medians or (median := float(np.median(medians))) < 1e-9:
        raise InputError(
            f"Most of the {counted(sum(pool.size for pool in pools), 'establishment')} are on one "
            "site, so their median distance is 0. Check the coordinates, or set "
            "localization.max_distance."
        )
    return median if len(medians) == 1 else float(f"{median:.2g}")
