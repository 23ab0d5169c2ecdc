import geopandas
import numpy as np
import pytest
import rasterio
from shapely import LineString, box

from agglom import InputError
from agglom.core.notes import Notes
from agglom.inputs.read_log import ReadLog
from agglom.inputs.sources import Source
from agglom.inputs.tables.land import read_land_cover
from agglom.notebook.frames import regions_from
from agglom.regional.economic_area import economic_areas
from agglom.regional.links import link_regions, measure_links
from agglom.regional.regions import describe_regions
from tests import planted


@pytest.fixture
def regions():
    """Four squares with centres at 5 and 15 km."""
    return describe_regions(regions_from(planted.grid_map(2), Notes()), None, Notes())


def shapes(*geometry):
    return geopandas.GeoDataFrame({"file": ["shapes"] * len(geometry)}, geometry=list(geometry))


def lengths(regions, *lines):
    notes, links = Notes(), link_regions(regions, None, Notes())["links"]
    table = measure_links(regions, links, shapes(*map(LineString, lines)), notes)
    return table.set_index(["first", "second"]), "\n".join(map(str, notes.entries))


def test_a_road_distance_has_both_legs_and_turns_where_roads_cross(regions):
    table, _ = lengths(regions, [(-5, 3), (25, 3)], [(18, -5), (18, 25)], [(-5, 16), (17.99, 16)])
    assert table.loc[(0, 1), "length"] == pytest.approx(2 + 10 + 2)
    assert table.loc[(0, 2), "length"] == pytest.approx(2 + 13 + 13 + 13 + 1)


def test_centres_ignore_a_stray_piece_of_road_and_fallbacks_are_reported(regions):
    table, said = lengths(regions, [(0, 3), (20, 3)], [(0, 16), (20, 16)], [(5, 5), (5.2, 5)])
    assert table.loc[(0, 1), "length"] == pytest.approx(14)
    assert table.loc[(0, 2), ["length", "measured"]].tolist() == [10, "direct"]
    assert "Of 6 links, 4 have no route" in said


def test_roads_that_lie_elsewhere_are_an_error(regions):
    with pytest.raises(InputError, match=r"roads lie elsewhere, from \(900, 900\).*r000"):
        lengths(regions, [(900, 900), (950, 950)])


def test_overlapping_unusable_land_counts_once_and_some_area_always_remains(regions):
    notes = Notes()
    land = shapes(box(0, 0, 4, 10), box(2, 0, 6, 10), box(10, 10, 20, 20))
    assert economic_areas(regions, land, notes)["economic_area"].tolist() == pytest.approx(
        [40, 100, 100, 1]
    )
    assert "raised to 1%" in notes.entries[0].message


def test_raster_cells_count_by_the_part_that_a_region_covers(tmp_path):
    frame = planted.grid_map(2, 10_000).set_crs(5070)
    regions = describe_regions(regions_from(frame, Notes()), None, Notes())
    place = {"crs": "EPSG:5070", "transform": rasterio.Affine(8000, 0, 0, 0, -20_000, 20_000)}
    with rasterio.open(tmp_path / "l.tif", "w", "GTiff", 3, 1, 1, dtype="uint8", **place) as raster:
        raster.write(np.array([[[7, 1, 7]]], np.uint8))
    source = Source(path=[str(tmp_path / "l.tif")], unusable=[1])
    land = read_land_cover(source, ReadLog(source))
    assert economic_areas(regions, land, Notes())["economic_area"].tolist() == pytest.approx(
        [80, 40] * 2
    )
