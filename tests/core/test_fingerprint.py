import ast
from importlib.util import find_spec
from pathlib import Path

import pytest

from agglom.core.fingerprint import PACKAGE, modules_of
from agglom.core.home import HOME

SCRIPTS = sorted(HOME.glob("scripts/*.py"))


def imported_by(source):
    """The package's modules that a file imports, by Python's own parser and finder."""
    names = set()
    for node in ast.walk(ast.parse(source.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("agglom"):
            names.add(node.module)
            if find_spec(node.module).submodule_search_locations:
                names |= {f"{node.module}.{alias.name}" for alias in node.names}
    specs = [find_spec(name) for name in names if name.split(".")[0] == "agglom"]
    return {Path(spec.origin) for spec in specs if spec and not spec.submodule_search_locations}


def test_the_scanner_finds_every_module_that_a_step_imports():
    imports = {}
    for script in SCRIPTS:
        expected, waiting = set(), [script]
        while waiting:
            source = waiting.pop()
            if source not in imports:
                imports[source] = imported_by(source)
            expected.add(source)
            waiting += imports[source] - expected
        assert modules_of(script) == expected, script.name
    assert len(SCRIPTS) > 15 and PACKAGE / "analyses/clusters/methods/hulls.py" in imports


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)
def test_a_step_depends_on_the_code_of_one_analysis_at_most(script):
    modules = modules_of(script) - {script}
    parts = (path.relative_to(PACKAGE).parts for path in modules)
    analyses = {names[1] for names in parts if names[0] == "analyses"}
    assert PACKAGE / "workflow/job.py" in modules
    assert len(analyses) <= 1 or script.stem == "replicate_papers"
