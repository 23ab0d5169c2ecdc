"""A package's README and licence file.

The README has the sections of the template of the social science data editors (Vilhuber et al.
2022), which the AEA asks for, and covers the Data and Code Availability Standard.
"""

import platform
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from agglom.core.atomic import read_json
from agglom.core.home import EXAMPLE_DATA
from agglom.core.urls import public_url
from agglom.inputs.sources import Source
from agglom.journal.compare import TOLERANCE
from agglom.journal.portable import Portable
from agglom.journal.resources import Resources
from agglom.journal.software import WHEEL, installed_bytes
from agglom.report.parts import read_part
from agglom.study.alternatives import alternatives_of
from agglom.study.model import Study
from agglom.workflow.contents import files_of
from agglom.workflow.layout import ALTERNATIVES, PUBLISHED
from agglom.workflow.manifest import published_name
from agglom.workflow.plan import Plan
from agglom.workflow.published import declaration_of

_LAYOUTS = {
    "bea": "the regional accounts of the US Bureau of Economic Analysis",
    "cbp": "the County Business Patterns of the US Census Bureau",
    "gazetteer": "the Gazetteer files of the US Census Bureau",
    "nber": "the NBER patent citations data",
    "patentsview": "PatentsView, of the US Patent and Trademark Office",
    "qcew": "the Quarterly Census of Employment and Wages of the US Bureau of Labor Statistics",
    "tri": "the Toxics Release Inventory of the US Environmental Protection Agency",
}
_OF_THE_WHOLE_STUDY = {
    "report": "The report: all findings, with charts and tables.",
    "alternatives": "The main figures of the study and of its alternatives, side by side.",
    "methods/methods": "The methods text, for the paper.",
    "methods/agglom": "The references of the methods text.",
}


@dataclass(frozen=True)
class DataFile:
    name: str
    bytes: int
    sha256: str
    source: int
    """The number of its data source."""


@dataclass(frozen=True)
class DataSource:
    """One or more inputs that read the same files."""

    files: tuple[str, ...]
    address: str = ""
    layout: str = ""
    simulated: bool = False
    from_example: bool = False
    roles: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class ListedResult:
    stem: str
    script: str
    content: str
    formats: list[str] = field(default_factory=list)


def readme(plan: Plan, manifest: Mapping[str, Any], portable: Portable, left_out: list[str]) -> str:
    sources = _data_sources(plan.study, portable)
    files = _data_files(sources, manifest, portable)
    return _render(
        "README.md.j2",
        study=plan.study,
        manifest=manifest,
        other_seeds=_other_seeds(plan.study),
        sources=sources,
        files=files,
        data_bytes=sum(file.bytes for file in files),
        data_left_out=any(file.name in left_out for file in files),
        results_left_out=[name for name in left_out if name not in portable.files],
        run=Resources.of(plan),
        software_bytes=installed_bytes(),
        system=f"{platform.system()} ({platform.machine()})",
        results=_results(plan, manifest),
        tolerance=TOLERANCE,
    )


def licence() -> str:
    return _render("LICENSE.txt.j2")


def _render(template: str, **values: Any) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"text": _as_text, "code": _as_code}
    return environment.get_template(template).render(wheel=WHEEL, **values)


def _other_seeds(study: Study) -> dict[str, int]:
    seeds = {name: alternative.seed for name, alternative in alternatives_of(study).items()}
    return {name: seed for name, seed in seeds.items() if seed != study.seed}


def _data_sources(study: Study, portable: Portable) -> list[DataSource]:
    """The study's, and then those that only an alternative reads."""
    found: dict[tuple[str, ...], DataSource] = {}
    for alternative, variant in [("", study), *alternatives_of(study).items()]:
        for name, source in variant.inputs.given().items():
            for role, described in _sources_of_input(name, source, portable).items():
                if not alternative:
                    found.setdefault(described.files, described).roles.append(role)
                elif described.files not in found:
                    described.roles.append(f"{role}, in the alternative {alternative}")
                    found[described.files] = described
    return list(found.values())


def _sources_of_input(name: str, source: Source, portable: Portable) -> dict[str, DataSource]:
    """Its own files and each lookup table, by what they are used as."""
    role = name.replace("_", " ")
    paths = files_of({name: source.model_copy(update={"recode": {}})})
    own = DataSource(
        files=tuple(portable.names[str(path)] for path in paths),
        address=public_url(source.url) if source.url else "",
        layout=_LAYOUTS[source.format] if source.format else "",
        simulated=source.simulated,
        from_example=all(path.parent == EXAMPLE_DATA for path in paths),
    )
    lookups = {
        f"new codes for {column} in {role}": DataSource((portable.names[path],))
        for column, path in source.lookup_tables().items()
    }
    return {role: own} | lookups


def _data_files(
    sources: list[DataSource], manifest: Mapping[str, Any], portable: Portable
) -> list[DataFile]:
    hashes = {path: sha for of in manifest["input_hashes"].values() for path, sha in of.items()}
    files: dict[str, DataFile] = {}
    for number, source in enumerate(sources, start=1):
        for name in source.files:
            path = portable.files[name]
            files.setdefault(name, DataFile(name, path.stat().st_size, hashes[str(path)], number))
    return list(files.values())


def _results(plan: Plan, manifest: Mapping[str, Any]) -> list[ListedResult]:
    """One for each table or figure, with all its formats. Those of alternatives come last."""
    scripts = {}
    contents = dict(_OF_THE_WHOLE_STUDY)
    for place, stage in plan.stages[PUBLISHED].inputs.items():
        for file in read_json(plan.output / stage.receipt)["files"]:
            scripts[published_name(place, Path(file).relative_to(stage.folder))] = stage.script
        for stem, caption in read_part(plan.output / stage.folder).captions.items():
            contents[published_name(place, Path(stem))] = caption

    results: dict[tuple[str, str], ListedResult] = {}
    for name in sorted(manifest["files"], key=lambda name: name.startswith(f"{ALTERNATIVES}/")):
        path = PurePosixPath(name)
        stem = str(path.with_suffix(""))
        declared = declaration_of(name)
        content = declared.meaning if declared else _as_text(contents[stem])
        result = results.setdefault((stem, content), ListedResult(stem, scripts[name], content))
        result.formats.append(path.suffix[1:])
    return list(results.values())


def _as_text(text: object) -> str:
    """A user's text on one line, with nothing that Markdown would act on."""
    return re.sub(r"([\\`*_\[\]<>|#&~$])", r"\\\1", " ".join(str(text).split()))


def _as_code(name: object) -> str:
    is_plain = re.fullmatch(r"[\w ./:?=&%+,-]+", str(name))
    return f"`{name}`" if is_plain else _as_text(name)
