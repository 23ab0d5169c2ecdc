import pytest

from agglom.core.fingerprint import PACKAGE, modules_of
from agglom.core.home import HOME


@pytest.mark.parametrize("script", sorted(HOME.glob("scripts/*.py")), ids=lambda path: path.stem)
def test_a_step_depends_on_the_code_of_one_analysis_at_most(script):
    parts = (path.relative_to(PACKAGE).parts for path in modules_of(script) - {script})
    analyses = {names[1] for names in parts if names[0] == "analyses"}
    assert len(analyses) <= 1 or script.stem == "replicate_papers"
