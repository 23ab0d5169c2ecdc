"""Figures as files. They are drawn side by side, and kept for later runs."""

import io
import multiprocessing
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Protocol

from matplotlib.figure import Figure

from agglom.core.atomic import atomically
from agglom.report.style import GREY, VERMILION, laid_out

_FORMATS: dict[str, dict[str, Any]] = {
    "png": {"pil_kwargs": {"compress_level": 3}},
    "pdf": {"metadata": {"CreationDate": None}},
    "svg": {"metadata": {"Date": None}},
}
_LEAST_FOR_WORKERS = 4


class Keeper(Protocol):
    """Files from earlier runs of the same results, by name."""

    def load(self, name: str) -> bytes | None: ...

    def save(self, name: str, content: bytes) -> None: ...


@dataclass(frozen=True)
class Drawing:
    key: str
    """Its name among the kept figures."""
    make: Callable[[], Figure]
    formats: Sequence[str]
    dpi: int
    stratum: str
    simulated: bool

    def files(self) -> dict[str, bytes]:
        """Draw the figure, and give the content of its file in each format."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing from font")
            figure = self.make()
            if self.stratum:
                figure.text(0.01, 1, self.stratum[:60], va="bottom", color=GREY, size=7)
            if self.simulated:
                figure.text(
                    1, 1, "Simulated data ", ha="right", va="bottom", color=VERMILION, size=7
                )
            box = laid_out(figure, self.dpi)
            files = {}
            for suffix in self.formats:
                file = io.BytesIO()
                figure.savefig(
                    file, format=suffix, dpi=self.dpi, bbox_inches=box, **_FORMATS[suffix]
                )
                files[suffix] = file.getvalue()
        return files


def write_figures(
    drawings: Mapping[str, Drawing], folder: Path, keeper: Keeper, cores: int
) -> None:
    """Write each figure under its stem. Only those that the keeper lacks are drawn."""
    missing = {}
    for stem, drawing in drawings.items():
        lacking = []
        for suffix in drawing.formats:
            if content := keeper.load(drawing.key + suffix):
                _write(folder / f"{stem}.{suffix}", content)
            else:
                lacking.append(suffix)
        if lacking:
            missing[stem] = replace(drawing, formats=lacking)
    drawn = draw_all(list(missing.values()), cores)
    for (stem, drawing), files in zip(missing.items(), drawn, strict=True):
        for suffix, content in files.items():
            _write(folder / f"{stem}.{suffix}", content)
            keeper.save(drawing.key + suffix, content)
    print(f"figures: {len(missing)} drawn, {len(drawings) - len(missing)} kept")


def _write(path: Path, content: bytes) -> None:
    with atomically(path) as partial:
        partial.write_bytes(content)


_waiting: list[Drawing] = []
"""Workers are forks, so they find these here, with the data, and nothing is pickled."""


def draw_all(drawings: Sequence[Drawing], cores: int) -> Iterator[dict[str, bytes]]:
    if cores == 1 or len(drawings) < _LEAST_FOR_WORKERS or sys.platform != "linux":
        yield from map(Drawing.files, drawings)
        return
    _waiting[:] = drawings
    yield drawings[0].files()  # The fonts are then loaded once for all.
    workers = min(cores, len(drawings) // 2)
    with ProcessPoolExecutor(workers, multiprocessing.get_context("fork")) as pool:
        yield from pool.map(_files_of, range(1, len(drawings)))
    _waiting.clear()


def _files_of(number: int) -> dict[str, bytes]:
    return _waiting[number].files()
