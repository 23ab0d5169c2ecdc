"""A symbolic link is read under its own name."""

import shutil

import pytest

from agglom import InputError
from agglom.core.home import HOME
from agglom.inputs.sources import Source
from agglom.journal.portable import Portable
from agglom.study.file import load_study
from agglom.workflow.check import check_study
from tests import planted


def paths(folder, *names):
    found = Source(path=list(names)).anchored(folder).path
    return [path.removeprefix(f"{folder}/") for path in found]


def test_years_come_from_the_names_that_the_pattern_matched(tmp_path):
    folder = shutil.copytree(HOME / "tests/cases/runs/symlink-takes-targets-name", tmp_path / "a")
    (folder / "plants_2010.csv").symlink_to("store/plants_2010_rev2.csv")
    (folder / "plants_2020.csv").symlink_to("store/plants_2019.csv")
    study = load_study(folder / "study.yaml")
    assert any("periods: 2010, 2020" in note.message for note in check_study(study))
    assert list(Portable.of(study).files) == ["data/plants_2010.csv", "data/plants_2020.csv"]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "store/deep").mkdir(parents=True)
    (tmp_path / "store/b.csv").touch()
    (tmp_path / "store/deep/c.csv").touch()
    (tmp_path / "2010").symlink_to("store/deep")
    return tmp_path


def test_a_linked_folder_keeps_its_name_and_its_real_parent(folder):
    assert paths(folder, "2*/c.csv", "2010/../b.csv") == ["2010/c.csv", "store/b.csv"]


def test_a_file_and_a_link_to_it_are_read_once(folder):
    (folder / "store/a.csv").symlink_to("b.csv")
    assert paths(folder, "store/*.csv") == ["store/b.csv"]


def test_a_link_to_one_part_of_a_shapefile_finds_the_others(folder, read):
    planted.grid_map(2, 10_000).set_crs(5070).to_file(folder / "store/counties.shp")
    (folder / "map.shp").symlink_to("store/counties.shp")
    (path,) = paths(folder, "map.shp")
    assert len(read("regions", folder / path)) == 4


def test_such_a_link_never_gives_its_targets_name_to_a_column(folder):
    planted.grid_map(2, 10_000).set_crs(5070).to_file(folder / "store/plants_v1.shp")
    (folder / "plants_2010.shp").symlink_to("store/plants_v1.shp")
    source = Source(path=["plants_*.shp"], columns={"year": {"file": "plants_*.shp"}})
    with pytest.raises(InputError, match=r"Link the other parts .* plants_2010\.dbf"):
        source.anchored(folder)
