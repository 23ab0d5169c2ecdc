"""The parameters of the stages that draw and publish."""

from importlib.metadata import version
from typing import Any

from agglom.core.fingerprint import folder_digest
from agglom.core.versions import package_versions
from agglom.workflow.plan import Plan


def drawing_params(plan: Plan, analysis: str) -> dict[str, Any]:
    return {
        "unit": plan.study.unit,
        "page_scripts": folder_digest(f"analyses/{analysis}/exhibits"),
        "matplotlib": package_versions()["matplotlib"],
    }


def page_params(plan: Plan) -> dict[str, Any]:
    return {
        "unit": plan.study.unit,
        "templates": [folder_digest("report/page"), folder_digest("report")],
        "plotly": version("plotly"),
    }
