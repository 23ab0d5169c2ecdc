"""Shards on one machine."""

import subprocess
import sys
import time
import weakref
from contextlib import closing

import numpy as np
import pytest

from agglom.core.errors import InputError
from agglom.shards import threads
from agglom.shards.runner import CachingRunner
from agglom.shards.settings import Compute
from agglom.shards.store import ShardStore
from agglom.shards.work import Shard, Shared


def local_runner(folder, progress=lambda *_: None, say=print):
    return closing(CachingRunner(ShardStore(folder), Compute(), 2, progress, say))


def doubled(number, ones):
    if number == "bad":
        raise InputError("a bad shard")
    return 2.0 * number * ones[0]


def test_one_machine_does_not_import_distributed(tmp_path):
    program = """
import pathlib, statistics, sys
from agglom.shards.runner import Compute, CachingRunner, Shard, ShardStore
runner = CachingRunner(ShardStore(pathlib.Path()), Compute(), 2, lambda *_: None)
assert list(runner.map("", [Shard(statistics.fmean, ((1, 2),))])) == [1.5]
assert "dask" in sys.modules and "distributed" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)


def test_an_error_arrives_as_it_is_and_the_next_run_keeps_what_had_finished(tmp_path):
    ones, reports = Shared(np.ones(3)), []
    good = [Shard(doubled, (number, ones), cost=100 - number) for number in range(60)]
    bad = Shard(doubled, ("bad", ones), cost=80.5)
    with local_runner(tmp_path) as runner, pytest.raises(InputError, match="a bad shard"):
        runner.map("", [*good, bad])
    with local_runner(tmp_path, lambda *report: reports.append(report)) as runner:
        assert list(runner.map("label", good)) == list(range(0, 120, 2))
    kept = reports[0][2]
    assert 15 <= kept < 60
    assert reports == [("label", done, kept, 60) for done in range(kept, 61)]


def test_a_slow_store_holds_the_threads_back_and_results_are_let_go():
    made, alive = [], []

    def make():
        result = np.ones(3)
        made.append(weakref.ref(result))
        return result

    def keep(key, result):
        time.sleep(0.002)
        alive.append(sum(reference() is not None for reference in list(made)))

    with closing(threads.ThreadPool(2, print)) as pool:
        pool.run({str(number): Shard(make, ()) for number in range(50)}, keep)
    assert len(alive) == 50 and max(alive) <= 4


def test_a_long_shard_is_not_waited_for_in_silence(monkeypatch):
    monkeypatch.setattr(threads, "REMINDER_SECONDS", 0.01)
    said = []

    def until_told():
        deadline = time.monotonic() + 30
        while not said and time.monotonic() < deadline:
            time.sleep(0.01)

    with closing(threads.ThreadPool(1, said.append)) as pool:
        pool.run({"long": Shard(until_told, ())}, lambda *_: None)
    assert "No shard has finished" in said[0]
