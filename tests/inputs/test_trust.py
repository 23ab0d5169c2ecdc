"""Options act or are named, every row is accounted for, and data are held against themselves."""

import re

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

from agglom import InputError
from agglom.core.notes import Notes
from agglom.geography import polygons
from agglom.inputs.sources import Source
from agglom.regional.counts import count_plants, with_map_positions
from agglom.regional.regions import describe_regions
from tests.test_cases import CASES

TABLES = {
    "establishments": "id,industry,lon,lat\n1,11,5,50\n2,12,6,51\n",
    "counts": "region,industry,plants\n1,11,5\n2,12,1\n",
    "regions": "region,lon,lat,area\n1,5,50,9\n2,6,51,9\n",
    "centres": "region,lon,lat\n1,5,50\n2,6,51\n",
    "links": "from,to\n1,3\n2,3\n",
    "industry_names": "industry,name\n1,a\n2,b\n",
    "panel": "region,year,value\n1,2000,5\n2,2000,1\n",
    "patents": (
        "patent,class,applied,granted\n1,a,1990-01-01,1992-01-01\n2,a,1990-01-01,1992-01-01\n"
    ),
    "patent_supplement": "patent,subclass\n1,a\n2,b\n",
    "inventors": "patent,inventor,place\n1,a,x\n2,b,x\n",
    "places": "place,lon,lat,area\n1,5,50,9\n2,6,51,9\n",
}
PATENTSVIEW = sorted(CASES.glob("*/patentsview-after-2015/g_*.tsv"))
FORMATS = {
    ("establishments", "tri"): (
        "id",
        ["TRIFD,PRIMARY NAICS,LONGITUDE,LATITUDE\n1,11,5,50\n2,12,6,51\n"],
    ),
    ("counts", "cbp"): ("industry", ["fipstate,fipscty,naics,est\n01,001,1,5\n01,003,2,1\n"]),
    ("counts", "qcew"): (
        "industry",
        [
            "area_fips,own_code,industry_code,agglvl_code,qtrly_estabs\n01001,5,1,74,5\n01003,5,2,74,1\n"
        ],
    ),
    ("patents", "patentsview"): ("patent", PATENTSVIEW),
    ("inventors", "patentsview"): ("patent", PATENTSVIEW),
    ("patents", "nber"): (
        "patent",
        ["PATENT,GDATE,APPYEAR,ASSIGNEE,ASSCODE,NCLASS\n1,9,1990,1,2,5\n2,9,1990,1,2,5\n"],
    ),
    ("places", "gazetteer"): (
        "place",
        [
            "USPS\tGEOID\tNAME\tALAND\tINTPTLAT\tINTPTLONG\nOH\t1\ta\t9\t40\t-83\nOH\t2\tb\t9\t41\t-83\n"
        ],
    ),
} | {(name, None): (text.partition(",")[0], [text]) for name, text in TABLES.items()}
IDLE = {
    "sheet": "a",
    "layer": "a",
    "member": "a",
    "unusable": [1],
    "withheld": "drop",
    "drop_duplicates": True,
    "repeats": "add",
    "user_agent": "a",
}
FITTING = {
    "crs": "EPSG:4326",
    "decimal": ".",
    "date_format": "%Y-%m-%d",
    "nested": "finest",
    "classes": "cpc",
}
FITTING |= {"encoding": "utf-8", "delimiter": ","}


def test_every_option_is_tried_below():
    others = {
        "path",
        "url",
        "sha256",
        "format",
        "simulated",
        "columns",
        "keep",
        "drop",
        "recode",
        "pad",
        "scale",
        # In test_described.py and test_advice.py:
        "header",
        "rows",
        "across",
        "fill_down",
        "total",
        "industry_digits",
    }
    assert set(Source.model_fields) == others | IDLE.keys() | FITTING.keys()


