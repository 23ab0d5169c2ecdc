"""Every analysis presents through one interface, from declared tables alone."""

import ast
from dataclasses import replace

import pandas as pd
import pytest

from agglom.core.fingerprint import PACKAGE
from agglom.core.results import ResultTable, number, text, truth, unpublished
from agglom.report.names import Names, cuttable
from agglom.study.analyses import ANALYSES, part_of

DECLARED = ResultTable(
    "summary.csv",
    "",
    text("industry", ""),
    number("mean_ratio", ""),
    number("q_value", "", heading="q"),
    *unpublished(truth("crowded", "")),
)
PRESENTER = replace(part_of("dynamics", "exhibits.presenter").PRESENTER, tables=[DECLARED])


def view_of(tables, names=None):
    return PRESENTER.view(tables, None, None, names or Names())


def test_a_presenter_sees_no_undeclared_table_or_column():
    summary = DECLARED.of([{"industry": "1"}]).assign(address="secret")
    view = view_of({"summary": summary, "plants": summary})
    assert list(view) == ["summary"]
    assert list(view["summary"]) == ["industry", "mean_ratio", "q_value", "crowded"]


def test_a_condition_that_a_row_does_not_mention_is_false():
    table = DECLARED.of([{"industry": "1", "crowded": True}, {"industry": "2"}])
    assert list(table["crowded"]) == [True, False]
    assert "crowded" not in DECLARED.published_columns(table)


def test_headings_come_from_the_declaration_with_names_beside_the_codes():
    view = view_of({}, Names(pd.DataFrame({"industry": ["1"], "name": ["Mills"]})))
    rows = DECLARED.of([{"industry": "1"}])
    table = view.for_print(DECLARED, rows, ["industry", "mean_ratio", "q_value"])
    assert list(table) == ["Industry", "Name", "Mean ratio", "q"] and table["Name"][0] == "Mills"


def test_only_the_first_three_headlines_are_kept():
    many = replace(PRESENTER, headlines=lambda _: {"a": "1", "b": "", "c": "2", "d": "3", "e": "4"})
    assert list(many.headlines_in(view_of({}))) == ["a", "c", "d"]


def test_the_longest_marked_name_is_shortened_first():
    sentence = f"{cuttable('long ' * 20)} and {cuttable('short name')}" + " word" * 20
    assert Names().headline(sentence).startswith("Long" + " long" * 6 + "… and short name word")


@pytest.mark.parametrize("analysis", ANALYSES)
def test_every_published_table_is_the_presenters(analysis):
    presenter = part_of(analysis, "exhibits.presenter").PRESENTER
    published = [table for table in presenter.tables if table.published]
    assert presenter.name == analysis and published == list(part_of(analysis, "results").TABLES)


def test_no_exhibit_searches_text_or_runs_a_statistical_test():
    for path in [*PACKAGE.glob("analyses/*/exhibits/*.py"), *PACKAGE.glob("report/**/*.py")]:
        nodes = list(ast.walk(ast.parse(path.read_text())))
        assert not [node for node in nodes if getattr(node, "attr", "") == "contains"], path
        imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        assert imported.isdisjoint({"scipy", "scipy.stats", "scipy.special"}), path
