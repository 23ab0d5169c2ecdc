"""report.html: the whole study on one page that needs no network."""

import base64
import gzip
import json
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pandas as pd
import yaml
from markupsafe import Markup

from agglom.core.notes import Note
from agglom.core.versions import package_versions
from agglom.inputs.cells.codes import ordered
from agglom.report.methods import as_text, paragraphs
from agglom.report.names import Names
from agglom.report.parts import Part
from agglom.report.references import cited_in, full_reference
from agglom.report.shareable import changes_in_words, file_names, shareable
from agglom.report.templates import FRAME, rendered

_STYLES = ("layout.css", "blocks.css", "print.css")
_COMPRESSED_FROM = 5_000_000
_NO_STRATA: dict[str, Any] = {"names": [""], "are_periods": False, "times": [None], "leading": ""}


def render_report(
    study: dict[str, Any],
    parts: Mapping[str, Part],
    names: Names,
    notes: list[Note],
    comparison: Part | None = None,
) -> str:
    plotly: Any = find_spec("plotly")
    plotly_script = Path(plotly.origin).parent / "package_data" / "plotly.min.js"
    of_industries = [part for part in parts.values() if "industries" in part.data]
    methods = paragraphs(study, parts)
    settings = shareable(study)
    data = _for_scripts(study, parts, names)
    alternatives = settings.get("alternatives", {})
    return rendered(
        FRAME / "report.html.j2",
        title=study.get("title") or study["name"],
        description=study.get("description"),
        parts=parts,
        findings=_findings_by_stratum(parts),
        sources=_sources(settings),
        comparison=comparison,
        changes={name: changes_in_words(changes) for name, changes in alternatives.items()},
        has_industries=bool(of_industries),
        simulated_industries=any(part.simulated for part in of_industries),
        data=data,
        packed_data=_packed(data),
        notes=notes,
        settings=yaml.safe_dump(settings, sort_keys=False, allow_unicode=True),
        versions=package_versions(),
        methods={heading: as_text(text) for heading, text in methods.items()},
        references=[full_reference(key) for key in cited_in(methods.values())],
        modules=_modules(parts),
        plotly=Markup(plotly_script.read_text("utf-8")),
        style=Markup("".join((FRAME / name).read_text("utf-8") for name in _STYLES)),
    )


def _findings_by_stratum(parts: Mapping[str, Part]) -> dict[str, dict[str, list[str]]]:
    """By stratum, and then by analysis. Those of the whole study are under ""."""
    found: dict[str, dict[str, list[str]]] = {"": {}}
    for name, part in parts.items():
        heading = part.title or name.capitalize()
        for finding, stratum in zip(part.findings, part.finding_strata, strict=True):
            found.setdefault(stratum, {}).setdefault(heading, []).append(finding)
    return found


def _sources(settings: dict[str, Any]) -> list[str]:
    """The names of the files that were read."""
    names = [name for source in settings["inputs"].values() for name in file_names(source)]
    return list(dict.fromkeys(names))


def _modules(parts: Mapping[str, Part]) -> dict[str, str]:
    """An import map whose addresses hold the scripts, so they import each other in one file."""
    sources = {
        f"agglom/{path.name}": path.read_text("utf-8") for path in sorted(FRAME.glob("*.js"))
    }
    sources |= {f"analyses/{name}.js": part.script for name, part in parts.items()}
    # The last line names the script in the browser's error messages.
    addresses = {}
    for name, source in sources.items():
        script = f"{source}//# sourceURL={name}"
        addresses[name] = "data:text/javascript," + quote(script, safe=" (){},;:=/")
    return addresses


def _for_scripts(study: dict[str, Any], parts: Mapping[str, Part], names: Names) -> dict[str, Any]:
    """The `study` of page/study.js."""
    tables = [part.data["industries"] for part in parts.values() if "industries" in part.data]
    # Analyses differ in their strata only if one reads establishments, and another counts.
    every = [part.strata for part in parts.values() if part.strata]
    strata = max(every, key=lambda found: len(found["names"]), default=_NO_STRATA)
    codes = pd.Series(ordered(code for table in tables for code in table["industry"]), dtype="str")
    described = {"code": codes, "name": names.of(codes), "group": names.of(codes, "group")}
    atlases: list[Any] = []
    analyses = []
    for name, part in parts.items():
        data = dict(part.data)
        if atlas := data.get("atlas"):  # Analyses often draw on one map, which is stored once.
            if atlas not in atlases:
                atlases.append(atlas)
            data["atlas"] = atlases.index(atlas)
        title = part.title or name.capitalize()
        analyses.append(
            {
                "name": name,
                "title": title,
                "simulated": part.simulated,
                "data": data,
            }
        )
    return {
        "unit": {"singular": names.unit, "plural": names.units},
        "by": study.get("by"),
        "strata": strata,
        "industries": pd.DataFrame(described).to_dict("records"),
        "over_strata": {name: p.over_strata for name, p in parts.items() if p.over_strata},
        "analyses": analyses,
        "atlases": atlases,
    }


def _packed(data: dict[str, Any]) -> Any:
    """A large study is compressed, and costs its reader a moment to unpack."""
    text = json.dumps(data, separators=(",", ":"))
    if len(text) < _COMPRESSED_FROM:
        return data
    compressed = gzip.compress(text.encode(), 6, mtime=0)
    return {"gzip": base64.b64encode(compressed).decode()}
