"""`agglom check` of a large clean CSV file, against `pandas.read_csv`."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import main, program, seconds

PLANTS = 3_000_000


def write_register(path: Path) -> None:
    """Simulated plants in 289 industries, scattered around 3,000 towns."""
    random = np.random.default_rng(1)
    towns = random.uniform((-120, 30), (-75, 48), (3000, 2))
    sites = towns[random.integers(len(towns), size=PLANTS)] + random.normal(0, 0.1, (PLANTS, 2))
    plants = {
        "id": np.arange(PLANTS) + 10_000_000,
        "industry": 3000 + random.integers(289, size=PLANTS),
        "lon": sites[:, 0].round(5),
        "lat": sites[:, 1].round(5),
        "employment": random.geometric(0.05, PLANTS),
    }
    pd.DataFrame(plants).to_csv(path, index=False)


def register() -> None:
    """The whole command, with its start, on three million simulated plants. Best of five."""
    with tempfile.TemporaryDirectory() as scratch:
        write_register(table := Path(scratch, "plants.csv"))
        study = Path(scratch, "study.yaml")
        study.write_text("inputs: {establishments: plants.csv}\nlocalization:\n")
        check = partial(
            subprocess.run, [*program(), "check", study], check=True, capture_output=True
        )
        script = [sys.executable, "-c", f"import pandas; pandas.read_csv({str(table)!r})"]
        timings = [
            seconds(check, repeats=5),
            seconds(partial(subprocess.run, script, check=True), repeats=5),
            seconds(pd.read_csv, table, repeats=5),
        ]
    ours, command, call = timings
    print(f"agglom check: {ours:.1f} s")
    print(f"A script that calls pandas.read_csv: {command:.2f} s, so {ours / command:.1f} times")
    print(f"That call alone: {call:.2f} s, so {ours / call:.1f} times")


if __name__ == "__main__":
    main(register)
