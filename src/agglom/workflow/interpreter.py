"""How agglom starts further Python processes."""

import os
import shlex
import sys
from pathlib import Path

from agglom.core.fingerprint import PACKAGE
from agglom.workflow.bytecode import bytecode_environment

_INTERPRETER_FOLDER = str(Path(sys.executable).parent)


def job_environment() -> dict[str, str]:
    """Variables for every process of a run. None of them imports from its working folder."""
    programs = [_INTERPRETER_FOLDER, os.environ.get("PATH", "")]
    return {
        **bytecode_environment(),
        "PATH": os.pathsep.join(programs),
        "PYTHONSAFEPATH": "1",
        "PYTHONPATH": os.pathsep.join(_import_folders()),
    }


def _import_folders() -> list[str]:
    """Those of PYTHONPATH, without the working folder. An empty entry stands for that too."""
    entries = os.environ.get("PYTHONPATH", "").split(os.pathsep)
    folders = [Path(entry).resolve() for entry in entries if entry]
    # Where agglom itself is imported from there, the jobs need it.
    return [str(folder) for folder in folders if folder != Path.cwd() or folder == PACKAGE.parent]


def make_interpreter_safe_for_shell() -> None:
    """Snakemake puts sys.executable into its commands unquoted. A bare name needs no quotes."""
    if shlex.quote(sys.executable) != sys.executable:
        os.environ["PATH"] = job_environment()["PATH"]
        sys.executable = Path(sys.executable).name
