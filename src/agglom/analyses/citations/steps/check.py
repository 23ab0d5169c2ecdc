"""What `agglom check` looks at."""

import numpy as np

from agglom.analyses.citations.settings import Citations
from agglom.analyses.citations.steps.controls import usable_controls
from agglom.analyses.citations.steps.cost import cost_of
from agglom.analyses.citations.steps.inventors import place_inventors
from agglom.analyses.citations.steps.sample import select_citations
from agglom.checking.context import CheckContext
from agglom.core.cost import report_cost
from agglom.curves.verdicts import warn_if_range_too_long
from agglom.inputs.catalogue import citation_batches
from agglom.regional.regions import sites_of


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
