"""GDAL reads a map or a raster with its companions, and nothing else."""

import gzip
import json
import sqlite3
import threading
import zipfile
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
import rasterio

from agglom import InputError
from agglom.inputs.sources import Source
from agglom.regional.economic_area import economic_areas
from agglom.regional.regions import describe_regions
from agglom.workflow.contents import files_of
from tests import planted

SQUARES = planted.grid_map(2, 10_000).set_crs(5070)
RING = [[10, 50], [10, 51], [11, 51], [11, 50], [10, 50]]
FEATURE = {
    "type": "Feature",
    "properties": {"region": "R0", "type": "link"},
    "geometry": {"type": "Polygon", "coordinates": [RING]},
}
COLLECTION = {"type": "FeatureCollection", "features": [FEATURE]}
TOPOLOGY = {
    "type": "Topology",
    "arcs": [RING],
    "objects": {
        "areas": {
            "type": "GeometryCollection",
            "geometries": [{"type": "Polygon", "arcs": [[0]], "properties": {"region": "R0"}}],
        }
    },
}
ESRI = {
    "geometryType": "esriGeometryPolygon",
    "spatialReference": {"wkid": 4326},
    "fields": [{"name": "region", "type": "esriFieldTypeString"}],
    "features": [{"attributes": {"region": "R0"}, "geometry": {"rings": [RING]}}],
}
WORLD_FILE = "10000\n0\n0\n-10000\n5000\n15000\n"
GEOTRANSFORM = "<GeoTransform>0, 10000, 0, 20000, 0, -10000</GeoTransform>"


@pytest.fixture
def server(monkeypatch):
    class Counter(BaseHTTPRequestHandler):
        def do_GET(self):
            self.server.asked += 1
            self.send_error(404)

        do_HEAD = do_GET

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Counter) as server:
        server.asked = 0
        server.url = f"http://127.0.0.1:{server.server_port}/file"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(COLLECTION),
        json.dumps(FEATURE),
        json.dumps(TOPOLOGY),
        json.dumps(ESRI),
        json.dumps(COLLECTION | {"conformsTo": ["[ogc-json-fg-1-0.1:core]"]}),
        json.dumps(FEATURE) + "\n" + json.dumps(FEATURE).replace("R0", "R1"),
        "\ufeff" + json.dumps(COLLECTION),
        json.dumps(COLLECTION | {"name": "a//b,]"}).replace("}]", "}, ] /* mine */"),
    ],
    ids=["GeoJSON", "feature", "TopoJSON", "Esri", "JSON-FG", "sequence", "byte-order mark", "lax"],
)
def test_each_kind_of_json_map_is_read(read, text):
    regions = read("regions", text)
    assert regions["region"].iloc[0] == "R0"
    assert list(regions.total_bounds) == [10, 50, 11, 51]


@pytest.mark.parametrize("disguise", [{}, {"features": []}, COLLECTION])
def test_a_pipeline_is_never_run(read, disguise):
    other = read.folder / "other.geojson"
    other.write_text(json.dumps(COLLECTION).replace("R0", "elsewhere"))
    pipeline = {"type": "gdal_streamed_alg", "command_line": f"gdal vector pipeline ! read {other}"}
    text = json.dumps({"note": pipeline} | pipeline | disguise)
    if disguise == COLLECTION:
        assert list(read("regions", text)["region"]) == ["R0"]
    else:
        with pytest.raises(InputError, match=r"no map|not a readable map|no layer"):
            read("regions", text)


@pytest.mark.parametrize("key", ["crs", "CRS", r"\u0063rs"])
@pytest.mark.parametrize("kind", ["link", "URL"])
@pytest.mark.parametrize("before", ['"features"', '"coordinates"'])
def test_a_linked_coordinate_system_is_never_fetched(read, server, key, kind, before):
    link = json.dumps({"type": kind, "properties": {"href": server.url, "url": server.url}})
    text = json.dumps(COLLECTION).replace(before, f'"{key}": {link}, {before}')
    with pytest.raises(InputError, match="Set 'crs'"):
        read("regions", text)
    assert list(read("regions", text, crs="EPSG:4326")["region"]) == ["R0"]
    assert server.asked == 0


@pytest.mark.parametrize("driver", ["GPKG", "SQLite"])
def test_a_database_that_opens_other_files_is_refused(read, driver):
    path = read.folder / "map.gpkg"
    SQUARES.to_file(path, driver=driver)
    assert len(read("regions", path)) == 4
    definition = "CREATE VIRTUAL TABLE more USING VirtualOGR('other.geojson')"
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA writable_schema = ON")
        row = ("table", "more", "more", 0, definition)
        database.execute("INSERT INTO sqlite_master VALUES (?, ?, ?, ?, ?)", row)
    with pytest.raises(InputError, match=r"refers to other files.*VirtualOGR"):
        read("regions", path)


def test_a_geopackage_that_is_open_elsewhere_is_read_with_its_latest_edits(read):
    path = read.folder / "map.gpkg"
    SQUARES.to_file(path, SPATIAL_INDEX="NO")
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("UPDATE map SET region = 'edited' WHERE fid = 1")
        assert "edited" in set(read("regions", path)["region"])
        assert names_of_files(path) == ["map.gpkg", "map.gpkg-wal"]


