"""How the cluster schemes are presented."""

from agglom.analyses.clusters.exhibits.findings import comparisons, findings
from agglom.analyses.clusters.exhibits.headlines import headlines, how_tested
from agglom.analyses.clusters.exhibits.measures import measures
from agglom.analyses.clusters.exhibits.methods_text import methods
from agglom.analyses.clusters.exhibits.page import page
from agglom.analyses.clusters.exhibits.paper import paper
from agglom.analyses.clusters.exhibits.present import exhibits
from agglom.analyses.clusters.results import TABLES, UNPUBLISHED
from agglom.report.presenter import Presenter

PRESENTER = Presenter(
    name="clusters",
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
