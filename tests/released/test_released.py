"""Each archive is a simulated study, with the tables that the release of that format wrote.

Format 1 is 38b6d2c, and format 2 is a23e61f.
"""

import inspect
import json
import tarfile
from pathlib import Path

import geopandas
import pandas as pd
import pytest
import yaml

import agglom
from agglom.study.model import Study
from tests.workflow import harness

HERE = Path(__file__).parent
RELEASED = {n: yaml.safe_load((HERE / f"format_{n}.yaml").read_text()) for n in (1, 2)}

NEW_DEFAULTS = {
    1: {
        ("localization", "band"): "continuous",
        ("citations", "band"): "continuous",
        ("localization", "pair_sites"): "conditional",
        ("dynamics", "significance"): "drift",
    },
    2: {},
}
"""The earlier ones gave wrong answers."""
RESTORING_FORMAT_2 = {name: {"l_bandwidth_cap": None} for name in ("localization", "citations")}
"""The keys that restore its methods."""


@pytest.mark.parametrize("version", RELEASED)
def test_a_released_study_still_opens_and_its_defaults_still_hold(version):
    released = RELEASED[version]["study"]
    sections = {name: {} for name, value in released.items() if isinstance(value, dict)}
    bare = sections | {"inputs": {"establishments": "plants.csv"}}
    then, now = (Study.model_validate(content).plain() for content in (released, bare))
    for (section, key), default in NEW_DEFAULTS[version].items():
        assert now[section][key] == default != then[section][key]
        then[section][key] = default
    assert then == now


@pytest.mark.parametrize("version", RELEASED)
def test_released_functions_keep_their_arguments(version):
    for name, released in RELEASED[version]["calls"].items():
        now = inspect.signature(getattr(agglom, name)).parameters
        assert [argument for argument in now if argument in released] == released


def tables_in(path):
    if path.suffix == ".gpkg":
        layers = geopandas.list_layers(path)["name"]
        return {
            name: geopandas.read_file(path, layer=name).to_wkt(rounding_precision=6)
            for name in layers
        }
    readers = {".csv": pd.read_csv, ".parquet": pd.read_parquet}
    return {"": readers[path.suffix](path)} if path.suffix in readers else {}


def run_over_released(version, folder, keys, run):
    """For each table that the release wrote: its name, and the table then and now."""
    with tarfile.open(HERE / f"format_{version}.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    output = folder / "results/released"
    manifest = json.loads((output / "manifest.json").read_text())
    stored = [name for name in manifest["files"] if "/figures/" not in name]
    released = {name: tables_in(output / name) for name in stored}
    assert len(released) > 70

    content = yaml.safe_load((folder / "study.yaml").read_text())
    for section, restoring in keys.items():
        content[section] |= restoring
    run(harness.Study.of(content, folder, output))
    now = json.loads((output / "manifest.json").read_text())
    kept = set(manifest["files"]) if version > 1 else set(stored)
    assert set(manifest) <= set(now) and kept - set(now["files"]) == set()
    for name, layers in released.items():
        fresh = tables_in(output / name)
        for layer, table in layers.items():
            yield name, table, fresh[layer]


def test_format_1_keeps_every_file_and_column(tmp_path):
    for name, then, now in run_over_released(1, tmp_path, {}, harness.Study.run_in_process):
        assert set(then) <= set(now), name


def test_format_2_keeps_every_file_column_and_value(tmp_path):
    run = harness.Study.run_in_process
    for name, then, now in run_over_released(2, tmp_path, RESTORING_FORMAT_2, run):
        # Another processor rounds single precision differently.
        pd.testing.assert_frame_equal(now[list(then)], then, rtol=1e-4, atol=1e-8, obj=name)
