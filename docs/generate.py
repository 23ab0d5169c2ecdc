"""Write the files that follow from the code: the schema, two references and the rule graph."""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, get_args

import yaml
from pydantic import BaseModel

from agglom.core.home import EXAMPLE_STUDY, HOME
from agglom.inputs.sources import Source
from agglom.report.agreement import ALTERNATIVES
from agglom.study.analyses import ANALYSES, part_of
from agglom.study.file import load_study
from agglom.study.model import Study

NOTICE = "<!-- Written by `make generated`. Edit the code, not this file. -->"
RESULTS_NOTICE = "<!-- From here on, `make generated` writes this page from the code. -->"
INTRODUCTION = """\
A study is one YAML file. An analysis runs if its section is present, even if empty. An unknown key
is an error. Codes stay text, so `0111` keeps its zero. [Inputs](inputs.md) describes the files."""


def schema() -> str:
    return json.dumps(Study.model_json_schema(), indent=2, ensure_ascii=False) + "\n"


def study_reference() -> str:
    sections = {
        name: model
        for name, field in Study.model_fields.items()
        for model in (field.annotation, *get_args(field.annotation))
        if isinstance(model, type) and issubclass(model, BaseModel)
    }
    parts = ["# The study file", NOTICE, INTRODUCTION, _table(Study, set(sections))]
    for name, model in sections.items():
        parts += [f"## {name}", str(model.__doc__), _table(model, set())]
        if name == "inputs":
            parts += ["### Options of an input", str(Source.__doc__), _table(Source, set())]
    return "\n\n".join(parts) + "\n"


def _table(model: type[BaseModel], skipped: set[str]) -> str:
    rows = ["| Key | Default | Meaning |", "|---|---|---|"]
    for name, described in model.model_json_schema()["properties"].items():
        if name not in skipped:
            default = described.get("default")
            shown = "" if default in (None, [], {}) else f"`{json.dumps(default)}`"
            choices = ", ".join(f"`{choice}`" for choice in _choices(described))
            meaning = " ".join(described["description"].split()) + (
                f" Choices: {choices}." if choices else ""
            )
            rows.append(f"| `{name}` | {shown} | {meaning} |")
    return "\n".join(rows)


def _choices(described: dict[str, Any]) -> list[str]:
    inner = [*described.get("anyOf", []), *filter(None, [described.get("items")])]
    return [*described.get("enum", []), *(choice for part in inner for choice in _choices(part))]


def results_reference() -> str:
    """The page's own opening, and then a table for each result file."""
    opening = (HOME / "docs/results.md").read_text("utf-8").partition(RESULTS_NOTICE)[0]
    parts = [opening + RESULTS_NOTICE]
    folders = {f"{name}/": part_of(name, "results").TABLES for name in ANALYSES}
    for folder, tables in (folders | {"At the top": [ALTERNATIVES]}).items():
        parts.append(f"## {folder}")
        for table in tables:
            rows = [f"| `{f.name}` | {f.kind} | {f.meaning} |" for f in table.fields]
            columns = "\n".join(["| Column | Type | Meaning |", "|---|---|---|", *rows])
            parts += [f"**`{table.file}`**: {table.meaning}", columns]
    return "\n\n".join(parts) + "\n"


def rule_graph() -> str:
    with tempfile.TemporaryDirectory() as folder:
        added = {"replication": ["boundary_bias"], "alternatives": {"same": {}}, "output": folder}
        study = load_study(EXAMPLE_STUDY, added)
        (path := Path(folder, "study.yaml")).write_text(yaml.safe_dump(study.plain()))
        command = [sys.executable, "-m", "agglom", "run", path, "--", "--rulegraph"]
        dot = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', dot))
    edges = sorted(f"  {names[a]} --> {names[b]}" for a, b in re.findall(r"(\d+) -> (\d+)", dot))
    # Most rules read an input, and every exhibit is published. Those arrows would hide the rest.
    shown = [
        e
        for e in edges
        if not re.search(r"read_\w+ -->|present_\w+ --> (publish|compare)|> all$", e)
    ]
    reading = "A rule `read_<name>` reads each input, and feeds the rules that use it."
    graph = ["```mermaid", "flowchart TD", *shown, "```"]
    lines = ["# The rule graph", "", NOTICE, "", reading, "", *graph]
    return "\n".join(lines) + "\n"


FILES = {
    "config/schema.json": schema,
    "docs/study.md": study_reference,
    "docs/results.md": results_reference,
    "docs/rule-graph.md": rule_graph,
}

if __name__ == "__main__":
    for name, content in FILES.items():
        (HOME / name).write_text(content(), "utf-8")
