"""The small runs that people repeat, compared with an earlier release.

AGGLOM_BASELINE names the interpreter of that release's installation. The two run alternately.
"""

import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

from benchmarks.measure import main, real_data

_TURNS = 2


def _programs() -> dict[str, list[str]]:
    if not os.environ.get("AGGLOM_BASELINE"):
        sys.exit("This needs AGGLOM_BASELINE: see docs/performance.md.")
    interpreters = {"baseline": os.environ["AGGLOM_BASELINE"], "now": sys.executable}
    return {name: [python, "-m", "agglom"] for name, python in interpreters.items()}


def _timed(program: list[str], output: Path, *study: Path) -> tuple[float, float]:
    """Seconds on the clock and of all cores."""
    command = [*program, "run", *study, "--cores", "2", "--output", output]
    before, began = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]), time.perf_counter()
    subprocess.run(command, check=True, capture_output=True, text=True, cwd=output.parent)
    busy = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return time.perf_counter() - began, busy


def _files(output: Path) -> set[str]:
    return set(json.loads((output / "manifest.json").read_text())["files"])


def _side_by_side(scratch: Path, *study: Path) -> None:
    """The best of a few turns, since the first also compiles the kernels."""
    timings: dict[str, list[tuple[float, float]]] = {}
    for turn in range(_TURNS):
        for name, program in _programs().items():
            timings.setdefault(name, []).append(_timed(program, scratch / f"{name}{turn}", *study))
    for name, found in timings.items():
        files = len(_files(scratch / f"{name}0"))
        print(f"{name}: {min(found)[0]:.1f} s, {min(found)[1]:.1f} core-seconds, {files} files")
    print(f"Ratio: {min(timings['baseline'])[0] / min(timings['now'])[0]:.2f}")
    print(
        "Only the baseline wrote: "
        f"{sorted(_files(scratch / 'baseline0') - _files(scratch / 'now0'))}"
    )


def starter() -> None:
    """the study that the baseline's `agglom init` writes"""
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run(
            [*_programs()["baseline"], "init", folder := Path(scratch, "mine")],
            check=True,
            capture_output=True,
        )
        _side_by_side(Path(scratch), folder / "study.yaml")


def example() -> None:
    """each release's own example"""
    with tempfile.TemporaryDirectory() as scratch:
        _side_by_side(Path(scratch))


def drawing() -> None:
    """the figures of TRI by decade: 12 industries and three analyses"""
    codes = [
        "3111",
        "3115",
        "3116",
        "3141",
        "3211",
        "3241",
        "3251",
        "3273",
        "3344",
        "3363",
        "3364",
        "3371",
    ]
    study = {
        "by": "year",
        "inputs": {
            "establishments": str(real_data() / "us-plants/TRI_by_decade.csv.gz"),
            "regions": "example:counties.parquet",
        },
        "industries": {"digits": 4, "include": codes},
        "localization": {},
        "clusters": {"reference": "plants"},
        "concentration": {"delta": 1},
    }
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "study.yaml")
        for name, program in _programs().items():
            output = Path(scratch, name)
            steps = {
                "The whole study": {"dpi": 201},
                "All its figures again": {},
                "Two industries": {"industries": codes[:2]},
                "A third added": {"industries": codes[:3]},
            }
            for step, figures in steps.items():
                path.write_text(yaml.safe_dump(study | {"figures": figures}))
                took, busy = _timed(program, output, path)
                files = sum("/figures/" in file for file in _files(output))
                print(
                    f"{name}, {step}: {took:.0f} s, {busy:.0f} core-seconds, {files} files",
                    flush=True,
                )


if __name__ == "__main__":
    main(starter, example, drawing)
