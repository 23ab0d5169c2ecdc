"""What page.js shows of the replications."""

from agglom.analyses.replication.results import TABLES
from agglom.core.results import Tables
from agglom.report.exhibits import Exhibits
from agglom.report.packing import packed_table


def add_page(results: Tables, out: Exhibits) -> None:
    experiments = [
        {
            "name": declared.name,
            "title": declared.meaning.removesuffix("."),
            "columns": [{"key": field.name, "label": field.meaning} for field in declared.fields],
            "rows": packed_table(results[declared.name]),
        }
        for declared in TABLES
        if declared.name in results
    ]
    out.page(__file__, {"experiments": experiments}, "Replication")
