import inspect
from pathlib import Path

import yaml

import agglom
from agglom.study import Study

RELEASED = yaml.safe_load(Path(__file__).with_name("format_1.yaml").read_text())


def test_a_released_study_still_opens_and_its_defaults_still_hold():
    sections = {name: {} for name, value in RELEASED["study"].items() if isinstance(value, dict)}
    bare = sections | {"inputs": {"establishments": "plants.csv"}}
    assert Study.model_validate(RELEASED["study"]) == Study.model_validate(bare)


def test_released_functions_keep_their_arguments():
    for name, released in RELEASED["calls"].items():
        now = inspect.signature(getattr(agglom, name)).parameters
        assert [argument for argument in now if argument in released] == released
