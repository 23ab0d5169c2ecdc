import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

from agglom import InputError
from agglom.analyses.citations.results import ACCOUNT
from agglom.analyses.concentration.results import MATRIX
from agglom.analyses.localization.results import SUMMARY
from agglom.core.storage import write_frame
from agglom.journal import export, workbook
from agglom.journal.codebook import short_name
from agglom.journal.stata import variable_names
from agglom.report.csv_files import write_csv
from agglom.study.analyses import ANALYSES, part_of
from agglom.study.model import Study

CODES = ["0111", "1e5", "NA", "=1+1", "<r>a</r>", "-5", "東京"]
NAMES = ["@SUM(A1)", "+1-1", "http://localhost/", "'quoted", "two\nlines", "", "{=A1}"]
GAMMAS = [0.1, 1 / 3, np.nan, 1e-300, -2.5, 0.0, 7.0]
DECLARED = {f"{a}/{t.file}": t for a in ANALYSES for t in part_of(a, "results").TABLES}


def summary():
    columns = {"industry": CODES, "name": NAMES, "estimator": "K", "n": 12, "gamma": GAMMAS}
    agreements = pd.array([True, False, None, True, True, True, False], "boolean")
    table = SUMMARY.of(pd.DataFrame(columns | {"localized": agreements}))
    table.insert(0, "census year", "0090")
    return table


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """Makes a results folder of these tables, and returns its study."""
    monkeypatch.setattr(export, "_why_results_may_be_stale", lambda study: "")

    def store(tables):
        for name, table in tables.items():
            (write_csv if name.endswith(".csv") else write_frame)(tmp_path / name, table)
        manifest = {"format_version": 2, "versions": {"agglom": "0"}, "files": list(tables)}
        manifest["study"] = {"by": "census year"}
        (tmp_path / "manifest.json").write_text(json.dumps(manifest))
        return Study(output=str(tmp_path))

    return store


def sheet(book, name):
    heading, *rows = book[name].values
    return pd.DataFrame(rows, columns=heading, dtype=object)


def test_the_workbook_keeps_codes_text_and_numbers(stored):
    exported = export.export_results(stored({"localization/summary.csv": summary()}), "xlsx")
    book = openpyxl.load_workbook(exported.place)
    rows = sheet(book, "localization_summary")
    assert list(rows["industry"]) == CODES and set(rows["census year"]) == {"0090"}
    assert list(rows["name"].fillna("")) == NAMES
    assert list(rows["localized"][:3]) == [True, False, None]
    np.testing.assert_allclose(rows["gamma"].astype(float), GAMMAS, rtol=1e-15)
    assert not [cell for page in book for row in page for cell in row if cell.data_type == "f"]
    meanings = sheet(book, "columns").set_index("column")["meaning"]
    assert list(meanings.index) == list(rows) and meanings["n"] == "Plants"


def test_stata_files_keep_codes_and_have_labels(stored):
    matrix = pd.DataFrame({"industry code": ["01", "in"], "01": [0.0, 1], "in": [np.inf, 2]})
    tables = {"localization/summary.csv": summary(), f"concentration/{MATRIX.file}": matrix}
    exported = export.export_results(stored(tables), "dta")
    with pd.io.stata.StataReader(exported.place / "localization_summary.dta") as reader:
        rows, labels = reader.read(), reader.variable_labels()
    assert list(rows["industry"]) == CODES and list(rows["name"]) == NAMES
    np.testing.assert_array_equal(rows["gamma"], GAMMAS)
    np.testing.assert_array_equal(rows["localized"][:3].astype(float), [1, 0, np.nan])
    assert labels["n"] == "Plants" and "census year" in labels["census_year"]
    wide = pd.read_stata(exported.place / "concentration_coagglomeration_matrix.dta")
    assert list(wide) == ["industry_code", "v_01", "v_in"]
    assert "no infinity" in exported.warnings[0]


def test_every_declared_table_is_exported_even_if_empty(stored):
    study = stored(
        {name: table.published_columns(table.of([])) for name, table in DECLARED.items()}
    )
    book = openpyxl.load_workbook(export.export_results(study, "xlsx").place)
    assert list(sheet(book, "contents")["file"]) == list(DECLARED)
    assert len(book.sheetnames) == len(DECLARED) + 2
    folder = export.export_results(study, "dta").place
    for name, table in DECLARED.items():
        with pd.io.stata.StataReader(folder / f"{short_name(name)}.dta") as reader:
            labels = reader.variable_labels()
        assert list(labels) == variable_names(list(table.published_columns(table.of([])))) and all(
            labels.values()
        )


def test_names_that_stata_would_merge_stay_apart():
    columns = ["a b", "a_b", "a-b", "class", "long", "x" * 40, "x" * 41]
    names = variable_names(columns)
    assert names[:5] == ["a_b_2", "a_b", "a_b_3", "class", "v_long"]
    assert len(set(names)) == len(columns) and max(map(len, names)) == 32


@pytest.mark.parametrize("limit", ["MAX_ROWS", "MAX_COLUMNS", "MAX_CHARACTERS"])
def test_a_table_past_a_limit_of_excel_is_named_and_not_cut(stored, monkeypatch, limit):
    monkeypatch.setattr(workbook, limit, 6)
    small = ACCOUNT.of([("a", "b", 1, 2)])
    tables = {"localization/summary.csv": summary(), "citations/account.csv": small}
    exported = export.export_results(stored(tables), "xlsx")
    book = openpyxl.load_workbook(exported.place)
    assert book.sheetnames == ["contents", "columns", "citations_account"]
    assert "localization/summary.csv is left out" in exported.warnings[0]
    assert "limit" in sheet(book, "contents")["note"][0]


def test_an_export_replaces_its_own_files_and_no_others(stored):
    account = ACCOUNT.of([("a", "b", 1, 2)])
    folder = export.export_results(stored({"citations/account.csv": account}), "dta").place
    (folder / "mine.do").write_text("use citations_account")
    study = stored({"localization/summary.csv": summary()})
    export.export_results(study, "dta")
    names = {path.name for path in folder.glob("[!.]*")}
    assert names == {"mine.do", "columns.csv", "localization_summary.dta"}
    (folder / "localization_summary.dta").write_text("edited")
    with pytest.raises(InputError, match=r"localization_summary\.dta.*edited"):
        export.export_results(study, "dta")
    assert (folder / "localization_summary.dta").read_text() == "edited"


def test_a_folder_without_results_is_refused(tmp_path):
    with pytest.raises(InputError, match="Run the study first"):
        export.export_results(Study(output=str(tmp_path / "none")), "xlsx")
    assert not (tmp_path / "none").exists()