@pytest.mark.parametrize(("name", "layout"), FORMATS)
def test_each_option_acts_on_each_input_and_format_or_is_named(read, name, layout):
    key, files = FORMATS[name, layout]

    def codes(**options):
        read.notes.entries.clear()
        return list(read(name, *files, format=layout, **options)[key])

    every = codes()
    assert codes(keep={key: ["1", "77"]}) == ["1"] and "no row matches 77" in read.said
    assert codes(drop={key: ["1"]}) == every[1:]
    assert (
        codes(recode={key: {"1": "0.5", "77": "7"}}).count("0.5") == 1
        and "no row matches 77" in read.said
    )
    assert "001" in codes(pad={key: 3})
    assert codes(**IDLE) == every and all(
        f"'{option}' changed nothing" in read.said for option in IDLE
    )
    assert codes(**FITTING) == every
    assert ("'nested' changed nothing" in read.said) == (name != "counts")
    assert ("'classes' changed nothing" in read.said) == (
        (name, layout) != ("patents", "patentsview")
    )
    for option in (
        {"scale": {key: 2}},
        {"keep": {"nowhere": ["1"]}},
        {"columns": {"nowhere": "a"}},
    ):
        with pytest.raises(InputError, match=f"{key}|nowhere"):
            codes(**option)


def with_totals(truth, random):
    """Subtotals of runs of columns and of rows, under names that give nothing away."""
    for _ in range(2):
        parts = [truth.iloc[:, :3], truth.iloc[:, 3:]]
        if random.random() < 0.6:
            first = random.random() < 0.5
            sums = [
                part.sum(axis=1).rename(f"{'xy'[at]}{len(truth)}") for at, part in enumerate(parts)
            ]
            parts = [
                part
                for pair in zip(sums, parts, strict=True)
                for part in pair[:: 1 if first else -1]
            ]
        if random.random() < 0.6:
            parts.insert(random.choice([0, len(parts)]), truth.sum(axis=1).rename(f"z{len(truth)}"))
        truth = pd.concat(parts, axis=1).T
    return truth


@pytest.mark.parametrize("seed", range(30))
def test_rows_read_are_dropped_or_used_and_the_plants_used_are_the_truth(read, seed):
    random = np.random.default_rng(seed)
    truth = pd.DataFrame(
        random.integers(0, 900, (12, 6)), [f"r{at:02d}" for at in range(12)], list("abcdef")
    )
    table = with_totals(truth, random).rename_axis("region").reset_index()
    in_file = table.drop(columns="region").to_numpy().sum()
    if random.random() < 0.5:
        table = table.melt("region", var_name="industry", value_name="plants")
    text = table.to_csv(index=False, sep=str(random.choice(list(",;\t"))))
    text = (
        "A title\n" * int(random.integers(2))
        + text
        + "Source: simulated\n" * int(random.integers(2))
    )
    used = read("counts", text.encode(str(random.choice(["utf-8", "utf-16"]))))
    assert (
        used.pivot(index="region", columns="industry", values="plants").to_numpy().tolist()
        == truth.to_numpy().tolist()
    )
    accounts = {
        unit: [int(number.replace(",", "")) for number in re.findall(r"\d[\d,]*", account)]
        for unit, account in re.findall(r"(Rows|Cells|Plants): (.*? used)", read.said)
    }
    assert all(first - sum(lost) == left for first, *lost, left in accounts.values())
    assert accounts.get("Rows", accounts.get("Cells"))[-1] == len(used)
    assert accounts.get("Plants", [truth.to_numpy().sum()])[0] == in_file


@pytest.mark.parametrize("seed", range(3))
def test_no_total_is_found_among_many_small_random_counts(read, seed):
    counts = pd.DataFrame(np.random.default_rng(seed).poisson(2, (2000, 3)), columns=list("abc"))
    used = read("counts", counts.assign(region=counts.index + 10_000).to_csv(index=False))
    assert used["plants"].sum() == counts.to_numpy().sum() and "sum of others" not in read.said


def test_repeats_are_blamed_on_the_column_that_differs_and_the_advice_works(read):
    text = "region,industry,plants,owner,note\na,1,5,private,x\na,1,2,state,x\n"
    with pytest.raises(
        InputError, match=r"differ in 'owner' \(private, state\)(?s:.*)keep: {owner: private}"
    ):
        read("counts", text)
    assert read("counts", text, keep={"owner": ["private"]})["plants"].sum() == 5


def test_recode_takes_patterns(read):
    recode = {"region": {"R*": "*", "R9": "nine"}, "industry": {"*-*": "*.*"}}
    table = read("counts", "region,industry,plants\nR1,10-1,5\nR9,11-2,1\n", recode=recode)
    assert table[["region", "industry"]].to_numpy().tolist() == [["1", "10.1"], ["nine", "11.2"]]


