"""What page.js shows of the replications."""

from typing import Any

from agglom.analyses.replication.results import TABLES
from agglom.report.packing import packed_table
from agglom.report.view import View


def page(view: View[None]) -> dict[str, Any]:
    experiments = [
        {
            "name": declared.name,
            "title": declared.meaning.removesuffix("."),
            "columns": [{"key": field.name, "label": field.meaning} for field in declared.fields],
            "rows": packed_table(view[declared.name]),
        }
        for declared in TABLES
        if declared.name in view
    ]
    return {"experiments": experiments}
