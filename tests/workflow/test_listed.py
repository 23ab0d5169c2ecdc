"""A job fails if it uses what its rule does not list, and says what it did in its log."""

import json
import re
import subprocess
import sys

import pytest

from agglom.analyses.clusters.settings import Clusters
from agglom.core.home import HOME
from agglom.workflow.listed import ListedInputs, listed_settings, unlisted_setting
from agglom.workflow.plan import Plan
from agglom.workflow.receipts import receipt_paths


def test_an_unlisted_key_has_no_default():
    settings = listed_settings(Clusters, {"mu": 0.1, "radius": None})
    assert (settings.mu, settings.radius) == (0.1, None)
    for key in Clusters.model_fields.keys() - {"mu", "radius"}:
        with pytest.raises(AttributeError) as raised:
            getattr(settings, key)
        assert unlisted_setting(raised.value) == key


@pytest.mark.parametrize("forgotten", ["seed", "by", "by_kind", "industries", "figures.dpi"])
def test_a_rule_that_forgets_a_key_fails(small, monkeypatch, forgotten):
    settings_of = Plan.settings_of
    monkeypatch.setattr(
        Plan,
        "settings_of",
        lambda plan, *keys: settings_of(plan, *(k for k in keys if k != forgotten)),
    )
    with pytest.raises((AttributeError, KeyError, ValueError)) as raised:
        small(draws=9).run_in_process()
    named = unlisted_setting(raised.value) or str(raised.value)
    assert forgotten == "industries" or forgotten.removeprefix("figures.") in named


def test_an_input_of_the_study_is_not_taken_for_absent():
    inputs = ListedInputs(["roads"], {})
    assert "roads" in inputs and "links" not in inputs
    with pytest.raises(LookupError, match="does not list the input 'roads'"):
        inputs["roads"]


def test_every_job_logs_its_own_time_and_memory(finished):
    """The process that Snakemake starts only hands the job over, and takes 7 MB and no time."""
    logs = [log for log in finished.output.glob("logs/*.log") if log.stem != "snakemake"]
    assert len(logs) == len(finished.events("start")) > 10
    for log in logs:
        text = log.read_text()
        folder = re.search(r"into (cache/stages/\w+/\w+)", text)[1]
        seconds, megabytes = re.search(r"in ([\d.]+) s, with at most ([\d,]+) MB", text).groups()
        receipt = json.loads((finished.output / folder / "receipt.json").read_text())
        assert float(seconds) == receipt["seconds"], log
        assert int(megabytes.replace(",", "")) == receipt["peak_megabytes"] > 50, log
    longest = max(json.loads(r.read_text())["seconds"] for r in receipt_paths(finished.output))
    assert longest > 0.5


def test_the_workflow_touches_no_private_name_of_a_library():
    paths = [HOME / "Snakefile", *HOME.glob("rules/*"), *HOME.glob("src/agglom/workflow/*.py")]
    private = re.compile(r"\b(?!self\b|parent\b|os\b)\w+\._[a-z]\w*|workflow\.(?:dag|rules)\b")
    assert {
        path.name: found for path in paths if (found := private.findall(path.read_text()))
    } == {}


def test_snakemake_finds_no_lint_but_the_one_that_the_manual_explains(tmp_path):
    command = [sys.executable, "-m", "snakemake", "--lint", "--snakefile", HOME / "Snakefile"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr
    lints = {line.strip() for line in said.splitlines() if line.strip().startswith("* ")}
    assert lints == {"* Specify a conda environment or container for each rule.:"}