def test_suppression_is_suspected_only_where_small_cells_are_missing(read, random):
    cells = pd.DataFrame(
        {"region": range(100, 400), "industry": "a", "plants": random.geometric(0.2, 300)}
    )
    read("counts", cells.to_csv(index=False))
    assert "suppressed" not in read.said
    read("counts", cells.query("plants > 2").to_csv(index=False))
    assert "suppressed" in read.said


def test_sheets_stack_as_files_do(read, tmp_path):
    with pd.ExcelWriter(path := tmp_path / "counts.xlsx") as book:
        for name, plants in {"north": 5, "south": 2}.items():
            pd.DataFrame({"region": [name], "industry": "a", "plants": plants}).to_excel(
                book, sheet_name=name
            )
    with pytest.raises(InputError, match=r"sheet: '\*'"):
        read("counts", path)
    assert [
        read("counts", path, sheet=sheet)["plants"].sum()
        for sheet in ("*", ["north", "south"], "south")
    ] == [7, 7, 2]


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp932", "東京都千代田区"), ("cp1252", "Gävleborg"), ("utf-8", "Gävleborg")],
)
@pytest.mark.parametrize("suffix", [".shp", ".geojson"])
def test_maps_get_the_same_detection_of_encodings(read, tmp_path, suffix, encoding, name):
    shapes = geopandas.GeoDataFrame(
        {"region": ["a"], "name": name}, geometry=[shapely.box(5, 50, 6, 51)], crs=4326
    )
    path = tmp_path / f"map{suffix}"
    if suffix == ".shp":
        shapes.to_file(path, encoding=encoding)
        path.with_suffix(".cpg").unlink()
    else:
        path.write_bytes(shapes.to_json(ensure_ascii=False).encode(encoding))
    assert list(read("regions", path)["name"]) == [name]


@pytest.mark.parametrize(
    ("x", "y", "crs", "cause"),
    [
        (5_500_000, 500_000, 25832, "exchanged"),
        (500, 5500, 25832, "in km"),
        (9, 50, 25832, "degrees"),
    ],
)
def test_coordinates_that_contradict_their_system_are_questioned(read, x, y, crs, cause):
    read("establishments", "industry,x,y\n1,500000,5500000\n", crs=str(crs))
    assert "area of use" not in read.said
    read("establishments", f"industry,x,y\n1,{x},{y}\n", crs=str(crs))
    assert re.search(f"area of use.*{cause}", read.said)


def wkt_map(shapes):
    return pd.DataFrame({"region": shapes.keys(), "geometry": shapes.values()}).to_csv(index=False)


def test_regions_meet_across_the_180th_meridian(read):
    boxes = {"a": shapely.box(178, -17, 180, -16), "b": shapely.box(-180, -17, -178, -16)}
    regions = describe_regions(read("regions", wkt_map(boxes), crs="4326"), None, Notes())
    assert polygons.contiguity(regions.geometry.to_numpy())["rook"].tolist() == [True]
    plants = read("establishments", "industry,lon,lat\n1,179,-16.5\n1,-179,-16.5\n1,-178.5,-16.5\n")
    assert count_plants(with_map_positions(regions, plants, Notes()), Notes())[
        "plants"
    ].tolist() == [1, 2]


def test_plants_go_to_the_finest_region_and_coarse_counts_get_advice_that_works(read):
    boxes = {
        "A": shapely.box(0, 0, 20, 10),
        "A1": shapely.box(0, 0, 10, 10),
        "A2": shapely.box(10, 0, 20, 10),
    }
    text = wkt_map(boxes | {"city": shapely.box(2, 2, 4, 4)})
    regions = describe_regions(read("regions", text, crs="km"), None, Notes())
    assert dict(zip(regions["region"], regions["area"], strict=True)) == {
        "A1": 96,
        "A2": 100,
        "city": 4,
    }
    plants = read("establishments", "industry,x,y\n1,3,3\n1,15,5\n", crs="km")
    assert count_plants(with_map_positions(regions, plants, Notes()), Notes())[
        "position"
    ].tolist() == [
        1,
        2,
    ]
    counts = read("counts", "region,industry,plants\nA,1,5\n")
    with pytest.raises(InputError, match="'keep' chooses the map's level") as refusal:
        count_plants(with_map_positions(regions, counts, Notes()), Notes())
    coarse = read("regions", text, crs="km", **refusal.value.remedies[0])
    assert count_plants(with_map_positions(coarse, counts, Notes()), Notes())["plants"].sum() == 5
