"""How the regions' profiles are presented."""

from agglom.analyses.profiles.exhibits.findings import comparisons, findings
from agglom.analyses.profiles.exhibits.headlines import headlines, how_tested
from agglom.analyses.profiles.exhibits.measures import measures
from agglom.analyses.profiles.exhibits.methods_text import methods
from agglom.analyses.profiles.exhibits.page import page
from agglom.analyses.profiles.exhibits.present import exhibits
from agglom.analyses.profiles.results import TABLES, UNPUBLISHED
from agglom.report.presenter import Presenter

PRESENTER = Presenter(
    name="profiles",
    title="Regions",
    tables=TABLES + UNPUBLISHED,
    headlines=headlines,
    how_tested=how_tested,
    comparisons=comparisons,
    findings=findings,
    measures=measures,
    methods=methods,
    page=page,
    exhibits=exhibits,
)
