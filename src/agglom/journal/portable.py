"""A study that runs from any folder: its files under data/, and no setting of this machine."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any, Self

from agglom.core.urls import public_url
from agglom.inputs.files.downloads import paths_of
from agglom.inputs.sources import Source
from agglom.journal.contents import DATA
from agglom.study.alternatives import all_sources
from agglom.study.model import Study
from agglom.workflow.contents import files_of


@dataclass(frozen=True)
class Portable:
    files: dict[str, Path]
    """The inputs, by their names in the package."""
    names: dict[str, str]
    """The name in the package of each path and URL of the study."""

    @classmethod
    def of(cls, study: Study) -> Self:
        sources = all_sources(study)
        files = _gathered(_kept_names(sources))
        names = {str(path): name for name, path in files.items()}
        for source in sources.values():
            if source.url:
                names[source.url] = names[str(paths_of(source)[0])]
        return cls(files, names)

    def settings(self, study: Mapping[str, Any]) -> dict[str, Any]:
        kept = {key: value for key, value in study.items() if key not in ("output", "compute")}
        return dict(self.renamed(kept))

    def renamed(self, value: Any) -> Any:
        """JSON data with the package's names. A download becomes a file like any other."""
        if isinstance(value, list):
            return list(map(self.renamed, value))
        if not isinstance(value, Mapping):
            return self.names.get(value, value) if isinstance(value, str) else value
        renamed = {self.renamed(key): self.renamed(item) for key, item in value.items()}
        if isinstance(value.get("url"), str) and value["url"] in self.names:
            renamed["path"] = [renamed.pop("url")]
        return renamed

    def private(self) -> list[str]:
        """The study's paths, and those of its URLs that hold more than an address."""
        return [
            place for place in self.names if Path(place).is_absolute() or public_url(place) != place
        ]


def _kept_names(sources: Mapping[str, Source]) -> dict[Path, int]:
    """For each file, how many names at the end of its path the package must keep.

    That is one, unless a column comes from a folder's name, as with `{file: "*/plants.csv"}`.
    """
    kept: dict[Path, int] = {}
    for key, source in sources.items():
        depths = [part.file.count("/") + 1 for part in source.file_parts()]
        for path in files_of({key: source}):
            depth = min(max(depths, default=1), len(path.parents))
            kept[path] = max(depth, kept.get(path, 1))
    return kept


def _gathered(kept_names: Mapping[Path, int]) -> dict[str, Path]:
    """Files keep their names, which readers go by, and a shapefile's parts stay together."""
    folders: dict[Path, list[Path]] = {}
    for path, depth in kept_names.items():
        folders.setdefault(path.parents[depth - 1], []).append(path)
    files: dict[str, Path] = {}
    for root, together in folders.items():
        taken = {name.casefold() for name in files}
        for number in count(1):
            folder = DATA if number == 1 else f"{DATA}/{number}"
            named = {f"{folder}/{path.relative_to(root).as_posix()}": path for path in together}
            if taken.isdisjoint(map(str.casefold, named)):
                files |= named
                break
    return files
