"""Simulated records in the publishers' layouts, and the real files where they are at hand."""

import zipfile

import numpy as np
import pandas as pd
import pytest
import yaml

from agglom.analyses.citations.steps.controls import usable_controls
from agglom.analyses.citations.steps.inventors import place_inventors
from agglom.analyses.citations.steps.sample import select_citations
from agglom.core.home import EXAMPLE_DATA, HOME
from agglom.inputs.catalogue import citation_batches
from agglom.inputs.sources import Source

PLACES = """place,name,state,lon,lat,area
1,St. Louis city,MO,-90.2,38.6,160
2,Boise City city,ID,-116.2,43.6,120
3,Cañon City city,CO,-105.2,38.4,20
"""
FALLBACK = "place,name,state,lon,lat,area\n9,Clayton CDP,MO,-90.3,38.64,6\n"


def test_county_business_patterns(read):
    text = """"fipstate","fipscty","naics","empflag","emp_nf","emp","qp1_nf","qp1","est","n1_4"
"01","001","------","","G",900,"G",1,20,1
"01","001","31----","","G",300,"G",1,9,1
"01","001","321///","","G",300,"G",1,9,1
"01","001","3211//","A","D",0,"D",0,4,1
"01","001","3219//","","H",280,"H",1,5,1
"01","999","3219//","","H",10,"H",1,1,1
"""
    table = read("counts", text, format="cbp")
    assert table.loc[table["partial"], ["plants", "employment"]].values.tolist() == [[0, 20]]
    table = table[~table["partial"]]
    assert table[["region", "industry", "plants"]].values.tolist() == [
        ["01001", "3211", 4],
        ["01001", "3219", 5],
    ]
    assert np.isnan(table["employment"].iloc[0]) and "suppressed" not in read.said


def test_the_quarterly_census_adds_up_owners_and_leaves_out_totals(read):
    text = (
        "area_fips,own_code,industry_code,agglvl_code,size_code,year,qtr,disclosure_code,"
        "annual_avg_estabs,annual_avg_emplvl,total_annual_wages,taxable_annual_wages,"
        "annual_contributions,annual_avg_wkly_wage,avg_annual_pay,lq_disclosure_code,"
        "lq_annual_avg_estabs,lq_annual_avg_emplvl\n"
    )
    rows = [
        ("US000", 0, 10, 10, 99),
        ("01001", 0, 10, 70, 9),
        ("01001", 5, 1013, 73, 7),
        ("01999", 5, 311, 75, 3),
    ]
    rows += [
        ("01001", 5, "31-33", 74, 7),
        ("01001", 5, 311, 75, 7),
        ("01001", 3, "31-33", 74, 2),
        ("01001", 3, 311, 75, 2),
    ]
    text += "".join(
        '"{}","{}","{}","{}","0","2020","A","",{},50,0,0,0,0,0,"",1,1\n'.format(*row)
        for row in rows
    )
    table = read("counts", text, format="qcew")
    assert table[["region", "industry", "plants"]].values.tolist() == [["01001", "311", 9]]
    assert read("counts", text, format="qcew", keep={"own_code": ["5"]})["plants"].sum() == 7


def test_the_ready_studies_of_eurostat_and_bea_read_their_layouts(read):
    def options(study, name):
        given = yaml.safe_load((HOME / f"config/{study}.yaml").read_text())["inputs"][name]
        return {key: value for key, value in given.items() if key not in ("url", "path", "member")}

    text = "freq,unit,geo\\TIME_PERIOD\t2000 \t2001 \n"
    text += "".join(
        f"A,PPS_EU27_2020_HAB,{geo}\t100 b\t: c\n"
        for geo in ("DE", "DE1", "DE11", "DEZZ", "EU27_2020")
    )
    panel = read("panel", text, **options("eurostat", "panel"))
    assert set(panel["region"]) == {"DE11"} and panel["value"].count() == 1
    counties = read(
        "regions", EXAMPLE_DATA / "counties.parquet", **options("bea_counties", "regions")
    )
    assert (
        counties["region"].str.startswith("519").sum() == 23 and "no row matches" not in read.said
    )


def test_beas_regional_tables(read):
    text = """GeoFIPS,GeoName,Region,TableName,LineCode,Description,Unit,1969,1970
 "00000","United States", ,CAINC1,3,"Per capita",Dollars,3900,4200
 "35000","New Mexico",6,CAINC1,3,"Per capita",Dollars,3000,3300
 "35013","Doña Ana, NM",6,CAINC1,2,"Population",Persons,69000,70000
 "35013","Doña Ana, NM",6,CAINC1,3,"Per capita",Dollars,(NA),3100
"Note: See the included footnote file."
"Source: U.S. Department of Commerce"
"""
    table = read("panel", text.encode("latin-1"), format="bea", keep={"LineCode": ["3"]})
    assert table["region"].tolist() == ["35013"] * 2
    np.testing.assert_array_equal(table["value"], [np.nan, 3100])


