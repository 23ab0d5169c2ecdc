"""Any ordinary table can be described by options, and then reads to the truth."""

import re

import geopandas
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely

from agglom import InputError
from agglom.geography.land import raster_cover
from agglom.inputs.files import grids

REGIONS = [f"{state}{county:03d}" for state in (71, 72, 73) for county in (1, 3, 15, 107)]
INDUSTRIES = ["311", "312", "321", "325", "331", "339"]


def truth_of(random):
    return pd.DataFrame(random.integers(1, 900, (12, 6)), REGIONS, INDUSTRIES)


def long(truth):
    return [[region, code, plants] for (region, code), plants in truth.stack().items()]


def headerless(truth, random, folder):
    columns = {
        name: {"position": at + 1} for at, name in enumerate(["region", "industry", "plants"])
    }
    return [long(truth)], {"header": 0, "columns": columns}


def joined(truth, random, folder):
    rows = [[region[:2], int(region[2:]), *rest] for region, *rest in long(truth)]
    return [[["st", "cty", "industry", "plants"], *rows]], {"columns": {"region": ["st", "cty"]}}


def one_file_an_industry(truth, random, folder):
    files = [[["region", "plants"], *map(list, truth[code].items())] for code in truth]
    codes = {str(at): code for at, code in enumerate(INDUSTRIES)}
    return files, {"columns": {"industry": {"file": "file*.csv"}}, "recode": {"industry": codes}}


def merged_header(truth, random, folder):
    top = [["region", "Food", "", "Other", "", "", ""], ["", *INDUSTRIES]]
    return [top + truth.reset_index().to_numpy().tolist()], {"header": [1, 2]}


def among_other_tables(truth, random, folder):
    other = [["region", "industry", "plants"], ["71001", "311", 5], []]
    return [[*other, other[0], *long(truth), [], *other]], {"rows": [5, 76]}


def regions_across(truth, random, folder):
    return [[["industry", *REGIONS], *truth.T.reset_index().to_numpy().tolist()]], {
        "across": "region"
    }


def years_across(truth, random, folder):
    rows = [[*row, random.integers(900)] for row in long(truth)]
    return [[["region", "industry", 2010, 2015], *rows]], {"across": "year", "keep": {"year": 2010}}


def written_once(truth, random, folder):
    rows = [[region if code == "311" else "", code, n] for region, code, n in long(truth)]
    return [[["region", "industry", "plants"], *rows]], {"fill_down": "region"}


