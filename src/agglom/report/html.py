"""report.html: the whole study on one page that needs no network."""

from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from agglom.notes import Note
from agglom.report.exhibits import Names
from agglom.report.page_data import Results, page_data
from agglom.versions import package_versions

_PAGE = Path(__file__).parent / "page"
_MURATA = "Murata, Nakajima and Tamura (2016), “Testing for localization: A new approach”"
REFERENCES = {
    "localization": ["Duranton and Overman (2005), for the K-density test", _MURATA],
    "citations": [_MURATA],
    "clusters": ["Mori and Smith, for cluster schemes"],
    "concentration": [
        "Di Giacinto and Pagnini (2008), “Agglomeration within and between regions: Two "
        "econometric based indicators”, Banca d'Italia Temi di discussione 674",
        "Ellison and Glaeser (1997) and Ellison, Glaeser and Kerr (2010), for their indexes",
    ],
    "dynamics": [
        "Fiaschi, Gianmoena and Parenti (2015), “Local Directional Moran Scatter Plot - LDMS”, "
        "University of Pisa discussion paper 197",
        "Rey, Murray and Anselin (2011), for the rose diagram",
    ],
}


def render_report(
    study: dict[str, Any],
    results: Results,
    findings: Mapping[str, list[str]],
    regions: Any,
    names: Names,
    notes: list[Note],
) -> str:
    environment = Environment(
        loader=FileSystemLoader(_PAGE), autoescape=True, undefined=StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    plotly: Any = find_spec("plotly")
    assets = {
        "plotly": Path(plotly.origin).parent / "package_data" / "plotly.min.js",
        "script": _PAGE / "report.js",
        "style": _PAGE / "report.css",
    }
    cited = [reference for name in findings for reference in REFERENCES.get(name, [])]
    if any(study.get(name, {}).get("band") == "erl" for name in ("localization", "citations")):
        cited.append("Myllymäki et al. (2017), for global bands by extreme rank length")
    return environment.get_template("report.html.j2").render(
        name=study["name"],
        findings=findings,
        simulated={name for name, source in study["inputs"].items() if source["simulated"]},
        data=page_data(results, regions, names),
        replication=results.get("replication", {}),
        notes=notes,
        settings=yaml.safe_dump(_shareable(study), sort_keys=False, allow_unicode=True),
        versions=package_versions(),
        references=list(dict.fromkeys(cited)),
        **{name: Markup(path.read_text("utf-8")) for name, path in assets.items()},
    )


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
