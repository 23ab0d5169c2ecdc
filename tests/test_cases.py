"""Small simulated studies that were once misread or misreported, each with its right answer."""

from pathlib import Path

import geopandas
import pandas as pd
import pytest

import agglom
from agglom.analyses.dynamics.steps.panel import prepare_panel
from agglom.analyses.localization.steps.population import populations_of
from agglom.core.notes import Notes
from agglom.curves.departures import departures, leading
from agglom.inputs.catalogue import READERS, read_input
from agglom.regional.chain import RegionalData
from agglom.report.wording import km
from agglom.study.file import load_study
from agglom.workflow.check import check_study

CASES = Path(__file__).with_name("cases")
SAID = {
    "cbp-sic-years": ["200 plants in 4 regions under 2 industry"],
    "overlapping-levels": ["290 plants in 6 regions", "! Regions overlap: XX, XX1, XX2"],
    "overlapping-map-only": ["6 regions, such as", "! Regions overlap: XX, XX1, XX2"],
    "qcew-supersectors": ["150 plants in 4 regions under 2 industry"],
    "recode-adds-years": ["140 plants in 6 regions"],
    "wide-near-total": ["3,906 plants in 6 regions"],
    "wide-total-column": ["390 plants in 6 regions under 3 industry"],
    "drop-empties-wide-file": ["290 plants in 6 regions"],
    "panel-withheld-drop": ["1 in all: XX23", "Uses 5 regions"],
    "size-bands": ["24 establishments"],
    "keep-value-unmatched": ["! 'keep' on town: no row matches San Andres"],
    "plant-in-two-industries": ["per_industry"],
    "regions-without-counts": ["! The map's regions with no row count as empty, 6 of 12: 91007"],
    "citations-need-places": ["Located 100.0% of 24"],
    "eurostat-flags": ["flags after 'value' (e, p) in 12 cells"],
    "eurostat-tsv": ["Uses 6 regions, 2010 to 2014"],
    "latin1-stray-byte": ["24 establishments", "! Not UTF-8. Read as latin-1"],
    "patentsview-after-2015": ["The classes are those of CPC"],
    "sdmx-csv": ["Uses 6 regions, 2010 to 2014"],
    "wide-files-slow": ["28,732 plants in 24 regions", "alike in 11 more files"],
    "code-prefix": ["Counted by region: 290 plants in 6 regions"],
    "hidden-columns": ["24 establishments"],
    "names-preferred-to-code": ["Counted by region: 290 plants in 6 regions"],
    "second-header-digit": ["290 plants in 6 regions under 2 industry"],
    "tri-naics6": ["24 establishments under 2 industry"],
    "gazetteer-point-offshore": ["which were used instead: TownA (53 km)"],
    "northing-first-crs": ["! EPSG:6677 is northing-first", "columns: {x: Y, y: X}"],
}


def study_of(name, **overrides):
    return load_study(next(CASES.glob(f"*/{name}/study.yaml")), overrides)


def frames(name):
    return {path.stem: pd.read_csv(path) for path in CASES.glob(f"*/{name}/*.csv")}


def tables(study):
    return {n: read_input(n, study.inputs, Notes()) for n in study.inputs.given() if n in READERS}


@pytest.mark.parametrize("name", SAID)
def test_check_says_what_is_so(name):
    notes = check_study(study_of(name))
    said = "\n".join(f"! {note.message}" if note.warning else note.message for note in notes)
    assert [words for words in SAID[name] if words not in said] == [] and len(notes) < 20


def test_filters_act_on_bulk_tables():
    study = study_of("bulk-ignores-filters")
    assert list(read_input("patents", study.inputs, Notes())["patent"]) == ["1"]
    with pytest.raises(agglom.InputError, match="holds no inventor"):
        check_study(study)


def test_size_bands_become_numbers():
    assert tables(study_of("size-bands"))["establishments"]["employment"].sum() == 248


def test_a_plant_can_stay_in_both_its_industries_and_be_one_site():
    study = study_of(
        "plant-in-two-industries", inputs={"establishments": {"drop_duplicates": "per_industry"}}
    )
    data = RegionalData(tables(study), Notes())
    population = populations_of(data, study.industries, study.localization)[1][""]
    assert [subject.n for subject in population.subjects] == [12, 16]
    assert population.everyone.pool.size == 24


def test_a_thin_region_parts_its_neighbours():
    study = study_of("rook-across-thin-region")
    read = tables(study)
    prepared = prepare_panel(read["panel"], read["regions"], None, study.dynamics, Notes())
    codes, pairs = prepared["values"]["region"].unique(), prepared["neighbours"]
    assert list(codes[pairs["neighbour"][codes[pairs["region"]] == "north"]]) == ["strip"]


def findings(result):
    return " ".join(repr(result).split())


def test_a_narrow_peak_is_localized_and_not_dispersed():
    plants = frames("band-swallows-curve")["plants"]
    result = agglom.localization_test(
        plants, "bank", crs="km", draws=99, l_bandwidth=0.6, binwidth=0.2
    )
    row = result.summary.set_index("estimator").loc["L"]
    assert (row["localized"], row["first_distance"], row["psi"]) == (True, 0, 0)


def test_shops_on_a_lattice_are_said_to_be_spread_out():
    result = agglom.localization_test(
        frames("spread-called-closer")["plants"], "shop", crs="km", draws=99
    )
    rows = departures(result.summary, result.curves, ["industry"])
    assert rows["localized"].any() and (rows["side"] == "below").all()
    assert all(leading(rows, estimator).empty for estimator in ("K", "L"))
    first_excess = rows.loc[rows["localized"], "first_distance"]
    assert any(f"first excess is at {km(d)} km" in findings(result) for d in first_excess)


def test_a_small_random_industry_does_not_lead_the_concentration():
    regions = geopandas.read_file(next(CASES.glob("*/gamma-ranks-small-industry/map.geojson")))
    result = agglom.fit_concentration(
        frames("gamma-ranks-small-industry")["counts"], regions, delta=1
    )
    assert "highest in industry clustered" in findings(result)


def test_one_region_does_not_decide_the_forecast():
    regions = geopandas.read_file(next(CASES.glob("*/forecast-one-outlier/map.geojson")))
    keys = study_of("forecast-one-outlier").dynamics.model_dump()
    row = agglom.estimate_dynamics(
        frames("forecast-one-outlier")["panel"], regions, **keys
    ).summary.iloc[0]
    assert row["forecast_spread"] < row["spread"]


def test_an_l_bandwidth_wider_than_the_range_is_noted():
    keys = study_of("l-bandwidth-wider-than-range").citations.model_dump() | {
        "l_bandwidth_cap": None
    }
    result = agglom.citation_test(**frames("l-bandwidth-wider-than-range"), **keys)
    assert "nothing of short distances" in result.summary.set_index("estimator")["note"]["L"]
    assert "nothing of short distances" in findings(result)
