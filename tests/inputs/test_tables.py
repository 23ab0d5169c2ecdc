import bz2
import gzip
import io
import lzma
import zipfile

import numpy as np
import pandas as pd
import pytest

from agglom import InputError
from agglom.inputs.tables import layouts

CLEAN = "industry,lon,lat,employment\n0111,8.5,47.25,1200\n0112,9.125,48.5,35\nNA,-3.75,40.5,7\n"
FRAME = pd.read_csv(io.StringIO(CLEAN), dtype={"industry": str}, keep_default_na=False)
HEADER, BODY = CLEAN.split("\n", 1)


def saved(method, **options):
    stream = io.BytesIO()
    getattr(FRAME, method)(stream, **options)
    return stream.getvalue()


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return stream.getvalue()


# Each way of saving the same table, and a part of what the user is told about it.
FORMS = {
    "byte-order mark": (CLEAN.encode("utf-8-sig"), "byte-order mark"),
    "utf-16": (CLEAN.replace(",", "\t").encode("utf-16"), "utf-16"),
    "utf-16 without a mark": (CLEAN.encode("utf-16-le"), "utf-16-le"),
    "windows line ends": (CLEAN.replace("\n", "\r\n"), ""),
    "old mac line ends": (CLEAN.replace("\n", "\r"), ""),
    "decimal commas": (CLEAN.replace(",", ";").replace(".", ","), "decimal comma"),
    "thousands": (CLEAN.replace("1200", '"1,200"'), "between thousands"),
    "german thousands": (
        CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        "comma",
    ),
    "spaced thousands": (CLEAN.replace("1200", "1\u00a0200"), ""),
    "titles": ("Table 1: Plants\nSurvey of 2020, all sizes\n\n" + CLEAN, "above the header"),
    "a second header": (f"{HEADER}\ncode,degrees,degrees,persons\n{BODY}", "second header"),
    "notes": (CLEAN + "\nSource: our survey, 2020\n", "notes below"),
    "empty rows": (CLEAN.replace("\nNA", "\n\n,,,\nNA"), "2 empty rows"),
    "a total": (CLEAN + "Total,,,1242\n", "of totals"),
    "synonyms": (f" NAICS ,Lng,LATITUDE, Employees\n{BODY}", "from 'Lng'"),
    "stray spaces": (CLEAN.replace(",", " , "), ""),
    "gzip": (gzip.compress(CLEAN.encode()), ""),
    "bzip2": (bz2.compress(CLEAN.encode()), ""),
    "xz": (lzma.compress(CLEAN.encode()), ""),
    "zip": (zipped(plants_csv=CLEAN, README_txt="About"), ""),
    "excel": (saved("to_excel", index=False, startrow=2), ""),
    "stata": (saved("to_stata", write_index=False), ""),
    "parquet": (saved("to_parquet"), ""),
}


def assert_is_the_clean_table(table):
    assert table["industry"].tolist() == ["0111", "0112", "NA"]
    assert np.array_equal(table[["x", "y", "employment"]], FRAME[["lon", "lat", "employment"]])


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_table_and_reports_its_repair(read, form):
    content, repair = FORMS[form]
    assert_is_the_clean_table(read("establishments", content))
    assert repair in read.said


def test_several_files_are_one_input(read):
    first, rest = BODY.split("\n", 1)
    other = f"{HEADER}\n{rest}".replace(",", ";")
    assert_is_the_clean_table(read("establishments", f"{HEADER}\n{first}\n", other))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Bäckerei Zürich", "cp1252"),
        ("食料品製造業", "cp932"),
        ("食料品の製造", "euc_jp"),
        ("Производство хлеба", "cp1251"),
    ],
)
def test_code_pages_are_detected(read, name, encoding):
    table = read("industry_names", f"industry,name\n1,{name}\n".encode(encoding))
    assert table["name"].tolist() == [name] and "Not UTF-8" in read.said


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("industry,lon\n1,2\n", "no column 'lat'.*'columns'"),
        ("industry,lon,lat\n1,40.7,-104\n1,41,-100\n", "look swapped"),
        ("industry,lon,lat\n1,40.7,-74\n1,41,-80\n", "look swapped"),
        ("industry,lon,lat\n1,200,40\n1,-100,41\n", "longitude is out of the range.*row 2"),
        ("industry,lon,lat\n1,500000,4000000\n", "need 'crs'"),
        ("industry,lon,lat\n1,5,50\n1,5x,50\n", "'lon' is not a number.*5x, row 3"),
        ("industry;x;y;employment\n1;5;50;1.234\n", "decimal mark or a thousands.*Set decimal"),
        ("industry,lon,lat\n1,5,50\n1,5,5,50\n", "row 3 has 4 cells"),
        ('industry,lon,lat\n"1,5,50\n2,6,50\n', "quote that opens in row 2"),
        ("industry,lon,lat\n3.11E+05,5,50\n", "scientific notation"),
        ("industry,lon,lat,lat\n1,5,50,51\n", "could each be 'lat'"),
        ("industry,lon,lat\n1,about 5,east\n2,6,50\n", "not a number.*row 2"),
        ("industry,lon,lat\n食品制造,5,50\n".encode("gbk"), "Chinese, Korean"),
        ("industry,lon,lat\nâéü,5,50\n".encode() + b"\xe9,5,50\n", "stray byte"),
        ("industry,lon,lat\n", "no rows"),
        (b"", "is empty"),
        ("<!doctype html><p>Not found", "web page"),
        (gzip.compress(CLEAN.encode())[:-12], "damaged or cut short"),
        (zipped(a_csv=CLEAN, b_csv=CLEAN), "Set 'member'"),
    ],
)
def test_doubt_is_an_error_that_names_the_cause(read, content, words):
    with pytest.raises(InputError, match=f"file0.csv.*{words}"):
        read("establishments", content)


