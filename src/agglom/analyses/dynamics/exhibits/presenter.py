"""How the dynamics are presented."""

from agglom.analyses.dynamics.exhibits.findings import findings
from agglom.analyses.dynamics.exhibits.headlines import headlines, how_tested
from agglom.analyses.dynamics.exhibits.measures import measures
from agglom.analyses.dynamics.exhibits.methods_text import methods
from agglom.analyses.dynamics.exhibits.page import page
from agglom.analyses.dynamics.exhibits.paper import paper
from agglom.analyses.dynamics.exhibits.present import exhibits
from agglom.analyses.dynamics.results import TABLES, UNPUBLISHED
from agglom.report.presenter import Presenter

PRESENTER = Presenter(
    name="dynamics",
    title="Income dynamics",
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
