"""How the replications are presented."""

from agglom.analyses.replication.exhibits.findings import findings, headlines, how_tested
from agglom.analyses.replication.exhibits.methods_text import methods
from agglom.analyses.replication.exhibits.page import page
from agglom.analyses.replication.exhibits.present import exhibits
from agglom.analyses.replication.results import TABLES
from agglom.report.presenter import Presenter

PRESENTER = Presenter(
    name="replication",
    title="Replication",
    tables=TABLES,
    headlines=headlines,
    how_tested=how_tested,
    findings=findings,
    methods=methods,
    page=page,
    exhibits=exhibits,
)
