"""Any table compiles in a plain article, and fits its page."""

import re

import numpy as np
import pandas as pd
import pytest

from agglom.report.latex import latex_table
from agglom.report.latex_layout import pieces_of
from agglom.report.latex_text import escaped
from tests.latex import faults_in, needs_pdflatex

WORDS = ["of", "Manufacture", "WHOLESALE", "Świętokrzyskie", "Đakovo", "«Nord»", "5%", "a_b"]


def random_table(random):
    def text(most_words):
        words = random.choice([*WORDS, "m" * 60], random.integers(1, most_words + 1))
        return " ".join(words)

    rows = random.choice([0, 3, 70])
    columns = {"Industry": [text(9) for _ in range(rows)]}
    for number in range(random.choice([1, 5, 20])):
        heading = f"{text(4)} {number}"
        match random.integers(4):
            case 0:
                columns[heading] = [text(3) for _ in range(rows)]
            case 1:
                columns[heading] = random.integers(-(10**7), 10**7, rows)
            case _:
                columns[heading] = random.normal(size=rows) * 10.0 ** random.integers(-7, 6)
    return pd.DataFrame(columns)


@needs_pdflatex
@pytest.mark.parametrize("points", [10, 11, 12])
def test_random_tables_fit_the_page(points, random, tmp_path):
    tables = [latex_table(random_table(random), "A caption. " * 15) for _ in range(15)]
    assert faults_in(tables, tmp_path, points) == []


@needs_pdflatex
def test_every_character_compiles_unless_the_first_line_says_otherwise(tmp_path):
    codes = [*range(0x20, 0x250), *range(0x370, 0x3D0), *range(0x2000, 0x20B0)]
    characters = [*map(chr, codes), "a\N{COMBINING OGONEK}"]
    tables = {text: latex_table(pd.DataFrame({text: [f"a{text}"]}), text) for text in characters}
    promised = {text: table for text, table in tables.items() if not table.startswith("% Holds")}
    assert set("ąđ«»șé€") <= set(promised) and "ħ" not in promised
    assert faults_in([f"{{{table}}}" for table in promised.values()], tmp_path) == []


def test_a_wide_table_is_split_with_its_keys_in_each_panel_and_loses_no_cell():
    numbers = pd.DataFrame(np.arange(100_000, 100_060).reshape(2, 30))
    table = numbers.rename(columns="Column {}".format)
    table.insert(0, "Industry", ["first", "second"])
    latex = latex_table(table, "Wide.")
    assert latex.count(r"\begin{table}") == latex.count("second &") > 1
    printed = [int(cell.replace(",", "")) for cell in re.findall(r"100,\d+", latex)]
    assert sorted(printed) == list(range(100_000, 100_060))


def test_a_greek_letter_is_a_symbol_only_outside_greek_words():
    assert escaped("Rank τ in Αττική") == r"Rank $\tau$ in Αττική"


def test_a_long_name_breaks_after_its_hyphens():
    pieces = pieces_of("Mönchengladbach-Rheydt/Nordrhein-Westfalen", 12)
    assert len(pieces) > 1 and all(piece[-1] in "-/" for piece in pieces[:-1])
