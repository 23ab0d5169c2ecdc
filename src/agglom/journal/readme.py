"""A package's README, with the sections of the template that the AEA's data editor asks for."""

import platform
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from agglom.core.atomic import read_json
from agglom.core.home import EXAMPLE_DATA
from agglom.journal.compare import TOLERANCE
from agglom.journal.portable import Portable
from agglom.journal.software import WHEEL
from agglom.study.alternatives import all_sources
from agglom.study.model import Study
from agglom.workflow.contents import files_of
from agglom.workflow.layout import ALTERNATIVES, PUBLISHED
from agglom.workflow.manifest import published_name
from agglom.workflow.plan import Plan
from agglom.workflow.published import declaration_of


@dataclass(frozen=True)
class Step:
    script: str
    subject: str
    """The input that it reads, or the alternative that it is for."""
    receipt: dict[str, Any]


def readme(plan: Plan, manifest: Mapping[str, Any], portable: Portable, left_out: list[str]) -> str:
    study = plan.study
    steps = _steps(plan)
    receipts = [step.receipt for step in steps]
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"text": _as_text, "code": _as_code}
    return environment.get_template("README.md.j2").render(
        study=study,
        manifest=manifest,
        inputs=_inputs(study, manifest, portable),
        left_out=left_out,
        steps=steps,
        seconds=sum(receipt["seconds"] for receipt in receipts),
        megabytes=max(receipt["peak_megabytes"] for receipt in receipts),
        threads=max(receipt["threads"] for receipt in receipts),
        reused=any(receipt["kept_shards"] for receipt in receipts),
        system=f"{platform.system()} ({platform.machine()})",
        results=_results(manifest, _makers(plan)),
        wheel=WHEEL,
        tolerance=TOLERANCE,
    )


def _steps(plan: Plan) -> list[Step]:
    """In an order in which they can run."""
    stages = sorted(plan.needed_stages(), key=lambda stage: (stage.alternative, stage.name))
    stages.sort(key=lambda stage: len(stage.with_predecessors()))
    steps = []
    for stage in stages:
        subjects = [stage.params.get("name_of_input"), stage.alternative]
        subject = ", ".join(filter(None, subjects))
        steps.append(Step(stage.script, subject, read_json(plan.output / stage.receipt)))
    return steps


def _makers(plan: Plan) -> dict[str, str]:
    """The script that makes each result."""
    makers = {}
    for place, stage in plan.stages[PUBLISHED].inputs.items():
        for file in read_json(plan.output / stage.receipt)["files"]:
            name = published_name(place, Path(file).relative_to(stage.folder))
            makers[name] = stage.script
    return makers


def _inputs(study: Study, manifest: Mapping[str, Any], portable: Portable) -> list[dict[str, Any]]:
    hashes = {path: sha for of in manifest["input_hashes"].values() for path, sha in of.items()}
    addresses = portable.addresses()
    rows: dict[str, dict[str, Any]] = {}
    for key, source in all_sources(study).items():
        for path in files_of({key: source}):
            name = portable.names[str(path)]
            origin = addresses.get(name, "To be completed by the authors")
            if path.parent == EXAMPLE_DATA:
                origin = "agglom's example: see agglom/example/data/CREDITS.md in the wheel"
            row = {"name": name, "bytes": path.stat().st_size, "sha256": hashes[str(path)]}
            row |= {"origin": f"Simulated. {origin}" if source.simulated else origin, "roles": []}
            rows.setdefault(name, row)["roles"].append(key.removeprefix("inputs."))
    return list(rows.values())


def _results(manifest: Mapping[str, Any], makers: Mapping[str, str]) -> list[dict[str, Any]]:
    """One row for each result, with all its formats."""
    rows: dict[str, dict[str, Any]] = {}
    for name in sorted(manifest["files"], key=lambda name: name.startswith(ALTERNATIVES)):
        path = PurePosixPath(name)
        declared = declaration_of(name)
        row = {"stem": str(path.with_suffix("")), "script": makers[name], "formats": []}
        row["meaning"] = declared.meaning if declared else ""
        rows.setdefault(str(row["stem"]), row)["formats"].append(path.suffix[1:])
    return list(rows.values())


def _as_text(text: object) -> str:
    """A user's text on one line, with nothing that Markdown would act on."""
    return re.sub(r"([\\`*_\[\]<>|#&~$])", r"\\\1", " ".join(str(text).split()))


def _as_code(name: object) -> str:
    return f"`{name}`" if re.fullmatch(r"[\w ./-]+", str(name)) else _as_text(name)
