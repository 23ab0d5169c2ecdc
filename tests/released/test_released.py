"""Each archive is a simulated study, with the tables that the release of that format wrote.

Format 1 is 38b6d2c, format 2 is a23e61f, and format 3 is ac79808. The last also has its figures,
the records of its cache, and its replication package. Two files that hold other software are not
stored: the page, and the package's wheel.
"""

import inspect
import json
import shutil
import tarfile
from pathlib import Path

import geopandas
import pandas as pd
import pytest
import yaml

import agglom
from agglom.journal.compare import Agreement
from agglom.journal.export import export_results
from agglom.study.file import load_study
from agglom.study.model import Study
from tests.journal.test_package import verify
from tests.workflow import harness

HERE = Path(__file__).parent
RELEASED = {n: yaml.safe_load((HERE / f"format_{n}.yaml").read_text()) for n in (1, 2, 3)}

NEW_DEFAULTS = {
    1: {
        ("localization", "band"): "continuous",
        ("citations", "band"): "continuous",
        ("localization", "pair_sites"): "conditional",
        ("dynamics", "significance"): "drift",
    },
    2: {},
    3: {},
}
"""The earlier ones gave wrong answers."""
RESTORING_FORMAT_2 = {name: {"l_bandwidth_cap": None} for name in ("localization", "citations")}
RESTORING_FORMAT_3 = {}
"""The keys that restore each format's methods."""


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


def extract(version, folder):
    with tarfile.open(HERE / f"format_{version}.tar.xz") as archive:
        archive.extractall(folder, filter="data")


def run_over_released(version, folder, keys):
    """For each table that the release wrote: its name, and the table then and now."""
    extract(version, folder)
    output = folder / "results/released"
    manifest = json.loads((output / "manifest.json").read_text())
    stored = [name for name in manifest["files"] if "/figures/" not in name]
    released = {name: tables_in(output / name) for name in stored}
    assert len(released) > 70

    content = yaml.safe_load((folder / "study.yaml").read_text())
    for section, restoring in keys.items():
        content[section] |= restoring
    harness.Study.of(content, folder, output).run_in_process()
    now = json.loads((output / "manifest.json").read_text())
    kept = set(manifest["files"]) if version > 1 else set(stored)
    assert set(manifest) <= set(now) and kept - set(now["files"]) == set()
    for name, layers in released.items():
        fresh = tables_in(output / name)
        for layer, table in layers.items():
            yield name, table, fresh[layer]


def test_format_1_keeps_every_file_and_column(tmp_path):
    for name, then, now in run_over_released(1, tmp_path, {}):
        assert set(then) <= set(now), name


@pytest.mark.parametrize(("version", "keys"), [(2, RESTORING_FORMAT_2), (3, RESTORING_FORMAT_3)])
def test_later_formats_keep_every_file_column_and_value(tmp_path, version, keys):
    for name, then, now in run_over_released(version, tmp_path, keys):
        # Another processor rounds single precision differently.
        pd.testing.assert_frame_equal(now[list(then)], then, rtol=1e-4, atol=1e-8, obj=name)


def test_results_of_format_3_are_exported_without_a_new_run(tmp_path):
    extract(3, tmp_path)
    output = tmp_path / "results/released"
    export_results(load_study(tmp_path / "study.yaml", {"output": str(output)}), "dta")
    stored = pd.read_csv(output / "localization/ratios.csv")
    exported = pd.read_stata(next(output.glob("export/**/localization_ratios.dta")))
    assert list(exported["ratio"]) == pytest.approx(list(stored["ratio"]), nan_ok=True)


@pytest.mark.slow
def test_every_table_of_a_package_of_format_3_is_reproduced(tmp_path):
    extract(3, tmp_path / "stored")
    package = shutil.make_archive(tmp_path / "package", "zip", tmp_path / "stored/package")
    verification = verify(Path(package), tmp_path)
    not_stored = ["results/report.html", "software/agglom-0.3.0-py3-none-any.whl"]
    assert sorted(verification.altered) == not_stored
    assert len(verification.tables) > 300
    for name, outcome in verification.tables.items():
        assert outcome.agreement is not Agreement.DIFFERENT, (name, outcome.detail)
