import pandas as pd
import pytest

from agglom import InputError
from agglom.core.notes import Notes
from agglom.notebook.frames import plants_from

HEADER = "region,industry,plants\n"


def cells(table):
    return {(row.region, row.industry): row.plants for row in table.itertuples()}


@pytest.mark.parametrize(
    "content",
    [
        "FIPS,NAICS,Establishments\n01001,31,4\n10003,31,2\n10003,42,5\n",
        "FIPS,NAICS,Establishments\n1001,31,4\n10003,31,2\n10003,42,5\n",
        "FIPS,NAICS,Establishments\n1001.0,31.0,4.0\n10003.0,31.0,2.0\n10003.0,42.0,5.0\n",
        "fips,county name,31,42,Total\n01001,Autauga,4,,4\n10003,New Castle,2,5,7\nTotal,,6,5,11\n",
    ],
)
def test_long_wide_and_mangled_codes_give_the_same_counts(read, content):
    assert cells(read("counts", content)) == {
        ("01001", "31"): 4,
        ("10003", "31"): 2,
        ("10003", "42"): 5,
    }


def test_nested_codes_are_not_counted_twice(read):
    table = read(
        "counts",
        HEADER + "a,31,10\na,311,7\na,3111,4\na,3112,3\na,312,2\nb,31,1\nb,311,1\nb,3111,1\n",
    )
    assert table["plants"].sum() == 11 and "nested" in read.said
    assert cells(table[table["partial"]]) == {("a", "31"): 1}


def test_serial_codes_that_only_look_nested_stay_apart(read):
    table = read("counts", HEADER + "".join(f"a,{code},{code}\n" for code in range(1, 13)))
    assert table["plants"].sum() == 78 and not table["partial"].any()


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("b,1,-2", "negative.*-2, row 3"),
        ("b,1,2.5", "fractional.*2.5, row 3"),
        ("a,1,3", "duplicated"),
    ]
    + [
        (f"b,1,{mark}", "withheld.*region b, industry 1")
        for mark in ("(D)", "N", "..", "<3", "", "NA")
    ],
)
def test_impossible_and_withheld_counts_are_errors_with_examples(read, row, words):
    with pytest.raises(InputError, match=words):
        read("counts", f"{HEADER}a,1,5\n{row}\nc,1,1\n")


def test_section_letters_are_refused_until_they_are_dropped(read):
    text = HEADER + "a,C,7\na,10,4\na,25,3\n"
    with pytest.raises(InputError, match="look like sections"):
        read("counts", text)
    assert read("counts", text, drop={"industry": ["?"]})["plants"].sum() == 7


def test_the_columns_of_a_wide_table_can_be_filtered(read):
    text = "region,101,102,Einwohner\na,1,2,9000\nb,3,4,8000\n"
    read("counts", text)
    assert "'Einwohner' has over 95% of all plants" in read.said
    assert read("counts", text, drop={"industry": ["Einwohner"]})["plants"].sum() == 10
    panel = read("panel", "region,1990,1991,2000\na,1,2,3\n", keep={"year": ["*0"]})
    assert panel["value"].tolist() == [1, 3]


def test_recoded_regions_are_summed(read):
    table = read("counts", HEADER + "a,1,5\nb,1,2\nc,1,1\n", recode={"region": {"b": "a"}})
    assert cells(table) == {("a", "1"): 7, ("c", "1"): 1}


@pytest.mark.parametrize(
    ("counts", "words"),
    [
        ([5, 3_000_000_000], r"region r1, industry a \(row 3\) has 3,000,000,000 plants.*a cell"),
        ([5, 10**30], "region r1, industry a.*a cell"),
        ([41_000_000 + at**2 for at in range(5)], "region r4.*the table has 205,000,030.*limit"),
    ],
)
def test_too_many_plants_are_refused_and_the_cell_is_named(read, counts, words):
    rows = "".join(f"r{at},a,{count}\n" for at, count in enumerate(counts))
    with pytest.raises(InputError, match=words):
        read("counts", HEADER + rows)


def test_jobs_alone_are_read_and_withheld_ones_are_not_zero(read):
    text = "region,industry,jobs\na,31,90\na,311,50\na,312,(D)\nb,31,(D)\nb,311,7\nb,42,3\n"
    table = read("counts", text, nested="finest")
    assert "plants" not in table and "100 jobs in 2 regions" in read.said
    assert table["employment"].fillna(-1).tolist() == [40, 50, -1, 7, 3]


def test_withheld_jobs_keep_their_plants_and_stay_with_the_nearest_known_parent(read):
    rows = "a,31,5,100\na,311,4,(D)\na,3111,3,30\na,3112,1,(D)\na,312,1,20\n"
    table = read("counts", "region,industry,plants,emp\n" + rows).fillna({"employment": -1})
    assert table[["industry", "plants", "employment"]].to_numpy().tolist() == [
        ["31", 0, 50],
        ["3111", 3, 30],
        ["3112", 1, -1],
        ["312", 1, 20],
    ]


def test_a_frame_of_jobs_is_counts_unless_its_cells_repeat():
    jobs = pd.DataFrame({"region": ["a", "b"], "industry": "x", "employment": [40, 7]})
    assert "partial" in plants_from(jobs, "counts", Notes(), {})
    assert "partial" not in plants_from(pd.concat([jobs, jobs]), "counts", Notes(), {})
