"""`agglom pack`: a replication package of a study whose results are up to date."""

import json
import re
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from agglom.core.atomic import atomically
from agglom.core.errors import InputError
from agglom.core.fingerprint import file_digest
from agglom.core.phrases import examples
from agglom.journal import software
from agglom.journal.archive import add_file
from agglom.journal.contents import (
    CONTENTS,
    LICENCE,
    README,
    RESULTS,
    SOFTWARE,
    STUDY,
    PackageIndex,
    discloses_input,
)
from agglom.journal.deposit import NoPackageError, open_deposit
from agglom.journal.portable import Portable
from agglom.journal.readme import licence, readme
from agglom.study.model import Study
from agglom.workflow.lock import lock_output
from agglom.workflow.ownership import MANIFEST
from agglom.workflow.published import finished_manifest
from agglom.workflow.status import plan_of, why_outdated

_TEXT = (".md", ".yaml", ".json", ".html", ".csv", ".tex", ".txt")


def pack_study(study: Study, target: Path, with_data: bool = True) -> PackageIndex:
    output = Path(str(study.output))
    _require_replaceable(target)
    finished_manifest(output)
    with lock_output(output):
        plan = plan_of(study)
        if reason := why_outdated(plan):
            raise InputError(f"The results are out of date: {reason}. Run the study, then pack it.")
        manifest = finished_manifest(output)
        portable = Portable.of(study)
        results = {f"{RESULTS}/{name}": output / name for name in manifest["files"]}
        left_out = {} if with_data else portable.files | _disclosing_inputs(results)
        hashes = {name: file_digest(path) for name, path in left_out.items()}
        written: dict[str, Path | bytes] = {
            README: readme(plan, manifest, portable, list(left_out)).encode(),
            LICENCE: licence().encode(),
            STUDY: _study_file(study, portable),
            f"{RESULTS}/{MANIFEST}": _manifest_file(manifest, study, portable),
            **results,
        }
        _require_nothing_private(written, [*portable.private(), f"{output}/"])
        written |= portable.files
        written[f"{SOFTWARE}/requirements.txt"] = software.requirements(
            manifest["versions"]
        ).encode()
        written[f"{SOFTWARE}/{software.WHEEL}"] = software.wheel()
        with atomically(target) as partial, zipfile.ZipFile(partial, "w") as archive:
            packed = (name for name in written if name not in left_out)
            contents = PackageIndex(
                package_format=1,
                versions=manifest["versions"],
                code=software.own_code_digest(),
                files={name: add_file(archive, name, written[name]) for name in packed},
                left_out=hashes,
            )
            add_file(archive, CONTENTS, contents.model_dump_json(indent=2).encode())
    return contents


def _require_replaceable(target: Path) -> None:
    if target.suffix.lower() != ".zip":
        raise InputError(f"--to {target}: give the name of a file that ends in .zip.")
    if not target.exists():
        return
    no_package = f"{target} exists, and is no package of agglom's. Choose another name."
    if not target.is_file():
        raise InputError(no_package)
    try:
        with open_deposit(target) as deposit:
            changed = deposit.altered() + deposit.added() + deposit.supplied()
    except NoPackageError:
        raise InputError(no_package) from None
    if changed:
        raise InputError(
            f"{target} has been edited since it was packed: {examples(changed)}. Choose another "
            "name, and then copy your changes into the new package."
        )


def _disclosing_inputs(results: Mapping[str, Path]) -> dict[str, Path]:
    return {
        name: path
        for name, path in results.items()
        if discloses_input(name.removeprefix(f"{RESULTS}/"))
    }


def _study_file(study: Study, portable: Portable) -> bytes:
    settings = portable.settings(study.model_dump(mode="json", exclude_defaults=True))
    heading = f"# What differs from agglom's defaults. {RESULTS}/{MANIFEST} has every setting.\n"
    return (heading + yaml.safe_dump(settings, sort_keys=False, allow_unicode=True)).encode()


def _manifest_file(manifest: dict[str, Any], study: Study, portable: Portable) -> bytes:
    moved = {
        "study": portable.settings(study.plain()),
        "input_hashes": portable.renamed(manifest["input_hashes"]),
    }
    return (json.dumps(manifest | moved, indent=2, ensure_ascii=False) + "\n").encode()


def _require_nothing_private(files: Mapping[str, Path | bytes], private: list[str]) -> None:
    """The settings are rewritten. This catches a path that came in by another way."""
    for name, content in files.items():
        if name.endswith(_TEXT):
            text = content if isinstance(content, bytes) else content.read_bytes()
            found = (place for place in private if _holds(text, place.encode()))
            if place := next(found, None):
                raise InputError(
                    f"{name} would give away {place}. If the study's title, description or "
                    "names hold it, take it out and run the study again."
                )


def _holds(text: bytes, place: bytes) -> bool:
    """Whether it stands on its own, and not as the end of a relative path."""
    return place in text and bool(re.search(rb"(?<![\w./-])" + re.escape(place), text))
