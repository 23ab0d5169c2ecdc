"""Each call shows every option of its section, with the section's default."""

import inspect

import pytest

import agglom
from agglom.notebook.session import settings_from
from agglom.study.analyses import DECLARED

CALLS = {
    "localization": "localization_test",
    "clusters": "find_clusters",
    "concentration": "fit_concentration",
    "dynamics": "estimate_dynamics",
    "citations": "citation_test",
}
FUNCTIONS = [name for name in agglom.__all__ if name.islower()]


@pytest.mark.parametrize("analysis", CALLS)
def test_a_signature_has_every_setting_with_its_default(analysis):
    call, section = getattr(agglom, CALLS[analysis]), DECLARED[analysis].section.__args__[0]
    defaults = {name: p.default for name, p in inspect.signature(call).parameters.items()}
    of_section = {name: defaults[name] for name in section.model_fields}
    assert settings_from(section, "test", **of_section) == section()
    described = " ".join(call.__doc__.split())
    for field in section.model_fields.values():
        assert " ".join(field.description.split()) in described


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_docstring_stands_alone(name):
    call = getattr(agglom, name)
    lines = [line.lstrip("*") for line in inspect.getdoc(call).splitlines()]
    assert {*inspect.signature(call).parameters, "Returns", "Examples"} <= set(lines)
    assert "As for" not in call.__doc__


def test_a_misspelt_keyword_is_named():
    with pytest.raises(agglom.InputError, match="draws"):
        agglom.localization_test(None, drawz=9)
