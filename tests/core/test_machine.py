import errno
import fcntl
import os
import subprocess
import sys

from agglom.core import machine
from agglom.workflow.lock import lock_output


def test_a_file_system_without_locks_gets_a_warning(tmp_path, monkeypatch, capsys):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(fcntl, "flock", refuse)
    lock_output(tmp_path).close()
    assert "has no locks" in capsys.readouterr().err


def test_windows_is_told_to_use_wsl(tmp_path):
    code = "import sys; sys.modules['fcntl'] = None; from agglom.cli import main; main()"
    ran = subprocess.run(
        [sys.executable, "-c", code, "run"], cwd=tmp_path, capture_output=True, text=True
    )
    assert ran.returncode == 2 and "use WSL" in ran.stderr and "Traceback" not in ran.stderr


def test_only_kernels_that_are_long_unused_are_pruned(tmp_path, monkeypatch):
    monkeypatch.setattr(machine, "kernel_cache", lambda: tmp_path)
    for name in ("a/old", "b/old", "b/new"):
        (tmp_path / name).mkdir(parents=True)
        os.utime(tmp_path / name, (0, 0) if "old" in name else None)
    machine.prune_kernels()
    assert sorted(tmp_path.rglob("*")) == [tmp_path / "b", tmp_path / "b/new"]
