import pandas as pd
import pytest

import agglom
from tests import planted


@pytest.fixture
def plants(random):
    """Three random industries, and 31, which lies along one line."""
    table = pd.DataFrame(planted.towns(1500, random), columns=["x", "y"])
    table["industry"] = random.choice(["11", "12", "21"], 1500)
    table.loc[(table["x"] - table["x"][0]).abs().nsmallest(60).index, "industry"] = "31"
    return table.assign(employment=random.integers(1, 99, 1500))


@pytest.fixture
def run():
    return lambda *given, **keys: agglom.localization_test(
        *given, **{"crs": "km", "draws": 99} | keys
    )
