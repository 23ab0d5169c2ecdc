"""How the localization tests are presented."""

from agglom.analyses.localization.exhibits.changes import comparisons
from agglom.analyses.localization.exhibits.findings import findings
from agglom.analyses.localization.exhibits.headlines import headlines, how_tested
from agglom.analyses.localization.exhibits.measures import measures
from agglom.analyses.localization.exhibits.methods_text import methods
from agglom.analyses.localization.exhibits.page import page
from agglom.analyses.localization.exhibits.paper import paper
from agglom.analyses.localization.exhibits.present import exhibits
from agglom.analyses.localization.results import TABLES, UNPUBLISHED
from agglom.report.presenter import Presenter

PRESENTER = Presenter(
    name="localization",
    tables=TABLES + UNPUBLISHED,
    headlines=headlines,
    how_tested=how_tested,
    comparisons=comparisons,
    findings=findings,
    measures=measures,
    methods=methods,
    page=page,
    exhibits=exhibits,
    paper=paper,
)
