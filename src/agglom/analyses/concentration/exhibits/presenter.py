"""How the concentration indexes are presented."""

from agglom.analyses.concentration.exhibits.findings import comparisons, findings
from agglom.analyses.concentration.exhibits.headlines import headlines, how_tested
from agglom.analyses.concentration.exhibits.measures import measures
from agglom.analyses.concentration.exhibits.methods_text import methods
from agglom.analyses.concentration.exhibits.page import page
from agglom.analyses.concentration.exhibits.paper import paper
from agglom.analyses.concentration.exhibits.present import exhibits
from agglom.analyses.concentration.results import TABLES, UNPUBLISHED
from agglom.report.presenter import Presenter

PRESENTER = Presenter(
    name="concentration",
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
