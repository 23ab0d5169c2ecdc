import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from agglom import InputError
from agglom.core.fingerprint import PACKAGE
from agglom.core.home import HOME
from agglom.example.starter import write_starter
from agglom.study.model import Study

PAGES = [HOME / "README.md", *HOME.glob("config/*.md"), *sorted(HOME.glob("docs/**/*.md"))]
GENERATED = runpy.run_path(str(HOME / "docs/generate.py"))["FILES"]


def blocks(page):
    """The language, any file name, and the text of each example."""
    return re.findall(r'^```(\w+)(?: title="(.*?)")?\n(.*?)^```', page.read_text(), re.M | re.S)


@pytest.mark.parametrize("name", GENERATED)
def test_generated_files_are_up_to_date(name):
    assert (HOME / name).read_text() == GENERATED[name](), "Run `make generated`."


def test_every_study_and_every_yaml_example_is_valid():
    examples = [text for page in PAGES for kind, _, text in blocks(page) if kind == "yaml"]
    assert len(examples) > 3
    for text in examples:
        Study.model_validate(yaml.safe_load(text))
    for path in HOME.glob("config/*.yaml"):
        Study.model_validate(yaml.safe_load(path.read_text())).require_inputs(path.name)


def test_every_link_leads_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            path = page.parent / target if target else page
            assert path.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text().lower(), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


@pytest.mark.filterwarnings("ignore::agglom.DataWarning")
def test_the_python_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_starter(Path("my-study"))
    names = {}
    exec(
        "\n".join(text for page in PAGES for kind, _, text in blocks(page) if kind == "python"),
        names,
    )
    assert names["result"].summary["localized"].all() and Path("field.png").exists()
    with pytest.raises(InputError, match="already holds"):
        write_starter(Path("my-study"))


def followed(page, tmp_path):
    """What the commands of a page print."""
    steps = [
        f"cat > {name} <<'END'\n{text}END\n" if name else text
        for _, name, text in blocks(HOME / "docs" / page)
    ]
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": path}, "timeout": 900}
    ran = subprocess.run(["bash", "-ec", "".join(steps)], capture_output=True, text=True, **options)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout


@pytest.mark.slow
def test_the_tutorial_runs_as_written(tmp_path):
    assert followed("tutorial.md", tmp_path).count("Searching for clusters") == 1


@pytest.mark.slow
def test_the_worked_paper_runs_as_written_and_gives_what_it_quotes(tmp_path):
    shown = followed("paper.md", tmp_path)
    quoted = re.findall(r"^> (.+)", (HOME / "docs/paper.md").read_text(), re.M)
    assert quoted and all(sentence in shown for sentence in quoted)
    assert "The results agree." in shown


def test_the_table_of_equations_names_functions_that_exist():
    rows = re.findall(r"\| `([\w/]+\.py)`: (.*) \|", (HOME / "docs/architecture.md").read_text())
    assert len(rows) > 15
    for file, names in rows:
        code = "".join(path.read_text() for path in PACKAGE.rglob(file))
        assert all(f"def {name}(" in code for name in re.findall(r"`(\w+)`", names)), file
