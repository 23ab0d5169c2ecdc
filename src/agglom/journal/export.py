"""`agglom export`: the declared result tables, for Excel or Stata."""

import tempfile
from dataclasses import dataclass
from pathlib import Path

from agglom.core.atomic import PARTIAL
from agglom.core.errors import InputError
from agglom.core.fingerprint import file_digest
from agglom.core.phrases import examples
from agglom.journal.stata import write_stata
from agglom.journal.workbook import write_workbook
from agglom.report.stored import StoredTable, read_stored
from agglom.study.model import Study
from agglom.workflow.exports import EXPORT, exported_files, record_export
from agglom.workflow.layout import ALTERNATIVES
from agglom.workflow.lock import lock_output
from agglom.workflow.published import declaration_of, finished_manifest
from agglom.workflow.status import plan_of, why_outdated

_WRITERS = {"xlsx": write_workbook, "dta": write_stata}


@dataclass(frozen=True)
class Exported:
    place: Path
    tables: int
    warnings: list[str]


def export_results(study: Study, kind: str) -> Exported:
    output = Path(str(study.output))
    exported = write_export(output, kind)
    if reason := _why_results_may_be_stale(study):
        exported.warnings.insert(0, reason)
    return exported


def write_export(output: Path, kind: str) -> Exported:
    """Export the results as they are."""
    manifest = finished_manifest(output)
    with lock_output(output), tempfile.TemporaryDirectory(prefix=PARTIAL, dir=output) as scratch:
        tables = _stored_tables(output, manifest["files"], manifest["study"].get("by"))
        count, warnings = _WRITERS[kind](tables, Path(scratch))
        written = _move_into_place(Path(scratch), output, kind)
    return Exported(written[0] if len(written) == 1 else output / EXPORT, count, warnings)


def _why_results_may_be_stale(study: Study) -> str:
    """Stored results can be exported without their inputs, and whichever version made them."""
    try:
        reason = why_outdated(plan_of(study))
    except InputError as error:
        return f"Whether the results are up to date could not be checked. {error}"
    return (
        f"The results are out of date: {reason}. They are exported as they are." if reason else ""
    )


def _stored_tables(output: Path, files: list[str], by: str | None) -> dict[str, StoredTable]:
    """Those of the study itself, and the comparison with its alternatives."""
    of_study = [name for name in files if not name.startswith(f"{ALTERNATIVES}/")]
    declared = {name: table for name in of_study if (table := declaration_of(name))}
    return {name: read_stored(output / name, table, by) for name, table in declared.items()}


def _move_into_place(scratch: Path, output: Path, kind: str) -> list[Path]:
    """Replace the last export of this kind, unless the user has since changed a file of it."""
    folder = output / EXPORT
    recorded = exported_files(output, kind)
    present = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*.*")}
    ours = {
        name
        for name, path in present.items()
        if name in recorded and file_digest(path) == recorded[name]
    }
    new = {p.relative_to(scratch).as_posix(): p for p in sorted(scratch.rglob("*")) if p.is_file()}
    digests = {name: file_digest(path) for name, path in new.items()}
    in_the_way = [
        name
        for name in new
        if name in present and name not in ours and file_digest(present[name]) != digests[name]
    ]
    if in_the_way:
        raise InputError(
            f"{folder} holds {examples(in_the_way)}, which agglom did not write or which has been "
            "edited since. Move or delete that, and export again."
        )
    for name in ours - set(new):
        present[name].unlink()
    for name, path in new.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        path.replace(folder / name)
    record_export(output, kind, digests)
    return [folder / name for name in new]