@pytest.mark.parametrize(
    "pack",
    [
        lambda: gzip.compress(CLEAN.encode() + b"1" * 60_000_000),
        lambda: zipped(a_csv=b"1" * 60_000_000),
        lambda: zipped(**{f"{number}_csv": "" for number in range(10_001)}),
        lambda: CLEAN + "1" * 2_000_000,
    ],
)
def test_oversized_inputs_are_refused(read, pack):
    with pytest.raises(InputError, match="limit"):
        read("establishments", pack())


def test_rows_without_coordinates_are_counted_and_a_withheld_size_is_not_zero(read):
    table = read("establishments", CLEAN + "1,,,5\n1,0,0,5\n2,9,48,(D)\n")
    assert len(table) == 4 and np.isnan(table["employment"].iloc[-1])
    assert "Dropped 2 rows (rows 5, 6) without coordinates" in read.said


def test_a_study_filters_and_drops_duplicates_without_a_script(read):
    text = "id,industry,lon,lat,Year,state\n" + "".join(
        f"{plant},1,{plant},50,{year},{state}\n"
        for plant, year, state in [
            (1, 2020, "A"),
            (1, 2020, "A"),
            (2, 2019, "A"),
            (3, 2021, "B"),
            (4, 2021, "A"),
        ]
    )
    options = {"keep": {"year": ["2020..2025"]}, "drop": {"state": ["B"]}, "drop_duplicates": True}
    assert read("establishments", text, **options)["x"].tolist() == [1, 4]
    assert read.said.count("left out 1 row") == 2 and "whose id repeats" in read.said


@pytest.mark.parametrize(
    ("written", "options"),
    [
        (["1999-02-01", "1999-12-31"], {}),
        (["01/02/1999", "31/12/1999"], {}),
        (["2/1/1999", "12/31/1999"], {}),
        (["01feb1999", "31dec1999"], {}),
        (["01.02.99", "31.12.99"], {"date_format": "%d.%m.%y"}),
    ],
)
def test_dates_are_read_in_one_order(read, written, options):
    text = "patent,applied\n" + "".join(f"{at},{date}\n" for at, date in enumerate(written))
    dates = read("patent_supplement", text + "9,soon\n", **options)["applied"]
    assert dates[:2].astype(str).tolist() == ["1999-02-01", "1999-12-31"]
    assert "unreadable date in 1 row" in read.said


@pytest.mark.parametrize(
    "written", ['"4,000,001"', "4 000 001", "4.000.001", "４０００００１", "4000001.0"]
)
def test_codes_that_were_formatted_as_numbers_are_restored(read, written):
    table = read("inventors", f"patent,inventor,place\n-,,\n{written},a,1\n")
    assert table["patent"].tolist() == ["4000001"]


@pytest.mark.parametrize(
    "name", ["patents", "inventors", "places", "panel", "counts", "regions", "links"]
)
def test_a_header_alone_is_a_clear_error(read, name):
    with pytest.raises(InputError, match="no rows"):
        read(name, ",".join(getattr(layouts, name.upper()).columns) + "\n")


def test_an_ambiguous_date_is_an_error(read):
    with pytest.raises(InputError, match=r"ambiguous.*date_format"):
        read("patent_supplement", "patent,applied\n1,01/02/1999\n2,03/04/1999\n")
