import re
import shutil
import subprocess

import pytest

from agglom.core.fingerprint import PACKAGE
from agglom.example.starter import write_starter
from agglom.report.methods import as_latex, as_text
from agglom.report.references import BIBLIOGRAPHY, cite, full_reference
from tests.workflow.harness import Study

STUDY = {
    "unit": ["shop", "shops & 100%"],
    "inputs": {
        "establishments": {"path": "plants.csv", "drop": {"industry": "202"}, "simulated": True},
        "regions": "regions.geojson",
    },
    "localization": {"draws": 39, "estimators": ["K"], "max_distance": 80, "band": "erl"},
    "concentration": {"permutations": 0},
    "figures": {"leading": 0, "dpi": 50},
}


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    folder = tmp_path_factory.mktemp("methods")
    write_starter(folder)
    study = Study.of(STUDY, folder, folder / "out")
    study.run_in_process()
    return study.output


def test_the_text_has_the_studys_settings_and_counts_and_nothing_that_it_did_not_do(output):
    plants = (output.parent / "plants.csv").read_text().splitlines()[1:]
    kept = sum(not row.startswith("202") for row in plants)
    latex, page = ((output / name).read_text() for name in ("methods/methods.tex", "report.html"))
    for words in (
        "simulated establishments from plants.csv",
        "we drop the rows whose industry is 202",
        f"3 industries with {kept} shops",
        "up to 80 km",
        "39 draws by extreme rank length",
    ):
        assert words in latex and words in page
    assert r"\citet{myllymaki2017}" in latex and "Myllymäki et al. (2017)" in page
    assert "Global envelope tests for spatial processes" in page
    assert not re.search("L-density|murata|permutations|weighted", latex)


@pytest.mark.skipif(not shutil.which("bibtex"), reason="bibtex is not installed")
def test_the_text_and_every_reference_compile(output, tmp_path):
    shutil.copytree(output / "methods", tmp_path, dirs_exist_ok=True)
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{natbib}\begin{document}\input{methods}\nocite{*}"
        r"\bibliographystyle{plainnat}\bibliography{agglom}\end{document}"
    )
    latex = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper"]
    for command in (latex, ["bibtex", "paper"], latex, latex):
        ran = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
        assert ran.returncode == 0, ran.stdout[-1500:]
    assert "undefined" not in ran.stdout


def test_the_bibliography_has_exactly_what_the_code_cites():
    code = "".join(path.read_text() for path in PACKAGE.rglob("*.py"))
    cited = set(re.findall(r"cite\(['\"](\w+)['\"]\)", code))
    assert cited == set(re.findall(r"^@\w+\{(\w+),", BIBLIOGRAPHY.read_text(), re.M))
    assert all(re.match(r"\w.* \((\d{4}|n\.d\.)\), \S", full_reference(key)) for key in cited)
    assert full_reference("rey2001") == (
        "Sergio J. Rey (2001), “Spatial empirics for economic growth and convergence”, "
        "Geographical Analysis 33(3), 195–214"
    )


def test_a_users_text_is_never_a_command():
    text = rf"\input{{x}} \citet{{y}}, after {cite('duranton2005')}"
    assert as_text(text) == r"\input{x} \citet{y}, after Duranton and Overman (2005)"
    latex = as_latex({"Data": text})
    assert r"\input" not in latex and re.findall(r"\\citet\{(\w+)", latex) == ["duranton2005"]
