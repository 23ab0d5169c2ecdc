import shutil

import pytest

from tests.workflow.harness import dask_cluster, wait_until


def without_shards(study):
    """Keep only the cleaned inputs and the geography."""
    for folder in list(study.output.glob("cache/shards/*")):
        shutil.rmtree(folder)
        shutil.rmtree(study.output / "cache/stages" / folder.name)
    return study


def test_one_thread_and_a_resume_give_the_same_bytes_as_two_threads(changed, finished):
    study = without_shards(changed())
    with study.start("--cores", "1") as run:
        wait_until(lambda: len(study.shards()) >= 20)
        run.kill()
    study.run("--cores", "1")
    assert study.computed() > 0 and study.results() == finished.results()


@pytest.mark.slow
def test_remote_workers_give_the_same_bytes(changed, finished, tmp_path):
    with dask_cluster(tmp_path / "dask", workers=2) as cluster:
        study = without_shards(changed(compute={"scheduler": cluster.address, "timeout": 120}))
        study.run()
    assert study.computed() == len(finished.shards()) and study.results() == finished.results()