def test_the_toxics_release_inventory_has_a_row_for_each_chemical(read):
    text = "1. YEAR,2. TRIFD,8. ST,12. LATITUDE,13. LONGITUDE,30. PRIMARY NAICS,37. CHEMICAL\n"
    text += "2018,A1,OH,40.1,-83,331110,Lead\n2018,A1,OH,40.1,-83,331110,Zinc\n"
    text += "2018,B2,GU,13.4,144.7,221112,Lead\n"
    table = read("establishments", text, format="tri", drop={"ST": ["GU"]})
    assert table[["industry", "x", "y"]].values.tolist() == [["331110", -83, 40.1]]


def sample_of(read, patents, inventors, citations, form, supplement=None):
    tables = read("patents", *patents, format=form), read("inventors", *inventors, format=form)
    placed = place_inventors(
        tables[1], read("places", PLACES), read("places", FALLBACK), read.notes
    )
    supplement = supplement and read("patent_supplement", supplement)
    batches = citation_batches(Source(path=[str(read.file(citations))], format=form), read.notes)
    sample = select_citations(
        tables[0], supplement, placed["inventors"], batches, (1975, 1979), read.notes
    )
    dropped = sample["account"].query("dropped > 0").set_index("step")["dropped"].to_dict()
    return sample, placed["matches"].set_index("method")["inventors"], dropped


NBER = (
    [
        '"PATENT","GYEAR","GDATE","APPYEAR","COUNTRY","POSTATE","ASSIGNEE","ASSCODE","NCLASS"\n'
        '1,1976,5849,1974,"US","MO",10,2,5\n2,1980,7400,1978,"US","ID",11,2,5\n'
        '3,1981,7700,1978,"US","MO",10,2,5\n4,1981,7700,,"US","CO",12,2,5\n'
        '5,1981,7700,1979,"US","CO",13,6,5\n6,1981,7700,1979,"US","MO",14,2,5\n'
    ],
    [
        '"PATENT","LASTNAM","FIRSTNAM","MIDNAM","CITY","POSTATE","COUNTRY"\n'
        '1,"A","A","","Saint Louis","MO","US"\n2,"B","B","","Boise","ID","US"\n'
        '3,"C","C","","Clayton","MO","US"\n4,"D","D","","Canon City","CO","US"\n'
        '6,"E","E","","Nowhere, at all","MO","US"\n6,"F","F","","Hilo","HI","US"\n'
    ],
    '"CITING","CITED"\n2,1\n2,1\n3,1\n4,1\n2,99\n3,2\n',
)


def test_nber_files_and_the_account_of_what_is_dropped(read):
    sample, matches, dropped = sample_of(read, *NBER, "nber")
    assert sample["citations"].values.tolist() == [[0, 1]]
    assert matches.tolist() == [3, 1, 1] and "Located 80.0%" in read.said
    reasons = (
        "not assigned to a US firm or person; missing or unreadable date; no located inventor; "
    )
    reasons += "to or from an unknown patent; to a patent outside the originating years; "
    reasons += "from a dropped patent; duplicate; self-citation"
    assert dropped == dict.fromkeys(reasons.split("; "), 1)
    assert usable_controls(sample["patents"], ["class", "subclass"], read.notes) == ["class"]
    assert all(
        f"no {lack}" in read.said for lack in ("application month", "inventor id", "subclass")
    )


def test_a_borough_is_new_york(read):
    inventors = read("inventors", "patent,inventor,town,state\n1,a,Brooklyn,NY\n1,b,Brooklyn,MO\n")
    places = read("places", PLACES + "4,New York city,NY,-73.9,40.7,800\n")
    placed = place_inventors(inventors, places, None, read.notes)["inventors"]
    assert placed["place"].tolist() == [3, -1]


def test_an_inventor_abroad_is_not_moved_to_the_nearest_place(read):
    rows = "1,near,-74.2,40.9\n2,Tokyo,139.7,35.7\n3,Toronto,-79.4,43.7\n"
    inventors = read("inventors", "patent,inventor,lon,lat\n" + rows)
    places = read("places", PLACES + "4,New York city,NY,-73.9,40.7,800\n")
    placed = place_inventors(inventors, places, None, read.notes)["inventors"]
    assert placed["place"].tolist() == [3, -1, -1] and "2 rows with coordinates over" in read.said