def in_parts(truth, random, folder):
    rows = [[*cell, part] for *cell, n in long(truth) for part in (n // 3, n - n // 3)]
    return [[["region", "industry", "plants"], *rows]], {"repeats": "add"}


def old_codes(truth, random, folder):
    (folder / "codes.csv").write_text("old,new\n" + "".join(f"o{c[::-1]},{c}\n" for c in truth))
    rows = [[f"Area [{region}]", f"o{code[::-1]}", n] for region, code, n in long(truth)]
    recode = {"industry": str(folder / "codes.csv"), "region": {"*[*]": "{2}"}}
    return [[["region", "industry", "plants"], *rows]], {"recode": recode}


def jobs_beside(truth, random, folder):
    both = pd.concat([truth.add_prefix("Est "), (9 * truth).add_prefix("Emp ")], axis=1)
    rows = [["region", *both], *both.reset_index().to_numpy().tolist()]
    return [rows], {"columns": {"plants": "Est *", "employment": "Emp *"}}


FORMS = [headerless, joined, one_file_an_industry, merged_header, among_other_tables]
FORMS += [regions_across, years_across, written_once, in_parts, old_codes, jobs_beside]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("form", FORMS)
def test_a_described_table_reads_to_the_truth_and_accounts_for_its_rows(read, form, seed):
    random = np.random.default_rng(seed)
    truth = truth_of(random)
    files, options = form(truth, random, read.folder)
    mark, end = random.choice(list(",;\t")), random.choice(["\n", "\r\n"])
    encoding = random.choice(["utf-8", "utf-8-sig", "utf-16"])
    texts = [end.join(mark.join(map(str, row)) for row in rows).encode(encoding) for rows in files]
    used = read("counts", *texts, total=int(truth.to_numpy().sum()), **options)
    found = used.pivot(index="region", columns="industry", values="plants")
    assert found.to_dict() == truth.to_dict() and "changed nothing" not in read.said
    account = re.search(r"(?:Rows|Cells): (.*? used)", read.said)[1]
    first, *lost, left = (int(n.replace(",", "")) for n in re.findall(r"\d[\d,]*", account))
    assert first - sum(lost) == left == len(used)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("unit", [1, 5, 10])
def test_a_rounded_total_is_dropped_or_named_whatever_its_label(read, seed, unit):
    random = np.random.default_rng(seed)
    exact = truth_of(random) + random.random((12, 6))
    exact.insert(int(random.choice([0, 6])), "zz", exact.sum(axis=1))
    table = (exact / unit).round().astype(int) * unit
    used = read("counts", table.rename_axis("region").to_csv())
    assert set(INDUSTRIES) <= set(used["industry"])
    assert "zz is the sum of others" in read.said or "zz may be the sum of others" in read.said


def test_notes_are_grouped_by_their_kind_across_files(read):
    files = [
        f"Title {at}\nregion,industry,plants\n{at}0,a,5\n{at}1,b,7\n" + "\n" * at
        for at in (1, 2, 3)
    ]
    read("counts", *files)
    grouped = [note.kind for note in read.notes.entries if "alike in 2 more files" in note.message]
    assert sorted(grouped) == ["columns", "empty rows", "rows above the header"]


@pytest.mark.parametrize(
    "odd",
    [
        "",
        "\n",
        ",,,\n",
        "id,industry,lon,lat\n",
        'x,"a\nb",5,50\n',
        'x, "a,b",5,50\n',
        "x,a\n",
        'x,"a,b", 5,50\r\n',
    ],
)
@pytest.mark.parametrize("ending", ["", "Source: simulated,,,\n"])
def test_the_quick_way_through_a_file_reads_as_the_careful_one(read, monkeypatch, odd, ending):
    rows = [f"p{at},0{at % 7},{5 + at / 997},{50 + at / 991}\n" for at in range(400)]
    text = "".join(["id,industry,lon,lat\n", *rows[:300], odd, *rows[300:], ending])
    careful, said = read("establishments", text), read.said
    read.notes.entries.clear()
    monkeypatch.setattr(grids, "_CHUNK_CELLS", 400)
    pd.testing.assert_frame_equal(read("establishments", text), careful)
    assert sorted(read.said.splitlines()) == sorted(said.splitlines())


def test_a_map_of_regions_is_not_taken_for_outlines_of_plants(read):
    text = f'industry,geometry\na,"{shapely.box(5, 50, 6, 51)}"\n'
    with pytest.raises(InputError, match="over 10 km wide"):
        read("establishments", text, crs="4326")


@pytest.mark.parametrize(("flip", "angle"), [(-1, 0), (1, 0), (-1, 30), (1, 90)])
def test_a_raster_covers_the_same_land_however_it_is_turned(tmp_path, flip, angle):
    cos, sin = 10 * np.cos(np.radians(angle)), 10 * np.sin(np.radians(angle))
    place = rasterio.Affine(cos, -sin * flip, 500, sin, cos * flip, 900)
    cells = np.zeros((10, 10), np.uint8)
    cells[:3], cells[9] = 1, 255
    profile = {"width": 10, "height": 10, "count": 1, "dtype": "uint8", "nodata": 255}
    with rasterio.open(tmp_path / "cover.tif", "w", transform=place, crs=3035, **profile) as raster:
        raster.write(cells, 1)
    halves = geopandas.GeoSeries([shapely.box(0, 0, 10, 5), shapely.box(0, 5, 10, 20)], crs=3035)
    regions = geopandas.GeoDataFrame(geometry=halves.affine_transform(place.to_shapely()))
    with rasterio.open(tmp_path / "cover.tif") as raster:
        found = raster_cover(regions, raster, "EPSG:3035", [1])
    np.testing.assert_allclose(found, [[50, 40], [30, 0]], atol=1e-4)
