import os
import shutil
import subprocess
import sys

from agglom.core.fingerprint import PACKAGE

PROBE = """
from agglom.analyses.clusters.methods.criteria import log_multinomial_complexity as kernel
print(round(kernel(1, 2)[1], 3), sum(kernel.stats.cache_hits.values()))
"""


def test_kernels_outlive_a_reinstall_but_not_a_change_in_what_they_import(tmp_path):
    def run(folder, cache="cache"):
        variables = {"PYTHONPATH": str(tmp_path / folder), "XDG_CACHE_HOME": str(tmp_path / cache)}
        return subprocess.check_output(
            [sys.executable, "-c", PROBE], env=os.environ | variables, text=True
        ).split()

    for folder in "ab":
        shutil.copytree(
            PACKAGE, tmp_path / folder / "agglom", ignore=shutil.ignore_patterns("data")
        )
    assert (run("a"), run("b")) == (["0.693", "0"], ["0.693", "1"])
    with (tmp_path / "b/agglom/core/arrays.py").open("a") as source:
        source.write("# Changed.\n")
    assert run("b") == ["0.693", "0"]
    (tmp_path / "no folder").touch()
    assert run("a", cache="no folder") == ["0.693", "0"]
