import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from shapely import box

from agglom import InputError
from agglom.core.notes import Notes
from agglom.geography import polygons
from agglom.notebook.frames import links_from, regions_from
from agglom.regional.counts import count_plants, with_map_positions
from agglom.regional.links import link_regions
from agglom.regional.regions import describe_regions
from tests import planted


def described(shapes, codes=None, crs=None):
    frame = geopandas.GeoDataFrame(
        {"region": codes or list("abcdefgh")[: len(shapes)]}, geometry=shapes, crs=crs
    )
    return describe_regions(regions_from(frame, Notes()), None, Notes())


def pairs(table):
    return set(zip(table["first"], table["second"], strict=True))


@pytest.mark.parametrize("shrunk", [0, 1e-9, 0.004])
def test_contiguity_on_a_grid_equals_libpysals_even_across_slivers(shrunk):
    from libpysal.weights import lat2W

    cells = planted.grid_map(5).geometry.buffer(-shrunk, join_style="mitre").to_numpy()
    found = polygons.contiguity(cells)
    for rook, ours in ((True, found[found["rook"]]), (False, found)):
        theirs = lat2W(5, 5, rook=rook).neighbors
        assert pairs(ours) == {(a, b) for a in theirs for b in theirs[a] if a < b}
    assert polygons.on_outline(cells).sum() == 16


def test_borders_without_common_vertices_enclaves_islands_and_bridges():
    host = box(0, 0, 10, 10).difference(box(4, 4, 6, 6))
    regions = described([host, box(4, 4, 6, 6), box(10, 3, 15, 7), box(20, 0, 25, 5)])
    alone = link_regions(regions, None, notes := Notes())
    assert pairs(alone["links"]) == {(0, 1), (0, 2)} and alone["links"]["rook"].all()
    assert alone["standing"].values.tolist() == [[True, 0], [False, 0], [True, 0], [True, 1]]
    assert "no neighbour: d" in str(notes.entries[-1])
    assert shapely.contains_xy(regions.geometry, regions["x"], regions["y"]).all()
    bridge = links_from(pd.DataFrame({"from": ["c"], "to": ["d"]}), notes)
    assert not link_regions(regions, bridge, notes)["standing"]["component"].any()


def test_the_shore_of_a_lake_is_no_boundary():
    cells = planted.grid_map(5).drop(index=12).geometry.to_numpy()
    assert polygons.on_outline(cells).sum() == 16


def test_several_rows_and_invalid_polygons_become_one_valid_region_each():
    bow_tie = shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])
    regions = described([bow_tie, box(5, 0, 6, 1), box(10, 0, 13, 1)], ["a", "b", "b"])
    assert regions["area"].tolist() == [2, 4] and regions.is_valid.all()
    assert regions["x"][1] == 11.5  # The centroid, at 10, is not inside.


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:5070", "EPSG:2277", None])
def test_areas_are_in_square_km_in_any_system(crs):
    square = geopandas.GeoSeries([box(-99, 31, -98, 32)], crs=4326).to_crs(crs or 4326)
    exact = 6371.0088**2 * np.radians(1) * (np.sin(np.radians(32)) - np.sin(np.radians(31)))
    assert described(list(square), crs=crs)["area"].item() == pytest.approx(exact, rel=0.003)


def test_plants_are_placed_in_regions_or_reported():
    regions, notes = described([box(0, 0, 10, 10), box(10, 0, 20, 10)]), Notes()
    plants = pd.DataFrame({"x": [1, 10, 15, 20.1, 90], "y": 5.0, "industry": "i", "crs": "km"})
    counts = count_plants(
        with_map_positions(regions, plants.assign(file="p", row=range(5)), notes), notes
    )
    assert counts["plants"].tolist() == [2, 2] and "(row 4) outside" in str(notes.entries)
    with pytest.raises(InputError, match="lie outside"):
        count_plants(
            with_map_positions(regions, plants.assign(y=500.0, file="p", row=range(5)), notes),
            notes,
        )
