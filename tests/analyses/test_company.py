"""A unit's row is the same alone, among others, and from a warm cache."""

import numpy as np
import pandas as pd
import pytest

from agglom.analyses.localization.settings import Localization
from agglom.analyses.localization.steps.localize import localize
from agglom.core.notes import Notes
from agglom.inputs.catalogue import read_input
from agglom.inputs.sources import Inputs
from agglom.regional.chain import RegionalData
from agglom.regional.settings import Industries
from agglom.shards.runner import CachingRunner
from agglom.shards.settings import Compute
from agglom.shards.store import ShardStore
from agglom.shards.work import InlineRunner, Work
from tests import planted

CODES = ["11", "12", "21", "22"]
OPTIONS = {
    "estimators": [["K", "L"], ["K", "M"], ["L", "m"]],
    "weighted": [False, False, True],
    "exact_up_to": [20_000, 30],
    "groups": [None, "status"],
    "pair_sites": ["conditional", "conditional", "all", "own"],
    "band": ["continuous", "erl"],
}


def simulated_plants(random, path):
    """Some plants are listed under two industries."""
    table = pd.DataFrame(planted.towns(200, random), columns=["x", "y"])
    table = table.assign(id=[f"p{at}" for at in table.index], industry=random.choice(CODES, 200))
    table = table.assign(employment=random.integers(1, 50, 200))
    table["status"] = random.choice(["new", "old"], 200)
    again = table[table["industry"] == "11"].head(20).assign(industry="12")
    pd.concat([table, again]).to_csv(path, index=False)
    source = {"path": str(path), "crs": "km", "drop_duplicates": "per_industry"}
    inputs = Inputs(establishments=source | {"columns": {"group": "status"}})
    return RegionalData({"establishments": read_input("establishments", inputs, Notes())}, Notes())


def keeping(folder):
    return CachingRunner(ShardStore(folder), Compute(), 1, lambda *_: None)


def rows_of_21(results):
    """Everything about one industry and one pair, but for what depends on the other tests."""
    rows = {}
    for name, table in results.items():
        if "industry" not in table:
            continue
        mine = table["industry"] == "21"
        if "other" in table:
            mine = (table["industry"] == "11") & (table["other"] == "21")
        kept = table.loc[mine, [column for column in table if not column.startswith("q_")]]
        rows[name] = kept.reset_index(drop=True)
    return rows


@pytest.mark.parametrize("seed", range(5))
def test_a_row_does_not_depend_on_its_company(seed, tmp_path):
    random = np.random.default_rng(seed)
    plants = simulated_plants(random, tmp_path / "plants.csv")
    options = {key: values[random.integers(len(values))] for key, values in OPTIONS.items()}
    options = options if seed else {}

    def run(codes, pairs, runner):
        settings = Localization(draws=19, max_distance=150, pairs=pairs, **options)
        work = Work(runner=runner)
        return rows_of_21(localize(plants, Industries(include=codes), settings, work))

    alone = run(["21"], [("11", "21")], InlineRunner())
    among_others = run(CODES, [("11", "12"), ("11", "21"), ("21", "22")], keeping(tmp_path))
    warm = run(["21"], [("11", "21")], keeping(tmp_path))
    assert len(alone["summary"]) == len(alone["pairs"]) == 2
    for name, table in alone.items():
        pd.testing.assert_frame_equal(among_others[name], table, check_exact=True, obj=name)
        pd.testing.assert_frame_equal(warm[name], table, check_exact=True, obj=name)


def test_a_redrawn_batch_leaves_out_the_industries_that_were_deselected(random, tmp_path):
    plants = simulated_plants(random, tmp_path / "plants.csv")

    def sizes_drawn(codes, draws):
        runner, drawn = keeping(tmp_path), []
        run_shards = runner.map

        def watched(label, shards):
            if label == "draws":
                drawn.extend(size for shard in shards for size in shard.arguments[2])
            return run_shards(label, shards)

        runner.map = watched
        settings = Localization(draws=draws, max_distance=150, k_bandwidth=20, l_bandwidth=9)
        localize(plants, Industries(include=codes), settings, Work(runner=runner))
        return len(drawn)

    assert sizes_drawn(CODES, 19) == 4
    assert sizes_drawn(["21"], 19) > 1  # The kept batch serves as it is.
    assert sizes_drawn(["21"], 39) == 1