@pytest.mark.parametrize("name", ["counties.geojson", "counties.shp", "a!b.zip.shp"])
def test_a_layer_keeps_the_name_of_its_file(read, name):
    suffix = name[name.rindex(".") :]
    SQUARES.to_file(read.folder / f"written{suffix}", **nameless(suffix))
    stem = name.removesuffix(suffix)
    for path in read.folder.glob("written.*"):
        path.rename(path.with_name(stem + path.suffix))
    assert len(read("regions", read.folder / name, layer=stem)) == 4


def nameless(suffix):
    return {"WRITE_NAME": "NO"} if suffix == ".geojson" else {}


def names_of_files(path):
    return [file.name for file in files_of({"input": Source(path=[str(path)])})]


def write_bare_raster(path):
    with (
        pytest.warns(rasterio.errors.NotGeoreferencedWarning),
        rasterio.open(path, "w", "GTiff", 2, 2, 1, dtype="uint8") as raster,
    ):
        raster.write(np.array([[[1, 7], [7, 7]]], np.uint8))
    return path


def economic_areas_of(read, raster):
    SQUARES.to_file(read.folder / "map.gpkg")
    regions = describe_regions(read("regions", read.folder / "map.gpkg"), None, read.notes)
    land = read("land_cover", raster, crs="EPSG:5070", unusable=[1])
    return sorted(economic_areas(regions, land, read.notes)["economic_area"].round())


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("cover.tfw", WORLD_FILE),
        ("cover.TFW", WORLD_FILE),
        ("cover.tifw", WORLD_FILE),
        ("cover.wld", WORLD_FILE),
        ("cover.tif.aux.xml", f"<PAMDataset>{GEOTRANSFORM}</PAMDataset>"),
    ],
)
def test_a_file_that_places_a_raster_is_read_and_counted_as_input(read, name, content, packed):
    raster = write_bare_raster(read.folder / "cover.tif")
    (read.folder / name).write_text(content)
    assert names_of_files(raster) == ["cover.tif", name]
    if packed:
        with zipfile.ZipFile(read.folder / "cover.zip", "w") as archive:
            for file in (raster, read.folder / name):
                archive.write(file, f"land/{file.name}")
        raster = read.folder / "cover.zip"
    assert economic_areas_of(read, raster) == [1, 100, 100, 100]


def test_a_compressed_raster_is_read(read):
    place = {"transform": rasterio.Affine(10_000, 0, 0, 0, -10_000, 20_000)}
    path = read.folder / "cover.tif"
    with rasterio.open(path, "w", "GTiff", 2, 2, 1, dtype="uint8", **place) as raster:
        raster.write(np.array([[[1, 7], [7, 7]]], np.uint8))
    assert economic_areas_of(read, gzip.compress(path.read_bytes())) == [1, 100, 100, 100]


@pytest.mark.parametrize(
    "name", ["cover.tif.ovr", "cover.aux", "cover.tif.msk", "cover.tif.aux.xml"]
)
def test_no_file_beside_a_raster_leads_gdal_elsewhere(read, server, name):
    raster = write_bare_raster(read.folder / "cover.tif")
    (read.folder / "cover.tfw").write_text(WORLD_FILE)
    address = f"/vsicurl/{server.url}"
    if name.endswith(".xml"):
        item = f'<MDI key="OVERVIEW_FILE">{address}</MDI>'
        content = f'<PAMDataset><Metadata domain="OVERVIEWS">{item}</Metadata></PAMDataset>'
    else:
        source = f"<SimpleSource><SourceFilename>{address}</SourceFilename></SimpleSource>"
        band = f'<VRTRasterBand dataType="Byte" band="1">{source}</VRTRasterBand>'
        content = f'<VRTDataset rasterXSize="2" rasterYSize="2">{band}</VRTDataset>'
    (read.folder / name).write_text(content)
    if name.endswith((".xml", ".msk")):
        with pytest.raises(InputError, match=r"refers to another file|must be a TIFF"):
            economic_areas_of(read, raster)
    else:
        assert economic_areas_of(read, raster) == [1, 100, 100, 100]
    assert server.asked == 0


@pytest.mark.parametrize(
    ("nodata", "expected"),
    [(1, [50, 50, 100, 100]), (9, [50, 50, 100, 100]), (7, [1, 1, 100, 100])],
)
def test_an_unusable_class_counts_although_it_marks_missing_data(read, nodata, expected):
    place = {"transform": rasterio.Affine(5_000, 0, 0, 0, -20_000, 20_000), "nodata": nodata}
    path = read.folder / "cover.tif"
    with rasterio.open(path, "w", "GTiff", 4, 1, 1, dtype="uint8", **place) as raster:
        raster.write(np.array([[[1, 7, 9, 7]]], np.uint8))
    assert economic_areas_of(read, path) == expected
    assert ("also an unusable class" in read.said) == (nodata == 1)
