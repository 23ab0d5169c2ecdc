"""The citations' ratios, against counting and leaving out each patent in turn."""

import numpy as np
import pandas as pd
import pytest

import agglom
from agglom.analyses.citations.settings import Citations
from agglom.example import simulated_patents
from tests.patent_pipeline import prepared

pytestmark = pytest.mark.filterwarnings("ignore::agglom.DataWarning")
OPTIONS = {
    "originating_years": (1992, 1992),
    "min_places": 3,
    "controls": "class",
    "distances": "minimum",
}


def log_variance(rows, unit):
    left = [rows[rows[unit] != one] for one in rows[unit].unique()]
    logs = np.log([rest["near"].sum() / rest["controls"].sum() for rest in left])
    return (len(logs) - 1) * logs.var()


def test_the_ratio_and_its_error_match_leaving_out_each_patent():
    places = simulated_patents.real_places().nlargest(30, "population")
    scenario = simulated_patents.Scenario(2, 1, patents=300, citations=90, share=0.4)
    frames = simulated_patents.simulate(scenario, places) | {"places": places}
    ratios = agglom.citation_test(
        **frames, **OPTIONS, draws=9, robustness=False, focus_distance=300
    ).ratios
    data = prepared(frames, Citations(**OPTIONS))
    (matched,), (measured,) = data.matched, data.measured
    homes = data.sample["homes"].groupby("patent")["place"].agg(set)
    patents, distances = (
        np.split(r.values, r.start[1:-1]) for r in (matched.members, measured.distances)
    )
    same_place = [
        [bool(homes[cited] & homes[p]) for p in row]
        for cited, row in zip(matched.cited, patents, strict=True)
    ]

    of_all = ratios[ratios["class"] == ""].fillna({"distance": 0}).set_index("distance")
    for distance, near in {0: same_place, 300: [row <= 300 for row in distances]}.items():
        rows = pd.DataFrame({"cited": matched.cited, "citing": [row[0] for row in patents]})
        rows = rows.assign(
            near=[r[0] for r in near], controls=[np.mean(r[1:]) for r in near], one=rows.index
        )
        by_cited, by_citing, by_one = (
            log_variance(rows, unit) for unit in ("cited", "citing", "one")
        )
        ratio = rows["near"].sum() / rows["controls"].sum()
        se = ratio * np.sqrt(max(by_cited + by_citing - by_one, by_cited, by_citing))
        assert list(of_all.loc[distance, ["share", "ratio", "se"]]) == pytest.approx(
            [rows["near"].mean(), ratio, se]
        )
    lows = ratios[ratios["distance"].isna()].set_index("class")["low"]
    assert lows["L001"] > 1 > lows["N002"]
