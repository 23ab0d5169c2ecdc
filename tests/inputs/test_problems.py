"""Errors and warnings have codes and fields, and no decision depends on their words."""

import itertools
import pickle

import pytest
import yaml

from agglom import InputError
from agglom.core.errors import Problem
from agglom.drafting.summaries import summary_of
from agglom.drafting.writing import write_draft
from agglom.inputs.catalogue import read_once
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable
from agglom.inputs.sources import Source
from agglom.inputs.trials import Trials
from agglom.study.file import load_study
from agglom.workflow.check import check_study

HEADER = "region,industry,plants\n"


def error_of(read, text):
    with pytest.raises(InputError) as raised:
        read("counts", text)
    return raised.value


def test_an_error_still_takes_a_plain_message():
    error = InputError("message")
    assert (str(error), error.args, error.problem) == ("message", ("message",), None)


def test_problems_are_equal_by_their_data_and_not_by_their_words():
    problem = Problem("no_rows", "a.csv", "is empty.", fields={"row": 2})
    reworded = Problem("no_rows", "a.csv", "has no rows.", "Add some.", fields={"row": 2})
    assert problem == reworded and hash(problem) == hash(reworded)
    assert problem != Problem("no_rows", "a.csv", "is empty.", fields={"row": 3})
    assert problem != Problem("no_rows", "b.csv", "is empty.", fields={"row": 2})
    assert problem != Problem("no_shapes", "a.csv", "is empty.", fields={"row": 2})


def test_a_missing_column_is_named_in_the_fields(read):
    problem = error_of(read, "industry,plants\na,3\nb,4\n").problem
    assert (problem.code, problem.subject) == ("missing_column", "file0.csv")
    assert problem.fields == {"columns": ["region"], "header": ["industry", "plants"]}


def test_bad_rows_are_counted_in_the_fields(read):
    problem = error_of(read, HEADER + "r1,a,3\nr2,a,-4\nr3,a,-5\n").problem
    assert problem.code == "negative_count"
    assert problem.fields == {"column": "plants", "count": 2, "first_row": 3, "first_value": "-4"}
    assert problem.summary == "The count of plants is negative in 2 rows."


def test_a_summary_keeps_values_that_look_like_the_end_of_a_sentence(read):
    text = "region,industry,town,plants\nr1,a,St. Louis,3\nr1,a,St. Paul,4\n"
    error = error_of(read, text)
    assert error.problem.fields["differ_in"] == {"town": ["St. Louis", "St. Paul"]}
    assert summary_of(error).endswith("'town' (St. Louis, St. Paul).")


def test_an_error_with_only_a_message_is_summarised_by_its_first_sentence():
    assert summary_of(InputError("a.csv: has no years. Add some.")) == "Has no years."


def test_a_warning_has_a_code_and_fields(read):
    path = read.file(HEADER + "r1,a,3000\nr1,b,4\nr1,c,5\n")
    log = ReadLog(Source(path=[str(path)]))
    read_once("counts", log)
    [warning] = log.warnings_with_remedies
    assert warning.problem.code == "dominant_industry"
    assert warning.problem.fields == {"industry": "a"}
    assert warning.note in log.entries


def test_an_error_keeps_its_problem_and_advice_between_processes(read):
    error = error_of(read, HEADER + "r1,a,3\nr1,a,3\nr2,a,5\n")
    copy = pickle.loads(pickle.dumps(error))
    assert (str(copy), copy.problem) == (str(error), error.problem)
    assert copy.original.remedies == error.original.remedies


def advice_when_the_trial_raises(first, second):
    """The input reads in the trial, which then fails against the other inputs."""

    def attempt(log):
        log.outcome = "3 rows"
        raise second

    trials = Trials("counts", ReadLog(Source(path=["a.csv"])), attempt)
    return [advice.options for advice in trials.advice_for_error(first)]


def test_a_remedy_is_advised_only_if_it_changes_the_problem():
    remedies = [{"withheld": "drop"}]
    first = Fixable(Problem("gap", "a.csv", "has a gap.", fields={"row": 2}), remedies)
    reworded = Fixable(Problem("gap", "a.csv", "lacks a year.", fields={"row": 2}))
    elsewhere = Fixable(Problem("gap", "a.csv", "has a gap.", fields={"row": 9}))
    assert advice_when_the_trial_raises(first, reworded) == []
    assert advice_when_the_trial_raises(first, elsewhere) == remedies


def test_errors_with_only_a_message_are_told_apart_by_their_remedies():
    remedies = [{"withheld": "drop"}]
    first = Fixable("a gap", remedies, "a.csv")
    assert advice_when_the_trial_raises(first, Fixable("no year", remedies, "a.csv")) == []
    assert advice_when_the_trial_raises(first, Fixable("a gap", [], "a.csv")) == remedies


def decisions(folder):
    """The options that `check` advises, and the study that `draft` writes, without comments."""
    advised = []
    try:
        check_study(load_study(folder / "study.yaml"))
    except InputError as error:
        advised = [advice.options for advice in error.advice]
    target = folder / "drafted.yaml"
    write_draft([folder], target)
    drafted = yaml.safe_load(target.read_text())
    target.unlink()
    return advised, drafted


@pytest.mark.parametrize("wording", ["always the same", "never the same"])
def test_rewording_the_messages_changes_no_decision(wording, tmp_path, monkeypatch):
    # The first remedy, for the dash, uncovers a second error: the repeated row.
    rows = [f"r{at},{code},{at + 3}" for at in range(5) for code in "ab"]
    (tmp_path / "counts.csv").write_text(HEADER + "\n".join([*rows, rows[0], "r5,a,-"]))
    (tmp_path / "study.yaml").write_text("inputs: {counts: counts.csv}\nprofiles:")
    expected = decisions(tmp_path)
    assert set(expected[0][0]) == {"recode", "drop_duplicates"}
    numbers = itertools.count() if wording == "never the same" else itertools.repeat(0)
    original = Problem.__init__

    def reworded(self, code, subject, finding, details="", fields=None, short_finding=""):
        original(self, code, subject, f"Problem {next(numbers)}.", fields=fields or {})

    monkeypatch.setattr(Problem, "__init__", reworded)
    assert decisions(tmp_path) == expected
