import ast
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
    def run(folder, cache="cache", **more):
        variables = {"PYTHONPATH": str(tmp_path / folder), "XDG_CACHE_HOME": str(tmp_path / cache)}
        return subprocess.check_output(
            [sys.executable, "-c", PROBE], env=os.environ | variables | more, text=True
        ).split()

    for folder in "ab":
        shutil.copytree(
            PACKAGE, tmp_path / folder / "agglom", ignore=shutil.ignore_patterns("data")
        )
    assert (run("a"), run("b")) == (["0.693", "0"], ["0.693", "1"])
    # Unlike processors never write to one folder.
    assert run("a", NUMBA_CPU_NAME="generic") == ["0.693", "0"]
    assert len(list(tmp_path.glob("cache/agglom/kernels/*"))) == 2
    with (tmp_path / "b/agglom/core/arrays.py").open("a") as source:
        source.write("# Changed.\n")
    assert run("b") == ["0.693", "0"]
    (tmp_path / "no folder").touch()
    assert run("a", cache="no folder") == ["0.693", "0"]


def test_python_never_calls_a_kernel_that_is_compiled_for_other_kernels_only():
    """Such a call would crash the interpreter."""
    inner, called = set(), set()
    for path in PACKAGE.rglob("*.py"):
        tree, module = (
            ast.parse(path.read_text()),
            ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts),
        )
        homes = {
            a.name: n.module
            for n in ast.walk(tree)
            if isinstance(n, ast.ImportFrom)
            for a in n.names
        }
        for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
            kinds = {getattr(decorator, "id", "") for decorator in function.decorator_list}
            if kinds & {"inline_kernel", "fused_kernel"} or (
                "tight_kernel" in kinds and function.name[0] == "_"
            ):
                inner.add((module, function.name))
            if not any(kind.endswith("kernel") for kind in kinds):
                names = (node.id for node in ast.walk(function) if isinstance(node, ast.Name))
                called |= {(homes.get(name, module), name) for name in names}
    assert len(inner) > 10 and inner & called == set()
