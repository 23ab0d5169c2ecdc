import os
import resource
import shutil
import signal
import subprocess

import psutil
import pytest

from agglom.core.home import HOME
from tests.workflow.harness import is_alive, wait_until

MANY = 1999
"""Draws that make some thirty shards."""


@pytest.mark.parametrize("sent", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_run_leaves_no_process_and_resumes_from_its_shards(small, sent):
    study = small(MANY)
    with study.start("--cores", "1") as run:
        wait_until(lambda: len(study.shards()) >= 9)
        family = psutil.Process(run.pid).children(recursive=True)
        run.send_signal(sent)
        assert "Traceback" not in run.communicate(timeout=60)[0]
    wait_until(lambda: not any(map(is_alive, family)), 30)
    kept = study.shards()
    assert len(family) >= 3 and not (study.output / "manifest.json").exists()
    study.run()
    assert study.computed() == len(study.shards()) - len(kept) > 0


def test_a_second_run_is_refused_while_the_first_lives(small):
    study = small()
    with study.start() as first:
        wait_until(lambda: study.events("start"))
        second = study.attempt()
        assert first.wait(300) == 0
    assert second.returncode == 2 and "Another run is already using" in second.stderr


def assert_fails_plainly(failed, words):
    assert failed.returncode == 2 and words in failed.stderr, failed.stderr
    assert "Traceback" not in failed.stderr + failed.stdout


def test_bad_input_and_a_file_size_quota_leave_earlier_results_whole(small):
    study = small()
    study.run()
    results = study.results()
    wrong = {"establishments": {"path": "plants.csv", "columns": {"lon": "east"}}}
    assert_fails_plainly(small(inputs=wrong).attempt(), "plants.csv: no column 'east'")

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    assert_fails_plainly(small(199).attempt(preexec_fn=limit), "No space is left")
    assert study.results() == results and not list(study.output.rglob(".partial-*"))


def test_a_full_disk_gives_a_clear_error_and_no_result(small):
    study, private = small(999), ["unshare", "--map-root-user", "--mount"]
    study.output.mkdir()
    mount = 'mount -t tmpfs -o size=3m tmpfs "$OUT"'
    options = {"env": os.environ | {"OUT": str(study.output)}, "capture_output": True, "text": True}
    if (
        not shutil.which("unshare")
        or subprocess.run([*private, "sh", "-c", mount], **options).returncode
    ):
        pytest.skip("this user cannot mount a small disk")
    script = f'{mount}; "$@"; status=$?; ls "$OUT"; exit $status'
    failed = subprocess.run(
        [*private, "sh", "-c", script, "sh", *study.command()], timeout=600, **options
    )
    assert_fails_plainly(failed, "No space is left")
    assert failed.stdout.split()[-2:] == ["cache", "logs"]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("import os; os.kill(os.getpid(), 9)", "lack of memory"),
        ("import os; os.kill(os.getpid(), 15)", "the signal SIGTERM"),
        ("import no_module_for_SIGKILL", "No module named 'no_module_for_SIGKILL'"),
    ],
)
def test_a_failure_is_explained_by_its_exit_status(small, tmp_path, fault, words):
    checkout = tmp_path / "checkout"
    for folder in ("src", "rules", "scripts"):
        shutil.copytree(HOME / folder, checkout / folder)
    shutil.copy(HOME / "Snakefile", checkout)
    (checkout / "scripts/test_localization.py").write_text(fault)
    failed = small().attempt(env=os.environ | {"PYTHONPATH": str(checkout / "src")})
    assert failed.returncode and words in failed.stderr, failed.stderr
    assert ("memory" in failed.stderr) == ("memory" in words)


def test_a_clean_run_leaves_no_traceback(finished):
    assert "Traceback" not in (finished.output / "logs/snakemake.log").read_text()
