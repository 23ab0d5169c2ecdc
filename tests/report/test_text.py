import csv

import pandas as pd
import pytest

from agglom.core.file_names import file_stem
from agglom.report.csv_files import write_csv
from agglom.report.latex_text import escaped


@pytest.mark.parametrize("text", ["=A1", "+cmd", "-cmd", "@SUM(1)", " =1", "\t=1"])
def test_a_formula_is_inert_in_a_cell_and_in_a_heading(text, tmp_path):
    write_csv(tmp_path / "t.csv", pd.DataFrame({text: [text], "n": [-0.1 - 0.2], "ok": [True]}))
    rows = list(csv.reader((tmp_path / "t.csv").read_text().splitlines()))
    assert rows == [[f"'{text}", "n", "ok"], [f"'{text}", "-0.30000000000000004", "true"]]


def test_latex_gets_no_command_from_a_name():
    assert escaped(r"\input{a} $5 & 10%") == r"\textbackslash{}input\{a\} \$5 \& 10\%"


def test_file_names_stay_in_their_folder_and_apart():
    texts = ["a/b", "a-b", "a b", "..", "../x", "CON", "-rf", "東京", "x" * 300, "x" * 301]
    stems = [file_stem(text) for text in texts]
    assert len(set(stems)) == len(texts) and "東京" in stems and "CON" not in stems
    assert not any("/" in stem or stem[0] in ".-" or len(stem) > 60 for stem in stems)
