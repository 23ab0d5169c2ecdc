"""report.html: the whole study on one page that needs no network."""

from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import pandas as pd
import yaml
from markupsafe import Markup

from agglom.core.notes import Note
from agglom.core.versions import package_versions
from agglom.inputs.cells.codes import ordered
from agglom.report.names import Names
from agglom.report.parts import Part
from agglom.report.templates import FRAME, rendered


def render_report(
    study: dict[str, Any], parts: Mapping[str, Part], names: Names, notes: list[Note]
) -> str:
    plotly: Any = find_spec("plotly")
    assets = {
        "plotly": Path(plotly.origin).parent / "package_data" / "plotly.min.js",
        "script": FRAME / "report.js",
        "industry_script": FRAME / "industries.js",
        "style": FRAME / "report.css",
    }
    shown = {name: part.industries for name, part in parts.items() if part.industries}
    data = {
        "parts": {name: part.data for name, part in parts.items()},
        "industries": _industries(shown, names),
        "courses": {name: part.course for name, part in parts.items() if part.course},
        "figures": [
            {
                "name": name,
                "columns": list(own["columns"].items()),
                "card": list(own["card"].items()),
            }
            for name, own in shown.items()
        ],
    }
    return rendered(
        FRAME / "report.html.j2",
        name=study["name"],
        by=study.get("by"),
        strata=ordered(row["stratum"] for own in shown.values() for row in own["rows"]),
        parts=parts,
        data=data,
        notes=notes,
        settings=yaml.safe_dump(_shareable(study), sort_keys=False, allow_unicode=True),
        versions=package_versions(),
        references=list(dict.fromkeys(r for part in parts.values() for r in part.references)),
        **{name: Markup(path.read_text("utf-8")) for name, path in assets.items()},
    )


def _industries(shown: Mapping[str, Any], names: Names) -> list[dict[str, Any]]:
    """One row for each industry and stratum, with figures under keys such as `clusters.n`."""
    rows: dict[str, dict[str, dict[str, Any]]] = {}
    for analysis, figures in shown.items():
        for own in figures["rows"]:
            shared = {key: own[key] for key in ("stratum", "industry", "n")}
            row = rows.setdefault(own["industry"], {}).setdefault(own["stratum"], shared)
            wanted = ["n", "note", *figures["columns"], *figures["card"]]
            row |= {f"{analysis}.{key}": own.get(key) for key in wanted}
    codes = pd.Series(ordered(rows), dtype="str")
    described = zip(codes, names.of(codes), names.of(codes, "group"), strict=True)
    return [
        row | {"name": name, "group": group}
        for code, name, group in described
        for row in rows[code].values()
    ]


def _shareable(study: dict[str, Any]) -> dict[str, Any]:
    """The settings without the folders of this machine, or anything that a URL holds in secret."""
    inputs = {}
    for name, source in study["inputs"].items():
        inputs[name] = {key: value for key, value in source.items() if value}
        if "url" in source:
            scheme, _, address = source["url"].partition("://")
            inputs[name]["url"] = f"{scheme}://{address.partition('?')[0].rpartition('@')[2]}"
        else:
            inputs[name]["path"] = [Path(path).name for path in source["path"]]
    return {key: value for key, value in study.items() if key != "output" and value != []} | {
        "inputs": inputs
    }
