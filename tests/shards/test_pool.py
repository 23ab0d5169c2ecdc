import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np
import pytest

from agglom.core.errors import ComputeError
from agglom.core.fingerprint import PACKAGE
from agglom.shards.runner import CachingRunner
from agglom.shards.settings import Compute
from agglom.shards.store import ShardStore
from agglom.shards.work import Shard, Shared, blocks
from tests.shards import probes
from tests.workflow.harness import dask_cluster, free_address, wait_until


def run(folder, shards, scheduler="local", timeout=60):
    compute = Compute(scheduler=scheduler, timeout=timeout)
    with closing(CachingRunner(ShardStore(folder), compute, 1, lambda *_: None)) as runner:
        return list(runner.map("", shards))


def test_a_killed_worker_costs_only_its_running_shard(tmp_path):
    log, big = tmp_path / "calls", Shared(np.ones(100_000))
    log.touch()
    shards = [Shard(probes.logged, (big, number, str(log), 0.1)) for number in range(40)]
    with dask_cluster(tmp_path / "dask", 0) as cluster, ThreadPoolExecutor() as background:
        doomed = cluster.add_worker()
        results = background.submit(run, tmp_path / "store", shards, cluster.address)
        wait_until(lambda: results.done() or len(probes.calls(log)) >= 5)
        doomed.kill()
        cluster.add_worker()  # It joins late, and still needs the shared array.
        assert results.result(240) == [100_000 + number for number in range(40)]
    calls = probes.calls(log)
    assert len(calls) <= 42  # One running shard, and one whose result was still on the worker.
    assert len({process for _, process, _ in calls}) == len({call[1:] for call in calls}) == 2


def test_the_most_expensive_shards_start_first(tmp_path):
    log = tmp_path / "calls"
    shards = [Shard(probes.logged, (np.ones(1), n, str(log), 0.02), cost=n) for n in range(12)]
    run(tmp_path / "store", shards)
    assert [number for number, _, _ in probes.calls(log)] == list(range(12))[::-1]


def test_a_large_unit_is_cut_into_shards_of_the_usual_cost():
    assert blocks(999, 1, 1000) == [range(999)]
    assert {len(block) for block in blocks(999, 100, 1000)} == {10, 9}
    assert len(blocks(999, 5000, 1000)) == 999


def assert_refused_in_time(tmp_path, address, words, timeout):
    began = time.monotonic()
    with pytest.raises(ComputeError, match=words):
        run(tmp_path / "store", [Shard(probes.calls, ("",))], address, timeout)
    assert time.monotonic() - began < timeout + 20  # Only that it does not hang.


def test_an_unreachable_scheduler_is_an_error(tmp_path):
    assert_refused_in_time(tmp_path, free_address(), "No Dask scheduler answered .* within 1 s", 1)


def test_no_worker_or_another_version_is_an_error(tmp_path):
    other = shutil.copytree(
        PACKAGE, tmp_path / "other/agglom", ignore=shutil.ignore_patterns("data")
    )
    with (other / "__init__.py").open("a") as source:
        source.write('__version__ = "0.0.1"\n')
    with dask_cluster(tmp_path / "dask", 0) as cluster:
        assert_refused_in_time(tmp_path, cluster.address, "had no workers for 3 s", 3)
        cluster.add_worker(PYTHONPATH=str(other.parent))
        assert_refused_in_time(tmp_path, cluster.address, r"another version of agglom \(0.0.1", 60)
