"""What `agglom check` looks at."""

import numpy as np
import pandas as pd

from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.controls import (
    locations_of,
    match_all,
    measure_all,
    usable_controls,
)
from agglom.analyses.citations.steps.cost import cost_of
from agglom.analyses.citations.steps.inventors import place_inventors
from agglom.analyses.citations.steps.pool import pooled_smoothing
from agglom.analyses.citations.steps.sample import select_citations
from agglom.analyses.citations.steps.tests import require_usable_widths
from agglom.checking.context import CheckContext
from agglom.core.cost import report_cost
from agglom.core.results import Tables
from agglom.curves.bandwidths import may_be_refused
from agglom.curves.verdicts import rules_of, warn_if_range_too_long
from agglom.inputs.catalogue import citation_batches
from agglom.regional.regions import sites_of
from agglom.shards.work import Work


def check(context: CheckContext, settings: Citations) -> None:
    tables = context.tables
    notes = context.notes
    placed = place_inventors(
        tables["inventors"], tables.get("places"), tables.get("fallback_places"), notes
    )
    batches = citation_batches(context.inputs.given()["citations"], notes)
    patents = tables["patents"], tables.get("patent_supplement")
    years = settings.originating_years
    sample = select_citations(*patents, placed["inventors"], batches, years, notes)
    controls = usable_controls(sample["patents"], settings.controls, notes)
    cited = sample["patents"]["class"].iloc[sample["citations"]["cited"]]
    rows = len(tables["patents"]) + len(tables["inventors"])
    cost = cost_of(rows, cited.nunique(), len(cited), len(controls), settings)
    report_cost("citations", cost, notes)
    sites = sites_of(placed["places"])
    diagonal = sites.along_surface(np.linalg.norm([np.ptp(sites.xyz, axis=0)], axis=1))[0]
    warn_if_range_too_long("citations", settings.max_distance, float(diagonal), notes)
    if may_be_refused(rules_of(settings), settings.max_distance or diagonal, diagonal):
        _choose_widths(sample, placed["places"], settings, context.work())


def _choose_widths(sample: Tables, places: pd.DataFrame, settings: Citations, work: Work) -> None:
    """As a run does before its draws."""
    matched, tables = match_all(sample, settings, work.notes)
    measured = measure_all(matched, locations_of(sample, places), settings.distances, work)
    require_usable_widths(measured, matched, tables["classes"], settings, work)
    for case in measured:
        pooled_smoothing(case, settings)