def test_a_supplement_gives_nber_its_dates_and_subclasses(read):
    supplement = "patent,applied,subclass\n1,1974-03-02,7\n2,1978-11-30,8\n"
    patents = sample_of(read, *NBER, "nber", supplement)[0]["patents"]
    assert patents["applied"].dt.month.tolist() == [3, 11] and patents["subclass"].tolist() == [
        "7",
        "8",
    ]


def test_patentsview_tables(read):
    def table(name, **columns):
        text = pd.DataFrame(columns).to_csv(sep="\t", index=False, quoting=2)
        with zipfile.ZipFile(path := read.folder / f"{name}.tsv.zip", "w") as archive:
            archive.writestr(f"{name}.tsv", text)
        return path

    ids = {"patent_id": ["1", "2", "D3", "4"]}
    kinds = {
        "patent_type": ["utility", "utility", "design", "utility"],
        "patent_title": 'A "tab"\tand\nmore',
    }
    patents = [
        table(
            "g_patent", **ids, **kinds, patent_date=["1976-01-06"] + ["1985-01-01"] * 3, withdrawn=0
        ),
        table("g_application", **ids, filing_date="1974-05-01"),
        table(
            "g_uspc_at_issue", **ids, uspc_sequence=0, uspc_mainclass_id="5", uspc_subclass_id="5/1"
        ),
        table(
            "g_assignee_disambiguated", **ids, assignee_id=list("abcd"), assignee_type=[2, 2, 2, 3]
        ),
    ]
    towns = {
        "disambig_city": ["St. Louis", "Eagle"],
        "disambig_state": ["MO", "ID"],
        "disambig_country": "US",
    }
    inventors = [
        table(
            "g_inventor_disambiguated", **ids, inventor_id=list("pqrs"), location_id=list("xyxx")
        ),
        table(
            "g_location_disambiguated",
            location_id=list("xy"),
            **towns,
            latitude=[38, 43.7],
            longitude=[-90, -116.3],
        ),
    ]
    citations = table("g_us_patent_citation", patent_id=["2", "D3", "4"], citation_patent_id="1")
    sample, matches, dropped = sample_of(read, patents, inventors, citations, "patentsview")
    assert sample["citations"].values.tolist() == [[0, 1]] and sample["homes"][
        "place"
    ].tolist() == [0, 1]
    assert (
        matches["own position, then nearest place"] == 1 and dropped["from a dropped patent"] == 2
    )


@pytest.mark.parametrize(
    "text",
    [
        f"29 65000 {'St. Louis city':66} MO 000396685 000194919 "
        "0000160400 0000010900 +38636050 -090244299\r\n",
        f"MO2965000{'St. Louis city':64}{348189:9}{176354:9}{160400000:14}"
        f"{0:14}{0:12}{0:12} 38.636050 -90.244299\r\n",
        "USPS\tGEOID\tNAME\tALAND\tINTPTLAT\tINTPTLONG   \r\n"
        "MO\t2965000\tSt. Louis city\t160400000\t38.636050\t-90.244299  \r\n",
        "USPS|GEOID|GEOIDFQ|NAME|ALAND|INTPTLAT|INTPTLONG\n"
        "MO|2965000|x|St. Louis city|160400000|38.636050|-90.244299\n",
    ],
)
def test_every_gazetteer_layout(read, text):
    (row,) = read("places", text, format="gazetteer").itertuples()
    assert (row.place, row.name, row.area, row.x, row.y) == (
        "2965000",
        "St. Louis city",
        160.4,
        -90.244299,
        38.63605,
    )


@pytest.mark.realdata
def test_the_real_gazetteers_agree_on_where_a_city_is(read, real_data):
    files = sorted(real_data.glob("gazetteer/*.zip"))
    assert len(files) == 3
    for path in files:
        places = read("places", path, format="gazetteer").set_index("place")
        assert len(places) > 22_000
        assert places.loc["2965000", ["x", "y", "area"]].tolist() == pytest.approx(
            [-90.24, 38.63, 160.4], rel=2e-3
        )


@pytest.mark.realdata
def test_the_real_bea_and_tri_files(read, real_data):
    panel = read(
        "panel",
        real_data / "us-counties/CAINC1_NM_1969_2018.csv",
        format="bea",
        keep={"LineCode": ["3"]},
    )
    assert (
        panel["region"].nunique() == 33 and panel["value"].min() > 0 and panel["value"].isna().any()
    )
    plants = read("establishments", real_data / "us-plants/TRI_2018.csv.gz", format="tri")
    assert 21_000 < len(plants) <= 21_620 and plants["industry"].str.fullmatch(r"\d{6}").all()
