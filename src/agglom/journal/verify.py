"""`agglom verify`: run a package's study afresh, and compare its tables with the packaged ones."""

import shutil
import tempfile
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from rich.console import Console

from agglom.core.errors import InputError
from agglom.core.phrases import counted, examples, shorten
from agglom.core.versions import package_versions
from agglom.journal.compare import TOLERANCE, Agreement, Outcome, compare_tables
from agglom.journal.contents import LICENCE, README, RESULTS, STUDY, PackageIndex, discloses_input
from agglom.journal.deposit import inside
from agglom.journal.received import Received
from agglom.journal.software import own_code_digest
from agglom.study.model import Study
from agglom.workflow.launch import launch
from agglom.workflow.ownership import MANIFEST
from agglom.workflow.published import finished_manifest

_FOR_AUTHORS = (README, LICENCE)


@dataclass(frozen=True)
class Verification:
    tables: dict[str, Outcome]
    altered: list[str]
    """The files that lack their recorded hashes."""
    other_files: dict[str, bool]
    """Figures, layers and the page, and whether each is the same. Fonts alone can change them."""
    edited: list[str]
    """Of the files that the authors are to complete."""
    added: list[str]

    @property
    def agrees(self) -> bool:
        differs = any(outcome.agreement is Agreement.DIFFERENT for outcome in self.tables.values())
        return not differs and not self.altered


def verify_package(
    source: Path, into: Path | None, data: Path | None, cores: int, console: Console
) -> bool:
    """Returns whether the results agree. If they do, a temporary folder is removed."""
    folder = _fresh_folder(into)

    def run(study: Study) -> None:
        launch(study, folder / "package" / STUDY, cores, [], console)

    def warn(message: str) -> None:
        console.print(f"  ! {message}", style="yellow")

    try:
        found = verify_in(folder, source, data, run, warn)
    except BaseException:
        if not (folder / "rerun").exists():  # It is as it was, and can be given again.
            shutil.rmtree(folder / "package" if into else folder, ignore_errors=True)
        raise
    _show(found, console)
    if found.agrees and not into:
        shutil.rmtree(folder)
    else:
        console.print(f"The package is in {folder / 'package'}, and the run in {folder / 'rerun'}.")
    return found.agrees


def verify_in(
    folder: Path,
    source: Path,
    data: Path | None,
    run: Callable[[Study], None],
    warn: Callable[[str], None],
) -> Verification:
    package = Received.unpacked(source, folder / "package")
    output = folder / "rerun"
    edited = [name for name in package.altered if name in _FOR_AUTHORS]
    altered = [name for name in package.altered if name not in _FOR_AUTHORS]
    if altered:
        warn(f"Changed or removed since it was packed: {examples(altered)}.")
    if other_data := package.supply(data):
        warn(f"Not the files that the authors used: {examples(other_data)}.")
    if differences := _other_software(package.contents):
        warn(f"It was made with {examples(differences)}. Its README says how to install that.")
    run(package.study(output))
    fresh = finished_manifest(output)["output_hashes"]
    same_build = package.contents.code == own_code_digest()
    tables = {}
    others = {}
    packed = _results(package.contents.files)
    left_out = _results(package.contents.left_out)
    names = {*fresh, *packed}
    for name in sorted(names - {MANIFEST}):
        is_withheld = name in left_out and discloses_input(name)
        if not _is_table(name, names):
            others[name] = fresh.get(name) == (left_out if is_withheld else packed).get(name)
        elif not is_withheld:
            packaged = inside(package.folder / RESULTS, name)
            tables[name] = compare_tables(packaged, inside(output, name), same_build)
        else:
            agreement = (
                Agreement.IDENTICAL if fresh.get(name) == left_out[name] else Agreement.DIFFERENT
            )
            tables[name] = Outcome(agreement, "by its hash, since the package leaves it out")
    return Verification(tables, [*altered, *other_data], others, edited, package.added)


def _fresh_folder(into: Path | None) -> Path:
    if into is None:
        return Path(tempfile.mkdtemp(prefix="agglom-verify-")).resolve()
    if into.exists() and (not into.is_dir() or any(into.iterdir())):
        raise InputError(f"--into {into} is not an empty folder. Name a new one.")
    into.mkdir(parents=True, exist_ok=True)
    return into.resolve()


def _other_software(contents: PackageIndex) -> list[str]:
    here = package_versions()
    found = [f"{name} {v}" for name, v in contents.versions.items() if here.get(name, v) != v]
    if contents.versions.get("agglom") == here["agglom"] and contents.code != own_code_digest():
        found.append(f"another build of agglom {here['agglom']}")
    return found


def _results(hashes: Mapping[str, str]) -> dict[str, str]:
    prefix = f"{RESULTS}/"
    return {name.removeprefix(prefix): hashes[name] for name in hashes if name.startswith(prefix)}


def _is_table(name: str, names: set[str]) -> bool:
    is_typeset = name.endswith(".tex") and f"{name.removesuffix('.tex')}.csv" in names
    return is_typeset or name.endswith((".csv", ".parquet"))


def _show(found: Verification, console: Console) -> None:
    console.print()
    for agreement in Agreement:
        for name, outcome in found.tables.items():
            if outcome.agreement is agreement:
                detail = f" ({outcome.detail})" if outcome.detail else ""
                style = "red" if agreement is Agreement.DIFFERENT else None
                console.print(f"  {agreement}: {shorten(name, 300)}{detail}", style=style)
    counts = Counter(outcome.agreement for outcome in found.tables.values())
    tally = ", ".join(
        f"{counts[agreement]:,} {agreement}" for agreement in Agreement if counts[agreement]
    )
    console.print(f"\n{counted(len(found.tables), 'table')}: {tally}.")
    console.print(f"The tolerance is {TOLERANCE}.")
    if unlike := [name for name, same in found.other_files.items() if not same]:
        console.print(
            f"Of {len(found.other_files):,} figures and other files, which are not judged, "
            f"{len(unlike):,} came out with other bytes: {examples(unlike, 3)}."
        )
    if found.edited:
        console.print(
            f"Edited or removed since it was packed, which is no fault: {examples(found.edited)}."
        )
    if found.added:
        console.print(f"Added since it was packed, and not checked: {examples(found.added)}.")
    if found.altered:
        console.print(f"These lack their recorded hashes: {examples(found.altered)}.")
    console.print("The results agree." if found.agrees else "The results differ.", style="bold")
