import pytest

from agglom.core.results import ResultTable, integer, number, text

TABLE = ResultTable(
    "t.csv", "", text("a", ""), text("b", "", optional=True), integer("n", ""), number("x", "")
)


def test_rows_become_the_declared_columns_and_types():
    table = TABLE.of([{"n": 1, "a": "p", "stray": 0}])
    TABLE.check(table)
    assert list(table) == ["a", "n", "x"] and table["x"].isna().all()


@pytest.mark.parametrize(
    "spoil",
    [
        lambda t: t.drop(columns="x"),
        lambda t: t.assign(z=1),
        lambda t: t.assign(n=0.5),
        lambda t: t[["n", "a", "x"]],
    ],
)
def test_the_writer_refuses_what_was_not_declared(spoil):
    with pytest.raises(TypeError, match=r"t\.csv"):
        TABLE.check(spoil(TABLE.of([("p", 1, 2.0)])))
