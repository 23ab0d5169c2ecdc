import pandas as pd
import pytest

from agglom.journal.compare import Agreement, compare_tables


def agreement(folder, suffix, **texts):
    """Each keyword is a suffix, with the packaged text and the fresh one."""
    for kind, pair in texts.items():
        for name, text in zip(("theirs", "ours"), pair, strict=True):
            (folder / f"{name}.{kind}").write_text(text)
    return compare_tables(folder / f"theirs.{suffix}", folder / f"ours.{suffix}").agreement


@pytest.mark.parametrize(
    ("theirs", "ours", "expected"),
    [
        ("0.25", "0.25", Agreement.IDENTICAL),
        ("0.2500001", "0.25", Agreement.CLOSE),
        ("1e-12", "0.0", Agreement.CLOSE),
        ("0.2501", "0.25", Agreement.DIFFERENT),
        ("0111", "111", Agreement.DIFFERENT),
        ("1000001", "1000000", Agreement.DIFFERENT),
        ("", "0.0", Agreement.DIFFERENT),
        ("0.25,b\n0.25", "0.25", Agreement.DIFFERENT),
    ],
)
def test_only_decimals_have_a_tolerance(tmp_path, theirs, ours, expected):
    tables = [f"value,name\n1.0,a\n{cell},b\n" for cell in (theirs, ours)]
    assert agreement(tmp_path, "csv", csv=tables) is expected


def test_vanishing_p_values_agree_whatever_their_digits(tmp_path):
    assert agreement(tmp_path, "csv", csv=("p\n7.8782e-37\n", "p\n7.8781e-37\n")) is Agreement.CLOSE
    assert agreement(tmp_path, "csv", csv=("p\n7.8e-09\n", "p\n7.9e-09\n")) is Agreement.DIFFERENT


def test_parquet_tables_are_compared_by_their_cells(tmp_path):
    def compared(**changes):
        table = pd.DataFrame({"code": ["1.0", None], "n": [10**7, 2], "x": [1.0, None]})
        table.to_parquet(tmp_path / "ours.parquet")
        table.assign(**changes).to_parquet(tmp_path / "theirs.parquet", compression="gzip")
        return agreement(tmp_path, "parquet")

    assert compared() is Agreement.IDENTICAL
    assert compared(x=[1 + 1e-7, None]) is Agreement.CLOSE
    assert compared(x=[1.0, 0.0]) is compared(n=[10**7 + 1, 2]) is Agreement.DIFFERENT
    assert compared(code=["1.00", None]) is Agreement.DIFFERENT


def test_latex_may_round_the_other_way_only_where_its_numbers_moved(tmp_path):
    moved, same = ("x\n0.12350001\n", "x\n0.12349999\n"), ("x\n0.1235\n",) * 2
    assert agreement(tmp_path, "tex", csv=moved, tex=("a & 0.124", "a & 0.123")) is Agreement.CLOSE
    assert (
        agreement(tmp_path, "tex", csv=moved, tex=("a & 0.125", "a & 0.123")) is Agreement.DIFFERENT
    )
    assert (
        agreement(tmp_path, "tex", csv=same, tex=("a & 0.124", "a & 0.123")) is Agreement.DIFFERENT
    )


@pytest.mark.parametrize(
    ("theirs", "cells", "expected"),
    [
        (r"{p{0.32\linewidth}r} a & 0.123", "0.1234", Agreement.CLOSE),
        ("a & 0.124", "0.1234", Agreement.DIFFERENT),
        ("a & 0.123", "0.1235", Agreement.DIFFERENT),
    ],
)
def test_another_version_may_lay_out_the_same_numbers_anew(tmp_path, theirs, cells, expected):
    ours = r"\parbox[t]{9.50em}{a} & 0.123"
    agreement(tmp_path, "tex", csv=(f"x\n{cells}\n", "x\n0.1234\n"), tex=(theirs, ours))
    found = compare_tables(tmp_path / "theirs.tex", tmp_path / "ours.tex", same_build=False)
    assert found.agreement is expected
