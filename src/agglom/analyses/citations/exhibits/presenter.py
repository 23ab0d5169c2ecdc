"""How the citation tests are presented."""

from agglom.analyses.citations.exhibits.findings import findings
from agglom.analyses.citations.exhibits.headlines import headlines, how_tested
from agglom.analyses.citations.exhibits.measures import measures
from agglom.analyses.citations.exhibits.methods_text import methods
from agglom.analyses.citations.exhibits.page import page
from agglom.analyses.citations.exhibits.paper import paper
from agglom.analyses.citations.exhibits.present import exhibits
from agglom.analyses.citations.results import TABLES, UNPUBLISHED
from agglom.report.presenter import Presenter

PRESENTER = Presenter(
    name="citations",
    title="Patent citations",
    tables=TABLES + UNPUBLISHED,
    headlines=headlines,
    how_tested=how_tested,
    findings=findings,
    measures=measures,
    methods=methods,
    page=page,
    exhibits=exhibits,
    paper=paper,
)
