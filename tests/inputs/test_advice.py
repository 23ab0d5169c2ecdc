"""Each sample reads rightly at once, or after its first advice is pasted, at most twice."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
import yaml

import agglom
from agglom import InputError
from agglom.study.file import load_study
from agglom.workflow.check import check_study
from tests.test_cases import CASES

RIGHT = {
    "dash-means-zero": "178 plants in 12 regions",
    "duplicate-row-advice-loses-plants": "95 plants in 5 regions",
    "keep-advice-flag-column": "3,426 plants in 12 regions",
    "keep-advice-not-yaml": "Uses 12 regions, 2015 to 2019",
    "korean-read-as-chinese": "40 establishments under 2 industry codes",
    "prefix-and-one-stray": "4,123 plants in 12 regions",
    "topojson-no-region-left": "Counted by region: 3,379 plants in 12 regions",
    "wide-error-names-no-column": "3,830 plants in 12 regions",
    "bracket-codes-nested": "7,265 plants in 12 regions",
    "labelled-parents-rounded": "7,435 plants in 12 regions",
    "qcew-rounded-averages": "The largest industries: 3118 (14), 3321 (14).",
    "rounded-total-column": "6,120 plants in 12 regions under 5 industry codes",
    "tri-without-format": "30 establishments",
    "wide-jobs-counted": "3,684 plants in 12 regions under 3 industry codes",
    "withheld-mixes-levels": "Uses 6 regions",
    "buildings-among-points": "30 establishments",
    "kml-called-web-page": "24 establishments",
    "names-without-accents": "Counted by region: 82 plants in 4 regions",
    "numbered-footnotes": "Uses 12 regions, 2014 to 2018",
    "one-file-per-year": "2010, 2015",
    "raster-south-up": "Counted by region",
    "region-column-unnamed": "Counted by region: 4,165 plants in 12 regions",
    "regions-across-columns": "162 plants in 4 regions under 3 industry codes",
    "sdmx-with-labels": "Uses 12 regions, 2015 to 2019",
    "section-n-column": "390 plants in 6 regions under 3 industry codes",
    "case-twin-codes": "596 plants in 5 regions under 3 industry codes",
    "county-code-repeats-map": "90 plants in 12 regions",
    "merged-header-loses-columns": "6,561 plants in 12 regions under 6 industry codes",
    "region-written-once": "4,789 plants in 12 regions under 4 industry codes",
}
"""The samples of downloads are in test_downloads.py."""


def said_by_check(path):
    try:
        return "\n".join(note.message for note in check_study(load_study(path)))
    except InputError as error:
        return f"Error: {error}"


def after_advice(path, rounds=2):
    """What `check` says once its first advice is pasted into the study, as a user would."""
    for _ in range(rounds):
        if not (advice := re.search(r"(  Add to .*\n)+", said_by_check(path))):
            break
        study = yaml.safe_load(path.read_text())
        for name, line in re.findall(r"Add to inputs\.(\w+): (.*)", advice[0]):
            given = study["inputs"][name]
            given = given if isinstance(given, dict) else {"path": given}
            study["inputs"][name] = given | yaml.safe_load(line)
        path.write_text(yaml.safe_dump(study))
    said = said_by_check(path)
    assert "Error: " not in said and "Add to" not in said, said
    return said


def study_with(folder, counts, **options):
    (folder / "counts.csv").write_text(counts)
    study = {"inputs": {"counts": {"path": "counts.csv", **options}}, "concentration": None}
    (path := folder / "study.yaml").write_text(yaml.safe_dump(study))
    return path


@pytest.mark.parametrize("name", RIGHT)
def test_a_sample_reads_rightly_after_its_advice(name, tmp_path):
    shutil.copytree(next(CASES.glob(f"reading/*/{name}")), tmp_path, dirs_exist_ok=True)
    assert RIGHT[name] in after_advice(tmp_path / "study.yaml")


CELLS = pd.DataFrame(
    np.random.default_rng(3).integers(20, 400, (12, 4)),
    [f"{state}{county:03d}" for state in (11, 12, 13) for county in (1, 3, 5, 7)],
    ["10", "13", "25", "28"],
)
LONG = [[*cell, plants] for cell, plants in CELLS.stack().items()]
WIDE = CELLS.reset_index().to_numpy().tolist()
FORMS = {
    "unknown names": [["zone", "act", "nb"], *LONG],
    "no header": LONG,
    "code in two columns": [
        ["DEP", "COM", "NAF", "ETAB"],
        *([r[:2], r[2:], *rest] for r, *rest in LONG),
    ],
    "labelled regions": [
        ["region", "industry", "plants"],
        *([f"{r} Some town", *rest] for r, *rest in LONG),
    ],
    "two measures": [
        ["geo", "nace_r2", "indic", "OBS_VALUE"],
        *([*cell, "Persons employed", 9 * n] for *cell, n in LONG),
        *([*cell, "Local units", n] for *cell, n in LONG),
    ],
    "parts with no total": [
        ["region", "industry", "size", "plants"],
        *([*cell, "small", n - n // 3] for *cell, n in LONG),
        *([*cell, "large", n // 3] for *cell, n in LONG),
    ],
    "a title over the codes": [
        ["", "Establishments", "", "", ""],
        ["Area", *CELLS],
        ["", *["no."] * 4],
        *WIDE,
    ],
    "measures under the codes": [
        ["region", *(cell for code in CELLS for cell in (code, ""))],
        ["", *["Establishments", "Employees"] * 4],
        *([region, *(cell for n in row for cell in (n, 7 * n))] for region, *row in WIDE),
    ],
    "a second table": [
        ["region", *CELLS],
        *WIDE,
        [],
        ["Jobs"],
        ["region", *CELLS],
        *([r, 1, 2, 3, 5] for r, *_ in WIDE),
    ],
    "a column of people": [["region", *CELLS, "Einwohner"], *([*row, 9001] for row in WIDE)],
}


@pytest.mark.parametrize("form", FORMS)
def test_the_first_advice_on_an_ordinary_table_gives_the_truth(form, tmp_path):
    path = study_with(tmp_path, "\n".join(",".join(map(str, row)) for row in FORMS[form]))
    centres = pd.DataFrame({"region": CELLS.index, "lon": np.arange(12) + 5, "lat": 50})
    centres.to_csv(tmp_path / "centres.csv", index=False)
    path.write_text("inputs: {counts: counts.csv, regions: centres.csv}\nconcentration:")
    truth = f"Counted by region: {CELLS.to_numpy().sum():,} plants in 12 regions"
    assert truth in after_advice(path, rounds=1)


def test_years_across_the_columns_become_the_strata(tmp_path):
    rows = [["region", "industry", 2019, 2020], *([*row, row[-1]] for row in LONG)]
    path = study_with(tmp_path, "\n".join(",".join(map(str, row)) for row in rows))
    path.write_text(f"{path.read_text()}by: year")
    assert f"{2 * CELLS.to_numpy().sum():,} plants in 12 regions" in after_advice(path, rounds=1)


def test_dropping_rows_that_differ_is_questioned(tmp_path):
    folder = CASES / "reading/advice/duplicate-row-advice-loses-plants"
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    assert "drop_duplicates" not in said_by_check(tmp_path / "study.yaml")
    assert "95 plants" in after_advice(tmp_path / "advised.yaml")


def test_advice_that_needs_several_options_gives_them_in_a_row(tmp_path):
    text = "Kreis,WZ,Betriebe\nA,10,5\n,13,-\n,14,2\nB,10,7\n,13,3\n,14,x\nC,10,1\n,13,9\nD,14,4\n"
    assert "31 plants in 4 regions" in after_advice(study_with(tmp_path, text), rounds=1)


def test_advice_keeps_what_the_study_has_under_the_same_key(tmp_path):
    rows = [
        f"{r},a,{y},{form},{n}"
        for r in "ABCD"
        for y in (2019, 2020)
        for form, n in (("any", 9), ("ltd", 4))
    ]
    path = study_with(
        tmp_path, "\n".join(["region,industry,year,form,plants", *rows]), keep={"year": 2019}
    )
    assert "36 plants in 4 regions" in after_advice(path, rounds=1)


def test_no_advice_is_given_that_does_not_read(tmp_path):
    said = said_by_check(study_with(tmp_path, "region,industry,plants\nA,1,x\nB,1,x\n"))
    assert said.startswith("Error: ") and "Add to" not in said


def test_a_remedy_that_no_study_could_hold_is_passed_over(read):
    text = "freq,unit,geo\\TIME_PERIOD\t2010\t2011\t2012\na,b,c,d\t1\t2\t3\n"
    rows = "".join(f"A,EUR,X{at}\t5\t6\t7\n" for at in range(5))
    with pytest.raises(InputError, match="row 2 has 6 cells"):
        read("panel", text + rows)


def test_a_gap_to_the_published_total_is_an_error(tmp_path):
    text = "region,industry,plants\nA,1,600\nB,1,250\nC,1,80\nD,1,70\n"
    assert "Error" not in said_by_check(study_with(tmp_path, text, total=1009))
    assert "1,000 plants, which is 2.0% fewer" in said_by_check(
        study_with(tmp_path, text, total=1020)
    )


def test_ids_of_firms_get_no_advice_to_drop_their_plants(tmp_path):
    (tmp_path / "plants.csv").write_text("id,industry,lon,lat\n1,a,5,50\n1,a,6,51\n2,a,7,50\n")
    (path := tmp_path / "study.yaml").write_text(
        "inputs: {establishments: plants.csv}\nlocalization:"
    )
    said = said_by_check(path)
    assert "An id repeats" in said and "drop_duplicates" not in said


def test_in_the_notebook_the_advice_is_a_keyword_of_the_call():
    frame = pd.DataFrame(
        {"Kreis": list("AABBCCDD"), "WZ": list("xy") * 4, "Betriebe": range(11, 19)}
    )
    with pytest.raises(InputError) as refusal:
        agglom.fit_concentration(frame)
    assert "Add to" not in str(refusal.value)
    columns = yaml.safe_load(re.search(r"columns=(\{.*\})", str(refusal.value))[1])
    with pytest.warns(agglom.DataWarning):
        assert list(agglom.fit_concentration(frame, columns=columns).summary["industry"]) == [
            "x",
            "y",
        ]
