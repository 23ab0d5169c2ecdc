"""An unpacked package from a stranger. Nothing in it is run, and nothing outside it is read."""

import os
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from agglom.core.errors import InputError
from agglom.core.fingerprint import file_digest
from agglom.core.phrases import counted, examples, shorten
from agglom.journal.contents import DATA, STUDY, PackageIndex
from agglom.journal.deposit import inside, open_deposit
from agglom.study.alternatives import all_sources
from agglom.study.file import load_study
from agglom.study.model import Study
from agglom.workflow.contents import files_of


@dataclass(frozen=True)
class Received:
    folder: Path
    contents: PackageIndex
    altered: list[str]
    """The files that are missing, or not as they were packed."""
    added: list[str]
    """The files that `pack` did not write. They are not unpacked."""

    @classmethod
    def unpacked(cls, package: Path, folder: Path) -> Self:
        with open_deposit(package) as deposit:
            deposit.copy_to(folder)
            return cls(folder, deposit.index, deposit.altered(), deposit.added())

    def supply(self, data: Path | None) -> list[str]:
        """Copy in the inputs that were left out. Returns those that are not the authors' own."""
        wanted = {n: h for n, h in self.contents.left_out.items() if n.startswith(f"{DATA}/")}
        if data and not wanted:
            raise InputError("The package has its data, so leave --data out.")
        if data and not data.is_dir():
            raise InputError(f"--data {data} is not a folder.")
        offered = _files_under(data) if data else []
        missing = []
        other = []
        for name, digest in wanted.items():
            target = inside(self.folder, name)
            named = [path for path in offered if path.name == target.name] or [target]
            exact = [path for path in named if _has_hash(path, digest)]
            source = (exact or named)[0]
            if not source.is_file():
                missing.append(target.name)
            elif source != target:
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, target)
            if not exact:
                other.append(name)
        if missing:
            remedy = (
                f"The folder {data.resolve()} lacks them" if data else "Give their folder as --data"
            )
            raise InputError(
                "The package was made without its data, and needs "
                f"{counted(len(missing), 'file')}: {examples(missing)}. {remedy}. The package's "
                "README.md has their sources."
            )
        return other

    def study(self, output: Path) -> Study:
        """Its study, to be run on this machine and into `output`, whatever it says itself."""
        study = load_study(self.folder / STUDY, {"output": str(output), "compute": None})
        listed = {
            inside(self.folder, name) for name in self.contents.files | self.contents.left_out
        }
        for key, source in all_sources(study).items():
            if source.url:
                raise InputError(f"{STUDY}: {key} is a URL. A package may read only its own files.")
            for path in files_of({key: source}):
                if path not in listed:
                    raise InputError(
                        f"{STUDY}: {key} reads {shorten(str(path), 200)}, which is not one of the "
                        "package's own files."
                    )
        return study


def _files_under(folder: Path) -> list[Path]:
    """Also through linked folders, each of which is entered once."""
    files: list[Path] = []
    entered = set()
    for parent, folders, names in os.walk(folder, followlinks=True):
        if Path(parent).resolve() in entered:
            folders.clear()
            continue
        entered.add(Path(parent).resolve())
        files += [Path(parent, name) for name in names]
    return sorted(filter(Path.is_file, files))


def _has_hash(path: Path, digest: str) -> bool:
    return path.is_file() and file_digest(path) == digest
