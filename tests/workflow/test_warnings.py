"""Work that cannot fit, or that can tell nothing, is warned of before it starts."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import agglom
from agglom.core import cost
from agglom.core.notes import Notes
from agglom.study.file import load_study
from agglom.workflow.check import check_study

CASES = Path(__file__).parent.parent / "cases/runs"


def warnings_of(name, **overrides):
    notes = check_study(load_study(CASES / name / "study.yaml", overrides))
    return " ".join(str(note) for note in notes if note.warning)


@pytest.mark.parametrize(
    ("estimate", "words"),
    [(cost.Cost(1, 1, 1e6), "GB of memory, and the machine has"), (cost.Cost(1e9, 1, 1), "days")],
)
def test_work_beyond_the_machine_is_warned_of_at_once(estimate, words):
    shown = []
    cost.warn_if_too_costly("clusters", cost.Cost(60, 1, 0.1), Notes(on_alert=shown.append))
    cost.warn_if_too_costly("clusters", estimate, Notes(on_alert=shown.append))
    assert len(shown) == 1 and words in shown[0].message


def test_the_memory_of_many_draws_is_counted(monkeypatch):
    monkeypatch.setattr(cost, "machine_gigabytes", lambda: 2.5)
    many = {"draws": 100_000, "estimators": ["K"]}
    assert "GB of memory" in warnings_of("m-range-past-extent", localization=many)
    assert "GB of memory" not in warnings_of("m-range-past-extent")


def test_a_range_far_beyond_the_data_is_warned_of():
    assert "It is in km, not in metres" in warnings_of("m-range-past-extent")
    assert "metres" not in warnings_of("m-range-past-extent", localization={"max_distance": 5})


@pytest.mark.parametrize("division", [{"by": "street"}, {"groups": "street"}])
def test_a_division_that_leaves_nothing_to_test_is_warned_of(random, division):
    plants = pd.DataFrame(random.random((60, 2)), columns=["x", "y"])
    plants = plants.assign(industry=["a", "b"] * 30, street=np.arange(60) // 6)
    with pytest.warns(agglom.DataWarning, match="leave almost nothing to test"):
        agglom.localization_test(plants, draws=19, **division)


def test_a_run_shows_the_warning_before_the_work(small):
    printed = small(localization={"draws": 19, "estimators": ["K"], "max_distance": 5000}).run()
    assert 0 < printed.index("not in metres") < printed.index("Testing localization")
