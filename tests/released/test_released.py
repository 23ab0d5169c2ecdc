import inspect
import json
import tarfile
from pathlib import Path

import geopandas
import pandas as pd
import yaml

import agglom
from agglom.study.model import Study
from tests.workflow import harness

RELEASED = yaml.safe_load(Path(__file__).with_name("format_1.yaml").read_text())


NEW_DEFAULTS = {
    ("localization", "band"): "continuous",
    ("citations", "band"): "continuous",
    ("localization", "pair_sites"): "conditional",
    ("dynamics", "significance"): "drift",
}
"""The earlier ones gave wrong answers."""


def test_a_released_study_still_opens_and_its_defaults_still_hold():
    sections = {name: {} for name, value in RELEASED["study"].items() if isinstance(value, dict)}
    bare = sections | {"inputs": {"establishments": "plants.csv"}}
    then, now = (Study.model_validate(own).plain() for own in (RELEASED["study"], bare))
    for (section, key), default in NEW_DEFAULTS.items():
        assert now[section][key] == default != then[section][key]
        then[section][key] = default
    assert then == now


def test_released_functions_keep_their_arguments():
    for name, released in RELEASED["calls"].items():
        now = inspect.signature(getattr(agglom, name)).parameters
        assert [argument for argument in now if argument in released] == released


def columns_of(path):
    if path.suffix == ".gpkg":
        layers = geopandas.list_layers(path)["name"]
        return {
            (layer, name) for layer in layers for name in geopandas.read_file(path, layer=layer)
        }
    readers = {".csv": pd.read_csv, ".parquet": pd.read_parquet}
    return set(readers[path.suffix](path)) if path.suffix in readers else set()


def test_a_released_study_runs_over_its_results_and_keeps_every_file_and_column(tmp_path):
    """format_1.tar.xz is a simulated study with the results that 38b6d2c wrote for it."""
    with tarfile.open(Path(__file__).with_name("format_1.tar.xz")) as archive:
        archive.extractall(tmp_path, filter="data")
    output = tmp_path / "results/released"
    manifest = json.loads((output / "manifest.json").read_text())
    stored = [name for name in manifest["files"] if "/figures/" not in name]
    released = {name: columns_of(output / name) for name in stored}
    assert len(released) > 70 and sum(map(len, released.values())) > 400

    harness.Study(tmp_path / "study.yaml", output).run()
    now = json.loads((output / "manifest.json").read_text())
    assert set(manifest) <= set(now) and set(released) <= set(now["files"])
    lost = {name: columns - columns_of(output / name) for name, columns in released.items()}
    assert {name: columns for name, columns in lost.items() if columns} == {}
