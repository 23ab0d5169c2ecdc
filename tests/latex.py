"""Compiling tables in a plain article."""

import re
import shutil
import subprocess

import pytest

needs_pdflatex = pytest.mark.skipif(
    not shutil.which("pdflatex"), reason="pdflatex is not installed"
)


def faults_in(tables, folder, points=10):
    """Errors, lost characters, and whatever is wider or higher than the page."""
    preamble = rf"\documentclass[{points}pt]{{article}}\usepackage{{booktabs}}\begin{{document}}"
    body = "\\clearpage\n".join(tables)
    (folder / "all.tex").write_text(f"{preamble}\n{body}\\end{{document}}")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    subprocess.run(command, cwd=folder, capture_output=True, check=False)
    log = (folder / "all.log").read_text(errors="replace")
    faults = re.findall(r"(?m)^(?:!|Overfull|Missing character|.*Float too large).*", log)
    return faults if "Output written" in log else [*faults, "no output"]
