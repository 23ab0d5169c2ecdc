import os
from pathlib import Path

import numpy as np
import pytest
from threadpoolctl import threadpool_limits


@pytest.fixture
def random():
    return np.random.default_rng(1)


@pytest.fixture(scope="session")
def real_data():
    if not os.environ.get("AGGLOM_DATA"):
        pytest.skip("AGGLOM_DATA does not name a folder of real data")
    return Path(os.environ["AGGLOM_DATA"]).resolve()


@pytest.fixture(autouse=True, scope="session")
def one_blas_thread():
    with threadpool_limits(1):
        yield


def pytest_runtest_setup(item):
    if item.get_closest_marker("slow") and not os.environ.get("AGGLOM_TEST_SLOW"):
        pytest.skip("AGGLOM_TEST_SLOW is not set")


def pytest_make_parametrize_id(val, argname):
    """Packed files hold the time of day, and the workers must agree on the names of the tests."""
    return argname if isinstance(val, bytes) else None
