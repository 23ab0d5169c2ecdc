"""`agglom check` of a large clean CSV file, against `pandas.read_csv`."""

import subprocess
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
    """The whole command, with its start, on three million simulated plants. Best of three."""
    with tempfile.TemporaryDirectory() as scratch:
        write_register(table := Path(scratch, "plants.csv"))
        study = Path(scratch, "study.yaml")
        study.write_text("inputs: {establishments: plants.csv}\nlocalization:\n")
        check = partial(
            subprocess.run, [*program(), "check", study], check=True, capture_output=True
        )
        plain, ours = seconds(pd.read_csv, table, repeats=3), seconds(check, repeats=3)
    print(f"pandas.read_csv {plain:.2f} s, agglom check {ours:.1f} s: {ours / plain:.1f} times")


if __name__ == "__main__":
    main(register)
